//! The rows that `model/prove` prints for the compiled set.

use std::collections::BTreeMap;
use std::rc::Rc;

use rayon::prelude::*;

use super::events::{EVENTS, Event};
use super::goals::{Goal, Proof};
use super::invariants::{FITS, OFFSETS};
use super::module::Module;
use super::value::{Term, all, any};
use crate::Result;
use crate::row::{Row, Status};
use crate::solver::Answer;

/// What the solvers have said of each question, since one may serve several rows.
type Answers = BTreeMap<Term, Answer>;

/// The first of a pair follows easily from the second, once that is proved on the same path.
const HELPERS: [(&str, &str); 3] = [
    ("stack", "saved"),
    ("window", "inv6"),
    ("window", "members"),
];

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
        proof.add("offsets", "the argument", &Rc::default(), FITS, OFFSETS);
    }
    let (mut rows, mut answers) = (Vec::new(), Answers::new());
    for label in proof.labels() {
        let (status, detail) = proof.settle_with(label, &mut answers)?;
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
        self.settle_with(label, &mut Answers::new())
    }

    fn settle_with(&self, label: &str, answers: &mut Answers) -> Result<(Status, String)> {
        let goals = Vec::from_iter(self.goals.iter().filter(|goal| goal.label == label));
        for goal in &goals {
            match self.deny(goal, answers)? {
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

    /// Whether `goal` has a counterexample.
    fn deny(&self, goal: &Goal, answers: &mut Answers) -> Result<Answer> {
        let Goal { known, formula, .. } = goal;
        if known.facts.contains(formula) {
            return Ok(Answer::Unsat);
        }
        // Paths that part only after their last store have the same formula, and share one proof.
        let alike = |other: &&Goal| Rc::ptr_eq(&other.known, known) && other.formula == *formula;
        let paths = self.goals.iter().filter(alike);
        let paths = paths
            .map(|goal| self.path_of(goal, answers))
            .collect::<Result<Vec<_>>>()?;
        let own = self.path_of(goal, answers)?;
        let mut ask = |taken: &str| -> Result<Answer> {
            let denial = known.denial(&format!("(=> {taken} {formula})"));
            if !answers.contains_key(&denial) {
                answers.insert(denial.clone(), self.ask(&denial)?);
            }
            Ok(answers[&denial])
        };
        match ask(&any(paths))? {
            Answer::Unsat => Ok(Answer::Unsat),
            _ => ask(&any([own])),
        }
    }

    /// That the path of `goal` is taken, with those of its helpers that are proved.
    fn path_of(&self, goal: &Goal, answers: &mut Answers) -> Result<Term> {
        let mut holding = vec![goal.taken.clone()];
        for other in &self.goals {
            if HELPERS.contains(&(&goal.name, &other.name))
                && Rc::ptr_eq(&other.known, &goal.known)
                && other.taken == goal.taken
                && self.deny(other, answers)? == Answer::Unsat
            {
                holding.push(other.formula.clone());
            }
        }
        Ok(all(holding))
    }

    fn blame(&self, goal: &Goal) -> Result<String> {
        let mut about = &goal.about;
        for (part, holds) in &goal.parts {
            if self.ask(&goal.known.denial(holds))? == Answer::Sat {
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
        let detail = format!("models with N = 4 and N = {limit}; paths taken: {paths}");
        Ok((Status::Tested, detail))
    }
}
