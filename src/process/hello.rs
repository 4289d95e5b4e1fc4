//! The reply to `hello`.

use serde_json::{Map, Value};

use super::PROTOCOL;
use super::mistake::{LOGS, Mistake};
use super::reply::whole;
use crate::text::{excerpt, joined, nearest};
use crate::{Declaration, Event};

/// What a program declares.
pub(super) struct Hello {
    pub(super) name: Option<String>,
    events: Vec<Event>,
    unguarded: Vec<Event>,
    range: Option<(i64, i64)>,
    max_n: Option<i64>,
}

impl Hello {
    pub(super) fn parse(line: &str) -> Result<Self, Mistake> {
        let mut fields: Map<String, Value> = serde_json::from_str(line)
            .map_err(|error| Mistake::not_an_object("hello", line, &error))?;
        fields.retain(|_, value| !value.is_null());
        let flawed = |flaw: &str| Mistake::answer("hello", line, flaw);
        match fields.get("protocol") {
            Some(version) if integer(version) == Some(PROTOCOL) => {
                Self::of(&fields).map_err(|flaw| flawed(&flaw))
            }
            Some(version) if version.is_number() => Err(flawed(&format!(
                "protocol version {version}, but this sparsecheck speaks version {PROTOCOL}"
            ))),
            Some(_) => Err(flawed(&format!(
                "a `protocol` version that is not the number {PROTOCOL}"
            ))),
            None if fields.contains_key("error") => Err(flawed("an error")
                .likely("it takes `hello` for a step; that request asks what the set can do")),
            None if fields.contains_key("events") || fields.contains_key("size") => Err(flawed(
                &format!(r#"no `protocol` version; add "protocol":{PROTOCOL}"#),
            )),
            None => Err(flawed("an object that has no `protocol`").likely(LOGS)),
        }
    }

    fn of(fields: &Map<String, Value>) -> Result<Self, String> {
        let name = optional(fields, "name", "a string", Value::as_str)?;
        let hello = Self {
            name: name.filter(|name| !name.is_empty()).map(str::to_owned),
            events: events(fields, "events")?,
            unguarded: events(fields, "unguarded")?,
            range: optional(fields, "range", "[least, greatest]", |range| {
                let [least, greatest] = range.as_array()?.as_slice() else {
                    return None;
                };
                Some((integer(least)?, integer(greatest)?)).filter(|(lo, hi)| lo <= hi)
            })?,
            max_n: optional(fields, "max_n", "an integer above 0", |max_n| {
                integer(max_n).filter(|&max_n| max_n > 0)
            })?,
        };
        if hello.events.iter().all(|&event| event == Event::Init) {
            return Err(
                r#"no events, so there is nothing to check; list them as in "events":["remove"]"#
                    .into(),
            );
        }
        Ok(hello)
    }

    pub(super) fn declaration(&self, name: &str) -> Declaration {
        let mut declaration = Declaration::new(name, &self.events).unguarded(&self.unguarded);
        if let Some((least, greatest)) = self.range {
            declaration = declaration.range(least..=greatest);
        }
        let max_n = self.max_n.and_then(|max_n| usize::try_from(max_n).ok());
        declaration.max_n(max_n.unwrap_or(usize::MAX))
    }
}

fn optional<'a, T>(
    fields: &'a Map<String, Value>,
    field: &str,
    wanted: &str,
    read: impl FnOnce(&'a Value) -> Option<T>,
) -> Result<Option<T>, String> {
    let read = |value| read(value).ok_or_else(|| format!("a field `{field}` that is not {wanted}"));
    fields.get(field).map(read).transpose()
}

/// A limit beyond 64 bits allows all that can be sent.
fn integer(value: &Value) -> Option<i64> {
    value.as_i64().or_else(|| {
        let number = value.as_f64()?;
        whole(number).or((number.abs() >= i64::MAX as f64).then_some(number as i64))
    })
}

/// A name that is not known is refused: passing over a misspelt one would leave it unchecked.
fn events(fields: &Map<String, Value>, field: &str) -> Result<Vec<Event>, String> {
    let names: Option<Vec<&str>> = optional(fields, field, "an array of event names", |names| {
        names.as_array()?.iter().map(Value::as_str).collect()
    })?;
    let event = |name: &str| {
        Event::named(name).ok_or_else(|| {
            let known = Event::ALL.iter().map(|event| event.name());
            let advice = match nearest(&name.to_lowercase(), known) {
                Some(known) => format!("did you mean `{known}`?"),
                None => format!("the events are {}", joined(Event::ALL, ", ")),
            };
            format!("the unknown event `{}`; {advice}", excerpt(name, 40))
        })
    };
    names.into_iter().flatten().map(event).collect()
}
