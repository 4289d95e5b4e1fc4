//! CONTEXT `Ctx1` EXTENDS `Ctx`: facts about any two arrays that are each other's inverse.
//!
//! The arguments after `n` are the variables that the theorem's outer ∀ binds.

use crate::ref1::{inv1, inv2, inv4, inv5, inv7};
use crate::sets::{apply, overridden};

/// The component's name in the Event-B text.
pub const NAME: &str = "Ctx1";

/// The premise of both theorems: ref1's inv1, inv2, inv4 and inv5, said of f and g.
pub fn are_inverse(n: i64, f: &[i64], g: &[i64]) -> bool {
    inv1(n, f) && inv2(n, g) && inv4(n, f, g) && inv5(n, f, g)
}

/// f and g are inverse ⇒ (∀x,v· … g(v) = x ⇔ f(x) = v)
pub fn thm1(n: i64, f: &[i64], g: &[i64]) -> bool {
    !are_inverse(n, f, g) || inv7(n, f, g)
}

/// f and g are inverse ∧ i ∈ 0‥N−1 ∧ j ∈ 0‥N−1 ⇒ they are inverse after [`swapped`]
pub fn thm2(n: i64, f: &[i64], g: &[i64], i: i64, j: i64) -> bool {
    let premise = are_inverse(n, f, g) && (0..n).contains(&i) && (0..n).contains(&j);
    !premise || swapped(f, g, i, j).is_some_and(|(f, g)| inv4(n, &f, &g))
}

/// f <+ {i ↦ f(j), j ↦ f(i)} and g <+ {f(i) ↦ j, f(j) ↦ i}
pub fn swapped(f: &[i64], g: &[i64], i: i64, j: i64) -> Option<(Vec<i64>, Vec<i64>)> {
    let (f_i, f_j) = (apply(f, i)?, apply(f, j)?);
    Some((
        overridden(f, &[(i, f_j), (j, f_i)])?,
        overridden(g, &[(f_i, j), (f_j, i)])?,
    ))
}
