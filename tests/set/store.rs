//! The store in lockstep with one abstract `Domain` machine for each variable.

use std::panic::{AssertUnwindSafe, catch_unwind};

use fastrand::Rng;
use sparsecheck::{Checkpoint, SetError, SparseSet, Store};
use sparsecheck_model::{Set, backtracking, domain, narrowing};

use crate::{set_of, sorted};

/// The machine's D, and its D at each open checkpoint.
struct Machine {
    n: i64,
    d: Set,
    trail: Vec<Set>,
}

struct Walk {
    rng: Rng,
    store: Store,
    machines: Vec<Machine>,
    open: Vec<Checkpoint>,
}

fn values(d: &Set) -> Vec<i32> {
    d.iter().map(|value| value as i32).collect()
}

impl Walk {
    fn add(&mut self) {
        let n = self.rng.i64(1..9);
        let added = self.store.add(SparseSet::new(0..n as i32).unwrap());
        match self.open.len() {
            0 => assert_eq!(added, Ok(self.machines.len())),
            open => return assert_eq!(added, Err(SetError::CheckpointOpen { open })),
        }
        self.machines.push(Machine {
            n,
            d: domain::initialisation::act1(n),
            trail: Vec::new(),
        });
    }

    fn narrow(&mut self) {
        let x = self.rng.usize(..self.machines.len());
        let (store, Machine { n, d, .. }) = (&mut self.store, &mut self.machines[x]);
        let v = self.rng.i64(-1..=*n);
        let some: Set = (0..*n).filter(|_| self.rng.u8(..4) > 0).collect();
        let keep = |keep: Set| narrowing::narrow::act2(d, &keep);
        let (changed, after) = match self.rng.u8(..16) {
            0 => (store.clear(x), keep(Set::default())),
            1 | 2 if domain::bind::grd1(d, v) => (store.bind(x, v as i32), domain::bind::act1(v)),
            1 => (store.bind(x, v as i32), keep(Set::from([v]))),
            3 | 4 => (store.remove_below(x, v as i32), keep((v..*n).collect())),
            5 | 6 => (store.remove_above(x, v as i32), keep((0..=v).collect())),
            7 => (store.intersect(x, values(&some)), keep(some)),
            8 => (store.retain(x, |v| some.contains(v.into())), keep(some)),
            _ => (store.remove(x, v as i32), domain::remove::act1(d, v)),
        };
        assert_eq!(changed, after != *d);
        *d = after;
    }

    fn save(&mut self) {
        self.open.push(self.store.save());
        for machine in &mut self.machines {
            backtracking::save::act4(&mut machine.trail, &machine.d);
        }
    }

    fn close(&mut self) {
        let Some(mut depth) = self.open.len().checked_sub(1) else {
            return;
        };
        let choice = self.rng.u8(..6);
        let commits = choice == 0;
        if commits {
            self.store.commit(self.open[depth]).unwrap();
        } else if choice == 1 {
            depth = self.rng.usize(..=depth);
            self.store.unwind(self.open[depth]).unwrap();
        } else {
            self.store.restore(self.open[depth]).unwrap();
        }
        self.open.truncate(depth);
        for machine in &mut self.machines {
            if !commits {
                machine.d = backtracking::restore::act2(depth as i64 + 1, &machine.trail);
            }
            machine.trail.truncate(depth);
        }
    }

    fn check(&mut self) {
        let (store, machines) = (&self.store, &self.machines);
        assert_eq!(store.domains().len(), machines.len());
        for (set, machine) in store.domains().iter().zip(machines) {
            let members = values(&machine.d);
            assert_eq!(sorted(set), members);
            if self.rng.u8(..4) == 0 {
                assert_eq!(set.min().as_ref(), members.first());
                assert_eq!(set.max().as_ref(), members.last());
            }
        }
        let variables = 0..machines.len();
        let size = |x: &usize| machines[*x].d.len();
        let unfixed = variables.clone().filter(|x| size(x) > 1);
        assert!(store.unfixed().eq(unfixed.clone()));
        assert_eq!(store.first_unfixed(), unfixed.clone().next());
        assert_eq!(store.smallest_unfixed(), unfixed.min_by_key(size));
        assert_eq!(store.is_failed(), machines.iter().any(|m| m.d.is_empty()));
        assert_eq!(store.latest_checkpoint().as_ref(), self.open.last());

        for (depth, &checkpoint) in self.open.iter().enumerate() {
            let lost = |x: usize| values(&machines[x].trail[depth].minus(&machines[x].d));
            for x in variables.clone() {
                let removed = store.removed_since(x, checkpoint).unwrap();
                assert_eq!(sorted(removed.to_vec()), lost(x));
            }
            let changed = variables.clone().filter(|&x| !lost(x).is_empty());
            let reported = store.changed_since(checkpoint).unwrap();
            assert_eq!(sorted(reported), sorted(changed));
        }
    }
}

#[test]
fn the_store_follows_one_domain_machine_for_each_variable() {
    for seed in 0..600 {
        let mut walk = Walk {
            rng: Rng::with_seed(seed),
            store: Store::new(),
            machines: Vec::new(),
            open: Vec::new(),
        };
        (0..=seed % 5).for_each(|_| walk.add());
        for _ in 0..80 {
            match walk.rng.u8(..12) {
                0 => walk.add(),
                1..4 => walk.save(),
                4..7 => walk.close(),
                _ => walk.narrow(),
            }
            walk.check();
        }
    }
}

#[test]
fn a_misused_checkpoint_is_refused_and_changes_nothing() {
    let mut store = Store::from_iter([set_of(&[1, 2, 3])]);
    let closed = store.save();
    store.restore(closed).unwrap();
    let outer = store.save();
    store.remove(0, 1);
    let inner = store.save();
    let mut clone = store.clone();
    assert_eq!(clone.latest_checkpoint(), None);

    assert_eq!(store.restore(outer), Err(SetError::OutOfOrder { later: 1 }));
    assert_eq!(store.commit(outer), Err(SetError::OutOfOrder { later: 1 }));
    for (checkpoint, error) in [
        (closed, SetError::ClosedCheckpoint),
        (clone.save(), SetError::ForeignCheckpoint),
        (set_of(&[1]).save(), SetError::ForeignCheckpoint),
    ] {
        assert_eq!(store.restore(checkpoint), Err(error));
        assert_eq!(store.unwind(checkpoint), Err(error));
        assert_eq!(store.commit(checkpoint), Err(error));
        assert_eq!(store.removed_since(0, checkpoint), Err(error));
        assert_eq!(store.changed_since(checkpoint).err(), Some(error));
    }
    assert_eq!((&store, store.latest_checkpoint()), (&clone, Some(inner)));
    store.unwind(outer).unwrap();
    assert_ne!(store, clone);
    assert_eq!(format!("{store:?}"), "[{1, 2, 3}]");
}

#[test]
fn what_a_panicking_retain_removed_is_restored() {
    let mut store = Store::from_iter([set_of(&[1, 2])]);
    let checkpoint = store.save();
    let mut answers = [false].into_iter();
    let retain = || store.retain(0, |_| answers.next().unwrap());
    assert!(catch_unwind(AssertUnwindSafe(retain)).is_err());
    assert_eq!((store[0].len(), store.first_unfixed()), (1, None));
    store.restore(checkpoint).unwrap();
    assert_eq!((store[0].len(), store.first_unfixed()), (2, Some(0)));
}
