//! The start of a term, and the suffixes that bind tighter than any operator: `[I]`, `{...}` and `.key`.

use super::{Construct, Next, Operand, Parser, Variable};
use crate::diagnostic::Span;
use crate::syntax::characters::starts_name;
use crate::syntax::{Associativity, DoubleQuotes, Fixity, Operator, SyntaxError, TokenKind};
use crate::term::{Atom, Term, atoms, functors};

/// The dot of `int.(A + B)`.
const QUALIFIER: Operator = Operator { priority: 1, associativity: Associativity::Xfx };

impl<'a> Parser<'a> {
    pub(super) fn operand(&mut self) -> Result<Next, SyntaxError> {
        let token = self.advance();
        let start = token.span.start;
        let term = match &token.kind {
            TokenKind::Number(number) => self.heap.number(number.clone()),
            TokenKind::String(text) => {
                let term = self.string(text);
                return self.after_literal(Operand { term, priority: 0, start });
            }
            TokenKind::BackQuoted(text) => self.text_as(text, DoubleQuotes::Codes),
            TokenKind::Variable(name) => {
                let term = self.variable(name, token.span);
                return self.tag_or_suffixes(Operand { term, priority: 0, start });
            }
            TokenKind::Name(name) => match self.signed_number(name).or_else(|| self.state_variable(name, start)) {
                Some(term) => term,
                None => return self.after_name(Atom::new(name), name.starts_with(starts_name), start),
            },
            TokenKind::QuotedName(name) => return self.after_name(Atom::new(name), true, start),
            TokenKind::Punctuation('[') if self.take(']') => return self.after_name(atoms::NIL, false, start),
            TokenKind::Punctuation('{') if self.take('}') => return self.after_name(atoms::CURLY, false, start),
            TokenKind::Punctuation('|') => return self.after_name(atoms::BAR, false, start),
            TokenKind::Punctuation('(') => return Ok(self.open(Construct::Parentheses, start)),
            TokenKind::Punctuation('[') => return Ok(self.open(Construct::List, start)),
            TokenKind::Punctuation('{') => return Ok(self.open(Construct::Curly, start)),
            _ => return Err(self.missing_term(token)),
        };
        Ok(Next::Extend(self.with_size(Operand { term, priority: 0, start })))
    }

    /// Takes the `u8` of `5u8`.
    fn with_size(&mut self, literal: Operand) -> Operand {
        let next = self.peek(0);
        if !self.syntax.conventions.has_integer_suffixes || next.is_spaced {
            return literal;
        }
        let suffix = self.text[next.span.start..next.span.end].trim_start_matches('_');
        let is_size = matches!(suffix.strip_prefix(['i', 'u']), Some("" | "8" | "16" | "32" | "64"));
        self.next += usize::from(is_size);
        if !is_size || suffix == "i" {
            return literal;
        }
        let term = self.heap.build("$sized", &[literal.term, Term::named(suffix)]);
        self.finished(term, 0, literal.start)
    }

    /// A sign belongs to a number only when it touches it.
    fn signed_number(&mut self, sign: &str) -> Option<Term> {
        let next = self.peek(0);
        let TokenKind::Number(number) = &next.kind else { return None };
        if next.is_spaced || !(sign == "-" || sign == "+" && self.syntax.conventions.plus_is_sign) {
            return None;
        }
        self.advance();
        Some(self.heap.number(if sign == "-" { number.clone().negated() } else { number.clone() }))
    }

    /// `!X`, `!.X` or `!:X`, of which `name` is the `!`. None is a singleton, since its use may be implied.
    fn state_variable(&mut self, name: &str, start: usize) -> Option<Term> {
        if !self.syntax.conventions.has_state_variables || name != "!" {
            return None;
        }
        let (prefix, distance) = match self.peek(0).kind {
            TokenKind::Dot => ("!.", 1),
            TokenKind::Name(":") => ("!:", 1),
            _ => ("!", 0),
        };
        let token = self.peek(distance);
        let TokenKind::Variable(name) = token.kind else { return None };
        self.next += distance + 1;
        self.variable(name, token.span);
        let variable = self.variable(name, token.span);
        let term = self.heap.build(prefix, &[variable]);
        Some(self.finished(term, 0, start).term)
    }

    fn string(&mut self, first: &str) -> Term {
        let mut text = std::borrow::Cow::Borrowed(first);
        while let TokenKind::String(more) = &self.peek(0).kind {
            text.to_mut().push_str(more);
            self.advance();
        }
        self.text_as(&text, self.syntax.double_quotes)
    }

    fn text_as(&mut self, text: &str, form: DoubleQuotes) -> Term {
        let letters: Vec<Term> = match form {
            DoubleQuotes::String => return self.heap.string(text),
            DoubleQuotes::Atom => return Term::named(text),
            DoubleQuotes::Codes => text.chars().map(Term::from).collect(),
            DoubleQuotes::Chars => text.chars().map(|letter| Atom::from_char(letter).into()).collect(),
        };
        self.heap.list(&letters)
    }

    pub(super) fn variable(&mut self, name: &'a str, span: Span) -> Term {
        if name == "_" {
            return self.heap.new_var();
        }
        let index = *self.variable_indices.entry(name).or_insert_with(|| {
            self.variables.push(Variable { name: name.to_owned(), term: self.heap.new_var(), occurrences: 0, span });
            self.variables.len() - 1
        });
        self.variables[index].occurrences += 1;
        self.variables[index].term
    }

    /// `is_word` is false for `-`, `[]` and their like, which are neither tags nor subscripted.
    fn after_name(&mut self, name: Atom, is_word: bool, start: usize) -> Result<Next, SyntaxError> {
        let atom = Operand { term: name.into(), priority: 0, start };
        if self.take_touching('(') {
            if !self.take(')') {
                return Ok(self.open(Construct::Arguments(name), start));
            }
            let term = self.heap.compound(name, &[]);
            return self.suffixes(Operand { term, ..atom });
        }
        if self.syntax.conventions.has_applications && matches!(self.peek(0).kind, TokenKind::Dot) {
            return self.suffixes(atom);
        }
        let prefix = self.syntax.operators.get(name, Fixity::Prefix);
        let takes_suffix = self.is_at(0, '{') || self.is_at(0, '[') && prefix.is_none();
        if (is_word && takes_suffix || self.has_symbol_tag()) && !self.peek(0).is_spaced {
            return self.tag_or_suffixes(atom);
        }
        Ok(match prefix.filter(|_| self.operand_follows(is_word)) {
            Some(operator) => {
                // As in most systems, `X = \+ a` needs no brackets.
                let priority = operator.priority.min(self.innermost.limit.max(1));
                self.open(Construct::Prefix(name, Operator { priority, ..operator }), start)
            }
            None => Next::Extend(atom),
        })
    }

    /// Whether the braces that follow a symbol hold a dict's fields, and not an operand, as in `\+{Goal}`.
    fn has_symbol_tag(&self) -> bool {
        let holds_fields = || self.is_at(1, '}') || matches!(self.peek(2).kind, TokenKind::Name(":"));
        self.syntax.conventions.has_symbol_tags && self.is_at(0, '{') && holds_fields()
    }

    /// Whether a prefix operator has an operand, or stands as a plain atom, as in `- = x` and `mode-fast`.
    fn operand_follows(&self, is_word: bool) -> bool {
        let (next, after) = (self.peek(0), self.peek(1));
        let Some(name) = next.kind.atom() else { return self.starts_term(0) };
        let operators = &self.syntax.operators;
        if operators.get(name, Fixity::Infix).is_none() || !self.starts_term(1) || self.must_be_infix(1) {
            return true;
        }
        let is_touched = !after.is_spaced;
        let may_be_tag = !matches!(next.kind, TokenKind::Name(name) if !name.starts_with(starts_name));
        let opens = self.is_at(1, '(') || may_be_tag && self.is_at(1, '{');
        let may_start = operators.get(name, Fixity::Prefix).is_some() || is_touched && opens;
        may_start && (!is_word || next.is_spaced && is_touched)
    }

    /// Whether a token can only be an infix operator, as the `/` of `dynamic owns/2`, whatever `owns` is.
    fn must_be_infix(&self, distance: usize) -> bool {
        let is = |distance: usize, fixity| {
            self.peek(distance).kind.atom().is_some_and(|name| self.syntax.operators.get(name, fixity).is_some())
        };
        let next = self.peek(distance + 1);
        let has_suffix = !next.is_spaced && matches!(next.kind, TokenKind::Punctuation(_));
        is(distance, Fixity::Infix)
            && !is(distance, Fixity::Prefix)
            && self.starts_term(distance + 1)
            && !(has_suffix || is(distance + 1, Fixity::Infix) || is(distance + 1, Fixity::Postfix))
    }

    pub(super) fn starts_term(&self, distance: usize) -> bool {
        !matches!(
            self.peek(distance).kind,
            TokenKind::Punctuation(')' | ']' | '}' | ',' | '|') | TokenKind::End | TokenKind::Dot
        )
    }

    /// For a list or a string.
    pub(super) fn after_literal(&mut self, literal: Operand) -> Result<Next, SyntaxError> {
        let is_selected = self.syntax.conventions.selects_from_literals && matches!(self.peek(0).kind, TokenKind::Dot);
        if is_selected { self.suffixes(literal) } else { Ok(Next::Extend(literal)) }
    }

    fn tag_or_suffixes(&mut self, tag: Operand) -> Result<Next, SyntaxError> {
        if !self.take_touching('{') {
            return self.suffixes(tag);
        }
        if self.take('}') {
            let term = self.heap.flat(functors::BRACES, &[tag.term, Term::NIL]);
            let empty = self.finished(term, 0, tag.start);
            return self.suffixes(empty);
        }
        self.open(Construct::Braces(tag.term), tag.start);
        Ok(self.field())
    }

    /// Starts an item in braces. Anything but `key:value` is left for expansion to explain.
    pub(super) fn field(&mut self) -> Next {
        let (start, first) = (self.next, self.advance());
        let key = match &first.kind {
            TokenKind::Number(number) => Some(self.heap.number(number.clone())),
            TokenKind::Name(name) => self.signed_number(name).or_else(|| Some(Term::named(name))),
            other => other.atom().map(Term::from),
        };
        match key {
            Some(key) if matches!(self.advance().kind, TokenKind::Name(":")) => {
                self.open(Construct::FieldValue(key), first.span.start)
            }
            _ => {
                self.next = start;
                Next::ReadOperand
            }
        }
    }

    pub(super) fn suffixes(&mut self, mut target: Operand) -> Result<Next, SyntaxError> {
        loop {
            if !self.is_at(1, ']') && self.take_touching('[') {
                return Ok(self.open(Construct::Subscript(target.term), target.start));
            }
            if self.syntax.conventions.has_applications && self.take_touching('(') {
                let next = self.open(Construct::Arguments(functors::CALL.name()), target.start);
                self.items.push(target.term);
                return Ok(next);
            }
            if !matches!(self.peek(0).kind, TokenKind::Dot) {
                return Ok(Next::Extend(target));
            }
            self.advance();
            if self.is_at(0, '(') {
                return Ok(self.open(Construct::Infix(functors::DOT.name(), QUALIFIER, target.term), target.start));
            }
            let token = self.advance();
            let key = match (&token.kind, token.kind.atom()) {
                (_, Some(name)) if !self.take_touching('(') => name.into(),
                (_, Some(name)) if self.take(')') => self.heap.compound(name, &[]),
                (_, Some(name)) => return Ok(self.open(Construct::Function(target, name), token.span.start)),
                (TokenKind::Variable(name), _) => self.variable(name, token.span),
                (TokenKind::Number(number), _) => self.heap.number(number.clone()),
                _ => return Err(self.missing_term(token)),
            };
            target = self.dotted(target, key);
        }
    }

    pub(super) fn dotted(&mut self, target: Operand, key: Term) -> Operand {
        let term = self.heap.flat(functors::DOT, &[target.term, key]);
        self.finished(term, 0, target.start)
    }
}
