//! CONTEXT `Ctx2` EXTENDS `Ctx1`: a caller's universe is LO‥LO+N−1.

/// The component's name in the Event-B text.
pub const NAME: &str = "Ctx2";

/// LO ∈ ℤ, which only gives LO its type.
pub fn axm2(_lo: i64) -> bool {
    true
}
