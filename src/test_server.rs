//! What a test does in place of its check when the `sparsecheck` command runs it: it names its set,
//! or serves it. The command and the project may be of different releases, so these words stay.

use std::io::{self, Write};
use std::{env, process, thread};

use crate::check::Check;
use crate::error::Error;
use crate::serve::serve;

/// If it is set, each check prints a line that starts with this name and ends in a JSON object.
pub(crate) const LIST_VARIABLE: &str = "SPARSECHECK_LIST";
/// The name of the set to serve. The replies start after a line with the variable's own name.
pub(crate) const SERVE_VARIABLE: &str = "SPARSECHECK_SERVE";

pub(crate) fn is_run_by_the_command() -> bool {
    env::var_os(LIST_VARIABLE).is_some() || env::var_os(SERVE_VARIABLE).is_some()
}

impl Check {
    /// Does nothing unless the command asks for it. Once the set is served, the process ends.
    pub(crate) fn answer_the_command(&self) -> Result<(), Error> {
        if env::var_os(LIST_VARIABLE).is_some() {
            print_uncaptured(&format!("{LIST_VARIABLE} {}", self.listing()?))?;
        } else if env::var_os(SERVE_VARIABLE)
            .is_some_and(|it| it == self.target.declaration().name())
        {
            self.serve()?;
            process::exit(0)
        }
        Ok(())
    }

    /// Serves the set as this check narrows it, after the line that ends whatever was printed before.
    pub(crate) fn serve(&self) -> Result<(), Error> {
        let target = self.target.redeclared(self.declared()?);
        print_uncaptured(SERVE_VARIABLE)?;
        serve(&target)
    }

    /// With the environment that Cargo gave the test, so that it can be started without Cargo.
    fn listing(&self) -> Result<String, Error> {
        let program = env::current_exe().map_err(Error::io("this test".as_ref()))?;
        let text = |(name, value): (std::ffi::OsString, std::ffi::OsString)| {
            Some((name.into_string().ok()?, value.into_string().ok()?))
        };
        let environment = nojson::object(|object| object.members(env::vars_os().filter_map(text)));
        let listing = nojson::object(|object| {
            object.member("name", self.target.declaration().name())?;
            object.member("level", self.level.name())?;
            object.member("program", &program)?;
            object.member("test", thread::current().name())?;
            object.member("environment", &environment)
        });
        Ok(listing.to_string())
    }
}

/// On a line of its own, since the test runner may have begun one.
fn print_uncaptured(line: &str) -> Result<(), Error> {
    writeln!(io::stdout(), "\n{line}").map_err(Error::io("standard output".as_ref()))
}
