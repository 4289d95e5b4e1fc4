//! The sets of a Rust project, each served by the test that checks it.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::env;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use clap::Args;
use serde::Deserialize;

use super::{Project, target_options};
use crate::catalog;
use crate::cli::cargo::folder_of;
use crate::cli::output;
use crate::cli::own_sets::BUILT_IN;
use crate::error::Error;
use crate::process::{self, START_TIMEOUT};
use crate::subject::Target;
use crate::test_server::{LIST_VARIABLE, SERVE_VARIABLE};
use crate::text::{escaped, excerpt, joined};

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
    listing: OnceCell<Option<Listing>>,
}

#[derive(Default)]
struct Listing {
    sets: Vec<ProjectSet>,
    /// What went wrong in a test, which may have had another set.
    failure: Option<String>,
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
    ) -> Result<Option<&ProjectSet>, Error> {
        if chosen == Some(BUILT_IN) {
            return Ok(None);
        }
        if self.listing.get().is_none() {
            let listing =
                Project::candidates()?.map(|candidates| match Project::only(candidates)? {
                    Some(project) => self.list(&project),
                    None => Ok(Listing::default()),
                });
            let listing = listing.transpose()?;
            self.listing.get_or_init(|| listing);
        }
        match self.listing.get() {
            Some(Some(listing)) => listing.choose(chosen, preferred),
            _ => Ok(None),
        }
    }

    /// Builds the tests, and has them name their sets. Cargo reports on standard error.
    fn list(&self, project: &Project) -> Result<Listing, Error> {
        let (mut listing, folder) = (Listing::default(), folder_of(&project.package));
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
            let mut printed = String::new();
            for line in String::from_utf8_lossy(&output.stdout).lines() {
                let Some(object) = line.strip_prefix(LIST_VARIABLE) else {
                    printed += &format!("{}\n", escaped(line));
                    continue;
                };
                let set = serde_json::from_str(object).map_err(|error| {
                    Error::Usage(format!("a test did not name its set properly: {error}"))
                })?;
                let folder = folder.to_owned();
                listing.sets.push(ProjectSet { folder, ..set });
            }
            if !output.status.success() {
                let command = format!("cargo test {}", joined(target_options(target), " "));
                listing.failure = Some(match printed.trim() {
                    "" => format!("`{command}` could not build the test"),
                    printed => format!("`{command}` failed without checking a set:\n{printed}"),
                });
            }
        }
        let sets = &mut listing.sets;
        sets.sort_by_key(|set| (set.test.clone(), set.name.clone()));
        sets.dedup_by_key(|set| (set.program.clone(), set.test.clone(), set.name.clone()));
        if sets.is_empty() {
            listing.failure.get_or_insert(format!(
                "no test named a set. It must have `{TEST_FILTER}` in its name, module or file, and not \
                 be ignored; it may need --features. If the project's sparsecheck is older than this \
                 command, run `cargo update sparsecheck`."
            ));
        }
        Ok(listing)
    }
}

impl Listing {
    fn choose(
        &self,
        chosen: Option<&str>,
        preferred: Option<&str>,
    ) -> Result<Option<&ProjectSet>, Error> {
        let is_chosen =
            |set: &&ProjectSet| chosen.is_none_or(|it| set.name == it || set.test == it);
        let matching = Vec::from_iter(self.sets.iter().filter(is_chosen));
        if let Some(set) = (matching.iter()).find(|set| Some(&*set.name) == preferred) {
            return Ok(Some(set));
        }
        let line =
            |set: &ProjectSet| format!("\n  {}, in the test {}", excerpt(&set.name, 60), set.test);
        let all = String::from_iter(self.sets.iter().map(line));
        Err(Error::Usage(match (&matching[..], chosen, &self.failure) {
            ([set], Some(_), _) | ([set], _, None) => return Ok(Some(set)),
            ([] | [_], _, Some(failure)) => failure.clone(),
            ([], Some(name), _) if catalog::lookup(name).is_ok() => {
                output::note(format_args!(
                    "`{name}` is a set of sparsecheck's catalogue, not of this project"
                ));
                return Ok(None);
            }
            _ if all.is_empty() => format!(
                "no test of this Rust package checks a set; `sparsecheck init rust` adds one. To check \
                 a program, give its command after `--`; for the built-in set, add `--subject {BUILT_IN}`."
            ),
            ([], Some(name), _) => format!(
                "there is no set `{}`; this project has:{all}",
                excerpt(name, 60)
            ),
            _ => {
                format!("choose a set with --subject, by a name that only it or its test has:{all}")
            }
        }))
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
        process::signals::listen();
        process::start(test, START_TIMEOUT, Some(SERVE_VARIABLE))
    }
}
