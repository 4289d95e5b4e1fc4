//! The fast judge on what a solver's propagators read.

use super::FastJudge;
use crate::event::{Event, InPlaceModel};

impl FastJudge {
    pub(super) fn delta_holds(
        &mut self,
        removed: &[i64],
        is_in_dom: bool,
        model: &InPlaceModel,
    ) -> bool {
        let (size, saved) = (
            model.size(),
            model.saved_size().expect("it was not ignored"),
        );
        if is_in_dom && self.has_watched_the_tail {
            return removed.len() == saved - size;
        }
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

    /// The step left any values that it removed just behind the members.
    pub(super) fn visits_hold(
        &mut self,
        visited: &[i64],
        event: Event,
        model: &InPlaceModel,
    ) -> bool {
        let owed = match event {
            Event::Clear => model.size_before(),
            _ => model.size(),
        };
        let is_owed = |&&offset: &&i64| (model.map()[offset as usize] as usize) < owed;
        self.are_distinct_and_in(visited, 0..model.size_before(), model)
            && visited.iter().filter(is_owed).count() == owed
    }
}
