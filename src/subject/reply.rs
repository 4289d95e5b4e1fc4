//! Showing a program's reply through a [`View`], as a Rust set shows itself.

use super::classic::JUNK;
use super::view::offsets_of;
use super::{Answer, Bound, Field, Snapshot, View};

impl View<'_> {
    /// All that `reply` has. It is `quiet` if it does not show the set. Its `members` are the
    /// answers about the whole universe.
    pub(crate) fn reply(&mut self, reply: &Snapshot, quiet: bool, remark: Option<String>) {
        let lo = self.lo();
        (self.observer.quiet, self.observer.remark) = (quiet, remark);
        self.size(reply.size);
        self.answer(&Answer {
            result: reply.result,
            failed: reply.failed,
            visited: reply.visited.clone(),
            returned: reply.returned.clone(),
            effect: reply.effect.clone(),
            mismatch: reply.mismatch.clone(),
        });
        if reply.failed || quiet {
            return;
        }
        for (field, list) in reply.lists() {
            match field {
                Field::Dom => self.dom(list),
                Field::Map => self.map(list),
                Field::Live => self.live(list),
                Field::Dense => self.dense(list),
                Field::Removed => self.removed(list),
                _ => continue,
            };
        }
        if let Some(sparse) = &reply.sparse {
            let position = |offset| {
                sparse
                    .binary_search_by_key(&(offset as i64), |cell| cell.0)
                    .ok()
            };
            self.sparse_cells(JUNK, |offset| position(offset).map(|it| sparse[it].1));
        }
        if let Some(pairs) = &reply.payloads {
            (self.payloads()).extend(pairs.iter().map(|&(key, it)| (key.wrapping_sub(lo), it)));
        }
        let now = &mut self.observer.now;
        now.broken.clone_from(&reply.broken);
        now.members = reply
            .members
            .as_ref()
            .map(|members| offsets_of(members, lo));
        [now.min, now.max] = [reply.min, reply.max].map(|bound| match bound {
            Bound::At(value) => Bound::At(value.wrapping_sub(lo)),
            other => other,
        });
    }
}
