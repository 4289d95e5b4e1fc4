//! Makes a move into a step, against the model as it is now.

use fastrand::Rng;

use super::choices::{Choices, arranged};
use super::pick::{Landmark, Pick};
use super::scale::{any_of, below, near_power, up_to};
use super::scenario::{Arguments, Move, Shape};
use crate::event::{Call, Event, Events, InPlaceModel, Kind, Operation, Universe, distinct};
use crate::subject::Declaration;

/// No list is longer, as many a correct set takes quadratic time over one.
pub(super) const LONGEST_LIST: usize = 4200;

impl Move {
    /// Its step in `model`, unless the guard refuses that.
    #[inline(always)]
    pub(super) fn step(
        &self,
        subject: &Declaration,
        model: &InPlaceModel,
        rng: &mut Rng,
    ) -> Option<Call> {
        let operation = &self.operation;
        if !subject.can_take(operation.event(), model) {
            return None;
        }
        let mut picker = Picker {
            operation,
            subject,
            model,
            rng,
        };
        let step = match operation.arguments() {
            [] => operation.on(&[]),
            _ if operation.takes_a_list() => return picker.list(&self.arguments),
            _ => picker.one_turn(&self.arguments)?,
        };
        (subject.joint_guard(operation, &step, model).is_ok()).then_some(step)
    }

    /// Its step over `universe`, as it starts a set.
    pub(super) fn start(&self, universe: Universe, rng: &mut Rng) -> Call {
        if !self.operation.takes_a_list() {
            return self.operation.over(universe);
        }
        let ends = [universe.lo(), universe.hi()];
        let (length, shape) = match &self.arguments {
            Arguments::Literal(values) => {
                let inside = values.iter().filter(|&it| universe.values().contains(it));
                return self.operation.on(&distinct(inside.copied().chain(ends)));
            }
            &Arguments::List(length, shape) => (length, shape),
            _ => drawn_list(universe.n(), rng),
        };
        let mut values = Choices::numbers(universe.values()).list(length.max(2), shape, rng);
        // The list has to span the universe.
        values.sort_unstable();
        let last = values.len() - 1;
        [values[0], values[last]] = ends;
        self.operation.on(&arranged(values, shape, rng))
    }
}

struct Picker<'a> {
    operation: &'a Operation,
    subject: &'a Declaration,
    model: &'a InPlaceModel,
    rng: &'a mut Rng,
}

impl Picker<'_> {
    #[inline]
    fn one_turn(&mut self, arguments: &Arguments) -> Option<Call> {
        let (operation, mut position, mut latest) = (self.operation, 0, Some(0));
        let step = operation.with(|kind| {
            latest = latest.and_then(|latest| {
                let pick = self.pick(arguments, position, latest);
                self.number(kind, pick)
            });
            position += 1;
            latest.unwrap_or(0)
        });
        latest.map(|_| step)
    }

    /// For the argument at `position`, which follows one that is `latest`.
    #[inline]
    fn pick(&mut self, arguments: &Arguments, position: usize, latest: i64) -> Pick {
        let (kinds, rng) = (self.operation.arguments(), &mut *self.rng);
        let kind = kinds[position];
        let earlier = kinds[..position].iter().filter(|&&it| it == kind).count();
        let is_a_repeat = earlier % 2 == 1 || kind == Kind::Removed;
        let exactly = |number| Pick::At(Landmark::Zero, number);
        match arguments {
            _ if kind == Kind::Removed && !self.subject.lifts_the_guard_of(self.operation) => {
                exactly(latest)
            }
            Arguments::Picked(picks) => picks[usize::from(is_a_repeat)],
            Arguments::Literal(numbers) => exactly(numbers[position % numbers.len()]),
            _ if is_a_repeat && rng.u8(..4) == 0 => exactly(latest),
            _ if kind == Kind::Payload && rng.u8(..4) == 0 => {
                exactly(near_power(rng.u32(..=31), rng) as i64)
            }
            _ => Pick::drawn(self.subject, self.model, rng),
        }
    }

    fn list(&mut self, arguments: &Arguments) -> Option<Call> {
        let (operation, model) = (self.operation, self.model);
        let (kinds, n) = (operation.arguments(), model.universe().n());
        let with_keys = |keys: Vec<i64>| operation.on_keys(&keys, model.fresh_payload());
        let step = match *arguments {
            Arguments::Literal(ref numbers) if numbers.len() % kinds.len() == 0 => {
                operation.on(numbers)
            }
            Arguments::List(length, shape) => {
                let keys = Choices::of(kinds[0], self.subject, model, true);
                with_keys(keys.list(length.min(LONGEST_LIST), shape, self.rng))
            }
            Arguments::Drawn => match self.rng.u8(..4) {
                0 => {
                    let picks = [Pick::drawn(self.subject, model, self.rng); 2];
                    return self.list(&Arguments::Picked(picks));
                }
                1 => {
                    let picks = [(); 4].map(|()| Pick::drawn(self.subject, model, self.rng));
                    let few = picks.into_iter().take(below(5, self.rng));
                    with_keys(few.filter_map(|it| self.number(kinds[0], it)).collect())
                }
                _ => {
                    let kind = *any_of(&[kinds[0], self.effective(kinds[0])], self.rng);
                    let keys = Choices::of(kind, self.subject, model, self.rng.bool());
                    let (length, shape) = drawn_list(n, self.rng);
                    let keys = keys.anywhere(length, self.rng);
                    with_keys(keys.list(length, shape, self.rng))
                }
            },
            Arguments::Picked([pick, _]) if !operation.is_batch() => {
                let dropped = self.number(Kind::List, pick);
                let members = (0..model.size().min(LONGEST_LIST)).map(|it| model.value_at(it));
                with_keys(members.filter(|&it| Some(it) != dropped).collect())
            }
            _ => self.one_turn(arguments)?,
        };
        // The values of a list are distinct.
        let step = self.subject.trimmed(step.map_numbers(|_, it| it), model);
        self.subject.guard(&step, model).is_ok().then_some(step)
    }

    /// The number for an argument of `kind`: as `pick` says if the guard allows that, or else any
    /// with which the call has its effect.
    #[inline]
    fn number(&mut self, kind: Kind, pick: Pick) -> Option<i64> {
        let (subject, model) = (self.subject, self.model);
        let choices = |kind, is_high| Choices::of(kind, subject, model, is_high);
        let picked = match (pick, kind) {
            (Pick::At(Landmark::Zero, number), _) => Some(number),
            (Pick::First, _) => choices(kind, false).first(),
            (Pick::Last, _) => choices(kind, true).last(),
            // One that no other key has, so that a mix-up shows.
            (_, Kind::Payload) => Some(model.fresh_payload()),
            (Pick::OneKey, Kind::Flag) => None,
            (Pick::OneKey, _) => self.one_key(kind),
            (Pick::At(landmark, distance), _) if kind.is_a_value() => {
                landmark.value(distance, subject, model)
            }
            (Pick::At(_, distance), _) => distance.checked_abs(),
            (Pick::Any, _) => None,
        };
        let is_allowed =
            |&it: &i64| (subject.argument_guard(self.operation, kind, it, model)).is_ok();
        picked.filter(is_allowed).or_else(|| {
            let any = choices(self.effective(kind), self.rng.bool()).any(self.rng);
            any.or(Some(model.universe().lo())).filter(is_allowed)
        })
    }

    /// It takes the slots next to the boundary, so that a key which leaves is the next to come back.
    fn one_key(&self, kind: Kind) -> Option<i64> {
        let (subject, model, kind) = (self.subject, self.model, self.effective(kind));
        match (self.operation.event(), kind) {
            (Event::RemoveBelow, _) => Landmark::LeastMember.value(1, subject, model),
            (Event::RemoveAbove, _) => Landmark::GreatestMember.value(-1, subject, model),
            (_, Kind::Set | Kind::OtherSet) => Some(next_set(model) as i64),
            (_, Kind::Member) => Choices::of(kind, subject, model, true).last(),
            _ => Choices::of(kind, subject, model, true).first(),
        }
    }

    /// The part of `kind` with which the call has its effect.
    #[inline]
    fn effective(&self, kind: Kind) -> Kind {
        match kind {
            Kind::Key | Kind::Value if self.operation.is(Events::GROWING) => Kind::Absent,
            Kind::Value | Kind::Bound | Kind::List | Kind::Yielded | Kind::Removed => Kind::Member,
            _ => kind,
        }
    }
}

/// The set that a call names unless it is told which.
pub(super) fn next_set(model: &InPlaceModel) -> usize {
    (model.current() + 1) % model.count()
}

/// The length and the shape of a list of up to `n` values.
fn drawn_list(n: usize, rng: &mut Rng) -> (usize, Shape) {
    let most = n.min(LONGEST_LIST);
    let length = up_to(most, rng);
    let length = *any_of(&[length, most + 1 - length], rng);
    (length, *any_of(&Shape::ALL, rng))
}
