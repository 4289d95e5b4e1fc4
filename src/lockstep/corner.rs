//! The places where sparse sets tend to go wrong.

use crate::event::{Event, Events};
use crate::subject::{Declaration, Wipeout};
use crate::text::named;

/// The sizes at which words and narrow index types run out.
const SIZE_BOUNDARIES: [usize; 4] = [64, 256, 32_768, 65_536];
pub(super) const LONG_HISTORY: usize = 200;
pub(super) const DEEP_NEST: usize = 24;
/// The smallest page that an index is commonly split into.
pub(super) const PAGE: usize = 1024;
/// Sorts change their algorithm somewhere between these two sizes.
pub(super) const SORT_SIZES: [usize; 2] = [6, 300];

named! {
    /// A place where sparse sets tend to go wrong.
    Corner {
        #[doc = "A universe of one value."] N1 = "n=1",
        #[doc = "A universe of 63 values."] N63 = "n=63",
        #[doc = "A universe of 64 values."] N64 = "n=64",
        #[doc = "A universe of 65 values."] N65 = "n=65",
        #[doc = "A universe of 255 values."] N255 = "n=255",
        #[doc = "A universe of 256 values."] N256 = "n=256",
        #[doc = "A universe of 257 values."] N257 = "n=257",
        #[doc = "A universe of 32,767 values."] N32767 = "n=32767",
        #[doc = "A universe of 32,768 values."] N32768 = "n=32768",
        #[doc = "A universe of 32,769 values."] N32769 = "n=32769",
        #[doc = "A universe of 65,535 values."] N65535 = "n=65535",
        #[doc = "A universe of 65,536 values."] N65536 = "n=65536",
        #[doc = "A universe of 65,537 values."] N65537 = "n=65537",
        #[doc = "`remove` or `bind` of the member at index 0."] FirstSlot = "first-slot",
        #[doc = "`remove` or `bind` of the member at index size − 1."] LastSlot = "last-slot",
        #[doc = "A step that takes the last member out."] Emptied = "emptied",
        #[doc = "The 200th step on one set."] LongHistory = "long-history",
        #[doc = "A `restore` with 24 or more checkpoints open."] DeepNest = "deep-nest",
        #[doc = "A step that takes members out right after a `restore`."] NarrowAfterRestore = "narrow-after-restore",
        #[doc = "`remove` or `bind` of a value that is not a member."] AbsentValue = "absent-value",
        #[doc = "A universe that starts where the declared range does."] RangeBottom = "range-bottom",
        #[doc = "A universe that ends where the declared range does."] RangeTop = "range-top",
        #[doc = "A universe with 0 and negative values."] AcrossZero = "across-zero",
        #[doc = "An end of the declared range as an argument, outside the universe."] ExtremeValue = "extreme-value",
        #[doc = "A key 1,024 or more above the universe's least, added to an empty set."] FarFirstKey = "far-first-key",
        #[doc = "A key added below the least member."] DescendingKeys = "descending-keys",
        #[doc = "A key added that is four times as far into the universe as the greatest member."] Leap = "leap",
        #[doc = "A key added at a multiple of 1,024 above the universe's least."] PageEdge = "page-edge",
        #[doc = "A key added right after one 1,024 or more away was removed."] FarReuse = "far-reuse",
        #[doc = "A key added right after a `clear` that took members out."] Refill = "refill",
        #[doc = "`put` of a member."] Overwrite = "overwrite",
        #[doc = "`sort` of at most 6 members that are out of order."] ShortSort = "short-sort",
        #[doc = "`sort` of at least 300 members that are out of order."] LongSort = "long-sort",
        #[doc = "A `restore` that takes back an `insert` or a `put`."] GrowthUndone = "growth-undone",
        #[doc = "`use` of another set right after a `restore` that changed some set."] VisitAfterRestore = "visit-after-restore",
        #[doc = "`new` right after a `restore`."] NewAfterRestore = "new-after-restore",
        #[doc = "A `restore` that drops the current set."] CurrentDropped = "current-dropped",
        #[doc = "A look at the set after quiet steps."] AfterQuiet = "after-quiet",
    }
}

/// The corners that are one size each, with that size.
pub(super) const SIZE_CORNERS: [(Corner, usize); 13] = {
    let mut sizes = [(Corner::N1, 1); 13];
    let mut index = 1;
    while index < sizes.len() {
        sizes[index] = (
            Corner::ALL[index],
            SIZE_BOUNDARIES[(index - 1) / 3] + (index - 1) % 3 - 1,
        );
        index += 1;
    }
    sizes
};

impl Corner {
    /// Whether a subject that declares this much can be taken there at all.
    pub(crate) fn applies_to(self, declaration: &Declaration) -> bool {
        use Event::*;
        let has = |event| declaration.has(event);
        let is_unguarded = |event| declaration.is_unguarded(event) && event != Clear;
        let (n, backtracks) = (declaration.largest_n(), declaration.backtracks());
        let (undoable, wipeout) = (declaration.undoable(), declaration.wipeout_policy());
        let fills = has(InitEmpty) && declaration.has_any(Events::GROWING);
        match self {
            Self::AfterQuiet => declaration.takes_quiet() && (has(Save) || n > 2 && has(Remove)),
            Self::GrowthUndone => backtracks && (undoable.has(Insert) || undoable.has(Put)),
            Self::VisitAfterRestore => {
                backtracks && has(Use) && (has(New) || has(Copy)) && !undoable.is_empty()
            }
            Self::NewAfterRestore | Self::CurrentDropped => backtracks && has(New),
            Self::FarFirstKey | Self::PageEdge => fills && n > PAGE,
            Self::FarReuse => fills && n > PAGE && has(Remove),
            Self::DescendingKeys => fills && n > 1,
            Self::Leap => fills && n > 4,
            Self::Refill => fills && has(Clear) && wipeout == Wipeout::Empties,
            Self::Overwrite => has(Put),
            Self::ShortSort => fills && has(Sort) && n > 1,
            Self::LongSort => fills && has(Sort) && n >= SORT_SIZES[1],
            Self::FirstSlot | Self::LastSlot => has(Remove) || has(Bind),
            Self::Emptied => {
                (has(Remove) || has(Intersect) || has(Clear)) && wipeout != Wipeout::Never
            }
            Self::LongHistory => {
                let saves = has(Save) && declaration.depth_limit() >= LONG_HISTORY;
                saves || backtracks || n >= LONG_HISTORY
            }
            Self::DeepNest => backtracks && declaration.depth_limit() >= DEEP_NEST,
            Self::NarrowAfterRestore => backtracks && declaration.has_any(Events::NARROWING),
            Self::AbsentValue => is_unguarded(Remove) || is_unguarded(Bind),
            Self::RangeBottom | Self::RangeTop => declaration.offset_range().is_some(),
            Self::AcrossZero => {
                declaration
                    .offset_range()
                    .is_some_and(|(lo, hi)| lo < 0 && 0 <= hi)
                    && n > 1
            }
            Self::ExtremeValue => {
                declaration.value_range().is_some_and(|(lo, hi)| lo < hi)
                    && declaration.events_in(Events::NARROWING).any(is_unguarded)
            }
            _ => (declaration.smallest_n()..=declaration.largest_n())
                .contains(&SIZE_CORNERS[self as usize].1),
        }
    }
}
