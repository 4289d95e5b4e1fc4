//! How a failure reaches the pending folder.

use sparsecheck::{Check, Driver, catalog};

use crate::regression::scratch::{ACCEPTED, PENDING, PROGRAM, Ran, Scratch, inner_run, lines};

const CHECK: &str = "check --subject breaks-gluing";
const NAME: &str = "breaks-gluing-remove-gluing.trace";

fn pending_text(scratch: &Scratch, name: &str) -> String {
    scratch.read(&format!("{PENDING}/{name}"))
}

#[test]
fn a_failure_is_written_with_what_broke_and_what_found_it() {
    let scratch = Scratch::new();
    scratch.run(CHECK).exits(1).prints(NAME);
    let text = pending_text(&scratch, NAME);
    assert!(text.starts_with(
        "# subject: breaks-gluing, at level ref1\n# broke: gluing (remove/inv6/INV): "
    ));
    assert!(
        text.ends_with("\n# found by: the exhaustive driver\ninit 2\nremove 0\n"),
        "{text}"
    );
    scratch
        .run(&format!("replay {PENDING} --subject breaks-gluing"))
        .exits(1);
    scratch.run(&format!("replay {PENDING}")).exits(0);
}

#[test]
fn one_fault_is_one_file_whoever_finds_it() {
    let scratch = Scratch::new();
    for driver in [
        "random --seed 1",
        "random --seed 2",
        "proptest",
        "exhaustive",
    ] {
        scratch
            .run(&format!("{CHECK} --driver {driver}"))
            .exits(1)
            .prints(NAME);
        assert_eq!(scratch.files(PENDING), [NAME]);
    }
    assert!(pending_text(&scratch, NAME).contains("the random driver with seed 1"));
}

#[test]
fn runs_at_the_same_time_write_one_file() {
    let scratch = Scratch::new();
    std::thread::scope(|scope| {
        for _ in 0..6 {
            scope.spawn(|| scratch.run(CHECK).exits(1).prints(NAME));
        }
    });
    assert_eq!(scratch.files(PENDING), [NAME]);
}

#[test]
fn a_simpler_trace_of_the_same_fault_takes_the_place_of_a_longer() {
    let scratch = Scratch::new();
    scratch.pending("breaks-gluing-remove-gluing", "init 9; save; remove 3");
    scratch.run(CHECK).exits(1);
    assert_eq!(scratch.files(PENDING), [NAME]);
    assert!(pending_text(&scratch, NAME).ends_with("\ninit 2\nremove 0\n"));
}

#[test]
fn another_file_of_that_name_is_left_alone() {
    const SECOND: &str = "breaks-gluing-remove-gluing-2.trace";
    for other in ["init 5; remove 4", "half a thought"] {
        let scratch = Scratch::new();
        scratch.pending("breaks-gluing-remove-gluing", other);
        scratch.run(CHECK).exits(1).prints(SECOND);
        assert_eq!(pending_text(&scratch, NAME), lines(other));

        scratch
            .run(&format!("corpus review --reject {NAME}"))
            .exits(0);
        scratch.run(CHECK).exits(1);
        assert_eq!(scratch.files(PENDING), [SECOND]);
    }
}

#[test]
fn a_subject_name_cannot_leave_the_folder_or_the_header() {
    use sparsecheck::{Declaration, Event, Subject, Universe, View};

    struct Stuck(Universe);
    impl Subject for Stuck {
        fn declare() -> Declaration {
            Declaration::new("../My Set\nclear", &[Event::Remove])
        }
        fn init(universe: Universe) -> Self {
            Self(universe)
        }
        fn size(&self) -> usize {
            self.0.n()
        }
        fn show(&self, view: &mut View<'_>) {
            view.live(self.0.values());
        }
        fn remove(&mut self, _: i64) {
            panic!("two\nlines");
        }
    }
    let scratch = Scratch::new();
    let check = Check::of::<Stuck>().corpus(scratch.path(ACCEPTED));
    let report = check.save_failures(true).run().unwrap();
    assert_eq!(scratch.files(PENDING), ["my-set-nclear-remove-crash.trace"]);
    let failure = report.failure().unwrap();
    let saved = sparsecheck::TraceFile::read(failure.saved_to().unwrap()).unwrap();
    assert_eq!(saved.trace(), failure.trace());
}

#[test]
fn pending_traces_are_not_replayed_as_accepted() {
    let scratch = Scratch::new();
    scratch
        .accepted("a", "init 1")
        .pending("fails", "init 2; remove 0")
        .pending("broken", "nonsense");
    scratch
        .run(&format!("{CHECK} --driver corpus"))
        .exits(0)
        .prints("1 trace,");
}

#[test]
fn no_save_and_the_library_write_nothing() {
    let scratch = Scratch::new();
    scratch.run(&format!("{CHECK} --no-save")).exits(1);
    let check = Check::new(catalog::find("breaks-gluing").unwrap());
    assert!(
        check
            .corpus(scratch.path(ACCEPTED))
            .run()
            .unwrap()
            .failure()
            .is_some()
    );
    assert!(!scratch.path("tests").exists());
}

#[test]
fn a_test_prints_the_trace_and_writes_it_unless_ci_is_set() {
    if inner_run().is_some() {
        let check = Check::new(catalog::find("breaks-gluing").unwrap());
        return check
            .driver(Driver::Corpus)
            .driver(Driver::Exhaustive)
            .assert();
    }
    let scratch = Scratch::new();
    let ran = Ran::of(scratch.this_test("").env("CI", "true")).exits(101);
    assert!(ran.stderr.contains("remove 0   <- fails here"), "{ran:?}");
    assert!(!scratch.path("tests").exists());

    let ran = Ran::of(&mut scratch.this_test("")).exits(101);
    assert!(ran.stderr.contains("remove 0   <- fails here"), "{ran:?}");
    assert_eq!(scratch.files(PENDING), [NAME]);

    scratch.run("corpus review --accept-all").exits(0);
    let ran = Ran::of(&mut scratch.this_test("")).exits(101);
    assert!(ran.stderr.contains(&format!("{NAME}:")), "{ran:?}");
    assert_eq!(scratch.files(PENDING), [""; 0]);
}

/// A file in the folder's place stops even the superuser, whom permissions do not.
#[test]
fn a_folder_that_cannot_be_written_does_not_hide_the_failure() {
    let scratch = Scratch::new();
    scratch.write(PENDING, "in the way");
    let ran = scratch
        .run(CHECK)
        .exits(1)
        .prints("remove 0   <- fails here");
    ran.prints("not saved").prints("pending: not a directory");
    let failure = scratch.run(&format!("{CHECK} --json")).exits(1).json()["failure"].take();
    assert!(failure["pending"].is_null() && failure["not_saved"].is_string());
}

/// The limit on file size kills the process in the middle of its first long write.
#[cfg(unix)]
fn killed_while_writing(scratch: &Scratch, arguments: &str) {
    let script = format!(r#"ulimit -c 0 && ulimit -f 1 && exec "$0" {arguments}"#);
    let ran = Ran::of(scratch.command("sh").args(["-c", &script, PROGRAM]));
    assert_eq!(ran.status, None, "{ran:?}");
}

#[test]
#[cfg(unix)]
fn a_killed_run_leaves_no_half_of_a_trace() {
    let scratch = Scratch::new();
    let long = format!("init 1{}", "; save".repeat(400));
    scratch.write("long.trace", lines(&long));
    killed_while_writing(
        &scratch,
        "corpus add long.trace --shrink --subject depth-in-u8",
    );
    let [leftover] = &scratch.files(PENDING)[..] else {
        panic!("it was killed while it wrote")
    };
    assert!(leftover.starts_with('.') && pending_text(&scratch, leftover).contains("\nsave\n"));
    scratch
        .run("corpus list")
        .exits(0)
        .prints("0 accepted, 0 pending");
    scratch.run("corpus add long.trace").exits(0);

    killed_while_writing(&scratch, "corpus review --accept-all");
    assert_eq!(pending_text(&scratch, "long.trace"), lines(&long));
    scratch
        .run("corpus list")
        .exits(0)
        .prints("0 accepted, 1 pending");
}

#[test]
fn runs_at_once_with_other_seeds_leave_one_file() {
    for _ in 0..5 {
        let scratch = Scratch::new();
        let check = Check::new(catalog::find("breaks-size").unwrap()).driver(Driver::Random);
        let check = check
            .corpus(scratch.path("tests/corpus"))
            .save_failures(true);
        std::thread::scope(|scope| {
            for seed in 0..4 {
                let check = check.clone().seed(seed);
                scope.spawn(move || {
                    check
                        .run()
                        .unwrap()
                        .failure()
                        .unwrap()
                        .saved_to()
                        .unwrap()
                        .to_owned()
                });
            }
        });
        assert_eq!(scratch.files(PENDING), ["breaks-size-remove-gluing.trace"]);
    }
}
