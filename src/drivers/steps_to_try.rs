//! The few steps that stand for all in one state, for searches that try each of them.

use super::value_pick::Landmark::{self, *};
use crate::event::{InPlaceModel, Kind, Operation, Step, Universe, distinct};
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
pub(crate) fn steps_to_try(declaration: &Declaration, model: &InPlaceModel) -> Vec<Step> {
    let universe = model.universe();
    let at = |places: &[(Landmark, i64)]| {
        let value =
            |&(landmark, distance): &(Landmark, i64)| landmark.value(distance, declaration, model);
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

    let (mut steps, mut chosen) = (Vec::new(), Vec::new());
    for operation in declaration.all_operations() {
        if operation.event().starts() || !declaration.can_generate(&operation, model) {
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
            let choices = Choices {
                operation: &operation,
                values: &values,
                declaration,
                model,
            };
            choices.complete(&mut chosen, &mut steps);
        }
    }
    steps.retain(|step| declaration.guard(step, model).is_ok());
    steps
}

struct Choices<'a> {
    operation: &'a Operation,
    values: &'a [i64],
    declaration: &'a Declaration,
    model: &'a InPlaceModel,
}

impl Choices<'_> {
    /// Adds a step for each way to give numbers to the arguments after the `chosen` ones.
    fn complete(&self, chosen: &mut Vec<i64>, steps: &mut Vec<Step>) {
        let Self {
            operation, model, ..
        } = *self;
        let Some(&kind) = operation.arguments().get(chosen.len()) else {
            return steps.push(operation.on(chosen));
        };
        let (size, n) = (model.size() as i64, model.universe().n() as i64);
        let numbers: &[i64] = match kind {
            Kind::Payload => &[model.fresh_payload()],
            Kind::Set | Kind::OtherSet => SETS,
            Kind::Index => &distinct([0, 1, 2, size - 2, size - 1]),
            Kind::Count => &distinct([0, 1, size, n, 2 * n]),
            _ => self.values,
        };
        // The guard has the last word, but would come too late to keep the combinations few.
        let is_allowed = |&&it: &&i64| {
            operation.arguments().len() == 1
                || (self.declaration.argument_guard(operation, kind, it, model)).is_ok()
        };
        let most = if chosen.len() < VARIED_ARGUMENTS {
            usize::MAX
        } else {
            1
        };
        for &number in numbers.iter().filter(is_allowed).take(most) {
            chosen.push(number);
            self.complete(chosen, steps);
            chosen.pop();
        }
    }
}

/// Subsets of `values` in ascending order, and pairs in descending order too.
fn lists_to_try(values: &[i64], universe: Universe) -> impl Iterator<Item = Vec<i64>> {
    let longest = if universe.n() <= WHOLE_N { WHOLE_N } else { 1 };
    let subsets =
        (0u32..1 << values.len()).filter(move |subset| subset.count_ones() as usize <= longest);
    subsets.flat_map(|subset| {
        let list: Vec<i64> = (0..values.len())
            .filter(|index| subset >> index & 1 == 1)
            .map(|index| values[index])
            .collect();
        let reversed = (list.len() == 2).then(|| vec![list[1], list[0]]);
        [list].into_iter().chain(reversed)
    })
}
