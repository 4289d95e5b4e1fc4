//! The targets take turns until the time is up, and the crashes of each turn are triaged.

use std::fs;
use std::path::Path;
use std::time::{Duration, Instant};

use super::child::Ending;
use super::fuzzer::{Fuzzer, files};
use super::note;
use super::summary::{Row, Summary};
use super::triage::Crash;
use crate::cli::output::Bar;
use crate::error::Error;
use crate::fuzz::encode;
use crate::process::signals::is_interrupted;
use crate::trace::TraceFile;

/// A long night goes round often, so that an interrupted one has still run every target.
const LONGEST_TURN: Duration = Duration::from_secs(600);

/// A target that dies so often with no input to blame is given up.
const MOST_BLAMELESS_DEATHS: u64 = 3;

pub(super) struct Night<'a> {
    pub(super) fuzzers: &'a [Fuzzer<'a>],
    /// The regression corpus.
    pub(super) corpus: &'a Path,
    /// It has a row for each fuzzer.
    pub(super) summary: Summary,
}

impl Night<'_> {
    /// Runs each input that is known already: the empty one, earlier artifacts, the project's seeds
    /// and the accepted traces. Those that pass are tonight's seeds.
    pub(super) fn seed(
        &mut self,
        index: usize,
        project: &Path,
        accepted: &[TraceFile],
    ) -> Result<(), Error> {
        let fuzzer = &self.fuzzers[index];
        let ending = fuzzer.run_alone(&fuzzer.empty_input)?;
        let is_our_error = ending
            .panic_message()
            .is_some_and(|it| it.starts_with("error: "));
        if !ending.succeeded() && (ending.cause().is_none() || is_our_error) {
            let (name, words) = (fuzzer.name, ending.last_words());
            return Err(Error::Usage(format!(
                "target `{name}` does not start {words}"
            )));
        }
        if !ending.succeeded() {
            let reason = "it fails on the empty input, with which libFuzzer always starts";
            self.summary.targets[index].given_up = Some(reason.into());
            return self.triage(index, &fuzzer.empty_input, &ending);
        }
        let mut inputs = files(&fuzzer.artifacts);
        inputs.retain(|it| it.extension().is_none());
        inputs.extend(files(&project.join("seeds").join(fuzzer.name)));
        for (check, _) in fuzzer.checks(&fuzzer.empty_input)? {
            let declaration = check.judged()?;
            let count = self.summary.targets[index].trace_seeds.get_or_insert(0);
            for bytes in accepted
                .iter()
                .filter_map(|it| encode(it.trace(), &declaration))
            {
                *count += 1;
                let path = fuzzer.seeds.join(format!("trace-{count}"));
                fs::write(&path, bytes).map_err(Error::io(&path))?;
                inputs.push(path);
            }
        }
        for (number, input) in inputs.iter().enumerate().take_while(|_| !is_interrupted()) {
            // The copy of an input that crashed has been withdrawn.
            if input.exists()
                && let ending = fuzzer.run_alone(input)?
                && !ending.succeeded()
            {
                self.triage(index, input, &ending)?;
            } else if !input.starts_with(&fuzzer.seeds) {
                fs::copy(input, fuzzer.seeds.join(number.to_string())).map_err(Error::io(input))?;
            }
        }
        Ok(())
    }

    pub(super) fn run(mut self, time: Duration, jobs: usize) -> Summary {
        let (started, bar) = (Instant::now(), Bar::new());
        let show = |stage| bar.show(stage, started.elapsed().as_secs(), time.as_secs());
        let turn = (time / self.fuzzers.len() as u32).min(LONGEST_TURN);
        while let left = time.saturating_sub(started.elapsed())
            && let Some(index) = self.next_target(left)
        {
            let turn_started = Instant::now();
            let outcome = self.take_turn(index, turn.min(left), jobs, || show("fuzzing"));
            let row = &mut self.summary.targets[index];
            row.seconds += turn_started.elapsed().as_secs_f64();
            row.given_up = outcome.err().map(|error| error.to_string());
        }
        for (fuzzer, row) in self.fuzzers.iter().zip(&mut self.summary.targets) {
            show("minimising");
            // Inputs that hang since the last night would each take the whole timeout.
            let deadline = Instant::now() + (time / 10).max(Duration::from_secs(30));
            if !is_interrupted()
                && files(&fuzzer.coverage_corpus).len() > 1
                && let Err(error) = fuzzer.minimise(deadline)
            {
                note(format_args!(
                    "the corpus of {} is not minimised {error}",
                    row.name
                ));
            }
            row.inputs_kept = files(&fuzzer.coverage_corpus).len();
            // It stays if it holds a crash, for the next night.
            let _ = fs::remove_dir(&fuzzer.untriaged);
        }
        bar.clear();
        self.summary.finish(started.elapsed(), is_interrupted())
    }

    /// The one that has had the least time. Each has one turn, even if no time is `left`.
    fn next_target(&self, left: Duration) -> Option<usize> {
        let is_due =
            |row: &Row| row.given_up.is_none() && (row.seconds == 0.0 || left.as_secs() > 0);
        let due = self
            .summary
            .targets
            .iter()
            .enumerate()
            .filter(|it| is_due(it.1));
        let (index, _) = due.min_by(|a, b| a.1.seconds.total_cmp(&b.1.seconds))?;
        (!is_interrupted()).then_some(index)
    }

    /// An error means that the target cannot go on.
    fn take_turn(
        &mut self,
        index: usize,
        time: Duration,
        jobs: usize,
        tick: impl Fn(),
    ) -> Result<(), Error> {
        let fuzzer = &self.fuzzers[index];
        let ending = fuzzer.fuzz(time, jobs, tick)?;
        let ((executions, deaths), inputs) = (ending.counts(), files(&fuzzer.untriaged));
        self.summary.targets[index].executions += executions;
        if inputs.is_empty() && (deaths > 0 || ending.status.is_some_and(|it| !it.success())) {
            let crash = Crash {
                target: fuzzer.name.into(),
                cause: "it died with no input to blame".into(),
                detail: Some(ending.last_words()),
                ..Crash::default()
            };
            let crash = crash.merge_into(&mut self.summary.findings);
            crash.times += deaths.saturating_sub(1);
            if crash.times >= MOST_BLAMELESS_DEATHS {
                return Err(Error::Usage("it keeps dying with no input to blame".into()));
            }
        }
        for input in &inputs {
            self.triage(index, input, &fuzzer.run_alone(input)?)?;
            fs::remove_file(input).map_err(Error::io(input))?;
        }
        Ok(())
    }

    /// `ending` is how the target ended on `input` alone.
    fn triage(&mut self, index: usize, input: &Path, ending: &Ending) -> Result<(), Error> {
        let (fuzzer, summary) = (&self.fuzzers[index], &mut self.summary);
        // A time-out that does not come again is no hang: the machine may have been suspended.
        let has_stalled = ending.succeeded()
            && input
                .file_name()
                .is_some_and(|it| it.as_encoded_bytes().starts_with(b"timeout-"));
        let crash = (!has_stalled).then(|| Crash::of(fuzzer, input, ending, self.corpus));
        match crash.transpose()?.flatten() {
            Some(crash) => crash.record(&mut summary.findings, fuzzer, input, &ending.log)?,
            None => {
                summary.targets[index].timeouts_dismissed += 1;
                note(format_args!(
                    "{} timed out, but nothing hangs on that input",
                    fuzzer.name
                ));
                fuzzer.withdraw(&fs::read(input).map_err(Error::io(input))?);
            }
        }
        Ok(())
    }
}
