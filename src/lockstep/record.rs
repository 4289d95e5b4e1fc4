//! The states around one step, kept for a picture.

use crate::event::{InPlaceModel, Universe};
use crate::subject::{Field, Observer, Snapshot};

/// The model and the subject around one step. Values count from the universe's least.
#[derive(Clone, Debug)]
pub(crate) struct StepRecord {
    pub(crate) universe: Universe,
    /// `None` when the look before did not show this set.
    pub(crate) before: Option<Snapshot<Packed>>,
    /// `None` when the step did not return.
    pub(crate) after: Option<Snapshot<Packed>>,
    /// Whether `after` has only what a quiet step returned.
    pub(crate) quiet: bool,
    /// Whether quiet steps came between `before` and this step.
    pub(crate) after_quiet: bool,
    pub(crate) d: Packed,
    /// The number of the current set, if there are several.
    pub(crate) set: Option<usize>,
    pub(crate) due: Due,
    /// The payload of each of `d`, if the subject shows payloads.
    pub(crate) payloads: Option<Packed>,
    /// The paper's array of values, at level `ref2`.
    pub(crate) paper: Option<Packed>,
}

/// What the subject should have said, beside its members. Each is there only if it said something.
#[derive(Clone, Debug, Default)]
pub(crate) struct Due {
    pub(crate) result: Option<bool>,
    pub(crate) failed: Option<bool>,
    pub(crate) removed: Option<Packed>,
    /// The members before an iteration.
    pub(crate) visited: Option<Packed>,
}

/// So many runs take about as much memory as a universe of 2²⁴ values can spare.
const MOST_RUNS: usize = 1 << 20;

impl StepRecord {
    /// `None` if the arrays are too large and disordered to keep.
    pub(super) fn of(
        seen: &Observer,
        model: &InPlaceModel,
        d: &[i64],
        returned: bool,
        paper: Option<Packed>,
        due: Due,
    ) -> Option<Box<Self>> {
        let payloads = || Vec::from_iter(d.iter().map(|&key| model.payload(key as usize)));
        let record = Self {
            universe: model.universe(),
            before: seen.before(Packed::of),
            after: returned.then(|| seen.after(d, Packed::of)),
            quiet: false,
            after_quiet: seen.after_quiet,
            d: Packed::of(d),
            payloads: Field::Payloads
                .is_in(seen.now.others)
                .then(|| Packed::of(&payloads())),
            set: (model.count() > 1).then(|| model.current()),
            due,
            paper,
        };
        let looks = || record.before.iter().chain(&record.after);
        let pairs = looks()
            .flat_map(Snapshot::pairs)
            .flat_map(|(_, it)| [&it.keys, &it.entries]);
        let whole = (looks().flat_map(Snapshot::lists).map(|(_, list)| list))
            .chain(pairs)
            .chain([&record.d])
            .chain(record.payloads.iter().chain(&record.paper))
            .all(|list| list.runs.len() <= MOST_RUNS);
        whole.then(|| record.into())
    }

    pub(super) fn make_quiet(&mut self, model: &InPlaceModel) {
        let payloads = Vec::from_iter(self.d.iter().map(|key| model.payload(key as usize)));
        (self.quiet, self.payloads) = (true, Some(Packed::of(&payloads)));
    }
}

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
