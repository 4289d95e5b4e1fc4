//! The sets of a Rust project, each served by the test that checks it.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::env;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use clap::Args;
use serde::Deserialize;

use super::{Project, target_options};
use crate::builtin::Builtin;
use crate::cli::cargo::folder_of;
use crate::error::Error;
use crate::process::{self, START_TIMEOUT};
use crate::subject::{Subject, Target};
use crate::test_server::{LIST_VARIABLE, SERVE_VARIABLE};
use crate::text::{excerpt, joined};

/// Only tests with this in their path or in their file's name are run, so that others cost nothing.
const TEST_FILTER: &str = "conform";
const OPT_LEVEL: &str = "CARGO_PROFILE_TEST_OPT_LEVEL";

/// How Cargo builds the project's test.
#[derive(Args)]
pub(in crate::cli) struct TestBuild {
    /// In a Rust project: refuse to build unless Cargo.lock is up to date
    #[arg(long, conflicts_with = "command")]
    locked: bool,

    /// In a Rust project: build its test with these features
    #[arg(long, value_name = "LIST", conflicts_with = "command")]
    pub(in crate::cli) features: Vec<String>,

    /// For a run that is long enough to repay a second build.
    #[arg(skip)]
    pub(in crate::cli) is_optimised: bool,

    #[arg(skip)]
    sets: OnceCell<Vec<ProjectSet>>,
}

/// What a test says of its set.
#[derive(Deserialize)]
pub(in crate::cli) struct ProjectSet {
    name: String,
    pub(in crate::cli) level: String,
    program: PathBuf,
    test: String,
    environment: BTreeMap<String, String>,
    #[serde(skip)]
    folder: PathBuf,
}

impl TestBuild {
    /// The set that is `chosen` by its name or its test's, or else the `preferred` or the only one.
    /// It is `None` outside a Rust project, and if one of our own sets is chosen.
    pub(in crate::cli) fn find(
        &self,
        chosen: Option<&str>,
        preferred: Option<&str>,
        is_our_own: impl Fn(&str) -> bool,
    ) -> Result<Option<&ProjectSet>, Error> {
        if self.sets.get().is_none() {
            let Some(candidates) = Project::candidates()? else {
                return Ok(None);
            };
            let sets = Project::only(candidates)?.map(|project| self.list(&project));
            let sets = sets.transpose()?.unwrap_or_default();
            self.sets.get_or_init(|| sets);
        }
        let all = Vec::from_iter(self.sets.get().into_iter().flatten());
        let mut matching = all.clone();
        matching.retain(|set| chosen.is_none_or(|name| set.name == name || set.test == name));
        if let Some(set) = (matching.iter()).find(|set| Some(&*set.name) == preferred) {
            return Ok(Some(set));
        }
        let listed = |sets: &[&ProjectSet]| {
            let line = |set: &&ProjectSet| {
                format!("\n  {}, in the test {}", excerpt(&set.name, 60), set.test)
            };
            String::from_iter(sets.iter().map(line))
        };
        Err(Error::Usage(match matching[..] {
            [set] => return Ok(Some(set)),
            [] if chosen.is_some_and(is_our_own) => return Ok(None),
            [] if all.is_empty() => format!(
                "no test of this Rust project checks a set; `sparsecheck init rust` adds one. To check \
                 a program, give its command after `--`; for the built-in set, add `--subject {}`.",
                Builtin::declare().name()
            ),
            [] => format!(
                "there is no set `{}`; this project has:{}",
                excerpt(chosen.unwrap_or_default(), 60),
                listed(&all)
            ),
            _ => format!(
                "choose a set with --subject, by its name or its test's:{}",
                listed(&matching)
            ),
        }))
    }

    /// Builds the tests, and has them name their sets. Cargo reports on standard error.
    fn list(&self, project: &Project) -> Result<Vec<ProjectSet>, Error> {
        let (mut sets, folder) = (Vec::new(), folder_of(&project.package));
        for target in &project.targets {
            let mut cargo = Command::new("cargo");
            cargo.args(["test", "-p", &project.package.id.repr]);
            cargo.args(target_options(target));
            cargo.args(self.locked.then_some("--locked"));
            for features in self.features.iter().chain(&target.required_features) {
                cargo.arg(format!("--features={features}"));
            }
            if self.is_optimised && env::var_os(OPT_LEVEL).is_none() {
                cargo.env(OPT_LEVEL, "2");
            }
            let is_all_ours = target.is_test() && target.name.contains(TEST_FILTER);
            cargo.args((!is_all_ours).then_some(TEST_FILTER));
            cargo.current_dir(folder).env(LIST_VARIABLE, "1");
            let output = cargo.stdin(Stdio::null()).stderr(Stdio::inherit()).output();
            let output = output.map_err(Error::io("cargo".as_ref()))?;
            let text = String::from_utf8_lossy(&output.stdout);
            let count = sets.len();
            for listing in text.lines().filter_map(|it| it.strip_prefix(LIST_VARIABLE)) {
                let set = serde_json::from_str(listing).map_err(|error| {
                    Error::Usage(format!("a test did not name its set properly: {error}"))
                })?;
                let folder = folder.to_owned();
                sets.push(ProjectSet { folder, ..set });
            }
            // Another test that fails does not keep a set from being served.
            if sets.len() == count && !output.status.success() {
                let options = joined(target_options(target), " ");
                return Err(Error::Usage(format!(
                    "`cargo test {options}` failed before it named a set\n{}",
                    text.trim()
                )));
            }
        }
        if sets.is_empty() {
            return Err(Error::Usage(format!(
                "no test named a set. It must have `{TEST_FILTER}` in its name, module or file, and not \
                 be ignored; it may need --features. If the project's sparsecheck is older than this \
                 command, run `cargo update sparsecheck`."
            )));
        }
        sets.sort_by_key(|set| (set.test.clone(), set.name.clone()));
        sets.dedup_by_key(|set| (set.program.clone(), set.test.clone(), set.name.clone()));
        Ok(sets)
    }
}

impl ProjectSet {
    /// Starts the test as Cargo did. Cargo itself would take too long each time that the set crashes.
    pub(in crate::cli) fn start(&self) -> Result<Target, Error> {
        let mut test = Command::new(&self.program);
        test.args(["--exact", &self.test, "--nocapture", "--test-threads=1"]);
        test.current_dir(&self.folder).envs(&self.environment);
        test.env_remove(LIST_VARIABLE)
            .env(SERVE_VARIABLE, &self.name);
        #[cfg(target_os = "linux")]
        process::kill_descendants_on_signal(0);
        process::start(test, START_TIMEOUT, Some(SERVE_VARIABLE))
    }
}
