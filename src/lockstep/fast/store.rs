//! The fast judge on what a solver's propagators read.

use super::FastJudge;
use crate::event::{Events, InPlaceModel, Step};
use crate::subject::{Field, Listing, Observer};

impl FastJudge {
    pub(super) fn delta_holds(&mut self, seen: &Observer, model: &InPlaceModel) -> bool {
        let (size, saved) = (
            model.size(),
            model.saved_size(0).expect("it was not ignored"),
        );
        let removed = match seen.now.removed {
            Listing::InDom(length) if self.has_watched_the_tail => return length == saved - size,
            Listing::InDom(length) => &seen.dom.cells()[size..size + length],
            _ => &seen.removed,
        };
        if model.has_grown() {
            let lost = model
                .saved_members()
                .map(|saved| saved.such_that(|it| !model.holds(it as usize)));
            return lost.is_some_and(|lost| {
                lost.len() == removed.len() && lost == removed.iter().copied().collect()
            });
        }
        removed.len() == saved - size && self.are_distinct_and_in(removed, size..saved, model)
    }

    /// The step swapped the value that it removed to just behind the members.
    pub(super) fn visits_hold(
        &mut self,
        step: &Step,
        seen: &Observer,
        model: &InPlaceModel,
    ) -> bool {
        let (visited, size) = (&seen.visited, model.size());
        !(Field::Visited.is_in(seen.now.others) && step.event().is(Events::ITERATIONS))
            || self.are_distinct_and_in(visited, 0..size + 1, model)
                && visited.len()
                    == size + usize::from(visited.contains(&(model.offset_at(size) as i64)))
    }
}
