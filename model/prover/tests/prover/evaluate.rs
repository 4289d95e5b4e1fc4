//! Runs Event-B formulas on finite values. It shares no code with the Rust machines.
//!
//! `None` means not well defined. A construct that is not listed here fails the test.

use std::ops::RangeInclusive;
use std::rc::Rc;

use rossi::formula::tag::{
    AssocExprOp as Assoc, AssocPredOp, AtomicOp, BinaryExprOp as Binary, BinaryPredOp, QuantExprOp,
    QuantPredOp, RelationalOp as Relation, UnaryExprOp as Unary,
};
use rossi::{Expression, ExpressionKind as E, Predicate, PredicateKind as P};

/// What ∀, ∃ and {x ∣ P} range over: more than any index, value or depth in the samples.
const INTEGERS: RangeInclusive<i64> = -2..=5;

/// x, x ↦ y or x ↦ (y ↦ z).
pub type Element = (i64, Option<i64>, Option<i64>);

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    Element(Element),
    /// Sorted, with no element twice.
    Set(Rc<Vec<Element>>),
}

impl Value {
    pub fn integer(x: i64) -> Value {
        Value::Element((x, None, None))
    }

    pub fn set(elements: impl IntoIterator<Item = Element>) -> Value {
        let mut elements = Vec::from_iter(elements);
        elements.sort_unstable();
        elements.dedup();
        Value::Set(Rc::new(elements))
    }
}

/// The values of identifiers.
#[derive(Clone, Default)]
pub struct Scope {
    pub free: Vec<(String, Value)>,
    bound: Vec<i64>,
}

impl Scope {
    pub fn holds(&mut self, p: &Predicate) -> Option<bool> {
        Some(match p.kind() {
            P::Associative { op, children } => {
                let decisive = *op == AssocPredOp::LOr;
                for child in children {
                    if self.holds(child)? == decisive {
                        return Some(decisive);
                    }
                }
                !decisive
            }
            P::Binary {
                op: BinaryPredOp::LImp,
                left,
                right,
            } => !self.holds(left)? || self.holds(right)?,
            P::Binary {
                op: BinaryPredOp::LEqv,
                left,
                right,
            } => self.holds(left)? == self.holds(right)?,
            P::Quantified { op, decls, pred } => {
                self.quantified(*op == QuantPredOp::Forall, decls.len(), pred)?
            }
            P::Relational { op, left, right } => match op {
                Relation::Equal => self.value(left)? == self.value(right)?,
                Relation::NotEqual => self.value(left)? != self.value(right)?,
                Relation::Lt => self.integer(left)? < self.integer(right)?,
                Relation::Le => self.integer(left)? <= self.integer(right)?,
                Relation::In => self.is_in(&self.value(left)?, right)?,
                Relation::NotIn => !self.is_in(&self.value(left)?, right)?,
                Relation::SubsetEq => self.all_in(self.set(left)?.iter().copied(), right)?,
                _ => unknown(op),
            },
            other => unknown(other),
        })
    }

    /// ∀ if `universal`, and otherwise ∃.
    fn quantified(&mut self, universal: bool, variables: usize, body: &Predicate) -> Option<bool> {
        if variables == 0 {
            return self.holds(body);
        }
        for x in INTEGERS {
            self.bound.push(x);
            let verdict = self.quantified(universal, variables - 1, body);
            self.bound.pop();
            if verdict != Some(universal) {
                return verdict;
            }
        }
        Some(universal)
    }

    fn all_in(
        &self,
        mut elements: impl Iterator<Item = Element>,
        set: &Expression,
    ) -> Option<bool> {
        elements.try_fold(true, |all, x| {
            Some(all && self.is_in(&Value::Element(x), set)?)
        })
    }

    /// Membership is decided without listing the set, which may be infinite.
    fn is_in(&self, value: &Value, set: &Expression) -> Option<bool> {
        Some(match (value, set.kind()) {
            (Value::Element((_, None, None)), E::Atomic(AtomicOp::Integer)) => true,
            (Value::Element((x, None, None)), E::Atomic(AtomicOp::Natural)) => *x >= 0,
            (Value::Element((x, None, None)), E::Atomic(AtomicOp::Natural1)) => *x >= 1,
            (Value::Element(x), _) => self.set(set)?.contains(x),
            (Value::Set(r), E::Binary { op, left, right }) => {
                // Even for an empty relation, its source must be well defined.
                self.is_in(&Value::integer(0), left)?;
                let (firsts, seconds) = (
                    Value::set(r.iter().map(first)),
                    Value::set(r.iter().map(second)),
                );
                let once_each = |side: &Value| matches!(side, Value::Set(distinct) if distinct.len() == r.len());
                let is_relation = self.all_in(r.iter().map(first), left)?
                    && self.all_in(r.iter().map(second), right)?;
                let is_total_function =
                    || Some(is_relation && once_each(&firsts) && firsts == self.value(left)?);
                match op {
                    Binary::Rel => is_relation,
                    Binary::PFun => is_relation && once_each(&firsts),
                    Binary::TFun => is_total_function()?,
                    Binary::TInj => is_total_function()? && once_each(&seconds),
                    _ => unknown(op),
                }
            }
            (_, other) => unknown(other),
        })
    }

    pub fn value(&self, e: &Expression) -> Option<Value> {
        Some(match e.kind() {
            E::FreeIdentifier(name) => self
                .free
                .iter()
                .find(|(known, _)| known == name)
                .unwrap_or_else(|| unknown(name))
                .1
                .clone(),
            E::BoundIdentifier(index) => {
                Value::integer(self.bound[self.bound.len() - 1 - *index as usize])
            }
            E::IntegerLiteral(x) => Value::integer(x.try_into().expect("literals are small")),
            E::Atomic(AtomicOp::EmptySet) => Value::set([]),
            E::SetExtension(members) => Value::set(
                members
                    .iter()
                    .map(|e| self.element(e))
                    .collect::<Option<Vec<_>>>()?,
            ),
            E::Unary { op, child } => self.unary(*op, child)?,
            E::Quantified {
                op: QuantExprOp::CSet,
                pred,
                expr,
                ..
            } if matches!(expr.kind(), E::BoundIdentifier(0)) => self.such_that(pred)?,
            E::Binary { op, left, right } => self.binary(*op, left, right)?,
            E::Associative { op, children } => match &children[..] {
                [left, right] => self.associative(*op, left, right)?,
                more => unknown(more),
            },
            other => unknown(other),
        })
    }

    fn such_that(&self, condition: &Predicate) -> Option<Value> {
        let (mut inner, mut members) = (self.clone(), Vec::new());
        for x in INTEGERS {
            inner.bound.push(x);
            members.extend(inner.holds(condition)?.then_some((x, None, None)));
            inner.bound.pop();
        }
        Some(Value::set(members))
    }

    fn unary(&self, op: Unary, child: &Expression) -> Option<Value> {
        Some(match op {
            Unary::UnMinus => Value::integer(-self.integer(child)?),
            Unary::KMin => Value::Element(*self.set(child)?.first()?),
            Unary::KMax => Value::Element(*self.set(child)?.last()?),
            Unary::KDom => Value::set(self.set(child)?.iter().map(first)),
            Unary::Converse => Value::set(
                (self.set(child)?.iter()).map(|pair| (second(pair).0, Some(pair.0), None)),
            ),
            _ => unknown(op),
        })
    }

    fn binary(&self, op: Binary, left: &Expression, right: &Expression) -> Option<Value> {
        Some(match op {
            Binary::Mapsto => {
                Value::Element((self.integer(left)?, Some(self.integer(right)?), None))
            }
            Binary::Minus => Value::integer(self.integer(left)? - self.integer(right)?),
            Binary::UpTo => {
                Value::set((self.integer(left)?..=self.integer(right)?).map(|x| (x, None, None)))
            }
            Binary::DomRes if matches!(right.kind(), E::Atomic(AtomicOp::KIdGen)) => {
                Value::set(self.set(left)?.iter().map(|&(x, ..)| (x, Some(x), None)))
            }
            Binary::FunImage => {
                let (f, x) = (self.set(left)?, self.integer(right)?);
                let is_function = f.windows(2).all(|pairs| pairs[0].0 != pairs[1].0);
                Value::Element(second(f.iter().find(|pair| is_function && pair.0 == x)?))
            }
            _ => {
                let (a, b) = (self.set(left)?, self.set(right)?);
                match op {
                    Binary::SetMinus => Value::set(a.iter().copied().filter(|x| !b.contains(x))),
                    Binary::CProd => Value::set(
                        a.iter()
                            .flat_map(|x| b.iter().map(|y| (x.0, Some(y.0), y.1))),
                    ),
                    Binary::DomRes => {
                        Value::set(b.iter().copied().filter(|pair| a.contains(&first(pair))))
                    }
                    Binary::DomSub => {
                        Value::set(b.iter().copied().filter(|pair| !a.contains(&first(pair))))
                    }
                    Binary::RelImage => {
                        Value::set(a.iter().filter(|pair| b.contains(&first(pair))).map(second))
                    }
                    _ => unknown(op),
                }
            }
        })
    }

    fn associative(&self, op: Assoc, left: &Expression, right: &Expression) -> Option<Value> {
        if op == Assoc::Plus {
            return Some(Value::integer(self.integer(left)? + self.integer(right)?));
        }
        let (a, b) = (self.set(left)?, self.set(right)?);
        Some(match op {
            Assoc::BUnion => Value::set(a.iter().chain(b.iter()).copied()),
            Assoc::BInter => Value::set(a.iter().copied().filter(|x| b.contains(x))),
            Assoc::FComp => Value::set(a.iter().flat_map(|xy| {
                b.iter()
                    .filter(|yz| xy.1 == Some(yz.0))
                    .map(|yz| (xy.0, yz.1, yz.2))
            })),
            Assoc::Ovr => Value::set(
                a.iter()
                    .filter(|old| b.iter().all(|new| new.0 != old.0))
                    .chain(b.iter())
                    .copied(),
            ),
            _ => unknown(op),
        })
    }

    fn element(&self, e: &Expression) -> Option<Element> {
        match self.value(e)? {
            Value::Element(x) => Some(x),
            set => unknown(set),
        }
    }

    fn integer(&self, e: &Expression) -> Option<i64> {
        Some(self.element(e)?.0)
    }

    fn set(&self, e: &Expression) -> Option<Rc<Vec<Element>>> {
        match self.value(e)? {
            Value::Set(elements) => Some(elements),
            element => unknown(element),
        }
    }
}

fn first(pair: &Element) -> Element {
    (pair.0, None, None)
}

fn second(pair: &Element) -> Element {
    (pair.1.expect("the text is type-checked"), pair.2, None)
}

fn unknown(what: impl std::fmt::Debug) -> ! {
    panic!("the evaluator does not know {what:?}")
}
