//! Subsets of a subject's events, over which the exhaustive driver can go deep.

use crate::event::Event::*;
use crate::event::Events;
use crate::lockstep::Level;
use crate::subject::{Declaration, Undoes};

/// For each shape that `subject` has, its main events within their guards, and the largest N to try.
pub(super) fn main_events(subject: &Declaration) -> Vec<(Declaration, usize)> {
    let (guarded, mut shapes) = (subject.guarded(), vec![(Level::Ref2.part_of(subject), 3)]);
    let mut add = |events: Events, max_n| {
        let shape = guarded.restricted(|event| event.is(events));
        shapes.extend((shape != guarded).then_some((shape, max_n)));
    };
    if subject.has(InitEmpty) {
        add(
            Events::of(&[InitEmpty, Remove, Clear, Sort]).or(first_change(subject)),
            3,
        );
    }
    if subject.backtracks() && (subject.has(New) || subject.undo_policy() != Undoes::Narrowing) {
        let changes = subject.undoable().and(Events::of(&[Remove, Insert]));
        add(Events::of(&[Save, Restore, New, Use]).or(changes), 2);
    }
    shapes.retain(|(shape, _)| !shape.has_only_starts());
    shapes
}

/// The event that changes a fresh set, if there is one. `put` does all that `insert` does.
fn first_change(subject: &Declaration) -> Events {
    Events::from_iter(match subject.has(InitEmpty) {
        true => subject.events_in(Events::GROWING).last(),
        false => subject.events_in(Events::NARROWING).first(),
    })
}

/// `subject` within its guards, with the event that changes a fresh set and one or two more kinds of
/// event, in every way. `save` and `restore` are one kind, and `use` comes with what adds a set.
pub(super) fn small_subsets(subject: &Declaration) -> Vec<Declaration> {
    let base = Events::PLAIN_STARTS.or(first_change(subject));
    let followers = Events::STARTS.with(Restore).with(Use);
    let kinds = subject
        .events()
        .filter(|it| !it.is(base.or(followers)))
        .map(|event| match event {
            Save => Events::CHECKPOINTS,
            New | Copy => Events::of(&[event, Use]),
            _ => Events::of(&[event]),
        });
    let (kinds, guarded) = (Vec::from_iter(kinds), subject.guarded());
    let mut subsets = Vec::new();
    for (index, &first) in kinds.iter().enumerate() {
        for &second in &kinds[index..] {
            subsets.push(guarded.restricted(|event| event.is(base.or(first).or(second))));
        }
    }
    subsets.extend(subsets.is_empty().then_some(guarded));
    subsets
}
