//! Shows that no event is proved only for steps that change nothing.
//!
//! A guard too many makes every obligation easier, and its hypotheses may still have a model. So
//! for each variable that an event assigns, z3 must find a step that changes it.

use rayon::prelude::*;
use rossi::{Component, PredicateKind, PrettyPrinter};

use crate::Result;
use crate::project::{Obligation, Text, parse};
use crate::proof::has_a_step;
use crate::sequent::Sequent;

/// An event may shuffle these whatever else it does, so a change in them shows nothing.
const ARRAYS: [&str; 5] = ["domD", "mapD", "dense", "sparse", "data"];

/// These events are assigned a new size with their new arrays, and it must be the old one.
const KEEPING_THE_SIZE: [&str; 5] = ["sort", "skip", "contains", "save", "overwrite"];

/// The label of the invariant that this module adds.
const LABEL: &str = "unchanged";

/// What the search found.
pub struct Changes {
    /// How many pairs of an event and a variable have a step that changes the variable.
    pub found: usize,
    /// The others, as MACHINE/EVENT/VARIABLE.
    pub missing: Vec<String>,
}

/// Looks for steps of the events whose names start with `prefix`.
pub fn search(text: &Text, prefix: &str) -> Result<Changes> {
    let (text, variables) = with_an_invariant_on_every_variable(text)?;
    let mut steps = text.obligations()?;
    steps.retain(|it| {
        it.name.starts_with(prefix)
            && it.name.ends_with(&format!("/{LABEL}/INV"))
            && !it.name.contains("/INITIALISATION/")
    });
    let searches = steps.par_iter().map(|step| {
        let machine = step.name.split('/').next();
        let (_, variables) =
            (variables.iter().find(|it| Some(it.0) == machine)).ok_or("no such machine")?;
        changes_by(step, variables)
    });
    let pairs = searches.collect::<Result<Vec<_>>>()?.concat();
    let (found, missing): (Vec<_>, Vec<_>) = pairs.into_iter().partition(|pair| pair.1);
    Ok(Changes {
        found: found.len(),
        missing: missing.into_iter().map(|pair| pair.0).collect(),
    })
}

type Variables = Vec<(&'static str, Vec<String>)>;

/// The obligation to keep `x = x` has an event's guards as its hypotheses, and the value of x after
/// it on each side of its goal.
fn with_an_invariant_on_every_variable(text: &Text) -> Result<(Text, Variables)> {
    let (mut text, mut all) = (text.clone(), Vec::new());
    for (name, source) in &mut text.components {
        if let Component::Machine(machine) = parse(name, source)? {
            let variables = Vec::from_iter(machine.variables.iter().map(|it| it.name.clone()));
            let equations = Vec::from_iter(variables.iter().map(|it| format!("{it} = {it}")));
            let heading = if machine.invariants.is_empty() {
                "INVARIANTS"
            } else {
                ""
            };
            let invariant = format!("\n{heading} @{LABEL} ⊤ ∧ {}\nEVENTS", equations.join(" ∧ "));
            *source = source.replacen("\nEVENTS", &invariant, 1);
            all.push((*name, variables));
        }
    }
    Ok((text, all))
}

/// For each variable that the event assigns, its name and whether some step changes it.
fn changes_by(step: &Obligation, variables: &[String]) -> Result<Vec<(String, bool)>> {
    let PredicateKind::Associative { children, .. } = step.sequent.goal.kind() else {
        return Err(format!("{} is not a conjunction", step.name));
    };
    let event = step.name.trim_end_matches(&format!("/{LABEL}/INV"));
    let mut changes = Vec::new();
    for (equation, variable) in children[1..].iter().zip(variables) {
        let PredicateKind::Relational { left, .. } = equation.kind() else {
            return Err(format!("{} has no equation for {variable}", step.name));
        };
        let (after, name) = (
            PrettyPrinter::new().print_formula_expression(left),
            format!("{event}/{variable}"),
        );
        if after != *variable && must_change(event, variable) {
            changes.push((name, format!("({after}) ≠ {variable}")));
        }
    }
    if changes.is_empty() {
        return Ok(Vec::new());
    }
    // One step mostly changes them all, which saves a search for each.
    let changes_all = has_a_step(&assuming(&step.sequent, &changes)?)?;
    let each = changes.chunks(1).map(|one| {
        Ok((
            one[0].0.clone(),
            changes_all || has_a_step(&assuming(&step.sequent, one)?)?,
        ))
    });
    each.collect()
}

fn must_change(event: &str, variable: &str) -> bool {
    let keeps_the_size = KEEPING_THE_SIZE
        .iter()
        .any(|it| event.ends_with(&format!("/{it}")));
    !(ARRAYS.contains(&variable) || keeps_the_size && matches!(variable, "size" | "sizeD"))
}

fn assuming(sequent: &Sequent, changes: &[(String, String)]) -> Result<Sequent> {
    let mut narrowed = sequent.clone();
    for (_, change) in changes {
        narrowed.assume(&sequent.predicate(change)?);
    }
    Ok(narrowed)
}
