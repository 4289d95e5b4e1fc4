//! The reply to a step. It is read straight into integers: an array may have millions.

use std::fmt;

use serde::de::{Deserialize, Deserializer, IgnoredAny, MapAccess, Visitor};
use serde_json::Value;
use sparsecheck_model::sets::Pair;

use super::entry::{Entries, Entry, Junk};
use super::mistake::{LOGS, Mistake, without_line};
use crate::event::{Call, Universe};
use crate::subject::{Bound, Declaration, Field, Fields, Snapshot};

pub(super) enum Reply {
    /// With an explanation of the first number that was replaced. See [`Entry::Unfit`].
    State(Box<Snapshot>, Option<String>),
    /// The call threw, or else reading the set afterwards did.
    Threw { message: String, in_reading: bool },
    /// With what went wrong with a payload that the set owns.
    Ownership(String),
}

impl Reply {
    /// `line` is the answer to `request`, on a set over `universe` that is as `declared`.
    pub(super) fn parse(
        request: &str,
        line: &str,
        universe: Universe,
        declared: &Declaration,
    ) -> Result<Self, Mistake> {
        let promised = declared.promised_fields();
        let flawed = |flaw: &str| Mistake::answer(request, line, flaw);
        let reader = Reader::read(request, line, universe, declared)?;
        let mut state = reader.state;
        if state.failed {
            let failed = Snapshot {
                failed: true,
                ..Snapshot::default()
            };
            return Ok(Self::State(failed.into(), None));
        }
        // Nothing was lost or visited, or the subject never says: only a promise tells which.
        // With operations, a call that yields nothing may say `null` too.
        let empty =
            reader.nulls & promised & !Field::Visited.if_shown(declared.declares_operations());
        for (field, list) in [
            (Field::Removed, &mut state.removed),
            (Field::Visited, &mut state.visited),
        ] {
            if field.is_in(empty) {
                list.get_or_insert_default();
            }
        }
        if reader.size == Some(0) {
            fill_null_lists(&mut state, reader.nulls, promised);
        }
        let fields = state.fields() & !Field::set_of(&[Field::Min, Field::Max, Field::Result]);
        match (reader.error.filter(|it| !it.is_empty()), reader.size) {
            (Some(message), _) if reader.is_of_ownership => Ok(Self::Ownership(message)),
            (Some(message), _) => Ok(Self::Threw {
                message,
                in_reading: reader.in_reading,
            }),
            _ if request.starts_with(Call::QUIET) => Ok(Self::State(state.into(), None)),
            (_, None) if fields != 0 => Err(flawed("no `size`")),
            (_, None) => Err(flawed("an object that has neither `size` nor `error`").likely(LOGS)),
            (_, Some(size)) => match Field::why_unusable(fields | promised) {
                Some(why_unusable) => Err(flawed(why_unusable)),
                None => {
                    let in_dense = reader
                        .dense_remark
                        .filter(|&(index, _)| (index as i64) < size);
                    let remark = reader.remark.or(in_dense.map(|(_, remark)| remark));
                    Ok(Self::State(Box::new(Snapshot { size, ..state }), remark))
                }
            },
        }
    }
}

/// An adapter for a plain domain may have a field of its own under a name that other shapes use.
fn may_be_its_own(name: &str, declared: &Declaration) -> bool {
    let mut unpromised = Field::each_in(!declared.promised_fields());
    declared.is_a_plain_domain() && unpromised.any(|it| it > Field::Max && it.name() == name)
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
    ignored: Vec<String>,
    has_operations: bool,
    /// The field that is being read.
    field: String,
    size: Option<i64>,
    state: Snapshot,
    nulls: Fields,
    remark: Option<String>,
    /// With its index, as it counts only if that is below the size.
    dense_remark: Option<(usize, String)>,
    error: Option<String>,
    in_reading: bool,
    is_of_ownership: bool,
}

impl Reader {
    /// Reads `line` again and again, without each field that turns out to be the adapter's own.
    fn read(
        request: &str,
        line: &str,
        universe: Universe,
        declared: &Declaration,
    ) -> Result<Self, Mistake> {
        let mut ignored = Vec::new();
        loop {
            let mut reader = Self {
                outside: universe.lo().checked_sub(1).unwrap_or(i64::MAX),
                ignored,
                has_operations: declared.declares_operations(),
                ..Self::default()
            };
            let mut json = serde_json::Deserializer::from_str(line);
            let Err(error) = json.deserialize_map(&mut reader).and_then(|()| json.end()) else {
                return Ok(reader);
            };
            if !error.is_data() || reader.field.is_empty() {
                return Err(Mistake::not_an_object(request, line, &error));
            }
            if let Some(mistake) = Mistake::admitted(request, line) {
                return Err(mistake);
            }
            if !may_be_its_own(&reader.field, declared) {
                let (field, error) = (reader.field, without_line(&error));
                let flaw = format!("a field `{field}` of the wrong kind: {error}");
                return Err(Mistake::answer(request, line, &flaw));
            }
            ignored = reader.ignored;
            ignored.push(reader.field);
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
        let mut bound_remark = None;
        while let Some(field) = fields.next_key()? {
            self.field = field;
            let mut scalar = |reader: &mut Reader| {
                Ok(match fields.next_value::<Option<Entry>>()? {
                    None => None,
                    Some(Entry::Integer(integer)) => Some(integer),
                    Some(Entry::Unfit(seen)) => {
                        let remark = remark(&reader.field, &seen, reader.stand_in());
                        match reader.field.as_str() {
                            "size" => _ = reader.remark.get_or_insert(remark),
                            _ => bound_remark = Some(remark),
                        }
                        Some(reader.stand_in())
                    }
                })
            };
            match self.field.as_str() {
                _ if self.ignored.contains(&self.field) => drop(fields.next_value::<IgnoredAny>()?),
                "size" => self.size = scalar(self)?,
                "min" => self.state.min = scalar(self)?.map_or(Bound::Hidden, Bound::At),
                "max" => self.state.max = scalar(self)?.map_or(Bound::Hidden, Bound::At),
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
                "returned" if self.has_operations => {
                    self.state.returned = self.list::<_, Entry>(&mut fields, Field::Returned)?
                }
                "broken" if self.has_operations => self.state.broken = fields.next_value()?,
                "failed" => self.state.failed = fields.next_value::<Option<bool>>()? == Some(true),
                "result" => self.state.result = fields.next_value()?,
                "error" => self.error = fields.next_value()?,
                // An older adapter may have a field of its own under these names.
                "reading" => self.in_reading = fields.next_value::<Value>()? == true,
                "ownership" => self.is_of_ownership = fields.next_value::<Value>()? == true,
                _ => drop(fields.next_value::<IgnoredAny>()?),
            }
        }
        // The bounds of an empty set may be anything, so a remark on another field comes first.
        if self.remark.is_none() && self.size != Some(0) {
            self.remark = bound_remark;
        }
        Ok(())
    }
}
