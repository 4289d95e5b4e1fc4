//! Edits of whole steps. They need no declaration, since any bytes stand for a trace.

use std::ops::{Range, RangeInclusive};

use fastrand::Rng;

use super::numbers::{self, Number, Numbers};
use super::opcodes::{FIRST_OPCODE, digits_in_front};
use super::{MAX_N, TOGGLE_QUIET, start, values};

/// An input on a larger universe than this, or with more bytes, takes as long as many others.
const CHEAP_N: usize = 70;
const CHEAP_BYTES: usize = 32;

/// The signature of `libfuzzer_sys::fuzzer_mutate`.
type Bytewise<'a> = &'a mut dyn FnMut(&mut [u8], usize, usize) -> usize;

/// A mutator for libFuzzer that adds, drops, repeats and changes whole steps. It takes the
/// arguments of `fuzz_mutator!`, then libFuzzer's own mutator, and returns the new size:
///
/// ```text
/// libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
///     sparsecheck::fuzz::mutate(data, size, max_size, seed, libfuzzer_sys::fuzzer_mutate)
/// });
/// ```
///
/// From `bytewise` it learns which numbers the subject has compared its arguments with, and tries
/// them as values, payloads, sizes and offsets.
pub fn mutate(
    data: &mut [u8],
    size: usize,
    max_size: usize,
    seed: u32,
    mut bytewise: impl FnMut(&mut [u8], usize, usize) -> usize,
) -> usize {
    let mut rng = Rng::with_seed(seed.into());
    // First, as each comparison made here may push one of the subject's out of libFuzzer's table.
    let constant = (rng.u8(..) < 32).then(|| compared(&mut bytewise)).flatten();
    let by_bytes = constant.is_none() && rng.u8(..16) == 0;
    let size = if by_bytes {
        bytewise(data, size, max_size)
    } else {
        size
    };
    let mut input = Input::of(&data[..size], rng);
    input.cheapen();
    match constant {
        Some(constant) => input.try_constant(constant),
        None if by_bytes => {}
        None => input.edit(),
    }
    let bytes = input.into_bytes();
    let size = bytes.len().min(max_size);
    data[..size].copy_from_slice(&bytes[..size]);
    size
}

/// A number that libFuzzer writes over zeros. Its other edits make one byte, or repeat one.
fn compared(bytewise: Bytewise) -> Option<i64> {
    let tries = [4, 8, 4, 8, 4, 8, 4, 8].map(|width| {
        let mut bytes = [0; 8];
        bytewise(&mut bytes[..width], width, width);
        (bytes, width)
    });
    tries.into_iter().find_map(|(bytes, width)| {
        let first = bytes.iter().find(|&&byte| byte != 0 && byte != 0xFF)?;
        bytes
            .iter()
            .find(|byte| ![0, 0xFF, *first].contains(byte))?;
        let number = i64::from_le_bytes(bytes);
        Some(if width == 4 {
            (number as i32).into()
        } else {
            number
        })
    })
}

struct Input {
    /// The size, the place and the way of the start.
    start: [Number; 3],
    /// Any values that the start lists, then the steps.
    rest: Vec<u8>,
    rng: Rng,
}

impl Input {
    fn of(bytes: &[u8], rng: Rng) -> Self {
        let digits = digits_in_front(bytes);
        let mut numbers = Numbers::new(&bytes[..digits]);
        let start = [(); 3].map(|()| numbers.one());
        let rest = bytes[digits - numbers.bytes_left()..].to_vec();
        Self { start, rest, rng }
    }

    fn into_bytes(self) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(self.rest.len() + 8);
        self.start
            .into_iter()
            .for_each(|number| numbers::write(number, &mut bytes));
        bytes.extend(self.rest);
        bytes
    }

    /// Most offspring of a costly input are cheap, or a few such inputs would take all the time.
    fn cheapen(&mut self) {
        let n = start::size(self.start[0]);
        if self.rng.usize(..n) >= CHEAP_N / 4 && n > CHEAP_N {
            self.start[0] = self.rng.u8(..12).into();
        }
        if self.rng.usize(..=self.rest.len()) > CHEAP_BYTES {
            let kept = self.rng.usize(..CHEAP_BYTES);
            let dropped = if self.rng.bool() {
                kept..self.rest.len()
            } else {
                0..self.rest.len() - kept
            };
            self.rest
                .drain(self.boundary(dropped.start)..self.boundary(dropped.end));
        }
    }

    /// Where the first step at or after `position` begins.
    fn boundary(&self, position: usize) -> usize {
        position + digits_in_front(&self.rest[position..])
    }

    /// So many steps from a random one on, or as many as there are.
    fn some_steps(&mut self, count: usize) -> Range<usize> {
        let position = self.rng.usize(..=self.rest.len());
        let first = self.boundary(position);
        first..(0..count).fold(first, |end, _| self.boundary(self.rest.len().min(end + 1)))
    }

    /// 2 to one of `powers`, or a number beside that.
    fn near_a_power(&mut self, powers: RangeInclusive<u32>) -> usize {
        (1 << self.rng.u32(powers)) + self.rng.usize(..=2) - 1
    }

    fn arguments(&mut self, bytes: &mut Vec<u8>) {
        let count = match self.rng.u8(..64) {
            0 => return self.long_list(bytes),
            1..16 => 0,
            16..48 => 1,
            _ => self.rng.usize(2..5),
        };
        for _ in 0..count {
            let number = match self.rng.u8(..8) {
                0 => values::at_offset(self.near_a_power(1..=16)),
                1..3 => self.rng.u8(..0x80).into(),
                _ => self.rng.u8(..39).into(),
            };
            numbers::write(number, bytes);
        }
    }

    fn long_list(&mut self, bytes: &mut Vec<u8>) {
        let mut list = Vec::from_iter(0..=self.near_a_power(1..=6) as i64);
        self.rng.shuffle(&mut list[1..]);
        list.into_iter()
            .for_each(|value| numbers::write(values::literal(value), bytes));
    }

    fn new_steps(&mut self, count: usize) -> Vec<u8> {
        let mut bytes = Vec::new();
        for _ in 0..count {
            bytes.push(self.rng.u8(FIRST_OPCODE + 1..));
            self.arguments(&mut bytes);
        }
        bytes
    }

    fn put(&mut self, replaced: Range<usize>, bytes: &[u8]) {
        self.rest.splice(replaced, bytes.iter().copied());
    }

    fn edit(&mut self) {
        let few = self.rng.usize(1..=3);
        let (steps, end) = (self.some_steps(few), self.rest.len());
        match self.rng.u8(..32) {
            0..12 => {
                let at = if self.rng.u8(..3) == 0 {
                    end
                } else {
                    steps.start
                };
                let new = self.new_steps(few);
                self.put(at..at, &new);
            }
            12..18 => self.put(steps, &[]),
            18..21 => {
                let new = self.new_steps(1);
                self.put(steps, &new);
            }
            21..24 => {
                let step = self.some_steps(1);
                let mut new = Vec::from(&self.rest[step.start..step.end.min(step.start + 1)]);
                self.arguments(&mut new);
                self.put(step, &new);
            }
            24 => self.repeat(steps),
            25 | 26 => self.put(steps.start..steps.start, &TOGGLE_QUIET),
            27 => self.start[1] = self.rng.u8(..16).into(),
            28 => self.start[2] = self.rng.u8(..16).into(),
            29 => self.list_values(),
            _ => self.resize(),
        }
    }

    /// Nests checkpoints, drains or fills the set, or wears it with a history.
    fn repeat(&mut self, steps: Range<usize>) {
        let most = if self.rng.u8(..16) == 0 { 9 } else { 4 };
        let times = self.near_a_power(1..=most) + 1;
        let repeated = match self.rng.bool() {
            true => self.rest[steps.clone()].repeat(times),
            false => vec![self.rng.u8(FIRST_OPCODE + 1..); times],
        };
        self.put(steps.start..steps.start, &repeated);
        if times > 16 && self.rng.bool() {
            self.start[0] = start::sized(times + self.rng.usize(..=times));
        }
    }

    fn list_values(&mut self) {
        let mut listed = Vec::new();
        self.arguments(&mut listed);
        self.put(0..self.boundary(0), &listed);
    }

    /// A universe is drawn about as much more seldom as it is costlier.
    fn resize(&mut self) {
        let n = match self.rng.u8(..) {
            0..3 => self.near_a_power(13..=16),
            3..12 => self.near_a_power(10..=12),
            12..64 => self.near_a_power(1..=9),
            64..96 => self.rng.usize(1..300),
            _ => self.rng.usize(1..=8),
        };
        self.start[0] = start::sized(n);
    }

    fn try_constant(&mut self, constant: i64) {
        match self.rng.u8(..4) {
            0 if (1..=MAX_N as i64).contains(&constant) => {
                self.start[0] = start::sized(constant as usize)
            }
            0 => self.start[1] = start::placed(constant),
            // As the value, and as a payload, of several events.
            _ => {
                let mut steps = Vec::new();
                for _ in 0..3 {
                    steps.push(self.rng.u8(FIRST_OPCODE + 1..));
                    numbers::write(values::literal(constant), &mut steps);
                    numbers::write(constant.unsigned_abs().into(), &mut steps);
                }
                let at = self.some_steps(0);
                self.put(at, &steps);
            }
        }
    }
}
