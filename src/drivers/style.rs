//! How a walk chooses its next event. Each walk keeps to one style with its own leanings, since
//! faults that need a long run of one kind of step are out of reach of an even mix.

use std::iter::Cycle;
use std::vec;

use fastrand::Rng;

use super::aim::{Aim, below};
use super::tour::{Intent, ROLL_CALL, grand_tour};
use crate::lockstep::Shadow;
use crate::subject::Declaration;
use crate::trace::Event;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    RollCall,
    Tour,
    /// Any events, some far more often than others.
    Mixed,
    /// Like `Mixed`, but always under a checkpoint, so that the set never runs out.
    Search,
    /// Empties the set one value at a time, fills it again, and so on.
    Drain,
    /// Opens checkpoints down to some depth, narrowing a little at each, then closes them.
    Nest,
    /// `save`, a narrowing step and `restore`, over and over.
    Churn,
    /// `remove` and `insert`, over and over.
    Toggle,
}

impl Kind {
    pub(super) fn random(rng: &mut Rng) -> Self {
        [
            Self::Mixed,
            Self::Mixed,
            Self::Mixed,
            Self::Search,
            Self::Search,
            Self::Drain,
            Self::Nest,
        ][below(7, rng)]
    }
}

pub(super) enum Style {
    Itinerary(vec::IntoIter<Intent>),
    Round(Cycle<vec::IntoIter<Event>>),
    Mixed {
        events: Vec<Event>,
        sheltered: bool,
    },
    Drain {
        aim: Aim,
        refilling: bool,
        sheltered: bool,
    },
    Nest {
        depth: usize,
        descending: bool,
        narrowings: u8,
    },
}

impl Style {
    pub(super) fn new(kind: Kind, length: u64, declaration: &Declaration, rng: &mut Rng) -> Self {
        let backtracks = declaration.has(Event::Save) && declaration.has(Event::Restore);
        match kind {
            Kind::RollCall => Self::Itinerary(Vec::from(ROLL_CALL).into_iter()),
            Kind::Tour => Self::Itinerary(grand_tour(declaration).into_iter()),
            Kind::Churn | Kind::Toggle => {
                let narrowing = declaration.events().find(|event| event.narrows());
                let round = match kind {
                    Kind::Churn => [Some(Event::Save), narrowing, Some(Event::Restore)],
                    _ => [narrowing, Some(Event::Insert), None],
                };
                Self::Round(
                    Vec::from_iter(round.into_iter().flatten())
                        .into_iter()
                        .cycle(),
                )
            }
            Kind::Drain if declaration.has(Event::Remove) => {
                let aims = [
                    Aim::AnyMember,
                    Aim::AnyMember,
                    Aim::FirstSlot,
                    Aim::LastSlot,
                    Aim::Least,
                    Aim::Greatest,
                ];
                let sheltered = backtracks && (!declaration.has(Event::Insert) || rng.bool());
                Self::Drain {
                    aim: aims[below(aims.len(), rng)],
                    refilling: false,
                    sheltered,
                }
            }
            // Deep enough to use up about half of the walk on the way down and up again.
            Kind::Nest if backtracks => Self::Nest {
                depth: (length / 5).clamp(2, 1100) as usize,
                descending: true,
                narrowings: rng.u8(1..=2),
            },
            Kind::Search if backtracks => Self::Mixed {
                events: weighted_events(declaration, || 1),
                sheltered: true,
            },
            _ => Self::Mixed {
                events: weighted_events(declaration, || [0, 1, 1, 1, 4][below(5, rng)]),
                sheltered: false,
            },
        }
    }

    /// An enabled event and its aim, or `None` if the walk has nowhere left to go.
    #[inline]
    pub(super) fn next(
        &mut self,
        declaration: &Declaration,
        state: &Shadow,
        rng: &mut Rng,
    ) -> Option<Intent> {
        let enabled = |event| declaration.enables(event, state);
        let (size, depth) = (state.size(), state.depth());
        let intent = match self {
            Self::Itinerary(intents) => return intents.find(|&(event, _)| enabled(event)),
            Self::Round(events) => match events.next()? {
                Event::Insert => (Event::Insert, Aim::AnyRemoved),
                event => (event, Aim::AnyMember),
            },
            Self::Mixed { events, sheltered } => (
                mixed_event(events, *sheltered, declaration, state, rng)?,
                Aim::random(rng),
            ),
            Self::Drain {
                aim,
                refilling,
                sheltered,
            } => {
                *refilling = size == 0 || *refilling && size < state.universe().n();
                match (*refilling, *sheltered) {
                    (false, true) if depth == 0 => (Event::Save, *aim),
                    (false, _) => (Event::Remove, *aim),
                    (true, true) => {
                        *refilling = false;
                        (Event::Restore, *aim)
                    }
                    (true, false) => (Event::Insert, Aim::AnyRemoved),
                }
            }
            Self::Nest {
                depth: deepest,
                descending,
                narrowings,
            } => {
                *descending = depth == 0 || *descending && depth < *deepest;
                // Spread the members over the levels, or the deep ones would all be empty.
                let spare = !*descending || below(*deepest - depth, rng) < size;
                let gentle = [
                    Event::Remove,
                    Event::Remove,
                    Event::RemoveBelow,
                    Event::RemoveAbove,
                ][below(4, rng)];
                let narrowing = [gentle, Event::Remove, Event::Intersect, Event::Bind]
                    .into_iter()
                    .find(|&event| enabled(event));
                match narrowing
                    .filter(|_| depth > 0 && size > 1 && spare && rng.u8(..4) < *narrowings)
                {
                    Some(Event::Remove) => (Event::Remove, Aim::random(rng)),
                    Some(event) => (event, Aim::Gentle),
                    None if *descending => (Event::Save, Aim::AnyMember),
                    None => (Event::Restore, Aim::AnyMember),
                }
            }
        };
        enabled(intent.0).then_some(intent)
    }
}

/// The declared events, each repeated by its usual weight times a `leaning`.
pub(super) fn weighted_events(
    declaration: &Declaration,
    mut leaning: impl FnMut() -> usize,
) -> Vec<Event> {
    let weight = |event| match event {
        Event::Init | Event::InitWith => 0,
        Event::Remove => 8,
        Event::Insert => 5,
        Event::Save | Event::Restore => 3,
        Event::RemoveBelow | Event::RemoveAbove | Event::Intersect => 2,
        Event::Bind | Event::Clear => 1,
    };
    declaration
        .events()
        .flat_map(|event| std::iter::repeat_n(event, weight(event) * leaning()))
        .collect()
}

/// A walk that leans toward `save` turns back here, or its memory would grow with its length.
const DEEPEST_DRIFT: usize = 4096;

#[inline]
fn mixed_event(
    events: &[Event],
    sheltered: bool,
    declaration: &Declaration,
    state: &Shadow,
    rng: &mut Rng,
) -> Option<Event> {
    let (size, depth) = (state.size(), state.depth());
    if sheltered && depth == 0 {
        return Some(Event::Save);
    }
    if size <= 1 && rng.bool() {
        // Little is left to find on a spent set: bring values back, or start another.
        let revival = [Event::Restore, Event::Insert]
            .into_iter()
            .find(|&event| declaration.enables(event, state));
        if revival.is_some() || size == 0 {
            return revival;
        }
    }
    let tries = if events.is_empty() { 0 } else { 16 };
    let event = (0..tries)
        .map(|_| events[below(events.len(), rng)])
        .find(|&event| declaration.enables(event, state))?;
    if event == Event::Save && depth >= DEEPEST_DRIFT && declaration.has(Event::Restore) {
        return Some(Event::Restore);
    }
    let ends_the_set = depth == 0 && event.narrows() && event != Event::Remove;
    let can_shelter = declaration.has(Event::Save) && declaration.has(Event::Restore);
    Some(if ends_the_set && can_shelter && rng.u8(..4) > 0 {
        Event::Save
    } else {
        event
    })
}
