//! Each set behind one trait, through its own public API.

use std::hint::black_box;

use contrail::{Trail, TrailBuilder};
use contrail_collections::sparse_set::BacktrackableSparseSet;
use fixedbitset::FixedBitSet;
use selen::variables::domain::sparse_set as selen_set;
use sparsecheck::{Checkpoint, SparseSet};

/// A set over `0..n`. `contains` is given only those values, `remove` and `bind` only members,
/// and `restore` only the latest save.
pub trait Contender {
    type Saved;

    fn new(n: u32) -> Self;
    fn contains(&self, value: u32) -> bool;
    fn members(&self) -> impl Iterator<Item = u32>;
    fn remove(&mut self, value: u32);
    fn bind(&mut self, value: u32);
    fn save(&mut self) -> Self::Saved;
    fn restore(&mut self, saved: Self::Saved);
}

/// The fastest way that a set has to be narrowed and brought back. The compiler must take the set
/// to be read and written in between.
pub trait Trial {
    fn of(n: u32) -> Self;
    fn remove_each(&mut self, values: &[u32]);
    fn bind_to(&mut self, value: u32);
    fn do_nothing(&mut self);
}

impl<C: Contender> Trial for C {
    fn of(n: u32) -> Self {
        Self::new(n)
    }
    #[inline]
    fn remove_each(&mut self, values: &[u32]) {
        let saved = self.save();
        for &value in values {
            self.remove(value);
        }
        black_box(&*self);
        self.restore(saved);
    }
    #[inline]
    fn bind_to(&mut self, value: u32) {
        let saved = self.save();
        self.bind(value);
        black_box(&*self);
        self.restore(saved);
    }
    #[inline]
    fn do_nothing(&mut self) {
        let saved = self.save();
        black_box(&mut *self);
        self.restore(saved);
    }
}

/// Our set, with a scope in the place of `save` and `restore`.
pub struct Scoped(SparseSet);

impl Trial for Scoped {
    fn of(n: u32) -> Self {
        Self(Ours::new(n).0)
    }
    #[inline]
    fn remove_each(&mut self, values: &[u32]) {
        let mut scope = self.0.scope();
        for &value in values {
            scope.remove(value as i32);
        }
        black_box(&*scope);
    }
    #[inline]
    fn bind_to(&mut self, value: u32) {
        let mut scope = self.0.scope();
        scope.bind(value as i32);
        black_box(&*scope);
    }
    #[inline]
    fn do_nothing(&mut self) {
        let scope = self.0.scope();
        black_box(&*scope);
    }
}

pub struct Ours(SparseSet);

impl Contender for Ours {
    type Saved = Checkpoint;

    fn new(n: u32) -> Self {
        Self(SparseSet::new(0..n as i32).unwrap())
    }
    #[inline]
    fn contains(&self, value: u32) -> bool {
        self.0.contains(value as i32)
    }
    #[inline]
    fn members(&self) -> impl Iterator<Item = u32> {
        self.0.iter().map(|value| value as u32)
    }
    #[inline]
    fn remove(&mut self, value: u32) {
        self.0.remove(value as i32);
    }
    #[inline]
    fn bind(&mut self, value: u32) {
        self.0.bind(value as i32);
    }
    #[inline]
    fn save(&mut self) -> Checkpoint {
        self.0.save()
    }
    #[inline]
    fn restore(&mut self, saved: Checkpoint) {
        self.0.restore(saved).unwrap();
    }
}

pub struct Selen(selen_set::SparseSet);

impl Contender for Selen {
    type Saved = selen_set::SparseSetState;

    fn new(n: u32) -> Self {
        Self(selen_set::SparseSet::new(0, n as i32 - 1))
    }
    #[inline]
    fn contains(&self, value: u32) -> bool {
        self.0.contains(value as i32)
    }
    #[inline]
    fn members(&self) -> impl Iterator<Item = u32> {
        self.0.iter().map(|value| value as u32)
    }
    #[inline]
    fn remove(&mut self, value: u32) {
        self.0.remove(value as i32);
    }
    #[inline]
    fn bind(&mut self, value: u32) {
        self.0.remove_all_but(value as i32);
    }
    #[inline]
    fn save(&mut self) -> Self::Saved {
        self.0.save_state()
    }
    #[inline]
    fn restore(&mut self, saved: Self::Saved) {
        self.0.restore_state(&saved);
    }
}

pub struct Contrail(BacktrackableSparseSet, Trail);

impl Contender for Contrail {
    type Saved = ();

    fn new(n: u32) -> Self {
        let mut builder = TrailBuilder::new();
        let set = BacktrackableSparseSet::new_full(&mut builder, n as usize);
        Self(set, builder.finish())
    }
    #[inline]
    fn contains(&self, value: u32) -> bool {
        self.0.contains(&self.1, value as usize)
    }
    #[inline]
    fn members(&self) -> impl Iterator<Item = u32> {
        self.0.iter(&self.1).map(|value| value as u32)
    }
    #[inline]
    fn remove(&mut self, value: u32) {
        self.0.remove(&mut self.1, value as usize);
    }
    #[inline]
    fn bind(&mut self, value: u32) {
        self.0.intersect(&mut self.1, [value as usize]);
    }
    #[inline]
    fn save(&mut self) {
        self.1.new_level();
    }
    #[inline]
    fn restore(&mut self, (): ()) {
        self.1.backtrack();
    }
}

/// Copied at each save, into buffers that it reuses.
pub struct Bitset {
    bits: FixedBitSet,
    copies: Vec<FixedBitSet>,
    depth: usize,
}

impl Contender for Bitset {
    type Saved = ();

    fn new(n: u32) -> Self {
        let mut bits = FixedBitSet::with_capacity(n as usize);
        bits.insert_range(..);
        Self {
            bits,
            copies: Vec::new(),
            depth: 0,
        }
    }
    #[inline]
    fn contains(&self, value: u32) -> bool {
        self.bits.contains(value as usize)
    }
    #[inline]
    fn members(&self) -> impl Iterator<Item = u32> {
        self.bits.ones().map(|value| value as u32)
    }
    #[inline]
    fn remove(&mut self, value: u32) {
        self.bits.remove(value as usize);
    }
    #[inline]
    fn bind(&mut self, value: u32) {
        self.bits.clear();
        self.bits.insert(value as usize);
    }
    #[inline]
    fn save(&mut self) {
        match self.copies.get_mut(self.depth) {
            Some(copy) => copy.as_mut_slice().copy_from_slice(self.bits.as_slice()),
            None => self.copies.push(self.bits.clone()),
        }
        self.depth += 1;
    }
    #[inline]
    fn restore(&mut self, (): ()) {
        self.depth -= 1;
        std::mem::swap(&mut self.bits, &mut self.copies[self.depth]);
    }
}
