//! A set that ends its process leaves its trace: in a test, and on a user's own command line.
//!
//! This program is also that test and that command line, when `ROLE` says so.

#![allow(unsafe_code, reason = "safe code cannot free twice")]

use std::hint::black_box;
use std::io::{self, Write};
use std::process::{Command, ExitCode};
use std::sync::Once;
use std::{env, fs};

use libtest_mimic::Trial;
use serde_json::{Value, json};
use sparsecheck::Event::{Bind, Remove, Restore, Save};
use sparsecheck::{Builtin, Check, Declaration, Subject, Target, Universe, View, fuzz};
use tempfile::TempDir;

const ROLE: &str = "ABORTS_ROLE";
const FAULT: &str = "ABORTS_FAULT";
const PENDING: &str = "tests/corpus/pending/fragile-bind-crash.trace";

/// Its `bind` has the fault that `FAULT` names.
struct Fragile(Builtin);

impl Subject for Fragile {
    fn declare() -> Declaration {
        Declaration::new("fragile", &[Remove, Bind, Save, Restore]).max_n(100)
    }
    fn init(universe: Universe) -> Self {
        Self(Builtin::init(universe))
    }
    fn size(&self) -> usize {
        self.0.size()
    }
    fn show(&self, view: &mut View<'_>) {
        self.0.show(view);
        if has_fault("no-min") {
            view.min(None::<i32>);
        }
    }
    fn remove(&mut self, value: i64) {
        if has_fault("two") && value == 1 {
            return;
        }
        self.0.remove(value);
    }
    fn bind(&mut self, value: i64) {
        if has_fault("double-free") || has_fault("two") {
            println!("a line that is no reply");
            let memory = Box::into_raw(Box::new(value));
            for _ in 0..2 {
                // SAFETY: none; the allocator notices, and aborts.
                drop(black_box(unsafe { Box::from_raw(black_box(memory)) }));
            }
        } else if has_fault("overflow") && self.size() >= 40 {
            recurse(u64::MAX);
        } else if has_fault("needs-16-mib") {
            recurse(512);
        } else if has_fault("exit") {
            std::process::exit(0);
        } else if let Ok(Ok(signal)) = env::var(FAULT).map(|it| it.parse()) {
            raise_once(signal);
        }
        self.0.bind(value);
    }
    fn save(&mut self) {
        self.0.save();
    }
    fn restore(&mut self) {
        self.0.restore();
    }
}

fn has_fault(name: &str) -> bool {
    env::var(FAULT).is_ok_and(|it| it == name)
}

/// Each call takes at least 32 KiB.
fn recurse(depth: u64) -> u64 {
    let frame = [depth; 4096];
    match black_box(&frame)[0] {
        0 => 0,
        _ => recurse(depth - 1) + black_box(&frame)[1],
    }
}

fn raise_once(signal: i32) {
    unsafe extern "C" {
        safe fn raise(signal: i32) -> i32;
    }
    static ONCE: Once = Once::new();
    ONCE.call_once(|| _ = raise(signal));
}

struct Project {
    folder: TempDir,
    fault: &'static str,
}

impl Project {
    fn with(fault: &'static str) -> Self {
        let folder = TempDir::new().unwrap();
        Self { folder, fault }
    }

    fn command(&self, role: &str, arguments: &str) -> Command {
        let mut command = Command::new(env::current_exe().unwrap());
        command.args(shlex::split(arguments).unwrap());
        command.env(ROLE, role).env(FAULT, self.fault);
        command.env_remove("CI").env_remove("PWD");
        command.current_dir(&self.folder);
        command
    }

    /// The exit status, unless a signal ended it; standard output; standard error.
    fn run(&self, role: &str, arguments: &str) -> (Option<i32>, String, String) {
        let output = self.command(role, arguments).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        (
            output.status.code(),
            text(output.stdout),
            text(output.stderr),
        )
    }

    #[track_caller]
    fn prints(&self, arguments: &str, status: i32, text: &str) -> String {
        let (code, output, errors) = self.run("command", arguments);
        assert!(
            code == Some(status) && output.contains(text),
            "{code:?}\n{output}{errors}"
        );
        output
    }

    /// The failures of `check`.
    fn check(&self, options: &str) -> Value {
        let output = self.prints(&format!("check --json {options}"), 1, "");
        serde_json::from_str::<Value>(output.lines().last().unwrap()).unwrap()["failures"].take()
    }

    fn read(&self, path: &str) -> String {
        fs::read_to_string(self.folder.path().join(path)).unwrap()
    }
}

fn a_test_prints_its_trace_and_the_command_that_shrinks_it() {
    for (fault, signal, shortest) in [
        ("double-free", "SIGABRT", "init 1\n              bind 0"),
        ("overflow", "SIGSEGV", "init 40\n              bind 0"),
    ] {
        let project = Project::with(fault);
        let (status, _, errors) = project.run("test", "");
        assert_eq!(status, None, "{errors}");
        assert!(
            errors.contains(signal) && errors.contains("<- fails here"),
            "{errors}"
        );
        assert!(project.read(PENDING).contains("bind "));
        let (_, line) = errors.split_once("  shrink      sparsecheck ").unwrap();
        let action = line.lines().next().unwrap();
        project.prints(action, 1, shortest);
    }
}

fn a_signal_that_does_not_come_again_and_an_exit_fail_the_test_too() {
    for (fault, words) in [
        ("8", "SIGFPE"),
        ("5", "SIGTRAP"),
        ("11", "SIGSEGV"),
        ("exit", "the set called `exit`"),
    ] {
        let project = Project::with(fault);
        let (status, _, errors) = project.run("test", "");
        assert!(
            status.is_none() && errors.contains(words),
            "{status:?} {errors}"
        );
        assert!(project.read(PENDING).contains("bind "));
    }
}

fn a_set_gets_one_verdict_wherever_it_runs() {
    for (fault, status, verdict) in [("needs-16-mib", 0, "passes"), ("no-min", 1, "fails")] {
        let project = Project::with(fault);
        fs::write(project.folder.path().join("a.trace"), "init 2\nbind 0").unwrap();
        project.prints("replay a.trace", status, "");
        project.prints(
            "corpus show a --corpus .",
            0,
            &format!("{verdict} on fragile"),
        );
        assert_eq!(project.run("fuzzer", "").0, Some(101 * status), "{fault}");
    }
}

fn check_shrinks_it_and_saves_it() {
    let project = Project::with("overflow");
    let failure = &project.check("--driver random")[0];
    assert_eq!(failure["trace"], json!(["init 40", "bind 0"]), "{failure}");
    assert!(
        failure["violated"][0]["detail"]
            .to_string()
            .contains("overflowed its stack")
    );
    assert!(project.read(PENDING).ends_with("init 40\nbind 0\n"));
}

fn check_goes_on_past_it() {
    let failures = Project::with("two").check("--keep-going --steps 1000");
    let traces = [0, 1].map(|index| &failures[index]["trace"]);
    assert_eq!(
        json!(traces),
        json!([["init 1", "bind 0"], ["init 2", "remove 1"]])
    );
}

fn the_corpus_commands_and_replay_outlive_it() {
    let project = Project::with("double-free");
    let steps = "init 9\nremove 3\nsave\nbind 4\nrestore\n";
    fs::write(project.folder.path().join("long.trace"), steps).unwrap();
    project.prints("replay long.trace --no-shrink", 1, "bind 4   <- fails here");
    project.prints("corpus add --shrink long.trace", 0, PENDING);
    project.prints("corpus add long.trace", 0, "pending/long.trace");
    let shown = project.prints("corpus show long fragile-bind-crash", 0, "double free");
    assert_eq!(shown.matches("fails on fragile").count(), 2, "{shown}");
    project.prints("corpus review --accept-all", 0, "2 accepted");
    project.prints("corpus report", 1, "fragile-bind-crash");

    let (_, _, errors) = project.run("test", "");
    assert!(
        errors.contains("found by    tests/corpus/fragile-bind-crash.trace"),
        "{errors}"
    );
    assert!(!project.folder.path().join(PENDING).exists());
}

fn a_trace_from_a_pipe_is_replayed_too() {
    let project = Project::with("double-free");
    let (reader, mut writer) = io::pipe().unwrap();
    writer.write_all(b"init 9\nbind 4\n").unwrap();
    drop(writer);
    let mut replay = project.command("command", "replay /dev/stdin");
    let output = replay.stdin(reader).output().unwrap();
    let printed = String::from_utf8(output.stdout).unwrap();
    assert!(printed.contains("bind 0   <- fails here"), "{printed}");
}

fn of_several_sets_the_named_one_is_run() {
    let project = Project::with("double-free");
    project.run("test", "");
    for (arguments, status, text) in [
        (format!("replay {PENDING}"), 0, "pass"),
        (
            format!("replay {PENDING} --subject fragile"),
            1,
            "fail: fragile",
        ),
        (format!("corpus show {PENDING}"), 0, "fails on fragile"),
        (
            "check --subject brittle".into(),
            2,
            "own sets are: SparseSet, fragile",
        ),
    ] {
        let (code, output, errors) = project.run("several", &arguments);
        let printed = output + &errors;
        assert!(code == Some(status) && printed.contains(text), "{printed}");
    }
}

pub fn play() -> Option<ExitCode> {
    match env::var(ROLE).ok()?.as_str() {
        "command" => {
            println!("a program may print first");
            return Some(sparsecheck::cli::main::<Fragile>());
        }
        "several" => {
            let sets = [Target::of::<Builtin>(), Target::of::<Fragile>()];
            return Some(sparsecheck::cli::main_for_any(sets));
        }
        "fuzzer" => {
            let trace = "init 2; bind 0".parse().unwrap();
            Check::of::<Fragile>().fuzz(&fuzz::encode(&trace, &Fragile::declare()).unwrap());
        }
        _ => sparsecheck::assert_conforms::<Fragile>(),
    }
    Some(ExitCode::SUCCESS)
}

pub fn trials() -> Vec<Trial> {
    let trials = trials![
        a_test_prints_its_trace_and_the_command_that_shrinks_it,
        a_signal_that_does_not_come_again_and_an_exit_fail_the_test_too,
        a_set_gets_one_verdict_wherever_it_runs,
        check_shrinks_it_and_saves_it,
        check_goes_on_past_it,
        the_corpus_commands_and_replay_outlive_it,
        a_trace_from_a_pipe_is_replayed_too,
        of_several_sets_the_named_one_is_run,
    ];
    let ignored = |trial: Trial| trial.with_ignored_flag(!cfg!(target_os = "linux"));
    trials.into_iter().map(ignored).collect()
}
