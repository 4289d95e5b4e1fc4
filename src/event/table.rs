//! Every event, with its description. New ones go at the end.

use sparsecheck_model::{domain, operations, ref1, ref2, start, store};

use super::Checkpoints::*;
use super::Effect::*;
use super::Kind::{
    self, Absent, Bound, Key, List, Member, OtherSet, Payload, Value, Victim, Yielded,
};
use super::{Description, Paper, Proof, Universe};

/// What a variant of [`Step`] holds.
trait Operand: Sized {
    fn of(numbers: &[i64]) -> Self;
    fn numbers(&self) -> &[i64];
    fn universe(&self) -> Option<Universe>;
}

impl Operand for i64 {
    fn of(numbers: &[i64]) -> Self {
        numbers[0]
    }
    fn numbers(&self) -> &[i64] {
        std::slice::from_ref(self)
    }
    fn universe(&self) -> Option<Universe> {
        None
    }
}

impl Operand for [i64; 2] {
    fn of(numbers: &[i64]) -> Self {
        [numbers[0], numbers[1]]
    }
    fn numbers(&self) -> &[i64] {
        self
    }
    fn universe(&self) -> Option<Universe> {
        None
    }
}

impl Operand for Vec<i64> {
    fn of(numbers: &[i64]) -> Self {
        numbers.to_vec()
    }
    fn numbers(&self) -> &[i64] {
        self
    }
    fn universe(&self) -> Option<Universe> {
        Universe::spanning(self)
    }
}

impl Operand for Universe {
    fn of(numbers: &[i64]) -> Self {
        Self::new(numbers[0] as usize, numbers[1]).expect("they are the N and LO of a universe")
    }
    fn numbers(&self) -> &[i64] {
        &[]
    }
    fn universe(&self) -> Option<Universe> {
        Some(*self)
    }
}

macro_rules! events {
    ($($(#[$doc:meta])* $variant:ident $(($operand:ident: $type:ty))? { $($field:tt)* })*) => {
        /// Something that can be done to a set. U is its universe, and D its members.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Event {
            $($(#[$doc])* $variant,)*
        }

        /// One line of a trace: an [`Event`] with its arguments.
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Step {
            $($(#[$doc])* $variant $(($type))?,)*
        }

        impl Event {
            /// Every event that this release knows.
            pub(crate) const KNOWN: &[Event] = &[$(Self::$variant),*];

            #[inline(always)]
            pub(crate) const fn description(self) -> &'static Description {
                const TABLE: &[Description] = &[$(Description { $($field)* }),*];
                &TABLE[self as usize]
            }

            /// The step of this event with `numbers`, which fit its arguments.
            #[inline]
            pub(crate) fn on(self, numbers: &[i64]) -> Step {
                match self {
                    $(Self::$variant => Step::$variant $((<$type>::of(numbers)))?,)*
                }
            }
        }

        impl Step {
            /// The event that it is an instance of.
            #[inline]
            pub fn event(&self) -> Event {
                match self {
                    $(Self::$variant { .. } => Event::$variant,)*
                }
            }

            /// Its arguments, unless they are a universe.
            #[inline]
            pub(crate) fn numbers(&self) -> &[i64] {
                match self {
                    $(Self::$variant $(($operand))? => None$(.or(Some($operand.numbers())))?,)*
                }
                .unwrap_or_default()
            }

            /// The universe that it starts, if it starts one.
            #[inline]
            pub(crate) fn universe(&self) -> Option<Universe> {
                match self {
                    _ if !self.event().starts() => None,
                    $(Self::$variant $(($operand))? => None$(.or($operand.universe()))?,)*
                }
            }
        }
    };
}

events! {
    /// `init N LO` starts a full set: U = D = LO‥LO+N−1. A subject that declares no `init_empty` has it.
    Init(universe: Universe) {
        word: "init", arguments: &[Kind::Universe], checkpoints: Any, effect: StartFull,
        weight: 0, opcodes: 0, proof: by(start::NAME),
    }
    /// `init_with V…` starts a set from a list: D = {V…}, and U runs from the least to the greatest.
    InitWith(values: Vec<i64>) {
        word: "init_with", arguments: &[List], checkpoints: Any, effect: StartListed,
        weight: 0, opcodes: 0, proof: OPERATION,
    }
    /// `remove V` takes one value out: D ∖ {V}.
    Remove(value: i64) {
        word: "remove", arguments: &[Member], checkpoints: Any, effect: Drop,
        weight: 8, opcodes: 23, proof: papers(Paper {
            action: domain::remove::act1, size: ref1::remove::size, layout: ref2::remove::step,
        }),
    }
    /// `bind V` keeps one value only: D ∩ {V}.
    Bind(value: i64) {
        word: "bind", arguments: &[Member], checkpoints: Any, effect: Keep,
        weight: 1, opcodes: 3, proof: papers(Paper {
            action: |_, v| domain::bind::act1(v), size: ref1::bind::size, layout: ref2::bind::step,
        }),
    }
    /// `remove_below V` keeps the values ≥ V.
    RemoveBelow(bound: i64) {
        word: "remove_below", arguments: &[Bound], checkpoints: Any, effect: KeepAtLeast,
        weight: 2, opcodes: 4, proof: OPERATION,
    }
    /// `remove_above V` keeps the values ≤ V.
    RemoveAbove(bound: i64) {
        word: "remove_above", arguments: &[Bound], checkpoints: Any, effect: KeepAtMost,
        weight: 2, opcodes: 4, proof: OPERATION,
    }
    /// `intersect V…` keeps the values in a list: D ∩ {V…}.
    Intersect(values: Vec<i64>) {
        word: "intersect", arguments: &[List], checkpoints: Any, effect: Keep,
        weight: 2, opcodes: 4, proof: OPERATION,
    }
    /// `clear` takes every value out.
    Clear {
        word: "clear", arguments: &[], checkpoints: Any, effect: Keep,
        weight: 1, opcodes: 1, proof: OPERATION,
    }
    /// `insert V` puts a value of the universe back: D ∪ {V}.
    Insert(value: i64) {
        word: "insert", arguments: &[Absent], checkpoints: Any, effect: Add,
        weight: 5, opcodes: 6, proof: OPERATION,
    }
    /// `save` opens a checkpoint.
    Save {
        word: "save", arguments: &[], checkpoints: BelowLimit, effect: Open,
        weight: 3, opcodes: 10, proof: OPERATION,
    }
    /// `restore` closes the latest checkpoint; every set is what it was there, and later ones go.
    Restore {
        word: "restore", arguments: &[], checkpoints: SomeOpen, effect: Close,
        weight: 3, opcodes: 9, proof: OPERATION,
    }
    /// `init_empty N LO` starts an empty set: U is as for `init`, and D = ∅.
    InitEmpty(universe: Universe) {
        word: "init_empty", arguments: &[Kind::Universe], checkpoints: Any, effect: StartEmpty,
        weight: 0, opcodes: 0, proof: OPERATION,
    }
    /// `put K X` gives the key K the payload X, from 1 to 2³¹−1: D ∪ {K}. A key that joins D in
    /// another way has the payload 0.
    Put(key_and_payload: [i64; 2]) {
        word: "put", arguments: &[Key, Payload], checkpoints: Any, effect: Add,
        weight: 8, opcodes: 18, proof: OPERATION,
    }
    /// `sort` puts the members in ascending order.
    Sort {
        word: "sort", arguments: &[], checkpoints: Any, effect: Sort,
        weight: 1, opcodes: 3, proof: OPERATION,
    }
    /// `contains V` changes nothing, and returns whether V ∈ D.
    Contains(value: i64) {
        word: "contains", arguments: &[Value], checkpoints: Any, effect: Ask,
        weight: 2, opcodes: 4, proof: OPERATION,
    }
    /// `iterate_remove A B` runs the set's iterator to its end, and removes B when it yields A.
    IterateRemove(at_and_removed: [i64; 2]) {
        word: "iterate_remove", arguments: &[Yielded, Victim], checkpoints: Any, effect: Drop,
        weight: 2, opcodes: 4, proof: OPERATION,
    }
    /// `new` adds a set, made as the latest start made set 0, and makes it current.
    New {
        word: "new", arguments: &[], checkpoints: Any, effect: New,
        weight: 1, opcodes: 3, proof: by(store::NAME),
    }
    /// `copy` adds a copy of the current set, and makes it current. No checkpoint is open.
    Copy {
        word: "copy", arguments: &[], checkpoints: NoneOpen, effect: Duplicate,
        weight: 2, opcodes: 2, proof: by(store::NAME),
    }
    /// `use I` makes set I current. Sets are numbered from 0 as they are added.
    Use(set: i64) {
        word: "use", arguments: &[Kind::Set], checkpoints: Any, effect: Switch,
        weight: 3, opcodes: 7, proof: by(store::NAME),
    }
    /// `subtract I` takes the members of another set out of the current one.
    Subtract(set: i64) {
        word: "subtract", arguments: &[OtherSet], checkpoints: Any, effect: Subtract,
        weight: 1, opcodes: 2, proof: OPERATION,
    }
}

impl Event {
    /// The eleven events of a solver's domain, from `init` to `restore`. It never grows, so an
    /// adapter that declares it is sent no event that a later release adds.
    pub const ALL: &[Event] = Self::KNOWN.split_at(Self::Restore as usize + 1).0;

    /// The paper's two events, with backtracking.
    pub const CORE: &[Event] = &[Self::Remove, Self::Bind, Self::Save, Self::Restore];
}

const OPERATION: Proof = by(operations::NAME);

const fn by(machine: &'static str) -> Proof {
    Proof {
        machine,
        paper: None,
    }
}

const fn papers(paper: Paper) -> Proof {
    Proof {
        paper: Some(paper),
        ..OPERATION
    }
}
