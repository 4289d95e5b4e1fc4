//! What all methods share, in SMT-LIB: a vocabulary, and the invariants of `SparseSets_ref1`.
//!
//! | Name | Meaning |
//! |---|---|
//! | `dom`, `map`, `size`, `base`, `open` | the set now; `open` says that a checkpoint is |
//! | `dom0`, `map0`, `size0`, `base0`, `open0` | the set at the call |
//! | `member`, `member0` | whether `x` is in the set now; whether a value was at the call |
//! | `v`, `result` | the argument and the result |
//! | `x` | any index or value: each formula holds for all of them |
//!
//! A value is its offset from `base0`, so the universe is 0‥N−1, as in the machines.

/// A formula under its label.
pub type Claim = (&'static str, &'static str);

/// The names that need no set to be defined.
pub const VOCABULARY: &str = "
    (define-sort Word () (_ BitVec 32))
    (declare-const N Word) (declare-const x Word) (declare-const v Word) (declare-const saved Word)
    (declare-const dom0 (Array Word Word)) (declare-const map0 (Array Word Word))
    (declare-const size0 Word)
    (define-fun zero () Word #x00000000)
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
    ("frame", "(and (= dom_length (wide N)) (= map_length (wide N)) (= base base0) (= open open0))"),
    ("inv1", "(=> (bvult x N) (bvult (select dom x) N))"),
    ("inv2", "(=> (bvult x N) (bvult (select map x) N))"),
    ("inv3", "(bvule wide_size (wide N))"),
    ("inv4", "(=> (bvult x N) (= (select map (select dom x)) x))"),
    ("inv5", "(=> (bvult x N) (= (select dom (select map x)) x))"),
];

/// Arithmetic on 32 bits wraps. This says that `v` is all the same what the machines mean by it:
/// in a universe that fits in i32, it is below N just where the value lies in the universe.
pub const OFFSETS: &str = "
    (let ((least ((_ sign_extend 32) base0)) (value ((_ sign_extend 32) (bvadd v base0))))
        (=> (bvsle (bvadd least (wide N)) #x0000000080000000)
            (ite (bvult v N)
                (= value (bvadd least (wide v)))
                (or (bvslt value least) (bvsge value (bvadd least (wide N)))))))";

pub const TAIL: Claim = (
    "tail",
    "(=> (and (bvule size0 x) (bvult x N)) (= (select dom x) (select dom0 x)))",
);
