//! Proves one sequent, or shows that its hypotheses have a model.

use std::collections::BTreeSet;

use crate::hints::Hint;
use crate::sequent::Sequent;
use crate::solver::{Answer, CVC5, Z3};
use crate::{Result, smt};

/// Where models are looked for, since solvers seldom find one unaided. Each line applies to the
/// sequents that have its identifiers. A model that meets more conditions is still a model.
const SMALL_STATES: [&str; 7] = [
    "N = 2",
    "∀x· domD(x) = x",
    "∀x· mapD(x) = x",
    "∀x· domD'(x) = x",
    "∀x· mapD'(x) = x",
    "depth ∈ 0‥1",
    "∀k· sizes(k) = N",
];

/// How an attempt at a proof ended.
#[derive(Debug, PartialEq, Eq)]
pub enum Verdict {
    /// Every goal is proved. Says how.
    Proved(String),
    /// A goal is false, so the obligation or its hint is. Says which goal.
    Failed(String),
    /// A goal is neither proved nor refuted. Says which.
    Open(String),
}

/// Tries every goal of a sequent.
pub fn prove(sequent: &Sequent, hint: &Hint) -> Result<Verdict> {
    let goals = sequent.goals(hint)?;
    let mut used = BTreeSet::new();
    'goals: for goal in &goals {
        let assertions = smt::counterexample(goal)?;
        let shown = || rossi::PrettyPrinter::new().print_formula_predicate(&goal.goal);
        let failed = || Ok(Verdict::Failed(format!("counterexample to {}", shown())));
        for solver in [CVC5, Z3] {
            match solver.check(&assertions)? {
                Answer::Unsat => {
                    used.insert(solver.name);
                    continue 'goals;
                }
                Answer::Sat => return failed(),
                Answer::Unknown => {}
            }
        }
        return match Z3.check(&smt::counterexample(&in_small_states(goal))?)? {
            Answer::Sat => failed(),
            _ => Ok(Verdict::Open(format!("undecided: {}", shown()))),
        };
    }
    let plural = if goals.len() == 1 { "" } else { "s" };
    let hinted = if hint.steps.is_empty() && hint.without.is_empty() {
        ""
    } else {
        ", with a hint"
    };
    Ok(Verdict::Proved(format!(
        "{} goal{plural}, {}{hinted}",
        goals.len(),
        Vec::from_iter(used).join(" and ")
    )))
}

/// Whether z3 finds a model of the hypotheses as translated. Without one, a proof could be vacuous.
pub fn has_model(sequent: &Sequent) -> Result<bool> {
    Ok(Z3.check(&smt::hypotheses(&in_small_states(sequent))?)? == Answer::Sat)
}

fn in_small_states(sequent: &Sequent) -> Sequent {
    let mut narrowed = sequent.clone();
    for condition in SMALL_STATES
        .iter()
        .filter_map(|text| sequent.predicate(text).ok())
    {
        narrowed.assume(&condition);
    }
    narrowed
}
