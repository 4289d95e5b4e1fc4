//! The buffer of a `Vec` of structs: any row may be used, at constant offsets within it.

use super::line::Type;
use super::value::{Int, Pointer, Script, Term, any};
use crate::Result;

#[derive(Clone, PartialEq)]
pub struct Table {
    /// The size and the alignment of a row.
    pub stride: u64,
    pub alignment: u64,
    /// In rows. Whoever makes a table sees to it that they take under 2⁶³ bytes.
    pub capacity: Int,
    /// The rows before this one came with unknown values. The others came uninitialised.
    pub filled: Int,
    /// Oldest first.
    pub stores: Vec<Store>,
}

#[derive(Clone, PartialEq)]
pub struct Store {
    row: Int,
    /// An offset and a size.
    field: (u64, u64),
    value: Int,
}

impl Table {
    /// The integer at `pointer`, and that it is initialised.
    pub fn load(&self, script: &mut Script, pointer: &Pointer, kind: &Type) -> Result<(Int, Term)> {
        let (&Type::Int(bits), row) = (kind, &pointer.row) else {
            return Err(format!("a table of integers is used as {kind:?}"));
        };
        let field = self.field(pointer, kind)?;
        let name = format!("{}+{}", pointer.object, field.0);
        let column = script.unknown(&name, &format!("(Array (_ BitVec 64) (_ BitVec {bits}))"));
        let mut value = format!("(select {column} {row})");
        let mut initialised = vec![format!("(bvult {row} {})", self.filled)];
        for store in self.stores.iter().filter(|store| store.field == field) {
            let here = format!("(= {row} {})", store.row);
            value = format!("(ite {here} {} {value})", store.value);
            initialised.push(here);
        }
        Ok((script.int(bits, &value), any(initialised)))
    }

    pub fn store(&mut self, pointer: &Pointer, kind: &Type, value: Int) -> Result<()> {
        let (row, field) = (pointer.row.clone(), self.field(pointer, kind)?);
        self.stores.push(Store { row, field, value });
        Ok(())
    }

    fn field(&self, pointer: &Pointer, kind: &Type) -> Result<(u64, u64)> {
        let field = (pointer.offset, kind.bytes()?);
        match self.stores.iter().any(|store| straddle(store.field, field)) {
            true => Err("a use of part of a store to a table".into()),
            false => Ok(field),
        }
    }
}

/// Whether two fields, each an offset and a size, overlap without being the same.
pub fn straddle(a: (u64, u64), b: (u64, u64)) -> bool {
    a != b && a.0 < b.0.saturating_add(b.1) && b.0 < a.0.saturating_add(a.1)
}
