//! The fast judge on what a solver's propagators read.

use super::FastJudge;
use crate::event::InPlaceModel;

impl FastJudge {
    pub(super) fn delta_holds(
        &mut self,
        removed: &[i64],
        is_in_dom: bool,
        model: &InPlaceModel,
    ) -> bool {
        let (size, saved) = (
            model.size(),
            model.saved_size(0).expect("it was not ignored"),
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

    /// The step swapped the value that it removed to just behind the members.
    pub(super) fn visits_hold(&mut self, visited: &[i64], model: &InPlaceModel) -> bool {
        let size = model.size();
        self.are_distinct_and_in(visited, 0..size + 1, model)
            && visited.len()
                == size + usize::from(visited.contains(&(model.offset_at(size) as i64)))
    }
}
