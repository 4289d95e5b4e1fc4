//! The numbers of a step that starts a set: its size, its place, and any values that it lists.

use super::MAX_N;
use super::numbers::{self, Number, Numbers, join, split, wrapped};
use super::values::all_but;
use crate::event::{Event, Events, Operation, Step, Universe, distinct};
use crate::subject::Declaration;

const SIZE_CLASSES: Number = 64;
const ANY_SIZE: Number = SIZE_CLASSES - 1;
const STRETCHES: [usize; 4] = [1, 1, 1024, 4096];

#[derive(Clone, Copy, PartialEq)]
enum Place {
    AboveZero,
    BelowZero,
    RangeStart,
    RangeEnd,
}

const PLACES: [Place; 4] = [
    Place::AboveZero,
    Place::BelowZero,
    Place::RangeStart,
    Place::RangeEnd,
];

pub(super) fn read(mut numbers: Numbers<'_>, declaration: &Declaration) -> Step {
    let (n, location, how) = (size(numbers.one()), numbers.one(), numbers.one());
    let (listed, how) = split(how, &[false, true]);
    let is_listed = listed && declaration.has(Event::InitWith);
    let (start, how) = split(how, &ways_to_start(is_listed, declaration));
    // A large universe costs a set that starts empty little, and has its far keys.
    let stretch = match start.event() {
        Event::InitEmpty => split(how, &STRETCHES).0,
        _ => 1,
    };
    let n = ((n - 1) * stretch % MAX_N + 1)
        .max(declaration.smallest_n())
        .min(declaration.largest_n());
    // Only a declaration that allows no universe at all needs the default.
    let universe = Universe::new(n, place(location, n, declaration)).unwrap_or_default();
    if !is_listed {
        return start.over(universe);
    }
    let offsets = numbers.rest().map(|number| wrapped(number, universe.n()));
    let mut values = distinct(offsets.map(|offset| universe.value(offset)));
    // Few bytes can then give a long list.
    if split(how, &[false, true]).0 {
        values = all_but(values, universe);
    }
    start.on(&distinct(
        values.into_iter().chain([universe.lo(), universe.hi()]),
    ))
}

fn ways_to_start(is_listed: bool, declaration: &Declaration) -> Vec<Operation> {
    let class = if is_listed {
        Event::InitWith.into()
    } else {
        Events::PLAIN_STARTS
    };
    declaration.operations_in(class).collect()
}

pub(super) fn write(step: &Step, declaration: &Declaration, bytes: &mut Vec<u8>) -> Option<()> {
    let universe = step.universe().filter(|universe| universe.n() <= MAX_N)?;
    let (n, lo) = (universe.n(), Number::from(universe.lo()));
    numbers::write(sized(n), bytes);

    // From the nearest place, so that a universe at an end stays there when its size mutates.
    let (first, last) = starts(n, declaration);
    let distances = PLACES.into_iter().zip([lo, -1 - lo, lo - first, last - lo]);
    let (place, distance) = distances
        .filter(|&(_, distance)| distance >= 0)
        .min_by_key(|&(_, distance)| distance)?;
    numbers::write(join(place, &PLACES, distance), bytes);

    let is_listed = step.event() == Event::InitWith;
    let start = join(step.operation(), &ways_to_start(is_listed, declaration), 0);
    if is_listed || start > 0 {
        numbers::write(join(is_listed, &[false, true], start), bytes);
    }
    for value in step.values() {
        numbers::write(Number::from(value) - lo, bytes);
    }
    Some(())
}

/// The number for a size of `n`.
pub(super) fn sized(n: usize) -> Number {
    let short = (0..2 * SIZE_CLASSES).find(|&number| size(number) == n);
    short.unwrap_or((n as Number - 1) * SIZE_CLASSES + ANY_SIZE)
}

/// The number for a universe that starts at `lo`.
pub(super) fn placed(lo: i64) -> Number {
    match lo {
        0.. => join(Place::AboveZero, &PLACES, lo.into()),
        _ => join(Place::BelowZero, &PLACES, (!lo).into()),
    }
}

/// Most numbers give a small universe, where steps are cheap and meet each other's values.
pub(super) fn size(number: Number) -> usize {
    let (class, rest) = (number % SIZE_CLASSES, number / SIZE_CLASSES);
    match class {
        0..36 => 1 + wrapped(class, 12),
        36..56 => 13 + wrapped(class - 36 + 20 * rest, 120),
        56..62 => [63, 64, 65, 255, 256, 257][(class - 56) as usize],
        62 => split(rest, &[32_769, 65_537, 32_768, 65_536, 32_767, 65_535]).0,
        _ => 1 + wrapped(rest, MAX_N),
    }
}

fn place(number: Number, n: usize, declaration: &Declaration) -> i64 {
    let (first, last) = starts(n, declaration);
    let lo = match split(number, &PLACES) {
        (Place::AboveZero, distance) => distance,
        (Place::BelowZero, distance) => -1 - distance,
        (Place::RangeStart, distance) => first + distance,
        (Place::RangeEnd, distance) => last - distance,
    };
    lo.min(last).max(first) as i64
}

/// The least and the greatest value at which a universe of `n` values may start.
fn starts(n: usize, declaration: &Declaration) -> (Number, Number) {
    let (first, last) = declaration.starts(n);
    (first.into(), last.into())
}
