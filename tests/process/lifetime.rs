//! No child or grandchild outlives the run, however the run ends.

use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Stdio};
use std::time::Duration;
use std::{fs, thread};

use rustix::process::{Pid, Signal, kill_process};
use sparsecheck::{Check, Target, Verdict};

use crate::process::mock::{EMPTY, SPARSECHECK, Sandbox, on_remove, say};

/// Each records a process in `pids`. They end by themselves in a minute if the test fails.
const GRANDCHILD: &str = "echo $$ >>pids; sleep 60 & echo $! >>pids;";
/// An orphan in a session of its own. The wait is for it to have left the group.
const DAEMON: &str = "echo $(setsid sh -c 'echo $$; exec sleep 60 >&-' &) >>pids;";

const REPLAY: [&str; 5] = ["replay", "--trace", "init 1; remove 0", "--timeout", "60"];

fn survivors(sandbox: &Sandbox) -> Vec<String> {
    let pids = sandbox.read("pids");
    assert!(pids.split_whitespace().count() >= 2);
    let runs = |pid: &&str| {
        fs::read_to_string(format!("/proc/{pid}/stat")).is_ok_and(|stat| !stat.contains(") Z "))
    };
    pids.split_whitespace()
        .filter(runs)
        .map(str::to_owned)
        .collect()
}

#[track_caller]
fn eventually(holds: impl Fn() -> bool) {
    let held = (0..2000).any(|_| {
        thread::sleep(Duration::from_millis(10));
        holds()
    });
    assert!(held);
}

/// A run whose subject has reached `remove`, and replies once the file `go` exists.
fn waiting_run(sandbox: &Sandbox, wrapper: &[&str], descendants: &str) -> Child {
    let wait = format!(
        ": >ready; until [ -e go ]; do sleep 0.05; done; {}",
        say(EMPTY)
    );
    let mut command = sandbox.command("env");
    command.args(wrapper).arg(SPARSECHECK).args(REPLAY);
    command.args([
        "--",
        "sh",
        "-c",
        &format!("{descendants} {}", on_remove(&wait)),
    ]);
    let run = command
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    eventually(|| sandbox.0.path().join("ready").exists());
    run
}

#[test]
fn nothing_is_left_after_a_pass_a_crash_or_an_error() {
    for (action, status) in [(&*say(EMPTY), 0), ("exit", 1), ("echo oops", 2)] {
        let sandbox = Sandbox::new();
        let mock = format!("{GRANDCHILD} {DAEMON} {}", on_remove(action));
        sandbox.run_script(&REPLAY, &mock).expect(status, &[]);
        assert_eq!(survivors(&sandbox), [""; 0]);
    }
}

#[test]
fn a_subject_may_finish_at_the_end_of_input_but_not_stay() {
    let sandbox = Sandbox::new();
    let mock = format!(
        "{GRANDCHILD} {}; echo done >log; sleep 60",
        on_remove(&say(EMPTY))
    );
    sandbox.run_script(&REPLAY, &mock).expect(0, &[]);
    assert_eq!(sandbox.read("log"), "done\n");
    assert_eq!(survivors(&sandbox), [""; 0]);
}

#[test]
fn a_signal_ends_everything_before_it_ends_the_run() {
    for signal in [Signal::INT, Signal::TERM, Signal::HUP] {
        let sandbox = Sandbox::new();
        // The tests may have been started with some of these ignored.
        let run = waiting_run(
            &sandbox,
            &["--default-signal"],
            &format!("{GRANDCHILD} {DAEMON}"),
        );
        kill_process(Pid::from_child(&run), signal).unwrap();
        let output = run.wait_with_output().unwrap();
        assert_eq!(output.status.signal(), Some(signal.as_raw()));
        assert_eq!(survivors(&sandbox), [""; 0]);
        assert_eq!(output.stdout, b"", "the killing is not a finding");
    }
}

#[test]
fn the_group_ends_even_if_the_run_is_killed() {
    let sandbox = Sandbox::new();
    let mut run = waiting_run(&sandbox, &[], GRANDCHILD);
    assert_eq!(survivors(&sandbox).len(), 2);
    run.kill().unwrap();
    run.wait().unwrap();
    eventually(|| survivors(&sandbox).is_empty());
}

#[test]
fn nohup_is_honoured() {
    let sandbox = Sandbox::new();
    let run = waiting_run(&sandbox, &["nohup"], "");
    kill_process(Pid::from_child(&run), Signal::HUP).unwrap();
    fs::write(sandbox.0.path().join("go"), "").unwrap();
    assert!(run.wait_with_output().unwrap().status.success());
}

#[test]
fn a_child_that_the_run_inherits_is_spared() {
    let sandbox = Sandbox::new();
    let inherit = r#"sleep 60 >&- 2>&- & echo $$ $! >pids; exec "$@""#;
    let mut command = sandbox.command("sh");
    command
        .args(["-c", inherit, "sh", SPARSECHECK])
        .args(REPLAY);
    command.args(["--", "sh", "-c", &on_remove(&say(EMPTY))]);
    assert!(command.output().unwrap().status.success());
    let [inherited] = &survivors(&sandbox)[..] else {
        panic!("it was killed");
    };
    kill_process(
        Pid::from_raw(inherited.parse().unwrap()).unwrap(),
        Signal::KILL,
    )
    .unwrap();
}

#[test]
fn the_library_ends_the_group_with_the_run() {
    let sandbox = Sandbox::new();
    let mut command = sandbox.command("sh");
    command.args(["-c", &format!("{GRANDCHILD} {}", on_remove(&say(EMPTY)))]);
    let check = Check::new(Target::command(command).unwrap());
    let report = check.replay_trace(&"init 1; remove 0".parse().unwrap());
    assert_eq!(report.unwrap().verdict(), Verdict::Pass);
    eventually(|| survivors(&sandbox).is_empty());
}
