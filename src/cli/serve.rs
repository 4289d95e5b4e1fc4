//! `sparsecheck serve`.

use std::io::{self, BufWriter};

use super::options::Choice;
use super::output::Status;
use crate::error::Error;
use crate::process;
use crate::subject::Target;

pub(super) fn run(choice: &Choice, built_in: Target) -> Result<Status, Error> {
    let output = BufWriter::with_capacity(1 << 16, io::stdout());
    process::serve(&choice.target(built_in)?, io::stdin().lock(), output)?;
    Ok(Status::Conforms)
}
