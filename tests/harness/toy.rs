//! A small set whose `remove` can be made to misbehave.

use std::marker::PhantomData;

use sparsecheck::{Check, Declaration, Event, Failure, Subject, Universe, View};

pub trait Quirk: 'static {
    /// Called after the value has been removed correctly.
    fn after_remove(set: &mut Arrays, value: i64);
}

pub struct Arrays {
    pub dom: Vec<usize>,
    pub map: Vec<usize>,
    pub size: usize,
}

impl Arrays {
    pub fn swap(&mut self, first: usize, second: usize) {
        self.dom.swap(first, second);
        self.map.swap(self.dom[first], self.dom[second]);
    }
}

pub struct Toy<Q>(Arrays, PhantomData<Q>);

impl<Q: Quirk> Subject for Toy<Q> {
    fn declare() -> Declaration {
        Declaration::new("toy", &[Event::Remove]).max_n(300)
    }

    fn init(universe: Universe) -> Self {
        let identity: Vec<usize> = (0..universe.n()).collect();
        Self(
            Arrays {
                dom: identity.clone(),
                map: identity,
                size: universe.n(),
            },
            PhantomData,
        )
    }

    fn size(&self) -> usize {
        self.0.size
    }

    fn show(&self, view: &mut View<'_>) {
        view.dom(&self.0.dom).map(&self.0.map);
    }

    fn remove(&mut self, value: i64) {
        self.0.size -= 1;
        self.0.swap(self.0.map[value as usize], self.0.size);
        Q::after_remove(&mut self.0, value);
    }
}

/// Defines a [`Quirk`] called `$name`.
macro_rules! quirk {
    ($name:ident, |$set:pat_param, $value:pat_param| $body:expr) => {
        pub struct $name;
        impl $crate::harness::toy::Quirk for $name {
            fn after_remove($set: &mut $crate::harness::toy::Arrays, $value: i64) {
                $body
            }
        }
    };
}
pub(crate) use quirk;

quirk!(Correct, |_, _| ());
quirk!(MovesTheTail, |set, _| set.swap(set.size, set.dom.len() - 1));

/// The default settings, without this repository's corpus.
pub fn check<Q: Quirk>() -> Check {
    Check::of::<Toy<Q>>().corpus("no-corpus")
}

pub fn failure_of(check: &Check) -> Failure {
    check
        .run()
        .unwrap()
        .failure()
        .expect("the subject is faulty")
        .clone()
}
