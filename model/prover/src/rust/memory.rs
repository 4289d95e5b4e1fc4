//! The instructions that use memory.

use super::execute::{Frame, Hazard, Machine};
use super::line::{Line, Type};
use super::path::{Array, Object, Path, Record};
use super::value::{CELLS, Int, Pointer, Value};
use crate::Result;

fn object<'a>(path: &'a Path, pointer: &Pointer) -> Result<&'a Object> {
    let name = &pointer.object;
    (path.memory.get(name)).ok_or(format!("unknown memory `{name}`"))
}

fn constant(offset: &Int) -> Result<u64> {
    (offset.known()).ok_or("a variable offset into a struct".into())
}

impl Machine<'_> {
    /// Demands that `bytes` bytes at `pointer` are in a live object, and aligned.
    pub fn reach(&mut self, path: &Path, pointer: &Pointer, bytes: u64, align: u64) -> Result<()> {
        let offset = &pointer.offset;
        let holds = match object(path, pointer)? {
            Object::Record(record) => {
                let offset = constant(offset)?;
                let inside = offset.saturating_add(bytes) <= record.bytes;
                let aligned = align <= record.alignment && offset.checked_rem(align) == Some(0);
                (record.live && inside && aligned).to_string()
            }
            Object::Array(Array { length, .. }) => {
                let end = format!("(bvshl {length} (_ bv2 64))");
                // Asking about the last byte, and not the one after it, spares the solver a carry.
                let inside = match bytes.checked_sub(1) {
                    None => format!("(bvule {offset} {end})"),
                    Some(more) => format!(
                        "(let ((final (bvadd {offset} (_ bv{more} 64)))) \
                         (and (bvule {offset} final) (bvult final {end})))"
                    ),
                };
                let aligned = format!("(= (bvurem {offset} (_ bv{align} 64)) (_ bv0 64))");
                format!("(and {inside} {aligned} {})", align <= 4)
            }
        };
        self.demand(path, Hazard::Memory, &holds);
        Ok(())
    }

    pub fn alloca(
        &mut self,
        path: &mut Path,
        frame: &mut Frame,
        target: Option<&str>,
        line: &mut Line,
    ) -> Result<Value> {
        let bytes = line.bytes()?;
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

    /// `getelementptr`. With or without `inbounds`, it may not leave its object.
    pub fn address(&mut self, path: &Path, frame: &Frame, line: &mut Line) -> Result<Value> {
        let forwards = line.flags(&["inbounds", "nusw", "nuw"]).contains(&"nuw");
        let stride = line.bytes()?;
        line.expect(",")?;
        let mut pointer = frame.typed(line)?.pointer()?;
        line.expect(", i64")?;
        let index = frame.operand(&Type::Int(64), line)?.int()?;
        // A stride is below 2¹⁹ and an offset below 2³⁴, so with such an index nothing wraps.
        let least = Int::literal(64, if forwards { 0 } else { -1 << 32 });
        let most = Int::literal(64, 1 << 32);
        let small = format!("(and (bvsle {least} {index}) (bvsle {index} {most}))");
        self.demand(path, Hazard::Memory, &small);
        let old = &pointer.offset;
        pointer.offset = match (old.known(), index.known()) {
            (Some(old), Some(index)) => {
                Int::literal(64, old.wrapping_add(index.wrapping_mul(stride)).into())
            }
            _ => {
                let distance = match stride.is_power_of_two() {
                    true => format!("(bvshl {index} (_ bv{} 64))", stride.ilog2()),
                    false => format!("(bvmul {index} (_ bv{stride} 64))"),
                };
                self.script.int(64, &format!("(bvadd {old} {distance})"))
            }
        };
        self.reach(path, &pointer, 0, 1)?;
        Ok(Value::Pointer(pointer))
    }

    pub fn load(&mut self, path: &Path, frame: &Frame, line: &mut Line) -> Result<Value> {
        let atomic = line.eat("atomic");
        let kind = line.kind()?;
        let pointer = self.access(path, frame, &kind, atomic, line)?;
        let record = match object(path, &pointer)? {
            Object::Record(record) => record,
            Object::Array(Array { cells, bias, .. }) => {
                let index = self.cell(path, &pointer, &kind)?;
                let term = format!("(bvadd (select {cells} {index}) {bias})");
                return Ok(Value::Int(self.script.int(32, &term)));
            }
        };
        let field = (constant(&pointer.offset)?, kind.bytes()?);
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
        let mut changed = object(path, &pointer)?.clone();
        match &mut changed {
            Object::Record(record) => {
                let field = (constant(&pointer.offset)?, kind.bytes()?);
                if record.straddles(field) {
                    return Err("a store over part of another".into());
                }
                record.fields.insert(field, value);
            }
            Object::Array(Array { cells, bias, .. }) => {
                let (index, value) = (self.cell(path, &pointer, &kind)?, value.int()?);
                let term = format!("(store {cells} {index} (bvsub {value} {bias}))");
                *cells = self.script.define(CELLS, &term);
            }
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
    fn cell(&mut self, path: &Path, pointer: &Pointer, kind: &Type) -> Result<Int> {
        if *kind != Type::Int(32) {
            return Err(format!("an array of i32 is used as {kind:?}"));
        }
        let offset = &pointer.offset;
        let whole = format!("(= ((_ extract 1 0) {offset}) #b00)");
        self.demand(path, Hazard::Memory, &whole);
        let index = self.script.int(32, &format!("((_ extract 33 2) {offset})"));
        self.touched.insert(index.term.clone());
        Ok(index)
    }
}
