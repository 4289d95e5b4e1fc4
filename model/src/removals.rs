//! MACHINE `Removals` REFINES `Operations`: the arrays under a batch of removals.
//!
//! oldDom and oldSize are domD and sizeD before the call, and V, which is `list` here, is its keys
//! so far.

use crate::sets::{apply, image};
use crate::{Set, ref1};

/// The component's name in the Event-B text.
pub const NAME: &str = "Removals";

/// oldDom ∈ 0‥N−1 → 0‥N−1 ∧ oldSize ∈ sizeD‥N
pub fn old(n: i64, old_dom: &[i64], old_size: i64, size_d: i64) -> bool {
    ref1::inv1(n, old_dom) && (size_d..=n).contains(&old_size)
}

/// D = oldDom\[0‥oldSize−1\] ∖ V
pub fn keys(old_dom: &[i64], old_size: i64, list: &Set, d: &Set) -> bool {
    *d == image(old_dom, 0..old_size).minus(list)
}

/// ∀i· i ∈ oldSize‥N−1 ⇒ mapD(oldDom(i)) = i
pub fn kept(n: i64, old_dom: &[i64], old_size: i64, map_d: &[i64]) -> bool {
    (old_size..n).all(|i| apply(old_dom, i).and_then(|v| apply(map_d, v)) == Some(i))
}

/// INITIALISATION
pub mod initialisation {
    pub use super::call::act8;

    /// oldDom, oldSize ≔ (0‥N−1) ◁ id, N
    pub fn act7(n: i64) -> (Vec<i64>, i64) {
        ((0..n).collect(), n)
    }
}

/// EVENT call
pub mod call {
    pub use crate::operations::clear::act2 as act8;

    /// oldDom, oldSize ≔ domD, sizeD
    pub fn act7(dom_d: &[i64], size_d: i64) -> (Vec<i64>, i64) {
        (dom_d.to_vec(), size_d)
    }
}

/// EVENT remove
pub mod remove {
    pub use crate::operations::insert::act2 as act8;
}

/// EVENT reply. Its theorems are the conjuncts of one `subtract`, from the arrays before the call.
pub mod reply {
    pub use crate::operations::subtract::{members, size, tail};
}
