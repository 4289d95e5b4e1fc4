//! What is known along one path: its branches, its calls of the caller's code, and its memory,
//! which is objects that do not overlap.

use std::collections::BTreeMap;

use super::table::{Table, straddle};
use super::value::{Int, Pointer, Term, Value};
use crate::Result;

/// One way through the code so far.
#[derive(Clone, Default)]
pub struct Path {
    pub conditions: Vec<Term>,
    pub memory: Memory,
    pub calls: Vec<Call>,
}

impl Path {
    pub fn object(&self, pointer: &Pointer) -> Result<&Object> {
        let name = &pointer.object;
        (self.memory.get(name)).ok_or(format!("unknown memory `{name}`"))
    }
}

/// A call of one of the `caller_` functions of `model/rust/entries.rs`.
#[derive(Clone)]
pub struct Call {
    pub name: String,
    pub arguments: Vec<Int>,
    pub answer: Int,
}

/// Each object under its name.
pub type Memory = BTreeMap<String, Object>;

#[derive(Clone, PartialEq)]
pub enum Object {
    Record(Record),
    Array(Array),
    Table(Table),
}

/// A struct or a local variable, which is used at constant offsets only.
#[derive(Clone, PartialEq)]
pub struct Record {
    pub bytes: u64,
    pub alignment: u64,
    /// Whether it came from outside, and so holds unknown values and not uninitialised ones.
    pub given: bool,
    pub live: bool,
    /// What has been stored, by offset and size. No two overlap.
    pub fields: BTreeMap<(u64, u64), Value>,
}

/// A slice of 32-bit integers.
#[derive(Clone, PartialEq)]
pub struct Array {
    /// Of 64 bits. Whoever makes an array sees to it that this is below 2³².
    pub length: Int,
    /// Each integer less `bias`. Any bias is right, and a good one saves the solver its arithmetic.
    pub cells: Term,
    pub bias: Int,
}

impl Record {
    pub fn given(bytes: u64, alignment: u64) -> Self {
        Record {
            bytes,
            alignment,
            given: true,
            live: true,
            fields: BTreeMap::new(),
        }
    }

    /// Whether a store has covered some of these bytes, but not exactly these.
    pub fn straddles(&self, field: (u64, u64)) -> bool {
        self.fields.keys().any(|other| straddle(field, *other))
    }
}
