//! How far a run took one operation.

/// What the calls of one operation came to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Reach {
    pub(crate) calls: u64,
    /// The most members that a set had when it was called. For a start, those that it made.
    pub(crate) largest_size: usize,
    /// Between one start and the next.
    pub(crate) most_calls_on_a_set: u64,
    /// In values of a list, or turns of a batch.
    pub(crate) longest_list: usize,
    /// Whether a call returned a boolean.
    pub(super) has_answered: bool,
    /// Whether a call stated that some key left or joined.
    pub(crate) has_stated_a_key: bool,
    /// The number of the trace that had the latest call, and how many calls came before that trace.
    latest_trace: (u64, u64),
}

impl Reach {
    #[inline]
    pub(super) fn count(&mut self, trace: u64, size: usize, list: usize) {
        if self.latest_trace.0 != trace {
            self.latest_trace = (trace, self.calls);
        }
        self.calls += 1;
        self.largest_size = self.largest_size.max(size);
        self.most_calls_on_a_set = (self.most_calls_on_a_set).max(self.calls - self.latest_trace.1);
        self.longest_list = self.longest_list.max(list);
    }

    pub(super) fn add(&mut self, other: &Self) {
        self.calls += other.calls;
        self.has_answered |= other.has_answered;
        self.has_stated_a_key |= other.has_stated_a_key;
        self.largest_size = self.largest_size.max(other.largest_size);
        self.most_calls_on_a_set = self.most_calls_on_a_set.max(other.most_calls_on_a_set);
        self.longest_list = self.longest_list.max(other.longest_list);
    }
}
