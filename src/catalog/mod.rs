//! Named sets to try the harness on: faulty ones, and correct ones with other layouts.
//!
//! Each is a small difference from one correct set: `plain` for a solver's domain, `classic` for
//! a map, `trailing-store`, `copying-store` or `undoes-growth` for a store, `slot-map` or
//! `component-store` for a set with operations of its own, and `set-algebra` for one whose
//! operations read the model. Later releases may add entries.
//!
//! ```
//! use sparsecheck::{Check, catalog};
//!
//! let report = Check::new(catalog::find("swaps-with-array-end:live")?).run()?;
//! let trace = report.failure().expect("the set is faulty").trace();
//! assert_eq!(*trace, "init 3; remove 1; remove 0".parse()?);
//! # Ok::<(), sparsecheck::Error>(())
//! ```

mod algebra;
mod body;
mod catalog_set;
mod components;
mod faults;
mod keys;
mod layouts;
mod lazy;
mod map;
mod parts;
mod set;
mod slots;
mod store;
mod store_parts;
#[cfg(feature = "cli")]
mod witness;

use crate::error::Error;
use crate::event::{Event, Step};
use crate::lockstep::{Level, Property};
use crate::subject::{Declaration, Target};
use crate::text::{from_name, named, unknown};
pub use body::Body;
pub use catalog_set::CatalogSet;

named! {
    /// The view that an entry gives of itself, beside its size. Its name follows the colon in
    /// `NAME:VIEW`.
    #[derive(Default)]
    Exposure {
        /// Every field: the arrays, `live`, `members`, and the bounds or the payloads.
        #[default]
        Whole = "whole",
        /// Only what its iterator yields: `live`, and a map's payloads.
        Live = "live",
        /// Only the answers of its `contains`, `members`, or of a map's lookup.
        Members = "members",
    }
}

from_name!(Exposure, "view");

/// One set of the catalogue.
pub struct Entry {
    /// In lower case, with hyphens.
    pub name: &'static str,
    /// How it differs from the correct set, in one sentence.
    pub description: &'static str,
    /// A property that its shortest failing trace breaks in the whole view, if it is faulty.
    pub breaks: Option<Property>,
    /// The views in which its fault can show; all of them for a correct set.
    pub views: &'static [Exposure],
    /// Whether its fault takes one constant among so many that only a fuzzer finds it, by
    /// watching the set's comparisons.
    pub needs_a_fuzzer: bool,
    design: Design,
}

enum Design {
    Domain(set::Parts),
    Classic(map::Parts),
    Store(store::Parts),
    Slots(slots::Parts),
    Components(components::Parts),
    Algebra(keys::Parts),
}

impl Design {
    fn declare(&self, name: &str) -> Declaration {
        use Event::*;
        const OF_A_MAP: &[Event] = &[InitEmpty, Insert, Put, Remove, Contains, Clear, Sort];
        match self {
            Self::Domain(parts) => (parts.declare)(name),
            Self::Store(parts) => (parts.declare)(name),
            Self::Slots(_) => slots::Slots::declare(name),
            Self::Components(_) => components::Components::declare(name),
            Self::Algebra(_) => algebra::Algebra::declare(name),
            Self::Classic(_) => Declaration::new(name, OF_A_MAP)
                .unguarded(OF_A_MAP)
                .starts_at(0)
                .range(i32::MIN..=i32::MAX),
        }
    }
}

impl Entry {
    /// Whether it has a fault.
    pub fn is_faulty(&self) -> bool {
        self.breaks.is_some()
    }

    /// Whether its fault is a call that never returns. That call parks its thread and uses no
    /// processor time, so give the set a short [timeout](crate::Check::timeout).
    pub fn hangs(&self) -> bool {
        self.breaks == Some(Property::Hang)
    }

    /// The level to check it at: the default, unless only [`Level::Ref2`] sees its fault.
    pub fn level(&self) -> Level {
        match self.breaks {
            Some(Property::Layout) => Level::Ref2,
            _ => Level::default(),
        }
    }

    /// The set as a subject that shows `view` of itself, named as [`find`] takes it.
    pub fn target(&'static self, view: Exposure) -> Target {
        let name = match view {
            Exposure::Whole => self.name.to_owned(),
            _ => format!("{}:{view}", self.name),
        };
        Target::made_by(self.design.declare(&name), move |step| {
            CatalogSet::start(step, &self.design, view)
        })
    }

    /// The set itself after `step`, which must keep to its declaration. A set that only starts
    /// empty is given the members of another start one by one.
    ///
    /// # Panics
    /// If `step` does not start a set.
    pub fn start(&'static self, step: &Step) -> CatalogSet {
        CatalogSet::start(&step.to_call(), &self.design, Exposure::Whole)
    }
}

/// Every entry: the correct sets, then the faulty ones.
pub fn entries() -> impl Iterator<Item = &'static Entry> + Clone {
    layouts::ENTRIES
        .iter()
        .chain(faults::KINDS.iter().copied().flatten())
}

/// The subject that `NAME` or `NAME:VIEW` stands for. The default view is `whole`.
///
/// # Errors
/// If there is no such entry or view. The message suggests the nearest name.
pub fn find(name: &str) -> Result<Target, Error> {
    lookup(name).map(|(entry, view)| entry.target(view))
}

/// Like [`find`], for the entry and the view themselves.
///
/// # Errors
/// If there is no such entry or view. The message suggests the nearest name.
pub fn lookup(name: &str) -> Result<(&'static Entry, Exposure), Error> {
    let (name, view) = name.split_once(':').unwrap_or((name, "whole"));
    let entry = entries().find(|entry| entry.name == name).ok_or_else(|| {
        let unknown = unknown("set", name, entries().map(|it| it.name));
        Error::Usage(format!(
            "{unknown}\n`sparsecheck catalog` lists the catalogue's sets."
        ))
    })?;
    Ok((entry, view.parse()?))
}
