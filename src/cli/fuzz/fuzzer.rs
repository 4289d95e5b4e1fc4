//! One built target, with its inputs and its artifacts.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{self, Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, fs};

use serde_json::Value;
use tempfile::TempDir;

use super::child::{self, Ending};
use super::{Arguments, interrupt};
use crate::check::JUDGE_VARIABLE;
use crate::error::Error;
use crate::fuzz::request::{Request, Task};
use crate::lockstep::Judge;
use crate::text::escaped;

/// Starts the name of an artifact that has not been looked at yet.
const FRESH: &str = "fresh-";

/// The limit on a request. The shrinker's own limits come well before it.
const REQUEST_SECONDS: u16 = 600;

pub(super) struct Fuzzer {
    pub(super) name: String,
    /// How many accepted traces it starts from. `None` if its inputs are not traces.
    pub(super) trace_seeds: Option<u64>,
    pub(super) artifacts: PathBuf,
    binary: PathBuf,
    timeout: u16,
    judge: Option<Judge>,
    regression_corpus: PathBuf,
    coverage_corpus: PathBuf,
    /// Copies, so that one which crashes can be taken away.
    seeds: PathBuf,
    scratch: TempDir,
}

/// An input that ended a fuzzer.
pub(super) struct Artifact {
    pub(super) path: PathBuf,
    pub(super) bytes: Vec<u8>,
}

impl Artifact {
    /// Gives it the name that libFuzzer chose, under which no later run removes it.
    pub(super) fn keep(&self) -> Result<PathBuf, Error> {
        let kept = settled(&self.path);
        fs::rename(&self.path, &kept).map_err(Error::io(&kept))?;
        Ok(kept)
    }
}

impl Fuzzer {
    pub(super) fn prepare(
        name: &str,
        binary: PathBuf,
        project: &Path,
        corpus: &Path,
        night: &Arguments,
    ) -> Result<Self, Error> {
        let scratch = TempDir::with_prefix("sparsecheck-").map_err(Error::io(&env::temp_dir()))?;
        let own = |kind: &str| project.join(kind).join(name);
        let request = Request {
            task: Task::Seed,
            corpus: corpus.to_owned(),
            folder: scratch.path().to_owned(),
        };
        let mut fuzzer = Self {
            name: name.to_owned(),
            trace_seeds: None,
            artifacts: own("artifacts"),
            binary,
            timeout: night.timeout,
            judge: night.judge,
            regression_corpus: corpus.to_owned(),
            coverage_corpus: own("corpus"),
            seeds: request.seed_folder(),
            scratch,
        };
        for folder in [&fuzzer.artifacts, &fuzzer.coverage_corpus, &fuzzer.seeds] {
            fs::create_dir_all(folder).map_err(Error::io(folder))?;
        }
        let empty = request.folder.join("empty");
        fs::write(&empty, []).map_err(Error::io(&empty))?;
        let ending = fuzzer.put(&request, &empty, night.timeout, interrupt::happened)?;
        // A crash has a cause, and is a finding that the first turn makes again.
        if let Some(status) = ending.status.filter(|status| !status.success())
            && ending.log.cause().is_none()
        {
            let stderr_tail = ending.log.last_line();
            return Err(Error::Usage(format!(
                "target `{name}` does not start ({status}): {stderr_tail}"
            )));
        }
        for answer in request.answers() {
            if let Some(error) = answer["error"].as_str() {
                return Err(Error::Usage(format!("target `{name}`: {}", escaped(error))));
            }
            *fuzzer.trace_seeds.get_or_insert(0) += answer["seeds"].as_u64().unwrap_or(0);
        }
        fuzzer.gather_seeds(&own("seeds"))?;
        Ok(fuzzer)
    }

    /// Earlier artifacts are seeds too: one that still fails is found again at once.
    fn gather_seeds(&self, committed: &Path) -> Result<(), Error> {
        for path in files(&self.artifacts) {
            fs::rename(&path, settled(&path)).map_err(Error::io(&path))?;
        }
        let artifacts = files(&self.artifacts).filter(|path| path.extension().is_none());
        for (index, path) in artifacts.chain(files(committed)).enumerate() {
            fs::copy(&path, self.seeds.join(index.to_string())).map_err(Error::io(&path))?;
        }
        Ok(())
    }

    /// Fuzzes for about `time`, or up to a crash. No other run at this time may have `job`.
    pub(super) fn fuzz(
        &self,
        time: Duration,
        job: usize,
    ) -> Result<(Ending, Option<Artifact>), Error> {
        let prefix = format!("{FRESH}{}_{job}-", process::id());
        let mut command = self.command(&self.artifacts.join(&prefix), self.timeout);
        // libFuzzer stops in the second after the one that it is given, and takes 0 for no limit.
        let seconds = time.as_secs().saturating_sub(1).max(1);
        command.arg(format!("-max_total_time={seconds}"));
        command.args(["-print_final_stats=1", "-entropic_scale_per_exec_time=1"]);
        // Left to itself, libFuzzer takes hours to allow the inputs that long histories need.
        command.arg("-len_control=0");
        command.arg(&self.coverage_corpus).arg(&self.seeds);
        let ending = child::run(&mut command, interrupt::happened)?;
        let path = files(&self.artifacts).find(|path| file_name(path).starts_with(&prefix));
        let artifact = path.map(|path| {
            let bytes = fs::read(&path).map_err(Error::io(&path))?;
            Ok::<_, Error>(Artifact { path, bytes })
        });
        Ok((ending, artifact.transpose()?))
    }

    /// Whether `input`, run by itself, ends within the time limit.
    pub(super) fn passes(&self, input: &Path) -> Result<bool, Error> {
        let folder = self.temporary_folder()?;
        let mut command = self.command(&folder.path().join("artifact-"), self.timeout);
        Ok(child::run(command.arg(input), interrupt::happened_twice)?.succeeded())
    }

    /// Has the target do `task` on `input`. Returns its answers, and whether it lived to the end.
    pub(super) fn ask(&self, task: Task, input: &Path) -> Result<(Vec<Value>, bool), Error> {
        let folder = self.temporary_folder()?;
        let request = Request {
            task,
            corpus: self.regression_corpus.clone(),
            folder: folder.path().to_owned(),
        };
        let ending = self.put(&request, input, REQUEST_SECONDS, interrupt::happened_twice)?;
        Ok((request.answers(), ending.succeeded()))
    }

    fn put(
        &self,
        request: &Request,
        input: &Path,
        timeout: u16,
        stop: fn() -> bool,
    ) -> Result<Ending, Error> {
        let mut command = self.command(&request.folder.join("artifact-"), timeout);
        request.put_to(&mut command);
        // libFuzzer would run the input a second time to look for leaks.
        child::run(command.arg("-detect_leaks=0").arg(input), stop)
    }

    /// Takes `bytes` out of the inputs, or every start would end on them. Says whether they were in
    /// the coverage corpus.
    pub(super) fn withdraw(&self, bytes: &[u8]) -> bool {
        let remove_from = |folder| {
            let same_size = |path: &PathBuf| {
                (path.metadata()).is_ok_and(|metadata| metadata.len() == bytes.len() as u64)
            };
            let same = |path: &PathBuf| fs::read(path).is_ok_and(|other| other == bytes);
            let copies = files(folder).filter(same_size).filter(same);
            copies.flat_map(fs::remove_file).count() > 0
        };
        remove_from(&self.seeds);
        remove_from(&self.coverage_corpus)
    }

    pub(super) fn corpus_size(&self) -> usize {
        files(&self.coverage_corpus).count()
    }

    /// Keeps the fewest inputs that give the same coverage. They are all in place before any other
    /// goes, so a run that is killed here loses none. At `deadline` the corpus stays as it is.
    pub(super) fn minimise(&self, deadline: Instant) -> Result<(), Error> {
        let (least, corpus) = (self.temporary_folder()?, &self.coverage_corpus);
        let mut command = self.command(&self.artifacts.join(""), self.timeout);
        command.env("TMPDIR", self.scratch.path());
        command.arg("-merge=1").arg(least.path()).arg(corpus);
        let stop = || interrupt::happened() || Instant::now() > deadline;
        let ending = child::run(&mut command, stop)?;
        if !ending.succeeded() {
            let failure = ending.status.map(|_| ending.log.last_line());
            return Err(Error::Usage(failure.unwrap_or("it was cut short".into())));
        }
        if files(least.path()).next().is_none() {
            return Ok(());
        }
        for path in files(least.path()) {
            let copy = corpus.join(file_name(&path));
            if !copy.exists() {
                fs::copy(&path, &copy).map_err(Error::io(&copy))?;
            }
        }
        files(corpus)
            .filter(|path| !least.path().join(file_name(path)).exists())
            .try_for_each(|path| fs::remove_file(&path).map_err(Error::io(&path)))
    }

    fn command(&self, artifact_prefix: &Path, timeout: u16) -> Command {
        let mut prefix = OsString::from("-artifact_prefix=");
        prefix.push(artifact_prefix);
        let mut command = Command::new(&self.binary);
        command.arg(prefix).arg(format!("-timeout={timeout}"));
        // An input that is slow but within the limit is no finding.
        command.arg(format!("-report_slow_units={}", i32::MAX));
        // `cargo fuzz run` sets this too: Rust's generics trip the check.
        let mut options = OsString::from("detect_odr_violation=0:");
        options.push(env::var_os("ASAN_OPTIONS").unwrap_or_default());
        command.env("ASAN_OPTIONS", options).stderr(Stdio::piped());
        // A backtrace for each duplicate would cost more than finding it.
        command.env("RUST_BACKTRACE", "0");
        command.envs(self.judge.map(|judge| (JUDGE_VARIABLE, judge.name())));
        command
    }

    fn temporary_folder(&self) -> Result<TempDir, Error> {
        TempDir::new_in(&self.scratch).map_err(Error::io(self.scratch.path()))
    }
}

/// The files in and under `folder`, if it is there, apart from hidden ones.
fn files(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    let entries = walkdir::WalkDir::new(folder).sort_by_file_name();
    (entries.into_iter().flatten().map(|entry| entry.into_path()))
        .filter(|path| path.is_file() && !file_name(path).starts_with('.'))
}

fn file_name(path: &Path) -> String {
    path.file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

/// `path` without the mark of a fresh artifact.
fn settled(path: &Path) -> PathBuf {
    let name = file_name(path);
    match name
        .strip_prefix(FRESH)
        .and_then(|rest| rest.split_once('-'))
    {
        Some((_job, own)) => path.with_file_name(own),
        None => path.to_owned(),
    }
}
