//! Statements: the choice among them, control, and output.

use super::{Checker, Typed};
use crate::diagnostic::Span;
use crate::gazprea::error::{Error, Kind, Result};
use crate::gazprea::program::{Action, Domain, Iteration, Loop, Rounds, Value};
use crate::gazprea::runtime::Support;
use crate::gazprea::tree::{self, Expression, Form, Literal, Repetition, Statement};
use crate::gazprea::types::Type;
use crate::nesting;

impl Checker<'_> {
    pub(super) fn sequence(&mut self, statements: &[Statement]) -> Result<Vec<Action>> {
        let mut actions = Vec::new();
        for statement in statements {
            actions.extend(self.statement(statement)?);
        }
        Ok(actions)
    }

    /// For what may run once, never or many times.
    fn controlled<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.control_depth += 1;
        let result = self.scoped(work);
        self.control_depth -= 1;
        result
    }

    fn statement(&mut self, statement: &Statement) -> Result<Vec<Action>> {
        let _level = nesting::enter()?;
        let action = match statement {
            Statement::Struct(declared) => return self.fixed_type(declared).map(|_| Vec::new()),
            Statement::Alias(aliased, name) => return self.alias(aliased, *name).map(|()| Vec::new()),
            Statement::Routine(routine) => return self.routine(routine).map(|()| Vec::new()),
            Statement::Block(statements) => return self.scoped(|checker| checker.sequence(statements)),
            Statement::Assignment(targets, source) => return self.assignment(targets, source),
            Statement::Input(target) => return self.input(target),
            Statement::Declaration(declaration) => self.declaration(declaration)?,
            Statement::Output(expression) => self.output(expression)?,
            Statement::Call(call) => self.call_statement(call)?,
            Statement::Query(call) if self.is_command(call) => self.call_statement(call)?,
            Statement::Query(expression) => {
                self.forbid_in_function(expression.span, "print")?;
                self.allow_procedure(expression);
                let Typed { value, ty, span } = self.complete_expression(expression)?;
                Action::Write(Support::Answer.of([value, Value::Type(ty)], span))
            }
            Statement::If(condition, then, otherwise) => {
                let condition = self.condition(condition)?;
                let mut branch = |statement| self.controlled(|checker| checker.statement(statement));
                Action::If(condition, branch(then)?, otherwise.as_deref().map_or(Ok(Vec::new()), branch)?)
            }
            Statement::Loop(repetition, body) => self.repetition(repetition, body)?,
            Statement::Break(span) | Statement::Continue(span) if self.loop_depth == 0 => {
                return Err(self.misplaced(*span, "this belongs inside a loop"));
            }
            Statement::Break(_) => Action::Break,
            Statement::Continue(_) => Action::Continue,
            Statement::Return(span, result) => self.return_statement(*span, result.as_ref())?,
        };
        Ok(vec![action])
    }

    /// The specification's grammar has no statements outside routines, so there it is a matter of syntax.
    pub(super) fn misplaced(&self, span: Span, message: &str) -> Error {
        if self.routine.is_some() { Kind::Statement } else { Kind::Syntax }.at(span, message)
    }

    fn output(&mut self, expression: &Expression) -> Result<Action> {
        self.forbid_in_function(expression.span, "print")?;
        let Typed { value, ty, span } = self.complete_expression(expression)?;
        let refusal = |what: &str| Kind::Type.at(span, format!("{what} cannot be sent to a stream"));
        match (&ty, ty.base()) {
            (_, Type::Struct(declared)) => {
                let fields = declared.field_names().collect::<Vec<_>>().join(", ");
                Err(refusal(&format!("a struct `{}`", declared.name))
                    .help(format!("send its fields one by one: {fields}")))
            }
            (_, Type::Tuple(_)) => Err(refusal("a tuple").help("send its members one by one")),
            (Type::Vector(_), _) if !matches!(expression.form, Form::Chain(..)) => {
                Err(refusal("a vector").help("put `[..]` after it, to send its elements as an array"))
            }
            _ => Ok(Action::Write(Support::Format.of([value], span))),
        }
    }

    fn condition(&mut self, expression: &Expression) -> Result<Value> {
        self.expression_of(expression, &Type::Boolean).map(|condition| condition.value)
    }

    fn repetition(&mut self, repetition: &Repetition, body: &Statement) -> Result<Action> {
        let body = |checker: &mut Self| {
            checker.loop_depth += 1;
            let actions = checker.controlled(|checker| checker.statement(body));
            checker.loop_depth -= 1;
            actions
        };
        let earlier = self.assignments.len();
        let (rounds, body) = match repetition {
            Repetition::Forever
            | Repetition::TestBefore(Expression { form: Form::Literal(Literal::Boolean(true)), .. }) => {
                (Rounds::Endless, body(self)?)
            }
            Repetition::TestBefore(condition) => (Rounds::TestBefore(self.condition(condition)?), body(self)?),
            Repetition::TestAfter(condition) => {
                let body = body(self)?;
                (Rounds::TestAfter(self.condition(condition)?), body)
            }
            Repetition::Over(domain) => {
                let values = self.domain(domain)?;
                self.controlled(|checker| Ok((Rounds::Over(checker.iteration(domain, values)?), body(checker)?)))?
            }
        };
        let mut assigned = self.assignments[earlier..].to_vec();
        assigned.retain(|id| self.bindings[id.0].control_depth <= self.control_depth);
        assigned.sort();
        assigned.dedup();
        Ok(Action::Loop(Loop { rounds, body, assigned }))
    }

    /// The array that a loop or a generator goes through.
    pub(super) fn domain(&mut self, domain: &tree::Domain) -> Result<Typed> {
        self.complete_expression(&domain.values)?.into_array()
    }

    /// Declares the variable of a domain. A range is never built, and an array is safe from the loop's assignments.
    pub(super) fn iteration(&mut self, domain: &tree::Domain, values: Typed) -> Result<Iteration> {
        let element = values.ty.element().cloned().unwrap_or(Type::Nothing);
        let variable = self.declare(domain.name, element, None)?;
        let domain = match &values.value {
            Value::Support(Support::Range, bounds, _) => Domain::Range(bounds[0].clone(), bounds[1].clone()),
            _ => Domain::Array(values.owned()),
        };
        Ok(Iteration { variable, domain })
    }
}
