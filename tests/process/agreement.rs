//! The protocol changes nothing about what is sent and what is found.

use std::collections::BTreeSet;
use std::fs;
use std::process::Command;

use sparsecheck::{Check, Driver, Failure, Property, Target, Verdict, catalog};

use crate::process::mock::{SPARSECHECK, Sandbox, say};

fn served(subject: &str) -> Target {
    let mut command = Command::new(SPARSECHECK);
    command.args(["serve", "--subject", subject]);
    Target::command(command).unwrap()
}

#[test]
fn the_machines_can_judge_every_step_of_a_program() {
    for name in [
        "plain",
        "classic",
        "trailing-store",
        "slot-map",
        "component-store",
    ] {
        let options = "check --json --judge machines --driver random --steps 3000 --max-n 600 --";
        let arguments = options
            .split(' ')
            .chain([SPARSECHECK, "serve", "--subject", name]);
        let report = Sandbox::new()
            .run(&Vec::from_iter(arguments))
            .expect(0, &[])
            .json();
        assert_eq!([&report["steps"], &report["machine_steps"]], [3000; 2]);
    }
}

#[test]
fn a_fault_shrinks_to_the_same_trace_in_process_and_over_the_protocol() {
    for name in [
        "swaps-with-array-end",
        "swaps-with-array-end:live",
        "breaks-payload",
        "breaks-result:members",
        "sort-leaves-the-index",
        "reused-slot-has-no-page",
        "doubles-once",
        "breaks-wipeout",
        "breaks-delta",
        "iterator-minds-only-its-slot",
        "new-set-gets-old-cells",
        "growth-is-not-trailed",
        "shrink-keeps-old-cells",
        "erases-by-position",
        "batch-repeats-a-key",
        "outside-key-wraps",
        "breaks-invariant",
        "drain-skips-the-last",
        "returns-the-new-payload",
        "stale-handle-removes",
        "dirty-flag-is-not-saved",
        "middling-path-skips-the-swap:members",
        "large-path-forgets-the-offset:members",
    ] {
        let (near, far) = (catalog::find(name).unwrap(), served(name));
        assert_eq!(near.declaration().name(), far.declaration().name());
        let search = Check::new(near.clone()).corpus("no-corpus").brief(true);
        let found = search.shrink_time(Default::default()).run().unwrap();
        let shrunk = |it| Check::new(it).shrink(found.failure().unwrap().trace(), "a search");
        let [near, far] = [near, far].map(|target| shrunk(target).unwrap());
        let [near, far] = [near.failure().unwrap(), far.failure().unwrap()];
        assert_eq!(near.trace(), far.trace());
        let obligations = |it: &Failure| {
            Vec::from_iter(it.violations().iter().map(|it| it.obligation().to_owned()))
        };
        assert_eq!(obligations(near), obligations(far));
        // A crash is told in other words over the protocol.
        let crashed = near.violations()[0].property() == Property::Crash;
        assert!(crashed || near.violations() == far.violations(), "{name}");
    }
}

#[test]
fn the_default_run_reaches_every_corner() {
    let reports = ["plain:live", "classic:live", "copying-store:live"]
        .map(|name| Check::new(served(name)).run().unwrap());
    for report in reports {
        assert_eq!(report.verdict(), Verdict::Pass);
        assert!(!report.to_string().contains("not reached"), "{report}");
    }
}

#[test]
fn the_report_does_not_depend_on_the_jobs() {
    let check = Check::new(served("plain"))
        .driver(Driver::Random)
        .n(9)
        .steps(4200);
    let [one, three] = [1, 3].map(|jobs| check.clone().jobs(jobs).run().unwrap());
    assert_eq!(one.verdict(), Verdict::Pass);
    assert_eq!(one.to_json(), three.to_json());
}

#[test]
fn only_what_is_declared_is_sent() {
    let hello = r#"{"protocol":1,"events":["remove","bind"],"unguarded":["bind"],"range":[-3,20],"max_n":7}"#;
    let mock = format!(
        r#"read -r _; {}; tee -a requests | "$SPARSECHECK" serve"#,
        say(hello)
    );
    let sandbox = Sandbox::new();
    let mut command = sandbox.command("sh");
    command.args(["-c", &mock]);
    let check = Check::new(Target::command(command).unwrap());
    let report = check.driver(Driver::Random).steps(3000).run().unwrap();
    assert_eq!(report.verdict(), Verdict::Pass);

    let (mut set, mut sizes, mut values) = (BTreeSet::new(), BTreeSet::new(), BTreeSet::new());
    for request in sandbox.read("requests").lines() {
        let (event, rest) = request.split_once(' ').unwrap();
        let numbers: Vec<i64> = rest.split(' ').map(|word| word.parse().unwrap()).collect();
        match event {
            "init" => {
                let lo = numbers.get(1).copied().unwrap_or(0);
                set = (lo..lo + numbers[0]).collect();
                sizes.insert(numbers[0]);
                values.extend(&set);
            }
            "remove" => assert!(set.remove(&numbers[0]), "{request} is outside its guard"),
            "bind" => {
                set.retain(|&value| value == numbers[0]);
                values.insert(numbers[0]);
            }
            _ => panic!("{request} is not declared"),
        }
    }
    assert_eq!(sizes.last(), Some(&7));
    assert_eq!((values.first(), values.last()), (Some(&-3), Some(&20)));
}

#[test]
fn requests_and_replies_larger_than_a_pipe_get_through() {
    let sandbox = Sandbox::new();
    let values: String = (0..50_000).rev().map(|value| format!(" {value}")).collect();
    let trace = format!("init_with{values}\nintersect{values}\n");
    fs::write(sandbox.0.path().join("long.trace"), trace).unwrap();
    (sandbox.run(&[
        "replay",
        "long.trace",
        "--timeout",
        "60",
        "--",
        SPARSECHECK,
        "serve",
    ]))
    .expect(0, &["pass"]);
}
