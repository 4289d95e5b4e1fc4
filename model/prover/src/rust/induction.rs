//! Takes a loop by one turn, from any state that its invariant allows.
//!
//! The invariant speaks of the set and of `k`, but the compiled loop keeps counters in registers
//! of its own choosing. Which register is which is guessed here. A guess is not trusted: it joins
//! the invariant, and is proved like the rest.

use std::collections::BTreeSet;

use super::execute::{End, Frame};
use super::goals::{Outcome, Proof};
use super::invariants::INVARIANTS;
use super::loops::{Loop, Summary};
use super::path::{Memory, Object, Path};
use super::value::{CELLS, Term, Value, all};
use crate::Result;
use crate::solver::Answer;

/// What a phi at the head of a loop may be.
const MEANINGS: [&str; 3] = ["k", "(bvsub k one)", "size"];

/// The position of a phi, and its meaning.
type Link = (usize, &'static str);

/// An object, and for a record the offset and size of a field.
type Place = (String, Option<(u64, u64)>);

impl<'m> Proof<'m> {
    /// Makes the goals for the loop at which `arrival` ends. `known` is what held at the call.
    pub fn induct(&mut self, known: &str, arrival: &Outcome<'m>) -> Result<()> {
        let End::Looped(frame, phis) = &arrival.end else {
            return Ok(());
        };
        let given = self.instances(known);
        let links = (0..phis.len()).flat_map(|phi| MEANINGS.map(|meaning| (phi, meaning)));
        let mut links = self.holding(&given, links.collect(), &[arrival])?;

        let mut any_phis = Vec::new();
        for (register, value) in phis {
            let value = self.machine.script.fresh_int(value.clone().int()?.bits);
            any_phis.push((*register, Value::Int(value)));
        }
        let mut frame = frame.clone();
        frame.assign(any_phis.clone())?;
        let (path, forgotten) = self.forget(&arrival.path, &frame)?;
        let [k, set] = ["Word", "(Array Word Bool)"].map(|sort| self.machine.script.fresh(sort));
        let (summary, state) = (Summary([k, set, "true".into()]), self.machine.state(&path)?);
        let invariant = INVARIANTS
            .iter()
            .chain(Loop::or_none(self.event.turns).invariant);
        let invariant = all(invariant.map(|(_, formula)| formula.to_string()));
        let at_head = |links: &[Link]| -> Result<Term> {
            let invariant = format!("(and {invariant} {})", linked(links, &any_phis)?);
            let invariant = summary.bind(&state.bind(&invariant));
            Ok(all([known.into(), arrival.taken(), invariant]))
        };

        let ends = self.turn(&path, &frame)?;
        if !changes(&path.memory, &ends).is_subset(&forgotten) {
            return Err("a turn of the loop writes where its trial did not".into());
        }
        let outcomes = self.outcomes(ends, &summary)?;
        let again = |outcome: &&Outcome| matches!(outcome.end, End::Looped(..));
        let again = Vec::from_iter(outcomes.iter().filter(again));
        loop {
            let kept = self.holding(&self.instances(&at_head(&links)?), links.clone(), &again)?;
            if std::mem::replace(&mut links, kept) == links {
                break;
            }
        }

        self.add("loop", "the registers", &given, &claim(&links, arrival)?);
        let known = at_head(&links)?;
        let given = self.instances(&known);
        for outcome in self.stage(&known, outcomes)? {
            self.add("loop", "the registers", &given, &claim(&links, &outcome)?);
            // So the loop ends when the members do, or the iterator does.
            let progress = outcome.claim(&(!outcome.path.calls.is_empty()).to_string());
            self.add("calls", "each turn makes one", &given, &progress);
        }
        Ok(())
    }

    fn turn(&mut self, path: &Path, frame: &Frame<'m>) -> Result<Vec<(Path, End<'m>)>> {
        let ends = self.machine.resume(path.clone(), frame.clone())?;
        for (_, end) in &ends {
            if let End::Looped(other, _) = end
                && other.block != frame.block
            {
                return Err(format!("unknown second loop at {}", other.block));
            }
        }
        Ok(ends)
    }

    /// `path` after any number of turns: whatever a trial turn changes is unknown.
    fn forget(&mut self, path: &Path, frame: &Frame<'m>) -> Result<(Path, BTreeSet<Place>)> {
        let (checks, touched) = (self.machine.checks.len(), self.machine.touched.clone());
        let changed = changes(&path.memory, &self.turn(path, frame)?);
        self.machine.checks.truncate(checks);
        self.machine.touched = touched;

        let (mut path, script) = (path.clone(), &mut self.machine.script);
        path.calls.clear();
        for (name, field) in &changed {
            match (path.memory.get_mut(name), *field) {
                (Some(Object::Array(array)), _) => array.cells = script.fresh(CELLS),
                (Some(Object::Record(record)), Some(field)) if record.given => {
                    let value = Value::Int(script.fresh_int(8 * field.1 as u32));
                    record.fields.insert(field, value);
                }
                _ => return Err(format!("a loop changes `{name}`")),
            }
        }
        Ok((path, changed))
    }

    /// Those of `links` that hold at each of `outcomes`.
    fn holding(&self, given: &str, links: Vec<Link>, outcomes: &[&Outcome]) -> Result<Vec<Link>> {
        let mut holding = Vec::new();
        for link in links {
            let claims = outcomes.iter().map(|outcome| claim(&[link], outcome));
            let claims = all(claims.collect::<Result<Vec<_>>>()?);
            if self.ask(&format!("(and {given} (not {claims}))"))? == Answer::Unsat {
                holding.push(link);
            }
        }
        Ok(holding)
    }
}

/// That `links` hold where `outcome` comes to the head of the loop.
fn claim(links: &[Link], outcome: &Outcome) -> Result<Term> {
    match &outcome.end {
        End::Looped(_, phis) => Ok(outcome.claim(&linked(links, phis)?)),
        End::Returned(_) => Err("a return has no phis".into()),
    }
}

fn linked(links: &[Link], phis: &[(&str, Value)]) -> Result<Term> {
    let equations = links.iter().map(|&(phi, meaning)| {
        let phi = phis[phi].1.clone().int()?;
        let rest = 64 - phi.bits;
        Ok(format!(
            "(= ((_ zero_extend {rest}) {phi}) (wide {meaning}))"
        ))
    });
    Ok(all(equations.collect::<Result<Vec<_>>>()?))
}

/// Where the paths that go round again differ from `before`.
fn changes(before: &Memory, ends: &[(Path, End)]) -> BTreeSet<Place> {
    let again = ends
        .iter()
        .filter(|(_, end)| matches!(end, End::Looped(..)));
    let mut changes = BTreeSet::new();
    for (name, after) in again.flat_map(|(path, _)| &path.memory) {
        match (before.get(name), after) {
            (Some(Object::Record(old)), Object::Record(new)) if old.given => {
                let changed = |(field, value): &(&_, &_)| old.fields.get(field) != Some(value);
                let fields = new.fields.iter().filter(changed);
                changes.extend(fields.map(|(field, _)| (name.clone(), Some(*field))));
            }
            // The variables of a call that the turn made are dead.
            (None, Object::Record(new)) if !new.live => {}
            (old, new) if old == Some(new) => {}
            _ => drop(changes.insert((name.clone(), None))),
        }
    }
    changes
}
