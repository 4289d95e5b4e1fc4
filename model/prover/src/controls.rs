//! Things that must not be proved: they show that the proofs can fail.

use crate::hints::{Hint, Hints};
use crate::project::Text;
use crate::proof::{Verdict, has_model, prove, refute};
use crate::row::{Row, Status};
use crate::sequent::Sequent;
use crate::{Result, changes};

/// A small edit to one component that makes an obligation false.
pub struct Mutant {
    /// What the edit stands for.
    pub name: &'static str,
    component: &'static str,
    /// Each text is replaced at its first place.
    edits: &'static [(&'static str, &'static str)],
    /// The obligations that must fail. They belong to one event, whose others must not.
    obligations: &'static [&'static str],
}

/// The two corrections undone, nine broken algorithms, and five ways to make the text say less.
pub const MUTANTS: [Mutant; 17] = [
    Mutant {
        name: "ref1 as printed",
        component: "SparseSets_ref1",
        edits: &[("∧ sizeD' ∈ 0‥N // range", "")],
        obligations: &["remove/inv3/INV", "remove/act1/SIM"],
    },
    Mutant {
        name: "a strict bind",
        component: "SparseSets_ref1",
        edits: &[("sizeD' ≤ sizeD", "sizeD' < sizeD")],
        obligations: &["bind/act1/FIS"],
    },
    Mutant {
        name: "a swap that updates half of mapD",
        component: "SparseSets_ref2",
        edits: &[("{v ↦ sizeD−1, domD(sizeD−1) ↦ mapD(v)}", "{v ↦ sizeD−1}")],
        obligations: &["remove/act1/SIM"],
    },
    Mutant {
        name: "a remove that leaves the payload behind",
        component: "Packing",
        edits: &[("data <+ {sparse(v) ↦ data(size−1)}", "data")],
        obligations: &["remove/follow/GRD"],
    },
    Mutant {
        name: "a contains that does not look in dense",
        component: "Classic",
        edits: &[(" ∧ dense(sparse(v)) = v", "")],
        obligations: &["lookup/THM"],
    },
    Mutant {
        name: "ref1 without its tail",
        component: "SparseSets_ref1",
        edits: &[("∧ (sizeD‥N−1) ◁ domD' = (sizeD‥N−1) ◁ domD // tail", "")],
        obligations: &["remove/act1/SIM"],
    },
    Mutant {
        name: "an axiom that bounds N",
        component: "Ctx",
        edits: &[("N ∈ ℕ1", "N ∈ 1‥3")],
        obligations: &["everyN/THM"],
    },
    Mutant {
        name: "growth without its head",
        component: "Growth",
        edits: &[(
            "∧ (0 < depth ⇒ (0‥sizes(depth−1)−1) ◁ domD' = (0‥sizes(depth−1)−1) ◁ domD)",
            "",
        )],
        obligations: &["insert/inv14/INV"],
    },
    Mutant {
        name: "a forward iterator that does not step back",
        component: "Iteration",
        edits: &[
            ("cursor ∈ 0‥sizeD", "cursor ∈ 0‥N"),
            ("domD[0‥cursor−1]", "domD[cursor‥sizeD−1]"),
            ("domD[0‥cursor−1]", "domD[cursor‥sizeD−1]"),
            ("domD[0‥cursor−1]", "domD[cursor‥sizeD−1]"),
            ("cursor' = sizeD'", "cursor' = 0"),
            ("0 < cursor", "cursor < sizeD"),
            ("count ↦ domD(cursor−1)", "count ↦ domD(cursor)"),
            ("cursor ≔ cursor−1", "cursor ≔ cursor+1"),
            (
                "mapD(b) ∈ cursor‥sizeD−1",
                "mapD(b) = cursor−1 ∧ cursor ≤ sizeD",
            ),
        ],
        obligations: &["remove/behind/INV", "remove/owed/INV"],
    },
    Mutant {
        name: "a restore of the current set alone",
        component: "Store",
        edits: &[(
            "newStates\n        @act4 depth ≔ depth−1",
            "newStates <+ (((0‥counts(depth−1)−1) ∖ {current}) ◁ states)\n @act4 depth ≔ depth−1",
        )],
        obligations: &["restore/glue/INV"],
    },
    Mutant {
        name: "a payload handed back after its removal",
        component: "Batches",
        edits: &[("({count} × P[{v}])", "({count} × ((D ∖ {v}) ◁ P)[{v}])")],
        obligations: &["remove/list/INV", "remove/had/INV"],
    },
    Mutant {
        name: "a batch that adds and removes",
        component: "Batches",
        edits: &[("@grd3 grows = 0", "@grd3 grows ∈ 0‥1")],
        obligations: &["remove/monotone/INV"],
    },
    Mutant {
        name: "a batch that may count an absent key as removed",
        component: "Batches",
        edits: &[(" ∧ diff ⊆ oldD", "")],
        obligations: &["reply/result/THM"],
    },
    Mutant {
        name: "a batch that may move the first cell of its tail",
        component: "Removals",
        edits: &[("i ∈ oldSize‥N−1", "i ∈ oldSize+1‥N−1")],
        obligations: &["reply/tail/THM"],
    },
    Mutant {
        name: "a drain that yields every other member",
        component: "Iteration",
        edits: &[
            ("@grd2 cursor = sizeD", "@grd2 cursor = sizeD ∧ 1 < cursor"),
            (
                "sizeD−1\n        @act4 cursor ≔ cursor−1",
                "sizeD−2\n @act4 cursor ≔ cursor−2",
            ),
        ],
        obligations: &["pop/behind/INV", "pop/owed/INV", "pop/members/INV"],
    },
    Mutant {
        name: "a removal that drops every visited member",
        component: "Iteration",
        edits: &[("@act3 sizeD ≔ sizeD−1", "@act3 sizeD ≔ cursor")],
        obligations: &["remove/members/INV"],
    },
    Mutant {
        name: "a second removal that forgets the first",
        component: "Iteration",
        edits: &[("@grd1 b ∈ V", "@grd1 b ∈ D")],
        obligations: &["choose/behind/INV"],
    },
];

/// A guard too many, which leaves every obligation true. In place of those, each has the variables
/// that the event can then no longer change.
pub const IDLE_EVENTS: [Mutant; 2] = [
    Mutant {
        name: "a bind that keeps the size",
        component: "Classic",
        edits: &[("= D ∩ {v}", "= D ∩ {v} ∧ newSize = size")],
        obligations: &["bind/D", "bind/P", "bind/size"],
    },
    Mutant {
        name: "a restore that keeps the size",
        component: "Classic",
        edits: &[("= trail[{depth−1}]", "= trail[{depth−1}] ∧ newSize = size")],
        obligations: &["restore/size"],
    },
];

impl Mutant {
    /// The text with these edits made.
    pub fn apply(&self, text: &Text) -> Result<Text> {
        let mut edited = text.clone();
        for (from, to) in self.edits {
            let found = edited
                .components
                .iter_mut()
                .find(|(name, source)| *name == self.component && source.contains(from));
            let (_, source) = found.ok_or(format!("{} no longer has `{from}`", self.component))?;
            *source = source.replacen(from, to, 1);
        }
        Ok(edited)
    }

    /// The full names of `obligations`, and the start that they share.
    fn expected(&self) -> (Vec<String>, String) {
        let (event, _) = self.obligations[0].split_once('/').unwrap_or_default();
        let in_full = |name| format!("{}/{name}", self.component);
        (
            self.obligations.iter().map(in_full).collect(),
            format!("{}/{event}/", self.component),
        )
    }

    /// For one of [`IDLE_EVENTS`]: checks that just those variables are found never to change.
    pub fn check_changes(&self, text: &Text) -> Result<Row> {
        let (expected, event) = self.expected();
        let missing = changes::search(&self.apply(text)?.only(self.component), &event)?.missing;
        let status = if missing == expected {
            Status::Tested
        } else {
            Status::Failed
        };
        let detail = format!("no step changes: {}", missing.join(", "));
        Ok(Row::new(status, format!("control: {}", self.name), detail))
    }

    /// Checks that the obligations are refuted, and that the rest of their event's are still proved.
    pub fn check(&self, text: &Text) -> Result<Row> {
        let edited = self.apply(text)?.only(self.component);
        let (obligations, hints) = (edited.obligations()?, Hints::parse(&edited.hints)?);
        let (expected, event) = self.expected();
        let mut unproved = Vec::new();
        for obligation in obligations.iter().filter(|o| o.name.starts_with(&event)) {
            let attempt = if expected.contains(&obligation.name) {
                refute
            } else {
                prove
            };
            match attempt(&obligation.sequent, &hints.get(&obligation.name))? {
                Verdict::Proved(_) | Verdict::Trivial => {}
                verdict => unproved.push((&obligation.name, verdict)),
            }
        }
        let name = format!("control: {}", self.name);
        let as_expected = unproved.iter().map(|(at, _)| *at).eq(&expected)
            && unproved
                .iter()
                .all(|(_, it)| matches!(it, Verdict::Failed(_)));
        let expected = expected.join(" and ");
        Ok(match &unproved[..] {
            [(_, Verdict::Failed(why)), ..] if as_expected => Row::new(
                Status::Tested,
                name,
                format!("rejected at {expected}: {why}"),
            ),
            _ => Row::new(
                Status::Failed,
                name,
                format!("should be refuted at {expected} alone, but: {unproved:?}"),
            ),
        })
    }
}

/// For each construct that the translator knows, a true formula and a false one close to it.
pub const FORMULAS: &[(&str, &str)] = &[
    ("⊤ ∨ ⊥", "⊤ ∧ ⊥"),
    ("¬(1 = 2)", "¬(1 = 1)"),
    ("¬(⊤ ⇒ ⊥) ∨ ⊥", "¬(⊥ ⇒ ⊤) ∨ ⊥"),
    ("⊥ ⇔ ⊥", "⊥ ⇔ ⊤"),
    ("x ≤ x", "x < x"),
    ("x < 1 ⇒ x < 1", "x < 1 ⇒ y < 1"),
    ("x ≥ x ∧ 2 ≥ 1", "1 ≥ 2"),
    ("1 ≠ 2 ∧ {1} ≠ ∅", "1‥0 ≠ ∅"),
    ("min({1, 2}) = 1", "min({1, 2}) = 2"),
    ("max({1, 2}) = 2", "max({1, 2}) = 1"),
    ("min(ℕ) = 0", "max(ℕ) ∈ ℕ"),
    ("min({1}) < min({2})", "min(1‥0) ∈ 1‥0"),
    ("{x ∣ x−1 ∈ {1}} = {2}", "{x ∣ x−1 ∈ {1}} = {0}"),
    ("{1 ↦ 2}∼ = {2 ↦ 1}", "{1 ↦ 2}∼ = {1 ↦ 2}"),
    ("x+2−1 = x+1", "x−2+1 = x+1"),
    ("−x+x = −1+1", "−x = x"),
    (
        "¬(∃x,y· x = 1 ∧ y = 2 ∧ y < x)",
        "∃x,y· x = 1 ∧ y = 2 ∧ y < x",
    ),
    ("¬(∀x· x < 1)", "¬(∃x· x < 1)"),
    ("¬(∃x· ∀y· y ≤ x)", "∃x· ∀y· y ≤ x"),
    ("0 ∈ ℕ ∧ 1 ∈ ℕ1 ∧ −1 ∈ ℤ", "0 ∈ ℕ1"),
    ("−1 ∉ ℕ", "0 ∉ ℕ"),
    ("1‥2 = {2, 1}", "1‥3 = {2, 1}"),
    ("1‥0 = ∅", "1‥1 = ∅"),
    ("{1} ⊆ {1, 2}", "{1} = {1, 2}"),
    ("{1} ∪ {2} = {1, 2}", "{1, 2} ⊆ {1}"),
    ("{1, 2} ∩ {2, 3} = {2}", "{1, 2} ∩ {2, 3} = {1, 2}"),
    ("{1, 2} ∖ {2, 3} = {1}", "{1, 2} ∖ {2, 3} = {3}"),
    ("{1} × {2} = {1 ↦ 2}", "{1} × {2} = {2 ↦ 1}"),
    ("{1} ◁ id = {1 ↦ 1}", "1 ↦ 2 ∈ id"),
    (
        "{1} ◁ {1 ↦ 2, 2 ↦ 1} = {1 ↦ 2}",
        "{1} ◁ {1 ↦ 2, 2 ↦ 1} = {2 ↦ 1}",
    ),
    (
        "{1} ⩤ {1 ↦ 2, 2 ↦ 1} = {2 ↦ 1}",
        "{1} ⩤ {1 ↦ 2, 2 ↦ 1} = {1 ↦ 2}",
    ),
    ("{1 ↦ 2, 3 ↦ 1}[{1}] = {2}", "{1 ↦ 2, 3 ↦ 1}[{1}] = {3}"),
    (
        "({1} × {2 ↦ 3})[{1}] = {2 ↦ 3}",
        "({1} × {2 ↦ 3})[{1}] = {3 ↦ 2}",
    ),
    ("{2} ⩤ ({1} × {2 ↦ 3}) ≠ ∅", "{1} ⩤ ({1} × {2 ↦ 3}) ≠ ∅"),
    ("dom({1 ↦ 2}) = {1}", "dom({1 ↦ 2}) = {2}"),
    ("dom({1} × {2}) = {1}", "dom({1} × {2}) = {2}"),
    ("{1 ↦ 2};{2 ↦ 3} = {1 ↦ 3}", "{2 ↦ 3};{1 ↦ 2} = {1 ↦ 3}"),
    (
        "{1 ↦ 2, 2 ↦ 2} <+ {1 ↦ 3} = {1 ↦ 3, 2 ↦ 2}",
        "1 ↦ 2 ∈ {1 ↦ 2} <+ {1 ↦ 3}",
    ),
    ("{1 ↦ 2, 2 ↦ 3}(2) = 3", "{1 ↦ 2, 2 ↦ 3}(2) = 2"),
    ("{1 ↦ 2}(1) < {1 ↦ 3}(1)", "{1 ↦ 2}(1) = {1 ↦ 3}(1)"),
    (
        "{1 ↦ 2, 1 ↦ 3} ∈ {1} ↔ {2, 3}",
        "{1 ↦ 2, 1 ↦ 3} ∈ {1} ↔ {2}",
    ),
    ("{1 ↦ 2} ∈ {1, 2} ⇸ {2}", "{1 ↦ 2, 1 ↦ 3} ∈ {1} ⇸ {2, 3}"),
    ("{1 ↦ 2} ∈ {1} → {2, 3}", "{1 ↦ 2} ∈ {1, 2} → {2}"),
    (
        "{1 ↦ 2, 2 ↦ 2} ∈ {1, 2} → {2}",
        "{1 ↦ 2, 2 ↦ 2} ∈ {1} → {2}",
    ),
    (
        "{1 ↦ 2, 2 ↦ 1} ∈ {1, 2} ↣ {1, 2}",
        "{1 ↦ 2, 2 ↦ 2} ∈ {1, 2} ↣ {2}",
    ),
    (
        "f ∈ {1} → {2} ⇒ f = {1 ↦ 2}",
        "f ∈ {1} → {2, 3} ⇒ f = {1 ↦ 2}",
    ),
    ("f ∈ {1} → {2} ⇒ 0 ∉ dom(f)", "f ∈ {1} ⇸ {2} ⇒ 1 ∈ dom(f)"),
    ("∀A· A ⊆ {1} ⇒ 2 ∉ A", "∀A· A ⊆ {1} ⇒ 1 ∈ A"),
];

/// False formulas, each with a hint that would prove it if its step went unchecked.
const BAD_HINTS: &[(&str, &str)] = &[
    ("x < 0", "have x < 0"),
    ("x < 0", "obtain ∃y· x < y ∧ y < 1"),
    ("∃x'· x' < x ∧ x < x'", "witness x ≔ 0"),
    ("∃x'· x' ∈ 0‥x", "if 0 ≤ x witness x ≔ 0\nwitness x ≔ 0"),
    ("∃x'· x' ∈ 0‥x", "induction on x with x ≔ x\nwitness x ≔ x1"),
    (
        "∃x'· x' ∈ 0‥x",
        "induction on x with x ≔ x−1\nwitness x ≔ x1",
    ),
];

/// Checks [`FORMULAS`], the rules for hints, and the search for models.
pub fn translator() -> Result<Vec<Row>> {
    let verdict = |text: &str, hint: &Hint| prove(&Sequent::parse(text)?, hint);
    let mut wrong = Vec::new();
    for (truth, falsehood) in FORMULAS {
        if !matches!(
            verdict(truth, &Hint::default())?,
            Verdict::Proved(_) | Verdict::Trivial
        ) {
            wrong.push(*truth);
        }
        if !matches!(verdict(falsehood, &Hint::default())?, Verdict::Failed(_)) {
            wrong.push(*falsehood);
        }
    }
    let mut accepted = Vec::new();
    for (falsehood, steps) in BAD_HINTS {
        let hint = Hints::parse(&format!("for it\n{steps}"))?.get("it");
        if !matches!(verdict(falsehood, &hint)?, Verdict::Failed(_)) {
            accepted.push(*steps);
        }
    }
    let contradiction = &Sequent::parse("N ∈ ℕ1 ∧ N < 1 ⇒ ⊥")?.goals(&Hint::default())?[0];
    let satisfied = Vec::from_iter(has_model(contradiction)?.then_some("N ∈ ℕ1 ∧ N < 1"));
    let row = |name: &str, wrong: Vec<&str>, detail: String| match wrong.is_empty() {
        true => Row::new(Status::Tested, format!("control: {name}"), detail),
        false => Row::new(
            Status::Failed,
            format!("control: {name}"),
            format!("wrong verdict on {wrong:?}"),
        ),
    };
    Ok(vec![
        row(
            "the translator",
            wrong,
            format!(
                "{0} true formulas proved, {0} false ones refuted",
                FORMULAS.len()
            ),
        ),
        row(
            "the hints",
            accepted,
            format!("{} unsound hints refuted", BAD_HINTS.len()),
        ),
        row(
            "contradictory hypotheses",
            satisfied,
            "no model found".into(),
        ),
    ])
}
