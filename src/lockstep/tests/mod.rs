//! The judge, on a correct set whose last reply is tampered with.

mod agreement;
mod corners;
mod pacing;
mod verdicts;

use std::sync::Arc;
use std::time::Duration;

use super::{Case, Level, Lockstep, Pulse, Rigor, Run, Shadow, Terms, Timeout};
use crate::subject::{Backend, Declaration, Reach, Session, Stop, Target, View};
use crate::{Error, Event, Step, Trace};

/// Everything that a subject can show, in its own values.
#[derive(Clone, Debug)]
struct Reply {
    size: i64,
    dom: Option<Vec<i64>>,
    map: Option<Vec<i64>>,
    live: Option<Vec<i64>>,
    members: Option<Vec<i64>>,
    min: Option<Option<i64>>,
    max: Option<Option<i64>>,
}

impl Reply {
    fn of(set: &Shadow) -> Self {
        let universe = set.universe();
        let dom: Vec<i64> = (0..universe.n()).map(|slot| set.value_at(slot)).collect();
        let live = dom[..set.size()].to_vec();
        Self {
            size: set.size() as i64,
            map: Some(
                universe
                    .values()
                    .map(|value| set.slot_of(value).unwrap() as i64)
                    .collect(),
            ),
            dom: Some(dom),
            min: Some(live.iter().copied().min()),
            max: Some(live.iter().copied().max()),
            members: Some(live.clone()),
            live: Some(live),
        }
    }

    fn show(&self, view: &mut View<'_>) {
        view.size(self.size);
        if let Some(dom) = &self.dom {
            view.dom(dom);
        }
        if let Some(map) = &self.map {
            view.map(map);
        }
        if let Some(live) = &self.live {
            view.live(live);
        }
        if let Some(members) = &self.members {
            let members: std::collections::HashSet<_> = members.iter().collect();
            view.members(|value| members.contains(&value));
        }
        if let Some(min) = self.min {
            view.min(min);
        }
        if let Some(max) = self.max {
            view.max(max);
        }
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
    declaration: Declaration,
    tamper: Tamper,
    set: Shadow,
    steps: usize,
}

impl Backend for Tampered {
    fn declaration(&self) -> &Declaration {
        &self.declaration
    }

    fn reach(&self) -> Reach {
        Reach::InProcess
    }

    fn open(&self) -> Result<Box<dyn Session>, Error> {
        Ok(Box::new(self.clone()))
    }
}

impl Session for Tampered {
    fn step(&mut self, step: &Step, _: Duration, view: &mut View<'_>) -> Result<(), Stop> {
        self.set.apply(step);
        self.steps += 1;
        let mut reply = Reply::of(&self.set);
        (self.tamper)(self.steps, &mut reply);
        reply.show(view);
        Ok(())
    }
}

fn everything() -> Declaration {
    Declaration::new("tampered", Event::ALL)
        .unguarded(Event::ALL)
        .range(-1000..=100_000)
}

fn tampered(tamper: impl Fn(usize, &mut Reply) + Send + Sync + 'static) -> Lockstep {
    Lockstep::new(Target::new(Tampered {
        declaration: everything(),
        tamper: Arc::new(tamper),
        set: Shadow::default(),
        steps: 0,
    }))
}

fn terms(level: Level, rigor: Rigor) -> Terms {
    Terms {
        level,
        rigor,
        timeout: Timeout::Fixed(Duration::MAX),
        watcher: None,
    }
}

fn run(lockstep: &mut Lockstep, trace: &Trace, terms: &Terms) -> Run {
    lockstep
        .run(
            &mut *Case::of_steps(trace.steps()).script(),
            terms,
            &Pulse::default(),
        )
        .unwrap()
}
