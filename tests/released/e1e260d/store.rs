//! A user's store, which copies itself at each checkpoint.

use std::collections::BTreeSet;

use sparsecheck::Event::{Copy, Insert, IterateRemove, New, Remove, Restore, Save, Subtract, Use};
use sparsecheck::{Answer, Declaration, Event, Step, Subject, Undoes, Universe, View, Wipeout};

pub const EVENTS: [Event; 9] = [
    Remove,
    Insert,
    IterateRemove,
    New,
    Copy,
    Use,
    Subtract,
    Save,
    Restore,
];

pub type Sound = Store<false>;
/// Its `restore` brings back set 0 alone.
pub type Faulty = Store<true>;

type Domain = BTreeSet<i64>;

pub struct Store<const FAULTY: bool> {
    full: Domain,
    domains: Vec<Domain>,
    current: usize,
    trail: Vec<Vec<Domain>>,
}

struct Inconsistent;

impl<const FAULTY: bool> Store<FAULTY> {
    /// Whether that changed the current set.
    fn take_out(&mut self, values: &Domain) -> Result<bool, Inconsistent> {
        let before = self.size();
        self.domains[self.current].retain(|value| !values.contains(value));
        match self.size() {
            0 => Err(Inconsistent),
            after => Ok(after < before),
        }
    }

    fn add(&mut self, domain: Domain) -> Answer {
        self.current = self.domains.len();
        self.domains.push(domain);
        Answer::NONE
    }
}

impl<const FAULTY: bool> Subject for Store<FAULTY> {
    fn declare() -> Declaration {
        Declaration::new("store", &EVENTS)
            .unguarded(&[IterateRemove])
            .undoes(Undoes::Both)
            .wipeout(Wipeout::Fails)
            .max_depth(3)
            .max_n(12)
    }
    fn init(universe: Universe) -> Self {
        let full = Domain::from_iter(universe.values());
        Self {
            domains: vec![full.clone()],
            full,
            current: 0,
            trail: Vec::new(),
        }
    }
    fn size(&self) -> usize {
        self.domains[self.current].len()
    }
    fn show(&self, view: &mut View<'_>) {
        let domain = &self.domains[self.current];
        view.live(domain);
        if let Some(saved) = self.trail.last().and_then(|saved| saved.get(self.current)) {
            view.removed(saved.difference(domain));
        }
    }
    fn insert(&mut self, value: i64) {
        self.domains[self.current].insert(value);
    }
    fn save(&mut self) {
        assert!(self.trail.len() < 3);
        self.trail.push(self.domains.clone());
    }
    fn restore(&mut self) {
        let mut saved = self.trail.pop().unwrap();
        if FAULTY {
            let count = saved.len();
            saved[1..].clone_from_slice(&self.domains[1..count]);
        }
        self.domains = saved;
        if self.current >= self.domains.len() {
            self.current = 0;
        }
    }
    fn answer(&mut self, step: &Step) -> Answer {
        match *step {
            Step::Remove(value) => self.take_out(&[value].into()).into(),
            Step::IterateRemove([_, value]) => {
                let visited = self.domains[self.current].clone();
                let outcome: Result<(), _> = self.take_out(&[value].into()).map(drop);
                Answer::from(outcome).visited(visited)
            }
            Step::Subtract(set) => match self.take_out(&self.domains[set as usize].clone()) {
                Ok(_) => Answer::NONE,
                Err(Inconsistent) => Answer::FAILED,
            },
            Step::New => self.add(self.full.clone()),
            Step::Copy => self.add(self.domains[self.current].clone()),
            Step::Use(set) => {
                self.current = set as usize;
                Answer::NONE
            }
            _ => step.call_method(self),
        }
    }
}
