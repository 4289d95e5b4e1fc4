//! The conjunct `tail`: removed values stay where they are.

use sparsecheck_model::{backtracking, ref1};

use super::{Broken, Claim, Definition, Events, Evidence, Field, Level, Transition};
use crate::event::Effect;

const TAIL: Claim =
    Claim::action("act1/tail").only(|event| !event.is(Events::STARTS.or(Events::GROWING)));

pub(super) const DEFINITION: Definition = Definition {
    from: Level::Ref1,
    needs: &[Field::Dom],
    only_with: None,
    is_tested: |run| { run.judged_on_dom }.any(|event| !event.is(Events::GROWING)),
    claims: &[TAIL, TAIL.in_the_paper()],
    check,
    headline: "a removed value moved",
    consequence: "An undo that only puts the size back can then bring back the wrong value.",
};

fn check(step: &Transition) -> Option<Broken> {
    let (n, size, after) = (step.n(), step.size_before()?, &step.after);
    let (new, old) = (after.dom?, &step.seen.dom_before()?[..]);
    let (start, kept) = match step.event().effect() {
        Effect::Add => return None,
        Effect::Close => (
            after.size,
            backtracking::restore::tail(n, old, new, after.size),
        ),
        _ => (size, ref1::remove::tail(n, old, size, new)),
    };
    let text = |_, at, [was, is]: [String; 2]| {
        format!("dom[{at}] lies past the members; it was {was} and is now {is}")
    };
    let start = start.max(0) as usize;
    let moved = || Evidence::differing(Field::Dom, [old, new], start, step.universe, text);
    let claim = step.in_the_paper().map_or(TAIL, |_| TAIL.in_the_paper());
    (!kept).then(|| (claim, moved()))
}
