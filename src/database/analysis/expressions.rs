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
        let (is_function, mut calls) = (|functor| self.database.functions.contains(&functor), Vec::new());
        let rest = hoist_predicates(self.heap, expression, &is_function, &mut calls);
        calls.into_iter().try_for_each(|call| self.add_call(functors::FUNCTION, call.into(), None, steps))?;
        Ok(rest)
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
            InPlace::Never | InPlace::Type(_) | InPlace::Order(_) | InPlace::Shortcut(_) => return None,
            InPlace::Operation(operation) => operation,
            InPlace::ToInteger(function) => {
                let operands = [Expression::Round(Box::new((function, left))), Expression::Constant(0.into())];
                return Some(Expression::Apply(Operation::Fix, Box::new(operands)));
            }
            InPlace::AsBase => match (real_function(functor), rounding(functor)) {
                (Some(function), _) => return Some(Expression::Real(Box::new((function, left)))),
                (_, Some(function)) => return Some(Expression::Round(Box::new((function, left)))),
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

pub fn operation_named(functor: Functor) -> Option<Operation> {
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

/// The expression with a variable in the place of each function that is a predicate. Adds each to `calls`,
/// with its variable.
pub fn hoist_predicates(
    heap: &mut Heap,
    expression: Term,
    is_function: &dyn Fn(Functor) -> bool,
    calls: &mut Vec<[Term; 2]>,
) -> Term {
    let Ok(rest) = Hoister { heap, is_function, calls }.rewrite(expression);
    rest
}

struct Hoister<'a> {
    heap: &'a mut Heap,
    is_function: &'a dyn Fn(Functor) -> bool,
    calls: &'a mut Vec<[Term; 2]>,
}

impl Rewriter for Hoister<'_> {
    type Error = std::convert::Infallible;

    fn heap(&mut self) -> &mut Heap {
        self.heap
    }

    fn enter(&mut self, term: Term) -> Result<Visit, Self::Error> {
        let Some(functor) = self.heap.callable_functor(term) else { return Ok(Visit::Replace(term)) };
        if matches!(functor.shape(), ("subscript" | ".", 2) | ("sum" | "min" | "max", 1) | ("[]", _)) {
            return Ok(Visit::Replace(term));
        }
        if (self.is_function)(functor) {
            return Ok(Visit::Descend);
        }
        let result = self.heap.new_var();
        self.calls.push([term, result]);
        Ok(Visit::Replace(result))
    }
}
