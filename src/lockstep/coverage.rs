//! Counting what a run reached, so that a pass says what it is worth.

use std::fmt;

use super::observation::{Bound, Live, Members, Observation, Shown};
use super::{Level, Property, Shadow};
use crate::subject::Declaration;
use crate::trace::{Event, Step, Universe};

/// The sizes at which words and narrow index types run out.
pub(crate) const SIZE_BOUNDARIES: [usize; 4] = [64, 256, 32_768, 65_536];
const LONG_HISTORY: usize = 200;
const DEEP_NEST: usize = 24;

macro_rules! corners {
    ($($variant:ident $name:literal $meaning:literal,)*) => {
        /// A place where sparse sets tend to go wrong.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Corner {
            $(#[doc = $meaning] $variant,)*
        }

        impl Corner {
            /// Every corner. Later releases may add to it.
            pub const ALL: &[Corner] = &[$(Self::$variant),*];

            /// Its name in reports.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }
    };
}

corners! {
    N1 "n=1" "A universe of one value.",
    N63 "n=63" "A universe of 63 values.",
    N64 "n=64" "A universe of 64 values.",
    N65 "n=65" "A universe of 65 values.",
    N255 "n=255" "A universe of 255 values.",
    N256 "n=256" "A universe of 256 values.",
    N257 "n=257" "A universe of 257 values.",
    N32767 "n=32767" "A universe of 32,767 values.",
    N32768 "n=32768" "A universe of 32,768 values.",
    N32769 "n=32769" "A universe of 32,769 values.",
    N65535 "n=65535" "A universe of 65,535 values.",
    N65536 "n=65536" "A universe of 65,536 values.",
    N65537 "n=65537" "A universe of 65,537 values.",
    FirstSlot "first-slot" "`remove` or `bind` of the member at index 0.",
    LastSlot "last-slot" "`remove` or `bind` of the member at index size − 1.",
    Emptied "emptied" "A step that takes the last member out.",
    LongHistory "long-history" "The 200th step on one set.",
    DeepNest "deep-nest" "A `restore` with 24 or more checkpoints open.",
    NarrowAfterRestore "narrow-after-restore" "A step that takes members out right after a `restore`.",
    AbsentValue "absent-value" "`remove` or `bind` of a value that is not a member.",
    RangeBottom "range-bottom" "A universe that starts where the declared range does.",
    RangeTop "range-top" "A universe that ends where the declared range does.",
    AcrossZero "across-zero" "A universe with 0 and negative values.",
    ExtremeValue "extreme-value" "An end of the declared range as an argument, outside the universe.",
}

/// The corners that are one size each, with that size.
const SIZE_CORNERS: [(Corner, usize); 13] = {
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
        let has = |event| declaration.has(event);
        let backtracks = has(Event::Save) && has(Event::Restore);
        let narrowing = || declaration.events().filter(|event| event.narrows());
        let range = declaration.bounds();
        match self {
            Self::FirstSlot | Self::LastSlot => has(Event::Remove) || has(Event::Bind),
            Self::Emptied => narrowing()
                .any(|event| matches!(event, Event::Remove | Event::Intersect | Event::Clear)),
            Self::LongHistory => has(Event::Save) || declaration.largest_n() >= LONG_HISTORY,
            Self::DeepNest => backtracks,
            Self::NarrowAfterRestore => backtracks && narrowing().next().is_some(),
            Self::AbsentValue => {
                declaration.is_unguarded(Event::Remove) || declaration.is_unguarded(Event::Bind)
            }
            Self::RangeBottom | Self::RangeTop => range.is_some(),
            Self::AcrossZero => {
                range.is_some_and(|(lo, hi)| lo < 0 && 0 <= hi) && declaration.largest_n() > 1
            }
            Self::ExtremeValue => {
                range.is_some_and(|(lo, hi)| lo < hi)
                    && narrowing()
                        .any(|event| event != Event::Clear && declaration.is_unguarded(event))
            }
            _ => SIZE_CORNERS[self as usize].1 <= declaration.largest_n(),
        }
    }
}

impl fmt::Display for Corner {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

const FIELDS: [&str; 6] = ["dom", "map", "live", "members", "min", "max"];

/// How often a run reached each event and each corner.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Coverage {
    events: [u64; Event::ALL.len()],
    corners: [u64; Corner::ALL.len()],
    /// Which of [`FIELDS`] the subject ever showed.
    shown: [bool; FIELDS.len()],
    /// Whether any step was held to the size property, and to the tail property.
    size_judged: bool,
    tail_judged: bool,
}

/// What the corners need to know of the steps so far on one set.
#[derive(Default)]
pub(super) struct History {
    steps: usize,
    just_restored: bool,
}

impl Coverage {
    /// How many steps were of `event`.
    pub fn event(&self, event: Event) -> u64 {
        self.events[event as usize]
    }

    /// How many steps reached `corner`.
    pub fn corner(&self, corner: Corner) -> u64 {
        self.corners[corner as usize]
    }

    /// How many steps there were, those that start a set included.
    pub fn steps(&self) -> u64 {
        self.events.iter().sum()
    }

    /// How many sets were started.
    pub fn traces(&self) -> u64 {
        self.event(Event::Init) + self.event(Event::InitWith)
    }

    /// The fields that the subject never showed.
    pub(crate) fn hidden_fields(&self) -> impl Iterator<Item = &'static str> {
        FIELDS
            .into_iter()
            .zip(self.shown)
            .filter(|(_, shown)| !shown)
            .map(|(field, _)| field)
    }

    /// The properties of `level` that the subject's fields, or the steps taken, could not show.
    pub(crate) fn unchecked(&self, level: Level) -> Vec<Property> {
        let [dom, _, live, members, min, max] = self.shown;
        let checked = |property| match property {
            Property::Typing | Property::Inverse | Property::Layout => dom,
            Property::Gluing => dom || live || members,
            Property::Size => self.size_judged,
            Property::Tail => self.tail_judged,
            Property::Bounds => min || max,
            Property::Crash | Property::Hang => self.steps() > 0,
        };
        Property::ALL
            .iter()
            .copied()
            .filter(|&property| level.checks(property) && !checked(property))
            .collect()
    }

    pub(crate) fn add(&mut self, other: &Self) {
        let theirs = other.events.iter().chain(&other.corners);
        self.events
            .iter_mut()
            .chain(&mut self.corners)
            .zip(theirs)
            .for_each(|(sum, count)| *sum += count);
        self.shown
            .iter_mut()
            .zip(other.shown)
            .for_each(|(shown, theirs)| *shown |= theirs);
        self.size_judged |= other.size_judged;
        self.tail_judged |= other.tail_judged;
    }

    #[inline]
    fn hit(&mut self, corner: Corner, reached: bool) {
        self.corners[corner as usize] += u64::from(reached);
    }

    /// Counts a step from the state that it is about to leave.
    #[inline]
    pub(super) fn before_step(
        &mut self,
        step: &Step,
        declaration: &Declaration,
        seen: &Observation,
        model: &Shadow,
    ) {
        self.events[step.event() as usize] += 1;
        if let Some(universe) = step.universe() {
            return self.count_universe(universe, declaration);
        }
        if let Step::Remove(value) | Step::Bind(value) = *step {
            let member = model.contains(value);
            let offset = value.wrapping_sub(model.universe().lo());
            let is_at = |slot: usize| match seen.now.dom {
                true => seen.dom.cells().get(slot) == Some(&offset),
                false => model.value_at(slot) == value,
            };
            self.hit(Corner::FirstSlot, member && is_at(0));
            self.hit(Corner::LastSlot, member && is_at(model.size() - 1));
            self.hit(Corner::AbsentValue, !member);
        }
        if let Some((least, greatest)) = declaration.bounds() {
            let extreme = |&value: &i64| {
                (value == least || value == greatest) && model.slot_of(value).is_none()
            };
            self.hit(Corner::ExtremeValue, step.values().iter().any(extreme));
        }
        self.hit(
            Corner::DeepNest,
            model.depth() >= DEEP_NEST && *step == Step::Restore,
        );
    }

    fn count_universe(&mut self, universe: Universe, declaration: &Declaration) {
        for (corner, n) in SIZE_CORNERS {
            self.hit(corner, universe.n() == n);
        }
        if let Some((least, greatest)) = declaration.bounds() {
            self.hit(Corner::RangeBottom, universe.lo() == least);
            self.hit(Corner::RangeTop, universe.hi() == greatest);
            self.hit(Corner::AcrossZero, universe.lo() < 0 && 0 <= universe.hi());
        }
    }

    /// Counts a step from the state that it reached.
    #[inline]
    pub(super) fn after_step(
        &mut self,
        event: Event,
        history: &mut History,
        seen: &Observation,
        model: &Shadow,
    ) {
        let narrowed = model.size() < model.size_before();
        history.steps = if event.starts() { 0 } else { history.steps + 1 };
        self.hit(Corner::Emptied, narrowed && model.size() == 0);
        self.hit(
            Corner::NarrowAfterRestore,
            narrowed && history.just_restored,
        );
        self.hit(Corner::LongHistory, history.steps == LONG_HISTORY);
        history.just_restored = event == Event::Restore;

        let Shown {
            dom,
            map,
            live,
            members,
            min,
            max,
            ..
        } = seen.now;
        let bounded = |bound| bound != Bound::Hidden && model.size() > 0;
        let now = [
            dom,
            map,
            live != Live::Hidden,
            members != Members::Hidden,
            bounded(min),
            bounded(max),
        ];
        self.shown
            .iter_mut()
            .zip(now)
            .for_each(|(shown, now)| *shown |= now);
        self.size_judged |= event.narrows();
        self.tail_judged |= dom && seen.before.dom && event != Event::Insert;
    }
}
