//! The labelled formulas of the Event-B text, as rossi parses them.

use std::collections::BTreeMap;

use rossi::{
    ActionBody, Assignment, AssignmentKind, Component, Expression, LabeledAction, LabeledPredicate,
    Predicate, PredicateKind,
};
use sparsecheck_model::{components, formula, labels, layout, queries, ref2, source, swaps};

#[derive(Clone, Debug, PartialEq)]
pub enum Formula {
    /// Its conjuncts.
    Predicate(Vec<Predicate>),
    /// Each variable with its new value.
    Action(Vec<(String, Expression)>),
}

impl Formula {
    fn predicate(p: &Predicate) -> Formula {
        Formula::Predicate(match p.kind() {
            PredicateKind::Associative {
                op: rossi::formula::tag::AssocPredOp::LAnd,
                children,
            } => children.clone(),
            _ => vec![p.clone()],
        })
    }

    fn action(body: &ActionBody) -> Formula {
        let ActionBody::Assignment(assignment) = body else {
            panic!("no event is skip")
        };
        match assignment.kind() {
            AssignmentKind::BecomesEqualTo { idents, values } => Formula::Action(
                idents
                    .iter()
                    .map(|x| x.free_identifiers()[0].clone())
                    .zip(values.clone())
                    .collect(),
            ),
            _ => Formula::predicate(&before_after(assignment)),
        }
    }

    /// Several guards, or several actions, as one.
    pub fn join(self, other: Formula) -> Formula {
        match (self, other) {
            (Formula::Predicate(a), Formula::Predicate(b)) => Formula::Predicate([a, b].concat()),
            (Formula::Action(a), Formula::Action(b)) => Formula::Action([a, b].concat()),
            other => panic!("cannot join {other:?}"),
        }
    }
}

fn before_after(assignment: &Assignment) -> Predicate {
    let AssignmentKind::BecomesSuchThat { primed, pred, .. } = assignment.kind() else {
        panic!("no action is :∈")
    };
    free(&pred.factory().quantified_predicate(
        rossi::formula::tag::QuantPredOp::Exists,
        primed.clone(),
        pred.clone(),
        None,
    ))
}

/// The body of a quantifier, with its variables free.
fn free(quantified: &Predicate) -> Predicate {
    let PredicateKind::Quantified { decls, .. } = quantified.kind() else {
        return quantified.clone();
    };
    quantified.instantiate(&Vec::from_iter(
        decls
            .iter()
            .map(|bound| rossi::parse_expression_str(bound.name()).ok()),
    ))
}

/// A component's formulas by label, as in `inv6` and `remove/act1`.
pub fn parse(component: &str) -> BTreeMap<String, Formula> {
    let mut found = BTreeMap::new();
    let mut add = |prefix: &str, predicates: &[LabeledPredicate], actions: &[LabeledAction]| {
        let predicates = predicates
            .iter()
            .map(|p| (&p.label, Formula::predicate(&p.predicate)));
        for (label, formula) in predicates.chain(
            actions
                .iter()
                .map(|a| (&a.label, Formula::action(&a.action))),
        ) {
            found.insert(
                format!(
                    "{prefix}{}",
                    label.as_ref().expect("every formula has a label")
                ),
                formula,
            );
        }
    };
    match rossi::parse(source(component).unwrap()).unwrap() {
        Component::Context(context) => add("", &context.axioms, &[]),
        Component::Machine(machine) => {
            add("", &machine.invariants, &[]);
            add(
                "INITIALISATION/",
                &[],
                &machine.initialisation.unwrap().actions,
            );
            for event in &machine.events {
                let predicates = [&event.guards[..], &event.with, &event.witnesses].concat();
                add(&format!("{}/", event.name), &predicates, &event.actions);
            }
        }
    }
    found
}

/// Those formulas and the named conjuncts. The variables of a `thm`'s outer ∀ are free.
pub fn formulas(component: &str) -> BTreeMap<String, Formula> {
    let mut found = parse(component);
    for label in labels(component) {
        if label.starts_with("thm") || !found.contains_key(label) {
            let parsed = rossi::parse_predicate_str(formula(component, label).unwrap()).unwrap();
            found.insert(label.to_owned(), Formula::predicate(&free(&parsed)));
        }
    }
    found
}

#[test]
fn the_formulas_in_reports_are_the_text_s_own() {
    for component in components() {
        let mut parsed = parse(component);
        let whole = parsed.clone();
        for label in labels(component) {
            let shown = formula(component, label).unwrap();
            let reparsed = match label.contains("/act") && label.matches('/').count() == 1 {
                true => Formula::action(&rossi::parse_action_str(shown).unwrap()),
                false => Formula::predicate(&rossi::parse_predicate_str(shown).unwrap()),
            };
            match (
                parsed.remove(label),
                label
                    .rsplit_once('/')
                    .and_then(|(action, _)| whole.get(action)),
                &reparsed,
            ) {
                (Some(expected), _, _) => assert_eq!(reparsed, expected, "{component} {label}"),
                (None, Some(Formula::Predicate(conjuncts)), Formula::Predicate(named)) => {
                    assert!(
                        named.iter().all(|conjunct| conjuncts.contains(conjunct)),
                        "{component} {label}"
                    );
                }
                _ => panic!("{component} has no {label}"),
            }
        }
        assert!(
            parsed.is_empty(),
            "{component}: reports cannot show {:?}",
            parsed.keys()
        );
    }
}

#[test]
fn layout_has_the_paper_s_own_events() {
    let layout = parse(layout::NAME);
    for (label, formula) in parse(ref2::NAME) {
        assert_eq!(layout.get(&label), Some(&formula), "{label}");
    }
    let guards = |component| labels(component).filter(|label| label.contains("/grd"));
    assert!(guards(layout::NAME).eq(guards(ref2::NAME).chain(["restore/grd1"])));
    // The same comparison tells other actions apart.
    assert_ne!(parse(swaps::NAME)["remove/act1"], layout["remove/act1"]);
}

#[test]
fn the_formulas_for_a_set_that_hides_an_array_do_not_mention_it() {
    assert_eq!(formula(queries::NAME, "inv6"), Some("members = D"));
    assert_eq!(
        formula(queries::NAME, "bounds/min"),
        Some("D ≠ ∅ ⇒ minD = min(D)")
    );
    let mentions_map = |machine, event| {
        let label = format!("{event}/act1");
        formula(machine, &label).unwrap().contains("mapD")
    };
    for event in ["INITIALISATION", "remove", "bind", "save", "restore"] {
        assert!(!mentions_map(swaps::NAME, event) && mentions_map(layout::NAME, event));
    }
}
