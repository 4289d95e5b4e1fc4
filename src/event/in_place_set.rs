//! One set of the model, updated in place so that a step does not cost a copy of the universe.

use sparsecheck_model::Set;
use sparsecheck_model::sets::Pair;

use super::Universe;

/// `SparseSets_ref2` with a trail of sizes, and a log for the growth that a size cannot undo.
#[derive(Clone, Debug, Default)]
pub(crate) struct InPlaceSet {
    universe: Universe,
    dom: Vec<u32>,
    map: Vec<u32>,
    now: Extent,
    /// How many checkpoints have been opened since the set was made, and are open.
    depth: usize,
    /// What they saved. Each entry is with the number of checkpoints in a row that saved the same,
    /// so that one costs memory only for the sets that have changed.
    trail: Vec<(Extent, usize)>,
    additions: Vec<Addition>,
    /// The slots below this hold the values that have been members, and the others those that have not.
    used: usize,
    size_before: usize,
    /// The slots that the latest swap exchanged.
    swapped: [usize; 2],
    started_empty: bool,
    /// By offset, and empty until a key is given one. A removed key keeps its own for a restore.
    payloads: Vec<u32>,
    puts: u32,
}

/// An `insert` or a `put` under a checkpoint, with what it changed.
#[derive(Clone, Copy, Debug, Hash)]
struct Addition {
    depth: usize,
    offset: usize,
    slot: usize,
    size: usize,
    payload: u32,
}

/// `least` and `greatest` are offsets, and mean nothing while `size` is 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Hash)]
struct Extent {
    size: usize,
    least: usize,
    greatest: usize,
}

impl InPlaceSet {
    #[inline]
    pub(crate) fn universe(&self) -> Universe {
        self.universe
    }

    #[inline]
    pub(crate) fn size(&self) -> usize {
        self.now.size
    }

    /// The size before the latest step. The slots below it hold D as it was then, unless the step
    /// was a restore.
    #[inline]
    pub(crate) fn size_before(&self) -> usize {
        self.size_before
    }

    /// How many values have been members. They are in the first slots.
    #[inline]
    pub(crate) fn used(&self) -> usize {
        self.used
    }

    #[inline]
    pub(crate) fn has_held(&self, value: i64) -> bool {
        self.slot_of(value).is_some_and(|slot| slot < self.used)
    }

    /// Its size at the latest open checkpoint, if it was there.
    #[inline]
    pub(crate) fn saved_size(&self) -> Option<usize> {
        self.trail.last().map(|(extent, _)| extent.size)
    }

    /// Likewise, at the checkpoint before that.
    pub(crate) fn earlier_saved_size(&self) -> Option<usize> {
        match self.trail[..] {
            [.., (extent, 2..)] | [.., (extent, _), _] => Some(extent.size),
            _ => None,
        }
    }

    /// Whether a key or a payload was added since the latest open checkpoint.
    #[inline]
    pub(crate) fn has_grown(&self) -> bool {
        self.additions
            .last()
            .is_some_and(|it| it.depth == self.depth)
    }

    /// D at the latest open checkpoint, if the set was there.
    pub(crate) fn saved_members(&self) -> Option<Set> {
        let size = self.saved_size()?;
        if !self.has_grown() {
            return Some(self.members(size));
        }
        let mut saved = Self {
            dom: self.dom.clone(),
            map: self.map.clone(),
            ..Self::default()
        };
        let latest = self.additions.iter().rev();
        latest
            .take_while(|it| it.depth == self.depth)
            .for_each(|&it| saved.undo(it));
        Some(saved.members(size))
    }

    #[inline]
    pub(crate) fn holds(&self, offset: usize) -> bool {
        (self.map[offset] as usize) < self.now.size
    }

    #[inline]
    pub(crate) fn contains(&self, value: i64) -> bool {
        self.slot_of(value).is_some_and(|slot| slot < self.now.size)
    }

    #[inline]
    pub(crate) fn slot_of(&self, value: i64) -> Option<usize> {
        self.universe
            .offset(value)
            .map(|offset| self.map[offset] as usize)
    }

    #[inline]
    pub(crate) fn offset_at(&self, slot: usize) -> usize {
        self.dom[slot] as usize
    }

    #[inline]
    pub(crate) fn value_at(&self, slot: usize) -> i64 {
        self.universe.value(self.offset_at(slot))
    }

    /// The offsets of the least and greatest members.
    #[inline]
    pub(crate) fn extremes(&self) -> Option<(usize, usize)> {
        (self.now.size > 0).then_some((self.now.least, self.now.greatest))
    }

    /// Whether its members may be few however large the universe is.
    #[inline]
    pub(crate) fn started_empty(&self) -> bool {
        self.started_empty
    }

    #[inline]
    pub(crate) fn payload(&self, offset: usize) -> i64 {
        self.payloads.get(offset).map_or(0, |&it| it.into())
    }

    /// The payload of `value`, if that is a member.
    #[inline]
    pub(crate) fn payload_of(&self, value: i64) -> Option<i64> {
        let offset = self.universe.offset(value)?;
        self.holds(offset).then(|| self.payload(offset))
    }

    /// The least payload that cannot be mistaken for an earlier one, if those were fresh too.
    pub(crate) fn fresh_payload(&self) -> i64 {
        i64::from(self.puts) + 1
    }

    /// Each of `offsets` with its payload.
    pub(crate) fn pairs(&self, offsets: &[i64]) -> Vec<Pair> {
        let pair = |&offset: &i64| (offset, self.payload(offset as usize));
        offsets.iter().map(pair).collect()
    }

    /// The offsets of the members, slot by slot.
    #[inline]
    pub(crate) fn member_offsets(&self) -> &[u32] {
        &self.dom[..self.now.size]
    }

    #[inline]
    pub(crate) fn map(&self) -> &[u32] {
        &self.map
    }

    #[inline]
    pub(crate) fn swapped(&self) -> [usize; 2] {
        self.swapped
    }

    /// The offsets in the first `slots` slots, ascending.
    pub(crate) fn sorted_offsets(&self, slots: usize) -> Vec<i64> {
        if slots < self.dom.len() / 16 {
            let mut few = Vec::from_iter(self.dom[..slots].iter().map(|&it| i64::from(it)));
            few.sort_unstable();
            return few;
        }
        // A plain loop, since iterators are slow in a user's tests, which are often not optimised.
        let (mut held, mut offset) = (Vec::with_capacity(slots), 0);
        let map = self.map.as_slice();
        while offset < map.len() {
            if (map[offset] as usize) < slots {
                held.push(offset as i64);
            }
            offset += 1;
        }
        held
    }

    /// The set in the first `slots` slots.
    pub(crate) fn members(&self, slots: usize) -> Set {
        self.sorted_offsets(slots).into_iter().collect()
    }

    /// Notes the size that the next step starts from.
    #[inline]
    pub(super) fn begin_step(&mut self) {
        self.size_before = self.now.size;
    }

    #[inline]
    pub(super) fn save(&mut self) {
        self.depth += 1;
        match self.trail.last_mut() {
            Some((saved, times)) if *saved == self.now => *times += 1,
            _ => self.trail.push((self.now, 1)),
        }
    }

    /// Says whether that changed anything. The set was there at the checkpoint.
    #[inline]
    pub(super) fn restore(&mut self) -> bool {
        let (size, had_grown) = (self.now.size, self.has_grown());
        while self.has_grown()
            && let Some(addition) = self.additions.pop()
        {
            self.undo(addition);
        }
        let (saved, times) = self.trail.pop().expect("a trace restores what it saved");
        self.trail.extend((times > 1).then_some((saved, times - 1)));
        (self.now, self.depth) = (saved, self.depth - 1);
        had_grown || size != self.now.size
    }

    fn undo(&mut self, addition: Addition) {
        if addition.slot >= addition.size {
            self.swap(self.map[addition.offset] as usize, addition.size);
            self.swap(addition.size, addition.slot);
        }
        if let Some(payload) = self.payloads.get_mut(addition.offset) {
            *payload = addition.payload;
        }
    }

    /// Makes it hold all of `universe`. It keeps its memory, as most traces are short.
    pub(super) fn start_full(&mut self, universe: Universe) {
        let n = universe.n();
        self.universe = universe;
        self.dom.clear();
        self.dom.extend(0..n as u32);
        self.map.clone_from(&self.dom);
        self.now = Extent {
            size: n,
            least: 0,
            greatest: n - 1,
        };
        (self.depth, self.used) = (0, n);
        self.trail.clear();
        self.additions.clear();
        self.size_before = 0;
        self.swapped = [0, 0];
        (self.started_empty, self.payloads, self.puts) = Default::default();
    }

    pub(super) fn start_empty(&mut self, universe: Universe) {
        self.start_full(universe);
        (self.now.size, self.used, self.started_empty) = (0, 0, true);
    }

    pub(super) fn start_with(&mut self, universe: Universe, values: &[i64]) {
        self.start_full(universe);
        self.keep_only(values);
        self.used = self.now.size;
    }

    /// Moves a value among those that have been members. No checkpoint covers the slots that change.
    #[inline]
    pub(super) fn mark_as_used(&mut self, offset: usize) {
        if self.map[offset] as usize >= self.used {
            self.swap(self.map[offset] as usize, self.used);
            self.used += 1;
        }
    }

    #[inline]
    fn swap(&mut self, first: usize, second: usize) {
        self.dom.swap(first, second);
        self.map[self.dom[first] as usize] = first as u32;
        self.map[self.dom[second] as usize] = second as u32;
        self.swapped = [first, second];
    }

    #[inline]
    pub(super) fn remove(&mut self, value: i64) {
        if let Some(slot) = self.slot_of(value).filter(|&slot| slot < self.now.size) {
            self.now.size -= 1;
            self.swap(slot, self.now.size);
            self.tighten_extremes();
        }
    }

    pub(super) fn keep_only(&mut self, values: &[i64]) {
        let mut kept = 0;
        for &value in values {
            if let Some(slot) = self.slot_of(value).filter(|&slot| slot < self.now.size) {
                self.swap(slot, kept);
                kept += 1;
            }
        }
        self.now.size = kept;
        self.tighten_extremes();
    }

    pub(super) fn retain(&mut self, keep: impl Fn(i64) -> bool) {
        for slot in (0..self.now.size).rev() {
            if !keep(self.value_at(slot)) {
                self.now.size -= 1;
                self.swap(slot, self.now.size);
            }
        }
        self.tighten_extremes();
    }

    pub(super) fn insert(&mut self, value: i64, payload: Option<i64>) {
        let offset = self
            .universe
            .offset(value)
            .expect("a trace inserts values of its universe");
        self.mark_as_used(offset);
        if self.depth > 0 && (payload.is_some() || !self.holds(offset)) {
            self.additions.push(Addition {
                depth: self.depth,
                offset,
                slot: self.map[offset] as usize,
                size: self.now.size,
                payload: self.payload(offset) as u32,
            });
        }
        if payload.is_some() && self.payloads.is_empty() {
            self.payloads = vec![0; self.dom.len()];
        }
        self.puts += u32::from(payload.is_some());
        if !self.payloads.is_empty() && (payload.is_some() || !self.holds(offset)) {
            self.payloads[offset] = payload.unwrap_or(0) as u32;
        }
        if !self.holds(offset) {
            let (least, greatest) = self.extremes().unwrap_or((offset, offset));
            self.swap(self.map[offset] as usize, self.now.size);
            self.now = Extent {
                size: self.now.size + 1,
                least: least.min(offset),
                greatest: greatest.max(offset),
            };
        }
    }

    pub(super) fn sort(&mut self) {
        self.dom[..self.now.size].sort_unstable();
        for slot in 0..self.now.size {
            self.map[self.dom[slot] as usize] = slot as u32;
        }
    }

    /// Walks inward from the old extremes, unless scanning the members is shorter.
    #[inline]
    fn tighten_extremes(&mut self) {
        let Extent {
            size,
            least,
            greatest,
        } = self.now;
        if self.holds(least) && self.holds(greatest) {
            return;
        }
        let members = || self.dom[..size].iter().map(|&offset| offset as usize);
        let between = least..greatest + 1;
        let least = between
            .clone()
            .take(size)
            .find(|&offset| self.holds(offset))
            .or_else(|| members().min());
        let greatest = between
            .rev()
            .take(size)
            .find(|&offset| self.holds(offset))
            .or_else(|| members().max());
        (self.now.least, self.now.greatest) = (least.unwrap_or(0), greatest.unwrap_or(0));
    }
}

#[cfg(test)]
impl InPlaceSet {
    /// All that later steps depend on, and how many additions it has logged.
    pub(super) fn state(&self) -> (impl std::hash::Hash, usize) {
        let arrays = (&self.dom, &self.payloads, self.started_empty, self.used);
        (
            (arrays, self.now, &self.trail, &self.additions),
            self.additions.len(),
        )
    }
}
