//! The Event-B text, and its formulas by label.
//!
//! Only the layout of the files in `eventb/` is read here, not Event-B's grammar. The
//! transcription check confirms with a real parser that each formula is the labelled one.

use std::sync::LazyLock;

macro_rules! sources {
    ($($name:literal),*) => {
        [$(($name, include_str!(concat!("../eventb/", $name, ".eventb")))),*]
    };
}

const SOURCES: &[(&str, &str)] = &sources![
    "Ctx",
    "Ctx1",
    "Ctx2",
    "Domain",
    "SparseSets_ref1",
    "SparseSets_ref2",
    "SparseSets_ref3",
    "Narrowing",
    "Insertion",
    "Backtracking",
    "Start",
    "Operations",
    "Queries",
    "Swaps",
    "Layout",
    "Sets",
    "Maps",
    "Classic",
    "Payloads",
    "Packing",
    "Delta",
    "Wipeout",
    "Undoing",
    "Listing",
    "Growth",
    "Iteration",
    "Store",
    "Batches",
    "Removals"
];

struct Labelled {
    component: &'static str,
    label: String,
    formula: String,
}

static FORMULAS: LazyLock<Vec<Labelled>> = LazyLock::new(|| {
    SOURCES
        .iter()
        .flat_map(|(name, text)| read(name, text))
        .collect()
});

/// The names of the Event-B components, each after those that it depends on.
pub fn components() -> impl Iterator<Item = &'static str> {
    SOURCES.iter().map(|(name, _)| *name)
}

/// The whole Event-B text of a component.
pub fn source(component: &str) -> Option<&'static str> {
    SOURCES
        .iter()
        .find(|(name, _)| *name == component)
        .map(|(_, text)| *text)
}

/// Every label that [`formula`] knows in a component.
pub fn labels(component: &str) -> impl Iterator<Item = &'static str> {
    FORMULAS
        .iter()
        .filter(move |f| f.component == component)
        .map(|f| f.label.as_str())
}

/// The Event-B text's own formula, on one line.
///
/// A label inside an event follows the event's name. The named conjuncts of a before-after
/// predicate (`range`, `members`, `size`, `tail`) follow the action's label, and those of
/// `bounds` (`min`, `max`) the invariant's. An event that EXTENDS another has only its own labels.
///
/// ```
/// use sparsecheck_model::formula;
///
/// assert_eq!(formula("SparseSets_ref1", "inv3"), Some("sizeD ∈ 0‥N"));
/// assert_eq!(formula("Domain", "remove/act1"), Some("D ≔ D ∖ {v}"));
/// assert_eq!(formula("SparseSets_ref1", "remove/act1/size"), Some("sizeD' < sizeD"));
/// assert_eq!(formula("Domain", "inv2"), None);
/// ```
pub fn formula(component: &str, label: &str) -> Option<&'static str> {
    let found = FORMULAS
        .iter()
        .find(|f| f.component == component && f.label == label);
    found.map(|f| f.formula.as_str())
}

/// Whether an obligation is among its own hypotheses. Such a one says nothing, and is not counted
/// as proved.
///
/// ```
/// assert!(sparsecheck_model::is_trivial("Operations/skip/inv6/INV"));
/// assert!(!sparsecheck_model::is_trivial("Operations/remove/inv6/INV"));
/// ```
pub fn is_trivial(obligation: &str) -> bool {
    (include_str!("../eventb/trivial.txt").lines()).any(|it| it == obligation)
}

/// A formula starts at its `@label`, and goes on over the lines that are indented further.
fn read(component: &'static str, text: &str) -> Vec<Labelled> {
    let indent = |line: &str| line.len() - line.trim_start().len();
    let mut found = Vec::new();
    let mut event = String::new();
    let mut lines = text.lines().peekable();
    while let Some(line) = lines.next() {
        let code = line.trim().trim_start_matches("theorem ");
        if let Some(header) = code.strip_prefix("EVENT ") {
            event = format!("{}/", first_word(header).0);
        }
        let Some((label, start)) = code.strip_prefix('@').map(first_word) else {
            continue;
        };
        let label = format!("{event}{label}");
        let mut formula = start.to_owned();
        while let Some(more) = lines.next_if(|next| indent(next) > indent(line)) {
            let (code, name) = more.trim().split_once(" // ").unwrap_or((more.trim(), ""));
            formula = format!("{formula} {code}").trim_start().to_owned();
            if !name.is_empty() {
                let conjunct = unbracketed(code.trim_start_matches("∧ ")).to_owned();
                found.push(Labelled {
                    component,
                    label: format!("{label}/{name}"),
                    formula: conjunct,
                });
            }
        }
        found.push(Labelled {
            component,
            label,
            formula,
        });
    }
    found
}

fn first_word(text: &str) -> (&str, &str) {
    text.split_once(' ').unwrap_or((text, ""))
}

/// A conjunct without the brackets that only its neighbours made necessary.
fn unbracketed(conjunct: &str) -> &str {
    let inside = conjunct.strip_prefix('(').and_then(|c| c.strip_suffix(')'));
    inside.unwrap_or(conjunct)
}
