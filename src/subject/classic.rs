//! How a classic set or a map shows itself. Little but the members' cells is read, so a step
//! costs as much as the set holds, however large its universe.

use sparsecheck_model::sets::Pair;

use super::integer::sealed::Primitive;
use super::integer::widened;
use super::{Integer, Listing, View};
use crate::event::distinct;

/// So much junk is read, for the picture in a report.
pub(super) const JUNK: usize = 16;

impl View<'_> {
    /// A classic set's array of keys: the members, then any junk.
    pub fn dense(&mut self, keys: impl IntoIterator<Item: Integer>) -> &mut Self {
        let (lo, most) = (self.lo(), self.model.size() + JUNK);
        let offsets = keys
            .into_iter()
            .take(most)
            .map(|key| widened(key).wrapping_sub(lo));
        self.observer.now.dense = Some(Listing::Listed(offsets.collect()));
        self
    }

    /// A classic set's array of indices, of any length: if `lo + i` is a member, entry `i` is where
    /// `dense` has it. The other entries may be anything.
    pub fn sparse<T: Integer + Primitive>(&mut self, indices: &[T]) -> &mut Self {
        self.sparse_cells(JUNK, |offset| indices.get(offset).map(widened))
    }

    /// Like [`sparse`](View::sparse), for an index that is no plain array, such as a paged one.
    /// It is asked about members only.
    pub fn sparse_by<T: Integer>(
        &mut self,
        mut index_of: impl FnMut(i64) -> Option<T>,
    ) -> &mut Self {
        let universe = self.model.universe();
        self.sparse_cells(0, |offset| index_of(universe.value(offset)).map(widened))
    }

    /// Reads the first `junk` cells, and the members'.
    pub(super) fn sparse_cells(
        &mut self,
        junk: usize,
        mut cell: impl FnMut(usize) -> Option<i64>,
    ) -> &mut Self {
        let model = self.model;
        let mut sparse = Vec::with_capacity(model.size() + junk);
        let others = (0..junk.min(model.universe().n())).filter(|&offset| !model.holds(offset));
        for offset in model
            .member_offsets()
            .iter()
            .map(|&it| it as usize)
            .chain(others)
        {
            if let Some(index) = cell(offset) {
                sparse.push((offset as i64, index));
            }
        }
        self.observer.now.sparse = Some(sparse);
        self
    }

    /// The keys and payloads of a map, as its own iterator yields them. The keys count as
    /// [`live`](View::live).
    pub fn entries(
        &mut self,
        entries: impl IntoIterator<Item = (impl Integer, impl Integer)>,
    ) -> &mut Self {
        let (lo, limit, size) = (self.lo(), self.list_limit(), self.model.size());
        let lacks_live = self.observer.now.live.is_none();
        let payloads = self.payloads();
        let earlier = payloads.len();
        for (key, payload) in entries.into_iter().take(limit) {
            payloads.push((widened(key).wrapping_sub(lo), widened(payload)));
        }
        let keys = Vec::from_iter(payloads[earlier..].iter().map(|pair| pair.0));
        // Joined to other pairs, these would not show that the iterator misses a key.
        if lacks_live || distinct(keys.iter().copied()).len() < size {
            self.observer.now.live = Some(Listing::Listed(keys));
        }
        self
    }

    /// A map's own way to get the payload of a key. It is asked about keys of the universe only,
    /// and counts as [`members`](View::members).
    pub fn lookup<T: Integer>(&mut self, mut get: impl FnMut(i64) -> Option<T>) -> &mut Self {
        let (model, payloads) = (self.model, self.payloads());
        let earlier = payloads.len();
        for &offset in model.member_offsets() {
            if let Some(payload) = get(model.universe().value(offset as usize)) {
                payloads.push((offset.into(), widened(payload)));
            }
        }
        let missed_one = payloads.len() - earlier < model.size();
        self.ask(|key| get(key).is_some(), missed_one)
    }

    /// The pairs of this step so far.
    pub(super) fn payloads(&mut self) -> &mut Vec<Pair> {
        // The iterator and the lookup may each give every member.
        let room = 2 * self.model.size();
        (self.observer.now.payloads).get_or_insert_with(|| Vec::with_capacity(room))
    }
}
