//! A temporary folder to run the command in.

use std::ffi::OsStr;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::{env, fs, thread};

use serde_json::Value;
use tempfile::TempDir;

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_sparsecheck");
pub const ACCEPTED: &str = "tests/corpus";
pub const PENDING: &str = "tests/corpus/pending";
pub const INNER_RUN: &str = "REGRESSION_INNER_RUN";

pub struct Scratch(TempDir);

impl Scratch {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Self {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
        self
    }

    /// Writes an accepted trace, with a line for each of `steps`, which `;` separates.
    pub fn accepted(&self, name: &str, steps: &str) -> &Self {
        self.write(&format!("{ACCEPTED}/{name}.trace"), lines(steps))
    }

    pub fn pending(&self, name: &str, steps: &str) -> &Self {
        self.accepted(&format!("pending/{name}"), steps)
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// The names of the files in `folder`, hidden ones too apart from `.gitignore`, in order.
    pub fn files(&self, folder: &str) -> Vec<String> {
        let entries = fs::read_dir(self.path(folder))
            .into_iter()
            .flatten()
            .flatten();
        let files =
            entries.filter(|entry| !entry.path().is_dir() && entry.file_name() != ".gitignore");
        let mut names = Vec::from_iter(files.map(|file| file.file_name().into_string().unwrap()));
        names.sort();
        names
    }

    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).stdin(Stdio::null());
        command.env_remove("CI").env("NO_COLOR", "1");
        command
    }

    /// Runs `sparsecheck` with `arguments`, split as a shell would.
    pub fn run(&self, arguments: &str) -> Ran {
        Ran::of(self.command(PROGRAM).args(shlex::split(arguments).unwrap()))
    }

    /// The calling test again, in a process of its own, where [`inner_run`] gives `setting`.
    pub fn this_test(&self, setting: &str) -> Command {
        let mut command = self.command(env::current_exe().unwrap());
        command.args(["--exact", thread::current().name().unwrap(), "--nocapture"]);
        command.env(INNER_RUN, setting);
        command
    }
}

pub fn inner_run() -> Option<String> {
    env::var(INNER_RUN).ok()
}

pub fn lines(steps: &str) -> String {
    steps.replace("; ", "\n") + "\n"
}

#[derive(Debug)]
pub struct Ran {
    /// `None` if a signal ended it.
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Ran {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        Self {
            status: output.status.code(),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }

    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "{}{}", self.stdout, self.stderr);
        self
    }

    #[track_caller]
    pub fn prints(self, text: &str) -> Self {
        assert!(
            self.stdout.contains(text),
            "no {text:?} in:\n{}",
            self.stdout
        );
        self
    }

    /// Expects status 2, and `text` on standard error.
    #[track_caller]
    pub fn refuses(self, text: &str) -> Self {
        assert!(
            self.stderr.contains(text),
            "no {text:?} in:\n{}",
            self.stderr
        );
        self.exits(2)
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap()
    }
}
