//! Our set and our store under the harness, by the calls that the built-in adapter does not make.

use sparsecheck::Event::{self, *};
use sparsecheck::{
    Answer, Builtin, Check, Checkpoint, Declaration, Driver, Property, SparseSet, Step, Store,
    Subject, Target, Universe, Verdict, View,
};

fn full(universe: Universe) -> SparseSet {
    SparseSet::new(universe.lo() as i32..=universe.hi() as i32).unwrap()
}

fn declaration(name: &str, events: &[Event]) -> Declaration {
    Declaration::new(name, events)
        .unguarded(events)
        .range(i32::MIN..=i32::MAX)
        .max_n(300)
}

/// The cached bounds fall behind only while nobody asks for them.
fn show(set: &SparseSet, steps: usize, view: &mut View<'_>) {
    view.dom(set.dom())
        .map(set.map())
        .live(set)
        .members(|value| set.contains(value as i32));
    match steps % 7 {
        0 => view.min(set.min()),
        3 => view.max(set.max()),
        5 => view.max(set.clone().max()),
        _ => view,
    };
    assert_eq!(set.value(), set.iter().next().filter(|_| set.len() == 1));
}

/// It narrows under a checkpoint that it then commits, and restores by unwinding past a spare one.
struct Roundabout {
    set: SparseSet,
    /// Each with the size there.
    open: Vec<(Checkpoint, usize)>,
    steps: usize,
}

impl Subject for Roundabout {
    fn declare() -> Declaration {
        declaration(
            "roundabout",
            &[Remove, Bind, RemoveBelow, Intersect, Insert, Save, Restore],
        )
    }
    fn init(universe: Universe) -> Self {
        Self {
            set: full(universe),
            open: Vec::new(),
            steps: 0,
        }
    }
    fn size(&self) -> usize {
        self.set.len()
    }
    fn show(&self, view: &mut View<'_>) {
        let set = &self.set;
        show(set, self.steps, view);
        assert_eq!(set.latest_checkpoint(), self.open.last().map(|it| it.0));
        if let Some((&(first, size), &(latest, _))) = self.open.first().zip(self.open.last()) {
            assert_eq!(
                set.removed_since(first).unwrap(),
                &set.dom()[set.len()..size]
            );
            view.removed(set.removed_since(latest).unwrap());
        }
    }
    fn answer(&mut self, step: &Step) -> Answer {
        self.steps += 1;
        let set = &mut self.set;
        match *step {
            Step::Insert(value) => return set.insert(value as i32).unwrap().into(),
            Step::Save => self.open.push((set.save(), set.len())),
            Step::Restore => {
                let _spare = set.save();
                set.unwind(self.open.pop().unwrap().0).unwrap();
            }
            _ => {
                let inner = set.save();
                let changed = match *step {
                    Step::Remove(value) => set.remove(value as i32),
                    Step::Bind(value) => set.bind(value as i32),
                    Step::RemoveBelow(bound) => set.remove_below(bound as i32),
                    Step::Intersect(ref values) => {
                        set.retain(|value| values.contains(&value.into()))
                    }
                    _ => unreachable!("`{step}` is not declared"),
                };
                set.commit(inner).unwrap();
                return changed.into();
            }
        }
        Answer::NONE
    }
}

/// The store takes no variable under a checkpoint, so a set added there is one of three spares.
struct OurStore {
    store: Store,
    universe: Universe,
    /// The variable of each set.
    variables: Vec<usize>,
    current: usize,
    /// Each with how many sets there were, and the size of each variable.
    open: Vec<(Checkpoint, usize, Vec<usize>)>,
    steps: usize,
}

impl OurStore {
    fn set(&self) -> &SparseSet {
        &self.store[self.variables[self.current]]
    }

    fn add(&mut self, set: SparseSet) {
        let spare = (1..=3).find(|variable| !self.variables.contains(variable));
        self.current = self.variables.len();
        self.variables
            .push(self.store.add(set).ok().or(spare).unwrap());
    }

    fn narrow(&mut self, step: &Step) -> Answer {
        let (x, store) = (self.variables[self.current], &mut self.store);
        Answer::from(match *step {
            Step::Remove(value) => store.remove(x, value as i32),
            Step::Bind(value) => store.bind(x, value as i32),
            Step::RemoveBelow(bound) => store.remove_below(x, bound as i32),
            Step::RemoveAbove(bound) => store.remove_above(x, bound as i32),
            Step::Intersect(ref values) => store.intersect(x, values.iter().map(|&it| it as i32)),
            Step::Clear => store.clear(x),
            Step::Subtract(other) => {
                let other = store[self.variables[other as usize]].clone();
                store.retain(x, |value| !other.contains(value))
            }
            Step::IterateRemove([_, removed]) => {
                let mut visited = Vec::new();
                let changed = store.retain(x, |value| {
                    visited.push(value);
                    i64::from(value) != removed
                });
                return Answer::from(changed).visited(visited);
            }
            _ => unreachable!("`{step}` is not declared"),
        })
    }

    /// What the store says of all its variables follows from their domains, which the harness checks.
    fn assert_its_summaries(&self) {
        let (store, variables) = (&self.store, || 0..self.store.domains().len());
        let unfixed = || variables().filter(|&x| store[x].len() > 1);
        assert!(store.unfixed().eq(unfixed()));
        assert_eq!(store.first_unfixed(), unfixed().next());
        assert_eq!(
            store.smallest_unfixed(),
            unfixed().min_by_key(|&x| store[x].len())
        );
        assert_eq!(store.is_failed(), variables().any(|x| store[x].is_empty()));
        assert_eq!(store.latest_checkpoint(), self.open.last().map(|it| it.0));
        for (checkpoint, _, sizes) in self.open.iter().rev().take(3) {
            let lost = |x: usize| &store[x].dom()[store[x].len()..sizes[x]];
            assert!(variables().all(|x| store.removed_since(x, *checkpoint) == Ok(lost(x))));
            let mut changed = Vec::from_iter(store.changed_since(*checkpoint).unwrap());
            changed.sort_unstable();
            assert!(variables().filter(|&x| !lost(x).is_empty()).eq(changed));
        }
    }
}

impl Subject for OurStore {
    fn declare() -> Declaration {
        let narrowing = [
            Remove,
            Bind,
            RemoveBelow,
            RemoveAbove,
            Intersect,
            Clear,
            IterateRemove,
            Subtract,
        ];
        declaration(
            "Store",
            &[&narrowing[..], &[New, Copy, Use, Save, Restore]].concat(),
        )
    }
    fn init(universe: Universe) -> Self {
        let store = Store::from_iter(vec![full(universe); 4]);
        Self {
            store,
            universe,
            variables: vec![0],
            current: 0,
            open: Vec::new(),
            steps: 0,
        }
    }
    fn size(&self) -> usize {
        self.set().len()
    }
    fn show(&self, view: &mut View<'_>) {
        show(self.set(), self.steps, view);
        if let Some(&(latest, ..)) = self.open.last() {
            view.removed(
                self.store
                    .removed_since(self.variables[self.current], latest)
                    .unwrap(),
            );
        }
        self.assert_its_summaries();
    }
    fn answer(&mut self, step: &Step) -> Answer {
        self.steps += 1;
        let is_roundabout = self.steps.is_multiple_of(3);
        match *step {
            Step::New => self.add(full(self.universe)),
            Step::Copy => self.add(self.set().clone()),
            Step::Use(set) => self.current = set as usize,
            Step::Save => {
                let sizes = self.store.domains().iter().map(SparseSet::len).collect();
                self.open
                    .push((self.store.save(), self.variables.len(), sizes));
            }
            Step::Restore => {
                let (checkpoint, sets, _) = self.open.pop().unwrap();
                match is_roundabout.then(|| self.store.save()) {
                    Some(_spare) => self.store.unwind(checkpoint).unwrap(),
                    None => self.store.restore(checkpoint).unwrap(),
                }
                self.variables.truncate(sets);
                self.current *= usize::from(self.current < sets);
            }
            _ => {
                let inner = is_roundabout.then(|| self.store.save());
                let answer = self.narrow(step);
                inner
                    .into_iter()
                    .for_each(|it| self.store.commit(it).unwrap());
                return answer;
            }
        }
        Answer::NONE
    }
}

#[track_caller]
fn passes_with_everything_checked(check: Check, properties: &[Property]) {
    let report = check.run().unwrap();
    assert_eq!(
        (report.verdict(), report.unchecked()),
        (Verdict::Pass, vec![]),
        "{report}"
    );
    let printed = report.to_string();
    let checked = printed
        .lines()
        .find(|line| line.starts_with("  checked"))
        .unwrap();
    assert!(
        properties.iter().all(|it| checked.contains(it.name())),
        "{report}"
    );
}

#[test]
fn the_set_with_its_results_and_deltas() {
    // The command line's tests make the built-in adapter's default run.
    let built_in = Check::new(Target::declaring::<Builtin>(Builtin::declare_all()));
    for check in [
        built_in.driver(Driver::Random).steps(5000),
        Check::of::<Roundabout>(),
    ] {
        passes_with_everything_checked(check, &[Property::Result, Property::Delta]);
    }
}

#[test]
fn the_store() {
    let properties = [Property::Result, Property::Delta, Property::Iteration];
    passes_with_everything_checked(Check::of::<OurStore>(), &properties);
}
