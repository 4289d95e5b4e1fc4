//! All that a set showed at one step.

use sparsecheck_model::sets::Pair;

use super::{Field, Fields, Mismatch};
use crate::event::Effect;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Bound {
    #[default]
    Hidden,
    /// The subject says that it has no such value.
    None,
    At(i64),
}

/// A program's reply, what the judges read and what a report draws are all this; they differ in how
/// they hold a `List`. Values are the subject's own in a reply, and count from the universe's
/// least everywhere else.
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
    pub(crate) sparse: Option<Vec<Pair>>,
    pub(crate) payloads: Option<Vec<Pair>>,
    pub(crate) result: Option<bool>,
    pub(crate) removed: Option<List>,
    pub(crate) visited: Option<List>,
    /// Payloads, which do not count from the universe's least.
    pub(crate) returned: Option<Vec<i64>>,
    /// The names of its own invariants that do not hold.
    pub(crate) broken: Option<Vec<String>>,
    /// Its keys are the subject's own.
    pub(crate) effect: Option<Box<Effect>>,
    pub(crate) mismatch: Option<Box<Mismatch>>,
    /// If so, the other fields mean nothing.
    pub(crate) failed: bool,
}

impl<List> Snapshot<List> {
    /// The fields that it has.
    #[inline]
    pub(crate) fn fields(&self) -> Fields {
        Field::Dom.bit_if(self.dom.is_some())
            | Field::Map.bit_if(self.map.is_some())
            | Field::Live.bit_if(self.live.is_some())
            | Field::Members.bit_if(self.members.is_some())
            | Field::Min.bit_if(self.min != Bound::Hidden)
            | Field::Max.bit_if(self.max != Bound::Hidden)
            | Field::Dense.bit_if(self.dense.is_some())
            | Field::Sparse.bit_if(self.sparse.is_some())
            | Field::Payloads.bit_if(self.payloads.is_some())
            | Field::Result.bit_if(self.result.is_some())
            | Field::Removed.bit_if(self.removed.is_some())
            | Field::Visited.bit_if(self.visited.is_some())
            | Field::Failed.bit_if(self.failed)
            | Field::Returned.bit_if(self.returned.is_some())
            | Field::Broken.bit_if(self.broken.is_some())
    }

    /// Those of them that are lists.
    pub(crate) fn lists(&self) -> impl Iterator<Item = (Field, &List)> {
        let lists = [
            (Field::Dom, &self.dom),
            (Field::Map, &self.map),
            (Field::Dense, &self.dense),
            (Field::Live, &self.live),
            (Field::Members, &self.members),
            (Field::Removed, &self.removed),
            (Field::Visited, &self.visited),
        ];
        (lists.into_iter()).filter_map(|(field, list)| Some((field, list.as_ref()?)))
    }

    pub(crate) fn list(&self, field: Field) -> Option<&List> {
        self.lists().find(|it| it.0 == field).map(|it| it.1)
    }

    /// The same, with each list as `convert` makes it.
    pub(crate) fn map_lists<'a, Other>(
        &'a self,
        convert: impl Fn(Field, &'a List) -> Option<Other>,
    ) -> Snapshot<Other> {
        let list = |field, list: &'a Option<List>| convert(field, list.as_ref()?);
        Snapshot {
            size: self.size,
            dom: list(Field::Dom, &self.dom),
            map: list(Field::Map, &self.map),
            live: list(Field::Live, &self.live),
            members: list(Field::Members, &self.members),
            min: self.min,
            max: self.max,
            dense: list(Field::Dense, &self.dense),
            sparse: self.sparse.clone(),
            payloads: self.payloads.clone(),
            result: self.result,
            removed: list(Field::Removed, &self.removed),
            visited: list(Field::Visited, &self.visited),
            returned: self.returned.clone(),
            broken: self.broken.clone(),
            effect: self.effect.clone(),
            mismatch: self.mismatch.clone(),
            failed: self.failed,
        }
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
