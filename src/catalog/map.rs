//! The correct classic map that every classic entry is a small difference from.

use super::Exposure;
use super::body::{Body, Table};
use crate::event::{Step, Universe};
use crate::subject::{Answer, View};

/// In `pages`, a cell of no key.
pub(super) const NONE: u32 = u32::MAX;
/// In `dense`, a slot of no key.
pub(super) const TOMBSTONE: i32 = -1;

/// Briggs and Torczon's set over the keys from 0, with a payload beside each key.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Map {
    pub(super) parts: Table<Parts>,
    pub(super) n: usize,
    /// The members and the `holes` between them, then junk.
    pub(super) dense: Vec<i32>,
    pub(super) payloads: Vec<i32>,
    pub(super) size: usize,
    /// The slot of each key. A page that is empty has not been allocated.
    pub(super) pages: Vec<Vec<u32>>,
    pub(super) holes: Vec<usize>,
    /// The members, while there are holes between them.
    packed: Vec<i32>,
    /// Spare state for a variant that counts or remembers something. It starts at 0.
    pub(super) memo: usize,
}

/// What an entry can replace.
pub(super) struct Parts {
    /// How many cells a page has. Without a size, there is one page, which grows.
    pub(super) page: Option<usize>,
    pub(super) init: fn(&mut Map),
    pub(super) slot: fn(&Map, i32) -> Option<usize>,
    /// Makes sure that a key has a cell.
    pub(super) reserve: fn(&mut Map, usize),
    /// Adds a key that is no member.
    pub(super) append: fn(&mut Map, i32, i32),
    pub(super) insert: fn(&mut Map, i32) -> bool,
    pub(super) put: fn(&mut Map, i32, i32) -> bool,
    /// Takes out the member in a slot.
    pub(super) vacate: fn(&mut Map, usize),
    pub(super) remove: fn(&mut Map, i32) -> bool,
    pub(super) clear: fn(&mut Map),
    pub(super) sort: fn(&mut Map),
    /// What callers get; the other events do not use it.
    pub(super) contains: fn(&Map, i32) -> bool,
    pub(super) show_arrays: fn(&Map, &mut View<'_>),
}

/// One index that grows, in which a removal and `clear` leave junk.
pub(super) const CLASSIC: Parts = Parts {
    page: None,
    init: |_| {},
    slot: |map, key| {
        let slot = map.cell(key)? as usize;
        (slot < map.extent() && map.dense[slot] == key).then_some(slot)
    },
    reserve: Map::reserve,
    append: Map::append,
    insert: |map, key| map.slot(key).is_none() && map.put(key, 0),
    put: Map::put,
    vacate: Map::vacate,
    remove: |map, key| (map.slot(key).map(|slot| (map.parts.vacate)(map, slot))).is_some(),
    clear: |map| map.size = 0,
    sort: Map::sort,
    contains: |map, key| map.slot(key).is_some(),
    show_arrays: |map, view| {
        view.dense(&map.dense).sparse(map.arrays().1);
    },
};

/// An index in pages, which are allocated when first needed. A cell that is not [`NONE`] is trusted.
pub(super) const PAGED: Parts = Parts {
    page: Some(1024),
    slot: |map, key| {
        map.cell(key)
            .filter(|&slot| slot != NONE)
            .map(|slot| slot as usize)
    },
    vacate: |map, slot| {
        let key = map.dense[slot];
        map.vacate(slot);
        *map.cell_mut(key) = NONE;
    },
    clear: |map| (map.size, map.pages, map.holes) = Default::default(),
    show_arrays: |map, view| {
        view.dense(&map.dense).sparse_by(|key| map.cell(key as i32));
    },
    ..CLASSIC
};

/// No member moves: a removal leaves a tombstone, whose slot the next key takes.
pub(super) const IN_PLACE: Parts = Parts {
    vacate: |map, slot| {
        *map.cell_mut(map.dense[slot]) = NONE;
        map.dense[slot] = TOMBSTONE;
        map.holes.push(slot);
        map.size -= 1;
    },
    // Its members are not the first entries of `dense`.
    show_arrays: |_, _| {},
    ..PAGED
};

/// The pieces that [`Parts`] can replace, and what they are made of.
impl Map {
    pub(super) fn empty(universe: Universe, parts: &'static Parts) -> Self {
        let (dense, payloads, size, pages, holes, packed, memo) = Default::default();
        let (parts, n) = (Table(parts), universe.n());
        let mut map = Self {
            parts,
            n,
            dense,
            payloads,
            size,
            pages,
            holes,
            packed,
            memo,
        };
        (parts.init)(&mut map);
        map
    }

    /// The page of a key, and its place there.
    pub(super) fn locate(&self, key: usize) -> (usize, usize) {
        self.parts
            .page
            .map_or((0, key), |cells| (key / cells, key % cells))
    }

    pub(super) fn cell(&self, key: i32) -> Option<u32> {
        let (page, place) = self.locate(usize::try_from(key).ok()?);
        self.pages.get(page)?.get(place).copied()
    }

    pub(super) fn cell_mut(&mut self, key: i32) -> &mut u32 {
        let (page, place) = self.locate(key as usize);
        &mut self.pages[page][place]
    }

    pub(super) fn slot(&self, key: i32) -> Option<usize> {
        (self.parts.slot)(self, key)
    }

    /// How many slots are in use.
    pub(super) fn extent(&self) -> usize {
        self.size + self.holes.len()
    }

    fn pairs(&self) -> impl Iterator<Item = (i32, i32)> {
        let slots = self.dense.iter().zip(&self.payloads).take(self.extent());
        slots
            .map(|(&key, &payload)| (key, payload))
            .filter(|it| it.0 != TOMBSTONE)
    }

    pub(super) fn reserve(&mut self, key: usize) {
        let (page, place) = self.locate(key);
        lengthen(&mut self.pages, page + 1, Vec::new());
        lengthen(
            &mut self.pages[page],
            self.parts.page.unwrap_or(place + 1),
            NONE,
        );
    }

    /// Writes a key, whose cell exists, to a slot.
    pub(super) fn place(&mut self, slot: usize, (key, payload): (i32, i32)) {
        lengthen(&mut self.dense, slot + 1, 0);
        lengthen(&mut self.payloads, slot + 1, 0);
        (self.dense[slot], self.payloads[slot]) = (key, payload);
        *self.cell_mut(key) = slot as u32;
    }

    pub(super) fn append(&mut self, key: i32, payload: i32) {
        (self.parts.reserve)(self, key as usize);
        let slot = self.holes.pop().unwrap_or(self.size);
        self.place(slot, (key, payload));
        self.size += 1;
    }

    pub(super) fn put(&mut self, key: i32, payload: i32) -> bool {
        let slot = self.slot(key);
        match slot {
            Some(slot) => self.payloads[slot] = payload,
            None => (self.parts.append)(self, key, payload),
        }
        slot.is_none()
    }

    /// Moves the last member into the gap.
    pub(super) fn vacate(&mut self, slot: usize) {
        self.size -= 1;
        self.place(slot, (self.dense[self.size], self.payloads[self.size]));
    }

    pub(super) fn sort(&mut self) {
        self.rearrange(<[_]>::sort_unstable);
    }

    /// Closes the holes, reorders the members, and makes the index follow.
    pub(super) fn rearrange(&mut self, how: impl FnOnce(&mut [(i32, i32)])) {
        let mut entries = Vec::from_iter(self.pairs());
        how(&mut entries);
        self.holes.clear();
        (0..)
            .zip(entries)
            .for_each(|(slot, entry)| self.place(slot, entry));
    }
}

fn lengthen<T: Clone>(cells: &mut Vec<T>, length: usize, filler: T) {
    cells.resize(length.max(cells.len()), filler);
}

// The declared range makes every cast to `i32` exact.
impl Body for Map {
    fn take(&mut self, step: &Step) -> Option<Answer> {
        let parts = self.parts;
        let answer = match *step {
            Step::Insert(key) => (parts.insert)(self, key as i32).into(),
            Step::Put([key, payload]) => (parts.put)(self, key as i32, payload as i32).into(),
            Step::Remove(key) => (parts.remove)(self, key as i32).into(),
            Step::Contains(key) => self.contains(key as i32).into(),
            Step::Clear => {
                (parts.clear)(self);
                Answer::NONE
            }
            Step::Sort => {
                (parts.sort)(self);
                Answer::NONE
            }
            _ => return None,
        };
        if !self.holes.is_empty() {
            self.packed = self.pairs().map(|entry| entry.0).collect();
        }
        Some(answer)
    }

    fn show(&self, view: &mut View<'_>, exposure: Exposure) {
        if exposure == Exposure::Whole {
            (self.parts.show_arrays)(self, view);
        }
        if exposure != Exposure::Members {
            view.entries(self.pairs());
        }
        if exposure != Exposure::Live {
            view.lookup(|key| self.payload(key as i32));
        }
    }

    fn size(&self) -> usize {
        self.size
    }

    fn values(&self) -> &[i32] {
        if self.holes.is_empty() {
            &self.dense[..self.size]
        } else {
            &self.packed
        }
    }

    fn contains(&self, key: i32) -> bool {
        (self.parts.contains)(self, key)
    }

    fn payload(&self, key: i32) -> Option<i32> {
        self.slot(key).map(|slot| self.payloads[slot])
    }

    fn entries(&self) -> Vec<(i32, i32)> {
        self.pairs().collect()
    }

    fn arrays(&self) -> (&[i32], &[u32]) {
        (&self.dense, self.pages.first().map_or(&[], Vec::as_slice))
    }
}
