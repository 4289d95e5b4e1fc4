//! A step as the harness holds it, whether an event or an operation made it.

use std::collections::HashSet;
use std::fmt;
use std::sync::Arc;

use super::{Effect, Event, Events, InPlaceModel, Kind, ModelView, Operation, Signature, Universe};

/// One line of a trace, which `Display` writes.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Call {
    pub(crate) operation: Operation,
    numbers: Numbers,
    /// The set is not looked at after it.
    pub(crate) quiet: bool,
    attachment: Option<Arc<Attachment>>,
}

/// What a run adds to a call. No file holds it, and an edit of the numbers drops it.
#[derive(PartialEq, Eq, Hash)]
enum Attachment {
    /// On the way to the subject.
    Model(ModelView),
    /// On the way to the models.
    Effect(Effect),
}

/// Nearly every call has two numbers at most, and those need no allocation.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Numbers {
    Few(u8, [i64; 2]),
    Many(Arc<[i64]>),
}

impl Call {
    /// The word before a quiet step.
    pub(crate) const QUIET: &'static str = "quiet";

    /// `numbers` fit the arguments of `operation`.
    #[inline]
    pub(crate) fn new(operation: Operation, numbers: &[i64]) -> Self {
        let numbers = match *numbers {
            [] => Numbers::Few(0, [0, 0]),
            [only] => Numbers::Few(1, [only, 0]),
            [first, second] => Numbers::Few(2, [first, second]),
            _ => Numbers::Many(numbers.into()),
        };
        Self {
            operation,
            numbers,
            quiet: false,
            attachment: None,
        }
    }

    /// Readies it to be sent, with the state `before` it if it reads the model.
    pub(crate) fn attach_model(&mut self, before: &InPlaceModel) {
        let model = (self.operation.reads_the_model()).then(|| ModelView::of(before, self));
        self.attachment = model.map(|it| Attachment::Model(it).into());
    }

    pub(crate) fn attach_effect(&mut self, effect: Option<Effect>) {
        self.attachment = effect.map(|it| Attachment::Effect(it).into());
    }

    #[inline]
    pub(crate) fn model(&self) -> Option<&ModelView> {
        match self.attachment.as_deref()? {
            Attachment::Model(model) => Some(model),
            Attachment::Effect(_) => None,
        }
    }

    /// What it stated in the run that it comes from, if it comes from one.
    pub(crate) fn effect(&self) -> Option<&Effect> {
        match self.attachment.as_deref()? {
            Attachment::Effect(effect) => Some(effect),
            Attachment::Model(_) => None,
        }
    }

    #[inline]
    pub(crate) fn states_its_effect(&self) -> bool {
        self.event().is(Events::STATED)
    }

    #[inline]
    pub(crate) fn with_quiet(self, quiet: bool) -> Self {
        Self { quiet, ..self }
    }

    #[inline]
    pub(crate) fn event(&self) -> Event {
        self.operation.event()
    }

    pub(crate) fn calls(&self, operation: &Operation) -> bool {
        self.operation.is_written_like(operation)
    }

    /// The name of its operation.
    #[inline]
    pub fn name(&self) -> &str {
        self.operation.name()
    }

    /// Its arguments. Those of a universe are N and LO.
    #[inline]
    pub fn numbers(&self) -> &[i64] {
        match &self.numbers {
            Numbers::Few(length, numbers) => &numbers[..usize::from(*length)],
            Numbers::Many(numbers) => numbers,
        }
    }

    /// Its numbers, unless they are N and LO.
    #[inline]
    pub(crate) fn operands(&self) -> &[i64] {
        match self.event().is(Events::PLAIN_STARTS) {
            true => &[],
            false => self.numbers(),
        }
    }

    /// The universe that it starts, if it starts one.
    #[inline(always)]
    pub(crate) fn universe(&self) -> Option<Universe> {
        match self.event() {
            Event::Init | Event::InitEmpty => {
                Universe::new(self.numbers()[0] as usize, self.numbers()[1])
            }
            Event::InitWith => Universe::spanning(self.numbers()),
            _ => None,
        }
    }

    /// The numbers of each turn. Only a batch has more turns than one, or none.
    #[inline]
    pub(crate) fn turns(&self) -> impl ExactSizeIterator<Item = &[i64]> {
        let (numbers, width) = (self.numbers(), self.event().arguments().len());
        let (count, width) = match numbers.len() != width && self.event().is(Events::BATCHED) {
            true => (numbers.len() / width, width),
            false => (1, numbers.len()),
        };
        (0..count).map(move |turn| &numbers[turn * width..][..width])
    }

    /// The values of its list or the turns of its batch; 0 if it has neither.
    #[inline]
    pub(crate) fn list_length(&self) -> usize {
        match self.operation.takes_a_list() {
            true => self.numbers().len() / self.operation.arguments().len(),
            false => 0,
        }
    }

    /// Its numbers, each with its kind.
    #[inline]
    pub(crate) fn arguments(&self) -> impl Iterator<Item = (Kind, i64)> {
        let kinds = self.operation.arguments().iter().copied().cycle();
        kinds.zip(self.numbers().iter().copied())
    }

    /// The values that it names. N, LO, payloads and indices are not values.
    #[inline]
    pub(crate) fn values(&self) -> impl Iterator<Item = i64> {
        (self.arguments()).filter_map(|(kind, number)| kind.is_a_value().then_some(number))
    }

    /// The sets that it names.
    pub(crate) fn sets(&self) -> impl Iterator<Item = usize> {
        (self.arguments()).filter_map(|(kind, number)| kind.is_a_set().then_some(number as usize))
    }

    /// The same numbers, for `operation`, which takes as many.
    pub(crate) fn made_by(&self, operation: &Operation) -> Self {
        Self {
            operation: operation.clone(),
            ..self.clone()
        }
    }

    /// The same operation on other numbers. A list keeps the first of each.
    pub(crate) fn map_numbers(&self, mut change: impl FnMut(Kind, i64) -> i64) -> Self {
        let numbers = self.arguments().map(|(kind, number)| change(kind, number));
        let numbers = match self.operation.is(Events::ON_A_LIST) {
            true => distinct(numbers),
            false => numbers.collect(),
        };
        self.operation.on(&numbers).with_quiet(self.quiet)
    }

    pub(crate) fn map_values(&self, mut rename: impl FnMut(i64) -> i64) -> Self {
        self.map_numbers(|kind, it| if kind.is_a_value() { rename(it) } else { it })
    }

    /// Roughly what it takes a subject, in calls on a small set. `model` is the state before it.
    #[inline(always)]
    pub(crate) fn cost(&self, model: &InPlaceModel) -> u64 {
        const CELLS_IN_A_CALL: usize = 8;
        let n = self.universe().unwrap_or(model.universe()).n();
        let cells = match self.event() {
            // A checkpoint may be a copy of every set.
            Event::Save | Event::Restore => n * model.count(),
            Event::New | Event::Copy => n,
            _ if self.operation.reads_the_model() => {
                4 * model.size() + if self.quiet { 0 } else { n }
            }
            _ if !self.quiet => n,
            event if event.is(Events::BY_KEY) => 0,
            _ => model.size(),
        };
        (1 + self.operands().len() / 2 + cells / CELLS_IN_A_CALL) as u64
    }

    /// Makes it not quiet if it is the first or the last call on its set, as a trace begins and
    /// ends with a look. `next` is the call that follows it.
    #[inline]
    pub(crate) fn force_look_at_trace_ends(&mut self, next: Option<&Self>) {
        self.quiet &= !self.event().starts() && !Self::ends_a_trace(next);
    }

    /// Whether the call before `next` is the last on its set.
    #[inline]
    pub(crate) fn ends_a_trace(next: Option<&Self>) -> bool {
        next.is_none_or(|next| next.event().starts())
    }
}

impl fmt::Display for Call {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.quiet {
            write!(formatter, "{} ", Self::QUIET)?;
        }
        formatter.write_str(self.name())?;
        let numbers = match self.numbers() {
            [n, 0] if self.event().is(Events::PLAIN_STARTS) => &[*n],
            all => all,
        };
        for number in numbers {
            write!(formatter, " {number}")?;
        }
        if self.operation.is_own() {
            write!(formatter, " {} {}", Signature::AS, self.event())?;
        }
        Ok(())
    }
}

impl fmt::Debug for Call {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{self}")
    }
}

/// The first of each value, in order.
pub(crate) fn distinct(values: impl IntoIterator<Item = i64>) -> Vec<i64> {
    /// Up to here a search is quicker than hashing.
    const FEW: usize = 16;
    let mut values = Vec::from_iter(values);
    if values.len() <= FEW {
        for index in (1..values.len()).rev() {
            if values[..index].contains(&values[index]) {
                values.remove(index);
            }
        }
    } else if repeated(&values).is_some() {
        let mut seen = HashSet::new();
        values.retain(|&value| seen.insert(value));
    }
    values
}

/// The least value that is there twice.
pub(crate) fn repeated(values: &[i64]) -> Option<i64> {
    if values.is_sorted_by(|left, right| left < right) {
        return None;
    }
    let mut sorted = values.to_vec();
    sorted.sort_unstable();
    let pair = sorted.windows(2).find(|pair| pair[0] == pair[1]);
    pair.map(|pair| pair[0])
}
