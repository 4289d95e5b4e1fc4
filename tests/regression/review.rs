//! `corpus list`, `show`, `review` and `prune`.

use serde_json::json;

use crate::regression::scratch::{ACCEPTED, PENDING, Scratch};

fn with_three_pending() -> Scratch {
    let scratch = Scratch::new();
    scratch
        .pending("alpha", "# why; init 2; remove 0")
        .pending("beta", "init 3")
        .pending("gamma", "init 4");
    scratch
}

#[test]
fn list_names_every_file_even_a_broken_one() {
    let scratch = with_three_pending();
    scratch.accepted("deep/typo", "init 2; remvoe 0");
    let ran = scratch
        .run("corpus list")
        .exits(0)
        .prints("1 accepted, 3 pending");
    ran.prints("typo.trace:2: unknown event")
        .prints("2 steps  init 2; remove 0");
    let listed = scratch.run("corpus list --pending --json").exits(0).json();
    assert_eq!(listed["traces"].as_array().unwrap().len(), 3);
    let alpha = &listed["traces"][0];
    assert_eq!(
        (&alpha["name"], &alpha["header"]),
        (&json!("alpha"), &json!(["why"]))
    );
    let listed = scratch
        .run("corpus --corpus tests/corpus list --accepted --json")
        .json();
    assert_eq!(listed["traces"][0]["name"], "deep/typo");
    assert!(listed["traces"][0]["error"].is_string() && listed["traces"][1].is_null());
}

#[test]
fn without_a_corpus_there_is_nothing_to_do() {
    let scratch = Scratch::new();
    for command in ["corpus list", "corpus review", "corpus review --accept-all"] {
        scratch
            .run(command)
            .exits(0)
            .prints("there is no folder tests/corpus");
    }
    scratch.run("corpus prune").exits(0);
    assert!(!scratch.path("tests").exists());
}

#[test]
fn show_prints_the_file_and_what_it_does_to_the_subject() {
    let scratch = with_three_pending();
    for name in [
        "alpha",
        "pending/alpha.trace",
        "./tests/corpus/pending/alpha.trace",
    ] {
        let ran = scratch.run(&format!("corpus show {name}")).exits(0);
        ran.prints("1 | # why").prints("passes on SparseSet");
    }
    let ran = scratch
        .run("corpus show alpha --subject breaks-gluing")
        .exits(0);
    ran.prints("fails on breaks-gluing at level ref1, at line 3")
        .prints("remove/inv6/INV");
    assert!(
        !scratch
            .run("corpus show alpha --no-replay")
            .stdout
            .contains("passes")
    );
    scratch
        .run("corpus show alhpa")
        .refuses("did you mean `alpha`?");
    scratch.pending("typo", "init 2; remvoe 0");
    scratch
        .run("corpus show typo")
        .prints("2 | remvoe 0")
        .refuses("typo.trace:2");
}

#[test]
#[cfg(unix)]
fn foreign_text_drives_no_terminal() {
    let scratch = Scratch::new();
    let title = "a\x1b]0;title\x07\u{202e}";
    scratch.pending(title, &format!("# {title}; init 1"));
    for arguments in [
        "list",
        &format!("show '{title}'"),
        "review",
        "review --accept-all",
        "report",
    ] {
        let ran = scratch.run(&format!("corpus {arguments}"));
        let ran = ran.prints(r"a\u{1b}]0;title\u{7}\u{202e}");
        assert!(
            !ran.stdout.contains(['\x1b', '\x07', '\u{202e}']),
            "{ran:?}"
        );
    }
}

#[test]
fn without_a_terminal_a_review_lists_and_names_the_flags() {
    let scratch = with_three_pending();
    scratch
        .run("corpus review")
        .prints("alpha")
        .refuses("--accept-all");
    assert_eq!(scratch.files(PENDING).len(), 3);
}

#[test]
fn flags_accept_reject_and_skip() {
    let scratch = with_three_pending();
    let ran = scratch
        .run("corpus review --accept alpha --reject beta")
        .exits(0);
    ran.prints("1 accepted, 1 rejected, 1 still pending");
    assert_eq!(
        scratch.read("tests/corpus/alpha.trace"),
        "# why\ninit 2\nremove 0\n"
    );
    assert_eq!(scratch.files(PENDING), ["gamma.trace"]);

    for (flags, kept) in [
        (
            "--accept-all --reject beta",
            &["alpha.trace", "gamma.trace"][..],
        ),
        ("--reject-all --accept beta", &["beta.trace"]),
    ] {
        let scratch = with_three_pending();
        scratch.run(&format!("corpus review {flags}")).exits(0);
        assert_eq!(scratch.files(ACCEPTED), kept);
        assert_eq!(scratch.files(PENDING), [""; 0]);
    }
}

#[test]
fn a_wrong_name_stops_a_review_before_it_touches_a_file() {
    let scratch = with_three_pending();
    scratch.accepted("kept", "init 1");
    scratch
        .run("corpus review --reject-all --accept gama")
        .refuses("did you mean `gamma`?");
    scratch
        .run("corpus review --accept beta --reject beta")
        .refuses("both");
    scratch
        .run("corpus review --reject tests/corpus/kept.trace")
        .refuses("unknown pending trace");
    assert_eq!(
        (scratch.files(ACCEPTED).len(), scratch.files(PENDING).len()),
        (1, 3)
    );
}

#[test]
fn accepting_never_overwrites() {
    let scratch = with_three_pending();
    scratch
        .accepted("beta", "init 9")
        .accepted("beta-2", "broken")
        .accepted("gamma", "init 4");
    scratch
        .run("corpus review --accept-all")
        .exits(0)
        .prints("beta-3.trace");
    let texts = scratch.files(ACCEPTED).into_iter().skip(1);
    let texts = texts.map(|name| scratch.read(&format!("{ACCEPTED}/{name}")));
    assert_eq!(
        Vec::from_iter(texts),
        ["broken\n", "init 3\n", "init 9\n", "init 4\n"]
    );
}

#[test]
#[cfg(unix)]
fn a_link_does_not_make_an_accepted_trace_pending() {
    let scratch = Scratch::new();
    scratch
        .write("elsewhere/a.trace", "init 1")
        .accepted("b", "init 2");
    for name in [PENDING, "tests/corpus/shared"] {
        std::os::unix::fs::symlink("../../elsewhere", scratch.path(name)).unwrap();
    }
    scratch.run("corpus review --reject-all").exits(0);
    scratch.run("corpus prune").exits(0);
    assert_eq!(scratch.files("elsewhere"), ["a.trace"]);
}

#[test]
fn a_broken_trace_stays_pending_and_holds_up_no_other() {
    let scratch = with_three_pending();
    scratch
        .pending("beta", "init 2; remvoe 0")
        .accepted("also-broken", "?");
    scratch
        .run("corpus review --accept-all")
        .prints("2 accepted")
        .refuses("beta.trace:2");
    assert_eq!(scratch.files(PENDING), ["beta.trace"]);
    scratch
        .run("corpus review --reject beta")
        .exits(0)
        .prints("1 rejected");
}

/// Types `keys` into a review, and returns the screen. `script`, of util-linux, is the terminal.
#[cfg(target_os = "linux")]
fn review_on_a_terminal(scratch: &Scratch, keys: &[u8]) -> String {
    use std::io::{Read, Write};
    use std::process::Stdio;

    let review = r#""$PROGRAM" corpus review --subject breaks-gluing"#;
    let mut script = scratch.command("script");
    script
        .args(["-qec", review, "/dev/null"])
        .env("PROGRAM", crate::regression::scratch::PROGRAM)
        .env("SHELL", "/bin/sh");
    let mut child = script
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .expect("`script` is installed");
    let (mut typed, mut screen) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    typed.write_all(keys).unwrap();
    let mut shown = String::new();
    screen.read_to_string(&mut shown).unwrap();
    assert!(child.wait().unwrap().success(), "{shown}");
    shown
}

#[test]
#[cfg(target_os = "linux")]
fn the_end_of_an_escape_sequence_is_not_a_key() {
    // Shift+Up, F3, Shift+F3, F4, Ctrl+F2, the console's F1, Alt+Up and Alt+a, then s and q.
    let keys = b"\x1b[1;2A\x1bOR\x1b[1;2R\x1bOS\x1bO5Q\x1b[[A\x1b\x1b[A\x1basq";
    let shown = review_on_a_terminal(&with_three_pending(), keys);
    assert!(
        shown.contains("[2/3]") && !shown.contains("[3/3]"),
        "{shown}"
    );
    assert!(shown.contains("0 accepted, 0 rejected, 3 still"), "{shown}");
}

#[test]
#[cfg(target_os = "linux")]
fn on_a_terminal_keys_decide() {
    let scratch = with_three_pending();
    scratch
        .pending("bad", "nonsense")
        .pending("omega", "init 5")
        .pending("zeta", "init 6");
    // `x` means nothing, and neither does `a` for the broken second file.
    let shown = review_on_a_terminal(&scratch, b"xaasrsq");

    for text in [
        "[1/6]",
        "fails on breaks-gluing",
        "unknown event",
        "1 accepted, 1 rejected, 4 still",
    ] {
        assert!(shown.contains(text), "no {text:?} in:\n{shown}");
    }
    assert_eq!(scratch.files(ACCEPTED), ["alpha.trace"]);
    assert_eq!(
        scratch.files(PENDING),
        ["bad.trace", "gamma.trace", "omega.trace", "zeta.trace"]
    );
}

#[test]
fn prune_deletes_repeated_pending_traces_and_no_accepted_one() {
    let scratch = with_three_pending();
    scratch
        .accepted("old", "init 3")
        .accepted("old-twin", "init 3");
    scratch
        .pending("alpha-2", "INIT 2; remove 0")
        .pending("broken", "?");
    scratch
        .run("corpus prune --dry-run")
        .exits(0)
        .prints("would delete 2 files");
    assert_eq!(scratch.files(PENDING).len(), 5);
    scratch
        .run("corpus prune")
        .exits(0)
        .prints("beta.trace: the same steps as");
    assert_eq!(
        scratch.files(PENDING),
        ["alpha.trace", "broken.trace", "gamma.trace"]
    );
    assert_eq!(scratch.files(ACCEPTED).len(), 2);
}
