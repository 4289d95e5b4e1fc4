//! sparsecheck's command line, with your set as its subject:
//! `cargo run --example sparsecheck --features sparsecheck/cli -- --help`

mod adapter;

fn main() -> std::process::ExitCode {
    sparsecheck::cli::main::<adapter::Adapter>()
}
