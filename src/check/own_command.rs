//! The command line that `init rust` gives a package, which has the package's set as its subject.

use std::env;
use std::path::Path;

use crate::text::shell_word;

/// Where the package's adapter is.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Adapter {
    /// It sees the crate's public items.
    InTests,
    /// It sees private ones too.
    InTheCrate,
}

impl Adapter {
    /// The source of the command line.
    pub(crate) fn program(self) -> &'static str {
        match self {
            Self::InTests => "tests/conformance/cli.rs",
            Self::InTheCrate => "fuzz/private/cli.rs",
        }
    }

    /// `profile` is empty, or ends in a space.
    pub(crate) fn command(self, profile: &str, action: &str) -> String {
        let options = match self {
            Self::InTests => "--example sparsecheck --features sparsecheck/cli",
            Self::InTheCrate => "--manifest-path fuzz/private/Cargo.toml --example sparsecheck",
        };
        format!("cargo run {profile}{options} -- {action}")
    }

    /// That of the present folder, if it has been set up for Rust.
    pub(crate) fn here() -> Option<Self> {
        let mut places = [Self::InTests, Self::InTheCrate].into_iter();
        places.find(|it| Path::new(it.program()).exists())
    }
}

/// The command that runs `action` on the set of the present folder.
pub(crate) fn own_command(action: &str) -> Option<String> {
    let command = Adapter::here()?.command("", action);
    // Cargo runs a test in its package's folder, which need not be the shell's.
    let here = env::current_dir().ok()?;
    let shell = env::var_os("PWD").and_then(|it| Path::new(&it).canonicalize().ok());
    Some(
        match shell
            .as_ref()
            .map(|shell| here.strip_prefix(shell).unwrap_or(&here))
        {
            Some(way) if way != Path::new("") => format!("cd {} && {command}", shell_word(way)),
            _ => command,
        },
    )
}
