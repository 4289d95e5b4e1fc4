//! A few rows that have, between them, every pair of levels of any two dimensions.

use std::collections::HashSet;

use fastrand::Rng;

/// What a row would cost to run.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Cost {
    /// It contradicts itself, as a list that is longer than its universe does.
    Impossible,
    TooCostly,
    /// It is worth it only for a pair that no row has yet.
    Costly,
    Cheap,
}

/// A level for each dimension, where one has been chosen.
pub(super) type Draft<const D: usize> = [Option<usize>; D];

pub(super) struct Cover<const D: usize> {
    pub(super) rows: Vec<[usize; D]>,
    /// How many pairs they have, and how many more were too costly.
    pub(super) pairs: usize,
    pub(super) too_costly: usize,
}

/// Greedily, and by the levels of the first dimension. `expense` is that of a draft's cheapest
/// completion.
pub(super) fn cover<const D: usize>(
    levels: [usize; D],
    cost: impl Fn(&Draft<D>) -> Cost,
    rng: &mut Rng,
) -> Cover<D> {
    let choices = |dimension: usize| (0..levels[dimension]).map(move |level| (dimension, level));
    let later = |first: (usize, usize)| {
        (first.0 + 1..D)
            .flat_map(choices)
            .map(move |second| [first, second])
    };
    let (mut rows, mut covered, mut too_costly) = (Vec::new(), HashSet::new(), 0);
    for pair in (0..D).flat_map(choices).flat_map(later) {
        let mut draft = [None; D];
        pair.into_iter()
            .for_each(|(dimension, level)| draft[dimension] = Some(level));
        let least = cost(&draft);
        too_costly += usize::from(least == Cost::TooCostly);
        if least < Cost::Costly || covered.contains(&pair) {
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
                let cost = cost(&next);
                (
                    (cost >= Cost::Costly, gain.count(), cost, rng.u32(..)),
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
        too_costly,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_pair_that_can_be_had_is_in_a_row() {
        let cost = |draft: &Draft<4>| match draft {
            [Some(0), Some(0), ..] => Cost::Impossible,
            [Some(1), _, Some(2), _] => Cost::TooCostly,
            _ => Cost::Cheap,
        };
        let Cover {
            rows,
            pairs,
            too_costly,
        } = cover([5, 4, 3, 3], cost, &mut Rng::with_seed(0));
        assert!(rows.iter().all(|row| cost(&row.map(Some)) == Cost::Cheap));
        assert_eq!((pairs, too_costly), (20 + 15 + 15 + 12 + 12 + 9 - 2, 1));
        assert!(rows.len() < 30, "{rows:?}");
    }
}
