//! The `sparsecheck` command.

fn main() -> std::process::ExitCode {
    sparsecheck::cli::main::<sparsecheck::Builtin>()
}
