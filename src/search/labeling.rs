//! Depth-first search over a store, with its stack on the heap.

use alloc::vec::Vec;
use core::iter::FusedIterator;
use core::{fmt, mem};

use super::Store;
use crate::set::{Checkpoint, SparseSet};

impl Store {
    /// Searches for every way to give each variable one value, and yields them one at a time.
    ///
    /// The search picks a variable, tries its least value, and later goes on without that value.
    ///
    /// - `propagate` is called first with `None`, then with `Some(variable)` each time the search
    ///   has narrowed that variable. It may narrow any domain. It rejects the state by returning
    ///   `false` or by emptying a domain. A state that it accepts with every variable fixed is a
    ///   solution, so it must also check the variables that it fixes itself. It is never called
    ///   with a domain empty.
    /// - `choose` names the unfixed variable to try next; `None` means the first one.
    ///   [`Store::first_unfixed`] and [`Store::smallest_unfixed`] are ready-made.
    ///
    /// Once the iterator is dropped, finished or not, every domain has the members it had before.
    ///
    /// ```
    /// use sparsecheck::{SparseSet, Store};
    ///
    /// let mut store = Store::from_iter([SparseSet::new(1..=3)?, SparseSet::new(1..=3)?]);
    /// let increasing = |store: &mut Store, _| {
    ///     let least = store[0].min().expect("no domain is empty");
    ///     store.remove_below(1, least + 1);
    ///     true
    /// };
    /// let solutions: Vec<_> = store.label(increasing, Store::first_unfixed).collect();
    /// assert_eq!(solutions, [[1, 2], [1, 3], [2, 3]]);
    /// # Ok::<(), sparsecheck::SetError>(())
    /// ```
    ///
    /// # What the callbacks must do
    ///
    /// The search yields every solution once and nothing else, and it ends, provided that:
    ///
    /// - `propagate` only narrows.
    /// - `propagate` keeps every solution: it removes no value of a solution that is still
    ///   possible, and rejects no state that has one.
    /// - `propagate` rejects a state that it leaves with every variable fixed, unless that is a
    ///   solution.
    /// - `choose` names an unfixed variable, or returns `None`.
    ///
    /// Both may keep state of their own. The procedure is proved in Why3 under these assumptions,
    /// and this code is tested against it: see `docs/proofs.md`.
    ///
    /// # Panics
    ///
    /// The iterator panics if `choose` names a variable that is not unfixed, or if `propagate`
    /// leaves a checkpoint of its own open or closes one of the search's.
    pub fn label<P, C>(&mut self, propagate: P, choose: C) -> Labeling<'_, P, C>
    where
        P: FnMut(&mut Store, Option<usize>) -> bool,
        C: FnMut(&Store) -> Option<usize>,
    {
        Labeling {
            root: self.save(),
            store: self,
            propagate,
            choose,
            decisions: Vec::new(),
            progress: Progress::NotStarted,
        }
    }
}

/// The solutions of a search, each with one value for each variable. See [`Store::label`].
#[must_use = "the search runs only as solutions are asked for"]
pub struct Labeling<'a, P, C> {
    store: &'a mut Store,
    propagate: P,
    choose: C,
    /// The store as it was found.
    root: Checkpoint,
    /// The bindings on the current branch, whose alternatives are still to be tried.
    decisions: Vec<Decision>,
    progress: Progress,
}

#[derive(Debug)]
struct Decision {
    before: Checkpoint,
    variable: usize,
    value: i32,
}

#[derive(Debug)]
enum Progress {
    NotStarted,
    AtSolution,
    Finished,
}

impl<P, C> Labeling<'_, P, C>
where
    P: FnMut(&mut Store, Option<usize>) -> bool,
    C: FnMut(&Store) -> Option<usize>,
{
    /// Like `next`, but lends the solved store and so copies nothing.
    pub fn next_solved(&mut self) -> Option<&Store> {
        // `Finished` stays if a callback panics: the search cannot resume from half a step.
        let mut consistent = match mem::replace(&mut self.progress, Progress::Finished) {
            Progress::NotStarted => !self.store.is_failed() && self.accepts(None),
            Progress::AtSolution => false,
            Progress::Finished => return None,
        };
        loop {
            let narrowed = if !consistent {
                self.refute_latest_decision()?
            } else if let Some(first) = self.store.first_unfixed() {
                let variable = (self.choose)(self.store).unwrap_or(first);
                self.decide(variable);
                variable
            } else {
                self.progress = Progress::AtSolution;
                return Some(self.store);
            };
            consistent = self.accepts(Some(narrowed));
        }
    }

    fn decide(&mut self, variable: usize) {
        let domain = self.store.domains().get(variable);
        let Some(value) = domain.filter(|d| d.len() > 1).and_then(SparseSet::min) else {
            panic!("`choose` named variable {variable}, which is fixed or not in the store");
        };
        self.decisions.push(Decision {
            before: self.store.save(),
            variable,
            value,
        });
        self.store.bind(variable, value);
    }

    /// Undoes the latest decision and rules out its value. Returns its variable.
    fn refute_latest_decision(&mut self) -> Option<usize> {
        let decision = self.decisions.pop()?;
        self.store
            .restore(decision.before)
            .expect("`accepts` saw that this is the latest checkpoint");
        self.store.remove(decision.variable, decision.value);
        Some(decision.variable)
    }

    fn accepts(&mut self, narrowed: Option<usize>) -> bool {
        let latest = self.store.latest_checkpoint();
        let accepted = (self.propagate)(self.store, narrowed);
        assert!(
            self.store.latest_checkpoint() == latest,
            "`propagate` must close the checkpoints that it opens, and no others"
        );
        accepted && !self.store.is_failed()
    }
}

impl<P, C> Iterator for Labeling<'_, P, C>
where
    P: FnMut(&mut Store, Option<usize>) -> bool,
    C: FnMut(&Store) -> Option<usize>,
{
    type Item = Vec<i32>;

    fn next(&mut self) -> Option<Vec<i32>> {
        let domains = self.next_solved()?.domains();
        Some(domains.iter().map(|domain| domain.as_slice()[0]).collect())
    }
}

impl<P, C> FusedIterator for Labeling<'_, P, C>
where
    P: FnMut(&mut Store, Option<usize>) -> bool,
    C: FnMut(&Store) -> Option<usize>,
{
}

impl<P, C> Drop for Labeling<'_, P, C> {
    fn drop(&mut self) {
        // This fails only if `propagate` closed the root, and then `accepts` has already panicked.
        let _ = self.store.unwind(self.root);
    }
}

impl<P, C> fmt::Debug for Labeling<'_, P, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Labeling")
            .field("store", &self.store)
            .field("decisions", &self.decisions)
            .field("progress", &self.progress)
            .finish_non_exhaustive()
    }
}
