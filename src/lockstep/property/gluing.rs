//! inv6: the size, and every listing of the members, is D's.

use sparsecheck_model::{classic, queries, ref1, removals};

use super::{Broken, Claim, Definition, Evidence, Field, Level, Transition};

const OF_DOM: Claim = Claim::invariant("inv6");
const OF_A_BATCH: Claim = Claim::of_a_batch(removals::NAME, "members");
const OF_DENSE: Claim = Claim::invariant("inv6").in_machine(classic::NAME);
const OF_QUERIES: Claim = Claim::invariant("inv6").in_machine(queries::NAME);

pub(super) const DEFINITION: Definition = Definition {
    first_level: Level::Domain,
    needs: &[Field::Dom, Field::Dense, Field::Live, Field::Members],
    only_with: None,
    is_tested: |_| true,
    claims: &[OF_DOM, OF_A_BATCH, OF_DENSE, OF_QUERIES],
    check,
    headline: "the set has the wrong members",
    consequence: "Code that reads the set will miss a value, or use one that is gone.",
};

fn check(step: &Transition) -> Option<Broken> {
    let (after, d) = (&step.after, &step.model.d);
    let is_d = |field, list: &[i64]| match field {
        Field::Dom => ref1::inv6(list, after.size, d),
        Field::Dense => list.len() == d.len() && classic::inv6(list, list.len() as i64, d),
        _ => list.len() == d.len() && ref1::inv6(list, list.len() as i64, d),
    };
    let wrong = Vec::from_iter(after.lists().filter_map(|(field, list)| {
        let listing = &list[..after.listed(field, list.len())?];
        (!is_d(field, listing)).then_some((field, listing))
    }));
    let wrong_size = after.size != d.len() as i64;
    let lacking = step.lacks(DEFINITION.needs);
    let is_only_the_size = wrong.is_empty() && lacking.is_none();
    let evidence = match (wrong.first(), lacking) {
        (Some(&(field, listing)), _) => not_d(field, listing, step),
        (_, Some((_, sentence))) => sentence.into(),
        _ if wrong_size => format!("size is {}, but should be {}", after.size, d.len()).into(),
        _ => return None,
    };
    let array = after.lists().next().map(|(field, _)| field);
    let mut claim = match wrong.first().map(|it| it.0).or(array) {
        Some(Field::Dom) if step.is_a_batch_of_removals() => OF_A_BATCH,
        Some(Field::Dom) => OF_DOM,
        Some(Field::Dense) => OF_DENSE,
        _ => OF_QUERIES,
    };
    if is_only_the_size {
        let consequence = "Code that counts the members, or asks whether there are any, is misled.";
        claim = claim.with_headline("the set has the wrong size", consequence);
    }
    let wrong_fields = (wrong.iter()).fold(0, |fields, it| fields | it.0.bit_if(true));
    Some((
        claim,
        Evidence {
            wrong_fields,
            wrong_size,
            ..evidence
        },
    ))
}

fn not_d(field: Field, list: &[i64], step: &Transition) -> Evidence {
    let (has, lacks) = match field {
        Field::Members => ("contains says yes to", "contains says no to"),
        Field::Live => ("the iterator yields", "the iterator does not yield"),
        Field::Dense => ("dense[..size] has", "dense[..size] lacks"),
        _ => ("dom[..size] has", "dom[..size] lacks"),
    };
    let words = [has, "should be absent", lacks, "should be a member"];
    Evidence::of_listing(field, list, &step.model.d, &[], step.universe, words)
}
