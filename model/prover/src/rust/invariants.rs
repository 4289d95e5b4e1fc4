//! What all methods share, in SMT-LIB: a vocabulary, and the invariants of the set and its stack.
//!
//! | Name | Meaning |
//! |---|---|
//! | `dom`, `map`, `size`, `base` | the set now |
//! | `start`, `end` | its window: the cached bounds |
//! | `depth`, `capacity`, `owner`, `next_serial` | its stack of checkpoints |
//! | `saved_size`, `saved_start`, `saved_end`, `saved_serial` | the stack's entry `j` |
//! | `later_size` | the size in its entry `later` |
//! | `dom0`, `start0`, `saved_size0` and so on | the same at the call |
//! | `member`, `member0` | whether `x` is in the set now; whether a value was at the call |
//! | `v`, `result` | the argument and the result |
//! | `c_owner`, `c_depth`, `c_serial` | the argument, if it is a checkpoint |
//! | `c_saved_size` and so on | the stack's entry `c_depth` at the call |
//! | `x`; `j`, `later` | any index or value; any depths. Each formula holds for all of them |
//!
//! A value is its offset from `base0`, so the universe is 0‥N−1, as in the machines.

/// A formula under its label.
pub type Claim = (&'static str, &'static str);

/// The names that need no set to be defined.
pub const VOCABULARY: &str = "
    (define-sort Word () (_ BitVec 32))
    (declare-const N Word) (declare-const x Word) (declare-const v Word)
    (define-sort Long () (_ BitVec 64))
    (declare-const j Long) (declare-const later Long)
    (declare-const c_owner Long) (declare-const c_depth Long) (declare-const c_serial Long)
    (declare-const dom0 (Array Word Word)) (declare-const map0 (Array Word Word))
    (declare-const size0 Word)
    (define-fun zero () Word #x00000000)
    (define-fun none () Long #x0000000000000000)
    (define-fun one () Word #x00000001)
    (define-fun wide ((n Word)) (_ BitVec 64) ((_ zero_extend 32) n))
    (define-fun member0 ((u Word)) Bool (and (bvult u N) (bvult (select map0 u) size0)))
    (define-fun last () Word (bvsub size0 one))
    (define-fun added () Bool (and (bvult v N) (not (member0 v))))
    ; ref2's two actions, for the swap that takes v to the index `to`.
    (define-fun act1 ((to Word)) (Array Word Word)
        (store (store dom0 (select map0 v) (select dom0 to)) to v))
    (define-fun act2 ((to Word)) (Array Word Word)
        (store (store map0 v to) (select dom0 to) (select map0 v)))
";

/// Assumed at the call, and proved at the return. By inv4 and inv5, `member` says that `x` is in
/// domD[0‥sizeD−1]. So inv6 is what defines D at the call, and each event has its own.
#[rustfmt::skip]
pub const INVARIANTS: &[Claim] = &[
    ("frame", "(and (= dom_length (wide N)) (= map_length (wide N)) (= base base0)
        (= owner owner0) (= capacity capacity0) (bvule depth capacity))"),
    ("inv1", "(=> (bvult x N) (bvult (select dom x) N))"),
    ("inv2", "(=> (bvult x N) (bvult (select map x) N))"),
    ("inv3", "(bvule wide_size (wide N))"),
    ("inv4", "(=> (bvult x N) (= (select map (select dom x)) x))"),
    ("inv5", "(=> (bvult x N) (= (select dom (select map x)) x))"),
    ("window", "(and (bvule start end) (bvule end N) (=> member (and (bvule start x) (bvult x end))))"),
    STACK,
    // A checkpoint's members are domD[0‥saved_size−1], so this is what keeps Backtracking's inv14.
    ("saved", "(=> (and (bvult j depth0) (bvult j depth)) (and
        (= saved_size saved_size0) (= saved_serial saved_serial0)
        (= saved_start saved_start0) (= saved_end saved_end0)
        (=> (bvult x N) (= (bvult (wide (select map x)) saved_size) (bvult (wide (select map0 x)) saved_size)))))"),
];

/// Backtracking's inv10, inv12 and inv13, and that each checkpoint's window holds its members.
/// It names nothing at the call, so it can be bound to other depths than `j` and `later`.
pub const STACK: Claim = (
    "stack",
    "(=> (bvult j depth) (and
        (bvule wide_size saved_size) (bvule saved_size (wide N))
        (=> (and (bvule j later) (bvult later depth)) (bvule later_size saved_size))
        (bvule saved_start saved_end) (bvule saved_end N)
        (=> (and (bvult x N) (bvult (wide (select map x)) saved_size))
            (and (bvule saved_start x) (bvult x saved_end)))))",
);

/// The universe ends at or before `i32::MAX`. By `frame`, no method changes that.
pub const FITS: &str = "(bvsle (bvadd ((_ sign_extend 32) base0) (wide N)) #x0000000080000000)";

/// Arithmetic on 32 bits wraps. This says that `v` is all the same what the machines mean by it:
/// given `FITS`, it is below N just where the value lies in the universe, and is then the value's
/// true distance from the base. So values are in the order of their offsets.
pub const OFFSETS: &str = "
    (let ((least ((_ sign_extend 32) base0)) (value ((_ sign_extend 32) (bvadd v base0))))
        (ite (bvult v N)
            (= value (bvadd least (wide v)))
            (or (bvslt value least) (bvsge value (bvadd least (wide N))))))";

pub const TAIL: Claim = (
    "tail",
    "(=> (and (bvule size0 x) (bvult x N)) (= (select dom x) (select dom0 x)))",
);
