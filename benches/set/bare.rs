//! The limit: two arrays and a size, with no check of any kind.

#![expect(unsafe_code, reason = "it measures what the checks cost")]

use crate::contenders::Contender;

/// Sound only for callers that keep to the terms of [`Contender`], as these benchmarks do.
pub struct Bare {
    dom: Vec<u32>,
    map: Vec<u32>,
    len: u32,
}

impl Bare {
    #[inline]
    fn move_to(&mut self, value: u32, to: u32) {
        let (dom, map) = (self.dom.as_mut_slice(), self.map.as_mut_slice());
        // SAFETY: `value` is a member and `to` the index of one; both arrays permute `0..n`.
        unsafe {
            let from = *map.get_unchecked(value as usize);
            let other = *dom.get_unchecked(to as usize);
            *dom.get_unchecked_mut(from as usize) = other;
            *dom.get_unchecked_mut(to as usize) = value;
            *map.get_unchecked_mut(other as usize) = from;
            *map.get_unchecked_mut(value as usize) = to;
        }
    }
}

impl Contender for Bare {
    type Saved = u32;

    fn new(n: u32) -> Self {
        Self {
            dom: (0..n).collect(),
            map: (0..n).collect(),
            len: n,
        }
    }

    #[inline]
    fn contains(&self, value: u32) -> bool {
        // SAFETY: `value` is in the universe.
        unsafe { *self.map.get_unchecked(value as usize) < self.len }
    }

    #[inline]
    fn members(&self) -> impl Iterator<Item = u32> {
        // SAFETY: `len` never exceeds `n`.
        let members = unsafe { self.dom.get_unchecked(..self.len as usize) };
        members.iter().copied()
    }

    #[inline]
    fn remove(&mut self, value: u32) {
        self.len -= 1;
        self.move_to(value, self.len);
    }

    #[inline]
    fn bind(&mut self, value: u32) {
        self.move_to(value, 0);
        self.len = 1;
    }

    #[inline]
    fn save(&mut self) -> u32 {
        self.len
    }

    #[inline]
    fn restore(&mut self, len: u32) {
        self.len = len;
    }
}
