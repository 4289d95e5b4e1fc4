//! The conjunct `tail`: removed values stay where they are. Its mirror image is `head`.

use sparsecheck_model::{backtracking, growth, ref1, removals};

use super::{Broken, Claim, Definition, Event, Events, Evidence, Field, Level, Transition};
use crate::lockstep::frame::{CHANGING_SETS, Frame};
use crate::subject::Undoes;

const TAIL: Claim = Claim::action("act1/tail").only(|event| {
    !event.is(Events::STARTS
        .or(Undoes::Narrowing.barred_under_checkpoint())
        .or(CHANGING_SETS))
});
const OF_A_BATCH: Claim = Claim::of_a_batch(removals::NAME, "tail");
const HEAD: Claim = Claim::action("act1/head")
    .in_machine(growth::NAME)
    .only(|event| {
        !event.is(Events::STARTS
            .or(CHANGING_SETS)
            .or(Undoes::Growth.barred_under_checkpoint()))
    })
    .with_headline(
        "a saved member moved",
        "An undo that only puts the size back can then keep a later value in its place.",
    );

pub(super) const DEFINITION: Definition = Definition {
    first_level: Level::Ref1,
    needs: &[Field::Dom],
    only_with: None,
    is_tested: |run| run.kept_cells,
    claims: &[TAIL, TAIL.in_the_paper(), OF_A_BATCH, HEAD],
    check,
    headline: "a removed value moved",
    consequence: "An undo that only puts the size back can then bring back the wrong value.",
};

fn check(step: &Transition) -> Option<Broken> {
    let (n, size, after) = (step.n(), step.size_before()?, &step.after);
    let (new, old) = (after.dom?, &step.observer.dom_before()?[..]);
    let (start, kept) = match step.expectations.frame {
        Frame::Free | Frame::Head(_) => return head(step, [old, new]),
        Frame::Behind(start) => (start as i64, ref1::remove::tail(n, old, start as i64, new)),
        Frame::Tail if step.event() == Event::Restore => (
            after.size,
            backtracking::restore::tail(n, old, new, after.size),
        ),
        Frame::Tail => (size, ref1::remove::tail(n, old, size, new)),
    };
    let text = |_, at, [was, is]: [String; 2]| {
        format!("dom[{at}] lies past the members; it was {was} and is now {is}")
    };
    let start = start.max(0) as usize;
    let moved = || Evidence::differing(Field::Dom, [old, new], start, step.universe, text);
    let claim = if step.is_a_batch_of_removals() {
        OF_A_BATCH
    } else if step.model.was_a_member {
        TAIL.in_the_paper()
    } else {
        TAIL
    };
    (!kept).then(|| (claim, moved()))
}

fn head(step: &Transition, [old, new]: [&[i64]; 2]) -> Option<Broken> {
    let Frame::Head(saved) = step.expectations.frame else {
        return None;
    };
    let text = |_, at, [was, is]: [String; 2]| {
        format!("dom[{at}] was a member's at the checkpoint; it was {was} and is now {is}")
    };
    let heads = [old, new].map(|dom| &dom[..saved.min(dom.len())]);
    let moved = || Evidence::differing(Field::Dom, heads, 0, step.universe, text);
    (!growth::head(saved as i64, old, new)).then(|| (HEAD, moved()))
}
