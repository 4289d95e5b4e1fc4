//! Turns the paths of one method into goals for the solver.
//!
//! A *stage* runs from the call, or from the head of a loop, to the next return or head. What is
//! known there holds for every `x`, and is given to the solver at the indices that the code touches.
//! Leaving out the other instances can lose a proof, but cannot make one.

use super::events::{Argument, Event};
use super::execute::{End, Hazard, Machine};
use super::invariants::{INVARIANTS, VOCABULARY};
use super::loops::{Loop, Summary};
use super::module::Module;
use super::path::Path;
use super::state::{SET, State};
use super::value::{Term, Value, all, any};
use crate::Result;
use crate::solver::{Answer, check_bits};

/// Something to prove, as one of the goals of a row.
pub struct Goal {
    pub label: &'static str,
    /// Which of them it is.
    pub about: String,
    /// Has no model if the goal holds.
    pub denial: Term,
    /// Its conjuncts, each with its `about` and its `denial`. They serve only to name a failure.
    pub parts: Vec<(String, Term)>,
}

/// A method's goals, and what they were made with.
pub struct Proof<'m> {
    pub machine: Machine<'m>,
    pub event: &'static Event,
    pub goals: Vec<Goal>,
    /// Each must have a model, or the proof may be vacuous.
    pub witnesses: Vec<Term>,
    /// The paths that some set takes to a return or to the head of a loop.
    pub paths: usize,
    /// The greatest N.
    pub limit: u64,
}

/// The end of a path.
pub struct Outcome<'m> {
    pub path: Path,
    pub end: End<'m>,
    state: State,
    summary: Summary,
    /// That its calls of the caller's code were allowed.
    allowed: Term,
}

impl Outcome<'_> {
    pub fn taken(&self) -> Term {
        all(self.path.conditions.clone())
    }

    /// That `formula` holds here, if the path is taken.
    pub fn claim(&self, formula: &str) -> Term {
        let formula = self.summary.bind(&self.state.bind(formula));
        format!("(=> {} {formula})", self.taken())
    }
}

impl<'m> Proof<'m> {
    /// The goals for every N up to `limit`, or else up to the set's own.
    pub fn new(module: &'m Module, event: &'static Event, limit: Option<u64>) -> Result<Self> {
        let mut machine = Machine::new(module);
        let limit = limit.map_or_else(|| machine.constant("@set_limit"), Ok)?;
        if limit > 1 << 31 {
            return Err(format!(
                "a limit of {limit} is too large for 32-bit indices"
            ));
        }
        let mut path = Path::default();
        let mut arguments = vec![machine.add_set(&mut path, SET)?];
        let mut known = vec![
            machine.furnish_set(&mut path)?,
            format!("(bvule N (_ bv{limit} 32))"),
        ];
        let state = machine.state(&path)?;
        known.push(state.bind("(= wide_size (wide size0))"));
        known.extend(INVARIANTS.iter().map(|(_, formula)| state.bind(formula)));
        match event.argument {
            Argument::Nothing => {}
            Argument::Value => {
                arguments.push(Value::Int(machine.script.int(32, "(bvadd v base0)")))
            }
            Argument::Earlier => {
                arguments.push(machine.add_set(&mut path, "earlier")?);
                let size = machine.scalar("@set_size", &path, "earlier")?;
                known.push(format!("(and (= {size} (wide saved)) (bvule saved N))"));
            }
        }
        let ends = machine.run(&format!("@event_{}", event.name), path, &arguments)?;
        let mut proof = Proof {
            machine,
            event,
            goals: Vec::new(),
            witnesses: Vec::new(),
            paths: 0,
            limit,
        };
        let known = all(known);
        let outcomes = proof.outcomes(ends, &Loop::or_none(event.turns).start())?;
        for arrival in proof.stage(&known, outcomes)? {
            proof.induct(&known, &arrival)?;
        }
        Ok(proof)
    }

    /// Whether `formula` has a model.
    pub fn ask(&self, formula: &str) -> Result<Answer> {
        let script = &self.machine.script.text;
        check_bits(&format!("{VOCABULARY}{script}(assert {formula})\n"))
    }

    /// `known` at `x` and at each index touched so far.
    pub fn instances(&self, known: &str) -> Term {
        let touched = self.machine.touched.iter().map(String::as_str);
        instances(known, touched.chain(["x"]))
    }

    pub fn add(&mut self, label: &'static str, about: &str, given: &str, claim: &str) {
        self.goals.push(Goal {
            label,
            about: about.into(),
            denial: format!("(and {given} (not {claim}))"),
            parts: Vec::new(),
        });
    }

    /// Reads the set at the end of each path of a stage that began at `summary`.
    pub fn outcomes(
        &mut self,
        ends: Vec<(Path, End<'m>)>,
        summary: &Summary,
    ) -> Result<Vec<Outcome<'m>>> {
        let turns = Loop::or_none(self.event.turns);
        let outcomes = ends.into_iter().map(|(path, end)| {
            let state = self.machine.state(&path)?;
            let (summary, allowed) = turns.follow(summary.clone(), &path.calls)?;
            Ok(Outcome {
                path,
                end,
                state,
                summary,
                allowed,
            })
        });
        outcomes.collect()
    }

    /// Makes the goals of a stage, and returns those of its paths that come to the head of a loop.
    pub fn stage(&mut self, known: &str, outcomes: Vec<Outcome<'m>>) -> Result<Vec<Outcome<'m>>> {
        let given = self.instances(known);
        self.witness(known);
        self.safety(&given);
        let mut taken = Vec::new();
        for outcome in outcomes {
            if self.ask(&format!("(and {given} {})", outcome.taken()))? != Answer::Unsat {
                taken.push(outcome);
            }
        }
        // With this goal, a path that is dropped or lost cannot go unnoticed.
        let some_path = any(taken.iter().map(Outcome::taken));
        self.add("paths", "some path is taken", &given, &some_path);
        for outcome in &taken {
            self.paths += 1;
            self.conclude(&given, outcome)?;
        }
        taken.retain(|outcome| matches!(outcome.end, End::Looped(..)));
        Ok(taken)
    }

    /// With N = 3 the instances at 0 to 2 are all that there are, so a model is a real set.
    fn witness(&mut self, known: &str) {
        let whole = instances(known, ["zero", "one", "(_ bv2 32)"]);
        for open in ["open0", "(not open0)"] {
            let small = "(= N (_ bv3 32)) (= size0 (_ bv2 32))";
            self.witnesses.push(format!("(and {whole} {small} {open})"));
        }
        let (given, limit) = (self.instances(known), self.limit);
        let large = format!("(and {given} (= N (_ bv{limit} 32)))");
        self.witnesses.push(large);
    }

    fn safety(&mut self, given: &str) {
        let checks = std::mem::take(&mut self.machine.checks);
        let (panics, others): (Vec<_>, _) =
            (checks.into_iter()).partition(|check| check.hazard == Hazard::Panic);
        for (label, checks) in [("no-panic", panics), ("defined", others)] {
            let holds = all(checks.iter().map(|check| check.holds.clone()));
            let denial = format!("(and {given} (not {holds}))");
            let parts = checks.into_iter().map(|check| {
                let about = format!("{:?} at `{}`", check.hazard, check.instruction);
                (about, format!("(and {given} (not {}))", check.holds))
            });
            self.goals.push(Goal {
                label,
                about: "the checks".into(),
                denial,
                parts: parts.collect(),
            });
        }
    }

    fn conclude(&mut self, given: &str, outcome: &Outcome) -> Result<()> {
        let about = format!("path {}", self.paths);
        if self.event.turns.is_some() {
            let due = match outcome.end {
                End::Returned(_) => "(not more)",
                End::Looped(..) => "more",
            };
            let calls = outcome.claim(&format!("(and {} {due})", outcome.allowed));
            self.add("calls", &about, given, &calls);
        }
        match &outcome.end {
            End::Returned(result) => {
                let result = match result {
                    Value::Void => "false".into(),
                    result => result.clone().int()?.term,
                };
                for (label, formula) in INVARIANTS.iter().chain(self.event.claims) {
                    let claim = outcome.claim(&format!("(let ((result {result})) {formula})"));
                    self.add(label, &about, given, &claim);
                }
            }
            End::Looped(frame, _) => {
                let turns = (self.event.turns).ok_or(format!("unknown loop at {}", frame.block))?;
                for (name, formula) in INVARIANTS.iter().chain(turns.invariant) {
                    let about = format!("{name} on {about}");
                    self.add("loop", &about, given, &outcome.claim(formula));
                }
            }
        }
        Ok(())
    }
}

/// No definition in the script mentions `x`, so `let` replaces every occurrence.
fn instances<'a>(known: &str, points: impl IntoIterator<Item = &'a str>) -> Term {
    all((points.into_iter()).map(|point| format!("(let ((x {point})) {known})")))
}
