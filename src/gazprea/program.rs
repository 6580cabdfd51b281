//! A checked program. Names are resolved and conversions are explicit, so that lowering needs no types.
//!
//! No two variables share a compound value: whatever is stored is a fresh copy, and may be changed in place. Only a
//! parameter shares with its argument, and the checker sees to it that nothing else changes that meanwhile.

use std::rc::Rc;

use super::routines::{RoutineId, Slot};
use super::runtime::{Support, integer_operation};
use super::types::{Struct, Type};
use crate::diagnostic::Span;
use crate::term::Atom;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct VariableId(pub usize);

pub struct Variable {
    /// An intermediate result has none.
    pub name: Option<Atom>,
    pub home: Home,
}

/// Where a variable's value is kept.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Home {
    /// In a Prolog variable, a new one after each assignment.
    Direct,
    /// In a mutable cell: it is a `var` parameter, or the argument for one.
    Cell,
    /// With the other global variables that routines use.
    Shared(Slot),
}

#[derive(Clone)]
pub enum Value {
    Atom(Atom),
    Integer(i32),
    Real(f64),
    String(String),
    /// Tells the run-time support a type.
    Type(Type),
    Variable(VariableId),
    /// The variable's cell, for a `var` parameter.
    Cell(VariableId),
    /// The module's non-logical variable of this name.
    Saved(Atom),
    Compound(Atom, Vec<Value>),
    /// By its position, from 1, and with the name that a message gives it.
    Field(Box<Value>, usize, Option<Atom>),
    /// `+`, `-` or `*` on integers. They wrap around.
    Arithmetic(&'static str, Vec<Value>),
    /// `/` or `%` on integers, and where an error of it points.
    Division(&'static str, Box<[Value; 2]>, Span),
    /// The truth of one of Prolog's comparisons.
    Comparison(&'static str, Vec<Value>),
    /// The truth of `,`, `;` or `\+` over booleans, all of which are evaluated.
    Connective(&'static str, Vec<Value>),
    /// The result of a built-in, and where an error of it points.
    Support(Support, Vec<Value>, Span),
    /// The result of a routine, and where the call is written. That of `main` is written nowhere.
    Call(RoutineId, Vec<Value>, Option<Span>),
    Generator(Box<Iteration>, Box<Value>),
    /// A value that is computed once the actions have run. They hold no jump.
    After(Vec<Action>, Box<Value>),
}

impl Value {
    pub fn atom(name: &str) -> Value {
        Value::Atom(Atom::new(name))
    }

    pub fn compound(name: &str, parts: Vec<Value>) -> Value {
        Value::Compound(Atom::new(name), parts)
    }

    pub fn array(elements: Vec<Value>) -> Value {
        Value::compound("[]", elements)
    }

    pub fn after(self, actions: Vec<Action>) -> Value {
        if actions.is_empty() { self } else { Value::After(actions, Box::new(self)) }
    }

    /// The integer that it is, if that is plain from literals alone.
    pub fn constant(&self) -> Option<i32> {
        if let Value::Integer(value) = self {
            return Some(*value);
        }
        let (operator, left, right) = self.as_operation()?;
        integer_operation(operator, left.constant()?, right.constant()?).ok()
    }

    pub fn as_operation(&self) -> Option<(&'static str, &Value, &Value)> {
        match self {
            Value::Arithmetic(operator, operands) => Some((operator, operands.first()?, operands.last()?)),
            Value::Division(operator, operands, _) => Some((operator, &operands[0], &operands[1])),
            Value::Support(Support::Operate, operands, _) => match &operands[..] {
                [Value::Atom(operator), left, right] => Some((operator.name(), left, right)),
                _ => None,
            },
            _ => None,
        }
    }
}

impl Support {
    pub fn of<const COUNT: usize>(self, operands: [Value; COUNT], span: Span) -> Value {
        Value::Support(self, operands.into(), span)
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

#[derive(Clone)]
pub struct Loop {
    pub rounds: Rounds,
    pub body: Vec<Action>,
    /// The variables from outside that the body assigns.
    pub assigned: Vec<VariableId>,
}

/// How long a loop goes on, unless its body breaks.
#[derive(Clone)]
pub enum Rounds {
    Endless,
    TestBefore(Value),
    TestAfter(Value),
    Over(Iteration),
}

#[derive(Clone)]
pub enum Action {
    /// Gives a variable its first value.
    Bind(VariableId, Value),
    Assign(VariableId, Value),
    SetField {
        record: Value,
        position: usize,
        value: Value,
    },
    /// Writes a string.
    Write(Value),
    Discard(Value),
    If(Value, Vec<Action>, Vec<Action>),
    Loop(Loop),
    Break,
    Continue,
    Return(Value),
    /// Gives the module a struct.
    Declare(Rc<Struct>),
    /// Sets the module's non-logical variable of this name.
    Save(Atom, Value),
}

/// The body of a function or a procedure.
pub struct Definition {
    pub routine: RoutineId,
    /// Of its name.
    pub span: Span,
    pub parameters: Vec<VariableId>,
    pub actions: Vec<Action>,
}

pub struct Program {
    pub variables: Vec<Variable>,
    pub definitions: Vec<Definition>,
    /// The last of them give the module the structs and the variables, so an error leaves the module as it was.
    pub actions: Vec<Action>,
}
