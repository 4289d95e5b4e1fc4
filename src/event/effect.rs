//! The effect that an operation states for itself. It is a witness for the keys of a batch of
//! removals and a batch of insertions, which the models then take.

use std::fmt;

use super::{Event, Events, InPlaceModel, PAYLOADS, repeated};
use crate::text::joined;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Effect {
    pub(crate) left: Option<Vec<i64>>,
    /// Each key, with its payload if it was given one.
    pub(crate) joined: Option<Vec<(i64, Option<i64>)>>,
}

impl Effect {
    /// The event of each turn, with its key and any payload. Removals come first.
    pub(crate) fn turns(&self) -> impl Iterator<Item = (Event, [i64; 2])> {
        let removals = (self.left.iter().flatten()).map(|&key| (Event::Remove, [key, 0]));
        let insertions = self.joined.iter().flatten().map(|&entry| match entry {
            (key, None) => (Event::Insert, [key, 0]),
            (key, Some(payload)) => (Event::Put, [key, payload]),
        });
        removals.chain(insertions)
    }

    /// Why a call that refines `event` cannot state it, if it cannot. The words follow "gives".
    pub(crate) fn why_unfit_for(&self, event: Event) -> Option<&'static str> {
        let is_stated = event.is(Events::STATED);
        let owes_left = is_stated && event != Event::Addition;
        let owes_joined = is_stated && event != Event::Removal;
        Some(match (&self.left, &self.joined) {
            (Some(_), _) if !owes_left => "`left`, which only a `removal` or a `change` has",
            (_, Some(_)) if !owes_joined => "`joined`, which only an `addition` or a `change` has",
            (None, _) if owes_left => {
                "no `left`; a `removal` or a `change` lists the members that leave, even if there \
                 are none, and even if it fails"
            }
            (_, None) if owes_joined => {
                "no `joined`; an `addition` or a `change` lists the keys that join, even if there \
                 are none"
            }
            _ => return None,
        })
    }

    /// Why it is no witness in the state `before`, if it is none.
    pub(crate) fn flaw(&self, before: &InPlaceModel) -> Option<String> {
        let left = self.left.as_deref().unwrap_or_default();
        if let Some(key) = left.iter().find(|&&key| !before.contains(key)) {
            return Some(format!("{key} left the set, but it was no member"));
        }
        if let Some(key) = repeated(left) {
            return Some(format!("{key} left the set twice"));
        }
        let universe = before.universe();
        self.joined.iter().flatten().find_map(|&entry| match entry {
            (key, _) if universe.offset(key).is_none() => Some(format!(
                "{key} joined the set, but it is not in the universe {universe}"
            )),
            (key, Some(payload)) if !(0..=*PAYLOADS.end()).contains(&payload) => Some(format!(
                "{key} joined the set with {payload}, but payloads are from 0 to 2147483647"
            )),
            _ => None,
        })
    }
}

/// Such as `left {1, 2}, joined {3: 7}`.
impl fmt::Display for Effect {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let entry = |&(key, payload): &(i64, Option<i64>)| match payload {
            Some(payload) => format!("{key}: {payload}"),
            None => key.to_string(),
        };
        let left = (self.left.iter()).map(|it| format!("left {{{}}}", joined(it, ", ")));
        let added = (self.joined.iter())
            .map(|it| format!("joined {{{}}}", joined(it.iter().map(entry), ", ")));
        formatter.write_str(&joined(left.chain(added), ", "))
    }
}
