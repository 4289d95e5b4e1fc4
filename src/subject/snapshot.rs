//! The fields that a subject can show, and a copy of them.

use sparsecheck_model::sets::Pair;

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
        /// What the iterator yielded in `iterate_remove`.
        Visited = "visited",
        /// That the set signalled a wipe-out.
        Failed = "failed",
    }
}

/// A bit for each field.
pub(crate) type Fields = u16;

impl Field {
    #[inline(always)]
    pub(crate) const fn if_shown(self, shown: bool) -> Fields {
        (shown as Fields) << self as u16
    }

    pub(crate) const fn set_of(mut fields: &[Self]) -> Fields {
        let mut set = 0;
        while let [field, rest @ ..] = fields {
            set |= field.if_shown(true);
            fields = rest;
        }
        set
    }

    pub(crate) fn each_in(fields: Fields) -> impl Iterator<Item = Self> {
        Self::ALL.iter().copied().filter(move |it| it.is_in(fields))
    }

    #[inline(always)]
    pub(crate) fn is_in(self, fields: Fields) -> bool {
        self.if_shown(true) & fields != 0
    }

    /// The fields that need not come after a step of `event` that leads to `state`.
    #[inline]
    pub(crate) fn meaningless(event: Event, model: &InPlaceModel) -> Fields {
        let of_members =
            const { Self::set_of(&[Self::Min, Self::Max, Self::Sparse, Self::Payloads]) };
        Self::Result.if_shown(!event.is(Events::ANSWERING))
            | Self::Visited.if_shown(!event.is(Events::ITERATIONS))
            | Self::Removed.if_shown(model.saved_size(0).is_none())
            | Self::Failed.if_shown(true)
            | if model.size() == 0 { of_members } else { 0 }
    }

    /// The fields worth speaking of to a subject that has `shown` some.
    pub(crate) fn that_concern(subject: &Declaration, shown: Fields) -> Fields {
        let is_classic = subject.has_any(Events::EMPTY_STARTS) && !Self::Dom.is_in(shown);
        let concerns = |field: &Self| match field {
            Self::Dense | Self::Sparse => is_classic || Self::Dense.is_in(shown),
            Self::Payloads => subject.has_any(Events::PUTS),
            Self::Result => subject.has_any(Events::QUESTIONS),
            Self::Visited => subject.has_any(Events::ITERATIONS),
            Self::Failed => subject.wipeout_policy() == Wipeout::Fails,
            Self::Removed => false,
            _ => true,
        };
        let fields = Self::ALL.iter().filter(|it| concerns(it));
        fields.fold(shown | subject.promised_fields(), |set, it| {
            set | it.if_shown(true)
        })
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

    /// A cell as the subject has it: some fields hold values, and the others plain numbers.
    pub(crate) fn cell(self, cell: i64, universe: Universe) -> i64 {
        match self {
            Self::Map | Self::Sparse | Self::Payloads => cell,
            _ => cell.wrapping_add(universe.lo()),
        }
    }
}

/// Keys, and in the same order an entry for each.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Pairs<List = Vec<i64>> {
    pub(crate) keys: List,
    pub(crate) entries: List,
}

impl<List: AsRef<[i64]>> Pairs<List> {
    #[inline]
    pub(crate) fn iter(&self) -> impl Iterator<Item = Pair> + Clone {
        let (keys, entries) = (self.keys.as_ref(), self.entries.as_ref());
        keys.iter().copied().zip(entries.iter().copied())
    }
}

impl Pairs {
    #[inline]
    pub(crate) fn push(&mut self, key: i64, entry: i64) {
        self.keys.push(key);
        self.entries.push(entry);
    }

    pub(super) fn clear(&mut self) {
        self.keys.clear();
        self.entries.clear();
    }

    pub(super) fn kept<'a, List>(&'a self, keep: impl Fn(&'a [i64]) -> List) -> Pairs<List> {
        let (keys, entries) = (keep(&self.keys), keep(&self.entries));
        Pairs { keys, entries }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Bound {
    #[default]
    Hidden,
    /// The subject says that it has no such value.
    None,
    At(i64),
}

/// Everything that a subject showed at one step. In a reply the values are the subject's own; in
/// the judge they count from the universe's least.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Snapshot<List = Vec<i64>> {
    pub(crate) size: i64,
    pub(crate) dom: Option<List>,
    pub(crate) map: Option<List>,
    pub(crate) live: Option<List>,
    pub(crate) members: Option<List>,
    pub(crate) min: Bound,
    pub(crate) max: Bound,
    pub(crate) dense: Option<List>,
    /// The cells that hold an integer and were read. Its keys count from 0 in a reply too, and
    /// ascend there.
    pub(crate) sparse: Option<Pairs<List>>,
    pub(crate) payloads: Option<Pairs<List>>,
    pub(crate) result: Option<bool>,
    pub(crate) removed: Option<List>,
    pub(crate) visited: Option<List>,
    /// If so, the other fields mean nothing.
    pub(crate) failed: bool,
}

impl<List> Snapshot<List> {
    /// The fields that are lists, if they were shown.
    pub(crate) fn lists(&self) -> impl Iterator<Item = (Field, &List)> {
        let lists = [
            (Field::Dom, &self.dom),
            (Field::Map, &self.map),
            (Field::Dense, &self.dense),
            (Field::Live, &self.live),
            (Field::Members, &self.members),
            (Field::Removed, &self.removed),
            (Field::Visited, &self.visited),
        ]
        .into_iter();
        lists.filter_map(|(field, list)| Some((field, list.as_ref()?)))
    }

    /// The fields that are pairs, if they were shown.
    pub(crate) fn pairs(&self) -> impl Iterator<Item = (Field, &Pairs<List>)> {
        let pairs = [
            (Field::Sparse, &self.sparse),
            (Field::Payloads, &self.payloads),
        ]
        .into_iter();
        pairs.filter_map(|(field, pairs)| Some((field, pairs.as_ref()?)))
    }

    /// How many entries of `field`, which has `length`, say that they are the members.
    pub(crate) fn listed(&self, field: Field, length: usize) -> Option<usize> {
        match field {
            Field::Map | Field::Removed | Field::Visited => None,
            Field::Dom | Field::Dense => Some(self.size.clamp(0, length as i64) as usize),
            _ => Some(length),
        }
    }
}
