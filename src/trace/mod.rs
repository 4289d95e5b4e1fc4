//! Traces: sequences of steps, and the text files that hold them.

mod corpus;
mod decode;
mod file;
pub(crate) mod folder;
mod parse;
mod validator;

use std::str::FromStr;
use std::{fmt, iter};

pub(crate) use corpus::Corpus;
pub use file::TraceFile;
pub(crate) use parse::parse_line;
pub(crate) use validator::Validator;
#[cfg(feature = "cli")]
pub(crate) use {
    decode::{decode, is_utf16},
    file::read_within_limit,
    parse::lines_of,
};

pub use crate::error::TraceError;
use crate::event::{Bookkeeping, Call};
pub use crate::event::{Event, OperationStep, Step, Universe, limits};
use crate::text::joined;

/// A sequence of steps that starts a set and keeps the guards that no declaration lifts.
///
/// `Display` writes the file format. Parsing reads it, and takes `;` between steps too.
///
/// ```
/// let trace: sparsecheck::Trace = "init 3; save; remove 0; restore".parse()?;
/// assert_eq!(trace.to_string(), "init 3\nsave\nremove 0\nrestore\n");
/// # Ok::<(), sparsecheck::trace::TraceError>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Trace {
    steps: Vec<Step>,
    /// For each step.
    quiet: Vec<bool>,
}

impl Trace {
    /// Makes a trace of `steps`, none of them [quiet](Self::is_quiet).
    ///
    /// # Errors
    /// Names the first step that no subject could be sent, counting steps as lines.
    pub fn new(steps: Vec<Step>) -> Result<Self, TraceError> {
        let mut validator = Validator::default();
        for (index, step) in steps.iter().enumerate() {
            validator
                .admit(step)
                .map_err(|cause| TraceError::at_line(index + 1, cause))?;
        }
        validator.finish().map_err(TraceError::whole)?;
        Ok(Self::generated(steps))
    }

    /// For steps that were made within the guards.
    pub(crate) fn generated(steps: Vec<Step>) -> Self {
        let quiet = vec![false; steps.len()];
        Self { steps, quiet }
    }

    /// Likewise. A step that cannot be quiet is not.
    pub(crate) fn of_calls(calls: impl IntoIterator<Item = Call>) -> Self {
        let mut calls = calls.into_iter().peekable();
        let parts = iter::from_fn(|| {
            let mut call = calls.next()?;
            call.force_look_at_trace_ends(calls.peek());
            Some((call.step, call.quiet))
        });
        let (steps, quiet) = parts.unzip();
        Self { steps, quiet }
    }

    /// Cuts `calls` into traces, before each start.
    pub(crate) fn split(calls: impl Iterator<Item = Call>) -> impl Iterator<Item = Self> {
        let mut calls = calls.peekable();
        iter::from_fn(move || {
            let start = calls.next()?;
            let rest = iter::from_fn(|| calls.next_if(|it| !it.step.event().starts()));
            Some(Self::of_calls(iter::once(start).chain(rest)))
        })
    }

    /// Its steps. The first starts a set.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// Whether the step at `index` is written `quiet STEP`: the set is not looked at after it.
    pub fn is_quiet(&self, index: usize) -> bool {
        self.quiet.get(index) == Some(&true)
    }

    /// Its steps, with each turn of a batch as one more.
    pub(crate) fn turns(&self) -> usize {
        self.steps
            .iter()
            .map(|step| step.turns().len().max(1))
            .sum()
    }

    pub(crate) fn quiet_steps(&self) -> usize {
        self.quiet.iter().filter(|&&quiet| quiet).count()
    }

    pub(crate) fn calls(&self) -> impl Iterator<Item = Call> {
        (self.steps.iter().zip(&self.quiet))
            .map(|(step, &quiet)| Call::from(step.clone()).with_quiet(quiet))
    }

    /// The universe of its first step.
    pub fn universe(&self) -> Universe {
        self.steps[0].universe().expect("a trace starts a set")
    }

    pub(crate) fn last_step(&self) -> &Step {
        self.steps.last().expect("a trace is not empty")
    }

    /// The most checkpoints that it has open at once.
    pub(crate) fn max_depth(&self) -> usize {
        self.after_each_step(Bookkeeping::depth).max().unwrap_or(0)
    }

    /// The most sets that it has at once.
    pub(crate) fn max_sets(&self) -> usize {
        self.after_each_step(Bookkeeping::count).max().unwrap_or(1)
    }

    /// The number of the set that is current at its end, if it ever adds one.
    pub(crate) fn last_set(&self) -> Option<usize> {
        (self.after_each_step(Bookkeeping::current).last()).filter(|_| self.max_sets() > 1)
    }

    /// The index of a quiet step after which its set is never looked at, although it lives on.
    pub(crate) fn unseen_quiet_step(&self) -> Option<usize> {
        let (mut bookkeeping, mut unseen) = (Bookkeeping::default(), Vec::new());
        for (index, call) in self.calls().enumerate() {
            let before = bookkeeping.current();
            bookkeeping.apply(&call.step);
            unseen.resize(bookkeeping.count(), None);
            unseen[bookkeeping.current()] = call.quiet.then_some(index);
            // A look at the copy shows what the step did.
            if call.step.event() == Event::Copy {
                unseen[before] = None;
            }
        }
        unseen.into_iter().flatten().min()
    }

    fn after_each_step(&self, read: fn(&Bookkeeping) -> usize) -> impl Iterator<Item = usize> {
        let mut bookkeeping = Bookkeeping::default();
        self.steps.iter().map(move |step| {
            bookkeeping.apply(step);
            read(&bookkeeping)
        })
    }

    /// Its steps on one line.
    pub(crate) fn inline(&self) -> String {
        joined(self.calls(), "; ")
    }
}

impl FromStr for Trace {
    type Err = TraceError;

    fn from_str(text: &str) -> Result<Self, TraceError> {
        parse::parse(text, parse::Separator::LineOrSemicolon).map(|parsed| parsed.trace)
    }
}

impl fmt::Display for Trace {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.calls()
            .try_for_each(|line| writeln!(formatter, "{line}"))
    }
}

impl fmt::Debug for Trace {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_tuple("Trace")
            .field(&self.inline())
            .finish()
    }
}
