//! The manual, held against the program: its links, its sessions at a terminal, and its tables.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{env, fs};

use sparsecheck::trace::limits::{MAX_DEPTH, MAX_FILE_BYTES, MAX_N, MAX_SETS, MAX_STEPS};
use sparsecheck::{Driver, Field, Level, Property, Trace};

use crate::regression::scratch::{PROGRAM, Ran, Scratch};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn pages() -> Vec<(PathBuf, String)> {
    let places = [
        "README.md",
        "CONTRIBUTING.md",
        "tests/README.md",
        "docs",
        "model",
    ];
    let walk = |place| walkdir::WalkDir::new(Path::new(ROOT).join(place));
    let paths = places.into_iter().flat_map(walk);
    let paths = paths.map(|entry| entry.unwrap().into_path());
    (paths.filter(|path| path.extension().is_some_and(|it| it == "md")))
        .map(|path| (path.clone(), fs::read_to_string(path).unwrap()))
        .collect()
}

fn blocks<'a>(page: &'a str, language: &str) -> Vec<&'a str> {
    let opening = format!("```{language}\n");
    let starts = page.split(&opening).skip(1);
    starts.filter_map(|rest| rest.split("```").next()).collect()
}

/// The anchor that GitHub gives a heading.
fn anchor(heading: &str) -> String {
    let text = heading.trim_start_matches('#').trim().replace(' ', "-");
    let is_kept = |it: &char| it.is_alphanumeric() || "-_".contains(*it);
    text.to_lowercase().chars().filter(is_kept).collect()
}

fn broken_links<'a>(path: &Path, page: &'a str) -> Vec<&'a str> {
    let prose = page.split("```").step_by(2);
    let targets = prose.flat_map(|text| text.split("](").skip(1));
    let targets = targets.filter_map(|rest| rest.split(')').next());
    let leads_somewhere = |target: &str| {
        let (file, heading) = target.split_once('#').unwrap_or((target, ""));
        let file = match file {
            "" => path.to_owned(),
            _ => path.parent().unwrap().join(file),
        };
        let has_it =
            |text: String| (text.lines()).any(|it| it.starts_with('#') && anchor(it) == heading);
        file.exists() && (heading.is_empty() || fs::read_to_string(file).is_ok_and(has_it))
    };
    targets.filter(|target| !leads_somewhere(target)).collect()
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    for (path, page) in pages() {
        assert_eq!(broken_links(&path, &page), [""; 0], "in {path:?}");
    }
    let page = "[a](#limits) [b](#nowhere) [c](docs/nothing.md) [d](docs/set.md#speed)";
    let broken = broken_links(&Path::new(ROOT).join("README.md"), page);
    assert_eq!(broken, ["#nowhere", "docs/nothing.md"]);
}

/// Runs the lines that begin with `$ ` in an empty folder, and gives each with what it printed.
fn rerun(session: &str) -> String {
    let scratch = Scratch::new();
    let folder = Path::new(PROGRAM).parent().unwrap().display();
    let path = format!("{folder}:{}", env::var("PATH").unwrap());
    let run = |command: &str| {
        let mut shell = scratch.command("sh");
        shell
            .env("PATH", &path)
            .args(["-c", &format!("exec 2>&1; {command}")]);
        format!("$ {command}\n{}", Ran::of(&mut shell).stdout)
    };
    let commands = session.lines().filter_map(|line| line.strip_prefix("$ "));
    commands.map(run).collect()
}

#[test]
fn every_session_prints_what_the_manual_shows() {
    let pages = pages();
    let sessions = Vec::from_iter(pages.iter().flat_map(|(_, page)| blocks(page, "console")));
    assert!(sessions.len() >= 4);
    for session in sessions {
        assert_eq!(rerun(session), session);
    }
}

/// What `docs/PAGE.md` has under `heading`, up to the next one.
fn section(page: &str, heading: &str) -> String {
    let text = fs::read_to_string(format!("{ROOT}/docs/{page}.md")).unwrap();
    let (_, rest) = text.split_once(&format!("# {heading}\n")).unwrap();
    rest.split("\n## ").next().unwrap().to_owned()
}

/// The words in backticks in the first column of its tables, without their arguments.
fn listed(page: &str, heading: &str) -> BTreeSet<String> {
    let section = section(page, heading);
    let cells = section
        .lines()
        .filter_map(|line| line.strip_prefix("| ")?.split(" |").next());
    let quoted = cells.flat_map(|cell| cell.split('`').skip(1).step_by(2));
    words(quoted.filter_map(|it| it.split(' ').next()))
}

fn words(items: impl IntoIterator<Item: ToString>) -> BTreeSet<String> {
    items.into_iter().map(|it| it.to_string()).collect()
}

fn options_in(text: &str) -> BTreeSet<String> {
    let is_a_gap = |it: char| !it.is_ascii_alphabetic() && it != '-';
    let is_an_option = |it: &&str| it.starts_with("--") && !it.trim_matches('-').is_empty();
    words(
        text.split(is_a_gap)
            .filter(is_an_option)
            .filter(|&it| it != "--help"),
    )
}

#[test]
fn the_reference_has_every_option_of_each_command_and_no_other() {
    let page = "reference/command-line";
    let help = |command: &str| Scratch::new().run(&format!("{command} --help")).stdout;
    let declared = |command: &str| {
        let help = help(command);
        let lines = help
            .lines()
            .filter_map(|line| line.split_whitespace().next());
        options_in(&Vec::from_iter(lines).join(" "))
    };
    let shared = listed(page, "Choosing and judging the subject");
    for command in ["check", "replay"] {
        assert_eq!(
            &listed(page, &format!("`{command}`")) | &shared,
            declared(command)
        );
    }
    for command in ["fuzz", "init"] {
        let mut listed = listed(page, &format!("`{command}`"));
        listed.retain(|it| it.starts_with("--"));
        assert_eq!(listed, declared(command));
    }
    let subcommands = listed(page, "`corpus`");
    let options = subcommands
        .iter()
        .flat_map(|it| declared(&format!("corpus {it}")));
    assert_eq!(
        &options_in(&section(page, "`corpus`")) | &shared,
        words(options)
    );

    let help = help("");
    let commands = help
        .lines()
        .filter_map(|line| line.strip_prefix("  ")?.split(' ').next());
    let commands = commands.filter(|it| *it != "help" && !it.starts_with('-'));
    assert_eq!(listed(page, "The command line"), words(commands));
}

#[test]
fn the_reference_has_every_event_field_driver_and_part_of_a_declaration() {
    let refusal = Scratch::new().run("replay --trace zzzzzzzz").stderr;
    let (_, events) = refusal.split_once("the events are ").unwrap();
    let events = events.split(';').next().unwrap().split(", ");
    assert_eq!(listed("reference/events", "Events"), words(events));
    assert_eq!(listed("reference/declaration", "Fields"), words(Field::ALL));
    assert_eq!(listed("guide/passed", "The drivers"), words(Driver::ALL));

    let python = include_str!("../../frontends/python/sparsecheck/__init__.py");
    let declarable = python.split("DECLARABLE = \"").nth(1).unwrap();
    let declarable = declarable.split('"').next().unwrap().split(' ');
    let parts = declarable.chain(["name", "events", "operations", "shows", "answers", "code"]);
    assert_eq!(
        listed("reference/declaration", "The declaration"),
        words(parts)
    );
}

#[test]
fn the_reference_has_every_property_with_its_levels() {
    let table = section("reference/properties", "Properties");
    assert_eq!(
        listed("reference/properties", "Properties"),
        words(Property::ALL)
    );
    for &property in Property::ALL {
        let row = table
            .lines()
            .find(|it| it.starts_with(&format!("| `{property}`")));
        let levels = row.unwrap().rsplit('|').nth(1).unwrap().split_whitespace();
        let checking = Level::ALL.iter().filter(|it| it.checks(property));
        assert_eq!(words(levels), words(checking), "{property}");
    }
}

#[test]
fn the_reference_has_every_field_of_the_json() {
    let scratch = Scratch::new();
    let keys = |object: &serde_json::Value| words(object.as_object().unwrap().keys());
    let report = scratch.run("check --json --subject breaks-tail").json();
    let of_a_failure = keys(&report["failure"])
        .into_iter()
        .map(|it| format!("failure.{it}"));
    let all = &keys(&report) | &words(of_a_failure);
    assert_eq!(listed("reference/json", "`check` and `replay`"), all);

    let report = scratch
        .accepted("one", "init 1")
        .run("corpus report --json")
        .json();
    assert_eq!(listed("reference/json", "`corpus report`"), keys(&report));
}

#[test]
fn the_reference_has_the_limits_of_a_trace_and_an_example_that_is_one() {
    let table = section("reference/traces", "Limits").replace(',', "");
    let numbers = table.split('|').filter_map(|cell| cell.trim().parse().ok());
    let limits = [
        MAX_N,
        MAX_STEPS,
        MAX_DEPTH,
        MAX_SETS,
        4 * MAX_N,
        MAX_FILE_BYTES as usize,
    ];
    assert_eq!(Vec::<usize>::from_iter(numbers), limits);

    let page = section("reference/traces", "The trace format");
    let example: Trace = blocks(&page, "trace")[0].parse().unwrap();
    assert_eq!(example.steps().len(), 7);
}
