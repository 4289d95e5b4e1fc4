//! A small constraint problem made from bytes, with its callbacks on abstract sets.

use sparsecheck_model::Set;
use sparsecheck_model::labeling::{Store, all_fixed, first_unfixed, unfixed, within};

/// How many values a domain may have.
const WIDTH: i64 = 4;

/// Two variables, each with a value, that may not hold together.
type Conflict = [(usize, i64); 2];

#[derive(Clone, Copy, Debug)]
pub enum Strength {
    /// Narrows nothing, and rejects nothing until every variable is fixed.
    Last,
    /// Narrows nothing, and rejects a conflict between fixed variables.
    Test,
    /// Follows only the variable that was narrowed, and so relies on the earlier calls.
    /// It rejects only by emptying a domain.
    Incremental,
    /// Leaves only the values of solutions.
    Perfect,
    /// A different one from call to call.
    Changing,
}

#[derive(Clone, Copy, Debug)]
pub enum Choice {
    Default,
    First,
    Smallest,
    Last,
    /// A different variable from call to call.
    Changing,
}

#[derive(Debug)]
pub struct Problem {
    pub domains: Store,
    pub conflicts: Vec<Conflict>,
    pub strength: Strength,
    pub choice: Choice,
    /// How many solutions the first search is asked for.
    pub early_drop: usize,
    /// Whether the store has a checkpoint of its own open.
    pub under_checkpoint: bool,
}

impl Problem {
    /// Any bytes give a problem. Missing ones count as 0.
    pub fn from_bytes(bytes: &[u8]) -> Self {
        use {Choice as C, Strength as S};
        let mut bytes = bytes.iter();
        let mut below = |limit: usize| usize::from(*bytes.next().unwrap_or(&0)) % limit;

        let strength = [S::Last, S::Test, S::Incremental, S::Perfect, S::Changing][below(5)];
        let choice = [C::Default, C::First, C::Smallest, C::Last, C::Changing][below(5)];
        let (early_drop, under_checkpoint) = (below(256), below(2) == 1);
        // Each reply is checked against every solution, so one more variable is 16 times the work.
        let count = below(5);
        let starts = [0, -2, i32::MIN.into(), i64::from(i32::MAX) - WIDTH + 1];
        let lows = Vec::from_iter((0..count).map(|_| starts[below(starts.len())]));
        let domains = (lows.iter())
            .map(|&low| (low..low + WIDTH).filter(|_| below(4) != 3).collect())
            .collect();
        let conflicts = (0..below(10 * count + 1))
            .map(|_| {
                [below(count), below(count)].map(|x| (x, lows[x] + below(WIDTH as usize) as i64))
            })
            .collect();
        Self {
            domains,
            conflicts,
            strength,
            choice,
            early_drop,
            under_checkpoint,
        }
    }

    /// Every solution, by brute force, in lexicographic order.
    pub fn solutions(&self) -> Vec<Vec<i64>> {
        let mut tuples = vec![vec![]];
        for domain in &self.domains {
            let extend =
                |t: &Vec<i64>| Vec::from_iter(domain.iter().map(|v| [t, &[v][..]].concat()));
            tuples = tuples.iter().flat_map(extend).collect();
        }
        tuples.retain(|t| !self.has_conflict(|x, v| t[x] == v));
        tuples
    }

    fn has_conflict(&self, holds: impl Fn(usize, i64) -> bool) -> bool {
        (self.conflicts.iter()).any(|&[(x, a), (y, b)]| holds(x, a) && holds(y, b))
    }

    pub fn propagate(
        &self,
        solutions: &[Vec<i64>],
        call: usize,
        s: &[Set],
        narrowed: Option<usize>,
    ) -> (bool, Store) {
        let passes = || !self.has_conflict(|x, v| is_fixed_to(&s[x], v));
        match (self.strength, call % 3) {
            (Strength::Last, _) | (Strength::Changing, 0) => {
                (!all_fixed(s) || passes(), s.to_vec())
            }
            (Strength::Test, _) => (passes(), s.to_vec()),
            (Strength::Incremental, _) => (true, self.pruned(s, narrowed)),
            // It cannot rely on the earlier calls, which were weaker.
            (Strength::Changing, 1) => (true, self.pruned(s, None)),
            (Strength::Perfect | Strength::Changing, _) => {
                let left = Vec::from_iter(solutions.iter().filter(|a| within(a, s)));
                let supported = |x| left.iter().map(|a| a[x]).collect();
                (!left.is_empty(), (0..s.len()).map(supported).collect())
            }
        }
    }

    /// Removes what conflicts with a fixed variable, starting from `narrowed` or else from all.
    fn pruned(&self, s: &[Set], narrowed: Option<usize>) -> Store {
        let mut s = s.to_vec();
        let mut pending = narrowed.map_or_else(|| (0..s.len()).collect(), |x| vec![x]);
        while let Some(next) = pending.pop() {
            for [(x, a), (y, b)] in self.conflicts.iter().flat_map(|&[p, q]| [[p, q], [q, p]]) {
                if x == next && is_fixed_to(&s[x], a) && s[y].contains(b) {
                    s[y] = s[y].such_that(|v| v != b);
                    pending.push(y);
                }
            }
        }
        s
    }

    pub fn choose(&self, call: usize, s: &[Set]) -> Option<usize> {
        let mut candidates = (0..s.len()).filter(|&x| unfixed(s, x));
        match self.choice {
            Choice::Default => None,
            Choice::First => first_unfixed(s),
            Choice::Smallest => candidates.min_by_key(|&x| s[x].len()),
            Choice::Last => candidates.next_back(),
            Choice::Changing => candidates.cycle().nth(call % 7),
        }
    }
}

fn is_fixed_to(domain: &Set, value: i64) -> bool {
    domain.as_slice() == [value]
}
