//! The states to try, made from an index so that threads can share them out.

use std::fmt;
use std::sync::LazyLock;

use super::batches::{Call, each_call};
use super::cells::{Cells, each_checkpoint, each_layout};
use super::iteration::{Walk, each_walk};
use super::removals::{Removed, each_batch};
use super::store::{Store, each_store};
use crate::sets::image;
use crate::{Set, State, domain, ref1};

/// The largest N for which [`candidates`] exist.
pub const CANDIDATES_MAX_N: i64 = 5;

/// Two checkpoints are the fewest that show one nested in another.
const MAX_DEPTH: i64 = 2;

/// The variables of all machines. Each machine reads its own.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct World {
    pub n: i64,
    pub d: Set,
    pub arrays: State,
    pub depth: i64,
    pub sizes: Vec<i64>,
    pub trail: Vec<Set>,
    pub cells: Cells,
    pub walk: Walk,
    pub store: Store,
    pub call: Call,
    pub removed: Removed,
}

impl World {
    pub fn initial(n: i64) -> Self {
        use crate::backtracking::initialisation::{act4, act5, act6};
        let (d, arrays) = (
            domain::initialisation::act1(n),
            ref1::initialisation::state(n),
        );
        World {
            n,
            d,
            arrays,
            depth: act4(),
            sizes: act5(),
            trail: act6(),
            cells: Cells::default(),
            walk: Walk::default(),
            store: Store::default(),
            call: Call::default(),
            removed: Removed::default(),
        }
    }

    /// This state with each of the [`candidates`] that `predicate` allows as its arrays.
    pub fn with_each(&self, predicate: impl Fn(&State) -> bool) -> Vec<World> {
        let allowed = candidates(self.n).iter().filter(|arrays| predicate(arrays));
        allowed
            .map(|arrays| World {
                arrays: arrays.clone(),
                ..self.clone()
            })
            .collect()
    }

    /// Visits this state with every stack of further checkpoints that the invariants allow. Their
    /// sizes go from `outermost` towards sizeD.
    fn each_stack(&self, outermost: i64, visit: &mut dyn FnMut(&World)) {
        visit(self);
        if self.depth < MAX_DEPTH {
            let size_d = self.arrays.size_d;
            for size in size_d.min(outermost)..=size_d.max(outermost) {
                let mut deeper = self.clone();
                deeper.depth += 1;
                deeper.sizes.push(size);
                deeper.trail.push(image(&self.arrays.dom_d, 0..size));
                deeper.each_stack(size, visit);
            }
        }
    }
}

/// A family of states that satisfy a machine's invariants.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Space {
    /// The initial state.
    Initial,
    /// Every D ⊆ 0‥N−1.
    Subsets,
    /// Every pair of inverse arrays.
    Permutations,
    /// Those, with every size.
    Arrays,
    /// Those, with every stack of up to [`MAX_DEPTH`] checkpoints.
    Checkpoints,
    /// Every order of every D in the classic arrays, with three kinds of junk.
    Cells,
    /// Those, with no checkpoint or with one of any set.
    SavedCells,
    /// [`Space::Arrays`], with no checkpoint or with one of any set.
    SavedArrays,
    /// [`Space::Arrays`], with every stack of up to [`MAX_DEPTH`] smaller sizes.
    Grown,
    /// [`Space::Arrays`], with an iterator at any point of its run.
    Walks,
    /// One or two sets, with no checkpoint or with one.
    Stores,
    /// [`Space::Subsets`], up to two turns into a call that began with any set.
    Calls,
    /// [`Space::Arrays`], at any point of a batch of removals.
    Removals,
}

impl Space {
    pub const ALL: [Space; 13] = [
        Self::Initial,
        Self::Subsets,
        Self::Permutations,
        Self::Arrays,
        Self::Checkpoints,
        Self::Cells,
        Self::SavedCells,
        Self::SavedArrays,
        Self::Grown,
        Self::Walks,
        Self::Stores,
        Self::Calls,
        Self::Removals,
    ];

    /// The number of indices that [`Space::visit`] takes.
    pub fn indices(self, n: i64) -> u64 {
        match self {
            Self::Initial => 1,
            Self::Subsets | Self::Stores | Self::Calls => 1 << n,
            _ => (1..=n as u64).product(),
        }
    }

    /// Visits the states with one index.
    pub fn visit(self, n: i64, index: u64, visit: &mut dyn FnMut(&World)) {
        let mut world = World::initial(n);
        match self {
            Self::Initial => visit(&world),
            Self::Subsets => visit(&World {
                d: subset(n, index),
                ..world
            }),
            Self::Permutations => visit(&World {
                arrays: permutation(n, index),
                ..world
            }),
            Self::Cells => Self::Arrays.visit(n, index, &mut |w| each_layout(w, visit)),
            Self::SavedCells => Self::Cells.visit(n, index, &mut |w| each_checkpoint(w, visit)),
            Self::SavedArrays => Self::Arrays.visit(n, index, &mut |w| each_checkpoint(w, visit)),
            Self::Checkpoints => Self::Arrays.visit(n, index, &mut |w| w.each_stack(n, visit)),
            Self::Grown => Self::Arrays.visit(n, index, &mut |w| w.each_stack(0, visit)),
            Self::Walks => Self::Arrays.visit(n, index, &mut |w| each_walk(w, visit)),
            Self::Stores => each_store(world, index as i64, visit),
            Self::Calls => Self::Subsets.visit(n, index, &mut |w| each_call(w, visit)),
            Self::Removals => Self::Arrays.visit(n, index, &mut |w| each_batch(w, visit)),
            Self::Arrays => {
                world.arrays = permutation(n, index);
                for size in 0..=n {
                    world.arrays.size_d = size;
                    world.d = image(&world.arrays.dom_d, 0..size);
                    visit(&world);
                }
            }
        }
    }

    /// The variables that this family varies.
    pub fn show(self, w: &World) -> impl fmt::Display {
        match self {
            Self::Subsets => format!("D = {:?}", w.d),
            Self::Walks => format!("{}, D = {:?}, {:?}", w.arrays, w.d, w.walk),
            Self::Stores => format!("{:?}", w.store),
            Self::Calls => format!("P = {:?}, {:?}", w.cells.p, w.call),
            Self::Removals => format!("{}, D = {:?}, {:?}", w.arrays, w.d, w.removed),
            Self::Checkpoints | Self::SavedArrays | Self::Grown => format!(
                "{}, D = {:?}, sizes = {:?}, trail = {:?}",
                w.arrays, w.d, w.sizes, w.trail
            ),
            Self::Cells | Self::SavedCells => {
                format!("D = {:?}, trail = {:?}, {:?}", w.d, w.trail, w.cells)
            }
            _ => format!("{}, D = {:?}", w.arrays, w.d),
        }
    }
}

/// The values whose bits are set in `mask`.
pub fn subset(n: i64, mask: u64) -> Set {
    (0..n).filter(|x| mask >> x & 1 == 1).collect()
}

/// The full set whose domD is permutation number `index`, read in the factorial base.
fn permutation(n: i64, mut index: u64) -> State {
    let mut state = ref1::initialisation::state(n);
    for i in 0..n as usize {
        let choices = n as u64 - i as u64;
        state.dom_d.swap(i, i + (index % choices) as usize);
        state.map_d[state.dom_d[i] as usize] = i as i64;
        index /= choices;
    }
    state
}

/// The states that are offered to a before-after predicate as the state after.
///
/// Sizes run from −1 to N+1. Up to N = 2 the arrays are any with entries from −1 to N. Above
/// that they are the inverse pairs, which every predicate demands in its first conjuncts.
pub fn candidates(n: i64) -> &'static [State] {
    static BY_N: LazyLock<Vec<Vec<State>>> =
        LazyLock::new(|| (0..=CANDIDATES_MAX_N).map(all_candidates).collect());
    &BY_N[n as usize]
}

fn all_candidates(n: i64) -> Vec<State> {
    let pairs: Vec<State> = if n <= 2 {
        let arrays = arrays(n);
        let with_dom = |dom_d: &Vec<i64>| {
            Vec::from_iter(
                arrays
                    .iter()
                    .map(|map_d| State::new(&dom_d[..], &map_d[..], n)),
            )
        };
        arrays.iter().flat_map(with_dom).collect()
    } else {
        (0..Space::Permutations.indices(n))
            .map(|index| permutation(n, index))
            .collect()
    };
    let with_sizes = |pair: State| {
        (-1..=n + 1).map(move |size_d| State {
            size_d,
            ..pair.clone()
        })
    };
    pairs.into_iter().flat_map(with_sizes).collect()
}

/// Every array of N entries from −1 to N.
pub fn arrays(n: i64) -> Vec<Vec<i64>> {
    (0..n).fold(vec![vec![]], |shorter, _| {
        shorter
            .iter()
            .flat_map(|start| (-1..=n).map(move |x| [&start[..], &[x]].concat()))
            .collect()
    })
}
