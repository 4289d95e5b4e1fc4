//! The correct set that every entry with queries and stated effects is a small difference from.

use super::body::Table;

/// A classic set whose members have a version, and a cell from a pool.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Keys {
    pub(super) parts: Table<Parts>,
    pub(super) dense: Vec<i32>,
    pub(super) sparse: Vec<u32>,
    /// By key.
    pub(super) versions: Vec<i32>,
    /// The members that the next sweep removes.
    pub(super) marked: Vec<i32>,
    pub(super) cells_in_use: usize,
    /// Only a fault counts them.
    pub(super) pops: u8,
}

/// What an entry can replace. A set that an operand aliases is `None`.
pub(super) struct Parts {
    pub(super) is_empty: fn(&Keys) -> bool,
    pub(super) next_above: fn(&Keys, i32) -> Option<i32>,
    pub(super) equals: fn(&Keys, &Keys) -> bool,
    pub(super) hash: fn(&Keys) -> i64,
    pub(super) pop: fn(&mut Keys) -> Option<i32>,
    /// Says whether its listeners hear of it.
    pub(super) keep_least: fn(&mut Keys) -> bool,
    pub(super) remove_range: fn(&mut Keys, i32, i32),
    pub(super) xor_with: fn(&mut Keys, Option<&Keys>),
    pub(super) assign_union: fn(&mut Keys, [Option<&Keys>; 2]),
    pub(super) insert_at: fn(&mut Keys, i32, usize),
    pub(super) put_version: fn(&mut Keys, i32, i32),
    pub(super) unmark: fn(&mut Keys, i32),
    /// Removes keys during an iteration whose cursor walks down.
    pub(super) remove_during: fn(&mut Keys, [i32; 2], &mut usize),
}

pub(super) const KEYS: Parts = Parts {
    is_empty: |set| set.dense.is_empty(),
    next_above: |set, bound| set.dense.iter().copied().filter(|&it| it > bound).min(),
    equals: |set, other| set.dense.len() == other.dense.len() && set.is_subset(other),
    hash: |set| set.dense.iter().map(|&key| i64::from(key) + 1).sum(),
    pop: |set| set.dense.last().copied().inspect(|&key| set.remove(key)),
    keep_least: |set| {
        let (least, changes) = (set.dense.iter().min().copied(), set.dense.len() > 1);
        set.retain(|key| Some(key) == least);
        changes
    },
    remove_range: |set, first, last| set.retain(|key| key < first || last < key),
    xor_with: |set, other| {
        for key in other.unwrap_or(set).dense.clone() {
            match set.contains(key) {
                true => set.remove(key),
                false => set.insert(key),
            }
        }
    },
    assign_union: |set, operands| {
        let keys = operands.map(|it| it.unwrap_or(set).dense.clone()).concat();
        set.retain(|_| false);
        keys.into_iter().for_each(|key| set.insert(key));
    },
    insert_at: |set, key, slot| {
        set.insert(key);
        set.swap(slot.min(set.dense.len() - 1), set.dense.len() - 1);
    },
    put_version: |set, key, version| {
        set.insert(key);
        set.versions[key as usize] = version.max(set.versions[key as usize]);
    },
    unmark: |set, key| set.marked.retain(|&it| it != key),
    remove_during: |set, keys, cursor| {
        for key in keys {
            if let Some(slot) = set.slot_of(key).filter(|slot| slot < cursor) {
                *cursor -= 1;
                set.swap(slot, *cursor);
            }
            set.remove(key);
        }
    },
};

impl Keys {
    pub(super) fn empty(n: usize, parts: Table<Parts>) -> Self {
        Self {
            parts,
            dense: Vec::new(),
            sparse: vec![0; n],
            versions: vec![0; n],
            marked: Vec::new(),
            cells_in_use: 0,
            pops: 0,
        }
    }

    fn slot_of(&self, key: i32) -> Option<usize> {
        Some(self.sparse[key as usize] as usize).filter(|&it| self.dense.get(it) == Some(&key))
    }

    pub(super) fn contains(&self, key: i32) -> bool {
        self.slot_of(key).is_some()
    }

    pub(super) fn is_subset(&self, other: &Self) -> bool {
        self.dense.iter().all(|&key| other.contains(key))
    }

    pub(super) fn insert(&mut self, key: i32) {
        if !self.contains(key) {
            (self.sparse[key as usize], self.versions[key as usize]) = (self.dense.len() as u32, 0);
            self.dense.push(key);
            self.cells_in_use += 1;
        }
    }

    pub(super) fn remove(&mut self, key: i32) {
        if let Some(slot) = self.slot_of(key) {
            self.swap(slot, self.dense.len() - 1);
            self.dense.pop();
            self.cells_in_use -= 1;
            (self.parts.unmark)(self, key);
        }
    }

    pub(super) fn retain(&mut self, keeps: impl Fn(i32) -> bool) {
        let others = self.dense.clone().into_iter().filter(|&key| !keeps(key));
        others.for_each(|key| self.remove(key));
    }

    fn swap(&mut self, first: usize, second: usize) {
        self.dense.swap(first, second);
        for slot in [first, second] {
            self.sparse[self.dense[slot] as usize] = slot as u32;
        }
    }

    /// Gives the keys that it yields. It removes `keys` when it yields `at`.
    pub(super) fn iterate(&mut self, at: i32, keys: [i32; 2]) -> Vec<i32> {
        let (mut cursor, mut visited) = (self.dense.len(), Vec::new());
        while cursor > 0 {
            cursor -= 1;
            visited.push(self.dense[cursor]);
            if self.dense[cursor] == at {
                (self.parts.remove_during)(self, keys, &mut cursor);
            }
        }
        visited
    }
}
