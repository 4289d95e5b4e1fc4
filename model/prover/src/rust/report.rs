//! The rows that `model/prove` prints for the compiled set.

use rayon::prelude::*;

use super::events::{EVENTS, Event};
use super::goals::{Goal, Proof};
use super::invariants::OFFSETS;
use super::module::Module;
use crate::Result;
use crate::row::{Row, Status};
use crate::solver::Answer;

/// For each method, a row for each label, or one row that says why it is refused.
pub fn proofs(module: &Module) -> Result<Vec<Row>> {
    let rows = EVENTS.par_iter().map(|event| rows(module, event));
    Ok(Vec::from_iter(
        rows.collect::<Result<Vec<_>>>()?.into_iter().flatten(),
    ))
}

fn rows(module: &Module, event: &'static Event) -> Result<Vec<Row>> {
    let name = |label| format!("SparseSet/{}/{label}", event.name);
    let mut proof = match Proof::new(module, event, None) {
        Ok(proof) => proof,
        Err(why) => return Ok(vec![Row::new(Status::Open, name("refused"), why)]),
    };
    // This goal does not depend on the method, so it is proved with the first alone.
    if event.name == EVENTS[0].name {
        proof.add("offsets", "the argument", "true", OFFSETS);
    }
    let mut rows = Vec::new();
    for label in proof.labels() {
        let (status, detail) = proof.settle(label)?;
        rows.push(Row::new(status, name(label), detail));
    }
    let (status, detail) = proof.vacuity()?;
    rows.push(Row::new(status, name("satisfiable"), detail));
    Ok(rows)
}

impl Proof<'_> {
    pub fn labels(&self) -> Vec<&'static str> {
        let mut labels = Vec::new();
        for goal in &self.goals {
            if !labels.contains(&goal.label) {
                labels.push(goal.label);
            }
        }
        labels
    }

    /// Proves the goals that have `label`, as far as the first that fails.
    pub fn settle(&self, label: &str) -> Result<(Status, String)> {
        let goals = Vec::from_iter(self.goals.iter().filter(|goal| goal.label == label));
        for goal in &goals {
            match self.ask(&goal.denial)? {
                Answer::Unsat => {}
                Answer::Sat => return Ok((Status::Failed, self.blame(goal)?)),
                Answer::Unknown => {
                    return Ok((Status::Open, format!("the solvers gave up: {}", goal.about)));
                }
            }
        }
        Ok(match goals.len() {
            0 => (Status::Open, "no goal".into()),
            1 => (Status::Proved, "1 goal".into()),
            count => (Status::Proved, format!("{count} goals")),
        })
    }

    fn blame(&self, goal: &Goal) -> Result<String> {
        let mut about = &goal.about;
        for (part, denial) in &goal.parts {
            if self.ask(denial)? == Answer::Sat {
                about = part;
                break;
            }
        }
        Ok(format!("a counterexample: {about}"))
    }

    pub fn vacuity(&self) -> Result<(Status, String)> {
        for witness in &self.witnesses {
            if self.ask(witness)? != Answer::Sat {
                return Ok((Status::Open, "no model found of the hypotheses".into()));
            }
        }
        let (limit, paths) = (self.limit, self.paths);
        let detail = format!("models with N = 3 and N = {limit}; paths taken: {paths}");
        Ok((Status::Tested, detail))
    }
}
