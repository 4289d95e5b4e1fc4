//! The random driver's unit of work: seeded walks, one after another.

use std::ops::RangeInclusive;

use fastrand::Rng;

use super::pairwise_case::PairwiseCase;
use super::placement::random_list;
use super::plan::Planner;
use super::quiet_policy::QuietPolicy;
use super::value_pick::{any_among, any_of};
use super::walk::Walk;
use super::walk_kind::{DRAIN, MIXED, NEST, SEARCH, WalkKind};
use super::{Placement, filling};
use crate::event::{Call, Event, Events, InPlaceModel, Step};
use crate::lockstep::{Case, Generator};
use crate::subject::Declaration;

/// Walks until the steps are spent. What is `None` is drawn for each walk.
#[derive(Clone)]
pub(super) struct WalkBatch {
    pub(super) sizes: RangeInclusive<usize>,
    pub(super) placement: Option<Placement>,
    pub(super) kind: Option<WalkKind>,
    /// The steps of one walk, drawn so that each order of magnitude is as likely.
    pub(super) lengths: RangeInclusive<u64>,
    pub(super) steps: u64,
    /// Whether to stop after one walk, however short it was.
    single: bool,
    quiet_policy: QuietPolicy,
    /// If there is one, it is the only walk.
    pairwise_case: Option<PairwiseCase>,
}

pub(super) fn one_walk(
    n: usize,
    placement: Option<Placement>,
    kind: WalkKind,
    steps: u64,
) -> WalkBatch {
    WalkBatch {
        placement,
        kind: Some(kind),
        single: true,
        ..many_walks(n..=n, steps..=steps, steps)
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
    pub(super) fn pairwise(case: PairwiseCase, subject: &Declaration) -> Self {
        let (n, steps) = (case.universe.n(), case.steps(subject) as u64);
        Self {
            single: true,
            // Its long quiet stretches are in its plan, which knows where a look must come.
            quiet_policy: match case.quiet_policy {
                QuietPolicy::Long => QuietPolicy::None,
                other => other,
            },
            pairwise_case: Some(case),
            ..many_walks(n..=n, steps..=steps, steps)
        }
    }

    pub(super) fn with_quiet_policy(self, quiet_policy: QuietPolicy) -> Self {
        Self {
            quiet_policy,
            ..self
        }
    }

    pub(super) fn case(self, subject: &Declaration, seed: u64) -> Case {
        let subject = subject.clone();
        // The steps of a pairwise case are an estimate, which binds only once it has been cut.
        let is_unbounded = self.pairwise_case.is_some() && self.steps == *self.lengths.start();
        Case::new(move || {
            let mut rng = Rng::with_seed(seed);
            let walks = Walks {
                walk: (self.pairwise_case.as_ref())
                    .map(|case| Walk::of(case.plan(&subject, &mut rng))),
                steps_left: if is_unbounded { u64::MAX } else { self.steps },
                batch: self.clone(),
                subject: subject.clone(),
                rng,
            };
            self.quiet_policy.over(walks, seed)
        })
    }
}

struct Walks {
    batch: WalkBatch,
    subject: Declaration,
    rng: Rng,
    steps_left: u64,
    walk: Option<Walk>,
}

impl Generator for Walks {
    fn next_call(&mut self, model: &InPlaceModel) -> Option<Call> {
        self.steps_left = self.steps_left.checked_sub(1)?;
        if let Some(walk) = &mut self.walk {
            let call = walk.next_call(&self.subject, model, &mut self.rng);
            if call.is_some() || self.batch.single {
                return call;
            }
        }
        Some(self.start_a_walk().into())
    }
}

impl Walks {
    fn start_a_walk(&mut self) -> Step {
        let (batch, subject, rng) = (&self.batch, &self.subject, &mut self.rng);
        let n = rng.u64(*batch.sizes.start() as u64..=*batch.sizes.end() as u64) as usize;
        let placement = batch.placement.unwrap_or_else(|| Placement::random(rng));
        let universe = placement.universe(n, subject);
        let (shortest, longest) = batch.lengths.clone().into_inner();
        let ceiling = longest >> rng.u32(..=(longest / shortest).ilog2());
        let length = rng.u64((ceiling / 2).max(shortest)..=ceiling) as usize;
        let any_start = |class, rng: &mut Rng| {
            any_among(subject.operations_in(class), rng).expect("the subject has one")
        };
        let mut start = match batch.kind {
            Some(WalkKind::FromEmpty(_)) => any_start(Event::InitEmpty.into(), rng).over(universe),
            _ if batch.single => subject.start(universe),
            _ => any_start(Events::PLAIN_STARTS, rng).over(universe),
        };
        let kind = batch.kind.unwrap_or_else(|| match start.event() {
            Event::InitEmpty if rng.bool() => WalkKind::FromEmpty(filling::fill_and_use),
            _ => any_of(&[MIXED, MIXED, MIXED, SEARCH, SEARCH, DRAIN, NEST], rng),
        });
        let walk = (self.walk).insert(Walk::new(kind, Planner::new(subject, &start, length, rng)));
        if subject.has(Event::InitWith) && !batch.single && rng.u8(..4) == 0 {
            start = any_start(Event::InitWith.into(), rng).on(&random_list(universe, rng));
        }
        walk.prepare(&start, subject, rng);
        start
    }
}
