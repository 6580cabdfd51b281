//! Chooses the notation in which a compound is written.

use super::Writer;
use crate::syntax::spelling::is_word;
use crate::syntax::{Fixity, Operator};
use crate::term::{Atom, Functor, ListEnd, Term, atoms, functors};

pub(super) enum Form {
    Canonical,
    Variable(String),
    List,
    Curly,
    Subscript,
    Dot,
    StateVariable,
    /// A dict, or braces that are not expanded yet.
    Record(Term, Vec<(Term, Term)>),
    Operation(Operator),
}

impl Writer<'_> {
    pub(super) fn form(&self, term: Term, functor: Functor) -> Form {
        let special = match functor {
            functors::CONS => (!self.options.dot_lists).then_some(Form::List),
            functors::NUMBERED_VAR if self.options.number_vars => self.variable_name(term).map(Form::Variable),
            _ if functor.name() == atoms::DICT => self.dict(term),
            _ if self.options.ignore_ops => None,
            functors::CURLY => Some(Form::Curly),
            functors::BRACES => self.braces(term),
            functors::SUBSCRIPT => self.is_subscript(term).then_some(Form::Subscript),
            functors::DOT => (self.options.loose_dots || self.is_dot(term)).then_some(Form::Dot),
            _ if self.syntax.conventions.has_state_variables && matches!(functor.shape(), ("!" | "!." | "!:", 1)) => {
                self.is_variable(self.heap.arg(term, 0)).then_some(Form::StateVariable)
            }
            _ => self.operator_of(functor).map(Form::Operation),
        };
        special.unwrap_or(Form::Canonical)
    }

    pub(super) fn operator_of(&self, functor: Functor) -> Option<Operator> {
        let defined = |fixity| self.syntax.operators.get(functor.name(), fixity);
        match functor.arity() {
            _ if self.options.ignore_ops => None,
            1 => defined(Fixity::Prefix).or_else(|| defined(Fixity::Postfix)),
            2 => defined(Fixity::Infix),
            _ => None,
        }
    }

    /// Whether the term's text starts with a prefix operator that is also an infix one.
    pub(super) fn starts_with_sign(&self, mut term: Term) -> bool {
        for _ in 0..self.heap.tree_bound() {
            let Some(functor) = self.heap.functor(term) else { break };
            match self.operator_of(functor).map(|operator| operator.associativity.fixity()) {
                Some(Fixity::Prefix) => return self.syntax.operators.get(functor.name(), Fixity::Infix).is_some(),
                Some(_) => term = self.heap.arg(term, 0),
                None => break,
            }
        }
        false
    }

    fn variable_name(&self, term: Term) -> Option<String> {
        let argument = self.heap.arg(term, 0);
        let Some(number) = argument.as_int().filter(|&number| number >= 0) else {
            return self
                .heap
                .as_text(argument)
                .filter(|_| self.syntax.conventions.has_named_variables)
                .map(str::to_owned);
        };
        let letter = char::from(b'A' + (number % 26) as u8);
        Some(if number < 26 { letter.to_string() } else { format!("{letter}{}", number / 26) })
    }

    fn dict(&self, term: Term) -> Option<Form> {
        let dict = self.heap.as_dict(term)?;
        Some(Form::Record(dict.tag(self.heap), dict.pairs(self.heap).map(|(key, value)| (key.term(), value)).collect()))
    }

    fn braces(&self, term: Term) -> Option<Form> {
        let [tag, fields] = self.heap.unpack(term, functors::BRACES)?;
        let field = |field| self.heap.unpack(field, functors::COLON).filter(|[key, _]| !key.is_compound());
        let fields = self.heap.list_items(fields)?.into_iter().map(|item| field(item).map(<(Term, Term)>::from));
        (self.is_variable(tag) || tag.as_atom().is_some()).then_some(Form::Record(tag, fields.collect::<Option<_>>()?))
    }

    pub(super) fn is_variable(&self, term: Term) -> bool {
        term.is_var() || self.options.number_vars && self.heap.has_functor(term, functors::NUMBERED_VAR)
    }

    fn is_subscript(&self, term: Term) -> bool {
        let (target, indices) = (self.heap.arg(term, 0), self.heap.arg(term, 1));
        let is_plain_word = |name: Atom| is_word(name.name()) && !self.syntax.operators.is_operator(name);
        let has_indices = indices != Term::NIL && self.heap.walk_list(indices, |_| {}) == ListEnd::Nil;
        has_indices
            && self.syntax.conventions.writes_subscripts
            && !self.options.dot_lists
            && (self.takes_suffix(target) || target.as_atom().is_some_and(is_plain_word))
    }

    fn is_dot(&self, term: Term) -> bool {
        let key = self.heap.arg(term, 1);
        let is_key =
            key.is_var() || key.as_int().is_some_and(|key| key >= 0) || self.heap.callable_functor(key).is_some();
        let target = self.heap.arg(term, 0);
        let is_module = self.syntax.conventions.has_applications && target.as_atom().is_some();
        is_key && (is_module || self.takes_suffix(target))
    }

    fn takes_suffix(&self, target: Term) -> bool {
        match self.heap.functor(target) {
            Some(functors::CONS | functors::CURLY) => false,
            Some(functor) => self.operator_of(functor).is_none(),
            None => target.is_var(),
        }
    }
}
