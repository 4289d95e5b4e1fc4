//! A user's adapter and tests, over the harness's API.

use std::collections::BTreeSet;
use std::time::Duration;

use sparsecheck::catalog::{self, Exposure, Specimen};
use sparsecheck::proptest::strategy::{Strategy, ValueTree};
use sparsecheck::proptest::test_runner::{Config, TestRunner};
use sparsecheck::trace::{TraceError, limits};
use sparsecheck::{
    Builtin, Check, Corner, Coverage, Declaration, Driver, Error, Event, Failure, Integer, Level,
    Property, Report, Step, Subject, Target, Trace, TraceFile, Universe, Verdict, View, Violation,
    fuzz, traces,
};

use super::{ELEVEN, HERE};

/// It declares `Event::ALL` and implements eleven events. With `FORGETFUL`, `restore` does nothing.
struct Tree<const FORGETFUL: bool> {
    members: BTreeSet<i64>,
    saved: Vec<BTreeSet<i64>>,
}

impl<const FORGETFUL: bool> Subject for Tree<FORGETFUL> {
    fn declare() -> Declaration {
        Declaration::new("tree", Event::ALL)
            .unguarded(Event::ALL)
            .range(i32::MIN..=i32::MAX)
            .max_n(20)
    }
    fn init(universe: Universe) -> Self {
        Self::init_with(&Vec::from_iter(universe.values()))
    }
    fn init_with(values: &[i64]) -> Self {
        let (members, saved) = (values.iter().copied().collect(), Vec::new());
        Self { members, saved }
    }
    fn size(&self) -> usize {
        self.members.len()
    }
    fn show(&self, view: &mut View<'_>) {
        view.live(&self.members)
            .members(|value| self.members.contains(&value))
            .min(self.members.first())
            .max(self.members.last());
    }
    fn remove(&mut self, value: i64) {
        self.members.remove(&value);
    }
    fn bind(&mut self, value: i64) {
        self.intersect(&[value]);
    }
    fn remove_below(&mut self, bound: i64) {
        self.members.retain(|&value| value >= bound);
    }
    fn remove_above(&mut self, bound: i64) {
        self.members.retain(|&value| value <= bound);
    }
    fn intersect(&mut self, values: &[i64]) {
        self.members.retain(|value| values.contains(value));
    }
    fn clear(&mut self) {
        self.members.clear();
    }
    fn insert(&mut self, value: i64) {
        assert!(self.saved.is_empty());
        self.members.insert(value);
    }
    fn save(&mut self) {
        self.saved.push(self.members.clone());
    }
    fn restore(&mut self) {
        let saved = self.saved.pop().unwrap();
        if !FORGETFUL {
            self.members = saved;
        }
    }
}

/// It shows its arrays in each of the three ways.
struct Arrays<const WAY: u8> {
    dom: Vec<usize>,
    map: Vec<usize>,
    size: usize,
}

fn yielded(values: &[impl Integer]) -> impl Iterator<Item = impl Integer> {
    values.iter()
}

impl<const WAY: u8> Subject for Arrays<WAY> {
    fn declare() -> Declaration {
        Declaration::new("arrays", &[Event::Remove]).max_n(20)
    }
    fn init(universe: Universe) -> Self {
        let (size, dom) = (universe.n(), Vec::from_iter(0..universe.n()));
        let map = dom.clone();
        Self { dom, map, size }
    }
    fn size(&self) -> usize {
        self.size
    }
    fn show(&self, view: &mut View) {
        match WAY {
            0 => view.dom(&self.dom),
            1 => view.dom_offsets(&self.dom),
            _ => view.dom_from(yielded(&self.dom)),
        }
        .map(&self.map);
    }
    fn remove(&mut self, value: i64) {
        self.size -= 1;
        let slot = self.map[value as usize];
        self.dom.swap(slot, self.size);
        self.map.swap(self.dom[slot], self.dom[self.size]);
    }
}

fn names(events: impl IntoIterator<Item = Event>) -> Vec<&'static str> {
    events.into_iter().map(Event::name).collect()
}

#[test]
fn an_adapter_of_all_events_is_sent_eleven() {
    assert_eq!(names(Event::ALL.iter().copied()), ELEVEN);
    assert_eq!(names(Tree::<false>::declare().events()), ELEVEN);
    assert_eq!(
        Event::CORE,
        [Event::Remove, Event::Bind, Event::Save, Event::Restore]
    );
    let report: Report = Check::of::<Tree<false>>().jobs(2).run().unwrap();
    assert_eq!(report.verdict(), Verdict::Pass, "{report}");
    assert_eq!(
        report.unchecked(),
        [Property::Typing, Property::Inverse, Property::Tail]
    );
    let coverage: &Coverage = report.coverage();
    let counts = Event::ALL.iter().map(|&event| coverage.event(event));
    assert!(counts.clone().all(|count| count > 0));
    assert_eq!(counts.sum::<u64>(), coverage.steps());
    assert!(coverage.traces() > 0 && coverage.corner(Corner::Emptied) > 0);
}

#[test]
fn arrays_pass_as_the_papers() {
    sparsecheck::assert_conforms::<Arrays<0>>();
    for target in [Target::of::<Arrays<1>>(), Target::of::<Arrays<2>>()] {
        assert!(target.declaration().has(Event::Remove));
        let check = Check::new(target).level(Level::Ref2).driver(Driver::Random);
        let report = check.n(9).steps(500).seed(3).run().unwrap();
        assert_eq!((report.verdict(), report.steps()), (Verdict::Pass, 500));
        assert_eq!(report.unchecked(), [Property::Bounds]);
    }
}

#[test]
fn a_fault_is_a_shrunk_failure_and_a_pending_trace() {
    let corpus = tempfile::tempdir().unwrap();
    let check = Check::of::<Tree<true>>()
        .corpus(corpus.path())
        .save_failures(true)
        .timeout(Duration::from_secs(60))
        .shrink_time(Duration::from_secs(60))
        .proptest_config(Config::with_cases(4));
    let report = check.run().unwrap();
    assert_eq!(report.verdict().name(), "fail");
    let failure: &Failure = report.failure().unwrap();
    let shortest: Trace = "init 1; save; remove 0; restore".parse().unwrap();
    assert_eq!(*failure.trace(), shortest);
    assert!(!failure.is_flaky() && !failure.shrinking_stopped_early());
    let violation: &Violation = &failure.violations()[0];
    assert_eq!(violation.property(), Property::Gluing);
    assert_eq!(violation.obligation(), "restore/inv6/INV");
    assert!(!violation.formula().is_empty() && !violation.detail().is_empty());
    assert!(report.to_json().starts_with('{') && report.to_string().contains("tree"));

    let file = TraceFile::read(failure.saved_to().unwrap()).unwrap();
    assert!(file.path().starts_with(corpus.path().join("pending")));
    assert_eq!(check.replay(&[file]).unwrap().verdict(), Verdict::Fail);
    let long = "init 9; save; bind 4; restore".parse().unwrap();
    let as_written = check.replay_trace(&long).unwrap();
    assert_eq!(*as_written.failure().unwrap().trace(), long);
    let shrunk = check.shrink(&long, "a user").unwrap();
    assert_eq!(*shrunk.failure().unwrap().trace(), shortest);

    let narrower = Declaration::new("tree", &[Event::Remove]).max_n(3);
    let past_the_fault = Check::new(Target::declaring::<Tree<true>>(narrower));
    assert_eq!(past_the_fault.replay_trace(&long).unwrap().skipped(), 1);
}

#[test]
fn generated_traces_and_bytes_keep_to_the_eleven() {
    let (declaration, check) = (Tree::<false>::declare(), Check::of::<Tree<false>>());
    let mut runner = TestRunner::deterministic();
    for byte in 0..=u8::MAX {
        let trace = traces(&declaration, 1..=20).new_tree(&mut runner).unwrap();
        let trace = trace.current();
        let mut bytes: Vec<u8> = fuzz::encode(&trace, &declaration).unwrap();
        assert_eq!(fuzz::decode(&bytes, &declaration), trace);
        bytes.push(byte);
        let decoded = fuzz::decode(&bytes, &declaration);
        let events = decoded.steps().iter().map(Step::event);
        assert!(names(events).iter().all(|name| ELEVEN.contains(name)));
        check.assert_trace(&decoded);
        check.fuzz(&bytes);
        fuzz::run::<Tree<false>>(&bytes);
    }
}

#[test]
fn stored_traces_open_whole() {
    let universe = Universe::new(6, -2).unwrap();
    assert_eq!((universe.n(), universe.lo(), universe.hi()), (6, -2, 3));
    let every_event = Trace::new(vec![
        Step::Init(universe),
        Step::Save,
        Step::Remove(0),
        Step::RemoveBelow(-1),
        Step::RemoveAbove(2),
        Step::Intersect(vec![2, -1]),
        Step::Bind(2),
        Step::Intersect(vec![]),
        Step::Restore,
        Step::InitWith(vec![7, 4, 5]),
        Step::Clear,
        Step::Insert(6),
    ])
    .unwrap();
    assert_eq!(every_event.universe(), universe);
    for name in ["every-event", "as-typed", "utf-16"] {
        let file = TraceFile::read(format!("{HERE}/corpus/{name}.trace")).unwrap();
        assert_eq!(*file.trace(), every_event, "{name}");
        assert_eq!(file.header(), ["Every event, né 0.1.0."], "{name}");
    }
    let printed = every_event.to_string();
    let file = TraceFile::from_bytes("printed.trace", printed.as_bytes()).unwrap();
    assert_eq!(*file.trace(), every_event);

    let corpus = Check::of::<Builtin>().corpus(format!("{HERE}/corpus"));
    let report = corpus.driver(Driver::Corpus).run().unwrap();
    assert_eq!(
        (report.verdict(), report.steps(), report.skipped()),
        (Verdict::Pass, 44, 1)
    );
    let least = (1 << 24, 1_000_000, 100_000, 64 << 20, 1 << 17);
    assert!(limits::MAX_N >= least.0 && limits::MAX_STEPS >= least.1);
    assert!(limits::MAX_DEPTH >= least.2 && limits::MAX_FILE_BYTES >= least.3);
    assert!(fuzz::MAX_N >= least.4);
}

#[test]
fn errors_keep_their_kinds() {
    let mistake: TraceError = "init 2\nrestore".parse::<Trace>().unwrap_err();
    assert_eq!(mistake.line(), Some(2));
    assert!(matches!(Error::from(mistake), Error::Trace(_)));
    assert!(matches!(
        TraceFile::read("no such file"),
        Err(Error::Io { path, source, .. })
            if path.ends_with("no such file") && source.kind() == std::io::ErrorKind::NotFound
    ));
    assert!(matches!("ref9".parse::<Level>(), Err(Error::Usage(_))));
    let unimplemented = Declaration::new("arrays", &[Event::Bind]);
    let outcome = Check::new(Target::declaring::<Arrays<0>>(unimplemented)).run();
    assert!(matches!(outcome, Err(Error::Adapter(_))));
}

#[test]
fn names_stay() {
    use Property::*;
    let properties = [
        Typing, Inverse, Gluing, Size, Tail, Bounds, Layout, Crash, Hang,
    ];
    assert_eq!(
        properties.map(Property::name).join(" "),
        "typing inverse gluing size tail bounds layout crash hang"
    );
    assert!(properties.iter().all(|it| Property::ALL.contains(it)));
    let at_domain = properties.map(|property| Level::Domain.checks(property));
    assert_eq!(at_domain.iter().filter(|&&checks| checks).count(), 4);
    for level in [Level::Domain, Level::Ref1, Level::Ref2] {
        assert_eq!(level.name().parse::<Level>().unwrap(), level);
    }
    let drivers = ["corpus", "exhaustive", "proptest", "random"].map(|it| it.parse().unwrap());
    assert!(drivers.iter().all(|driver| Driver::ALL.contains(driver)));
    assert_eq!(drivers[1..3], [Driver::Exhaustive, Driver::Proptest]);
    assert_eq!(Verdict::Vacuous.name(), "vacuous");
    assert!(Corner::ALL.iter().any(|corner| corner.name() == "n=65537"));
}

#[test]
fn the_catalogue_keeps_its_entries() {
    let (entry, view) = catalog::lookup("swaps-with-array-end:live").unwrap();
    assert_eq!((view, view.name()), (Exposure::Live, "live"));
    assert!(entry.is_faulty() && !entry.hangs() && !entry.description().is_empty());
    assert_eq!(entry.breaks(), Some(Property::Tail));
    assert!(entry.level() == Level::Ref1 && entry.views().contains(&Exposure::Members));
    assert_eq!(
        entry.target(Exposure::Whole).declaration().name(),
        entry.name()
    );
    assert!(catalog::entries().count() >= 70 && catalog::find("plain").is_ok());

    let mut set: Specimen = entry.init(Universe::new(3, 0).unwrap());
    set.remove(0);
    assert_eq!((set.values(), set.bounds()), (&[2, 1][..], Some((1, 2))));
    assert!(set.contains(1) && set.arrays().1 == [2, 1, 0]);
    assert_eq!(entry.init_with(&[4, 2]).size(), 2);
}

const _: fn() -> std::process::ExitCode = sparsecheck::cli::main::<Builtin>;
