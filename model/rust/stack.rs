//! Shows the stack of checkpoints to the proof. Its fields are private, so the copy of the crate
//! has this module inside `src/set/checkpoint.rs`.

use super::Checkpoint;
use crate::set::{Snapshot, SparseSet};

type Entry = (u64, Snapshot);

impl Checkpoint {
    pub(crate) fn from_fields(owner: usize, depth: usize, serial: u64) -> Self {
        Self {
            owner,
            depth,
            serial,
        }
    }
}

/// Reads the entry at `depth`, if there is one.
fn read<T: Default>(set: &SparseSet, depth: usize, field: impl Fn(&Entry) -> T) -> T {
    set.checkpoints
        .frames
        .get(depth)
        .map_or(T::default(), field)
}

#[unsafe(no_mangle)]
pub fn entry_bytes() -> usize {
    size_of::<Entry>()
}

#[unsafe(no_mangle)]
pub fn entry_alignment() -> usize {
    align_of::<Entry>()
}

#[unsafe(no_mangle)]
pub fn set_stack(set: &SparseSet) -> (*const Entry, usize) {
    let frames = &set.checkpoints.frames;
    (frames.as_ptr(), frames.capacity())
}

#[unsafe(no_mangle)]
pub fn set_depth(set: &SparseSet) -> usize {
    set.checkpoints.frames.len()
}

#[unsafe(no_mangle)]
pub fn set_owner(set: &SparseSet) -> usize {
    set.checkpoints.owner
}

#[unsafe(no_mangle)]
pub fn set_next_serial(set: &SparseSet) -> u64 {
    set.checkpoints.next_serial
}

#[unsafe(no_mangle)]
pub fn saved_serial(set: &SparseSet, depth: usize) -> u64 {
    read(set, depth, |(serial, _)| *serial)
}

#[unsafe(no_mangle)]
pub fn saved_size(set: &SparseSet, depth: usize) -> usize {
    read(set, depth, |(_, snapshot)| snapshot.len())
}

#[unsafe(no_mangle)]
pub fn saved_start(set: &SparseSet, depth: usize) -> u32 {
    read(set, depth, |(_, snapshot)| snapshot.window_field().start)
}

#[unsafe(no_mangle)]
pub fn saved_end(set: &SparseSet, depth: usize) -> u32 {
    read(set, depth, |(_, snapshot)| snapshot.window_field().end)
}
