//! The correct component store that every entry whose caller makes the handles is a small
//! difference from.

use std::hash::{Hash, Hasher};
use std::sync::LazyLock;

use super::Exposure;
use super::body::{Body, Table};
use crate::event::Event::{Clear, InitEmpty, Put, Remove, Skip};
use crate::event::Step;
use crate::subject::argument::{Absent, Count, Index, Member, Outside, Payload, Value};
use crate::subject::{Answer, Declaration, Operations, Versions, View};

/// In `sparse`, the cell of a key that `dense` does not have.
pub(super) const NONE: u32 = u32::MAX;

/// A key, and its version.
pub(super) type Entity = (i32, u32);

/// A sparse set of entities with a payload for each, which refuses the keys from N up.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Store {
    pub(super) parts: Table<Parts>,
    /// These three are parallel: the members, and then the removed keys.
    pub(super) dense: Vec<i32>,
    pub(super) versions: Vec<u32>,
    pub(super) payloads: Vec<i32>,
    pub(super) size: usize,
    pub(super) sparse: Vec<u32>,
}

/// What an entry can replace.
pub(super) struct Parts {
    /// Adds an entity, and says so, unless its key is a member or out of bounds.
    pub(super) make: fn(&mut Store, Entity, i32) -> bool,
    pub(super) insert_if_new: fn(&mut Store, Entity, i32) -> bool,
    pub(super) put_all: fn(&mut Store, &[(Entity, i32)]),
    pub(super) remove: fn(&mut Store, Entity) -> Option<i32>,
    /// Removes the entities that another set holds, in that set's order.
    pub(super) erase: fn(&mut Store, &[Entity]),
    pub(super) swap: fn(&mut Store, usize, usize),
    pub(super) reserve: fn(&mut Store, usize),
    /// Forgets the removed keys.
    pub(super) shrink: fn(&mut Store),
}

pub(super) const COMPONENTS: Parts = Parts {
    make: Store::make,
    insert_if_new: Store::make,
    put_all: |store, pairs| {
        pairs
            .iter()
            .for_each(|&(entity, payload)| store.put(entity, payload))
    },
    remove: |store, entity| Some(store.vacate(store.slot_of(entity)?)),
    erase: |store, others| {
        others
            .iter()
            .for_each(|&it| _ = (store.parts.remove)(store, it))
    },
    swap: Store::swap,
    reserve: |store, count| store.dense.reserve(count),
    shrink: |store| {
        for &key in &store.dense[store.size..] {
            store.sparse[key as usize] = NONE;
        }
        store.truncate(store.size);
    },
};

impl Store {
    /// Of the member with that key, whatever its version.
    pub(super) fn slot(&self, key: i32) -> Option<usize> {
        let slot = *self.sparse.get(usize::try_from(key).ok()?)? as usize;
        (slot < self.size).then_some(slot)
    }

    fn slot_of(&self, (key, version): Entity) -> Option<usize> {
        self.slot(key)
            .filter(|&slot| self.versions[slot] == version)
    }

    pub(super) fn make(&mut self, entity: Entity, payload: i32) -> bool {
        let is_new =
            (0..self.sparse.len() as i32).contains(&entity.0) && self.slot(entity.0).is_none();
        if is_new {
            self.append(entity, payload);
        }
        is_new
    }

    pub(super) fn put(&mut self, entity: Entity, payload: i32) {
        match self.slot(entity.0) {
            Some(slot) => self.payloads[slot] = payload,
            None => self.append(entity, payload),
        }
    }

    /// A removed key gets its old slot back, and any other a new one. It then joins the members.
    pub(super) fn append(&mut self, (key, version): Entity, payload: i32) {
        let mut slot = self.sparse[key as usize] as usize;
        if !(self.size..self.dense.len()).contains(&slot) {
            slot = self.dense.len();
            self.dense.push(key);
            self.versions.push(0);
            self.payloads.push(0);
        }
        (self.versions[slot], self.payloads[slot]) = (version, payload);
        self.swap(slot, self.size);
        self.size += 1;
    }

    /// Returns the payload that was there.
    pub(super) fn vacate(&mut self, slot: usize) -> i32 {
        self.size -= 1;
        self.swap(slot, self.size);
        self.payloads[self.size]
    }

    pub(super) fn swap(&mut self, first: usize, second: usize) {
        self.dense.swap(first, second);
        self.versions.swap(first, second);
        self.payloads.swap(first, second);
        for slot in [first, second] {
            self.sparse[self.dense[slot] as usize] = slot as u32;
        }
    }

    pub(super) fn truncate(&mut self, length: usize) {
        self.dense.truncate(length);
        self.versions.truncate(length);
        self.payloads.truncate(length);
    }
}

/// The store, with the table of the versions that its caller gives out.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Components {
    store: Store,
    versions: Versions,
}

// The declared range makes every cast to `i32` exact.
static OPERATIONS: LazyLock<Operations<Components>> = LazyLock::new(|| {
    Operations::<Components>::new()
        .operation("make", Put, |it, (Absent(key), Payload(payload))| {
            it.make(key, it.versions.current(key), payload)
        })
        .operation("make_newer", Skip, |it, Member(key)| {
            it.make(key, it.versions.current(key) + 1, 1)
        })
        .operation("make_outside", Skip, |it, Outside(key)| it.make(key, 0, 1))
        .operation(
            "insert_if_new",
            Skip,
            |it, (Member(key), Payload(payload))| {
                let entity = it.entity(key);
                (it.store.parts.insert_if_new)(&mut it.store, entity, payload as i32)
            },
        )
        .operation("put_all", Put, |it, pairs: Vec<(Value, Payload)>| {
            let pairs = pairs
                .iter()
                .map(|(key, payload)| (it.entity(key.0), payload.0 as i32));
            let pairs = Vec::from_iter(pairs);
            (it.store.parts.put_all)(&mut it.store, &pairs);
        })
        .operation("remove_older", Skip, |it, Value(key)| {
            (it.store.parts.remove)(&mut it.store, (key as i32, it.versions.previous(key)?))
        })
        .operation("erase", Remove, |it, keys: Vec<Member>| {
            let others = Vec::from_iter(keys.iter().map(|key| it.retire(key.0)));
            (it.store.parts.erase)(&mut it.store, &others);
        })
        .operation("swap", Skip, |it, (Index(first), Index(second))| {
            (it.store.parts.swap)(&mut it.store, first, second);
        })
        .operation("reserve", Skip, |it, Count(count)| {
            (it.store.parts.reserve)(&mut it.store, count)
        })
        .operation("shrink", Skip, |it, ()| {
            (it.store.parts.shrink)(&mut it.store)
        })
});

impl Components {
    pub(super) fn declare(name: &str) -> Declaration {
        Declaration::new(name, &[InitEmpty, Put, Remove, Clear])
            .with_signatures(OPERATIONS.signatures())
            .starts_at(0)
            .range(i32::MIN..=i32::MAX)
    }

    pub(super) fn holding(keys: Vec<i64>, n: usize, parts: &'static Parts) -> Self {
        let (dense, versions, payloads, size) = Default::default();
        let (parts, sparse) = (Table(parts), vec![NONE; n]);
        let mut store = Store {
            parts,
            dense,
            versions,
            payloads,
            size,
            sparse,
        };
        keys.into_iter()
            .for_each(|key| store.put((key as i32, 0), 0));
        Self {
            store,
            versions: Versions::default(),
        }
    }

    fn entity(&self, key: i64) -> Entity {
        (key as i32, self.versions.current(key))
    }

    /// The entity of a key that is about to be removed.
    fn retire(&mut self, key: i64) -> Entity {
        (key as i32, self.versions.bump(key))
    }

    fn make(&mut self, key: i64, version: u32, payload: i64) -> bool {
        (self.store.parts.make)(&mut self.store, (key as i32, version), payload as i32)
    }
}

impl Hash for Components {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.store.hash(hasher);
    }
}

impl Body for Components {
    fn take(&mut self, step: &Step) -> Option<Answer> {
        match *step {
            Step::Put([key, payload]) => self.store.put(self.entity(key), payload as i32),
            Step::Remove(key) => {
                let entity = self.retire(key);
                return Some((self.store.parts.remove)(&mut self.store, entity).into());
            }
            Step::Clear => {
                for &key in &self.store.dense[..self.store.size] {
                    self.versions.bump(key.into());
                }
                self.store.size = 0;
            }
            _ => return OPERATIONS.call(&step.to_call(), self),
        }
        Some(Answer::NONE)
    }

    fn show(&self, view: &mut View<'_>, exposure: Exposure) {
        if exposure == Exposure::Whole {
            view.dense(&self.store.dense).sparse(&self.store.sparse);
        }
        self.show_entries(view, exposure);
    }

    fn values(&self) -> &[i32] {
        &self.store.dense[..self.store.size]
    }

    fn contains(&self, key: i32) -> bool {
        self.store.slot(key).is_some()
    }

    fn payload(&self, key: i32) -> Option<i32> {
        Some(self.store.payloads[self.store.slot(key)?])
    }

    fn entries(&self) -> Vec<(i32, i32)> {
        let payloads = self.store.payloads.iter().copied();
        self.values().iter().copied().zip(payloads).collect()
    }

    fn arrays(&self) -> (&[i32], &[u32]) {
        (&self.store.dense, &self.store.sparse)
    }
}
