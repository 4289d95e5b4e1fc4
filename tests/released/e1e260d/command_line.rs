//! A user's scripts: the new flags, `init`, and the new fields of JSON and ITF.

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::{Value, json};

use super::HERE;

/// `line` as a command in `folder`, where `@` stands for this folder.
fn command(folder: &Path, line: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_sparsecheck"));
    command
        .args(line.split(' ').map(|word| word.replace('@', HERE)))
        .current_dir(folder);
    command
}

/// Expects `status`, and gives the standard output.
#[track_caller]
fn run_in(folder: &Path, line: &str, status: i32) -> String {
    let output = command(folder, line).output().unwrap();
    assert_eq!(output.status.code(), Some(status), "{line}: {output:?}");
    String::from_utf8(output.stdout).unwrap()
}

/// The same in an empty folder, for its JSON.
#[track_caller]
fn run(line: &str, status: i32) -> Value {
    let folder = tempfile::tempdir().unwrap();
    serde_json::from_str(&run_in(folder.path(), line, status)).unwrap_or_default()
}

fn strings(list: &Value) -> Vec<String> {
    serde_json::from_value(list.clone()).unwrap()
}

#[test]
fn a_narrowed_pass_keeps_its_flags_and_fields() {
    let line = "check --json --subject breaks-order --driver random --steps 2000 \
                --without sort,clear --range -9..9 --max-n 5";
    let report = run(line, 0);
    assert!(report["events"]["put"].as_u64() > Some(0));
    for event in ["sort", "clear"] {
        assert_eq!(report["events"][event].as_u64().unwrap_or(0), 0);
    }
    assert!(report["corners"]["overwrite"].is_u64());
    assert!(!strings(&report["untried"]).is_empty());
    for (field, value) in [
        ("failures", json!([])),
        ("partly_checked", json!([])),
        ("missing", json!({})),
        ("too_slow_above", Value::Null),
        ("interrupted", json!(false)),
    ] {
        assert_eq!(report.get(field), Some(&value), "{field}");
    }
}

#[test]
fn a_replay_is_narrowed_too() {
    let line = "replay @/corpus/map.trace --json --subject classic";
    assert_eq!(run(line, 0)["skipped"], 0);
    for option in ["--without sort", "--range 0..4", "--max-n 5"] {
        assert_eq!(run(&format!("{line} {option}"), 2)["skipped"], 1);
    }
}

#[test]
fn wrong_values_of_the_new_flags_are_status_2() {
    run("check --without no_such_event", 2);
    run("check --without init,init_with", 2);
    run("check --range 9..1", 2);
    run("check --time soon", 2);
    run("init cobol", 2);
    run("init python --shape tree", 2);
}

#[test]
fn verbose_adds_the_corners() {
    let folder = tempfile::tempdir().unwrap();
    for line in [
        "check --subject classic --driver random --n 5 --steps 500",
        "replay @/corpus/map.trace --subject classic",
    ] {
        let plain = run_in(folder.path(), line, 0);
        let verbose = run_in(folder.path(), &format!("{line} --verbose"), 0);
        assert!(verbose.len() > plain.len() && verbose.contains("overwrite"));
    }
}

#[test]
fn a_failure_keeps_its_new_fields() {
    let line = "check --json --keep-going --subject breaks-payload --driver random --steps 2000 \
                --max-n 5";
    let report = run(line, 1);
    let failure = &report["failure"];
    assert_eq!(*failure, report["failures"][0]);
    assert_eq!(failure.get("set"), Some(&Value::Null));
    assert!(failure["hints"].is_array());
    assert_eq!(failure["violated"][0]["property"], "payload");
    assert!(failure["violated"][0]["headline"].is_string());
}

#[cfg(unix)]
#[test]
fn a_failure_names_its_set_and_its_quiet_steps() {
    let line = "replay @/corpus/quiet-store.trace --json --no-shrink -- sh @/store.sh removed";
    let failure = &run(line, 1)["failure"];
    assert_eq!(failure["set"], 1);
    assert_eq!(
        strings(&failure["trace"]),
        ["init 2", "quiet new", "quiet save", "remove 0"]
    );
    assert_eq!(failure["violated"][0]["property"], "delta");
}

#[test]
fn a_timed_run_gives_its_last_seed() {
    let line = "check --json --time 1s --seed 7 --driver random --n 5 --steps 200";
    let report = run(line, 0);
    assert_eq!(report["seed"], 7);
    assert!(report["last_seed"].as_u64() > Some(7));
    assert_eq!(report["interrupted"], false);
}

#[cfg(unix)]
#[test]
fn sigterm_ends_a_timed_run_with_its_report() {
    use std::process::Stdio;
    use std::time::Duration;

    let folder = tempfile::tempdir().unwrap();
    let line = "check --json --time 1m --driver random --steps 200 -- sh -c";
    let mut check = command(folder.path(), line);
    check.args([r#"tee -a requests | sh "$0""#, &format!("{HERE}/map.sh")]);
    let mut child = check.stdout(Stdio::piped()).spawn().unwrap();
    let requests = || fs::read_to_string(folder.path().join("requests")).unwrap_or_default();
    while requests().lines().count() < 5000 && child.try_wait().unwrap().is_none() {
        std::thread::sleep(Duration::from_millis(20));
    }
    assert_eq!(child.try_wait().unwrap(), None);
    let kill = format!("kill -TERM {}", child.id());
    Command::new("sh").args(["-c", &kill]).status().unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(0), "{output:?}");
    let report: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(report["interrupted"], true);
}

#[test]
fn the_corpus_opens_whole() {
    let listed = run("corpus list --json --corpus @/corpus", 0);
    let traces = listed["traces"].as_array().unwrap();
    let outline = |trace: &Value| json!([trace["name"], trace["state"], trace["steps"]]);
    assert_eq!(
        Value::from_iter(traces.iter().map(outline)),
        json!([
            ["map", "accepted", 11],
            ["quiet-map", "accepted", 9],
            ["quiet-store", "accepted", 9],
            ["store", "accepted", 13],
            ["breaks-payload-remove-payload", "pending", 4],
        ])
    );
    run("replay @/corpus/pending --subject breaks-payload", 1);
    run("replay @/corpus/pending --subject classic", 0);
}

#[test]
fn the_catalogue_says_which_faults_need_a_fuzzer() {
    let listed = run("catalog --json", 0);
    let sets = listed["sets"].as_array().unwrap();
    assert!(sets.iter().all(|set| set["needs_a_fuzzer"].is_boolean()));
    assert!(sets.iter().any(|set| set["needs_a_fuzzer"] == true));
}

#[cfg(unix)]
#[test]
fn itf_has_the_variables_of_maps_and_stores() {
    let folder = tempfile::tempdir().unwrap();
    let state = |name: &str, shape: &str, index: usize| {
        let line = format!("replay @/corpus/{name}.trace --itf {name}.json -- sh @/{shape}.sh");
        run_in(folder.path(), &line, 0);
        let text = fs::read(folder.path().join(format!("{name}.json"))).unwrap();
        fs::remove_file(folder.path().join(format!("{name}.json"))).unwrap();
        serde_json::from_slice::<Value>(&text).unwrap()["states"][index].take()
    };
    let int = |value: i64| json!({"#bigint": value.to_string()});

    let put = state("map", "map", 1);
    assert_eq!(put["dense"], json!([int(4)]));
    assert_eq!(put["sparse"], json!({"#map": [[int(4), int(0)]]}));
    assert_eq!(put["P"], json!({"#map": [[int(4), int(40)]]}));
    let pairs = json!({"#set": [{"#tup": [int(4), int(40)]}]});
    assert_eq!(put["payloads"], pairs);
    assert_eq!(put["result"], json!({"#set": [true]}));

    let iterated = state("store", "store", 8);
    assert_eq!(iterated["set"], int(2));
    assert_eq!(iterated["visited"], json!([int(0), int(2), int(3)]));
    assert_eq!(iterated["removed"], json!({"#set": [int(1), int(2)]}));
    assert_eq!(iterated["failed"], false);

    let wiped_out = state("quiet-store", "store", 6);
    assert_eq!([&wiped_out["quiet"], &wiped_out["failed"]], [true, true]);
}

#[test]
fn init_writes_each_shape_in_each_language() {
    for (language, beside, adapters) in [
        (
            "python",
            "sparsecheck.py",
            "adapter.py map_adapter.py store_adapter.py",
        ),
        (
            "java",
            "SparseCheck.java",
            "Adapter.java MapAdapter.java StoreAdapter.java",
        ),
        (
            "cpp",
            "sparsecheck.hpp",
            "adapter.cpp map_adapter.cpp store_adapter.cpp",
        ),
        (
            "javascript",
            "sparsecheck.mjs",
            "adapter.mjs map_adapter.mjs store_adapter.mjs",
        ),
    ] {
        for (shape, adapter) in ["domain", "map", "store"].iter().zip(adapters.split(' ')) {
            let folder = tempfile::tempdir().unwrap();
            let folder = folder.path();
            run_in(folder, &format!("init {language} --shape {shape}"), 0);
            assert!(folder.join(adapter).is_file() && folder.join(beside).is_file());
        }
    }
}

#[test]
fn init_rust_takes_sparsecheck_from_a_folder() {
    let folder = tempfile::tempdir().unwrap();
    run_in(folder.path(), "init rust --path no-such-folder", 2);
    run_in(
        folder.path(),
        "init rust --shape store --path @/../../..",
        0,
    );
    for file in [
        "Cargo.toml",
        "tests/conformance/adapter.rs",
        "tests/conformance/main.rs",
        "tests/conformance/cli.rs",
        "fuzz/fuzz_targets/conformance.rs",
    ] {
        assert!(folder.path().join(file).is_file(), "{file}");
    }
}

#[test]
fn init_adds_a_workflow_and_overwrites_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let read = |file| fs::read_to_string(folder.join(file)).unwrap();
    run_in(folder, "init python", 0);
    fs::write(folder.join("adapter.py"), read("adapter.py") + "# mine\n").unwrap();
    run_in(folder, "init python", 2);
    run_in(
        folder,
        "init python --workflow --git file:///sparsecheck",
        0,
    );
    assert!(read("adapter.py").ends_with("# mine\n"));
    assert!(read(".github/workflows/sparsecheck.yml").contains("file:///sparsecheck"));
}
