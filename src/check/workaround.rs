//! Working around a failure: the least that a declaration must lose for its trace not to fit.

use super::Failure;
use super::fault_kind::{farthest_value, own_cause};
use crate::event::{Event, Events, Operation};
use crate::subject::{Declaration, GENERATED_SETS, Wipeout};
use crate::text::{counted, grouped};

/// A shrunk trace that is longer than this counts its steps, whatever the universe.
const LONG: usize = 24;
/// No run takes more workarounds.
const MOST: usize = 64;

/// What a shrunk trace has that its fault may need, from the least loss to the greatest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Trigger {
    Quiet,
    FarValues,
    Size,
    Sets,
    Depth,
    Emptying,
    NoGuard,
    Offset,
    Event,
}

#[derive(Default)]
pub(super) struct Workarounds {
    /// Every failure so far, with what was left out for it.
    taken: Vec<(Failure, Trigger)>,
}

impl Workarounds {
    /// Whether `failure` is of a new fault, and the declaration to go on with, with what it lacks.
    pub(super) fn find(
        &mut self,
        failure: &Failure,
        allowed: &Declaration,
    ) -> (bool, Option<(Declaration, String)>) {
        let way = |trigger: Trigger| {
            (trigger.avoided(failure, allowed)).map(|(rest, omission)| (trigger, rest, omission))
        };
        let mut ways = Vec::from_iter(Trigger::ALL.into_iter().filter_map(way));
        ways.retain(|(_, rest, _)| {
            rest.flaw().is_none() && rest.first_refused(&failure.trace).is_some()
        });
        let trigger = ways.first().map_or(Trigger::Event, |way| way.0);
        let is_again = |(old, old_trigger): &&(Failure, Trigger)| {
            is_same_fault((old, *old_trigger), (failure, trigger))
        };
        let earlier = Vec::from_iter(self.taken.iter().filter(is_again));
        // A workaround that led back to the same fault is not taken further.
        let led_back = |way| {
            earlier
                .iter()
                .any(|(old, it)| *it == way && suspect(old) == suspect(failure))
        };
        let way = ways.into_iter().find(|way| !led_back(way.0));
        let is_new = earlier.is_empty();
        self.taken
            .push((failure.clone(), way.as_ref().map_or(trigger, |way| way.0)));
        (
            is_new,
            way.filter(|_| self.taken.len() <= MOST)
                .map(|(_, rest, omission)| (rest, omission)),
        )
    }
}

/// The operation of the last step. A shrunk trace has a `skip` only if that did harm, so it comes first.
fn suspect(failure: &Failure) -> Operation {
    let skip = failure
        .trace
        .steps()
        .iter()
        .rfind(|it| it.event() == Event::Skip);
    skip.unwrap_or(failure.trace.last_step()).operation()
}

fn is_long(failure: &Failure) -> bool {
    failure.trace.steps().len() > LONG
}

/// From outside, faults can only be told apart by how they show.
fn is_same_fault(
    (old, old_trigger): (&Failure, Trigger),
    (new, trigger): (&Failure, Trigger),
) -> bool {
    let (old_cause, cause) = (own_cause(&old.failed_step), own_cause(&new.failed_step));
    if old_cause.is_some() || cause.is_some() {
        return old_cause == cause;
    }
    // The shrinker takes a nest, an absent value or an offset merely to save a step, too.
    let was_a_short_cut = old_trigger >= Trigger::Depth && trigger == Trigger::Event;
    old.violations()[0].obligation() == new.violations()[0].obligation() && was_a_short_cut
        || old.failed_step.breaks_the_same_as(&new.failed_step)
            && (old_trigger == trigger || is_long(old) && is_long(new))
}

impl Trigger {
    const ALL: [Self; 9] = {
        use Trigger::*;
        [
            Quiet, FarValues, Size, Sets, Depth, Emptying, NoGuard, Offset, Event,
        ]
    };

    /// `allowed` without it, and what that leaves out in words, if `failure` has it.
    fn avoided(self, failure: &Failure, allowed: &Declaration) -> Option<(Declaration, String)> {
        let (trace, last, rest) = (&failure.trace, suspect(failure), allowed.clone());
        let (n, depth) = (trace.universe().n(), trace.max_depth());
        Some(match self {
            Self::Quiet if trace.quiet_steps() > 0 => (rest.quiet(false), "quiet steps".into()),
            Self::FarValues => {
                // Half, so that the difference of two values stays short of it too.
                let half = (farthest_value(trace, allowed).saturating_sub(1) / 2) as i64;
                let nearer = allowed
                    .within(-half, half)
                    .filter(|_| half as usize > n + 50)?;
                (nearer, format!("values beyond ±{}", grouped(half)))
            }
            Self::Size if n > allowed.smallest_n() + 8 && !is_long(failure) => (
                rest.max_n(n - 1),
                format!("universes above N = {}", grouped(n - 1)),
            ),
            Self::Sets if trace.max_sets() > GENERATED_SETS => {
                let most = trace.max_sets() - 1;
                (
                    rest.max_sets(most),
                    format!("more than {} sets", grouped(most)),
                )
            }
            Self::Depth if depth > 1 => {
                let omission = format!("more than {} open", counted(depth - 1, "checkpoint"));
                (rest.max_depth(depth - 1), omission)
            }
            Self::Emptying
                if last.is(Events::NARROWING)
                    && !allowed.has_any(Events::of(&[Event::Clear, Event::InitEmpty]))
                    && allowed.wipeout_policy() == Wipeout::Fails =>
            {
                (
                    rest.wipeout(Wipeout::Never),
                    "steps that empty the set".into(),
                )
            }
            Self::NoGuard if last.is_own() && allowed.guarded().first_refused(trace).is_none() => (
                allowed.guarding_own(&last),
                format!("`{last}` outside its guard"),
            ),
            Self::NoGuard => {
                let event = trace.steps()[allowed.guarded().first_refused(trace)?.index].event();
                (
                    rest.guarding(Events::of(&[event])),
                    format!("`{event}` outside its guard"),
                )
            }
            Self::Offset
                if allowed
                    .offset_range()
                    .is_some_and(|(lo, hi)| lo <= 0 && 0 <= hi) =>
            {
                let from_zero = allowed.within(0, i64::MAX).map_or(0, |it| it.largest_n());
                (
                    rest.starts_at(0).max_n(from_zero),
                    "universes that do not start at 0".into(),
                )
            }
            Self::Event if last == Event::Init.into() || allowed.cannot_do_without(&last) => {
                (rest.min_n(n + 1), format!("universes up to N = {n}"))
            }
            Self::Event => (rest.without(&last), format!("`{last}`")),
            _ => return None,
        })
    }
}
