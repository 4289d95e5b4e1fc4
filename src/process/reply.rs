//! The reply to a step. It is read straight into integers: an array may have millions.

use std::fmt;

use serde::de::{Deserialize, Deserializer, Error, IgnoredAny, MapAccess, Visitor};
use serde_json::Value;
use sparsecheck_model::sets::Pair;

use super::entry::{Entries, Entry, Junk};
use super::message::{Message, Text};
use super::mistake::{LOGS, Mistake};
use crate::event::{Call, Universe};
use crate::serve::NO_BOUND;
use crate::subject::{Bound, Declaration, Field, Fields, Snapshot};

pub(super) enum Reply {
    State {
        snapshot: Box<Snapshot>,
        /// Whether it has only what the call returned.
        quiet: bool,
        /// An explanation of the first number that was replaced. See [`Entry::Unfit`].
        remark: Option<String>,
    },
    /// The call threw, or else reading the set afterwards did.
    Threw { message: String, in_reading: bool },
    /// With what went wrong with a payload that the set owns.
    Ownership(String),
    /// With what a table of handles found wrong.
    Handle(String),
}

impl Reply {
    /// `line` is the answer to `request`, on a set over `universe` that is as `declared`.
    pub(super) fn parse(
        request: &str,
        line: &str,
        universe: Universe,
        declared: &Declaration,
    ) -> Result<Self, Mistake> {
        let flawed = |flaw: &str| Mistake::answer(request, line, flaw);
        let reader = Reader::read(request, line, universe)?;
        let (mut state, is_quiet) = (reader.state, request.split(' ').next() == Some(Call::QUIET));
        match reader.error {
            Some(Message::OfTheAdapter(cause)) => return Err(Mistake::admitted(request, &cause)),
            // After a wipe-out the set may be in any state, and an error is how it said so.
            _ if state.failed => return Ok(Self::of_the_call(state, is_quiet)),
            Some(Message::OfTheSet(message)) if !message.is_empty() => {
                return Ok(match reader.in_reading {
                    _ if reader.is_of_ownership => Self::Ownership(message),
                    _ if reader.is_of_a_handle => Self::Handle(message),
                    in_reading => Self::Threw {
                        message,
                        in_reading,
                    },
                });
            }
            _ => {}
        }
        let of_the_set = !Field::set_of(&[Field::Result, Field::Returned, Field::Visited]);
        let Some(size) = reader.size else {
            return match state.fields() & of_the_set {
                0 if is_quiet => Ok(Self::of_the_call(state, true)),
                0 => Err(flawed("an object that has neither `size` nor `error`").likely(LOGS)),
                _ => Err(flawed("no `size`")),
            };
        };
        // A quiet request owes no field, but a set that is shown all the same is judged.
        let (nulls, promised) = match is_quiet {
            true => (0, 0),
            false => (reader.nulls, declared.promised_fields()),
        };
        // Nothing was lost, or the subject never says: only a promise tells which.
        if Field::Removed.is_in(nulls & promised) {
            state.removed.get_or_insert_default();
        }
        if size == 0 {
            fill_null_lists(&mut state, nulls, promised);
        }
        if let Some(flaw) = Field::why_unusable(state.fields() | promised) {
            return Err(flawed(flaw));
        }
        let in_dense = (reader.dense_remark).filter(|&(index, _)| (index as i64) < size);
        Ok(Self::State {
            snapshot: Box::new(Snapshot { size, ..state }),
            quiet: false,
            remark: reader.remark.or(in_dense.map(|(_, remark)| remark)),
        })
    }

    fn of_the_call(snapshot: Snapshot, quiet: bool) -> Self {
        let (snapshot, remark) = (snapshot.into(), None);
        Self::State {
            snapshot,
            quiet,
            remark,
        }
    }
}

/// At size 0 a `null` list is an empty one. It may as well be a field that the subject never
/// shows, so it is made empty only where a list was promised or none would be left.
fn fill_null_lists(state: &mut Snapshot, nulls: Fields, promised: Fields) {
    let mut listed = state
        .lists()
        .any(|(field, _)| state.listed(field, 0).is_some());
    let needed = promised | Field::Dense.if_shown(state.sparse.is_some());
    let lists = [&mut state.live, &mut state.members, &mut state.dense];
    for (field, list) in [Field::Live, Field::Members, Field::Dense]
        .into_iter()
        .zip(lists)
    {
        if field.is_in(nulls) && (field.is_in(needed) || !listed) {
            list.get_or_insert_default();
            listed = true;
        }
    }
}

#[derive(Default)]
struct Reader {
    /// A value that is not in the universe.
    outside: i64,
    /// The field that is being read.
    field: String,
    size: Option<i64>,
    state: Snapshot,
    nulls: Fields,
    remark: Option<String>,
    /// With its index, as it counts only if that is below the size.
    dense_remark: Option<(usize, String)>,
    bound_remark: Option<String>,
    error: Option<Message>,
    in_reading: bool,
    is_of_ownership: bool,
    is_of_a_handle: bool,
}

impl Reader {
    fn read(request: &str, line: &str, universe: Universe) -> Result<Self, Mistake> {
        let mut reader = Self {
            outside: universe.lo().checked_sub(1).unwrap_or(i64::MAX),
            ..Self::default()
        };
        let mut json = serde_json::Deserializer::from_str(line);
        match json.deserialize_map(&mut reader).and_then(|()| json.end()) {
            Ok(()) => Ok(reader),
            Err(error) if error.is_data() && !reader.field.is_empty() => Err(
                Mistake::of_the_wrong_kind(request, line, &reader.field, &error),
            ),
            Err(error) => Err(Mistake::not_an_object(request, line, &error)),
        }
    }

    /// What the judge gets in the place of an entry that is no integer.
    fn stand_in(&self) -> i64 {
        match self.field.as_str() {
            "size" | "map" | "returned" => -1,
            _ => self.outside,
        }
    }

    fn integer(&mut self, entry: Entry, index: usize, stand_in: i64) -> i64 {
        match entry {
            Entry::Integer(integer) => return integer,
            Entry::Unfit(seen) => {
                let remark = || remark(&format!("{}[{index}]", self.field), &seen, stand_in);
                match self.field.as_str() {
                    "dense" => _ = self.dense_remark.get_or_insert_with(|| (index, remark())),
                    _ => _ = self.remark.get_or_insert_with(remark),
                }
            }
        }
        stand_in
    }

    /// The size or a bound, with a remark if it is no integer.
    fn scalar(&self, entry: Entry) -> (i64, Option<String>) {
        let stand_in = self.stand_in();
        match entry {
            Entry::Integer(integer) => (integer, None),
            Entry::Unfit(seen) => (stand_in, Some(remark(&self.field, &seen, stand_in))),
        }
    }

    fn bound<E: Error>(&mut self, value: &Value) -> Result<Bound, E> {
        Ok(match value {
            Value::Null => Bound::Hidden,
            _ if value == NO_BOUND => Bound::None,
            _ => {
                let (bound, remark) = self.scalar(Entry::deserialize(value).map_err(E::custom)?);
                self.bound_remark = self.bound_remark.take().or(remark);
                Bound::At(bound)
            }
        })
    }

    /// Gives `take` each entry of the next value, and says whether that was an array and not `null`.
    fn each<'de, A: MapAccess<'de>, T: Deserialize<'de>>(
        &mut self,
        fields: &mut A,
        field: Field,
        mut take: impl FnMut(&mut Self, usize, T),
    ) -> Result<bool, A::Error> {
        let wanted = match field {
            Field::Payloads => "an array of [key, payload] pairs",
            _ => "an array of integers",
        };
        let entries = Entries::new(wanted, |index, entry| take(self, index, entry));
        let is_array = fields.next_value_seed(entries)?;
        self.nulls |= field.if_shown(!is_array);
        Ok(is_array)
    }

    fn list<'de, A: MapAccess<'de>, T: Deserialize<'de> + Into<Entry>>(
        &mut self,
        fields: &mut A,
        field: Field,
    ) -> Result<Option<Vec<i64>>, A::Error> {
        let (mut list, stand_in) = (Vec::new(), self.stand_in());
        let is_array = self.each(fields, field, |reader, index, entry: T| {
            list.push(reader.integer(entry.into(), index, stand_in));
        })?;
        Ok(is_array.then_some(list))
    }

    fn sparse<'de, A: MapAccess<'de>>(
        &mut self,
        fields: &mut A,
    ) -> Result<Option<Vec<Pair>>, A::Error> {
        let mut cells = Vec::new();
        let is_array = self.each(fields, Field::Sparse, |_, offset, Junk(entry)| {
            if let Entry::Integer(index) = entry {
                cells.push((offset as i64, index));
            }
        })?;
        Ok(is_array.then_some(cells))
    }

    fn payloads<'de, A: MapAccess<'de>>(
        &mut self,
        fields: &mut A,
    ) -> Result<Option<Vec<Pair>>, A::Error> {
        let mut pairs = Vec::new();
        let is_array = self.each(
            fields,
            Field::Payloads,
            |reader, index, [key, payload]: [Entry; 2]| {
                let key = reader.integer(key, index, reader.outside);
                pairs.push((key, reader.integer(payload, index, -1)));
            },
        )?;
        Ok(is_array.then_some(pairs))
    }
}

fn remark(place: &str, seen: &str, stand_in: i64) -> String {
    format!("the reply's {place} is {seen}, not a 64-bit signed integer; it is shown as {stand_in}")
}

impl<'de> Visitor<'de> for &mut Reader {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut fields: A) -> Result<(), A::Error> {
        let is_true = |fields: &mut A| Ok(fields.next_value::<Option<bool>>()? == Some(true));
        while let Some(field) = fields.next_key()? {
            self.field = field;
            match self.field.as_str() {
                "size" => {
                    let (size, remark) = (fields.next_value::<Option<Entry>>()?)
                        .map(|it| self.scalar(it))
                        .unzip();
                    (self.size, self.remark) = (size, self.remark.take().or(remark.flatten()));
                }
                "min" => self.state.min = self.bound(&fields.next_value()?)?,
                "max" => self.state.max = self.bound(&fields.next_value()?)?,
                "dom" => self.state.dom = self.list::<_, Entry>(&mut fields, Field::Dom)?,
                "map" => self.state.map = self.list::<_, Entry>(&mut fields, Field::Map)?,
                "live" => self.state.live = self.list::<_, Entry>(&mut fields, Field::Live)?,
                "members" => {
                    self.state.members = self.list::<_, Entry>(&mut fields, Field::Members)?
                }
                "dense" => self.state.dense = self.list::<_, Junk>(&mut fields, Field::Dense)?,
                "sparse" => self.state.sparse = self.sparse(&mut fields)?,
                "payloads" => self.state.payloads = self.payloads(&mut fields)?,
                "removed" => {
                    self.state.removed = self.list::<_, Entry>(&mut fields, Field::Removed)?
                }
                "visited" => {
                    self.state.visited = self.list::<_, Entry>(&mut fields, Field::Visited)?
                }
                "returned" => {
                    self.state.returned = self.list::<_, Entry>(&mut fields, Field::Returned)?
                }
                "broken" => {
                    let names: Option<Vec<Text>> = fields.next_value()?;
                    self.state.broken = names.map(|it| it.into_iter().map(|it| it.0).collect());
                }
                "result" => self.state.result = fields.next_value()?,
                "error" => self.error = fields.next_value()?,
                "failed" => self.state.failed = is_true(&mut fields)?,
                "reading" => self.in_reading = is_true(&mut fields)?,
                "ownership" => self.is_of_ownership = is_true(&mut fields)?,
                "handle" => self.is_of_a_handle = is_true(&mut fields)?,
                _ => drop(fields.next_value::<IgnoredAny>()?),
            }
        }
        // The bounds of an empty set may be anything, so a remark on another field comes first.
        if self.remark.is_none() && self.size != Some(0) {
            self.remark = self.bound_remark.take();
        }
        Ok(())
    }
}
