//! The adapters for the three maps of slotmap 1.1.1 that issue their keys. They have the same
//! methods, but share no trait.

#![expect(unsafe_code, reason = "two of the methods are unsafe, and get members")]
#![expect(deprecated, reason = "`HopSlotMap` is still published")]

use std::collections::HashSet;
use std::mem::{replace, take};

use slotmap::{DefaultKey, DenseSlotMap, HopSlotMap, SlotMap};
use sparsecheck::Event::{Clear, InitEmpty, Intersect, Put, Remove, Skip};
use sparsecheck::argument::{Count, Fresh, Member, Payload, Stale, Value};
use sparsecheck::{Answer, Declaration, Handles, Operations, Subject, Universe, View};

#[derive(Default)]
pub struct Adapter<Map> {
    map: Map,
    handles: Handles<DefaultKey>,
    detached: HashSet<i64>,
}

/// `$more` adds the methods that only some of the maps have.
macro_rules! adapter {
    ($map:ident, $($more:ident),*) => {
        impl Subject for Adapter<$map<DefaultKey, i64>> {
            fn declare() -> Declaration {
                let operations = Operations::<Self>::new()
                    .operation("insert_value", Put, |it, (Fresh(name), Payload(x))| {
                        it.handles.issue(name, it.map.insert(x));
                    })
                    .operation("insert_with_key", Put, |it, (Fresh(name), Payload(x))| {
                        it.map.insert_with_key(|key| {
                            it.handles.issue(name, key);
                            x
                        });
                    })
                    .operation("try_insert_with_key", Skip, |it, ()| {
                        it.map.try_insert_with_key(|_| Err(())).is_ok()
                    })
                    .operation("get_mut", Put, |it, (Member(name), Payload(x))| {
                        Some(replace(it.map.get_mut(it.handles.get(name)?)?, x))
                    })
                    .operation("get_unchecked_mut", Put, |it, (Member(name), Payload(x))| {
                        Some(replace(unsafe { it.map.get_unchecked_mut(it.handles.get(name)?) }, x))
                    })
                    .operation("index_mut", Put, |it, (Member(name), Payload(x))| {
                        Some(replace(&mut it.map[it.handles.get(name)?], x))
                    })
                    .operation("values_mut", Put, |it, (Member(name), Payload(x))| {
                        let position = it.map.keys().position(|key| it.handles.name(&key) == name)?;
                        Some(replace(it.map.values_mut().nth(position)?, x))
                    })
                    .operation("get_disjoint_mut", Skip, |it, (Member(a), Stale(b))| {
                        let keys = [a, b].map(|name| it.handles.get(name).unwrap());
                        it.map.get_disjoint_mut(keys).is_some()
                    })
                    .operation("get_disjoint_unchecked_mut", Put, |it, (Member(name), Payload(x))| {
                        let keys = [it.handles.get(name)?];
                        Some(replace(unsafe { it.map.get_disjoint_unchecked_mut(keys) }[0], x))
                    })
                    .operation("remove_key", Remove, |it, Value(name)| {
                        it.map.remove(it.handles.remove(name)?)
                    })
                    .operation("retain", Intersect, |it, names: Vec<i64>| {
                        let kept = HashSet::<i64>::from_iter(names);
                        it.map.retain(|key, _| kept.contains(&it.handles.name(&key)));
                    })
                    .operation("drain", Clear, |it, ()| {
                        Answer::NONE.visited(it.map.drain().map(|(key, _)| it.handles.name(&key)))
                    })
                    .operation("iter_mut", Skip, |it, ()| {
                        Answer::NONE.visited(it.map.iter_mut().map(|(key, _)| it.handles.name(&key)))
                    })
                    .operation("into_iter", Skip, |it, ()| {
                        let entries = it.map.clone().into_iter();
                        Answer::NONE.visited(entries.map(|(key, _)| it.handles.name(&key)))
                    })
                    .operation("clone_from", Skip, |it, ()| {
                        let source = take(&mut it.map);
                        it.map.insert(0);
                        it.map.clone_from(&source);
                    })
                    .operation("reserve", Skip, |it, Count(count)| it.map.reserve(count))
                    .operation("try_reserve", Skip, |it, Count(count)| it.map.try_reserve(count));
                $(let operations = $more!(operations);)*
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
                view.entries(self.map.iter().map(|(key, x)| (self.handles.name(&key), x)));
                view.lookup(|name| self.map.get(self.handles.get(name)?));
            }

            fn clear(&mut self) {
                self.map.clear();
            }
        }
    };
}

macro_rules! detaching {
    ($operations:ident) => {
        $operations
            .operation("detach", Remove, |it, Member(name)| {
                it.detached.insert(name);
                it.map.detach(it.handles.get(name)?)
            })
            // No kind of argument says "detached", so any other old name gets a new key.
            .operation("reattach", Put, |it, (Stale(name), Payload(x))| {
                match it.detached.remove(&name) {
                    true => it.map.reattach(it.handles.get(name).unwrap(), x),
                    false => it.handles.issue(name, it.map.insert(x)),
                }
            })
    };
}

macro_rules! slices {
    ($operations:ident) => {
        $operations
            .operation("as_mut_slices", Put, |it, (Member(name), Payload(x))| {
                let (keys, payloads) = it.map.as_mut_slices();
                let position = keys.iter().position(|key| it.handles.name(key) == name)?;
                Some(replace(&mut payloads[position], x))
            })
            .operation(
                "values_as_mut_slice",
                Put,
                |it, (Member(name), Payload(x))| {
                    let position = it
                        .map
                        .keys()
                        .position(|key| it.handles.name(&key) == name)?;
                    Some(replace(&mut it.map.values_as_mut_slice()[position], x))
                },
            )
    };
}

adapter!(SlotMap, detaching);
adapter!(DenseSlotMap, detaching, slices);
adapter!(HopSlotMap,);
