//! Mock adapters, and running the command line on them.

use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;

pub const SPARSECHECK: &str = env!("CARGO_BIN_EXE_sparsecheck");

pub const HELLO: &str = r#"{"protocol":1,"name":"mock","events":["remove"],"max_n":1}"#;
pub const FULL: &str = r#"{"size":1,"dom":[0],"map":[0]}"#;
pub const EMPTY: &str = r#"{"size":0,"dom":[0],"map":[0]}"#;

/// A script for a set of one value, with what it does on each request.
pub fn script(hello: &str, init: &str, remove: &str) -> String {
    format!(
        "while read -r event rest; do case $event in \
         hello) {hello};; init) {init};; *) {remove};; esac; done"
    )
}

/// A script that is correct up to `remove`.
pub fn on_remove(action: &str) -> String {
    script(&say(HELLO), &say(FULL), action)
}

pub fn say(line: &str) -> String {
    format!("printf '%s\\n' {}", shlex::try_quote(line).unwrap())
}

/// A folder for runs of the command line.
pub struct Sandbox(pub TempDir);

impl Sandbox {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(&self.0).env("SPARSECHECK", SPARSECHECK);
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Outcome {
        Outcome::of(self.command(SPARSECHECK).args(arguments).output().unwrap())
    }

    pub fn run_script(&self, arguments: &[&str], script: &str) -> Outcome {
        self.run(&[arguments, &["--", "sh", "-c", script]].concat())
    }

    pub fn read(&self, file: &str) -> String {
        std::fs::read_to_string(self.0.path().join(file)).unwrap_or_default()
    }
}

/// Replays `init 1; remove 0` on `script`.
pub fn replay(options: &[&str], script: &str) -> Outcome {
    let arguments = [
        &["replay", "--trace", "init 1; remove 0", "--no-shrink"],
        options,
    ]
    .concat();
    Sandbox::new().run_script(&arguments, script)
}

pub struct Outcome {
    pub status: Option<i32>,
    pub output: String,
    pub errors: String,
}

impl Outcome {
    pub fn of(output: Output) -> Self {
        Self {
            status: output.status.code(),
            output: String::from_utf8(output.stdout).unwrap(),
            errors: String::from_utf8(output.stderr).unwrap(),
        }
    }

    /// Asserts the status, and that each of `phrases` is on the stream that goes with it.
    #[track_caller]
    pub fn expect(&self, status: i32, phrases: &[&str]) -> &Self {
        let all = format!("{}{}", self.output, self.errors);
        assert_eq!(self.status, Some(status), "{all}");
        let text = if status == 2 {
            &self.errors
        } else {
            &self.output
        };
        // Reports wrap their lines.
        let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
        for phrase in phrases {
            assert!(text.contains(phrase), "no {phrase:?} in:\n{all}");
        }
        self
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.output).unwrap()
    }
}
