//! Follows every path through a function, and collects what must hold for each step to be safe.
//!
//! It asks no solver, so it takes both ways of every branch. It assumes nothing either: a path's
//! conditions are its branches alone.

use std::collections::{BTreeMap, BTreeSet};

use super::line::{Line, Type};
use super::module::{Function, Module};
use super::path::Path;
use super::value::{Int, Script, Term, Value, all};
use crate::Result;

/// Paths multiply, so a function that is too branchy must be refused before it fills the memory.
const MOST_STEPS: usize = 20_000;

/// What a check guards against.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Hazard {
    /// A call that never returns.
    Panic,
    /// A call that gives a full `Vec` more memory.
    Growth,
    /// A broken flag such as `nuw`, a broken `range`, or a shift that is too long.
    Poison,
    /// An access or an address that is out of bounds, misaligned, dead or uninitialised.
    Memory,
    /// A false `llvm.assume`.
    Assumption,
    /// Reaching `unreachable`.
    Unreachable,
}

/// Something to prove.
pub struct Check {
    pub hazard: Hazard,
    pub instruction: String,
    pub holds: Term,
}

/// A call in progress.
#[derive(Clone)]
pub struct Frame<'m> {
    pub function: &'m Function,
    pub block: &'m str,
    /// The index in the block of the next instruction.
    pub next: usize,
    pub registers: BTreeMap<&'m str, Value>,
    /// For a register that is only an arm of a `select`: what makes it free of poison.
    pub doubts: BTreeMap<String, Term>,
    /// The objects that die when it returns.
    pub variables: Vec<String>,
}

/// Where a path stops, unless it stops at a check that it is never taken.
pub enum End<'m> {
    Returned(Value),
    /// At the head of a loop, with the values of its phis, which the frame does not have yet.
    Looped(Frame<'m>, Vec<(&'m str, Value)>),
}

pub struct Machine<'m> {
    pub module: &'m Module,
    pub script: Script,
    pub checks: Vec<Check>,
    /// The indices at which an array was read or written.
    pub touched: BTreeSet<Term>,
    /// The functions being executed, outermost first.
    pub stack: Vec<String>,
    instruction: String,
    steps: usize,
}

impl<'m> Machine<'m> {
    pub fn new(module: &'m Module) -> Self {
        Machine {
            module,
            script: Script::default(),
            checks: Vec::new(),
            touched: BTreeSet::new(),
            stack: Vec::new(),
            instruction: String::new(),
            steps: 0,
        }
    }

    /// Notes that `holds` must be true wherever `path` is taken.
    pub fn demand(&mut self, path: &Path, hazard: Hazard, holds: &str) {
        if holds == "true" {
            return;
        }
        self.checks.push(Check {
            hazard,
            instruction: self.instruction.clone(),
            holds: format!("(=> {} {holds})", all(path.conditions.clone())),
        });
    }

    /// Goes on from `frame` until each path returns or comes to the head of a loop.
    pub fn resume(&mut self, path: Path, frame: Frame<'m>) -> Result<Vec<(Path, End<'m>)>> {
        let heads = frame.function.loop_heads()?;
        let (mut pending, mut ends) = (vec![(path, frame)], Vec::new());
        while let Some((path, mut frame)) = pending.pop() {
            self.steps += 1;
            if self.steps > MOST_STEPS {
                return Err(format!("more than {MOST_STEPS} steps"));
            }
            let rest = &frame.function.block(frame.block)?[frame.next..];
            // Such a block must be proved never to run, so what leads up to the call does not matter.
            if let Some((hazard, call)) = rest
                .iter()
                .find_map(|words| Some((self.forbidden(words)?, words)))
            {
                self.instruction = call.join(" ");
                self.demand(&path, hazard, "false");
                continue;
            }
            let words = rest
                .first()
                .ok_or(format!("{} does not end in a jump", frame.block))?;
            frame.next += 1;
            self.instruction = words.join(" ");
            self.step(path, frame, words, &heads, &mut pending, &mut ends)
                .map_err(|why| format!("{why}, in `{}`", words.join(" ")))?;
        }
        Ok(ends)
    }

    fn step(
        &mut self,
        mut path: Path,
        mut frame: Frame<'m>,
        words: &'m [String],
        heads: &BTreeSet<&str>,
        pending: &mut Vec<(Path, Frame<'m>)>,
        ends: &mut Vec<(Path, End<'m>)>,
    ) -> Result<()> {
        let (target, mut line, metadata) = parts(words);
        let (line, mut results) = (&mut line, Vec::new());
        match line.word()? {
            "unreachable" => self.demand(&path, Hazard::Unreachable, "false"),
            "ret" => {
                let value = frame.typed(line)?;
                self.leave(&mut path, &frame, &value)?;
                ends.push((path, End::Returned(value)));
            }
            opcode @ ("br" | "switch") => {
                for (condition, label) in frame.edges(opcode, line)? {
                    let (mut path, mut frame) = (path.clone(), frame.clone());
                    path.conditions.push(condition);
                    let phis = frame.jump(label)?;
                    if heads.contains(label) {
                        ends.push((path, End::Looped(frame, phis)));
                    } else {
                        frame.assign(phis)?;
                        pending.push((path, frame));
                    }
                }
            }
            "call" => results = self.call(path, &frame, line)?,
            "tail" if line.eat("call") => results = self.call(path, &frame, line)?,
            opcode => {
                let value = match opcode {
                    "alloca" => self.alloca(&mut path, &mut frame, target, line)?,
                    "getelementptr" => self.address(&path, &frame, line)?,
                    "load" => self.load(&path, &frame, line)?,
                    "store" => self.store(&mut path, &frame, line)?,
                    _ => self.compute(opcode, target, &path, &mut frame, line)?,
                };
                results.push((path, value));
            }
        }
        line.end()?;
        let promises = self.metadata(metadata)?;
        for (path, value) in results {
            self.keep(&path, &value, &promises)?;
            let mut frame = frame.clone();
            frame.assign(target.map(|target| (target, value)))?;
            pending.push((path, frame));
        }
        Ok(())
    }
}

/// The register that an instruction sets, the instruction itself, and its metadata.
fn parts(words: &[String]) -> (Option<&str>, Line<'_>, Line<'_>) {
    let (target, words) = match words {
        [target, equals, rest @ ..] if equals == "=" => (Some(target.as_str()), rest),
        _ => (None, words),
    };
    let starts = |pair: &[String]| pair[0] == "," && pair[1].starts_with('!');
    let (line, metadata) = words.split_at(words.windows(2).position(starts).unwrap_or(words.len()));
    (target, Line(line), Line(metadata))
}

impl<'m> Frame<'m> {
    /// Since a register is set once, a turn of a loop cannot change what was computed before it.
    pub fn assign(&mut self, values: impl IntoIterator<Item = (&'m str, Value)>) -> Result<()> {
        for (register, value) in values {
            if self.registers.insert(register, value).is_some() {
                return Err(format!("`{register}` is set twice"));
            }
        }
        Ok(())
    }

    pub fn operand(&self, kind: &Type, line: &mut Line) -> Result<Value> {
        if *kind == Type::Void {
            return Ok(Value::Void);
        }
        let word = line.word()?;
        let value = match (word, kind, word.parse(), self.registers.get(word)) {
            (_, _, _, Some(value)) => value.clone(),
            ("poison" | "undef", ..) => Value::Undefined,
            ("true" | "false", ..) => Value::Int(Int::literal(1, (word == "true").into())),
            (_, &Type::Int(bits), Ok(number), _) => Value::Int(Int::literal(bits, number)),
            _ => return Err(format!("unknown operand or attribute `{word}`")),
        };
        value.of(kind)
    }

    /// A type, then an operand.
    pub fn typed(&self, line: &mut Line) -> Result<Value> {
        self.operand(&line.kind()?, line)
    }

    /// Where a `br` or a `switch` goes, and when.
    fn edges(&self, opcode: &str, line: &mut Line<'m>) -> Result<Vec<(Term, &'m str)>> {
        if opcode == "br" && line.eat("label") {
            return Ok(vec![("true".into(), line.word()?)]);
        }
        let label = |line: &mut Line<'m>| line.expect(", label").and_then(|()| line.word());
        let (chooser, first) = (self.typed(line)?.int()?, label(line)?);
        if opcode == "br" {
            let (taken, second) = (chooser.is_true(), label(line)?);
            return Ok(vec![(format!("(not {taken})"), second), (taken, first)]);
        }
        let mut edges = Vec::new();
        line.expect("[")?;
        while !line.eat("]") {
            let case = self.typed(line)?.int()?;
            edges.push((format!("(= {chooser} {case})"), label(line)?));
        }
        let otherwise = all(edges.iter().map(|(case, _)| format!("(not {case})")));
        edges.push((otherwise, first));
        Ok(edges)
    }

    /// Moves past the phis of `label`, and returns their values. All are read before any is set.
    fn jump(&mut self, label: &'m str) -> Result<Vec<(&'m str, Value)>> {
        let mut phis = Vec::new();
        for words in self.function.block(label)? {
            let (Some(target), mut line, metadata) = parts(words) else {
                break;
            };
            if !line.eat("phi") {
                break;
            }
            metadata.end()?;
            let kind = line.kind()?;
            let from_here = |edge: &&[String]| edge[0] == "[" && edge[3] == self.block;
            let edge = line.0.windows(4).find(from_here);
            let edge = edge.ok_or(format!("`{target}` has no known value from {}", self.block))?;
            phis.push((target, self.operand(&kind, &mut Line(&edge[1..2]))?));
        }
        (self.block, self.next) = (label, phis.len());
        Ok(phis)
    }
}
