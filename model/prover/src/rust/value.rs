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
    /// Which row of an array or a table, and 0 in a record. Of 64 bits.
    pub row: Int,
    /// In bytes from the start of that row or record.
    pub offset: u64,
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
        Pointer {
            object: object.into(),
            row: Int::literal(64, 0),
            offset: 0,
        }
    }
}

impl Value {
    /// An `i64`.
    pub fn long(term: &str) -> Self {
        let term = term.into();
        Value::Int(Int { bits: 64, term })
    }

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

/// Whether `word` occurs in `formula`.
pub fn mentions(formula: &str, word: &str) -> bool {
    formula
        .split(['(', ')', ' ', '\n'])
        .any(|other| other == word)
}

/// `formula` with values for its names. Those that it does not mention are left out, so its text
/// is the same in two states that differ only in them.
pub fn bind(values: &[(&str, Term)], formula: &str) -> Term {
    let used = values.iter().filter(|(name, _)| mentions(formula, name));
    match String::from_iter(used.map(|(name, value)| format!("({name} {value})"))) {
        pairs if pairs.is_empty() => formula.into(),
        pairs => format!("(let ({pairs}) {formula})"),
    }
}

/// Declarations and definitions. It asserts nothing, so all paths can share it.
#[derive(Default)]
pub struct Script {
    pub text: String,
    names: BTreeMap<String, Term>,
    /// The condition and the two arms of each result of `choice`.
    choices: BTreeMap<Term, [Term; 3]>,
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

    /// `a` where `condition` holds, and otherwise `b`.
    pub fn choice(&mut self, condition: &str, a: &Int, b: &Int) -> Int {
        let int = self.int(a.bits, &format!("(ite {condition} {a} {b})"));
        let parts = [condition, &a.term, &b.term].map(Term::from);
        self.choices.insert(int.term.clone(), parts);
        int
    }

    /// `a` less `b`. From a choice it is taken arm by arm, where the solver can cancel a base.
    pub fn difference(&self, a: &Int, b: &Int) -> Term {
        match self.choices.get(&a.term) {
            Some([condition, c, d]) => format!("(ite {condition} (bvsub {c} {b}) (bvsub {d} {b}))"),
            None => format!("(bvsub {a} {b})"),
        }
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
