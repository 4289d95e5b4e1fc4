use std::fmt;

/// The variables of `SparseSets_ref1` and its refinements. They need not satisfy any invariant.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct State {
    /// domD: the members, then the removed values.
    pub dom_d: Vec<i64>,
    /// mapD: the index in domD of each value.
    pub map_d: Vec<i64>,
    /// sizeD: the number of members.
    pub size_d: i64,
}

impl State {
    /// A state from slices, arrays or vectors.
    pub fn new(dom_d: impl Into<Vec<i64>>, map_d: impl Into<Vec<i64>>, size_d: i64) -> Self {
        Self {
            dom_d: dom_d.into(),
            map_d: map_d.into(),
            size_d,
        }
    }
}

impl fmt::Display for State {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "domD = {:?}, mapD = {:?}, sizeD = {}",
            self.dom_d, self.map_d, self.size_d
        )
    }
}
