//! Bytes to traces and back.
//!
//! The bytes from `0xC0` up are opcodes, and the others are digits of [`numbers`]. The
//! digits before the first opcode start a set; each opcode with the digits after it is one step.
//! No digit can be taken for an opcode, so changing, adding or dropping a byte never shifts the
//! meaning of those that follow.

mod mutate;
mod numbers;
mod opcodes;
mod start;
#[cfg(test)]
mod tests;
mod values;

use crate::event::limits::MAX_STEPS;
use crate::event::{Call, Event, InPlaceModel, Operation, Step};
use crate::lockstep::{Generator, calls_of};
use crate::subject::Declaration;
use crate::trace::Trace;
pub use mutate::mutate;
use numbers::{Number, Numbers, wrapped};
use opcodes::{FIRST_OPCODE, Opcodes, digits_in_front};

/// The largest universe that bytes stand for. It is twice what a 16-bit index can reach; a step
/// on a larger one would cost as much as thousands of ordinary runs.
pub const MAX_N: usize = 1 << 17;

/// Starts another set. It takes two bytes so that random ones seldom cut a long history short.
const RESTART: [u8; 2] = [FIRST_OPCODE, 0x7F];

/// Begins a stretch of quiet steps, or ends one.
const TOGGLE_QUIET: [u8; 2] = [FIRST_OPCODE, 0x7E];

/// The trace that `bytes` stand for. Any bytes give a trace that `declaration` allows.
///
/// The meaning of bytes may change between releases, so keep traces and not bytes.
///
/// ```
/// use sparsecheck::{Builtin, Subject, Trace, fuzz};
///
/// let declaration = Builtin::declare();
/// let trace: Trace = "init 3 -1; save; remove 0; restore".parse()?;
/// let bytes = fuzz::encode(&trace, &declaration).unwrap();
/// assert_eq!(fuzz::decode(&bytes, &declaration), trace);
/// # Ok::<(), sparsecheck::trace::TraceError>(())
/// ```
pub fn decode(bytes: &[u8], declaration: &Declaration) -> Trace {
    Trace::of_calls(calls_of(Box::new(Decoder::new(bytes, declaration))).take(MAX_STEPS))
}

/// Bytes that [`decode`] to exactly `trace`, to seed a fuzzer with. `None` if the trace needs what
/// `declaration` lacks, has a universe above [`MAX_N`], or has more than four sets.
pub fn encode(trace: &Trace, declaration: &Declaration) -> Option<Vec<u8>> {
    let (mut bytes, mut model) = (Vec::new(), InPlaceModel::default());
    let opcodes = Opcodes::of(declaration);
    let mut quiet_stretch = false;
    for call in declaration.resolved(trace).calls() {
        let (step, quiet) = (&call.step, call.quiet);
        if declaration.reason_to_refuse(&call, &model).is_some()
            || !declaration.can_generate(&step.operation(), &model)
        {
            return None;
        }
        if step.event().starts() {
            if !bytes.is_empty() {
                bytes.extend(RESTART);
            }
            start::write(step, declaration, &mut bytes)?;
        } else {
            if std::mem::replace(&mut quiet_stretch, quiet) != quiet {
                bytes.extend(TOGGLE_QUIET);
            }
            bytes.push(opcodes.last_of(step.event())?);
            if let Some(position) = position_among_several(step, declaration) {
                numbers::write(position as Number, &mut bytes);
            }
            values::write(step, declaration, &model, &mut bytes);
        }
        model.apply(step);
    }
    Some(bytes)
}

/// If an event has several operations, a step's first number says which.
#[inline]
fn read_operation(event: Event, numbers: &mut Numbers, subject: &Declaration) -> Option<Operation> {
    let mut operations = subject.operations_in(event.into());
    match operations.clone().count() {
        ..=1 => operations.next(),
        count => operations.nth(wrapped(numbers.one(), count)),
    }
}

/// The inverse of [`read_operation`].
fn position_among_several(step: &Step, subject: &Declaration) -> Option<usize> {
    let mut operations = subject.operations_in(step.event().into());
    operations.clone().nth(1)?;
    operations.position(|it| it == step.operation())
}

/// Decodes one step at a time, so that a run pays only for the steps that it takes.
pub(super) struct Decoder<'a> {
    rest: &'a [u8],
    started: bool,
    quiet_stretch: bool,
    declaration: &'a Declaration,
    opcodes: Opcodes,
}

impl<'a> Decoder<'a> {
    pub(super) fn new(bytes: &'a [u8], declaration: &'a Declaration) -> Self {
        Self {
            rest: bytes,
            started: false,
            quiet_stretch: false,
            declaration,
            opcodes: Opcodes::of(declaration),
        }
    }

    /// Takes the digits up to the next opcode.
    fn numbers(&mut self) -> Numbers<'a> {
        let (digits, rest) = self.rest.split_at(digits_in_front(self.rest));
        self.rest = rest;
        Numbers::new(digits)
    }
}

impl Generator for Decoder<'_> {
    fn next_call(&mut self, model: &InPlaceModel) -> Option<Call> {
        while self.started {
            if let Some(rest) = self.rest.strip_prefix(&RESTART) {
                self.rest = rest;
                break;
            }
            if let Some(rest) = self.rest.strip_prefix(&TOGGLE_QUIET) {
                (self.rest, self.quiet_stretch) = (rest, !self.quiet_stretch);
                self.numbers();
                continue;
            }
            let opcode = *self.rest.split_off_first()?;
            let mut numbers = self.numbers();
            // A step whose guard is false is left out: another in its place would disturb the rest.
            let operation = (self.opcodes.event(opcode))
                .and_then(|event| read_operation(event, &mut numbers, self.declaration));
            let enabled = operation.filter(|it| self.declaration.can_generate(it, model));
            let step = enabled.map(|it| values::read(&it, numbers, self.declaration, model));
            if let Some(step) = step.filter(|step| self.declaration.guard(step, model).is_ok()) {
                return Some(
                    Call::from(step)
                        .with_quiet(self.quiet_stretch && self.declaration.takes_quiet()),
                );
            }
        }
        self.started = true;
        Some(start::read(self.numbers(), self.declaration).into())
    }
}
