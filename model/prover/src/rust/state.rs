//! Finds a set in memory by executing its own accessors, so that the compiler gives every offset.

use super::execute::Machine;
use super::path::{Array, Object, Path, Record};
use super::table::Table;
use super::value::{Int, Pointer, Term, Value, all, bind};
use crate::Result;

/// The name of the set's own object.
const SET: &str = "set";

/// Each is read by `@set_NAME`.
const FIELDS: [&str; 6] = ["base", "start", "end", "depth", "owner", "next_serial"];

/// The fields of an entry of the stack. Each is read by `@NAME`.
const SAVED: [&str; 4] = ["saved_size", "saved_start", "saved_end", "saved_serial"];

/// The depths at which goals speak of the stack. Nothing is known of them, so they stand for all.
pub const ANY_DEPTHS: [&str; 2] = ["j", "later"];

/// The bindings of `dom`, `size` and the rest, as `invariants.rs` uses them.
pub struct State(Vec<(&'static str, Term)>);

impl State {
    /// `formula`, of this state.
    pub fn bind(&self, formula: &str) -> Term {
        let member = "(and (bvult x N) (bvult (select map x) size))";
        let formula = bind(&[("member", member.into())], formula);
        let formula = bind(&[("size", "((_ extract 31 0) wide_size)".into())], &formula);
        bind(&self.0, &formula)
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

    /// Puts a `SparseSet` whose fields are all unknown into memory, without what they point to.
    fn add_fields(&mut self, path: &mut Path) -> Result<()> {
        let bytes = self.constant("@set_bytes")?;
        let record = Record::given(bytes, self.constant("@set_alignment")?);
        path.memory.insert(SET.into(), Object::Record(record));
        Ok(())
    }

    /// Puts a whole set into memory, and defines `base0` and the like. Returns a pointer to it, and
    /// what every `Vec` promises: that it takes at most `isize::MAX` bytes.
    pub fn add_set(&mut self, path: &mut Path) -> Result<(Value, Term)> {
        self.add_fields(path)?;
        let (_, capacity) = self.slice("@set_stack", path)?;
        let stride = self.constant("@entry_bytes")?;
        let most = i64::MAX
            .cast_unsigned()
            .checked_div(stride)
            .ok_or("an entry has no bytes")?;
        let stack = Table {
            stride,
            alignment: self.constant("@entry_alignment")?,
            capacity: capacity.clone(),
            filled: self.scalar("@set_depth", path, None)?,
            stores: Vec::new(),
        };
        let base = self.scalar("@set_base", path, None)?;
        let mut objects = vec![("@set_stack", Object::Table(stack))];
        for (accessor, cells, bias) in [
            ("@set_dom", "dom0", base),
            ("@set_map", "map0", Int::literal(32, 0)),
        ] {
            let (length, cells) = (self.slice(accessor, path)?.1, cells.into());
            objects.push((
                accessor,
                Object::Array(Array {
                    length,
                    cells,
                    bias,
                }),
            ));
        }
        for (accessor, object) in objects {
            let (name, _) = self.slice(accessor, path)?;
            if path.memory.insert(name, object).is_some() {
                return Err(format!("`{accessor}` has no memory of its own"));
            }
        }

        let mut names = vec![("capacity0".into(), capacity)];
        for (name, value) in self.scalars(path, "j")? {
            names.push((format!("{name}0"), value));
        }
        for name in SAVED {
            let value = self.scalar(&format!("@{name}"), path, Some("c_depth"))?;
            names.push((format!("c_{name}"), value));
        }
        for (name, Int { bits, term }) in names {
            self.script.text += &format!("(define-fun {name} () (_ BitVec {bits}) {term})\n");
        }
        let promise = format!("(bvule capacity0 (_ bv{most} 64))");
        Ok((Value::Pointer(Pointer::to(SET)), promise))
    }

    /// The set at the end of `path`, with its stack's entries at two depths.
    pub fn state(&mut self, path: &Path, [j, later]: [&str; 2]) -> Result<State> {
        // What a place holds depends on whose it is, so the three may not change places.
        let blank = &mut Path::default();
        self.add_fields(blank)?;
        let mut bindings = vec![("j", j.into()), ("later", later.into())];
        for (name, length_name) in [
            ("dom", "dom_length"),
            ("map", "map_length"),
            ("stack", "capacity"),
        ] {
            let accessor = format!("@set_{name}");
            let (first, _) = self.slice(&accessor, blank)?;
            let (object, length) = self.slice(&accessor, path)?;
            match path.memory.get(&object).filter(|_| object == first) {
                Some(Object::Array(array)) => bindings.push((name, array.cells.clone())),
                Some(Object::Table(_)) => {}
                _ => return Err(format!("`{name}` has moved")),
            }
            bindings.push((length_name, length.term));
        }
        let mut scalars = self.scalars(path, j)?;
        scalars.push(("wide_size", self.scalar("@set_size", path, None)?));
        scalars.push(("later_size", self.scalar("@saved_size", path, Some(later))?));
        bindings.extend(scalars.into_iter().map(|(name, value)| (name, value.term)));
        Ok(State(bindings))
    }

    /// `FIELDS`, and `SAVED` at `depth`.
    fn scalars(&mut self, path: &Path, depth: &str) -> Result<Vec<(&'static str, Int)>> {
        let fields = FIELDS.map(|name| (name, format!("@set_{name}"), None));
        let saved = SAVED.map(|name| (name, format!("@{name}"), Some(depth)));
        (fields.into_iter().chain(saved))
            .map(|(name, accessor, depth)| Ok((name, self.scalar(&accessor, path, depth)?)))
            .collect()
    }

    /// What an accessor returns, whichever way it goes.
    fn scalar(&mut self, accessor: &str, path: &Path, depth: Option<&str>) -> Result<Int> {
        let mut ways = self.look(accessor, path, depth)?.into_iter();
        let (_, first) = ways.next().ok_or(format!("`{accessor}` never returns"))?;
        ways.try_fold(first.int()?, |otherwise, (taken, value)| {
            let term = format!("(ite {taken} {} {otherwise})", value.int()?);
            Ok(self.script.int(otherwise.bits, &term))
        })
    }

    /// The object that an accessor lends, from its start, and its length.
    fn slice(&mut self, accessor: &str, path: &Path) -> Result<(String, Int)> {
        if let [(_, Value::Struct(fields))] = &self.look(accessor, path, None)?[..]
            && let [Value::Pointer(start), Value::Int(length)] = &fields[..]
            && *start == Pointer::to(&start.object)
        {
            return Ok((start.object.clone(), length.clone()));
        }
        Err(format!("`{accessor}` is no plain slice"))
    }

    /// Each result of an accessor, with the branches that lead from `path` to it.
    fn look(
        &mut self,
        accessor: &str,
        path: &Path,
        depth: Option<&str>,
    ) -> Result<Vec<(Term, Value)>> {
        let mut arguments = vec![Value::Pointer(Pointer::to(SET))];
        arguments.extend(depth.map(Value::long));
        let ways = self
            .results(accessor, path.clone(), &arguments)?
            .into_iter();
        ways.map(|(mut way, value)| match way.memory == path.memory {
            true => Ok((all(way.conditions.split_off(path.conditions.len())), value)),
            false => Err(format!("`{accessor}` changes memory")),
        })
        .collect()
    }
}
