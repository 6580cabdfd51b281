//! The static checker: a syntax tree in, a [`Program`] or the first error out. It changes nothing.

mod aliasing;
mod built_ins;
mod calls;
mod constants;
mod conversions;
mod declarations;
mod definitions;
mod expressions;
mod globals;
mod literals;
mod operators;
mod places;
mod scopes;
mod statements;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::error::{Kind, Result};
use super::program::{Action, Definition, Program, Value, Variable, VariableId};
use super::routines::{Needs, RoutineId, Routines, Signature};
use super::tree::{Setting, Statement};
use super::types::{Struct, Type};
use super::world::{Names, World};
use crate::diagnostic::Span;
use aliasing::Loan;
use definitions::{Heading, defines_main};
use scopes::{Binding, Scope};

/// An expression that has been checked.
#[derive(Clone)]
struct Typed {
    value: Value,
    ty: Type,
    span: Span,
}

struct Checker<'a> {
    world: World<'a>,
    setting: Setting,
    /// Whether the text defines `main`, and so is a program as the specification has them.
    has_main: bool,
    /// The first holds the variables of earlier texts that have been used, the second this text's top level.
    scopes: Vec<Scope>,
    /// Every variable, by its number.
    bindings: Vec<Binding>,
    /// The variable of each assignment so far.
    assignments: Vec<VariableId>,
    routines: Routines,
    /// The routines that this text declares.
    headings: FxHashMap<RoutineId, Heading>,
    definitions: Vec<Definition>,
    /// The calls outside any routine.
    calls: Vec<(RoutineId, Span)>,
    loans: Vec<Loan>,
    /// The structs of the top level.
    new_structs: Vec<Rc<Struct>>,
    /// The routine whose body is in hand.
    routine: Option<(Rc<Signature>, Needs)>,
    /// The one expression of the statement in hand that may be a call of a procedure.
    open_to_procedure: Option<Span>,
    /// How many branches and loops, and how many loops alone, enclose the statement in hand.
    control_depth: usize,
    loop_depth: usize,
}

/// The program, and the names that it leaves behind for later texts.
pub fn check(statements: &[Statement], world: World, setting: Setting) -> Result<(Program, Names)> {
    let mut checker = Checker {
        world,
        setting,
        has_main: statements.iter().any(defines_main),
        scopes: vec![Scope::default(), Scope::default()],
        bindings: Vec::new(),
        assignments: Vec::new(),
        routines: world.routines().cloned().unwrap_or_default(),
        headings: FxHashMap::default(),
        definitions: Vec::new(),
        calls: Vec::new(),
        loans: Vec::new(),
        new_structs: Vec::new(),
        routine: None,
        open_to_procedure: None,
        control_depth: 0,
        loop_depth: 0,
    };
    let body = checker.top_level(statements)?;
    let actions = [checker.prologue()?, body, checker.epilogue()].into_iter().flatten().collect();
    checker.check_loans()?;
    let variables = checker.bindings.iter().map(|&Binding { name, home, .. }| Variable { name, home }).collect();
    let definitions = std::mem::take(&mut checker.definitions);
    Ok((Program { variables, definitions, actions }, checker.into_names()))
}

impl Checker<'_> {
    /// `main` runs after the last routine is defined, when every variable that it can reach has its value.
    fn top_level(&mut self, statements: &[Statement]) -> Result<Vec<Action>> {
        let last_routine = statements.iter().rposition(|statement| matches!(statement, Statement::Routine(_)));
        let (before, after) = statements.split_at(last_routine.map_or(0, |index| index + 1));
        let mut actions = self.sequence(before).map_err(|error| match error.kind {
            Kind::Type => self.broken_promise(before).unwrap_or(error),
            _ => error,
        })?;
        actions.extend(self.call_of_main());
        actions.extend(self.sequence(after)?);
        self.check_completeness(statements)?;
        self.check_purity()?;
        Ok(actions)
    }
}
