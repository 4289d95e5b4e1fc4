//! The guards that hold for every subject, whatever it declares, and the limits.

use super::limits::{MAX_DEPTH, MAX_N, MAX_SETS, MAX_STEPS};
use super::{Step, Universe};
use crate::event::{Checkpoints, Effect, Events, Kind, PAYLOADS};
use crate::text::{grouped, joined};

/// Follows a trace step by step, without the sets' members.
#[derive(Clone, Default)]
pub(crate) struct Rules {
    universe: Option<Universe>,
    depth: usize,
    /// For each set after the first, how many checkpoints were open when it was added.
    added_at: Vec<usize>,
    current: usize,
    steps: usize,
}

impl Rules {
    /// Takes the next step, or says why it cannot come next.
    pub(crate) fn admit(&mut self, step: &Step) -> Result<(), String> {
        if self.steps == MAX_STEPS {
            return Err(format!("a trace has at most {} steps", grouped(MAX_STEPS)));
        }
        if step.event().is(Events::ON_A_LIST)
            && let Some(value) = repeated(step.values())
        {
            return Err(format!(
                "`{}` lists {value} twice; its values must be distinct",
                step.event()
            ));
        }
        if step.event().starts() {
            let universe = step.universe().ok_or_else(|| unusable_list(step))?;
            self.universe = Some(universe);
            (self.depth, self.current) = (0, 0);
            self.added_at.clear();
        } else {
            self.admit_on_a_set(step)?;
        }
        self.steps += 1;
        Ok(())
    }

    fn admit_on_a_set(&mut self, step: &Step) -> Result<(), String> {
        let (event, guard) = (step.event(), step.event().description().checkpoints);
        let Some(universe) = self.universe else {
            let starts = joined(Events::STARTS, "` or `");
            return Err(format!("a trace starts with `{starts}`, not `{event}`"));
        };
        let outside = |cause: &str| Err(format!("`{step}` is outside its guard: {cause}"));
        match guard {
            _ if guard.allow(self.depth, MAX_DEPTH) => {}
            Checkpoints::NoneOpen => return outside("a checkpoint is open"),
            Checkpoints::SomeOpen => return outside("no checkpoint is open; `save` opens one"),
            _ => {
                return Err(format!(
                    "at most {} checkpoints can be open",
                    grouped(MAX_DEPTH)
                ));
            }
        }
        for (kind, value) in step.arguments() {
            if kind.stays_inside() && universe.offset(value).is_none() {
                return outside(&format!("{value} is not in the universe {universe}"));
            }
            if kind == Kind::Payload && !PAYLOADS.contains(&value) {
                let (least, greatest) = PAYLOADS.into_inner();
                return outside(&format!("a payload is from {least} to {greatest}"));
            }
        }
        let sets = self.added_at.len() + 1;
        match (event.effect(), step.set()) {
            (_, Some(set)) if !(0..sets as i64).contains(&set) => {
                return outside(&format!(
                    "there is no set {set}; the last is set {}",
                    sets - 1
                ));
            }
            (Effect::Switch, Some(set)) => self.current = set as usize,
            (_, Some(set)) if set == self.current as i64 => {
                return outside("that is the current set");
            }
            (Effect::Open, _) => self.depth += 1,
            (Effect::Close, _) => {
                self.depth -= 1;
                self.added_at.retain(|&depth| depth <= self.depth);
                self.current *= usize::from(self.current <= self.added_at.len());
            }
            _ if event.is(Events::ADDING_A_SET) => {
                let most = MAX_SETS.min(4 * MAX_N / universe.n());
                if sets == most {
                    return Err(format!(
                        "at most {} sets of this size can exist at once",
                        grouped(most)
                    ));
                }
                self.added_at.push(self.depth);
                self.current = sets;
            }
            _ => {}
        }
        Ok(())
    }

    /// The number of the current set.
    pub(crate) fn current(&self) -> usize {
        self.current
    }

    pub(crate) fn finish(self) -> Result<(), String> {
        match self.universe {
            Some(_) => Ok(()),
            None => Err(
                "the trace has no steps; it starts with `init N`, `init_with V…` or `init_empty N`"
                    .into(),
            ),
        }
    }
}

fn repeated(values: &[i64]) -> Option<i64> {
    if values.len() < 2 {
        return None;
    }
    let mut sorted = values.to_vec();
    sorted.sort_unstable();
    sorted
        .windows(2)
        .find(|pair| pair[0] == pair[1])
        .map(|pair| pair[0])
}

fn unusable_list(step: &Step) -> String {
    let (event, limit) = (step.event(), grouped(MAX_N));
    match step.values() {
        [] => format!("`{event}` needs at least one value"),
        _ => format!("the values of `{event}` span more than the limit of {limit} values"),
    }
}
