//! sparsecheck's command line, with your set as its subject:
//! `cargo run --manifest-path fuzz/private/Cargo.toml --example sparsecheck -- --help`

use private::conformance_adapter as adapter;

fn main() -> std::process::ExitCode {
    sparsecheck::cli::main::<adapter::Adapter>()
}
