//! Whether a run without a failure checked anything, and if not, why.

use super::{FileStatus, Report};
use crate::drivers::Driver;
use crate::event::{Event, Events, Kind, Operation};
use crate::subject::{Undoes, Wipeout};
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
        let name = self.declaration.name();
        if self.steps() == 0 {
            let skipped = self.first_skipped_file().unwrap_or_default();
            return Some(format!("no step of `{name}` was checked{skipped}"));
        }
        if !self.is_generated() {
            return None;
        }
        if !self.coverage.held_a_member() && self.declaration.key_adder().is_none() {
            let cause = match self.declaration.has_any(Events::GROWING) {
                true => "nothing that refines `insert` or `put` takes a new key",
                false => "neither `insert` nor `put` is sent",
            };
            return Some(format!(
                "`{name}` never held a member: it starts empty, and {cause}"
            ));
        }
        let operations = self.declaration.all_operations();
        let never_ran = Vec::from_iter(operations.filter(|it| !self.coverage.ran(it)));
        if !never_ran.is_empty() {
            let with_causes = (never_ran.iter())
                .filter_map(|it| Some(format!("`{it}` {}", self.why_it_cannot_run(it)?)));
            let causes = Some(joined(with_causes, "; ")).filter(|it| !it.is_empty());
            return Some(format!(
                "`{name}` declares {}, which never ran: {}",
                joined(never_ran, ", "),
                causes.unwrap_or_else(|| "the run was too short".into())
            ));
        }
        if !self.coverage.held_a_member() {
            return Some(format!(
                "`{name}` never held a member: the run was too short"
            ));
        }
        // No number of steps would have put `restore` to the test.
        let cannot_undo = self.coverage.undid_nothing() && self.declaration.undoable().is_empty();
        cannot_undo.then(|| {
            let advice = self.undoes_hint().unwrap_or_else(|| {
                "declare an event that takes a value out, or leave out `save` and `restore`".into()
            });
            format!("for `{name}`, `restore` never had anything to undo; {advice}")
        })
    }

    fn first_skipped_file(&self) -> Option<String> {
        self.files.iter().find_map(|file| match &file.status {
            FileStatus::Skipped { line, reason } => {
                Some(format!("; {}:{line}: {reason}", shown(&file.path)))
            }
            _ => None,
        })
    }

    /// What in the declaration keeps the guard of `operation` false, if anything does.
    fn why_it_cannot_run(&self, operation: &Operation) -> Option<&'static str> {
        let (subject, event) = (&self.declaration, operation.event());
        let takes = |kind| operation.arguments().contains(&kind);
        let never_empties = subject.wipeout == Wipeout::Never;
        let is_long = self.steps() > SHORT_RUN;
        let can_remove = (subject.operations_in(Events::NARROWING)).any(|it| it.has_its_effect());
        let starts_with_room = subject.has_any(Events::of(&[Event::InitEmpty, Event::InitWith]));
        let would_empty = event == Event::Clear
            || event.is(Events::NARROWING) && (is_long || subject.largest_n() == 1);
        Some(match event {
            Event::Restore if !subject.has(Event::Save) => {
                "needs a checkpoint, which only `save` opens"
            }
            Event::Subtract if !subject.has_any(Events::ADDING_A_SET) => {
                "needs a second set, which only `new` or `copy` makes"
            }
            _ if takes(Kind::Outside) && (subject.range.is_none() || is_long) => {
                "needs a value outside the universe, and no declared `range` has one"
            }
            _ if takes(Kind::Fresh) && !starts_with_room => {
                "needs a fresh value, and a set that starts full has none"
            }
            _ if takes(Kind::Stale) && !can_remove => {
                "needs a stale value, and nothing takes a member out"
            }
            _ if never_empties && would_empty => "would empty the set, and `wipeout` is \"never\"",
            _ if takes(Kind::Absent)
                && !subject.lifts_the_guard_of(operation)
                && (is_long || !can_remove && !starts_with_room) =>
            {
                "needs an absent value, and the set was full whenever it could be sent"
            }
            _ if is_long && operation.is_own() => "never met a set that had its arguments",
            _ => return None,
        })
    }

    /// What to declare if its checkpoints undo something that they were not given to undo.
    pub(super) fn undoes_hint(&self) -> Option<String> {
        let (subject, undoes) = (&self.declaration, self.declaration.undoes);
        let (class, other) = match undoes {
            Undoes::Growth => (Events::NARROWING, Undoes::Narrowing),
            _ => (Events::GROWING, Undoes::Growth),
        };
        let event = subject
            .events
            .and(class.and(undoes.barred_under_checkpoint()))
            .first()?;
        let wanted = if subject.undoable().is_empty() && event != Event::Put {
            other
        } else {
            Undoes::Both
        };
        Some(format!(
            "`{event}` is not sent under a checkpoint; if one undoes it, declare `undoes` \"{wanted}\""
        ))
    }
}
