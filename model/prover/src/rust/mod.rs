//! Proves the set that the crate ships, from the LLVM IR that rustc emits for it.
//!
//! | Job | Files |
//! |---|---|
//! | getting the IR | `compile`, `module`, `line`, `layout` |
//! | executing it | `execute`, `arithmetic`, `address`, `memory`, `table`, `calls`, `attributes`, `path`, `value` |
//! | what must hold | `invariants`, `events`, `caller`, `loops` |
//! | the goals | `state`, `known`, `goals`, `induction`, `report` |
//! | showing that it can fail | `mutants`, `probes`, `guards`, `tests` |
//!
//! All but the last row is trusted. What is not known is refused: an error names it.

mod address;
mod arithmetic;
mod attributes;
mod caller;
mod calls;
mod compile;
mod events;
mod execute;
mod goals;
mod guards;
mod induction;
mod invariants;
mod known;
mod layout;
mod line;
mod loops;
mod memory;
mod module;
mod mutants;
mod path;
mod probes;
mod report;
mod state;
mod table;
#[cfg(test)]
mod tests;
mod value;

use std::path::Path;

use rayon::prelude::*;

use crate::Result;
use crate::row::{Row, Status};
use crate::solver::check_bits;

/// The rows for the crate at `root`. The first names the compiler.
pub fn proofs(root: &Path) -> Result<Vec<Row>> {
    // A missing solver is an error of its own, and not a refusal of each method.
    check_bits("")?;
    let module = compile::compile(root, None)?;
    let compiled = Row::new(Status::Tested, "the set compiles", compile::compiler()?);
    Ok(Vec::from_iter(
        [compiled].into_iter().chain(report::proofs(&module)?),
    ))
}

/// A row for each check that the proof can fail.
pub fn controls(root: &Path) -> Result<Vec<Row>> {
    let mutants = mutants::MUTANTS.par_iter().map(|mutant| mutant.check(root));
    let mut rows: Vec<Row> = mutants.collect::<Result<_>>()?;
    rows.extend([probes::check()?, guards::check()]);
    Ok(rows)
}
