//! Bounds that a query refreshes, so that looking at a set changes it.

use std::hash::{Hash, Hasher};
use std::sync::Mutex;

use crate::sync::lock;

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Cached {
    pub(super) bounds: (i32, i32),
    /// Whether they are known to be right.
    pub(super) fresh: bool,
}

/// A `Cell` would do, but a `CatalogSet` is `Sync`.
#[derive(Default)]
pub(super) struct Cache(Mutex<Cached>);

impl Cache {
    pub(super) fn get(&self) -> Cached {
        *lock(&self.0)
    }

    pub(super) fn set(&self, cached: Cached) {
        *lock(&self.0) = cached;
    }

    pub(super) fn spoil(&self) {
        lock(&self.0).fresh = false;
    }

    pub(super) fn bounds_of(&self, members: &[i32]) -> (i32, i32) {
        let mut cached = lock(&self.0);
        if !cached.fresh
            && let Some((&least, &greatest)) = members.iter().min().zip(members.iter().max())
        {
            (cached.bounds, cached.fresh) = ((least, greatest), true);
        }
        cached.bounds
    }
}

impl Clone for Cache {
    fn clone(&self) -> Self {
        Self(self.get().into())
    }
}

impl PartialEq for Cache {
    fn eq(&self, other: &Self) -> bool {
        self.get() == other.get()
    }
}

impl Eq for Cache {}

impl Hash for Cache {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.get().hash(hasher);
    }
}
