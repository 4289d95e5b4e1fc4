//! A call returns whether its value is a member, or whether D changed.

use sparsecheck_model::{abstract_set, batches, classic};

use super::{Broken, Claim, Definition, Event, Events, Evidence, Field, Level, Transition};

const OF_A_BATCH: Claim = Claim::of_a_batch(batches::NAME, "result");
const RESULT: Claim = Claim::theorem("answer")
    .with_formula(abstract_set::NAME, "result")
    .in_machine(classic::NAME)
    .only(|event| event.is(Events::ANSWERING) && event != Event::Clear);

pub(super) const DEFINITION: Definition = Definition {
    first_level: Level::Domain,
    needs: &[Field::Result],
    only_with: None,
    is_tested: |_| true,
    claims: &[RESULT, OF_A_BATCH],
    check,
    headline: "a call returned the wrong answer",
    consequence: "Code that acts on the answer will miss a change or a member, or see one that is \
                  not there.",
};

fn check(step: &Transition) -> Option<Broken> {
    // `clear` is the batch that removes every member.
    let is_a_batch = step.is_a_batch() || step.event() == Event::Clear;
    let claim = if is_a_batch { OF_A_BATCH } else { RESULT };
    if let Some((_, sentence)) = step.lacks(DEFINITION.needs) {
        return Some((claim, sentence.into()));
    }
    let (said, right) = step.after.result.zip(step.model.result)?;
    let truth = match (step.event() == Event::Contains, right) {
        (true, true) => "the value is a member",
        (true, false) => "the value is not a member",
        (false, true) => "the members changed",
        (false, false) => "the members did not change",
    };
    let text = format!("`{}` returned {said}, but {truth}", step.call.name());
    (said != right).then(|| {
        (
            claim,
            Evidence::from(text).against(Field::Result.bit_if(true)),
        )
    })
}
