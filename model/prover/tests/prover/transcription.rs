//! The transcription check: each Rust function against its formula in the Event-B text, for every
//! combination of samples of the identifiers that the formula mentions.

use std::collections::BTreeSet;

use rayon::prelude::*;
use rossi::Expression;
use sparsecheck_model::relations::is_function;
use sparsecheck_model::{components, ref1};

use crate::bindings::{Binding, Rust, bindings};
use crate::evaluate::{Scope, Value};
use crate::samples::{Sample, World, samples};
use crate::text::{Formula, formulas};

const MAX_N: i64 = 3;

/// The order in which identifiers are given values. The state after is first, so that the
/// conjuncts about it alone are evaluated once for all the states before.
const ORDER: &str = "\
    N domD' mapD' sizeD' depth sizes trail sizeD domD mapD f g D S V LO members values minD maxD \
    v i j x result P trailP dense sparse size data newDense newSparse newSize newData dense' \
    sparse' size' a b b' D' cursor cursor' removed wiped junk failed count visited current \
    counts trailS sets states newStates holds holds' passed returned hits had turns found oldD \
    grows adds changes diff oldDom oldSize";

/// One formula, and every Rust function that claims to transcribe it.
struct Comparison {
    formula: Formula,
    rust: Vec<Binding>,
}

impl Comparison {
    fn identifiers(&self) -> Vec<&'static str> {
        let mentioned: BTreeSet<&String> = match &self.formula {
            Formula::Predicate(conjuncts) => conjuncts
                .iter()
                .flat_map(|p| p.free_identifiers())
                .collect(),
            Formula::Action(values) => values
                .iter()
                .flat_map(|(_, e)| e.free_identifiers())
                .collect(),
        };
        ORDER
            .split(' ')
            .filter(|name| *name == "N" || mentioned.iter().any(|x| x == name))
            .collect()
    }

    /// The first case for this N in which Rust and the text differ.
    fn run(&self, n: i64) -> Result<(), String> {
        let identifiers = self.identifiers();
        // A stack and a whole state before have too many combinations at the largest N.
        if n == MAX_N
            && ["sizes", "sizeD", "domD"]
                .iter()
                .all(|x| identifiers.contains(x))
        {
            return Ok(());
        }
        let levels = Vec::from_iter(identifiers.into_iter().map(|name| (name, samples(name, n))));
        self.choose(
            &levels,
            &mut World::new(n),
            &mut Scope::default(),
            0,
            Some(true),
        )
    }

    /// Gives the next identifier each of its samples. `so_far` is the value of the first
    /// `evaluated` conjuncts.
    fn choose(
        &self,
        levels: &[(&str, Vec<Sample>)],
        world: &mut World,
        scope: &mut Scope,
        mut evaluated: usize,
        mut so_far: Option<bool>,
    ) -> Result<(), String> {
        if let Formula::Predicate(conjuncts) = &self.formula {
            while let (Some(true), Some(next)) = (so_far, conjuncts.get(evaluated))
                && next
                    .free_identifiers()
                    .iter()
                    .all(|x| levels.iter().all(|(name, _)| name != x))
            {
                (evaluated, so_far) = (evaluated + 1, scope.holds(next));
            }
        }
        let Some(((name, samples), deeper)) = levels.split_first() else {
            return self.compare(world, scope, so_far);
        };
        // With stacks there would be sixty million cases, nearly all of them for a state after
        // that the text has already refused. Rust is shown each such state with a few stacks.
        let refused = so_far != Some(true);
        let stride = if refused && *name == "sizes" { 15 } else { 1 };
        scope.free.push((name.to_string(), Value::integer(0)));
        for sample in samples.iter().step_by(stride) {
            (sample.store)(world);
            scope.free.last_mut().expect("just pushed").1 = sample.value.clone();
            self.choose(deeper, world, scope, evaluated, so_far)?;
        }
        scope.free.pop();
        Ok(())
    }

    fn compare(&self, world: &World, scope: &Scope, holds: Option<bool>) -> Result<(), String> {
        let results = match &self.formula {
            Formula::Action(values) if !has_its_entries(values, world) => return Ok(()),
            Formula::Action(values) => values
                .iter()
                .map(|(variable, e)| result(scope, variable, e))
                .collect(),
            Formula::Predicate(_) => None,
        };
        for (label, rust) in &self.rust {
            let differ = |text: &dyn std::fmt::Debug| {
                Err(format!(
                    "{label}: the text gives {text:?}, and Rust does not, for {world:?}"
                ))
            };
            match rust {
                // Rust builds a theorem's premise from guards, which are false where not defined.
                Rust::Predicate(_) if holds.is_none() && label.contains("/thm") => {}
                Rust::Predicate(rust)
                    if matches!(self.formula, Formula::Predicate(_))
                        && rust(world) == (holds == Some(true)) => {}
                Rust::Predicate(_) => return differ(&holds),
                Rust::Action(rust)
                    if matches!(self.formula, Formula::Action(_)) && rust(world) == results => {}
                Rust::Action(_) => return differ(&results),
            }
        }
        Ok(())
    }
}

/// What Rust's actions on lists expect: an entry for each checkpoint, set or counted value.
fn has_its_entries(values: &[(String, Expression)], world: &World) -> bool {
    let counted = |length: usize, e: &Expression| {
        let mentions = |name: &str| e.free_identifiers().iter().any(|x| x == name);
        match mentions("count") {
            true => length as i64 == world.count,
            false => !mentions("current") || (0..length as i64).contains(&world.j),
        }
    };
    values.iter().all(|(variable, e)| match variable.as_str() {
        "visited" => counted(world.visited.len(), e),
        // P[{v}] is one payload or none.
        "returned" => counted(world.visited.len(), e) && is_function(&world.p),
        "hits" => counted(world.hits.len(), e),
        "sets" => counted(world.sets.len(), e),
        "states" => counted(world.states.len(), e),
        "trailS" => world.trail_s.len() as i64 == world.depth,
        "sizes" | "counts" => world.sizes.len() as i64 == world.depth,
        "trail" => world.trail.len() as i64 == world.depth,
        "trailP" => world.trail_p.len() as i64 == world.depth,
        _ => true,
    })
}

/// A variable's new value, or `None` if an array would not stay an array of its length.
fn result(scope: &Scope, variable: &str, e: &Expression) -> Option<Value> {
    let value = scope.value(e)?;
    match (scope.free.iter().find(|(name, _)| name == variable), &value) {
        (Some((_, Value::Set(old))), Value::Set(new)) if matches!(variable, "domD" | "mapD") => old
            .iter()
            .map(|pair| pair.0)
            .eq(new.iter().map(|pair| pair.0))
            .then_some(value),
        _ => Some(value),
    }
}

/// Pairs the bindings of these components with the text. A label on one side only is an error.
fn comparisons(
    sides: impl Iterator<Item = (&'static str, Vec<Binding>)>,
) -> Result<Vec<Comparison>, String> {
    let mut all: Vec<Comparison> = Vec::new();
    for (component, bindings) in sides {
        let text = formulas(component);
        if let Some(label) = text
            .keys()
            .find(|label| bindings.iter().all(|(bound, _)| bound != *label))
        {
            return Err(format!("{component}/{label} is in the text only"));
        }
        for (labels, rust) in bindings {
            let parts = labels.split('+').map(|label| {
                text.get(label)
                    .cloned()
                    .ok_or(format!("{component}/{label} is in Rust only"))
            });
            let formula = parts
                .collect::<Result<Vec<_>, _>>()?
                .into_iter()
                .reduce(Formula::join)
                .expect("a label");
            let binding = (format!("{component}/{labels}"), rust);
            match all.iter_mut().find(|known| known.formula == formula) {
                Some(known) => known.rust.push(binding),
                None => all.push(Comparison {
                    formula,
                    rust: vec![binding],
                }),
            }
        }
    }
    Ok(all)
}

#[test]
fn every_rust_function_agrees_with_the_text() {
    let all =
        comparisons(components().map(|component| (component, bindings(component).1))).unwrap();
    // N = 0 breaks the axiom, and is the one corruption of N.
    for n in 0..=MAX_N {
        let differences: Vec<String> = all
            .par_iter()
            .filter_map(|comparison| comparison.run(n).err())
            .collect();
        assert!(differences.is_empty(), "{}", differences.join("\n"));
    }
}

/// The labels that a Rust file defines or re-exports by name.
fn labels_in(source: &str) -> Vec<String> {
    let is_label = |word: &&str| {
        ["axm", "thm", "inv", "grd", "act"].iter().any(|kind| {
            word.strip_prefix(kind)
                .is_some_and(|n| n.parse::<u8>().is_ok())
        })
    };
    let (mut event, mut labels) = (String::new(), Vec::new());
    for line in source.lines().map(str::trim) {
        if let Some(module) = line.strip_prefix("pub mod ") {
            event = module.trim_end_matches(" {").replace('_', "") + "/";
        } else if let Some(item) = line
            .strip_prefix("pub fn ")
            .or(line.strip_prefix("pub use "))
        {
            let names = item
                .split_once(" as ")
                .map_or(item, |(_, new_name)| new_name);
            labels.extend(
                names
                    .split(|c: char| !c.is_alphanumeric())
                    .filter(is_label)
                    .map(|label| format!("{event}{label}")),
            );
        }
    }
    labels
}

#[test]
fn no_rust_file_has_a_label_that_the_text_lacks() {
    for component in components() {
        let path = format!(
            "{}/../src/{}.rs",
            env!("CARGO_MANIFEST_DIR"),
            bindings(component).0
        );
        let in_text = BTreeSet::from_iter(
            formulas(component)
                .into_keys()
                .map(|label| label.to_lowercase().replace('_', "")),
        );
        let in_rust = labels_in(&std::fs::read_to_string(path).unwrap());
        assert!(!in_rust.is_empty(), "{component}");
        assert_eq!(
            in_rust.iter().find(|label| !in_text.contains(*label)),
            None,
            "{component}"
        );
    }
    let source = "pub fn inv9() {}\npub mod remove_last {\n    pub use a::{grd4, step};\n    pub use a::act1 as act7;\n}";
    assert_eq!(
        labels_in(source),
        ["inv9", "removelast/grd4", "removelast/act7"]
    );
}

fn ref1_with(edit: impl FnOnce(&mut Vec<Binding>)) -> Result<Vec<Comparison>, String> {
    let mut edited = bindings(ref1::NAME).1;
    edit(&mut edited);
    comparisons([(ref1::NAME, edited)].into_iter())
}

#[test]
fn a_changed_guard_is_caught() {
    let off_by_one = Rust::Predicate(|w| ref1::remove::grd3(&w.s.map_d, w.s.size_d + 1, w.v));
    let all = ref1_with(|bindings| bindings.push(("remove/grd3".into(), off_by_one))).unwrap();
    let guard = all
        .iter()
        .find(|comparison| comparison.rust[0].0.ends_with("/remove/grd3"))
        .unwrap();
    assert!(
        guard
            .run(1)
            .unwrap_err()
            .starts_with("SparseSets_ref1/remove/grd3: the text gives Some(false)")
    );
}

#[test]
fn a_label_on_one_side_only_is_caught() {
    let lost = ref1_with(|bindings| bindings.retain(|(label, _)| label != "inv5"));
    assert_eq!(
        lost.err().unwrap(),
        "SparseSets_ref1/inv5 is in the text only"
    );
    let invented =
        ref1_with(|bindings| bindings.push(("bind/grd4".into(), Rust::Predicate(|_| true))));
    assert_eq!(
        invented.err().unwrap(),
        "SparseSets_ref1/bind/grd4 is in Rust only"
    );
}
