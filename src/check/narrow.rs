//! Narrowing a subject's declaration for one run.

use std::ops::RangeInclusive;

use super::Check;
use crate::error::Error;
use crate::event::{Event, Operation};
use crate::subject::Declaration;
use crate::text::{excerpt, grouped, joined, unknown};

impl Check {
    /// Leaves `event` out of this run; call it again for another. `save` takes `restore` with it.
    /// The operations that refine it stay, unless the subject has it through them alone.
    pub fn without(self, event: Event) -> Self {
        self.without_operation(event.name())
    }

    /// Leaves the subject's own operation `name` out of this run.
    pub fn without_operation(mut self, name: &str) -> Self {
        self.without.push(name.into());
        self
    }

    /// Keeps the universes and the arguments of this run within `range`.
    pub fn range<T: Into<i64>>(mut self, range: RangeInclusive<T>) -> Self {
        let (least, greatest) = range.into_inner();
        let (lo, hi) = self.range.unwrap_or((i64::MIN, i64::MAX));
        self.range = Some((lo.max(least.into()), hi.min(greatest.into())));
        self
    }

    /// Keeps the universes of this run to at most `max_n` values.
    pub fn max_n(mut self, max_n: usize) -> Self {
        self.max_n = Some(max_n.min(self.max_n.unwrap_or(max_n)));
        self
    }

    /// What `without`, `range` and `max_n` leave out, in words.
    pub(super) fn omitted(&self) -> Option<String> {
        let quoted = |name: &String| format!("`{}`", excerpt(name, 60));
        let outside = |(lo, hi)| format!("values outside {lo}‥{hi}");
        let above = |n| format!("universes above N = {}", grouped(n));
        let parts = (self.without.iter().map(quoted))
            .chain(self.range.map(outside))
            .chain(self.max_n.map(above));
        Some(joined(parts, " and ")).filter(|it| !it.is_empty())
    }

    /// The subject's declaration as this run narrows it.
    pub(crate) fn declared(&self) -> Result<Declaration, Error> {
        let own = self.target.declaration();
        let omitted = self.omitted().unwrap_or_default();
        own.validate()?;
        let has_no =
            |what| Error::Usage(format!("without {omitted}, `{}` has no {what}", own.name()));
        let mut rest = own
            .clone()
            .max_n(own.max_n.min(self.max_n.unwrap_or(usize::MAX)));
        if let Some((lo, hi)) = self.range {
            rest = rest.within(lo, hi).ok_or_else(|| has_no("universe"))?;
        }
        for name in &self.without {
            for operation in meant_by(name, own)? {
                rest = rest.without(&operation);
                if rest.operations.contains(&operation) {
                    return Err(has_no("way to start"));
                }
            }
        }
        match rest.flaw() {
            Some(_) if rest.has_only_starts() => Err(has_no("event to check")),
            Some(_) => Err(has_no("universe")),
            None => Ok(rest),
        }
    }

    /// The part of that which the level judges.
    #[cfg(feature = "harness")]
    pub(crate) fn judged(&self) -> Result<Declaration, Error> {
        Ok(self.level.part_of(&self.declared()?))
    }
}

/// The operation called `name`, or else all that refine the event of that name. A misspelt name is
/// a mistake, and an event that the subject lacks is none.
fn meant_by(name: &str, subject: &Declaration) -> Result<Vec<Operation>, Error> {
    if let Some(operation) = subject.all_operations().find(|it| it.is_meant_by(name)) {
        return Ok(vec![operation]);
    }
    let event = Event::named_after_as(name).map_err(|_| {
        let names = subject.operations.iter().map(Operation::name);
        Error::Usage(format!(
            "cannot leave out the {}",
            unknown("operation", name, names)
        ))
    })?;
    Ok(subject.operations_in(event.into()).collect())
}
