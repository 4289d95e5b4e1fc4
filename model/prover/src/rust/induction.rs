//! Takes a loop by one turn, from any state that its invariant allows.
//!
//! The invariant speaks of the set and of its own variables, but the compiled loop keeps counters
//! in registers of its own choosing. Which register is which is guessed here, and so is which
//! invariant a loop has. A guess is not trusted: it is proved like the rest.

use std::collections::BTreeSet;
use std::mem::{replace, take};
use std::rc::Rc;

use super::caller::Summary;
use super::execute::{End, Frame};
use super::goals::{Outcome, Proof};
use super::invariants::INVARIANTS;
use super::known::Known;
use super::loops::Loop;
use super::path::{Memory, Object, Path};
use super::state::ANY_DEPTHS;
use super::value::{CELLS, Term, Value, all, bind};
use crate::Result;

/// The position of a phi, and its meaning.
type Link = (usize, &'static str);

/// An object, and for a record the offset and size of a field.
type Place = (String, Option<(u64, u64)>);

/// A value for each of a loop's variables.
type Values = [(&'static str, Term)];

impl<'m> Proof<'m> {
    /// Makes the goals for the loop at which `arrival` ends, which is one of `loops`, and for those
    /// that follow it. `at_call` held at the call, and `before` when the stage of `arrival` began.
    pub fn induct(
        &mut self,
        at_call: &Known,
        before: &Rc<Known>,
        arrival: &Outcome<'m>,
        loops: &[Loop],
    ) -> Result<()> {
        let End::Looped(frame, phis) = &arrival.end else {
            return Ok(());
        };
        let chosen = self.choose(before, arrival, loops)?;
        let (turns, later) = chosen
            .split_first()
            .ok_or(format!("unknown loop at {}", frame.block))?;
        let (mut first, mut now) = (Vec::new(), Vec::new());
        for &[name, value, _] in turns.variables {
            first.push((name, value.into()));
            now.push((name, self.machine.script.fresh("Word")));
        }
        let next = Vec::from_iter(
            (turns.variables.iter()).map(|&[name, _, value]| (name, bind(&now, value))),
        );
        let links = (0..phis.len())
            .flat_map(|phi| turns.meanings.iter().map(move |&meaning| (phi, meaning)));
        let mut links = self.holding(before, links.collect(), &first, &[arrival])?;

        let mut any_phis = Vec::new();
        for (register, value) in phis {
            let value = self.machine.script.fresh_int(value.clone().int()?.bits);
            any_phis.push((*register, Value::Int(value)));
        }
        let mut frame = frame.clone();
        frame.assign(any_phis.clone())?;
        let (path, forgotten) = self.forget(&arrival.path, &frame)?;
        let [k, set] = ["Word", "(Array Word Bool)"].map(|sort| self.machine.script.fresh(sort));
        let summary = Summary([k, set, "true".into()]);
        let state = self.machine.state(&path, ANY_DEPTHS)?;

        let ends = self.machine.resume(path.clone(), frame.clone())?;
        if !changes(&path.memory, &ends, &frame).is_subset(&forgotten) {
            return Err("a turn of the loop writes where its trial did not".into());
        }
        let mut known = at_call.clone();
        known.touched = take(&mut self.machine.touched);
        // The code reads the arrays as they are now, and not as they were at the call.
        known.everywhere.clear();
        let here = |formula: &str| summary.bind(&state.bind(&bind(&now, formula)));
        known.points = turns.points.iter().map(|point| here(point)).collect();
        for (label, formula) in INVARIANTS.iter().chain(turns.invariant) {
            known.insert(label, here(formula));
        }
        self.establish(&mut known, turns.lemmas, here);
        let at_head = |links: &[Link]| -> Result<Known> {
            let mut known = known.clone();
            known.facts.insert(here(&linked(links, &any_phis)?));
            Ok(known)
        };
        let outcomes = self.outcomes(ends, &summary)?;
        let again = Vec::from_iter(
            outcomes
                .iter()
                .filter(|outcome| repeats(&outcome.end, &frame)),
        );
        loop {
            let kept = self.holding(&at_head(&links)?, links.clone(), &next, &again)?;
            if replace(&mut links, kept) == links {
                break;
            }
        }

        self.arrive(before, arrival, turns, &links, &first, "on entry")?;
        let known = Rc::new(at_head(&links)?);
        for outcome in self.stage(&known, outcomes)? {
            if !repeats(&outcome.end, &frame) {
                self.induct(at_call, &known, &outcome, later)?;
                continue;
            }
            self.arrive(&known, &outcome, turns, &links, &next, "after a turn")?;
            // So the loop ends, unless the caller's iterator never does.
            let (label, about, progress) = match turns.variant {
                Some(variant) => {
                    let falls = format!("(bvult {} {})", bind(&next, variant), bind(&now, variant));
                    ("loop", "the variant falls", falls)
                }
                None => (
                    "calls",
                    "each turn makes one",
                    (!outcome.path.calls.is_empty()).to_string(),
                ),
            };
            self.add_at(label, about, &known, &outcome, &progress);
        }
        Ok(())
    }

    /// `loops` from the first whose `when` holds at `arrival`, or else from the last.
    fn choose<'a>(
        &self,
        known: &Known,
        arrival: &Outcome,
        mut loops: &'a [Loop],
    ) -> Result<&'a [Loop]> {
        while let [first, _, ..] = loops
            && !self.follows(known, &arrival.claim(first.when))?
        {
            loops = &loops[1..];
        }
        Ok(loops)
    }

    /// Makes the goals for a path that comes to the head of the loop.
    fn arrive(
        &mut self,
        known: &Rc<Known>,
        outcome: &Outcome,
        turns: &Loop,
        links: &[Link],
        values: &Values,
        when: &str,
    ) -> Result<()> {
        let registers = linked_at(links, outcome)?;
        let invariant = INVARIANTS.iter().chain(turns.invariant).copied();
        for (name, formula) in [("the registers", &*registers)]
            .into_iter()
            .chain(invariant)
        {
            let about = format!("{name} {when}");
            let goal = self.add_at("loop", &about, known, outcome, &bind(values, formula));
            goal.name = name.into();
        }
        Ok(())
    }

    /// `path` after any number of turns: whatever a trial turn changes is unknown, and so is the
    /// way that led here.
    fn forget(&mut self, path: &Path, frame: &Frame<'m>) -> Result<(Path, BTreeSet<Place>)> {
        let checks = self.machine.checks.len();
        let trial = self.machine.resume(path.clone(), frame.clone())?;
        let changed = changes(&path.memory, &trial, frame);
        self.machine.checks.truncate(checks);
        self.machine.touched.clear();

        let (mut path, script) = (path.clone(), &mut self.machine.script);
        path.calls.clear();
        path.conditions.clear();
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
    fn holding(
        &self,
        known: &Known,
        links: Vec<Link>,
        values: &Values,
        outcomes: &[&Outcome],
    ) -> Result<Vec<Link>> {
        let mut holding = Vec::new();
        for link in links {
            let claims = outcomes
                .iter()
                .map(|outcome| Ok(outcome.claim(&bind(values, &linked_at(&[link], outcome)?))));
            let claims = all(claims.collect::<Result<Vec<_>>>()?);
            if self.follows(known, &claims)? {
                holding.push(link);
            }
        }
        Ok(holding)
    }
}

/// That `links` hold where `outcome` comes to the head of the loop.
fn linked_at(links: &[Link], outcome: &Outcome) -> Result<Term> {
    match &outcome.end {
        End::Looped(_, phis) => linked(links, phis),
        End::Returned(_) => Err("a return has no phis".into()),
    }
}

fn linked(links: &[Link], phis: &[(&str, Value)]) -> Result<Term> {
    let equations = links.iter().map(|&(phi, meaning)| {
        let phi = phis[phi].1.clone().int()?;
        // With the register alone on one side, the solver can put its meaning in its place.
        Ok(match phi.bits.checked_sub(32) {
            Some(more) => format!("(= {phi} ((_ zero_extend {more}) {meaning}))"),
            None => format!("(= ((_ zero_extend {}) {phi}) {meaning})", 32 - phi.bits),
        })
    });
    Ok(all(equations.collect::<Result<Vec<_>>>()?))
}

/// Whether a path that left the head of a loop with `head` has come round to it again.
fn repeats(end: &End, head: &Frame) -> bool {
    matches!(end, End::Looped(frame, _) if frame.block == head.block)
}

/// Where the paths that go round again differ from `before`.
fn changes(before: &Memory, ends: &[(Path, End)], head: &Frame) -> BTreeSet<Place> {
    let again = ends.iter().filter(|(_, end)| repeats(end, head));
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
