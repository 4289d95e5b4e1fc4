//! Stored traces of maps, stores and quiet steps.

use sparsecheck::trace::limits;
use sparsecheck::{
    Check, Driver, Property, Step, Target, Trace, TraceFile, Universe, Verdict, catalog,
};

use super::{HERE, map, passes, store};

fn stored(name: &str) -> TraceFile {
    TraceFile::read(format!("{HERE}/corpus/{name}.trace")).unwrap()
}

#[test]
fn the_trace_of_a_map_opens_whole() {
    let steps = vec![
        Step::InitEmpty(Universe::new(6, 0).unwrap()),
        Step::Put([4, 40]),
        Step::Insert(1),
        Step::Put([3, i32::MAX.into()]),
        Step::Put([4, 41]),
        Step::Contains(4),
        Step::Sort,
        Step::Remove(1),
        Step::Contains(1),
        Step::Clear,
        Step::Put([5, 1]),
    ];
    assert_eq!(*stored("map").trace(), Trace::new(steps).unwrap());
    assert_eq!(stored("map").header(), ["Every event of a map."]);
}

#[test]
fn the_trace_of_a_store_opens_whole() {
    let steps = vec![
        Step::Init(Universe::new(4, 0).unwrap()),
        Step::Remove(3),
        Step::Copy,
        Step::IterateRemove([0, 0]),
        Step::New,
        Step::Save,
        Step::Subtract(1),
        Step::Insert(2),
        Step::IterateRemove([0, 2]),
        Step::Use(1),
        Step::Subtract(0),
        Step::Restore,
        Step::Use(2),
    ];
    assert_eq!(*stored("store").trace(), Trace::new(steps).unwrap());
    const { assert!(limits::MAX_SETS >= 1024) };
}

#[test]
fn quiet_steps_keep_their_marks() {
    for (name, marked) in [
        ("quiet-map", [1, 2, 3, 5, 7]),
        ("quiet-store", [1, 2, 4, 5, 6]),
    ] {
        let file = stored(name);
        let trace = file.trace();
        assert_eq!(trace.steps().len(), 9);
        assert!((0..9).filter(|&index| trace.is_quiet(index)).eq(marked));
        let printed = TraceFile::from_bytes("printed.trace", trace.to_string().as_bytes());
        assert_eq!(printed.unwrap().trace(), trace);
    }
    assert_eq!(stored("quiet-map").trace().steps()[1], Step::Put([4, 40]));
}

#[test]
fn each_subject_replays_its_own_traces_and_skips_the_others() {
    for (target, steps) in [
        (Target::of::<map::Sound>(), 20),
        (Target::of::<store::Sound>(), 22),
    ] {
        let check = Check::new(target).corpus(format!("{HERE}/corpus"));
        let report = passes(check.driver(Driver::Corpus));
        assert_eq!((report.steps(), report.skipped()), (steps, 2));
    }
}

#[test]
fn a_pending_trace_keeps_its_header_and_its_verdict() {
    let file = [stored("pending/breaks-payload-remove-payload")];
    let header = file[0].header();
    assert_eq!(header.len(), 3);
    assert_eq!(header[0], "subject: breaks-payload, at level ref1");
    let replay = |name| Check::new(catalog::find(name).unwrap()).replay(&file);
    assert_eq!(replay("classic").unwrap().verdict(), Verdict::Pass);
    let report = replay("breaks-payload").unwrap();
    let failure = report.failure().unwrap();
    assert_eq!(failure.trace(), file[0].trace());
    assert_eq!(failure.violations()[0].property(), Property::Payload);
}
