//! Seeded walks, made step by step so that their length costs no memory.

use std::iter;
use std::ops::RangeInclusive;

use fastrand::Rng;

use super::Placement;
use super::aim::Aim;
use super::crossing::Crossing;
use super::filling::any_of;
use super::hush::Hush;
use super::placement::random_list;
use super::style::{Gait, Style};
use super::tour::Intent;
use crate::event::{Events, Shadow, Step};
use crate::lockstep::{Case, Script};
use crate::subject::Declaration;

/// A walk ends when so many steps in a row would empty a set that must not be emptied.
const TRIES: usize = 16;

/// Walks, one after another, until the steps are spent. What is `None` is drawn for each walk.
#[derive(Clone)]
pub(super) struct Series {
    pub(super) sizes: RangeInclusive<usize>,
    pub(super) placement: Option<Placement>,
    pub(super) gait: Option<Gait>,
    /// The steps of one walk, drawn so that each order of magnitude is as likely.
    pub(super) lengths: RangeInclusive<u64>,
    pub(super) steps: u64,
    /// Whether to stop after one walk, however short it was.
    pub(super) single: bool,
    pub(super) hush: Hush,
    /// It takes the place of the gait.
    pub(super) crossing: Option<Crossing>,
}

pub(super) fn one_walk(n: usize, placement: Option<Placement>, gait: Gait, steps: u64) -> Series {
    Series {
        sizes: n..=n,
        placement,
        gait: Some(gait),
        lengths: steps..=steps,
        steps,
        single: true,
        hush: Hush::None,
        crossing: None,
    }
}

pub(super) fn many_walks(
    sizes: RangeInclusive<usize>,
    lengths: RangeInclusive<u64>,
    steps: u64,
) -> Series {
    Series {
        sizes,
        placement: None,
        gait: None,
        lengths,
        steps,
        single: false,
        hush: Hush::None,
        crossing: None,
    }
}

impl Series {
    pub(super) fn crossing(crossing: Crossing, declaration: &Declaration) -> Self {
        let (n, steps) = (crossing.universe.n(), crossing.steps(declaration) as u64);
        Self {
            crossing: Some(crossing),
            ..many_walks(n..=n, steps..=steps, steps)
        }
    }

    pub(super) fn hushed(self, hush: Hush) -> Self {
        Self { hush, ..self }
    }

    pub(super) fn case(self, declaration: &Declaration, seed: u64) -> Case {
        let declaration = declaration.clone();
        if let Some(crossing) = self.crossing {
            // Its steps are an estimate, which binds only once they have been cut.
            let most = Some(self.steps).filter(|steps| steps < self.lengths.start());
            return Case::new(move || {
                crossing.script(&declaration, seed, most.unwrap_or(u64::MAX))
            });
        }
        Case::new(move || {
            let walks = Walks {
                steps_left: self.steps,
                series: self.clone(),
                declaration: declaration.clone(),
                rng: Rng::with_seed(seed),
                walk: None,
            };
            self.hush.over(walks, seed)
        })
    }
}

struct Walks {
    series: Series,
    declaration: Declaration,
    rng: Rng,
    steps_left: u64,
    walk: Option<Walk>,
}

struct Walk {
    gait: Gait,
    style: Style,
    steps_left: u64,
    /// What comes before the style has its say, last first.
    opening: Vec<Intent>,
}

impl Walk {
    fn open(&mut self, start: &Step, declaration: &Declaration, rng: &mut Rng) {
        self.opening = self.gait.opening(start, self.steps_left, declaration, rng);
        if declaration.has_any(Events::ADDING_A_SET) && self.style.is_loose() {
            for _ in 0..rng.u8(..4) {
                let adding = any_of(declaration.among(Events::ADDING_A_SET), rng);
                self.opening
                    .extend(adding.map(|event| (event, Aim::AnyMember)));
            }
        }
        self.opening.reverse();
    }

    /// What a wipe-out or the other sets call for, whatever the style.
    fn interruption(
        &mut self,
        declaration: &Declaration,
        state: &Shadow,
        rng: &mut Rng,
    ) -> Option<Intent> {
        if declaration.has_failed(state) {
            return Some((declaration.enabled(Events::CLOSING, state)?, Aim::AnyMember));
        }
        let visit = (declaration.among(Events::SWITCHES).first()?, Aim::NextSet);
        // A shared trail's fault shows in a set that was not current.
        if state.latest().undid && rng.u8(..4) > 0 {
            self.opening
                .extend(vec![visit; state.count() - 1 - usize::from(rng.bool())]);
            return Some(visit);
        }
        (rng.u8(..8) == 0).then_some((visit.0, Aim::AnyMember))
    }

    #[inline]
    fn intent(
        &mut self,
        declaration: &Declaration,
        state: &Shadow,
        rng: &mut Rng,
    ) -> Option<Intent> {
        let is_unsettled = state.count() > 1 || declaration.has_failed(state);
        if is_unsettled
            && self.style.is_loose()
            && self.opening.is_empty()
            && let Some(intent) = self.interruption(declaration, state, rng)
        {
            return Some(intent);
        }
        let opening =
            iter::from_fn(|| self.opening.pop()).find(|it| declaration.enables(it.0, state));
        opening.or_else(|| self.style.next(declaration, state, rng))
    }
}

impl Walks {
    fn start_walk(&mut self) -> Step {
        let (series, declaration, rng) = (&self.series, &self.declaration, &mut self.rng);
        let n = rng.u64(*series.sizes.start() as u64..=*series.sizes.end() as u64) as usize;
        let universe = series
            .placement
            .unwrap_or_else(|| Placement::random(rng))
            .universe(n, declaration);
        let (shortest, longest) = series.lengths.clone().into_inner();
        let ceiling = longest >> rng.u32(..=(longest / shortest).ilog2());
        let length = rng.u64((ceiling / 2).max(shortest)..=ceiling);
        let starts = declaration.among(Events::PLAIN_STARTS);
        let start = match series.gait {
            Some(gait) if gait.fills_the_set() => starts.and(Events::EMPTY_STARTS).first(),
            _ if series.single => starts.first(),
            _ => any_of(starts, rng),
        };
        let mut start = start.expect("the subject has it").over(universe);
        let gait = series.gait.unwrap_or_else(|| {
            let lives = start.event().is(Events::EMPTY_STARTS) && rng.bool();
            if lives { Gait::Life } else { Gait::random(rng) }
        });
        let style = Style::new(gait, &start, length, declaration, rng);
        if let Some(event) = declaration.among(Events::LISTED_STARTS).first()
            && !series.single
            && rng.u8(..4) == 0
        {
            start = random_list(event, universe, rng);
        }
        let (steps_left, opening) = (length - 1, Vec::new());
        let walk = self.walk.insert(Walk {
            gait,
            style,
            steps_left,
            opening,
        });
        walk.open(&start, declaration, rng);
        start
    }

    #[inline]
    fn continue_walk(&mut self, state: &Shadow) -> Option<Step> {
        let (walk, declaration, rng) = (self.walk.as_mut()?, &self.declaration, &mut self.rng);
        walk.steps_left = walk.steps_left.checked_sub(1)?;
        let mut tries = 0..TRIES;
        let event = loop {
            let (event, aim) = tries
                .next()
                .and_then(|_| walk.intent(declaration, state, rng))?;
            if event.starts() {
                break event;
            }
            let step = aim.step(event, declaration, state, rng);
            if declaration.fits(&step, state) {
                return Some(step);
            }
        };
        let start = match event.is(Events::LISTED_STARTS) {
            true => random_list(event, state.universe(), rng),
            false => event.over(state.universe()),
        };
        walk.open(&start, declaration, rng);
        Some(start)
    }
}

impl Script for Walks {
    fn next_step(&mut self, state: &Shadow) -> Option<Step> {
        self.steps_left = self.steps_left.checked_sub(1)?;
        self.continue_walk(state).or_else(|| {
            let finished = self.series.single && self.walk.is_some();
            (!finished).then(|| self.start_walk())
        })
    }
}
