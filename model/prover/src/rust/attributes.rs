//! Attributes and metadata. Each one is checked, or is listed here as assumed or as meaningless.
//! Any other is refused.

use super::execute::{Hazard, Machine};
use super::line::Line;
use super::path::Path;
use super::value::{Int, Value};
use crate::Result;

/// How to link, pass, inline or lay out. None says anything of what the code computes.
const MEANINGLESS: &str = "internal private hidden dso_local unnamed_addr local_unnamed_addr fastcc \
    zeroext signext sret cold inlinehint noinline alwaysinline minsize optsize nonlazybind uwtable \
    \"probe-stack\" \"target-cpu\" \"target-features\" \"frame-pointer\" \
    !prof !unpredictable !llvm.loop";

/// What the compiler claims of aliasing and effects, from Rust's borrows or by its own analysis.
/// The executor makes no use of these claims, and does not check them.
const ASSUMED: &str = "noalias captures nocapture readonly writeonly readnone writable initializes \
    dead_on_unwind dead_on_return memory mustprogress willreturn nofree norecurse nosync nounwind \
    !noalias !alias.scope";

fn is_passed_over(word: &str) -> bool {
    let mut known = [MEANINGLESS, ASSUMED]
        .into_iter()
        .flat_map(str::split_whitespace);
    known.any(|known| known == word)
}

/// What an attribute says of a value.
pub enum Promise {
    /// `noundef`, and `nonnull` too: a pointer into an object is not null.
    Defined,
    Aligned(u64),
    Dereferenceable(u64),
    /// From the first up to the second, which is left out. It may wrap.
    Range(i128, i128),
}

/// Reads the attributes of a parameter or a result. It stops at an unknown one, which the caller
/// then fails to read as a type or an operand.
pub fn promises(line: &mut Line) -> Result<Vec<Promise>> {
    let mut promises = Vec::new();
    loop {
        if line.eat("noundef") || line.eat("nonnull") {
            promises.push(Promise::Defined);
        } else if line.eat("align") {
            promises.push(Promise::Aligned(line.number()?));
        } else if line.eat("dereferenceable") {
            line.expect("(")?;
            promises.push(Promise::Dereferenceable(line.number()?));
            line.expect(")")?;
        } else if line.eat("range") {
            line.expect("(")?;
            line.kind()?;
            let from = line.number()?;
            line.expect(",")?;
            promises.push(Promise::Range(from, line.number()?));
            line.expect(")")?;
        } else if is_passed_over(line.peek()) {
            line.word()?;
            line.skip_parentheses()?;
        } else {
            return Ok(promises);
        }
    }
}

impl Machine<'_> {
    /// Reads the attributes that follow the parameters of a function or a call.
    pub fn function_attributes(&self, line: &mut Line) -> Result<()> {
        while !line.peek().is_empty() {
            match line.word()? {
                group if group.starts_with('#') => {
                    self.function_attributes(&mut self.module.group(group)?)?;
                }
                // Only unwinding uses it, and `invoke` is refused.
                "personality" => line.expect("ptr @rust_eh_personality")?,
                word if is_passed_over(word) && line.eat("=") => drop(line.word()?),
                word if is_passed_over(word) => line.skip_parentheses()?,
                word => return Err(format!("unknown attribute `{word}`")),
            }
        }
        Ok(())
    }

    /// Reads the metadata of an instruction.
    pub fn metadata(&self, mut line: Line) -> Result<Vec<Promise>> {
        let mut promises = Vec::new();
        while line.eat(",") {
            match (line.word()?, line.word()?) {
                ("!noundef" | "!nonnull", _) => promises.push(Promise::Defined),
                ("!range", node) => {
                    let mut node = self.module.group(node)?;
                    let from = node.kind().and_then(|_| node.number())?;
                    node.expect(",")?;
                    let to = node.kind().and_then(|_| node.number())?;
                    node.end()?;
                    promises.push(Promise::Range(from, to));
                }
                (name, _) if is_passed_over(name) => {}
                (name, _) => return Err(format!("unknown metadata `{name}`")),
            }
        }
        line.end().map(|()| promises)
    }

    /// Demands that `value` keeps the promises made of it.
    pub fn keep(&mut self, path: &Path, value: &Value, promises: &[Promise]) -> Result<()> {
        for promise in promises {
            let value = value.clone().defined()?;
            match *promise {
                Promise::Defined => {}
                Promise::Aligned(align) => self.reach(path, &value.pointer()?, 0, align)?,
                Promise::Dereferenceable(bytes) => self.reach(path, &value.pointer()?, bytes, 1)?,
                Promise::Range(from, to) => {
                    let int = value.int()?;
                    let [from, width] = [from, to - from].map(|n| Int::literal(int.bits, n));
                    let inside = format!("(bvult (bvsub {int} {from}) {width})");
                    self.demand(path, Hazard::Poison, &inside);
                }
            }
        }
        Ok(())
    }
}
