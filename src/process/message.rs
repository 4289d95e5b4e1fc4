//! The texts of a reply. They are read as bytes, as an exception's may have a lone surrogate.

use std::fmt;

use serde::de::{Deserialize, Deserializer, Error, IgnoredAny, SeqAccess, Unexpected, Visitor};

/// The value of `error`.
pub(super) enum Message {
    /// A string.
    OfTheSet(String),
    /// An array that starts with a string.
    OfTheAdapter(String),
}

/// A string.
pub(super) struct Text(pub(super) String);

impl<'de> Deserialize<'de> for Message {
    fn deserialize<D: Deserializer<'de>>(json: D) -> Result<Self, D::Error> {
        json.deserialize_bytes(MessageVisitor)
    }
}

impl<'de> Deserialize<'de> for Text {
    fn deserialize<D: Deserializer<'de>>(json: D) -> Result<Self, D::Error> {
        match Message::deserialize(json)? {
            Message::OfTheSet(text) => Ok(Self(text)),
            Message::OfTheAdapter(_) => Err(Error::invalid_type(Unexpected::Seq, &MessageVisitor)),
        }
    }
}

struct MessageVisitor;

impl<'de> Visitor<'de> for MessageVisitor {
    type Value = Message;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a string")
    }

    fn visit_bytes<E: Error>(self, bytes: &[u8]) -> Result<Message, E> {
        Ok(Message::OfTheSet(String::from_utf8_lossy(bytes).into()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut entries: A) -> Result<Message, A::Error> {
        let first = entries.next_element()?;
        let Text(cause) = first.ok_or_else(|| Error::invalid_type(Unexpected::Seq, &self))?;
        while let Some(IgnoredAny) = entries.next_element()? {}
        Ok(Message::OfTheAdapter(cause))
    }
}
