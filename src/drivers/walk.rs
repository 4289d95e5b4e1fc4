//! Seeded walks, made step by step so that their length costs no memory.

use std::ops::RangeInclusive;

use fastrand::Rng;

use super::Placement;
use super::placement::random_list;
use super::style::{Kind, Style};
use crate::lockstep::{Case, Script, Shadow};
use crate::subject::Declaration;
use crate::trace::{Event, Step};

/// Walks, one after another, until the steps are spent. What is `None` is drawn for each walk.
#[derive(Clone)]
pub(super) struct Series {
    pub(super) sizes: RangeInclusive<usize>,
    pub(super) placement: Option<Placement>,
    pub(super) kind: Option<Kind>,
    /// The steps of one walk, drawn so that each order of magnitude is as likely.
    pub(super) lengths: RangeInclusive<u64>,
    pub(super) steps: u64,
    /// Whether to stop after one walk, however short it was.
    pub(super) single: bool,
}

pub(super) fn one_walk(n: usize, placement: Option<Placement>, kind: Kind, steps: u64) -> Series {
    Series {
        sizes: n..=n,
        placement,
        kind: Some(kind),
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
        kind: None,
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
        let Self {
            series,
            declaration,
            rng,
            ..
        } = self;
        let n = rng.u64(*series.sizes.start() as u64..=*series.sizes.end() as u64) as usize;
        let universe = series
            .placement
            .unwrap_or_else(|| Placement::random(rng))
            .universe(n, declaration);
        let (shortest, longest) = series.lengths.clone().into_inner();
        let ceiling = longest >> rng.u32(..=(longest / shortest).ilog2());
        let length = rng.u64((ceiling / 2).max(shortest)..=ceiling);
        let kind = series.kind.unwrap_or_else(|| Kind::random(rng));
        self.walk = Some((Style::new(kind, length, declaration, rng), length - 1));
        if !series.single && declaration.has(Event::InitWith) && rng.u8(..4) == 0 {
            random_list(universe, rng)
        } else {
            Step::Init(universe)
        }
    }

    #[inline]
    fn continue_walk(&mut self, state: &Shadow) -> Option<Step> {
        let (style, steps_left) = self.walk.as_mut()?;
        *steps_left = steps_left.checked_sub(1)?;
        Some(match style.next(&self.declaration, state, &mut self.rng)? {
            (Event::Init, _) => Step::Init(state.universe()),
            (Event::InitWith, _) => random_list(state.universe(), &mut self.rng),
            (event, aim) => aim.step(event, &self.declaration, state, &mut self.rng),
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
