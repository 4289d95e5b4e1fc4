//! The methods of the catalogue's slot maps and component stores, as their user's own test would
//! list them.

use sparsecheck::Event::{self, Clear, Put, Remove, Skip};
use sparsecheck::{Step, Trace};

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Member,
    Absent,
    Value,
    Outside,
    Fresh,
    Stale,
    Payload,
    Index,
    Count,
}

#[derive(Clone, Copy)]
pub struct Method {
    pub name: &'static str,
    pub event: Event,
    /// For a batch, those of one turn.
    pub kinds: &'static [Kind],
    pub is_batch: bool,
}

const fn method(name: &'static str, event: Event, kinds: &'static [Kind]) -> Method {
    Method {
        name,
        event,
        kinds,
        is_batch: false,
    }
}

const fn batch(name: &'static str, event: Event, kinds: &'static [Kind]) -> Method {
    Method {
        is_batch: true,
        ..method(name, event, kinds)
    }
}

pub const OF_A_SLOT_MAP: &[Method] = &[
    method("issue", Put, &[Kind::Fresh, Kind::Payload]),
    batch("issue_all", Put, &[Kind::Fresh, Kind::Payload]),
    method("replace", Put, &[Kind::Member, Kind::Payload]),
    method("take", Remove, &[Kind::Member]),
    method("take_stale", Remove, &[Kind::Stale]),
    method("drain", Clear, &[]),
    method("shrink_to_fit", Skip, &[]),
];

pub const OF_A_COMPONENT_STORE: &[Method] = &[
    method("put", Put, &[Kind::Value, Kind::Payload]),
    method("remove", Remove, &[Kind::Member]),
    method("clear", Clear, &[]),
    method("make", Put, &[Kind::Absent, Kind::Payload]),
    method("make_newer", Skip, &[Kind::Member]),
    method("make_outside", Skip, &[Kind::Outside]),
    method("insert_if_new", Skip, &[Kind::Member, Kind::Payload]),
    batch("put_all", Put, &[Kind::Value, Kind::Payload]),
    method("remove_older", Skip, &[Kind::Value]),
    batch("erase", Remove, &[Kind::Member]),
    method("swap", Skip, &[Kind::Index, Kind::Index]),
    method("reserve", Skip, &[Kind::Count]),
    method("shrink", Skip, &[]),
];

impl Method {
    /// A trace's text is the one public way to write an operation's step.
    pub fn step(&self, numbers: &[i64]) -> Step {
        if self.name == self.event.name() {
            return turns(self.event, numbers).remove(0);
        }
        let numbers = String::from_iter(numbers.iter().map(|it| format!(" {it}")));
        let text = format!("init_empty 1000; {}{numbers} as {}", self.name, self.event);
        text.parse::<Trace>().unwrap().steps()[1].clone()
    }
}

/// The plain steps that have the effect of a call.
pub fn turns(event: Event, numbers: &[i64]) -> Vec<Step> {
    match event {
        Put => Vec::from_iter(numbers.chunks(2).map(|it| Step::Put([it[0], it[1]]))),
        Remove => Vec::from_iter(numbers.iter().copied().map(Step::Remove)),
        Clear => vec![Step::Clear],
        _ => Vec::new(),
    }
}
