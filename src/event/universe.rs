//! The values that a set may hold.

use std::fmt;
use std::ops::RangeInclusive;

use super::limits::MAX_N;

/// U: the `n` consecutive integers from `lo`. It is never empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Universe {
    n: usize,
    lo: i64,
}

impl Universe {
    /// `None` if `n` is 0 or above [`MAX_N`], or if the greatest value would not fit an `i64`.
    pub fn new(n: usize, lo: i64) -> Option<Self> {
        let fits = (1..=MAX_N).contains(&n) && lo.checked_add(n as i64 - 1).is_some();
        fits.then_some(Self { n, lo })
    }

    /// From the least of `values` to the greatest.
    pub(crate) fn spanning(values: &[i64]) -> Option<Self> {
        let (lo, hi) = (*values.iter().min()?, *values.iter().max()?);
        Self::new(usize::try_from(hi.abs_diff(lo)).ok()?.checked_add(1)?, lo)
    }

    /// How many values it has.
    pub fn n(self) -> usize {
        self.n
    }

    /// Its least value: 0, unless the subject declares a range.
    pub fn lo(self) -> i64 {
        self.lo
    }

    /// Its greatest value.
    pub fn hi(self) -> i64 {
        self.value(self.n - 1)
    }

    /// Its values, in ascending order.
    pub fn values(self) -> RangeInclusive<i64> {
        self.lo..=self.hi()
    }

    /// How far `value` is from `lo`, if it is in the universe.
    #[inline]
    pub(crate) fn offset(self, value: i64) -> Option<usize> {
        let offset = value.wrapping_sub(self.lo) as u64;
        (offset < self.n as u64).then_some(offset as usize)
    }

    #[inline]
    pub(crate) fn value(self, offset: usize) -> i64 {
        self.lo + offset as i64
    }
}

impl Default for Universe {
    /// The universe {0}.
    fn default() -> Self {
        Self { n: 1, lo: 0 }
    }
}

impl fmt::Display for Universe {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}‥{}", self.lo, self.hi())
    }
}
