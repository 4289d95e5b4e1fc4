//! The conjunct `tail`: removed values stay where they are.

use sparsecheck_model::{backtracking, ref1};

use super::{Broken, Definition, Events, Evidence, Field, Level, Transition};
use crate::event::Effect;

pub(super) const DEFINITION: Definition = Definition {
    from: Level::Ref1,
    needs: &[Field::Dom],
    is_tested: |run| { run.judged_on_dom }.any(|event| !event.is(Events::GROWING)),
    check,
    consequence: "Backtracking only puts the size back, so a removed value that moves can return in \
                  place of another.",
};

fn check(step: &Transition) -> Option<Broken> {
    let (n, before, after) = (step.n(), step.before?, step.after);
    let (old, new) = (before.dom.as_ref()?, after.dom.as_ref()?);
    let (start, kept) = match step.event().effect() {
        Effect::Add => return None,
        Effect::Close => (
            after.size,
            backtracking::restore::tail(n, old, new, after.size),
        ),
        _ => (before.size, ref1::remove::tail(n, old, before.size, new)),
    };
    let text = |_, at, [was, is]: [String; 2]| {
        format!("dom[{at}] lies in the tail; it was {was} and is now {is}")
    };
    let start = start.max(0) as usize;
    let moved = || Evidence::differing(Field::Dom, [old, new], start, step.universe, text);
    (!kept).then(|| Broken::conjunct(step, "tail", moved()))
}
