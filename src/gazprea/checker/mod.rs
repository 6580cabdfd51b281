//! The static checker: a syntax tree in, a [`Program`] or the first error out. It changes nothing.

mod declarations;
mod expressions;
mod literals;
mod operators;
mod scopes;

use super::error::{Error, Kind, Result};
use super::program::{Action, Domain, Iteration, Program, Value};
use super::tree::{self, Expression, Form, Repetition, Statement};
use super::types::Type;
use super::world::{Names, World};
use crate::diagnostic::Span;
use crate::nesting;
use scopes::Scope;

/// An expression that has been checked.
#[derive(Clone)]
struct Typed {
    value: Value,
    ty: Type,
    span: Span,
}

struct Checker<'a> {
    world: World<'a>,
    program: Program,
    /// The first holds the variables of earlier entries that have been used, the second this text's top level.
    scopes: Vec<Scope>,
    /// Fetches the variables of earlier entries.
    prologue: Vec<Action>,
    /// How many branches and loops, and how many loops alone, enclose the statement in hand.
    control_depth: usize,
    loop_depth: usize,
    is_in_main: bool,
}

/// The program, and the names that it leaves behind for later entries.
pub fn check(statements: &[Statement], world: World) -> Result<(Program, Names)> {
    let mut checker = Checker {
        world,
        program: Program::default(),
        scopes: vec![Scope::default(), Scope::default()],
        prologue: Vec::new(),
        control_depth: 0,
        loop_depth: 0,
        is_in_main: false,
    };
    let actions = checker.sequence(statements)?;
    let names = checker.lasting_names();
    let Checker { mut program, prologue, .. } = checker;
    program.actions = prologue.into_iter().chain(actions).collect();
    Ok((program, names))
}

impl Checker<'_> {
    fn sequence(&mut self, statements: &[Statement]) -> Result<Vec<Action>> {
        let mut actions = Vec::new();
        for statement in statements {
            actions.extend(self.statement(statement)?);
        }
        Ok(actions)
    }

    fn scoped<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.scopes.push(Scope::default());
        let result = work(self);
        self.scopes.pop();
        result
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
            Statement::Block(statements) => return self.scoped(|checker| checker.sequence(statements)),
            Statement::Declaration(declaration) => self.declaration(declaration)?,
            Statement::Assignment(target, source) => self.assignment(target, source)?,
            Statement::Output(expression) => self.output(expression)?,
            Statement::Query(expression) => {
                let shown = self.complete_expression(expression)?;
                let description = self.describe(&shown.ty);
                Action::Write(Value::Support("answer", vec![shown.value, description], shown.span))
            }
            Statement::If(condition, then, otherwise) => {
                let condition = self.condition(condition)?;
                let mut branch = |statement| self.controlled(|checker| checker.statement(statement));
                Action::If(condition, branch(then)?, otherwise.as_deref().map_or(Ok(Vec::new()), branch)?)
            }
            Statement::Loop(repetition, body) => self.repetition(repetition, body)?,
            Statement::Break(span) | Statement::Continue(span) if self.loop_depth == 0 => {
                return Err(Kind::Syntax.at(*span, "this belongs inside a loop"));
            }
            Statement::Break(_) => Action::Break,
            Statement::Continue(_) => Action::Continue,
            Statement::Return(span, _) if !self.is_in_main => {
                return Err(Kind::Syntax.at(*span, "`return` belongs inside `procedure main`"));
            }
            Statement::Return(_, status) => return Ok(vec![Action::Discard(self.integer(status)?), Action::Return]),
            Statement::Main(name, body) => {
                self.claim_main(*name)?;
                self.is_in_main = true;
                let body = self.controlled(|checker| checker.sequence(body))?;
                self.is_in_main = false;
                Action::Main(body)
            }
        };
        Ok(vec![action])
    }

    fn output(&mut self, expression: &Expression) -> Result<Action> {
        let Typed { value, ty, span } = self.complete_expression(expression)?;
        if let Type::Struct(declared) = ty.base() {
            let fields: Vec<&str> = declared.field_names().collect();
            let error = Kind::Type.at(span, format!("a struct `{}` cannot be sent to a stream", declared.name));
            return Err(error.help(format!("send its fields one by one: {}", fields.join(", "))));
        }
        Ok(Action::Write(Value::Support("format", vec![value], span)))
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
        Ok(match repetition {
            Repetition::Forever => Action::Repeat(body(self)?),
            Repetition::TestBefore(condition) => {
                Action::Repeat(vec![Action::If(self.condition(condition)?, body(self)?, vec![Action::Break])])
            }
            Repetition::TestAfter(condition) => Action::RepeatWhile(body(self)?, self.condition(condition)?),
            Repetition::Over(domain) => {
                let values = self.domain(domain)?;
                self.controlled(|checker| Ok(Action::For(checker.iteration(domain, values)?, body(checker)?)))?
            }
        })
    }

    /// The array that a loop or a generator goes through.
    fn domain(&mut self, domain: &tree::Domain) -> Result<Typed> {
        let values = self.complete_expression(&domain.values)?;
        self.as_array(values)
    }

    /// Declares the variable of a domain. A range is never built, and an array is safe from the loop's assignments.
    fn iteration(&mut self, domain: &tree::Domain, values: Typed) -> Result<Iteration> {
        let element = values.ty.element().cloned().unwrap_or(Type::Nothing);
        let variable = self.declare(domain.name, element, None)?;
        let domain = match &values.value {
            Value::Support("range", bounds, _) => Domain::Range(bounds[0].clone(), bounds[1].clone()),
            _ => Domain::Array(self.owned(values)),
        };
        Ok(Iteration { variable, domain })
    }

    fn assignment(&mut self, target: &Expression, source: &Expression) -> Result<Action> {
        let ty = self.target_type(target)?;
        let source = self.expression(source, Some(&ty))?;
        self.store(target, source)
    }

    fn target_type(&mut self, target: &Expression) -> Result<Type> {
        let mut root = target;
        while let Form::Field(inner, _) | Form::Index(inner, _) = &root.form {
            root = inner;
        }
        match root.form {
            Form::Variable(name) => {
                let ty = self.mutable_type(name, target.span)?;
                if std::ptr::eq(root, target) { Ok(ty) } else { Ok(self.expression(target, None)?.ty) }
            }
            Form::Slice(..) => Err(Error::unsupported(root.span, "assignments to slices")),
            _ => Err(Kind::Assign.at(target.span, "only a variable, or a field or an element of one, can be assigned")),
        }
    }

    /// Puts a value in a place that [`Checker::target_type`] has accepted.
    fn store(&mut self, target: &Expression, source: Typed) -> Result<Action> {
        let (container, position, ty) = match &target.form {
            Form::Field(container, name) => {
                let container = self.expression(container, None)?;
                let (position, ty) = expressions::field_of(&container, *name)?;
                (container, Value::Integer(position as i32), ty)
            }
            Form::Index(inner, index) => {
                let (container, index, span) = (self.expression(inner, None)?, self.integer(index)?, index.span);
                let ty = container.ty.element().cloned().unwrap_or(Type::Nothing);
                if matches!(container.ty, Type::String(_)) {
                    let letter = self.promote(source, &ty)?.value;
                    let value = Value::Support("replace", vec![container.value, index, letter], span);
                    return self.store(inner, Typed { value, ..container });
                }
                let position = Value::Support("position", vec![container.value.clone(), index], span);
                (container, position, ty)
            }
            _ => return self.store_in_variable(target, source),
        };
        let value = self.fit_to_place(source, &ty, target)?;
        Ok(Action::Store { container: container.value, position, value })
    }

    fn store_in_variable(&mut self, target: &Expression, source: Typed) -> Result<Action> {
        let Form::Variable(name) = target.form else { return Err(Kind::Assign.at(target.span, "expected a variable")) };
        let ty = self.mutable_type(name, target.span)?;
        let value = self.fit_to_place(source, &ty, target)?;
        self.assign(name, value)
    }

    /// An array keeps the size that it was declared with; only a field of size `*` takes that of the value.
    fn fit_to_place(&mut self, source: Typed, ty: &Type, place: &Expression) -> Result<Value> {
        if matches!(place.form, Form::Field(..)) || !ty.sizes().contains(&None) {
            let description = self.describe(ty);
            return self.initial_value(source, ty, description);
        }
        let current = self.expression(place, None)?.value;
        let sizes = ["length", "columns"].map(|size| Value::Support(size, vec![current.clone()], place.span));
        let description = self.describe_sized(ty.base(), sizes.into_iter().take(ty.rank()).collect());
        self.initial_value(source, ty, description)
    }
}
