//! The properties, a file each: its check, its formula and its sentence. The checks are the
//! machines' own predicates on whole states, and every verdict against a subject comes from them.

mod bounds;
mod claim;
mod crash;
mod delta;
mod effect;
mod evidence;
mod gluing;
mod hang;
pub(super) mod invariant;
mod inverse;
mod iteration;
mod layout;
mod order;
mod payload;
pub(super) mod query;
mod result;
mod size;
mod tail;
mod typing;
mod wipeout;

pub(super) use claim::Claim;
pub(crate) use evidence::Evidence;

use super::Level;
use super::transition::Transition;
use crate::event::{Event, Events, Operation};
use crate::subject::{Declaration, Field, Fields};
use crate::text::named;

named! {
    /// Something that every step of a correct set keeps.
    Property {
        /// The arrays have N entries, all in range, and 0 ≤ size ≤ N.
        Typing = "typing",
        /// `dom` is a permutation of the universe and `map` its inverse; `sparse` says where `dense`
        /// has each member.
        Inverse = "inverse",
        /// The size and every listing of the members agree with D.
        Gluing = "gluing",
        /// Removing a member shrinks the size, and no narrowing event grows it.
        Size = "size",
        /// Removed values stay where they are; in a set that undoes growth, the saved members do.
        Tail = "tail",
        /// `min` and `max` are those of D.
        Bounds = "bounds",
        /// The arrays are exactly the paper's.
        Layout = "layout",
        /// The call does not panic, throw or end the process.
        Crash = "crash",
        /// The call returns in time.
        Hang = "hang",
        /// Each member has the payload that it was given, and a call hands back those of its keys.
        Payload = "payload",
        /// A call returns whether the value is a member, or whether the members changed.
        Result = "result",
        /// After `sort`, the members ascend.
        Order = "order",
        /// What the set says that it has lost since the latest checkpoint is what it has lost.
        Delta = "delta",
        /// An iteration yields each member once, even if it removes some.
        Iteration = "iteration",
        /// The set signals a wipe-out exactly when it should.
        Wipeout = "wipeout",
        /// The subject's own invariants hold.
        Invariant = "invariant",
        /// A query gives the answer that the model gives.
        Query = "query",
        /// The keys that a call says have left were members, and those that joined are in the universe.
        Effect = "effect",
    }
}

impl Property {
    pub(crate) fn definition(self) -> &'static Definition {
        match self {
            Self::Typing => &typing::DEFINITION,
            Self::Inverse => &inverse::DEFINITION,
            Self::Gluing => &gluing::DEFINITION,
            Self::Size => &size::DEFINITION,
            Self::Tail => &tail::DEFINITION,
            Self::Bounds => &bounds::DEFINITION,
            Self::Layout => &layout::DEFINITION,
            Self::Crash => &crash::DEFINITION,
            Self::Hang => &hang::DEFINITION,
            Self::Payload => &payload::DEFINITION,
            Self::Result => &result::DEFINITION,
            Self::Order => &order::DEFINITION,
            Self::Delta => &delta::DEFINITION,
            Self::Iteration => &iteration::DEFINITION,
            Self::Wipeout => &wipeout::DEFINITION,
            Self::Invariant => &invariant::DEFINITION,
            Self::Query => &query::DEFINITION,
            Self::Effect => &effect::DEFINITION,
        }
    }

    /// Whether a report on `subject` lists it. `fields` are those that such a report lists.
    pub(crate) fn concerns(self, subject: &Declaration, fields: Fields) -> bool {
        let Definition {
            needs, only_with, ..
        } = self.definition();
        (needs.is_empty() || Field::set_of(needs) & fields != 0)
            && only_with.is_none_or(|it| subject.operations.iter().any(it))
    }

    /// Whether it is about how the set changed, and so needs the look before the step.
    pub(crate) fn compares_two_looks(self) -> bool {
        matches!(self, Self::Tail | Self::Size)
    }

    /// The fields whose absence from a look leaves some of it unchecked there.
    pub(crate) fn reads(self) -> Fields {
        let both_arrays = matches!(self, Self::Typing | Self::Inverse | Self::Layout);
        Field::set_of(self.definition().needs) | Field::Map.bit_if(both_arrays)
    }
}

impl Level {
    /// Whether `property` is part of this level.
    pub fn checks(self, property: Property) -> bool {
        self >= property.definition().first_level
    }
}

pub(crate) struct Definition {
    /// The lowest level that checks it; `Ref1` if it reads `map` or `sparse`.
    first_level: Level,
    /// It is checked if the subject shows any one of these; always, if there are none.
    pub(crate) needs: &'static [Field],
    /// It means nothing to a subject that has no such operation.
    only_with: Option<fn(&Operation) -> bool>,
    /// Whether a run with such a field also had a step that could break it.
    pub(super) is_tested: fn(&Exercised) -> bool,
    /// All that `check` may say is broken.
    pub(super) claims: &'static [Claim],
    /// `None` if the step keeps the property, or shows too little to tell.
    pub(super) check: fn(&Transition) -> Option<Broken>,
    /// What went wrong, in plain words.
    pub(super) headline: &'static str,
    /// What that does to the code that uses the set.
    pub(super) consequence: &'static str,
}

/// What the steps of a run gave the properties to go on.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Exercised {
    pub(super) shown: Fields,
    /// The fields shown before any set held a member, when they could test nothing.
    pub(super) shown_empty: Fields,
    pub(super) held_a_member: bool,
    /// The events that changed a set's members or payloads, or had two members to sort.
    pub(super) effective: Events,
    /// The fields that some look lacked where they have a meaning.
    pub(super) missing: Fields,
    pub(super) called: Events,
    /// The events that returned, and were followed by a look.
    pub(super) judged: Events,
    /// Whether a step had to leave cells alone, with `dom` shown both before and after.
    pub(super) kept_cells: bool,
    /// Whether a call read the model for something other than its effect.
    pub(super) has_queried: bool,
}

/// An obligation that a step does not meet, and what was seen instead.
pub(super) type Broken = (Claim, Evidence);
