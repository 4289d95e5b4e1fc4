//! The reply to `hello`.

use std::collections::BTreeMap;
use std::fmt::Display;

use serde::Deserialize;
use serde_json::Number;

use super::mistake::{LOGS, Mistake};
use super::number::whole;
use crate::event::{Event, Signature};
use crate::serve::PROTOCOL;
use crate::subject::{Declaration, Field, Undoes, Wipeout};
use crate::text::unknown;

#[derive(Deserialize)]
struct Hello {
    protocol: Option<Number>,
    name: Option<String>,
    events: Option<Vec<String>>,
    operations: Option<Vec<OwnOperation>>,
    unguarded: Option<Vec<String>>,
    range: Option<[Limit; 2]>,
    starts_at: Option<Limit>,
    min_n: Option<Limit>,
    max_n: Option<Limit>,
    max_depth: Option<Limit>,
    max_sets: Option<Limit>,
    shows: Option<Vec<String>>,
    answers: Option<BTreeMap<String, String>>,
    code: Option<BTreeMap<String, String>>,
    undoes: Option<String>,
    wipeout: Option<String>,
    quiet: Option<bool>,
}

#[derive(Deserialize)]
#[serde(expecting = "an object with `name` and `as`")]
struct OwnOperation {
    name: String,
    #[serde(rename = "as")]
    event: String,
    args: Option<Vec<String>>,
    batch: Option<bool>,
    model: Option<bool>,
}

/// An integer. One beyond 64 bits allows all that can be sent.
#[derive(Deserialize)]
#[serde(try_from = "Number")]
struct Limit(i64);

impl TryFrom<Number> for Limit {
    type Error = String;

    fn try_from(number: Number) -> Result<Self, String> {
        let huge = number.as_f64().filter(|it| it.abs() >= i64::MAX as f64);
        let integer = whole(&number).or(huge.map(|it| it as i64));
        (integer.map(Self)).ok_or_else(|| format!("{number} is not an integer"))
    }
}

/// What a program declares. It is called `unnamed` unless it gives a name.
pub(super) fn parse(line: &str, unnamed: &str) -> Result<Declaration, Mistake> {
    let hello: Hello = Mistake::unless_json("hello", line)?;
    let flawed = |flaw: &str| Mistake::answer("hello", line, flaw);
    match &hello.protocol {
        Some(version) if whole(version) == Some(PROTOCOL) => {
            hello.declaration(unnamed).map_err(|flaw| flawed(&flaw))
        }
        Some(version) => Err(flawed(&format!(
            "protocol version {version}, but this sparsecheck speaks version {PROTOCOL}"
        ))),
        None if line.contains(r#""error""#) => Err(flawed("an error")
            .likely("it takes `hello` for a step; that request asks what the set can do")),
        None if hello.events.is_some() || line.contains(r#""size""#) => Err(flawed(&format!(
            r#"no `protocol` version; add "protocol":{PROTOCOL}"#
        ))),
        None => Err(flawed("an object that has no `protocol`").likely(LOGS)),
    }
}

impl Hello {
    fn declaration(self, unnamed: &str) -> Result<Declaration, String> {
        let name = self.name.filter(|name| !name.is_empty());
        let own = self
            .operations
            .iter()
            .flatten()
            .map(OwnOperation::signature);
        let mut declared =
            Declaration::new(name.as_deref().unwrap_or(unnamed), &events(self.events)?)
                .with_signatures(own.collect::<Result<_, _>>()?)
                .min_n(count("min_n", self.min_n)?.unwrap_or(1))
                .max_n(count("max_n", self.max_n)?.unwrap_or(usize::MAX))
                .max_depth(count("max_depth", self.max_depth)?.unwrap_or(usize::MAX))
                .quiet(self.quiet == Some(true));
        declared =
            (count("max_sets", self.max_sets)?.into_iter()).fold(declared, Declaration::max_sets);
        declared.range = self.range.map(|[least, greatest]| (least.0, greatest.0));
        declared.starts_at = self.starts_at.map(|lo| lo.0);
        declared.code.0 = self.code.unwrap_or_default();
        if let Some(word) = self.undoes {
            declared.undoes = one_of("undoes", &word, Undoes::ALL)?;
        }
        if let Some(word) = self.wipeout {
            declared.wipeout = one_of("wipeout", &word, Wipeout::ALL)?;
        }
        // Every reply has `size`, so naming it changes nothing.
        for word in self.shows.iter().flatten().filter(|&it| it != "size") {
            declared = declared.shows(&[one_of("shows", word, Field::ALL)?]);
        }
        let calls = declared.operations.clone();
        for (call, field) in self.answers.into_iter().flatten() {
            let fields = [Field::Result, Field::Returned, Field::Visited];
            let meant = calls.iter().find(|it| it.is_meant_by(&call)).cloned();
            let meant = meant.map_or_else(|| one_of("answers", &call, &calls), Ok)?;
            (declared.answers).push((meant.index(), one_of("answers", &field, &fields)?));
        }
        let is_own = |name: &&String| declared.own_operations().any(|it| it.is_meant_by(name));
        if let Some(own) = self.unguarded.iter().flatten().find(is_own) {
            let rule = "its name in `unguarded`, which is for events; give it `args` instead";
            return Err(Signature::flaw(own, rule));
        }
        declared = declared.unguarded(&events(self.unguarded)?);
        declared.flaw().map_or(Ok(declared), Err)
    }
}

impl OwnOperation {
    fn signature(&self) -> Result<Signature, String> {
        let event = Event::named_after_as(&self.event)
            .map_err(|unknown| Signature::flaw(&self.name, &format!("the {unknown}")))?;
        let kinds = (self.args.as_ref()).map(|it| Vec::from_iter(it.iter().map(String::as_str)));
        let is_batch = self.batch == Some(true);
        let signature = Signature::declared(&self.name, event, kinds.as_deref(), is_batch)?;
        match self.model {
            Some(true) => signature.reading_the_model(),
            _ => Ok(signature),
        }
    }
}

/// A name that is not known is refused: passing over a misspelt one would leave it unchecked.
fn events(names: Option<Vec<String>>) -> Result<Vec<Event>, String> {
    let event = |name: String| Event::named(&name).map_err(|unknown| format!("the {unknown}"));
    names.into_iter().flatten().map(event).collect()
}

fn count(field: &str, limit: Option<Limit>) -> Result<Option<usize>, String> {
    match limit {
        Some(Limit(..1)) => Err(format!("a field `{field}` that is not an integer above 0")),
        _ => Ok(limit.map(|it| it.0.try_into().unwrap_or(usize::MAX))),
    }
}

fn one_of<T: Clone + Display>(field: &str, word: &str, choices: &[T]) -> Result<T, String> {
    let chosen = choices.iter().find(|it| it.to_string() == word);
    (chosen.cloned()).ok_or_else(|| {
        format!(
            "a field `{field}` with the {}",
            unknown("word", word, choices)
        )
    })
}
