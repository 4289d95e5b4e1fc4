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
    "depth ∈ 0‥1",
    "dense = {0 ↦ 0, 1 ↦ 1}",
    "sparse ⊆ (0‥1) × (0‥1)",
    "data ⊆ (0‥1) × (0‥1)",
];

/// What such a state can be after a step.
const UNMOVED: &[&str] = &[
    "a = 1 ∧ b = 1",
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
/// With a saved size that a restore can grow or shrink to.
const RESIZED: &[&str] = &[
    "∀x· domD'(x) = x",
    "∀x· mapD'(x) = x",
    "∀k· sizes(k) = 1",
    "sizes = (0‥depth−1) × {1}",
    "newDense = {0 ↦ 0, 1 ↦ 1}",
    "newSparse = {0 ↦ 0, 1 ↦ 1}",
];

const A_HYPOTHESIS: &str = "a hypothesis";

/// How an attempt at a proof ended.
#[derive(Debug, PartialEq, Eq)]
pub enum Verdict {
    /// Every goal is proved. Says how.
    Proved(String),
    /// Every goal is one of its own hypotheses, so there was nothing to prove.
    Trivial,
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
            used.insert(A_HYPOTHESIS);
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
    if used.iter().eq([&A_HYPOTHESIS]) {
        return Ok(Verdict::Trivial);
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

/// Likewise for those of a step, which may have to move the arrays.
pub fn has_a_step(sequent: &Sequent) -> Result<bool> {
    for after in [RESIZED, SWAPPED] {
        if Z3.check(&smt::hypotheses(&in_small_states(sequent, after))?)? == Answer::Sat {
            return Ok(true);
        }
    }
    Ok(false)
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
