//! Integers, elements and membership.

use rossi::formula::Type;
use rossi::formula::tag::{
    AssocExprOp as Assoc, AtomicOp, BinaryExprOp as Binary, QuantExprOp, UnaryExprOp as Unary,
};
use rossi::{Expression, ExpressionKind as E};

use super::{Translator, all, arity, quantify, refuse, same, symbol};
use crate::Result;

impl Translator {
    /// A function that picks, for each x, some y with x ↦ y ∈ r if there is one.
    fn function(&mut self, r: &Expression) -> Result<String> {
        if let Some(i) = self.applied.iter().position(|known| known == r) {
            return Ok(format!("apply{i}"));
        }
        // One function could not serve every value of a bound variable.
        if !r.dangling_bound_indices().is_empty() {
            return Err("the translator does not know how to apply a relation that depends on a bound variable".into());
        }
        let f = format!("apply{}", self.applied.len());
        self.applied.push(r.clone());
        self.lines.push(format!("(declare-fun {f} (Int) Int)"));
        let x = self.variables(1);
        let f_x = format!("({f} {})", x[0]);
        let (defined, picked) = (
            self.in_domain(&x, r)?,
            self.member(&[x[0].clone(), f_x.clone()], r)?,
        );
        let axiom = quantify(
            "forall",
            &x,
            &format!("(! (=> {defined} {picked}) :pattern ({f_x}))"),
        );
        self.lines.push(format!("(assert {axiom})"));
        Ok(f)
    }

    /// min(set) or max(set): a constant that is the member `order` all others, provided that the
    /// set has a member and a bound. Any such set of integers has one.
    fn extreme(&mut self, e: &Expression, order: &str, set: &Expression) -> Result<String> {
        if let Some(i) = self.extremes.iter().position(|known| known == e) {
            return Ok(format!("extreme{i}"));
        }
        if !set.dangling_bound_indices().is_empty() {
            return refuse(e);
        }
        let m = format!("extreme{}", self.extremes.len());
        self.extremes.push(e.clone());
        self.lines.push(format!("(declare-fun {m} () Int)"));
        let (x, b) = (self.variables(1), self.variables(1));
        let (has_x, has_m) = (
            self.member(&x, set)?,
            self.member(std::slice::from_ref(&m), set)?,
        );
        let bounds = |b: &str| {
            quantify(
                "forall",
                &x,
                &format!("(=> {has_x} ({order} {b} {}))", x[0]),
            )
        };
        self.lines.push(format!(
            "(assert (=> (and {} {}) (and {has_m} {})))",
            quantify("exists", &x, &has_x),
            quantify("exists", &b, &bounds(&b[0])),
            bounds(&m)
        ));
        Ok(m)
    }

    pub(super) fn integer(&mut self, e: &Expression) -> Result<String> {
        match e.kind() {
            _ if e.ty() != Some(&Type::Int) => refuse(e),
            E::FreeIdentifier(name) => Ok(symbol(name)),
            E::BoundIdentifier(index) => {
                Ok(self.bound[self.bound.len() - 1 - *index as usize].clone())
            }
            E::IntegerLiteral(value) => Ok(value
                .to_string()
                .strip_prefix('-')
                .map_or(value.to_string(), |digits| format!("(- {digits})"))),
            E::Unary {
                op: Unary::UnMinus,
                child,
            } => Ok(format!("(- {})", self.integer(child)?)),
            E::Unary {
                op: Unary::KMin,
                child,
            } => self.extreme(e, "<=", child),
            E::Unary {
                op: Unary::KMax,
                child,
            } => self.extreme(e, ">=", child),
            E::Associative {
                op: Assoc::Plus,
                children,
            } => all("+", children, |e| self.integer(e)),
            E::Binary {
                op: Binary::Minus,
                left,
                right,
            } => all("-", &[left, right], |e| self.integer(e)),
            E::Binary {
                op: Binary::FunImage,
                left,
                right,
            } => {
                let x = self.integer(right)?;
                Ok(format!("({} {x})", self.function(left)?))
            }
            _ => refuse(e),
        }
    }

    pub(super) fn element(&mut self, e: &Expression) -> Result<Vec<String>> {
        match e.kind() {
            E::Binary {
                op: Binary::Mapsto,
                left,
                right,
            } => Ok(vec![self.integer(left)?, self.integer(right)?]),
            _ => Ok(vec![self.integer(e)?]),
        }
    }

    /// x ∈ set
    pub(super) fn member(&mut self, x: &[String], set: &Expression) -> Result<String> {
        if set.ty().and_then(arity) != Some(x.len()) {
            return refuse(set);
        }
        let (first, rest) = x.split_at(1);
        Ok(match set.kind() {
            E::FreeIdentifier(name) => format!(
                "({} {})",
                self.graphs.get(name).unwrap_or(&symbol(name)),
                x.join(" ")
            ),
            E::Ascription { expr, .. } => self.member(x, expr)?,
            E::Atomic(AtomicOp::EmptySet) => "false".into(),
            E::Atomic(AtomicOp::Integer) => "true".into(),
            E::Atomic(AtomicOp::Natural) => format!("(<= 0 {})", x[0]),
            E::Atomic(AtomicOp::Natural1) => format!("(<= 1 {})", x[0]),
            E::Atomic(AtomicOp::KIdGen) => same(first, rest)?,
            E::SetExtension(elements) => all("or", elements, |e| same(x, &self.element(e)?))?,
            E::Unary {
                op: Unary::KDom,
                child,
            } => self.in_domain(first, child)?,
            E::Unary {
                op: Unary::Converse,
                child,
            } => self.member(&[rest, first].concat(), child)?,
            // Only {x ∣ P}.
            E::Quantified {
                op: QuantExprOp::CSet,
                decls,
                pred,
                expr,
                ..
            } if decls.len() == 1
                && x.len() == 1
                && matches!(expr.kind(), E::BoundIdentifier(0)) =>
            {
                // A quantifier inside P has a new variable, so it cannot capture this term.
                self.bound.push(x[0].clone());
                let holds = self.predicate(pred);
                self.bound.pop();
                holds?
            }
            E::Binary { op, left, right } => match op {
                Binary::UpTo => format!(
                    "(<= {} {} {})",
                    self.integer(left)?,
                    x[0],
                    self.integer(right)?
                ),
                Binary::SetMinus => format!(
                    "(and {} (not {}))",
                    self.member(x, left)?,
                    self.member(x, right)?
                ),
                Binary::CProd => format!(
                    "(and {} {})",
                    self.member(first, left)?,
                    self.member(rest, right)?
                ),
                Binary::DomRes => format!(
                    "(and {} {})",
                    self.member(first, left)?,
                    self.member(x, right)?
                ),
                Binary::DomSub => format!(
                    "(and (not {}) {})",
                    self.member(first, left)?,
                    self.member(x, right)?
                ),
                Binary::RelImage => {
                    let w = self.variables(1);
                    let body = format!(
                        "(and {} {})",
                        self.member(&w, right)?,
                        self.member(&[&w, x].concat(), left)?
                    );
                    quantify("exists", &w, &body)
                }
                _ => return refuse(set),
            },
            E::Associative { op, children } => match (op, &children[..]) {
                (Assoc::BUnion, _) => all("or", children, |set| self.member(x, set))?,
                (Assoc::BInter, _) => all("and", children, |set| self.member(x, set))?,
                (Assoc::FComp, [f, g]) => {
                    let w = self.variables(1);
                    let body = format!(
                        "(and {} {})",
                        self.member(&[first, &w].concat(), f)?,
                        self.member(&[&w, rest].concat(), g)?
                    );
                    quantify("exists", &w, &body)
                }
                (Assoc::Ovr, [f, g]) => format!(
                    "(or {} (and (not {}) {}))",
                    self.member(x, g)?,
                    self.in_domain(first, g)?,
                    self.member(x, f)?
                ),
                _ => return refuse(set),
            },
            _ => return refuse(set),
        })
    }

    /// x ∈ dom(r)
    pub(super) fn in_domain(&mut self, x: &[String], r: &Expression) -> Result<String> {
        // A list of pairs needs no quantifier.
        if let E::SetExtension(pairs) = r.kind() {
            return all("or", pairs, |pair| same(x, &self.element(pair)?));
        }
        let y = self.variables(1);
        Ok(quantify("exists", &y, &self.member(&[x, &y].concat(), r)?))
    }
}
