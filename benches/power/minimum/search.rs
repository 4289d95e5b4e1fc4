//! A breadth-first search of a set's states on small universes, with a judge of its own. It shares
//! no code with the drivers, the shrinker or the lockstep.

use std::collections::HashSet;
use std::panic::{AssertUnwindSafe, catch_unwind};

use sparsecheck::catalog::{CatalogSet, Entry, Exposure};
use sparsecheck::{Level, Step, Subject, Trace, Universe};

use crate::reference::{Menu, Reference};

const MAX_N: i64 = 4;
/// A store has far more states.
const MAX_STORE_N: i64 = 3;
const MAX_STEPS: usize = 8;
const RANGE_ENDS: [i64; 2] = [i32::MIN as i64, i32::MAX as i64];

type State = (CatalogSet, Reference);
type OnAValue = fn(i64) -> Step;

/// The first failing trace by length, then by N.
pub fn shortest(entry: &'static Entry, view: Exposure) -> Option<Trace> {
    let menu = Menu::of(entry);
    let mut layer: Vec<(Vec<Step>, State)> = Vec::new();
    let max_n = if menu.is_a_store() {
        MAX_STORE_N
    } else {
        MAX_N
    };
    for step in (1..=max_n).flat_map(|n| starts(n, menu)) {
        let state = (entry.start(&step), Reference::start(&step));
        if !is_sound(&state, view, menu) {
            return step.to_string().parse().ok();
        }
        layer.push((vec![step], state));
    }
    #[expect(
        clippy::mutable_key_type,
        reason = "a look changes a lazy set, but no key is looked at"
    )]
    let mut seen = HashSet::new();
    for _ in 1..MAX_STEPS {
        let mut next_layer = Vec::new();
        for (path, state) in layer {
            for step in steps(&state.1, menu) {
                let extended = || [&path[..], std::slice::from_ref(&step)].concat();
                match advance(&state, &step, view, menu, entry.level()) {
                    None => {
                        return String::from_iter(extended().iter().map(|it| format!("{it}\n")))
                            .parse()
                            .ok();
                    }
                    Some(next) if seen.contains(&next) => {}
                    Some(next) => {
                        seen.insert(next.clone());
                        next_layer.push((extended(), next));
                    }
                }
            }
        }
        layer = next_layer;
    }
    None
}

/// The state after `step`, unless the step fails.
fn advance(before: &State, step: &Step, view: Exposure, menu: Menu, level: Level) -> Option<State> {
    let mut after = before.clone();
    after.1.apply(step);
    let call = || before.1.call(step, &after.1, &mut after.0, view, menu);
    catch_unwind(AssertUnwindSafe(call))
        .ok()
        .filter(|&right| right)?;
    if after.1.has_failed(menu) {
        return Some(after);
    }
    let (old, new, size) = (before.0.arrays().0, after.0.arrays().0, after.1.set().len());
    let kept = match (step, menu) {
        _ if before.1.has_failed(menu) || before.1.current != after.1.current => 0..0,
        _ if menu.is_a_map() || menu == Menu::Copying => 0..0,
        (Step::Restore, Menu::Growing) => 0..size,
        (Step::Insert(_) | Step::Save, Menu::Growing) => {
            0..before.1.saved.last().map_or(0, |sets| sets[0].len())
        }
        (Step::Insert(_), _) => 0..0,
        _ => size.max(before.1.set().len())..old.len(),
    };
    let arrays_kept = old[kept.clone()] == new[kept]
        && (level != Level::Ref2 || new == papers_dom(&before.0, step));
    let sound = catch_unwind(AssertUnwindSafe(|| is_sound(&after, view, menu))).ok()?;
    (sound && (view != Exposure::Whole || arrays_kept)).then_some(after)
}

fn is_sound((set, reference): &State, view: Exposure, menu: Menu) -> bool {
    let (dom, map) = set.arrays();
    let inverse = || {
        (reference.lo..)
            .zip(map)
            .filter(|(value, _)| !menu.is_a_map() || reference.set().contains_key(value))
            .all(|(value, &slot)| dom.get(slot as usize) == Some(&(value as i32)))
    };
    // The table of handles sees one recur, whatever the set shows.
    let is_stale = |name: i64| !reference.set().contains_key(&name) && set.contains(name as i32);
    let recurs = menu == Menu::Slots && (reference.lo..=reference.hi).any(is_stale);
    !recurs && reference.agrees_with(set, view) && (view != Exposure::Whole || inverse())
}

fn papers_dom(set: &CatalogSet, step: &Step) -> Vec<i32> {
    let (dom, map) = set.arrays();
    let mut dom = dom.to_vec();
    match *step {
        Step::Remove(value) => dom.swap(map[value as usize] as usize, set.size() - 1),
        Step::Bind(value) => dom.swap(map[value as usize] as usize, 0),
        _ => {}
    }
    dom
}

/// Every way to start `n` values: from 0, and below the largest N also around 0 and at the range's ends.
fn starts(n: i64, menu: Menu) -> Vec<Step> {
    let from_zero = Universe::new(n as usize, 0).unwrap();
    match menu {
        _ if menu.is_a_map() || menu == Menu::Growing => return vec![Step::InitEmpty(from_zero)],
        Menu::Copying => return vec![Step::Init(from_zero), Step::InitEmpty(from_zero)],
        _ => {}
    }
    let every_event = menu == Menu::Domain;
    let places = match every_event && n < MAX_N {
        true => vec![0, 1, -1, -n, RANGE_ENDS[0], RANGE_ENDS[1] - n + 1],
        false => vec![0],
    };
    let mut starts = Vec::new();
    for lo in places {
        starts.push(Step::Init(Universe::new(n as usize, lo).unwrap()));
        let spans =
            |list: &Vec<i64>| every_event && list.contains(&lo) && list.contains(&(lo + n - 1));
        starts.extend(
            lists(lo, lo + n - 1)
                .into_iter()
                .filter(spans)
                .map(Step::InitWith),
        );
    }
    starts
}

/// Every step on the universe's values, the two beside it, and the range's ends.
fn steps(state: &Reference, menu: Menu) -> Vec<Step> {
    use Step::*;
    let (mut steps, on_values): (_, &[OnAValue]) = match menu {
        Menu::Paper => (vec![Save, Restore], &[Remove, Bind]),
        Menu::Domain => (
            vec![Save, Restore, Clear],
            &[Remove, Bind, RemoveBelow, RemoveAbove, Insert],
        ),
        Menu::Map => (
            vec![Clear, Sort],
            &[
                Remove,
                Contains,
                Insert,
                |key| Put([key, 1]),
                |key| Put([key, 2]),
            ],
        ),
        Menu::Trailing => (vec![Save, Restore, New, Copy], &[Remove, Bind, RemoveAbove]),
        Menu::Copying => (
            vec![Save, Restore, New, Copy],
            &[Remove, Insert, |key| Put([key, 1])],
        ),
        Menu::Growing => (vec![Save, Restore], &[Remove, Insert]),
        Menu::Slots | Menu::Components => return calls(state, menu),
    };
    if steps.contains(&New) {
        steps.extend((0..state.sets.len() as i64).flat_map(|set| [Use(set), Subtract(set)]));
    }
    for &at in state.set().keys().filter(|_| menu == Menu::Trailing) {
        steps.extend(state.set().keys().map(|&value| IterateRemove([at, value])));
    }
    let values = (state.lo - 1..=state.hi + 1).chain(RANGE_ENDS);
    for value in values.filter(|&value| i32::try_from(value).is_ok()) {
        steps.extend(on_values.iter().map(|event| event(value)));
    }
    if menu == Menu::Domain {
        steps.extend(lists(state.lo, state.hi).into_iter().map(Intersect));
    }
    steps.retain(|step| state.allows(step, menu));
    steps
}

/// Every call of a method. A batch has one turn, since the shrinker counts each turn as a step.
fn calls(state: &Reference, menu: Menu) -> Vec<Step> {
    let mut calls = Vec::new();
    for method in menu.methods() {
        let mut lists = vec![Vec::new()];
        for numbers in method.kinds.iter().map(|&kind| state.numbers(kind)) {
            let longer = |list: &Vec<i64>| {
                Vec::from_iter(numbers.iter().map(|&it| [&list[..], &[it]].concat()))
            };
            lists = lists.iter().flat_map(longer).collect();
        }
        calls.extend(lists.iter().map(|numbers| method.step(numbers)));
    }
    calls
}

/// Every subset of `lo..=hi` in every order.
fn lists(lo: i64, hi: i64) -> Vec<Vec<i64>> {
    let mut lists = vec![Vec::new()];
    for value in lo..=hi {
        for list in lists.clone() {
            lists.extend((0..=list.len()).map(|at| [&list[..at], &[value], &list[at..]].concat()));
        }
    }
    lists
}
