//! One line of what `model/prove` prints.

use std::fmt;

/// The first column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// It holds for every N.
    Proved,
    /// It is one of its own hypotheses.
    Trivial,
    /// A check that is not a proof passed.
    Tested,
    /// It is false.
    Failed,
    /// The solvers could not tell.
    Open,
}

/// One line: status, name and detail, with tabs between.
#[derive(Debug)]
pub struct Row {
    status: Status,
    name: String,
    detail: String,
}

impl Row {
    /// A row from its columns.
    pub fn new(status: Status, name: impl Into<String>, detail: String) -> Self {
        Row {
            status,
            name: name.into(),
            detail,
        }
    }

    /// Whether it is proved, trivial or tested.
    pub fn passed(&self) -> bool {
        matches!(
            self.status,
            Status::Proved | Status::Trivial | Status::Tested
        )
    }
}

impl fmt::Display for Row {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{}\t{}\t{}",
            format!("{:?}", self.status).to_lowercase(),
            self.name,
            self.detail
        )
    }
}
