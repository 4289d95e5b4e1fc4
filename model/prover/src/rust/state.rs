//! Finds a set in memory by executing its own accessors, so that the compiler gives every offset.

use super::execute::{Hazard, Machine};
use super::path::{Array, Object, Path, Record};
use super::value::{Int, Pointer, Term, Value, all};
use crate::Result;

/// The name of the set's own object.
pub const SET: &str = "set";

/// The bindings of `dom`, `size` and the rest, as `invariants.rs` uses them.
pub struct State(String);

impl State {
    /// `formula`, of this state.
    pub fn bind(&self, formula: &str) -> Term {
        format!(
            "(let ({}) (let ((size ((_ extract 31 0) wide_size))) \
             (let ((member (and (bvult x N) (bvult (select map x) size)))) {formula})))",
            self.0
        )
    }
}

impl Machine<'_> {
    /// A constant that the compiler has worked out.
    pub fn constant(&mut self, name: &str) -> Result<u64> {
        let known = match &self.results(name, Path::default(), &[])?[..] {
            [(_, Value::Int(int))] => int.known(),
            _ => None,
        };
        known.ok_or(format!("`{name}` is no constant"))
    }

    /// Puts a `SparseSet` whose fields are all unknown into memory.
    pub fn add_set(&mut self, path: &mut Path, name: &str) -> Result<Value> {
        let bytes = self.constant("@set_bytes")?;
        let record = Record::given(bytes, self.constant("@set_alignment")?);
        path.memory.insert(name.into(), Object::Record(record));
        Ok(Value::Pointer(Pointer::to(name)))
    }

    /// Gives the set its arrays, and defines `base0` and `open0`. Returns what the standard library
    /// tells LLVM of the set's fields, such as that a `Vec` is not longer than memory.
    pub fn furnish_set(&mut self, path: &mut Path) -> Result<Term> {
        let base = self.scalar("@set_base", path, SET)?;
        let open = self.scalar("@set_open", path, SET)?.is_true();
        self.script.text +=
            &format!("(define-fun base0 () Word {base})\n(define-fun open0 () Bool {open})\n");
        let told = self
            .checks
            .extract_if(.., |check| check.hazard == Hazard::Assumption);
        let told = all(told.map(|check| check.holds));
        for (accessor, cells, bias) in [
            ("@set_dom", "dom0", base),
            ("@set_map", "map0", Int::literal(32, 0)),
        ] {
            let (name, length) = self.slice(accessor, path)?;
            let array = Object::Array(Array {
                length,
                cells: cells.into(),
                bias,
            });
            if path.memory.insert(name, array).is_some() {
                return Err(format!("`{accessor}` has no memory of its own"));
            }
        }
        Ok(told)
    }

    /// The set at the end of `path`.
    pub fn state(&mut self, path: &Path) -> Result<State> {
        let size = self.scalar("@set_size", path, SET)?;
        let base = self.scalar("@set_base", path, SET)?;
        let open = self.scalar("@set_open", path, SET)?.is_true();
        let mut bindings = format!("(wide_size {size}) (base {base}) (open {open})");
        for name in ["dom", "map"] {
            let accessor = format!("@set_{name}");
            // The cells have their array's bias, so the two arrays may not change places.
            let blank = &mut Path::default();
            self.add_set(blank, SET)?;
            let (first, _) = self.slice(&accessor, blank)?;
            let (object, length) = self.slice(&accessor, path)?;
            match path.memory.get(&object) {
                Some(Object::Array(Array { cells, .. })) if object == first => {
                    bindings += &format!(" ({name} {cells}) ({name}_length {length})");
                }
                _ => return Err(format!("`{name}` has moved")),
            }
        }
        Ok(State(bindings))
    }

    /// What an accessor returns, whichever way it goes.
    pub fn scalar(&mut self, accessor: &str, path: &Path, set: &str) -> Result<Int> {
        let mut ways = self.look(accessor, path, set)?.into_iter();
        let (_, first) = ways.next().ok_or(format!("`{accessor}` never returns"))?;
        ways.try_fold(first.int()?, |otherwise, (taken, value)| {
            let term = format!("(ite {taken} {} {otherwise})", value.int()?);
            Ok(self.script.int(otherwise.bits, &term))
        })
    }

    /// The object that an accessor lends, from its start, and its length.
    fn slice(&mut self, accessor: &str, path: &Path) -> Result<(String, Int)> {
        if let [(_, Value::Struct(fields))] = &self.look(accessor, path, SET)?[..]
            && let [Value::Pointer(start), Value::Int(length)] = &fields[..]
            && start.offset.known() == Some(0)
        {
            return Ok((start.object.clone(), length.clone()));
        }
        Err(format!("`{accessor}` is no plain slice"))
    }

    /// Each result of an accessor, with the branches that lead from `path` to it.
    fn look(&mut self, accessor: &str, path: &Path, set: &str) -> Result<Vec<(Term, Value)>> {
        let set = [Value::Pointer(Pointer::to(set))];
        let ways = self.results(accessor, path.clone(), &set)?.into_iter();
        ways.map(|(mut way, value)| match way.memory == path.memory {
            true => Ok((all(way.conditions.split_off(path.conditions.len())), value)),
            false => Err(format!("`{accessor}` changes memory")),
        })
        .collect()
    }
}
