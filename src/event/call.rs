//! What a subject is asked to do.

use std::fmt;

use super::{Event, Events, InPlaceModel, Step};

/// A step as a subject is sent it. `Display` writes its line of a trace.
///
/// Generators, the shrinker and sessions all pass this one type, and make it with `From<Step>`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Call {
    pub(crate) step: Step,
    /// The set is not looked at after it.
    pub(crate) quiet: bool,
}

impl From<Step> for Call {
    #[inline]
    fn from(step: Step) -> Self {
        Self { step, quiet: false }
    }
}

impl Call {
    /// The word before a quiet step.
    pub(crate) const QUIET: &'static str = "quiet";

    #[inline]
    pub(crate) fn with_quiet(self, quiet: bool) -> Self {
        Self { quiet, ..self }
    }

    /// Roughly what it takes a subject, in calls on a small set. `model` is the state before it.
    #[inline]
    pub(crate) fn cost(&self, model: &InPlaceModel) -> u64 {
        const CELLS_IN_A_CALL: usize = 8;
        let n = self.step.universe().unwrap_or(model.universe()).n();
        let cells = match self.step.event() {
            // A checkpoint may be a copy of every set.
            Event::Save | Event::Restore => n * model.count(),
            Event::New | Event::Copy => n,
            _ if !self.quiet => n,
            event if event.is(Events::BY_KEY) => 0,
            _ => model.size(),
        };
        (1 + self.step.numbers().len() / 2 + cells / CELLS_IN_A_CALL) as u64
    }

    /// Makes it not quiet if it is the first or the last call on its set, as a trace begins and
    /// ends with a look. `next` is the call that follows it.
    #[inline]
    pub(crate) fn force_look_at_trace_ends(&mut self, next: Option<&Self>) {
        self.quiet &= !self.step.event().starts() && !Self::ends_a_trace(next);
    }

    /// Whether the call before `next` is the last on its set.
    #[inline]
    pub(crate) fn ends_a_trace(next: Option<&Self>) -> bool {
        next.is_none_or(|next| next.step.event().starts())
    }
}

impl fmt::Display for Call {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.quiet {
            write!(formatter, "{} ", Self::QUIET)?;
        }
        self.step.fmt(formatter)
    }
}
