//! Bytes to scenarios, and traces to bytes.

use super::record::{COUNT_BITS, LIST, Record, Role};
use crate::drivers::Placement;
use crate::drivers::builder::Builder;
use crate::drivers::player::Player;
use crate::drivers::scenario::{Arguments, Looks, Move};
use crate::event::{Events, Operation};
use crate::lockstep::TestCase;
use crate::subject::Declaration;
use crate::trace::Trace;

/// The largest universe that bytes stand for. It is twice what a 16-bit index can reach; a step
/// on a larger one would cost as much as thousands of ordinary runs.
pub const MAX_N: usize = 1 << COUNT_BITS;

/// What the steps of one input may [cost](crate::event::Call::cost). It pays for a long loop on a
/// small set, or for a few looks at a large one.
const COST_OF_AN_INPUT: u64 = 1 << 18;

/// The trace that `bytes` stand for. Any bytes give a trace that `declaration` allows.
///
/// No set is run, so an operation that states its effect is taken to have none. A run may
/// therefore go on from it with other steps.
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
///
/// # Panics
/// If the declaration allows no universe.
pub fn decode(bytes: &[u8], declaration: &Declaration) -> Trace {
    Trace::of_calls(test_case(bytes, declaration).calls())
}

pub(super) fn test_case(bytes: &[u8], subject: &Declaration) -> TestCase {
    let (bytes, subject) = (bytes.to_vec(), subject.clone());
    TestCase::new(move || player(&bytes, &subject))
}

fn player(bytes: &[u8], subject: &Declaration) -> Player {
    let ([starts, calls], mut builder) = (operations(subject), Builder::new(subject, 0));
    for group in Record::all_of(bytes).chunk_by(|_, next| next.role == Role::Number) {
        let (record, is_start) = (group[0], group[0].role == Role::Start);
        let numbers = group[usize::from(is_start)..].iter().map(|it| it.number);
        let arguments = match group.len() {
            1 => record.arguments(),
            _ => Arguments::Literal(numbers.collect()),
        };
        let among = if is_start { &starts } else { &calls };
        let Some(position) = usize::from(record.operation).checked_rem(among.len()) else {
            continue;
        };
        let chosen = Move::new(&among[position], arguments);
        builder.rng.seed(record.number as u64);
        match record.role {
            Role::Start => {
                let universe = Placement::From(record.number).universe(record.count, subject);
                builder.start(universe, chosen)
            }
            Role::Mix => builder.drawn_mix(record.count, record.looks),
            Role::Loop => builder.drawn_loop(record.count),
            _ => _ = builder.repeat(vec![chosen], record.count, record.looks),
        }
    }
    let mut scenarios = builder.scenarios;
    let share = (COST_OF_AN_INPUT / scenarios.len() as u64).max(subject.min_n as u64);
    scenarios.iter_mut().for_each(|it| it.most_cost = share);
    Player::new(subject, scenarios)
}

/// Its starts, and its other operations.
fn operations(subject: &Declaration) -> [Vec<Operation>; 2] {
    [Events::STARTS, Events::CALLS].map(|class| subject.operations_in(class).collect())
}

/// Bytes that [`decode`] to exactly `trace`, to seed a fuzzer with. `None` if the trace needs what
/// `declaration` lacks, has a universe above [`MAX_N`], or costs more than one input may.
pub fn encode(trace: &Trace, declaration: &Declaration) -> Option<Vec<u8>> {
    let (operations, mut records) = (operations(declaration), Vec::new());
    let trace = declaration.resolved(trace);
    for step in trace.calls() {
        let among = &operations[usize::from(!step.event().starts())];
        let position = among.iter().position(|it| *it == step.operation)?;
        let mut record = Record::literal(position as u8, 0);
        let mut numbers = step.operands().iter().copied();
        match step.universe() {
            Some(it) => {
                (record.role, record.count, record.number) =
                    (Role::Start, it.n().min(MAX_N), it.lo())
            }
            None => match numbers.next() {
                Some(first) => record.number = first,
                None => record.pick = LIST,
            },
        }
        record.looks = if step.quiet {
            Looks::Never
        } else {
            record.looks
        };
        records.push(record);
        let role = Role::Number;
        records.extend(numbers.map(|number| Record {
            role,
            number,
            ..record
        }));
    }
    let bytes = Record::bytes_of(&records);
    (decode(&bytes, declaration) == trace).then_some(bytes)
}
