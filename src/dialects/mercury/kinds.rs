//! What a term in an expression is: a value, a constructor, an application, a closure, or a special form.

use super::fields::Access;
use super::forms::{Arm, Call, Head, Walk, arms, lambda_head, refusal};
use super::functions::Flattener;
use super::library::is_format_item;
use super::names::{Closure, Meaning, Target, is_operator};
use super::program::{Mode, Program};
use crate::engine::Exception;
use crate::nesting;
use crate::term::{Term, functors};

pub enum Kind {
    /// A variable, a number, a string, or what is quoted.
    Value,
    /// Only its arguments are evaluated.
    Data,
    Application(Call, Meaning),
    Access(Access),
    Conditional(Vec<Arm>),
    Lambda(Head),
    Closure(Call, Closure),
    /// `X : Type`, `coerce(X)`, `$pred` or a qualified constructor: another way to write this term.
    Alias(Term),
    /// `X @ Y`
    Both([Term; 2]),
    /// `Dict.name(Args)`
    Dot([Term; 2]),
    /// `Parameters >> Goal`
    PrologLambda([Term; 2]),
}

impl Flattener<'_, '_> {
    pub(super) fn kind(&mut self, term: Term) -> Result<Kind, Exception> {
        let (heap, module) = (&self.expander.machine.heap, self.expander.module);
        let Some(functor) = heap.callable_functor(term) else { return Ok(Kind::Value) };
        let [first, last] = [heap.args(term).next(), heap.args(term).last()].map(Option::unwrap_or_default);
        if (functor == functors::PAIR || is_format_item(functor)) && self.constructed.contains(&term) {
            return Ok(Kind::Data);
        }
        if let Some(head) = lambda_head(heap, module, term) {
            return Ok(Kind::Lambda(head));
        }
        if let Some(access) = Access::of(heap, term) {
            return Ok(Kind::Access(access));
        }
        // Outside a function, Prolog's `C -> T ; E` in an argument is a goal that is passed on.
        let is_in_function = self.head.as_ref().is_some_and(|head| head.result.is_some());
        let is_arrow = |arrow| arrow == functors::SOFT_ARROW || is_in_function && arrow == functors::ARROW;
        if functor == functors::SEMICOLON && heap.functor(first).is_some_and(is_arrow) {
            return Ok(Kind::Conditional(arms(heap, term)));
        }
        let is_parameters =
            || heap.list_items(heap.unpack(first, functors::SLASH).map_or(first, |[_, it]| it)).is_some();
        let Some(call) = Call::of(heap, module, term) else { return Ok(Kind::Dot([first, last])) };
        let meaning = self.names().function(&call, false).map_err(|error| error.about(term))?;
        let is_known = meaning.is_some() || self.names().is_constructor(&call);
        let meaning = meaning.filter(|meaning| meaning.otherwise != Target::Data || !meaning.cases.is_empty());
        Ok(match (functor.shape(), meaning) {
            (("no_macro_expansion", 1) | (":-" | "-->", 2), _) if !is_known => Kind::Value,
            (("$dict", _), _) => Kind::Data,
            (("$", 1), _) if self.is_strict => Kind::Alias(self.literal(term)?),
            ((">>", 2), _) if !self.is_strict && is_parameters() => Kind::PrologLambda([first, last]),
            ((":" | "with_type", 2) | ("coerce", 1), _) if self.is_strict && !is_known => Kind::Alias(first),
            (("@", 2), _) if self.is_strict && !is_known => Kind::Both([first, last]),
            (("call", 2..) | ("apply", 1..), _) if !is_known => {
                Kind::Application(call, Meaning::only(Target::Predicate(functors::CALL.name()), vec![Mode::In]))
            }
            (_, Some(meaning)) if meaning.is_arithmetic() && self.is_plain_operation(&call, &meaning)? => Kind::Data,
            (_, Some(meaning)) => Kind::Application(call, meaning),
            _ if is_known && call.qualifier.is_some() => {
                let plain = self.heap().callable(call.name, &call.args);
                self.constructed.insert(plain);
                Kind::Alias(plain)
            }
            _ if is_known || !self.is_strict && call.qualifier.is_none() => Kind::Data,
            _ => match self.names().closure(&call) {
                Some(closure) => Kind::Closure(call, closure),
                None => return Err(self.names().unknown(&call, "function or constructor", term)),
            },
        })
    }

    /// Whether an operand shows that this is no arithmetic, as in `foo/2` and `"key" - X`.
    fn is_plain_operation(&mut self, call: &Call, meaning: &Meaning) -> Result<bool, Exception> {
        let mut is_plain = false;
        for &arg in &call.args {
            let heap = &self.expander.machine.heap;
            let may_be_number =
                arg.is_var() || heap.as_number(arg).is_some() || heap.functor(arg).is_some_and(is_operator);
            let _level = nesting::enter()?;
            is_plain |= !may_be_number && matches!(self.kind(arg)?, Kind::Value | Kind::Data);
        }
        Ok(is_plain
            && (meaning.otherwise == Target::Data || meaning.otherwise == Target::Arithmetic && !self.is_strict))
    }

    /// `$module`, `$file` or `$pred`.
    fn literal(&mut self, term: Term) -> Result<Term, Exception> {
        let (machine, module) = (&mut *self.expander.machine, self.expander.module);
        let text = match (machine.heap.shape(machine.heap.arg(term, 0)), &self.head) {
            (Some(("module", 0)), _) => Some(module.0.name().to_owned()),
            (Some(("file", 0)), _) => Program::of(machine, module).and_then(|it| Some(it.text?.name().to_owned())),
            (Some(("pred", 0)), Some(Head { call, result })) => {
                let kind = if result.is_some() { "function" } else { "predicate" };
                Some(format!("{kind} `{module}.{}'/{}", call.name, call.args.len()))
            }
            _ => None,
        };
        Ok(machine.heap.string(&text.ok_or_else(|| refusal("literals such as $line", term))?))
    }
}
