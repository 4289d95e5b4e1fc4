//! One forward-checking search for N-Queens, over each contender's way to keep many domains.

use contrail::{Trail, TrailBuilder};
use contrail_collections::sparse_set::BacktrackableSparseSet;
use divan::Bencher;
use sparsecheck::{Checkpoint, SparseSet, Store};

use crate::bare::Bare;
use crate::contenders::{Bitset, Contender, Contrail, Ours, Selen};

pub const SIZE: u32 = 10;
const SOLUTIONS: usize = 724;

/// `SIZE` rows, each a set of columns.
pub trait Board {
    type Saved;

    fn new() -> Self;
    fn columns(&self, row: usize) -> impl Iterator<Item = u32>;
    /// The column is on the board, but may be gone already.
    fn remove(&mut self, row: usize, column: u32);
    /// No row before `first_row` changes until the restore.
    fn save(&mut self, first_row: usize) -> Self::Saved;
    fn restore(&mut self, saved: Self::Saved);
}

/// How a solver would keep many such sets.
pub trait Many {
    type Board: Board;
}

impl Many for Bare {
    type Board = SavedOneByOne<Self>;
}

impl Many for Ours {
    type Board = Store;
}

impl Many for Selen {
    type Board = SavedOneByOne<Self>;
}

impl Many for Contrail {
    type Board = ContrailBoard;
}

impl Many for Bitset {
    type Board = SavedOneByOne<Self>;
}

pub fn time<B: Board>(bencher: Bencher) {
    let mut board = B::new();
    bencher
        .counter(1_usize)
        .bench_local(|| assert_eq!(count_from(&mut board, 0), SOLUTIONS));
}

fn count_from<B: Board>(board: &mut B, row: usize) -> usize {
    if row == SIZE as usize {
        return 1;
    }
    let mut solutions = 0;
    let mut columns = board.columns(row).fold(0_u32, |bits, c| bits | 1 << c);
    while columns != 0 {
        let column = columns.trailing_zeros();
        columns &= columns - 1;
        let saved = board.save(row + 1);
        if place(board, row, column) {
            solutions += count_from(board, row + 1);
        }
        board.restore(saved);
    }
    solutions
}

/// Removes the attacked squares of the later rows. False if one of them has no square left.
fn place<B: Board>(board: &mut B, row: usize, column: u32) -> bool {
    (row + 1..SIZE as usize).all(|later| {
        let distance = (later - row) as u32;
        for attacked in [column.wrapping_sub(distance), column, column + distance] {
            if attacked < SIZE {
                board.remove(later, attacked);
            }
        }
        board.columns(later).next().is_some()
    })
}

/// For sets that come with no trail.
pub struct SavedOneByOne<C: Contender> {
    rows: Vec<C>,
    saves: Vec<C::Saved>,
}

impl<C: Contender> Board for SavedOneByOne<C> {
    type Saved = usize;

    fn new() -> Self {
        Self {
            rows: (0..SIZE).map(|_| C::new(SIZE)).collect(),
            saves: Vec::new(),
        }
    }
    #[inline]
    fn columns(&self, row: usize) -> impl Iterator<Item = u32> {
        self.rows[row].members()
    }
    #[inline]
    fn remove(&mut self, row: usize, column: u32) {
        if self.rows[row].contains(column) {
            self.rows[row].remove(column);
        }
    }
    #[inline]
    fn save(&mut self, first_row: usize) -> usize {
        let rows = &mut self.rows[first_row..];
        self.saves.extend(rows.iter_mut().map(C::save));
        first_row
    }
    #[inline]
    fn restore(&mut self, first_row: usize) {
        for row in self.rows[first_row..].iter_mut().rev() {
            row.restore(self.saves.pop().unwrap());
        }
    }
}

impl Board for Store {
    type Saved = Checkpoint;

    fn new() -> Self {
        let row = SparseSet::new(0..SIZE as i32).unwrap();
        Store::from_iter(vec![row; SIZE as usize])
    }
    #[inline]
    fn columns(&self, row: usize) -> impl Iterator<Item = u32> {
        self[row].iter().map(|column| column as u32)
    }
    #[inline]
    fn remove(&mut self, row: usize, column: u32) {
        Store::remove(self, row, column as i32);
    }
    #[inline]
    fn save(&mut self, _: usize) -> Checkpoint {
        Store::save(self)
    }
    #[inline]
    fn restore(&mut self, saved: Checkpoint) {
        Store::restore(self, saved).unwrap();
    }
}

pub struct ContrailBoard(Vec<BacktrackableSparseSet>, Trail);

impl Board for ContrailBoard {
    type Saved = ();

    fn new() -> Self {
        let mut builder = TrailBuilder::new();
        let rows = (0..SIZE).map(|_| BacktrackableSparseSet::new_full(&mut builder, SIZE as usize));
        Self(rows.collect(), builder.finish())
    }
    #[inline]
    fn columns(&self, row: usize) -> impl Iterator<Item = u32> {
        self.0[row].iter(&self.1).map(|column| column as u32)
    }
    #[inline]
    fn remove(&mut self, row: usize, column: u32) {
        self.0[row].remove(&mut self.1, column as usize);
    }
    #[inline]
    fn save(&mut self, _: usize) {
        self.1.new_level();
    }
    #[inline]
    fn restore(&mut self, (): ()) {
        self.1.backtrack();
    }
}
