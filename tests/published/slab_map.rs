//! The adapter for slab 0.4.12. It calls every method that takes the slab mutably.

#![expect(
    unsafe_code,
    reason = "two of those methods are unsafe, and get members"
)]

use std::collections::HashSet;
use std::mem::{replace, swap, take};

use slab::Slab;
use sparsecheck::Event::{Clear, InitEmpty, Intersect, Put, Remove, Skip};
use sparsecheck::argument::{Count, Fresh, Member, Payload};
use sparsecheck::{Answer, Declaration, Handles, Operations, Subject, Universe, View};

pub struct Adapter {
    slab: Slab<i64>,
    handles: Handles<usize>,
}

impl Adapter {
    fn holding(slab: Slab<i64>) -> Self {
        // A slab reuses a key at once.
        let handles = Handles::forget_after(0);
        Self { slab, handles }
    }

    fn key(&self, name: i64) -> usize {
        self.handles.get(name).expect("it is a member")
    }

    fn write(
        &mut self,
        name: i64,
        payload: i64,
        find: fn(&mut Slab<i64>, usize) -> &mut i64,
    ) -> Option<i64> {
        let key = self.key(name);
        Some(replace(find(&mut self.slab, key), payload))
    }

    /// Exchanges two payloads through `find`, and exchanges them back through `get_mut`.
    fn exchange(
        &mut self,
        names: (Member, Member),
        find: fn(&mut Slab<i64>, usize, usize) -> [&mut i64; 2],
    ) {
        let (a, b) = (self.key(names.0.0), self.key(names.1.0));
        if a != b {
            let [first, second] = find(&mut self.slab, a, b);
            swap(first, second);
            (self.slab[a], self.slab[b]) = (self.slab[b], self.slab[a]);
        }
    }
}

fn operations() -> Operations<Adapter> {
    Operations::<Adapter>::new()
        .start("with_capacity", InitEmpty, |it: Universe| {
            Adapter::holding(Slab::with_capacity(it.n()))
        })
        .operation("insert_value", Put, |it, (Fresh(name), Payload(x))| {
            it.handles.issue(name, it.slab.insert(x))
        })
        .operation("vacant_entry", Put, |it, (Fresh(name), Payload(x))| {
            let entry = it.slab.vacant_entry();
            it.handles.issue(name, entry.key());
            entry.insert(x);
        })
        .operation("get_mut", Put, |it, (Member(name), Payload(x))| {
            it.write(name, x, |slab, key| slab.get_mut(key).unwrap())
        })
        .operation("index_mut", Put, |it, (Member(name), Payload(x))| {
            it.write(name, x, |slab, key| &mut slab[key])
        })
        .operation(
            "get_unchecked_mut",
            Put,
            |it, (Member(name), Payload(x))| {
                it.write(name, x, |slab, key| unsafe { slab.get_unchecked_mut(key) })
            },
        )
        .operation("get2_mut", Skip, |it, names| {
            it.exchange(names, |slab, a, b| slab.get2_mut(a, b).unwrap().into())
        })
        .operation("get2_unchecked_mut", Skip, |it, names| {
            it.exchange(names, |slab, a, b| {
                unsafe { slab.get2_unchecked_mut(a, b) }.into()
            });
        })
        .operation("get_disjoint_mut", Skip, |it, names| {
            it.exchange(names, |slab, a, b| slab.get_disjoint_mut([a, b]).unwrap())
        })
        .operation("remove_key", Remove, |it, Member(name)| {
            Some(it.slab.remove(it.handles.remove(name)?))
        })
        .operation("try_remove", Remove, |it, Member(name)| {
            it.slab.try_remove(it.handles.remove(name)?)
        })
        .operation("retain", Intersect, |it, names: Vec<i64>| {
            let kept = HashSet::<i64>::from_iter(names);
            it.slab.retain(|key, _| {
                let name = it.handles.name(&key);
                kept.contains(&name) || it.handles.remove(name).is_none()
            });
        })
        .operation("drain", Clear, |it, ()| {
            // It yields no keys, so only their number is checked.
            let names = Vec::from_iter(it.slab.iter().map(|(key, _)| it.handles.name(&key)));
            it.handles.clear();
            Answer::NONE.visited(it.slab.drain().zip(names).map(|(_, name)| name))
        })
        .operation("into_iter", Clear, |it, ()| {
            it.handles.clear();
            Answer::NONE.visited(
                take(&mut it.slab)
                    .into_iter()
                    .map(|(key, _)| it.handles.name(&key)),
            )
        })
        .operation("iter_mut", Skip, |it, ()| {
            Answer::NONE.visited(it.slab.iter_mut().map(|(key, _)| it.handles.name(&key)))
        })
        .operation("compact", Skip, |it, ()| {
            it.slab.compact(|_, from, to| {
                it.handles.issue(it.handles.name(&from), to);
                true
            });
        })
        .operation("clone_from", Skip, |it, ()| {
            let source = replace(&mut it.slab, Slab::from_iter([(3, 0)]));
            it.slab.clone_from(&source);
        })
        .operation("reserve", Skip, |it, Count(count)| it.slab.reserve(count))
        .operation("reserve_exact", Skip, |it, Count(count)| {
            it.slab.reserve_exact(count)
        })
        .operation("shrink_to_fit", Skip, |it, ()| it.slab.shrink_to_fit())
        .invariant("next_key_is_vacant", |it| {
            !it.slab.contains(it.slab.vacant_key())
        })
}

impl Subject for Adapter {
    fn declare() -> Declaration {
        Declaration::new("slab 0.4.12", &[InitEmpty, Clear]).operations(operations())
    }

    fn init_empty(_: Universe) -> Self {
        Self::holding(Slab::new())
    }

    fn size(&self) -> usize {
        self.slab.len()
    }

    fn show(&self, view: &mut View<'_>) {
        view.entries(
            self.slab
                .iter()
                .map(|(key, x)| (self.handles.name(&key), x)),
        );
        view.lookup(|name| self.slab.get(self.handles.get(name)?));
    }

    fn clear(&mut self) {
        self.slab.clear();
        self.handles.clear();
    }
}
