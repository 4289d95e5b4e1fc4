//! Lists that take little room, for the states that a report keeps.

/// So many runs take about as much memory as a universe of 2²⁴ values can spare.
const MOST_RUNS: usize = 1 << 20;

/// A list as runs of equal strides. A few steps leave the arrays of a huge set nearly in order,
/// so they take next to no room.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Packed {
    /// The index, the first entry and the stride of each.
    runs: Vec<(usize, i64, i64)>,
    length: usize,
}

impl Packed {
    /// It stops once it has more than [`MOST_RUNS`].
    pub(crate) fn of(list: &[i64]) -> Self {
        let (mut runs, mut length) = (Vec::new(), 0);
        while length < list.len() && runs.len() <= MOST_RUNS {
            let mut strides = list[length..]
                .windows(2)
                .map(|it| it[1].wrapping_sub(it[0]));
            let stride = strides.next();
            runs.push((length, list[length], stride.unwrap_or(0)));
            length += 1 + stride.map_or(0, |it| 1 + strides.take_while(|&next| next == it).count());
        }
        Self { runs, length }
    }

    /// Whether it has all of the list that it was made of.
    pub(super) fn is_whole(&self) -> bool {
        self.runs.len() <= MOST_RUNS
    }

    pub(crate) fn len(&self) -> usize {
        self.length
    }

    pub(crate) fn get(&self, index: usize) -> Option<i64> {
        (index < self.length).then(|| {
            let (start, first, stride) =
                self.runs[self.runs.partition_point(|it| it.0 <= index) - 1];
            first.wrapping_add(stride.wrapping_mul((index - start) as i64))
        })
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = i64> + '_ {
        (0..self.length).map_while(|index| self.get(index))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_packed_list_gives_every_entry_back() {
        let mut rng = fastrand::Rng::with_seed(0);
        for length in 0..200 {
            let entry = |_| [0, 1, 2, 3, i64::MIN, i64::MAX][rng.usize(..6)];
            let list = Vec::from_iter((0..length % 20).map(entry));
            assert_eq!(Vec::from_iter(Packed::of(&list).iter()), list);
        }
        assert_eq!(Packed::of(&Vec::from_iter((0..99).rev())).runs.len(), 1);
    }
}
