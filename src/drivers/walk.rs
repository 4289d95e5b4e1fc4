//! Seeded walks, made step by step so that their length costs no memory.

use std::iter;
use std::ops::RangeInclusive;

use fastrand::Rng;

use super::Placement;
use super::filling::any_of;
use super::pairwise_case::PairwiseCase;
use super::placement::random_list;
use super::quiet_policy::QuietPolicy;
use super::style::{Style, WalkKind};
use super::tour::Intent;
use super::value_pick::ValuePick;
use crate::event::{Call, Events, InPlaceModel, Step};
use crate::lockstep::{Case, Generator};
use crate::subject::Declaration;

/// A walk ends when so many steps in a row would empty a set that must not be emptied.
const TRIES: usize = 16;

/// Walks, one after another, until the steps are spent. What is `None` is drawn for each walk.
#[derive(Clone)]
pub(super) struct WalkBatch {
    pub(super) sizes: RangeInclusive<usize>,
    pub(super) placement: Option<Placement>,
    pub(super) kind: Option<WalkKind>,
    /// The steps of one walk, drawn so that each order of magnitude is as likely.
    pub(super) lengths: RangeInclusive<u64>,
    pub(super) steps: u64,
    /// Whether to stop after one walk, however short it was.
    pub(super) single: bool,
    pub(super) quiet_policy: QuietPolicy,
    /// It takes the place of the gait.
    pub(super) pairwise_case: Option<PairwiseCase>,
}

pub(super) fn one_walk(
    n: usize,
    placement: Option<Placement>,
    kind: WalkKind,
    steps: u64,
) -> WalkBatch {
    WalkBatch {
        sizes: n..=n,
        placement,
        kind: Some(kind),
        lengths: steps..=steps,
        steps,
        single: true,
        quiet_policy: QuietPolicy::None,
        pairwise_case: None,
    }
}

pub(super) fn many_walks(
    sizes: RangeInclusive<usize>,
    lengths: RangeInclusive<u64>,
    steps: u64,
) -> WalkBatch {
    WalkBatch {
        sizes,
        placement: None,
        kind: None,
        lengths,
        steps,
        single: false,
        quiet_policy: QuietPolicy::None,
        pairwise_case: None,
    }
}

impl WalkBatch {
    pub(super) fn pairwise_case(pairwise_case: PairwiseCase, declaration: &Declaration) -> Self {
        let (n, steps) = (
            pairwise_case.universe.n(),
            pairwise_case.steps(declaration) as u64,
        );
        Self {
            pairwise_case: Some(pairwise_case),
            ..many_walks(n..=n, steps..=steps, steps)
        }
    }

    pub(super) fn with_quiet_policy(self, quiet_policy: QuietPolicy) -> Self {
        Self {
            quiet_policy,
            ..self
        }
    }

    pub(super) fn case(self, declaration: &Declaration, seed: u64) -> Case {
        let declaration = declaration.clone();
        if let Some(pairwise_case) = self.pairwise_case {
            // Its steps are an estimate, which binds only once they have been cut.
            let most = Some(self.steps).filter(|steps| steps < self.lengths.start());
            return Case::new(move || {
                pairwise_case.generator(&declaration, seed, most.unwrap_or(u64::MAX))
            });
        }
        Case::new(move || {
            let walks = Walks {
                steps_left: self.steps,
                batch: self.clone(),
                declaration: declaration.clone(),
                rng: Rng::with_seed(seed),
                walk: None,
            };
            self.quiet_policy.over(walks, seed)
        })
    }
}

struct Walks {
    batch: WalkBatch,
    declaration: Declaration,
    rng: Rng,
    steps_left: u64,
    walk: Option<Walk>,
}

struct Walk {
    kind: WalkKind,
    style: Style,
    steps_left: u64,
    /// What comes before the style has its say, last first.
    opening: Vec<Intent>,
}

impl Walk {
    fn open(&mut self, start: &Step, declaration: &Declaration, rng: &mut Rng) {
        self.opening = self.kind.opening(start, self.steps_left, declaration, rng);
        if declaration.has_any(Events::ADDING_A_SET) && self.style.is_loose() {
            for _ in 0..rng.u8(..4) {
                let adding = any_of(declaration.events_in(Events::ADDING_A_SET), rng);
                self.opening
                    .extend(adding.map(|event| (event, ValuePick::AnyMember)));
            }
        }
        self.opening.reverse();
    }

    /// What a wipe-out or the other sets call for, whatever the style.
    fn interruption(
        &mut self,
        declaration: &Declaration,
        model: &InPlaceModel,
        rng: &mut Rng,
    ) -> Option<Intent> {
        if declaration.has_failed(model) {
            return Some((
                declaration.enabled(Events::CLOSING, model)?,
                ValuePick::AnyMember,
            ));
        }
        let visit = (
            declaration.events_in(Events::SWITCHES).first()?,
            ValuePick::NextSet,
        );
        // A shared trail's fault shows in a set that was not current.
        if model.latest().undid && rng.u8(..4) > 0 {
            self.opening
                .extend(vec![visit; model.count() - 1 - usize::from(rng.bool())]);
            return Some(visit);
        }
        (rng.u8(..8) == 0).then_some((visit.0, ValuePick::AnyMember))
    }

    #[inline]
    fn intent(
        &mut self,
        declaration: &Declaration,
        model: &InPlaceModel,
        rng: &mut Rng,
    ) -> Option<Intent> {
        let is_unsettled = model.count() > 1 || declaration.has_failed(model);
        if is_unsettled
            && self.style.is_loose()
            && self.opening.is_empty()
            && let Some(intent) = self.interruption(declaration, model, rng)
        {
            return Some(intent);
        }
        let opening =
            iter::from_fn(|| self.opening.pop()).find(|it| declaration.can_generate(it.0, model));
        opening.or_else(|| self.style.next(declaration, model, rng))
    }
}

impl Walks {
    fn start_walk(&mut self) -> Step {
        let (batch, declaration, rng) = (&self.batch, &self.declaration, &mut self.rng);
        let n = rng.u64(*batch.sizes.start() as u64..=*batch.sizes.end() as u64) as usize;
        let universe = batch
            .placement
            .unwrap_or_else(|| Placement::random(rng))
            .universe(n, declaration);
        let (shortest, longest) = batch.lengths.clone().into_inner();
        let ceiling = longest >> rng.u32(..=(longest / shortest).ilog2());
        let length = rng.u64((ceiling / 2).max(shortest)..=ceiling);
        let starts = declaration.events_in(Events::PLAIN_STARTS);
        let start = match batch.kind {
            Some(kind) if kind.fills_the_set() => starts.and(Events::EMPTY_STARTS).first(),
            _ if batch.single => starts.first(),
            _ => any_of(starts, rng),
        };
        let mut start = start.expect("the subject has it").over(universe);
        let kind = batch.kind.unwrap_or_else(|| {
            let lives = start.event().is(Events::EMPTY_STARTS) && rng.bool();
            if lives {
                WalkKind::FillAndUse
            } else {
                WalkKind::random(rng)
            }
        });
        let style = Style::new(kind, &start, length, declaration, rng);
        if let Some(event) = declaration.events_in(Events::LISTED_STARTS).first()
            && !batch.single
            && rng.u8(..4) == 0
        {
            start = random_list(event, universe, rng);
        }
        let (steps_left, opening) = (length - 1, Vec::new());
        let walk = self.walk.insert(Walk {
            kind,
            style,
            steps_left,
            opening,
        });
        walk.open(&start, declaration, rng);
        start
    }

    #[inline]
    fn continue_walk(&mut self, model: &InPlaceModel) -> Option<Step> {
        let (walk, declaration, rng) = (self.walk.as_mut()?, &self.declaration, &mut self.rng);
        walk.steps_left = walk.steps_left.checked_sub(1)?;
        let mut tries = 0..TRIES;
        let event = loop {
            let (event, pick) = tries
                .next()
                .and_then(|_| walk.intent(declaration, model, rng))?;
            if event.starts() {
                break event;
            }
            let step = pick.step(event, declaration, model, rng);
            if declaration.guard(&step, model).is_ok() {
                return Some(step);
            }
        };
        let start = match event.is(Events::LISTED_STARTS) {
            true => random_list(event, model.universe(), rng),
            false => event.over(model.universe()),
        };
        walk.open(&start, declaration, rng);
        Some(start)
    }
}

impl Generator for Walks {
    fn next_call(&mut self, model: &InPlaceModel) -> Option<Call> {
        self.steps_left = self.steps_left.checked_sub(1)?;
        self.continue_walk(model)
            .or_else(|| {
                let finished = self.batch.single && self.walk.is_some();
                (!finished).then(|| self.start_walk())
            })
            .map(Call::from)
    }
}
