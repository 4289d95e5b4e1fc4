//! The frame condition of a step: the cells of `dom` that it must leave alone.

use std::ops::Range;

use crate::event::{Event, Events, InPlaceModel};
use crate::subject::Undoes;

/// After these, another set is current.
pub(super) const CHANGING_SETS: Events = Events::of(&[Event::New, Event::Copy, Event::Use]);

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Frame {
    /// No cell is fixed.
    #[default]
    Free,
    /// The cells from the greater of the sizes before and after.
    Tail,
    /// The cells from this one on, which were in the tail of each of several steps.
    Behind(usize),
    /// The first cells, this many.
    Head(usize),
}

impl Frame {
    /// For a step of `event` that led to `model`.
    #[inline]
    pub(super) fn of(event: Event, undoes: Undoes, model: &InPlaceModel) -> Self {
        match undoes {
            _ if event.is(CHANGING_SETS) => Self::Free,
            Undoes::Narrowing if !event.is(undoes.barred_under_checkpoint()) => Self::Tail,
            Undoes::Growth if event == Event::Restore => Self::Head(model.size()),
            Undoes::Growth if event == Event::Save => {
                model.earlier_saved_size().map_or(Self::Free, Self::Head)
            }
            Undoes::Growth => model.saved_size().map_or(Self::Free, Self::Head),
            _ => Self::Free,
        }
    }

    /// The other cells, for a step that led to `model`.
    #[inline]
    pub(super) fn movable(self, model: &InPlaceModel) -> Range<usize> {
        match self {
            Self::Free => 0..usize::MAX,
            Self::Tail => 0..model.size().max(model.size_before()),
            Self::Behind(end) => 0..end,
            Self::Head(saved) => saved..usize::MAX,
        }
    }

    /// The same cells by their indices, so that it keeps its meaning when `model` moves on.
    pub(super) fn by_index(self, model: &InPlaceModel) -> Self {
        self.and(self, model)
    }

    /// The cells that both leave alone, by index, for steps with no look between them.
    pub(super) fn and(self, other: Self, model: &InPlaceModel) -> Self {
        let (own, others) = (self.movable(model), other.movable(model));
        match (own.start.min(others.start), own.end.max(others.end)) {
            (0, usize::MAX) => Self::Free,
            (0, end) => Self::Behind(end),
            (start, _) => Self::Head(start),
        }
    }
}
