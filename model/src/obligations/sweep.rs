//! A sweep: the cases of one event, and the obligations that must hold in each.

use super::Kind;
use super::states::{Space, World, subset};
use crate::{Set, State, backtracking, ref1};

/// An event's parameters.
#[derive(Clone, Debug)]
pub enum Parameters {
    None,
    V(i64),
    Indices(i64, i64),
    Keep(Set),
}

/// One thing to try from a state.
pub struct Case<'a> {
    pub before: &'a World,
    pub parameters: &'a Parameters,
    /// The same as `before` in a sweep that does not range over states after.
    pub after: &'a World,
}

impl Case<'_> {
    pub fn n(&self) -> i64 {
        self.before.n
    }

    /// The arrays and the size before.
    pub fn s(&self) -> &State {
        &self.before.arrays
    }

    pub fn v(&self) -> i64 {
        let Parameters::V(v) = self.parameters else {
            unreachable!("this sweep has no parameter v")
        };
        *v
    }

    pub fn indices(&self) -> (i64, i64) {
        let Parameters::Indices(i, j) = self.parameters else {
            unreachable!("this sweep has no parameters i and j")
        };
        (*i, *j)
    }

    /// `iterate_remove` takes i and j as a and b.
    pub fn b(&self) -> i64 {
        self.indices().1
    }

    pub fn keep(&self) -> &Set {
        let Parameters::Keep(keep) = self.parameters else {
            unreachable!("this sweep has no parameter S")
        };
        keep
    }

    pub fn describe(&self, space: Space) -> String {
        let parameters = match self.parameters {
            Parameters::None => String::new(),
            Parameters::V(v) => format!(", v = {v}"),
            Parameters::Indices(i, j) => format!(", i = {i}, j = {j}"),
            Parameters::Keep(keep) => format!(", S = {keep:?}"),
        };
        let mut text = format!("N = {}, {}{parameters}", self.n(), space.show(self.before));
        if self.after != self.before {
            text += &format!("; after: {}", space.show(self.after));
        }
        text
    }
}

/// The values that an event's parameters range over, before its guards are asked.
#[derive(Clone, Copy)]
pub enum Any {
    Nothing,
    /// −1‥N, so that the guards have something to refuse.
    V,
    Indices,
    Keep,
}

impl Any {
    pub fn values(self, n: i64) -> Vec<Parameters> {
        match self {
            Self::Nothing => vec![Parameters::None],
            Self::V => (-1..=n).map(Parameters::V).collect(),
            Self::Indices => (0..n)
                .flat_map(|i| (0..n).map(move |j| Parameters::Indices(i, j)))
                .collect(),
            Self::Keep => (0..1 << n)
                .map(|mask| Parameters::Keep(subset(n, mask)))
                .collect(),
        }
    }
}

pub type Test = Box<dyn Fn(&Case) -> bool + Sync>;
type Successors = Box<dyn Fn(&Case) -> Vec<World> + Sync>;

pub struct Obligation {
    pub name: String,
    pub kind: Kind,
    pub holds: Test,
}

pub struct Sweep {
    pub machine: &'static str,
    /// Empty for the obligations of invariants and theorems.
    event: &'static str,
    pub space: Space,
    pub max_n: i64,
    pub any: Any,
    guards: Test,
    successors: Option<Successors>,
    pub obligations: Vec<Obligation>,
}

impl Sweep {
    pub fn new(machine: &'static str, event: &'static str, space: Space) -> Self {
        let guards = Box::new(|_: &Case| true);
        Sweep {
            machine,
            event,
            space,
            max_n: i64::MAX,
            any: Any::Nothing,
            guards,
            successors: None,
            obligations: Vec::new(),
        }
    }

    pub fn up_to(self, max_n: i64) -> Self {
        Sweep { max_n, ..self }
    }

    pub fn any(self, any: Any) -> Self {
        Sweep { any, ..self }
    }

    pub fn when(self, guards: impl Fn(&Case) -> bool + Sync + 'static) -> Self {
        Sweep {
            guards: Box::new(guards),
            ..self
        }
    }

    /// Ranges over these states after.
    pub fn successors(self, successors: impl Fn(&Case) -> Vec<World> + Sync + 'static) -> Self {
        Sweep {
            successors: Some(Box::new(successors)),
            ..self
        }
    }

    pub fn require(
        mut self,
        label: &str,
        kind: Kind,
        holds: impl Fn(&Case) -> bool + Sync + 'static,
    ) -> Self {
        let name = format!("{}/{label}/{kind}", self.event)
            .trim_start_matches('/')
            .to_owned();
        self.obligations.push(Obligation {
            name,
            kind,
            holds: Box::new(holds),
        });
        self
    }

    /// One INV obligation for each of these invariants of ref1 and `Backtracking`.
    pub fn keeps(self, numbers: impl IntoIterator<Item = u8>) -> Self {
        numbers.into_iter().fold(self, |sweep, number| {
            sweep.require(&format!("inv{number}"), Kind::Inv, move |case| {
                invariant(number, case.after)
            })
        })
    }

    /// Visits every case from one state.
    pub fn cases(&self, before: &World, values: &[Parameters], mut visit: impl FnMut(&Case)) {
        for parameters in values {
            let case = Case {
                before,
                parameters,
                after: before,
            };
            if !(self.guards)(&case) {
                continue;
            }
            match &self.successors {
                None => visit(&case),
                Some(successors) => successors(&case)
                    .iter()
                    .for_each(|after| visit(&Case { after, ..case })),
            }
        }
    }
}

pub fn invariant(number: u8, w: &World) -> bool {
    let State {
        dom_d,
        map_d,
        size_d,
    } = &w.arrays;
    match number {
        1 => ref1::inv1(w.n, dom_d),
        2 => ref1::inv2(w.n, map_d),
        3 => ref1::inv3(w.n, *size_d),
        4 => ref1::inv4(w.n, dom_d, map_d),
        5 => ref1::inv5(w.n, dom_d, map_d),
        6 => ref1::inv6(dom_d, *size_d, &w.d),
        7 => ref1::inv7(w.n, dom_d, map_d),
        8 => ref1::inv8(w.n, dom_d),
        9 => backtracking::inv9(w.depth),
        10 => backtracking::inv10(w.n, w.depth, &w.sizes),
        11 => backtracking::inv11(w.n, w.depth, &w.trail),
        12 => backtracking::inv12(*size_d, w.depth, &w.sizes),
        13 => backtracking::inv13(w.depth, &w.sizes),
        14 => backtracking::inv14(dom_d, w.depth, &w.sizes, &w.trail),
        _ => unreachable!("there is no inv{number}"),
    }
}
