//! The adapters for the two maps of slotmap 1.1.1 whose keys come from elsewhere. They have the
//! same methods, but share no trait.

#![expect(unsafe_code, reason = "two of the methods are unsafe, and get members")]

use std::collections::HashSet;
use std::mem::replace;

use slotmap::{DefaultKey, Key, KeyData, SecondaryMap, SparseSecondaryMap};
use sparsecheck::Event::{Clear, InitEmpty, Intersect, Put, Remove, Skip};
use sparsecheck::argument::{Absent, Count, Member, Payload, Value};
use sparsecheck::{Answer, Declaration, Operations, Subject, Universe, Versions, View};

#[derive(Default)]
pub struct Adapter<Map> {
    map: Map,
    versions: Versions,
}

/// As a `SlotMap` makes them: its slots start at 1, and its versions are odd.
fn handle(key: i64, version: u32) -> DefaultKey {
    KeyData::from_ffi(u64::from(2 * version + 1) << 32 | (key as u64 + 1)).into()
}

fn key_of(handle: DefaultKey) -> i64 {
    i64::from(handle.data().as_ffi() as u32) - 1
}

impl<Map> Adapter<Map> {
    fn current(&self, key: i64) -> DefaultKey {
        handle(key, self.versions.current(key))
    }
}

macro_rules! adapter {
    ($map:ident, $reserve:ident, $try_reserve:ident) => {
        impl Subject for Adapter<$map<DefaultKey, i64>> {
            fn declare() -> Declaration {
                let operations = Operations::<Self>::new()
                    .operation("insert_key", Put, |it, (Value(key), Payload(x))| {
                        it.map.insert(it.current(key), x)
                    })
                    .operation("insert_newer", Put, |it, (Member(key), Payload(x))| {
                        it.versions.bump(key);
                        it.map.insert(it.current(key), x);
                    })
                    .operation("insert_older", Skip, |it, (Member(key), Payload(x))| {
                        it.map.insert(handle(key, it.versions.previous(key)?), x)
                    })
                    .operation("entry", Put, |it, (Absent(key), Payload(x))| {
                        it.map.entry(it.current(key)).unwrap().or_insert(x);
                    })
                    .operation("get_mut", Put, |it, (Member(key), Payload(x))| {
                        Some(replace(it.map.get_mut(it.current(key))?, x))
                    })
                    .operation("get_unchecked_mut", Put, |it, (Member(key), Payload(x))| {
                        Some(replace(
                            unsafe { it.map.get_unchecked_mut(it.current(key)) },
                            x,
                        ))
                    })
                    .operation("index_mut", Put, |it, (Member(key), Payload(x))| {
                        let handle = it.current(key);
                        Some(replace(&mut it.map[handle], x))
                    })
                    .operation("values_mut", Put, |it, (Member(key), Payload(x))| {
                        let position = it.map.keys().position(|handle| key_of(handle) == key)?;
                        Some(replace(it.map.values_mut().nth(position)?, x))
                    })
                    .operation("get_disjoint_mut", Skip, |it, (Member(a), Absent(b))| {
                        it.map
                            .get_disjoint_mut([it.current(a), it.current(b)])
                            .is_some()
                    })
                    .operation(
                        "get_disjoint_unchecked_mut",
                        Put,
                        |it, (Member(key), Payload(x))| {
                            let handles = [it.current(key)];
                            Some(replace(
                                unsafe { it.map.get_disjoint_unchecked_mut(handles) }[0],
                                x,
                            ))
                        },
                    )
                    .operation("remove_key", Remove, |it, Value(key)| {
                        it.map.remove(handle(key, it.versions.bump(key)))
                    })
                    .operation("remove_older", Skip, |it, Value(key)| {
                        it.map.remove(handle(key, it.versions.previous(key)?))
                    })
                    .operation("retain", Intersect, |it, keys: Vec<i64>| {
                        let kept = HashSet::<i64>::from_iter(keys);
                        it.map.retain(|handle, _| kept.contains(&key_of(handle)));
                    })
                    .operation("drain", Clear, |it, ()| {
                        Answer::NONE.visited(it.map.drain().map(|entry| key_of(entry.0)))
                    })
                    .operation("iter_mut", Skip, |it, ()| {
                        Answer::NONE.visited(it.map.iter_mut().map(|entry| key_of(entry.0)))
                    })
                    .operation("into_iter", Skip, |it, ()| {
                        Answer::NONE
                            .visited(it.map.clone().into_iter().map(|entry| key_of(entry.0)))
                    })
                    .operation("reserve", Skip, |it, Count(count)| it.map.$reserve(count))
                    .operation("try_reserve", Skip, |it, Count(count)| {
                        it.map.$try_reserve(count)
                    });
                let name = concat!("slotmap 1.1.1, ", stringify!($map));
                Declaration::new(name, &[InitEmpty, Clear]).operations(operations)
            }

            fn init_empty(_: Universe) -> Self {
                Self::default()
            }

            fn size(&self) -> usize {
                self.map.len()
            }

            fn show(&self, view: &mut View<'_>) {
                view.entries(self.map.iter().map(|(handle, x)| (key_of(handle), x)));
                view.lookup(|key| self.map.get(self.current(key)));
            }

            fn clear(&mut self) {
                self.map.clear();
            }
        }
    };
}

adapter!(SecondaryMap, set_capacity, try_set_capacity);
adapter!(SparseSecondaryMap, reserve, try_reserve);
