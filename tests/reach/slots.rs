//! A set that hands out its own slots.

use std::collections::VecDeque;

use sparsecheck::Event::{InitEmpty, InitWith, Insert, Remove};
use sparsecheck::argument::{Fresh, Member};
use sparsecheck::{Declaration, Handles, Operations, Subject, Universe, View};

/// It reuses its slots oldest first, once 64 wait. Its versions wrap after 10 bits.
#[derive(Default)]
pub struct Slots {
    /// Each slot's version, and whether it is taken.
    slots: Vec<(u32, bool)>,
    waiting: VecDeque<usize>,
    handles: Handles<(usize, u32)>,
}

impl Slots {
    fn issue(&mut self, name: i64) {
        let reused = (self.waiting.len() > 64).then(|| self.waiting.pop_front());
        let slot = reused.flatten().unwrap_or(self.slots.len());
        self.slots
            .resize(self.slots.len().max(slot + 1), (0, false));
        self.slots[slot].1 = true;
        self.handles.issue(name, (slot, self.slots[slot].0));
    }
}

impl Subject for Slots {
    fn declare() -> Declaration {
        let operations = Operations::<Self>::new()
            .operation("issue", Insert, |it, Fresh(name)| it.issue(name))
            .operation("take", Remove, |it, Member(name)| {
                let (slot, version) = it.handles.remove(name).unwrap();
                it.slots[slot] = ((version + 1) % 1024, false);
                it.waiting.push_back(slot);
            });
        Declaration::new("slots", &[InitEmpty, InitWith]).operations(operations)
    }

    fn init_empty(_: Universe) -> Self {
        Self::default()
    }

    fn init_with(names: &[i64]) -> Self {
        let mut slots = Self::default();
        names.iter().for_each(|&name| slots.issue(name));
        slots
    }

    fn size(&self) -> usize {
        self.slots.len() - self.waiting.len()
    }

    fn show(&self, view: &mut View<'_>) {
        let is_live = |(slot, version): (usize, u32)| self.slots[slot] == (version, true);
        view.members(|name| self.handles.get(name).is_some_and(is_live));
    }
}
