//! Edits of whole records. They need no declaration, since any bytes stand for a trace.

use fastrand::Rng;

use super::MAX_N;
use super::record::{LOOKS, PICKS, ROLES, Record, Role};
use crate::drivers::scale::{any_of, below, near_power, up_to};

/// An input with a larger count than this, or with more records, takes as long as many others.
const CHEAP: usize = 24;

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
    bytewise: impl FnMut(&mut [u8], usize, usize) -> usize,
) -> usize {
    let rng = &mut Rng::with_seed(seed.into());
    // First, as each comparison made here may push one of the subject's out of libFuzzer's table.
    let constant = rng.bool().then(|| compared(bytewise)).flatten();
    let mut records = Record::all_of(&data[..size]);
    cheapen(&mut records, rng);
    edit(&mut records, constant, rng);
    let bytes = Record::bytes_of(&records);
    let size = bytes.len().min(max_size);
    data[..size].copy_from_slice(&bytes[..size]);
    size
}

/// A number that libFuzzer writes over zeros. Its other edits make one byte, or repeat one.
fn compared(mut bytewise: impl FnMut(&mut [u8], usize, usize) -> usize) -> Option<i64> {
    [4, 8].into_iter().cycle().take(32).find_map(|width| {
        let mut bytes = [0; 8];
        bytewise(&mut bytes[..width], width, width);
        let first = bytes.iter().find(|&&byte| byte != 0 && byte != 0xFF)?;
        let is_varied = bytes.iter().any(|byte| ![0, 0xFF, *first].contains(byte));
        let unused_bits = 64 - 8 * width;
        is_varied.then(|| i64::from_le_bytes(bytes) << unused_bits >> unused_bits)
    })
}

/// Most offspring of a costly input are cheap, or a few such inputs would take all the time.
fn cheapen(records: &mut Vec<Record>, rng: &mut Rng) {
    if below(records.len(), rng) > CHEAP {
        let first = 1 + below(CHEAP, rng);
        records.drain(first..records.len() - below(CHEAP - first + 1, rng));
    }
    for record in records {
        if below(record.count, rng) > CHEAP {
            record.count = up_to(CHEAP, rng);
        }
    }
}

/// On the scale, but the more seldom the costlier it is.
fn any_count(rng: &mut Rng) -> usize {
    let most = match rng.u8(..32) {
        0 => return near_power(rng.u32(13..=16), rng) as usize,
        1 | 2 => 1 << 12,
        3..12 => 1 << 9,
        _ => 8,
    };
    up_to(most, rng).max(up_to(most, rng))
}

fn any_record(rng: &mut Rng) -> Record {
    let role = *any_of(&ROLES, rng);
    let sign = if rng.u8(..3) == 0 { -1 } else { 1 };
    Record {
        role,
        operation: rng.u8(..),
        pick: rng.u8(..4 * PICKS),
        looks: LOOKS[below(LOOKS.len(), rng) * usize::from(rng.bool())],
        count: match role {
            Role::Phase | Role::Number => 1,
            _ => any_count(rng),
        },
        number: match (role, rng.u8(..8)) {
            (Role::Mix | Role::Loop, _) => rng.i64(..),
            (_, 0) => sign * near_power(rng.u32(..63), rng) as i64,
            (_, 1..3) => sign * any_count(rng) as i64,
            _ => sign * rng.i64(..2),
        },
    }
}

fn edit(records: &mut Vec<Record>, constant: Option<i64>, rng: &mut Rng) {
    let (at, other) = (below(records.len(), rng), any_record(rng));
    let few = at + 1..records.len().min(at + 2 + below(3, rng));
    match (rng.u8(..32), constant) {
        (0..4, Some(n)) if (1..=MAX_N as i64).contains(&n) => records[0].count = n as usize,
        (0..8, Some(lo)) => records[0].number = lo,
        (_, Some(number)) => records.insert(at + 1, Record::literal(other.operation, number)),
        (0..8, _) => {
            _ = records.splice(at + 1..at + 1, (0..=below(3, rng)).map(|_| any_record(rng)))
        }
        (8..11, _) => records.push(other),
        (11..17, _) => _ = records.drain(few),
        (17 | 18, _) => records.extend_from_within(few),
        (19 | 20, _) => records[at].operation = other.operation,
        (21..24, _) => (records[at].pick, records[at].number) = (other.pick, other.number),
        (24, _) => records[at].looks = other.looks,
        (25..28, _) => {
            records[at].count = any_count(rng);
            // A loop that fills or drains the set needs the values for it.
            if rng.bool() {
                records[0].count = (records[at].count + up_to(CHEAP, rng)).min(MAX_N);
            }
        }
        (28, _) => records[0].number = *any_of(&[i64::MIN, i64::MAX, other.number], rng),
        _ => records[0].count = any_count(rng),
    }
}
