//! What can be known of a trace without its sets' members, and the part of the guard that needs no more.

use std::fmt;

use super::{Call, Checkpoints, Event, Kind, PAYLOADS, Universe};

/// The universe, the open checkpoints and the sets that exist. It takes no memory for the
/// universe, so a file can be checked by it before anything is set aside.
#[derive(Clone, Debug, Default)]
pub(crate) struct TraceContext {
    pub(crate) universe: Universe,
    /// How many checkpoints are open.
    pub(crate) depth: usize,
    /// For each set after the first, how many checkpoints were open when it was added.
    added_at: Vec<usize>,
    /// The number of the current set.
    pub(crate) current: usize,
}

/// Why a step cannot be sent: the argument at fault, if one is, and the rest of the sentence.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Refusal(pub(crate) Option<i64>, pub(crate) &'static str);

impl fmt::Display for Refusal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self(Some(number), cause) => {
                write!(formatter, "is outside its guard, as {number} {cause}")
            }
            Self(None, cause) => formatter.write_str(cause),
        }
    }
}

impl TraceContext {
    /// How many sets there are.
    #[inline]
    pub(crate) fn count(&self) -> usize {
        self.added_at.len() + 1
    }

    /// Takes a step that keeps its guard.
    #[inline]
    pub(crate) fn apply(&mut self, step: &Call) {
        match step.event() {
            Event::Save => self.depth += 1,
            Event::Restore => {
                self.depth -= 1;
                self.added_at.retain(|&depth| depth <= self.depth);
                if self.current >= self.count() {
                    self.current = 0;
                }
            }
            Event::New | Event::Copy => {
                self.current = self.count();
                self.added_at.push(self.depth);
            }
            Event::Use => self.current = step.numbers()[0] as usize,
            _ => {
                if let Some(universe) = step.universe() {
                    *self = Self::default();
                    self.universe = universe;
                }
            }
        }
    }

    /// The guard on checkpoints that no declaration lifts.
    #[inline]
    pub(crate) fn event_guard(&self, event: Event) -> Result<(), Refusal> {
        let cause = match (event.rule().checkpoints, self.depth) {
            (Checkpoints::NoneOpen, 1..) => "is outside its guard, as a checkpoint is open",
            (Checkpoints::SomeOpen, 0) => {
                "is outside its guard, as no checkpoint is open; `save` opens one"
            }
            _ => return Ok(()),
        };
        Err(Refusal(None, cause))
    }

    /// The guard on an argument that no declaration lifts.
    #[inline]
    pub(crate) fn argument_guard(&self, kind: Kind, number: i64) -> Result<(), Refusal> {
        let cause = match kind {
            Kind::Absent | Kind::Key if self.universe.offset(number).is_none() => {
                "is not in the universe"
            }
            Kind::Payload if !PAYLOADS.contains(&number) => {
                "is no payload; those are from 1 to 2147483647"
            }
            Kind::Set | Kind::OtherSet if !(0..self.count() as i64).contains(&number) => {
                "is not the number of a set that exists"
            }
            Kind::Flag if !(0..=1).contains(&number) => "is no flag; those are 0 and 1",
            Kind::OtherSet if number == self.current as i64 => "is the current set",
            _ => return Ok(()),
        };
        Err(Refusal(Some(number), cause))
    }
}
