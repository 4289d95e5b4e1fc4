//! A trace that no subject could be sent is the trace's mistake: status 2, with file, line and cause.

use crate::regression::scratch::{Scratch, lines};

/// Each trace has its mistake in its last step.
const MISTAKES: &[(&str, &str)] = &[
    (
        "init 2; remvoe 1",
        "unknown event `remvoe`; did you mean `remove`?",
    ),
    (
        "init 2; Remove-Below 1",
        "unknown event `Remove-Below`; did you mean `remove_below`?",
    ),
    (
        "init 2; xyzzy",
        "unknown event `xyzzy`; the events are init, init_with,",
    ),
    ("init 2; remove", "`remove` takes one value, but has 0"),
    ("init 2; bind 0 1", "`bind` takes one value, but has 2"),
    ("init 2; save 1", "`save` takes no value, but has 1"),
    ("init", "`init` takes N, or N and LO, but has 0"),
    ("init 0", "`init` needs N ≥ 1, not 0"),
    ("init 2; remove 1.0", "`1.0` is not an integer"),
    ("init 1,000", "`1,000` is not an integer; write digits only"),
    (
        "init 2; remove \u{2212}-1",
        "`\u{2212}-1` is not an integer",
    ),
    (
        "init 2; remove 9223372036854775808",
        "`9223372036854775808` does not fit a 64-bit",
    ),
    (
        "init 2 9223372036854775807",
        "2 values from 9223372036854775807 do not fit",
    ),
    ("init 2;remove 1", "`;` does not separate steps in a file"),
    (
        "remove 1",
        "a trace starts with `init` or `init_with` or `init_empty`, not `remove`",
    ),
    (
        "init_empty 2; put 1",
        "`put` takes a key and a payload, but has 1",
    ),
    (
        "init_empty 2; put 2 1",
        "`put 2 1` is outside its guard, as 2 is not in the universe",
    ),
    (
        "init_empty 2; put 1 0",
        "`put 1 0` is outside its guard, as 0 is no payload; those are from 1 to 2147483647",
    ),
    (
        "init_empty 2; put 1 2147483648",
        "`put 1 2147483648` is outside its guard, as 2147483648 is no payload",
    ),
    ("init_with", "`init_with` needs at least one value"),
    ("init_with 1 2 1", "`init_with` lists 1 twice"),
    ("init 3; intersect 2 2", "`intersect` lists 2 twice"),
    (
        "init 2; restore",
        "`restore` is outside its guard, as no checkpoint is open",
    ),
    (
        "init 2; save; init 2; restore",
        "`restore` is outside its guard",
    ),
    (
        "init 2; save; copy",
        "`copy` is outside its guard, as a checkpoint is open",
    ),
    ("init 2; use", "`use` takes the number of a set, but has 0"),
    (
        "init 2; save; new; restore; use 1",
        "`use 1` is outside its guard, as 1 is not the number of a set that exists",
    ),
    (
        "init 2; new; subtract 1",
        "`subtract 1` is outside its guard, as 1 is the current set",
    ),
    (
        "init 16777216; new; new; copy; new",
        "at most 4 sets of this size can exist at once",
    ),
    (
        "init 2; insert 2",
        "`insert 2` is outside its guard, as 2 is not in the universe",
    ),
];

#[test]
fn each_mistake_is_named_with_its_file_and_line() {
    let scratch = Scratch::new();
    for (steps, cause) in MISTAKES {
        let text = format!("# a comment\n\n{}", lines(steps));
        let expected = format!("error: a.trace:{}: {cause}", text.lines().count());
        let ran = scratch.write("a.trace", text).run("replay a.trace --json");
        assert_eq!(ran.refuses(&expected).stdout, "");
    }
}

#[test]
fn a_mistake_is_never_laid_on_the_subject() {
    let scratch = Scratch::new();
    scratch.accepted("a", "init 1; remove 0; restore");
    for command in ["replay tests/corpus", "check"] {
        let ran = scratch.run(&format!("{command} --subject breaks-crash"));
        ran.refuses("a.trace:3: `restore` is outside its guard");
    }
}

#[test]
fn what_is_no_trace_at_all_is_refused() {
    let scratch = Scratch::new();
    scratch
        .write("empty.trace", "# only this\n")
        .write("none/notes.txt", "");
    scratch.write("binary.trace", b"\x7fELF\x02\0\0\0");
    scratch
        .run("replay empty.trace")
        .refuses("empty.trace: the trace has no steps");
    scratch
        .run("replay binary.trace")
        .refuses("binary.trace:1: this is not text");
    scratch.write("padded.trace", "init 2\nclear\0\n");
    scratch
        .run("replay padded.trace")
        .refuses("padded.trace:2: this is not text");
    scratch
        .run("replay missing.trace")
        .refuses("missing.trace: ");
    scratch
        .run("replay none")
        .refuses("there is no *.trace file in none; a subfolder `pending` is run only if");
    scratch
        .run("replay --trace 'init 1; sav'")
        .refuses("--trace: line 1: unknown event `sav`");
    scratch
        .run("corpus list --corpus empty.trace")
        .refuses("empty.trace is not a folder");
}

#[test]
fn a_message_quotes_little_and_drives_no_terminal() {
    let scratch = Scratch::new();
    scratch.write("a.trace", format!("\x1b[2J{}", "x".repeat(10_000)));
    let ran = scratch.run("replay a.trace").refuses("`\\u{1b}[2Jxxx");
    assert!(ran.stderr.len() < 400, "{ran:?}");
}
