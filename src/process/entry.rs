//! The entries of a reply's arrays, read one by one: an array may have millions.

use std::borrow::Cow;
use std::fmt;
use std::marker::PhantomData;

use serde::de::{Deserialize, DeserializeSeed, Deserializer, Error, SeqAccess, Visitor};
use serde_json::Value;

use crate::text::excerpt;

/// `3.0` and `3e0` are 3, up to where a double stops telling integers apart.
pub(super) fn whole(number: f64) -> Option<i64> {
    (number.fract() == 0.0 && number.abs() <= (1u64 << 53) as f64).then_some(number as i64)
}

/// Hands each entry of an array on, with its index. Its value is `false` for a `null`.
pub(super) struct Entries<T, F> {
    wanted: &'static str,
    take: F,
    entry: PhantomData<T>,
}

impl<T, F: FnMut(usize, T)> Entries<T, F> {
    pub(super) fn new(wanted: &'static str, take: F) -> Self {
        let entry = PhantomData;
        Self {
            wanted,
            take,
            entry,
        }
    }
}

impl<'de, T: Deserialize<'de>, F: FnMut(usize, T)> DeserializeSeed<'de> for Entries<T, F> {
    type Value = bool;

    fn deserialize<D: Deserializer<'de>>(self, json: D) -> Result<bool, D::Error> {
        json.deserialize_any(self)
    }
}

impl<'de, T: Deserialize<'de>, F: FnMut(usize, T)> Visitor<'de> for Entries<T, F> {
    type Value = bool;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.wanted)
    }

    fn visit_unit<E: Error>(self) -> Result<bool, E> {
        Ok(false)
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut entries: A) -> Result<bool, A::Error> {
        let mut index = 0;
        while let Some(entry) = entries.next_element()? {
            (self.take)(index, entry);
            index += 1;
        }
        Ok(true)
    }
}

pub(super) enum Entry {
    Integer(i64),
    /// A fraction, an unsigned integer that went below zero, or the `null` of a cell that was never
    /// written. These come from the set and not its adapter, so the judge gets an integer that is
    /// out of range in their place.
    Unfit(Cow<'static, str>),
}

impl<'de> Deserialize<'de> for Entry {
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

    fn visit_i64<E: Error>(self, number: i64) -> Result<Entry, E> {
        Ok(Entry::Integer(number))
    }

    fn visit_u64<E: Error>(self, number: u64) -> Result<Entry, E> {
        let unfit = |_| Entry::Unfit(number.to_string().into());
        Ok(i64::try_from(number).map_or_else(unfit, Entry::Integer))
    }

    fn visit_f64<E: Error>(self, number: f64) -> Result<Entry, E> {
        let unfit = || Entry::Unfit(format!("{number:?}").into());
        Ok(whole(number).map_or_else(unfit, Entry::Integer))
    }

    fn visit_unit<E: Error>(self) -> Result<Entry, E> {
        Ok(Entry::Unfit("null".into()))
    }
}

/// An entry of an array that may hold junk, which can be any JSON value.
pub(super) struct Junk(pub(super) Entry);

impl<'de> Deserialize<'de> for Junk {
    fn deserialize<D: Deserializer<'de>>(json: D) -> Result<Self, D::Error> {
        let value = Value::deserialize(json)?;
        let other = |_| Entry::Unfit(excerpt(&value.to_string(), 40).into());
        Ok(Self(Entry::deserialize(&value).unwrap_or_else(other)))
    }
}

impl From<Junk> for Entry {
    fn from(junk: Junk) -> Self {
        junk.0
    }
}
