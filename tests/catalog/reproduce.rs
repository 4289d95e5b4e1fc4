//! The reproduce line of every fault is run, and fails in the same way.

use std::process::Command;

use serde_json::Value;
use sparsecheck::catalog::{self, Entry};
use tempfile::TempDir;

const SPARSECHECK: &str = env!("CARGO_BIN_EXE_sparsecheck");

/// No driver finds these.
const CONSTANTS: [(&str, &str); 3] = [
    ("one-value-means-all", "init 2; remove 1589749741"),
    ("one-offset-means-unset", "init 2 19700101; remove 19700101"),
    (
        "one-payload-is-a-tombstone",
        "init_empty 2; put 1 732819469",
    ),
];

/// The trace that finds `stamp-in-u16` is longer than this file, and slow to replay.
const LONG: &str = "long.trace";

fn failure(folder: &TempDir, words: &[String]) -> Value {
    let mut command = Command::new(&words[0]);
    command.arg(&words[1]).arg("--json").args(&words[2..]);
    let output = command.current_dir(folder).output().unwrap();
    assert_eq!(output.status.code(), Some(1), "{words:?}: {output:?}");
    serde_json::from_slice::<Value>(&output.stdout).unwrap()["failure"].take()
}

fn finding_command(entry: &Entry) -> Vec<&str> {
    let mut words = match CONSTANTS.iter().find(|it| it.0 == entry.name()) {
        _ if entry.name() == "stamp-in-u16" => vec![SPARSECHECK, "replay", LONG, "--no-shrink"],
        Some((_, trace)) => vec![SPARSECHECK, "replay", "--trace", trace],
        None => vec![SPARSECHECK, "check", "--driver", "random"],
    };
    words.extend(["--level", entry.level().name(), "--shrink-time", "0.2"]);
    words.extend(["--timeout", "0.2"].iter().filter(|_| entry.hangs()));
    words
}

fn faults() -> impl Iterator<Item = &'static Entry> {
    catalog::entries().filter(|it| it.is_faulty())
}

/// `before_the_name` leads up to the name of a set in the catalogue.
fn reproduces(faults: impl Iterator<Item = &'static Entry>, before_the_name: &[&str]) {
    let folder = TempDir::new().unwrap();
    let long = format!("init 1\n{}remove 0\nrestore", "quiet save\n".repeat(65_536));
    std::fs::write(folder.path().join(LONG), long).unwrap();
    for entry in faults {
        let words = [&finding_command(entry), before_the_name, &[entry.name()]].concat();
        let found = failure(
            &folder,
            &Vec::from_iter(words.iter().map(|it| it.to_string())),
        );
        let mut line = shlex::split(found["reproduce"].as_str().unwrap()).unwrap();
        // It would shrink for longer than the first run did.
        line.splice(2..2, ["--shrink-time".into(), "0.2".into()]);
        let again = failure(&folder, &line);

        let obligations = |failure: &Value| failure["violated"][0]["obligation"].clone();
        assert_eq!(obligations(&again), obligations(&found), "{line:?}");
        assert!(
            again["trace"] == found["trace"] || found["stopped_early"].is_string(),
            "{line:?}"
        );
    }
}

#[test]
fn in_process() {
    reproduces(faults(), &["--subject"]);
}

/// In two halves at once, as it would be the last test to end by far.
#[test]
fn as_a_program() {
    let served = ["--", SPARSECHECK, "serve", "--subject"];
    std::thread::scope(|scope| {
        scope.spawn(|| reproduces(faults().step_by(2), &served));
        reproduces(faults().skip(1).step_by(2), &served);
    });
}
