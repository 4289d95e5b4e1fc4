//! A sparse map that moves its values by hand.

use std::mem::MaybeUninit;

pub(crate) struct Map<T> {
    sparse: Vec<usize>,
    keys: Vec<usize>,
    /// There is an initialised one for each key.
    values: Vec<MaybeUninit<T>>,
}

impl<T> Map<T> {
    pub(crate) fn new() -> Self {
        Self {
            sparse: Vec::new(),
            keys: Vec::new(),
            values: Vec::new(),
        }
    }

    pub(crate) fn keys(&self) -> &[usize] {
        &self.keys
    }

    fn slot(&self, key: usize) -> Option<usize> {
        let slot = *self.sparse.get(key)?;
        (self.keys.get(slot) == Some(&key)).then_some(slot)
    }

    pub(crate) fn get(&self, key: usize) -> Option<&T> {
        // SAFETY: a key's value is initialised.
        Some(unsafe { self.values[self.slot(key)?].assume_init_ref() })
    }

    pub(crate) fn insert(&mut self, key: usize, value: T) {
        if let Some(slot) = self.slot(key) {
            // SAFETY: it is initialised, and is written again at once.
            unsafe { self.values[slot].assume_init_drop() };
            self.values[slot].write(value);
        } else {
            self.sparse.resize(self.sparse.len().max(key + 1), 0);
            self.sparse[key] = self.keys.len();
            self.keys.push(key);
            self.values.push(MaybeUninit::new(value));
        }
    }

    pub(crate) fn remove(&mut self, key: usize) -> Option<T> {
        let slot = self.slot(key)?;
        self.sparse[*self.keys.last()?] = slot;
        self.keys.swap_remove(slot);
        // SAFETY: it is initialised, and has left the map.
        Some(unsafe { self.values.swap_remove(slot).assume_init() })
    }
}

impl<T> Drop for Map<T> {
    fn drop(&mut self) {
        for value in &mut self.values {
            // SAFETY: each is initialised, and is not used again.
            unsafe { value.assume_init_drop() };
        }
    }
}
