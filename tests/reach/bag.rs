//! A set with any number of operations, which can have a fault and can record its calls.

use sparsecheck::Event::{self, *};
use sparsecheck::argument::{Absent, Count, Index, Member, Stale, Value};
use sparsecheck::{Answer, Declaration, Operations, Step, Subject, Universe, View};

/// The methods that operations are named after. A bag with more operations has several of each.
#[rustfmt::skip]
pub const METHODS: [&str; 16] = [
    "add", "wipe", "take", "swap", "erase", "shrink", "set_range", "retain",
    "probe", "compare", "trim", "forget", "extend", "reserve", "keep", "discard",
];

/// One call, by the method or event that it is of.
pub struct Call<'a> {
    pub method: &'static str,
    /// The place of its operation among the bag's own.
    pub operation: Option<usize>,
    pub numbers: &'a [i64],
}

/// What one kind of bag does beside being right.
pub trait Quirk: Default + 'static {
    fn before(&mut self, _: &Keys, _: &Call) {}
    fn after(&mut self, _: &mut Keys, _: &Call) {}
}

#[derive(Clone)]
pub struct Keys {
    pub universe: Universe,
    pub dense: Vec<i64>,
    slots: Vec<usize>,
    /// How often a key has come or gone.
    pub changes: u64,
    pub most_held: usize,
}

impl Keys {
    fn slot(&self, key: i64) -> Option<usize> {
        let slot = self.slots[(key - self.universe.lo()) as usize];
        (self.dense.get(slot) == Some(&key)).then_some(slot)
    }

    pub fn contains(&self, key: i64) -> bool {
        self.slot(key).is_some()
    }

    pub fn add(&mut self, key: i64) {
        if !self.contains(key) {
            self.slots[(key - self.universe.lo()) as usize] = self.dense.len();
            self.dense.push(key);
            self.changes += 1;
            self.most_held = self.most_held.max(self.dense.len());
        }
    }

    pub fn take(&mut self, key: i64) {
        if let Some(slot) = self.slot(key) {
            self.swap(slot, self.dense.len() - 1);
            self.dense.pop();
            self.changes += 1;
        }
    }

    pub fn retain(&mut self, keep: impl Fn(i64) -> bool) {
        let unwanted = Vec::from_iter(self.dense.iter().copied().filter(|&it| !keep(it)));
        unwanted.into_iter().for_each(|it| self.take(it));
    }

    fn swap(&mut self, first: usize, second: usize) {
        self.dense.swap(first, second);
        for slot in [first, second] {
            self.slots[(self.dense[slot] - self.universe.lo()) as usize] = slot;
        }
    }
}

pub struct Bag<Q> {
    keys: Keys,
    trail: Vec<Vec<i64>>,
    quirk: Q,
}

impl<Q: Quirk> Bag<Q> {
    fn call(&mut self, method: &'static str, operation: Option<usize>, numbers: &[i64]) -> Answer {
        let (keys, mut answer) = (&mut self.keys, Answer::NONE);
        let call = Call {
            method,
            operation,
            numbers,
        };
        self.quirk.before(keys, &call);
        match method {
            "add" | "set_range" | "extend" => numbers.iter().for_each(|&it| keys.add(it)),
            "take" | "erase" | "forget" | "discard" => numbers.iter().for_each(|&it| keys.take(it)),
            "wipe" => keys.retain(|_| false),
            "swap" => keys.swap(numbers[0] as usize, numbers[1] as usize),
            "retain" | "keep" => {
                let kept = std::collections::HashSet::<&i64>::from_iter(numbers);
                keys.retain(|it| kept.contains(&it))
            }
            "trim" => keys.retain(|it| it <= numbers[0]),
            "probe" => answer = keys.contains(numbers[0]).into(),
            "save" => self.trail.push(keys.dense.clone()),
            "restore" => self
                .trail
                .pop()
                .unwrap()
                .into_iter()
                .for_each(|it| keys.add(it)),
            _ => {}
        }
        self.quirk.after(keys, &call);
        answer
    }
}

/// With `events`, and so many operations.
pub fn declaration<Q: Quirk>(name: &str, events: &[Event], count: usize) -> Declaration {
    let mut all = Operations::<Bag<Q>>::new();
    for (place, method) in METHODS.into_iter().cycle().take(count).enumerate() {
        let name = &format!("{method}_{place}");
        let call = move |it: &mut Bag<Q>, numbers: &[i64]| it.call(method, Some(place), numbers);
        all = match method {
            "add" => all.operation(name, Insert, move |it, Absent(key)| call(it, &[key])),
            "wipe" => all.operation(name, Clear, move |it, ()| call(it, &[])),
            "take" => all.operation(name, Remove, move |it, Member(key)| call(it, &[key])),
            "forget" => all.operation(name, Remove, move |it, Stale(key)| call(it, &[key])),
            "discard" => all.operation(name, Remove, move |it, Value(key)| call(it, &[key])),
            "keep" => all.operation(name, Bind, move |it, Member(key)| call(it, &[key])),
            "probe" => all.operation(name, Contains, move |it, key: i64| call(it, &[key])),
            "trim" => all.operation(name, RemoveAbove, move |it, key: i64| call(it, &[key])),
            "retain" => all.operation(name, Intersect, move |it, keys: Vec<i64>| call(it, &keys)),
            "erase" => all.operation(name, Remove, move |it, keys: Vec<Member>| {
                call(it, &Vec::from_iter(keys.iter().map(|key| key.0)))
            }),
            "set_range" => all.operation(name, Insert, move |it, keys: Vec<Value>| {
                call(it, &Vec::from_iter(keys.iter().map(|key| key.0)))
            }),
            "extend" => all.operation(name, Insert, move |it, keys: Vec<Absent>| {
                call(it, &Vec::from_iter(keys.iter().map(|key| key.0)))
            }),
            "swap" => all.operation(name, Skip, move |it, (Index(one), Index(other))| {
                call(it, &[one as i64, other as i64])
            }),
            "compare" => all.operation(name, Skip, move |it, (Member(one), Member(other))| {
                call(it, &[one, other])
            }),
            "reserve" => all.operation(name, Skip, move |it, Count(n)| call(it, &[n as i64])),
            _ => all.operation(name, Skip, move |it, ()| call(it, &[])),
        };
    }
    Declaration::new(name, events).operations(all)
}

impl<Q: Quirk> Subject for Bag<Q> {
    fn declare() -> Declaration {
        unreachable!("each test gives its own")
    }

    fn init(universe: Universe) -> Self {
        let mut bag = Self::init_empty(universe);
        universe.values().for_each(|key| bag.keys.add(key));
        bag
    }

    fn init_empty(universe: Universe) -> Self {
        let (slots, (dense, changes, most_held)) = (vec![0; universe.n()], Default::default());
        let keys = Keys {
            universe,
            dense,
            slots,
            changes,
            most_held,
        };
        Self {
            keys,
            trail: Vec::new(),
            quirk: Q::default(),
        }
    }

    fn size(&self) -> usize {
        self.keys.dense.len()
    }

    fn show(&self, view: &mut View<'_>) {
        view.live(&self.keys.dense);
    }

    /// It has no `use`, so a copy can simply take the set's place.
    fn answer(&mut self, step: &Step) -> Answer {
        match *step {
            Step::Insert(key) => self.call("add", None, &[key]),
            Step::Remove(key) => self.call("take", None, &[key]),
            Step::Clear => self.call("wipe", None, &[]),
            _ => self.call(step.event().name(), None, &[]),
        }
    }
}
