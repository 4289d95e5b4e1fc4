//! The tables by which an adapter turns the harness's keys into a set's own handles.

use std::collections::HashMap;
use std::fmt::Debug;
use std::hash::Hash;

use super::hash_index::{HashIndex, hash_of};
use super::ledger::{self, Probe};

/// For a set that issues its own keys, as a slot map does. The harness's keys are then *names*, and
/// this table has the handle of each.
///
/// It keeps a handle after its removal, so a stale one that still finds something shows as a member.
/// It also fails a step in which the set issues a handle again, gives one that was never issued, or
/// finds an entry by a handle that has been replaced.
///
/// ```
/// let mut handles = sparsecheck::Handles::new();
/// handles.issue(7, "slot 0, generation 0");
/// assert_eq!(handles.name(&"slot 0, generation 0"), 7);
/// assert_eq!(handles.remove(7), Some("slot 0, generation 0"));
/// assert_eq!(handles.get(7), Some("slot 0, generation 0"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Handles<H: Eq + Hash> {
    /// In order. The two maps have the index of the latest issue for each name, and of each handle.
    issues: Vec<Issue<H>>,
    by_name: HashIndex,
    by_handle: HashIndex,
    /// How many issues there were at the latest `clear`.
    cleared: usize,
    live: usize,
    peak: usize,
    forgets_after: u64,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Issue<H> {
    name: i64,
    handle: H,
    /// The index of the issue before it for the same name.
    replaces: Option<usize>,
    /// How many issues there were by then.
    removed_at: Option<usize>,
}

impl<H: Clone + Debug + Eq + Hash> Handles<H> {
    /// A table that forgets nothing.
    pub fn new() -> Self {
        Self::forget_after(u64::MAX)
    }

    /// A table that forgets a removed handle once so many more have been issued: 256 for
    /// generations of 8 bits that wrap by design, or 0 for a slab, which has none.
    pub fn forget_after(issues: u64) -> Self {
        Self {
            issues: Vec::new(),
            by_name: HashIndex::new(),
            by_handle: HashIndex::new(),
            cleared: 0,
            live: 0,
            peak: 0,
            forgets_after: issues,
        }
    }

    /// Notes that the set has issued `handle` for `name`, in place of any that it had.
    pub fn issue(&mut self, name: i64, handle: H) {
        self.remove(name);
        let (issues, index) = (self.issues.as_slice(), self.issues.len());
        let earlier =
            (self.by_handle).insert(hash_of(&handle), |it| issues[it].handle == handle, index);
        let replaces = (self.by_name).insert(hash_of(&name), |it| issues[it].name == name, index);
        if replaces.is_some() {
            ledger::note_replaced_handle();
        }
        self.issues.push(Issue {
            name,
            handle,
            replaces,
            removed_at: None,
        });
        self.live += 1;
        self.peak = self.peak.max(self.live);
        if let Some(Issue {
            name: other,
            handle,
            ..
        }) = earlier.and_then(|it| self.remembered(it))
        {
            ledger::note_wrong_handle(format!(
                "the handle {handle:?} was issued twice: for {other}, and now for {name}"
            ));
        }
    }

    /// The handle of `name`, removed or not, unless it has none or that is forgotten.
    pub fn get(&self, name: i64) -> Option<H> {
        let latest = self.remembered(self.latest_for(name)?)?;
        let Some(old) = latest.replaces.and_then(|it| self.remembered(it)) else {
            return Some(latest.handle.clone());
        };
        let (old, new) = (&old.handle, &latest.handle);
        match ledger::probe() {
            Probe::Off => return Some(new.clone()),
            Probe::Asking => {}
            Probe::Found => ledger::note_wrong_handle(format!(
                "the handle {old:?} still finds an entry, although {new:?} has replaced it"
            )),
        }
        Some(old.clone())
    }

    /// Like [`get`](Self::get), and notes that the handle is about to be removed from the set.
    pub fn remove(&mut self, name: i64) -> Option<H> {
        let index = self.latest_for(name)?;
        let handle = self.remembered(index).map(|it| it.handle.clone());
        self.note_removed(index);
        handle
    }

    /// Notes that every handle has been removed.
    pub fn clear(&mut self) {
        (self.cleared..self.issues.len()).for_each(|index| self.note_removed(index));
        self.cleared = self.issues.len();
    }

    /// The name of a handle that the set has given. If that was never issued or has been replaced,
    /// the step fails, and the name is −1.
    pub fn name(&self, handle: &H) -> i64 {
        let issues = self.issues.as_slice();
        let index = self
            .by_handle
            .get(hash_of(handle), |it| issues[it].handle == *handle);
        let issue = index.map(|index| &issues[index]);
        let flaw = match issue {
            Some(it) if it.removed_at.is_none() => return it.name,
            Some(it) => match &issues[self.latest_for(it.name).expect("it was issued")].handle {
                latest if latest == handle => return it.name,
                latest => format!("{latest:?} has replaced"),
            },
            None => "nobody issued".into(),
        };
        ledger::note_wrong_handle(format!("the set gave the handle {handle:?}, which {flaw}"));
        -1
    }

    /// The most handles that were in use at once. A set that reuses its slots needs no more slots.
    /// The table must be told of every removal.
    pub fn peak(&self) -> usize {
        self.peak
    }

    fn latest_for(&self, name: i64) -> Option<usize> {
        let issues = self.issues.as_slice();
        self.by_name
            .get(hash_of(&name), |it| issues[it].name == name)
    }

    fn note_removed(&mut self, index: usize) {
        if self.issues[index].removed_at.is_none() {
            self.issues[index].removed_at = Some(self.issues.len());
            self.live -= 1;
        }
    }

    fn remembered(&self, index: usize) -> Option<&Issue<H>> {
        let issues = self.issues.as_slice();
        match issues[index].removed_at {
            Some(then) if (issues.len() - then) as u64 >= self.forgets_after => None,
            _ => Some(&issues[index]),
        }
    }
}

impl<H: Clone + Debug + Eq + Hash> Default for Handles<H> {
    fn default() -> Self {
        Self::new()
    }
}

/// For a set whose caller makes the handles, as a component store's does. The harness's key is the
/// handle's index, and this table has its version.
///
/// ```
/// let mut versions = sparsecheck::Versions::default();
/// assert_eq!((versions.current(7), versions.previous(7)), (0, None));
/// assert_eq!(versions.bump(7), 0);
/// assert_eq!((versions.current(7), versions.previous(7)), (1, Some(0)));
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Versions(HashMap<i64, u32>);

impl Versions {
    /// The version of `key`, which is 0 at first.
    pub fn current(&self, key: i64) -> u32 {
        self.0.get(&key).copied().unwrap_or(0)
    }

    /// The one before that, if there is one.
    pub fn previous(&self, key: i64) -> Option<u32> {
        self.current(key).checked_sub(1)
    }

    /// Raises the version of `key`, as each removal must, and returns the one that it had.
    pub fn bump(&mut self, key: i64) -> u32 {
        let old = self.current(key);
        self.0.insert(key, old + 1);
        old
    }
}
