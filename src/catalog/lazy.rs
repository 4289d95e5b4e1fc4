//! Bounds that a query refreshes, so that looking at a set changes it.

use std::cell::Cell;
use std::hash::{Hash, Hasher};

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Cached {
    pub(super) bounds: (i32, i32),
    /// Whether they are known to be right.
    pub(super) fresh: bool,
}

#[derive(Clone, Default, PartialEq, Eq)]
pub(super) struct Cache(Cell<Cached>);

impl Cache {
    pub(super) fn get(&self) -> Cached {
        self.0.get()
    }

    pub(super) fn set(&self, cached: Cached) {
        self.0.set(cached);
    }

    pub(super) fn spoil(&mut self) {
        self.0.get_mut().fresh = false;
    }

    pub(super) fn bounds_of(&self, members: &[i32]) -> (i32, i32) {
        let mut cached = self.get();
        if !cached.fresh
            && let Some((&least, &greatest)) = members.iter().min().zip(members.iter().max())
        {
            (cached.bounds, cached.fresh) = ((least, greatest), true);
            self.set(cached);
        }
        cached.bounds
    }
}

impl Hash for Cache {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.get().hash(hasher);
    }
}
