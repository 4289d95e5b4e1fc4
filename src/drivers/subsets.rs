//! Small subsets of a subject's events, over which the exhaustive driver can go deep.

use crate::event::Events;
use crate::subject::Declaration;

/// `subject` within its guards, with the event that changes a fresh set and one or two more kinds of
/// event, in every way. `save` and `restore` are one kind, and `use` comes with what adds a set.
pub(super) fn small_subsets(subject: &Declaration) -> Vec<Declaration> {
    let only = |event| Events::default().with(event);
    let base = match subject.has_any(Events::EMPTY_STARTS) {
        // `put` does all that `insert` does.
        true => subject.among(Events::GROWING).last(),
        false => subject.among(Events::NARROWING).first(),
    };
    let base = Events::PLAIN_STARTS.or(base.map_or(Events::default(), only));
    let followers = Events::STARTS.or(Events::CLOSING).or(Events::SWITCHES);
    let kinds = subject
        .events()
        .filter(|it| !it.is(base.or(followers)))
        .map(|event| match only(event) {
            kind if event.is(Events::OPENING) => kind.or(Events::CLOSING),
            kind if event.is(Events::ADDING_A_SET) => kind.or(Events::SWITCHES),
            kind => kind,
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
