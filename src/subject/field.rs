//! The fields that a subject can show.

use super::{Declaration, Wipeout};
use crate::event::{Event, Events, InPlaceModel, Universe};
use crate::text::named;

named! {
    /// Something that a subject can show of itself, beside its size.
    Field {
        /// The array of values.
        Dom = "dom",
        /// The array of indices.
        Map = "map",
        /// What its iterator yields.
        Live = "live",
        /// What its `contains` says yes to.
        Members = "members",
        /// Its least member.
        Min = "min",
        /// Its greatest member.
        Max = "max",
        /// A classic set's array of values, with junk behind the members.
        Dense = "dense",
        /// A classic set's array of indices, with junk for the other values.
        Sparse = "sparse",
        /// The members with their payloads.
        Payloads = "payloads",
        /// What the call returned.
        Result = "result",
        /// The values lost since the latest open checkpoint.
        Removed = "removed",
        /// What the call yielded, if it narrows or refines `skip`.
        Visited = "visited",
        /// That the set signalled a wipe-out.
        Failed = "failed",
        /// The payloads that the call handed back.
        Returned = "returned",
        /// The names of the subject's own invariants that do not hold.
        Broken = "broken",
    }
}

/// A bit for each field.
pub(crate) type Fields = u16;

impl Field {
    #[inline(always)]
    pub(crate) const fn bit_if(self, shown: bool) -> Fields {
        (shown as Fields) << self as u16
    }

    pub(crate) const fn set_of(mut fields: &[Self]) -> Fields {
        let mut set = 0;
        while let [field, rest @ ..] = fields {
            set |= field.bit_if(true);
            fields = rest;
        }
        set
    }

    pub(crate) fn each_in(fields: Fields) -> impl Iterator<Item = Self> {
        Self::ALL.iter().copied().filter(move |it| it.is_in(fields))
    }

    #[inline(always)]
    pub(crate) fn is_in(self, fields: Fields) -> bool {
        self.bit_if(true) & fields != 0
    }

    /// Whether it comes from a call, and not from reading the set.
    pub(crate) fn is_an_answer(self) -> bool {
        matches!(
            self,
            Self::Result | Self::Returned | Self::Visited | Self::Failed
        )
    }

    /// The fields that need not come after a step of `event` that leads to `state`.
    #[inline]
    pub(crate) fn optional(event: Event, model: &InPlaceModel) -> Fields {
        let of_members =
            const { Self::set_of(&[Self::Min, Self::Max, Self::Sparse, Self::Payloads]) };
        let names_no_value =
            const { Events::of(&[Event::Clear, Event::Subtract]).or(Events::FREE_FORM) };
        Self::Result.bit_if(!event.is(Events::ANSWERING) || event.is(names_no_value))
            | Self::Visited.bit_if(event != Event::IterateRemove)
            | Self::Removed.bit_if(model.saved_size().is_none())
            | const { Self::set_of(&[Self::Failed, Self::Returned, Self::Broken]) }
            | if model.size() == 0 { of_members } else { 0 }
    }

    /// The fields worth speaking of to a subject that has `shown` some.
    pub(crate) fn that_concern(subject: &Declaration, shown: Fields) -> Fields {
        let is_classic = subject.has(Event::InitEmpty) && !Self::Dom.is_in(shown);
        let concerns = |field: &Self| match field {
            Self::Dense | Self::Sparse => is_classic || Self::Dense.is_in(shown),
            Self::Payloads => subject.has(Event::Put),
            Self::Result => subject.has(Event::Contains),
            Self::Visited => subject.has(Event::IterateRemove),
            Self::Failed => subject.wipeout == Wipeout::Fails,
            Self::Removed | Self::Returned | Self::Broken => false,
            _ => true,
        };
        let fields = Self::ALL.iter().filter(|it| concerns(it));
        fields.fold(shown | subject.shows, |set, it| set | it.bit_if(true))
    }

    /// Why a look with `fields` cannot be judged, if it cannot.
    #[inline]
    pub(crate) fn why_unusable(fields: Fields) -> Option<&'static str> {
        let of_members =
            const { Self::set_of(&[Self::Dom, Self::Live, Self::Members, Self::Dense]) };
        Some(if Self::Map.is_in(fields) && !Self::Dom.is_in(fields) {
            "`map` but not `dom`, which it indexes"
        } else if Self::Sparse.is_in(fields) && !Self::Dense.is_in(fields) {
            "`sparse` but not `dense`, which it indexes"
        } else if fields & of_members == 0 {
            "no field that shows which values are in the set; give `dom`, `dense`, `live` or `members`"
        } else {
            return None;
        })
    }

    /// Why a call of `event` that returns `fields` cannot be judged, if it cannot.
    #[inline]
    pub(crate) fn why_unfit_for(event: Event, fields: Fields) -> Option<&'static str> {
        Some(
            if Self::Result.is_in(fields) && !event.is(Events::ANSWERING) {
                "a `result`, which only `contains`, `skip` and the events that add or remove members have"
            } else if Self::Visited.is_in(fields) && !event.is(Events::VISITING) {
                "`visited`, which only `skip` and the events that narrow a set have"
            } else {
                return None;
            },
        )
    }

    /// A cell as the subject has it: some fields hold values, and the others plain numbers.
    pub(crate) fn cell(self, cell: i64, universe: Universe) -> i64 {
        match self {
            Self::Map | Self::Sparse | Self::Payloads => cell,
            _ => cell.wrapping_add(universe.lo()),
        }
    }
}
