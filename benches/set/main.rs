//! The set's speed beside other ways to keep a domain.
//!
//! `cargo bench --bench set` prints the table in `docs/set.md`. With any further argument, such as
//! `-- remove`, it is a plain divan benchmark.

mod bare;
mod contenders;
mod queens;
mod table;

use std::env;
use std::hint::black_box;
use std::time::Duration;

use divan::{Bencher, Divan};
use fastrand::Rng;

use bare::Bare;
use contenders::{Bitset, Contender, Contrail, Ours, Scoped, Selen, Trial};

const SIZES: [u32; 3] = [64, 1024, 65_536];
/// One order, repeated, would sort the arrays so that each removal finds its value already last.
const ORDERS: u64 = 8;
/// The operations in one iteration of a benchmark whose operation has no natural count.
const BATCH: usize = 256;

fn main() {
    if env::args().skip(1).eq(["--bench"]) {
        table::print();
    } else {
        Divan::default()
            .max_time(Duration::from_millis(40))
            .config_with_args()
            .main();
    }
}

fn random_half(n: u32, seed: u64) -> Vec<u32> {
    let mut values = Vec::from_iter(0..n);
    Rng::with_seed(seed).shuffle(&mut values);
    values.truncate(n as usize / 2);
    values
}

fn random_values(n: u32, count: usize) -> Vec<u32> {
    let mut rng = Rng::with_seed(1);
    (0..count).map(|_| rng.u32(..n)).collect()
}

fn half_full<C: Contender>(n: u32) -> C {
    let mut set = C::new(n);
    for value in random_half(n, 0) {
        set.remove(value);
    }
    set
}

/// Times `work`, which does `operations` operations on `set`. Out of line, it gets the set by
/// reference and knows nothing of its size, as a propagator would.
fn time<C, R>(bencher: Bencher, mut set: C, operations: usize, work: impl Fn(&mut C) -> R) {
    #[inline(never)]
    fn run<C, R>(set: &mut C, work: &impl Fn(&mut C) -> R) -> R {
        work(set)
    }
    bencher
        .counter(operations)
        .bench_local(|| run(black_box(&mut set), &work));
}

#[divan::bench(types = [Bare, Ours, Scoped, Selen, Contrail, Bitset], args = SIZES)]
fn remove<C: Trial>(bencher: Bencher, n: u32) {
    let orders = Vec::from_iter((0..ORDERS).map(|seed| random_half(n, seed)));
    let removals = orders.iter().map(Vec::len).sum();
    time(bencher, C::of(n), removals, |set| {
        for order in &orders {
            set.remove_each(order);
        }
    });
}

#[divan::bench(types = [Bare, Ours, Selen, Contrail, Bitset], args = SIZES)]
fn contains<C: Contender>(bencher: Bencher, n: u32) {
    let values = random_values(n, BATCH.max(n as usize));
    time(bencher, half_full::<C>(n), values.len(), |set| {
        // One answer at a time: a vectorised count would not be a call of `contains`.
        for &value in &values {
            black_box(set.contains(value));
        }
    });
}

#[divan::bench(types = [Bare, Ours, Scoped, Selen, Contrail, Bitset], args = SIZES)]
fn bind<C: Trial>(bencher: Bencher, n: u32) {
    let values = random_values(n, BATCH);
    time(bencher, C::of(n), values.len(), |set| {
        for &value in &values {
            set.bind_to(value);
        }
    });
}

#[divan::bench(types = [Bare, Ours, Selen, Contrail, Bitset], args = SIZES)]
fn iterate<C: Contender>(bencher: Bencher, n: u32) {
    time(bencher, half_full::<C>(n), n as usize / 2, |set| {
        set.members().fold(0, u32::wrapping_add)
    });
}

#[divan::bench(types = [Bare, Ours, Scoped, Selen, Contrail, Bitset], args = SIZES)]
fn save_restore<C: Trial>(bencher: Bencher, n: u32) {
    time(bencher, C::of(n), BATCH, |set| {
        for _ in 0..BATCH {
            set.do_nothing();
        }
    });
}

#[divan::bench(types = [Bare, Ours, Selen, Contrail, Bitset], args = [queens::SIZE])]
fn queens<C: queens::Many>(bencher: Bencher, _size: u32) {
    queens::time::<C::Board>(bencher);
}
