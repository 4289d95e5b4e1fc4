//! A run as ITF, the JSON trace format of Apalache and Quint.

use std::collections::BTreeSet;

use serde_json::{Map, Value, json};
use sparsecheck_model::sets::Pair;

use crate::event::Call;
use crate::lockstep::StepRecord;
use crate::subject::{Bound, Snapshot};
use crate::text::{grouped, joined};

/// ITF writes every state in full, so the members or the cells of `dom` in all of them are limited.
const MAX_CELLS: usize = 1 << 20;

/// What a variable holds at a step that gives it no value.
#[derive(Clone, Copy)]
enum Otherwise {
    /// After a quiet or failed step it keeps its value. If another step lacks it, it is not exported.
    Unchanged,
    /// It gets this JSON text, since it has a meaning at some steps only.
    Blank(&'static str),
}

/// Its name, its type and its value. That is JSON text, which takes a fraction of the memory of a tree.
type Variable = (&'static str, &'static str, Otherwise, Option<String>);

/// The states of a run so far, each with its step.
#[derive(Default)]
pub(crate) struct Itf {
    states: Vec<(String, Vec<Variable>)>,
    cells: usize,
}

impl Itf {
    /// Adds the state after `call`, unless that did not return. A set with no `record` is too large.
    pub(crate) fn record(&mut self, call: &Call, record: Option<&StepRecord>) {
        let Some(record) = record else {
            self.cells = MAX_CELLS + 1;
            return;
        };
        let Some(seen) = &record.after else { return };
        self.cells += seen.dom.as_ref().map_or(record.d().len(), Vec::len);
        if self.cells > MAX_CELLS {
            return;
        }
        let mut variables = variables(call, record, seen);
        if let Some((_, earlier)) = self.states.last().filter(|_| seen.failed || record.quiet) {
            for ((.., otherwise, value), (.., old)) in variables.iter_mut().zip(earlier) {
                if let Otherwise::Unchanged = otherwise {
                    *value = old
                        .as_ref()
                        .map(|old| value.take().unwrap_or_else(|| old.clone()));
                }
            }
        }
        self.states.push((call.to_string(), variables));
    }

    /// The document, with the fields of `meta` in its `#meta`.
    pub(crate) fn document(&self, mut meta: Value) -> Result<String, String> {
        if self.cells > MAX_CELLS {
            let most = grouped(MAX_CELLS);
            return Err(format!(
                "ITF has every state in full, and these hold more than the limit of {most} values"
            ));
        }
        let (mut types, mut states) = (Map::new(), Vec::new());
        for (index, (step, _)) in self.states.iter().enumerate() {
            states.push(format!(
                "\"#meta\":{}",
                json!({"index": index, "step": step})
            ));
        }
        let first = self.states.first().into_iter().flat_map(|it| &it.1);
        for (position, &(name, kind, otherwise, _)) in first.enumerate() {
            let given = self.states.iter().map(|it| it.1[position].3.as_deref());
            let values: Option<Vec<&str>> = match otherwise {
                Otherwise::Blank(blank) if given.clone().any(|it| it.is_some()) => {
                    given.map(|it| it.or(Some(blank))).collect()
                }
                _ => given.collect(),
            };
            types.extend(values.is_some().then(|| (name.into(), kind.into())));
            for (state, value) in states.iter_mut().zip(values.into_iter().flatten()) {
                *state += &format!(",\"{name}\":{value}");
            }
        }
        let names = Value::from_iter(types.keys().cloned());
        meta["format"] = "ITF".into();
        meta["format-description"] = "https://apalache-mc.org/docs/adr/015adr-trace.html".into();
        meta["varTypes"] = types.into();
        let states = joined(states.iter().map(|it| format!("{{{it}}}")), ",\n");
        Ok(format!(
            "{{\"#meta\":{meta},\n\"vars\":{names},\n\"states\":[\n{states}\n]}}\n"
        ))
    }
}

fn variables(call: &Call, record: &StepRecord, seen: &Snapshot) -> Vec<Variable> {
    use Otherwise::{Blank, Unchanged};
    const NO_SET: Otherwise = Blank(r##"{"#set":[]}"##);
    let (lo, d, expected) = (record.universe.lo(), record.d(), &record.expected);
    let values = |offsets: &[i64]| Vec::from_iter(offsets.iter().map(|it| it.wrapping_add(lo)));
    let as_sequence = |list: &Option<Vec<i64>>| list.as_ref().map(|it| sequence(&values(it)));
    let as_set = |list: &Option<Vec<i64>>| as_sequence(list).map(set);
    let keyed = |pairs: &[Pair]| {
        BTreeSet::from_iter(pairs.iter().map(|&(key, it)| (key.wrapping_add(lo), it)))
    };
    let bound = |bound| match bound {
        Bound::Hidden => None,
        Bound::At(offset) if !d.is_empty() => as_set(&Some(vec![offset])),
        _ => Some(set("[]".into())),
    };
    let size = (!seen.failed && !record.quiet).then(|| integer(seen.size));
    let dense =
        (seen.dense.as_ref()).map(|it| it[..it.len().min(seen.size.max(0) as usize)].to_vec());
    let mut sparse = seen.sparse.clone();
    sparse
        .iter_mut()
        .for_each(|it| it.retain(|cell| d.binary_search(&cell.0).is_ok()));
    let map = (seen.map.clone()).map(|it| Vec::from_iter((0..).zip(it)));
    let effect = seen.effect.clone().unwrap_or_default();
    let joined = (effect.joined).map(|it| Vec::from_iter(it.iter().map(|entry| entry.0)));
    let mismatch = (seen.mismatch.as_ref()).map(|it| json!([it.got, it.expected]).to_string());
    #[rustfmt::skip]
    let table = [
        ("event",     "Str",               Unchanged,      Some(json!(call.event().name()).to_string())),
        ("arguments", "Seq(Int)",          Unchanged,      Some(sequence(call.numbers()))),
        ("N",         "Int",               Unchanged,      Some(integer(record.universe.n() as i64))),
        ("LO",        "Int",               Unchanged,      Some(integer(lo))),
        ("D",         "Set(Int)",          Unchanged,      as_set(&expected.members)),
        ("sizeD",     "Int",               Unchanged,      size),
        ("domD",      "Int -> Int",        Unchanged,      seen.dom.as_ref().map(|it| function((0..).zip(values(it))))),
        ("mapD",      "Int -> Int",        Unchanged,      map.map(|it| function(keyed(&it)))),
        ("live",      "Seq(Int)",          Unchanged,      as_sequence(&seen.live)),
        ("members",   "Set(Int)",          Unchanged,      as_set(&seen.members)),
        ("min",       "Set(Int)",          Unchanged,      bound(seen.min)),
        ("max",       "Set(Int)",          Unchanged,      bound(seen.max)),
        ("dense",     "Seq(Int)",          Unchanged,      as_sequence(&dense)),
        ("sparse",    "Int -> Int",        Unchanged,      sparse.map(|it| function(keyed(&it)))),
        ("P",         "Int -> Int",        Unchanged,      expected.payloads.as_ref().map(|it| function(keyed(it)))),
        ("payloads",  "Set(<<Int, Int>>)", Unchanged,      seen.payloads.as_ref().map(|it| relation(keyed(it)))),
        ("result",    "Set(Bool)",         NO_SET,         expected.result.map(|_| set(json!([seen.result]).to_string()))),
        ("removed",   "Set(Int)",          NO_SET,         as_set(&seen.removed)),
        ("visited",   "Seq(Int)",          Blank("[]"),    as_sequence(&seen.visited)),
        ("failed",    "Bool",              Blank("false"), seen.failed.then(|| "true".into())),
        ("set",       "Int",               Blank(r##"{"#bigint":"0"}"##), record.set.map(|it| integer(it as i64))),
        ("quiet",     "Bool",              Blank("false"), record.quiet.then(|| "true".into())),
        ("operation", "Str",               Blank(r#""""#), call.operation.is_own().then(|| json!(call.name()).to_string())),
        ("returned",  "Seq(Int)",          Blank("[]"),    seen.returned.as_deref().map(sequence)),
        ("broken",    "Seq(Str)",          Blank("[]"),    seen.broken.as_ref().map(|it| json!(it).to_string())),
        ("left",      "Seq(Int)",          Blank("[]"),    effect.left.as_deref().map(sequence)),
        ("joined",    "Seq(Int)",          Blank("[]"),    joined.as_deref().map(sequence)),
        ("mismatch",  "Seq(Str)",          Blank("[]"),    mismatch),
    ];
    table.into()
}

fn integer(value: i64) -> String {
    format!("{{\"#bigint\":\"{value}\"}}")
}

fn sequence(values: &[i64]) -> String {
    format!("[{}]", joined(values.iter().copied().map(integer), ","))
}

fn set(elements: String) -> String {
    format!("{{\"#set\":{elements}}}")
}

fn relation(pairs: BTreeSet<Pair>) -> String {
    let tuples =
        (pairs.into_iter()).map(|(key, entry)| format!("{{\"#tup\":{}}}", sequence(&[key, entry])));
    set(format!("[{}]", joined(tuples, ",")))
}

fn function(pairs: impl IntoIterator<Item = Pair>) -> String {
    let pairs = pairs
        .into_iter()
        .map(|(key, value)| sequence(&[key, value]));
    format!("{{\"#map\":[{}]}}", joined(pairs, ","))
}
