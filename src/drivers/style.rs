//! How a walk chooses its next event. Each walk keeps to one style with its own leanings, since
//! faults that need a long run of one kind of step are out of reach of an even mix.

use std::iter::Cycle;
use std::vec;

use fastrand::Rng;

use super::filling::{self, SORTING_STEPS, any_of};
use super::tour::{Intent, corner_tour, every_event, probe, store_tour};
use super::value_pick::{ValuePick, below};
use crate::event::{Event, Events, InPlaceModel, Step, Universe};
use crate::subject::{Declaration, Undoes, Wipeout};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum WalkKind {
    EveryEvent,
    Tour,
    /// Iteration, several sets, and growth under checkpoints.
    StoreTour,
    Probe,
    /// Any events, some far more often than others.
    Mixed,
    /// Like `Mixed`, but always under a checkpoint, so that the set never runs out.
    Search,
    /// Empties the set one value at a time, fills it again, and so on.
    Drain,
    /// Opens checkpoints down to some depth, narrowing a little at each, then closes them.
    Nest,
    /// `save`, a step that it can undo and `restore`, over and over.
    SaveRestore,
    /// `remove` and `insert`, over and over.
    RemoveInsert,
    /// From empty: far keys, freed slots and the edges of pages.
    FarKeys,
    /// From empty: as many keys as there are steps for, then sorts.
    Sorting,
    /// From empty: fillings, and uses between them.
    FillAndUse,
}

impl WalkKind {
    pub(super) fn random(rng: &mut Rng) -> Self {
        use WalkKind::*;
        [Mixed, Mixed, Mixed, Search, Search, Drain, Nest][below(7, rng)]
    }

    pub(super) fn fills_the_set(self) -> bool {
        matches!(self, Self::FarKeys | Self::Sorting | Self::FillAndUse)
    }

    /// What gives a set the members that this gait needs, or the room for more.
    pub(super) fn opening(
        self,
        start: &Step,
        length: u64,
        declaration: &Declaration,
        rng: &mut Rng,
    ) -> Vec<Intent> {
        let (n, starts_empty) = (
            start.universe().map_or(1, Universe::n),
            start.event().is(Events::EMPTY_STARTS),
        );
        let most = n.min(length as usize / 3).max(1);
        let undoes_growth = declaration.undo_policy() == Undoes::Growth;
        match self {
            // A checkpoint needs room to grow into.
            Self::SaveRestore if undoes_growth && starts_empty => Vec::new(),
            Self::Search | Self::Nest | Self::SaveRestore if undoes_growth && !starts_empty => {
                let removals = declaration
                    .events_in(Events::REMOVALS)
                    .first()
                    .map(|it| (it, ValuePick::AnyMember));
                Vec::from_iter(removals).repeat(most.min(n - 1))
            }
            _ if !starts_empty => Vec::new(),
            _ if self.fills_the_set() => Vec::new(),
            Self::Drain => filling::fill(most, declaration, rng),
            Self::Mixed | Self::Search | Self::Nest => {
                filling::fill((most >> rng.u32(..=most.ilog2())).max(1), declaration, rng)
            }
            _ => filling::a_few(declaration, rng),
        }
    }
}

pub(super) enum Style {
    Itinerary(vec::IntoIter<Intent>),
    Round(Cycle<vec::IntoIter<Event>>),
    Mixed {
        events: Vec<Event>,
        under_checkpoint: bool,
    },
    Drain {
        pick: ValuePick,
        refilling: bool,
        under_checkpoint: bool,
    },
    Nest {
        depth: usize,
        descending: bool,
        narrowings: u8,
    },
}

impl Style {
    pub(super) fn new(
        kind: WalkKind,
        start: &Step,
        length: u64,
        declaration: &Declaration,
        rng: &mut Rng,
    ) -> Self {
        let backtracks = declaration.backtracks();
        let round = |classes: &[Events]| {
            let events = classes
                .iter()
                .flat_map(|&it| declaration.events_in(it).first());
            Self::Round(Vec::from_iter(events).into_iter().cycle())
        };
        match kind {
            WalkKind::EveryEvent => {
                Self::Itinerary(every_event(start.event(), declaration).into_iter())
            }
            WalkKind::Tour => Self::Itinerary(corner_tour(start.event(), declaration).into_iter()),
            WalkKind::StoreTour => {
                Self::Itinerary(store_tour(start.event(), declaration).into_iter())
            }
            WalkKind::FarKeys => {
                let n = start.universe().expect("it starts a set").n();
                Self::Itinerary(filling::far_keys(n, declaration, rng).into_iter())
            }
            WalkKind::Sorting => {
                let count = length.saturating_sub(SORTING_STEPS) as usize;
                Self::Itinerary(filling::sorting(count, declaration, rng).into_iter())
            }
            WalkKind::FillAndUse => Self::Itinerary(
                filling::fill_and_use(length as usize, declaration, rng).into_iter(),
            ),
            WalkKind::Probe => Self::Itinerary(probe(declaration).into_iter()),
            WalkKind::SaveRestore => {
                round(&[Events::OPENING, declaration.undoable(), Events::CLOSING])
            }
            WalkKind::RemoveInsert => round(&[Events::NARROWING, Events::GROWING]),
            WalkKind::Drain if declaration.has_any(Events::REMOVALS) => {
                use ValuePick::*;
                let picks = [AnyMember, AnyMember, FirstSlot, LastSlot, Least, Greatest];
                Self::Drain {
                    under_checkpoint: backtracks
                        && declaration.undo_policy() != Undoes::Growth
                        && (!declaration.has_any(Events::GROWING) || rng.bool()),
                    pick: picks[below(picks.len(), rng)],
                    refilling: false,
                }
            }
            // Deep enough to use up about half of the walk on the way down and up again.
            WalkKind::Nest if backtracks => Self::Nest {
                depth: ((length / 5).clamp(2, 1100) as usize).min(declaration.depth_limit()),
                descending: true,
                narrowings: rng.u8(1..=2),
            },
            WalkKind::Search if backtracks => Self::Mixed {
                events: weighted_events(declaration, || 1),
                under_checkpoint: true,
            },
            _ => Self::Mixed {
                events: weighted_events(declaration, || [0, 1, 1, 1, 4][below(5, rng)]),
                under_checkpoint: false,
            },
        }
    }

    /// Whether steps of the walk's own may come between its steps.
    pub(super) fn is_loose(&self) -> bool {
        !matches!(self, Self::Itinerary(_) | Self::Round(_))
    }

    /// An enabled event and its aim, or `None` if the walk has nowhere left to go.
    #[inline]
    pub(super) fn next(
        &mut self,
        declaration: &Declaration,
        model: &InPlaceModel,
        rng: &mut Rng,
    ) -> Option<Intent> {
        let enabled = |class| declaration.enabled(class, model);
        let (size, depth) = (model.size(), model.depth());
        match self {
            Self::Itinerary(intents) => intents.find(|it| declaration.can_generate(it.0, model)),
            Self::Round(events) => {
                let event = events
                    .next()
                    .filter(|&it| declaration.can_generate(it, model))?;
                Some((event, ValuePick::any_for(event)))
            }
            Self::Mixed {
                events,
                under_checkpoint,
            } => {
                let event = mixed_event(events, *under_checkpoint, declaration, model, rng)?;
                Some((event, ValuePick::random(rng)))
            }
            Self::Drain {
                pick,
                refilling,
                under_checkpoint,
            } => {
                let fewest = usize::from(declaration.wipeout_policy() == Wipeout::Never);
                *refilling = size <= fewest || *refilling && size < model.universe().n();
                let (class, pick) = match (*refilling, *under_checkpoint) {
                    (false, true) if depth == 0 => (Events::OPENING, *pick),
                    (false, _) => (Events::REMOVALS, *pick),
                    (true, true) => (Events::CLOSING, *pick),
                    (true, false) => (Events::GROWING, ValuePick::AnyRemoved),
                };
                *refilling &= !*under_checkpoint;
                let events = declaration
                    .events_in(class)
                    .filter(|&it| declaration.can_generate(it, model));
                Some((any_of(events.collect(), rng)?, pick))
            }
            Self::Nest {
                depth: deepest,
                descending,
                narrowings,
            } => {
                *descending = depth == 0 || *descending && depth < *deepest;
                // Spread the members over the levels, or the deep ones would all be empty.
                let spare = !*descending || below(*deepest - depth, rng) < size;
                let gentle = match below(4, rng) {
                    0 | 1 => Events::REMOVALS,
                    2 => Events::LOWER_CUTS,
                    _ => Events::UPPER_CUTS,
                };
                let classes = [gentle, Events::REMOVALS, Events::FILTERS, Events::BINDINGS];
                let narrowing = (classes.into_iter().find_map(enabled))
                    .filter(|_| depth > 0 && size > 1 && spare && rng.u8(..4) < *narrowings);
                let growth =
                    enabled(Events::GROWING).filter(|_| depth > 0 && rng.u8(..4) < *narrowings);
                Some(match narrowing {
                    _ if growth.is_some() => (growth?, ValuePick::AnyRemoved),
                    Some(event) if event.is(Events::REMOVALS) => (event, ValuePick::random(rng)),
                    Some(event) => (event, ValuePick::DropFew),
                    None if *descending => (enabled(Events::OPENING)?, ValuePick::AnyMember),
                    None => (enabled(Events::CLOSING)?, ValuePick::AnyMember),
                })
            }
        }
    }
}

/// The declared events, each repeated by its usual weight times a `leaning`.
pub(super) fn weighted_events(
    declaration: &Declaration,
    mut bias: impl FnMut() -> usize,
) -> Vec<Event> {
    let copies = |event: Event| std::iter::repeat_n(event, event.rule().weight * bias());
    declaration.events().flat_map(copies).collect()
}

/// A walk that leans toward `save` turns back here, or its memory would grow with its length.
const DEEPEST_DRIFT: usize = 4096;

#[inline]
fn mixed_event(
    events: &[Event],
    under_checkpoint: bool,
    declaration: &Declaration,
    model: &InPlaceModel,
    rng: &mut Rng,
) -> Option<Event> {
    let enabled = |class| declaration.enabled(class, model);
    let (size, depth) = (model.size(), model.depth());
    if under_checkpoint && depth == 0 {
        return enabled(Events::OPENING);
    }
    if size <= 1 && rng.bool() {
        // Little is left to find on a spent set: bring values back, or start another.
        let revival = enabled(Events::CLOSING).or_else(|| enabled(Events::GROWING));
        if revival.is_some() || size == 0 {
            return revival;
        }
    }
    let tries = if events.is_empty() { 0 } else { 16 };
    let event = (0..tries)
        .map(|_| events[below(events.len(), rng)])
        .find(|&event| declaration.can_generate(event, model))?;
    if depth >= DEEPEST_DRIFT && event.is(Events::OPENING) && declaration.backtracks() {
        return enabled(Events::CLOSING);
    }
    let ends_the_set = depth == 0 && event.is(Events::NARROWING) && !event.is(Events::REMOVALS);
    if ends_the_set && declaration.backtracks() && rng.u8(..4) > 0 {
        return enabled(Events::OPENING);
    }
    Some(event)
}
