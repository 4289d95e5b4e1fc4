//! Where a pointer may go. An array or a table is rows of one size, and a pointer into it is a row
//! and a constant offset, so the solver never has to multiply or divide.

use super::execute::{Frame, Hazard, Machine};
use super::line::{Line, Type};
use super::path::{Object, Path};
use super::value::{Int, Pointer, Value};
use crate::Result;

impl Object {
    /// The size of a row, the alignment, and the number of rows if it is no record.
    fn shape(&self) -> (u64, u64, Option<&Int>) {
        match self {
            Object::Record(record) => (record.bytes, record.alignment, None),
            Object::Array(array) => (4, 4, Some(&array.length)),
            Object::Table(table) => (table.stride, table.alignment, Some(&table.capacity)),
        }
    }
}

impl Machine<'_> {
    /// Demands that `bytes` bytes at `pointer` are in one row of a live object, and aligned.
    pub fn reach(&mut self, path: &Path, pointer: &Pointer, bytes: u64, align: u64) -> Result<()> {
        let (object, offset) = (path.object(pointer)?, pointer.offset);
        let (size, alignment, rows) = object.shape();
        let live = !matches!(object, Object::Record(record) if !record.live);
        let inside = offset.saturating_add(bytes) <= size;
        let aligned = align <= alignment && offset.checked_rem(align) == Some(0);
        let holds = match (live && inside && aligned, rows) {
            // A pointer that is not used may be just past the end.
            (true, Some(rows)) if (offset, bytes) == (0, 0) => {
                format!("(bvule {} {rows})", pointer.row)
            }
            (true, Some(rows)) => format!("(bvult {} {rows})", pointer.row),
            (holds, _) => holds.to_string(),
        };
        self.demand(path, Hazard::Memory, &holds);
        Ok(())
    }

    /// `getelementptr`. With or without `inbounds`, it may not leave its object. That has under
    /// 2⁶³ bytes, so a move by rows that starts and ends in it cannot have wrapped.
    pub fn address(&mut self, path: &Path, frame: &Frame, line: &mut Line) -> Result<Value> {
        let forwards = line.flags(&["inbounds", "nusw", "nuw"]).contains(&"nuw");
        let stride = self.module.bytes(line)?;
        line.expect(",")?;
        let mut pointer = frame.typed(line)?.pointer()?;
        line.expect(", i64")?;
        let index = frame.operand(&Type::Int(64), line)?.int()?;
        let (size, _, rows) = path.object(&pointer)?.shape();
        let (rows, allowed) = match (index.known().map(u64::cast_signed), rows) {
            (Some(index), rows) => {
                let offset = i128::from(pointer.offset) + i128::from(index) * i128::from(stride);
                let rows = rows.map_or(0, |_| offset.div_euclid(size.into()));
                pointer.offset = (offset - rows * i128::from(size)) as u64;
                let allowed = i64::try_from(offset).is_ok() && !(forwards && index < 0);
                (Int::literal(64, rows), allowed.to_string())
            }
            (None, Some(_)) if stride == size => {
                let allowed = format!("(or {} (bvsge {index} (_ bv0 64)))", !forwards);
                (index, allowed)
            }
            _ => return Err("a variable offset that is not in rows".into()),
        };
        pointer.row = match (pointer.row.known(), rows.known()) {
            (_, Some(0)) => pointer.row,
            (Some(0), _) => rows,
            _ => self
                .script
                .int(64, &format!("(bvadd {} {rows})", pointer.row)),
        };
        self.demand(path, Hazard::Memory, &allowed);
        self.reach(path, &pointer, 0, 1)?;
        Ok(Value::Pointer(pointer))
    }
}
