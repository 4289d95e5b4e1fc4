//! The literal judge: the machines' own predicates on whole states. Every verdict against a
//! subject comes from here.

use sparsecheck_model::{
    Set, State, backtracking, domain, formula, insertion, narrowing, ref1, ref2,
};

use super::evidence::{self, Evidence, Row};
use super::observation::{Bound, Snapshot};
use super::{Level, Property, Violation};
use crate::trace::{Event, Step, Universe};

/// One step, with every value counted from the universe's least.
pub(super) struct Transition<'a> {
    pub(super) universe: Universe,
    pub(super) step: &'a Step,
    /// `None` when the step starts a set.
    pub(super) before: Option<&'a Snapshot>,
    pub(super) after: &'a Snapshot,
    pub(super) d_before: &'a Set,
    pub(super) d: &'a Set,
}

/// D after `step`, by the abstract actions. `restore` is the caller's, who holds the trail.
pub(super) fn abstract_action(step: &Step, universe: Universe, d: &Set) -> Option<Set> {
    let offset = |value: i64| value.wrapping_sub(universe.lo());
    let listed = || {
        step.values()
            .iter()
            .map(|&value| offset(value))
            .collect::<Set>()
    };
    let narrow = |keep: Set| narrowing::narrow::act2(d, &keep);
    Some(match *step {
        Step::Init(_) => domain::initialisation::act1(universe.n() as i64),
        Step::InitWith(_) => listed(),
        Step::Remove(v) if domain::remove::grd1(d, offset(v)) => domain::remove::act1(d, offset(v)),
        Step::Bind(v) if domain::bind::grd1(d, offset(v)) => domain::bind::act1(offset(v)),
        Step::Remove(v) => narrow(d.such_that(|x| x != offset(v))),
        Step::Bind(_) | Step::Intersect(_) | Step::Clear => narrow(listed()),
        Step::RemoveBelow(bound) => narrow(d.such_that(|x| universe.lo() + x >= bound)),
        Step::RemoveAbove(bound) => narrow(d.such_that(|x| universe.lo() + x <= bound)),
        Step::Insert(v) => insertion::insert::act2(d, offset(v)),
        Step::Save => d.clone(),
        Step::Restore => return None,
    })
}

impl Transition<'_> {
    /// One violation for each property of `level` that the step breaks.
    pub(super) fn violations(&self, level: Level) -> Vec<Violation> {
        let judge = |property| match property {
            Property::Typing => self.typing(),
            Property::Inverse => self.inverse(),
            Property::Gluing => self.gluing(),
            Property::Size => self.size(),
            Property::Tail => self.tail(),
            Property::Bounds => self.bounds(),
            Property::Layout => self.layout(),
            Property::Crash | Property::Hang => None,
        };
        Property::ALL
            .iter()
            .copied()
            .filter(|&property| level.checks(property))
            .filter_map(judge)
            .collect()
    }

    fn n(&self) -> i64 {
        self.universe.n() as i64
    }

    fn typing(&self) -> Option<Violation> {
        let (n, after) = (self.n(), self.after);
        let (label, evidence) = match (&after.dom, &after.map) {
            (Some(dom), _) if !ref1::inv1(n, dom) => {
                ("inv1", evidence::ill_typed(Row::Dom, dom, self.universe))
            }
            (_, Some(map)) if !ref1::inv2(n, map) => {
                ("inv2", evidence::ill_typed(Row::Map, map, self.universe))
            }
            _ if !ref1::inv3(n, after.size) => (
                "inv3",
                format!("size is {}, outside 0‥{n}", after.size).into(),
            ),
            _ => return None,
        };
        Some(self.invariant(Property::Typing, label, evidence))
    }

    fn inverse(&self) -> Option<Violation> {
        let (n, dom) = (self.n(), self.after.dom.as_ref()?);
        let label = match &self.after.map {
            Some(map) if !ref1::inv4(n, dom, map) => "inv4",
            Some(map) if !ref1::inv5(n, dom, map) => "inv5",
            None if !ref1::inv8(n, dom) => "inv8",
            _ => return None,
        };
        let evidence = evidence::not_inverse(dom, self.after.map.as_deref(), self.universe);
        Some(self.invariant(Property::Inverse, label, evidence))
    }

    fn gluing(&self) -> Option<Violation> {
        let (after, d) = (self.after, self.d);
        let lists_d =
            |list: &[i64]| list.len() == d.len() && ref1::inv6(list, list.len() as i64, d);
        let (row, list) = match (&after.dom, &after.live, &after.members) {
            (Some(dom), ..) if !ref1::inv6(dom, after.size, d) => (Row::Dom, after.prefix_of(dom)),
            (_, Some(live), _) if !lists_d(live) => (Row::Live, &live[..]),
            (.., Some(members)) if !lists_d(members) => (Row::Members, &members[..]),
            _ if after.size != d.len() as i64 => {
                let evidence = format!("size is {}, but |D| is {}", after.size, d.len());
                return Some(self.invariant(Property::Gluing, "inv6", evidence.into()));
            }
            _ => return None,
        };
        Some(self.invariant(
            Property::Gluing,
            "inv6",
            evidence::not_d(row, list, d, self.universe),
        ))
    }

    fn size(&self) -> Option<Violation> {
        let (old, new) = (self.before?.size, self.after.size);
        let kept = match self.abstract_event() {
            (ref1::NAME, "remove") => ref1::remove::size(old, new),
            (ref1::NAME, _) => ref1::bind::size(old, new),
            (narrowing::NAME, _) => narrowing::narrow::size(old, new),
            _ => true,
        };
        (!kept).then(|| {
            self.conjunct(
                Property::Size,
                format!("size went from {old} to {new}").into(),
            )
        })
    }

    fn tail(&self) -> Option<Violation> {
        let (n, before, after) = (self.n(), self.before?, self.after);
        let (old, new) = (before.dom.as_ref()?, after.dom.as_ref()?);
        let (kept, start) = match self.step.event() {
            Event::Insert => return None,
            Event::Restore => (
                backtracking::restore::tail(n, old, new, after.size),
                after.size,
            ),
            _ => (ref1::remove::tail(n, old, before.size, new), before.size),
        };
        (!kept).then(|| {
            self.conjunct(
                Property::Tail,
                evidence::moved(old, new, start, self.universe),
            )
        })
    }

    fn bounds(&self) -> Option<Violation> {
        let ends = [
            ("min", self.after.min, self.d.iter().next()?),
            ("max", self.after.max, self.d.iter().next_back()?),
        ];
        let (name, shown, right) = ends
            .into_iter()
            .find(|&(_, shown, right)| ![Bound::Hidden, Bound::At(right)].contains(&shown))?;
        let evidence = evidence::wrong_bound(name, shown, right, self.universe);
        let formula = format!("D ≠ ∅ ⇒ {name} = {name}(D)");
        Some(Violation::new(
            Property::Bounds,
            self.step.event(),
            "bounds/INV",
            &formula,
            evidence,
        ))
    }

    fn layout(&self) -> Option<Violation> {
        let (paper, after) = (self.paper_state()?, self.after);
        let (row, shown, right) = match (&after.dom, &after.map) {
            (Some(dom), _) if *dom != paper.dom_d => (Row::Dom, dom, &paper.dom_d),
            (_, Some(map)) if *map != paper.map_d => (Row::Map, map, &paper.map_d),
            _ => return None,
        };
        let event = self.step.event();
        let action = if row == Row::Map && event.narrows() {
            "act2"
        } else {
            "act1"
        };
        let text = formula(
            ref2::NAME,
            &format!("{}/{action}", Violation::event_label(event)),
        );
        let evidence = evidence::not_the_papers(row, shown, right, self.universe);
        let unchanged = "domD' = domD ∧ mapD' = mapD";
        Some(Violation::new(
            Property::Layout,
            event,
            &format!("{action}/SIM"),
            text.unwrap_or(unchanged),
            evidence,
        ))
    }

    /// The state after ref2's actions. The step before had the paper's layout, so they start there.
    pub(super) fn paper_state(&self) -> Option<State> {
        let Some(before) = self.before else {
            return Some(ref1::initialisation::state(self.n()));
        };
        let dom = before.dom.as_deref()?;
        let mut map = vec![0; dom.len()];
        for (index, &offset) in (0..).zip(dom) {
            map[offset as usize] = index;
        }
        let state = State::new(dom, map, before.size);
        match *self.step {
            Step::Remove(value) => ref2::remove::step(&state, value - self.universe.lo()),
            Step::Bind(value) => ref2::bind::step(&state, value - self.universe.lo()),
            _ => Some(State {
                size_d: self.d.len() as i64,
                ..state
            }),
        }
    }

    /// The machine and event whose predicate judges the step.
    fn abstract_event(&self) -> (&'static str, &'static str) {
        let guarded = |value: i64| {
            self.d_before
                .contains(value.wrapping_sub(self.universe.lo()))
        };
        match *self.step {
            Step::Remove(value) if guarded(value) => (ref1::NAME, "remove"),
            Step::Bind(value) if guarded(value) => (ref1::NAME, "bind"),
            _ if self.step.event().narrows() => (narrowing::NAME, "narrow"),
            _ => (backtracking::NAME, self.step.event().name()),
        }
    }

    fn invariant(&self, property: Property, label: &str, evidence: Evidence) -> Violation {
        let text = formula(ref1::NAME, label).expect("ref1 has the invariant");
        Violation::new(
            property,
            self.step.event(),
            &format!("{label}/INV"),
            text,
            evidence,
        )
    }

    fn conjunct(&self, property: Property, evidence: Evidence) -> Violation {
        let (machine, event) = self.abstract_event();
        let text = formula(machine, &format!("{event}/act1/{property}"))
            .expect("the predicate has the conjunct");
        Violation::new(property, self.step.event(), "act1/SIM", text, evidence)
    }
}
