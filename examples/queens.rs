//! Counts the ways to place N queens so that none attacks another.
//!
//! `cargo run --release --example queens -- [N]...` (by default 8, 10 and 12)

use std::env;
use std::process::ExitCode;

use sparsecheck::{SetError, SparseSet, Store};

/// One variable for each row, whose values are the columns that its queen may take.
pub fn count_solutions(queens: u8) -> Result<usize, SetError> {
    let mut board = (0..queens)
        .map(|_| SparseSet::new(0..i32::from(queens)))
        .collect::<Result<Store, _>>()?;
    let mut placed = Vec::new();
    let propagate = |board: &mut Store, narrowed: Option<usize>| {
        placed.clear();
        placed.extend(narrowed);
        remove_attacked_squares(board, &mut placed)
    };
    Ok(board.label(propagate, Store::smallest_unfixed).count())
}

/// Works through `placed`, adding each row that is left with one square. False if one has none.
fn remove_attacked_squares(board: &mut Store, placed: &mut Vec<usize>) -> bool {
    while let Some(row) = placed.pop() {
        let Some(column) = board[row].value() else {
            continue;
        };
        for other in (0..board.domains().len()).filter(|&other| other != row) {
            let distance = other.abs_diff(row) as i32;
            for attacked in [column - distance, column, column + distance] {
                if board.remove(other, attacked) {
                    match board[other].len() {
                        0 => return false,
                        1 => placed.push(other),
                        _ => {}
                    }
                }
            }
        }
    }
    true
}

fn main() -> ExitCode {
    let mut sizes: Vec<String> = env::args().skip(1).collect();
    if sizes.is_empty() {
        sizes = ["8", "10", "12"].map(String::from).into();
    }
    for size in sizes {
        let Ok(queens) = size.parse() else {
            eprintln!("expected a number of queens from 0 to 255, found {size:?}");
            return ExitCode::from(2);
        };
        match count_solutions(queens) {
            Ok(solutions) => println!("{queens} queens: {solutions} solutions"),
            Err(error) => {
                eprintln!("{error}");
                return ExitCode::FAILURE;
            }
        }
    }
    ExitCode::SUCCESS
}
