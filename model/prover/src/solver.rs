//! Runs cvc5 and z3. Their limits count work, not time, so a busy machine gives the same answers.

use std::io::Write;
use std::process::{Command, Stdio};

use crate::Result;

/// A solver with its options.
pub struct Solver {
    /// The program.
    pub name: &'static str,
    arguments: &'static [&'static str],
}

/// The better one at these proofs. Few goals take over a fifth of this limit.
pub const CVC5: Solver = Solver {
    name: "cvc5",
    arguments: &["--lang=smt2", "--enum-inst", "--rlimit-per=300000"],
};

/// The one that finds models, which it does far better without E-matching.
pub const Z3: Solver = Solver {
    name: "z3",
    arguments: &["-in", "smt.ematching=false", "rlimit=5000000"],
};

/// For bit-vectors and arrays, in the order to try them. z3 settles most goals at once, but on a
/// few it wanders, so it is stopped early. The hardest takes cvc5 under a fifth of its limit.
const FOR_BITS: [Solver; 2] = [
    Solver {
        name: "z3",
        arguments: &[
            "-in",
            "tactic.default_tactic=(then simplify solve-eqs simplify smt)",
            "smt.relevancy=0",
            "smt.phase_selection=0",
            "rlimit=500000",
        ],
    },
    Solver {
        name: "cvc5",
        arguments: &["--lang=smt2", "--rlimit-per=1000000"],
    },
];

/// Asks whether assertions about bit-vectors and arrays, with no quantifier, have a model.
pub fn check_bits(assertions: &str) -> Result<Answer> {
    for solver in FOR_BITS {
        match solver.check(&format!("(set-logic ALL)\n{assertions}"))? {
            Answer::Unknown => {}
            answer => return Ok(answer),
        }
    }
    Ok(Answer::Unknown)
}

/// What a solver says of some assertions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    /// They have a model.
    Sat,
    /// They have none.
    Unsat,
    /// It gave up.
    Unknown,
}

impl Solver {
    /// Asks whether the assertions have a model. Any output but the one answer is an error.
    pub fn check(&self, assertions: &str) -> Result<Answer> {
        let failed = |error| {
            format!(
                "cannot run {}: {error}. On Debian or Ubuntu: sudo apt-get install cvc5 z3",
                self.name
            )
        };
        let mut child = Command::new(self.name)
            .args(self.arguments)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .map_err(failed)?;
        let sent = writeln!(
            child.stdin.take().expect("stdin is piped"),
            "{assertions}(check-sat)"
        );
        let output = child.wait_with_output().map_err(failed)?;
        let (said, complained) = (
            String::from_utf8_lossy(&output.stdout),
            String::from_utf8_lossy(&output.stderr),
        );
        match (sent, said.trim()) {
            (Ok(()), "sat") => Ok(Answer::Sat),
            (Ok(()), "unsat") => Ok(Answer::Unsat),
            (Ok(()), "unknown") => Ok(Answer::Unknown),
            _ => Err(format!(
                "{} gave no answer ({}): {said}{complained}",
                self.name, output.status
            )),
        }
    }
}
