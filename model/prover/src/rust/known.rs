//! What is known in a stage, and which of it the solver is told.
//!
//! A fact holds for every `x`, but is given at only a few, since each instance costs time. Leaving
//! out a fact or an instance can lose a proof, but cannot make one.

use std::collections::BTreeSet;

use super::value::{Term, all, bind, mentions};

/// The labels of the facts that are given at each index that the code touches.
const EVERYWHERE: [&str; 7] = ["inv1", "inv2", "inv4", "inv5", "unseen", "same", "kept"];

/// A fact with one of these words is given just to goals that have the word too, unless the method
/// needs it throughout.
const TOPICS: [&str; 3] = ["saved_size", "start", "stays"];

#[derive(Clone, Default)]
pub struct Known {
    /// Each is given at `x` and at `points`.
    pub facts: BTreeSet<Term>,
    pub points: BTreeSet<Term>,
    /// Those of `facts` that are given at `touched` too.
    pub everywhere: BTreeSet<Term>,
    pub touched: BTreeSet<Term>,
    /// Those of `TOPICS` that the method needs throughout.
    pub topics: &'static [&'static str],
}

impl Known {
    pub fn insert(&mut self, label: &str, fact: Term) {
        if EVERYWHERE.contains(&label) {
            self.everywhere.insert(fact.clone());
        }
        self.facts.insert(fact);
    }

    /// Has no model if `claim` follows.
    pub fn denial(&self, claim: &str) -> Term {
        let helps = |fact: &&Term| {
            let topic = TOPICS.iter().find(|topic| mentions(fact, topic));
            topic.is_none_or(|topic| self.topics.contains(topic) || mentions(claim, topic))
        };
        let facts = all(self.facts.iter().filter(helps).cloned());
        let at_points = instances(&facts, &self.points);
        let at_touched = instances(&all(self.everywhere.clone()), &self.touched);
        format!("(and {facts} {at_points} {at_touched} (not {claim}))")
    }

    /// Every fact, at each of `points`.
    pub fn at(&self, points: impl IntoIterator<Item = impl ToString>) -> Term {
        instances(&all(self.facts.clone()), points)
    }

    /// Every instance that a goal may be given, and more.
    pub fn in_full(&self) -> Term {
        self.at(self
            .points
            .union(&self.touched)
            .map(String::as_str)
            .chain(["x"]))
    }
}

/// No definition in the script mentions `x`, so `let` replaces every occurrence.
fn instances(formula: &str, points: impl IntoIterator<Item = impl ToString>) -> Term {
    all((points.into_iter()).map(|point| bind(&[("x", point.to_string())], formula)))
}
