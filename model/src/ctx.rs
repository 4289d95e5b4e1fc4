//! CONTEXT `Ctx`: the universe is 0‥N−1.

/// The component's name in the Event-B text.
pub const NAME: &str = "Ctx";

/// N ∈ ℕ1
pub fn axm1(n: i64) -> bool {
    n >= 1
}
