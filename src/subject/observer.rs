//! Keeps what the subject showed at the latest call, and at the look before it.
//!
//! Every value here counts from the universe's least, as in the machines.

use std::mem;
use std::ops::Range;

use super::column::Column;
use super::integer::sealed::Primitive;
use super::{Field, Fields, Snapshot};
use crate::event::{Call, InPlaceModel};

/// Where a list of a [`Snapshot`] is kept. Most are not copied, which would cost N at each step.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Listing {
    /// In the observer's [`Column`] for that field.
    #[default]
    Watched,
    /// It is these cells of `dom`.
    InDom(Range<usize>),
    /// `contains` agreed with the model on the values that it was asked about.
    AsInTheModel,
    Listed(Vec<i64>),
}

#[derive(Default)]
pub(crate) struct Observer {
    /// After a quiet call, it has only what that returned. The two are boxed to be swapped cheaply.
    pub(crate) now: Box<Snapshot<Listing>>,
    /// It has no field if that look was at another set, or if the set has failed since.
    pub(crate) before: Box<Snapshot<Listing>>,
    pub(crate) dom: Column,
    pub(crate) map: Column,
    /// The fields of `now`, once the call has returned.
    pub(crate) shown: Fields,
    /// Whether the latest call was quiet.
    pub(crate) quiet: bool,
    /// Whether the call before it was.
    pub(crate) after_quiet: bool,
    /// What a report should say about a program's latest reply.
    pub(crate) remark: Option<String>,
}

impl Observer {
    /// Makes room for the reply to `call`, which `model` has taken.
    #[inline]
    pub(crate) fn begin(&mut self, call: &Call, model: &InPlaceModel) {
        let event = call.event();
        let was_quiet = mem::replace(&mut self.quiet, call.quiet);
        self.after_quiet = was_quiet && !event.starts();
        if model.latest.switched || self.now.failed {
            *self.before = Snapshot::default();
        } else if !was_quiet {
            mem::swap(&mut self.before, &mut self.now);
        }
        *self.now = Snapshot::default();
        self.dom.begin_step(self.before.dom.is_some());
        self.map.begin_step(self.before.map.is_some());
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
        self.now.dom = Some(Listing::Watched);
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
        self.now.map = Some(Listing::Watched);
    }

    /// The entries of a list of [`now`](Self::now). `d` is the model's members.
    #[inline]
    pub(crate) fn entries<'a>(
        &'a self,
        field: Field,
        list: &'a Listing,
        d: &'a [i64],
    ) -> &'a [i64] {
        match list {
            Listing::Watched if field == Field::Map => self.map.cells(),
            Listing::Watched => self.dom.cells(),
            Listing::InDom(cells) => self.dom.cells().get(cells.clone()).unwrap_or_default(),
            Listing::AsInTheModel => d,
            Listing::Listed(entries) => entries,
        }
    }

    /// The reply to the latest call. `d` is the model's members.
    pub(crate) fn after<'a>(&'a self, d: &'a [i64]) -> Snapshot<&'a [i64]> {
        (self.now).map_lists(|field, list| Some(self.entries(field, list, d)))
    }

    /// The look before, if it showed this set.
    pub(crate) fn before(&self) -> Option<Snapshot> {
        let copy = |field, list: &Listing| match list {
            Listing::Watched if field == Field::Map => Some(self.map.cells_before()),
            Listing::Watched => Some(self.dom.cells_before()),
            Listing::InDom(cells) => self
                .dom
                .cells_before()
                .get(cells.clone())
                .map(<[_]>::to_vec),
            Listing::AsInTheModel => None,
            Listing::Listed(entries) => Some(entries.clone()),
        };
        let shows_the_set = Field::why_unusable(self.before.fields()).is_none();
        shows_the_set.then(|| self.before.map_lists(copy))
    }

    pub(crate) fn dom_before(&self) -> Option<Vec<i64>> {
        self.before.dom.is_some().then(|| self.dom.cells_before())
    }
}
