//! A failure's reproduce line is run, and fails in the same way.

use std::process::Command;

use serde_json::Value;
use sparsecheck::catalog::{self, Exposure};
use tempfile::TempDir;

use crate::catalog::pinned;

const SPARSECHECK: &str = env!("CARGO_BIN_EXE_sparsecheck");

/// The words before a set's name, to run it in process and as a program.
const SUBJECT_OPTIONS: [&[&str]; 2] = [&["--subject"], &["--", SPARSECHECK, "serve", "--subject"]];

/// No driver finds these, so they have no pinned trace.
const CONSTANTS: [(&str, &str); 3] = [
    ("one-value-means-all", "init 1; remove 1589749741"),
    ("one-offset-means-unset", "init 1 19700101; remove 19700101"),
    (
        "one-payload-is-a-tombstone",
        "init_empty 1; put 0 732819469",
    ),
];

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
fn each_fault_that_has_a_short_trace() {
    let written_in_full = catalog::entries().filter_map(|entry| {
        let (_, trace) = pinned(entry.name(), Exposure::Whole)?.split_once(": ")?;
        (!trace.contains(['×', '('])).then_some((entry.name(), trace))
    });
    let traces = Vec::from_iter(written_in_full.chain(CONSTANTS));
    assert!(traces.len() > 100);
    let folder = TempDir::new().unwrap();
    for (name, trace) in traces {
        reproduces(&folder, name, &["replay", "--trace", trace, "--no-shrink"]);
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
    let long = format!("init 1\n{}remove 0\nrestore", "quiet save\n".repeat(65_536));
    std::fs::write(folder.path().join("long.trace"), long).unwrap();
    let finding = ["replay", "long.trace", "--no-shrink"];
    reproduces(&folder, "stamp-in-u16", &finding);
}
