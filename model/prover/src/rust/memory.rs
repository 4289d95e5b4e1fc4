//! The instructions that use memory.

use super::execute::{Frame, Hazard, Machine};
use super::line::{Line, Type};
use super::path::{Array, Object, Path, Record};
use super::value::{CELLS, Int, Pointer, Value};
use crate::Result;

impl Machine<'_> {
    pub fn alloca(
        &mut self,
        path: &mut Path,
        frame: &mut Frame,
        target: Option<&str>,
        line: &mut Line,
    ) -> Result<Value> {
        let bytes = self.module.bytes(line)?;
        line.expect(", align")?;
        let mut record = Record::given(bytes, line.number()?);
        record.given = false;
        // A variable with a `lifetime.start` is dead until then.
        let mut instructions = frame.function.blocks.iter().flat_map(|(_, block)| block);
        record.live = !instructions.any(|words| {
            let starts = |word: &String| word.starts_with("@llvm.lifetime.start");
            words.iter().any(starts) && words.iter().any(|word| Some(&**word) == target)
        });
        // No object is ever removed, so the name is new.
        let name = format!("local {}", path.memory.len());
        frame.variables.push(name.clone());
        path.memory.insert(name.clone(), Object::Record(record));
        Ok(Value::Pointer(Pointer::to(&name)))
    }

    pub fn load(&mut self, path: &Path, frame: &Frame, line: &mut Line) -> Result<Value> {
        let atomic = line.eat("atomic");
        let kind = line.kind()?;
        let pointer = self.access(path, frame, &kind, atomic, line)?;
        let record = match path.object(&pointer)? {
            Object::Record(record) => record,
            Object::Array(Array { cells, bias, .. }) => {
                let index = self.cell(&pointer, &kind)?;
                let term = format!("(bvadd (select {cells} {index}) {bias})");
                return Ok(Value::Int(self.script.int(32, &term)));
            }
            Object::Table(table) => {
                let (value, initialised) = table.load(&mut self.script, &pointer, &kind)?;
                self.demand(path, Hazard::Memory, &initialised);
                return Ok(Value::Int(value));
            }
        };
        let field = (pointer.offset, kind.bytes()?);
        if let Some(value) = record.fields.get(&field) {
            return value.clone().of(&kind);
        }
        // Not a refusal, since a path that is never taken may read the wrong variant of an enum.
        if !record.given || record.straddles(field) {
            self.demand(path, Hazard::Memory, "false");
        }
        let name = format!("{}+{}", pointer.object, field.0);
        Ok(match kind {
            Type::Int(bits) => {
                let term = self.script.unknown(&name, &format!("(_ BitVec {bits})"));
                Value::Int(Int { bits, term })
            }
            _ => Value::Pointer(Pointer::to(&format!("*({name})"))),
        })
    }

    pub fn store(&mut self, path: &mut Path, frame: &Frame, line: &mut Line) -> Result<Value> {
        let atomic = line.eat("atomic");
        let kind = line.kind()?;
        let value = frame.operand(&kind, line)?.defined()?;
        let pointer = self.access(path, frame, &kind, atomic, line)?;
        let mut changed = path.object(&pointer)?.clone();
        match &mut changed {
            Object::Record(record) => {
                let field = (pointer.offset, kind.bytes()?);
                if record.straddles(field) {
                    return Err("a store over part of another".into());
                }
                record.fields.insert(field, value);
            }
            Object::Array(Array { cells, bias, .. }) => {
                let (index, value) = (self.cell(&pointer, &kind)?, value.int()?);
                let term = format!("(store {cells} {index} (bvsub {value} {bias}))");
                *cells = self.script.define(CELLS, &term);
            }
            Object::Table(table) => table.store(&pointer, &kind, value.int()?)?,
        }
        path.memory.insert(pointer.object, changed);
        Ok(Value::Void)
    }

    /// The end of a `load` or a `store`. With one thread, a relaxed atomic is a plain access.
    fn access(
        &mut self,
        path: &Path,
        frame: &Frame,
        kind: &Type,
        atomic: bool,
        line: &mut Line,
    ) -> Result<Pointer> {
        line.expect(",")?;
        let pointer = frame.typed(line)?.pointer()?;
        if atomic {
            line.expect("monotonic")?;
        }
        line.expect(", align")?;
        self.reach(path, &pointer, kind.bytes()?, line.number()?)?;
        Ok(pointer)
    }

    /// The index of the cell at `pointer`, which must be used whole.
    fn cell(&mut self, pointer: &Pointer, kind: &Type) -> Result<Int> {
        if *kind != Type::Int(32) {
            return Err(format!("an array of i32 is used as {kind:?}"));
        }
        let index = self
            .script
            .int(32, &format!("((_ extract 31 0) {})", pointer.row));
        self.touched.insert(index.term.clone());
        Ok(index)
    }
}
