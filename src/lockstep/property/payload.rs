//! The pairs that a map shows are those of P, and so are the payloads that a call hands back.

use sparsecheck_model::sets::Pair;
use sparsecheck_model::{Set, batches, payloads};

use super::{Broken, Claim, Definition, Evidence, Field, Level, Transition};

const PAYLOAD: Claim = Claim::invariant("payload").in_machine(payloads::NAME);
const OF_NO_MEMBER: Claim = PAYLOAD.with_headline(
    "a key that is not a member has a payload",
    "Code that looks the key up finds an entry that is gone, or was never there.",
);
const RETURNED: Claim = Claim::of_a_batch(batches::NAME, "returned").with_headline(
    "a call handed back the wrong payloads",
    "Its caller gets another key's data, old data, or none.",
);

pub(super) const DEFINITION: Definition = Definition {
    first_level: Level::Domain,
    needs: &[Field::Payloads, Field::Returned],
    only_with: None,
    is_tested: |_| true,
    claims: &[PAYLOAD, OF_NO_MEMBER, RETURNED],
    check: |step| of_the_pairs(step).or_else(|| of_the_call(step)),
    headline: "a key has the wrong payload",
    consequence: "Code that looks the key up gets another key's data, old data, or none.",
};

fn of_the_call(step: &Transition) -> Option<Broken> {
    let (said, right) = (step.after.returned.as_ref()?, &step.model.returned);
    let turn = (0..said.len().max(right.len())).find(|&at| said.get(at) != right.get(at))?;
    let in_words = |payload: &i64| format!("the payload {payload}");
    let [is, should_be] = [said, right].map(|it| it.get(turn).map_or("nothing".into(), in_words));
    let name = step.call.name();
    let text = match turn {
        0 => format!("`{name}` handed back {is}; it should hand back {should_be}"),
        _ => format!("`{name}` handed back {is} at index {turn}; it should hand back {should_be}"),
    };
    Some((
        RETURNED,
        Evidence::from(text).against(Field::Returned.bit_if(true)),
    ))
}

fn of_the_pairs(step: &Transition) -> Option<Broken> {
    if let Some((_, sentence)) = step.lacks(DEFINITION.needs) {
        return Some((PAYLOAD, sentence.into()));
    }
    let (pairs, p) = (step.after.payloads.as_ref()?, step.model.payloads());
    if payloads::payload(pairs, &p) {
        return None;
    }
    let (claim, evidence) = explain(pairs, &p, step);
    Some((claim, evidence.against(Field::Payloads.bit_if(true))))
}

fn explain(pairs: &[Pair], p: &[Pair], step: &Transition) -> Broken {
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
        return (
            PAYLOAD,
            Evidence::at(Field::Payloads, [*key as usize], text),
        );
    };
    let (claim, flaw) = match right(key) {
        Some(right) => (PAYLOAD, format!("; it should have {right}")),
        None => (OF_NO_MEMBER, ", but it is not a member".into()),
    };
    let text = format!("{} has the payload {payload}{flaw}", value(key));
    let keys = wrong.map(|pair| pair.0 as usize);
    (claim, Evidence::at(Field::Payloads, keys, text))
}
