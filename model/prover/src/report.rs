//! The rows that `model/prove` prints for the Event-B text.

use std::collections::BTreeMap;

use rayon::prelude::*;

use crate::changes::{self, Changes};
use crate::controls::{self, IDLE_EVENTS, MUTANTS};
use crate::project::{Obligation, Text};
use crate::proof::{Verdict, has_model, prove};
use crate::row::{Row, Status};
use crate::{Result, smt};

/// A row for each obligation, then two that say whether the proofs could be vacuous.
pub fn proofs(text: &Text) -> Result<Vec<Row>> {
    let obligations = text.obligations()?;
    let hints = text.hints(&obligations)?;
    let attempts = obligations.par_iter().map(|obligation| {
        let name = &obligation.name;
        let verdict = prove(&obligation.sequent, &hints.get(name))
            .map_err(|error| format!("{name}: {error}"))?;
        let row = match verdict {
            Verdict::Proved(how) => Row::new(Status::Proved, name, how),
            Verdict::Trivial => {
                Row::new(Status::Trivial, name, "it is among its hypotheses".into())
            }
            Verdict::Failed(why) => Row::new(Status::Failed, name, why),
            Verdict::Open(why) => Row::new(Status::Open, name, why),
        };
        Ok(row)
    });
    let mut rows: Vec<Row> = attempts.collect::<Result<_>>()?;
    let vacuous = without_a_model(&obligations)?;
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
    rows.push(events_change_the_state(text)?);
    Ok(rows)
}

fn events_change_the_state(text: &Text) -> Result<Row> {
    let (Changes { found, missing }, name) =
        (changes::search(text, "")?, "the events change the state");
    Ok(match missing.is_empty() {
        true => Row::new(
            Status::Tested,
            name,
            format!("z3 found a step for each of {found} pairs of an event and a variable"),
        ),
        false => Row::new(
            Status::Open,
            name,
            format!("no step changes {}", missing.join(", ")),
        ),
    })
}

/// The obligations of one event mostly have the same hypotheses, which need one search.
fn without_a_model(obligations: &[Obligation]) -> Result<Vec<&str>> {
    let mut groups: BTreeMap<String, Vec<&Obligation>> = BTreeMap::new();
    for obligation in obligations {
        let hypotheses = smt::hypotheses(&obligation.sequent)?;
        groups.entry(hypotheses).or_default().push(obligation);
    }
    let searches = groups.into_par_iter().map(|(_, group)| {
        let found = has_model(&group[0].sequent)?;
        Ok(if found { Vec::new() } else { group })
    });
    let vacuous = searches.collect::<Result<Vec<_>>>()?.concat();
    Ok(vacuous.iter().map(|o| o.name.as_str()).collect())
}

/// A row for each check that the proofs can fail.
pub fn controls(text: &Text) -> Result<Vec<Row>> {
    let mutants = || {
        let idle = IDLE_EVENTS
            .par_iter()
            .map(|mutant| mutant.check_changes(text));
        (MUTANTS.par_iter().map(|mutant| mutant.check(text)))
            .chain(idle)
            .collect::<Result<Vec<_>>>()
    };
    let (mutants, translator) = rayon::join(mutants, controls::translator);
    Ok(mutants?.into_iter().chain(translator?).collect())
}
