//! The command line. The installed `sparsecheck` finds the set of a Rust project by itself, and
//! this builds one with another set. A copy of the program serves that set, which may then abort.
//!
//! ```no_run
//! # use sparsecheck::Builtin as MySet;
//! fn main() -> std::process::ExitCode {
//!     sparsecheck::cli::main::<MySet>()
//! }
//! ```

mod adapters;
mod cargo;
mod catalog;
mod check;
mod corpus;
mod export;
mod fuzz;
mod init;
mod model;
mod options;
mod output;
mod own_sets;
mod project;
mod replay;

use std::env;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::check::Check;
use crate::error::Error;
use crate::serve::serve;
use crate::subject::{Subject, Target};
use crate::test_server::SERVE_VARIABLE;
use output::Status;
use own_sets::OwnSets;

/// Checks a sparse set in lockstep with a proved Event-B model.
#[derive(Parser)]
#[command(
    name = "sparsecheck",
    version,
    after_help = "Exit status: 0 conforms; 1 a violation; 2 wrong usage, unreadable input, or nothing checked."
)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Write an adapter for your set into this folder
    Init(init::Arguments),
    /// Check the program COMMAND, the set of this Rust project, or else the built-in set
    Check(check::Arguments),
    /// Run trace files, or folders of them
    Replay(replay::Arguments),
    /// Review the regression corpus
    Corpus(corpus::Arguments),
    /// Run the cargo-fuzz targets for a night, and shrink what they find
    Fuzz(fuzz::Arguments),
    /// Test the machines' own obligations by enumeration
    Model(model::Arguments),
    /// List the faulty and correct sets that come with sparsecheck
    Catalog(catalog::Arguments),
    /// Answer the line protocol on standard input and output, as an adapter does
    Serve {
        /// A set of this program, or one from the catalogue
        #[arg(long, value_name = "NAME")]
        subject: Option<String>,
    },
}

/// Runs the command line with `S` as the built-in set.
pub fn main<S: Subject>() -> ExitCode {
    main_for_any([Target::of::<S>()])
}

/// Like [`main`], for a crate with several sets. `--subject NAME` chooses one by the name in its
/// declaration, and the first is the default.
///
/// ```no_run
/// # use sparsecheck::{Builtin as MyMap, Builtin as MySlots, Target};
/// fn main() -> std::process::ExitCode {
///     sparsecheck::cli::main_for_any([Target::of::<MyMap>(), Target::of::<MySlots>()])
/// }
/// ```
pub fn main_for_any(sets: impl IntoIterator<Item = Target>) -> ExitCode {
    let own = || {
        let sets = OwnSets::new(sets.into_iter().collect())?;
        let status = match env::var(SERVE_VARIABLE) {
            Ok(name) => Check::new(sets.find(Some(&name))?)
                .serve()
                .map(|()| Status::Conforms),
            Err(_) => run(Arguments::parse().command, &sets),
        };
        status.map(|status| ExitCode::from(status as u8))
    };
    let outcome = fuzz::stand_in_for_rustc().unwrap_or_else(own);
    outcome.unwrap_or_else(|error| ExitCode::from(output::error(&error) as u8))
}

fn run(command: Command, sets: &OwnSets) -> Result<Status, Error> {
    match command {
        Command::Init(arguments) => init::run(&arguments),
        Command::Check(arguments) => check::run(arguments, sets),
        Command::Replay(arguments) => replay::run(arguments, sets),
        Command::Corpus(arguments) => corpus::run(arguments, sets),
        Command::Fuzz(arguments) => fuzz::run(&arguments, sets),
        Command::Model(arguments) => model::run(&arguments),
        Command::Catalog(arguments) => catalog::run(&arguments),
        Command::Serve { subject } => {
            serve(&sets.find(subject.as_deref())?).map(|()| Status::Conforms)
        }
    }
}
