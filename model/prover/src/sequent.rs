//! The rules that break an obligation into first-order goals. Trusted.

use std::collections::HashMap;

use rossi::formula::tag::{AssocPredOp, BinaryPredOp, QuantPredOp};
use rossi::formula::{
    BoundIdentDecl, SealedTypeEnvironment, Type, TypeCheckResult, TypeEnvironmentBuilder,
};
use rossi::{ActionBody, AssignmentKind, Expression, ExpressionKind, Predicate, PredicateKind};

use crate::Result;
use crate::hints::{Hint, Step};

/// hypotheses ⊢ goal
#[derive(Clone)]
pub struct Sequent {
    /// The type of each free identifier.
    pub types: SealedTypeEnvironment,
    /// What may be assumed.
    pub hypotheses: Vec<Predicate>,
    /// What must follow.
    pub goal: Predicate,
}

impl Sequent {
    /// A sequent from its parts.
    pub fn new<'a>(
        types: &SealedTypeEnvironment,
        hypotheses: impl IntoIterator<Item = &'a Predicate>,
        goal: &Predicate,
    ) -> Self {
        let mut sequent = Sequent {
            types: types.clone(),
            hypotheses: Vec::new(),
            goal: goal.clone(),
        };
        hypotheses
            .into_iter()
            .for_each(|hypothesis| sequent.assume(hypothesis));
        sequent
    }

    /// A sequent with no hypotheses, whose identifiers take their types from the text.
    pub fn parse(text: &str) -> Result<Self> {
        let parsed =
            rossi::parse_predicate_str(text).map_err(|error| format!("`{text}`: {error}"))?;
        let mut types = TypeEnvironmentBuilder::new();
        let checked = parsed.type_check(&types.make_snapshot());
        checked
            .inferred
            .iter()
            .for_each(|(name, ty)| types.insert(name, ty.clone()));
        Ok(Sequent::new(
            &types.into_snapshot(),
            [],
            &checked.typed.ok_or(format!("`{text}` is ill-typed"))?,
        ))
    }

    /// Adds a hypothesis, conjunct by conjunct.
    pub fn assume(&mut self, hypothesis: &Predicate) {
        match hypothesis.kind() {
            PredicateKind::Associative {
                op: AssocPredOp::LAnd,
                children,
            } => children.iter().for_each(|child| self.assume(child)),
            _ => self.hypotheses.push(hypothesis.clone()),
        }
    }

    /// Goals that together imply this sequent.
    pub fn goals(&self, hint: &Hint) -> Result<Vec<Sequent>> {
        if hint
            .steps
            .iter()
            .filter(|step| matches!(step, Step::Induction(..)))
            .count()
            > 1
        {
            return Err("two inductions could rest on each other".into());
        }
        let mut claim = self.clone();
        claim.hypotheses.retain(|h| {
            !h.free_identifiers()
                .iter()
                .any(|x| hint.without.contains(x))
        });
        let mut current = claim.clone();
        let mut goals = Vec::new();
        for step in &hint.steps {
            match step {
                Step::Have(text) => {
                    let lemma = current.predicate(text)?;
                    current.with_goal(&lemma).split(&mut goals)?;
                    current.assume(&lemma);
                }
                Step::Obtain(text) => {
                    let exists = current.predicate(text)?;
                    current.with_goal(&exists).split(&mut goals)?;
                    let body = current.open(&exists, QuantPredOp::Exists, str::to_owned)?;
                    current.assume(&body);
                }
                Step::Witness(values) => current.goal = current.witnessed(values)?,
                Step::WitnessIf(condition, values) => {
                    let mut case = current.with_goal(&current.witnessed(values)?);
                    case.assume(&current.predicate(condition)?);
                    case.split(&mut goals)?;
                    current.assume(&current.predicate(&format!("¬({condition})"))?);
                }
                Step::Induction(measure, values) => {
                    current.induct(&claim, measure, values, &mut goals)?
                }
            }
        }
        current.split(&mut goals)?;
        Ok(goals)
    }

    /// Strong induction: `claim` may be used for other values of its identifiers, if they satisfy
    /// its hypotheses and make the identifier `measure` smaller but not negative.
    fn induct(
        &mut self,
        claim: &Sequent,
        measure: &str,
        values: &str,
        goals: &mut Vec<Sequent>,
    ) -> Result<()> {
        let values = assignment(values, &self.types)?;
        if claim.types.get(measure) != Some(&Type::Int) {
            return Err(format!("{measure} is not an integer of the obligation"));
        }
        let smaller = values
            .get(measure)
            .ok_or(format!("the induction does not change {measure}"))?;
        let smaller = rossi::PrettyPrinter::new().print_formula_expression(smaller);
        self.with_goal(&self.predicate(&format!("({smaller}) ∈ 0‥{measure}−1"))?)
            .split(goals)?;
        for hypothesis in &claim.hypotheses {
            let instance = hypothesis.substitute_free_idents(&values);
            if instance != *hypothesis {
                self.with_goal(&instance).split(goals)?;
                self.assume(&instance);
            }
        }
        let conclusion = claim.goal.substitute_free_idents(&values);
        let body = self.open(&conclusion, QuantPredOp::Exists, |name| {
            name.replace('\'', "1")
        })?;
        self.assume(&body);
        Ok(())
    }

    /// Takes the goal apart at ∀, ⇒ and ∧. Each conjunct may assume those before it.
    fn split(mut self, goals: &mut Vec<Sequent>) -> Result<()> {
        let goal = self.goal.clone();
        match goal.kind() {
            PredicateKind::Quantified {
                op: QuantPredOp::Forall,
                ..
            } => {
                let suffix = format!("_{}", self.types.len());
                self.goal = self.open(&goal, QuantPredOp::Forall, |name| {
                    name.replace('\'', "") + &suffix
                })?;
                self.split(goals)?;
            }
            PredicateKind::Binary {
                op: BinaryPredOp::LImp,
                left,
                right,
            } => {
                self.assume(left);
                self.with_goal(right).split(goals)?;
            }
            PredicateKind::Associative {
                op: AssocPredOp::LAnd,
                children,
            } => {
                for conjunct in children {
                    self.with_goal(conjunct).split(goals)?;
                    self.assume(conjunct);
                }
            }
            _ => goals.push(self),
        }
        Ok(())
    }

    fn with_goal(&self, goal: &Predicate) -> Sequent {
        Sequent {
            goal: goal.clone(),
            ..self.clone()
        }
    }

    /// The body of a quantifier, said of new identifiers.
    fn open(
        &mut self,
        quantified: &Predicate,
        op: QuantPredOp,
        rename: impl Fn(&str) -> String,
    ) -> Result<Predicate> {
        let mut identifiers = Vec::new();
        for bound in bound_by(quantified, op)? {
            let name = rename(bound.name());
            if self.types.contains(&name) {
                return Err(format!("{name} is not a new identifier"));
            }
            let mut types = self.types.to_builder();
            types.insert(
                &name,
                bound.ty().ok_or(format!("{name} has no type"))?.clone(),
            );
            self.types = types.into_snapshot();
            let identifier =
                rossi::parse_expression_str(&name).map_err(|error| error.to_string())?;
            identifiers.push(Some(typed(identifier.type_check(&self.types), &name)?));
        }
        Ok(quantified.instantiate(&identifiers))
    }

    /// The body of the goal ∃x',y'·…, said of the values in `x, y ≔ E, F`.
    fn witnessed(&self, values: &str) -> Result<Predicate> {
        let wanted = bound_by(&self.goal, QuantPredOp::Exists)?;
        // An initialisation knows x' but no x, and the left of ≔ needs a type.
        let mut types = self.types.to_builder();
        for bound in wanted {
            let name = bound.name().trim_end_matches('\'');
            if let (false, Some(ty)) = (self.types.contains(name), bound.ty()) {
                types.insert(name, ty.clone());
            }
        }
        let values = assignment(values, &types.into_snapshot())?;
        let mut witnesses = Vec::new();
        for bound in wanted {
            let value = values
                .get(bound.name().trim_end_matches('\''))
                .filter(|value| value.ty() == bound.ty());
            witnesses.push(Some(
                value
                    .ok_or(format!("no witness for {}", bound.name()))?
                    .clone(),
            ));
        }
        Ok(self.goal.instantiate(&witnesses))
    }

    /// Parses a predicate over this sequent's identifiers.
    pub fn predicate(&self, text: &str) -> Result<Predicate> {
        let parsed =
            rossi::parse_predicate_str(text).map_err(|error| format!("`{text}`: {error}"))?;
        typed(parsed.type_check(&self.types), text)
    }
}

fn assignment(text: &str, types: &SealedTypeEnvironment) -> Result<HashMap<String, Expression>> {
    let malformed = || format!("`{text}` is not of the form x, y ≔ E, F");
    let parsed = rossi::parse_action_str(text).map_err(|error| format!("`{text}`: {error}"))?;
    let ActionBody::Assignment(parsed) = parsed else {
        return Err(malformed());
    };
    let assignment = typed(parsed.type_check(types), text)?;
    let AssignmentKind::BecomesEqualTo { idents, values } = assignment.kind() else {
        return Err(malformed());
    };
    let pairs = idents
        .iter()
        .zip(values)
        .map(|(identifier, value)| match identifier.kind() {
            ExpressionKind::FreeIdentifier(name) => Ok((name.clone(), value.clone())),
            _ => Err(malformed()),
        });
    pairs.collect()
}

fn bound_by(quantified: &Predicate, wanted: QuantPredOp) -> Result<&[BoundIdentDecl]> {
    match quantified.kind() {
        PredicateKind::Quantified { op, decls, .. } if *op == wanted => Ok(decls),
        _ => Err(format!(
            "the hint expects a predicate that starts with {wanted:?}"
        )),
    }
}

fn typed<T>(checked: TypeCheckResult<T>, text: &str) -> Result<T> {
    let known = checked.inferred.is_empty();
    checked.typed.filter(|_| known).ok_or(format!(
        "`{text}` is ill-typed, or has an unknown identifier"
    ))
}
