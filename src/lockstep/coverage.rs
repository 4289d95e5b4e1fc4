//! Counting what a run reached, so that a pass says what it is worth.

use super::frame::Frame;
use super::property::Exercised;
use super::{Corner, Level, Property, Reach};
use crate::event::{Call, Event, InPlaceModel, Operation};
use crate::subject::{Declaration, Field, Fields, Observer};

/// How often a run reached each event and each corner.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Coverage {
    /// By [`Operation::index`].
    operations: Vec<Reach>,
    corners: [u64; Corner::ALL.len()],
    steps: u64,
    traces: u64,
    /// The largest universe that a set was started on.
    pub(crate) largest_n: usize,
    /// How many steps the machines took and judged.
    pub(crate) machine_steps: u64,
    exercised: Exercised,
}

impl Coverage {
    pub(crate) fn reach(&self, operation: &Operation) -> Reach {
        (self.operations.get(operation.index()).copied()).unwrap_or_default()
    }

    #[inline]
    fn reach_mut(&mut self, operation: &Operation) -> &mut Reach {
        let index = operation.index();
        if self.operations.len() <= index {
            self.operations.resize(index + 1, Reach::default());
        }
        &mut self.operations[index]
    }

    /// Whether `operation` was put to work. A batch that never got a key was not.
    pub(crate) fn ran(&self, operation: &Operation) -> bool {
        let reach = self.reach(operation);
        reach.calls > 0 && (reach.longest_list > 0 || !operation.is_batch())
    }

    /// How many steps reached `corner`.
    pub(crate) fn corner(&self, corner: Corner) -> u64 {
        self.corners[corner as usize]
    }

    /// How many steps there were, those that start a set included.
    pub(crate) fn steps(&self) -> u64 {
        self.steps
    }

    /// How many sets were started.
    pub(crate) fn traces(&self) -> u64 {
        self.traces
    }

    /// The fields worth speaking of to `subject`.
    pub(crate) fn fields(&self, subject: &Declaration) -> Fields {
        Field::that_concern(subject, self.exercised.shown)
    }

    /// Those of them that it never showed.
    pub(crate) fn hidden_fields(
        &self,
        subject: &Declaration,
    ) -> impl Iterator<Item = Field> + use<> {
        Field::each_in(self.fields(subject) & !self.exercised.shown & !self.exercised.shown_empty)
    }

    pub(crate) fn shows(&self, field: Field) -> bool {
        field.is_in(self.exercised.shown)
    }

    /// The properties of `level` worth speaking of to `subject`.
    pub(crate) fn properties(&self, subject: &Declaration, level: Level) -> Vec<Property> {
        let applies =
            |&it: &Property| level.checks(it) && it.concerns(subject, self.fields(subject));
        Property::ALL.iter().copied().filter(applies).collect()
    }

    /// Whether the subject showed none of the fields that `property` needs.
    pub(crate) fn hides(&self, property: Property) -> bool {
        let needs = property.definition().needs;
        !needs.is_empty() && !needs.iter().any(|field| field.is_in(self.exercised.shown))
    }

    /// Whether the subject's fields, or the steps taken, could not show `property`.
    pub(crate) fn left_unchecked(&self, property: Property) -> bool {
        self.hides(property) || !(property.definition().is_tested)(&self.exercised)
    }

    /// The fields that the subject showed on some looks only.
    pub(crate) fn intermittent_fields(&self) -> Fields {
        self.exercised.shown & self.exercised.missing
    }

    pub(crate) fn held_a_member(&self) -> bool {
        self.exercised.held_a_member
    }

    /// Whether there were steps of `event`, and none changed a set or had two members to sort.
    pub(crate) fn had_no_effect(&self, event: Event) -> bool {
        self.exercised
            .called
            .except(self.exercised.effective)
            .has(event)
    }

    pub(crate) fn add(&mut self, other: &Self) {
        for (sum, count) in self.corners.iter_mut().zip(&other.corners) {
            *sum += count;
        }
        let length = self.operations.len().max(other.operations.len());
        self.operations.resize(length, Reach::default());
        for (sum, reach) in self.operations.iter_mut().zip(&other.operations) {
            sum.add(reach);
        }
        self.steps += other.steps;
        self.traces += other.traces;
        self.largest_n = self.largest_n.max(other.largest_n);
        self.machine_steps += other.machine_steps;
        let (own, theirs) = (&mut self.exercised, &other.exercised);
        own.shown |= theirs.shown;
        own.missing |= theirs.missing;
        own.shown_empty |= theirs.shown_empty;
        own.held_a_member |= theirs.held_a_member;
        own.effective = own.effective.or(theirs.effective);
        own.called = own.called.or(theirs.called);
        own.judged = own.judged.or(theirs.judged);
        own.kept_cells |= theirs.kept_cells;
        own.has_queried |= theirs.has_queried;
    }

    /// Comes before the model takes `step`.
    #[inline]
    pub(super) fn count_corners(&mut self, step: &Call, model: &InPlaceModel) {
        Corner::each_of(step, model, |corner, is_reached| {
            self.corners[corner as usize] += u64::from(is_reached)
        });
    }

    /// Counts a `step` that led from a set of `size` members to `model`.
    #[inline]
    pub(super) fn count_step(
        &mut self,
        step: &Call,
        mut size: usize,
        by_machines: bool,
        model: &InPlaceModel,
    ) {
        let event = step.event();
        if event.starts() {
            (self.traces, size) = (self.traces + 1, model.size());
            self.largest_n = self.largest_n.max(model.universe().n());
        }
        let trace = self.traces;
        self.reach_mut(&step.operation)
            .count(trace, size, step.list_length());
        self.steps += 1;
        self.machine_steps += u64::from(by_machines);
        self.exercised.called = self.exercised.called.with(event);
        self.exercised.has_queried |= step.model().is_some();
        self.exercised.held_a_member |= model.size() > 0;
        let states_a_key = step.effect().is_some_and(|it| it.turns().next().is_some());
        if states_a_key {
            self.reach_mut(&step.operation).has_stated_a_key = true;
        }
        if model.size() != model.size_before()
            || model.latest.undid
            || event == Event::Put && !step.numbers().is_empty()
            || states_a_key
            || event == Event::Sort && model.size() > 1
        {
            self.exercised.effective = self.exercised.effective.with(event);
        }
    }

    /// Counts the look after that step. Returns the fields that it is the first to lack.
    #[inline]
    pub(super) fn count_look(
        &mut self,
        step: &Call,
        seen: &Observer,
        frame: Frame,
        model: &InPlaceModel,
    ) -> Fields {
        // An operation that never returns a result does not owe one.
        let reach = self.reach_mut(&step.operation);
        reach.has_answered |= seen.now.result.is_some();
        let answers = reach.has_answered;
        let (exercised, event, shown) = (&mut self.exercised, step.event(), seen.shown);
        let due = fields_due(event, shown, model) & !Field::Result.bit_if(!answers);
        let newly_missing = due & !shown & !exercised.missing;
        exercised.shown |= due & shown;
        if !exercised.held_a_member {
            exercised.shown_empty |= shown & !Field::optional(event, model);
        }
        exercised.missing |= newly_missing;
        exercised.judged = exercised.judged.with(event);
        exercised.kept_cells |=
            seen.now.dom.is_some() && seen.before.dom.is_some() && frame != Frame::Free;
        newly_missing
    }
}

/// The fields that would put a property to the test after a step of `event` that led to `model`.
#[inline]
fn fields_due(event: Event, shown: Fields, model: &InPlaceModel) -> Fields {
    if Field::Failed.is_in(shown) {
        return Field::Failed.bit_if(true);
    }
    // A list of nothing tests nothing, and some languages leave it out.
    let testable = match model.size() {
        0 => const { Field::set_of(&[Field::Dom, Field::Map, Field::Result, Field::Visited]) },
        _ => const { Field::set_of(Field::ALL) },
    };
    let leaves_out_no_loss =
        model.saved_size() == Some(model.size()) && !Field::Removed.is_in(shown);
    // A call need not give these, but they are judged if it does.
    let offered = const {
        Field::set_of(&[
            Field::Result,
            Field::Visited,
            Field::Returned,
            Field::Broken,
        ])
    };
    let excused = Field::optional(event, model) | Field::Removed.bit_if(leaves_out_no_loss);
    (testable & !excused) | (offered & shown)
}
