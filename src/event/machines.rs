//! The transcribed machines, joined so that they can take a whole trace.
//!
//! `Sets` and `Maps` say what an event makes of D and P, `Store` keeps several sets on one trail,
//! `Layout` has the paper's arrays, and `Batches` what a call of any number of turns hands back.
//! Values count from the universe's least.

use sparsecheck_model::sets::Pair;
use sparsecheck_model::{Set, State, batches, layout, maps};

use super::store_machine::StoreMachine;
use super::{Call, Effect, Event, Events, InPlaceModel, ModelState, Universe, Variables};
use crate::error::Error;
use crate::text::excerpt;

/// They take a step by its event's rule, which calls the methods here.
#[derive(Clone, Default)]
pub(crate) struct Machines {
    variables: Variables,
    universe: Universe,
    /// What the latest start made, which `new` makes again.
    first: Set,
    members: StoreMachine,
    /// P is a set of pairs, so a second `Store` can keep it, with each pair as a [number](as_numbers).
    payloads: Option<StoreMachine>,
    /// The paper's arrays, and the size at each open checkpoint.
    layout: Option<(State, Vec<i64>)>,
    /// What the latest `contains` returns.
    answer: bool,
    state: ModelState,
}

impl Machines {
    /// Their first step must start a set.
    pub(crate) fn new(variables: Variables) -> Self {
        Self {
            variables,
            ..Self::default()
        }
    }

    /// Takes `step`, which `model` has just taken too. It is an error if they then disagree.
    pub(crate) fn step_and_compare(
        &mut self,
        model: &InPlaceModel,
        step: &Call,
    ) -> Result<(), Error> {
        let in_place = ModelState::of(model, step, self.variables);
        let cause = match self.take(step) {
            None => "the machines' guard is false".into(),
            Some(state) => match state.difference_from(&in_place) {
                None => {
                    self.state = state;
                    return Ok(());
                }
                Some(part) => format!("they differ in {part}"),
            },
        };
        Err(Error::Internal(format!(
            "its in-place model and the proved machines disagree on `{}` in the universe {}: {cause}",
            excerpt(&step.to_string(), 200),
            self.universe,
        )))
    }

    /// Their state after the latest step.
    pub(crate) fn state(&self) -> &ModelState {
        &self.state
    }

    fn take(&mut self, step: &Call) -> Option<ModelState> {
        let event = step.event();
        self.universe = step.universe().unwrap_or(self.universe);
        let d_before = (!event.starts()).then(|| self.d().clone());
        let (mut returned, mut was_a_member) = (Vec::new(), false);
        for turn in step.turns().filter(|_| !step.states_its_effect()) {
            was_a_member = event.is(Events::ON_A_MEMBER) && self.has(turn[0]);
            self.take_turn(event, turn, &mut returned)?;
        }
        for turn in step.effect().into_iter().flat_map(Effect::turns) {
            match turn {
                // `put` takes no 0. That is the payload of a key which leaves and is inserted.
                (Event::Put, [key, 0]) => {
                    self.take_turn(Event::Remove, &[key], &mut returned)?;
                    self.take_turn(Event::Insert, &[key], &mut returned)?;
                }
                (event, numbers) => self.take_turn(event, &numbers, &mut returned)?,
            }
        }
        let result = match &d_before {
            _ if event == Event::Contains => Some(self.answer),
            Some(before) if event.is(Events::ANSWERING) => Some(batches::result(before, self.d())),
            _ => None,
        };
        let [current, count, depth] = self.members.position();
        Some(ModelState {
            current,
            count,
            depth,
            d: self.d().clone(),
            p: self.payloads.as_ref().map(|it| as_pairs(it.current_set())),
            saved: self.members.saved_set().cloned(),
            arrays: (self.layout.as_ref()).map(|(it, _)| [it.dom_d.clone(), it.map_d.clone()]),
            result,
            returned,
            to_visit: d_before.filter(|_| event.is(Events::VISITING)),
            was_a_member: was_a_member && step.turns().len() == 1,
        })
    }

    fn take_turn(&mut self, event: Event, turn: &[i64], returned: &mut Vec<i64>) -> Option<()> {
        let numbers = self.counted_from_lo(event, turn);
        if event.is(Events::ON_A_KEY) {
            batches::hand_back(returned, &self.p(), numbers[0]);
        }
        (event.rule().transcription)(self, &numbers)
    }

    fn has(&self, value: i64) -> bool {
        self.d().contains(value.saturating_sub(self.universe.lo()))
    }

    /// The numbers of a turn of `event`. A bound far outside the universe stays on its side of it.
    fn counted_from_lo(&self, event: Event, turn: &[i64]) -> Vec<i64> {
        let arguments = event.arguments().iter().cycle().zip(turn);
        Vec::from_iter(arguments.map(|(kind, &number)| match kind.is_a_value() {
            true => number.saturating_sub(self.universe.lo()),
            false => number,
        }))
    }

    /// P. Without that variable, every member has the payload 0.
    fn p(&self) -> Vec<Pair> {
        match &self.payloads {
            Some(payloads) => as_pairs(payloads.current_set()),
            None => maps::started(self.d()),
        }
    }

    pub(super) fn n(&self) -> i64 {
        self.universe.n() as i64
    }

    pub(super) fn d(&self) -> &Set {
        self.members.current_set()
    }

    pub(super) fn members_of(&self, set: i64) -> Set {
        self.members.members_of(set)
    }

    pub(super) fn start(&mut self, d: Set) -> Option<()> {
        let Variables { payloads, arrays } = self.variables;
        self.payloads =
            payloads.then(|| StoreMachine::with_first_set(as_numbers(&maps::started(&d))));
        self.layout = arrays.then(|| (layout::initialisation::state(self.n()), Vec::new()));
        self.members = StoreMachine::with_first_set(d.clone());
        self.first = d;
        Some(())
    }

    /// Gives the current set the members `d`, and the payloads that `action` makes of P and `d`.
    pub(super) fn assign(
        &mut self,
        d: Set,
        action: impl FnOnce(&[Pair], &Set) -> Vec<Pair>,
    ) -> Option<()> {
        if let Some(payloads) = &mut self.payloads {
            payloads.step(&as_numbers(&action(&as_pairs(payloads.current_set()), &d)));
        }
        self.members.step(&d);
        Some(())
    }

    pub(super) fn narrow(&mut self, d: Set) -> Option<()> {
        self.assign(d, maps::narrowed)
    }

    pub(super) fn answer(&mut self, result: bool) -> Option<()> {
        self.answer = result;
        Some(())
    }

    /// Applies `action` to the paper's arrays, if they are kept.
    pub(super) fn rearrange(&mut self, action: impl FnOnce(&State) -> Option<State>) -> Option<()> {
        if let Some((arrays, _)) = &mut self.layout {
            *arrays = action(arrays)?;
        }
        Some(())
    }

    pub(super) fn add_new_set(&mut self) -> Option<()> {
        if let Some(payloads) = &mut self.payloads {
            payloads.add(&as_numbers(&maps::started(&self.first)))?;
        }
        self.members.add(&self.first)
    }

    pub(super) fn save(&mut self) -> Option<()> {
        if let Some((arrays, sizes)) = &mut self.layout {
            layout::save::act3(sizes, arrays.size_d);
        }
        self.in_each_store(StoreMachine::save)
    }

    pub(super) fn restore(&mut self) -> Option<()> {
        if let Some((arrays, sizes)) = &mut self.layout {
            arrays.size_d = layout::restore::act6(sizes.len() as i64, sizes)?;
            layout::restore::act4(sizes);
        }
        self.in_each_store(StoreMachine::restore)
    }

    pub(super) fn in_each_store(
        &mut self,
        event: impl Fn(&mut StoreMachine) -> Option<()>,
    ) -> Option<()> {
        (self.payloads.iter_mut().chain([&mut self.members])).try_for_each(event)
    }
}

/// Every payload is below this.
const PAYLOAD_LIMIT: i64 = 1 << 31;

/// The pair k ↦ x is the number k·2³¹ + x.
fn as_numbers(p: &[Pair]) -> Set {
    p.iter()
        .map(|(key, payload)| key * PAYLOAD_LIMIT + payload)
        .collect()
}

fn as_pairs(numbers: &Set) -> Vec<Pair> {
    let pair = |number| (number / PAYLOAD_LIMIT, number % PAYLOAD_LIMIT);
    numbers.iter().map(pair).collect()
}
