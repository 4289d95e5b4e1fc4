//! The adapter for thunderdome 0.6.1. It calls every public method, and the model is its oracle.

use std::iter::repeat_with;
use std::mem::{replace, take};
use std::panic::{AssertUnwindSafe, catch_unwind};

use sparsecheck::Event::{Change, Clear, InitEmpty, Intersect, Put, Removal, Remove, Skip};
use sparsecheck::argument::{Count, Flag, Fresh, Member, Payload, Value};
use sparsecheck::{Answer, Declaration, Handles, ModelView, Operations, Subject, Universe, View};
use thunderdome::{Arena, Index};

type Both = [Option<i64>; 2];

#[derive(Default)]
pub struct Adapter {
    arena: Arena<i64>,
    handles: Handles<Index>,
    /// How many slots the handles so far span, and their greatest generation.
    slots: usize,
    generation: u32,
}

impl Adapter {
    fn issue(&mut self, name: i64, index: Index) {
        self.slots = self.slots.max(index.slot() as usize + 1);
        self.generation = self.generation.max(index.generation());
        self.handles.issue(name, index);
    }

    /// That of a name which never had one finds nothing.
    fn index(&self, name: i64) -> Index {
        self.handles.get(name).unwrap_or(Index::DANGLING)
    }

    /// The name and the payload that the model has in `slot`.
    fn occupant(&self, model: &ModelView, slot: usize) -> Option<(i64, i64)> {
        let mut entries = model.iter().map(|(&name, &payload)| (name, payload));
        entries.find(|&(name, _)| self.index(name).slot() as usize == slot)
    }

    /// What `get2_mut` finds, and what it should. It is to panic if the two handles are equal.
    fn get_both(&mut self, model: &ModelView, a: i64, b: i64) -> (Option<Both>, Option<Both>) {
        let (first, second) = (self.index(a), self.index(b));
        let got =
            attempt(|| <[_; 2]>::from(self.arena.get2_mut(first, second)).map(|x| x.copied()));
        (
            got,
            (first != second).then(|| [a, b].map(|name| model.get(&name).copied())),
        )
    }

    /// Notes that the entry in `slot` leaves, if there is one.
    fn vacate(&mut self, model: &ModelView, slot: usize) -> Answer {
        let name = self.occupant(model, slot).map(|entry| entry.0);
        Answer::NONE.left(name.inspect(|&name| _ = self.handles.remove(name)))
    }
}

fn index_of(slot: usize, generation: u32) -> Option<Index> {
    Index::from_bits(u64::from(generation) << 32 | slot as u64)
}

/// `None` if it panics.
fn attempt<T>(call: impl FnOnce() -> T) -> Option<T> {
    catch_unwind(AssertUnwindSafe(call)).ok()
}

/// What an iterator says that it has left, before and after its first item.
fn size_hints(mut items: impl Iterator) -> [(usize, Option<usize>); 2] {
    [items.size_hint(), (items.next(), items.size_hint()).1]
}

fn changes() -> Operations<Adapter> {
    Operations::<Adapter>::new()
        .start("with_capacity", InitEmpty, |it: Universe| Adapter {
            arena: Arena::with_capacity(it.n()),
            ..Adapter::default()
        })
        .operation("insert", Put, |it, (Fresh(name), Payload(x))| {
            let index = it.arena.insert(x);
            it.issue(name, index);
        })
        .with_model(
            "insert_at_slot",
            Change,
            |it, model, (Fresh(name), Count(slot), Payload(x))| {
                let (answer, (index, old)) = (
                    it.vacate(model, slot),
                    it.arena.insert_at_slot(slot as u32, x),
                );
                it.issue(name, index);
                answer
                    .joined_entries([(name, x)])
                    .returned(old)
                    .compared(index.slot(), slot as u32)
            },
        )
        .with_model(
            "insert_at",
            Change,
            |it, model, (Fresh(name), Count(slot), Payload(x))| {
                let index = index_of(slot, it.generation + 2).expect("that generation is not 0");
                let answer = it
                    .vacate(model, slot)
                    .returned(it.arena.insert_at(index, x));
                it.issue(name, index);
                answer.joined_entries([(name, x)])
            },
        )
        .operation("insert_over", Put, |it, (Member(name), Payload(x))| {
            it.arena.insert_at(it.index(name), x)
        })
        .operation("get_mut", Put, |it, (Member(name), Payload(x))| {
            Some(replace(it.arena.get_mut(it.index(name))?, x))
        })
        .operation("index_mut", Put, |it, (Member(name), Payload(x))| {
            let index = it.index(name);
            Some(replace(&mut it.arena[index], x))
        })
        .operation("get_by_slot_mut", Put, |it, (Member(name), Payload(x))| {
            let (index, payload) = it.arena.get_by_slot_mut(it.index(name).slot())?;
            Some(replace(payload, x)).filter(|_| it.handles.name(&index) == name)
        })
        .operation("remove", Remove, |it, Value(name)| {
            it.arena.remove(it.handles.remove(name)?)
        })
        .with_model("remove_by_slot", Removal, |it, model, Count(slot)| {
            let (expected, entry) = (
                it.occupant(model, slot),
                it.arena.remove_by_slot(slot as u32),
            );
            let got = entry.map(|(index, x)| (it.handles.name(&index), x));
            it.vacate(model, slot).compared(got, expected)
        })
        .with_model("invalidate", Skip, |it, model, Value(name)| {
            let renewed = it
                .arena
                .invalidate(it.index(name))
                .inspect(|&index| it.issue(name, index));
            Answer::NONE.compared(renewed.is_some(), model.contains_key(&name))
        })
        .operation("retain", Intersect, |it, mut kept: Vec<i64>| {
            kept.sort_unstable();
            it.arena.retain(|index, _| {
                let name = it.handles.name(&index);
                kept.binary_search(&name).is_ok() || it.handles.remove(name).is_none()
            });
        })
        .operation("clear", Clear, |it, ()| {
            (it.arena.clear(), it.handles.clear()).0
        })
        .operation("drain", Clear, |it, ()| {
            it.handles.clear();
            Answer::NONE.visited(it.arena.drain().map(|(index, _)| it.handles.name(&index)))
        })
        .with_model("drain_some", Clear, |it, model, ()| {
            it.handles.clear();
            let expected = size_hints(model.iter());
            Answer::NONE.compared(size_hints(it.arena.drain()), expected)
        })
        .operation("clone", Skip, |it, ()| {
            it.arena = take(&mut it.arena).clone()
        })
}

fn operations() -> Operations<Adapter> {
    changes()
        .query("is_empty", |it, model, ()| {
            (it.arena.is_empty(), model.is_empty())
        })
        .query("capacity", |_, _, Count(count)| {
            (
                [Arena::<i64>::new(), Arena::with_capacity(count)].map(|it| it.capacity()),
                [0, count],
            )
        })
        .query("contains", |it, model, Value(name)| {
            (it.arena.contains(it.index(name)), model.contains_key(&name))
        })
        .query("index", |it, model, Value(name)| {
            (
                attempt(|| it.arena[it.index(name)]),
                model.get(&name).copied(),
            )
        })
        .query("find_mut", |it, model, Value(name)| {
            (
                it.arena.get_mut(it.index(name)).copied(),
                model.get(&name).copied(),
            )
        })
        .query("contains_slot", |it, model, Count(slot)| {
            (
                it.arena.contains_slot(slot as u32),
                it.occupant(model, slot).map(|(name, _)| it.index(name)),
            )
        })
        .query("get_by_slot", |it, model, (Count(slot), Flag(is_mut))| {
            let entry = match is_mut {
                true => it
                    .arena
                    .get_by_slot_mut(slot as u32)
                    .map(|(index, x)| (index, *x)),
                false => it
                    .arena
                    .get_by_slot(slot as u32)
                    .map(|(index, x)| (index, *x)),
            };
            (
                entry,
                it.occupant(model, slot)
                    .map(|(name, x)| (it.index(name), x)),
            )
        })
        .query("get2_mut", |it, model, (Value(a), Value(b))| {
            let [a, b] =
                [a, b].map(|name| Some(name).filter(|&name| it.handles.get(name).is_some()));
            a.zip(b)
                .map(|(a, b)| it.get_both(model, a, b))
                .unwrap_or_default()
        })
        .query("get2_mut_dangling", |it, model, (Member(a), Fresh(b))| {
            it.get_both(model, a, b)
        })
        .operation("iter_mut", Skip, |it, ()| {
            Answer::NONE.visited(
                (&mut it.arena)
                    .into_iter()
                    .map(|(index, _)| it.handles.name(&index)),
            )
        })
        .with_model("into_iter", Skip, |it, model, ()| {
            let name = |(index, x)| {
                Some(it.handles.name(&index)).filter(|name| model.get(name) == Some(&x))
            };
            Answer::NONE.visited(it.arena.clone().into_iter().filter_map(name))
        })
        .query("size_hint", |it, model, ()| {
            let (shared, owned) = (
                size_hints((&it.arena).into_iter()),
                size_hints(it.arena.clone().into_iter()),
            );
            (
                [shared, owned, size_hints(it.arena.iter_mut())],
                [size_hints(model.iter()); 3],
            )
        })
        .query("bits", |it, _, Value(name)| {
            let (index, slot) = (it.index(name), it.index(name).slot() as usize);
            let got = [
                Index::from_bits(index.to_bits()),
                index_of(slot, index.generation()),
                index_of(slot, 0),
            ];
            (got, [Some(index), Some(index), None])
        })
        // A slot that is lost changes no member. It shows when a copy is filled up.
        .query("vacant_slots", |it, model, ()| {
            let mut copy = it.arena.clone();
            let reused = repeat_with(|| copy.insert(0))
                .take_while(|index| (index.slot() as usize) < it.slots);
            (reused.count(), it.slots - model.len())
        })
}

impl Subject for Adapter {
    fn declare() -> Declaration {
        Declaration::new("thunderdome 0.6.1", &[InitEmpty]).operations(operations())
    }

    fn init_empty(_: Universe) -> Self {
        Self::default()
    }

    fn size(&self) -> usize {
        self.arena.len()
    }

    fn show(&self, view: &mut View<'_>) {
        view.entries(
            self.arena
                .iter()
                .map(|(index, x)| (self.handles.name(&index), x)),
        );
        view.lookup(|name| self.arena.get(self.handles.get(name)?));
    }
}
