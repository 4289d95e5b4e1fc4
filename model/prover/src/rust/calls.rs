//! Calls: of a function with a body, of an intrinsic, or of the caller's code.

use std::collections::BTreeMap;

use super::arithmetic;
use super::attributes::{Promise, promises};
use super::execute::{End, Frame, Hazard, Machine};
use super::line::{Line, Type};
use super::module::Function;
use super::path::{Call, Object, Path};
use super::value::Value;
use crate::Result;

/// Reads up to the `(` of a header or a call: the result's promises and type, and the name.
fn opening<'a>(line: &mut Line<'a>) -> Result<(Vec<Promise>, Type, &'a str)> {
    let opening = (promises(line)?, line.kind()?, line.word()?);
    line.expect("(").map(|()| opening)
}

impl<'m> Machine<'m> {
    /// Executes the function `name`.
    pub fn run(&mut self, name: &str, path: Path, given: &[Value]) -> Result<Vec<(Path, End<'m>)>> {
        if self.stack.iter().any(|caller| caller == name) {
            return Err(format!("`{name}` is recursive"));
        }
        let function = self.module.function(name)?;
        let (block, _) = (function.blocks.first()).ok_or(format!("unknown call of `{name}`"))?;
        let mut frame = Frame {
            function,
            block,
            next: 0,
            registers: BTreeMap::new(),
            doubts: BTreeMap::new(),
            variables: Vec::new(),
        };
        let mut header = Line(&function.header);
        opening(&mut header)?;
        for (position, value) in given.iter().enumerate() {
            if position > 0 {
                header.expect(",")?;
            }
            let value = value.clone().of(&header.kind()?)?;
            self.keep(&path, &value, &promises(&mut header)?)?;
            match header.word()? {
                register if register.starts_with('%') => frame.assign([(register, value)])?,
                word => return Err(format!("expected a parameter, not `{word}`")),
            }
        }
        header.expect(")")?;
        self.function_attributes(&mut header)?;
        self.stack.push(name.into());
        let ends = self.resume(path, frame);
        self.stack.pop();
        ends
    }

    /// As `run`, for a function that may not loop.
    pub fn results(
        &mut self,
        name: &str,
        path: Path,
        given: &[Value],
    ) -> Result<Vec<(Path, Value)>> {
        let ends = self.run(name, path, given)?.into_iter();
        ends.map(|(path, end)| match end {
            End::Returned(value) => Ok((path, value)),
            End::Looped(frame, _) => Err(format!("unknown loop at {} of `{name}`", frame.block)),
        })
        .collect()
    }

    /// Returns `value` from `frame`, whose variables die.
    pub fn leave(&mut self, path: &mut Path, frame: &Frame, value: &Value) -> Result<()> {
        let (promises, kind, _) = opening(&mut Line(&frame.function.header))?;
        self.keep(path, &value.clone().of(&kind)?, &promises)?;
        for name in &frame.variables {
            if let Some(Object::Record(record)) = path.memory.get_mut(name) {
                record.live = false;
            }
        }
        Ok(())
    }

    pub fn call(
        &mut self,
        mut path: Path,
        frame: &Frame,
        line: &mut Line,
    ) -> Result<Vec<(Path, Value)>> {
        let (promised, kind, name) = opening(line)?;
        let function = self.module.function(name)?;
        if name == "@llvm.experimental.noalias.scope.decl" {
            line.expect("metadata")?;
            line.word()?;
            line.expect(")")?;
            return Ok(vec![(path, Value::Void)]);
        }
        let known = ["@llvm.", "@caller_", "@any_"].map(|prefix| name.strip_prefix(prefix));
        if function.blocks.is_empty() && known == [None; 3] {
            return Err(format!("unknown call of `{name}`"));
        }
        let arguments = self.arguments(&path, frame, line)?;
        self.function_attributes(line)?;
        let results = match (known, &kind) {
            ([Some(intrinsic), ..], _) => {
                let value = self.intrinsic(intrinsic, &mut path, &arguments)?;
                vec![(path, value)]
            }
            ([_, Some(name), _], &Type::Int(bits)) if function.blocks.is_empty() => {
                let answer = self.script.fresh_int(bits);
                let arguments = arguments.into_iter().map(Value::int);
                path.calls.push(Call {
                    name: name.into(),
                    arguments: arguments.collect::<Result<_>>()?,
                    answer: answer.clone(),
                });
                vec![(path, Value::Int(answer))]
            }
            // It is not noted, since it may be called at any time and is no sign of progress.
            ([.., Some(_)], &Type::Int(bits)) if function.blocks.is_empty() => {
                vec![(path, Value::Int(self.script.fresh_int(bits)))]
            }
            _ => self.results(name, path, &arguments)?,
        };
        for (path, value) in &results {
            self.keep(path, &value.clone().of(&kind)?, &promised)?;
        }
        Ok(results)
    }

    fn arguments(&mut self, path: &Path, frame: &Frame, line: &mut Line) -> Result<Vec<Value>> {
        let mut arguments = Vec::new();
        while !line.eat(")") {
            if !arguments.is_empty() {
                line.expect(",")?;
            }
            let (kind, promises) = (line.kind()?, promises(line)?);
            let value = frame.operand(&kind, line)?;
            self.keep(path, &value, &promises)?;
            arguments.push(value);
        }
        Ok(arguments)
    }

    /// Why `instruction` must never be reached, if it is a call that the proof rules out.
    pub fn forbidden(&self, instruction: &[String]) -> Option<Hazard> {
        let mut call = instruction.iter().skip_while(|word| *word != "call");
        let name = call.find(|word| word.starts_with('@'))?;
        match self.never_returns(self.module.function(name).ok()?) {
            true => Some(Hazard::Panic),
            false => name.contains("grow_one").then_some(Hazard::Growth),
        }
    }

    fn never_returns(&self, function: &Function) -> bool {
        let groups = function.header.iter().filter(|word| word.starts_with('#'));
        let mut groups = groups.filter_map(|name| self.module.group(name).ok());
        groups.any(|group| group.0.iter().any(|word| word == "noreturn"))
    }

    fn intrinsic(&mut self, name: &str, path: &mut Path, arguments: &[Value]) -> Result<Value> {
        let unknown = || format!("unknown intrinsic `llvm.{name}`");
        let (family, _type) = name.rsplit_once('.').unwrap_or((name, ""));
        match (family, arguments) {
            ("assume", [Value::Int(condition)]) => {
                self.demand(path, Hazard::Assumption, &condition.is_true());
            }
            // Older versions of LLVM pass the size first.
            ("lifetime.start" | "lifetime.end", [.., Value::Pointer(pointer)]) => {
                match (path.memory.get_mut(&pointer.object), pointer.offset) {
                    (Some(Object::Record(record)), 0) if !record.given => {
                        record.live = family == "lifetime.start";
                        record.fields.clear();
                    }
                    _ => return Err("a lifetime of what is no local variable".into()),
                }
            }
            (_, [Value::Int(a), Value::Int(b)]) => {
                return arithmetic::intrinsic(&mut self.script, family, a, b).ok_or_else(unknown);
            }
            _ => return Err(unknown()),
        }
        Ok(Value::Void)
    }
}
