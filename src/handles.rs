//! The tables by which an adapter turns the harness's keys into a set's own handles.

use std::collections::HashMap;
use std::hash::Hash;

/// For a set that issues its own keys, as a slot map does. The harness's keys are then *names*, and
/// this table has the handle of each.
///
/// It keeps a handle after its removal, so a stale one that still finds something shows as a member.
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
    issued: HashMap<i64, Issued<H>>,
    names: HashMap<H, i64>,
    /// The names that were issued since the latest `clear`.
    uncleared: Vec<i64>,
    issues: u64,
    forgets_after: u64,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Issued<H> {
    handle: H,
    /// How many handles had been issued by then.
    removed_at: Option<u64>,
}

impl<H: Clone + Eq + Hash> Handles<H> {
    /// A table that forgets nothing.
    pub fn new() -> Self {
        Self::forget_after(u64::MAX)
    }

    /// A table that forgets a removed handle once so many more have been issued: 256 for
    /// generations of 8 bits that wrap by design, or 0 for a slab, which has none.
    pub fn forget_after(issues: u64) -> Self {
        Self {
            issued: HashMap::new(),
            names: HashMap::new(),
            uncleared: Vec::new(),
            issues: 0,
            forgets_after: issues,
        }
    }

    /// Notes that the set has issued `handle` for `name`.
    pub fn issue(&mut self, name: i64, handle: H) {
        self.issues += 1;
        self.names.insert(handle.clone(), name);
        self.uncleared.push(name);
        let removed_at = None;
        self.issued.insert(name, Issued { handle, removed_at });
    }

    /// The handle of `name`, removed or not, unless it has none or that is forgotten.
    pub fn get(&self, name: i64) -> Option<H> {
        let Issued { handle, removed_at } = self.issued.get(&name)?;
        let is_known = removed_at.is_none_or(|then| self.issues - then < self.forgets_after);
        is_known.then(|| handle.clone())
    }

    /// Like [`get`](Self::get), and notes that the handle is about to be removed from the set.
    pub fn remove(&mut self, name: i64) -> Option<H> {
        let handle = self.get(name);
        self.issued
            .get_mut(&name)?
            .removed_at
            .get_or_insert(self.issues);
        handle
    }

    /// Notes that every handle has been removed.
    pub fn clear(&mut self) {
        while let Some(name) = self.uncleared.pop() {
            self.remove(name);
        }
    }

    /// The latest name that `handle` was issued for, or −1, which a report shows as a stranger.
    pub fn name(&self, handle: &H) -> i64 {
        self.names.get(handle).copied().unwrap_or(-1)
    }
}

impl<H: Clone + Eq + Hash> Default for Handles<H> {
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
