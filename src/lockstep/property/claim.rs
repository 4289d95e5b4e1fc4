//! The proved obligations that a report can name. A check can name no other than its property lists.

use sparsecheck_model::{ObligationKind as Kind, formula, is_trivial, operations, store};

use super::Property;
use crate::event::{Event, Events};

/// One obligation, for each event that it applies to.
#[derive(Clone, Copy)]
pub(in crate::lockstep) struct Claim {
    /// `None` for the machine that the event's rule names.
    machine: Option<&'static str>,
    /// A label of the Event-B text, with a conjunct's name if it is about one: `act1/tail`.
    label: &'static str,
    kind: Kind,
    /// What it is named after in place of the step's event: an event, or nothing.
    stem: Option<&'static str>,
    /// The machine and the label of the formula to print, if they are not those above.
    worded: Option<(&'static str, &'static str)>,
    applies_to: fn(Event) -> bool,
    /// The headline and the consequence, if they are not its property's.
    pub(in crate::lockstep) words: Option<[&'static str; 2]>,
}

impl Claim {
    /// That an event keeps an invariant.
    pub(super) const fn invariant(label: &'static str) -> Self {
        Self {
            machine: None,
            label,
            kind: Kind::Inv,
            stem: None,
            worded: None,
            words: None,
            applies_to: |_| true,
        }
    }

    /// That an event does as its action says.
    pub(super) const fn action(label: &'static str) -> Self {
        Self {
            kind: Kind::Sim,
            ..Self::invariant(label)
        }
    }

    /// A theorem within an event. For a machine's own theorem, add `.named_after("")`.
    pub(super) const fn theorem(label: &'static str) -> Self {
        Self {
            kind: Kind::Thm,
            ..Self::invariant(label)
        }
    }

    /// For an obligation that serves every event. `stem` is empty, or ends in a slash.
    pub(super) const fn named_after(self, stem: &'static str) -> Self {
        Self {
            stem: Some(stem),
            ..self
        }
    }

    /// For a theorem whose own formula speaks of arrays that a subject need not have.
    pub(super) const fn with_formula(self, machine: &'static str, label: &'static str) -> Self {
        Self {
            worded: Some((machine, label)),
            ..self
        }
    }

    pub(super) const fn with_headline(
        self,
        headline: &'static str,
        consequence: &'static str,
    ) -> Self {
        Self {
            words: Some([headline, consequence]),
            ..self
        }
    }

    pub(super) const fn in_machine(self, machine: &'static str) -> Self {
        Self {
            machine: Some(machine),
            ..self
        }
    }

    pub(super) const fn only(self, applies_to: fn(Event) -> bool) -> Self {
        Self { applies_to, ..self }
    }

    /// A theorem on a whole call of any number of turns.
    pub(super) const fn of_a_batch(machine: &'static str, label: &'static str) -> Self {
        Self::theorem(label)
            .in_machine(machine)
            .named_after("reply/")
    }

    /// The claim for a step on a member, which the paper's own predicate judges.
    pub(super) const fn in_the_paper(self) -> Self {
        self.in_machine(sparsecheck_model::ref1::NAME)
            .only(|event| event.is(Events::ON_A_MEMBER))
    }

    pub(in crate::lockstep) fn is(&self, other: &Self) -> bool {
        (self.machine, self.label) == (other.machine, other.label)
    }

    pub(in crate::lockstep) fn applies_to(&self, event: Event) -> bool {
        (self.applies_to)(event)
    }

    /// `Store` has one obligation for all the invariants of the set that an event makes current.
    fn is_glue(&self, event: Event) -> bool {
        self.kind == Kind::Inv && event.rule().machine == store::NAME
    }

    fn machine(&self, event: Event) -> &'static str {
        let own = event.rule().machine;
        self.machine.unwrap_or(if self.is_glue(event) {
            operations::NAME
        } else {
            own
        })
    }

    fn stem(&self, event: Event) -> String {
        self.stem
            .map_or_else(|| format!("{}/", event.label()), str::to_owned)
    }

    /// The machine that has it, and its name there, such as `remove/inv6/INV`.
    fn name(&self, event: Event) -> (&'static str, String) {
        let (label, _conjunct) = self.label.split_once('/').unwrap_or((self.label, ""));
        let (machine, label) = match self.is_glue(event) {
            true => (store::NAME, "glue"),
            false => (self.machine(event), label),
        };
        (
            machine,
            format!("{}{label}/{}", self.stem(event), self.kind),
        )
    }

    /// That name, or else the event's and the `property`'s. A trivial obligation says nothing, and
    /// none is about both batches of a `change`.
    pub(in crate::lockstep) fn obligation(&self, event: Event, property: Property) -> String {
        let (machine, name) = self.name(event);
        match event {
            Event::Change if self.stem.is_none() => format!("{event}/{property}"),
            _ if is_trivial(&format!("{machine}/{name}")) => {
                format!("{}/{property}", event.label())
            }
            _ => name,
        }
    }

    pub(in crate::lockstep) fn formula(&self, event: Event) -> Option<&'static str> {
        let (machine, label) = self.worded.unwrap_or((self.machine(event), self.label));
        match self.kind {
            Kind::Inv => formula(machine, label),
            _ => formula(machine, &format!("{}{label}", self.stem(event))),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use sparsecheck_model::{narrowing, obligations};

    use super::*;
    use crate::Declaration;

    /// The prover's tests hold these rows equal to the obligations that it proves.
    fn proved() -> BTreeSet<String> {
        let rows = obligations::check(1, 1, |_| {}).unwrap();
        rows.iter()
            .map(|row| format!("{}/{}", row.machine, row.name))
            .collect()
    }

    fn unproved(claim: &Claim, event: Event, proved: &BTreeSet<String>) -> Option<String> {
        let (machine, name) = claim.name(event);
        let name = format!("{machine}/{name}");
        (!proved.contains(&name) || claim.formula(event).is_none()).then_some(name)
    }

    #[test]
    fn every_name_and_formula_that_a_report_can_print_is_proved() {
        let (proved, everything) = (proved(), Declaration::new("all", Event::KNOWN));
        for property in Property::ALL {
            let definition = property.definition();
            let sent = definition.first_level.part_of(&everything);
            for claim in definition.claims {
                let events = Vec::from_iter(sent.events.filter(|&it| claim.applies_to(it)));
                assert!(!events.is_empty(), "{property}: {}", claim.label);
                for event in events {
                    if let Some(name) = unproved(claim, event, &proved) {
                        panic!("`{property}` claims {name}, which is not a proved obligation");
                    }
                }
            }
        }
    }

    #[test]
    fn a_claim_on_an_event_a_label_or_a_conjunct_that_no_proof_has_is_found() {
        for claim in [
            Claim::invariant("inv6").in_machine(narrowing::NAME),
            Claim::invariant("inv99"),
            Claim::action("act1/head"),
        ] {
            assert!(
                unproved(&claim, Event::Clear, &proved()).is_some(),
                "{}",
                claim.label
            );
        }
    }
}
