//! The rows that `model/prove` prints for the Event-B text.

use std::fmt;

use rayon::prelude::*;

use crate::Result;
use crate::controls::{self, MUTANTS};
use crate::project::Text;
use crate::proof::{Verdict, has_model, prove};

/// The first column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// It holds for every N.
    Proved,
    /// A check that is not a proof passed.
    Tested,
    /// It is false.
    Failed,
    /// The solvers could not tell.
    Open,
}

/// One line: status, name and detail, with tabs between.
#[derive(Debug)]
pub struct Row {
    status: Status,
    name: String,
    detail: String,
}

impl Row {
    /// A row from its columns.
    pub fn new(status: Status, name: impl Into<String>, detail: String) -> Self {
        Row {
            status,
            name: name.into(),
            detail,
        }
    }

    /// Whether it is proved or tested.
    pub fn passed(&self) -> bool {
        matches!(self.status, Status::Proved | Status::Tested)
    }
}

impl fmt::Display for Row {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{}\t{}\t{}",
            format!("{:?}", self.status).to_lowercase(),
            self.name,
            self.detail
        )
    }
}

/// A row for each obligation, then one that says whether all their hypotheses are satisfiable.
pub fn proofs(text: &Text) -> Result<Vec<Row>> {
    let obligations = text.obligations()?;
    let hints = text.hints(&obligations)?;
    let attempts = obligations.par_iter().map(|obligation| {
        let name = &obligation.name;
        let verdict = prove(&obligation.sequent, &hints.get(name))
            .map_err(|error| format!("{name}: {error}"))?;
        let row = match verdict {
            Verdict::Proved(how) => Row::new(Status::Proved, name, how),
            Verdict::Failed(why) => Row::new(Status::Failed, name, why),
            Verdict::Open(why) => Row::new(Status::Open, name, why),
        };
        Ok((row, has_model(&obligation.sequent)?))
    });
    let (mut rows, models): (Vec<Row>, Vec<bool>) = attempts.collect::<Result<_>>()?;
    let vacuous = Vec::from_iter(
        obligations
            .iter()
            .zip(models)
            .filter(|(_, found)| !found)
            .map(|(o, _)| o.name.as_str()),
    );
    let name = "the hypotheses are satisfiable";
    rows.push(match vacuous.is_empty() {
        true => Row::new(
            Status::Tested,
            name,
            format!(
                "z3 found a model for each of the {} obligations",
                obligations.len()
            ),
        ),
        false => Row::new(
            Status::Open,
            name,
            format!("no model found for {}", vacuous.join(", ")),
        ),
    });
    Ok(rows)
}

/// A row for each check that the proofs can fail.
pub fn controls(text: &Text) -> Result<Vec<Row>> {
    let mutants = || {
        MUTANTS
            .par_iter()
            .map(|mutant| mutant.check(text))
            .collect::<Result<Vec<_>>>()
    };
    let (mutants, translator) = rayon::join(mutants, controls::translator);
    Ok(mutants?.into_iter().chain(translator?).collect())
}
