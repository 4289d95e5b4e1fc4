//! Subsets of a subject's operations, over which the exhaustive driver can go deep.

use crate::event::Event::*;
use crate::event::{Events, Operation};
use crate::lockstep::Level;
use crate::subject::{Declaration, Undoes};

/// For each shape that `subject` has, its main events within their guards, and the largest N to try.
pub(super) fn main_events(subject: &Declaration) -> Vec<(Declaration, usize)> {
    let (guarded, mut shapes) = (subject.guarded(), vec![(Level::Ref2.part_of(subject), 3)]);
    let mut add = |events: Events, other: Option<Operation>, max_n| {
        let shape = guarded.restricted(|it| it.is(events) || Some(it) == other.as_ref());
        shapes.extend((shape != guarded).then_some((shape, max_n)));
    };
    if subject.has(InitEmpty) {
        add(
            Events::of(&[InitEmpty, Remove, Clear, Sort]),
            first_change(subject),
            3,
        );
    }
    if subject.backtracks() && (subject.has(New) || subject.undoes != Undoes::Narrowing) {
        let changes = subject.undoable().and(Events::of(&[Remove, Insert]));
        add(Events::of(&[Save, Restore, New, Use]).or(changes), None, 2);
    }
    shapes.retain(|(shape, _)| !shape.has_only_starts());
    shapes
}

/// The operation that changes a fresh set, if there is one. `put` does all that `insert` does.
fn first_change(subject: &Declaration) -> Option<Operation> {
    match subject.has(InitEmpty) {
        true => subject.key_adder(),
        false => subject.operations_in(Events::NARROWING).next(),
    }
}

/// Whether `other` is of use only beside `operation`, or the other way round.
fn comes_with(operation: &Operation, other: &Operation) -> bool {
    match (operation.event(), other.event()) {
        (Save, Restore) | (New | Copy, Use) => true,
        (_, New) => operation.is_set_algebra(),
        _ => false,
    }
}

/// `subject` within its guards, with the operation that changes a fresh set and one or two more, in
/// every way.
pub(super) fn small_subsets(subject: &Declaration) -> Vec<Declaration> {
    let (first_change, guarded) = (first_change(subject), subject.guarded());
    let is_in_all =
        |it: &Operation| it.is(Events::PLAIN_STARTS) || Some(it) == first_change.as_ref();
    let followers = Events::STARTS.with(Restore).with(Use);
    let others = Vec::from_iter(
        subject
            .all_operations()
            .filter(|it| !is_in_all(it) && !it.is(followers)),
    );
    let mut subsets = Vec::new();
    for (index, first) in others.iter().enumerate() {
        for second in &others[index..] {
            let is_chosen = |it: &Operation| {
                [first, second]
                    .iter()
                    .any(|&one| one == it || comes_with(one, it))
            };
            subsets.push(guarded.restricted(|it| is_in_all(it) || is_chosen(it)));
        }
    }
    subsets.extend(subsets.is_empty().then_some(guarded));
    subsets
}
