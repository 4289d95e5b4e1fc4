//! The reply to `hello`.

use std::fmt::Display;
use std::sync::Arc;

use serde_json::{Map, Value};

use super::entry::whole;
use super::mistake::{LOGS, Mistake};
use crate::event::{Event, Signature};
use crate::serve::PROTOCOL;
use crate::subject::{Declaration, Field, Undoes, Wipeout};
use crate::text::{excerpt, joined};

/// What a program declares. It is called `unnamed` unless it gives a name.
pub(super) fn parse(line: &str, unnamed: &str) -> Result<Declaration, Mistake> {
    let mut fields: Map<String, Value> = serde_json::from_str(line)
        .map_err(|error| Mistake::not_an_object("hello", line, &error))?;
    fields.retain(|_, value| !value.is_null());
    let flawed = |flaw: &str| Mistake::answer("hello", line, flaw);
    match fields.get("protocol") {
        Some(version) if integer(version) == Some(PROTOCOL) => {
            declaration(&fields, unnamed).map_err(|flaw| flawed(&flaw))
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

fn declaration(fields: &Map<String, Value>, unnamed: &str) -> Result<Declaration, String> {
    let name = optional(fields, "name", "a string", Value::as_str)?;
    let name = name.filter(|name| !name.is_empty()).unwrap_or(unnamed);
    let mut declaration = Declaration::new(name, &events(fields, "events")?);
    if let Some(listed) = optional(fields, "operations", "an array of objects", Value::as_array)? {
        declaration =
            declaration.with_signatures(listed.iter().map(signature).collect::<Result<_, _>>()?);
    }
    let is_own = |name: &&str| {
        declaration
            .own_operations()
            .iter()
            .any(|it| it.is_named(name))
    };
    if let Some(own) = names(fields, "unguarded", "an array of event names")?.find(is_own) {
        return Err(Signature::flaw(
            own,
            "its name in `unguarded`, which is for events; give it `args` instead",
        ));
    }
    let answers = answers(fields, &declaration)?;
    declaration = (declaration.with_answers(answers)).unguarded(&events(fields, "unguarded")?);
    let range = optional(fields, "range", "[least, greatest]", |range| {
        let [least, greatest] = range.as_array()?.as_slice() else {
            return None;
        };
        Some(integer(least)?..=integer(greatest)?).filter(|range| !range.is_empty())
    })?;
    if let Some(range) = range {
        declaration = declaration.range(range);
    }
    let count = |field| {
        let count = optional(fields, field, "an integer above 0", |count| {
            integer(count).filter(|&count| count > 0)
        });
        count.map(|count| count.map(|it| it.try_into().unwrap_or(usize::MAX)))
    };
    declaration = declaration
        .min_n(count("min_n")?.unwrap_or(1))
        .max_n(count("max_n")?.unwrap_or(usize::MAX))
        .max_depth(count("max_depth")?.unwrap_or(usize::MAX))
        .shows(&shown_fields(fields)?)
        .undoes(one_of(fields, "undoes", Undoes::ALL)?)
        .wipeout(one_of(fields, "wipeout", Wipeout::ALL)?)
        .quiet(optional(fields, "quiet", "a boolean", Value::as_bool)? == Some(true));
    if let Some(most) = count("max_sets")? {
        declaration = declaration.max_sets(most);
    }
    if let Some(lo) = optional(fields, "starts_at", "a 64-bit signed integer", |lo| {
        lo.as_i64().or_else(|| whole(lo.as_f64()?))
    })? {
        declaration = declaration.starts_at(lo);
    }
    if declaration.has_only_starts() && declaration.own_operations().is_empty() {
        let flaw =
            r#"no events, so there is nothing to check; list them as in "events":["remove"]"#;
        return Err(flaw.into());
    }
    declaration.flaw().map_or(Ok(declaration), Err)
}

fn signature(operation: &Value) -> Result<Arc<Signature>, String> {
    let mut fields = operation.as_object().cloned().unwrap_or_default();
    fields.retain(|_, value| !value.is_null());
    let Some(name) = operation["name"].as_str() else {
        let entry = excerpt(&operation.to_string(), 80);
        return Err(format!(
            "an operation that is not an object with a string as its `name`: {entry}"
        ));
    };
    let parts = || {
        let word = optional(&fields, Signature::AS, "a string", Value::as_str)?;
        let word = word.ok_or("no `as`, which names the event that it refines, or `skip`")?;
        let event = Event::named_after_as(word).map_err(|unknown| format!("the {unknown}"))?;
        let kinds = Vec::from_iter(names(&fields, "args", "an array of kinds")?);
        let is_batch = optional(&fields, "batch", "a boolean", Value::as_bool)?;
        Ok((
            event,
            fields.contains_key("args").then_some(kinds),
            is_batch == Some(true),
        ))
    };
    let (event, kinds, is_batch) = parts().map_err(|rule: String| Signature::flaw(name, &rule))?;
    Signature::declared(name, event, kinds.as_deref(), is_batch).map(Arc::new)
}

/// Each call that must return a field, with that field.
fn answers(
    fields: &Map<String, Value>,
    declared: &Declaration,
) -> Result<Vec<(String, Field)>, String> {
    let answer = |(name, field): (&String, &Value)| {
        let call = declared.all_operations().find(|it| it.name() == name)?;
        let mut known = [Field::Result, Field::Returned, Field::Visited].into_iter();
        Some((call.name().to_owned(), known.find(|it| field == it.name())?))
    };
    let wanted = r#"an object that gives a declared call "result", "returned" or "visited""#;
    let listed = optional(fields, "answers", wanted, |it| {
        it.as_object()?.iter().map(answer).collect()
    });
    Ok(listed?.unwrap_or_default())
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

fn one_of<T: Copy + Default + Display>(
    fields: &Map<String, Value>,
    field: &str,
    choices: &[T],
) -> Result<T, String> {
    let wanted = joined(choices.iter().map(|choice| format!("\"{choice}\"")), " or ");
    let chosen = |word: &Value| choices.iter().copied().find(|it| *word == it.to_string());
    Ok(optional(fields, field, &wanted, chosen)?.unwrap_or_default())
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
    let event = |name| Event::named(name).map_err(|unknown| format!("the {unknown}"));
    names(fields, field, "an array of event names")?
        .map(event)
        .collect()
}

/// Every reply has `size`, so naming it changes nothing.
fn shown_fields(fields: &Map<String, Value>) -> Result<Vec<Field>, String> {
    let field = |name| {
        Field::ALL
            .iter()
            .copied()
            .find(|it| it.name() == name)
            .ok_or_else(|| {
                let (name, known) = (excerpt(name, 40), joined(Field::ALL, ", "));
                format!("the unknown field `{name}` in `shows`; the fields are {known}")
            })
    };
    let names = names(fields, "shows", "an array of field names")?;
    names.filter(|&name| name != "size").map(field).collect()
}

fn names<'a>(
    fields: &'a Map<String, Value>,
    field: &str,
    wanted: &str,
) -> Result<impl Iterator<Item = &'a str> + use<'a>, String> {
    let names: Option<Vec<&str>> = optional(fields, field, wanted, |names| {
        names.as_array()?.iter().map(Value::as_str).collect()
    })?;
    Ok(names.into_iter().flatten())
}
