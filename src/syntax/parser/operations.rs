//! What follows a complete operand: an operator that extends it, or the end of the construct around it.

use super::{Construct, Next, Operand, Parser};
use crate::syntax::characters::starts_variable;
use crate::syntax::{Associativity, Fixity, Operator, SyntaxError, TokenKind};
use crate::term::{Atom, atoms, functors};

const BACKQUOTES: Operator = Operator { priority: 120, associativity: Associativity::Yfx };

impl Parser<'_> {
    pub(super) fn extend(&mut self, operand: Operand) -> Result<Next, SyntaxError> {
        if let Some(name) = self.operator_name() {
            let fitting = |fixity| {
                let operator = self.syntax.operators.get(name, fixity)?;
                (operator.priority <= self.innermost.limit && operand.priority <= operator.left()).then_some(operator)
            };
            match (fitting(Fixity::Infix), fitting(Fixity::Postfix)) {
                (Some(infix), postfix) if postfix.is_none() || self.starts_term(1) => {
                    self.advance();
                    return Ok(self.open(Construct::Infix(name, infix, operand.term), operand.start));
                }
                (_, Some(postfix)) => {
                    self.advance();
                    let term = self.heap.compound(name, &[operand.term]);
                    return Ok(Next::Extend(self.finished(term, postfix.priority, operand.start)));
                }
                _ => {}
            }
        }
        self.backquoted(operand).map_or_else(|| self.complete(operand), Ok)
    }

    /// ``A `f` B``, where `f` is a name or a variable. In a qualified name, `__` stands for the dot.
    fn backquoted(&mut self, left: Operand) -> Option<Next> {
        let token = self.peek(0);
        let TokenKind::BackQuoted(_) = token.kind else { return None };
        let fits = (left.priority..=self.innermost.limit).contains(&BACKQUOTES.priority);
        if !fits || !self.syntax.conventions.has_applications {
            return None;
        }
        self.advance();
        let name = self.text[token.span.start..token.span.end].trim_matches('`').trim();
        let callee = name.starts_with(starts_variable).then(|| self.variable(name, token.span));
        let qualified = name.split_once('.').filter(|(home, _)| !home.is_empty());
        let name = qualified.map_or_else(|| Atom::new(name), |(home, name)| Atom::new(&format!("{home}__{name}")));
        let name = if callee.is_some() { functors::CALL.name() } else { name };
        let next = self.open(Construct::LastOperand(name, BACKQUOTES), left.start);
        self.items.extend(callee.into_iter().chain([left.term]));
        Some(next)
    }

    pub(super) fn operator_name(&self) -> Option<Atom> {
        match &self.peek(0).kind {
            TokenKind::Punctuation(_) if self.innermost.is_in_sequence => None,
            TokenKind::Punctuation(',') => Some(atoms::COMMA),
            TokenKind::Punctuation('|') => Some(atoms::BAR),
            other => other.atom(),
        }
    }

    /// Hands the operand to the innermost construct.
    fn complete(&mut self, operand: Operand) -> Result<Next, SyntaxError> {
        let last = operand.term;
        let construct = self.innermost.construct;
        let (term, priority) = match construct {
            Construct::Prefix(name, operator)
                if operator.associativity == Associativity::Fxy && self.starts_term(0) =>
            {
                self.items.push(last);
                self.innermost.construct = Construct::LastOperand(name, operator);
                return Ok(Next::ReadOperand);
            }
            Construct::LastOperand(name, operator) => {
                self.items.push(last);
                (self.heap.compound(name, &self.items[self.innermost.first_item..]), operator.priority)
            }
            Construct::Prefix(name, operator) => (self.heap.compound(name, &[last]), operator.priority),
            Construct::Infix(name, operator, left) => (self.heap.compound(name, &[left, last]), operator.priority),
            Construct::FieldValue(key) => (self.heap.flat(functors::COLON, &[key, last]), 0),
            Construct::Clause if matches!(self.peek(0).kind, TokenKind::End) => return Ok(Next::Finish(operand)),
            Construct::Parentheses if self.take(')') => {
                let inner = self.close(last, 0);
                let is_applied = self.syntax.conventions.has_applications && self.is_at(0, '(');
                return if is_applied || matches!(self.peek(0).kind, TokenKind::Dot) {
                    self.suffixes(inner)
                } else {
                    Ok(Next::Extend(inner))
                };
            }
            Construct::Curly if self.take('}') => (self.heap.flat(functors::CURLY, &[last]), 0),
            Construct::ListTail if self.take(']') => {
                (self.heap.list_with_tail(&self.items[self.innermost.first_item..], last), 0)
            }
            Construct::Clause | Construct::Parentheses | Construct::Curly | Construct::ListTail => {
                return Err(self.missing_operator(operand));
            }
            _ => return self.add_item(operand),
        };
        Ok(Next::Extend(self.close(term, priority)))
    }

    fn add_item(&mut self, item: Operand) -> Result<Next, SyntaxError> {
        self.items.push(item.term);
        let (construct, first) = (self.innermost.construct, self.innermost.first_item);
        if self.take(',') {
            return Ok(if matches!(construct, Construct::Braces(_)) { self.field() } else { Next::ReadOperand });
        }
        let term = match construct {
            Construct::List if self.take('|') => {
                self.innermost.construct = Construct::ListTail;
                return Ok(Next::ReadOperand);
            }
            Construct::List if self.take(']') => {
                let list = self.heap.list(&self.items[first..]);
                let list = self.close(list, 0);
                return self.after_literal(list);
            }
            Construct::Arguments(name) | Construct::Function(_, name) if self.take(')') => match self.items[first..] {
                [head, tail] if self.syntax.conventions.hides_list_dots && name.name() == "[|]" => {
                    self.heap.cons(head, tail)
                }
                ref arguments => self.heap.compound(name, arguments),
            },
            Construct::Subscript(target) if self.take(']') => {
                let indices = self.heap.list(&self.items[first..]);
                self.heap.flat(functors::SUBSCRIPT, &[target, indices])
            }
            Construct::Braces(tag) if self.take('}') => {
                let fields = self.heap.list(&self.items[first..]);
                self.heap.flat(functors::BRACES, &[tag, fields])
            }
            _ => return Err(self.missing_operator(item)),
        };
        let mut whole = self.close(term, 0);
        if let Construct::Function(target, _) = construct {
            whole = self.dotted(target, term);
        }
        self.suffixes(whole)
    }
}
