//! What a register holds, in terms of SMT-LIB.

use std::collections::BTreeMap;

use super::line::Type;
use crate::Result;

/// An expression of SMT-LIB.
pub type Term = String;

/// The sort of an array of 32-bit cells.
pub const CELLS: &str = "(Array (_ BitVec 32) (_ BitVec 32))";

/// A bit-vector. It is never poison: the executor demands that none is ever made.
#[derive(Clone, Debug, PartialEq)]
pub struct Int {
    pub bits: u32,
    pub term: Term,
}

/// A place in an object, or just past its end.
#[derive(Clone, Debug, PartialEq)]
pub struct Pointer {
    pub object: String,
    /// In bytes, and of 64 bits.
    pub offset: Int,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Void,
    Int(Int),
    Pointer(Pointer),
    Struct(Vec<Value>),
    /// A literal `poison` or `undef`. It may be passed along, but any use of it is refused.
    Undefined,
}

impl Int {
    pub fn literal(bits: u32, number: i128) -> Self {
        let term = format!("(_ bv{} {bits})", number.rem_euclid(1 << bits));
        Int { bits, term }
    }

    /// The `i1` of a formula.
    pub fn truth(formula: &str) -> Self {
        let term = format!("(ite {formula} #b1 #b0)");
        Int { bits: 1, term }
    }

    /// The formula of an `i1`.
    pub fn is_true(&self) -> Term {
        format!("(= {self} #b1)")
    }

    /// Its unsigned value, if it is a literal.
    pub fn known(&self) -> Option<u64> {
        let (number, _) = self.term.strip_prefix("(_ bv")?.split_once(' ')?;
        number.parse().ok()
    }
}

impl std::fmt::Display for Int {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.term)
    }
}

impl Pointer {
    pub fn to(object: &str) -> Self {
        let (object, offset) = (object.into(), Int::literal(64, 0));
        Pointer { object, offset }
    }
}

impl Value {
    pub fn int(self) -> Result<Int> {
        match self.defined()? {
            Value::Int(int) => Ok(int),
            _ => Err("only an integer is known here".into()),
        }
    }

    pub fn pointer(self) -> Result<Pointer> {
        match self.defined()? {
            Value::Pointer(pointer) => Ok(pointer),
            _ => Err("only a pointer is known here".into()),
        }
    }

    pub fn defined(self) -> Result<Value> {
        match self {
            Value::Undefined => Err("a use of `poison` or `undef`".into()),
            Value::Struct(fields) => {
                let fields = fields.into_iter().map(Value::defined);
                Ok(Value::Struct(fields.collect::<Result<_>>()?))
            }
            value => Ok(value),
        }
    }

    /// Itself, if it has that type.
    pub fn of(self, kind: &Type) -> Result<Value> {
        match self.fits(kind) {
            true => Ok(self),
            false => Err(format!("a value that is no {kind:?}")),
        }
    }

    fn fits(&self, kind: &Type) -> bool {
        match (self, kind) {
            (Value::Int(int), Type::Int(bits)) => int.bits == *bits,
            (Value::Struct(fields), Type::Struct(kinds)) => {
                fields.len() == kinds.len() && fields.iter().zip(kinds).all(|(f, k)| f.fits(k))
            }
            (Value::Void, Type::Void) | (Value::Pointer(_), Type::Pointer) => true,
            (value, _) => *value == Value::Undefined,
        }
    }
}

/// The conjunction.
pub fn all(formulas: impl IntoIterator<Item = Term>) -> Term {
    format!("(and true {})", Vec::from_iter(formulas).join(" "))
}

/// The disjunction.
pub fn any(formulas: impl IntoIterator<Item = Term>) -> Term {
    format!("(or false {})", Vec::from_iter(formulas).join(" "))
}

/// Declarations and definitions. It asserts nothing, so all paths can share it.
#[derive(Default)]
pub struct Script {
    pub text: String,
    names: BTreeMap<String, Term>,
}

impl Script {
    /// An unknown, which is the same one whenever `key` is.
    pub fn unknown(&mut self, key: &str, sort: &str) -> Term {
        self.name(format!("unknown {key} {sort}"), |name| {
            format!("(declare-const {name} {sort})\n")
        })
    }

    /// A new unknown.
    pub fn fresh(&mut self, sort: &str) -> Term {
        self.unknown(&self.names.len().to_string(), sort)
    }

    pub fn fresh_int(&mut self, bits: u32) -> Int {
        let term = self.fresh(&format!("(_ BitVec {bits})"));
        Int { bits, term }
    }

    /// A name for `term`, so that the terms built on it stay short.
    pub fn define(&mut self, sort: &str, term: &str) -> Term {
        self.name(format!("term {term}"), |name| {
            format!("(define-fun {name} () {sort} {term})\n")
        })
    }

    pub fn int(&mut self, bits: u32, term: &str) -> Int {
        let term = self.define(&format!("(_ BitVec {bits})"), term);
        Int { bits, term }
    }

    fn name(&mut self, key: String, command: impl Fn(&str) -> String) -> Term {
        let next = format!("t{}", self.names.len());
        let name = self.names.entry(key).or_insert_with(|| {
            self.text += &command(&next);
            next
        });
        name.clone()
    }
}
