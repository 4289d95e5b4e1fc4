//! The arguments of a step. A value is a distance from a landmark, so that the same bytes still
//! mean "the last member" or "just outside" when the universe or the earlier steps mutate.

use fastrand::Rng;

use super::numbers::{self, Number, Numbers, join, split, wrapped};
use crate::drivers::picker::Picker;
use crate::drivers::value_pick::Landmark::{self, *};
use crate::drivers::value_pick::ValuePick;
use crate::event::{InPlaceModel, Kind, Operation, PAYLOADS, Step, Universe, distinct};
use crate::subject::Declaration;

/// A landmark, the distance from it that 0 stands for, and the direction in which larger numbers go.
type Ray = (Landmark, i64, i64);

const FROM_START: Ray = (UniverseStart, 0, 1);
const FROM_END: Ray = (UniverseEnd, 0, -1);
/// For a value that the fuzzer has seen the subject compare with.
const NOT_NEGATIVE: Ray = (Zero, 0, 1);
const NEGATIVE: Ray = (Zero, -1, -1);

/// So many of [`RAYS`] come first and stay in the universe: their distances wrap round at N.
const INSIDE: usize = 7;

/// A missing number is 0, which names a member: a run of bare opcodes drains the set.
const RAYS: [Ray; 13] = [
    (FirstSlot, 0, 1),
    (FirstRemovedSlot, -1, -1),
    FROM_START,
    FROM_END,
    (LeastMember, 0, 1),
    (GreatestMember, 0, -1),
    (FirstRemovedSlot, 0, 1),
    (UniverseStart, -1, -1),
    (UniverseEnd, 1, 1),
    (RangeStart, 0, 1),
    (RangeEnd, 0, -1),
    NOT_NEGATIVE,
    NEGATIVE,
];

const BOTH: [bool; 2] = [false, true];
/// Whether a batch is empty.
const SELDOM: [bool; 8] = [false, false, false, false, false, false, false, true];

/// A step of `operation`, which can be generated in `model`.
pub(super) fn read(
    operation: &Operation,
    mut numbers: Numbers<'_>,
    subject: &Declaration,
    model: &InPlaceModel,
) -> Step {
    let argument = |kind, number: Number| {
        let pick = match (kind, number) {
            // A payload that no other key has, so that bare opcodes show a mix-up.
            (Kind::Payload, 0) => return model.fresh_payload(),
            (Kind::Payload, _) => return 1 + wrapped(number - 1, *PAYLOADS.end() as usize) as i64,
            (Kind::Set | Kind::OtherSet, 0) => ValuePick::NextSet,
            (Kind::Set | Kind::OtherSet, _) => {
                ValuePick::At(Zero, wrapped(number - 1, model.count()) as i64)
            }
            (Kind::Index, _) => return wrapped(number, model.size()) as i64,
            (Kind::Count, _) => return wrapped(number, 2 * model.universe().n() + 1) as i64,
            // A run of bare opcodes fills a map.
            (Kind::Key | Kind::Fresh | Kind::Stale, 0) => ValuePick::At(FirstRemovedSlot, 0),
            _ => pick_of(number, model.universe()),
        };
        // If the guard refuses the pick, the number still decides which value takes its place.
        let rng = &mut Rng::with_seed(number as u64);
        Picker {
            operation,
            subject,
            model,
            rng,
        }
        .number(kind, pick)
    };
    if operation.is_batch() {
        let (is_empty, mut turns) = (split(numbers.one(), &SELDOM).0, Vec::new());
        while !is_empty && (turns.is_empty() || numbers.bytes_left() > 0) {
            turns.extend(
                operation
                    .arguments()
                    .iter()
                    .map(|&kind| argument(kind, numbers.one())),
            );
        }
        return subject.trimmed(operation.on(&turns), model);
    }
    if operation.arguments() != [Kind::List] {
        let mut latest = 0;
        return operation.with(|kind| {
            if kind != Kind::Victim || subject.lifts_the_guard_of(operation) {
                latest = argument(kind, numbers.one());
            }
            latest
        });
    }
    // A short list of what to keep nearly empties the set, so a list may say what to drop.
    let (drops, _) = split(numbers.one(), &BOTH);
    let listed = distinct(numbers.rest().map(|number| argument(Kind::List, number)));
    operation.on(&if drops {
        all_but(listed, model.universe())
    } else {
        listed
    })
}

fn pick_of(number: Number, universe: Universe) -> ValuePick {
    let (ray @ (landmark, first, direction), mut steps) = split(number, &RAYS);
    if RAYS[..INSIDE].contains(&ray) {
        steps %= universe.n() as Number;
    }
    ValuePick::At(landmark, first + direction * (steps % (1 << 63)) as i64)
}

pub(super) fn all_but(mut listed: Vec<i64>, universe: Universe) -> Vec<i64> {
    listed.sort_unstable();
    let is_kept = |value: &i64| listed.binary_search(value).is_err();
    universe.values().filter(is_kept).collect()
}

/// Each value is written from the nearest end of the universe or the range, so that it stays there
/// when those mutate.
pub(super) fn write(step: &Step, subject: &Declaration, model: &InPlaceModel, bytes: &mut Vec<u8>) {
    if step.event().arguments() == [Kind::List] {
        numbers::write(join(false, &BOTH, 0), bytes);
    } else if step.operation().is_batch() {
        numbers::write(join(step.numbers().is_empty(), &SELDOM, 0), bytes);
    }
    for (kind, number) in step.arguments() {
        let number = match kind {
            Kind::Set | Kind::OtherSet => Number::from(number) + 1,
            _ if kind.is_a_value() => along_the_nearest_ray(number, subject, model),
            _ => number.into(),
        };
        numbers::write(number, bytes);
    }
}

fn along_the_nearest_ray(value: i64, subject: &Declaration, model: &InPlaceModel) -> Number {
    let rays = match model.universe().offset(value) {
        Some(_) => &[FROM_START, FROM_END],
        None => &RAYS[INSIDE..],
    };
    let steps_along = |&ray: &Ray| {
        let (landmark, first, direction) = ray;
        let origin = Number::from(landmark.value(first, subject, model)?);
        let steps = (Number::from(value) - origin) * Number::from(direction);
        (steps >= 0).then_some((steps, ray))
    };
    let nearest = rays.iter().filter_map(steps_along).min_by_key(|it| it.0);
    let (steps, ray) = nearest.expect("every value is on one side of 0");
    join(ray, &RAYS, steps)
}

/// The number for `value` itself.
pub(super) fn literal(value: i64) -> Number {
    match value {
        0.. => join(NOT_NEGATIVE, &RAYS, value.into()),
        _ => join(NEGATIVE, &RAYS, (!value).into()),
    }
}

/// The number for the value `offset` above the universe's least.
pub(super) fn at_offset(offset: usize) -> Number {
    join(FROM_START, &RAYS, offset as Number)
}
