//! A step as the machines see it: whole states, with every value counted from the universe's least.

use sparsecheck_model::sets::Pair;
use sparsecheck_model::{Set, abstract_set, backtracking, domain, insertion, maps, narrowing};

use crate::event::{Effect, Event, Events, Paper, Step, Universe};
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
    /// Each member with its payload, ascending. It is empty if the subject shows none.
    pub(super) p: &'a [Pair],
    /// What the call should have returned, if it returned something that has a meaning.
    pub(super) result: Option<bool>,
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

/// The variables of `Maps` that `Shadow` keeps in another form.
#[derive(Default)]
pub(super) struct Map {
    pub(super) p: Vec<Pair>,
    trail_p: Vec<Vec<Pair>>,
}

impl Map {
    /// Takes `step`, which leads to `d_`.
    pub(super) fn take(&mut self, step: &Step, universe: Universe, d_: &Set) {
        let key = || step.values()[0] - universe.lo();
        let Self { p, trail_p } = self;
        match (step.event().effect(), step.payload()) {
            _ if step.event().starts() => *p = maps::started(d_),
            (_, Some(payload)) => *p = maps::put::act4(p, key(), payload),
            (Effect::Add, _) => *p = maps::insert::act4(p, key()),
            (Effect::Open, _) => maps::save::act5(trail_p, p),
            (Effect::Close, _) => {
                *p = maps::restore::act4(trail_p.len() as i64, trail_p);
                maps::restore::act5(trail_p);
            }
            _ => *p = maps::narrowed(p, d_),
        }
    }
}

/// What `step` returns, if anything, when it leads from `d` to `d_`.
pub(super) fn abstract_result(step: &Step, universe: Universe, d: &Set, d_: &Set) -> Option<bool> {
    step.event()
        .is(Events::ANSWERING)
        .then(|| match step.event().effect() {
            Effect::Ask => {
                abstract_set::contains::result(d, step.values()[0].wrapping_sub(universe.lo()))
            }
            _ => abstract_set::changed(d, d_),
        })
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
        Effect::StartEmpty => Set::default(),
        Effect::Sort | Effect::Ask => d.clone(),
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
