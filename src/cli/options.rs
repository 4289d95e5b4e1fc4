//! Options that several commands share.

use std::env;
use std::time::Duration;

use clap::Args;

use crate::check::Caller;
use crate::{Check, Error, Level, Target};

/// Which subject to run, and how to judge it.
#[derive(Args)]
pub(super) struct Judging {
    /// The machine to hold the subject to: domain, ref1 or ref2
    #[arg(long, default_value_t)]
    level: Level,

    /// How long one step may take [default: 5 for each 2^20 values]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,

    /// How long shrinking may take [default: 20]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    shrink_time: Option<Duration>,
}

impl Judging {
    pub(super) fn check(&self, built_in: Target) -> Result<Check, Error> {
        let mut check = Check::new(built_in).level(self.level);
        if let Some(timeout) = self.timeout {
            check = check.timeout(timeout);
        }
        if let Some(time) = self.shrink_time {
            check = check.shrink_time(time);
        }
        let program = env::args_os()
            .next()
            .map_or("sparsecheck".into(), |program| {
                program.to_string_lossy().into_owned()
            });
        check.caller = Caller::Command {
            program,
            subject: Vec::new(),
        };
        Ok(check)
    }
}

pub(super) fn seconds(text: &str) -> Result<Duration, String> {
    let duration = text
        .parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration
        .filter(|duration| !duration.is_zero())
        .ok_or_else(|| "expected a number of seconds above 0, such as 2 or 0.5".into())
}
