//! What makes steps a trace: a start, the limits, and the guards that no declaration lifts.

use super::limits::{MAX_DEPTH, MAX_N, MAX_SETS, MAX_STEPS};
use crate::event::{Call, Event, Events, TraceContext, repeated};
use crate::text::{grouped, joined};

/// Follows a trace step by step, without the sets' members.
#[derive(Clone, Default)]
pub(crate) struct Validator {
    context: TraceContext,
    steps: usize,
}

impl Validator {
    /// Takes the next step, or says why it cannot come next.
    pub(crate) fn admit(&mut self, step: &Call) -> Result<(), String> {
        let event = step.event();
        if self.steps == MAX_STEPS {
            return Err(format!("a trace has at most {} steps", grouped(MAX_STEPS)));
        }
        if event.is(Events::ON_A_LIST)
            && let Some(value) = repeated(step.numbers())
        {
            return Err(format!(
                "`{event}` lists {value} twice; its values must be distinct"
            ));
        }
        if event.starts() {
            step.universe().ok_or_else(|| unusable_list(step))?;
        } else if self.steps == 0 {
            let starts = joined(Events::STARTS, "` or `");
            return Err(format!("a trace starts with `{starts}`, not `{event}`"));
        }
        let state = &self.context;
        let arguments = step
            .arguments()
            .try_for_each(|(kind, it)| state.argument_guard(kind, it));
        (state.event_guard(event).and(arguments)).map_err(|cause| format!("`{step}` {cause}"))?;
        self.within_limits(step)?;
        self.context.apply(step);
        self.steps += 1;
        Ok(())
    }

    fn within_limits(&self, step: &Call) -> Result<(), String> {
        let state = &self.context;
        let most_sets = MAX_SETS.min(4 * MAX_N / state.universe.n());
        Err(match step.event() {
            Event::Save if state.depth == MAX_DEPTH => {
                format!("at most {} checkpoints can be open", grouped(MAX_DEPTH))
            }
            Event::New | Event::Copy if state.count() == most_sets => {
                format!(
                    "at most {} sets of this size can exist at once",
                    grouped(most_sets)
                )
            }
            _ => return Ok(()),
        })
    }

    pub(crate) fn finish(self) -> Result<(), String> {
        let cause =
            "the trace has no steps; it starts with `init N`, `init_with V…` or `init_empty N`";
        (self.steps > 0).then_some(()).ok_or_else(|| cause.into())
    }
}

fn unusable_list(step: &Call) -> String {
    let (event, limit) = (step.event(), grouped(MAX_N));
    match step.numbers() {
        [] => format!("`{event}` needs at least one value"),
        _ => format!("the values of `{event}` span more than the limit of {limit} values"),
    }
}
