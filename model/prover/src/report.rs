//! The rows that `model/prove` prints for the Event-B text.

use rayon::prelude::*;

use crate::Result;
use crate::controls::{self, MUTANTS};
use crate::project::Text;
use crate::proof::{Verdict, has_model, prove};
use crate::row::{Row, Status};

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
