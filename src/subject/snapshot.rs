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

    pub(crate) fn is_in(self, fields: Fields) -> bool {
        self.if_shown(true) & fields != 0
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
pub(crate) struct Snapshot {
    pub(crate) size: i64,
    pub(crate) dom: Option<Vec<i64>>,
    pub(crate) map: Option<Vec<i64>>,
    pub(crate) live: Option<Vec<i64>>,
    pub(crate) members: Option<Vec<i64>>,
    pub(crate) min: Bound,
    pub(crate) max: Bound,
}

impl Snapshot {
    /// The fields that are lists, if they were shown.
    pub(crate) fn lists(&self) -> impl Iterator<Item = (Field, &[i64])> {
        let fields = [Field::Dom, Field::Map, Field::Live, Field::Members].into_iter();
        let lists = fields.zip([&self.dom, &self.map, &self.live, &self.members]);
        lists.filter_map(|(field, list)| Some((field, list.as_deref()?)))
    }

    /// What each field that was shown says the members are: for `dom`, as much of `dom[..size]`
    /// as there is.
    pub(crate) fn listings(&self) -> impl Iterator<Item = (Field, &[i64])> {
        self.lists().filter_map(|(field, list)| match field {
            Field::Map => None,
            Field::Dom => Some((
                field,
                &list[..self.size.clamp(0, list.len() as i64) as usize],
            )),
            _ => Some((field, list)),
        })
    }
}
