//! What the subject showed at the latest look and the one before.
//!
//! Every value here counts from the universe's least, as in the machines.

use std::mem;

use super::column::Column;
use super::integer::sealed::Primitive;
use super::{Bound, Classic, Field, Fields, Snapshot};
use crate::event::InPlaceModel;

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Listing {
    #[default]
    Hidden,
    /// So many entries of `dom`, which saves listing and checking them again: from the first for
    /// `live`, and from the size on for `removed`.
    InDom(usize),
    Listed,
}

impl Listing {
    fn entries<'a>(self, dom: &'a [i64], start: usize, listed: &'a [i64]) -> Option<&'a [i64]> {
        match self {
            Self::Hidden => None,
            Self::InDom(length) => Some(
                dom.get(start..)
                    .and_then(|rest| rest.get(..length))
                    .unwrap_or_default(),
            ),
            Self::Listed => Some(listed),
        }
    }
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
    pub(crate) live: Listing,
    pub(crate) members: Members,
    pub(crate) min: Bound,
    pub(crate) max: Bound,
    pub(crate) removed: Listing,
    /// Those that need only a flag here.
    pub(crate) others: Fields,
    pub(crate) result: Option<bool>,
}

impl Shown {
    /// The fields that came.
    #[inline]
    pub(crate) fn fields(&self) -> Fields {
        Field::Dom.if_shown(self.dom)
            | Field::Map.if_shown(self.map)
            | Field::Live.if_shown(self.live != Listing::Hidden)
            | Field::Members.if_shown(self.members != Members::Hidden)
            | Field::Min.if_shown(self.min != Bound::Hidden)
            | Field::Max.if_shown(self.max != Bound::Hidden)
            | Field::Result.if_shown(self.result.is_some())
            | Field::Removed.if_shown(self.removed != Listing::Hidden)
            | self.others
    }

    fn snapshot<'a, List>(
        &self,
        dom: impl FnOnce() -> List,
        map: impl FnOnce() -> List,
        live: Option<List>,
        (classic, keep): (&'a Classic, &impl Fn(&'a [i64]) -> List),
    ) -> Snapshot<List> {
        let has = |field: Field| field.is_in(self.others);
        Snapshot {
            size: self.size,
            dom: self.dom.then(dom),
            map: self.map.then(map),
            live,
            members: None,
            min: self.min,
            max: self.max,
            dense: has(Field::Dense).then(|| keep(&classic.dense)),
            sparse: has(Field::Sparse).then(|| classic.sparse.kept(keep)),
            payloads: has(Field::Payloads).then(|| classic.payloads.kept(keep)),
            result: self.result,
            removed: None,
            visited: None,
            failed: has(Field::Failed),
        }
    }
}

#[derive(Default)]
pub(crate) struct Observer {
    pub(crate) now: Shown,
    pub(crate) before: Shown,
    pub(crate) dom: Column,
    pub(crate) map: Column,
    pub(crate) live: Vec<i64>,
    live_before: Vec<i64>,
    pub(crate) members: Vec<i64>,
    pub(crate) classic: Box<Classic>,
    classic_before: Box<Classic>,
    pub(crate) removed: Vec<i64>,
    pub(crate) visited: Vec<i64>,
    /// Whether quiet steps came between the two looks.
    pub(crate) after_quiet: bool,
}

impl Observer {
    /// The step before is forgotten if this one is on `another_set`.
    #[inline]
    pub(crate) fn begin_step(&mut self, another_set: bool) {
        let latest = mem::take(&mut self.now);
        self.before = if another_set {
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
    pub(crate) fn take_dom<T: Primitive>(&mut self, cells: &[T], base: i64, model: &InPlaceModel) {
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
    pub(crate) fn free_caches(&mut self) {
        self.dom.free_caches();
        self.map.free_caches();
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
        let (now, map) = (&self.now, || keep(self.map.cells()));
        let live = now.live.entries(dom, 0, &self.live).map(&keep);
        Snapshot {
            members: (now.members != Members::Hidden).then(|| keep(members)),
            removed: (now.removed.entries(dom, now.size as usize, &self.removed)).map(&keep),
            visited: Field::Visited
                .is_in(now.others)
                .then(|| keep(&self.visited)),
            ..now.snapshot(|| keep(dom), map, live, (&self.classic, &keep))
        }
    }

    /// The arrays of the step before, if it showed this set. One list at a time is copied.
    pub(crate) fn before<List>(&self, keep: impl Fn(&[i64]) -> List) -> Option<Snapshot<List>> {
        Field::why_unusable(self.before.fields())
            .is_none()
            .then_some(())?;
        let dom = self.dom_before().unwrap_or_default();
        let live = self
            .before
            .live
            .entries(&dom, 0, &self.live_before)
            .map(&keep);
        let kept_dom = keep(&dom);
        drop(dom);
        let map = || keep(&self.map.cells_before());
        Some((self.before).snapshot(
            || kept_dom,
            map,
            live,
            (&self.classic_before, &|list| keep(list)),
        ))
    }

    pub(crate) fn dom_before(&self) -> Option<Vec<i64>> {
        self.before.dom.then(|| self.dom.cells_before())
    }
}
