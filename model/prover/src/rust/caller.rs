//! How a method may use the caller's closure or iterator, in three more words.
//!
//! `k`, `S` and `more` are no variables of the code. They sum up the calls that it has made:
//! `k` is a count, `S` is a set of values that starts empty, and `more` says that another call is
//! due. It must be so at the head of the loop, and not at the end.

use super::path::Call;
use super::value::{Term, all, bind};
use crate::Result;

pub struct Caller {
    /// `k` and `more` before any call.
    start: [&'static str; 2],
    rules: &'static [Rule],
}

/// What a call with an `argument` and an `answer` does.
struct Rule {
    callee: &'static str,
    allowed: &'static str,
    /// The new `k`, `S` and `more`.
    next: [&'static str; 3],
}

/// `k` members have not been asked about. Each is asked about once, so the closure may have state.
#[rustfmt::skip]
pub const CLOSURE: Caller = Caller {
    start: ["size0", "(distinct size0 zero)"],
    rules: &[Rule {
        callee: "keeps",
        allowed: "(= (bvsub argument base0) (select dom0 (bvsub k one)))",
        next: ["(bvsub k one)", "(store S (bvsub argument base0) (= answer #b1))", "(distinct k one)"],
    }],
};

/// `k` different members have been given.
#[rustfmt::skip]
pub const ITERATOR: Caller = Caller {
    start: ["zero", "true"],
    rules: &[
        Rule { callee: "has_more", allowed: "true", next: ["k", "S", "(= answer #b1)"] },
        Rule { callee: "gives", allowed: "true", next: [
            "(let ((u (bvsub answer base0))) (ite (and (member0 u) (not (select S u))) (bvadd k one) k))",
            "(store S (bvsub answer base0) true)",
            "more",
        ]},
    ],
};

/// `k`, `S` and `more`.
#[derive(Clone)]
pub struct Summary(pub [Term; 3]);

impl Summary {
    /// `formula`, of these three.
    pub fn bind(&self, formula: &str) -> Term {
        let [k, set, more] = self.0.clone();
        bind(&[("k", k), ("S", set), ("more", more)], formula)
    }
}

/// For a method that has no closure or iterator.
const NO_CALLS: Caller = Caller {
    start: ["zero", "false"],
    rules: &[],
};

impl Caller {
    pub fn or_none(caller: Option<&'static Caller>) -> &'static Caller {
        caller.unwrap_or(&NO_CALLS)
    }

    pub fn start(&self) -> Summary {
        let [k, more] = self.start;
        Summary([k, "((as const (Array Word Bool)) false)", more].map(Term::from))
    }

    /// The summary after `calls`, and that each of them was allowed.
    pub fn follow(&self, mut summary: Summary, calls: &[Call]) -> Result<(Summary, Term)> {
        let mut allowed = Vec::new();
        for call in calls {
            let rule = self.rules.iter().find(|rule| rule.callee == call.name);
            let rule = rule.ok_or(format!("unknown call of `@caller_{}`", call.name))?;
            let (argument, answer) = (call.arguments.first(), &call.answer);
            let argument = argument.map_or("zero", |argument| &argument.term);
            let bind = |formula: &str| {
                summary.bind(&format!(
                    "(let ((argument {argument}) (answer {answer})) {formula})"
                ))
            };
            allowed.push(bind(&format!("(and more {})", rule.allowed)));
            summary = Summary(rule.next.map(bind));
        }
        Ok((summary, all(allowed)))
    }
}
