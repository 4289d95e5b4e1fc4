//! Plays scenarios. A move becomes a step only when its turn comes, so the model decides it.

use fastrand::Rng;

use super::relation::step_on_a_key;
use super::scale::{any_of, below, is_beside_a_power};
use super::scenario::{Looks, Move, Order, Phase, Scenario};
use crate::event::{Call, Event, Events, InPlaceModel};
use crate::lockstep::Generator;
use crate::subject::{Declaration, GENERATED_SETS, Undoes};

/// A phase ends when the guard has refused so many moves in a row, or a longer round of them.
const PATIENCE: usize = 32;
/// A store's sets get no more values than this between them.
const MOST_VALUES: usize = 1 << 20;

pub(crate) struct Player {
    subject: Declaration,
    scenarios: Box<dyn Iterator<Item = Scenario>>,
    /// Those of the scenario under way that are not over, the current one last.
    phases: Vec<Phase>,
    progress: Progress,
    rng: Rng,
    /// How many calls it may still make.
    pub(crate) steps_left: u64,
    cost_left: u64,
}

/// Through the current phase.
#[derive(Default)]
struct Progress {
    rounds: usize,
    /// Of the next move in its round.
    position: usize,
    refusals: usize,
    /// Of the set's size from the wanted one, at the latest step.
    distance: Option<usize>,
    /// The keys that are still to join or to leave.
    keys: Option<Vec<i64>>,
}

impl Player {
    pub(crate) fn new(
        subject: &Declaration,
        scenarios: impl IntoIterator<Item = Scenario> + 'static,
    ) -> Self {
        Self {
            subject: subject.clone(),
            scenarios: Box::new(scenarios.into_iter()),
            phases: Vec::new(),
            progress: Progress::default(),
            rng: Rng::with_seed(0),
            steps_left: u64::MAX,
            cost_left: 0,
        }
    }
}

impl Generator for Player {
    fn next_call(&mut self, model: &InPlaceModel) -> Option<Call> {
        self.steps_left = self.steps_left.checked_sub(1)?;
        while let Some(phase) = self.phases.last().filter(|_| self.cost_left > 0) {
            let call = phase.next_call(&mut self.progress, &self.subject, model, &mut self.rng);
            if let Some(taken) = &call {
                self.cost_left = self.cost_left.saturating_sub(taken.cost(model));
                return call;
            }
            self.phases.pop();
            self.progress = Progress::default();
        }
        let scenario = self.scenarios.next()?;
        (self.phases, self.rng) = (scenario.phases, Rng::with_seed(scenario.seed));
        self.phases.reverse();
        let start = scenario.start.start(scenario.universe, &mut self.rng);
        self.progress = Progress::default();
        self.cost_left = scenario.most_cost.saturating_sub(start.cost(model));
        Some(start)
    }
}

impl Phase {
    /// `None` at its end.
    #[inline(always)]
    fn next_call(
        &self,
        progress: &mut Progress,
        subject: &Declaration,
        model: &InPlaceModel,
        rng: &mut Rng,
    ) -> Option<Call> {
        let width = self.moves.len();
        while width > 0 && progress.rounds < self.rounds.len() {
            let round = self.rounds.start + progress.rounds;
            let mut is_last = round + 1 == self.rounds.end;
            let chosen = match self.order {
                Order::InTurn | Order::NearSize(_) => &self.moves[progress.position],
                Order::TowardSet(relation) => {
                    let keys = progress
                        .keys
                        .get_or_insert_with(|| relation.differences(model, rng));
                    return step_on_a_key(&self.moves, keys, subject, model, rng);
                }
                Order::AtRandom => any_of(&self.moves, rng),
                Order::TowardSize(size) => {
                    let distance = size.abs_diff(model.size());
                    let before = progress.distance.replace(distance);
                    if distance == 0 || before.is_some_and(|before| before <= distance) {
                        return None;
                    }
                    is_last |= distance == 1;
                    let grows = model.size() < size;
                    // A cut or an `intersect` takes time in the set's size, for each key.
                    let by_key = const { Events::BY_KEY.or(Events::STATED) };
                    let is_cheap = |it: &&Move| distance <= 128 || it.operation.is(by_key);
                    let mut moves = self.moves.iter().filter(is_cheap);
                    moves.find(|it| it.operation.is(Events::GROWING) == grows)?
                }
            };
            let is_worth_it =
                self.is_worth_trying(chosen.operation.event(), progress, subject, model);
            let step = (is_worth_it.then(|| chosen.step(subject, model, rng))).flatten();
            progress.position += 1;
            let is_in_turn = matches!(self.order, Order::InTurn | Order::NearSize(_));
            let ends_a_round = match is_in_turn {
                true => progress.position == width,
                false => step.is_some(),
            };
            if ends_a_round {
                (progress.rounds, progress.position) = (progress.rounds + 1, 0);
            }
            let Some(step) = step else {
                progress.refusals += 1;
                if progress.refusals >= PATIENCE && (ends_a_round || !is_in_turn) {
                    return None;
                }
                continue;
            };
            progress.refusals = 0;
            let is_due = match self.looks {
                Looks::Every(1) => true,
                // The rest of the round may undo what a call got wrong.
                _ if matches!(self.order, Order::NearSize(_)) && is_beside_a_power(round) => true,
                Looks::Every(steps) if below(steps, rng) == 0 => true,
                Looks::Every(_) | Looks::BesidePowers => ends_a_round && is_beside_a_power(round),
                Looks::AtTheEnd => ends_a_round && is_last,
                Looks::Never => false,
            };
            return Some(step.with_quiet(!is_due && subject.quiet));
        }
        None
    }

    #[inline]
    fn is_worth_trying(
        &self,
        event: Event,
        progress: &Progress,
        subject: &Declaration,
        model: &InPlaceModel,
    ) -> bool {
        if let (Order::NearSize(size), 1..) = (self.order, progress.position) {
            return !event.is(if model.size() < size {
                Events::NARROWING
            } else {
                Events::GROWING
            });
        }
        let is_a_mix = self.order == Order::AtRandom;
        match event {
            // A mix would go on saving and restoring a set that can no longer change.
            Event::Save if is_a_mix => model.size() > 0 || subject.undoes != Undoes::Narrowing,
            // A few sets meet each other often, so only a loop goes on to a declared `max_sets`.
            Event::New | Event::Copy if model.count() >= GENERATED_SETS => {
                let has_room = model.count() * model.universe().n() < MOST_VALUES;
                !is_a_mix && has_room && subject.max_sets.is_some()
            }
            _ => true,
        }
    }
}
