//! One array of the subject, watched from step to step.

use std::mem;

use super::integer::sealed::{Native, Primitive};
use super::integer::{AnyNative, Integer, fill};

/// Cells compared by one `memcmp`, which is vectorised even in a debug build.
const BLOCK: usize = 1024;
/// Cells compared together inside a block that differs.
const LINE: usize = 16;

/// Keeps a copy of an array in the subject's own integer type, to find the cells that changed.
#[derive(Default)]
pub(crate) struct Column {
    native: Option<AnyNative>,
    /// What is subtracted from a cell to make it count from 0, as the machines do.
    base: i64,
    cells: Vec<i64>,
    /// The cells that the latest step changed, with what they held.
    changes: Vec<(usize, i64)>,
    /// Whether the latest step brought an array that cannot be compared with the one before.
    replaced: bool,
    comparable: bool,
    replaced_cells: Vec<i64>,
}

impl Column {
    #[inline]
    pub(super) fn begin_step(&mut self, comparable: bool) {
        self.changes.clear();
        self.replaced = false;
        self.comparable = comparable;
    }

    /// Takes the array as it is now. The `likely` cells are looked at first, so that the blocks
    /// usually compare equal and need no search; a wrong guess only costs that search.
    #[inline]
    pub(crate) fn update<T: Primitive>(&mut self, now: &[T], base: i64, likely: &[usize]) {
        let kept = self.native.as_mut().and_then(T::unwrap);
        match kept {
            Some(kept) if self.comparable && self.base == base && kept.cells.len() == now.len() => {
                for_each_difference(&mut kept.cells, now, likely, |index, cell| {
                    let old = mem::replace(&mut self.cells[index], cell.widen().wrapping_sub(base));
                    self.changes.push((index, old));
                });
                return;
            }
            Some(kept) => now.clone_into(&mut kept.cells),
            None => {
                self.native = Some(T::wrap(Native {
                    cells: now.to_vec(),
                    scratch: vec![T::default(); BLOCK],
                }))
            }
        }
        if self.comparable {
            mem::swap(&mut self.cells, &mut self.replaced_cells);
        }
        self.cells.clear();
        self.cells
            .extend(now.iter().map(|cell| cell.widen().wrapping_sub(base)));
        self.base = base;
        self.replaced = true;
    }

    /// How many `values` there are, if this array has them from `start` on. Otherwise those read so
    /// far are left in `read`, less `base`.
    #[inline]
    pub(crate) fn match_from<T: Integer>(
        &mut self,
        start: usize,
        values: &mut impl Iterator<Item = T>,
        base: i64,
        read: &mut Vec<i64>,
    ) -> Option<usize> {
        let kept = T::Primitive::unwrap(self.native.as_mut()?).filter(|_| self.base == base)?;
        let mut matched = start.min(kept.cells.len());
        let start = matched;
        loop {
            let filled = fill(&mut kept.scratch, values);
            let block = &kept.scratch[..filled];
            if kept.cells.get(matched..matched + filled) != Some(block) {
                read.extend_from_slice(&self.cells[start..matched]);
                read.extend(block.iter().map(|value| value.widen().wrapping_sub(base)));
                return None;
            }
            matched += filled;
            if filled < BLOCK {
                return Some(matched - start);
            }
        }
    }

    #[inline]
    pub(crate) fn cells(&self) -> &[i64] {
        &self.cells
    }

    /// The changed cells with what they held; `None` if the whole array is new.
    #[inline]
    pub(crate) fn changes(&self) -> Option<&[(usize, i64)]> {
        (!self.replaced).then_some(&self.changes)
    }

    pub(super) fn cells_before(&self) -> Vec<i64> {
        if self.replaced {
            return self.replaced_cells.clone();
        }
        let mut cells = self.cells.clone();
        for &(index, old) in self.changes.iter().rev() {
            cells[index] = old;
        }
        cells
    }
}

/// Makes `kept` equal to `now`, and reports each cell that it had to change.
#[inline]
fn for_each_difference<T: Primitive>(
    kept: &mut [T],
    now: &[T],
    likely: &[usize],
    mut report: impl FnMut(usize, T),
) {
    for &index in likely {
        if index < now.len() && kept[index] != now[index] {
            kept[index] = now[index];
            report(index, now[index]);
        }
    }
    if kept.len() > BLOCK || kept != now {
        search_for_differences(kept, now, report);
    }
}

fn search_for_differences<T: Primitive>(
    kept: &mut [T],
    now: &[T],
    mut report: impl FnMut(usize, T),
) {
    for (block, (kept, now)) in kept.chunks_mut(BLOCK).zip(now.chunks(BLOCK)).enumerate() {
        if kept == now {
            continue;
        }
        let (kept_lines, kept_rest) = kept.as_chunks_mut::<LINE>();
        let (now_lines, now_rest) = now.as_chunks::<LINE>();
        let mut start = block * BLOCK;
        let mut copy_line = |start: usize, kept: &mut [T], now: &[T]| {
            // A mask instead of a branch for each cell: which one differs is unpredictable.
            let mut differing = (kept.iter().zip(now).enumerate())
                .fold(0u32, |mask, (index, (old, new))| {
                    mask | u32::from(old != new) << index
                });
            while differing != 0 {
                let index = differing.trailing_zeros() as usize;
                kept[index] = now[index];
                report(start + index, now[index]);
                differing &= differing - 1;
            }
        };
        for (kept, now) in kept_lines.iter_mut().zip(now_lines) {
            if kept
                .iter()
                .zip(now)
                .fold(false, |differs, (old, new)| differs | (old != new))
            {
                copy_line(start, kept, now);
            }
            start += LINE;
        }
        copy_line(start, kept_rest, now_rest);
    }
}
