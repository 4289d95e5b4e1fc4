//! The instructions and intrinsics that compute a value from values.
//!
//! LLVM lets an instruction make poison as long as nothing depends on it. Here it may not make any,
//! except for a `select` that does not choose it. That can reject a correct function, but leaves
//! no poison to follow.

use super::execute::{Frame, Hazard, Machine};
use super::line::{Line, Type};
use super::path::Path;
use super::value::{Int, Script, Term, Value, all};
use crate::Result;

impl Machine<'_> {
    pub fn compute(
        &mut self,
        opcode: &str,
        target: Option<&str>,
        path: &Path,
        frame: &mut Frame,
        line: &mut Line,
    ) -> Result<Value> {
        let (result, demands) = match opcode {
            "add" | "sub" | "mul" | "and" | "or" | "xor" | "shl" | "lshr" | "ashr" => {
                binary(&self.script, opcode, frame, line)?
            }
            "zext" | "sext" | "trunc" => cast(opcode, frame, line)?,
            "icmp" => compare(frame, line)?,
            "select" => select(frame, line)?,
            "freeze" => return frame.typed(line)?.defined(),
            "extractvalue" | "insertvalue" => return field(opcode, frame, line),
            _ => return Err(format!("unknown instruction `{opcode}`")),
        };
        match target {
            _ if demands.is_empty() => {}
            Some(target) if frame.function.only_selects(target) => {
                frame.doubts.insert(target.into(), all(demands));
            }
            _ => self.demand(path, Hazard::Poison, &all(demands)),
        }
        Ok(Value::Int(self.script.int(result.bits, &result.term)))
    }
}

/// `llvm.umin.i32` and the like, given the name between `llvm.` and the type.
pub fn intrinsic(script: &mut Script, name: &str, a: &Int, b: &Int) -> Option<Value> {
    let int = |term| Value::Int(Int { bits: a.bits, term });
    let mut pick = |order| Value::Int(script.choice(&format!("({order} {a} {b})"), a, b));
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
        "usub.sat" => int(format!("(bvsub (ite (bvugt {a} {b}) {a} {b}) {b})")),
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

fn binary(
    script: &Script,
    opcode: &str,
    frame: &Frame,
    line: &mut Line,
) -> Result<(Int, Vec<Term>)> {
    let flags = line.flags(&["nuw", "nsw", "exact", "disjoint"]);
    let (a, b) = two_operands(frame, line)?;
    let (bits, term) = match opcode {
        "sub" => (a.bits, script.difference(&a, &b)),
        _ => (a.bits, format!("(bv{opcode} {a} {b})")),
    };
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

fn select(frame: &Frame, line: &mut Line) -> Result<(Int, Vec<Term>)> {
    let condition = frame.typed(line)?.int()?.is_true();
    let mut demands = Vec::new();
    let mut arm = |chosen: &str| {
        line.expect(",")?;
        let kind = line.kind()?;
        let doubt = frame.doubts.get(line.peek());
        demands.extend(doubt.map(|holds| format!("(=> {chosen} {holds})")));
        frame.operand(&kind, line)?.int()
    };
    let (a, b) = (arm(&condition)?, arm(&format!("(not {condition})"))?);
    let term = format!("(ite {condition} {a} {b})");
    Ok((Int { bits: a.bits, term }, demands))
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
