//! What is beyond a limit is refused before it takes memory; what is within them stays small.

use std::fs::File;

use allocation_counter::measure;
use sparsecheck::trace::limits::{MAX_DEPTH, MAX_FILE_BYTES, MAX_N, MAX_STEPS};
use sparsecheck::{Trace, TraceFile};

use crate::regression::scratch::Scratch;

const LITTLE: u64 = 4096;

#[track_caller]
fn assert_refused_at_once(text: &str, message: &str) {
    let mut outcome = None;
    let memory = measure(|| outcome = TraceFile::from_bytes("a.trace", text.as_bytes()).err());
    assert_eq!(outcome.expect("it is refused").to_string(), message);
    assert!(memory.bytes_max < LITTLE, "{memory:?}");
}

#[test]
fn the_universe_is_limited() {
    assert_refused_at_once(
        "init 16777217",
        "a.trace:1: N = 16777217 is above the limit of 16,777,216",
    );
    for list in ["0 16777216", "-9223372036854775808 9223372036854775807"] {
        assert_refused_at_once(
            &format!("init_with {list}"),
            "a.trace:1: the values of `init_with` span more than the limit of 16,777,216 values",
        );
    }
    for largest in ["init 16777216", "init_with 16777215 0"] {
        assert_eq!(largest.parse::<Trace>().unwrap().universe().n(), MAX_N);
    }
}

#[test]
fn a_huge_set_is_judged_but_not_drawn() {
    let scratch = Scratch::new();
    scratch.write("a.trace", "init 1048577\nremove 1\nremove 0");
    let ran = scratch.run("replay a.trace --show --subject swaps-with-array-end");
    ran.exits(1)
        .prints("remove 1\n  The set is too large to draw.")
        .prints("a.trace:3: gluing");
}

#[test]
fn the_number_of_steps_is_limited() {
    assert_refused_at_once(
        &format!("init 1\n{}", "clear\n".repeat(MAX_STEPS)),
        "a.trace:1000001: a trace has at most 1,000,000 steps",
    );
}

#[test]
fn the_depth_of_checkpoints_is_limited() {
    assert_refused_at_once(
        &format!(
            "init 1\n{}restore\nsave\nsave\n",
            "save\n".repeat(MAX_DEPTH)
        ),
        "a.trace:100004: at most 100,000 checkpoints can be open",
    );
}

#[test]
fn a_file_above_the_limit_is_not_read() {
    let scratch = Scratch::new();
    let path = scratch.path("a.trace");
    File::create(&path)
        .unwrap()
        .set_len(MAX_FILE_BYTES + 1)
        .unwrap();
    let memory = measure(|| assert!(TraceFile::read(&path).is_err()));
    assert!(memory.bytes_max < LITTLE, "{memory:?}");
    for command in ["replay a.trace", "corpus add a.trace --as artifact"] {
        scratch
            .run(command)
            .refuses("a.trace: the file is larger than the limit of 64 MiB");
    }
}

/// The subject runs on another thread, so the whole of a process is measured.
#[test]
#[cfg(target_os = "linux")]
fn a_checkpoint_does_not_cost_a_copy_of_the_universe() {
    use crate::regression::scratch::{Ran, inner_run};
    use sparsecheck::{Builtin, Check, Verdict};

    const N: usize = 50_000;
    const DEPTH: usize = 400;
    if let Some(depth) = inner_run() {
        let depth = depth.parse().unwrap();
        let down = String::from_iter((0..depth).map(|value| format!("save; remove {value};")));
        let trace = format!("init {N}; {down}{}", "restore;".repeat(depth));
        let report = Check::of::<Builtin>().replay_trace(&trace.parse().unwrap());
        assert_eq!(report.unwrap().verdict(), Verdict::Pass);
        return print!("{}", std::fs::read_to_string("/proc/self/status").unwrap());
    }
    let peak_bytes = |depth: usize| {
        let ran = Ran::of(&mut Scratch::new().this_test(&depth.to_string())).exits(0);
        let (_, rest) = ran.stdout.split_once("VmHWM:").unwrap();
        1024 * rest
            .split_whitespace()
            .next()
            .unwrap()
            .parse::<usize>()
            .unwrap()
    };
    let each = peak_bytes(DEPTH).saturating_sub(peak_bytes(1)) / DEPTH;
    assert!(
        each < N / 8,
        "{each} bytes a checkpoint is a bit or more for each value"
    );
}

/// Runs the command line in at most 1 GB of address space.
#[cfg(target_os = "linux")]
fn within_a_gigabyte(scratch: &Scratch, arguments: &str) -> crate::regression::scratch::Ran {
    let script = format!("ulimit -v 1000000; exec \"$0\" {arguments}");
    let mut command = scratch.command("sh");
    command.args(["-c", &script, crate::regression::scratch::PROGRAM]);
    crate::regression::scratch::Ran::of(command.env("PROPTEST_CASES", "2"))
}

#[test]
#[cfg(target_os = "linux")]
fn a_checkpoint_costs_no_memory_for_the_sets_that_have_not_changed() {
    let scratch = Scratch::new();
    let trace = ["init 8\n", &"new\n".repeat(1023), &"save\n".repeat(40_000)].concat();
    scratch.write("deep.trace", trace);
    within_a_gigabyte(&scratch, "replay deep.trace --subject trailing-store").exits(0);
}

#[test]
#[cfg(target_os = "linux")]
fn the_proptest_driver_keeps_no_copies_of_a_large_universe() {
    let scratch = Scratch::new();
    let hello = r#"{"protocol":1,"events":["init_empty","put","remove"],"min_n":4000000}"#;
    let serve = format!(
        "exec {} serve --subject paged:live",
        crate::regression::scratch::PROGRAM
    );
    scratch.write(
        "adapter.sh",
        format!("read -r hello; echo '{hello}'; {serve}"),
    );
    within_a_gigabyte(&scratch, "check --driver proptest -- sh adapter.sh").exits(0);
}
