//! The model's state: a store of sets on one trail, of which one is current.

use std::mem;
use std::ops::Deref;

use super::in_place_set::InPlaceSet;
use super::{Effect, Events, Step};

/// The drivers read it to stay within the guards, and the fast judge to know D. The literal
/// machines confirm it on small universes. It derefs to the current set.
#[derive(Clone, Debug, Default)]
pub(crate) struct InPlaceModel {
    set: InPlaceSet,
    current: usize,
    /// Every set, once there has been a second. The current one's place holds a stand-in.
    sets: Vec<InPlaceSet>,
    depth: usize,
    start: Option<Step>,
    latest: Latest,
}

/// What the latest step did, where the sizes before and after do not say.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Latest {
    /// It started a set, or made another one current.
    pub(crate) switched: bool,
    /// It narrowed, and left no member.
    pub(crate) emptied: bool,
    /// It was a restore that changed some set.
    pub(crate) undid: bool,
    /// It was a restore that took back an addition to the current set.
    pub(crate) undid_growth: bool,
}

impl Deref for InPlaceModel {
    type Target = InPlaceSet;

    #[inline]
    fn deref(&self) -> &InPlaceSet {
        &self.set
    }
}

impl InPlaceModel {
    /// How many checkpoints are open.
    #[inline]
    pub(crate) fn depth(&self) -> usize {
        self.depth
    }

    /// How many sets there are.
    #[inline]
    pub(crate) fn count(&self) -> usize {
        self.sets.len().max(1)
    }

    /// The number of the current set.
    #[inline]
    pub(crate) fn current(&self) -> usize {
        self.current
    }

    #[inline]
    pub(crate) fn latest(&self) -> Latest {
        self.latest
    }

    pub(crate) fn set(&self, number: usize) -> &InPlaceSet {
        if number == self.current {
            &self.set
        } else {
            &self.sets[number]
        }
    }

    /// Whether `step` narrows, and would leave no member.
    pub(crate) fn is_emptied_by(&self, step: &Step) -> bool {
        step.event().is(Events::NARROWING)
            && match step.set().map(|number| self.set(number as usize)) {
                Some(other) => self
                    .member_offsets()
                    .iter()
                    .all(|&offset| other.holds(offset as usize)),
                None => !self.keeps_a_member(step),
            }
    }

    /// Takes a step of a [`Trace`](crate::Trace).
    #[inline]
    pub(crate) fn apply(&mut self, step: &Step) {
        let event = step.event();
        self.latest = Latest::default();
        self.set.apply(step);
        match event.effect() {
            Effect::Open => self.save(),
            Effect::Close => self.restore(),
            Effect::Subtract | Effect::New | Effect::Duplicate | Effect::Switch => {
                self.apply_to_several(step)
            }
            _ if event.starts() => {
                self.sets.clear();
                (self.current, self.depth, self.latest.switched) = (0, 0, true);
                self.start = Some(step.clone());
            }
            _ => {}
        }
        self.latest.emptied = self.size() == 0 && event.is(Events::NARROWING);
    }

    fn apply_to_several(&mut self, step: &Step) {
        let named = step.set().unwrap_or_default() as usize;
        let added = match step.event().effect() {
            Effect::Subtract => return self.set.subtract(&self.sets[named]),
            Effect::Switch => return self.switch(named),
            Effect::Duplicate => self.set.clone(),
            _ => {
                let mut new = InPlaceSet::default();
                new.apply(self.start.as_ref().expect("a trace starts a set"));
                new
            }
        };
        self.sets.resize_with(self.count(), InPlaceSet::default);
        self.sets.push(added);
        self.switch(self.sets.len() - 1);
    }

    fn switch(&mut self, number: usize) {
        if number != self.current {
            mem::swap(&mut self.set, &mut self.sets[self.current]);
            mem::swap(&mut self.set, &mut self.sets[number]);
            self.set.rest();
            (self.current, self.latest.switched) = (number, true);
        }
    }

    fn others(&mut self) -> impl Iterator<Item = &mut InPlaceSet> {
        let current = self.current;
        (self.sets.iter_mut().enumerate())
            .filter_map(move |(number, set)| (number != current).then_some(set))
    }

    #[inline]
    fn save(&mut self) {
        self.depth += 1;
        self.set.save();
        self.others().for_each(InPlaceSet::save);
    }

    #[inline]
    fn restore(&mut self) {
        self.depth -= 1;
        if self.sets.len() > 1 {
            self.restore_the_others();
        }
        self.latest.undid_growth = self.has_grown();
        self.latest.undid |= self.set.restore();
    }

    fn restore_the_others(&mut self) {
        let was_there = |&number: &usize| self.set(number).saved_size(0).is_some();
        let kept = (0..self.count()).take_while(was_there).count();
        if self.current >= kept {
            self.switch(0);
        }
        let dropped = kept < self.sets.len();
        self.sets.truncate(kept);
        self.latest.undid = self
            .others()
            .fold(dropped, |undid, set| set.restore() | undid);
    }
}
