//! Walks that take each count of a set past the end of 8, 12 and 16 bits: its members, its open
//! checkpoints, its changes, and the sets of its store. They look at it only just past each limit.

use super::plan::{PlannedStep, Planner, any, at, given};
use super::quiet_policy::QuietPolicy;
use super::value_pick::ValuePick::NextSet;
use super::value_pick::{FIRST_MEMBER, LAST_MEMBER};
use super::walk_batch::{WalkBatch, one_walk};
use super::walk_kind::WalkKind::{self, FromEmpty, Planned};
use super::{Budget, Placement};
use crate::event::Event::*;
use crate::event::{Events, Operation, Step};
use crate::subject::{Declaration, Undoes};

const PAST_8_BITS: usize = (1 << 8) + 1;
const PAST_12_BITS: usize = (1 << 12) + 1;
const PAST_16_BITS: usize = (1 << 16) + 1;

/// The values that a walk changes, with one more at each end. `min_n` may make its universe larger.
const ROOM: usize = PAST_12_BITS + 2;

/// Enough of one event on one set to wrap a 16-bit counter.
const ROUNDS: u64 = 66_000;
/// More than a walk takes to start, and to try the set at each limit.
const SPARE_STEPS: usize = 32;
/// A store's sets have no more values than this between them.
const MOST_VALUES: usize = 1 << 20;

/// Cheapest first.
pub(super) fn walks(subject: &Declaration, budget: Budget) -> Vec<WalkBatch> {
    let (is_full, quiet) = (budget == Budget::Full, subject.takes_quiet());
    let walk = |n: usize, kind, steps: usize| {
        let n = n.min(subject.largest_n());
        one_walk(n, Some(Placement::ZERO), kind, (steps + SPARE_STEPS) as u64)
    };
    let changing = |plan| with_room_to_change(subject, plan);
    // Without quiet steps, each change brings a look at all of the universe.
    let roomy = if quiet { ROOM } else { PAST_8_BITS + 2 };
    let mut walks = Vec::new();
    if subject.has_any(Events::ADDING_A_SET) && subject.set_limit().is_some() {
        walks.push(walk(3, Planned(add_sets), PAST_12_BITS));
    }
    if counted_change(subject).is_some() {
        walks.push(walk(roomy, changing(change_all), 2 * roomy));
    }
    if subject.has(Save) {
        let steps = |depth| 2 * (roomy + depth);
        walks.push(walk(
            roomy,
            changing(nest::<PAST_12_BITS>),
            steps(PAST_12_BITS),
        ));
        walks.extend(is_full.then(|| walk(5, changing(nest::<PAST_16_BITS>), steps(PAST_16_BITS))));
    }
    if subject.has(InitEmpty) && quiet {
        walks.push(walk(PAST_16_BITS, FromEmpty(fill_up), PAST_16_BITS));
    }
    walks
}

/// Walks that repeat a few steps on a small set, until a count of those calls has passed 16 bits.
pub(super) fn repetitions(subject: &Declaration, budget: Budget) -> Vec<WalkBatch> {
    let looks = match budget {
        Budget::Full => QuietPolicy::None,
        Budget::Brief if subject.takes_quiet() => QuietPolicy::Long,
        Budget::Brief => return Vec::new(),
    };
    let rounds = |kind, steps| one_walk(3, None, kind, steps * ROUNDS).with_quiet_policy(looks);
    let removes_and_adds = subject.has(Remove) && subject.has_any(Events::GROWING);
    let walks = [
        (subject.backtracks()).then(|| rounds(with_room_to_change(subject, save_and_restore), 3)),
        removes_and_adds.then(|| rounds(Planned(remove_and_add), 2)),
    ];
    walks.into_iter().flatten().collect()
}

/// It starts the set empty if that leaves less for [`make_room`] to do, or is the only way.
fn with_room_to_change(subject: &Declaration, plan: fn(&mut Planner)) -> WalkKind {
    let grows = subject.undo_policy() == Undoes::Growth;
    match subject.has(InitEmpty) && (grows || !subject.has(Init)) {
        true => FromEmpty(plan),
        false => Planned(plan),
    }
}

/// The event that changes the set by one value, and that a checkpoint can undo.
fn counted_change(subject: &Declaration) -> Option<Operation> {
    let by_one_value = subject.undoable().and(Events::GROWING.with(Remove));
    let event = if by_one_value.has(Remove) {
        Some(Remove)
    } else {
        by_one_value.first()
    };
    event.map(Operation::from)
}

/// Fills a set whose [`counted_change`] removes, and empties one whose change adds.
fn make_room(plan: &mut Planner) {
    let (subject, n) = (plan.subject, plan.universe.n().min(ROOM));
    match (
        subject.undo_policy() == Undoes::Growth,
        plan.start == InitEmpty,
    ) {
        (false, true) => add_keys(plan, n),
        (true, false) => (1..n).for_each(|offset| {
            add_quietly(plan, given(Step::Remove(plan.universe.value(offset))));
        }),
        _ => {}
    }
}

fn add_quietly(plan: &mut Planner, step: PlannedStep) {
    let quiet = plan.subject.takes_quiet();
    plan.add(&[PlannedStep { quiet, ..step }]);
}

fn is_just_past_a_limit(count: usize) -> bool {
    [PAST_8_BITS, PAST_12_BITS, PAST_16_BITS].contains(&count)
}

/// Adds the step that brings some count to `count`.
fn count_up(plan: &mut Planner, count: usize, step: PlannedStep) {
    match is_just_past_a_limit(count) {
        true => plan.add(&[step]),
        false => add_quietly(plan, step),
    }
}

/// Adds the change with this `number`, from 1, if the universe has a value for it. The values
/// ascend, which lets the shrinker treat them as one run. The two ends are left, since a set may
/// take long to find a new bound.
fn add_change(plan: &mut Planner, number: usize) {
    if let Some(change) = counted_change(plan.subject).filter(|_| number + 1 < plan.universe.n()) {
        count_up(plan, number, given(change.at(plan.universe.value(number))));
    }
}

/// Any step that a checkpoint can undo, if there is one.
fn any_change(subject: &Declaration) -> Vec<PlannedStep> {
    subject.undoable().take(1).map(any).collect()
}

fn add_keys(plan: &mut Planner, most: usize) {
    let Some(adder) = plan.subject.key_adder() else {
        return;
    };
    for (count, key) in (1..=most).zip(plan.universe.values()) {
        count_up(plan, count, given(adder.on_keys(&[key], count as i64)));
    }
}

/// An iterator does not read the index, so calls have to, at its far end.
fn fill_up(plan: &mut Planner) {
    add_keys(plan, PAST_16_BITS);
    add_quietly(plan, at(Remove, LAST_MEMBER));
    plan.add(&[at(Remove, FIRST_MEMBER)]);
}

/// All under one checkpoint, for a log of changes that has a fixed size.
fn change_all(plan: &mut Planner) {
    make_room(plan);
    add_quietly(plan, any(Save));
    (1..=PAST_12_BITS).for_each(|number| add_change(plan, number));
    plan.add(&[any(Restore)]);
}

/// With a change under each checkpoint while values last, since a trail may keep only changes.
fn nest<const DEPTH: usize>(plan: &mut Planner) {
    let deepest = DEPTH.min(plan.subject.depth_limit());
    make_room(plan);
    for depth in 1..=deepest {
        add_quietly(plan, any(Save));
        add_change(plan, depth);
        if is_just_past_a_limit(depth) || depth == deepest {
            plan.add(&any_change(plan.subject));
            plan.add(&[any(Restore)]);
            add_quietly(plan, any(Save));
        }
    }
    (0..deepest).for_each(|_| add_quietly(plan, any(Restore)));
}

/// Past each limit it changes the newest set, and looks at the first, which may be taken for it.
fn add_sets(plan: &mut Planner) {
    let subject = plan.subject;
    let limit = subject.set_limit().expect("the walk needs one");
    let most = limit.min(PAST_12_BITS).min(MOST_VALUES / plan.universe.n());
    let add_a_set = given(if subject.has(New) {
        Step::New
    } else {
        Step::Copy
    });
    for count in 2..=most {
        count_up(plan, count, add_a_set.clone());
        if is_just_past_a_limit(count) || count == most {
            let (first, newest) = (at(Use, NextSet), given(Step::Use(count as i64 - 1)));
            plan.add(&[any(Save)]);
            plan.add(&any_change(subject));
            plan.add(&[first.clone(), any(Restore), newest, first]);
        }
    }
}

/// `save`, a step that it can undo and `restore`, over and over.
fn save_and_restore(plan: &mut Planner) {
    make_room(plan);
    let round = [
        vec![any(Save)],
        any_change(plan.subject),
        vec![any(Restore)],
    ]
    .concat();
    plan.repeat(plan.length.div_ceil(round.len()), &round);
}

/// Likewise for taking a member out and putting one in.
fn remove_and_add(plan: &mut Planner) {
    let first = |class| plan.subject.events_in(class).take(1).map(any);
    let round = Vec::from_iter(first(Events::NARROWING).chain(first(Events::GROWING)));
    plan.repeat(plan.length.div_ceil(2), &round);
}
