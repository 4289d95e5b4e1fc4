//! `sparsecheck fuzz`.

use std::time::Duration;
use std::{fs, thread};

use rustix::process::{Pid, Signal, kill_process, test_kill_process};
use serde_json::json;

use crate::fuzz::project::{Project, summary};

const SHORTEST: &str = "init 2\nbind 0\nremove 0\n";

pub fn trials() -> Vec<libtest_mimic::Trial> {
    trials![
        a_quiet_night_is_seeded_minimised_and_passes,
        it_goes_on_after_a_crash_and_keeps_one_shrunk_trace,
        a_subject_that_ends_its_process_is_shrunk_too,
        a_crash_that_is_no_trace_is_kept_with_its_log,
        a_corpus_that_cannot_be_written_hides_nothing,
        a_target_that_cannot_get_going_is_given_up,
        an_interrupt_keeps_the_findings_and_leaves_no_child,
        a_kill_leaves_no_child,
        a_time_out_is_a_finding_only_if_it_happens_again,
        the_judge_reaches_the_targets,
        a_target_that_dies_with_no_input_does_not_pass,
        mistakes_are_named,
        a_leak_that_shows_at_exit_is_shrunk_too,
        a_wrapper_in_cargos_configuration_is_kept,
        a_mistake_in_a_target_is_built_once_and_not_blamed_on_the_sanitizer,
    ]
}

fn a_quiet_night_is_seeded_minimised_and_passes() {
    let project = Project::with(&["faulty", "parser", "sound"]);
    project.write("tests/corpus/fits.trace", "init 3\nremove 1\n");
    project.write("fuzz/artifacts/parser/untriaged/crash-1", "since mended");
    project.write("tests/corpus/too-large.trace", "init 1000000\n");
    let (status, night) = project.night("--time 1");
    assert_eq!((status, &night["verdict"]), (0, &json!("pass")), "{night}");
    let targets = night["targets"].as_array().unwrap();
    let fields = ["name", "trace_seeds", "executions", "inputs_kept"];
    let rows = targets.iter().map(|row| fields.map(|name| &row[name]));
    let expected = json!([["parser", null, 31, 1], ["sound", 1, 31, 1]]);
    assert_eq!(json!(Vec::from_iter(rows)), expected);
    assert_eq!(project.names_in("fuzz/corpus/sound"), ["merged"]);
}

fn it_goes_on_after_a_crash_and_keeps_one_shrunk_trace() {
    let project = Project::with(&["faulty"]);
    // The time only has to outlast the first crash, however slow the machine.
    let repeated = ["2", "10", "60"].into_iter().find_map(|time| {
        let (status, night) = project.night(&format!("faulty --time {time}"));
        assert_eq!(status, 1);
        (night["findings"][0]["times"] != 1).then_some(night)
    });
    let night = repeated.unwrap();
    let [finding] = &night["findings"].as_array().unwrap()[..] else {
        panic!("{night}");
    };
    assert_eq!(project.names_in("tests/corpus/pending").len(), 1);
    assert_eq!(project.names_in("fuzz/artifacts/faulty").len(), 2);
    let text = project.read(&finding["pending"]);
    assert!(text.ends_with(SHORTEST), "{text}");
}

fn the_judge_reaches_the_targets() {
    let project = Project::with(&["judged", "sound"]);
    let (status, night) = project.night("--time 1 --judge machines");
    assert_eq!(status, 0, "{night}");
}

fn a_target_that_dies_with_no_input_does_not_pass() {
    let (status, night) = Project::with(&["vanishes"]).night("--time 1");
    assert_eq!(
        (status, &night["findings"][0]["times"]),
        (1, &json!(30)),
        "{night}"
    );
    let reason = night["targets"][0]["given_up"].as_str().unwrap();
    assert!(reason.contains("no input to blame"), "{reason}");
}

fn a_time_out_is_a_finding_only_if_it_happens_again() {
    let project = Project::with(&["hangs", "stalls"]);
    let (status, night) = project.night("stalls --time 1");
    assert_eq!(
        (status, &night["targets"][0]["timeouts_dismissed"]),
        (0, &json!(1)),
        "{night}"
    );
    assert_eq!(project.names_in("fuzz/artifacts/stalls"), [""; 0]);
    let (status, night) = project.night("hangs --time 1");
    assert_eq!(
        (status, &night["findings"][0]["cause"]),
        (1, &json!("libFuzzer: timeout"))
    );
}

fn a_subject_that_ends_its_process_is_shrunk_too() {
    let project = Project::with(&["aborts"]);
    let (status, night) = project.night("--time 1");
    let finding = &night["findings"][0];
    assert_eq!(finding["trace"], json!(["init 1", "bind 0"]), "{night}");
    assert!(project.read(&finding["pending"]).contains("bind/crash"));
    assert_eq!(project.names_in("tests/corpus/pending").len(), 1);
    assert_eq!(status, 1);
}

fn a_leak_that_shows_at_exit_is_shrunk_too() {
    let project = Project::with(&["leaks"]);
    let (status, night) = project.night("--time 1");
    let finding = &night["findings"][0];
    assert_eq!(finding["trace"], json!(["init 1", "bind 0"]), "{night}");
    assert!(
        project
            .read(&finding["pending"])
            .contains("# sanitizer: LeakSanitizer: detected")
    );
    assert_eq!((status, &finding["detail"]), (1, &json!("a memory leak")));
}

fn a_crash_that_is_no_trace_is_kept_with_its_log() {
    let project = Project::with(&["parser"]);
    project.write("fuzz/corpus/parser/old", "!old");
    let (status, night) = project.night("--time 1");
    let finding = &night["findings"][0];
    assert_eq!((status, &finding["pending"]), (1, &json!(null)));
    assert_eq!(project.read(&finding["artifacts"][0]), "!old");
    assert!(project.read(&finding["log"]).contains("cannot parse that"));
    assert!(!project.path("fuzz/corpus/parser/old").exists());

    // It is tried again the next night, and stays where it is.
    let output = project.command("--time 1").output().unwrap();
    let text = String::from_utf8(output.stdout).unwrap();
    assert!(text.starts_with("fail: 1 finding in "), "{text}");
    assert!(text.contains("cannot parse that"), "{text}");
    assert_eq!(project.read(&finding["artifacts"][0]), "!old");
}

fn a_corpus_that_cannot_be_written_hides_nothing() {
    let project = Project::with(&["faulty"]);
    project.write("tests/corpus/pending", "a file in the way");
    let (status, night) = project.night("faulty --time 1");
    let finding = &night["findings"][0];
    assert!(status == 1 && finding["not_saved"].is_string(), "{night}");
    let beside = format!("{}.trace", finding["artifacts"][0].as_str().unwrap());
    assert!(project.read(&json!(beside)).ends_with(SHORTEST));
}

fn a_target_that_cannot_get_going_is_given_up() {
    let project = Project::with(&["hopeless"]);
    let (status, night) = project.night("--time 1h");
    let reason = night["targets"][0]["given_up"].as_str().unwrap();
    assert!(status == 1 && reason.contains("the empty input"), "{night}");
}

/// Sends `signal` once the target `sleeps` runs, and waits until that has gone.
fn signalled(project: &Project, arguments: &str, signal: Signal) -> std::process::Output {
    let night = project.command(arguments).spawn().unwrap();
    let sleeper = eventually(|| {
        let text = fs::read_to_string(project.path("asleep")).ok()?;
        Pid::from_raw(text.parse().ok()?)
    });
    kill_process(Pid::from_child(&night), signal).unwrap();
    let output = night.wait_with_output().unwrap();
    eventually(|| {
        // Where nothing reaps orphans, a dead one lingers as a zombie.
        let state = fs::read_to_string(format!("/proc/{}/stat", sleeper.as_raw_pid()));
        let is_zombie = state.is_ok_and(|state| state.contains(") Z "));
        (is_zombie || test_kill_process(sleeper).is_err()).then_some(())
    });
    output
}

fn eventually<T>(mut attempt: impl FnMut() -> Option<T>) -> T {
    let mut pauses = (0..3000).map(|_| thread::sleep(Duration::from_millis(20)));
    pauses.find_map(|()| attempt()).expect("within a minute")
}

fn an_interrupt_keeps_the_findings_and_leaves_no_child() {
    let project = Project::with(&["faulty", "sleeps"]);
    let output = signalled(&project, "faulty sleeps --json", Signal::INT);
    let (status, night) = summary(&output);
    assert_eq!((status, &night["interrupted"]), (1, &json!(true)));
    let pending = project.read(&night["findings"][0]["pending"]);
    assert!(pending.ends_with(SHORTEST));
}

fn a_kill_leaves_no_child() {
    let output = signalled(&Project::with(&["sleeps"]), "sleeps", Signal::KILL);
    assert_eq!(output.status.code(), None);
}

fn mistakes_are_named() {
    let project = Project::with(&["sound", "unusable"]);
    let refuses = |arguments, cause| {
        let output = project.command(arguments).output().unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        assert!(message.contains(cause), "{message}");
        assert_eq!(output.status.code(), Some(2));
    };
    refuses(
        "suond",
        "unknown fuzz target `suond`; did you mean `sound`?",
    );
    refuses("unusable", "(exit status: 2): a setting is missing");
    refuses("--time soon", "such as 90s, 10m or 8h");
    refuses(
        "--fuzz-dir elsewhere",
        "there is no cargo-fuzz project at elsewhere/Cargo.toml",
    );
    refuses("--locked", "--locked was passed");
    project.script("cargo-fuzz", "[ \"$2\" != build ]");
    refuses("sound", "the build of `sound` failed");
    project.write("tests/corpus/bad.trace", "init 2\nrestore\n");
    refuses("sound", "bad.trace:2");
    fs::remove_file(project.path("bin/cargo-fuzz")).unwrap();
    refuses("sound", "cargo install --locked cargo-fuzz");
}

fn a_wrapper_in_cargos_configuration_is_kept() {
    let project = Project::with(&["sound"]);
    project.write(".cargo/config.toml", "build.rustc-wrapper = 'bin/cache'");
    project.script("cache", "echo \"$@\" >>wrapped; \"$@\"");
    project.script(
        "cargo-fuzz",
        "[ \"$2\" != build ] || \"$RUSTC_WRAPPER\" echo compiled",
    );
    assert_eq!(project.night("--time 1").0, 0);
    assert!(project.read(&json!("wrapped")).contains("echo compiled"));
}

fn a_mistake_in_a_target_is_built_once_and_not_blamed_on_the_sanitizer() {
    for (status_with_the_sanitizer, build) in [(0, "address\n"), (1, "none\n")] {
        let project = Project::with(&["sound"]);
        project.script(
            "cargo-fuzz",
            "[ \"$2\" != build ] || { echo \"$4\" >>builds; exit 1; }",
        );
        project.script(
            "rustup",
            &format!(
                "shift 2; [ $1 = rustc ] || exec \"$@\"\n\
                 [ $2 = -vV ] || exit {status_with_the_sanitizer}\n\
                 echo 'release: 1.99.0-nightly'; echo 'host: any'"
            ),
        );
        let output = project.command("--sanitizer auto").output().unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        assert!(
            message.ends_with("the build of `sound` failed\n"),
            "{message}"
        );
        assert_eq!(
            message.contains("AddressSanitizer"),
            status_with_the_sanitizer == 1
        );
        assert_eq!(project.read(&json!("builds")), build);
    }
}
