//! The correct slot map that every entry which issues its keys is a small difference from.

use std::hash::{Hash, Hasher};
use std::sync::LazyLock;

use super::Exposure;
use super::body::{Body, Table};
use crate::event::Event::{Clear, InitEmpty, Put, Remove, Skip};
use crate::event::Step;
use crate::subject::argument::{Fresh, Member, Payload, Stale};
use crate::subject::{Answer, Declaration, Handles, Operations, View};

/// A slot's index, and its generation.
pub(super) type Key = (usize, u32);

/// Slots that point into a packed array of payloads.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct SlotMap {
    pub(super) parts: Table<Parts>,
    pub(super) slots: Vec<Slot>,
    pub(super) free: Vec<usize>,
    /// These three are parallel: each member's slot, its payload, and the harness's name for it.
    pub(super) owners: Vec<usize>,
    pub(super) payloads: Vec<i32>,
    names: Vec<i32>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Slot {
    pub(super) generation: u32,
    pub(super) position: Option<usize>,
}

/// What an entry can replace.
pub(super) struct Parts {
    pub(super) handles: fn() -> Handles<Key>,
    pub(super) next_generation: fn(u32) -> u32,
    pub(super) replace: fn(&mut SlotMap, Key, i32) -> Option<i32>,
    pub(super) remove: fn(&mut SlotMap, Key) -> Option<i32>,
    pub(super) drain: fn(&mut SlotMap) -> Vec<i32>,
    pub(super) shrink_to_fit: fn(&mut SlotMap),
}

pub(super) const SLOT_MAP: Parts = Parts {
    handles: Handles::new,
    next_generation: |generation| generation + 1,
    replace: |map, key, payload| {
        let position = map.position(key)?;
        Some(std::mem::replace(&mut map.payloads[position], payload))
    },
    remove: |map, key| Some(map.vacate(map.position(key)?)),
    drain: SlotMap::drain,
    shrink_to_fit: |map| map.payloads.shrink_to_fit(),
};

/// No generations: a key is an index, and means nothing once it has been removed.
pub(super) const SLAB: Parts = Parts {
    handles: || Handles::forget_after(0),
    next_generation: |_| 0,
    shrink_to_fit: SlotMap::drop_vacant_end,
    ..SLOT_MAP
};

impl SlotMap {
    pub(super) fn position(&self, (index, generation): Key) -> Option<usize> {
        let slot = self.slots.get(index)?;
        slot.position.filter(|_| slot.generation == generation)
    }

    fn insert(&mut self, name: i32, payload: i32) -> Key {
        let index = self.free.pop().unwrap_or(self.slots.len());
        if index == self.slots.len() {
            self.slots.push(Slot::default());
        }
        self.slots[index].position = Some(self.owners.len());
        self.owners.push(index);
        self.payloads.push(payload);
        self.names.push(name);
        (index, self.slots[index].generation)
    }

    /// Frees the slot of the member at `position`, and moves the last member there.
    pub(super) fn vacate(&mut self, position: usize) -> i32 {
        self.slots[self.owners[self.owners.len() - 1]].position = Some(position);
        let index = self.owners.swap_remove(position);
        self.slots[index] = Slot {
            generation: (self.parts.next_generation)(self.slots[index].generation),
            position: None,
        };
        self.free.push(index);
        self.names.swap_remove(position);
        self.payloads.swap_remove(position)
    }

    /// Returns the names of the members.
    pub(super) fn drain(&mut self) -> Vec<i32> {
        let names = self.names.clone();
        (0..names.len()).rev().for_each(|it| _ = self.vacate(it));
        names
    }

    pub(super) fn drop_vacant_end(&mut self) {
        while self.slots.pop_if(|it| it.position.is_none()).is_some() {}
        self.free.retain(|&index| index < self.slots.len());
    }
}

/// The map, with the table of its handles.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Slots {
    map: SlotMap,
    handles: Handles<Key>,
}

// Keys start at 0 and payloads are below 2³¹, so every cast to `i32` is exact.
static OPERATIONS: LazyLock<Operations<Slots>> = LazyLock::new(|| {
    Operations::<Slots>::new()
        .operation("issue", Put, |it, (Fresh(name), Payload(payload))| {
            it.issue(name, payload)
        })
        .operation("issue_all", Put, |it, pairs: Vec<(Fresh, Payload)>| {
            pairs
                .iter()
                .for_each(|(name, payload)| it.issue(name.0, payload.0));
        })
        .operation("replace", Put, |it, (Member(name), Payload(payload))| {
            (it.map.parts.replace)(&mut it.map, it.handles.get(name)?, payload as i32)
        })
        .operation("take", Remove, |it, Member(name)| it.remove(name))
        .operation("take_stale", Remove, |it, Stale(name)| it.remove(name))
        .operation("drain", Clear, |it, ()| {
            it.handles.clear();
            Answer::NONE.visited((it.map.parts.drain)(&mut it.map))
        })
        .operation("shrink_to_fit", Skip, |it, ()| {
            (it.map.parts.shrink_to_fit)(&mut it.map)
        })
        .invariant("no_lost_slot", |it| {
            it.map.owners.len() + it.map.free.len() == it.map.slots.len()
        })
});

impl Slots {
    pub(super) fn declare(name: &str) -> Declaration {
        Declaration::new(name, &[InitEmpty]).with_signatures(OPERATIONS.signatures())
    }

    pub(super) fn holding(names: Vec<i64>, parts: &'static Parts) -> Self {
        let (slots, free, owners, payloads, no_names) = Default::default();
        let map = SlotMap {
            parts: Table(parts),
            slots,
            free,
            owners,
            payloads,
            names: no_names,
        };
        let mut slots = Self {
            map,
            handles: (parts.handles)(),
        };
        names.into_iter().for_each(|name| slots.issue(name, 0));
        slots
    }

    fn issue(&mut self, name: i64, payload: i64) {
        let key = self.map.insert(name as i32, payload as i32);
        self.handles.issue(name, key);
    }

    fn remove(&mut self, name: i64) -> Option<i32> {
        (self.map.parts.remove)(&mut self.map, self.handles.remove(name)?)
    }
}

impl Hash for Slots {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.map.hash(hasher);
    }
}

impl Body for Slots {
    fn take(&mut self, step: &Step) -> Option<Answer> {
        OPERATIONS.call(&step.to_call(), self)
    }

    fn broken(&self) -> Option<Vec<String>> {
        OPERATIONS.broken_by(self)
    }

    fn show(&self, view: &mut View<'_>, exposure: Exposure) {
        self.show_entries(view, exposure);
    }

    fn values(&self) -> &[i32] {
        &self.map.names
    }

    fn contains(&self, name: i32) -> bool {
        self.payload(name).is_some()
    }

    fn payload(&self, name: i32) -> Option<i32> {
        let key = self.handles.get(name.into())?;
        Some(self.map.payloads[self.map.position(key)?])
    }

    fn entries(&self) -> Vec<(i32, i32)> {
        std::iter::zip(self.map.names.clone(), self.map.payloads.clone()).collect()
    }
}
