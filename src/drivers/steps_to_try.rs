//! The few steps that stand for all in one state, for searches that try each of them.

use super::pick::Landmark::{self, *};
use crate::event::{Call, InPlaceModel, Kind, Operation, Universe, distinct};
use crate::subject::Declaration;

/// Up to this N every value is tried, and every subset. Above it, only the ends.
const WHOLE_N: usize = 5;
#[rustfmt::skip]
const ENDS: &[(Landmark, i64)] = &[
    (FirstSlot, 0), (FirstRemovedSlot, -1), (FirstRemovedSlot, 0),
    (UniverseStart, 0), (UniverseStart, 1), (UniverseEnd, -1), (UniverseEnd, 0),
];
#[rustfmt::skip]
const OUTSIDE: &[(Landmark, i64)] = &[(UniverseEnd, 1), (UniverseStart, -1), (RangeEnd, 0), (RangeStart, 0)];
const SETS: &[i64] = &[0, 1, 2, 3];
/// Any later argument gets one number only, or the steps would be too many.
const VARIED_ARGUMENTS: usize = 3;

/// The steps to try in `model`: on the universe's values, the two next to it, and the range's ends.
pub(crate) fn steps_to_try(subject: &Declaration, model: &InPlaceModel) -> Vec<Call> {
    let universe = model.universe();
    let at = |places: &[(Landmark, i64)]| {
        let value =
            |&(landmark, distance): &(Landmark, i64)| landmark.value(distance, subject, model);
        distinct(places.iter().filter_map(value))
    };
    let mut inside = if universe.n() <= WHOLE_N {
        universe.values().collect()
    } else {
        at(ENDS)
    };
    inside.sort_unstable();
    let mut outside = at(OUTSIDE);
    outside.retain(|&value| universe.offset(value).is_none());
    let values = [&inside[..], &outside].concat();

    let mut steps = Vec::new();
    for operation in subject.all_operations() {
        if operation.event().starts() || !subject.can_generate(&operation, model) {
            continue;
        }
        if operation.is_batch() || operation.arguments() == [Kind::List] {
            let twice = inside
                .iter()
                .filter(|_| operation.is_batch())
                .map(|&it| vec![it, it]);
            let lists = lists_to_try(&inside, universe)
                .chain(twice)
                .chain(outside.iter().map(|&it| vec![it]));
            steps.extend(lists.map(|keys| operation.on_keys(&keys, model.fresh_payload())));
        } else {
            let all = arguments_to_try(&operation, &values, subject, model);
            steps.extend(all.iter().map(|numbers| operation.on(numbers)));
        }
    }
    steps.retain(|step| subject.guard(step, model).is_ok());
    steps
}

/// Each way to give numbers to the arguments of `operation`.
fn arguments_to_try(
    operation: &Operation,
    values: &[i64],
    subject: &Declaration,
    model: &InPlaceModel,
) -> Vec<Vec<i64>> {
    let (size, n) = (model.size() as i64, model.universe().n() as i64);
    let mut all = vec![Vec::new()];
    for (position, &kind) in operation.arguments().iter().enumerate() {
        let mut numbers = match kind {
            Kind::Payload => vec![model.fresh_payload()],
            Kind::Set | Kind::OtherSet => SETS.to_vec(),
            Kind::Flag => vec![0, 1],
            Kind::Index => distinct([0, 1, 2, size - 2, size - 1]),
            Kind::Count => distinct([0, 1, size, n, 2 * n]),
            _ => values.to_vec(),
        };
        numbers.retain(|&it| subject.argument_guard(operation, kind, it, model).is_ok());
        if position >= VARIED_ARGUMENTS {
            numbers.truncate(1);
        }
        let longer = |chosen: &Vec<i64>| {
            Vec::from_iter(numbers.iter().map(|&it| [&chosen[..], &[it]].concat()))
        };
        all = all.iter().flat_map(longer).collect();
    }
    all
}

/// Subsets of `values` in ascending order, and pairs in descending order too.
fn lists_to_try(values: &[i64], universe: Universe) -> impl Iterator<Item = Vec<i64>> {
    let longest = if universe.n() <= WHOLE_N { WHOLE_N } else { 1 };
    let mut subsets = vec![Vec::new()];
    for &value in values {
        let shorter = subsets.iter().filter(|it| it.len() < longest);
        let longer = Vec::from_iter(shorter.map(|it| [&it[..], &[value]].concat()));
        subsets.extend(longer);
    }
    subsets.into_iter().flat_map(|list| {
        let reversed = (list.len() == 2).then(|| vec![list[1], list[0]]);
        [list].into_iter().chain(reversed)
    })
}
