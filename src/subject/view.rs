//! How a subject shows itself.

use std::ops::Range;

use super::integer::sealed::Primitive;
use super::integer::{Integer, fill, widened};
use super::{Answer, Bound, Field, Listing, Observer, ledger};
use crate::event::InPlaceModel;

/// Which values `contains` is asked about.
pub(crate) enum QueriedValues {
    All,
    Some {
        offsets: [usize; 8],
        window: Range<usize>,
    },
}

/// Takes what a set shows of itself after a step. Call its methods in any order. Each of `live`,
/// `members`, `entries` and `lookup` may be called several times, and the others once.
///
/// | Shown | Lets sparsecheck check |
/// |---|---|
/// | [`live`](View::live), [`members`](View::members) | `gluing`, `size` |
/// | [`dom`](View::dom) | those, and `typing`, `inverse`, `tail`, `layout` |
/// | [`map`](View::map), with `dom` | that the two arrays are inverses |
/// | [`min`](View::min), [`max`](View::max) | `bounds` |
/// | [`dense`](View::dense) | `gluing`, `size`, for a classic set, whose arrays hold junk |
/// | [`sparse`](View::sparse), with `dense` | `inverse` |
/// | [`entries`](View::entries), [`lookup`](View::lookup) | `gluing`, `size`, `payload` |
/// | [`removed`](View::removed) | `delta` |
///
/// Large sets are checked fastest when `dom` comes before `live` and has the same integer type.
pub struct View<'a> {
    pub(super) observer: &'a mut Observer,
    pub(super) model: &'a InPlaceModel,
    queried: QueriedValues,
}

impl<'a> View<'a> {
    pub(crate) fn new(
        observer: &'a mut Observer,
        model: &'a InPlaceModel,
        queried: QueriedValues,
    ) -> Self {
        Self {
            observer,
            model,
            queried,
        }
    }

    pub(super) fn lo(&self) -> i64 {
        self.model.universe().lo()
    }

    #[inline]
    pub(crate) fn size(&mut self, size: i64) {
        self.observer.now.size = size;
    }

    /// The names of the subject's own invariants that do not hold, if it has any.
    pub(crate) fn broken(&mut self, names: Option<Vec<String>>) {
        self.observer.now.broken = names;
    }

    #[inline]
    pub(super) fn answer(&mut self, answer: &Answer) {
        let (lo, seen) = (self.lo(), &mut *self.observer);
        seen.now.failed = answer.failed;
        if answer.effect.is_some() || answer.mismatch.is_some() {
            (seen.now.effect, seen.now.mismatch) = (answer.effect.clone(), answer.mismatch.clone());
        }
        if answer.failed {
            return;
        }
        seen.now.result = answer.result;
        if let Some(visited) = &answer.visited {
            seen.now.visited = Some(offsets_of(visited, lo));
        }
        if answer.returned.is_some() {
            seen.now.returned.clone_from(&answer.returned);
        }
    }

    /// All N entries of the array of values: the members, then the removed values.
    pub fn dom<T: Integer + Primitive>(&mut self, values: &[T]) -> &mut Self {
        self.observer.take_dom(values, self.lo(), self.model);
        self
    }

    /// Like [`dom`](View::dom), for an array that holds each value less the universe's least.
    pub fn dom_offsets<T: Integer + Primitive>(&mut self, offsets: &[T]) -> &mut Self {
        self.observer.take_dom(offsets, 0, self.model);
        self
    }

    /// Like [`dom`](View::dom), for a set that yields the entries but does not lend its array.
    pub fn dom_from(&mut self, values: impl IntoIterator<Item: Integer>) -> &mut Self {
        let mut cells = vec![Default::default(); self.list_limit()];
        let length = fill(&mut cells, &mut values.into_iter());
        self.observer
            .take_dom(&cells[..length], self.lo(), self.model);
        self
    }

    /// All N entries of the array of indices: entry `i` is where `dom` has the value `lo + i`.
    pub fn map<T: Integer + Primitive>(&mut self, indices: &[T]) -> &mut Self {
        self.observer.take_map(indices);
        self
    }

    /// The members, as the set's own iterator yields them.
    pub fn live(&mut self, values: impl IntoIterator<Item: Integer>) -> &mut Self {
        if !self.has_a_wrong_iterator() {
            self.observer.now.live = Some(self.listing(0, values));
        }
        self
    }

    /// A set may show several iterators, and a right one must not hide a wrong one.
    #[inline]
    fn has_a_wrong_iterator(&self) -> bool {
        self.observer.now.live.as_ref().is_some_and(|earlier| {
            let mut offsets = self.observer.entries(Field::Live, earlier, &[]).to_vec();
            offsets.sort_unstable();
            offsets != self.model.sorted_offsets(self.model.size())
        })
    }

    /// By the set's own account, the values that it has lost since the latest open checkpoint. It
    /// is ignored if there is none, or if the set was added after it.
    pub fn removed(&mut self, values: impl IntoIterator<Item: Integer>) -> &mut Self {
        if self.model.saved_size().is_some() {
            let size = self.observer.now.size as usize;
            self.observer.now.removed = Some(self.listing(size, values));
        }
        self
    }

    /// Takes `live` or `removed`, which is likely to be what `dom` has from `start` on.
    #[inline]
    fn listing(&mut self, start: usize, values: impl IntoIterator<Item: Integer>) -> Listing {
        let (lo, limit, seen) = (self.lo(), self.list_limit(), &mut *self.observer);
        let (mut values, mut list) = (values.into_iter(), Vec::new());
        if seen.now.dom.is_some()
            && let Some(length) = seen.dom.match_from(start, &mut values, lo, &mut list)
        {
            return Listing::InDom(start..start + length);
        }
        list.reserve(values.size_hint().0.min(limit));
        for value in values {
            if list.len() >= limit {
                break;
            }
            list.push(widened(value).wrapping_sub(lo));
        }
        Listing::Listed(list)
    }

    /// The set's own membership test. It is asked about values of the universe only.
    pub fn members(&mut self, contains: impl FnMut(i64) -> bool) -> &mut Self {
        self.ask(contains, self.model.started_empty())
    }

    /// Asks about the step's queried values, and perhaps about `every_member` too.
    pub(super) fn ask(
        &mut self,
        mut contains: impl FnMut(i64) -> bool,
        every_member: bool,
    ) -> &mut Self {
        let (members, universe) = (self.model.member_offsets(), self.model.universe());
        let names = members.iter().map(|&it| universe.value(it as usize));
        ledger::try_replaced_handles(names, &mut contains);
        // A map may have two ways to be asked, and the right one must not hide the wrong one.
        if matches!(self.observer.now.members, Some(Listing::Listed(_))) {
            return self;
        }
        let members = match self.is_right_on_a_sample(&mut contains, every_member) {
            true => Listing::AsInTheModel,
            false => self.ask_about_all(contains),
        };
        self.observer.now.members = Some(members);
        self
    }

    /// It is false if all values are to be queried.
    #[inline]
    fn is_right_on_a_sample(
        &self,
        contains: &mut impl FnMut(i64) -> bool,
        every_member: bool,
    ) -> bool {
        let QueriedValues::Some { offsets, window } = &self.queried else {
            return false;
        };
        let (universe, slots, size) = (
            self.model.universe(),
            self.model.map(),
            self.model.size() as u32,
        );
        let mut differs = |offset, slot| contains(universe.value(offset)) != (slot < size);
        let mut wrong = false;
        for &offset in offsets {
            wrong |= differs(offset, slots[offset]);
        }
        for (offset, &slot) in (window.start..).zip(&slots[window.clone()]) {
            wrong |= differs(offset, slot);
        }
        if every_member {
            for &offset in self.model.member_offsets() {
                wrong |= differs(offset as usize, 0);
            }
        }
        !wrong
    }

    #[inline]
    fn ask_about_all(&self, mut contains: impl FnMut(i64) -> bool) -> Listing {
        let (slots, size) = (self.model.map(), self.model.size() as u32);
        let (lo, mut offset, mut wrong) = (self.lo(), 0, Vec::new());
        while offset < slots.len() {
            if contains(lo + offset as i64) != (slots[offset] < size) {
                wrong.push(offset as u32);
            }
            offset += 1;
        }
        if wrong.is_empty() {
            return Listing::AsInTheModel;
        }
        let mut wrong = wrong.into_iter().peekable();
        let said_yes =
            |&at: &i64| (slots[at as usize] < size) != wrong.next_if_eq(&(at as u32)).is_some();
        Listing::Listed((0..slots.len() as i64).filter(said_yes).collect())
    }

    /// The set's least value; `None` says that it has none. It is ignored while D is empty.
    pub fn min(&mut self, least: Option<impl Integer>) -> &mut Self {
        self.observer.now.min = self.bound(least);
        self
    }

    /// The set's greatest value; `None` says that it has none. It is ignored while D is empty.
    pub fn max(&mut self, greatest: Option<impl Integer>) -> &mut Self {
        self.observer.now.max = self.bound(greatest);
        self
    }

    fn bound(&self, value: Option<impl Integer>) -> Bound {
        value.map_or(Bound::None, |value| {
            Bound::At(widened(value).wrapping_sub(self.lo()))
        })
    }

    /// Enough to see that an iterator yields too much, even one that never ends.
    pub(super) fn list_limit(&self) -> usize {
        self.model.universe().n() + 8
    }
}

#[inline]
pub(super) fn offsets_of(values: &[i64], lo: i64) -> Listing {
    Listing::Listed(values.iter().map(|value| value.wrapping_sub(lo)).collect())
}
