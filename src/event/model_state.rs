//! What a model says after a step, in the machines' terms.

use sparsecheck_model::sets::Pair;
use sparsecheck_model::{Set, maps};

use super::{Call, Events, InPlaceModel};

/// The variables that only some runs need. Each costs the machines time at every step.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Variables {
    pub(crate) payloads: bool,
    /// The paper's arrays, which only its own events have, within their guards.
    pub(crate) arrays: bool,
}

/// What the properties compare a subject with. Values count from the universe's least.
#[derive(Clone, Debug, Default)]
pub(crate) struct ModelState {
    /// The number of the current set, which the other fields are about.
    pub(crate) current: usize,
    /// How many sets there are.
    pub(crate) count: usize,
    /// How many checkpoints are open.
    pub(super) depth: usize,
    pub(crate) d: Set,
    /// Each member with its payload, ascending.
    pub(super) p: Option<Vec<Pair>>,
    /// D at the latest open checkpoint, if the set was there.
    pub(crate) saved: Option<Set>,
    /// The paper's `dom` and `map`.
    pub(crate) arrays: Option<[Vec<i64>; 2]>,
    /// What the call returns, if it may return a boolean.
    pub(crate) result: Option<bool>,
    /// The payloads that it hands back.
    pub(crate) returned: Vec<i64>,
    /// D before the step, if its call may say what it yielded.
    pub(crate) to_visit: Option<Set>,
    /// Whether the step was `remove` or `bind` of a member, as the paper's events are.
    pub(crate) was_a_member: bool,
}

impl ModelState {
    /// What `model` says, having just taken `step`.
    pub(crate) fn of(model: &InPlaceModel, step: &Call, variables: Variables) -> Self {
        let (d, slots) = (model.members(model.size()), 0..model.universe().n());
        let is_on_one_value = step.event().is(Events::ON_A_MEMBER) && step.turns().len() == 1;
        Self {
            current: model.current(),
            count: model.count(),
            depth: model.depth(),
            p: variables.payloads.then(|| model.pairs(d.as_slice())),
            d,
            saved: model.saved_members(),
            arrays: variables.arrays.then(|| {
                let dom = slots.map(|slot| model.offset_at(slot) as i64).collect();
                [dom, model.map().iter().map(|&slot| slot.into()).collect()]
            }),
            result: model.result_of(step),
            returned: model.returned.to_vec(),
            to_visit: (step.event().is(Events::VISITING))
                .then(|| model.members(model.size_before())),
            was_a_member: is_on_one_value && !model.returned.is_empty(),
        }
    }

    /// P. A subject that has no `put` has the payload 0 for every member.
    pub(crate) fn payloads(&self) -> Vec<Pair> {
        self.p.clone().unwrap_or_else(|| maps::started(&self.d))
    }

    /// The first part in which the two differ, in words.
    pub(super) fn difference_from(&self, other: &Self) -> Option<&'static str> {
        let parts = [
            (
                "the sets",
                (self.current, self.count) == (other.current, other.count),
            ),
            ("the checkpoints", self.depth == other.depth),
            ("the members", self.d == other.d),
            ("the payloads", self.p == other.p),
            ("the saved members", self.saved == other.saved),
            ("the paper's arrays", self.arrays == other.arrays),
            (
                "the result",
                (self.result, self.was_a_member) == (other.result, other.was_a_member),
            ),
            ("what is handed back", self.returned == other.returned),
            ("what is to be visited", self.to_visit == other.to_visit),
        ];
        parts
            .into_iter()
            .find(|(_, same)| !same)
            .map(|(part, _)| part)
    }
}
