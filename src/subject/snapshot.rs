//! The fields that a subject can show, and a copy of them.

use crate::event::Universe;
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
    }
}

/// A bit for each field.
pub(crate) type Fields = u16;

impl Field {
    #[inline]
    pub(crate) fn if_shown(self, shown: bool) -> Fields {
        Fields::from(shown) << self as u16
    }

    #[inline]
    pub(crate) fn set_of(fields: &[Self]) -> Fields {
        fields
            .iter()
            .fold(0, |set, field| set | field.if_shown(true))
    }

    pub(crate) fn each_in(fields: Fields) -> impl Iterator<Item = Self> {
        Self::ALL.iter().copied().filter(move |it| it.is_in(fields))
    }

    pub(crate) fn is_in(self, fields: Fields) -> bool {
        self.if_shown(true) & fields != 0
    }

    /// Why a look with `fields` cannot be judged, if it cannot.
    #[inline]
    pub(crate) fn shortfall(fields: Fields) -> Option<&'static str> {
        if fields & Self::set_of(&[Self::Dom, Self::Map]) == Self::Map.if_shown(true) {
            Some("`map` but not `dom`, which it indexes")
        } else if fields & Self::set_of(&[Self::Dom, Self::Live, Self::Members]) == 0 {
            Some("no field that shows which values are in the set; give `dom`, `live` or `members`")
        } else {
            None
        }
    }

    /// A cell as the subject has it: `map` holds indices, and the others values.
    pub(crate) fn cell(self, cell: i64, universe: Universe) -> i64 {
        cell.wrapping_add(if self == Self::Map { 0 } else { universe.lo() })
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
}

impl<List> Snapshot<List> {
    /// The fields that are lists, if they were shown.
    pub(crate) fn lists(&self) -> impl Iterator<Item = (Field, &List)> {
        let fields = [Field::Dom, Field::Map, Field::Live, Field::Members].into_iter();
        let lists = fields.zip([&self.dom, &self.map, &self.live, &self.members]);
        lists.filter_map(|(field, list)| Some((field, list.as_ref()?)))
    }

    /// How many entries of `field`, which has `length`, say that they are the members.
    pub(crate) fn listed(&self, field: Field, length: usize) -> Option<usize> {
        match field {
            Field::Map => None,
            Field::Dom => Some(self.size.clamp(0, length as i64) as usize),
            _ => Some(length),
        }
    }
}
