//! The values that each identifier takes, good and corrupt, in Rust's form and in Event-B's.

use sparsecheck_model::sets::Pair;
use sparsecheck_model::{Set, State, ref1};

use crate::evaluate::Value;

/// A value for every identifier of the text. Those that no formula has together may share a field.
#[derive(Clone, Debug)]
pub struct World {
    pub n: i64,
    pub d: Set,
    pub s: State,
    pub s_: State,
    pub v: i64,
    pub keep: Set,
    pub list: Set,
    pub lo: i64,
    pub members: Set,
    pub values: Set,
    pub min_d: i64,
    pub max_d: i64,
    pub i: i64,
    pub j: i64,
    pub depth: i64,
    pub sizes: Vec<i64>,
    pub trail: Vec<Set>,
    pub x: i64,
    pub result: i64,
    pub p: Vec<Pair>,
    pub trail_p: Vec<Vec<Pair>>,
    pub c: Cells,
    /// newDense and the like, or dense' and the like. No formula has both.
    pub c_: Cells,
    pub count: i64,
    pub visited: Vec<i64>,
    pub sets: Vec<Set>,
    pub trail_s: Vec<Vec<Set>>,
    pub states: Vec<i64>,
    pub holds: Vec<Set>,
    pub hits: Vec<i64>,
    pub had: Vec<Pair>,
    pub found: i64,
    pub grows: i64,
}

/// The arrays of a classic set.
#[derive(Clone, Debug, Default)]
pub struct Cells {
    pub dense: Vec<i64>,
    pub sparse: Vec<Pair>,
    pub size: i64,
    pub data: Vec<i64>,
}

impl World {
    pub fn new(n: i64) -> World {
        let (s, d) = (ref1::initialisation::state(n), Set::default());
        World {
            n,
            d: d.clone(),
            s: s.clone(),
            s_: s,
            v: 0,
            keep: d.clone(),
            list: d.clone(),
            lo: 0,
            members: d.clone(),
            values: d,
            min_d: 0,
            max_d: 0,
            i: 0,
            j: 0,
            depth: 0,
            sizes: vec![],
            trail: vec![],
            x: 0,
            result: 0,
            p: vec![],
            trail_p: vec![],
            c: Cells::default(),
            c_: Cells::default(),
            count: 0,
            visited: vec![],
            sets: vec![],
            trail_s: vec![],
            states: vec![],
            holds: vec![],
            hits: vec![],
            had: vec![],
            found: 0,
            grows: 0,
        }
    }
}

/// A Rust value that stands for an Event-B one.
pub trait Meaning {
    fn meaning(&self) -> Value;
}

impl Meaning for i64 {
    fn meaning(&self) -> Value {
        Value::integer(*self)
    }
}

impl Meaning for bool {
    fn meaning(&self) -> Value {
        Value::integer((*self).into())
    }
}

impl Meaning for Set {
    fn meaning(&self) -> Value {
        Value::set(self.iter().map(|x| (x, None, None)))
    }
}

impl Meaning for Vec<i64> {
    fn meaning(&self) -> Value {
        Value::set((0..).zip(self).map(|(i, &x)| (i, Some(x), None)))
    }
}

impl Meaning for Vec<Set> {
    fn meaning(&self) -> Value {
        Value::set(
            (0..)
                .zip(self)
                .flat_map(|(k, set)| set.iter().map(move |x| (k, Some(x), None))),
        )
    }
}

impl Meaning for Vec<Pair> {
    fn meaning(&self) -> Value {
        Value::set(self.iter().map(|&(x, y)| (x, Some(y), None)))
    }
}

impl Meaning for Vec<Vec<Pair>> {
    fn meaning(&self) -> Value {
        let entries = (0..).zip(self);
        Value::set(entries.flat_map(|(k, r)| r.iter().map(move |&(x, y)| (k, Some(x), Some(y)))))
    }
}

impl Meaning for Vec<Vec<Set>> {
    fn meaning(&self) -> Value {
        let pairs = |sets: &Vec<Set>| {
            Vec::from_iter(
                (0..)
                    .zip(sets)
                    .flat_map(|(i, set)| set.iter().map(move |x| (i, x))),
            )
        };
        Vec::from_iter(self.iter().map(pairs)).meaning()
    }
}

/// One value of one identifier.
pub struct Sample {
    pub value: Value,
    pub store: Box<dyn Fn(&mut World)>,
}

pub fn samples(identifier: &str, n: i64) -> Vec<Sample> {
    let (values, sizes) = (Vec::from_iter(-1..=n), Vec::from_iter(-1..=n + 1));
    match identifier {
        "N" => each(vec![n], |w| &mut w.n),
        "D" | "D'" => each(sets(n), |w| &mut w.d),
        "S" | "oldD" => each(sets(n), |w| &mut w.keep),
        "V" => each(sets(n), |w| &mut w.list),
        "LO" => each(vec![-1, 0, 1], |w| &mut w.lo),
        "members" | "removed" | "diff" => each(sets(n), |w| &mut w.members),
        "values" => each(sets(n), |w| &mut w.values),
        "minD" => each(values, |w| &mut w.min_d),
        "maxD" => each(values, |w| &mut w.max_d),
        "domD" | "f" => each(arrays(n), |w| &mut w.s.dom_d),
        "mapD" | "g" => each(arrays(n), |w| &mut w.s.map_d),
        "sizeD" => each(sizes, |w| &mut w.s.size_d),
        "domD'" | "oldDom" => each(arrays(n), |w| &mut w.s_.dom_d),
        "mapD'" => each(arrays(n), |w| &mut w.s_.map_d),
        "sizeD'" | "oldSize" => each(sizes, |w| &mut w.s_.size_d),
        "v" | "b" | "b'" => each(values, |w| &mut w.v),
        "i" | "a" | "wiped" | "changes" => each(values, |w| &mut w.i),
        "j" | "junk" | "cursor" | "cursor'" | "current" | "turns" => each(values, |w| &mut w.j),
        "depth" => each(Vec::from_iter(-1..=3), |w| &mut w.depth),
        "sizes" => each(stacks(&sizes), |w| &mut w.sizes),
        "trail" => each(families(n), |w| &mut w.trail),
        "x" => each(vec![0, 1, 2], |w| &mut w.x),
        "result" | "failed" | "passed" => each(vec![0, 1], |w| &mut w.result),
        "P" => each(relations(), |w| &mut w.p),
        "trailP" => each(
            stacks(&[vec![], vec![(0, 1)], vec![(0, 0), (1, -1)]]),
            |w| &mut w.trail_p,
        ),
        "dense" => each(cells(), |w| &mut w.c.dense),
        "sparse" => each(relations(), |w| &mut w.c.sparse),
        "size" => each(sizes, |w| &mut w.c.size),
        "data" => each(cells(), |w| &mut w.c.data),
        "newDense" | "dense'" => each(cells(), |w| &mut w.c_.dense),
        "newSparse" | "sparse'" => each(relations(), |w| &mut w.c_.sparse),
        "newSize" | "size'" => each(sizes, |w| &mut w.c_.size),
        "newData" => each(cells(), |w| &mut w.c_.data),
        "count" => each(Vec::from_iter(-1..=3), |w| &mut w.count),
        "visited" | "returned" => each([cells(), vec![vec![0, 1, 0]]].concat(), |w| &mut w.visited),
        "hits" => each(cells(), |w| &mut w.hits),
        "had" => each(relations(), |w| &mut w.had),
        "found" => each(vec![0, 1], |w| &mut w.found),
        "grows" | "adds" => each(vec![0, 1], |w| &mut w.grows),
        "counts" => each(stacks(&[0, 1, 2]), |w| &mut w.sizes),
        "sets" => each(families(n), |w| &mut w.sets),
        "holds" | "holds'" => each(families(n), |w| &mut w.holds),
        "states" | "newStates" => each(cells(), |w| &mut w.states),
        "trailS" => {
            let entries = [
                vec![],
                vec![Set::from([0])],
                vec![Set::from([n]), Set::from([0])],
            ];
            each(stacks(&entries), |w| &mut w.trail_s)
        }
        _ => panic!("there are no samples for {identifier}"),
    }
}

fn each<T: Meaning + Clone + 'static>(
    values: Vec<T>,
    field: fn(&mut World) -> &mut T,
) -> Vec<Sample> {
    let sample = |x: T| Sample {
        value: x.meaning(),
        store: Box::new(move |w| field(w).clone_from(&x)),
    };
    values.into_iter().map(sample).collect()
}

/// Every subset of 0‥N−1, and two sets that are not.
fn sets(n: i64) -> Vec<Set> {
    let subsets = (0..1 << n).map(|mask| (0..n).filter(|x| mask >> x & 1 == 1).collect());
    subsets
        .chain([Set::from([-1]), Set::from([0, n])])
        .collect()
}

/// Every function from 0‥N−1 to 0‥N−1; and the identity too short, too long, and with each entry
/// just out of range.
fn arrays(n: i64) -> Vec<Vec<i64>> {
    let mut arrays = lists(&Vec::from_iter(0..n), n as usize);
    arrays.extend([(0..n - 1).collect(), (0..=n).collect()]);
    for (i, outside) in (0..n).flat_map(|i| [(i, -1), (i, n)]) {
        arrays.push((0..n).map(|x| if x == i { outside } else { x }).collect());
    }
    arrays
}

/// Every list of up to two cells that hold 0 or 1, and three others. These formulas mention up to
/// four lists, so there cannot be many more.
fn cells() -> Vec<Vec<i64>> {
    [
        stacks(&[0, 1]),
        vec![vec![-1], vec![0, 1, 2], vec![0, 2, 1]],
    ]
    .concat()
}

/// Every relation on {0, 1}, function or not, and three others.
fn relations() -> Vec<Vec<Pair>> {
    let pairs = |set: Set| set.iter().map(|i| (i / 2, i % 2)).collect();
    let others = [
        vec![(0, -1)],
        vec![(-1, 0), (1, 2)],
        vec![(0, 0), (1, 2), (2, 1)],
    ];
    let on_two = sets(4).into_iter().filter(|set| set.is_within(0..4));
    on_two.map(pairs).chain(others).collect()
}

/// Lists of up to two sets.
fn families(n: i64) -> Vec<Vec<Set>> {
    stacks(&[
        Set::default(),
        Set::from([0]),
        Set::from([0, 1]),
        Set::from([n]),
    ])
}

fn stacks<T: Clone>(entries: &[T]) -> Vec<Vec<T>> {
    (0..=2).flat_map(|depth| lists(entries, depth)).collect()
}

fn lists<T: Clone>(entries: &[T], length: usize) -> Vec<Vec<T>> {
    let longer = |start: &Vec<T>| {
        Vec::from_iter(
            entries
                .iter()
                .map(|x| [&start[..], std::slice::from_ref(x)].concat()),
        )
    };
    (0..length).fold(vec![vec![]], |shorter, _| {
        shorter.iter().flat_map(longer).collect()
    })
}
