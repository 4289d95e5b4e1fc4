//! What the subject showed at the latest step and the one before.
//!
//! Every value here counts from the universe's least, as in the machines.

use std::mem;

use super::column::Column;
use super::integer::sealed::Primitive;
use super::{Bound, Field, Fields, Snapshot};
use crate::event::Shadow;

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Live {
    #[default]
    Hidden,
    /// The first so many entries of `dom`, which saves listing and checking them again.
    DomPrefix(usize),
    Listed,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Members {
    #[default]
    Hidden,
    /// `contains` agreed with the model on the values that it was asked about.
    AgreeSoFar,
    Listed,
}

/// The scalar fields of one step, and which of the others came with them.
#[derive(Clone, Copy, Default)]
pub(crate) struct Shown {
    pub(crate) size: i64,
    pub(crate) dom: bool,
    pub(crate) map: bool,
    pub(crate) live: Live,
    pub(crate) members: Members,
    pub(crate) min: Bound,
    pub(crate) max: Bound,
}

impl Shown {
    /// The fields that came. A bound means nothing while the set is `empty`.
    #[inline]
    pub(crate) fn fields(&self, empty: bool) -> Fields {
        Field::Dom.if_shown(self.dom)
            | Field::Map.if_shown(self.map)
            | Field::Live.if_shown(self.live != Live::Hidden)
            | Field::Members.if_shown(self.members != Members::Hidden)
            | Field::Min.if_shown(self.min != Bound::Hidden && !empty)
            | Field::Max.if_shown(self.max != Bound::Hidden && !empty)
    }
}

#[derive(Default)]
pub(crate) struct Observation {
    pub(crate) now: Shown,
    pub(crate) before: Shown,
    pub(crate) dom: Column,
    pub(crate) map: Column,
    pub(crate) live: Vec<i64>,
    live_before: Vec<i64>,
    pub(crate) members: Vec<i64>,
}

impl Observation {
    #[inline]
    pub(crate) fn begin_step(&mut self, starts_a_set: bool) {
        let latest = mem::take(&mut self.now);
        self.before = if starts_a_set {
            Shown::default()
        } else {
            latest
        };
        self.dom.begin_step(self.before.dom);
        self.map.begin_step(self.before.map);
        mem::swap(&mut self.live, &mut self.live_before);
    }

    #[inline]
    pub(crate) fn take_dom<T: Primitive>(&mut self, cells: &[T], base: i64, model: &Shadow) {
        // Where the model swapped, and where the subject had the value that the model moved.
        let [from, to] = model.swapped();
        let own_slot = self
            .map
            .cells()
            .get(model.offset_at(to))
            .map_or(from, |&slot| slot as usize);
        self.dom.update(cells, base, &[from, to, own_slot]);
        self.now.dom = true;
    }

    #[inline]
    pub(crate) fn take_map<T: Primitive>(&mut self, cells: &[T]) {
        let moved = |change: usize| {
            self.dom
                .changes()?
                .get(change)
                .map(|&(_, offset)| offset as usize)
        };
        self.map
            .update(cells, 0, &[moved(0).unwrap_or(0), moved(1).unwrap_or(0)]);
        self.now.map = true;
    }

    /// Why the fields of the latest step cannot be judged, if they cannot.
    #[inline]
    pub(crate) fn shortfall(&self) -> Option<&'static str> {
        let now = &self.now;
        if now.map && !now.dom {
            Some("shows `map` without `dom`, which it indexes")
        } else if !now.dom && now.live == Live::Hidden && now.members == Members::Hidden {
            Some(
                "shows no field that tells which values are in the set: give `dom`, `live` or `members`",
            )
        } else {
            None
        }
    }

    pub(crate) fn after(&self, model: &Shadow) -> Snapshot {
        let arrays = |column: &Column| column.cells().to_vec();
        self.snapshot(&self.now, arrays, &self.live, || match self.now.members {
            Members::Listed => self.members.clone(),
            _ => model.sorted_offsets(model.size()),
        })
    }

    /// The step before passed, so its members were the model's.
    pub(crate) fn before(&self, model: &Shadow) -> Snapshot {
        let members = || model.sorted_offsets(model.size_before());
        self.snapshot(
            &self.before,
            Column::cells_before,
            &self.live_before,
            members,
        )
    }

    fn snapshot(
        &self,
        shown: &Shown,
        cells: fn(&Column) -> Vec<i64>,
        listed_live: &[i64],
        members: impl FnOnce() -> Vec<i64>,
    ) -> Snapshot {
        let dom = shown.dom.then(|| cells(&self.dom));
        let live = match shown.live {
            Live::Hidden => None,
            Live::DomPrefix(length) => Some(dom.iter().flatten().copied().take(length).collect()),
            Live::Listed => Some(listed_live.to_vec()),
        };
        Snapshot {
            size: shown.size,
            dom,
            map: shown.map.then(|| cells(&self.map)),
            live,
            members: (shown.members != Members::Hidden).then(members),
            min: shown.min,
            max: shown.max,
        }
    }
}
