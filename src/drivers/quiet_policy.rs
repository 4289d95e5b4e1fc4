//! Quiet stretches, laid over any generator.

use fastrand::Rng;

use crate::event::{Call, InPlaceModel};
use crate::lockstep::Generator;

/// How many steps go by between looks at the set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum QuietPolicy {
    None,
    /// Up to three. A cache that one look has filled then goes stale by the next.
    Short,
    /// From 4 to 255, each order of magnitude as often.
    Long,
}

pub(super) struct WithQuietSteps<S> {
    generator: S,
    quiet_policy: QuietPolicy,
    /// Its own, so that the steps are the same with any policy.
    rng: Rng,
    until_a_look: u32,
}

impl QuietPolicy {
    pub(super) fn over<S>(self, generator: S, seed: u64) -> WithQuietSteps<S> {
        WithQuietSteps {
            generator,
            quiet_policy: self,
            rng: Rng::with_seed(!seed),
            until_a_look: 0,
        }
    }
}

impl<S: Generator> Generator for WithQuietSteps<S> {
    #[inline]
    fn next_call(&mut self, model: &InPlaceModel) -> Option<Call> {
        self.until_a_look = match (self.quiet_policy, self.until_a_look) {
            (QuietPolicy::None, _) => 0,
            (QuietPolicy::Short, 0) => self.rng.u32(..=3),
            (QuietPolicy::Long, 0) => self.rng.u32(128..256) >> self.rng.u32(..=5),
            (_, left) => left - 1,
        };
        let mut call = self.generator.next_call(model)?;
        call.quiet |= self.until_a_look > 0;
        Some(call)
    }
}
