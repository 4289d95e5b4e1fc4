//! The fast judge on a classic set's fields.

use sparsecheck_model::sets::Pair;

use super::FastJudge;
use crate::event::InPlaceModel;
use crate::lockstep::Level;
use crate::subject::{Field, Observer};

impl FastJudge {
    pub(super) fn dense_holds(
        &mut self,
        dense: &[i64],
        sparse: Option<&[Pair]>,
        level: Level,
        model: &InPlaceModel,
    ) -> bool {
        let Some(members) = dense.get(..model.size()) else {
            return false;
        };
        let Some(sparse) = sparse.filter(|_| level > Level::Domain) else {
            return self.lists_the_members(members, model);
        };
        // The members' cells come first. If each leads to its own key, no key is there twice.
        let is_placed = |&(key, index): &Pair| {
            is_member(key, model) && members.get(index as usize) == Some(&key)
        };
        (sparse.get(..members.len())).is_some_and(|cells| cells.iter().all(is_placed))
    }

    pub(super) fn payloads_hold(&mut self, payloads: &[Pair], model: &InPlaceModel) -> bool {
        let (epoch, mut keys) = (self.unmark_all(model.universe().n()), 0);
        for &(key, payload) in payloads {
            if !is_member(key, model) || model.payload(key as usize) != payload {
                return false;
            }
            keys += usize::from(std::mem::replace(&mut self.marks[key as usize], epoch) != epoch);
        }
        keys == model.size()
    }
}

fn is_member(offset: i64, model: &InPlaceModel) -> bool {
    (offset as u64) < model.universe().n() as u64 && model.holds(offset as usize)
}

/// `dense` and `live` are known to begin with the `size` members.
pub(super) fn is_in_order(seen: &Observer, size: usize) -> bool {
    let ordered = (seen.now.lists()).filter(|it| matches!(it.0, Field::Dense | Field::Live));
    let ascending = ordered.map(|(field, list)| seen.entries(field, list, &[])[..size].is_sorted());
    ascending.reduce(|one, other| one || other).unwrap_or(true)
}
