//! The Event-B and Rust parts of `model/prove`.

use std::process::ExitCode;

use sparsecheck_prover::project::Text;
use sparsecheck_prover::row::Row;
use sparsecheck_prover::{Result, report, rust, smt};

const USAGE: &str = "\
usage: sparsecheck-prover FOLDER (prove | smt OBLIGATION | export-rodin FILE.zip)
       sparsecheck-prover REPOSITORY rust";

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match run(&Vec::from_iter(arguments.iter().map(String::as_str))) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(message) => {
            eprintln!("{message}");
            ExitCode::from(2)
        }
    }
}

/// Returns whether all passed.
fn print(rows: &[Row]) -> bool {
    for row in rows {
        println!("{row}");
    }
    rows.iter().all(Row::passed)
}

fn run(arguments: &[&str]) -> Result<bool> {
    let (folder, arguments) = arguments.split_first().ok_or(USAGE)?;
    if arguments == ["rust"] {
        // The controls change the set, so they mean nothing unless it is proved as it is.
        let root = folder.as_ref();
        return Ok(print(&rust::proofs(root)?) && print(&rust::controls(root)?));
    }
    let text = Text::read(folder.as_ref())?;
    match *arguments {
        ["prove"] => {
            return Ok(print(&report::proofs(&text)?) & print(&report::controls(&text)?));
        }
        ["smt", name] => {
            let obligations = text.obligations()?;
            let found = obligations
                .iter()
                .find(|obligation| obligation.name == name);
            let obligation = found.ok_or(format!(
                "no obligation is named {name}; names look like Domain/remove/inv1/INV"
            ))?;
            for goal in obligation
                .sequent
                .goals(&text.hints(&obligations)?.get(name))?
            {
                println!("{}(check-sat)\n(reset)", smt::counterexample(&goal)?);
            }
        }
        ["export-rodin", path] => {
            std::fs::write(path, text.rodin_archive()?)
                .map_err(|error| format!("cannot write {path}: {error}"))?;
        }
        _ => return Err(USAGE.into()),
    }
    Ok(true)
}
