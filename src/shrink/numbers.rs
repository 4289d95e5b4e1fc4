//! Bringing each number of a trace toward 0: first to the numbers at which faults tend to start,
//! and from there by bisection.

use std::collections::HashMap;

use super::draft::Preserve;
use super::{Progress, SHORT, Shrinker};
use crate::drivers::Placement;
use crate::event::{Call, Kind};
use crate::trace::Trace;

#[derive(Clone, Copy)]
pub(super) enum Number {
    N,
    Lo,
    /// The index of a step, and a position among its arguments.
    Argument(usize, usize),
}

impl Number {
    fn in_trace(self, trace: &Trace) -> Option<(Kind, i64)> {
        match self {
            Self::N => Some((Kind::Universe, trace.universe().n() as i64)),
            Self::Lo => Some((Kind::Value, trace.universe().lo())),
            Self::Argument(index, position) => {
                let argument = trace.calls().get(index)?.arguments().nth(position);
                argument.filter(|it| it.0 != Kind::Universe)
            }
        }
    }
}

impl Shrinker<'_> {
    /// Gives the universe's least values to the keys, in the order of their first use. A long trace
    /// cannot afford to lower each by itself.
    pub(super) fn rename_keys(&mut self) -> Progress {
        let (universe, mut names) = (self.best.trace.universe(), HashMap::new());
        let mut rename = |value| match (universe.offset(value), names.len()) {
            (Some(_), used) => universe.value(*names.entry(value).or_insert(used)),
            (None, _) => value,
        };
        let renamed = (self.draft).rewritten(|_, step| Some(vec![step.map_values(&mut rename)]));
        renamed.map_or(Ok(false), |it| self.try_draft(&it, &[Preserve::Offset]))
    }

    pub(super) fn lower_arguments(&mut self) -> Progress {
        let mut improved = false;
        for index in self.editable_steps() {
            improved |= self.shorten_list(index)?;
            // Deleting has left each value of a long list in place, so none is worth moving.
            if (Number::Argument(index, SHORT).in_trace(&self.best.trace)).is_none() {
                for position in 0..SHORT {
                    improved |= self.lower(Number::Argument(index, position))?;
                }
            }
        }
        Ok(improved)
    }

    pub(super) fn lower(&mut self, number: Number) -> Progress {
        let mut improved = false;
        // A long trace can afford only the bisection.
        if self.length() <= self.budget() {
            for target in self.landmarks(number) {
                improved = improved || self.try_number(number, target)?;
            }
        }
        let now = number.in_trace(&self.best.trace).map_or(0, |it| it.1);
        Ok(improved | self.bisect(now, |shrinker, target| shrinker.try_number(number, target))?)
    }

    /// Those that are nearer to 0 than `number`, nearest first. A narrow type loses the numbers from
    /// a power of two on, and a float those just past one.
    fn landmarks(&self, number: Number) -> Vec<i64> {
        let Some((kind, now)) = number.in_trace(&self.best.trace) else {
            return Vec::new();
        };
        let universe = self.best.trace.universe();
        let mut places = Vec::from_iter((0..63).flat_map(|bits| [1 << bits, -1 << bits]));
        match number {
            // The universe may have to end at a power of two.
            Number::Lo => places.extend(places.clone().iter().map(|it| it - universe.n() as i64)),
            _ => places.extend([universe.lo(), universe.hi(), now.saturating_neg()]),
        }
        let beside = |place: i64| place.saturating_sub(1)..=place.saturating_add(1);
        let from_zero = |it: &i64| (it.unsigned_abs(), *it < 0);
        let mut landmarks = Vec::from_iter(places.into_iter().flat_map(beside));
        let allowed = match (kind.is_a_value(), self.declaration.range) {
            (true, Some((lo, hi))) => lo.min(universe.lo())..=hi.max(universe.hi()),
            (true, None) => universe.values(),
            (false, _) => kind.least()..=now,
        };
        landmarks.retain(|it| allowed.contains(it) && from_zero(it) < from_zero(&now));
        landmarks.sort_by_key(from_zero);
        landmarks.dedup();
        landmarks
    }

    fn try_number(&mut self, number: Number, target: i64) -> Progress {
        let now = self.best.trace.universe();
        let (n, starts) = match number {
            Number::Argument(index, position) => return self.try_argument(index, position, target),
            Number::Lo => (now.n(), vec![target]),
            // A smaller universe keeps its least value, its greatest, or 0 in its middle.
            Number::N => {
                let mut starts = vec![now.lo()];
                starts.extend((now.lo() != 0).then(|| now.hi().saturating_sub(target - 1)));
                starts.extend((now.lo() < 0 && 0 <= now.hi()).then_some(-target / 2));
                (target as usize, starts)
            }
        };
        let (draft, declaration) = (&self.draft.clone(), &self.declaration.clone());
        self.try_each(starts.into_iter().flat_map(|lo| {
            let universe = Placement::From(lo).universe(n, declaration);
            (Preserve::ALL.into_iter())
                .filter_map(move |way| draft.moved_to(universe, way, declaration))
        }))
    }

    /// A value is first exchanged with `target` throughout the trace.
    fn try_argument(&mut self, index: usize, position: usize, target: i64) -> Progress {
        let Some((kind, old)) = Number::Argument(index, position).in_trace(&self.best.trace) else {
            return Ok(false);
        };
        let exchange = |value| match value {
            _ if value == old => target,
            _ if value == target => old,
            _ => value,
        };
        let exchanged = |_, step: &Call| kind.is_a_value().then(|| vec![step.map_values(exchange)]);
        if let Some(renamed) = self.draft.rewritten(exchanged)
            && self.try_draft(&renamed, &[Preserve::Offset])?
        {
            return Ok(true);
        }
        let step = &self.best.trace.calls()[index];
        let mut numbers = step.numbers().to_vec();
        numbers[position] = target;
        // The values of a list stay distinct.
        let alone = step.operation.on(&numbers).map_numbers(|_, it| it);
        self.try_draft(&self.draft.with(index, alone), &Preserve::IN_PLACE)
    }
}
