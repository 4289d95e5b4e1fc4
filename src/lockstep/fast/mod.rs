//! The fast judge: re-checks only the cells that changed, since the invariants held before.
//!
//! It can clear a step but never fail one. Whatever it does not clear goes to the properties.

mod classic;
mod store;

use std::ops::Range;

use super::Level;
use super::frame::Frame;
use super::transition::Expectations;
use crate::event::{Call, Event, InPlaceModel};
use crate::subject::{Bound, Field, Listing, Observer};
use classic::is_in_order;

#[derive(Default)]
pub(super) struct FastJudge {
    /// `marks[offset] == epoch` says that the offset is marked, so clearing costs nothing.
    marks: Vec<u32>,
    epoch: u32,
    /// Whether every step since the first open checkpoint kept its tail, and was seen to. The cells
    /// behind the members are then the values lost, by the delta theorem.
    has_watched_the_tail: bool,
}

impl FastJudge {
    /// Whether `call`, which led to `seen` and `model`, surely keeps every property of `level`.
    #[inline]
    pub(super) fn clears(
        &mut self,
        call: &Call,
        level: Level,
        expectations: Expectations,
        seen: &Observer,
        model: &InPlaceModel,
    ) -> bool {
        let must_fail = expectations.may_fail && model.size() == 0;
        if must_fail || seen.now.failed {
            return must_fail == seen.now.failed;
        }
        expectations.missing == 0
            && self.answer_holds(call, seen, model)
            && (call.quiet
                || self.look_holds(level, expectations.frame, seen, model)
                    && (call.event() != Event::Sort || is_in_order(seen, model.size())))
    }

    /// Whether the call returned what it should have.
    #[inline]
    fn answer_holds(&mut self, step: &Call, seen: &Observer, model: &InPlaceModel) -> bool {
        seen.now.mismatch.is_none()
            && (seen.now.result).is_none_or(|said| Some(said) == model.result_of(step))
            && (seen.now.returned.as_ref()).is_none_or(|said| *said == model.returned)
            && match &seen.now.visited {
                Some(Listing::Listed(visited)) => self.visits_hold(visited, step.event(), model),
                _ => true,
            }
    }

    #[inline]
    fn look_holds(
        &mut self,
        level: Level,
        frame: Frame,
        seen: &Observer,
        model: &InPlaceModel,
    ) -> bool {
        let (now, size) = (&seen.now, model.size());
        // Whatever came before the first checkpoint, the theorem holds from there on.
        self.has_watched_the_tail = level > Level::Domain
            && now.dom.is_some()
            && (model.depth() == 0
                || self.has_watched_the_tail && seen.before.dom.is_some() && frame == Frame::Tail);
        // The size was right before too, so this covers inv3 and the size property.
        now.size == size as i64
            && now.broken.as_ref().is_none_or(Vec::is_empty)
            && (now.dom.is_none() || self.arrays_hold(level, frame, seen, model))
            && self.listing_holds(now.live.as_ref(), model)
            && self.listing_holds(now.members.as_ref(), model)
            && model.extremes().is_none_or(|(least, greatest)| {
                let is =
                    |bound, offset| bound == Bound::Hidden || bound == Bound::At(offset as i64);
                is(now.min, least) && is(now.max, greatest)
            })
            && now.dense.as_ref().is_none_or(|dense| {
                let dense = seen.entries(Field::Dense, dense, &[]);
                self.dense_holds(dense, now.sparse.as_deref(), level, model)
            })
            && (now.payloads.as_ref()).is_none_or(|payloads| self.payloads_hold(payloads, model))
            && now.removed.as_ref().is_none_or(|removed| {
                let is_in_dom = matches!(removed, Listing::InDom(_));
                self.delta_holds(seen.entries(Field::Removed, removed, &[]), is_in_dom, model)
            })
    }

    /// Whether `live` or `members` is D, if it is shown. `dom` is known to be right.
    #[inline]
    fn listing_holds(&mut self, listing: Option<&Listing>, model: &InPlaceModel) -> bool {
        match listing {
            Some(Listing::InDom(cells)) => cells.len() == model.size(),
            Some(Listing::Listed(offsets)) => self.lists_the_members(offsets, model),
            _ => true,
        }
    }

    #[inline]
    fn arrays_hold(
        &mut self,
        level: Level,
        frame: Frame,
        seen: &Observer,
        model: &InPlaceModel,
    ) -> bool {
        let (dom, n) = (seen.dom.cells(), model.universe().n());
        if level == Level::Domain {
            return dom
                .get(..model.size())
                .is_some_and(|members| self.lists_the_members(members, model));
        }
        let map = seen.now.map.is_some().then(|| seen.map.cells());
        if dom.len() != n || map.is_some_and(|map| map.len() != n) {
            return false;
        }
        let is_placed = |slot: usize| {
            let offset = dom[slot] as usize;
            map.is_none_or(|map| map[offset] == slot as i64)
                && model.holds(offset) == (slot < model.size())
                && (level != Level::Ref2 || model.offset_at(slot) == offset)
        };
        if seen.before.dom.is_none() {
            return self.are_distinct_and_in(dom, 0..n, model) && (0..n).all(is_placed);
        }
        let map_changes = if seen.now.map.is_some() {
            seen.map.changes()
        } else {
            Some(&[][..])
        };
        let (Some(dom_changes), Some(map_changes)) = (seen.dom.changes(), map_changes) else {
            return false;
        };
        let movable = frame.movable(model);
        if !self.only_permuted(dom_changes, dom) {
            return false;
        }
        // At ref2 the changed cells are enough too: leaving the paper's swap out breaks gluing.
        for &(slot, _) in dom_changes {
            if !movable.contains(&slot) || !is_placed(slot) {
                return false;
            }
        }
        for &(offset, _) in map_changes {
            let slot = usize::try_from(seen.map.cells()[offset]);
            if !slot.is_ok_and(|slot| dom.get(slot) == Some(&(offset as i64))) {
                return false;
            }
        }
        match model.latest.exchanged || seen.after_quiet {
            true if level == Level::Ref2 => (0..n).all(is_placed),
            // Some values may have left while others came back.
            true => (0..model.size()).all(is_placed),
            false => boundary_moved_correctly(dom, model),
        }
    }

    /// Whether the changed cells hold between them the values that they held before.
    #[inline]
    fn only_permuted(&mut self, changes: &[(usize, i64)], dom: &[i64]) -> bool {
        let epoch = self.unmark_all(dom.len());
        for &(_, old) in changes {
            self.marks[old as usize] = epoch;
        }
        changes.iter().all(|&(slot, _)| {
            let mark = usize::try_from(dom[slot])
                .ok()
                .and_then(|offset| self.marks.get_mut(offset));
            mark.is_some_and(|mark| std::mem::take(mark) == epoch)
        })
    }

    fn lists_the_members(&mut self, offsets: &[i64], model: &InPlaceModel) -> bool {
        offsets.len() == model.size() && self.are_distinct_and_in(offsets, 0..model.size(), model)
    }

    /// Whether `offsets` are distinct, and all in these `slots` of the model.
    fn are_distinct_and_in(
        &mut self,
        mut offsets: &[i64],
        slots: Range<usize>,
        model: &InPlaceModel,
    ) -> bool {
        let map = model.map();
        let epoch = self.unmark_all(map.len());
        let marks = &mut self.marks[..map.len()];
        while let [offset, rest @ ..] = offsets {
            let index = *offset as usize;
            if *offset as u64 >= map.len() as u64
                || (map[index] as usize) < slots.start
                || map[index] as usize >= slots.end
                || marks[index] == epoch
            {
                return false;
            }
            marks[index] = epoch;
            offsets = rest;
        }
        true
    }

    /// Returns the value that stands for "marked" from now on. It is never 0.
    #[inline]
    fn unmark_all(&mut self, n: usize) -> u32 {
        if self.marks.len() < n || self.epoch == u32::MAX {
            self.marks = vec![0; n];
            self.epoch = 0;
        }
        self.epoch += 1;
        self.epoch
    }
}

/// Checks the cells that the size passed over, or all the members if those are fewer. As `dom`
/// is a permutation and the size is |D|, either one settles the cells that did not change.
#[inline]
fn boundary_moved_correctly(dom: &[i64], model: &InPlaceModel) -> bool {
    let (old, new) = (model.size_before(), model.size());
    let members_in = |slots: Range<usize>| {
        dom[slots]
            .iter()
            .filter(|&&offset| model.holds(offset as usize))
            .count()
    };
    if old <= new {
        members_in(old..new) == new - old
    } else if new < old - new {
        members_in(0..new) == new
    } else {
        members_in(new..old) == 0
    }
}
