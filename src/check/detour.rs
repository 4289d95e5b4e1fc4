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
enum Need {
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
pub(super) struct Detours {
    /// Every failure so far, with what was left out for it.
    taken: Vec<(Failure, Need)>,
}

impl Detours {
    /// Whether `failure` is of a new fault, and the declaration to go on with, with what it lacks.
    pub(super) fn round(
        &mut self,
        failure: &Failure,
        menu: &Declaration,
    ) -> (bool, Option<(Declaration, String)>) {
        let mut ways = ways_round(failure, menu);
        ways.retain(|(_, rest, _)| rest.flaw().is_none() && rest.misfit(&failure.trace).is_some());
        let need = ways.first().map_or(Need::Event, |way| way.0);
        let is_again =
            |(old, old_need): &&(Failure, Need)| is_same_fault((old, *old_need), (failure, need));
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
            .push((failure.clone(), way.as_ref().map_or(need, |way| way.0)));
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
fn is_same_fault((old, old_need): (&Failure, Need), (new, need): (&Failure, Need)) -> bool {
    let (old_cause, cause) = (own_cause(old), own_cause(new));
    if old_cause.is_some() || cause.is_some() {
        return old_cause == cause;
    }
    // The shrinker takes a nest, an absent value or an offset merely to save a step, too.
    let was_a_short_cut = old_need >= Need::Depth && need == Need::Event;
    old.violations()[0].obligation() == new.violations()[0].obligation() && was_a_short_cut
        || old.breach.breaks_the_same_as(&new.breach)
            && (old_need == need || is_long(old) && is_long(new))
}

/// What is at fault whichever event came last: the place of a panic, or a query that gives the
/// wrong answer from the right array.
fn own_cause(failure: &Failure) -> Option<&str> {
    let [violation]: &[Violation; 1] = failure.violations().try_into().ok()?;
    if let Some(panic) = violation.detail().strip_prefix("panicked at ") {
        return panic.split(": ").next();
    }
    let after = failure.breach.scene.as_ref()?.after.as_ref()?;
    let field = violation.evidence.field?;
    ((after.dom.is_some() || after.dense.is_some())
        && matches!(field, Field::Live | Field::Members))
    .then(|| field.name())
}

fn ways_round(failure: &Failure, menu: &Declaration) -> Vec<(Need, Declaration, String)> {
    let (steps, universe) = (failure.trace.steps(), failure.trace.universe());
    let (n, last, mut ways) = (universe.n(), last_event(failure), Vec::new());

    if failure.trace.quiet_steps() > 0 {
        ways.push((Need::Quiet, menu.clone().quiet(false), "quiet steps".into()));
    }
    let ends = menu.roams().map(|_| [universe.lo(), universe.hi()]);
    let values = steps
        .iter()
        .flat_map(Step::values)
        .chain(ends.iter().flatten());
    let farthest = values.map(|value| value.unsigned_abs()).max().unwrap_or(0);
    // Half, so that the difference of two values stays short of it too.
    let half = (farthest.saturating_sub(1) / 2) as i64;
    if half as usize > n + 50
        && let Some(nearer) = menu.within(-half, half)
    {
        ways.push((
            Need::FarValues,
            nearer,
            format!("values beyond ±{}", grouped(half)),
        ));
    }
    if n > menu.smallest_n() + 8 && !is_long(failure) {
        let omission = format!("universes above N = {}", grouped(n - 1));
        ways.push((Need::Size, menu.clone().max_n(n - 1), omission));
    }
    if let depth @ 2.. = failure.trace.deepest() {
        let omission = format!("more than {} open", counted(depth - 1, "checkpoint"));
        ways.push((Need::Depth, menu.clone().max_depth(depth - 1), omission));
    }
    if last.is(Events::NARROWING)
        && !menu.has_any(Events::CLEARS.or(Events::EMPTY_STARTS))
        && menu.on_wipeout() == Wipeout::Fails
    {
        let rest = menu.clone().wipeout(Wipeout::Never);
        ways.push((Need::Emptying, rest, "steps that empty the set".into()));
    }
    if let Some(misfit) = menu.guarded().misfit(&failure.trace) {
        let event = steps[misfit.index].event();
        let guarded = menu.guarding(Events::default().with(event));
        ways.push((
            Need::NoGuard,
            guarded,
            format!("`{event}` outside its guard"),
        ));
    }
    if menu.roams().is_some_and(|(lo, hi)| lo <= 0 && 0 <= hi) {
        let from_zero = menu.within(0, i64::MAX).map_or(0, |it| it.largest_n());
        let rest = menu.clone().starts_at(0).max_n(from_zero);
        ways.push((
            Need::Offset,
            rest,
            "universes that do not start at 0".into(),
        ));
    }
    ways.push(
        match menu.without(last).has(last) || last.is(Events::FULL_STARTS) {
            true => (
                Need::Event,
                menu.clone().min_n(n + 1),
                format!("universes up to N = {n}"),
            ),
            false => (Need::Event, menu.without(last), format!("`{last}`")),
        },
    );
    ways
}
