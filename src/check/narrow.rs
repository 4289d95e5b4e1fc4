//! Narrowing a subject's declaration for one run.

use std::ops::RangeInclusive;

use super::Check;
use crate::error::Error;
use crate::event::{Event, Operation};
use crate::subject::Declaration;
use crate::text::{excerpt, grouped, joined, nearest};

#[derive(Clone)]
pub(super) enum Narrowing {
    /// An event's word, or the name of one of the subject's own operations.
    Without(String),
    Range(i64, i64),
    MaxN(usize),
}

impl Narrowing {
    /// Its option on the command line.
    #[cfg(feature = "cli")]
    pub(super) fn option(&self) -> String {
        match self {
            Self::Without(name) => format!("--without={name}"),
            Self::Range(lo, hi) => format!("--range={lo}..{hi}"),
            Self::MaxN(n) => format!("--max-n={n}"),
        }
    }

    /// What it leaves out.
    fn omission(&self) -> String {
        match self {
            Self::Without(name) => format!("`{}`", excerpt(name, 60)),
            Self::Range(lo, hi) => format!("values outside {lo}‥{hi}"),
            Self::MaxN(n) => format!("universes above N = {}", grouped(*n)),
        }
    }

    /// What is left of `declaration`, or why nothing is.
    fn of(&self, declaration: &Declaration) -> Result<Declaration, &'static str> {
        let narrower = match *self {
            Self::Without(ref name) => {
                let leave_out = |rest: Declaration, it: &Operation| match rest.cannot_do_without(it)
                {
                    true => Err("no way to start"),
                    false => Ok(rest.without(it)),
                };
                meant_by(name, declaration)
                    .iter()
                    .try_fold(declaration.clone(), leave_out)?
            }
            Self::Range(lo, hi) => declaration.within(lo, hi).ok_or("no universe")?,
            Self::MaxN(n) => declaration.clone().max_n(n.min(declaration.largest_n())),
        };
        match narrower.flaw() {
            Some(_) if narrower.has_only_starts() => Err("no event to check"),
            Some(_) => Err("no universe"),
            None => Ok(narrower),
        }
    }
}

/// The operation called `name`, or else all that refine the event of that name.
fn meant_by(name: &str, subject: &Declaration) -> Vec<Operation> {
    match subject.all_operations().find(|it| it.is_named(name)) {
        Some(operation) => vec![operation],
        None => subject
            .all_operations()
            .filter(|it| it.event().name() == name)
            .collect(),
    }
}

/// A misspelt name would leave nothing out. An event that the subject lacks is no mistake.
fn check_name(name: &str, subject: &Declaration) -> Result<(), Error> {
    let own = Vec::from_iter(subject.own_operations());
    let unknown = match Event::named_after_as(name).or_else(|_| Event::named(name)) {
        Err(unknown) if !own.iter().any(|it| it.is_named(name)) => unknown,
        _ => return Ok(()),
    };
    let names = || own.iter().map(|it| it.name());
    Err(Error::Usage(match nearest(name, names()) {
        _ if own.is_empty() => format!("cannot leave out the {unknown}"),
        Some(near) => format!(
            "cannot leave out `{}`; did you mean `{near}`?",
            excerpt(name, 60)
        ),
        None => format!(
            "cannot leave out the {unknown}\n  the operations of `{}` are {}",
            subject.name(),
            joined(names(), ", ")
        ),
    }))
}

/// What they leave out between them.
pub(super) fn omitted(narrowings: &[Narrowing]) -> String {
    joined(narrowings.iter().map(|it| it.omission()), " and ")
}

impl Check {
    /// Leaves `event` out of this run; call it again for another. `save` takes `restore` with it.
    /// The operations that refine it stay, unless the subject has it through them alone.
    pub fn without(self, event: Event) -> Self {
        self.without_operation(event.name())
    }

    /// Leaves the subject's own operation `name` out of this run.
    pub fn without_operation(self, name: &str) -> Self {
        self.narrowed(Narrowing::Without(name.into()))
    }

    /// Keeps the universes and the arguments of this run within `range`.
    pub fn range<T: Into<i64>>(self, range: RangeInclusive<T>) -> Self {
        let (least, greatest) = range.into_inner();
        self.narrowed(Narrowing::Range(least.into(), greatest.into()))
    }

    /// Keeps the universes of this run to at most `max_n` values.
    pub fn max_n(self, max_n: usize) -> Self {
        self.narrowed(Narrowing::MaxN(max_n))
    }

    fn narrowed(mut self, narrowing: Narrowing) -> Self {
        self.narrowings.push(narrowing);
        self
    }

    /// The subject's declaration as this run narrows it.
    pub(crate) fn declared(&self) -> Result<Declaration, Error> {
        let mut declaration = self.target.declaration().clone();
        declaration.validate()?;
        for (last, narrowing) in self.narrowings.iter().enumerate() {
            if let Narrowing::Without(name) = narrowing {
                check_name(name, self.target.declaration())?;
            }
            declaration = narrowing.of(&declaration).map_err(|nothing| {
                let omitted = omitted(&self.narrowings[..=last]);
                Error::Usage(format!(
                    "without {omitted}, `{}` has {nothing}",
                    declaration.name()
                ))
            })?;
        }
        Ok(declaration)
    }

    /// The part of that which the level judges.
    #[cfg(feature = "harness")]
    pub(crate) fn judged(&self) -> Result<Declaration, Error> {
        Ok(self.level.part_of(&self.declared()?))
    }
}
