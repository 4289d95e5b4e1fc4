//! The conjunct `tail`: removed values stay where they are. Its mirror image is `head`.

use std::ops::Range;

use sparsecheck_model::{backtracking, growth, ref1};

use super::{Broken, Claim, Definition, Events, Evidence, Field, Level, Transition};
use crate::event::{Event, InPlaceModel};
use crate::subject::Undoes;

const TAIL: Claim = Claim::action("act1/tail")
    .only(|event| !event.is(Events::STARTS.or(Events::GROWING).or(OF_THE_STORE)));
const HEAD: Claim = Claim::action("act1/head")
    .in_machine(growth::NAME)
    .only(|event| {
        !event.is(Events::STARTS
            .or(OF_THE_STORE)
            .or(Undoes::Growth.barred_under_checkpoint()))
    })
    .saying(
        "a saved member moved",
        "An undo that only puts the size back can then keep a later value in its place.",
    );

const OF_THE_STORE: Events = Events::ADDING_A_SET.or(Events::SWITCHES);

/// The cells of `dom` that a step must leave alone.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::lockstep) enum Frame {
    Free,
    /// Those from the greater of the sizes before and after.
    Tail,
    /// Those from this one on, which were in the tail of each of several steps.
    Behind(usize),
    /// So many from the first.
    Head(usize),
}

impl Frame {
    /// For a step of `event` that led to `model`.
    #[inline]
    pub(in crate::lockstep) fn of(event: Event, undoes: Undoes, model: &InPlaceModel) -> Self {
        match undoes {
            _ if event.is(OF_THE_STORE) => Self::Free,
            Undoes::Narrowing if !event.is(Events::GROWING) => Self::Tail,
            Undoes::Growth if event.is(Events::CLOSING) => Self::Head(model.size()),
            Undoes::Growth => match model.saved_size(event.is(Events::OPENING).into()) {
                Some(size) => Self::Head(size),
                None if event.is(Events::NARROWING.or(Events::SORTS)) => Self::Tail,
                None => Self::Free,
            },
            _ => Self::Free,
        }
    }

    /// The other cells, for a step that led to `model`.
    #[inline]
    pub(in crate::lockstep) fn movable(self, model: &InPlaceModel) -> Range<usize> {
        match self {
            Self::Free => 0..usize::MAX,
            Self::Tail => 0..model.size().max(model.size_before()),
            Self::Behind(end) => 0..end,
            Self::Head(saved) => saved..usize::MAX,
        }
    }
}

pub(super) const DEFINITION: Definition = Definition {
    from: Level::Ref1,
    needs: &[Field::Dom],
    only_with: None,
    is_tested: |run| !run.judged_on_dom.is_empty(),
    claims: &[TAIL, TAIL.in_the_paper(), HEAD],
    check,
    headline: "a removed value moved",
    consequence: "An undo that only puts the size back can then bring back the wrong value.",
};

fn check(step: &Transition) -> Option<Broken> {
    let (n, size, after) = (step.n(), step.size_before()?, &step.after);
    let (new, old) = (after.dom?, &step.seen.dom_before()?[..]);
    let (start, kept) = match step.frame {
        Frame::Free | Frame::Head(_) => return head(step, [old, new]),
        Frame::Behind(start) => (start as i64, ref1::remove::tail(n, old, start as i64, new)),
        Frame::Tail if step.event().is(Events::CLOSING) => (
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
    let claim = step.in_the_paper().map_or(TAIL, |_| TAIL.in_the_paper());
    (!kept).then(|| (claim, moved()))
}

fn head(step: &Transition, [old, new]: [&[i64]; 2]) -> Option<Broken> {
    let Frame::Head(saved) = step.frame else {
        return None;
    };
    let text = |_, at, [was, is]: [String; 2]| {
        format!("dom[{at}] was a member's at the checkpoint; it was {was} and is now {is}")
    };
    let heads = [old, new].map(|dom| &dom[..saved.min(dom.len())]);
    let moved = || Evidence::differing(Field::Dom, heads, 0, step.universe, text);
    (!growth::head(saved as i64, old, new)).then(|| (HEAD, moved()))
}
