//! The corner cases that reports count. They say how far a run went, and steer nothing.

use crate::event::{Call, Event, InPlaceModel};
use crate::subject::{Declaration, Wipeout};
use crate::text::named;

const DEEP_NEST: usize = 24;

named! {
    /// A place where sparse sets tend to go wrong.
    Corner {
        /// A universe of one value.
        OneValue = "n=1",
        /// A universe that is too large for an index of 8 bits.
        Above8Bits = "n>256",
        /// Likewise for 16 bits.
        Above16Bits = "n>65536",
        /// A universe with 0 and negative values.
        AcrossZero = "across-zero",
        /// `remove` of the only member.
        Emptied = "emptied",
        /// `remove` or `bind` of a value that is not a member.
        AbsentValue = "absent-value",
        /// `put` of a member.
        Overwrite = "overwrite",
        /// A `restore` with 24 or more checkpoints open.
        DeepNest = "deep-nest",
        /// A step with no look at the set after it.
        Quiet = "quiet",
    }
}

impl Corner {
    /// Tells `count` of each corner that `call` reaches, from the state `before`.
    #[inline]
    pub(super) fn each_of(call: &Call, before: &InPlaceModel, mut count: impl FnMut(Self, bool)) {
        count(Self::Quiet, call.quiet);
        if let Some(universe) = call.universe() {
            count(Self::OneValue, universe.n() == 1);
            count(Self::Above8Bits, universe.n() > 1 << 8);
            count(Self::Above16Bits, universe.n() > 1 << 16);
            count(Self::AcrossZero, universe.lo() < 0 && 0 <= universe.hi());
        }
        // A batch counts by its first turn.
        match (call.event(), call.numbers()) {
            (Event::Remove | Event::Bind, &[value, ..]) if !before.contains(value) => {
                count(Self::AbsentValue, true)
            }
            (Event::Remove, [_, ..]) => count(Self::Emptied, before.size() == 1),
            (Event::Put, &[key, ..]) => count(Self::Overwrite, before.contains(key)),
            (Event::Restore, _) => count(Self::DeepNest, before.depth() >= DEEP_NEST),
            _ => {}
        }
    }

    /// Those that `subject` can be taken to at all.
    pub(crate) fn of(subject: &Declaration) -> impl Iterator<Item = Self> {
        let (n, offsets) = (subject.largest_n(), subject.offset_range());
        Self::ALL
            .iter()
            .copied()
            .filter(move |corner| match corner {
                Self::OneValue => subject.min_n == 1,
                Self::Above8Bits => n > 1 << 8,
                Self::Above16Bits => n > 1 << 16,
                Self::AcrossZero => n > 1 && offsets.is_some_and(|(lo, hi)| lo < 0 && 0 <= hi),
                Self::Emptied => subject.has(Event::Remove) && subject.wipeout != Wipeout::Never,
                Self::AbsentValue => {
                    subject.is_unguarded(Event::Remove) || subject.is_unguarded(Event::Bind)
                }
                Self::Overwrite => subject.has(Event::Put),
                Self::DeepNest => subject.backtracks() && subject.max_depth >= DEEP_NEST,
                Self::Quiet => subject.quiet,
            })
    }
}
