//! A run as ITF, the JSON trace format of Apalache and Quint.

use std::collections::BTreeSet;

use serde_json::{Map, Value, json};
use sparsecheck_model::sets::Pair;

use crate::event::{Call, Event, Events};
use crate::lockstep::{Packed, StepRecord};
use crate::subject::{Bound, Snapshot};
use crate::text::{grouped, joined};
use crate::trace::Trace;

/// ITF writes every state in full, so the sum of N over the steps is limited.
const MAX_CELLS: u64 = 1 << 20;

/// Every variable with its type. Those from `sizeD` on are the subject's, but for `P`.
const VARIABLES: [(&str, &str); 25] = [
    ("event", "Str"),
    ("arguments", "Seq(Int)"),
    ("N", "Int"),
    ("LO", "Int"),
    ("D", "Set(Int)"),
    ("sizeD", "Int"),
    ("domD", "Int -> Int"),
    ("mapD", "Int -> Int"),
    ("live", "Seq(Int)"),
    ("members", "Set(Int)"),
    ("min", "Set(Int)"),
    ("max", "Set(Int)"),
    ("dense", "Seq(Int)"),
    ("sparse", "Int -> Int"),
    ("P", "Int -> Int"),
    ("payloads", "Set(<<Int, Int>>)"),
    ("result", "Set(Bool)"),
    ("removed", "Set(Int)"),
    ("visited", "Seq(Int)"),
    ("failed", "Bool"),
    ("set", "Int"),
    ("quiet", "Bool"),
    ("operation", "Str"),
    ("returned", "Seq(Int)"),
    ("broken", "Seq(Str)"),
];

/// The variables from here on have a meaning at some steps only, and these values at the others.
const OCCASIONAL: usize = VARIABLES.len() - BLANKS.len();
const BLANKS: [&str; 9] = [
    r##"{"#set":[]}"##,
    r##"{"#set":[]}"##,
    "[]",
    "false",
    r##"{"#bigint":"0"}"##,
    "false",
    r#""""#,
    "[]",
    "[]",
];
/// The first of the subject's variables.
const SHOWN: usize = 5;
/// The model's variable among them.
const P: usize = 14;

/// Says why `trace` is too large to export, if it is.
pub(crate) fn check_size(trace: &Trace) -> Result<(), String> {
    // A set that starts empty is taken to show only its members, of which a turn adds one at most.
    let sizes = trace.calls().iter().scan((0, 0), |(held, n), step| {
        if let Some(universe) = step.universe() {
            *n = universe.n() as u64;
            *held = if step.event() == Event::InitEmpty {
                0
            } else {
                *n
            };
        }
        *held = (*held + step.turns().len() as u64 * u64::from(step.event().is(Events::GROWING)))
            .min(*n);
        Some(*held)
    });
    within_limit(sizes.sum())
}

fn within_limit(cells: u64) -> Result<(), String> {
    match cells {
        ..=MAX_CELLS => Ok(()),
        cells => Err(format!(
            "ITF has every state in full, and steps × N is {} here, above the limit of {}",
            grouped(cells),
            grouped(MAX_CELLS)
        )),
    }
}

/// The states of a run so far. Each variable is held as JSON text, which takes a fraction of the
/// memory of a tree.
#[derive(Default)]
pub(crate) struct Itf {
    states: Vec<(String, [Option<String>; VARIABLES.len()])>,
    /// Of `dom`, which has all N entries even in a set that started empty.
    cells: u64,
}

impl Itf {
    /// Adds the state after `step`, unless the step did not return.
    pub(crate) fn record(&mut self, call: &Call, record: Option<&StepRecord>) {
        if let Some(
            record @ StepRecord {
                after: Some(seen), ..
            },
        ) = record
        {
            self.cells += seen.dom.as_ref().map_or(0, |_| record.universe.n() as u64);
            if self.cells > MAX_CELLS {
                return;
            }
            let mut values = variables(call, record, seen);
            // A set that has failed or is not looked at shows nothing, so its variables keep their values.
            if let Some((_, earlier)) = self.states.last().filter(|_| seen.failed || record.quiet) {
                let payloads = earlier[P].as_ref().and(values[P].take());
                values[SHOWN..OCCASIONAL].clone_from_slice(&earlier[SHOWN..OCCASIONAL]);
                values[P] = payloads.or(values[P].take());
            }
            self.states.push((call.to_string(), values));
        }
    }

    /// The document, with `facts` in its `#meta`. A state has every variable, so a field that the
    /// subject did not show at every step is left out.
    pub(crate) fn document(&self, facts: &[(&str, String)]) -> Result<String, String> {
        within_limit(self.cells)?;
        let is_shown = |&index: &usize| {
            let mut values = self
                .states
                .iter()
                .map(|(_, values)| values[index].is_some());
            if index < OCCASIONAL {
                values.all(|it| it)
            } else {
                values.any(|it| it)
            }
        };
        let shown = Vec::from_iter((0..VARIABLES.len()).filter(is_shown));
        let types = shown.iter().map(|&index| VARIABLES[index]);
        let types = Map::from_iter(types.map(|(name, kind)| (name.into(), kind.into())));
        let names = Value::from_iter(types.keys().cloned());
        let mut meta = json!({
            "format": "ITF",
            "format-description": "https://apalache-mc.org/docs/adr/015adr-trace.html",
            "varTypes": types,
        });
        for (key, value) in facts {
            meta[key] = value.as_str().into();
        }
        let states = (0..).zip(&self.states).map(|(index, (step, values))| {
            let field = |&at: &usize| {
                let value = values[at]
                    .as_deref()
                    .unwrap_or_else(|| BLANKS[at - OCCASIONAL]);
                format!("\"{}\":{value}", VARIABLES[at].0)
            };
            let fields = joined(shown.iter().map(field), ",");
            format!(
                "{{\"#meta\":{},{fields}}}",
                json!({"index": index, "step": step})
            )
        });
        Ok(format!(
            "{{\"#meta\":{meta},\n\"vars\":{names},\n\"states\":[\n{}\n]}}\n",
            joined(states, ",\n")
        ))
    }
}

/// In the order of [`VARIABLES`].
fn variables(
    step: &Call,
    record: &StepRecord,
    seen: &Snapshot<Packed>,
) -> [Option<String>; VARIABLES.len()] {
    let (n, lo) = (record.universe.n() as i64, record.universe.lo());
    let value = |offset: i64| offset.wrapping_add(lo);
    let bound = |bound| match bound {
        Bound::Hidden => None,
        Bound::At(offset) if record.d().len() > 0 => Some(set([value(offset)])),
        _ => Some(set([])),
    };
    let (size, d) = (seen.size.max(0) as usize, Vec::from_iter(record.d().iter()));
    let is_member = |pair: &Pair| d.binary_search(&pair.0).is_ok();
    let keyed = |(key, entry): Pair| (value(key), entry);
    let indices_from = |first: i64| (0..).map(move |index| first.wrapping_add(index));
    [
        Some(format!("\"{}\"", step.event())),
        Some(sequence(step.numbers().iter().copied())),
        Some(integer(n)),
        Some(integer(lo)),
        Some(set(record.d().iter().map(value))),
        Some(integer(seen.size)),
        (seen.dom.as_ref()).map(|dom| function(indices_from(0).zip(dom.iter().map(value)))),
        (seen.map.as_ref()).map(|map| function(indices_from(lo).zip(map.iter()))),
        (seen.live.as_ref()).map(|live| sequence(live.iter().map(value))),
        (seen.members.as_ref()).map(|members| set(members.iter().map(value))),
        bound(seen.min),
        bound(seen.max),
        (seen.dense.as_ref()).map(|dense| sequence(dense.iter().take(size).map(value))),
        (seen.sparse.as_ref()).map(|sparse| function(pairs(sparse).filter(is_member).map(keyed))),
        (record.expected.payloads.as_ref()).map(|payloads| function(pairs(payloads).map(keyed))),
        (seen.payloads.as_ref()).map(|payloads| relation(pairs(payloads).map(keyed))),
        (record.expected.result.and(seen.result)).map(|result| format!("{{\"#set\":[{result}]}}")),
        (seen.removed.as_ref()).map(|removed| set(removed.iter().map(value))),
        (record.expected.visited.as_ref().and(seen.visited.as_ref()))
            .map(|it| sequence(it.iter().map(value))),
        seen.failed.then(|| "true".into()),
        record.set.map(|set| integer(set as i64)),
        record.quiet.then(|| "true".into()),
        step.operation
            .is_own()
            .then(|| json!(step.name()).to_string()),
        seen.returned
            .as_ref()
            .map(|it| sequence(it.iter().copied())),
        seen.broken.as_ref().map(|it| json!(it).to_string()),
    ]
}

/// Each once, ascending.
fn pairs(shown: &[Pair]) -> impl Iterator<Item = Pair> {
    BTreeSet::from_iter(shown.iter().copied()).into_iter()
}

fn relation(pairs: impl Iterator<Item = Pair>) -> String {
    let tuples = pairs.map(|(key, entry)| format!("{{\"#tup\":{}}}", sequence([key, entry])));
    format!("{{\"#set\":[{}]}}", joined(tuples, ","))
}

fn integer(value: i64) -> String {
    format!("{{\"#bigint\":\"{value}\"}}")
}

fn sequence(values: impl IntoIterator<Item = i64>) -> String {
    format!("[{}]", joined(values.into_iter().map(integer), ","))
}

fn set(values: impl IntoIterator<Item = i64>) -> String {
    format!("{{\"#set\":{}}}", sequence(values))
}

fn function(pairs: impl Iterator<Item = (i64, i64)>) -> String {
    let pairs = pairs.map(|(key, value)| sequence([key, value]));
    format!("{{\"#map\":[{}]}}", joined(pairs, ","))
}
