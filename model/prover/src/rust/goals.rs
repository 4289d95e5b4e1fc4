//! Turns the paths of one method into goals for the solver.
//!
//! A *stage* runs from the call, or from the head of a loop, to the next return or head.

use std::mem::take;
use std::rc::Rc;

use super::caller::{Caller, Summary};
use super::events::{Argument, Event};
use super::execute::{End, Hazard, Machine};
use super::invariants::{Claim, INVARIANTS, STACK, VOCABULARY};
use super::known::Known;
use super::module::Module;
use super::path::Path;
use super::state::{ANY_DEPTHS, State};
use super::value::{Term, Value, all, any, bind};
use crate::Result;
use crate::solver::{Answer, check_bits};

/// Something to prove, as one of the goals of a row.
pub struct Goal {
    pub label: &'static str,
    /// The label of its formula, which in the row `loop` is not the row's.
    pub name: String,
    /// Which of them it is.
    pub about: String,
    pub known: Rc<Known>,
    /// What must follow, where `taken` holds.
    pub formula: Term,
    pub taken: Term,
    /// The formula's conjuncts, each with its `about`. They serve only to name a failure.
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

    /// `formula`, of the state here.
    pub fn bind(&self, formula: &str) -> Term {
        self.summary.bind(&self.state.bind(formula))
    }

    /// That `formula` holds here, if the path is taken.
    pub fn claim(&self, formula: &str) -> Term {
        format!("(=> {} {})", self.taken(), self.bind(formula))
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
        let (set, promise) = machine.add_set(&mut path)?;
        machine.script.text.extend(event.words.iter().copied());
        let mut arguments = vec![set];
        let mut facts = vec![
            promise,
            format!("(bvule N (_ bv{limit} 32))"),
            event.premise.into(),
        ];
        let state = machine.state(&path, ANY_DEPTHS)?;
        facts.push(state.bind("(= wide_size (wide size0))"));
        match event.argument {
            Argument::Nothing => {}
            Argument::Value => {
                arguments.push(Value::Int(machine.script.int(32, "(bvadd v base0)")))
            }
            Argument::Checkpoint => {
                arguments.extend(["c_owner", "c_depth", "c_serial"].map(Value::long));
                // The invariant holds at all depths, and is needed at the checkpoint's own.
                for depths in [["c_depth", "c_depth"], ["j", "c_depth"]] {
                    facts.push(machine.state(&path, depths)?.bind(STACK.1));
                }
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
        let mut known = Known {
            facts: facts.into_iter().collect(),
            touched: take(&mut proof.machine.touched),
            topics: event.topics,
            ..Known::default()
        };
        for (label, formula) in INVARIANTS {
            known.insert(label, state.bind(formula));
        }
        proof.establish(&mut known, event.lemmas, str::to_string);
        let known = Rc::new(known);
        let outcomes = proof.outcomes(ends, &Caller::or_none(event.caller).start())?;
        for arrival in proof.stage(&known, outcomes)? {
            proof.induct(&known, &known, &arrival, event.loops)?;
        }
        Ok(proof)
    }

    /// Whether `formula` has a model.
    pub fn ask(&self, formula: &str) -> Result<Answer> {
        let script = &self.machine.script.text;
        check_bits(&format!("{VOCABULARY}{script}(assert {formula})\n"))
    }

    pub fn add(
        &mut self,
        label: &'static str,
        about: &str,
        known: &Rc<Known>,
        taken: &str,
        formula: &str,
    ) -> &mut Goal {
        self.goals.push(Goal {
            label,
            name: label.into(),
            about: about.into(),
            known: known.clone(),
            formula: formula.into(),
            taken: taken.into(),
            parts: Vec::new(),
        });
        self.goals.last_mut().expect("one was just added")
    }

    /// Adds the goal that `formula` holds at `outcome`.
    pub fn add_at(
        &mut self,
        label: &'static str,
        about: &str,
        known: &Rc<Known>,
        outcome: &Outcome,
        formula: &str,
    ) -> &mut Goal {
        self.add(
            label,
            about,
            known,
            &outcome.taken(),
            &outcome.bind(formula),
        )
    }

    /// Adds `lemmas` to the goals, and then to what is known. `here` gives their words a meaning.
    pub fn establish(&mut self, known: &mut Known, lemmas: &[Claim], here: impl Fn(&str) -> Term) {
        let premises = Rc::new(Known {
            topics: &["start"],
            ..known.clone()
        });
        for (name, lemma) in lemmas {
            self.add("lemma", name, &premises, "true", &here(lemma));
            known.facts.insert(here(lemma));
        }
    }

    /// Whether the solvers find that `claim` follows.
    pub fn follows(&self, known: &Known, claim: &str) -> Result<bool> {
        Ok(self.ask(&known.denial(claim))? == Answer::Unsat)
    }

    /// Reads the set at the end of each path of a stage that began at `summary`.
    pub fn outcomes(
        &mut self,
        ends: Vec<(Path, End<'m>)>,
        summary: &Summary,
    ) -> Result<Vec<Outcome<'m>>> {
        let caller = Caller::or_none(self.event.caller);
        let outcomes = ends.into_iter().map(|(path, end)| {
            let state = self.machine.state(&path, ANY_DEPTHS)?;
            let (summary, allowed) = caller.follow(summary.clone(), &path.calls)?;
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
    pub fn stage(
        &mut self,
        known: &Rc<Known>,
        outcomes: Vec<Outcome<'m>>,
    ) -> Result<Vec<Outcome<'m>>> {
        self.witness(known);
        self.safety(known);
        let mut taken = Vec::new();
        for outcome in outcomes {
            if !self.follows(known, &outcome.claim("false"))? {
                taken.push(outcome);
            }
        }
        // With this goal, a path that is dropped or lost cannot go unnoticed.
        let some_path = any(taken.iter().map(Outcome::taken));
        self.add("paths", "some path is taken", known, "true", &some_path);
        for outcome in &taken {
            self.paths += 1;
            self.conclude(known, outcome)?;
        }
        taken.retain(|outcome| matches!(outcome.end, End::Looped(..)));
        Ok(taken)
    }

    /// With N = 4 and at most one checkpoint, these instances are all that there are. So a model
    /// is a real set.
    fn witness(&mut self, known: &Known) {
        let whole = known.at(["zero", "one", "(_ bv2 32)", "(_ bv3 32)"]);
        for depth in ["none", "(wide one)"] {
            let small = "(= N (_ bv4 32)) (= size0 (_ bv2 32)) (= j none) (= later none)";
            self.witnesses
                .push(format!("(and {whole} {small} (= depth0 {depth}))"));
        }
        let (given, limit) = (known.in_full(), self.limit);
        let large = format!("(and {given} (= N (_ bv{limit} 32)))");
        self.witnesses.push(large);
    }

    fn safety(&mut self, known: &Rc<Known>) {
        let checks = take(&mut self.machine.checks);
        let (panics, others): (Vec<_>, _) = (checks.into_iter())
            .partition(|check| matches!(check.hazard, Hazard::Panic | Hazard::Growth));
        for (label, checks) in [("no-panic", panics), ("defined", others)] {
            let formula = all(checks.iter().map(|check| check.holds.clone()));
            let parts = checks.into_iter().map(|check| {
                let about = format!("{:?} at `{}`", check.hazard, check.instruction);
                (about, check.holds)
            });
            self.goals.push(Goal {
                label,
                name: label.into(),
                about: "the checks".into(),
                known: known.clone(),
                formula,
                taken: "true".into(),
                parts: parts.collect(),
            });
        }
    }

    fn conclude(&mut self, known: &Rc<Known>, outcome: &Outcome) -> Result<()> {
        let about = format!("path {}", self.paths);
        if self.event.caller.is_some() {
            let due = match outcome.end {
                End::Returned(_) => "(not more)",
                End::Looped(..) => "more",
            };
            let calls = format!("(and {} {due})", outcome.allowed);
            self.add_at("calls", &about, known, outcome, &calls);
        }
        if let End::Returned(result) = &outcome.end {
            let result = match result {
                Value::Void => "false".into(),
                result => result.clone().int()?.term,
            };
            for (label, formula) in INVARIANTS.iter().chain(self.event.claims) {
                let formula = bind(&[("result", result.clone())], formula);
                self.add_at(label, &about, known, outcome, &formula);
            }
        }
        Ok(())
    }
}
