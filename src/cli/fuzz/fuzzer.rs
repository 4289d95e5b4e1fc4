//! One built fuzz target, and each way in which it is run.

use std::ffi::OsString;
use std::path::{self, Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, fs};

use tempfile::TempDir;

use super::Arguments;
use super::child::{self, Ending};
use crate::check::{Check, JUDGE_VARIABLE};
use crate::error::Error;
use crate::fuzz::night::DECODE_VARIABLE;
use crate::process::signals::is_interrupted;
use crate::process::{self, START_TIMEOUT};
use crate::test_server::SERVE_VARIABLE;
use crate::text::shell_word;
use crate::trace::{Trace, TraceFile};

/// A turn ends when so many crashes wait, since most will be of one fault.
const MOST_UNTRIAGED: usize = 8;

pub(super) struct Fuzzer<'a> {
    pub(super) name: &'a str,
    pub(super) artifacts: PathBuf,
    /// Where libFuzzer writes the inputs that crash.
    pub(super) untriaged: PathBuf,
    pub(super) coverage_corpus: PathBuf,
    /// Inputs that have passed tonight.
    pub(super) seeds: PathBuf,
    pub(super) empty_input: PathBuf,
    binary: PathBuf,
    night: &'a Arguments,
    scratch: TempDir,
}

impl<'a> Fuzzer<'a> {
    pub(super) fn new(
        name: &'a str,
        binary: PathBuf,
        project: &Path,
        night: &'a Arguments,
    ) -> Result<Self, Error> {
        let scratch = TempDir::with_prefix("sparsecheck-").map_err(Error::io(&env::temp_dir()))?;
        let artifacts = project.join("artifacts").join(name);
        let fuzzer = Self {
            name,
            untriaged: artifacts.join("untriaged"),
            artifacts,
            coverage_corpus: project.join("corpus").join(name),
            seeds: scratch.path().join("seeds"),
            empty_input: scratch.path().join("empty"),
            binary,
            night,
            scratch,
        };
        for folder in [&fuzzer.untriaged, &fuzzer.coverage_corpus, &fuzzer.seeds] {
            fs::create_dir_all(folder).map_err(Error::io(folder))?;
        }
        // Crashes that a killed night left untriaged are tried like any earlier artifact.
        for path in files(&fuzzer.untriaged) {
            let artifact = fuzzer.artifacts.join(path.file_name().unwrap_or_default());
            fs::rename(&path, artifact).map_err(Error::io(&path))?;
        }
        fs::write(&fuzzer.empty_input, []).map_err(Error::io(&fuzzer.empty_input))?;
        Ok(fuzzer)
    }

    /// Has libFuzzer run `jobs` processes for about `time`, and start another after each crash.
    pub(super) fn fuzz(
        &self,
        time: Duration,
        jobs: usize,
        tick: impl Fn(),
    ) -> Result<Ending, Error> {
        let mut command = self.forking_command()?;
        command.args([
            format!("-fork={jobs}"),
            format!("-max_total_time={}", time.as_secs().max(1)),
        ]);
        // Left to itself, libFuzzer takes hours to allow the inputs that long histories need.
        command.args([
            "-len_control=0",
            "-entropic_scale_per_exec_time=1",
            "-ignore_crashes=1",
        ]);
        command
            .arg(self.link("corpus", &self.coverage_corpus)?)
            .arg(&self.seeds);
        child::run(&mut command, || {
            tick();
            is_interrupted() || files(&self.untriaged).len() >= MOST_UNTRIAGED
        })
    }

    /// Keeps the fewest inputs that give the same coverage. They are all in place before any other
    /// goes, so a run that is killed here loses none. At `deadline` the corpus stays as it is.
    pub(super) fn minimise(&self, deadline: Instant) -> Result<(), Error> {
        let (fewest, corpus) = (self.temporary_folder()?, &self.coverage_corpus);
        let mut command = self.forking_command()?;
        command
            .arg("-merge=1")
            .arg(fewest.path())
            .arg(self.link("corpus", corpus)?);
        let ending = child::run(&mut command, || {
            is_interrupted() || Instant::now() > deadline
        })?;
        let kept = files(fewest.path());
        if !ending.succeeded() || kept.is_empty() {
            return Err(Error::Usage(ending.last_words()));
        }
        let twin_in =
            |folder: &Path, input: &Path| folder.join(input.file_name().unwrap_or_default());
        for input in kept.iter().filter(|it| !twin_in(corpus, it).exists()) {
            fs::copy(input, twin_in(corpus, input)).map_err(Error::io(corpus))?;
        }
        let mut spare = files(corpus)
            .into_iter()
            .filter(|it| !twin_in(fewest.path(), it).exists());
        spare.try_for_each(|it| fs::remove_file(&it).map_err(Error::io(&it)))
    }

    /// Takes `bytes` out of the inputs, or every turn would end on them. Says whether they were in
    /// the coverage corpus.
    pub(super) fn withdraw(&self, bytes: &[u8]) -> bool {
        let is_a_copy = |path: &PathBuf| {
            path.metadata()
                .is_ok_and(|it| it.len() == bytes.len() as u64)
                && fs::read(path).is_ok_and(|it| it == bytes)
        };
        let remove_from = |folder| {
            files(folder)
                .into_iter()
                .filter(is_a_copy)
                .flat_map(fs::remove_file)
                .count()
        };
        remove_from(&self.seeds);
        remove_from(&self.coverage_corpus) > 0
    }

    pub(super) fn run_alone(&self, input: &Path) -> Result<Ending, Error> {
        child::run(self.command(&self.binary).arg(input), || false)
    }

    /// Each check that the target makes, with its set in another process and the steps that `input`
    /// stands for there. A target whose inputs are not traces has none.
    pub(super) fn checks(&self, input: &Path) -> Result<Vec<(Check, Trace)>, Error> {
        let once = || {
            let mut command = self.command(&self.binary);
            // libFuzzer would run the input a second time to look for leaks.
            command.arg("-detect_leaks=0");
            command
        };
        let folder = self.temporary_folder()?;
        child::run(
            once().env(DECODE_VARIABLE, folder.path()).arg(input),
            || false,
        )?;
        let check = |path: &PathBuf| {
            let mut server = once();
            server.env(SERVE_VARIABLE, path.file_stem().unwrap_or_default());
            server
                .arg("-timeout=0")
                .arg(input.canonicalize().map_err(Error::io(input))?);
            let level = path
                .extension()
                .unwrap_or_default()
                .to_string_lossy()
                .parse();
            let level = level.map_err(|error| Error::Usage(format!("{error}")))?;
            let check = Check::new(process::start(server, START_TIMEOUT, Some(SERVE_VARIABLE))?);
            let check = check
                .level(level)
                .judge(self.night.judge.unwrap_or_default());
            let as_run = check.steps_as_run(&fs::read(input).map_err(Error::io(input))?)?;
            Ok((
                check,
                as_run.unwrap_or(TraceFile::read(path)?.trace().clone()),
            ))
        };
        files(folder.path()).iter().map(check).collect()
    }

    fn command(&self, binary: &Path) -> Command {
        let mut command = Command::new(binary);
        command.arg(format!("-timeout={}", self.night.timeout));
        // An input that is slow but within the limit is no finding.
        command.arg(format!("-report_slow_units={}", i32::MAX));
        // `cargo fuzz run` sets this too: Rust's generics trip the check.
        let mut options = OsString::from("detect_odr_violation=0:");
        options.push(env::var_os("ASAN_OPTIONS").unwrap_or_default());
        command.env("ASAN_OPTIONS", options).stderr(Stdio::piped());
        // A backtrace for each duplicate would cost more than finding it.
        command.env("RUST_BACKTRACE", "0");
        command.envs(self.night.judge.map(|judge| (JUDGE_VARIABLE, judge.name())));
        command
    }

    fn forking_command(&self) -> Result<Command, Error> {
        let mut prefix = OsString::from("-artifact_prefix=");
        prefix.push(self.link("untriaged", &self.untriaged)?.join(""));
        let mut command = self.command(&self.link("target", &self.binary)?);
        command.arg(prefix).env("TMPDIR", self.scratch.path());
        Ok(command)
    }

    /// libFuzzer starts its children through a shell and quotes nothing, so it gets plain paths only.
    fn link(&self, name: &str, path: &Path) -> Result<PathBuf, Error> {
        let link = self.scratch.path().join(format!("link-{name}"));
        let real = path::absolute(path).map_err(Error::io(path))?;
        if cfg!(not(unix)) {
            return Ok(real);
        }
        if link != Path::new(&shell_word(&link)) {
            return Err(Error::Usage(
                "libFuzzer needs a TMPDIR whose path a shell takes without quotes".into(),
            ));
        }
        #[cfg(unix)]
        if !link.is_symlink() {
            std::os::unix::fs::symlink(real, &link).map_err(Error::io(&link))?;
        }
        Ok(link)
    }

    fn temporary_folder(&self) -> Result<TempDir, Error> {
        TempDir::new_in(&self.scratch).map_err(Error::io(self.scratch.path()))
    }
}

/// The files in and under `folder`, if it is there, apart from hidden ones.
pub(super) fn files(folder: &Path) -> Vec<PathBuf> {
    let entries = walkdir::WalkDir::new(folder)
        .sort_by_file_name()
        .into_iter();
    let shown = entries
        .flatten()
        .filter(|it| !it.file_name().as_encoded_bytes().starts_with(b"."));
    shown
        .map(|it| it.into_path())
        .filter(|it| it.is_file())
        .collect()
}
