//! The instructions and intrinsics that compute a value from values.
//!
//! LLVM lets an instruction make poison as long as nothing depends on it. Here it may not make any.
//! That can reject a correct function, but leaves no poison to follow.

use super::execute::{Frame, Hazard, Machine};
use super::line::{Line, Type};
use super::path::Path;
use super::value::{Int, Term, Value};
use crate::Result;

impl Machine<'_> {
    pub fn compute(
        &mut self,
        opcode: &str,
        path: &Path,
        frame: &Frame,
        line: &mut Line,
    ) -> Result<Value> {
        let (result, demands) = match opcode {
            "add" | "sub" | "mul" | "and" | "or" | "xor" | "shl" | "lshr" | "ashr" => {
                binary(opcode, frame, line)?
            }
            "zext" | "sext" | "trunc" => cast(opcode, frame, line)?,
            "icmp" => compare(frame, line)?,
            "select" => (select(frame, line)?, Vec::new()),
            "freeze" => return frame.typed(line)?.defined(),
            "extractvalue" | "insertvalue" => return field(opcode, frame, line),
            _ => return Err(format!("unknown instruction `{opcode}`")),
        };
        for holds in demands {
            self.demand(path, Hazard::Poison, &holds);
        }
        Ok(Value::Int(self.script.int(result.bits, &result.term)))
    }
}

/// `llvm.umin.i32` and the like, given the name between `llvm.` and the type.
pub fn intrinsic(name: &str, a: &Int, b: &Int) -> Option<Value> {
    let int = |term| Value::Int(Int { bits: a.bits, term });
    let pick = |order| int(format!("(ite ({order} {a} {b}) {a} {b})"));
    let checked = |opcode, extend| {
        let overflows = Int::truth(&format!("(not {})", exact(opcode, extend, a, b)));
        let result = int(format!("(bv{opcode} {a} {b})"));
        Value::Struct(vec![result, Value::Int(overflows)])
    };
    Some(match name {
        "umin" => pick("bvult"),
        "umax" => pick("bvugt"),
        "smin" => pick("bvslt"),
        "smax" => pick("bvsgt"),
        "uadd.with.overflow" => checked("add", "zero_extend"),
        "usub.with.overflow" => checked("sub", "zero_extend"),
        "sadd.with.overflow" => checked("add", "sign_extend"),
        "ssub.with.overflow" => checked("sub", "sign_extend"),
        _ => return None,
    })
}

/// That the operation gives the same in twice the bits, where it cannot wrap.
fn exact(opcode: &str, extend: &str, a: &Int, b: &Int) -> Term {
    let wide = format!("(_ {extend} {})", a.bits);
    format!("(= ({wide} (bv{opcode} {a} {b})) (bv{opcode} ({wide} {a}) ({wide} {b})))")
}

fn two_operands(frame: &Frame, line: &mut Line) -> Result<(Int, Int)> {
    let a = frame.typed(line)?.int()?;
    line.expect(",")?;
    let b = frame.operand(&Type::Int(a.bits), line)?.int()?;
    Ok((a, b))
}

fn binary(opcode: &str, frame: &Frame, line: &mut Line) -> Result<(Int, Vec<Term>)> {
    let flags = line.flags(&["nuw", "nsw", "exact", "disjoint"]);
    let (a, b) = two_operands(frame, line)?;
    let (bits, term) = (a.bits, format!("(bv{opcode} {a} {b})"));
    let mut demands = Vec::new();
    if matches!(opcode, "shl" | "lshr" | "ashr") {
        demands.push(format!("(bvult {b} {})", Int::literal(bits, bits.into())));
    }
    for flag in flags {
        demands.push(match (opcode, flag) {
            ("add" | "sub" | "mul", "nuw") => exact(opcode, "zero_extend", &a, &b),
            ("add" | "sub" | "mul", "nsw") => exact(opcode, "sign_extend", &a, &b),
            ("shl", "nuw") => format!("(= (bvlshr {term} {b}) {a})"),
            ("shl", "nsw") => format!("(= (bvashr {term} {b}) {a})"),
            ("lshr" | "ashr", "exact") => format!("(= (bvshl {term} {b}) {a})"),
            ("or", "disjoint") => format!("(= (bvand {a} {b}) {})", Int::literal(bits, 0)),
            _ => return Err(format!("unknown flag `{flag}`")),
        });
    }
    Ok((Int { bits, term }, demands))
}

fn cast(opcode: &str, frame: &Frame, line: &mut Line) -> Result<(Int, Vec<Term>)> {
    let flags = line.flags(&["nuw", "nsw", "nneg"]);
    let a = frame.typed(line)?.int()?;
    line.expect("to")?;
    let (bits, term) = match (opcode, line.kind()?) {
        ("zext", Type::Int(to)) if to > a.bits => (to, extend("zero", to - a.bits, &a.term)),
        ("sext", Type::Int(to)) if to > a.bits => (to, extend("sign", to - a.bits, &a.term)),
        ("trunc", Type::Int(to)) if to < a.bits => (to, format!("((_ extract {} 0) {a})", to - 1)),
        (_, kind) => return Err(format!("unknown cast to {kind:?}")),
    };
    let demands = flags.into_iter().map(|flag| match (opcode, flag) {
        ("zext", "nneg") => Ok(not_negative(&a)),
        ("trunc", "nuw") => Ok(format!("(= {} {a})", extend("zero", a.bits - bits, &term))),
        ("trunc", "nsw") => Ok(format!("(= {} {a})", extend("sign", a.bits - bits, &term))),
        _ => Err(format!("unknown flag `{flag}`")),
    });
    let demands = demands.collect::<Result<_>>()?;
    Ok((Int { bits, term }, demands))
}

fn extend(with: &str, by: u32, term: &str) -> Term {
    format!("((_ {with}_extend {by}) {term})")
}

fn not_negative(int: &Int) -> Term {
    format!("(bvsge {int} {})", Int::literal(int.bits, 0))
}

fn compare(frame: &Frame, line: &mut Line) -> Result<(Int, Vec<Term>)> {
    let same_sign = line.eat("samesign");
    let relation = match line.word()? {
        "eq" => "=".into(),
        "ne" => "distinct".into(),
        order @ ("ult" | "ule" | "ugt" | "uge" | "slt" | "sle" | "sgt" | "sge") => {
            format!("bv{order}")
        }
        word => return Err(format!("unknown comparison `{word}`")),
    };
    let (a, b) = two_operands(frame, line)?;
    let demand = same_sign.then(|| format!("(= {} {})", not_negative(&a), not_negative(&b)));
    let result = Int::truth(&format!("({relation} {a} {b})"));
    Ok((result, Vec::from_iter(demand)))
}

fn select(frame: &Frame, line: &mut Line) -> Result<Int> {
    let condition = frame.typed(line)?.int()?.is_true();
    let mut arm = || line.expect(",").and_then(|()| frame.typed(line)?.int());
    let (a, b) = (arm()?, arm()?);
    let term = format!("(ite {condition} {a} {b})");
    Ok(Int { bits: a.bits, term })
}

fn field(opcode: &str, frame: &Frame, line: &mut Line) -> Result<Value> {
    let kind = line.kind()?;
    let mut fields = match (frame.operand(&kind, line)?, &kind) {
        (Value::Struct(fields), _) => fields,
        (_, Type::Struct(kinds)) => vec![Value::Undefined; kinds.len()],
        _ => return Err("only a struct is known here".into()),
    };
    line.expect(",")?;
    let mut new = None;
    if opcode == "insertvalue" {
        new = Some(frame.typed(line)?);
        line.expect(",")?;
    }
    let field = fields.get_mut(line.number::<usize>()?);
    let field = field.ok_or("no such field")?;
    let Some(new) = new else {
        return Ok(field.clone());
    };
    *field = new;
    Value::Struct(fields).of(&kind)
}
