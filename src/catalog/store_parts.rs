//! The correct tables of a store's parts, from which each entry takes what it does not replace.

use super::store::{Domain, Parts, Store, Test};
use crate::event::Event::{self, *};
use crate::event::Step;
use crate::subject::{Declaration, Undoes, Wipeout};

const SEVERAL_SETS: &[Event] = &[New, Copy, Use, Subtract, Save, Restore];

/// A solver's: sizes on one trail, and a failure when a domain is emptied.
pub(super) const TRAILING: Parts = Parts {
    declare: |name| {
        let events = [&[Remove, Bind, RemoveAbove, IterateRemove], SEVERAL_SETS].concat();
        Declaration::new(name, &events)
            .unguarded(&[Remove, IterateRemove])
            .wipeout(Wipeout::Fails)
            .max_sets(usize::MAX)
    },
    has_payloads: false,
    touch: |store| {
        if !store.levels.is_empty() && store.set().stamp != store.stamp {
            store.trail.push((store.current, store.set().size));
            store.set_mut().stamp = store.stamp;
        }
    },
    narrow: |store, _, keep| narrow(store, keep),
    subtract: |store, other| {
        let (other, step) = (store.sets[other].clone(), Step::Subtract(other as i64));
        (store.parts.narrow)(store, &step, &|value| !other.contains(value))
    },
    iterate_remove,
    insert: |store, value| {
        let set = store.touched();
        set.swap(set.slot(value), set.size);
        (set.size, set.payloads[value as usize]) = (set.size + 1, 0);
    },
    new: |store| store.first.clone(),
    copy: Domain::clone,
    save: |store| store.open(Vec::new()),
    restore: |store| drop(store.unwind(|_| true)),
    removed: |store, level| store.behind(level, |set| set == store.current),
};

/// Maps that are copied whole at each checkpoint, and so undo anything.
pub(super) const COPYING: Parts = Parts {
    declare: |name| {
        let events = [&[Init, InitEmpty, Insert, Put, Remove], SEVERAL_SETS].concat();
        Declaration::new(name, &events).undoes(Undoes::Both)
    },
    has_payloads: true,
    touch: |_| {},
    narrow: empty_quietly,
    save: |store| store.open(store.sets.clone()),
    restore: |store| store.sets = store.unwind(|_| true).copies,
    removed: |store, level| {
        let saved = level.copies[store.current].members().iter().copied();
        saved
            .filter(|&value| !store.set().contains(value))
            .collect()
    },
    ..TRAILING
};

/// One set that grows under its checkpoints, and is undone by its size.
pub(super) const GROWING: Parts = Parts {
    declare: |name| {
        Declaration::new(name, &[InitEmpty, Insert, Remove, Save, Restore]).undoes(Undoes::Growth)
    },
    narrow: empty_quietly,
    ..TRAILING
};

/// Says whether no member is left.
pub(super) fn narrow(store: &mut Store, keep: Test) -> bool {
    store.touched().retain(keep);
    store.set().size == 0
}

fn empty_quietly(store: &mut Store, _: &Step, keep: Test) -> bool {
    narrow(store, keep);
    false
}

/// It walks downward, so a removal swaps in a member that has been yielded. One that has not been
/// yielded is first moved to the cursor, and stepped over.
fn iterate_remove(set: &mut Domain, at: i32, value: i32) -> Vec<i32> {
    let (mut visited, mut cursor) = (Vec::new(), set.size);
    while cursor > 0 {
        cursor -= 1;
        visited.push(set.dom[cursor]);
        if set.dom[cursor] == at {
            if set.slot(value) < cursor {
                cursor -= 1;
                set.swap(set.slot(value), cursor);
            }
            set.take_out(set.slot(value));
        }
    }
    visited
}
