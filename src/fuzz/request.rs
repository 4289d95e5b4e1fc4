//! How `sparsecheck fuzz` asks a target for what only the target can do, as only it knows its
//! subject. The request is in the environment, and the answers are lines of JSON in a file. A target
//! that does not run traces never looks, and gives no answer.

use std::fs::{self, File};
use std::io::Write;
use std::path::PathBuf;
use std::process::Command;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::{env, fmt};

use serde_json::json;

use super::{decode, encode};
use crate::check::{AfterAbort, Check};
use crate::error::Error;
use crate::serve::serve;
use crate::subject::Target;
use crate::text::named;
use crate::trace::Corpus;

const TASK: &str = "SPARSECHECK_FUZZ_TASK";
const CORPUS: &str = "SPARSECHECK_FUZZ_CORPUS";
const FOLDER: &str = "SPARSECHECK_FUZZ_FOLDER";
/// In the copy, the index of the check to serve, as a target may run several on each input.
const SERVED: &str = "SPARSECHECK_FUZZ_SERVED";

named! {
    /// What a target is asked for.
    Task {
        /// Write the accepted traces as inputs. Answers `{"seeds": COUNT}`.
        Seed = "seed",
        /// Shrink the input's trace and save it. Answers `{"decoded": TRACE}`, then `{"report": …}`.
        Shrink = "shrink",
        /// The same with the subject in a copy of this process, for one that takes its process down.
        ShrinkApart = "shrink-apart",
    }
}

pub(crate) struct Request {
    pub(crate) task: Task,
    pub(crate) corpus: PathBuf,
    /// For the answers and the seeds.
    pub(crate) folder: PathBuf,
}

#[cfg(feature = "cli")]
impl Request {
    pub(crate) fn put_to(&self, target: &mut Command) {
        target.env(TASK, self.task.name());
        target.env(CORPUS, &self.corpus).env(FOLDER, &self.folder);
    }

    /// What the target has answered. A line that it did not live to finish is left out.
    pub(crate) fn answers(&self) -> Vec<serde_json::Value> {
        let text = fs::read_to_string(self.answer_file()).unwrap_or_default();
        text.lines().flat_map(serde_json::from_str).collect()
    }
}

impl Request {
    pub(super) fn of_this_process() -> Option<&'static Self> {
        static REQUEST: LazyLock<Option<Request>> = LazyLock::new(|| {
            let task = env::var(TASK).ok()?;
            Some(Request {
                task: *Task::ALL.iter().find(|it| it.name() == task)?,
                corpus: env::var_os(CORPUS)?.into(),
                folder: env::var_os(FOLDER)?.into(),
            })
        });
        REQUEST.as_ref()
    }

    pub(crate) fn seed_folder(&self) -> PathBuf {
        self.folder.join("seeds")
    }

    fn answer_file(&self) -> PathBuf {
        self.folder.join("answers")
    }

    /// Any task may answer `{"error": MESSAGE}`, or `{"internal": CAUSE}` for a bug in sparsecheck.
    pub(super) fn answer(&self, check: &Check, bytes: &[u8]) {
        static CHECKS: AtomicUsize = AtomicUsize::new(0);
        let index = CHECKS.fetch_add(1, Relaxed);
        let done = match env::var(SERVED) {
            Ok(served) if served == index.to_string() => serve(&check.target),
            Ok(_) => Ok(()),
            _ if self.task == Task::Seed => self.seed(check, index),
            _ => self.shrink(check, index, bytes),
        };
        let said = done.or_else(|error| match error {
            Error::Internal(cause) => self.say(&json!({"internal": cause})),
            error => self.say(&json!({"error": error.to_string()})),
        });
        if let Err(error) = said {
            panic!("error: {error}");
        }
    }

    fn seed(&self, check: &Check, index: usize) -> Result<(), Error> {
        let declaration = check.judged()?;
        let folder = self.seed_folder();
        fs::create_dir_all(&folder).map_err(Error::io(&folder))?;
        let mut count = 0;
        for file in Corpus::new(&self.corpus).accepted()? {
            if let Some(bytes) = encode(file.trace(), &declaration) {
                let path = folder.join(format!("trace-{index}-{count}"));
                fs::write(&path, bytes).map_err(Error::io(&path))?;
                count += 1;
            }
        }
        self.say(&json!({"seeds": count}))
    }

    fn shrink(&self, check: &Check, index: usize, bytes: &[u8]) -> Result<(), Error> {
        let trace = decode(bytes, &check.judged()?);
        self.say(&json!({"decoded": trace.to_string()}))?;
        let mut check = check.clone().corpus(&self.corpus).save_failures(true);
        check.after_abort = AfterAbort::Nothing;
        if self.task == Task::ShrinkApart {
            let program = env::current_exe().map_err(Error::io("the fuzz target".as_ref()))?;
            let mut copy = Command::new(program);
            copy.args(env::args_os().skip(1));
            copy.env(SERVED, index.to_string());
            check.target = Target::command(copy)?;
        }
        let report = check.shrink(&trace, "libFuzzer")?;
        self.say(&format_args!(r#"{{"report":{}}}"#, report.to_json()))
    }

    fn say(&self, answer: &dyn fmt::Display) -> Result<(), Error> {
        let path = self.answer_file();
        let file = File::options().create(true).append(true).open(&path);
        file.and_then(|mut file| file.write_all(format!("{answer}\n").as_bytes()))
            .map_err(Error::io(&path))
    }
}
