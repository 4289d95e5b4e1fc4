//! A failure's reproduce line is run, and fails in the same way.

use std::process::Command;

use serde_json::Value;
use sparsecheck::Property;
use sparsecheck::catalog::{self, Exposure};
use tempfile::TempDir;

use crate::catalog::pinned;

const SPARSECHECK: &str = env!("CARGO_BIN_EXE_sparsecheck");

/// The words before a set's name, to run it in process and as a program.
const SUBJECT_OPTIONS: [&[&str]; 2] = [&["--subject"], &["--", SPARSECHECK, "serve", "--subject"]];

/// `line` starts with the program and its subcommand, after which `option` goes.
fn failure(folder: &TempDir, line: &[&str], option: Option<&str>) -> Value {
    let mut command = Command::new(line[0]);
    command.args([line[1], "--json"]).args(option);
    let output = (command.args(&line[2..]).current_dir(folder).output()).unwrap();
    assert_eq!(output.status.code(), Some(1), "{line:?}: {output:?}");
    serde_json::from_slice::<Value>(&output.stdout).unwrap()["failure"].take()
}

/// `finding` is a subcommand, with its arguments, that makes the set called `name` fail.
fn reproduces(folder: &TempDir, name: &str, finding: &[&str]) {
    let (entry, _) = catalog::lookup(name).unwrap();
    let mut options = vec!["--level", entry.level().name()];
    options.extend(["--timeout", "0.2"].iter().filter(|_| entry.hangs()));
    for subject in SUBJECT_OPTIONS {
        let line = [&[SPARSECHECK], finding, &options, subject, &[name]].concat();
        let found = failure(folder, &line, None);
        let line = shlex::split(found["reproduce"].as_str().unwrap()).unwrap();
        let line = Vec::from_iter(line.iter().map(String::as_str));
        let again = failure(folder, &line, Some("--shrink-time=0.01"));
        let obligation = |failure: &Value| failure["violated"][0]["obligation"].clone();
        assert_eq!(obligation(&again), obligation(&found), "{line:?}");
        assert_eq!(again["trace"], found["trace"], "{line:?}");
    }
}

#[test]
fn a_fault_of_each_property_and_each_form_of_step() {
    let of_properties = Property::ALL.iter().map(|it| format!("breaks-{it}"));
    let of_forms = [
        "offset-overflows",
        "dirty-flag-is-not-saved",
        "batch-repeats-a-key",
    ];
    let folder = TempDir::new().unwrap();
    for name in of_properties.chain(of_forms.map(String::from)) {
        let (_, trace) = pinned(&name, Exposure::Whole)
            .unwrap()
            .split_once(": ")
            .unwrap();
        reproduces(&folder, &name, &["replay", "--trace", trace, "--no-shrink"]);
    }
}

#[test]
fn what_a_driver_finds_whether_or_not_it_fits_a_line() {
    for name in ["breaks-tail", "breaks-crash", "stamp-in-u8"] {
        let finding = ["check", "--driver", "random"];
        reproduces(&TempDir::new().unwrap(), name, &finding);
    }
}

#[test]
fn a_long_stored_trace() {
    let folder = TempDir::new().unwrap();
    let long = format!("init 1\n{}remove 0\nrestore", "quiet save\n".repeat(256));
    std::fs::write(folder.path().join("long.trace"), long).unwrap();
    let finding = ["replay", "long.trace", "--no-shrink"];
    reproduces(&folder, "stamp-in-u8", &finding);
}
