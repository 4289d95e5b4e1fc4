//! The model's state, as an operation reads it.

use std::collections::BTreeMap;
use std::ops::Deref;

use super::{Call, InPlaceModel};

/// The model's sets before a call, each as a map from its members to their payloads. A key that was
/// given no payload has 0. It derefs to the current set.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ModelView {
    current: usize,
    sets: BTreeMap<usize, BTreeMap<i64, i64>>,
}

impl ModelView {
    /// The current set, and those that `call` names.
    pub(crate) fn of(model: &InPlaceModel, call: &Call) -> Self {
        let (current, mut sets) = (model.current(), BTreeMap::new());
        for number in call.sets().chain([current]) {
            let set = model.set_numbered(number);
            let entry = |offset| (set.universe().value(offset), set.payload(offset));
            sets.entry(number).or_insert_with(|| {
                let members = set.sorted_offsets(set.size()).into_iter();
                members.map(|offset| entry(offset as usize)).collect()
            });
        }
        Self { current, sets }
    }

    /// The set with the number that a [`Set`](crate::argument::Set) argument has.
    ///
    /// # Panics
    /// If that is not the current set, and no argument names it.
    #[track_caller]
    pub fn set(&self, number: usize) -> &BTreeMap<i64, i64> {
        (self.sets.get(&number)).expect("the model has only the sets that the arguments name")
    }

    /// As a request has it.
    #[cfg(feature = "harness")]
    pub(crate) fn json(&self) -> impl std::fmt::Display {
        nojson::object(|object| {
            let pairs =
                |set: &BTreeMap<i64, i64>| Vec::from_iter(set.iter().map(|(&k, &x)| [k, x]));
            let sets = self.sets.iter().map(|(number, set)| (number, pairs(set)));
            object.member("current", self.current)?;
            object.member("sets", nojson::object(|to| to.members(sets.clone())))
        })
    }
}

impl Deref for ModelView {
    type Target = BTreeMap<i64, i64>;

    fn deref(&self) -> &Self::Target {
        self.set(self.current)
    }
}
