//! Narrowing a subject's declaration for one run.

use std::ops::RangeInclusive;

use super::Check;
use crate::error::Error;
use crate::event::Event;
use crate::subject::Declaration;
use crate::text::{grouped, joined};

#[derive(Clone, Copy)]
pub(super) enum Narrowing {
    Without(Event),
    Range(i64, i64),
    MaxN(usize),
}

impl Narrowing {
    /// Its option on the command line.
    #[cfg(feature = "cli")]
    pub(super) fn option(self) -> String {
        match self {
            Self::Without(event) => format!("--without={event}"),
            Self::Range(lo, hi) => format!("--range={lo}..{hi}"),
            Self::MaxN(n) => format!("--max-n={n}"),
        }
    }

    /// What it leaves out.
    fn omission(self) -> String {
        match self {
            Self::Without(event) => format!("`{event}`"),
            Self::Range(lo, hi) => format!("values outside {lo}‥{hi}"),
            Self::MaxN(n) => format!("universes above N = {}", grouped(n)),
        }
    }

    /// What is left of `declaration`, or why nothing is.
    fn of(self, declaration: &Declaration) -> Result<Declaration, &'static str> {
        let narrower = match self {
            Self::Without(event) if declaration.without(event).has(event) => {
                return Err("no way to start");
            }
            Self::Without(event) => declaration.without(event),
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

/// What they leave out between them.
pub(super) fn omitted(narrowings: &[Narrowing]) -> String {
    joined(narrowings.iter().map(|it| it.omission()), " and ")
}

impl Check {
    /// Leaves `event` out of this run; call it again for another. `save` takes `restore` with it.
    pub fn without(self, event: Event) -> Self {
        self.narrowed(Narrowing::Without(event))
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
    pub(super) fn declared(&self) -> Result<Declaration, Error> {
        let mut declaration = self.target.declaration().clone();
        declaration.validate()?;
        for (last, narrowing) in self.narrowings.iter().enumerate() {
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
