//! `corpus add`.

use sparsecheck::{Trace, TraceFile, catalog, fuzz};

use crate::regression::scratch::{ACCEPTED, PENDING, Scratch};

const CRASH: &str = "crash-0123456789abcdef0123456789abcdef01234567";
const LONG_WAY: &str = "init 9; save; bind 4; restore; remove 3; save";

fn decoded(bytes: &[u8]) -> Trace {
    fuzz::decode(bytes, catalog::find("breaks-gluing").unwrap().declaration())
}

fn with_an_artifact() -> Scratch {
    let target = catalog::find("breaks-gluing").unwrap();
    let scratch = Scratch::new();
    scratch.write(
        CRASH,
        fuzz::encode(&LONG_WAY.parse().unwrap(), target.declaration()).unwrap(),
    );
    scratch
}

fn only_trace(scratch: &Scratch, folder: &str) -> TraceFile {
    let [name] = &scratch.files(folder)[..] else {
        panic!("{:?}", scratch.files(folder))
    };
    TraceFile::read(scratch.path(folder).join(name)).unwrap()
}

#[test]
fn a_trace_is_added_as_typed_and_once() {
    let scratch = Scratch::new();
    let typed = "# mine\nINIT 2 # two\n\nremove 0";
    scratch.write("My Bug.txt", typed);
    for _ in 0..2 {
        scratch
            .run("corpus add 'My Bug.txt'")
            .exits(0)
            .prints("my-bug.trace (2 steps)");
    }
    assert_eq!(scratch.files(PENDING), ["my-bug.trace"]);
    assert_eq!(scratch.read("tests/corpus/pending/my-bug.trace"), typed);
    assert_eq!(scratch.read("My Bug.txt"), typed);
}

#[test]
fn utf16_becomes_text_that_a_diff_shows() {
    let scratch = Scratch::new();
    let bytes = "\u{feff}# é\ninit 2\n"
        .encode_utf16()
        .flat_map(u16::to_le_bytes);
    scratch
        .write("a.trace", Vec::from_iter(bytes))
        .run("corpus add a.trace")
        .exits(0);
    assert_eq!(
        scratch.read("tests/corpus/pending/a.trace"),
        "# é\ninit 2\n"
    );
}

#[test]
fn a_name_neither_overwrites_nor_leaves_the_corpus() {
    let scratch = Scratch::new();
    scratch
        .accepted("kept", "init 1")
        .write("new.trace", "init 2");
    scratch
        .run("corpus add new.trace --accept --name ../kept.trace")
        .exits(0);
    assert_eq!(scratch.files(ACCEPTED), ["kept-2.trace", "kept.trace"]);
    assert_eq!(scratch.read("tests/corpus/kept.trace"), "init 1\n");
}

#[test]
fn a_trace_with_a_typo_is_not_taken_for_an_artifact() {
    let scratch = Scratch::new();
    scratch.write("good.trace", "init 1");
    for name in [
        "a.trace",
        "notes",
        "crash-on-empty",
        &format!("{CRASH}.trace"),
    ] {
        scratch.write(name, "inti 2\nremove 0\n");
        let ran = scratch.run(&format!(
            "corpus add {name} good.trace --subject breaks-gluing"
        ));
        ran.refuses(&format!("{name}:1: unknown event `inti`"));
    }
    assert_eq!(scratch.files(PENDING), ["good.trace"]);
}

#[test]
fn an_artifact_that_reads_as_a_trace_is_still_an_artifact() {
    let text = "init 2\nremove 0\n";
    for (name, kind, expected) in [
        (CRASH, "", decoded(text.as_bytes())),
        ("renamed", "--as artifact", decoded(text.as_bytes())),
        (CRASH, "--as trace", text.parse().unwrap()),
    ] {
        let scratch = Scratch::new();
        scratch.write(name, text);
        scratch
            .run(&format!(
                "corpus add {name} {kind} --no-shrink --subject breaks-gluing"
            ))
            .exits(0);
        assert_eq!(*only_trace(&scratch, PENDING).trace(), expected);
    }
    assert_ne!(decoded(text.as_bytes()), text.parse().unwrap());
}

#[test]
fn an_artifact_becomes_a_shrunk_trace_that_guards_against_its_fault() {
    let scratch = with_an_artifact();
    scratch
        .run(&format!(
            "corpus add {CRASH} {CRASH} --subject breaks-gluing"
        ))
        .exits(0);
    let file = only_trace(&scratch, PENDING);
    assert_eq!(file.trace().to_string(), "init 2\nremove 0\n");
    assert_eq!(file.header().last().unwrap(), "found by: libFuzzer");
    scratch.run("corpus review --accept-all").exits(0);
    scratch
        .run("replay tests/corpus --subject breaks-gluing")
        .exits(1);
    scratch.run("replay tests/corpus").exits(0);
}

#[test]
fn a_trace_is_shrunk_on_request() {
    let scratch = Scratch::new();
    scratch.write("long.trace", crate::regression::scratch::lines(LONG_WAY));
    scratch
        .run("corpus add long.trace --shrink --accept --subject breaks-gluing")
        .exits(0);
    let file = only_trace(&scratch, ACCEPTED);
    assert!(file.path().ends_with("breaks-gluing-remove-gluing.trace"));
    assert_eq!(file.trace().to_string(), "init 2\nremove 0\n");
    assert_eq!(scratch.files(PENDING), [""; 0]);
}

#[test]
fn an_artifact_that_cannot_be_added_says_why() {
    let scratch = with_an_artifact();
    scratch
        .run(&format!("corpus add {CRASH}"))
        .refuses("`SparseSet` does not fail on its");
    assert!(!scratch.path("tests").exists());
    scratch.write(PENDING, "in the way");
    scratch
        .run(&format!("corpus add {CRASH} --subject breaks-gluing"))
        .refuses("not a directory");
}

#[test]
fn a_leak_that_only_a_sanitizer_sees_is_kept_and_explained() {
    let (scratch, name) = (Scratch::new(), format!("leak-{}", "a".repeat(40)));
    scratch.write(&name, [4, 0xC1, 0xC1]);
    scratch
        .run(&format!("corpus add {name}"))
        .exits(0)
        .prints("pending ");
    (scratch.run(&format!("corpus show {name}")).exits(0))
        .prints("passes on")
        .prints("A sanitizer found it");
}

#[test]
fn an_artifact_has_the_steps_that_follow_from_its_sets_stated_effects() {
    let target = sparsecheck::catalog::find("second-removal-repeats-a-key").unwrap();
    let (check, mut rng) = (
        sparsecheck::Check::new(target.clone()),
        fastrand::Rng::with_seed(0),
    );
    let mut inputs = (0..5000).map(|_| Vec::from_iter((0..96).map(|_| rng.u8(..))));
    let fails_only_as_it_runs = |bytes: &Vec<u8>| {
        let guessed = sparsecheck::fuzz::decode(bytes, target.declaration());
        std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| check.fuzz(bytes))).is_err()
            && check.replay_trace(&guessed).unwrap().failure().is_none()
    };
    let scratch = Scratch::new();
    scratch.write(CRASH, inputs.find(fails_only_as_it_runs).unwrap());
    let command = format!("corpus add {CRASH} --subject second-removal-repeats-a-key");
    scratch.run(&command).exits(0);
    assert_eq!(only_trace(&scratch, PENDING).trace().steps().len(), 3);
}
