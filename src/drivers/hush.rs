//! Quiet stretches, laid over any script.

use fastrand::Rng;

use crate::event::{Shadow, Step};
use crate::lockstep::Script;

/// How many steps go by between looks at the set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Hush {
    None,
    /// Up to three. A cache that one look has filled then goes stale by the next.
    Short,
    /// From 4 to 255, each order of magnitude as often.
    Long,
}

pub(super) struct Hushed<S> {
    script: S,
    hush: Hush,
    /// Its own, so that the steps are the same with any hush.
    rng: Rng,
    until_a_look: u32,
}

impl Hush {
    pub(super) fn over<S>(self, script: S, seed: u64) -> Hushed<S> {
        Hushed {
            script,
            hush: self,
            rng: Rng::with_seed(!seed),
            until_a_look: 0,
        }
    }
}

impl<S: Script> Script for Hushed<S> {
    #[inline]
    fn next_step(&mut self, state: &Shadow) -> Option<Step> {
        self.until_a_look = match (self.hush, self.until_a_look) {
            (Hush::None, _) => 0,
            (Hush::Short, 0) => self.rng.u32(..=3),
            (Hush::Long, 0) => self.rng.u32(128..256) >> self.rng.u32(..=5),
            (_, left) => left - 1,
        };
        self.script.next_step(state)
    }

    #[inline]
    fn is_quiet(&self) -> bool {
        self.until_a_look > 0 || self.script.is_quiet()
    }
}
