//! Lets sparsecheck run a set that issues its own keys, such as a slot map. Change the lines marked
//! REPLACE, drop what your type lacks, and add an operation for each other method that changes it.

use sparsecheck::Event::{Clear, InitEmpty, Put, Remove, Skip};

use sparsecheck::argument::{Fresh, Member, Payload, Value};
use sparsecheck::{Declaration, Handles, Operations, Subject, Tracked, Universe, View};

/// sparsecheck's keys are names, and the table has the handle of each. `Tracked` payloads show
/// leaks and double drops; a set that is not generic can take plain numbers.
pub(crate) struct Adapter(StandIn<Tracked>, Handles<Key>); // REPLACE

impl Subject for Adapter {
    fn declare() -> Declaration {
        let operations = Operations::<Self>::new()
            .operation("issue", Put, |it, (Fresh(name), Payload(payload))| {
                it.1.issue(name, it.0.insert(payload.into())); // REPLACE
            })
            .operation("get_mut", Put, |it, (Member(name), Payload(payload))| {
                it.0.replace(it.1.get(name)?, payload.into()) // REPLACE
            })
            .operation("take", Remove, |it, Value(name)| {
                it.0.remove(it.1.remove(name)?) // REPLACE
            })
            .operation("take_all", Clear, |it, ()| {
                it.0.clear(); // REPLACE
                it.1.clear();
            })
            .operation("sort_free_list", Skip, |it, ()| it.0.free.sort()) // REPLACE
            // A set that reuses its slots never needs more than it once had entries.
            .invariant("no_lost_slot", |it| {
                it.0.iter().all(|((slot, _), _)| slot < it.1.peak()) // REPLACE
            });
        Declaration::new("my-slots", &[InitEmpty])
            .operations(operations) // REPLACE
            // REPLACE, or drop them all: from these, a report shows a fault as plain code too.
            .code("init_empty", "let mut slots = StandIn::<i32>::default();")
            .code("issue", "let h{0} = slots.insert({1});")
            .code("get_mut", "dbg!(slots.replace(h{0}, {1}));")
            .code("take", "dbg!(slots.remove(h{0}));")
            .code("take_all", "slots.clear();")
            .code("sort_free_list", "slots.free.sort();")
            .code("show size", "dbg!(slots.len);")
            .code("show payloads", "dbg!(slots.get(h{0}));")
            .code("show handle", "dbg!(h{0});")
            .code("show broken", "dbg!(slots.slots.len());")
    }

    /// If handles recur by design, the table is `Handles::forget_after(k)`.
    fn init_empty(_: Universe) -> Self {
        Self(StandIn::default(), Handles::new()) // REPLACE
    }

    fn size(&self) -> usize {
        self.0.len // REPLACE
    }

    fn show(&self, view: &mut View<'_>) {
        view.entries(self.0.iter().map(|(key, it)| (self.1.name(&key), it))); // REPLACE
        view.lookup(|name| self.0.get(self.1.get(name)?)); // REPLACE
    }
}

/// Delete this, and all below it, once your own type has taken its place.
#[derive(Default)]
struct StandIn<T> {
    slots: Vec<Slot<T>>,
    free: Vec<usize>,
    len: usize,
}

struct Slot<T> {
    generation: u32,
    payload: Option<T>,
}

/// A slot's index, and its generation.
type Key = (usize, u32);

impl<T> StandIn<T> {
    fn insert(&mut self, payload: T) -> Key {
        let index = self.free.pop().unwrap_or_else(|| {
            self.slots.push(Slot {
                generation: 0,
                payload: None,
            });
            self.slots.len() - 1
        });
        self.slots[index].payload = Some(payload);
        self.len += 1;
        (index, self.slots[index].generation)
    }

    fn get(&self, (index, generation): Key) -> Option<&T> {
        let slot = &self.slots[index];
        slot.payload
            .as_ref()
            .filter(|_| slot.generation == generation)
    }

    fn replace(&mut self, key: Key, payload: T) -> Option<T> {
        self.get(key)?;
        self.slots[key.0].payload.replace(payload)
    }

    fn remove(&mut self, key: Key) -> Option<T> {
        self.get(key)?;
        let slot = &mut self.slots[key.0];
        slot.generation += 1;
        self.free.push(key.0);
        self.len -= 1;
        slot.payload.take()
    }

    fn clear(&mut self) {
        let keys: Vec<Key> = self.iter().map(|(key, _)| key).collect();
        for key in keys {
            self.remove(key);
        }
    }

    fn iter(&self) -> impl Iterator<Item = (Key, &T)> {
        let slots = self.slots.iter().enumerate();
        slots.filter_map(|(index, slot)| Some(((index, slot.generation), slot.payload.as_ref()?)))
    }
}
