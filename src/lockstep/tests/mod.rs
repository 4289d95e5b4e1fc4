//! The judge, on a correct set whose last reply is tampered with.

mod agreement;
mod classic;
mod corners;
mod machines;
mod queries;
mod quiet;
mod verdicts;

use std::collections::HashSet;
use std::sync::Arc;
use std::time::Duration;

use sparsecheck_model::Set;

use super::{
    Heartbeat, Judge, Level, LockstepLoop, MembershipQueries, Run, RunOptions, TestCase, Timeout,
    Violation,
};
use crate::error::Error;
use crate::event::{Call, Event, Events, InPlaceModel};
use crate::subject::{
    Backend, Bound, Declaration, Location, Session, Snapshot, Statement, Stop, Target, View,
};
use crate::trace::Trace;

type Reply = Snapshot;

impl Reply {
    fn of(set: &InPlaceModel) -> Self {
        let universe = set.universe();
        let dom: Vec<i64> = (0..universe.n()).map(|slot| set.value_at(slot)).collect();
        let live = dom[..set.size()].to_vec();
        let slot = |value| set.slot_of(value).unwrap() as i64;
        Self {
            size: set.size() as i64,
            map: Some(Vec::from_iter(universe.values().map(slot))),
            dom: Some(dom),
            min: live.iter().copied().min().map_or(Bound::None, Bound::At),
            max: live.iter().copied().max().map_or(Bound::None, Bound::At),
            members: Some(live.clone()),
            live: Some(live),
            ..Self::default()
        }
    }

    /// The same members as a classic map would show them, after `step`.
    fn classic(set: &InPlaceModel, step: &Call) -> Self {
        let Self {
            size,
            dom,
            live,
            members,
            ..
        } = Self::of(set);
        let (mut sparse, mut payloads) = (Vec::new(), Vec::new());
        for (offset, value) in set.universe().values().enumerate() {
            let is_member = set.contains(value);
            let index = if is_member { set.map()[offset] } else { 0 };
            sparse.push((offset as i64, index.into()));
            if is_member {
                payloads.push((value, set.payload(offset)));
            }
        }
        let result = set.result_of(step);
        let (sparse, payloads) = (Some(sparse), Some(payloads));
        Self {
            size,
            dense: dom,
            live,
            members,
            sparse,
            payloads,
            result,
            ..Self::default()
        }
    }

    /// What it has lost, and the members before the latest step as an iterator's visits.
    fn add_lists(&mut self, set: &InPlaceModel, step: &Call) {
        let values =
            |offsets: &[i64]| Vec::from_iter(offsets.iter().map(|it| it + set.universe().lo()));
        let lost = |saved: Set| saved.minus(&set.members(set.size()));
        self.removed = set
            .saved_members()
            .map(|saved| values(lost(saved).as_slice()));
        if let Some(saved) = set.saved_size().filter(|_| !set.has_grown()) {
            self.removed = Some((set.size()..saved).map(|slot| set.value_at(slot)).collect());
        }
        let visits = step.event().is(Events::VISITING);
        self.visited = visits.then(|| values(&set.sorted_offsets(set.size_before())));
    }

    fn dom(&mut self) -> &mut Vec<i64> {
        self.dom.as_mut().unwrap()
    }

    fn map(&mut self) -> &mut Vec<i64> {
        self.map.as_mut().unwrap()
    }

    /// Exchanges two slots of `dom`, and keeps `map` its inverse.
    fn swap(&mut self, first: usize, second: usize) {
        self.dom().swap(first, second);
        for slot in self.map.iter_mut().flatten() {
            if *slot == first as i64 || *slot == second as i64 {
                *slot = (first + second) as i64 - *slot;
            }
        }
    }
}

/// Gets the number of the step, from 1, and the right reply to it.
type Tamper = Arc<dyn Fn(usize, &mut Reply) + Send + Sync>;

#[derive(Clone)]
struct Tampered {
    tamper: Tamper,
    set: InPlaceModel,
    steps: usize,
    is_classic: bool,
    is_a_store: bool,
}

impl Backend for Tampered {
    fn open(&self) -> Result<Box<dyn Session>, Error> {
        Ok(Box::new(self.clone()))
    }
}

impl Session for Tampered {
    fn state_effect(&mut self, call: &Call, _: Duration) -> Result<Statement, Stop> {
        panic!("`{call}` is not declared")
    }

    fn step(&mut self, step: &Call, _: Duration, view: &mut View<'_>) -> Result<(), Stop> {
        self.set.apply(step);
        self.steps += 1;
        let mut reply = match self.is_classic {
            true => Reply::classic(&self.set, step),
            false => Reply::of(&self.set),
        };
        if self.is_a_store {
            reply.add_lists(&self.set, step);
        }
        (self.tamper)(self.steps, &mut reply);
        // Unlike a program, this set waits to be asked about its members.
        let members = reply.members.take().map(HashSet::<i64>::from_iter);
        view.reply(&reply, step.quiet, None);
        if let Some(members) = members.filter(|_| !step.quiet) {
            view.members(|value| members.contains(&value));
        }
        Ok(())
    }
}

fn everything() -> Declaration {
    Declaration::new("tampered", Event::ALL)
        .unguarded(Event::ALL)
        .range(-1000..=100_000)
}

fn every_map_event() -> Declaration {
    let events = [
        Event::ALL,
        &[Event::InitEmpty, Event::Put, Event::Sort, Event::Contains],
    ]
    .concat();
    Declaration::new("map", &events)
        .unguarded(&events)
        .range(-99..=999)
}

fn tampered(tamper: impl Fn(usize, &mut Reply) + Send + Sync + 'static) -> LockstepLoop {
    tampered_as(everything(), tamper)
}

/// A subject that starts empty shows a classic map's fields, and one with `use` a store's.
fn tampered_as(
    declaration: Declaration,
    tamper: impl Fn(usize, &mut Reply) + Send + Sync + 'static,
) -> LockstepLoop {
    let (tamper, set, steps) = (Arc::new(tamper), InPlaceModel::default(), 0);
    let is_classic = declaration.has(Event::InitEmpty);
    let tampered = Tampered {
        tamper,
        set,
        steps,
        is_classic,
        is_a_store: declaration.has(Event::Use),
    };
    LockstepLoop::new(Target::new(declaration, Location::InProcess, tampered))
}

fn options(level: Level, queries: MembershipQueries) -> RunOptions {
    RunOptions::new(level, queries, Timeout::Fixed(Duration::MAX))
}

fn fast(level: Level) -> RunOptions {
    options(level, MembershipQueries::Sampled)
}

fn by_the_machines(level: Level) -> RunOptions {
    options(level, MembershipQueries::All).judged_by(Judge::Machines)
}

/// What the last step of `trace` breaks when its reply is changed by `last`, and every reply by `always`.
fn judge(
    subject: Declaration,
    trace: &str,
    level: Level,
    always: fn(&mut Reply),
    last: fn(&mut Reply),
) -> Vec<Violation> {
    let trace = subject.resolved(&trace.parse().unwrap());
    let length = trace.len();
    let [fast, machines] = [fast(level), by_the_machines(level)].map(|options| {
        let mut lockstep = tampered_as(subject.clone(), move |step, reply| {
            always(reply);
            if step == length {
                last(reply);
            }
        });
        let run = run(&mut lockstep, &trace, &options);
        assert_eq!(run.coverage.steps(), length as u64);
        run.failed_step.map_or(Vec::new(), |it| it.violations)
    });
    assert_eq!(fast, machines);
    machines
}

fn run(lockstep: &mut LockstepLoop, trace: &Trace, options: &RunOptions) -> Run {
    lockstep
        .run(
            &TestCase::of_traces([trace]),
            options,
            &Heartbeat::default(),
        )
        .unwrap()
}
