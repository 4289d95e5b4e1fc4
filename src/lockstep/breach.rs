//! What a failing step broke, and the states around it.

use sparsecheck_model::{Set, State};

use super::Property;
use super::evidence::Evidence;
use super::observation::Snapshot;
use crate::text::{excerpt, joined};
use crate::trace::{Event, Universe};

/// A property that a step broke.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Violation {
    property: Property,
    obligation: String,
    formula: String,
    pub(crate) evidence: Evidence,
}

impl Violation {
    pub(super) fn new(
        property: Property,
        event: Event,
        label: &str,
        formula: &str,
        evidence: Evidence,
    ) -> Self {
        let obligation = format!("{}/{label}", Self::event_label(event));
        Self {
            property,
            obligation,
            formula: formula.to_owned(),
            evidence,
        }
    }

    /// A `crash` or a `hang`, with what the subject or the watchdog said of it.
    pub(crate) fn no_return(property: Property, event: Event, message: &str) -> Self {
        let lines = message
            .lines()
            .take(40)
            .map(|line| excerpt(&line.replace('\t', "    "), 400));
        Self::new(
            property,
            event,
            property.name(),
            "the call returns",
            joined(lines, "\n").into(),
        )
    }

    pub(super) fn event_label(event: Event) -> &'static str {
        if event == Event::Init {
            "INITIALISATION"
        } else {
            event.name()
        }
    }

    /// The property.
    pub fn property(&self) -> Property {
        self.property
    }

    /// The proof obligation as Rodin would name it, such as `remove/inv6/INV`.
    pub fn obligation(&self) -> &str {
        &self.obligation
    }

    /// The formula that is false, as the Event-B text has it.
    pub fn formula(&self) -> &str {
        &self.formula
    }

    /// What was seen instead. It may have several lines, and has no other control characters.
    pub fn detail(&self) -> &str {
        &self.evidence.text
    }
}

/// The model and the subject around one step. Values count from the universe's least.
#[derive(Clone, Debug)]
pub(crate) struct Scene {
    pub(crate) universe: Universe,
    /// `None` when the step starts a set.
    pub(crate) before: Option<Snapshot>,
    /// `None` when the step did not return.
    pub(crate) after: Option<Snapshot>,
    pub(crate) d: Set,
    /// The paper's arrays, at level `ref2`.
    pub(crate) paper: Option<State>,
}

#[derive(Clone, Debug)]
pub(crate) struct Breach {
    /// Never empty, and in the order of [`Property::ALL`].
    pub(crate) violations: Vec<Violation>,
    /// `None` when the thread that held the states is stuck in the subject.
    pub(crate) scene: Option<Box<Scene>>,
}

impl Breach {
    pub(crate) fn is_hang(&self) -> bool {
        self.violations[0].property == Property::Hang
    }

    pub(crate) fn breaks_the_same_as(&self, other: &Self) -> bool {
        let obligations = |breach: &Self| -> Vec<_> {
            breach
                .violations
                .iter()
                .map(|broken| (broken.property, broken.obligation.clone()))
                .collect()
        };
        obligations(self) == obligations(other)
    }
}
