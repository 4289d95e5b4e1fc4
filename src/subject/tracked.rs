//! A payload that shows what a set does with what it owns.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

use super::integer::sealed;
use super::ledger::{self, Id};
use super::{Answer, Integer};

/// A payload that records when it is made, read and dropped. Give it to a set that is generic in
/// its payload, in place of an integer.
///
/// A step then fails if it drops a payload twice, or reads one that was moved out and dropped. A
/// payload that is still alive when its set has been dropped is a leak. Each is a `crash`, and none
/// needs a sanitizer: the type owns no memory, so a wrong drop does no harm.
///
/// A reference to one is an [`Integer`], and an `Option` of one is an [`Answer`].
///
/// ```
/// use std::collections::HashMap;
/// use sparsecheck::Event::{Put, Remove};
/// use sparsecheck::argument::{Payload, Value};
/// use sparsecheck::{Operations, Tracked};
///
/// Operations::<HashMap<i64, Tracked>>::new()
///     .operation("set", Put, |it, (Value(key), Payload(x))| it.insert(key, Tracked::new(x)))
///     .operation("take", Remove, |it, Value(key)| it.remove(&key));
/// ```
pub struct Tracked {
    payload: i64,
    id: Id,
}

impl Tracked {
    /// One that holds `payload`. Outside a call from sparsecheck, it is only a number.
    pub fn new(payload: i64) -> Self {
        let id = ledger::note_made(payload);
        Self { payload, id }
    }

    /// The number that it holds.
    pub fn get(&self) -> i64 {
        ledger::note_read(self.id);
        self.payload
    }
}

impl Drop for Tracked {
    fn drop(&mut self) {
        ledger::note_dropped(self.id);
    }
}

/// The clone is a payload of its own, which must be dropped too.
impl Clone for Tracked {
    fn clone(&self) -> Self {
        Self::new(self.get())
    }
}

/// It holds 0, as after a map's `insert`.
impl Default for Tracked {
    fn default() -> Self {
        Self::new(0)
    }
}

impl From<i64> for Tracked {
    fn from(payload: i64) -> Self {
        Self::new(payload)
    }
}

impl fmt::Debug for Tracked {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.get().fmt(formatter)
    }
}

impl PartialEq for Tracked {
    fn eq(&self, other: &Self) -> bool {
        self.get() == other.get()
    }
}

impl Eq for Tracked {}

impl PartialOrd for Tracked {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Tracked {
    fn cmp(&self, other: &Self) -> Ordering {
        self.get().cmp(&other.get())
    }
}

impl Hash for Tracked {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.get().hash(hasher);
    }
}

impl sealed::Read for &Tracked {
    type Primitive = i64;

    fn read(self) -> i64 {
        self.get()
    }
}

impl Integer for &Tracked {}

impl From<Option<Tracked>> for Answer {
    fn from(payload: Option<Tracked>) -> Self {
        Self::NONE.returned(payload.as_ref())
    }
}
