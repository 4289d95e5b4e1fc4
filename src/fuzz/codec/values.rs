//! The arguments of a step. A value is a distance from a landmark, so that the same bytes still
//! mean "the last member" or "just outside" when the universe or the earlier steps mutate.

use super::numbers::{self, Number, Numbers, join, split, wrapped};
use crate::event::{Event, InPlaceModel, Kind, PAYLOADS, Step, Universe, distinct};
use crate::subject::Declaration;

#[derive(Clone, Copy, PartialEq)]
enum Landmark {
    FirstSlot,
    LastMemberSlot,
    UniverseStart,
    UniverseEnd,
    LeastMember,
    GreatestMember,
    OutsideUniverse,
    RangeEnds,
    /// 0, for a value that the fuzzer has seen the subject compare with.
    Zero,
}

/// A missing number is 0, which names a member: a run of bare opcodes drains the set.
const LANDMARKS: [Landmark; 9] = [
    Landmark::FirstSlot,
    Landmark::LastMemberSlot,
    Landmark::UniverseStart,
    Landmark::UniverseEnd,
    Landmark::LeastMember,
    Landmark::GreatestMember,
    Landmark::OutsideUniverse,
    Landmark::RangeEnds,
    Landmark::Zero,
];

const BOTH: [bool; 2] = [false, true];

/// A step of `event`, which is enabled in `state`.
pub(super) fn read(
    event: Event,
    mut numbers: Numbers<'_>,
    declaration: &Declaration,
    model: &InPlaceModel,
) -> Step {
    let value = |kind, number| {
        match kind {
            Kind::Payload => return payload(number, model),
            Kind::Set | Kind::OtherSet => return set(kind, number, model),
            _ => {}
        }
        let takes = |&value: &i64| {
            declaration
                .argument_guard(event, kind, value, model)
                .is_ok()
        };
        let wanted = match (kind, number) {
            // A run of bare opcodes fills a map.
            (Kind::Key, 0) => model.value_at(model.size() % model.universe().n()).into(),
            _ => named(number, declaration, model),
        };
        within_guard(wanted, kind, takes, model)
    };
    if event.arguments() != [Kind::List] {
        let mut latest = 0;
        return event.with(|kind| {
            if kind != Kind::Victim || declaration.is_unguarded(event) {
                latest = value(kind, numbers.one());
            }
            latest
        });
    }
    // A short list of what to keep nearly empties the set, so a list may say what to drop.
    let (drops, _) = split(numbers.one(), &BOTH);
    let listed = distinct(numbers.rest().map(|number| value(Kind::List, number)));
    event.on(&if drops {
        all_but(listed, model.universe())
    } else {
        listed
    })
}

pub(super) fn all_but(mut listed: Vec<i64>, universe: Universe) -> Vec<i64> {
    listed.sort_unstable();
    let is_kept = |value: &i64| listed.binary_search(value).is_err();
    universe.values().filter(is_kept).collect()
}

pub(super) fn write(
    step: &Step,
    declaration: &Declaration,
    universe: Universe,
    bytes: &mut Vec<u8>,
) {
    if step.event().arguments() == [Kind::List] {
        numbers::write(join(false, &BOTH, 0), bytes);
    }
    let (lo, hi) = (Number::from(universe.lo()), Number::from(universe.hi()));
    let (least, greatest) = range(declaration, universe);
    for value in step.values().iter().copied().map(Number::from) {
        let sided = |above, distance| join(above, &BOTH, distance);
        let (landmark, distance) = if (lo..=hi).contains(&value) {
            let from_start = (Landmark::UniverseStart, value - lo);
            nearer(from_start, (Landmark::UniverseEnd, hi - value))
        } else if value < lo {
            let outside = (Landmark::OutsideUniverse, sided(false, lo - 1 - value));
            nearer(outside, (Landmark::RangeEnds, sided(false, value - least)))
        } else {
            let outside = (Landmark::OutsideUniverse, sided(true, value - hi - 1));
            let from_end = (Landmark::RangeEnds, sided(true, greatest - value));
            nearer(outside, from_end)
        };
        numbers::write(join(landmark, &LANDMARKS, distance), bytes);
    }
    if let Some(number) = step.payload().or(step.set().map(|set| set + 1)) {
        numbers::write(number.into(), bytes);
    }
}

/// The number for `value` itself.
pub(super) fn literal(value: i64) -> Number {
    let distance = if value < 0 { !value } else { value };
    join(
        Landmark::Zero,
        &LANDMARKS,
        join(value < 0, &BOTH, distance.into()),
    )
}

/// The number for the value `offset` above the universe's least.
pub(super) fn at_offset(offset: usize) -> Number {
    join(Landmark::UniverseStart, &LANDMARKS, offset as Number)
}

/// A missing number gives the set after the current one.
fn set(kind: Kind, number: Number, model: &InPlaceModel) -> i64 {
    let named = wrapped(number - 1, model.count());
    match number == 0 || kind == Kind::OtherSet && named == model.current() {
        true => ((model.current() + 1) % model.count()) as i64,
        false => named as i64,
    }
}

/// A missing number gives one that no other key has, so that bare opcodes show a mix-up.
fn payload(number: Number, model: &InPlaceModel) -> i64 {
    match number {
        0 => model.fresh_payload(),
        _ => 1 + wrapped(number - 1, *PAYLOADS.end() as usize) as i64,
    }
}

fn nearer(first: (Landmark, Number), second: (Landmark, Number)) -> (Landmark, Number) {
    std::cmp::min_by_key(first, second, |&(_, distance)| distance)
}

fn range(declaration: &Declaration, universe: Universe) -> (Number, Number) {
    let (least, greatest) = declaration
        .value_range()
        .unwrap_or((universe.lo(), universe.hi()));
    (least.into(), greatest.into())
}

fn named(number: Number, declaration: &Declaration, model: &InPlaceModel) -> Number {
    let universe = model.universe();
    let (lo, hi) = (Number::from(universe.lo()), Number::from(universe.hi()));
    let at_offset = |offset| universe.value(wrapped(offset, universe.n())).into();
    let in_slot = |slot| model.value_at(wrapped(slot, universe.n())).into();
    let (least, greatest) = model.extremes().unwrap_or((0, universe.n() - 1));
    let (landmark, distance) = split(number, &LANDMARKS);
    match (landmark, split(distance, &BOTH)) {
        (Landmark::FirstSlot, _) => in_slot(distance),
        (Landmark::LastMemberSlot, (false, back)) => in_slot(model.size() as Number - 1 - back),
        (Landmark::LastMemberSlot, (true, on)) => in_slot(model.size() as Number + on),
        (Landmark::UniverseStart, _) => at_offset(distance),
        (Landmark::UniverseEnd, _) => at_offset(-1 - distance),
        (Landmark::LeastMember, _) => at_offset(least as Number + distance),
        (Landmark::GreatestMember, _) => at_offset(greatest as Number - distance),
        (Landmark::OutsideUniverse, (false, away)) => lo - 1 - away,
        (Landmark::OutsideUniverse, (true, away)) => hi + 1 + away,
        (Landmark::Zero, (false, above)) => above,
        (Landmark::Zero, (true, below)) => -1 - below,
        (Landmark::RangeEnds, (false, inward)) => range(declaration, universe).0 + inward,
        (Landmark::RangeEnds, (true, inward)) => range(declaration, universe).1 - inward,
    }
}

/// `wanted` if the argument `takes` it, and otherwise a value that it does take.
fn within_guard(
    wanted: Number,
    kind: Kind,
    takes: impl Fn(&i64) -> bool,
    model: &InPlaceModel,
) -> i64 {
    let (universe, size) = (model.universe(), model.size());
    let offset = wanted - Number::from(universe.lo());
    let folded = universe.value(wrapped(offset, universe.n()));
    let mut candidates = i64::try_from(wanted).into_iter().chain([folded]);
    candidates.find(takes).unwrap_or_else(|| {
        model.value_at(match kind {
            Kind::Absent => size + wrapped(offset, universe.n() - size),
            _ => wrapped(offset, size),
        })
    })
}
