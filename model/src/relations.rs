//! The set theory of relations that are not arrays, such as a partial function.
//!
//! A relation is a list of pairs in increasing order, with none twice. As in [`crate::sets`], time
//! and memory depend only on the lengths of the lists.

use crate::Set;
use crate::sets::{Pair, restrict};

/// The relation that has these pairs.
pub fn relation(pairs: impl IntoIterator<Item = Pair>) -> Vec<Pair> {
    let mut pairs = Vec::from_iter(pairs);
    pairs.sort_unstable();
    pairs.dedup();
    pairs
}

/// r ∈ ℤ ⇸ ℤ
pub fn is_function(r: &[Pair]) -> bool {
    r.is_sorted_by(|a, b| a.0 < b.0)
}

/// dom(r)
pub fn dom(r: &[Pair]) -> Set {
    r.iter().map(|&(x, _)| x).collect()
}

/// r\[{x}\]
pub fn related(r: &[Pair], x: i64) -> impl Iterator<Item = i64> + '_ {
    let from = &r[r.partition_point(|pair| pair.0 < x)..];
    from.iter()
        .map_while(move |&(at, y)| (at == x).then_some(y))
}

/// r(x), or `None` where that is not well defined.
pub fn at(r: &[Pair], x: i64) -> Option<i64> {
    related(r, x).next().filter(|_| is_function(r))
}

/// set ◁ r
pub fn restricted(set: &Set, r: &[Pair]) -> Vec<Pair> {
    Vec::from_iter(r.iter().copied().filter(|&(x, _)| set.contains(x)))
}

/// r <+ {x ↦ y}
pub fn updated(r: &[Pair], x: i64, y: i64) -> Vec<Pair> {
    let others = r.iter().copied().filter(|pair| pair.0 != x);
    relation(others.chain([(x, y)]))
}

/// ((0‥size−1) ◁ f)∼
pub fn positions(f: &[i64], size: i64) -> Vec<Pair> {
    relation(restrict(0..size, f).map(|(i, x)| (x, i)))
}
