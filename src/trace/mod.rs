//! Traces: sequences of steps, and the text files that hold them.

mod corpus;
mod file;
pub(crate) mod folder;
mod parse;
mod validator;

use std::hash::{Hash, Hasher};
use std::str::FromStr;
use std::{fmt, iter};

pub(crate) use corpus::Corpus;
pub use file::TraceFile;
pub(crate) use parse::parse_line;
pub(crate) use validator::Validator;
#[cfg(feature = "cli")]
pub(crate) use {
    file::{decode, read_within_limit},
    parse::lines_of,
};

pub use crate::error::TraceError;
#[doc(hidden)]
pub use crate::event::limits;
use crate::event::{Call, TraceContext};
use crate::event::{Event, Step, Universe};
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
#[derive(Clone, Eq)]
pub struct Trace(Vec<Call>);

/// Traces are equal if their text is, letter case aside. A file does not give an operation's kinds of argument.
impl PartialEq for Trace {
    fn eq(&self, other: &Self) -> bool {
        let is_alike = |(a, b): (&Call, &Call)| {
            (a.numbers(), a.quiet) == (b.numbers(), b.quiet)
                && a.operation.is_written_like(&b.operation)
        };
        self.len() == other.len() && self.0.iter().zip(&other.0).all(is_alike)
    }
}

impl Hash for Trace {
    fn hash<H: Hasher>(&self, state: &mut H) {
        for call in &self.0 {
            (call.event(), call.numbers(), call.quiet).hash(state);
            if call.operation.is_own() {
                call.name().to_ascii_lowercase().hash(state);
            }
        }
    }
}

impl Trace {
    /// For calls that were made within the guards. The first and the last on a set lose their `quiet`.
    pub(crate) fn of_calls(calls: impl IntoIterator<Item = Call>) -> Self {
        let mut calls = calls.into_iter().peekable();
        Self(Vec::from_iter(iter::from_fn(|| {
            let mut call = calls.next()?;
            call.force_look_at_trace_ends(calls.peek());
            Some(call)
        })))
    }

    /// Cuts `calls` into traces, before each start.
    pub(crate) fn split(calls: impl Iterator<Item = Call>) -> impl Iterator<Item = Self> {
        let mut calls = calls.peekable();
        iter::from_fn(move || {
            let start = calls.next()?;
            let rest = iter::from_fn(|| calls.next_if(|it| !it.event().starts()));
            Some(Self::of_calls(iter::once(start).chain(rest)))
        })
    }

    /// Its steps. The first starts a set.
    pub fn steps(&self) -> Vec<Step> {
        self.0.iter().map(Step::of).collect()
    }

    pub(crate) fn calls(&self) -> &[Call] {
        &self.0
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    /// Its steps, with each turn of a batch as one more.
    pub(crate) fn turns(&self) -> usize {
        self.0.iter().map(|step| step.turns().len().max(1)).sum()
    }

    pub(crate) fn quiet_steps(&self) -> usize {
        self.0.iter().filter(|step| step.quiet).count()
    }

    /// The universe of its first step.
    pub fn universe(&self) -> Universe {
        self.0[0].universe().expect("a trace starts a set")
    }

    pub(crate) fn last_step(&self) -> &Call {
        self.0.last().expect("a trace is not empty")
    }

    /// The most checkpoints that it has open at once.
    pub(crate) fn max_depth(&self) -> usize {
        self.after_each_step(|it| it.depth).max().unwrap_or(0)
    }

    /// The most sets that it has at once.
    pub(crate) fn max_sets(&self) -> usize {
        self.after_each_step(TraceContext::count).max().unwrap_or(1)
    }

    /// The number of the set that is current at its end, if it ever adds one.
    pub(crate) fn last_set(&self) -> Option<usize> {
        (self.after_each_step(|it| it.current).last()).filter(|_| self.max_sets() > 1)
    }

    /// The index of a quiet step after which its set is never looked at, although it lives on.
    pub(crate) fn unseen_quiet_step(&self) -> Option<usize> {
        let (mut context, mut unseen) = (TraceContext::default(), Vec::new());
        for (index, call) in self.0.iter().enumerate() {
            let before = context.current;
            context.apply(call);
            unseen.resize(context.count(), None);
            unseen[context.current] = call.quiet.then_some(index);
            // A look at the copy shows what the step did.
            if call.event() == Event::Copy {
                unseen[before] = None;
            }
        }
        unseen.into_iter().flatten().min()
    }

    fn after_each_step(&self, read: fn(&TraceContext) -> usize) -> impl Iterator<Item = usize> {
        let mut context = TraceContext::default();
        self.0.iter().map(move |step| {
            context.apply(step);
            read(&context)
        })
    }

    #[cfg(feature = "harness")]
    pub(crate) fn lines(&self) -> Vec<String> {
        self.0.iter().map(Call::to_string).collect()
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
        self.0
            .iter()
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
