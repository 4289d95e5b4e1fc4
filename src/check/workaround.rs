//! Steering round a failure: the least that a declaration must lose for its trace not to fit.

use super::Failure;
use crate::event::{Event, Events, Step};
use crate::lockstep::Violation;
use crate::subject::{Declaration, Field, Wipeout};
use crate::text::{counted, grouped};

/// A shrunk trace that is longer than this counts its steps, whatever the universe.
const LONG: usize = 24;
/// No run takes more detours.
const MOST: usize = 64;

/// What a shrunk trace has that its fault may need, from the least loss to the greatest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Trigger {
    Quiet,
    FarValues,
    Size,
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
    pub(super) fn round(
        &mut self,
        failure: &Failure,
        allowed: &Declaration,
    ) -> (bool, Option<(Declaration, String)>) {
        let mut ways = ways_to_avoid(failure, allowed);
        ways.retain(|(_, rest, _)| {
            rest.flaw().is_none() && rest.first_refused(&failure.trace).is_some()
        });
        let trigger = ways.first().map_or(Trigger::Event, |way| way.0);
        let is_again = |(old, old_trigger): &&(Failure, Trigger)| {
            is_same_fault((old, *old_trigger), (failure, trigger))
        };
        let earlier = Vec::from_iter(self.taken.iter().filter(is_again));
        // A detour that led back to the same fault is not taken further.
        let led_back = |way| {
            earlier
                .iter()
                .any(|(old, it)| *it == way && last_event(old) == last_event(failure))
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

fn last_event(failure: &Failure) -> Event {
    failure.trace.last_step().event()
}

fn is_long(failure: &Failure) -> bool {
    failure.trace.steps().len() > LONG
}

/// From outside, faults can only be told apart by how they show.
fn is_same_fault(
    (old, old_trigger): (&Failure, Trigger),
    (new, trigger): (&Failure, Trigger),
) -> bool {
    let (old_cause, cause) = (own_cause(old), own_cause(new));
    if old_cause.is_some() || cause.is_some() {
        return old_cause == cause;
    }
    // The shrinker takes a nest, an absent value or an offset merely to save a step, too.
    let was_a_short_cut = old_trigger >= Trigger::Depth && trigger == Trigger::Event;
    old.violations()[0].obligation() == new.violations()[0].obligation() && was_a_short_cut
        || old.failed_step.breaks_the_same_as(&new.failed_step)
            && (old_trigger == trigger || is_long(old) && is_long(new))
}

/// What is at fault whichever event came last: the place of a panic, or a query that gives the
/// wrong answer from the right array.
fn own_cause(failure: &Failure) -> Option<&str> {
    let [violation]: &[Violation; 1] = failure.violations().try_into().ok()?;
    if let Some(panic) = violation.detail().strip_prefix("panicked at ") {
        return panic.split(": ").next();
    }
    let after = failure.failed_step.record.as_ref()?.after.as_ref()?;
    let wrong = |field: &Field| field.is_in(violation.evidence.wrong_fields);
    let first = [Field::Dom, Field::Dense, Field::Live, Field::Members]
        .into_iter()
        .find(wrong)?;
    let has_an_array = after.dom.is_some() || after.dense.is_some();
    (has_an_array && matches!(first, Field::Live | Field::Members)).then(|| first.name())
}

fn ways_to_avoid(failure: &Failure, allowed: &Declaration) -> Vec<(Trigger, Declaration, String)> {
    let (steps, universe) = (failure.trace.steps(), failure.trace.universe());
    let (n, last, mut ways) = (universe.n(), last_event(failure), Vec::new());

    if failure.trace.quiet_steps() > 0 {
        ways.push((
            Trigger::Quiet,
            allowed.clone().quiet(false),
            "quiet steps".into(),
        ));
    }
    let ends = allowed
        .offset_range()
        .map(|_| [universe.lo(), universe.hi()]);
    let values = steps
        .iter()
        .flat_map(Step::values)
        .chain(ends.iter().flatten());
    let farthest = values.map(|value| value.unsigned_abs()).max().unwrap_or(0);
    // Half, so that the difference of two values stays short of it too.
    let half = (farthest.saturating_sub(1) / 2) as i64;
    if half as usize > n + 50
        && let Some(nearer) = allowed.within(-half, half)
    {
        ways.push((
            Trigger::FarValues,
            nearer,
            format!("values beyond ±{}", grouped(half)),
        ));
    }
    if n > allowed.smallest_n() + 8 && !is_long(failure) {
        let omission = format!("universes above N = {}", grouped(n - 1));
        ways.push((Trigger::Size, allowed.clone().max_n(n - 1), omission));
    }
    if let depth @ 2.. = failure.trace.max_depth() {
        let omission = format!("more than {} open", counted(depth - 1, "checkpoint"));
        ways.push((
            Trigger::Depth,
            allowed.clone().max_depth(depth - 1),
            omission,
        ));
    }
    if last.is(Events::NARROWING)
        && !allowed.has_any(Events::of(&[Event::Clear, Event::InitEmpty]))
        && allowed.wipeout_policy() == Wipeout::Fails
    {
        let rest = allowed.clone().wipeout(Wipeout::Never);
        ways.push((Trigger::Emptying, rest, "steps that empty the set".into()));
    }
    if let Some(first_refused) = allowed.guarded().first_refused(&failure.trace) {
        let event = steps[first_refused.index].event();
        let guarded = allowed.guarding(Events::of(&[event]));
        ways.push((
            Trigger::NoGuard,
            guarded,
            format!("`{event}` outside its guard"),
        ));
    }
    if allowed
        .offset_range()
        .is_some_and(|(lo, hi)| lo <= 0 && 0 <= hi)
    {
        let from_zero = allowed.within(0, i64::MAX).map_or(0, |it| it.largest_n());
        let rest = allowed.clone().starts_at(0).max_n(from_zero);
        ways.push((
            Trigger::Offset,
            rest,
            "universes that do not start at 0".into(),
        ));
    }
    ways.push(
        match allowed.without(last).has(last) || last == Event::Init {
            true => (
                Trigger::Event,
                allowed.clone().min_n(n + 1),
                format!("universes up to N = {n}"),
            ),
            false => (Trigger::Event, allowed.without(last), format!("`{last}`")),
        },
    );
    ways
}
