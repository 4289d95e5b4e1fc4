//! The reply to a step. It is read straight into integers: an array may have millions.

use std::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};

use super::mistake::{LOGS, Mistake, without_line};
use crate::event::Universe;
use crate::subject::{Bound, Field, Fields, Snapshot};

pub(super) enum Reply {
    /// With an explanation of the first number that was replaced. See [`Entry::Unfit`].
    State(Snapshot, Option<String>),
    /// The call threw, with this message.
    Threw(String),
}

impl Reply {
    /// `line` is the answer to `request`, on a set over `universe` that has `promised` some fields.
    pub(super) fn parse(
        request: &str,
        line: &str,
        universe: Universe,
        promised: Fields,
    ) -> Result<Self, Mistake> {
        let mut reader = Reader {
            outside: universe.lo().checked_sub(1).unwrap_or(i64::MAX),
            ..Reader::default()
        };
        let mut json = serde_json::Deserializer::from_str(line);
        let flawed = |flaw: &str| Mistake::answer(request, line, flaw);
        if let Err(error) = json.deserialize_map(&mut reader).and_then(|()| json.end()) {
            return Err(if error.is_data() && !reader.field.is_empty() {
                let (field, error) = (reader.field, without_line(&error));
                flawed(&format!("a field `{field}` of the wrong kind: {error}"))
            } else {
                Mistake::not_an_object(request, line, &error)
            });
        }
        let mut state = reader.state;
        if reader.size == Some(0) {
            fill_null_lists(&mut state, reader.nulls, promised);
        }
        let fields = state.lists().fold(0, |set, it| set | it.0.if_shown(true));
        match (reader.error.filter(|it| !it.is_empty()), reader.size) {
            (Some(message), _) => Ok(Self::Threw(message)),
            (_, None) if fields != 0 => Err(flawed("no `size`")),
            (_, None) => Err(flawed("an object that has neither `size` nor `error`").likely(LOGS)),
            (_, Some(size)) => match Field::shortfall(fields | promised) {
                Some(shortfall) => Err(flawed(shortfall)),
                None => Ok(Self::State(Snapshot { size, ..state }, reader.remark)),
            },
        }
    }
}

/// At size 0 a `null` list is an empty one. It may as well be a field that the subject never
/// shows, so it is made empty only where a list was promised or none would be left.
fn fill_null_lists(state: &mut Snapshot, nulls: Fields, promised: Fields) {
    let mut listed = state.lists().any(|(field, _)| field != Field::Map);
    let lists = [&mut state.live, &mut state.members];
    for (field, list) in [Field::Live, Field::Members].into_iter().zip(lists) {
        if field.is_in(nulls) && (field.is_in(promised) || !listed) {
            list.get_or_insert_default();
            listed = true;
        }
    }
}

/// `3.0` and `3e0` are 3, up to where a double stops telling integers apart.
pub(super) fn whole(number: f64) -> Option<i64> {
    (number.fract() == 0.0 && number.abs() <= (1u64 << 53) as f64).then_some(number as i64)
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
    error: Option<String>,
}

impl Reader {
    fn stand_in(&mut self, seen: &str, index: Option<usize>) -> i64 {
        let field = self.field.as_str();
        let stand_in = match field {
            "size" | "map" => -1,
            _ => self.outside,
        };
        // The bounds of an empty set may be anything, so a remark on another field comes first.
        if self.remark.is_none() && !matches!(field, "min" | "max") {
            let index = index.map_or(String::new(), |index| format!("[{index}]"));
            self.remark = Some(remark(&format!("{field}{index}"), seen, stand_in));
        }
        stand_in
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
        let mut bound_remark = None;
        while let Some(field) = fields.next_key()? {
            self.field = field;
            let mut scalar = |reader: &mut Reader| {
                Ok(match fields.next_value::<Option<Entry>>()? {
                    None => None,
                    Some(Entry::Integer(integer)) => Some(integer),
                    Some(Entry::Unfit(seen)) => {
                        let stand_in = reader.stand_in(&seen, None);
                        bound_remark = Some(remark(&reader.field, &seen, stand_in));
                        Some(stand_in)
                    }
                })
            };
            match self.field.as_str() {
                "size" => self.size = scalar(self)?,
                "min" => self.state.min = scalar(self)?.map_or(Bound::Hidden, Bound::At),
                "max" => self.state.max = scalar(self)?.map_or(Bound::Hidden, Bound::At),
                "dom" => self.state.dom = fields.next_value_seed(Array(self, Field::Dom))?,
                "map" => self.state.map = fields.next_value_seed(Array(self, Field::Map))?,
                "live" => self.state.live = fields.next_value_seed(Array(self, Field::Live))?,
                "members" => {
                    self.state.members = fields.next_value_seed(Array(self, Field::Members))?
                }
                "error" => self.error = fields.next_value()?,
                _ => drop(fields.next_value::<IgnoredAny>()?),
            }
        }
        if self.remark.is_none() && self.size != Some(0) {
            self.remark = bound_remark;
        }
        Ok(())
    }
}

/// An array of integers, or `null`.
struct Array<'a>(&'a mut Reader, Field);

impl<'de> DeserializeSeed<'de> for Array<'_> {
    type Value = Option<Vec<i64>>;

    fn deserialize<D: Deserializer<'de>>(self, json: D) -> Result<Self::Value, D::Error> {
        json.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Array<'_> {
    type Value = Option<Vec<i64>>;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("an array of integers")
    }

    fn visit_unit<E: de::Error>(self) -> Result<Self::Value, E> {
        self.0.nulls |= self.1.if_shown(true);
        Ok(None)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut entries: A) -> Result<Self::Value, A::Error> {
        let mut integers = Vec::new();
        while let Some(entry) = entries.next_element()? {
            integers.push(match entry {
                Entry::Integer(integer) => integer,
                Entry::Unfit(seen) => self.0.stand_in(&seen, Some(integers.len())),
            });
        }
        Ok(Some(integers))
    }
}

enum Entry {
    Integer(i64),
    /// A fraction, an unsigned integer that went below zero, or the `null` of a cell that was never
    /// written. These come from the set and not its adapter, so the judge gets an integer that is
    /// out of range in their place.
    Unfit(String),
}

impl<'de> de::Deserialize<'de> for Entry {
    fn deserialize<D: Deserializer<'de>>(json: D) -> Result<Self, D::Error> {
        json.deserialize_any(EntryVisitor)
    }
}

struct EntryVisitor;

impl Visitor<'_> for EntryVisitor {
    type Value = Entry;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("an integer")
    }

    fn visit_i64<E: de::Error>(self, number: i64) -> Result<Entry, E> {
        Ok(Entry::Integer(number))
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> Result<Entry, E> {
        Ok(i64::try_from(number).map_or_else(|_| Entry::Unfit(number.to_string()), Entry::Integer))
    }

    fn visit_f64<E: de::Error>(self, number: f64) -> Result<Entry, E> {
        Ok(whole(number).map_or_else(|| Entry::Unfit(format!("{number:?}")), Entry::Integer))
    }

    fn visit_unit<E: de::Error>(self) -> Result<Entry, E> {
        Ok(Entry::Unfit("null".into()))
    }
}
