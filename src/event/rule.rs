//! The parts of an event's rule.

use super::{InPlaceModel, Kind, Machines};

/// All that the harness knows of an event.
///
/// Its two effects share no code, so a mistake in one makes the models disagree.
pub(crate) struct Rule {
    /// Its word in a trace.
    pub(crate) word: &'static str,
    /// Their kinds are the part of its guard that a subject can lift.
    pub(crate) arguments: &'static [Kind],
    /// The rest of its guard, as far as it is the same for every subject.
    pub(crate) checkpoints: Checkpoints,
    /// Its effect on the in-place model, given the numbers of one turn.
    pub(super) in_place: fn(&mut InPlaceModel, &[i64]),
    /// Calls the transcribed event. Values count from the universe's least here, as in the
    /// machines. It gives `None` if their guard is false.
    pub(super) transcription: fn(&mut Machines, &[i64]) -> Option<()>,
    /// The proved machine whose obligations a report names for it.
    pub(crate) machine: &'static str,
    /// How often a mix of calls takes it, beside the others.
    pub(crate) weight: usize,
}

/// How many checkpoints an event needs to be open.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Checkpoints {
    Any,
    NoneOpen,
    SomeOpen,
}
