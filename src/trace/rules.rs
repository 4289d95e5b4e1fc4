//! The guards that hold for every subject, whatever it declares, and the limits.

use super::limits::{MAX_DEPTH, MAX_N, MAX_STEPS};
use super::{Step, Universe};
use crate::text::grouped;

/// Follows a trace step by step, in constant memory.
#[derive(Clone, Default)]
pub(crate) struct Rules {
    universe: Option<Universe>,
    depth: usize,
    steps: usize,
}

impl Rules {
    /// Takes the next step, or says why it cannot come next.
    pub(crate) fn admit(&mut self, step: &Step) -> Result<(), String> {
        if self.steps == MAX_STEPS {
            return Err(format!("a trace has at most {} steps", grouped(MAX_STEPS)));
        }
        if let Some(value) = repeated(step.values()) {
            return Err(format!(
                "`{}` lists {value} twice; its values must be distinct",
                step.event()
            ));
        }
        if step.event().starts() {
            let universe = step
                .universe()
                .ok_or_else(|| unusable_list(step.values()))?;
            self.universe = Some(universe);
            self.depth = 0;
        } else {
            self.admit_on_a_set(step)?;
        }
        self.steps += 1;
        Ok(())
    }

    fn admit_on_a_set(&mut self, step: &Step) -> Result<(), String> {
        let Some(universe) = self.universe else {
            return Err(format!(
                "a trace starts with `init` or `init_with`, not `{}`",
                step.event()
            ));
        };
        match *step {
            Step::Save if self.depth == MAX_DEPTH => {
                return Err(format!(
                    "at most {} checkpoints can be open",
                    grouped(MAX_DEPTH)
                ));
            }
            Step::Restore if self.depth == 0 => {
                return Err(
                    "`restore` is outside its guard: no checkpoint is open; `save` opens one"
                        .into(),
                );
            }
            Step::Insert(_) if self.depth > 0 => {
                return Err(format!(
                    "`{step}` is outside its guard: a checkpoint is open"
                ));
            }
            Step::Insert(value) if universe.offset(value).is_none() => {
                return Err(format!(
                    "`{step}` is outside its guard: {value} is not in the universe {universe}"
                ));
            }
            Step::Save => self.depth += 1,
            Step::Restore => self.depth -= 1,
            _ => {}
        }
        Ok(())
    }

    pub(crate) fn finish(self) -> Result<(), String> {
        match self.universe {
            Some(_) => Ok(()),
            None => Err("the trace has no steps; it starts with `init N` or `init_with V…`".into()),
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

fn unusable_list(values: &[i64]) -> String {
    if values.is_empty() {
        "`init_with` needs at least one value".into()
    } else {
        format!(
            "the values of `init_with` span more than the limit of {} values",
            grouped(MAX_N)
        )
    }
}
