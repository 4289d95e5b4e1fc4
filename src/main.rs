//! The `sparsecheck` command.

use sparsecheck::{Builtin, Target, cli};

fn main() -> std::process::ExitCode {
    cli::main_for_any([Target::declaring::<Builtin>(Builtin::declare_all())])
}
