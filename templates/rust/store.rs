//! Lets sparsecheck run a solver's store: several domains on one trail, which fail when they are
//! emptied. Change the lines marked REPLACE, and drop what your solver lacks.

use sparsecheck::Event::{New, Remove, Restore, Save, Use};

use sparsecheck::argument::{Member, Set};
use sparsecheck::{Declaration, Field, Operations, Subject, Universe, View, Wipeout};

pub(crate) struct Adapter {
    solver: StandIn,       // REPLACE
    variables: Vec<usize>, // REPLACE: your solver's handles
    current: usize,
    /// How many variables there were at each checkpoint.
    counts: Vec<usize>,
    n: usize,
}

impl Adapter {
    fn add_variable(&mut self) {
        self.current = self.variables.len();
        self.variables.push(self.solver.new_variable(self.n)); // REPLACE
    }
}

impl Subject for Adapter {
    fn declare() -> Declaration {
        // Each method has its name, the event that has its effect, and the kinds of its arguments.
        let operations = Operations::<Self>::new()
            // An `Err` counts as the wipe-out.
            .operation("remove", Remove, |it, Member(value)| {
                it.solver.remove(it.variables[it.current], value as usize) // REPLACE
            })
            .operation("new_variable", New, |it, ()| it.add_variable())
            .operation("use", Use, |it, Set(number)| it.current = number)
            // A query gives its answer, and then the model's. The model is a `BTreeMap`.
            .query("is_fixed", |it, model, ()| {
                let is_fixed = it.solver.sizes[it.variables[it.current]] == 1; // REPLACE
                (is_fixed, model.len() == 1)
            });
        Declaration::new("my-store", &[Save, Restore]) // REPLACE
            .operations(operations)
            .max_sets(5000) // REPLACE: how many domains it takes
            .wipeout(Wipeout::Fails) // REPLACE: without it, a domain may be empty
            .shows(&[Field::Dom, Field::Removed]) // REPLACE: as in `show`
            // REPLACE, or drop them all: from these, a report shows a fault as plain code too.
            .code(
                "init",
                "let mut store = StandIn::default();\nlet x{set} = store.new_variable({n});",
            )
            .code("new_variable", "let x{set} = store.new_variable({n});")
            .code("use", "")
            .code("save", "store.save();")
            .code("restore", "store.restore();")
            .code("remove", "dbg!(store.remove(x{set}, {0}).is_err());")
            .code("is_fixed", "dbg!(store.sizes[x{set}] == 1);")
            .code("show size", "dbg!(store.sizes[x{set}]);")
            .code("show dom", "dbg!(&store.doms[x{set}]);")
            .code("show removed", "dbg!(store.lost_since_save(x{set}));")
    }

    fn init(universe: Universe) -> Self {
        let mut adapter = Self {
            solver: StandIn::default(), // REPLACE
            variables: Vec::new(),
            current: 0,
            counts: Vec::new(),
            n: universe.n(),
        };
        adapter.add_variable();
        adapter
    }

    fn size(&self) -> usize {
        self.solver.sizes[self.variables[self.current]] // REPLACE
    }

    /// If the array is private, show the iterator: `view.live(self.solver.values(variable))`.
    fn show(&self, view: &mut View<'_>) {
        let variable = self.variables[self.current];
        view.dom(&self.solver.doms[variable]); // REPLACE
        view.removed(self.solver.lost_since_save(variable)); // REPLACE
    }

    fn save(&mut self) {
        self.solver.save(); // REPLACE
        self.counts.push(self.variables.len());
    }

    fn restore(&mut self) {
        self.solver.restore(); // REPLACE
        let count = self.counts.pop().expect("a checkpoint is open");
        self.variables.truncate(count);
        if self.current >= count {
            self.current = 0;
        }
    }
}

/// Delete this once your own solver has taken its place. Each list has an entry for each variable.
#[derive(Default)]
struct StandIn {
    doms: Vec<Vec<usize>>,
    maps: Vec<Vec<usize>>,
    sizes: Vec<usize>,
    trail: Vec<Vec<usize>>,
}

impl StandIn {
    fn new_variable(&mut self, n: usize) -> usize {
        self.doms.push((0..n).collect());
        self.maps.push((0..n).collect());
        self.sizes.push(n);
        self.sizes.len() - 1
    }

    fn remove(&mut self, variable: usize, value: usize) -> Result<(), &'static str> {
        let (dom, map) = (&mut self.doms[variable], &mut self.maps[variable]);
        let (slot, last) = (map[value], self.sizes[variable] - 1);
        map.swap(value, dom[last]);
        dom.swap(slot, last);
        self.sizes[variable] = last;
        match last {
            0 => Err("wipe-out"),
            _ => Ok(()),
        }
    }

    fn lost_since_save(&self, variable: usize) -> &[usize] {
        match self.trail.last().and_then(|sizes| sizes.get(variable)) {
            Some(&saved) => &self.doms[variable][self.sizes[variable]..saved],
            None => &[],
        }
    }

    fn save(&mut self) {
        self.trail.push(self.sizes.clone());
    }

    fn restore(&mut self) {
        self.sizes = self.trail.pop().expect("a checkpoint is open");
        self.doms.truncate(self.sizes.len());
        self.maps.truncate(self.sizes.len());
    }
}
