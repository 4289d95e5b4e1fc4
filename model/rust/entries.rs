//! What `model/prove rust` executes: a module that it adds to a copy of the crate, so that each
//! method has a function with a known name. No other build reads this file.

use crate::{SetError, SparseSet};

// What the proof knows of a set, it learns from these. So it names no field and no offset.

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

#[unsafe(no_mangle)]
pub fn set_open(set: &SparseSet) -> bool {
    set.latest_checkpoint().is_some()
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

/// What a save and its restore do to a set, without the stack that keeps the snapshot between them.
#[unsafe(no_mangle)]
pub fn event_put_back(set: &mut SparseSet, earlier: &SparseSet) {
    set.revert(earlier.snapshot());
}

// The caller's closure and iterator. They have no body, so the proof is for every answer.
unsafe extern "C" {
    safe fn caller_keeps(value: i32) -> bool;
    safe fn caller_has_more() -> bool;
    safe fn caller_gives() -> i32;
}

#[unsafe(no_mangle)]
pub fn event_retain(set: &mut SparseSet) -> bool {
    set.retain(|value| caller_keeps(value))
}

#[unsafe(no_mangle)]
pub fn event_intersect(set: &mut SparseSet) -> bool {
    let next = || caller_has_more().then(|| caller_gives());
    set.intersect(core::iter::from_fn(next))
}
