//! The pairs that a map shows are those of P.

use sparsecheck_model::sets::Pair;
use sparsecheck_model::{Set, payloads};

use super::{Broken, Claim, Definition, Evidence, Field, Level, Transition};

const PAYLOAD: Claim = Claim::invariant("payload").in_machine(payloads::NAME);

pub(super) const DEFINITION: Definition = Definition {
    first_level: Level::Domain,
    needs: &[Field::Payloads],
    only_with: None,
    is_tested: |_| true,
    claims: &[PAYLOAD],
    check,
    headline: "a key has the wrong payload",
    consequence: "Code that looks the key up gets another key's data, old data, or none.",
};

fn check(step: &Transition) -> Option<Broken> {
    if let Some((_, sentence)) = step.lacks(DEFINITION.needs) {
        return Some((PAYLOAD, sentence.into()));
    }
    let (pairs, p) = (step.after.payloads.as_ref()?, step.model.payloads());
    let evidence = || evidence(pairs, &p, step).against(Field::Payloads.if_shown(true));
    (!payloads::payload(pairs, &p)).then(|| (PAYLOAD, evidence()))
}

fn evidence(pairs: &[Pair], p: &[Pair], step: &Transition) -> Evidence {
    let value = |key| Field::Dense.cell(key, step.universe);
    let right = |key| Some(p[step.model.d.as_slice().binary_search(&key).ok()?].1);
    let wrong = pairs
        .iter()
        .filter(|&&(key, payload)| right(key) != Some(payload));
    let Some(&(key, payload)) = wrong.clone().next() else {
        let keys = Set::from_iter(pairs.iter().map(|pair| pair.0));
        let (key, right) = p
            .iter()
            .find(|it| !keys.contains(it.0))
            .expect("P has more");
        let text = format!("{} has no payload; it should have {right}", value(*key));
        return Evidence::at(Field::Payloads, [*key as usize], text);
    };
    let instead = right(key).map_or("be absent".into(), |right| format!("have {right}"));
    let text = format!(
        "{} has the payload {payload}; it should {instead}",
        value(key)
    );
    Evidence::at(Field::Payloads, wrong.map(|pair| pair.0 as usize), text)
}
