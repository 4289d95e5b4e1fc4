//! The invariants of the two loops, in the words of `invariants.rs` and three more.
//!
//! `k`, `S` and `more` are no variables of the code. They sum up the calls that it has made of the
//! caller's closure or iterator: `k` is a count, `S` is a set of values that starts empty, and
//! `more` says that another call is due. It must be so at the head of the loop, and not at the end.

use super::invariants::{Claim, TAIL};
use super::path::Call;
use super::value::{Term, all};
use crate::Result;

pub struct Loop {
    /// `k` and `more` before any call.
    start: [&'static str; 2],
    rules: &'static [Rule],
    /// Holds at the head of the loop, besides the set's invariants.
    pub invariant: &'static [Claim],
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
pub const RETAIN: Loop = Loop {
    start: ["size0", "(distinct size0 zero)"],
    rules: &[Rule {
        callee: "keeps",
        allowed: "(= (bvsub argument base0) (select dom0 (bvsub k one)))",
        next: ["(bvsub k one)", "(store S (bvsub argument base0) (= answer #b1))", "(distinct k one)"],
    }],
    invariant: &[
        ("sizes", "(and (bvult zero k) (bvule k size) (bvule size size0))"),
        ("unseen", "(=> (bvult x k) (= (select dom x) (select dom0 x)))"),
        ("members", "(=> (bvult x N) (= member (and (member0 x) (or (bvult (select map0 x) k) (select S x)))))"),
        TAIL,
    ],
};

/// `k` different members have been given, and they come first.
#[rustfmt::skip]
pub const INTERSECT: Loop = Loop {
    start: ["zero", "true"],
    rules: &[
        Rule { callee: "has_more", allowed: "true", next: ["k", "S", "(= answer #b1)"] },
        Rule { callee: "gives", allowed: "true", next: [
            "(let ((u (bvsub answer base0))) (ite (and (member0 u) (not (select S u))) (bvadd k one) k))",
            "(store S (bvsub answer base0) true)",
            "more",
        ]},
    ],
    invariant: &[
        ("sizes", "(and (bvule k size) (= size size0))"),
        ("members", "(=> (bvult x N) (= member (member0 x)))"),
        ("kept", "(=> (bvult x N) (= (bvult (select map x) k) (and (member0 x) (select S x))))"),
        TAIL,
    ],
};

/// `k`, `S` and `more`.
#[derive(Clone)]
pub struct Summary(pub [Term; 3]);

impl Summary {
    /// `formula`, of these three.
    pub fn bind(&self, formula: &str) -> Term {
        let [k, set, more] = &self.0;
        format!("(let ((k {k}) (S {set}) (more {more})) {formula})")
    }
}

/// For a method that has no closure or iterator.
const NO_CALLS: Loop = Loop {
    start: ["zero", "false"],
    rules: &[],
    invariant: &[],
};

impl Loop {
    pub fn or_none(turns: Option<&'static Loop>) -> &'static Loop {
        turns.unwrap_or(&NO_CALLS)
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
