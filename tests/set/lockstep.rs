//! Seeded walks over the whole API beside a `BTreeSet`. Unlike the harness, they see return
//! values, and often leave `min` and `max` unasked, so that the cached bounds fall behind.

use std::collections::BTreeSet;

use fastrand::Rng;
use sparsecheck::{Checkpoint, SetError, SparseSet};

use crate::sorted;

struct Walk {
    rng: Rng,
    set: SparseSet,
    model: BTreeSet<i32>,
    saved: Vec<(Checkpoint, BTreeSet<i32>)>,
}

impl Walk {
    fn value(&mut self) -> i32 {
        let (least, greatest) = self.set.universe().into_inner();
        let near = least.saturating_sub(2)..=greatest.saturating_add(2);
        match self.rng.u8(..20) {
            0 => i32::MIN,
            1 => i32::MAX,
            _ => self.rng.i32(near),
        }
    }

    fn narrow(&mut self) {
        let value = self.value();
        let list: Vec<_> = (0..self.rng.u8(..30)).map(|_| self.value()).collect();
        let (set, before) = (&mut self.set, self.model.len());
        let (changed, keep): (_, &dyn Fn(i32) -> bool) = match self.rng.u8(..16) {
            0 => (set.clear(), &|_| false),
            1 => (set.bind(value), &|v| v == value),
            2 => (set.intersect(list.clone()), &|v| list.contains(&v)),
            3 => (set.retain(|v| list.contains(&v)), &|v| list.contains(&v)),
            4..7 => (set.remove_below(value), &|v| v >= value),
            7..10 => (set.remove_above(value), &|v| v <= value),
            _ => (set.remove(value), &|v| v != value),
        };
        self.model.retain(|&v| keep(v));
        assert_eq!(changed, self.model.len() != before);
    }

    fn insert(&mut self) {
        let value = self.value();
        let expected = match self.saved.len() {
            0 if self.set.universe().contains(&value) => Ok(self.model.insert(value)),
            0 => Err(SetError::OutsideUniverse { value }),
            open => Err(SetError::CheckpointOpen { open }),
        };
        assert_eq!(self.set.insert(value), expected);
    }

    fn close(&mut self) {
        let Some((latest, members)) = self.saved.pop() else {
            return;
        };
        match self.rng.u8(..8) {
            0 => self.set.commit(latest).unwrap(),
            1 if !self.saved.is_empty() => {
                let depth = self.rng.usize(..self.saved.len());
                let (earlier, members) = self.saved.drain(depth..).next().unwrap();
                self.set.unwind(earlier).unwrap();
                self.model = members;
            }
            _ => {
                self.set.restore(latest).unwrap();
                self.model = members;
            }
        }
    }

    fn check(&mut self) {
        let (set, model) = (&self.set, &self.model);
        assert_eq!(sorted(set), sorted(model.iter().copied()));
        assert_eq!((set.len(), set.is_empty()), (model.len(), model.is_empty()));
        assert_eq!(
            set.value(),
            model.first().copied().filter(|_| set.len() == 1)
        );
        for (value, &index) in set.universe().zip(set.map()) {
            assert_eq!(set.dom()[index as usize], value);
            assert_eq!(set.contains(value), model.contains(&value));
        }
        assert_eq!(set.latest_checkpoint(), self.saved.last().map(|s| s.0));
        for (checkpoint, members) in &self.saved {
            let removed = set.removed_since(*checkpoint).unwrap();
            assert_eq!(sorted(removed.to_vec()), sorted(members - model));
        }
        match self.rng.u8(..8) {
            0 => assert_eq!(set.min(), model.first().copied()),
            1 => assert_eq!(set.max(), model.last().copied()),
            2 => assert_eq!(set.clone().max(), model.last().copied()),
            _ => {}
        }
    }
}

#[test]
fn the_set_follows_a_btree_set() {
    for seed in 0..1200 {
        let mut rng = Rng::with_seed(seed);
        let span = rng.i32(0..20);
        let least = [0, -span / 2, i32::MIN, i32::MAX - span][rng.usize(..4)];
        let mut walk = Walk {
            rng,
            set: SparseSet::new(least..=least + span).unwrap(),
            model: (least..=least + span).collect(),
            saved: Vec::new(),
        };
        for _ in 0..80 {
            match walk.rng.u8(..10) {
                0..3 => walk.narrow(),
                3..5 => walk.saved.push((walk.set.save(), walk.model.clone())),
                5..7 => walk.close(),
                _ => walk.insert(),
            }
            walk.check();
        }
    }
}
