//! Seeded walks, made step by step so that their length costs no memory.

use std::iter;
use std::ops::RangeInclusive;

use fastrand::Rng;

use super::Placement;
use super::filling::any_of;
use super::placement::random_list;
use super::style::{Gait, Style};
use super::tour::Intent;
use crate::event::{Events, Shadow, Step};
use crate::lockstep::{Case, Script};
use crate::subject::Declaration;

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
}

pub(super) fn one_walk(n: usize, placement: Option<Placement>, gait: Gait, steps: u64) -> Series {
    Series {
        sizes: n..=n,
        placement,
        gait: Some(gait),
        lengths: steps..=steps,
        steps,
        single: true,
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
    }
}

impl Series {
    pub(super) fn case(self, declaration: &Declaration, seed: u64) -> Case {
        let declaration = declaration.clone();
        Case::new(move || Walks {
            steps_left: self.steps,
            series: self.clone(),
            declaration: declaration.clone(),
            rng: Rng::with_seed(seed),
            walk: None,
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
        if let Some(universe) = start
            .universe()
            .filter(|_| start.event().is(Events::EMPTY_STARTS))
        {
            self.opening = self
                .gait
                .opening(universe.n(), self.steps_left, declaration, rng);
            self.opening.reverse();
        }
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
        let opening =
            iter::from_fn(|| walk.opening.pop()).find(|it| declaration.enables(it.0, state));
        let (event, aim) = opening.or_else(|| walk.style.next(declaration, state, rng))?;
        if !event.starts() {
            return Some(aim.step(event, declaration, state, rng));
        }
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
