//! What the subject showed at the latest step and the one before.
//!
//! Every value here counts from the universe's least, as in the machines.

use std::mem;

use super::column::Column;
use super::integer::sealed::Primitive;
use super::{Bound, Classic, Field, Fields, Snapshot};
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
    /// Those that [`Classic`] holds.
    pub(crate) classic: Fields,
    pub(crate) result: Option<bool>,
}

impl Shown {
    /// The fields that came.
    #[inline]
    pub(crate) fn fields(&self) -> Fields {
        Field::Dom.if_shown(self.dom)
            | Field::Map.if_shown(self.map)
            | Field::Live.if_shown(self.live != Live::Hidden)
            | Field::Members.if_shown(self.members != Members::Hidden)
            | Field::Min.if_shown(self.min != Bound::Hidden)
            | Field::Max.if_shown(self.max != Bound::Hidden)
            | Field::Result.if_shown(self.result.is_some())
            | self.classic
    }

    fn live_in<'a>(&self, dom: &'a [i64], listed: &'a [i64]) -> Option<&'a [i64]> {
        match self.live {
            Live::Hidden => None,
            Live::DomPrefix(length) => Some(&dom[..length.min(dom.len())]),
            Live::Listed => Some(listed),
        }
    }

    fn snapshot<'a, List>(
        &self,
        dom: impl FnOnce() -> List,
        map: impl FnOnce() -> List,
        live: Option<List>,
        members: impl FnOnce() -> List,
        (classic, keep): (&'a Classic, &impl Fn(&'a [i64]) -> List),
    ) -> Snapshot<List> {
        let has = |field: Field| field.is_in(self.classic);
        Snapshot {
            size: self.size,
            dom: self.dom.then(dom),
            map: self.map.then(map),
            live,
            members: (self.members != Members::Hidden).then(members),
            min: self.min,
            max: self.max,
            dense: has(Field::Dense).then(|| keep(&classic.dense)),
            sparse: has(Field::Sparse).then(|| classic.sparse.kept(keep)),
            payloads: has(Field::Payloads).then(|| classic.payloads.kept(keep)),
            result: self.result,
        }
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
    pub(crate) classic: Box<Classic>,
    classic_before: Box<Classic>,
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
        mem::swap(&mut self.classic, &mut self.classic_before);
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

    /// Frees what only makes the next step faster.
    pub(crate) fn shed(&mut self) {
        self.dom.shed();
        self.map.shed();
    }

    /// The latest step's fields, each list as `keep` makes it. `d` is the model's members.
    pub(crate) fn after<'a, List>(
        &'a self,
        d: &'a [i64],
        keep: impl Fn(&'a [i64]) -> List,
    ) -> Snapshot<List> {
        let members = if self.now.members == Members::Listed {
            &self.members
        } else {
            d
        };
        let dom = self.dom.cells();
        let live = self.now.live_in(dom, &self.live).map(&keep);
        self.now.snapshot(
            || keep(dom),
            || keep(self.map.cells()),
            live,
            || keep(members),
            (&self.classic, &keep),
        )
    }

    /// The step before passed, so its members were the model's. One list at a time is copied.
    pub(crate) fn before<List>(
        &self,
        model: &Shadow,
        keep: impl Fn(&[i64]) -> List,
    ) -> Snapshot<List> {
        let dom = self.dom_before().unwrap_or_default();
        let live = self.before.live_in(&dom, &self.live_before).map(&keep);
        let kept_dom = keep(&dom);
        drop(dom);
        let members = || keep(&model.sorted_offsets(model.size_before()));
        (self.before).snapshot(
            || kept_dom,
            || keep(&self.map.cells_before()),
            live,
            members,
            (&self.classic_before, &|list| keep(list)),
        )
    }

    pub(crate) fn dom_before(&self) -> Option<Vec<i64>> {
        self.before.dom.then(|| self.dom.cells_before())
    }
}
