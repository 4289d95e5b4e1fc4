//! Where in a subject's range a universe lies.

use fastrand::Rng;

use crate::event::Universe;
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
    pub(crate) const BOTTOM: Self = Self::From(i64::MIN);
    pub(crate) const TOP: Self = Self::From(i64::MAX);
    pub(crate) const LANDMARKS: [Self; 5] = [
        Self::ZERO,
        Self::From(1),
        Self::Across(0),
        Self::BOTTOM,
        Self::TOP,
    ];

    pub(super) fn random(rng: &mut Rng) -> Self {
        match rng.u8(..10) {
            0..3 => Self::ZERO,
            3..8 => Self::LANDMARKS[rng.u32(..Self::LANDMARKS.len() as u32) as usize],
            _ => Self::From(rng.i64(..) >> rng.u32(..64)),
        }
    }

    /// The universe of `n` values there, or of the nearest size that the subject takes.
    pub(crate) fn universe(self, n: usize, declaration: &Declaration) -> Universe {
        let n = n.clamp(declaration.smallest_n(), declaration.largest_n());
        let wanted = match self {
            Self::From(lo) => lo,
            Self::Across(middle) => middle.saturating_sub(n as i64 / 2),
        };
        let (first, last) = declaration.starts(n);
        Universe::new(n, wanted.clamp(first, last)).expect("it lies within the range")
    }

    /// The distinct universes of `n` values at the landmarks.
    pub(crate) fn landmarks(n: usize, declaration: &Declaration) -> Vec<Universe> {
        let mut universes = Vec::new();
        for universe in Self::LANDMARKS.map(|placement| placement.universe(n, declaration)) {
            if !universes.contains(&universe) {
                universes.push(universe);
            }
        }
        universes
    }
}

/// Values for `init_with` that span `universe`, in a random order.
pub(super) fn random_list(universe: Universe, rng: &mut Rng) -> Vec<i64> {
    let inner = universe.lo().saturating_add(1)..universe.hi();
    // A long list would make a step cost more than all the others, and a trace unreadable.
    let mut values: Vec<i64> = if universe.n() > 2000 {
        (0..30).map(|_| rng.i64(inner.clone())).collect()
    } else {
        let eighths = rng.u8(1..=10);
        inner.filter(|_| rng.u8(..8) < eighths).collect()
    };
    values.extend([universe.lo(), universe.hi()]);
    values.sort_unstable();
    values.dedup();
    match rng.u8(..4) {
        0 => {}
        1 => values.reverse(),
        _ => rng.shuffle(&mut values),
    }
    values
}
