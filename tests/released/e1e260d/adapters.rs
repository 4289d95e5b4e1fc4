//! The Rust adapters that `init` wrote, and two programs that speak the protocol's additions.

#[path = "init/rust/domain.rs"]
mod init_domain;
#[path = "init/rust/map.rs"]
mod init_map;
#[path = "init/rust/store.rs"]
mod init_store;

use sparsecheck::{Check, Driver, Target};

use super::{HERE, passes, short};

#[test]
fn what_init_wrote_passes() {
    for target in [
        Target::of::<init_domain::Adapter>(),
        Target::of::<init_map::Adapter>(),
        Target::of::<init_store::Adapter>(),
    ] {
        assert_eq!(passes(short(target).max_n(300)).steps(), 5000);
    }
    for target in [
        Target::of::<init_map::Adapter>(),
        Target::of::<init_store::Adapter>(),
    ] {
        let check = Check::new(target).corpus(format!("{HERE}/corpus"));
        let report = passes(check.driver(Driver::Corpus));
        assert_eq!((report.steps(), report.skipped()), (9, 3));
    }
}

#[cfg(unix)]
mod shell {
    use std::process::Command;

    use sparsecheck::{Check, Corner, Property, Target, TraceFile, Verdict};

    use super::super::{HERE, map, passes, short, store};

    fn program(shape: &str, lie: &str) -> Target {
        let mut command = Command::new("sh");
        command.arg(format!("{HERE}/{shape}.sh")).arg(lie);
        Target::command(command).unwrap()
    }

    fn traces_of(shape: &str) -> [TraceFile; 2] {
        ["", "quiet-"]
            .map(|kind| TraceFile::read(format!("{HERE}/corpus/{kind}{shape}.trace")).unwrap())
    }

    #[test]
    fn a_program_is_sent_what_it_declares() {
        for (shape, events) in [("map", &map::EVENTS[..]), ("store", &store::EVENTS)] {
            let check = short(program(shape, "none"));
            let replayed = check.replay(&traces_of(shape)).unwrap();
            assert_eq!((replayed.verdict(), replayed.skipped()), (Verdict::Pass, 0));
            assert!(replayed.coverage().corner(Corner::AfterQuiet) > 0);
            let report = passes(check);
            let coverage = report.coverage();
            assert!(events.iter().all(|&event| coverage.event(event) > 0));
        }
    }

    #[test]
    fn each_new_field_of_a_reply_is_judged() {
        for (shape, lie, property) in [
            ("map", "dense", Property::Gluing),
            ("map", "sparse", Property::Inverse),
            ("map", "payloads", Property::Payload),
            ("map", "result", Property::Result),
            ("store", "removed", Property::Delta),
            ("store", "visited", Property::Iteration),
            ("store", "failed", Property::Wipeout),
        ] {
            let [file, _] = traces_of(shape);
            let check = Check::new(program(shape, lie));
            let report = check.replay_trace(file.trace()).unwrap();
            let violations = report.failure().expect(lie).violations();
            let breaks_it = violations.iter().any(|it| it.property() == property);
            assert!(breaks_it, "{report}");
        }
    }
}
