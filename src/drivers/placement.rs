//! Where in a subject's range a universe lies.

use fastrand::Rng;

use super::pick::across_the_range;
use super::scale::any_of;
use crate::event::{Universe, distinct};
use crate::subject::Declaration;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Placement {
    /// From this value, or from as near to it as the range allows.
    From(i64),
    /// With this value in the middle, or as near to that as the range allows.
    Across(i64),
}

impl Placement {
    pub(crate) const ZERO: Self = Self::From(0);
    pub(crate) const LANDMARKS: [Self; 5] = [
        Self::ZERO,
        Self::From(1),
        Self::Across(0),
        Self::From(i64::MIN),
        Self::From(i64::MAX),
    ];

    pub(super) fn drawn(subject: &Declaration, rng: &mut Rng) -> Self {
        match rng.u8(..8) {
            0..2 => Self::ZERO,
            2..6 => *any_of(&Self::LANDMARKS, rng),
            _ => Self::Across(across_the_range(subject, rng)),
        }
    }

    /// The universe of `n` values there, or of the nearest size that the subject takes.
    pub(crate) fn universe(self, n: usize, declaration: &Declaration) -> Universe {
        let n = n.clamp(declaration.min_n, declaration.largest_n());
        let wanted = match self {
            Self::From(lo) => lo,
            Self::Across(middle) => middle.saturating_sub(n as i64 / 2),
        };
        let (first, last) = declaration.starts(n);
        Universe::new(n, wanted.clamp(first, last)).expect("it lies within the range")
    }

    /// The distinct universes of `n` values at the landmarks.
    pub(crate) fn landmarks(n: usize, declaration: &Declaration) -> Vec<Universe> {
        let starts = Self::LANDMARKS.map(|it| it.universe(n, declaration).lo());
        let universe = |lo| Self::From(lo).universe(n, declaration);
        distinct(starts).into_iter().map(universe).collect()
    }
}
