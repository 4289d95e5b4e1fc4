//! The catalogue's sets under other declarations than their own.

mod declarations;
mod hints;
mod refining;

use crate::catalog::{Entry, Exposure};
use crate::{Check, Declaration};

fn check(entry: &'static Entry, view: Exposure, declaration: Declaration) -> Check {
    let check = Check::new(entry.target(view).redeclared(declaration));
    check.corpus("no-corpus").brief(true)
}
