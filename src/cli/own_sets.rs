//! The sets that the program was built with.

use std::env;
use std::process::Command;

use crate::builtin::Builtin;
use crate::catalog;
use crate::error::Error;
use crate::process::{self, START_TIMEOUT};
use crate::subject::{Location, Subject, Target};
use crate::test_server::SERVE_VARIABLE;
use crate::text::joined;

/// Chooses the built-in set where its own name may be that of a user's set.
pub(super) const BUILT_IN: &str = "built-in";

/// There is at least one, and the first is the default.
pub(super) struct OwnSets(Vec<Target>);

impl OwnSets {
    pub(super) fn new(sets: Vec<Target>) -> Result<Self, Error> {
        match sets.is_empty() {
            true => Err(Error::Usage("this program's `main` gives no set".into())),
            false => Ok(Self(sets)),
        }
    }

    /// Whether this is the `sparsecheck` command, and not a user's program with a set of its own.
    pub(super) fn is_the_built_in_set(&self) -> bool {
        matches!(&self.0[..], [set] if set.declaration().name() == Builtin::declare().name())
    }

    /// The one of that name, or without a name the default.
    fn get(&self, name: Option<&str>) -> Option<&Target> {
        let name = name.filter(|&name| name != BUILT_IN || !self.is_the_built_in_set());
        (self.0.iter()).find(|set| name.is_none_or(|name| set.declaration().name() == name))
    }

    /// Likewise, or else a set of the catalogue.
    pub(super) fn find(&self, name: Option<&str>) -> Result<Target, Error> {
        if let Some(own) = self.get(name) {
            return Ok(own.clone());
        }
        catalog::find(name.unwrap_or_default()).map_err(|error| {
            let own = joined(self.0.iter().map(|set| set.declaration().name()), ", ");
            Error::Usage(format!("{error}\nThis program's own sets are: {own}."))
        })
    }

    /// The `chosen` set, or else the `preferred` or the default one. A user's set may abort, so a copy
    /// of this program serves it. That gets the same arguments, as its `main` may go by them.
    pub(super) fn start(
        &self,
        chosen: Option<&str>,
        preferred: Option<&str>,
    ) -> Result<Target, Error> {
        let name = chosen.or(preferred.filter(|&name| self.get(Some(name)).is_some()));
        let set = self.find(name)?;
        if self.is_the_built_in_set()
            || self.get(name).is_none()
            || set.location != Location::InProcess
        {
            return Ok(set);
        }
        let mut copy =
            Command::new(env::current_exe().map_err(Error::io("this program".as_ref()))?);
        copy.args(env::args_os().skip(1))
            .env(SERVE_VARIABLE, set.declaration().name());
        process::signals::listen();
        process::start(copy, START_TIMEOUT, Some(SERVE_VARIABLE))
    }
}
