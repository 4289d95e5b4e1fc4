//! The command line, for this crate's set or for your own.
//!
//! ```no_run
//! # use sparsecheck::Builtin as MySet;
//! fn main() -> std::process::ExitCode {
//!     sparsecheck::cli::main::<MySet>()
//! }
//! ```

mod cargo;
mod catalog;
mod check;
mod child_process;
mod corpus;
mod export;
mod fuzz;
mod init;
mod interrupt;
mod model;
mod options;
mod output;
mod replay;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::error::Error;
use crate::subject::{Subject, Target};
use output::Status;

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
    /// Check the built-in set, or the program COMMAND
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
    Serve(options::Choice),
}

/// Runs the command line with `S` as the built-in set.
pub fn main<S: Subject>() -> ExitCode {
    main_for(Target::of::<S>())
}

/// Like [`main`], for any target.
pub fn main_for(built_in: Target) -> ExitCode {
    let own = || {
        let status = match child_process::is_the_child() {
            true => serve(&built_in),
            false => run(Arguments::parse().command, built_in),
        };
        status.map(|status| ExitCode::from(status as u8))
    };
    let outcome = fuzz::stand_in_for_rustc().unwrap_or_else(own);
    outcome.unwrap_or_else(|error| ExitCode::from(output::error(&error) as u8))
}

fn run(command: Command, built_in: Target) -> Result<Status, Error> {
    match command {
        Command::Init(arguments) => init::run(&arguments),
        Command::Check(arguments) => check::run(arguments, built_in),
        Command::Replay(arguments) => replay::run(arguments, built_in),
        Command::Corpus(arguments) => corpus::run(arguments, built_in),
        Command::Fuzz(arguments) => fuzz::run(&arguments),
        Command::Model(arguments) => model::run(&arguments),
        Command::Catalog(arguments) => catalog::run(&arguments),
        Command::Serve(choice) => serve(&choice.target(built_in)?),
    }
}

fn serve(target: &Target) -> Result<Status, Error> {
    crate::process::serve(target).map(|()| Status::Conforms)
}
