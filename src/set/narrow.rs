//! The operations that take members away. Each one permutes only `dom[..len]`, then lowers `len`.

use core::mem;
use core::ops::Range;

use super::SparseSet;

impl SparseSet {
    /// Removes `value`, and returns whether it was a member.
    #[inline]
    pub fn remove(&mut self, value: i32) -> bool {
        let Some(index) = self.member_index(value) else {
            return false;
        };
        self.remove_member(value, index);
        true
    }

    /// Removes every member but `value`, and returns whether the set changed.
    ///
    /// If `value` is not a member, the set becomes empty.
    #[inline]
    pub fn bind(&mut self, value: i32) -> bool {
        let Some(index) = self.member_index(value) else {
            return self.clear();
        };
        self.swap(value, index, 0);
        self.truncate(1)
    }

    /// Removes every member, and returns whether there were any.
    #[inline]
    pub fn clear(&mut self) -> bool {
        self.truncate(0)
    }

    /// Removes the members less than `bound`, and returns whether there were any.
    ///
    /// Takes time in proportion to `len`, or to the distance that the lower bound moves if that
    /// is less.
    #[inline]
    pub fn remove_below(&mut self, bound: i32) -> bool {
        let Range { start, end } = self.window.get();
        let cut = self.clamp_to_window(i64::from(bound));
        self.cut_window(start..cut, cut..end)
    }

    /// Removes the members greater than `bound`, and returns whether there were any.
    ///
    /// Takes time in proportion to `len`, or to the distance that the upper bound moves if that
    /// is less.
    #[inline]
    pub fn remove_above(&mut self, bound: i32) -> bool {
        let Range { start, end } = self.window.get();
        let cut = self.clamp_to_window(i64::from(bound) + 1);
        self.cut_window(cut..end, start..cut)
    }

    /// Removes the members that are not in `values`, and returns whether there were any. O(values).
    ///
    /// Repeats and non-members in `values` are ignored. If the iterator panics, no member is lost.
    pub fn intersect(&mut self, values: impl IntoIterator<Item = i32>) -> bool {
        let mut kept = 0;
        for value in values {
            // A repeat is already among the first `kept` entries.
            if let Some(index) = self.member_index(value).filter(|&index| index >= kept) {
                self.swap(value, index, kept);
                kept += 1;
            }
        }
        self.truncate(kept)
    }

    /// Removes the members that `keep` rejects, and returns whether there were any. O(len).
    ///
    /// `keep` sees each member once. If it panics, the members that it has rejected are gone, the
    /// others remain, and every checkpoint still restores.
    pub fn retain(&mut self, mut keep: impl FnMut(i32) -> bool) -> bool {
        let before = self.len;
        // Backwards, so that a removal fills its hole with a member already seen.
        for index in (0..before).rev() {
            let value = self.dom[index];
            if !keep(value) {
                self.remove_member(value, index);
            }
        }
        self.len != before
    }

    #[inline]
    pub(crate) fn remove_member(&mut self, value: i32, index: usize) {
        self.len -= 1;
        self.swap(value, index, self.len);
    }

    #[inline]
    fn truncate(&mut self, len: usize) -> bool {
        mem::replace(&mut self.len, len) != len
    }

    /// The offset of `value`, or of the nearer edge of the window if it lies outside.
    #[inline]
    fn clamp_to_window(&self, value: i64) -> u32 {
        let Range { start, end } = self.window.get();
        (value - i64::from(self.base)).clamp(start.into(), end.into()) as u32
    }

    /// Given the window in two parts, removes the members in one, by the shorter walk.
    #[inline]
    fn cut_window(&mut self, dropped: Range<u32>, kept: Range<u32>) -> bool {
        let before = self.len;
        if dropped.len() < before {
            for offset in dropped {
                self.remove(self.value_at(offset));
            }
        } else {
            let base = self.base;
            self.retain(|value| kept.contains(&value.abs_diff(base)));
        }
        self.window.set(kept);
        self.len != before
    }
}
