//! Declarations that promise less than a given one.

use super::Declaration;
use crate::event::{Event, Events, Operation};

impl Declaration {
    /// The same subject without `operation`, and without `restore` if no checkpoint can then be opened.
    pub(crate) fn without(&self, operation: &Operation) -> Self {
        let rest = self.restricted(|other| other != operation);
        let opens = rest.has(Event::Save) || operation.event() != Event::Save;
        rest.restricted(|other| opens || other.event() != Event::Restore)
    }

    /// The same subject on values from `least` to `greatest` only, if it has a universe there.
    pub(crate) fn within(&self, least: i64, greatest: i64) -> Option<Self> {
        let range = self.range.map(|(lo, hi)| (lo.max(least), hi.min(greatest)));
        let mut narrower = self.clone();
        narrower.range = range.filter(|(lo, hi)| lo <= hi);
        if self.offset_range().is_some() {
            return narrower.range.map(|_| narrower);
        }
        let lo = Some(self.starts(1).0).filter(|lo| (least..=greatest).contains(lo))?;
        let room = greatest.abs_diff(lo).saturating_add(1);
        Some(narrower.max_n(room.min(self.max_n as u64) as usize))
    }

    /// The same subject without the operations that `keep` refuses, but with a way to start.
    pub(crate) fn restricted(&self, keep: impl Fn(&Operation) -> bool) -> Self {
        let can_start = self.operations_in(Events::PLAIN_STARTS).any(|it| keep(&it));
        let needed = (!can_start).then(|| self.first_start());
        let is_kept = |it: &Operation| keep(it) || needed.as_ref() == Some(it);
        let kept = self.all_operations().filter(is_kept).collect();
        self.clone().with_only(kept).without_stray_code()
    }

    /// The same subject with the guards of `class` in force.
    pub(crate) fn guarding(&self, class: Events) -> Self {
        Self {
            unguarded: self.unguarded.filter(|event| !event.is(class)).collect(),
            ..self.clone()
        }
    }

    pub(crate) fn guarded(&self) -> Self {
        self.guarding(self.unguarded)
    }
}
