//! A step that a method of the subject's own makes.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::{Event, Kind, Signature, Universe};

/// The step `NAME NUMBERS as EVENT`, of one of a subject's own [`Operations`](crate::Operations).
///
/// [`Step::event`](super::Step::event) gives the event that it refines.
#[derive(Clone)]
pub struct OperationStep {
    /// A step that was read from a file has the event's own kinds here, until it meets its subject.
    pub(super) signature: Arc<Signature>,
    numbers: Box<[i64]>,
}

impl OperationStep {
    pub(super) fn new(signature: Arc<Signature>, numbers: &[i64]) -> Self {
        let numbers = numbers.into();
        Self { signature, numbers }
    }

    /// The operation's name.
    pub fn name(&self) -> &str {
        &self.signature.name
    }

    /// Its numbers. Those of a universe are N and LO.
    pub fn numbers(&self) -> &[i64] {
        &self.numbers
    }

    /// Its numbers, unless they are a universe.
    #[inline]
    pub(super) fn arguments(&self) -> &[i64] {
        match self.signature.arguments[..] {
            [Kind::Universe] => &[],
            _ => &self.numbers,
        }
    }

    pub(super) fn universe(&self) -> Option<Universe> {
        self.signature.event.on(&self.numbers).universe()
    }

    /// All that its line in a trace says. Letter case says nothing.
    fn as_written(&self) -> (String, &[i64], Event) {
        let name = self.name().to_ascii_lowercase();
        (name, &self.numbers, self.signature.event)
    }
}

impl PartialEq for OperationStep {
    fn eq(&self, other: &Self) -> bool {
        self.as_written() == other.as_written()
    }
}

impl Eq for OperationStep {}

impl Hash for OperationStep {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.as_written().hash(state);
    }
}

impl fmt::Debug for OperationStep {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_written().fmt(formatter)
    }
}
