//! Both judges on a store, whatever its checkpoints undo.

use fastrand::Rng;

use super::agreement::{both_fail, corrupt};
use super::{Reply, options};
use crate::drivers::{Budget, random};
use crate::event::Event::{self, *};
use crate::lockstep::{Level, MembershipQueries};
use crate::subject::{Declaration, Undoes};

fn corrupt_a_list(reply: &mut Reply, rng: &mut Rng) {
    let list = if rng.bool() {
        &mut reply.removed
    } else {
        &mut reply.visited
    };
    let Some(list) = list else { return };
    match (rng.u8(..4), rng.usize(..list.len().max(1))) {
        (0, _) => list.push(rng.i64(-1..12)),
        (1, at) if at < list.len() => list[at] = rng.i64(-1..12),
        (2, at) if at < list.len() => _ = list.remove(at),
        _ => rng.shuffle(list),
    }
}

#[test]
fn the_fast_judge_lets_nothing_through_that_the_machines_refuse() {
    let events = [Event::ALL, &[IterateRemove, New, Copy, Use, Subtract]].concat();
    let mut verdicts = [0; 2];
    for seed in 0..6000 {
        let mut rng = Rng::with_seed(seed);
        let undoes = Undoes::ALL[rng.usize(..3)];
        let declaration = Declaration::new("store", &events)
            .unguarded(&events)
            .undoes(undoes);
        let (level, n) = (
            [Level::Domain, Level::Ref1, Level::Ref1][rng.usize(..3)],
            rng.usize(3..14),
        );
        let mut cases = random::plan(&declaration, Budget::Full, seed, Some(n), Some(140)).cases;
        let trace = cases.nth(1).unwrap().trace_until(rng.u64(1..50));
        let tamper = move |reply: &mut Reply| {
            let mut rng = Rng::with_seed(!seed);
            match rng.bool() {
                true => corrupt(reply, &mut rng),
                false => corrupt_a_list(reply, &mut rng),
            }
        };
        let fails = both_fail(
            &declaration,
            &trace,
            options(level, MembershipQueries::All),
            tamper,
        );
        verdicts[usize::from(fails)] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 1000), "{verdicts:?}");
}
