//! The trace of an input whose steps depend on what the subject replies.

use super::codec::test_case;
use crate::check::Check;
use crate::error::Error;
use crate::event::Events;
use crate::lockstep::{MembershipQueries, RunOptions};
use crate::runner::Runner;
use crate::trace::Trace;

impl Check {
    /// The steps that the subject takes on `bytes`, if they depend on the effects that it states.
    pub(crate) fn steps_as_run(&self, bytes: &[u8]) -> Result<Option<Trace>, Error> {
        let declaration = self.judged()?;
        if !declaration.has_any(Events::STATED) {
            return Ok(None);
        }
        let options = RunOptions::new(self.level, MembershipQueries::Sampled, self.timeout);
        let case = test_case(bytes, &declaration);
        let mut runner = Runner::new(self.target.clone(), None);
        let search = runner.search_until(case.clone(), &options, None)?;
        let calls = case.calls_until(search.steps, &declaration);
        Ok(Some(Trace::of_calls(calls)))
    }
}
