//! The abstract machines, run literally to confirm the model that is updated in place.

use sparsecheck_model::sets::Pair;
use sparsecheck_model::{Set, abstract_set, domain, insertion, maps, narrowing, store};

use super::literal::in_the_paper;
use crate::event::{Effect, Events, InPlaceModel, Step, Universe};

/// The variables of `Store`, with the P of `Maps` for each set.
#[derive(Default)]
pub(super) struct Machines {
    first: Set,
    sets: Vec<Set>,
    current: i64,
    counts: Vec<i64>,
    trail_s: Vec<Vec<Set>>,
    /// Unless the subject cannot be given payloads.
    payloads: Option<Payloads>,
}

#[derive(Default)]
struct Payloads {
    sets: Vec<Vec<Pair>>,
    trail: Vec<Vec<Vec<Pair>>>,
}

impl Machines {
    /// For a set that is about to be started.
    pub(super) fn new(has_payloads: bool) -> Self {
        let (sets, payloads) = (vec![Set::default()], has_payloads.then(Payloads::default));
        Self {
            sets,
            payloads,
            ..Self::default()
        }
    }

    /// Takes `step`, and says whether `model`, which has taken it too, agrees.
    pub(super) fn confirm(&mut self, step: &Step, model: &InPlaceModel) -> bool {
        let (before, universe) = (self.current as usize, model.universe());
        self.take(step, universe).expect("a trace keeps the guards");
        if let Some(payloads) = &mut self.payloads {
            payloads.take(step, universe, before, &self.sets[self.current as usize]);
        }
        let agrees = |(number, d): (usize, &Set)| {
            let set = model.set(number);
            *d == set.members(set.size())
                && (self.payloads.as_ref())
                    .is_none_or(|it| it.sets[number] == set.pairs(d.as_slice()))
        };
        (self.current as usize, self.sets.len()) == (model.current(), model.count())
            && self.sets.iter().enumerate().all(agrees)
    }

    fn take(&mut self, step: &Step, universe: Universe) -> Option<()> {
        let Self {
            first,
            sets,
            current,
            counts,
            trail_s,
            ..
        } = self;
        let (count, depth) = (sets.len() as i64, counts.len() as i64);
        match step.event().effect() {
            Effect::New => {
                store::new::act1(sets, first);
                *current = store::new::act2(count)?.1;
            }
            Effect::Duplicate => {
                store::copy::act1(sets, *current);
                *current = store::copy::act2(count)?.1;
            }
            Effect::Switch => *current = store::use_::act2(step.set()?),
            Effect::Open => {
                store::save::act5(counts, count);
                store::save::act6(trail_s, sets);
            }
            Effect::Close => {
                *sets = store::restore::act1(depth, trail_s);
                *current = store::restore::act2(*current, depth, counts)?.1;
                store::restore::act5(counts);
                store::restore::act6(trail_s);
            }
            _ => {
                let other = || store::members(sets, step.numbers()[0]);
                let d_ = abstract_action(step, universe, &sets[*current as usize], other)?;
                store::step::act1(sets, *current, &d_);
                if step.event().starts() {
                    *first = d_;
                }
            }
        }
        Some(())
    }
}

impl Payloads {
    /// Takes `step`, before which the set `current` was current, and after which D is `d_`.
    fn take(&mut self, step: &Step, universe: Universe, current: usize, d_: &Set) {
        let (sets, key) = (&mut self.sets, || step.values()[0] - universe.lo());
        match (step.event().effect(), step.payload()) {
            (Effect::New, _) => sets.push(maps::started(d_)),
            _ if step.event().starts() => sets.push(maps::started(d_)),
            (Effect::Duplicate, _) => sets.push(sets[current].clone()),
            (Effect::Switch, _) => {}
            (Effect::Open, _) => self.trail.push(sets.clone()),
            (Effect::Close, _) => *sets = self.trail.pop().unwrap_or_default(),
            (_, Some(payload)) => sets[current] = maps::put::act4(&sets[current], key(), payload),
            (Effect::Add, _) => sets[current] = maps::insert::act4(&sets[current], key()),
            _ => sets[current] = maps::narrowed(&sets[current], d_),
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

/// D after `step` by the abstract actions, unless that takes the trail or another set's turn.
/// `other` gives the members of the set that the step names.
pub(super) fn abstract_action(
    step: &Step,
    universe: Universe,
    d: &Set,
    other: impl Fn() -> Set,
) -> Option<Set> {
    if let Some((paper, v)) = in_the_paper(step, universe)
        && domain::remove::grd1(d, v)
    {
        return Some((paper.action)(d, v));
    }
    let (lo, values) = (universe.lo(), step.values());
    let named = |values: &[i64]| Set::from_iter(values.iter().map(|value| value.wrapping_sub(lo)));
    let narrow = |keep: Set| narrowing::narrow::act2(d, &keep);
    Some(match step.event().effect() {
        Effect::StartFull => domain::initialisation::act1(universe.n() as i64),
        Effect::StartListed => named(values),
        Effect::StartEmpty => Set::default(),
        Effect::Sort | Effect::Ask | Effect::Open | Effect::Duplicate => d.clone(),
        Effect::Drop => narrow(d.minus(&named(&values[values.len() - 1..]))),
        Effect::Subtract => narrow(d.minus(&other())),
        Effect::Keep => narrow(named(values)),
        Effect::KeepAtLeast => narrow(d.such_that(|x| lo + x >= values[0])),
        Effect::KeepAtMost => narrow(d.such_that(|x| lo + x <= values[0])),
        Effect::Add => insertion::insert::act2(d, values[0] - lo),
        Effect::Close | Effect::New | Effect::Switch => return None,
    })
}
