//! What a call returned.

/// What a set returned from a step.
///
/// A `bool` becomes one by `into`. For `contains` it says whether the value is a member, and for
/// any other step on values whether the members changed: so a `put` of a member returns `false`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Answer {
    pub(crate) result: Option<bool>,
}

impl Answer {
    /// The call returns nothing to check.
    pub const NONE: Self = Self { result: None };
}

impl From<bool> for Answer {
    fn from(result: bool) -> Self {
        let result = Some(result);
        Self { result }
    }
}
