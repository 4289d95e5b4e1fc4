//! Every event, with its rule. New ones go at the end.

use sparsecheck_model::abstract_set as sets;
use sparsecheck_model::{Set, layout, maps, operations, start, store};

use super::Checkpoints::*;
use super::Kind::{
    self, Absent, Bound, Key, List, Member, OtherSet, Payload, Removed, Value, Yielded,
};
use super::define::{Operand, events};
use super::store_machine::{StoreMachine, require};
use super::{Call, Rule, Universe};

events! {
    /// `init N LO` starts a full set: U = D = LO‥LO+N−1. A subject that declares no `init_empty` has it.
    Init(universe: Universe) {
        word: "init", arguments: &[Kind::Universe], checkpoints: Any,
        in_place: |model, _| model.start_full(),
        transcription: |m, _| m.start(sets::initialisation::act1(m.n())),
        machine: start::NAME, weight: 0,
    }
    /// `init_with V…` starts a set from a list: D = {V…}, and U runs from the least to the greatest.
    InitWith(values: Vec<i64>) {
        word: "init_with", arguments: &[List], checkpoints: Any,
        in_place: |model, list| model.start_with(list),
        transcription: |m, list| m.start(sets::init_with::act1(&set_of(list))),
        machine: operations::NAME, weight: 0,
    }
    /// `remove V` takes one value out: D ∖ {V}.
    Remove(value: i64) {
        word: "remove", arguments: &[Member], checkpoints: Any,
        in_place: |model, v| model.set.remove(v[0]),
        transcription: |m, v| {
            m.rearrange(|arrays| layout::remove::step(arrays, v[0]))?;
            m.narrow(sets::remove::act1(m.d(), v[0]))
        },
        machine: operations::NAME, weight: 8,
    }
    /// `bind V` keeps one value only: D ∩ {V}.
    Bind(value: i64) {
        word: "bind", arguments: &[Member], checkpoints: Any,
        in_place: |model, v| model.set.keep_only(v),
        transcription: |m, v| {
            m.rearrange(|arrays| layout::bind::step(arrays, v[0]))?;
            m.narrow(sets::bind::act1(m.d(), v[0]))
        },
        machine: operations::NAME, weight: 1,
    }
    /// `remove_below V` keeps the values ≥ V.
    RemoveBelow(bound: i64) {
        word: "remove_below", arguments: &[Bound], checkpoints: Any,
        in_place: |model, v| model.set.retain(|value| value >= v[0]),
        transcription: |m, v| m.narrow(sets::remove_below::act1(m.n(), m.d(), v[0])),
        machine: operations::NAME, weight: 2,
    }
    /// `remove_above V` keeps the values ≤ V.
    RemoveAbove(bound: i64) {
        word: "remove_above", arguments: &[Bound], checkpoints: Any,
        in_place: |model, v| model.set.retain(|value| value <= v[0]),
        transcription: |m, v| m.narrow(sets::remove_above::act1(m.d(), v[0])),
        machine: operations::NAME, weight: 2,
    }
    /// `intersect V…` keeps the values in a list: D ∩ {V…}.
    Intersect(values: Vec<i64>) {
        word: "intersect", arguments: &[List], checkpoints: Any,
        in_place: |model, list| model.set.keep_only(list),
        transcription: |m, list| m.narrow(sets::intersect::act1(m.d(), &set_of(list))),
        machine: operations::NAME, weight: 2,
    }
    /// `clear` takes every value out.
    Clear {
        word: "clear", arguments: &[], checkpoints: Any,
        in_place: |model, _| model.set.keep_only(&[]),
        transcription: |m, _| m.narrow(sets::clear::act1()),
        machine: operations::NAME, weight: 1,
    }
    /// `insert V` puts a value of the universe back: D ∪ {V}.
    Insert(value: i64) {
        word: "insert", arguments: &[Absent], checkpoints: Any,
        in_place: |model, v| model.insert(v[0], None),
        transcription: |m, v| {
            require(sets::insert::grd1(m.n(), v[0]))?;
            m.assign(sets::insert::act1(m.d(), v[0]), |p, _| maps::insert::act4(p, v[0]))
        },
        machine: operations::NAME, weight: 5,
    }
    /// `save` opens a checkpoint.
    Save {
        word: "save", arguments: &[], checkpoints: Any,
        in_place: |model, _| model.save(),
        transcription: |m, _| m.save(),
        machine: operations::NAME, weight: 3,
    }
    /// `restore` closes the latest checkpoint; every set is what it was there, and later ones go.
    Restore {
        word: "restore", arguments: &[], checkpoints: SomeOpen,
        in_place: |model, _| model.restore(),
        transcription: |m, _| m.restore(),
        machine: operations::NAME, weight: 3,
    }
    /// `init_empty N LO` starts an empty set: U is as for `init`, and D = ∅.
    InitEmpty(universe: Universe) {
        word: "init_empty", arguments: &[Kind::Universe], checkpoints: Any,
        in_place: |model, _| model.start_empty(),
        transcription: |m, _| m.start(sets::init_empty::act1()),
        machine: operations::NAME, weight: 0,
    }
    /// `put K X` gives the key K the payload X, from 1 to 2³¹−1: D ∪ {K}. A key that joins D in
    /// another way has the payload 0.
    Put(key_and_payload: [i64; 2]) {
        word: "put", arguments: &[Key, Payload], checkpoints: Any,
        in_place: |model, v| model.insert(v[0], Some(v[1])),
        transcription: |m, v| {
            require(sets::put::grd1(m.n(), v[0]) && maps::put::grd2(v[1]))?;
            m.assign(sets::put::act1(m.d(), v[0]), |p, _| maps::put::act4(p, v[0], v[1]))
        },
        machine: operations::NAME, weight: 8,
    }
    /// `sort` puts the members in ascending order.
    Sort {
        word: "sort", arguments: &[], checkpoints: Any,
        in_place: |model, _| model.set.sort(),
        transcription: |m, _| m.narrow(operations::sort::act2(m.d())),
        machine: operations::NAME, weight: 1,
    }
    /// `contains V` changes nothing, and returns whether V ∈ D.
    Contains(value: i64) {
        word: "contains", arguments: &[Value], checkpoints: Any,
        in_place: |_, _| {},
        transcription: |m, v| m.answer(sets::contains::result(m.d(), v[0])),
        machine: operations::NAME, weight: 2,
    }
    /// `iterate_remove A B` runs the set's iterator to its end, and removes B when it yields A.
    IterateRemove(at_and_removed: [i64; 2]) {
        word: "iterate_remove", arguments: &[Yielded, Removed], checkpoints: Any,
        in_place: |model, v| model.set.remove(v[1]),
        transcription: |m, v| {
            require(sets::iterate_remove::grd1(m.d(), v[0], v[1]))?;
            m.narrow(sets::iterate_remove::act1(m.d(), v[1]))
        },
        machine: operations::NAME, weight: 2,
    }
    /// `new` adds a set, made as the latest start made set 0, and makes it current.
    New {
        word: "new", arguments: &[], checkpoints: Any,
        in_place: |model, _| model.add_new_set(),
        transcription: |m, _| m.add_new_set(),
        machine: store::NAME, weight: 1,
    }
    /// `copy` adds a copy of the current set, and makes it current. No checkpoint is open.
    Copy {
        word: "copy", arguments: &[], checkpoints: NoneOpen,
        in_place: |model, _| model.add_set(model.set.clone()),
        transcription: |m, _| m.in_each_store(StoreMachine::copy),
        machine: store::NAME, weight: 2,
    }
    /// `use I` makes set I current. Sets are numbered from 0 as they are added.
    Use(set: i64) {
        word: "use", arguments: &[Kind::Set], checkpoints: Any,
        in_place: |model, _| model.load_current_set(),
        transcription: |m, i| m.in_each_store(|store| store.switch(i[0])),
        machine: store::NAME, weight: 3,
    }
    /// `subtract I` takes the members of another set out of the current one.
    Subtract(set: i64) {
        word: "subtract", arguments: &[OtherSet], checkpoints: Any,
        in_place: |model, i| model.subtract(i[0] as usize),
        transcription: |m, i| m.narrow(sets::subtract::act1(m.d(), &m.members_of(i[0]))),
        machine: operations::NAME, weight: 1,
    }
    /// `skip` leaves the members, their payloads and the tail as they are; the members may change
    /// places. It is no step by itself: only [an operation](crate::Operations) refines it.
    Skip {
        word: "skip", arguments: &[], checkpoints: Any,
        in_place: |_, _| {},
        transcription: |m, _| m.narrow(operations::skip::act2(m.d())),
        machine: operations::NAME, weight: 3,
    }
    // These three have no effect of their own. Their turns are those that the reply states.
    /// `removal` is a batch of `remove`, on the members that [an operation](crate::Operations) says
    /// have [left](crate::Answer::left).
    Removal {
        word: "removal", arguments: &[], checkpoints: Any,
        in_place: |_, _| {},
        transcription: |_, _| None,
        machine: operations::NAME, weight: 3,
    }
    /// `addition` is a batch of `insert` and `put`, on the keys that an operation says have
    /// [joined](crate::Answer::joined).
    Addition {
        word: "addition", arguments: &[], checkpoints: Any,
        in_place: |_, _| {},
        transcription: |_, _| None,
        machine: operations::NAME, weight: 3,
    }
    /// `change` is a `removal` and then an `addition`, in one call.
    Change {
        word: "change", arguments: &[], checkpoints: Any,
        in_place: |_, _| {},
        transcription: |_, _| None,
        machine: operations::NAME, weight: 3,
    }
}

impl Event {
    /// The eleven events of a solver's domain, from `init` to `restore`. It never grows, so an
    /// adapter that declares it is sent no event that a later release adds.
    pub const ALL: &[Event] = Self::KNOWN.split_at(Self::Restore as usize + 1).0;

    /// The paper's two events, with backtracking.
    pub const CORE: &[Event] = &[Self::Remove, Self::Bind, Self::Save, Self::Restore];
}

fn set_of(list: &[i64]) -> Set {
    list.iter().copied().collect()
}
