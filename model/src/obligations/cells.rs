//! The states of `Maps` and its refinements. Junk and payloads are any integers, so only a few
//! kinds are tried.

use super::states::{Space, World, subset};
use crate::relations::{at, relation};
use crate::sets::{Pair, restrict};
use crate::{Set, State};

/// The variables that those machines add.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Cells {
    pub p: Vec<Pair>,
    pub trail_p: Vec<Vec<Pair>>,
    pub dense: Vec<i64>,
    pub sparse: Vec<Pair>,
    pub size: i64,
    pub data: Vec<i64>,
}

/// dense, sparse and size.
pub type Arrays = (Vec<i64>, Vec<Pair>, i64);

impl Cells {
    /// These arrays, with each key's payload beside it.
    pub fn with(&self, (dense, sparse, size): Arrays) -> Cells {
        let data = Vec::from_iter(dense.iter().map(|&v| at(&self.p, v).unwrap_or(-1)));
        Cells {
            dense,
            sparse,
            size,
            data,
            ..self.clone()
        }
    }
}

/// The members of `s` in their order: with no other cells, with stale ones that agree with each
/// other, and with every absent value pointing at the first cell.
fn layouts(s: &State) -> [Arrays; 3] {
    let (size, n) = (s.size_d, s.dom_d.len() as i64);
    let entries = || restrict(0..n, &s.map_d);
    let members = s.dom_d[..size as usize].to_vec();
    let padded = [&members[..], &[0, -1]].concat();
    let misleading = entries().map(|(v, i)| (v, if i < size { i } else { 0 }));
    [
        (members, relation(entries().filter(|it| it.1 < size)), size),
        (s.dom_d.clone(), relation(entries()), size),
        (padded, relation(misleading.chain([(n, -1)])), size),
    ]
}

/// The arrays that are offered to an event's guards: every layout, and each with its sparse lost.
pub fn offers(n: i64) -> Vec<Arrays> {
    let mut all = Vec::new();
    for index in 0..Space::Arrays.indices(n) {
        Space::Arrays.visit(n, index, &mut |w| {
            all.extend(layouts(&w.arrays));
            all.push((w.arrays.dom_d.clone(), Vec::new(), w.arrays.size_d));
        });
    }
    all
}

/// No two keys have the same payload, so that a mix-up shows.
pub fn payloads(d: &Set, least: i64) -> Vec<Pair> {
    d.iter().map(|v| (v, least + v)).collect()
}

/// Visits a state of [`Space::Arrays`] in each classic layout.
pub fn each_layout(w: &World, visit: &mut dyn FnMut(&World)) {
    let mut w = w.clone();
    w.cells.p = payloads(&w.d, 0);
    for arrays in layouts(&w.arrays) {
        w.cells = w.cells.with(arrays);
        visit(&w);
    }
}

/// Visits a state as it is, and under a checkpoint of each set.
pub fn each_checkpoint(w: &World, visit: &mut dyn FnMut(&World)) {
    visit(w);
    for saved in (0..1 << w.n).map(|mask| subset(w.n, mask)) {
        let mut w = w.clone();
        w.cells.trail_p.push(payloads(&saved, 10));
        w.trail.push(saved);
        w.depth += 1;
        visit(&w);
    }
}
