//! Arithmetic in a clause: expression trees over slots, and calls for the functions that are predicates.

use super::steps::Step;
use super::{Analysis, Flaw};
use crate::database::InPlace;
use crate::database::code::{Expression, Fallback, Operation, REAL_FUNCTIONS, RealFunction};
use crate::term::{Functor, Heap, Rewrite, Rewriter, Term, Visit, functors};

/// A larger expression is left to the general evaluator, which does not recurse.
const MOST_NODES: usize = 100;

impl Analysis<'_> {
    /// `X is f(A) + 1` becomes `'$function'(f(A), R), X is R + 1`, so that `f/2` may recurse and backtrack.
    pub(super) fn hoist_functions(&mut self, expression: Term, steps: &mut Vec<Step>) -> Result<Term, Flaw> {
        if !self.database.rules(self.module).calls_predicates_as_functions {
            return Ok(expression);
        }
        Hoister { analysis: self, steps }.rewrite(expression)
    }

    pub(super) fn expression(&mut self, term: Term) -> Expression {
        self.budget = MOST_NODES;
        self.tree(term).unwrap_or(Expression::General)
    }

    pub(super) fn fallback(&mut self, functor: Functor, [left, right]: [Term; 2]) -> Result<Box<Fallback>, Flaw> {
        Ok(Box::new(Fallback { functor, module: self.module, args: [self.builder(left)?, self.builder(right)?] }))
    }

    fn tree(&mut self, term: Term) -> Option<Expression> {
        self.budget = self.budget.checked_sub(1)?;
        if term.as_int().is_some() || term.as_small_float().is_some() {
            return Some(Expression::Constant(term));
        }
        if term.is_var() {
            return self.variables.slot_if_set(term).map(Expression::Slot);
        }
        if let Some([array, indices]) = self.heap.unpack(term, functors::SUBSCRIPT) {
            let indices = self.heap.list_items(indices).filter(|indices| !indices.is_empty())?;
            let array = Expression::Slot(self.variables.slot_if_set(array)?);
            let element =
                |array, index| Some(Expression::Apply(Operation::Element, Box::new([array, self.tree(index)?])));
            return indices.into_iter().try_fold(array, element);
        }
        if let Some([inner]) = self.heap.parts(term, "eval") {
            return self.tree(inner);
        }
        if let ("pi", 0) = self.heap.shape(term)? {
            return Term::small_float(std::f64::consts::PI).map(Expression::Constant);
        }
        let functor = self.heap.functor(term).filter(|_| term.has_frame())?;
        let left = self.tree(self.heap.arg(term, 0))?;
        let operation = match self.database.rules(self.module).in_place(functor).unwrap_or(InPlace::AsBase) {
            InPlace::Never => return None,
            InPlace::Operation(operation) => operation,
            InPlace::ToInteger(function) => {
                let operands = [Expression::Round(function, Box::new(left)), Expression::Constant(0.into())];
                return Some(Expression::Apply(Operation::Fix, Box::new(operands)));
            }
            InPlace::AsBase => match (real_function(functor), rounding(functor)) {
                (Some(function), _) => return Some(Expression::Real(function, Box::new(left))),
                (_, Some(function)) => return Some(Expression::Round(function, Box::new(left))),
                _ => operation_named(functor)?,
            },
        };
        let right = self.heap.args(term).nth(1);
        let right = right.map_or(Some(Expression::Constant(0.into())), |right| self.tree(right))?;
        let offset = match (operation, &right) {
            (Operation::Add, Expression::Constant(term)) => term.as_int(),
            (Operation::Subtract, Expression::Constant(term)) => {
                term.as_int().filter(|&value| value != 0).map(|value| -value)
            }
            _ => None,
        };
        Some(match (left, offset.and_then(|offset| i32::try_from(offset).ok())) {
            (Expression::Slot(slot), Some(offset)) => Expression::Offset(slot, offset),
            (left, _) => Expression::Apply(operation, Box::new([left, right])),
        })
    }
}

fn operation_named(functor: Functor) -> Option<Operation> {
    Some(match functor.shape() {
        ("+", 2) => Operation::Add,
        ("-", 2) => Operation::Subtract,
        ("*", 2) => Operation::Multiply,
        ("/", 2) => Operation::Divide,
        ("//", 2) => Operation::Quotient,
        ("rem", 2) => Operation::Remainder,
        ("div", 2) => Operation::FloorQuotient,
        ("mod", 2) => Operation::Modulo,
        ("min", 2) => Operation::Min,
        ("max", 2) => Operation::Max,
        ("/\\", 2) => Operation::And,
        ("\\/", 2) => Operation::Or,
        ("xor", 2) => Operation::Xor,
        ("<<", 2) => Operation::ShiftLeft,
        (">>", 2) => Operation::ShiftRight,
        ("-", 1) => Operation::Negate,
        ("abs", 1) => Operation::Abs,
        ("^" | "**", 2) => Operation::Power,
        ("fix", 1) => Operation::Fix,
        ("integer", 1) => Operation::Integer,
        _ => return None,
    })
}

fn real_function(functor: Functor) -> Option<RealFunction> {
    match functor.shape() {
        ("float", 1) => Some(std::convert::identity),
        (name, 1) => REAL_FUNCTIONS.iter().find(|&&(known, _)| known == name).map(|&(_, function)| function),
        _ => None,
    }
}

fn rounding(functor: Functor) -> Option<RealFunction> {
    Some(match functor.shape() {
        ("floor", 1) => f64::floor,
        ("ceiling", 1) => f64::ceil,
        ("round", 1) => f64::round_ties_even,
        ("truncate", 1) => f64::trunc,
        _ => return None,
    })
}

struct Hoister<'a, 'analysis> {
    analysis: &'a mut Analysis<'analysis>,
    steps: &'a mut Vec<Step>,
}

impl Rewriter for Hoister<'_, '_> {
    type Error = Flaw;

    fn heap(&mut self) -> &mut Heap {
        self.analysis.heap
    }

    fn enter(&mut self, term: Term) -> Result<Visit, Flaw> {
        let Some(functor) = self.analysis.heap.callable_functor(term) else { return Ok(Visit::Replace(term)) };
        if matches!(functor.shape(), ("subscript" | ".", 2) | ("sum" | "min" | "max", 1) | ("[]", _)) {
            return Ok(Visit::Replace(term));
        }
        if self.analysis.database.functions.contains(&functor) {
            return Ok(Visit::Descend);
        }
        let result = self.analysis.heap.new_var();
        self.analysis.add_call(functors::FUNCTION, vec![term, result], None, self.steps)?;
        Ok(Visit::Replace(result))
    }
}
