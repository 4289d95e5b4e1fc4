//! The fast judge: re-checks only the cells that changed, since the invariants held before.
//!
//! It can clear a step but never condemn one. Whatever it does not clear goes to the literal judge.

use std::ops::Range;

use super::Level;
use crate::event::{Effect, Event, Events, Shadow, Step};
use crate::subject::{Bound, Classic, Field, Live, Members, Observation};

#[derive(Default)]
pub(super) struct FastJudge {
    /// `marks[offset] == epoch` says that the offset is marked, so clearing costs nothing.
    marks: Vec<u32>,
    epoch: u32,
}

impl FastJudge {
    /// Whether the step that led to `seen` and `model` keeps every property of `level`.
    #[inline]
    pub(super) fn clears(
        &mut self,
        step: &Step,
        level: Level,
        seen: &Observation,
        model: &Shadow,
    ) -> bool {
        let (now, event, size) = (&seen.now, step.event(), model.size());
        // The size was right before too, so this covers inv3 and the size property.
        now.size == size as i64
            && (!now.dom || self.arrays_hold(event, level, seen, model))
            && match now.live {
                Live::Hidden => true,
                Live::DomPrefix(length) => length == size,
                Live::Listed => self.lists_the_members(&seen.live, model),
            }
            && (now.members != Members::Listed || self.lists_the_members(&seen.members, model))
            && model.extremes().is_none_or(|(least, greatest)| {
                let is =
                    |bound, offset| bound == Bound::Hidden || bound == Bound::At(offset as i64);
                is(now.min, least) && is(now.max, greatest)
            })
            && (now.classic == 0 || self.classic_fields_hold(level, seen, model))
            && now.result.is_none_or(|said| match event.effect() {
                Effect::Ask => said == model.contains(step.values()[0]),
                _ => !event.is(Events::ANSWERING) || said == (size != model.size_before()),
            })
            && (!event.is(Events::SORTS) || is_in_order(seen, size))
    }

    fn classic_fields_hold(&mut self, level: Level, seen: &Observation, model: &Shadow) -> bool {
        let Classic {
            dense,
            sparse,
            payloads,
        } = &*seen.classic;
        let has = |field: Field| field.is_in(seen.now.classic);
        let is_member =
            |key: i64| (key as u64) < model.universe().n() as u64 && model.holds(key as usize);
        let dense_holds = |judge: &mut Self, members: &[i64]| match has(Field::Sparse)
            && level > Level::Domain
        {
            // The members' cells come first. If each leads to its own key, no key is there twice.
            true => {
                let placed =
                    |(key, index)| is_member(key) && members.get(index as usize) == Some(&key);
                sparse.keys.len() >= members.len() && sparse.iter().take(members.len()).all(placed)
            }
            false => judge.lists_the_members(members, model),
        };
        if has(Field::Dense)
            && !dense
                .get(..model.size())
                .is_some_and(|it| dense_holds(self, it))
        {
            return false;
        }
        if !has(Field::Payloads) {
            return true;
        }
        let (epoch, mut keys) = (self.unmark_all(model.universe().n()), 0);
        for (key, payload) in payloads.iter() {
            if !is_member(key) || model.payload(key as usize) != payload {
                return false;
            }
            keys += usize::from(std::mem::replace(&mut self.marks[key as usize], epoch) != epoch);
        }
        keys == model.size()
    }

    #[inline]
    fn arrays_hold(
        &mut self,
        event: Event,
        level: Level,
        seen: &Observation,
        model: &Shadow,
    ) -> bool {
        let (dom, n) = (seen.dom.cells(), model.universe().n());
        if level == Level::Domain {
            return dom
                .get(..model.size())
                .is_some_and(|members| self.lists_the_members(members, model));
        }
        let map = seen.now.map.then(|| seen.map.cells());
        if dom.len() != n || map.is_some_and(|map| map.len() != n) {
            return false;
        }
        let is_placed = |slot: usize| {
            let offset = dom[slot] as usize;
            map.is_none_or(|map| map[offset] == slot as i64)
                && model.holds(offset) == (slot < model.size())
                && (level != Level::Ref2 || model.offset_at(slot) == offset)
        };
        if event.starts() {
            return self.are_distinct_and_below(dom, n, model) && (0..n).all(is_placed);
        }
        let map_changes = if seen.now.map {
            seen.map.changes()
        } else {
            Some(&[][..])
        };
        let (Some(dom_changes), Some(map_changes)) = (seen.dom.changes(), map_changes) else {
            return false;
        };
        let tail_start = match event.effect() {
            Effect::Add => n,
            Effect::Close => model.size(),
            _ => model.size_before(),
        };
        if !self.only_permuted(dom_changes, dom) {
            return false;
        }
        // At ref2 the changed cells are enough too: leaving the paper's swap out breaks gluing.
        for &(slot, _) in dom_changes {
            if slot >= tail_start || !is_placed(slot) {
                return false;
            }
        }
        for &(offset, _) in map_changes {
            let slot = usize::try_from(seen.map.cells()[offset]);
            if !slot.is_ok_and(|slot| dom.get(slot) == Some(&(offset as i64))) {
                return false;
            }
        }
        boundary_moved_correctly(dom, model)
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

    fn lists_the_members(&mut self, offsets: &[i64], model: &Shadow) -> bool {
        offsets.len() == model.size() && self.are_distinct_and_below(offsets, model.size(), model)
    }

    /// Whether `offsets` are distinct, and all in the model's first `slots` slots.
    fn are_distinct_and_below(
        &mut self,
        mut offsets: &[i64],
        slots: usize,
        model: &Shadow,
    ) -> bool {
        let map = model.map();
        let epoch = self.unmark_all(map.len());
        let marks = &mut self.marks[..map.len()];
        while let [offset, rest @ ..] = offsets {
            let index = *offset as usize;
            if *offset as u64 >= map.len() as u64
                || map[index] as usize >= slots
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
fn boundary_moved_correctly(dom: &[i64], model: &Shadow) -> bool {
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

/// The listings are known to be D's.
fn is_in_order(seen: &Observation, size: usize) -> bool {
    (!Field::Dense.is_in(seen.now.classic) || seen.classic.dense[..size].is_sorted())
        && match seen.now.live {
            Live::Hidden => true,
            Live::DomPrefix(_) => seen.dom.cells()[..size].is_sorted(),
            Live::Listed => seen.live.is_sorted(),
        }
}
