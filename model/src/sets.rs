//! The set theory that the machines are written in.
//!
//! | Event-B | Here |
//! |---|---|
//! | a‥b−1 | the range `a..b`, so no bound can overflow |
//! | a finite set of integers | [`Set`] |
//! | a function on 0‥k−1 | an array `&[i64]`, read as {i ↦ f\[i\]} |
//! | any other function | an iterator over its pairs, by increasing first element; `.eq` is = |
//!
//! Time and memory depend on the lengths of the arrays and sets, never on the numbers in them.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

/// x ↦ y
pub type Pair = (i64, i64);

/// A finite set of integers.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Set {
    /// Strictly increasing, so that the derived equality is set equality. They are shared, so that
    /// a trail of sets costs memory only for those that differ.
    members: Arc<Vec<i64>>,
}

impl Set {
    /// x ∈ self
    pub fn contains(&self, x: i64) -> bool {
        self.members.binary_search(&x).is_ok()
    }

    /// self ⊆ interval
    pub fn is_within(&self, interval: Range<i64>) -> bool {
        self.iter().all(|x| interval.contains(&x))
    }

    /// self ∖ other
    pub fn minus(&self, other: &Set) -> Set {
        self.such_that(|x| !other.contains(x))
    }

    /// self ∩ other
    pub fn intersection(&self, other: &Set) -> Set {
        self.such_that(|x| other.contains(x))
    }

    /// self ∪ other
    pub fn union(&self, other: &Set) -> Set {
        self.iter().chain(other.iter()).collect()
    }

    /// {x ∣ x ∈ self ∧ predicate(x)}
    pub fn such_that(&self, predicate: impl Fn(i64) -> bool) -> Set {
        let mut members = self.members.to_vec();
        members.retain(|&x| predicate(x));
        Set {
            members: members.into(),
        }
    }

    /// card(self)
    pub fn len(&self) -> usize {
        self.members.len()
    }

    /// self = ∅
    pub fn is_empty(&self) -> bool {
        self.members.is_empty()
    }

    /// min(self), or `None` for ∅.
    pub fn min(&self) -> Option<i64> {
        self.members.first().copied()
    }

    /// max(self), or `None` for ∅.
    pub fn max(&self) -> Option<i64> {
        self.members.last().copied()
    }

    /// {x ∣ x−by ∈ self}, or `None` if that leaves `i64`.
    pub fn shifted(&self, by: i64) -> Option<Set> {
        self.iter().map(|x| x.checked_add(by)).collect()
    }

    /// The members in increasing order.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = i64> + ExactSizeIterator + '_ {
        self.members.iter().copied()
    }

    /// The members in increasing order.
    pub fn as_slice(&self) -> &[i64] {
        &self.members
    }
}

impl FromIterator<i64> for Set {
    fn from_iter<I: IntoIterator<Item = i64>>(values: I) -> Self {
        let mut members = Vec::from_iter(values);
        members.sort_unstable();
        members.dedup();
        Set {
            members: members.into(),
        }
    }
}

impl<const K: usize> From<[i64; K]> for Set {
    fn from(values: [i64; K]) -> Self {
        values.into_iter().collect()
    }
}

impl fmt::Debug for Set {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}

/// f(x), or `None` where that is not well defined.
pub fn apply(f: &[i64], x: i64) -> Option<i64> {
    f.get(usize::try_from(x).ok()?).copied()
}

/// f∼(y), or `None` where that is not well defined: f lacks y, or has any value twice.
pub fn apply_converse(f: &[i64], y: i64) -> Option<i64> {
    let is_function = image(f, 0..f.len() as i64).len() == f.len();
    (0..)
        .zip(f)
        .find(|&(_, &at)| is_function && at == y)
        .map(|(x, _)| x)
}

/// interval ◁ f
pub fn restrict(interval: Range<i64>, f: &[i64]) -> impl Iterator<Item = Pair> + '_ {
    let inside = interval.start.max(0)..interval.end.min(f.len() as i64);
    inside.map(|x| (x, f[x as usize]))
}

/// f\[interval\]
pub fn image(f: &[i64], interval: Range<i64>) -> Set {
    restrict(interval, f).map(|(_, y)| y).collect()
}

/// f ; g
pub fn compose<'a>(f: &'a [i64], g: &'a [i64]) -> impl Iterator<Item = Pair> + 'a {
    (0..).zip(f).filter_map(|(x, &y)| Some((x, apply(g, y)?)))
}

/// interval ◁ id
pub fn identity(interval: Range<i64>) -> impl Iterator<Item = Pair> {
    interval.map(|x| (x, x))
}

/// f <+ pairs, or `None` if that is not an array as long as f: a pair lies outside f's domain,
/// or two pairs disagree.
pub fn overridden(f: &[i64], pairs: &[Pair]) -> Option<Vec<i64>> {
    let mut result = f.to_vec();
    for &(x, y) in pairs {
        *result.get_mut(usize::try_from(x).ok()?)? = y;
    }
    let agree = pairs.iter().all(|&(x, y)| apply(&result, x) == Some(y));
    agree.then_some(result)
}

/// f ∈ from → to
pub fn is_total_function(f: &[i64], from: Range<i64>, to: Range<i64>) -> bool {
    (0..f.len() as i64).eq(from) && f.iter().all(|y| to.contains(y))
}

/// f ∈ from ↣ to
pub fn is_total_injection(f: &[i64], from: Range<i64>, to: Range<i64>) -> bool {
    is_total_function(f, from.clone(), to) && image(f, from).len() == f.len()
}
