//! What a subject says that it can do.

mod narrower;

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::operations::Closures;
use super::repertoire::Repertoire;
use super::{Field, Fields, Operations, Undoes, Wipeout};
use crate::error::Error;
use crate::event::limits::{MAX_DEPTH, MAX_N, MAX_SETS};
use crate::event::{Event, Events, Kind, Operation, Signature, Step, Universe};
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
/// assert!(declaration.has(Event::Init) && !declaration.has(Event::Bind));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Declaration {
    name: String,
    repertoire: Repertoire,
    pub(super) closures: Closures,
    /// What is wrong with one of its own operations.
    mistake: Option<String>,
    unguarded: Events,
    range: Option<(i64, i64)>,
    starts_at: Option<i64>,
    min_n: usize,
    max_n: usize,
    max_depth: usize,
    max_sets: Option<usize>,
    shows: Fields,
    /// The calls of a program that must return a field, by name.
    answers: Vec<(String, Field)>,
    undoes: Undoes,
    wipeout: Wipeout,
    quiet: bool,
}

impl Declaration {
    /// A subject called `name` in reports, with `events`. It has `init` too, unless they have
    /// `init_empty`, or an operation refines one of the two.
    pub fn new(name: &str, events: &[Event]) -> Self {
        Self {
            name: excerpt(name, 80),
            repertoire: Repertoire::new(events.iter().copied().collect(), Arc::default()),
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
        }
    }

    /// Gives the subject's own methods and invariants, in place of any earlier ones.
    #[must_use]
    pub fn operations<S: 'static>(self, operations: Operations<S>) -> Self {
        let declared = self.with_signatures(operations.signatures());
        Self {
            mistake: operations.mistake(),
            closures: Closures::of(operations),
            ..declared
        }
    }

    pub(crate) fn with_signatures(self, own: Vec<Arc<Signature>>) -> Self {
        let repertoire = self.repertoire.with_own(own);
        Self { repertoire, ..self }
    }

    /// Says that `events` take any value of the universe, member or not, on an empty set too.
    /// `iterate_remove` then removes any member, and not only the one just yielded. An operation that
    /// refines such an event still takes only what its own arguments say.
    #[must_use]
    pub fn unguarded(mut self, events: &[Event]) -> Self {
        self.unguarded = self.unguarded.chain(events.iter().copied()).collect();
        self
    }

    /// Says that universes may lie anywhere in `range`, and that unguarded events other than
    /// `insert` and `put` take any value of it. Without a range, every universe starts at 0.
    #[must_use]
    pub fn range<T: Into<i64>>(mut self, range: RangeInclusive<T>) -> Self {
        let (least, greatest) = range.into_inner();
        self.range = Some((least.into(), greatest.into()));
        self
    }

    /// Says how many values the largest universe has.
    #[must_use]
    pub fn max_n(mut self, max_n: usize) -> Self {
        self.max_n = max_n.min(MAX_N);
        self
    }

    /// Says how many values the smallest universe has.
    #[must_use]
    pub fn min_n(mut self, min_n: usize) -> Self {
        self.min_n = min_n.max(1);
        self
    }

    /// Says how many checkpoints can be open at once.
    #[must_use]
    pub fn max_depth(mut self, max_depth: usize) -> Self {
        self.max_depth = max_depth.min(MAX_DEPTH);
        self
    }

    /// Says how many sets can exist at once; `usize::MAX` is any number. Without it, the drivers
    /// make up to four.
    #[must_use]
    pub fn max_sets(mut self, max_sets: usize) -> Self {
        self.max_sets = Some(max_sets.min(MAX_SETS));
        self
    }

    /// Says that every universe starts at `lo`. A range then bounds only unguarded arguments.
    #[must_use]
    pub fn starts_at(mut self, lo: i64) -> Self {
        self.starts_at = Some(lo);
        self
    }

    /// Says that the subject shows `fields` after every step, so that one which is left out breaks
    /// its property. One that has no meaning may be left out, such as `min` while the set is empty.
    #[must_use]
    pub fn shows(mut self, fields: &[Field]) -> Self {
        self.shows |= Field::set_of(fields);
        self
    }

    #[cfg(feature = "harness")]
    pub(crate) fn with_answers(self, answers: Vec<(String, Field)>) -> Self {
        Self { answers, ..self }
    }

    /// Says what a checkpoint can undo.
    #[must_use]
    pub fn undoes(self, undoes: Undoes) -> Self {
        Self { undoes, ..self }
    }

    /// Says what becomes of a narrowing step that would leave no member.
    #[must_use]
    pub fn wipeout(self, wipeout: Wipeout) -> Self {
        Self { wipeout, ..self }
    }

    /// Says whether some steps may go by without a look at the set, as they do by default. That
    /// finds faults in a lazy cache, which looking would refresh.
    #[must_use]
    pub fn quiet(self, quiet: bool) -> Self {
        Self { quiet, ..self }
    }

    /// The subject's name in reports.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether the subject has `event`, or an operation that refines it.
    #[inline]
    pub fn has(&self, event: Event) -> bool {
        self.repertoire.events.has(event)
    }

    /// The events that the subject [has](Self::has), in their own order.
    pub fn events(&self) -> impl Iterator<Item = Event> + Clone + '_ {
        self.repertoire.events
    }

    /// All that it can be sent: plain events, and then its own operations.
    pub(crate) fn all_operations(&self) -> impl Iterator<Item = Operation> + Clone {
        self.operations_in(Events::ANY)
    }

    /// Those of them that have the effect of an event of `class`.
    #[inline]
    pub(crate) fn operations_in(&self, class: Events) -> impl Iterator<Item = Operation> + Clone {
        self.repertoire.in_class(class)
    }

    /// The events that it takes under their own words.
    #[inline]
    pub(crate) fn plain_events(&self) -> Events {
        self.repertoire.plain()
    }

    #[inline]
    pub(crate) fn own_operations(&self) -> &[Arc<Signature>] {
        self.repertoire.own()
    }

    /// The operations that refine `event`, and whose arguments let them have its effect.
    pub(crate) fn with_the_effect_of(&self, event: Event) -> impl Iterator<Item = Operation> {
        (self.operations_in(event.into())).filter(Operation::has_its_effect)
    }

    /// What fills a set that starts empty: with payloads, if it can.
    pub(crate) fn key_adder(&self) -> Option<Operation> {
        let adders = self
            .operations_in(Events::GROWING)
            .filter(Operation::adds_new_keys);
        adders.min_by_key(|it| it.event() != Event::Put)
    }

    /// Whether the harness's keys are only names for its handles, which it never sees.
    pub(crate) fn issues_its_keys(&self) -> bool {
        self.key_adder().is_some_and(|it| it.takes(&[Kind::Fresh]))
    }

    /// The events of `class` that the subject has.
    #[inline]
    pub(crate) fn events_in(&self, class: Events) -> Events {
        self.repertoire.events.and(class)
    }

    #[inline]
    pub(crate) fn has_any(&self, class: Events) -> bool {
        !self.events_in(class).is_empty()
    }

    #[inline]
    pub(crate) fn backtracks(&self) -> bool {
        self.has(Event::Save) && self.has(Event::Restore)
    }

    #[inline]
    pub(crate) fn undo_policy(&self) -> Undoes {
        self.undoes
    }

    #[inline]
    pub(crate) fn wipeout_policy(&self) -> Wipeout {
        self.wipeout
    }

    #[inline]
    pub(crate) fn takes_quiet(&self) -> bool {
        self.quiet
    }

    /// Its events that change a set's members under a checkpoint.
    pub(crate) fn undoable(&self) -> Events {
        self.events_in(Events::NARROWING.or(Events::GROWING))
            .except(self.undoes.barred_under_checkpoint())
    }

    /// Whether it has no event but a start over a universe.
    pub(crate) fn has_only_starts(&self) -> bool {
        self.repertoire.events == self.events_in(Events::PLAIN_STARTS)
    }

    /// The step that starts a set over `universe`: a full one, if it can.
    pub(crate) fn start(&self, universe: Universe) -> Step {
        self.first_start().over(universe)
    }

    fn first_start(&self) -> Operation {
        let starts = self.operations_in(Events::PLAIN_STARTS);
        starts
            .min_by_key(Operation::event)
            .expect("every subject has one")
    }

    pub(crate) fn every_start(&self, universe: Universe) -> Vec<Step> {
        let starts = self.operations_in(Events::PLAIN_STARTS);
        starts.map(|start| start.over(universe)).collect()
    }

    #[inline]
    pub(crate) fn is_unguarded(&self, event: Event) -> bool {
        self.unguarded.and(self.plain_events()).has(event)
    }

    /// Whether `operation` is a plain event that is unguarded.
    #[inline]
    pub(crate) fn lifts_the_guard_of(&self, operation: &Operation) -> bool {
        !operation.is_own() && self.is_unguarded(operation.event())
    }

    /// The least and greatest values of the declared range.
    pub(crate) fn value_range(&self) -> Option<(i64, i64)> {
        self.range
    }

    pub(crate) fn fixed_start(&self) -> Option<i64> {
        self.starts_at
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

    pub(crate) fn smallest_n(&self) -> usize {
        self.min_n
    }

    /// The largest universe that both `max_n` and the room for it allow.
    pub(crate) fn largest_n(&self) -> usize {
        let (lo, hi) = self.offset_range().unwrap_or((self.starts(1).0, i64::MAX));
        hi.abs_diff(lo).saturating_add(1).min(self.max_n as u64) as usize
    }

    #[inline]
    pub(crate) fn depth_limit(&self) -> usize {
        self.max_depth
    }

    #[inline]
    pub(crate) fn set_limit(&self) -> Option<usize> {
        self.max_sets
    }

    #[inline]
    pub(crate) fn promised_fields(&self) -> Fields {
        self.shows
    }

    /// The field that the call of `step` is declared to return, if any.
    #[inline]
    pub(crate) fn promised_answer(&self, step: &Step) -> Fields {
        let answer = self.answers.iter().find(|it| it.0 == step.name());
        answer.map_or(0, |it| it.1.if_shown(true))
    }

    /// What makes it impossible to follow, if anything.
    pub(crate) fn flaw(&self) -> Option<String> {
        if let flaw @ Some(_) = self.mistake.clone().or_else(|| self.repertoire.flaw()) {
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
            _ => return None,
        })
    }

    pub(crate) fn validate(&self) -> Result<(), Error> {
        let refusal = |flaw| Err(Error::Adapter(format!("`{}` declares {flaw}", self.name)));
        self.flaw().map_or(Ok(()), refusal)
    }

    /// Whether the two differ in name at most.
    #[cfg(feature = "harness")]
    pub(crate) fn allows_the_same_as(&self, other: &Self) -> bool {
        let name = other.name.clone();
        *other
            == Self {
                name,
                ..self.clone()
            }
    }
}
