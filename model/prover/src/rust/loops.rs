//! The invariants of the loops, in the words of `invariants.rs`, `caller.rs` and their events.

use super::invariants::{Claim, TAIL};

pub struct Loop {
    /// When the method takes this loop, and not a later one in its list.
    pub when: &'static str,
    /// Variables of the proof: each has a name, a first value, and its value a turn later.
    pub variables: &'static [[&'static str; 3]],
    /// What a register of the compiled loop may hold.
    pub meanings: &'static [&'static str],
    /// More values of `x` at which the solver needs what is known.
    pub points: &'static [&'static str],
    /// Falls at each turn. Without one, each turn must call the caller's code.
    pub variant: Option<&'static str>,
    /// Holds at the head of the loop, besides the set's invariants.
    pub invariant: &'static [Claim],
    /// Proved at the head of the loop, and then known in the turn.
    pub lemmas: &'static [Claim],
}

const PLAIN: Loop = Loop {
    when: "true",
    variables: &[],
    meanings: &["k", "(bvsub k one)", "size"],
    points: &[],
    variant: None,
    invariant: &[],
    lemmas: &[],
};

/// The first `k` members are still to be asked about.
#[rustfmt::skip]
pub const RETAIN: Loop = Loop {
    points: &["(bvsub k one)"],
    invariant: &[
        ("sizes", "(and (bvult zero k) (bvule k size) (bvule size size0))"),
        ("unseen", "(=> (bvult x k) (= (select dom x) (select dom0 x)))"),
        ("members", "(=> (bvult x N) (= member (and (member0 x) (or (bvult (select map0 x) k) (select S x)))))"),
        TAIL,
    ],
    ..PLAIN
};

/// The `k` members that have been given come first.
#[rustfmt::skip]
pub const INTERSECT: Loop = Loop {
    invariant: &[
        ("sizes", "(and (bvule k size) (= size size0))"),
        ("same", "(=> (bvult x N) (= member (member0 x)))"),
        ("kept", "(=> (bvult x N) (= (bvult (select map x) k) (and (member0 x) (select S x))))"),
        TAIL,
    ],
    ..PLAIN
};

/// `min` and `max`.
#[rustfmt::skip]
pub const EXTREME: &[Loop] = &[
    // Walks from one edge of the window to `at`, and gives up after `left` more offsets.
    Loop {
        variables: &[["at", "edge", "(inwards at)"], ["left", "size0", "(bvsub left one)"]],
        meanings: &["at", "left"],
        points: &["(select dom0 zero)"],
        variant: Some("left"),
        invariant: &[
            ("range", "(and (bvule start0 at) (bvule at end0) (bvult zero left) (bvule left size0))"),
            ("passed", "(not (and (member0 x) (passed x at)))"),
        ],
        ..PLAIN
    },
    // Reads all the members instead. `best` is the best of the first `seen`.
    Loop {
        variables: &[
            ["seen", "one", "(bvadd seen one)"],
            ["best", "(select dom0 zero)", "(ite (beats best (select dom0 seen)) best (select dom0 seen))"],
        ],
        meanings: &["seen", "(bvsub seen one)", "(bvadd best base0)"],
        points: &["seen", "best", "(select dom0 seen)"],
        variant: Some("(bvnot seen)"),
        invariant: &[
            ("range", "(and (bvult zero seen) (bvult seen size0) (member0 best))"),
            ("best", "(not (and (bvult x N) (bvult (select map0 x) seen) (beats x best)))"),
        ],
        // The code compares values, and the invariant offsets.
        lemmas: &[("order", "(let ((new (select dom0 seen)))
            (= (beats_value (bvadd best base0) (bvadd new base0)) (beats best new)))")],
        ..PLAIN
    },
];

/// `remove_below` and `remove_above`, which drop the offsets from `from` up to `to`.
#[rustfmt::skip]
pub const CUT: &[Loop] = &[
    // Removes each of them in turn, and has come to `at`.
    Loop {
        when: "(bvult (bvsub to from) size0)",
        variables: &[["at", "from", "(bvadd at one)"]],
        meanings: &["at", "size"],
        variant: Some("(bvnot at)"),
        invariant: &[
            ("range", "(and (bvule from at) (bvult at to) (bvule size size0))"),
            ("members", "(=> (bvult x N) (= member (and (member0 x) (not (and (bvule from x) (bvult x at))))))"),
            TAIL,
        ],
        ..PLAIN
    },
    // Looks at each member instead, as `retain` does. The first `left` are still to come.
    Loop {
        variables: &[["left", "size0", "(bvsub left one)"]],
        meanings: &["left", "(bvsub left one)", "size"],
        points: &["(bvsub left one)"],
        variant: Some("left"),
        invariant: &[
            ("sizes", "(and (bvult zero left) (bvule left size) (bvule size size0))"),
            ("unseen", "(=> (bvult x left) (= (select dom x) (select dom0 x)))"),
            ("members", "(=> (bvult x N) (= member (and (member0 x)
                (or (bvult (select map0 x) left) (not (and (bvule from x) (bvult x to)))))))"),
            TAIL,
        ],
        ..PLAIN
    },
];
