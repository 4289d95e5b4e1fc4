//! The variables of the machine `Store`, and its events, each by its transcribed guards and actions.

use std::mem;

use sparsecheck_model::{Set, store};

/// An event gives `None` if its guard is false.
#[derive(Clone, Debug, Default)]
pub(super) struct StoreMachine {
    sets: Vec<Set>,
    count: i64,
    current: i64,
    depth: i64,
    counts: Vec<i64>,
    /// Only its last entry is filled in, since no event reads another.
    trail_s: Vec<Vec<Set>>,
    /// For each other entry, the sets in which it differs from the next, with their numbers. So a
    /// checkpoint costs memory only for the sets that have changed.
    differences: Vec<Vec<(usize, Set)>>,
}

pub(super) fn require(guard: bool) -> Option<()> {
    guard.then_some(())
}

impl StoreMachine {
    /// The initial state, after a `step` that gives set 0 these members.
    pub(super) fn with_first_set(members: Set) -> Self {
        let (count, current) = store::initialisation::act2();
        let (depth, counts, trail_s) = store::initialisation::act4();
        Self {
            sets: vec![members],
            count,
            current,
            depth,
            counts,
            trail_s,
            differences: Vec::new(),
        }
    }

    /// The number of the current set, how many sets there are, and how many open checkpoints.
    pub(super) fn position(&self) -> [usize; 3] {
        [self.current, self.count, self.depth].map(|it| it as usize)
    }

    pub(super) fn current_set(&self) -> &Set {
        &self.sets[self.current as usize]
    }

    pub(super) fn members_of(&self, set: i64) -> Set {
        store::members(&self.sets, set)
    }

    /// The current set at the latest open checkpoint, if it was there.
    pub(super) fn saved_set(&self) -> Option<&Set> {
        self.trail_s.last()?.get(self.current as usize)
    }

    pub(super) fn step(&mut self, members: &Set) {
        store::step::act1(&mut self.sets, self.current, members);
    }

    pub(super) fn add(&mut self, members: &Set) -> Option<()> {
        store::new::act1(&mut self.sets, members);
        (self.count, self.current) = store::new::act2(self.count)?;
        Some(())
    }

    pub(super) fn copy(&mut self) -> Option<()> {
        require(store::copy::grd1(self.depth))?;
        store::copy::act1(&mut self.sets, self.current);
        (self.count, self.current) = store::copy::act2(self.count)?;
        Some(())
    }

    pub(super) fn switch(&mut self, set: i64) -> Option<()> {
        require(store::use_::grd1(self.count, set))?;
        self.current = store::use_::act2(set);
        Some(())
    }

    pub(super) fn save(&mut self) -> Option<()> {
        self.depth = store::save::act4(self.depth)?;
        store::save::act5(&mut self.counts, self.count);
        store::save::act6(&mut self.trail_s, &self.sets);
        if let [.., older, latest] = &mut self.trail_s[..] {
            let older = mem::take(older).into_iter().enumerate();
            let differing = older.filter(|(number, set)| *set != latest[*number]);
            self.differences.push(differing.collect());
        }
        Some(())
    }

    pub(super) fn restore(&mut self) -> Option<()> {
        require(store::restore::grd1(self.depth))?;
        self.sets = store::restore::act1(self.depth, &self.trail_s);
        (self.count, self.current) = store::restore::act2(self.current, self.depth, &self.counts)?;
        self.depth = store::restore::act4(self.depth)?;
        store::restore::act5(&mut self.counts);
        store::restore::act6(&mut self.trail_s);
        if let Some(differing) = self.differences.pop() {
            let mut latest = self.sets[..*self.counts.last()? as usize].to_vec();
            (differing.into_iter()).for_each(|(number, set)| latest[number] = set);
            *self.trail_s.last_mut()? = latest;
        }
        Some(())
    }
}
