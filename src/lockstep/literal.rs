//! A step as the machines see it: whole states, with every value counted from the universe's least.

use sparsecheck_model::{Set, backtracking, domain, insertion, narrowing};

use crate::event::{Effect, Event, Paper, Step, Universe};
use crate::subject::{Field, Fields, Observation, Snapshot};

pub(super) struct Transition<'a> {
    pub(super) universe: Universe,
    pub(super) step: &'a Step,
    /// For the state before, which is copied only by the checks that need it.
    pub(super) seen: &'a Observation,
    pub(super) after: Snapshot<&'a [i64]>,
    /// The fields that the subject promised and left out.
    pub(super) missing: Fields,
    /// Whether its first value was a member before it.
    pub(super) on_a_member: bool,
    pub(super) d: &'a Set,
}

impl Transition<'_> {
    pub(super) fn n(&self) -> i64 {
        self.universe.n() as i64
    }

    pub(super) fn event(&self) -> Event {
        self.step.event()
    }

    pub(super) fn in_the_paper(&self) -> Option<(&'static Paper, i64)> {
        in_the_paper(self.step, self.universe).filter(|_| self.on_a_member)
    }

    /// `None` when the step starts a set.
    pub(super) fn size_before(&self) -> Option<i64> {
        (!self.event().starts()).then_some(self.seen.before.size)
    }

    /// The first of `fields` that is missing, with a sentence that says so.
    pub(super) fn lacks(&self, fields: &[Field]) -> Option<(Field, String)> {
        let field = *fields.iter().find(|field| field.is_in(self.missing))?;
        Some((
            field,
            format!("{field} is missing, although `shows` has it"),
        ))
    }
}

/// The paper's event and its v, if `step` is one but for its guard.
fn in_the_paper(step: &Step, universe: Universe) -> Option<(&'static Paper, i64)> {
    let paper = step.event().description().proof.paper.as_ref()?;
    Some((paper, step.values()[0].wrapping_sub(universe.lo())))
}

/// D after `step`, by the abstract actions. Closing a checkpoint needs Backtracking's `trail`.
pub(super) fn abstract_action(
    step: &Step,
    universe: Universe,
    d: &Set,
    trail: Option<&mut Vec<Set>>,
) -> Option<Set> {
    if let Some((paper, v)) = in_the_paper(step, universe)
        && domain::remove::grd1(d, v)
    {
        return Some((paper.action)(d, v));
    }
    let (lo, values) = (universe.lo(), step.values());
    let named = Set::from_iter(values.iter().map(|value| value.wrapping_sub(lo)));
    let narrow = |keep: Set| narrowing::narrow::act2(d, &keep);
    Some(match step.event().effect() {
        Effect::StartFull => domain::initialisation::act1(universe.n() as i64),
        Effect::StartListed => named,
        Effect::Drop => narrow(d.minus(&named)),
        Effect::Keep => narrow(named),
        Effect::KeepAtLeast => narrow(d.such_that(|x| lo + x >= values[0])),
        Effect::KeepAtMost => narrow(d.such_that(|x| lo + x <= values[0])),
        Effect::Add => insertion::insert::act2(d, values[0] - lo),
        Effect::Open => {
            if let Some(trail) = trail {
                backtracking::save::act4(trail, d);
            }
            d.clone()
        }
        Effect::Close => {
            let trail = trail?;
            let d = backtracking::restore::act2(trail.len() as i64, trail);
            backtracking::restore::act5(trail);
            d
        }
    })
}
