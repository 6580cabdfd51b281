//! Tokens to terms: operator precedence parsing over an explicit stack of unfinished constructs.

mod habits;
mod mistakes;
mod operands;
mod operations;

use rustc_hash::FxHashMap;

use super::{HIGHEST_PRIORITY, Lexer, Operator, Syntax, SyntaxError, Token, TokenKind};
use crate::diagnostic::Span;
use crate::error_number::ErrorNumber;
use crate::term::{Atom, Heap, Term};

/// A named variable of a term that was read.
#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    pub term: Term,
    pub occurrences: usize,
    /// Of its first occurrence.
    pub span: Span,
}

/// A term that was read, and where its parts stand.
#[derive(Clone, Debug)]
pub struct Parsed {
    pub term: Term,
    /// Without the full stop.
    pub span: Span,
    /// In order of first appearance, without `_`.
    pub variables: Vec<Variable>,
    compounds: Vec<(Term, Span)>,
}

impl Parsed {
    /// Where a compound subterm, or the first occurrence of a variable, was written.
    pub fn span_of(&self, part: Term) -> Option<Span> {
        let variables = self.variables.iter().map(|variable| (variable.term, variable.span));
        self.compounds.iter().copied().chain(variables).find(|&(term, _)| term == part).map(|(_, span)| span)
    }

    /// Every compound subterm with its place, innermost first.
    pub fn compounds(&self) -> &[(Term, Span)] {
        &self.compounds
    }
}

/// Reads one term after another from a text.
pub struct Reader<'text> {
    text: &'text str,
    offset: usize,
    needs_full_stop: bool,
    tokens: Vec<Token<'text>>,
}

impl<'text> Reader<'text> {
    pub fn new(text: &'text str, offset: usize) -> Reader<'text> {
        Reader { text, offset, needs_full_stop: true, tokens: Vec::new() }
    }

    /// Lets the end of the text stand for the last full stop.
    pub fn with_optional_full_stop(self) -> Reader<'text> {
        Reader { needs_full_stop: false, ..self }
    }

    /// Just past the last full stop read.
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// The next term, or `None` at the end of the text. After an error, reading goes on at the next clause.
    pub fn read(&mut self, heap: &mut Heap, syntax: &Syntax) -> Result<Option<Parsed>, SyntaxError> {
        let start = self.offset;
        self.read_term(heap, syntax)
            .map_err(|error| habits::explain(error, self.text, Span::new(start, self.offset), syntax.conventions))
    }

    fn read_term(&mut self, heap: &mut Heap, syntax: &Syntax) -> Result<Option<Parsed>, SyntaxError> {
        let has_full_stop = self.read_tokens(syntax)?;
        if self.tokens.len() == 1 && !has_full_stop {
            return Ok(None);
        }
        let parsed = Parser::new(heap, syntax, self.text, &self.tokens).parse()?;
        if self.needs_full_stop && !has_full_stop {
            let span = Span::new(parsed.span.end, parsed.span.end);
            return Err(SyntaxError::new(ErrorNumber::UNEXPECTED_END, "unexpected end of file", span)
                .help(mistakes::MISSING_FULL_STOP));
        }
        Ok(Some(parsed))
    }

    /// Gathers a clause's tokens, which then end in a full stop, and says whether that one was written.
    fn read_tokens(&mut self, syntax: &Syntax) -> Result<bool, SyntaxError> {
        self.tokens.clear();
        let mut fault = None;
        for token in Lexer::new(self.text, self.offset, syntax.conventions) {
            match token.kind {
                TokenKind::Invalid(error) => _ = fault.get_or_insert(*error),
                TokenKind::Unclosed(error) => {
                    self.offset = self.end_of_line_with_full_stop(token.span.start);
                    return Err(fault.unwrap_or(*error));
                }
                TokenKind::End => {
                    self.offset = token.span.end;
                    self.tokens.push(token);
                    return fault.map_or(Ok(true), Err);
                }
                _ => self.tokens.push(token),
            }
        }
        self.offset = self.text.len();
        let end = self.tokens.last().map_or(self.offset, |last| last.span.end);
        self.tokens.push(Token { kind: TokenKind::End, span: Span::new(end, end), is_spaced: true });
        fault.map_or(Ok(false), Err)
    }

    /// Where to go on after a quote that never closes. An open comment hides the rest of the text.
    fn end_of_line_with_full_stop(&self, start: usize) -> usize {
        let rest = &self.text[start..];
        rest.find(".\n").filter(|_| !rest.starts_with("/*")).map_or(self.text.len(), |offset| start + offset + 1)
    }
}

/// A term that is complete, though an operator may yet take it as its left operand.
#[derive(Clone, Copy)]
struct Operand {
    term: Term,
    priority: u16,
    start: usize,
}

/// What waits for the operand being read.
#[derive(Clone, Copy)]
enum Construct {
    Clause,
    Prefix(Atom, Operator),
    Infix(Atom, Operator, Term),
    /// The last argument of an operation whose others are among the items.
    LastOperand(Atom, Operator),
    Parentheses,
    Curly,
    Arguments(Atom),
    /// The arguments of `Target.name(...)`.
    Function(Operand, Atom),
    List,
    ListTail,
    Subscript(Term),
    Braces(Term),
    /// The value of `key:value` in braces, which may have any priority.
    FieldValue(Term),
}

#[derive(Clone, Copy)]
struct Open {
    construct: Construct,
    /// The highest priority that its operand may have.
    limit: u16,
    /// Whether a comma or a bar ends the operand.
    is_in_sequence: bool,
    /// Where its items begin in the parser's `items`.
    first_item: usize,
    start: usize,
}

struct Parser<'a> {
    heap: &'a mut Heap,
    syntax: &'a Syntax,
    text: &'a str,
    tokens: &'a [Token<'a>],
    next: usize,
    innermost: Open,
    enclosing: Vec<Open>,
    items: Vec<Term>,
    variables: Vec<Variable>,
    variable_indices: FxHashMap<&'a str, usize>,
    compounds: Vec<(Term, Span)>,
}

/// What the parser does next.
enum Next {
    ReadOperand,
    Extend(Operand),
    Finish(Operand),
}

impl<'a> Parser<'a> {
    fn new(heap: &'a mut Heap, syntax: &'a Syntax, text: &'a str, tokens: &'a [Token<'a>]) -> Parser<'a> {
        Parser {
            heap,
            syntax,
            text,
            tokens,
            next: 0,
            innermost: Open {
                construct: Construct::Clause,
                limit: HIGHEST_PRIORITY,
                is_in_sequence: false,
                first_item: 0,
                start: 0,
            },
            enclosing: Vec::new(),
            items: Vec::new(),
            variables: Vec::new(),
            variable_indices: FxHashMap::default(),
            compounds: Vec::new(),
        }
    }

    fn parse(mut self) -> Result<Parsed, SyntaxError> {
        let mut next = Next::ReadOperand;
        loop {
            next = match next {
                Next::ReadOperand => self.operand()?,
                Next::Extend(operand) => self.extend(operand)?,
                Next::Finish(Operand { term, start, .. }) => {
                    let span = Span::new(start, self.previous_end());
                    return Ok(Parsed { term, span, variables: self.variables, compounds: self.compounds });
                }
            }
        }
    }

    /// The token `distance` after the next one; the full stop repeats for ever.
    fn peek(&self, distance: usize) -> &'a Token<'a> {
        &self.tokens[(self.next + distance).min(self.tokens.len() - 1)]
    }

    fn advance(&mut self) -> &'a Token<'a> {
        let token = self.peek(0);
        self.next += 1;
        token
    }

    fn previous_end(&self) -> usize {
        self.tokens.get(self.next.wrapping_sub(1)).map_or(0, |token| token.span.end)
    }

    fn is_at(&self, distance: usize, punctuation: char) -> bool {
        matches!(self.peek(distance).kind, TokenKind::Punctuation(found) if found == punctuation)
    }

    fn take(&mut self, punctuation: char) -> bool {
        let is_there = self.is_at(0, punctuation);
        self.next += usize::from(is_there);
        is_there
    }

    /// Takes a bracket that follows the previous token with no space between.
    fn take_touching(&mut self, bracket: char) -> bool {
        !self.peek(0).is_spaced && self.take(bracket)
    }

    fn open(&mut self, construct: Construct, start: usize) -> Next {
        let (limit, is_in_sequence) = match construct {
            Construct::Prefix(_, operator) | Construct::Infix(_, operator, _) | Construct::LastOperand(_, operator) => {
                (operator.right(), self.innermost.is_in_sequence)
            }
            Construct::Clause | Construct::Parentheses | Construct::Curly => (HIGHEST_PRIORITY, false),
            _ => (HIGHEST_PRIORITY, true),
        };
        let open = Open { construct, limit, is_in_sequence, first_item: self.items.len(), start };
        self.enclosing.push(std::mem::replace(&mut self.innermost, open));
        Next::ReadOperand
    }

    /// Ends the innermost construct, whose term this is.
    fn close(&mut self, term: Term, priority: u16) -> Operand {
        let Open { start, first_item, .. } = self.innermost;
        self.items.truncate(first_item);
        self.innermost = self.enclosing.pop().unwrap_or(self.innermost);
        self.finished(term, priority, start)
    }

    fn finished(&mut self, term: Term, priority: u16, start: usize) -> Operand {
        if term.has_frame() {
            self.compounds.push((term, Span::new(start, self.previous_end())));
        }
        Operand { term, priority, start }
    }
}
