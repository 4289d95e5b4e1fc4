//! `sparsecheck check` and `sparsecheck model`, run in an empty folder.

use std::process::Command;

use serde_json::Value;

struct Outcome {
    status: i32,
    stdout: String,
    stderr: String,
}

fn sparsecheck(arguments: &str, variables: &[(&str, &str)]) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_sparsecheck"));
    command
        .args(shlex::split(arguments).unwrap())
        .current_dir(&folder);
    let output = command
        .env_remove("NO_COLOR")
        .env_remove("CLICOLOR_FORCE")
        .envs(variables.iter().copied())
        .output()
        .unwrap();
    let [stdout, stderr] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Outcome {
        status: output.status.code().unwrap(),
        stdout,
        stderr,
    }
}

fn json(arguments: &str, variables: &[(&str, &str)]) -> Value {
    serde_json::from_str(&sparsecheck(&format!("{arguments} --json"), variables).stdout).unwrap()
}

#[test]
fn the_default_run_passes_and_reaches_every_event_and_corner() {
    let report = json("check --jobs 2", &[]);
    assert_eq!(
        (
            report["verdict"].as_str(),
            report["unchecked"].as_array().unwrap().len()
        ),
        (Some("pass"), 0)
    );
    let drivers: Vec<_> = report["drivers"]
        .as_array()
        .unwrap()
        .iter()
        .map(|driver| driver["name"].as_str().unwrap())
        .collect();
    let by_machines = report["machine_steps"].as_u64().unwrap();
    assert!((1..report["drivers"][2]["steps"].as_u64().unwrap()).contains(&by_machines));
    assert_eq!(drivers, ["corpus", "exhaustive", "proptest", "random"]);
    let [events, corners] = ["events", "corners"].map(|field| report[field].as_object().unwrap());
    assert_eq!(
        (events.len(), corners.len()),
        (sparsecheck::Event::ALL.len() + 1, 8)
    );
    for (name, count) in events.iter().chain(corners) {
        assert_ne!(count, 0, "{name}");
    }
}

#[test]
fn a_violation_is_status_1_and_its_reproduce_line_gives_it_again() {
    let found = sparsecheck(
        "check --subject swaps-with-array-end:live --level domain --judge machines",
        &[],
    );
    assert_eq!((found.status, found.stderr.as_str()), (1, ""));
    let (_, line) = found.stdout.split_once("  reproduce   ").unwrap();
    assert!(
        line.contains(
            "remove 0' --level=domain --judge=machines --subject=swaps-with-array-end:live"
        ),
        "{line}"
    );
    let again = sparsecheck(&line[line.find(" replay ").unwrap()..], &[]);
    assert_eq!(again.status, 1);
    assert!(
        again
            .stdout
            .starts_with(found.stdout.split_once("  found by").unwrap().0),
        "{}",
        again.stdout
    );
}

#[test]
fn wrong_usage_and_a_run_that_checked_nothing_are_status_2() {
    for (arguments, cause) in [
        ("check --level paper", "the levels are domain, ref1, ref2"),
        ("check --judge me", "the judges are auto, machines"),
        (
            "check --driver fuzzy",
            "the drivers are corpus, exhaustive, proptest, random",
        ),
        ("check --timeout 0", "seconds above 0"),
        ("check --timeout NaN", "seconds above 0"),
        ("check --n 16777217", "n must be from 1 to 16,777,216"),
        (
            "check --driver random --steps 0",
            "no step of `SparseSet` was checked",
        ),
        (
            "check --driver random --steps 2",
            "declares what never ran: `init_with`",
        ),
        (
            "check --driver corpus",
            "no step of `SparseSet` was checked",
        ),
        ("check --without remov", "did you mean `remove`?"),
        ("check --range 5..1", "the lesser first"),
        ("check --range 5", "such as -100..100"),
        ("check --max-n 0", "has no universe"),
        ("model --max-n 0", "the largest N must be from 1 to"),
    ] {
        let outcome = sparsecheck(arguments, &[]);
        assert_eq!(outcome.status, 2, "{arguments}");
        assert!(
            outcome.stderr.contains(cause),
            "{arguments}: {}",
            outcome.stderr
        );
    }
}

#[test]
fn the_random_driver_takes_exactly_the_steps_asked_for() {
    let report = json("check --driver random --n 64 --steps 777 --seed 5", &[]);
    assert_eq!(
        (&report["verdict"], &report["steps"], &report["seed"]),
        (&"pass".into(), &777.into(), &5.into())
    );
    assert_eq!(report["largest_n"], 64);
}

#[test]
fn the_proptest_variables_are_honoured() {
    let events = |arguments, seed| {
        json(
            arguments,
            &[("PROPTEST_CASES", "20"), ("PROPTEST_RNG_SEED", seed)],
        )["events"]
            .clone()
    };
    assert_eq!(
        events("check --driver proptest --seed 1", "9"),
        events("check --driver proptest --seed 2", "9")
    );
    assert_ne!(
        events("check --driver proptest", "9"),
        events("check --driver proptest", "10")
    );
    assert_eq!(
        json("check --driver proptest", &[("PROPTEST_CASES", "3")])["drivers"][0]["traces"],
        3
    );
}

#[test]
fn proptests_variables_bound_every_shrink_and_never_panic() {
    for (variable, limit) in [
        ("ITERS", "limit of 1 candidates"),
        ("TIME", "limit of 0.001 s"),
    ] {
        let variable = format!("PROPTEST_MAX_SHRINK_{variable}");
        let report = json(
            "check --driver random --subject trail-of-32",
            &[(&variable, "1")],
        );
        let stopped = report["failure"]["stopped_early"].as_str();
        assert!(stopped.is_some_and(|it| it.ends_with(limit)), "{report}");
    }
    for (algorithm, status) in [("pt", 2), ("rc", 0), ("xs", 0), ("cc", 0)] {
        let variables = [
            ("PROPTEST_RNG_ALGORITHM", algorithm),
            ("PROPTEST_CASES", "20"),
        ];
        let outcome = sparsecheck("check --driver proptest", &variables);
        assert_eq!(outcome.status, status, "{}", outcome.stderr);
        assert_eq!(
            outcome.stderr.contains("PROPTEST_RNG_ALGORITHM"),
            status == 2
        );
    }
}

#[test]
fn a_run_is_narrowed_and_its_reproduce_line_too() {
    let options = "--subject offset-in-u16 --without remove,bind --range -70000..70000 --max-n 9";
    let failure = json(&format!("check {options}"), &[])["failure"].take();
    let last_step = failure["trace"][1].as_str().unwrap();
    let value: i64 = last_step
        .strip_prefix("intersect ")
        .unwrap()
        .parse()
        .unwrap();
    assert!(
        value.abs() <= 70_000 && failure["trace"][2].is_null(),
        "{failure}"
    );
    let (_, line) = failure["reproduce"]
        .as_str()
        .unwrap()
        .split_once(' ')
        .unwrap();
    assert_eq!(json(line, &[])["failure"]["trace"], failure["trace"]);
    let report = json(
        &format!("check {options} --keep-going --driver random --steps 100000"),
        &[],
    );
    assert_eq!(report["failures"].as_array().unwrap().len(), 1);
    assert_eq!(report["events"].get("remove"), None);
}

#[test]
fn the_counts_of_corners_are_behind_verbose() {
    let counts = |option| {
        sparsecheck(&format!("replay --trace 'init 1' {option}"), &[])
            .stdout
            .contains("n=1 ×1")
    };
    assert!(counts("--verbose") && !counts(""));
}

#[test]
#[cfg(unix)]
fn a_path_that_is_not_utf_8_is_whole_in_the_reproduce_line() {
    use std::os::unix::ffi::OsStrExt;

    let folder = tempfile::tempdir().unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_sparsecheck"));
    command.args([
        "check",
        "--driver",
        "random",
        "--subject",
        "depth-in-u8",
        "--corpus",
    ]);
    let output = command
        .arg(std::ffi::OsStr::from_bytes(b"caf\xe9"))
        .current_dir(&folder)
        .output();
    let report = String::from_utf8(output.unwrap().stdout).unwrap();
    let (_, line) = report.split_once("  reproduce   ").unwrap();
    assert!(line.contains(r"$'caf\xe9/pending/"), "{line}");
    let again = Command::new("bash")
        .args(["-c", line])
        .current_dir(&folder)
        .output();
    assert_eq!(again.unwrap().status.code(), Some(1));
}

#[test]
fn colour_is_for_terminals() {
    let coloured = |variables| {
        sparsecheck("replay --trace 'init 1'", variables)
            .stdout
            .contains('\x1b')
    };
    assert!(!coloured(&[]));
    assert!(coloured(&[("CLICOLOR_FORCE", "1")]));
    assert!(!coloured(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]));
}

#[test]
fn model_prints_a_row_for_each_obligation() {
    let outcome = sparsecheck("model --max-n 3", &[]);
    assert_eq!(outcome.status, 0);
    let rows: Vec<Vec<&str>> = outcome
        .stdout
        .lines()
        .map(|line| line.split_whitespace().collect())
        .collect();
    // 2 + 6 + 24 states, and half of the 2 + 12 + 72 steps.
    assert!(
        rows.contains(&vec![
            "SparseSets_ref2",
            "remove/act1/SIM",
            "3",
            "32",
            "43",
            "holds"
        ]),
        "{}",
        outcome.stdout
    );
    assert_eq!(json("model --max-n 2", &[])["verdict"], "pass");
}
