//! What a failing step broke.

use std::sync::Arc;

use super::property::{Broken, Evidence, invariant, query};
use super::transition::Transition;
use super::{Level, Property, StepRecord};
use crate::event::{Call, Event};
use crate::subject::Fault;
use crate::text::{excerpt, joined};
use crate::trace::Trace;

/// A property that a step broke.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Violation {
    property: Property,
    obligation: String,
    formula: &'static str,
    /// The headline, and the consequence.
    words: [&'static str; 2],
    pub(crate) evidence: Evidence,
    /// How the step failed, if it left no state to judge.
    pub(crate) fault: Option<Fault>,
}

impl Violation {
    fn new(property: Property, event: Event, (claim, evidence): Broken) -> Self {
        let mut listed = property.definition().claims.iter();
        debug_assert!(listed.any(|it| it.is(&claim) && it.applies_to(event)));
        let obligation = claim.obligation(event, property);
        let formula = (claim.formula(event))
            .unwrap_or_else(|| panic!("the machine that `{property}` cites has no {obligation}"));
        Self {
            property,
            obligation,
            formula,
            words: claim.words.unwrap_or(words_of(property)),
            evidence,
            fault: None,
        }
    }

    /// One for each property of `level` that `step` breaks.
    pub(super) fn all_of(step: &Transition, level: Level) -> Vec<Self> {
        let judge = |&property: &Property| {
            let broken = (property.definition().check)(step)?;
            Some(Self::new(property, step.event(), broken))
        };
        // After a wipe-out, the set may be in any state.
        let is_about_failure = step.after.failed || step.must_fail();
        let is_judged = |it: Property| match it {
            Property::Wipeout => true,
            Property::Result | Property::Payload | Property::Iteration => !is_about_failure,
            _ => !is_about_failure && !step.call.quiet,
        };
        let properties = Property::ALL
            .iter()
            .filter(|&&it| level.checks(it) && is_judged(it));
        let by_the_adapter = [
            (
                Property::Invariant,
                invariant::FORMULA,
                invariant::broken(step),
            ),
            (Property::Query, query::FORMULA, query::broken(step)),
        ];
        let own = (by_the_adapter.into_iter()).filter_map(|(property, formula, detail)| {
            let (called, detail) = (
                step.call.operation.label(),
                detail.filter(|_| !is_about_failure)?,
            );
            Some(Self::unproved(property, called, formula, &detail))
        });
        properties.filter_map(judge).chain(own).collect()
    }

    /// One that no machine has an obligation for. `detail` is the subject's or the watchdog's.
    fn unproved(property: Property, called: &str, formula: &'static str, detail: &str) -> Self {
        let lines = detail.lines().take(40);
        let lines = lines.map(|line| excerpt(&line.replace('\t', "    "), 400));
        Self {
            property,
            obligation: format!("{called}/{property}"),
            formula,
            words: words_of(property),
            evidence: joined(lines, "\n").into(),
            fault: None,
        }
    }

    fn of_a_fault(fault: Fault, step: &Call, message: &str) -> Self {
        let (property, called, formula) = match (fault, step.operation.label()) {
            (Fault::Crash, called) => (Property::Crash, called, "the call returns"),
            (Fault::Hang, called) => (Property::Hang, called, "the call returns"),
            (Fault::Reading, _) => (Property::Crash, "show", "reading the set returns"),
            (Fault::Ownership, called) => (
                Property::Crash,
                called,
                "a payload is dropped once, and not used after that",
            ),
            (Fault::Handle, called) => (
                Property::Gluing,
                called,
                "each entry has one handle, which no other has had",
            ),
            (Fault::Effect, called) => (
                Property::Effect,
                called,
                "left ⊆ D, each once, and joined ⊆ U",
            ),
            (Fault::CrashInDrop, _) => (Property::Crash, "drop", "disposing of the set ends well"),
            (Fault::HangInDrop, _) => (Property::Hang, "drop", "disposing of the set ends well"),
        };
        let in_drop =
            "Every step passed. Look at its destructor, and at what the steps allocate or free.";
        let words = match fault {
            Fault::Crash | Fault::Hang | Fault::Effect => words_of(property),
            Fault::Reading => [
                "the set crashed while it was being read",
                "The step itself returned. Look at `size` and `show`, and at what they call.",
            ],
            Fault::Ownership => [
                "the set used a payload that it no longer owns",
                "With a payload that owns memory, that is a double free or a use after free.",
            ],
            Fault::Handle => [
                "a handle stands for the wrong entry",
                "Code that holds the handle will reach another entry, or one that is gone.",
            ],
            Fault::CrashInDrop => ["the set crashed or leaked at the end of its life", in_drop],
            Fault::HangInDrop => ["the set hung at the end of its life", in_drop],
        };
        Self {
            words,
            fault: Some(fault),
            ..Self::unproved(property, called, formula, message)
        }
    }

    /// The file and the line, if it is a panic.
    pub(crate) fn place_of_panic(&self) -> Option<&str> {
        self.detail()
            .strip_prefix("panicked at ")?
            .split(": ")
            .next()
    }

    /// What went wrong, in a few plain words.
    pub(crate) fn headline(&self) -> &str {
        self.words[0]
    }

    /// What that does to the code that uses the set.
    pub(crate) fn consequence(&self) -> &str {
        self.words[1]
    }

    /// The property.
    pub fn property(&self) -> Property {
        self.property
    }

    /// The proof obligation as Rodin would name it, such as `remove/inv6/INV`. Where there is none
    /// to cite, it is the call and the property, such as `remove/crash`.
    pub fn obligation(&self) -> &str {
        &self.obligation
    }

    /// The formula that is false, as the Event-B text has it.
    pub(crate) fn formula(&self) -> &str {
        self.formula
    }

    /// What was seen instead. It may have several lines, and has no other control characters.
    pub fn detail(&self) -> &str {
        &self.evidence.text
    }
}

fn words_of(property: Property) -> [&'static str; 2] {
    let definition = property.definition();
    [definition.headline, definition.consequence]
}

#[derive(Clone, Debug)]
pub(crate) struct FailedStep {
    /// Never empty, and in the order of [`Property::ALL`].
    pub(crate) violations: Vec<Violation>,
    /// `None` when the thread that held the states is stuck in the subject, or they are too large.
    pub(crate) record: Option<Arc<StepRecord>>,
    pub(super) is_too_large_to_confirm: bool,
}

impl FailedStep {
    pub(crate) fn new(violations: Vec<Violation>, record: Option<Arc<StepRecord>>) -> Self {
        Self {
            violations,
            record,
            is_too_large_to_confirm: false,
        }
    }

    pub(crate) fn of_a_fault(fault: Fault, step: &Call, message: &str) -> Self {
        Self::new(vec![Violation::of_a_fault(fault, step, message)], None)
    }

    /// How it failed, if it left no state to judge.
    pub(crate) fn fault(&self) -> Option<Fault> {
        self.violations[0].fault
    }

    /// A few lines, for the panic by which a fuzzer or proptest learns of it.
    pub(crate) fn outline(&self, subject: &str, level: Level, trace: &Trace) -> String {
        let broken = self.violations.iter().map(|violation| {
            let (property, obligation) = (violation.property(), violation.obligation());
            format!("  {property} ({obligation}): {}", violation.detail())
        });
        let (broken, trace) = (joined(broken, "\n"), excerpt(&trace.inline(), 2000));
        let caveat = self
            .caveat()
            .map_or(String::new(), |it| format!("\n  {it}"));
        format!("{subject} fails at level {level}\n{broken}\n  trace: {trace}{caveat}")
    }

    pub(crate) fn is_hang(&self) -> bool {
        self.violations[0].property == Property::Hang
    }

    /// Whether it breaks the obligation of `violation`, and in the same place if that is a panic.
    pub(crate) fn shows_the_fault_of(&self, violation: &Violation) -> bool {
        self.violations.iter().any(|own| {
            (own.property, &own.obligation) == (violation.property, &violation.obligation)
                && own.place_of_panic() == violation.place_of_panic()
        })
    }

    pub(crate) fn breaks_the_same_as(&self, other: &Self) -> bool {
        let (own, others) = (&self.violations, &other.violations);
        own.len() == others.len()
            && (own.iter().zip(others))
                .all(|(a, b)| a.property == b.property && a.obligation == b.obligation)
    }
}
