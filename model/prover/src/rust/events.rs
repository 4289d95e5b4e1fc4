//! What each method must do, in the words of `invariants.rs` and under the labels of Event-B.

use super::caller::{self, Caller};
use super::invariants::{Claim, FITS, TAIL};
use super::loops::{self, Loop};
use crate::Result;

const SAME_ARRAYS: Claim = (
    "arrays",
    "(=> (bvult x N) (and (= (select dom x) (select dom0 x)) (= (select map x) (select map0 x))))",
);

const CHANGED: Claim = ("result", "(= (= result #b1) (distinct size size0))");

const SAME_DEPTH: Claim = (
    "depth",
    "(and (= depth depth0) (= next_serial next_serial0))",
);

const SAME_MEMBERS: Claim = ("inv6", "(= member (member0 x))");

const SAME_SIZE: Claim = ("size", "(= size size0)");

/// What follows the set in a call.
#[derive(Clone, Copy)]
pub enum Argument {
    Nothing,
    /// Any i32.
    Value,
    /// A checkpoint with any fields.
    Checkpoint,
}

/// A method, which `model/rust/entries.rs` calls from `event_NAME`.
pub struct Event {
    pub name: &'static str,
    pub argument: Argument,
    /// Definitions for its claims and its loops.
    pub words: &'static [&'static str],
    /// Assumed at the call, besides the invariants.
    pub premise: &'static str,
    /// Those of the `TOPICS` in `known.rs` that all its goals need.
    pub topics: &'static [&'static str],
    /// Proved at the call, and then known throughout.
    pub lemmas: &'static [Claim],
    /// What holds at the return, besides the invariants.
    pub claims: &'static [Claim],
    pub caller: Option<&'static Caller>,
    /// In the order in which it may come to them.
    pub loops: &'static [Loop],
}

const PLAIN: Event = Event {
    name: "",
    argument: Argument::Nothing,
    words: &[],
    premise: "true",
    topics: &[],
    lemmas: &[],
    claims: &[],
    caller: None,
    loops: &[],
};

#[rustfmt::skip]
pub const EVENTS: &[Event] = &[
    Event { name: "contains", argument: Argument::Value, claims: &[
        SAME_MEMBERS,
        SAME_SIZE,
        TAIL,
        SAME_ARRAYS,
        ("result", "(= (= result #b1) (member0 v))"),
        SAME_DEPTH,
    ], ..PLAIN },
    Event { name: "remove", argument: Argument::Value, claims: &[
        ("inv6", "(= member (and (member0 x) (distinct x v)))"),
        ("size", "(= size (ite (member0 v) last size0))"),
        TAIL,
        ("act1", "(=> (bvult x N) (= (select dom x) (ite (member0 v) (select (act1 last) x) (select dom0 x))))"),
        ("act2", "(=> (bvult x N) (= (select map x) (ite (member0 v) (select (act2 last) x) (select map0 x))))"),
        ("result", "(= (= result #b1) (member0 v))"),
        SAME_DEPTH,
    ], ..PLAIN },
    Event { name: "bind", argument: Argument::Value, claims: &[
        ("inv6", "(= member (and (member0 x) (= x v)))"),
        ("size", "(and (= size (ite (member0 v) one zero)) (bvule size size0))"),
        TAIL,
        ("act1", "(=> (bvult x N) (= (select dom x) (ite (member0 v) (select (act1 zero) x) (select dom0 x))))"),
        ("act2", "(=> (bvult x N) (= (select map x) (ite (member0 v) (select (act2 zero) x) (select map0 x))))"),
        CHANGED,
        SAME_DEPTH,
    ], ..PLAIN },
    Event { name: "clear", claims: &[
        ("inv6", "(not member)"),
        ("size", "(= size zero)"),
        TAIL,
        CHANGED,
        SAME_DEPTH,
    ], ..PLAIN },
    Event { name: "insert", argument: Argument::Value, claims: &[
        ("inv6", "(= member (or (member0 x) (and added (= depth0 none) (= x v))))"),
        ("size", "(= size (ite (and added (= depth0 none)) (bvadd size0 one) size0))"),
        // Only a value that is added leaves the tail.
        ("tail", "(=> (and (bvult x N) (or (distinct depth0 none) (not added))) (= (select dom x) (select dom0 x)))"),
        ("result", "(= result (ite (distinct depth0 none) #x02 (ite (bvuge v N) #x03 (ite added #x01 #x00))))"),
        SAME_DEPTH,
    ], ..PLAIN },
    Event { name: "retain", caller: Some(&caller::CLOSURE), loops: &[loops::RETAIN], claims: NARROW, ..PLAIN },
    Event { name: "intersect", caller: Some(&caller::ITERATOR), loops: &[loops::INTERSECT], claims: NARROW, ..PLAIN },
    Event { name: "min", words: &["
        (define-fun beats ((u Word) (w Word)) Bool (bvult u w))
        (define-fun beats_value ((a Word) (b Word)) Bool (bvslt a b))
        (define-fun edge () Word start0)
        (define-fun inwards ((at Word)) Word (bvadd at one))
        (define-fun passed ((u Word) (at Word)) Bool (bvult u at))
    "], ..EXTREME },
    Event { name: "max", words: &["
        (define-fun beats ((u Word) (w Word)) Bool (bvugt u w))
        (define-fun beats_value ((a Word) (b Word)) Bool (bvsgt a b))
        (define-fun edge () Word end0)
        (define-fun inwards ((at Word)) Word (bvsub at one))
        (define-fun passed ((u Word) (at Word)) Bool (bvuge u at))
    "], ..EXTREME },
    Event { name: "remove_below", words: &[CLAMP, "
        (define-fun stays ((u Word)) Bool (bvsge (bvadd u base0) (bvadd v base0)))
        (define-fun from () Word start0)
        (define-fun to () Word (clamp bound))
    "], ..CUT },
    Event { name: "remove_above", words: &[CLAMP, "
        (define-fun stays ((u Word)) Bool (bvsle (bvadd u base0) (bvadd v base0)))
        (define-fun from () Word (clamp (bvadd bound (wide one))))
        (define-fun to () Word end0)
    "], ..CUT },
    Event {
        name: "save",
        topics: &["start"],
        argument: Argument::Checkpoint,
        premise: "(and (bvult depth0 capacity0) (distinct next_serial0 (bvnot none)))",
        claims: &[
            SAME_MEMBERS,
            SAME_SIZE,
            TAIL,
            SAME_ARRAYS,
            ("entry", "(=> (= j depth0) (and (= saved_size (wide size0)) (= saved_serial next_serial0)
                (= saved_start start0) (= saved_end end0)))"),
            ("result", "(= (= result #b1) (and (= c_owner owner0) (= c_depth depth0) (= c_serial next_serial0)))"),
            ("depth", "(and (= depth (bvadd depth0 (wide one))) (= next_serial (bvadd next_serial0 (wide one))))"),
        ],
        ..PLAIN
    },
    Event { name: "restore", words: &[CODES, "
        (define-fun code () (_ BitVec 8) if_latest) (define-fun back () Bool (= code #x00))
    "], ..CLOSE },
    Event { name: "unwind", words: &[CODES, "
        (define-fun code () (_ BitVec 8) if_open) (define-fun back () Bool (= code #x00))
    "], ..CLOSE },
    Event { name: "commit", words: &[CODES, "
        (define-fun code () (_ BitVec 8) if_latest) (define-fun back () Bool false)
    "], ..CLOSE },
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
    SAME_DEPTH,
];

/// The result is `None`, which is all ones, or else a member that no other `beats`.
/// By `OFFSETS`, values are in the order of their offsets.
#[rustfmt::skip]
const EXTREME: Event = Event { premise: FITS, topics: &["start"], loops: loops::EXTREME, claims: &[
    SAME_MEMBERS,
    SAME_SIZE,
    TAIL,
    SAME_ARRAYS,
    ("result", "(let ((u (bvsub ((_ extract 31 0) result) base0)))
        (ite (= size0 zero)
            (= result (bvnot none))
            (and (= ((_ extract 63 32) result) zero) (member0 u) (not (and (member0 x) (beats x u))))))"),
    SAME_DEPTH,
], ..PLAIN };

/// The argument's offset without wrapping, and the nearest to an offset that the window has.
const CLAMP: &str = "
    (define-fun bound () Long (bvsub ((_ sign_extend 32) (bvadd v base0)) ((_ sign_extend 32) base0)))
    (define-fun clamp ((n Long)) Word
        (ite (bvslt n (wide start0)) start0 ((_ extract 31 0) (ite (bvslt n (wide end0)) n (wide end0)))))";

/// `stays` compares the values themselves, so these claims do not depend on `CLAMP`.
#[rustfmt::skip]
const CUT: Event = Event {
    argument: Argument::Value,
    premise: FITS,
    topics: &["start"],
    lemmas: &[
        ("range", "(and (bvule start0 from) (bvule from to) (bvule to end0))"),
        ("dropped", "(=> (member0 x) (= (stays x) (not (and (bvule from x) (bvult x to)))))"),
    ],
    loops: loops::CUT,
    claims: &[
        ("inv6", "(= member (and (member0 x) (stays x)))"),
        ("size", "(bvule size size0)"),
        TAIL,
        CHANGED,
        SAME_DEPTH,
    ],
    ..PLAIN
};

/// What `code` of `entries.rs` must give, if the checkpoint has to be open, or also the latest.
const CODES: &str = "
    (define-fun if_open () (_ BitVec 8) (ite (distinct c_owner owner0) #x01
        (ite (and (bvult c_depth depth0) (= c_serial c_saved_serial)) #x00 #x02)))
    (define-fun if_latest () (_ BitVec 8)
        (ite (and (= if_open #x00) (distinct (bvadd c_depth (wide one)) depth0)) #x03 if_open))";

/// Closing a checkpoint, where `back` says that the set goes back to it.
#[rustfmt::skip]
const CLOSE: Event = Event { argument: Argument::Checkpoint, topics: &["saved_size"], claims: &[
    ("inv6", "(= member (ite back (and (bvult x N) (bvult (wide (select map0 x)) c_saved_size)) (member0 x)))"),
    ("size", "(= wide_size (ite back c_saved_size (wide size0)))"),
    TAIL,
    SAME_ARRAYS,
    ("bounds", "(and (= start (ite back c_saved_start start0)) (= end (ite back c_saved_end end0)))"),
    ("result", "(= result code)"),
    ("depth", "(and (= depth (ite (= code #x00) c_depth depth0)) (= next_serial next_serial0))"),
], ..PLAIN };
