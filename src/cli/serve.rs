//! `sparsecheck serve`.

use std::io::{self, BufWriter};

use super::output::Status;
use crate::{Error, Target, process};

pub(super) fn run(built_in: Target) -> Result<Status, Error> {
    let output = BufWriter::with_capacity(1 << 16, io::stdout());
    process::serve(&built_in, io::stdin().lock(), output)?;
    Ok(Status::Conforms)
}
