//! What a subject says that it can do.

mod code;
mod narrower;
mod operations;

use std::ops::RangeInclusive;
use std::sync::Arc;

pub(crate) use code::Code;

use super::operations::Closures;
use super::{Field, Fields, Operations, Undoes, Wipeout};
use crate::error::Error;
use crate::event::limits::{MAX_DEPTH, MAX_N, MAX_SETS};
use crate::event::{Call, Event, Events, Operation};
use crate::text::excerpt;

/// The events that a subject has, and the arguments that they take. Nothing else is sent to it.
///
/// ```
/// use sparsecheck::{Declaration, Event};
///
/// let declaration = Declaration::new("my-set", &[Event::Remove, Event::Save, Event::Restore])
///     .unguarded(&[Event::Remove])
///     .range(i32::MIN..=i32::MAX)
///     .max_n(100_000);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Declaration {
    pub(crate) name: String,
    /// Plain events first.
    pub(crate) operations: Arc<[Operation]>,
    /// The events that those have the effect of, and those that it takes under their own words.
    pub(crate) events: Events,
    pub(crate) plain: Events,
    /// Whether it has `init` only because nothing else starts a set.
    init_is_implied: bool,
    pub(super) closures: Closures,
    /// What is wrong with one of its own operations.
    mistake: Option<String>,
    pub(crate) unguarded: Events,
    pub(crate) range: Option<(i64, i64)>,
    pub(crate) starts_at: Option<i64>,
    pub(crate) min_n: usize,
    pub(crate) max_n: usize,
    pub(crate) max_depth: usize,
    pub(crate) max_sets: Option<usize>,
    pub(crate) shows: Fields,
    /// The calls of a program that must return a field, by their indices.
    pub(crate) answers: Vec<(usize, Field)>,
    pub(crate) undoes: Undoes,
    pub(crate) wipeout: Wipeout,
    pub(crate) quiet: bool,
    pub(crate) code: Code,
}

impl Declaration {
    /// A subject called `name` in reports, with `events`. It has `init` too, unless they have
    /// `init_empty`, or an operation refines one of the two.
    pub fn new(name: &str, events: &[Event]) -> Self {
        Self {
            name: excerpt(name, 80),
            operations: Arc::default(),
            events: Events::default(),
            plain: events.iter().copied().collect(),
            init_is_implied: false,
            closures: Closures::default(),
            mistake: None,
            unguarded: Events::default(),
            range: None,
            starts_at: None,
            min_n: 1,
            max_n: MAX_N,
            max_depth: MAX_DEPTH,
            max_sets: None,
            shows: 0,
            answers: Vec::new(),
            undoes: Undoes::default(),
            wipeout: Wipeout::default(),
            quiet: true,
            code: Code::default(),
        }
        .with_signatures(Vec::new())
    }

    /// Gives the subject's own methods and invariants, in place of any earlier ones.
    pub fn operations<S: 'static>(self, operations: Operations<S>) -> Self {
        let declared = self.with_signatures(operations.signatures());
        Self {
            mistake: operations.mistake(),
            closures: Closures::of(operations),
            ..declared
        }
    }

    /// Says that `events` take any value of the universe, member or not, on an empty set too.
    /// `iterate_remove` then removes any member, and not only the one just yielded. An operation that
    /// refines such an event still takes only what its own arguments say.
    pub fn unguarded(mut self, events: &[Event]) -> Self {
        self.unguarded = self.unguarded.chain(events.iter().copied()).collect();
        self
    }

    /// Says that universes may lie anywhere in `range`, and that unguarded events other than
    /// `insert` and `put` take any value of it. Without a range, every universe starts at 0.
    pub fn range<T: Into<i64>>(mut self, range: RangeInclusive<T>) -> Self {
        let (least, greatest) = range.into_inner();
        self.range = Some((least.into(), greatest.into()));
        self
    }

    /// Says how many values the largest universe has.
    pub fn max_n(mut self, max_n: usize) -> Self {
        self.max_n = max_n.min(MAX_N);
        self
    }

    /// Says how many values the smallest universe has.
    pub fn min_n(mut self, min_n: usize) -> Self {
        self.min_n = min_n.max(1);
        self
    }

    /// Says how many checkpoints can be open at once.
    pub fn max_depth(mut self, max_depth: usize) -> Self {
        self.max_depth = max_depth.min(MAX_DEPTH);
        self
    }

    /// Says how many sets can exist at once; `usize::MAX` is any number. Without it, the drivers
    /// make up to four.
    pub fn max_sets(mut self, max_sets: usize) -> Self {
        self.max_sets = Some(max_sets.min(MAX_SETS));
        self
    }

    /// Says that every universe starts at `lo`. A range then bounds only unguarded arguments.
    pub fn starts_at(mut self, lo: i64) -> Self {
        self.starts_at = Some(lo);
        self
    }

    /// Says that the subject shows `fields` after every step, so that one which is left out breaks
    /// its property. One that has no meaning may be left out, such as `min` while the set is empty.
    pub fn shows(mut self, fields: &[Field]) -> Self {
        self.shows |= Field::set_of(fields);
        self
    }

    /// Says what a checkpoint can undo.
    pub fn undoes(self, undoes: Undoes) -> Self {
        Self { undoes, ..self }
    }

    /// Says what becomes of a narrowing step that would leave no member.
    pub fn wipeout(self, wipeout: Wipeout) -> Self {
        Self { wipeout, ..self }
    }

    /// Says whether some steps may go by without a look at the set, as they do by default. That
    /// finds faults in a lazy cache, which looking would refresh.
    pub fn quiet(self, quiet: bool) -> Self {
        Self { quiet, ..self }
    }

    #[doc(hidden)]
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The range, if universes may lie anywhere in it.
    pub(crate) fn offset_range(&self) -> Option<(i64, i64)> {
        self.range.filter(|_| self.starts_at.is_none())
    }

    /// The least and the greatest value at which a universe of `n` values may start.
    pub(crate) fn starts(&self, n: usize) -> (i64, i64) {
        let lo = self.starts_at.unwrap_or(0);
        (self.offset_range()).map_or((lo, lo), |(least, greatest)| {
            (least, greatest.saturating_sub(n as i64 - 1))
        })
    }

    /// The largest universe that both `max_n` and the room for it allow.
    pub(crate) fn largest_n(&self) -> usize {
        let (lo, hi) = self.offset_range().unwrap_or((self.starts(1).0, i64::MAX));
        hi.abs_diff(lo).saturating_add(1).min(self.max_n as u64) as usize
    }

    /// The field that the call of `step` is declared to return, if any.
    #[inline]
    pub(crate) fn promised_answer(&self, step: &Call) -> Fields {
        let answer = self
            .answers
            .iter()
            .find(|it| it.0 == step.operation.index());
        answer.map_or(0, |it| it.1.bit_if(true))
    }

    /// What makes it impossible to follow, if anything.
    pub(crate) fn flaw(&self) -> Option<String> {
        if let flaw @ Some(_) = self
            .mistake
            .clone()
            .or_else(|| self.flaw_of_the_operations())
        {
            return flaw;
        }
        let (min_n, largest) = (self.min_n, self.largest_n());
        Some(match self.range {
            Some((lo, hi)) if lo > hi => format!("the empty range {lo}‥{hi}"),
            _ if self.max_n == 0 => "max_n = 0, but a universe has at least one value".into(),
            _ if min_n > largest => format!("min_n = {min_n}, but no universe above N = {largest}"),
            _ if self.has_only_starts() => "no events, so there is nothing to check".into(),
            _ if self.max_depth == 0 && self.has(Event::Save) => {
                "max_depth = 0, so `save` could never run".into()
            }
            _ if self.max_sets.is_some_and(|most| most < 2)
                && self.has_any(Events::ADDING_A_SET) =>
            {
                "a max_sets below 2, so no set could ever be added".into()
            }
            _ => return self.flaw_of_the_code(),
        })
    }

    pub(crate) fn validate(&self) -> Result<(), Error> {
        let refusal = |flaw| Err(Error::Adapter(format!("`{}` declares {flaw}", self.name)));
        self.flaw().map_or(Ok(()), refusal)
    }
}
