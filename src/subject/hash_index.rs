//! A hash table of indices into a list that only grows.
//!
//! `HashMap` is generic, so a user's test compiles it without optimisation. There it takes as
//! long as all the rest of checking a slot map.

use std::hash::{Hash, Hasher};

/// No list gets so long: each item takes a step of a trace.
const EMPTY: u32 = u32::MAX;

/// Open addressing with linear probing. Less than half of the slots are in use.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct HashIndex {
    /// Each with a hash and an index. Their number is a power of two.
    slots: Vec<(u32, u32)>,
    used: usize,
}

impl HashIndex {
    pub(super) fn new() -> Self {
        let (slots, used) = (vec![(0, EMPTY); 16], 0);
        Self { slots, used }
    }

    /// `has_the_key` is asked about indices that were inserted with the same hash.
    pub(super) fn get(&self, hash: u32, has_the_key: impl Fn(usize) -> bool) -> Option<usize> {
        match self.slots[self.slot_of(hash, has_the_key)].1 {
            EMPTY => None,
            index => Some(index as usize),
        }
    }

    /// Returns the index that the key had.
    pub(super) fn insert(
        &mut self,
        hash: u32,
        has_the_key: impl Fn(usize) -> bool,
        index: usize,
    ) -> Option<usize> {
        let slot = self.slot_of(hash, has_the_key);
        let (_, old) = std::mem::replace(&mut self.slots[slot], (hash, index as u32));
        if old != EMPTY {
            return Some(old as usize);
        }
        self.used += 1;
        if self.used * 2 >= self.slots.len() {
            let larger = vec![(0, EMPTY); self.slots.len() * 2];
            for (hash, index) in std::mem::replace(&mut self.slots, larger) {
                if index != EMPTY {
                    let slot = self.slot_of(hash, |_| false);
                    self.slots[slot] = (hash, index);
                }
            }
        }
        None
    }

    /// That of the key, or else the empty one where it belongs.
    fn slot_of(&self, hash: u32, has_the_key: impl Fn(usize) -> bool) -> usize {
        let slots = self.slots.as_slice();
        let mut slot = hash as usize;
        loop {
            slot &= slots.len() - 1;
            let (its_hash, index) = slots[slot];
            if index == EMPTY || its_hash == hash && has_the_key(index as usize) {
                return slot;
            }
            slot += 1;
        }
    }
}

pub(super) fn hash_of(key: &impl Hash) -> u32 {
    let mut hasher = FoldedMultiply(1);
    key.hash(&mut hasher);
    (hasher.0 >> 32) as u32
}

/// Multiplies by an odd constant, and folds the product's two halves together.
struct FoldedMultiply(u64);

impl Hasher for FoldedMultiply {
    fn write_u64(&mut self, word: u64) {
        let product = (self.0 ^ word) as u128 * 0x9e37_79b9_7f4a_7c15;
        self.0 = product as u64 ^ (product >> 64) as u64;
    }

    fn write_u32(&mut self, word: u32) {
        self.write_u64(word as u64);
    }

    fn write_usize(&mut self, word: usize) {
        self.write_u64(word as u64);
    }

    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u64(byte.into()));
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;

    use super::*;

    #[test]
    fn it_agrees_with_a_hash_map_even_where_hashes_collide() {
        for distinct_hashes in [3, u32::MAX] {
            let (mut rng, mut keys) = (fastrand::Rng::with_seed(1), Vec::new());
            let (mut table, mut map) = (HashIndex::new(), HashMap::new());
            for index in 0..2000 {
                let key = rng.i64(-300..300);
                let (hash, has_it) = (hash_of(&key) % distinct_hashes, |it: usize| keys[it] == key);
                assert_eq!(table.get(hash, has_it), map.get(&key).copied());
                assert_eq!(table.insert(hash, has_it, index), map.insert(key, index));
                keys.push(key);
            }
        }
    }
}
