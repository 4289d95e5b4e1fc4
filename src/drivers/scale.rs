//! The one scale on which sizes, distances, rounds and lengths are drawn. It favours the powers of
//! two and their neighbours, where narrow integers wrap and fast paths begin.

use fastrand::Rng;

/// How many sides [`beside_power`] has.
pub(super) const SIDES: usize = 4;

/// 2^`bits` + 1, 2^`bits`, 2^`bits` − 1, or any number down to half of that, as `side` says.
pub(super) fn beside_power(bits: u32, side: usize, rng: &mut Rng) -> u64 {
    let power = 1 << bits;
    match side % SIDES {
        0 => power + 1,
        1 => power,
        2 => (power - 1).max(1),
        _ => rng.u64(power / 2 + 1..=power),
    }
}

/// A number near 2^`bits`.
#[inline]
pub(crate) fn near_power(bits: u32, rng: &mut Rng) -> u64 {
    beside_power(bits, below(SIDES, rng), rng)
}

/// A number from 1 to `most`. Each order of magnitude is as likely.
#[inline]
pub(crate) fn up_to(most: usize, rng: &mut Rng) -> usize {
    let most = most.max(1) as u64;
    near_power(rng.u32(..=(most + most / 2).ilog2()), rng).min(most) as usize
}

/// Any index. It is drawn as a `u32`, so that a seed means the same on every platform.
#[inline]
pub(crate) fn below(bound: usize, rng: &mut Rng) -> usize {
    rng.u32(..bound as u32) as usize
}

#[inline]
pub(crate) fn any_of<'a, T>(choices: &'a [T], rng: &mut Rng) -> &'a T {
    &choices[below(choices.len(), rng)]
}

/// Whether a count is at a power of two or next to one, from 127 on.
pub(super) fn is_beside_a_power(count: usize) -> bool {
    count >= 127 && (count - 1..=count + 1).any(usize::is_power_of_two)
}
