//! What `model/prove rust` executes: a module that it adds to a copy of the crate, so that each
//! method has a function with a known name. No other build reads this file.

use crate::{Checkpoint, SetError, SparseSet};

// What the proof knows of a set, it learns from these and from those in `stack.rs` and `window.rs`.
// So the compiler gives every offset.

#[unsafe(no_mangle)]
pub fn set_bytes() -> usize {
    size_of::<SparseSet>()
}

#[unsafe(no_mangle)]
pub fn set_alignment() -> usize {
    align_of::<SparseSet>()
}

#[unsafe(no_mangle)]
pub fn set_limit() -> usize {
    SparseSet::MAX_UNIVERSE
}

#[unsafe(no_mangle)]
pub fn set_dom(set: &SparseSet) -> &[i32] {
    set.dom()
}

#[unsafe(no_mangle)]
pub fn set_map(set: &SparseSet) -> &[u32] {
    set.map()
}

#[unsafe(no_mangle)]
pub fn set_size(set: &SparseSet) -> usize {
    set.len()
}

#[unsafe(no_mangle)]
pub fn set_base(set: &SparseSet) -> i32 {
    *set.universe().start()
}

// The events.

#[unsafe(no_mangle)]
pub fn event_contains(set: &SparseSet, value: i32) -> bool {
    set.contains(value)
}

#[unsafe(no_mangle)]
pub fn event_remove(set: &mut SparseSet, value: i32) -> bool {
    set.remove(value)
}

#[unsafe(no_mangle)]
pub fn event_bind(set: &mut SparseSet, value: i32) -> bool {
    set.bind(value)
}

#[unsafe(no_mangle)]
pub fn event_clear(set: &mut SparseSet) -> bool {
    set.clear()
}

#[unsafe(no_mangle)]
pub fn event_insert(set: &mut SparseSet, value: i32) -> u8 {
    match set.insert(value) {
        Ok(false) => 0,
        Ok(true) => 1,
        Err(SetError::CheckpointOpen { .. }) => 2,
        Err(SetError::OutsideUniverse { value: named }) if named == value => 3,
        Err(_) => 4,
    }
}

#[unsafe(no_mangle)]
pub fn event_min(set: &SparseSet) -> u64 {
    bits(set.min())
}

#[unsafe(no_mangle)]
pub fn event_max(set: &SparseSet) -> u64 {
    bits(set.max())
}

fn bits(value: Option<i32>) -> u64 {
    value.map_or(u64::MAX, |value| value.cast_unsigned().into())
}

#[unsafe(no_mangle)]
pub fn event_remove_below(set: &mut SparseSet, bound: i32) -> bool {
    set.remove_below(bound)
}

#[unsafe(no_mangle)]
pub fn event_remove_above(set: &mut SparseSet, bound: i32) -> bool {
    set.remove_above(bound)
}

/// Compares the result with an arbitrary checkpoint, which tells the proof all of its fields.
#[unsafe(no_mangle)]
pub fn event_save(set: &mut SparseSet, owner: usize, depth: usize, serial: u64) -> bool {
    set.save() == Checkpoint::from_fields(owner, depth, serial)
}

#[unsafe(no_mangle)]
pub fn event_restore(set: &mut SparseSet, owner: usize, depth: usize, serial: u64) -> u8 {
    code(set.restore(Checkpoint::from_fields(owner, depth, serial)))
}

#[unsafe(no_mangle)]
pub fn event_unwind(set: &mut SparseSet, owner: usize, depth: usize, serial: u64) -> u8 {
    code(set.unwind(Checkpoint::from_fields(owner, depth, serial)))
}

#[unsafe(no_mangle)]
pub fn event_commit(set: &mut SparseSet, owner: usize, depth: usize, serial: u64) -> u8 {
    code(set.commit(Checkpoint::from_fields(owner, depth, serial)))
}

fn code(result: Result<(), SetError>) -> u8 {
    match result {
        Ok(()) => 0,
        Err(SetError::ForeignCheckpoint) => 1,
        Err(SetError::ClosedCheckpoint) => 2,
        Err(SetError::OutOfOrder { .. }) => 3,
        Err(_) => 4,
    }
}

// The caller's closure and iterator. They have no body, so the proof is for every answer.
unsafe extern "C" {
    safe fn caller_keeps(value: i32) -> bool;
    safe fn caller_has_more() -> bool;
    safe fn caller_gives() -> i32;
    safe fn any_bool() -> bool;
    safe fn any_usize() -> usize;
}

struct Values;

impl Iterator for Values {
    type Item = i32;

    fn next(&mut self) -> Option<i32> {
        caller_has_more().then(|| caller_gives())
    }

    /// It need not be true, nor the same each time.
    fn size_hint(&self) -> (usize, Option<usize>) {
        (any_usize(), any_bool().then(|| any_usize()))
    }
}

#[unsafe(no_mangle)]
pub fn event_retain(set: &mut SparseSet) -> bool {
    set.retain(|value| caller_keeps(value))
}

#[unsafe(no_mangle)]
pub fn event_intersect(set: &mut SparseSet) -> bool {
    set.intersect(Values)
}
