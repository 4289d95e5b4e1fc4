//! What can be known of a trace without its sets' members, and the part of the guard that needs no more.

use std::fmt;

use super::{Checkpoints, Event, Kind, PAYLOADS, Step, Universe};

/// The universe, the open checkpoints and the sets that exist. It takes no memory for the
/// universe, so a file can be checked by it before anything is set aside.
#[derive(Clone, Debug, Default)]
pub(crate) struct Bookkeeping {
    universe: Universe,
    depth: usize,
    /// For each set after the first, how many checkpoints were open when it was added.
    added_at: Vec<usize>,
    current: usize,
}

/// The condition of a guard that a step does not meet.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum OutsideGuard {
    CheckpointOpen,
    NoCheckpointOpen,
    NotInUniverse(i64, Universe),
    NoPayload,
    NoSuchSet {
        named: i64,
        last: usize,
    },
    CurrentSet,
    EmptySet,
    NotAMember(i64),
    AlreadyAMember(i64),
    NotTheYieldedValue,
    NotOutside(i64),
    NotFresh(i64),
    NotStale(i64),
    /// An index or a count, with the least number that is too large for it.
    NotBelow(i64, usize),
    RepeatedKey,
}

impl Bookkeeping {
    #[inline]
    pub(crate) fn universe(&self) -> Universe {
        self.universe
    }

    /// How many checkpoints are open.
    #[inline]
    pub(crate) fn depth(&self) -> usize {
        self.depth
    }

    /// How many sets there are.
    #[inline]
    pub(crate) fn count(&self) -> usize {
        self.added_at.len() + 1
    }

    /// The number of the current set.
    #[inline]
    pub(crate) fn current(&self) -> usize {
        self.current
    }

    /// Takes a step that keeps its guard.
    #[inline]
    pub(crate) fn apply(&mut self, step: &Step) {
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
                    *self = Self {
                        universe,
                        ..Self::default()
                    };
                }
            }
        }
    }

    /// The guard on checkpoints that no declaration lifts.
    #[inline]
    pub(crate) fn event_guard(&self, event: Event) -> Result<(), OutsideGuard> {
        match (event.rule().checkpoints, self.depth) {
            (Checkpoints::NoneOpen, 1..) => Err(OutsideGuard::CheckpointOpen),
            (Checkpoints::SomeOpen, 0) => Err(OutsideGuard::NoCheckpointOpen),
            _ => Ok(()),
        }
    }

    /// The guard on an argument that no declaration lifts.
    #[inline]
    pub(crate) fn argument_guard(&self, kind: Kind, number: i64) -> Result<(), OutsideGuard> {
        Err(match kind {
            Kind::Absent | Kind::Key if self.universe.offset(number).is_none() => {
                OutsideGuard::NotInUniverse(number, self.universe)
            }
            Kind::Payload if !PAYLOADS.contains(&number) => OutsideGuard::NoPayload,
            Kind::Set | Kind::OtherSet if !(0..self.count() as i64).contains(&number) => {
                let (named, last) = (number, self.count() - 1);
                OutsideGuard::NoSuchSet { named, last }
            }
            Kind::OtherSet if number == self.current as i64 => OutsideGuard::CurrentSet,
            _ => return Ok(()),
        })
    }
}

impl fmt::Display for OutsideGuard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (least, greatest) = PAYLOADS.into_inner();
        match self {
            Self::CheckpointOpen => write!(f, "a checkpoint is open"),
            Self::NoCheckpointOpen => write!(f, "no checkpoint is open; `save` opens one"),
            Self::NotInUniverse(value, all) => write!(f, "{value} is not in the universe {all}"),
            Self::NoPayload => write!(f, "a payload is from {least} to {greatest}"),
            Self::NoSuchSet { named, last } => {
                write!(f, "there is no set {named}; the last is set {last}")
            }
            Self::CurrentSet => write!(f, "that is the current set"),
            Self::EmptySet => write!(f, "the set is empty"),
            Self::NotAMember(value) => write!(f, "{value} is not in the set"),
            Self::AlreadyAMember(value) => write!(f, "{value} is in the set already"),
            Self::NotTheYieldedValue => write!(f, "it removes another value than the one yielded"),
            Self::NotOutside(value) => {
                write!(f, "{value} is in the universe, or in no declared range")
            }
            Self::NotFresh(value) => write!(f, "{value} has been a member, so it is not fresh"),
            Self::NotStale(value) => {
                write!(f, "{value} has never been a member, so it is not stale")
            }
            Self::NotBelow(number, end) => write!(f, "{number} is negative, or not below {end}"),
            Self::RepeatedKey => write!(f, "a turn has the key of an earlier one"),
        }
    }
}
