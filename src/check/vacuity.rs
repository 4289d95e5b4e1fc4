//! Whether a run without a failure checked anything, and if not, why.

use super::{FileStatus, Report};
use crate::drivers::Driver;
use crate::event::{Event, Events, Kind, Operation};
use crate::subject::Wipeout;
use crate::text::{joined, shown};

/// Within so many steps, a driver sends every event whose guard it can meet.
const SHORT_RUN: u64 = 1000;

impl Report {
    /// Stored traces owe no event anything; a driver that generates them does.
    pub(super) fn is_generated(&self) -> bool {
        let mut drivers = self.stages.iter().filter_map(|stage| stage.driver);
        drivers.any(|driver| driver != Driver::Corpus)
    }

    /// Why the run says nothing of the subject, if that is so.
    pub(crate) fn vacuity(&self) -> Option<String> {
        let (subject, name) = (&self.declaration, self.declaration.name());
        if self.steps() == 0 {
            let skipped = self.files.iter().find_map(|file| match &file.status {
                FileStatus::Skipped { line, reason } => {
                    Some(format!("; {}:{line}: {reason}", shown(&file.path)))
                }
                _ => None,
            });
            return Some(format!(
                "no step of `{name}` was checked{}",
                skipped.unwrap_or_default()
            ));
        }
        let never_ran = subject.all_operations().filter(|it| !self.coverage.ran(it));
        let never_ran = joined(
            never_ran.map(|it| format!("`{it}`{}", self.needs(&it))),
            "; ",
        );
        // Without the model, only the set's own word says what such a call should have done.
        let idle = subject.operations_in(Events::STATED).find(|it| {
            it.has_its_effect()
                && !it.reads_the_model()
                && !self.coverage.reach(it).has_stated_a_key
        });
        let cause = if !self.is_generated() {
            return None;
        } else if !self.coverage.held_a_member() {
            "never held a member: it starts empty, and no `insert`, `put` or `addition` was given a new key"
                .into()
        } else if !never_ran.is_empty() {
            format!("declares what never ran: {never_ran}")
        } else if let Some(idle) = idle {
            format!(
                "never said that a key left or joined in `{idle}`: either that call does nothing, or it refines `skip`"
            )
        } else if subject.has(Event::Restore) && subject.undoable().is_empty() {
            "gave `restore` nothing to undo: declare an event that it undoes, or `undoes` \"growth\" or \"both\""
                .into()
        } else {
            return None;
        };
        let doubt = (self.steps() <= SHORT_RUN).then_some("; the run may have been too short");
        Some(format!("`{name}` {cause}{}", doubt.unwrap_or_default()))
    }

    /// The part of the guard of `operation` that a declaration can keep false.
    fn needs(&self, operation: &Operation) -> &'static str {
        let of_an_argument = |kind: &Kind| match kind {
            Kind::OtherSet => Some(" needs a second set, which only `new` or `copy` makes"),
            Kind::Outside => Some(" needs a value outside the universe, within a declared `range`"),
            Kind::Fresh => Some(" needs a fresh value, and a set that starts full has none"),
            Kind::Stale => Some(" needs a stale value, which only a removal makes"),
            Kind::Absent => Some(" needs an absent value"),
            _ => None,
        };
        (operation.arguments().iter().find_map(of_an_argument)).unwrap_or(match operation.event() {
            Event::Restore => " needs a checkpoint, which only `save` opens",
            event if event.is(Events::NARROWING) && self.declaration.wipeout == Wipeout::Never => {
                " would empty the set, and `wipeout` is \"never\""
            }
            _ => "",
        })
    }
}
