//! What the set and the store ask of the allocator. The counts are for one thread.

use allocation_counter::measure;
use sparsecheck::{SparseSet, Store};

#[test]
fn a_value_costs_eight_bytes() {
    let range = measure(|| assert_eq!(SparseSet::new(-500..500).unwrap().len(), 1000));
    let list = measure(|| assert_eq!(SparseSet::from_values(&[999, 0]).unwrap().len(), 2));
    assert_eq!((range.bytes_total, list.bytes_total), (8000, 8000));
}

#[test]
fn narrowing_and_restoring_a_set_allocate_nothing() {
    let mut set = SparseSet::new(0..1000).unwrap();
    let mut checkpoint = set.save();
    let counts = measure(|| {
        for _ in 0..100 {
            assert!(set.remove(5) && set.remove_below(10) && set.remove_above(100));
            assert!(set.retain(|value| value % 2 == 0) && set.intersect([20, 30, 31]));
            assert_eq!((set.min(), set.max()), (Some(20), Some(30)));
            assert!(set.bind(20) && set.clear());
            assert_eq!(set.removed_since(checkpoint).unwrap().len(), 1000);
            set.restore(checkpoint).unwrap();
            checkpoint = set.save();
        }
    });
    assert_eq!(counts.count_total, 0);
}

fn store_of(variables: usize, values: i32) -> Store {
    let domain = SparseSet::new(0..values).unwrap();
    Store::from_iter(vec![domain; variables])
}

#[test]
fn narrowing_and_restoring_a_store_allocate_nothing() {
    let mut store = store_of(100, 20);
    let root = store.save();
    for level in 0..10 {
        let _nested = store.save();
        let counts = measure(|| {
            for variable in 0..100 {
                assert!(store.remove(variable, level) && store.remove_above(variable, 18 - level));
            }
        });
        assert_eq!(counts.count_total, 0);
    }
    assert!(store.is_failed());
    assert_eq!(measure(|| store.unwind(root).unwrap()).count_total, 0);
}

#[test]
fn committing_again_and_again_does_not_grow_the_trail() {
    let mut store = store_of(1, 1000);
    let mut round = |value| {
        let checkpoint = store.save();
        assert!(store.remove(0, value));
        store.commit(checkpoint).unwrap();
    };
    round(0);
    assert_eq!(measure(|| (1..1000).for_each(round)).count_total, 0);
}

/// Runs itself again in a process that may not map the 2 GiB of the largest universe.
#[test]
#[cfg(target_os = "linux")]
fn a_refused_allocation_is_an_error() {
    use std::{env, process::Command};

    if env::var_os("MEMORY_IS_LIMITED").is_some() {
        return println!("{:?}", SparseSet::new(0..1 << 28).err());
    }
    let output = Command::new("sh")
        .args(["-c", r#"ulimit -v 1000000 && exec "$@""#, "sh"])
        .arg(env::current_exe().unwrap())
        .args(["a_refused_allocation_is_an_error", "--nocapture"])
        .env("MEMORY_IS_LIMITED", "1")
        .output()
        .unwrap();
    let printed = String::from_utf8_lossy(&output.stdout);
    let expected = "OutOfMemory { values: 268435456 }";
    assert!(printed.contains(expected), "{output:?}");
}
