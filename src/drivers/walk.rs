//! Seeded walks, made step by step so that their length costs no memory.

use std::ops::RangeInclusive;

use fastrand::Rng;

use super::Placement;
use super::placement::random_list;
use super::style::{Gait, Style};
use crate::event::{Effect, Events, Shadow, Step};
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
    /// The walk under way, and the steps left to it.
    walk: Option<(Style, u64)>,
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
        let gait = series.gait.unwrap_or_else(|| Gait::random(rng));
        self.walk = Some((Style::new(gait, length, declaration, rng), length - 1));
        match declaration.among(Events::LISTED_STARTS).first() {
            Some(event) if !series.single && rng.u8(..4) == 0 => random_list(event, universe, rng),
            _ => declaration.start(universe),
        }
    }

    #[inline]
    fn continue_walk(&mut self, state: &Shadow) -> Option<Step> {
        let (style, steps_left) = self.walk.as_mut()?;
        *steps_left = steps_left.checked_sub(1)?;
        let (event, aim) = style.next(&self.declaration, state, &mut self.rng)?;
        Some(match event.effect() {
            Effect::StartFull => event.over(state.universe()),
            Effect::StartListed => random_list(event, state.universe(), &mut self.rng),
            _ => aim.step(event, &self.declaration, state, &mut self.rng),
        })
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
