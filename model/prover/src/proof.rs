//! Proves one sequent, or shows that its hypotheses have a model.

use std::collections::BTreeSet;

use crate::hints::Hint;
use crate::sequent::Sequent;
use crate::solver::{Answer, CVC5, Z3};
use crate::{Result, smt};

/// Where models are looked for, since solvers seldom find one unaided. Each line applies to the
/// sequents that have its identifiers. A model that meets more conditions is still a model.
const SMALL_STATES: [&str; 8] = [
    "N = 2",
    "∀x· domD(x) = x",
    "∀x· mapD(x) = x",
    "depth ∈ 0‥1",
    "a = 1 ∧ b = 1",
    "dense = {0 ↦ 0, 1 ↦ 1}",
    "sparse ⊆ (0‥1) × (0‥1)",
    "data ⊆ (0‥1) × (0‥1)",
];

/// The two layouts that such a state can have after a step.
const UNMOVED: &[&str] = &[
    "∀x· domD'(x) = x",
    "∀x· mapD'(x) = x",
    "∀k· sizes(k) = N",
    "sizes = (0‥depth−1) × {N}",
    "newDense = {0 ↦ 0, 1 ↦ 1}",
    "newSparse = {0 ↦ 0, 1 ↦ 1}",
];
const SWAPPED: &[&str] = &[
    "∀x· domD'(x) = 1−x",
    "∀x· mapD'(x) = 1−x",
    "∀k· sizes(k) = 1",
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
        if goal.hypotheses.contains(&goal.goal) {
            used.insert("a hypothesis");
            continue;
        }
        let assertions = smt::counterexample(goal)?;
        for solver in [CVC5, Z3] {
            match solver.check(&assertions)? {
                Answer::Unsat => {
                    used.insert(solver.name);
                    continue 'goals;
                }
                Answer::Sat => return Ok(failed(goal)),
                Answer::Unknown => {}
            }
        }
        return Ok(match fails_in_a_small_state(goal)? {
            true => failed(goal),
            false => Verdict::Open(format!("undecided: {}", shown(goal))),
        });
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

/// [`prove`] for a sequent that should fail. Small states come first, since the solvers would
/// spend their whole limits on a false goal.
pub fn refute(sequent: &Sequent, hint: &Hint) -> Result<Verdict> {
    for goal in sequent.goals(hint)? {
        if !goal.hypotheses.contains(&goal.goal) && fails_in_a_small_state(&goal)? {
            return Ok(failed(&goal));
        }
    }
    prove(sequent, hint)
}

fn shown(goal: &Sequent) -> String {
    rossi::PrettyPrinter::new().print_formula_predicate(&goal.goal)
}

fn failed(goal: &Sequent) -> Verdict {
    Verdict::Failed(format!("counterexample to {}", shown(goal)))
}

fn fails_in_a_small_state(goal: &Sequent) -> Result<bool> {
    for after in [UNMOVED, SWAPPED] {
        if Z3.check(&smt::counterexample(&in_small_states(goal, after))?)? == Answer::Sat {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Whether z3 finds a model of the hypotheses as translated. Without one, a proof could be vacuous.
pub fn has_model(sequent: &Sequent) -> Result<bool> {
    Ok(Z3.check(&smt::hypotheses(&in_small_states(sequent, UNMOVED))?)? == Answer::Sat)
}

fn in_small_states(sequent: &Sequent, after: &[&str]) -> Sequent {
    let mut narrowed = sequent.clone();
    for condition in SMALL_STATES
        .iter()
        .chain(after)
        .filter_map(|text| sequent.predicate(text).ok())
    {
        narrowed.assume(&condition);
    }
    narrowed
}
