//! inv4 and inv5, or inv8 without `map`: the arrays are inverse permutations. A classic set's are
//! inverse on the members alone.

use sparsecheck_model::sets::{Pair, apply};
use sparsecheck_model::{classic, ref1};

use super::evidence::{entry, first_repeat};
use super::{Broken, Claim, Definition, Evidence, Field, Level, Transition};
use crate::event::Universe;

const DOM_THEN_MAP: Claim = Claim::invariant("inv4");
const MAP_THEN_DOM: Claim = Claim::invariant("inv5");
const INJECTIVE: Claim = Claim::invariant("inv8");
const ON_MEMBERS: Claim = Claim::invariant("inv4").in_machine(classic::NAME);

pub(super) const DEFINITION: Definition = Definition {
    first_level: Level::Ref1,
    needs: &[Field::Dom, Field::Sparse],
    only_with: None,
    is_tested: |_| true,
    claims: &[DOM_THEN_MAP, MAP_THEN_DOM, INJECTIVE, ON_MEMBERS],
    check: |step| of_permutations(step).or_else(|| of_members(step)),
    headline: "the two arrays disagree on where a value is",
    consequence: "A later lookup finds the wrong entry, so a removal takes out the wrong value.",
};

fn of_members(step: &Transition) -> Option<Broken> {
    if let Some((_, sentence)) = step.lacks(&[Field::Sparse]) {
        return Some((ON_MEMBERS, sentence.into()));
    }
    let (dense, size) = (step.after.dense?, step.after.size);
    let mut sparse = step.after.sparse.clone()?;
    sparse.sort_unstable();
    // Other members than D's have no right index, and are for `gluing` to report.
    let (listed, d) = (dense.get(..usize::try_from(size).ok()?)?, &step.model.d);
    if listed.len() != d.len()
        || !classic::inv6(dense, size, d)
        || classic::inv4(dense, &sparse, size, d)
    {
        return None;
    }
    let said = |key| {
        sparse
            .binary_search_by_key(&key, |pair: &Pair| pair.0)
            .ok()
            .map(|it| sparse[it].1)
    };
    let is_lost = |&key: &i64| said(key).and_then(|index| apply(listed, index)) != Some(key);
    let key = d.iter().find(is_lost).expect("inv4 is false");
    let index = listed
        .iter()
        .position(|&it| it == key)
        .expect("it is listed");
    let said = said(key).map_or("has no entry for it".into(), |it| format!("says {it}"));
    let value = Field::Dense.cell(key, step.universe);
    let evidence = Evidence {
        text: format!("dense has {value} at index {index}, but sparse {said}"),
        cells: vec![(Field::Dense, index), (Field::Sparse, key as usize)],
        ..Evidence::default()
    };
    Some((ON_MEMBERS, evidence))
}

fn of_permutations(step: &Transition) -> Option<Broken> {
    let (n, dom, map) = (step.n(), step.after.dom?, step.after.map);
    if let Some((_, sentence)) = step.lacks(&[Field::Map]) {
        return Some((DOM_THEN_MAP, sentence.into()));
    }
    let claim = match map {
        Some(map) if !ref1::inv4(n, dom, map) => DOM_THEN_MAP,
        Some(map) if !ref1::inv5(n, dom, map) => MAP_THEN_DOM,
        None if !ref1::inv8(n, dom) => INJECTIVE,
        _ => return None,
    };
    Some((claim, evidence(dom, map, step.universe)))
}

fn evidence(dom: &[i64], map: Option<&[i64]>, universe: Universe) -> Evidence {
    let value = |index| entry(Field::Dom, dom, index, universe);
    if let Some([first, second]) = first_repeat(dom) {
        let text = format!("dom has {} twice, at {first} and {second}", value(first));
        return Evidence::at(Field::Dom, [first, second], text);
    }
    for (index, &offset) in dom.iter().enumerate() {
        if let Some(said) = map.and_then(|map| apply(map, offset))
            && said != index as i64
        {
            return Evidence {
                text: format!(
                    "dom has {} at index {index}, but map says {said}",
                    value(index)
                ),
                cells: vec![(Field::Dom, index), (Field::Map, offset as usize)],
                ..Evidence::default()
            };
        }
    }
    match map {
        Some(map) if map.len() != universe.n() => Evidence::ill_typed(Field::Map, map, universe),
        _ => Evidence::ill_typed(Field::Dom, dom, universe),
    }
}
