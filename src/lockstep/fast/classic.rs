//! The fast judge on a classic set's fields.

use super::FastJudge;
use crate::event::InPlaceModel;
use crate::lockstep::Level;
use crate::subject::{Classic, Field, Listing, Observer};

impl FastJudge {
    pub(super) fn classic_fields_hold(
        &mut self,
        level: Level,
        seen: &Observer,
        model: &InPlaceModel,
    ) -> bool {
        let Classic {
            dense,
            sparse,
            payloads,
        } = &*seen.classic;
        let has = |field: Field| field.is_in(seen.now.others);
        let is_member =
            |key: i64| (key as u64) < model.universe().n() as u64 && model.holds(key as usize);
        let dense_holds = |judge: &mut Self, members: &[i64]| match has(Field::Sparse)
            && level > Level::Domain
        {
            // The members' cells come first. If each leads to its own key, no key is there twice.
            true => {
                let placed =
                    |(key, index)| is_member(key) && members.get(index as usize) == Some(&key);
                sparse.keys.len() >= members.len() && sparse.iter().take(members.len()).all(placed)
            }
            false => judge.lists_the_members(members, model),
        };
        if has(Field::Dense)
            && !dense
                .get(..model.size())
                .is_some_and(|it| dense_holds(self, it))
        {
            return false;
        }
        if !has(Field::Payloads) {
            return true;
        }
        let (epoch, mut keys) = (self.unmark_all(model.universe().n()), 0);
        for (key, payload) in payloads.iter() {
            if !is_member(key) || model.payload(key as usize) != payload {
                return false;
            }
            keys += usize::from(std::mem::replace(&mut self.marks[key as usize], epoch) != epoch);
        }
        keys == model.size()
    }
}

/// The listings are known to be D's.
pub(super) fn is_in_order(seen: &Observer, size: usize) -> bool {
    (!Field::Dense.is_in(seen.now.others) || seen.classic.dense[..size].is_sorted())
        && match seen.now.live {
            Listing::Hidden => true,
            Listing::InDom(_) => seen.dom.cells()[..size].is_sorted(),
            Listing::Listed => seen.live.is_sorted(),
        }
}
