//! Recognises, in a clause that could not be read, what another language or everyday writing would have.
//!
//! It looks only at the tokens around the error, and runs only after one.

use crate::diagnostic::Span;
use crate::syntax::{Conventions, Lexer, SyntaxError, Token, TokenKind, is_symbol};

/// Spellings, between spaces, and what to write for them.
const SIGNS: &[(&str, &str)] = &[
    ("<= ≤", "less than or equal is written `=<`"),
    ("=> ≥", "greater than or equal is written `>=`"),
    ("!= !== =! <> /= =/= ≠", r"not equal is written `\=` for terms, and `=\=` for the values of expressions"),
    ("===", "equal is written `==` for terms, and `=:=` for the values of expressions"),
    ("&& & and AND ∧", "goals are joined with a comma: `this, that`"),
    ("|| or OR ∨", "alternatives are joined with a semicolon: `( this ; that )`"),
    ("+= -= *= ++ --", "a variable keeps its value; give the new one another name, as in `Next is N + 1`"),
    ("-: <- <-- :-- ←", "a rule is written `Head :- Body`"),
    ("/+", r"a goal is negated with `\+`"),
    ("?", "a query ends with a full stop, as a clause does"),
];
/// Operators that some dialect lacks, and the directive that brings them.
const SOLVER_SIGNS: &[(&str, &str)] = &[
    (r"#= #\= #< #> #=< #>= #<==> #==> #<== #/\ #\/ in ins", "use_module(library(clpfd))"),
    (r":: #:: $:: $= $\= $< $> $=< $>=", "lib(ic)"),
];
const NEEDS_SWI: &str = "needs `--dialect swi`, or the line `:- lib(swi).`";
const COMMENT_STARTS: [&str; 3] = ["//", "#", "--"];
/// In tokens, up to the error.
const LONGEST_COMMENT: usize = 40;
const FILE_ENDINGS: [&str; 10] = ["pl", "ecl", "pro", "prolog", "gaz", "m", "txt", "json", "csv", "dat"];
const ITERATORS: [&str; 5] = ["foreach", "for", "fromto", "count", "foreacharg"];

/// The error with better help, if the clause at `span` shows a known habit.
pub(super) fn explain(error: SyntaxError, text: &str, span: Span, conventions: Conventions) -> SyntaxError {
    let tokens: Vec<Token> = Lexer::new(&text[..span.end], span.start, conventions).collect();
    let culprit = tokens.iter().position(|token| token.span.end > error.span.start).unwrap_or(tokens.len());
    let clause = Clause { text, tokens, culprit };
    let habits = [
        Clause::missing_import,
        Clause::comment,
        Clause::second_neck,
        Clause::file_name,
        Clause::apostrophe,
        Clause::double_bar,
        Clause::sign,
        Clause::other,
    ];
    match habits.iter().find_map(|habit| habit(&clause)) {
        Some((span, help)) => SyntaxError { span: span.unwrap_or(error.span), ..error }.help(help),
        None => error,
    }
}

/// A better place for the caret, if there is one, and the help.
type Advice = Option<(Option<Span>, String)>;

struct Clause<'text> {
    text: &'text str,
    tokens: Vec<Token<'text>>,
    /// The index of the token that the error is at, or of none if it is at the end.
    culprit: usize,
}

impl Clause<'_> {
    /// Empty beyond either end.
    fn word(&self, index: usize) -> &str {
        self.tokens.get(index).map_or("", |token| &self.text[token.span.start..token.span.end])
    }

    fn span(&self, index: usize) -> Option<Span> {
        self.tokens.get(index).map(|token| token.span)
    }

    fn gap_before(&self, index: usize) -> &str {
        let spans = self.span(index.wrapping_sub(1)).zip(self.span(index));
        spans.map_or("", |(previous, next)| &self.text[previous.end..next.start])
    }

    /// The longest stretch of such characters around the start of a token.
    fn stretch(&self, index: usize, is_part: impl Fn(char) -> bool) -> Option<Span> {
        let (before, after) = self.text.split_at(self.span(index)?.start);
        Some(Span::new(
            before.trim_end_matches(&is_part).len(),
            self.text.len() - after.trim_start_matches(&is_part).len(),
        ))
    }

    /// What a library or a dialect would read.
    fn missing_import(&self) -> Advice {
        let (before, at) = (self.culprit.wrapping_sub(1), self.culprit);
        let is_in_head = || (0..at).all(|index| !matches!(self.word(index), ":-" | "-->" | "=>"));
        let has_range = || (at..self.tokens.len()).take(6).any(|index| self.word(index).starts_with(".."));
        let solver = SOLVER_SIGNS.iter().find(|(signs, _)| signs.split(' ').any(|known| known == self.word(at)));
        let (index, help) = match self.word(at) {
            "in" if !has_range() => return None,
            "=>" if self.word(0).starts_with(char::is_lowercase) && is_in_head() => {
                (at, format!("a `=>` rule {NEEDS_SWI}; greater than or equal is written `>=`"))
            }
            "{" if self.word(before) == "#" => (before, format!("the tag `#` {NEEDS_SWI}")),
            sign => (at, format!("`{sign}` comes with a library: add the line `:- {}.` before it", solver?.1)),
        };
        Some((self.span(index), help))
    }

    fn comment(&self) -> Advice {
        let starts_comment = |&index: &usize| {
            let is_sign = COMMENT_STARTS.iter().any(|start| self.word(index).starts_with(start));
            let is_in_place =
                matches!(self.word(index.wrapping_sub(1)), "" | "," | ":-") || self.gap_before(index).contains('\n');
            is_sign && is_in_place && !matches!(self.word(index + 1), "(" | ")" | "," | "]")
        };
        let start = (0..=self.culprit).rev().take(LONGEST_COMMENT).find(starts_comment)?;
        Some((self.span(start), "a comment starts with `%`, or stands between `/*` and `*/`".to_owned()))
    }

    /// `a :- b, c :- d.`, where the line of `c` was meant to start a clause.
    fn second_neck(&self) -> Advice {
        let is_neck = |index: usize| matches!(self.word(index), ":-" | "-->");
        let head = (1..=self.culprit).rfind(|&index| self.gap_before(index).ends_with('\n'))?;
        let is_second = is_neck(self.culprit) && (0..head).any(is_neck) && matches!(self.word(head - 1), "," | ";");
        is_second.then(|| (self.span(head - 1), "a new clause starts below, so this must be a full stop".to_owned()))
    }

    fn file_name(&self) -> Advice {
        let span = self.stretch(self.culprit, |letter| !letter.is_whitespace() && !"()[]{},'\"".contains(letter))?;
        let name = self.text[span.start..span.end].trim_end_matches('.');
        let (_, ending) = name.rsplit_once('.')?;
        let help = format!("a file's name needs quotes: `'{}'`", name.replace('\\', "/"));
        FILE_ENDINGS.contains(&ending).then_some((Some(Span::new(span.start, span.start + name.len())), help))
    }

    /// `'it's'`
    fn apostrophe(&self) -> Advice {
        let is_cut_short = |pair: &&[Token]| {
            matches!(pair, [Token { kind: TokenKind::QuotedName(_), .. }, Token { kind: TokenKind::Name(rest), is_spaced: false, .. }]
                if rest.starts_with(char::is_alphabetic))
        };
        let end = self.tokens.windows(2).take(self.culprit).find(is_cut_short)?[0].span.end;
        Some((
            Some(Span::new(end - 1, end)),
            r"this ends the quotes; an apostrophe inside them is written `\'`".to_owned(),
        ))
    }

    /// `[Head||Tail]`
    fn double_bar(&self) -> Advice {
        let first =
            (0..=self.culprit).rev().take(3).find(|&index| self.word(index) == "|" && self.word(index + 1) == "|")?;
        let count = |bracket| (0..first).filter(|&index| self.word(index) == bracket).count();
        (count("[") > count("]")).then(|| (self.span(first + 1), "a list has one bar: `[Head|Tail]`".to_owned()))
    }

    fn sign(&self) -> Advice {
        let signs = |index| self.stretch(index, |letter| is_symbol(letter) && letter != '.' || "!|".contains(letter));
        // `/+`, and the second half of `||` or `=!`, read as atoms, so the error comes a token later.
        let before = Some(self.culprit.wrapping_sub(1)).filter(|&index| matches!(self.word(index), "|" | "!" | "/+"));
        [signs(self.culprit), self.span(self.culprit), before.and_then(signs)].into_iter().flatten().find_map(|span| {
            let written = &self.text[span.start..span.end];
            let (_, help) = SIGNS.iter().find(|(spellings, _)| spellings.split(' ').any(|known| known == written))?;
            Some((Some(span), (*help).to_owned()))
        })
    }

    fn other(&self) -> Advice {
        let (before, at) = (self.culprit.wrapping_sub(1), self.culprit);
        let words = || (0..self.tokens.len()).map(|index| self.word(index));
        let is_plain = |index| self.word(index).starts_with(char::is_alphabetic) && self.word(index + 1) != "(";
        let is_written = |index: usize| matches!(self.word(index), "write" | "writeln" | "print");
        let rest_of_line = self.span(before).and_then(|last| self.text[last.end..].lines().next()).unwrap_or_default();
        let (index, help) = match (self.word(before), self.word(at)) {
            _ if self.word(0) == "struct" && self.word(1) != "(" => {
                (0, "a struct is declared as `:- local struct(name(field, ...)).`")
            }
            ("!", _) if !self.gap_before(at).contains(char::is_whitespace) => (before, r"a goal is negated with `\+`"),
            (".", digits)
                if digits.starts_with(|first: char| first.is_ascii_digit()) && !self.gap_before(before).is_empty() =>
            {
                (before, "a number starts with a digit, as in `0.5`")
            }
            (number, factor)
                if number.starts_with(|first: char| first.is_ascii_digit())
                    && factor.starts_with(|first: char| first == '(' || first.is_uppercase())
                    && self.gap_before(at).is_empty() =>
            {
                (at, "a product is written with `*`; a name that starts with a digit needs quotes")
            }
            (";", "") => (before, "a clause ends with a full stop; `;` means or"),
            (_, "") if rest_of_line.trim_start().starts_with('%') && rest_of_line.ends_with('.') => {
                (at, "`%` starts a comment, which hides the full stop; a remainder is written `mod`")
            }
            (")", goal)
                if goal.starts_with(char::is_alphabetic)
                    && self.follows_iterator()
                    && words().all(|word| word != "do") =>
            {
                (at, "a loop has `do` between its iterators and its body")
            }
            _ if is_plain(before) && is_plain(at) && is_written(at.wrapping_sub(3)) => {
                (at, "a text of several words needs quotes")
            }
            ("return", _) => (before, "a predicate returns nothing: it gives its result in one more argument"),
            (first, second)
                if is_plain(before)
                    && is_plain(at)
                    && first.len().min(second.len()) > 2
                    && matches!(self.word(at.wrapping_sub(2)), "(" | "," | "[")
                    && matches!(self.word(at + 1), ")" | "," | "]") =>
            {
                (at, "put a comma between two terms, or quotes around a name of several words")
            }
            _ => return None,
        };
        Some((self.span(index), help.to_owned()))
    }

    fn follows_iterator(&self) -> bool {
        (1..self.culprit).any(|index| self.word(index - 1) == "(" && ITERATORS.contains(&self.word(index)))
    }
}
