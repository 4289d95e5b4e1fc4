//! Adapters for the sparse set of pumpkin-core 0.3.0 and 0.5.0. With `TEMPORARY`, `remove` is the
//! crate's `remove_temporarily`, which keeps removed values in a tail.

use std::collections::HashSet;

use sparsecheck::{Declaration, Event, Subject, Universe, View};

pub struct Pumpkin3<const TEMPORARY: bool>(pumpkin_3::containers::SparseSet<i32>);
pub struct Pumpkin5<const TEMPORARY: bool>(pumpkin_5::containers::SparseSet<i32>);

impl<const TEMPORARY: bool> Pumpkin3<TEMPORARY> {
    fn new(values: Vec<i32>) -> Self {
        Self(pumpkin_3::containers::SparseSet::new(values, |&value| {
            value as usize
        }))
    }
}

impl<const TEMPORARY: bool> Pumpkin5<TEMPORARY> {
    fn new(values: Vec<i32>) -> Self {
        Self(pumpkin_5::containers::SparseSet::new_with_mapping(
            values,
            |&value| value,
        ))
    }
}

macro_rules! adapter {
    ($subject:ident, $name:literal) => {
        impl<const TEMPORARY: bool> Subject for $subject<TEMPORARY> {
            fn declare() -> Declaration {
                let events = [Event::InitWith, Event::Remove, Event::Insert];
                Declaration::new($name, &events).unguarded(&events)
            }

            fn init(universe: Universe) -> Self {
                Self::new(universe.values().map(|value| value as i32).collect())
            }

            /// The crate wants the whole universe at the start, so the gaps go in and out again.
            fn init_with(values: &[i64]) -> Self {
                let listed: HashSet<i64> = values.iter().copied().collect();
                let (least, greatest) =
                    (*values.iter().min().unwrap(), *values.iter().max().unwrap());
                let gaps: Vec<i64> = (least..greatest)
                    .filter(|value| !listed.contains(value))
                    .collect();
                let mut subject = Self::new(
                    values
                        .iter()
                        .chain(&gaps)
                        .map(|&value| value as i32)
                        .collect(),
                );
                gaps.into_iter().for_each(|gap| subject.remove(gap));
                subject
            }

            fn size(&self) -> usize {
                self.0.len()
            }

            fn show(&self, view: &mut View<'_>) {
                if TEMPORARY {
                    view.dom_from(self.0.iter().chain(self.0.out_of_domain()));
                }
                view.live(self.0.iter())
                    .members(|value| self.0.contains(&(value as i32)));
            }

            fn remove(&mut self, value: i64) {
                if TEMPORARY {
                    self.0.remove_temporarily(&(value as i32))
                } else {
                    self.0.remove(&(value as i32))
                }
            }

            fn insert(&mut self, value: i64) {
                self.0.insert(value as i32);
            }
        }
    };
}

adapter!(Pumpkin3, "pumpkin-core 0.3.0");
adapter!(Pumpkin5, "pumpkin-core 0.5.0");
