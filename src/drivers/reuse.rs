//! Walks that fill and empty one place of a set until its generation wraps. The first key's handle
//! is stale by then, and must still find nothing.

use super::Placement;
use super::plan::{Arguments, Planner, call, given};
use super::value_pick::UNIVERSE_START;
use super::walk_batch::{WalkBatch, one_walk};
use super::walk_kind::WalkKind::{FromEmpty, Planned};
use crate::event::{Event, Events, Kind, Operation, Step};
use crate::subject::Declaration;

/// Enough to wrap a generation of 8 bits, and one of 16.
const FEW_ROUNDS: usize = 300;
const MANY_ROUNDS: usize = 66_000;

/// A subject that declares no operations has no handles.
pub(super) fn walks(subject: &Declaration) -> Vec<WalkBatch> {
    let mut walks = Vec::new();
    if subject.declares_operations() && subject.has_any(Events::of(&[Event::Remove, Event::Clear]))
    {
        walks.extend(walks_of::<FEW_ROUNDS>(subject));
        // A look after each step would cost too much.
        walks.extend(walks_of::<MANY_ROUNDS>(subject).filter(|_| subject.takes_quiet()));
    }
    walks
}

fn walks_of<const ROUNDS: usize>(subject: &Declaration) -> impl Iterator<Item = WalkBatch> {
    let adds = |kinds: &[Kind]| {
        subject
            .operations_in(Events::GROWING)
            .any(|it| it.takes(kinds))
    };
    let starts_empty = subject.has(Event::InitEmpty);
    let kind = if starts_empty { FromEmpty } else { Planned };
    let steps =
        2 * ROUNDS + (0..ROUNDS).filter(|&it| may_wrap(it)).count() * probes(subject).count();
    let walk = |n, plan| one_walk(n, Some(Placement::ZERO), kind(plan), steps as u64);
    let walks = [
        adds(&[Kind::Absent, Kind::Key, Kind::Value, Kind::Stale])
            .then(|| walk(3, |plan| reuse(plan, ROUNDS, 1))),
        (starts_empty && adds(&[Kind::Fresh])).then(|| {
            walk(ROUNDS, |plan| {
                reuse(plan, ROUNDS.min(plan.universe.n()), ROUNDS)
            })
        }),
    ];
    walks.into_iter().flatten()
}

/// Adds a key and takes it out again, but for the last time. It takes so many `keys` in turn: one
/// if the caller makes the handles, and a fresh one for each round if the set issues them.
fn reuse(plan: &mut Planner, rounds: usize, keys: usize) {
    let (subject, universe) = (plan.subject, plan.universe);
    let key = |round: usize| universe.value(round % keys);
    let Some(add) = subject
        .key_adder()
        .or_else(|| subject.operations_in(Events::GROWING).next())
    else {
        return;
    };
    for round in 0..rounds {
        let first = plan.steps.len();
        if round > 0 {
            plan.add(&[given(match subject.has(Event::Remove) {
                true => Step::Remove(key(round - 1)),
                false => Step::Clear,
            })]);
        }
        plan.add(&[given(add.on_keys(&[key(round)], round as i64 + 1))]);
        if may_wrap(round) {
            probes(subject)
                .for_each(|it| plan.add(&[call(&it, Arguments::Picked(UNIVERSE_START))]));
        }
        for step in &mut plan.steps[first..] {
            step.quiet = rounds > FEW_ROUNDS;
        }
        if let Some(last) = plan
            .steps
            .last_mut()
            .filter(|_| may_wrap(round) && round > FEW_ROUNDS)
        {
            last.quiet = false;
        }
    }
}

/// Whether a generation of 7, 8, 12, 15 or 16 bits may be that of the first round again. Some skip 0.
fn may_wrap(round: usize) -> bool {
    [1 << 7, 1 << 8, 1 << 12, 1 << 15, 1 << 16]
        .iter()
        .any(|&power: &usize| power.abs_diff(round) <= 1)
}

/// The calls that may use an old handle, and that should leave the newest alone.
fn probes(subject: &Declaration) -> impl Iterator<Item = Operation> {
    let takes_a_key = |it: &Operation| it.takes(&[Kind::Member, Kind::Value, Kind::Stale]);
    subject.all_operations().filter(move |it| match it.event() {
        Event::Skip | Event::Contains => takes_a_key(it),
        event => event == Event::Remove && it.takes(&[Kind::Stale, Kind::Absent]),
    })
}
