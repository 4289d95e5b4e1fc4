//! Numbers of any length, least significant digit first. A byte below `0x80` holds seven bits and
//! ends a number; one from `0x80` to `0xBF` holds six and continues it.

use arbitrary::Unstructured;

const CONTINUES: u8 = 0x80;
const DIGIT_BITS: u32 = 6;

/// A distance between two `i64`s with a choice or two beside it fits well within this.
const MOST_BITS: u32 = 96;

/// Never negative. Sums with an `i64` cannot overflow.
pub(super) type Number = i128;

/// The numbers of one step.
pub(super) struct Numbers<'a>(Unstructured<'a>);

impl<'a> Numbers<'a> {
    pub(super) fn new(digits: &'a [u8]) -> Self {
        Self(Unstructured::new(digits))
    }

    /// The next number, or 0 if there is none.
    pub(super) fn one(&mut self) -> Number {
        let mut number = 0;
        for shift in (0..MOST_BITS).step_by(DIGIT_BITS as usize) {
            let digit: u8 = self.0.arbitrary().unwrap_or(0);
            number |= Number::from(digit & !CONTINUES) << shift;
            if digit < CONTINUES {
                break;
            }
        }
        number
    }

    pub(super) fn bytes_left(&self) -> usize {
        self.0.len()
    }

    /// The numbers that are left.
    pub(super) fn rest(mut self) -> impl Iterator<Item = Number> {
        std::iter::from_fn(move || (!self.0.is_empty()).then(|| self.one()))
    }
}

pub(super) fn write(mut number: Number, bytes: &mut Vec<u8>) {
    while number >= CONTINUES.into() {
        bytes.push(CONTINUES | (number % (1 << DIGIT_BITS)) as u8);
        number >>= DIGIT_BITS;
    }
    bytes.push(number as u8);
}

/// Reads `number` as one of `choices`, and what is left of it.
pub(super) fn split<T: Clone>(number: Number, choices: &[T]) -> (T, Number) {
    let count = choices.len() as Number;
    (choices[(number % count) as usize].clone(), number / count)
}

/// The inverse of [`split`].
pub(super) fn join<T: PartialEq>(choice: T, choices: &[T], rest: Number) -> Number {
    let index = choices.iter().position(|other| *other == choice);
    rest * choices.len() as Number + index.expect("it is one of the choices") as Number
}

/// `number` brought into `0..count`.
pub(super) fn wrapped(number: Number, count: usize) -> usize {
    number.rem_euclid(count as Number) as usize
}
