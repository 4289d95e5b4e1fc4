//! Translates a sequent to SMT-LIB, over unbounded integers. Trusted.
//!
//! An element is an integer, or an integer paired with an element, and a set is the predicate of
//! being in it. f(x) is some y with x ↦ y ∈ f if there is one, which is Event-B's meaning wherever
//! f(x) is well defined, and min and max are read likewise. Any construct that is not listed here
//! is refused.

mod expression;

use std::collections::HashMap;

use rossi::formula::Type;
use rossi::formula::tag::{
    AssocPredOp, BinaryExprOp as Binary, BinaryPredOp, LiteralPredOp, QuantPredOp,
    RelationalOp as Relation,
};
use rossi::{Expression, ExpressionKind as E, Predicate, PredicateKind as P, PrettyPrinter};

use crate::Result;
use crate::sequent::Sequent;

/// Assertions that are unsatisfiable only if the sequent holds.
pub fn counterexample(sequent: &Sequent) -> Result<String> {
    script(sequent, Some(&sequent.goal))
}

/// Assertions of the hypotheses alone.
pub fn hypotheses(sequent: &Sequent) -> Result<String> {
    script(sequent, None)
}

fn script(sequent: &Sequent, denied: Option<&Predicate>) -> Result<String> {
    let mut translator = Translator::default();
    for (name, ty) in sequent.types.iter() {
        let (arguments, sort) = match ty {
            Type::Int => (0, "Int"),
            _ => (
                arity(ty).ok_or(format!("the translator does not know the type of {name}"))?,
                "Bool",
            ),
        };
        translator.lines.push(format!(
            "(declare-fun {} ({}) {sort})",
            symbol(name),
            vec!["Int"; arguments].join(" ")
        ));
    }
    let hypotheses: Vec<_> = sequent
        .hypotheses
        .iter()
        .filter(|h| !is_about_all_sets(h))
        .collect();
    for hypothesis in &hypotheses {
        translator.define_if_total_function(hypothesis)?;
    }
    for hypothesis in hypotheses {
        let formula = translator.predicate(hypothesis)?;
        translator.lines.push(format!("(assert {formula})"));
    }
    if let Some(goal) = denied {
        let formula = translator.predicate(goal)?;
        translator.lines.push(format!("(assert (not {formula}))"));
    }
    Ok(format!(
        "(set-logic UFLIA)\n{}\n",
        translator.lines.join("\n")
    ))
}

/// Such a hypothesis is not first-order. Leaving one out cannot make a false goal provable.
fn is_about_all_sets(hypothesis: &Predicate) -> bool {
    matches!(hypothesis.kind(), P::Quantified { decls, .. } if decls.iter().any(|bound| bound.ty() != Some(&Type::Int)))
}

/// The number of integers in an element of a set of this type.
fn arity(set: &Type) -> Option<usize> {
    let Type::Pow(element) = set else { return None };
    match &**element {
        Type::Int => Some(1),
        Type::Prod(x, rest) if **x == Type::Int => Some(1 + arity(&Type::Pow(rest.clone()))?),
        _ => None,
    }
}

/// The prefix keeps identifiers apart from SMT-LIB's words and from the symbols made here.
fn symbol(name: &str) -> String {
    format!("|${name}|")
}

fn refuse<T>(e: &Expression) -> Result<T> {
    Err(format!(
        "the translator does not know `{}`",
        PrettyPrinter::new().print_formula_expression(e)
    ))
}

fn quantify(quantifier: &str, variables: &[String], body: &str) -> String {
    let declarations: String = variables.iter().map(|x| format!("({x} Int)")).collect();
    format!("({quantifier} ({declarations}) {body})")
}

fn all<T>(op: &str, items: &[T], each: impl FnMut(&T) -> Result<String>) -> Result<String> {
    let parts = items.iter().map(each).collect::<Result<Vec<_>>>()?;
    Ok(if let [only] = &parts[..] {
        only.clone()
    } else {
        format!("({op} {})", parts.join(" "))
    })
}

fn same(x: &[String], y: &[String]) -> Result<String> {
    all("and", &Vec::from_iter(x.iter().zip(y)), |(x, y)| {
        Ok(format!("(= {x} {y})"))
    })
}

#[derive(Default)]
struct Translator {
    lines: Vec<String>,
    /// The variables of the enclosing Event-B quantifiers, innermost last.
    bound: Vec<String>,
    variables_made: usize,
    /// The relations that have been applied. Number i's function is `apply{i}`.
    applied: Vec<Expression>,
    /// Each min(S) and max(S) that has been met. Number i is the constant `extreme{i}`.
    extremes: Vec<Expression>,
    /// The identifiers known to be total functions, each with the symbol of its graph.
    graphs: HashMap<String, String>,
}

impl Translator {
    fn variables(&mut self, count: usize) -> Vec<String> {
        self.variables_made += count;
        (self.variables_made - count..self.variables_made)
            .map(|i| format!("x{i}"))
            .collect()
    }

    /// Given f ∈ A → B, reads x ↦ y ∈ f as x ∈ A ∧ y = f(x), which solvers find far easier.
    fn define_if_total_function(&mut self, hypothesis: &Predicate) -> Result<()> {
        if let P::Relational {
            op: Relation::In,
            left: f,
            right: arrow,
        } = hypothesis.kind()
            && let E::Binary {
                op: Binary::TFun,
                left: a,
                ..
            } = arrow.kind()
            && let E::FreeIdentifier(name) = f.kind()
            && !self.graphs.contains_key(name)
        {
            let graph = format!("graph{}", self.graphs.len());
            let (x_in_a, apply) = (
                self.member(&["x".into()], a)?,
                format!("apply{}", self.applied.len()),
            );
            self.lines.push(format!("(declare-fun {apply} (Int) Int)"));
            self.lines.push(format!(
                "(define-fun {graph} ((x Int) (y Int)) Bool (and {x_in_a} (= y ({apply} x))))"
            ));
            self.applied.push(f.clone());
            self.graphs.insert(name.clone(), graph);
        }
        Ok(())
    }

    fn predicate(&mut self, p: &Predicate) -> Result<String> {
        match p.kind() {
            P::Literal(op) => Ok((*op == LiteralPredOp::BTrue).to_string()),
            P::Not(p) => Ok(format!("(not {})", self.predicate(p)?)),
            P::Associative { op, children } => all(
                if *op == AssocPredOp::LAnd {
                    "and"
                } else {
                    "or"
                },
                children,
                |p| self.predicate(p),
            ),
            P::Binary { op, left, right } => all(
                if *op == BinaryPredOp::LImp { "=>" } else { "=" },
                &[left, right],
                |p| self.predicate(p),
            ),
            P::Quantified { op, decls, pred } if !is_about_all_sets(p) => {
                let variables = self.variables(decls.len());
                self.bound.extend(variables.clone());
                let body = self.predicate(pred)?;
                self.bound.truncate(self.bound.len() - decls.len());
                Ok(quantify(
                    if *op == QuantPredOp::Forall {
                        "forall"
                    } else {
                        "exists"
                    },
                    &variables,
                    &body,
                ))
            }
            P::Relational { op, left, right } => self.relation(*op, left, right),
            _ => Err(format!(
                "the translator does not know `{}`",
                PrettyPrinter::new().print_formula_predicate(p)
            )),
        }
    }

    fn relation(&mut self, op: Relation, left: &Expression, right: &Expression) -> Result<String> {
        let mut compare = |op| all(op, &[left, right], |e| self.integer(e));
        match (op, left.ty().and_then(arity)) {
            (Relation::Equal, None) => compare("="),
            (Relation::Lt, None) => compare("<"),
            (Relation::Le, None) => compare("<="),
            (Relation::Ge, None) => compare(">="),
            (Relation::In, None) => self.element(left).and_then(|x| self.member(&x, right)),
            (Relation::In, Some(2)) => self.is_relation(left, right),
            (Relation::NotIn, _) => Ok(format!(
                "(not {})",
                self.relation(Relation::In, left, right)?
            )),
            (Relation::NotEqual, _) => Ok(format!(
                "(not {})",
                self.relation(Relation::Equal, left, right)?
            )),
            (Relation::Equal, Some(_)) => all("and", &[(left, right), (right, left)], |(a, b)| {
                self.relation(Relation::SubsetEq, a, b)
            }),
            (Relation::SubsetEq, Some(arity)) => {
                let x = self.variables(arity);
                Ok(quantify(
                    "forall",
                    &x,
                    &all("=>", &[left, right], |set| self.member(&x, set))?,
                ))
            }
            _ => Err(format!(
                "the translator does not know {op:?} on these operands"
            )),
        }
    }

    /// r ∈ A ↔ B, A ⇸ B, A → B or A ↣ B
    fn is_relation(&mut self, r: &Expression, arrow: &Expression) -> Result<String> {
        let E::Binary {
            op: op @ (Binary::Rel | Binary::PFun | Binary::TFun | Binary::TInj),
            left,
            right,
        } = arrow.kind()
        else {
            return refuse(arrow);
        };
        let xyz = self.variables(3);
        let [x, y, z] = [&xyz[..1], &xyz[1..2], &xyz[2..]];
        let (related, x_in_a, y_in_b) = (
            self.member(&xyz[..2], r)?,
            self.member(x, left)?,
            self.member(y, right)?,
        );
        let mut facts = vec![quantify(
            "forall",
            &xyz[..2],
            &format!("(=> {related} (and {x_in_a} {y_in_b}))"),
        )];
        if *op != Binary::Rel {
            let also = self.member(&[x, z].concat(), r)?;
            facts.push(quantify(
                "forall",
                &xyz,
                &format!("(=> (and {related} {also}) {})", same(y, z)?),
            ));
        }
        if matches!(op, Binary::TFun | Binary::TInj) {
            facts.push(quantify(
                "forall",
                x,
                &format!("(=> {x_in_a} {})", self.in_domain(x, r)?),
            ));
        }
        if *op == Binary::TInj {
            let also = self.member(&[z, y].concat(), r)?;
            facts.push(quantify(
                "forall",
                &xyz,
                &format!("(=> (and {related} {also}) {})", same(x, z)?),
            ));
        }
        all("and", &facts, |fact| Ok(fact.clone()))
    }
}
