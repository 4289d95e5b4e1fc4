//! The reply to a step.

use std::borrow::Cow;
use std::collections::HashMap;

use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::value::RawValue;
use serde_json::{Number, Value};

use super::mistake::{LOGS, Mistake};
use super::number::{Remark, whole};
use crate::event::{Call, Effect, Universe};
use crate::serve::NO_BOUND;
use crate::subject::{
    Bound, Declaration, Ending, Fault, Field, Fields, Mismatch, Snapshot, Statement, View,
};

/// With the end of standard error, a finding stays within the 40 lines that a report keeps.
const MESSAGE_LINES: usize = 14;

pub(super) enum Reply {
    State {
        snapshot: Box<Snapshot>,
        /// Whether it has only what the call returned.
        quiet: bool,
        remark: Remark,
    },
    Error(Fault, String),
}

type List = Option<Vec<Option<Number>>>;
/// Junk can be any JSON value.
type ListWithJunk<'a> = Option<Vec<&'a RawValue>>;

/// It is read as bytes, as an exception's text may have a lone surrogate.
#[derive(Deserialize)]
struct Text<'a>(#[serde(borrow)] Cow<'a, [u8]>);

#[derive(Deserialize)]
struct Line<'a> {
    size: Option<Number>,
    dom: List,
    map: List,
    live: List,
    members: List,
    min: Option<Value>,
    max: Option<Value>,
    #[serde(borrow)]
    dense: ListWithJunk<'a>,
    sparse: ListWithJunk<'a>,
    payloads: Option<Vec<[Option<Number>; 2]>>,
    removed: List,
    visited: List,
    returned: List,
    broken: Option<Vec<Text<'a>>>,
    left: List,
    joined: Option<Vec<Joined>>,
    mismatch: Option<Answers<'a>>,
    result: Option<bool>,
    failed: Option<bool>,
    /// A text if it is the set's, and a list of them if it is the adapter's.
    error: Option<&'a RawValue>,
    reading: Option<bool>,
    ownership: Option<bool>,
    handle: Option<bool>,
}

#[derive(Deserialize)]
#[serde(
    untagged,
    expecting = "expected a key, or a pair of a key and its payload"
)]
enum Joined {
    Key(Option<Number>),
    Entry([Option<Number>; 2]),
}

#[derive(Deserialize)]
#[serde(expecting = "an object with the strings `got` and `expected`")]
struct Answers<'a> {
    #[serde(borrow)]
    got: Text<'a>,
    expected: Text<'a>,
}

/// What `text`, the answer to `request`, says of the call's own effect.
pub(super) fn statement(
    request: &str,
    text: &str,
    universe: Universe,
) -> Result<Statement, Mistake> {
    let mut line: Line = Mistake::unless_json(request, text)?;
    Ok(Statement {
        effect: *line.effect(universe).unwrap_or_default(),
        ending: match line.error {
            _ if line.failed == Some(true) => Ending::Failed,
            Some(error) if error.get() != r#""""# => Ending::Threw,
            _ => Ending::Returned,
        },
    })
}

/// What stands in for a value that is no integer.
fn outside(universe: Universe) -> i64 {
    universe.lo().checked_sub(1).unwrap_or(i64::MAX)
}

impl Reply {
    /// `text` is the answer to `request`, on a set over `universe` that is as `declared`.
    pub(super) fn parse(
        request: &str,
        text: &str,
        universe: Universe,
        declared: &Declaration,
    ) -> Result<Self, Mistake> {
        let flawed = |flaw: &str| Mistake::answer(request, text, flaw);
        let line: Line = Mistake::unless_json(request, text)?;
        let wrong_kind = |_| flawed("a field `error` of the wrong kind: it takes a string");
        let message = match line.error.map(RawValue::get) {
            None => String::new(),
            Some(text) if text.starts_with('"') => serde_json::from_str::<Text>(text)
                .map_err(wrong_kind)?
                .string(),
            Some(list) => {
                let causes: Vec<Text> = serde_json::from_str(list).map_err(wrong_kind)?;
                let cause = causes.first().map(Text::string).unwrap_or_default();
                return Err(Mistake::admitted(request, &cause));
            }
        };
        // After a wipe-out the set may be in any state, and an error is how it said so.
        if !message.is_empty() && line.failed != Some(true) {
            return Ok(match (line.ownership, line.handle, line.reading) {
                (Some(true), _, _) => Self::Error(Fault::Ownership, message),
                (_, Some(true), _) => Self::Error(Fault::Handle, message),
                (_, _, Some(true)) => Self::Error(Fault::Reading, thrown(&message)),
                _ => Self::Error(Fault::Crash, thrown(&message)),
            });
        }
        let (has_a_size, is_quiet) = (
            line.size.is_some(),
            request.split(' ').next() == Some(Call::QUIET)
                || line.mismatch.is_some() && line.size.is_none(),
        );
        let mut remark = Remark::default();
        let mut snapshot = Box::new(
            line.snapshot(universe, &mut remark)
                .map_err(|it| flawed(&it))?,
        );
        // A quiet request owes no field, but a set that is shown all the same is judged.
        let promised = if is_quiet { 0 } else { declared.shows };
        let of_the_set = !Field::set_of(&[Field::Result, Field::Returned, Field::Visited]);
        match (has_a_size, snapshot.fields() & of_the_set) {
            _ if snapshot.failed => {}
            (false, 0) if is_quiet => {}
            (false, 0) => {
                return Err(flawed("an object that has neither `size` nor `error`").likely(LOGS));
            }
            (false, _) => return Err(flawed("no `size`")),
            (true, _) => {
                fill_null_lists(&mut snapshot, text, promised);
                if let Some(flaw) = Field::why_unusable(snapshot.fields() | promised) {
                    return Err(flawed(flaw));
                }
            }
        }
        let quiet = is_quiet && (!has_a_size || snapshot.failed);
        Ok(Self::State {
            snapshot,
            quiet,
            remark,
        })
    }

    pub(super) fn show(self, view: &mut View<'_>) -> Result<(), (Fault, String)> {
        match self {
            Self::State {
                snapshot,
                quiet,
                remark,
            } => view.reply(&snapshot, quiet, remark.0),
            Self::Error(fault, message) => return Err((fault, message)),
        }
        Ok(())
    }
}

impl Text<'_> {
    fn string(&self) -> String {
        String::from_utf8_lossy(&self.0).into()
    }
}

impl Line<'_> {
    fn effect(&mut self, universe: Universe) -> Option<Box<Effect>> {
        let key = |it: Option<Number>| it.as_ref().and_then(whole).unwrap_or(outside(universe));
        let entry = |joined| match joined {
            Joined::Key(it) => (key(it), None),
            Joined::Entry([it, payload]) => {
                (key(it), payload.as_ref().and_then(whole).or(Some(-1)))
            }
        };
        let left = self.left.take().map(|it| it.into_iter().map(key).collect());
        let joined = self
            .joined
            .take()
            .map(|it| it.into_iter().map(entry).collect());
        (left.is_some() || joined.is_some()).then(|| Effect { left, joined }.into())
    }

    fn snapshot(mut self, universe: Universe, remark: &mut Remark) -> Result<Snapshot, String> {
        let (outside, effect) = (outside(universe), self.effect(universe));
        let mismatch = self.mismatch.map(|it| {
            let (got, expected) = (it.got.string(), it.expected.string());
            Mismatch { got, expected }.into()
        });
        let size = self
            .size
            .map_or(0, |it| remark.integer("size", Some(it), -1));
        let integer = |junk: &RawValue| {
            junk.get()
                .parse()
                .ok()
                .or_else(|| whole(&junk.get().parse().ok()?))
        };
        let key = |(at, junk): (i64, &RawValue)| match integer(junk) {
            None if at < size => remark.replace(format_args!("dense[{at}]"), junk.get(), outside),
            key => key.unwrap_or(outside),
        };
        let dense = self.dense.map(|it| (0..).zip(it).map(key).collect());
        let cell = |(offset, junk)| Some((offset, integer(junk)?));
        let pair = |(at, [key, payload]): (usize, [_; 2])| {
            (
                remark.integer(format_args!("payloads[{at}]"), key, outside),
                remark.integer(format_args!("payloads[{at}]"), payload, -1),
            )
        };
        let mut snapshot = Snapshot {
            size,
            dense,
            sparse: self
                .sparse
                .map(|it| (0..).zip(it).filter_map(cell).collect()),
            payloads: self
                .payloads
                .map(|it| it.into_iter().enumerate().map(pair).collect()),
            dom: self.dom.map(|it| remark.list("dom", it, outside)),
            map: self.map.map(|it| remark.list("map", it, -1)),
            live: self.live.map(|it| remark.list("live", it, outside)),
            members: self.members.map(|it| remark.list("members", it, outside)),
            removed: self.removed.map(|it| remark.list("removed", it, outside)),
            visited: self.visited.map(|it| remark.list("visited", it, outside)),
            returned: self.returned.map(|it| remark.list("returned", it, -1)),
            broken: self.broken.map(|it| it.iter().map(Text::string).collect()),
            effect,
            mismatch,
            result: self.result,
            failed: self.failed == Some(true),
            ..Snapshot::default()
        };
        let mut bound = |field, value| match value {
            None => Ok(Bound::Hidden),
            // The bounds of an empty set may be anything, and need no remark.
            Some(Value::Number(it)) if size == 0 => Ok(Bound::At(whole(&it).unwrap_or(outside))),
            Some(Value::Number(it)) => Ok(Bound::At(remark.integer(field, Some(it), outside))),
            Some(word) if word == NO_BOUND => Ok(Bound::None),
            Some(_) => Err(format!(
                "a field `{field}` of the wrong kind: it takes an integer"
            )),
        };
        (snapshot.min, snapshot.max) = (bound("min", self.min)?, bound("max", self.max)?);
        Ok(snapshot)
    }
}

/// Some languages write an empty list as `null`. That may as well be a field that the subject never
/// shows, so it is taken for empty only where a list was `promised`, or none would be left.
fn fill_null_lists(state: &mut Snapshot, text: &str, promised: Fields) {
    let is_null = |field: Field| {
        let fields = serde_json::from_str::<HashMap<String, Option<IgnoredAny>>>(text);
        fields.is_ok_and(|it| it.get(field.name()).is_some_and(Option::is_none))
    };
    if state.removed.is_none() && Field::Removed.is_in(promised) && is_null(Field::Removed) {
        state.removed = Some(Vec::new());
    }
    let needed = promised | Field::Dense.bit_if(state.sparse.is_some());
    let mut has_none = (state.lists()).all(|(field, _)| state.listed(field, 0).is_none());
    let lists = [
        (Field::Live, &mut state.live),
        (Field::Members, &mut state.members),
        (Field::Dense, &mut state.dense),
    ];
    for (field, list) in lists {
        if state.size == 0 && list.is_none() && (has_none || field.is_in(needed)) && is_null(field)
        {
            (*list, has_none) = (Some(Vec::new()), false);
        }
    }
}

/// Keeps both ends of a long message: Java names the exception first, and Python last.
fn thrown(message: &str) -> String {
    let mut lines: Vec<&str> = message.trim().lines().collect();
    if lines.len() > MESSAGE_LINES {
        lines.splice(MESSAGE_LINES / 2..=lines.len() - MESSAGE_LINES / 2, ["…"]);
    }
    match lines[..] {
        [] => "the call threw".into(),
        // A Rust set that `serve` runs, whose report then reads as it does in process.
        [first, ..] if first.starts_with("panicked") => lines.join("\n"),
        _ => format!("the call threw: {}", lines.join("\n")),
    }
}
