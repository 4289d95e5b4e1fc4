//! The Rust examples of the manual. Those that are whole tests run as they are.

mod readme {
    include!("314813e/manual/readme.rs");
}
mod store {
    include!("314813e/manual/store.rs");
}
mod operations {
    include!("314813e/manual/operations.rs");
}
mod state_machine {
    include!("314813e/manual/state_machine.rs");
}

mod getting_started {
    mod solver {
        include!("314813e/manual/getting_started_set.rs");
    }
    include!("314813e/manual/getting_started_adapter.rs");

    #[test]
    fn its_fault_is_found() {
        assert_eq!(super::failing_trace::<Adapter>(), "init 2\nbind 1\n");
    }
}

mod map {
    include!("314813e/manual/map.rs");

    #[test]
    fn its_fault_is_found() {
        let trace = super::failing_trace::<Storage>();
        assert_eq!(trace, "init_empty 2\nput 0 1\nput 1 2\nremove 0\n");
    }
}

mod set {
    include!("314813e/manual/set.rs");

    #[test]
    fn its_assertions_hold() {
        main().unwrap();
    }
}

mod search {
    include!("314813e/manual/search.rs");

    #[test]
    fn its_assertions_hold() {
        main().unwrap();
    }
}

#[expect(unused, reason = "these fragments only have to compile")]
fn fragments() {
    include!("314813e/manual/check.rs");
    include!("314813e/manual/domain.rs");
}

fn failing_trace<S: sparsecheck::Subject>() -> String {
    let report = sparsecheck::Check::of::<S>().corpus("no-corpus").run();
    let report = report.unwrap();
    report.failure().expect("it fails").trace().to_string()
}
