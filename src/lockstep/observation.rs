//! What the subject showed at the latest step and the one before.
//!
//! Every value here counts from the universe's least, as in the machines.

use std::mem;
use std::ops::Range;

use super::Shadow;
use super::column::Column;
use crate::subject::Primitive;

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

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Bound {
    #[default]
    Hidden,
    /// The subject says that it has no such value.
    None,
    At(i64),
}

/// Which values `contains` is asked about.
pub(crate) enum Questions<'a> {
    All,
    Some {
        offsets: &'a [usize],
        window: Range<usize>,
    },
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

#[derive(Default)]
pub(crate) struct Observation {
    pub(crate) now: Shown,
    pub(super) before: Shown,
    pub(crate) dom: Column,
    pub(super) map: Column,
    pub(crate) live: Vec<i64>,
    live_before: Vec<i64>,
    pub(crate) members: Vec<i64>,
}

/// A copy of everything that a subject showed at one step.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Snapshot {
    pub(crate) size: i64,
    pub(crate) dom: Option<Vec<i64>>,
    pub(crate) map: Option<Vec<i64>>,
    pub(crate) live: Option<Vec<i64>>,
    pub(crate) members: Option<Vec<i64>>,
    pub(crate) min: Bound,
    pub(crate) max: Bound,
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
    pub(super) fn shortfall(&self) -> Option<&'static str> {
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
        let members = || match self.now.members {
            Members::Listed => self.members.clone(),
            _ => model.sorted_offsets(model.size()),
        };
        snapshot(
            &self.now,
            || self.dom.cells().to_vec(),
            || self.map.cells().to_vec(),
            &self.live,
            members,
        )
    }

    /// The step before passed, so its members were the model's.
    pub(super) fn before(&self, model: &Shadow) -> Snapshot {
        let members = || model.sorted_offsets(model.size_before());
        snapshot(
            &self.before,
            || self.dom.cells_before(),
            || self.map.cells_before(),
            &self.live_before,
            members,
        )
    }
}

fn snapshot(
    shown: &Shown,
    dom: impl FnOnce() -> Vec<i64>,
    map: impl FnOnce() -> Vec<i64>,
    listed_live: &[i64],
    members: impl FnOnce() -> Vec<i64>,
) -> Snapshot {
    let dom = shown.dom.then(dom);
    let live = match shown.live {
        Live::Hidden => None,
        Live::DomPrefix(length) => dom
            .as_ref()
            .map(|dom| dom.iter().copied().take(length).collect()),
        Live::Listed => Some(listed_live.to_vec()),
    };
    Snapshot {
        size: shown.size,
        dom,
        map: shown.map.then(map),
        live,
        members: (shown.members != Members::Hidden).then(members),
        min: shown.min,
        max: shown.max,
    }
}

impl Snapshot {
    /// As much of `dom[..size]` as there is.
    pub(crate) fn prefix_of<'a>(&self, dom: &'a [i64]) -> &'a [i64] {
        &dom[..self.size.clamp(0, dom.len() as i64) as usize]
    }
}
