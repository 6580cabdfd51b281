//! A checked program. Names are resolved and conversions are explicit, so that lowering needs no types.
//!
//! No two variables share an array or a struct: whatever is stored is a fresh copy, and may be changed in place.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::types::{Struct, Type};
use crate::diagnostic::Span;
use crate::term::Atom;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct VariableId(pub usize);

pub struct Variable {
    pub name: Atom,
    pub ty: Type,
    /// It is assigned under a branch or a loop that its declaration is outside of, so it needs a mutable cell.
    pub is_boxed: bool,
}

#[derive(Clone)]
pub enum Value {
    Atom(Atom),
    Integer(i32),
    Real(f64),
    String(String),
    Variable(VariableId),
    /// The non-logical variable of this name.
    Global(Atom),
    /// A struct, an array or the description of a type.
    Compound(Atom, Vec<Value>),
    /// By its position, from 1.
    Field(Box<Value>, usize),
    /// `+`, `-` or `*` on integers. They wrap around.
    Arithmetic(&'static str, Vec<Value>),
    /// The truth of one of Prolog's comparisons.
    Comparison(&'static str, Vec<Value>),
    /// The truth of `,`, `;` or `\+` over booleans, all of which are evaluated.
    Connective(&'static str, Vec<Value>),
    /// The result of the built-in `'$gaz_NAME'`, and where an error of it points.
    Support(&'static str, Vec<Value>, Span),
    Generator(Box<Iteration>, Box<Value>),
}

impl Value {
    pub fn atom(name: &str) -> Value {
        Value::Atom(Atom::new(name))
    }

    pub fn array(elements: Vec<Value>) -> Value {
        Value::Compound(Atom::new("[]"), elements)
    }

    /// The integer that it is, if that is plain before the program runs.
    pub fn constant(&self) -> Option<i32> {
        let pair = |left: &Value, right: &Value| left.constant().zip(right.constant());
        match self {
            Value::Integer(value) => Some(*value),
            Value::Arithmetic(operator, operands) => match (*operator, &operands[..]) {
                ("+", [left, right]) => pair(left, right).map(|(left, right)| left.wrapping_add(right)),
                ("-", [left, right]) => pair(left, right).map(|(left, right)| left.wrapping_sub(right)),
                ("*", [left, right]) => pair(left, right).map(|(left, right)| left.wrapping_mul(right)),
                _ => None,
            },
            Value::Support("operate", operands, _) => match &operands[..] {
                [Value::Atom(operator), left, right] => {
                    let (left, right) = pair(left, right)?;
                    super::runtime::integer_operation(operator.name(), left, right).ok()
                }
                _ => None,
            },
            _ => None,
        }
    }
}

/// A variable and the values that it takes in turn.
#[derive(Clone)]
pub struct Iteration {
    pub variable: VariableId,
    pub domain: Domain,
}

#[derive(Clone)]
pub enum Domain {
    Range(Value, Value),
    Array(Value),
}

pub enum Action {
    /// Gives a variable its first value.
    Bind(VariableId, Value),
    Assign(VariableId, Value),
    /// Replaces a field or an element.
    Store {
        container: Value,
        position: Value,
        value: Value,
    },
    /// Writes a string.
    Write(Value),
    Discard(Value),
    If(Value, Vec<Action>, Vec<Action>),
    /// Repeats its body until that breaks.
    Repeat(Vec<Action>),
    /// The same, with a test after each round.
    RepeatWhile(Vec<Action>, Value),
    For(Iteration, Vec<Action>),
    Break,
    Continue,
    Main(Vec<Action>),
    Return,
}

#[derive(Default)]
pub struct Program {
    pub variables: Vec<Variable>,
    pub actions: Vec<Action>,
    /// What the names in the descriptions of types stand for.
    pub described: FxHashMap<Atom, Rc<Struct>>,
    /// The structs that the module gets, and the variables that it keeps, once all has run well.
    pub new_structs: Vec<Rc<Struct>>,
    pub saved: Vec<VariableId>,
}
