//! What each method must do, in the words of `invariants.rs` and under the labels of Event-B.

use super::invariants::{Claim, TAIL};
use super::loops::{self, Loop};
use crate::Result;

const SAME_ARRAYS: Claim = (
    "arrays",
    "(=> (bvult x N) (and (= (select dom x) (select dom0 x)) (= (select map x) (select map0 x))))",
);

const CHANGED: Claim = ("result", "(= (= result #b1) (distinct size size0))");

/// What follows the set in a call.
#[derive(Clone, Copy)]
pub enum Argument {
    Nothing,
    /// Any i32.
    Value,
    /// A set whose size, `saved`, is at most N.
    Earlier,
}

/// A method, which `model/rust/entries.rs` calls from `event_NAME`.
pub struct Event {
    pub name: &'static str,
    pub argument: Argument,
    /// What holds at the return, besides the invariants.
    pub claims: &'static [Claim],
    pub turns: Option<&'static Loop>,
}

#[rustfmt::skip]
pub const EVENTS: &[Event] = &[
    Event { name: "contains", argument: Argument::Value, turns: None, claims: &[
        ("inv6", "(= member (member0 x))"),
        ("size", "(= size size0)"),
        TAIL,
        SAME_ARRAYS,
        ("result", "(= (= result #b1) (member0 v))"),
    ]},
    Event { name: "remove", argument: Argument::Value, turns: None, claims: &[
        ("inv6", "(= member (and (member0 x) (distinct x v)))"),
        ("size", "(= size (ite (member0 v) last size0))"),
        TAIL,
        ("act1", "(=> (bvult x N) (= (select dom x) (ite (member0 v) (select (act1 last) x) (select dom0 x))))"),
        ("act2", "(=> (bvult x N) (= (select map x) (ite (member0 v) (select (act2 last) x) (select map0 x))))"),
        ("result", "(= (= result #b1) (member0 v))"),
    ]},
    Event { name: "bind", argument: Argument::Value, turns: None, claims: &[
        ("inv6", "(= member (and (member0 x) (= x v)))"),
        ("size", "(and (= size (ite (member0 v) one zero)) (bvule size size0))"),
        TAIL,
        ("act1", "(=> (bvult x N) (= (select dom x) (ite (member0 v) (select (act1 zero) x) (select dom0 x))))"),
        ("act2", "(=> (bvult x N) (= (select map x) (ite (member0 v) (select (act2 zero) x) (select map0 x))))"),
        CHANGED,
    ]},
    Event { name: "clear", argument: Argument::Nothing, turns: None, claims: &[
        ("inv6", "(not member)"),
        ("size", "(= size zero)"),
        TAIL,
        CHANGED,
    ]},
    Event { name: "insert", argument: Argument::Value, turns: None, claims: &[
        ("inv6", "(= member (or (member0 x) (and added (not open0) (= x v))))"),
        ("size", "(= size (ite (and added (not open0)) (bvadd size0 one) size0))"),
        // Only a value that is added leaves the tail.
        ("tail", "(=> (and (bvult x N) (or open0 (not added))) (= (select dom x) (select dom0 x)))"),
        ("result", "(= result (ite open0 #x02 (ite (bvuge v N) #x03 (ite added #x01 #x00))))"),
    ]},
    Event { name: "put_back", argument: Argument::Earlier, turns: None, claims: &[
        // By Backtracking's inv14, these are the members that the checkpoint saw.
        ("inv6", "(= member (and (bvult x N) (bvult (select map0 x) saved)))"),
        ("size", "(= size saved)"),
        TAIL,
        SAME_ARRAYS,
    ]},
    Event { name: "retain", argument: Argument::Nothing, turns: Some(&loops::RETAIN), claims: NARROW },
    Event { name: "intersect", argument: Argument::Nothing, turns: Some(&loops::INTERSECT), claims: NARROW },
];

pub fn named(name: &str) -> Result<&'static Event> {
    let event = EVENTS.iter().find(|event| event.name == name);
    event.ok_or(format!("no event is named {name}"))
}

/// The event `narrow`, where `S` is the values that the caller has kept or given.
const NARROW: &[Claim] = &[
    ("inv6", "(= member (and (member0 x) (select S x)))"),
    ("size", "(bvule size size0)"),
    TAIL,
    CHANGED,
];
