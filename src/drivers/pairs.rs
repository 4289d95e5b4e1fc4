//! A few rows that have, between them, every pair of levels of any two dimensions.

use std::collections::HashSet;

use fastrand::Rng;

/// What a row would cost to run.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Expense {
    /// It contradicts itself, as a list that is longer than its universe does.
    Impossible,
    TooDear,
    /// It is worth it only for a pair that no row has yet.
    Dear,
    Cheap,
}

/// A level for each dimension, where one has been chosen.
pub(super) type Draft<const D: usize> = [Option<usize>; D];

pub(super) struct Cover<const D: usize> {
    pub(super) rows: Vec<[usize; D]>,
    /// How many pairs they have, and how many more were too dear.
    pub(super) pairs: usize,
    pub(super) too_dear: usize,
}

/// Greedily, and by the levels of the first dimension. `expense` is that of a draft's cheapest
/// completion.
pub(super) fn cover<const D: usize>(
    levels: [usize; D],
    expense: impl Fn(&Draft<D>) -> Expense,
    rng: &mut Rng,
) -> Cover<D> {
    let choices = |dimension: usize| (0..levels[dimension]).map(move |level| (dimension, level));
    let later = |first: (usize, usize)| {
        (first.0 + 1..D)
            .flat_map(choices)
            .map(move |second| [first, second])
    };
    let (mut rows, mut covered, mut too_dear) = (Vec::new(), HashSet::new(), 0);
    for pair in (0..D).flat_map(choices).flat_map(later) {
        let mut draft = [None; D];
        pair.into_iter()
            .for_each(|(dimension, level)| draft[dimension] = Some(level));
        let least = expense(&draft);
        too_dear += usize::from(least == Expense::TooDear);
        if least < Expense::Dear || covered.contains(&pair) {
            continue;
        }
        for dimension in 0..D {
            if draft[dimension].is_some() {
                continue;
            }
            let merit = |choice @ (_, level)| {
                let mut next = draft;
                next[dimension] = Some(level);
                let others = (0..D).filter_map(|other| Some((other, draft[other]?)));
                let gain = others
                    .filter(|&other| !covered.contains(&[choice.min(other), choice.max(other)]));
                let expense = expense(&next);
                (
                    (expense >= Expense::Dear, gain.count(), expense, rng.u32(..)),
                    level,
                )
            };
            draft[dimension] = choices(dimension).map(merit).max().map(|(_, level)| level);
        }
        let row = draft.map(|level| level.expect("each dimension has a level"));
        for first in 0..D {
            covered
                .extend((first + 1..D).map(|second| [(first, row[first]), (second, row[second])]));
        }
        rows.push(row);
    }
    Cover {
        rows,
        pairs: covered.len(),
        too_dear,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_pair_that_can_be_had_is_in_a_row() {
        let expense = |draft: &Draft<4>| match draft {
            [Some(0), Some(0), ..] => Expense::Impossible,
            [Some(1), _, Some(2), _] => Expense::TooDear,
            _ => Expense::Cheap,
        };
        let Cover {
            rows,
            pairs,
            too_dear,
        } = cover([5, 4, 3, 3], expense, &mut Rng::with_seed(0));
        assert!(
            rows.iter()
                .all(|row| expense(&row.map(Some)) == Expense::Cheap)
        );
        assert_eq!((pairs, too_dear), (20 + 15 + 15 + 12 + 12 + 9 - 2, 1));
        assert!(rows.len() < 30, "{rows:?}");
    }
}
