//! The syntax of `hints.txt`. A wrong hint can only lose a proof: [`crate::sequent`] turns each
//! step into goals of its own.

use std::collections::BTreeMap;

use crate::Result;

/// How to prove one obligation.
#[derive(Clone, Debug, Default)]
pub struct Hint {
    /// Hypotheses that mention these identifiers are not used.
    pub without: Vec<String>,
    /// The steps, in order.
    pub steps: Vec<Step>,
}

/// One step. The formulas are Event-B text.
#[derive(Clone, Debug)]
pub enum Step {
    /// `have P`: prove P, then assume it.
    Have(String),
    /// `obtain ∃x·P`: prove it, then assume P of a new x.
    Obtain(String),
    /// `witness x, y ≔ E, F`: these are the x' and y' that the goal asks for.
    Witness(String),
    /// `if P witness …`: that witness serves where P holds; go on with ¬P.
    WitnessIf(String, String),
    /// `induction on M with x, y ≔ E, F`: the obligation holds for these values, since they make
    /// the natural number M smaller. What it yields as x' is named x1.
    Induction(String, String),
}

/// The hints, by obligation.
#[derive(Clone, Debug, Default)]
pub struct Hints(BTreeMap<String, Hint>);

impl Hints {
    /// Reads paragraphs of `for NAME` lines and then steps. An indented line continues the last.
    pub fn parse(text: &str) -> Result<Self> {
        let code = Vec::from_iter(text.lines().filter(|line| !line.starts_with("//"))).join("\n");
        let mut hints = BTreeMap::new();
        for paragraph in code.replace("\n ", " ").split("\n\n") {
            let (mut names, mut hint) = (Vec::new(), Hint::default());
            for line in paragraph.lines().filter(|line| !line.is_empty()) {
                let malformed = || format!("cannot read the hint `{line}`");
                let halves = |text: &str, word| {
                    text.split_once(word)
                        .map(|(a, b)| (a.to_owned(), b.to_owned()))
                        .ok_or_else(malformed)
                };
                match line.split_once(' ').ok_or_else(malformed)? {
                    ("for", name) => names.push(name),
                    ("without", identifiers) => hint
                        .without
                        .extend(identifiers.split_whitespace().map(String::from)),
                    ("have", claim) => hint.steps.push(Step::Have(claim.into())),
                    ("obtain", claim) => hint.steps.push(Step::Obtain(claim.into())),
                    ("witness", values) => hint.steps.push(Step::Witness(values.into())),
                    ("if", rest) => {
                        let (condition, values) = halves(rest, " witness ")?;
                        hint.steps.push(Step::WitnessIf(condition, values));
                    }
                    ("induction", rest) => {
                        let (measure, values) = halves(rest.trim_start_matches("on "), " with ")?;
                        hint.steps.push(Step::Induction(measure, values));
                    }
                    _ => return Err(malformed()),
                }
            }
            for name in names {
                if hints.insert(name.to_owned(), hint.clone()).is_some() {
                    return Err(format!("there are two hints for {name}"));
                }
            }
        }
        Ok(Hints(hints))
    }

    /// A `for` line that fits none of these obligations.
    pub fn unused(&self, names: &[&str]) -> Option<&str> {
        let mut patterns = self.0.keys().map(String::as_str);
        patterns.find(|pattern| !names.iter().any(|name| fits(pattern, name)))
    }

    /// The hint for an obligation; most have an empty one. Its own name comes before a pattern.
    pub fn get(&self, name: &str) -> Hint {
        let by_pattern = || Some(self.0.iter().find(|(pattern, _)| fits(pattern, name))?.1);
        let found = self.0.get(name).or_else(by_pattern);
        found.cloned().unwrap_or_default()
    }
}

/// A `*` stands for any one part of a name.
fn fits(pattern: &str, name: &str) -> bool {
    let (wanted, parts) = (pattern.split('/'), name.split('/'));
    wanted.clone().count() == parts.clone().count()
        && wanted.zip(parts).all(|(w, part)| w == "*" || w == part)
}
