//! Reads an answer in a comment behind its query, where output runs on in one line and a remark may follow.
//!
//! ```text
//! ?- member(X, [a, b]), write(X).   % a X = a ;
//!                                   % b X = b - and no more
//! ```

use std::ops::Range;

use super::claim::{Claim, Mark, Style};
use super::endings::{SWI_ERROR, elision, is_verdict, says_endless, starts_item};
use crate::syntax::{Token, TokenKind};
use crate::transcript::compare::{Renaming, names_an_error, names_foreign_kind};
use crate::transcript::looks::{
    bound_name, ends_operand, foreign_comment, indentation, is_wordy, nesting, pieces, tokens,
};
use crate::transcript::page::{Page, Revision, Spot};
use crate::transcript::step::{Channel, Printed, has_output};

/// What may stand between the `%` and the answer.
const LABELS: &[&str] = &[
    "@",
    "==>",
    "=>",
    "-->",
    "->",
    "⇒",
    "→",
    "answer:",
    "output:",
    "result:",
    "prints:",
    "expected:",
    "gives ",
    "yields ",
    "returns ",
    "prints ",
    "outputs:",
];
const YES_WORDS: &[&str] = &["true", "yes", "succeeds"];
const NO_WORDS: &[&str] = &["false", "no", "fails"];
const CONJUNCTIONS: &[&str] = &["because", "since", "as"];

/// The comment behind a query, and those on the lines right below it. A [`Spot`] in it has a column only.
pub struct Comment {
    /// Their texts, a line each.
    text: String,
    /// Where each of those starts on the page.
    starts: Vec<Spot>,
    /// Whether the first is on the query's own line.
    pub is_behind: bool,
}

impl Comment {
    pub fn after(page: &Page, query_end: Spot) -> Option<Comment> {
        let part = |spot: Spot| {
            let rest = page.rest(spot).trim();
            let (text, closer) = match rest.strip_prefix("/*").and_then(|rest| rest.strip_suffix("*/")) {
                Some(text) => (text, "*/"),
                None if rest.starts_with('%') => (rest.trim_start_matches('%'), ""),
                None if spot != query_end => return None,
                None => (foreign_comment(rest).or(is_verdict(rest).then_some(rest))?, ""),
            };
            let text = without_label(text.trim_start());
            let column = page.line(spot.line).trim_end().len() - closer.len() - text.len();
            Some((Spot { column, ..spot }, text.trim_end())).filter(|_| !text.starts_with("reclipse:"))
        };
        let behind = part(query_end);
        let below = page.reach(query_end.line + 1).map_while(|line| part(Spot::at(line)));
        let (starts, texts): (Vec<Spot>, Vec<&str>) = behind.into_iter().chain(below).unzip();
        (!starts.is_empty()).then(|| Comment { text: texts.join("\n"), starts, is_behind: behind.is_some() })
    }

    pub fn read_step(&self, start: Spot, printed: &[Printed]) -> Claim {
        let rest = self.text.get(start.column..).unwrap_or_default();
        let after_output = after_output(rest, printed);
        let text = after_output.unwrap_or(rest);
        let shows_output = after_output.is_some();
        if let Some(mark) = rest.trim_start().lines().next().and_then(elision).filter(|_| start.column > 0) {
            return Claim { mark, ..Claim::missing(self.spot(line_end(rest.trim_start()))) };
        }
        if rest.trim_start().lines().next().is_some_and(says_endless) && !has_output(printed) {
            return Claim { mark: Mark::Endless, ..Claim::missing(self.spot(line_end(rest.trim_start()))) };
        }
        // Output that there was not may come first, but no sentence.
        let line = text.trim_start().lines().next().unwrap_or_default();
        let words = line.match_indices(' ').map(|(space, _)| space);
        let words = words
            .filter(|&space| has_output(printed) || line[..space].contains(|it: char| it.is_numeric() || it == '('));
        let skips = [0].into_iter().chain(words.take_while(|&space| !is_sentence(&line[..space])));
        let found =
            skips.into_iter().find_map(|skip| Some((skip, self.read_answer(text.trim_start()[skip..].trim_start())?)));
        match found {
            Some((skip, claim)) => Claim { shows_output: shows_output && skip == 0, ..claim },
            None if shows_output && (line.is_empty() || !has_output(printed) || is_remark(text)) => {
                Claim::missing(self.spot(text))
            }
            None if !shows_output && is_sentence(line) => Claim { shows_output, ..Claim::missing(start) },
            None => Claim {
                shows_output: false,
                is_doubtful: is_wordy(line),
                ..Claim::missing(self.spot(line_end(text.trim_start())))
            },
        }
    }

    /// The bindings, the word or the error that `text` starts with.
    fn read_answer(&self, text: &str) -> Option<Claim> {
        let claim = |mark, rest| Claim {
            mark,
            style: Some(Style::Swi),
            opening: self.spot(text),
            ..Claim::missing(self.spot(rest))
        };
        let ended = |rest: &'_ str, usual| match rest.trim_start_matches(' ').split_at_checked(1) {
            Some((";", after)) => (Mark::More, after.len()),
            Some((".", after)) if !after.starts_with('.') => {
                (if rest.starts_with('.') { usual } else { Mark::Stop }, after.len())
            }
            _ => (Mark::Stop, rest.len()),
        };
        let tail = |length: usize| &text[text.len() - length..];
        let line = text.lines().next()?;
        if bound_name(line).is_some() || starts_item(line) && !is_wordy(line) {
            let Range { start: shortest, end: longest } = bindings_end(text);
            let (mark, rest) = ended(&text[shortest..], Mark::Last);
            let longer_bindings = (longest > shortest).then(|| text[..longest].to_owned());
            let is_doubtful = longest > shortest && !is_wordy(&text[shortest..longest]);
            return Some(Claim {
                bindings: text[..shortest].to_owned(),
                longer_bindings,
                is_doubtful,
                ..claim(mark, tail(rest))
            });
        }
        let word = pieces(text).next()?;
        let (lower, after) = (word.to_lowercase(), &text[word.len()..]);
        if line.starts_with(SWI_ERROR) || names_an_error(line) {
            return Some(Claim {
                error: Some(line.trim_start_matches(SWI_ERROR).to_owned()),
                ..claim(Mark::Abort, line_end(text))
            });
        } else if lower == "error" && is_remark(after)
            || line.to_lowercase().ends_with(" error") && names_foreign_kind(line)
        {
            let has_kind = (after.starts_with(':') || lower != "error") && names_foreign_kind(line);
            let end = if has_kind { line_end(text) } else { after };
            return Some(Claim { error: has_kind.then(|| line.to_owned()), ..claim(Mark::Abort, end) });
        }
        let (mark, rest) = ended(after, Mark::Stop);
        match &lower[..] {
            word if YES_WORDS.contains(&word) && is_remark(after) => Some(claim(mark, tail(rest))),
            word if NO_WORDS.contains(&word) && is_remark(after) => Some(claim(Mark::No, tail(rest))),
            _ => None,
        }
    }

    /// Where a tail of the comment's text starts.
    fn spot(&self, tail: &str) -> Spot {
        Spot { line: 0, column: self.text.len() - tail.len() }
    }

    pub fn lines_to(&self, end: Spot) -> Vec<String> {
        self.text[..end.column].lines().map(str::to_owned).collect()
    }

    /// Puts one line for each step in place of the text up to `end`, or all on one if that is how the page has them.
    pub fn revision(&self, page: &Page, end: Spot, steps: &[String]) -> Option<Revision> {
        let replaced: Vec<&str> = self.text[..end.column].split('\n').collect();
        let (first, last) = (*self.starts.first()?, *self.starts.get(replaced.len() - 1)?);
        let before = &page.line(first.line)[..first.column];
        let after = page.rest(Spot { column: last.column + replaced.last()?.len(), ..last });
        let second = self.starts.get(1).filter(|_| replaced.len() > 1).map(|it| &page.line(it.line)[..it.column]);
        let joint = second.filter(|margin| margin[indentation(margin).len()..].starts_with('%'));
        let text = [before, &steps.join(&joint.map_or(" ".to_owned(), |margin| format!("\n{margin}"))), after].concat();
        Some(Revision { lines: first.line..last.line + 1, text: text.lines().map(str::to_owned).collect() })
    }
}

fn without_label(text: &str) -> &str {
    let has_label = |label: &&&str| text.get(..label.len()).is_some_and(|start| start.eq_ignore_ascii_case(label));
    LABELS.iter().find(has_label).map_or(text, |label| text[label.len()..].trim_start())
}

fn line_end(text: &str) -> &str {
    &text[text.find('\n').unwrap_or(text.len())..]
}

fn is_sentence(text: &str) -> bool {
    text.split_whitespace().filter(|word| word.len() > 1 && word.chars().all(char::is_alphabetic)).count() > 1
}

/// Whether what follows a word is set off from it, unlike the `output` of `no output`.
fn is_remark(after: &str) -> bool {
    let rest = after.trim_start_matches(' ');
    rest.is_empty()
        || rest.starts_with(['\n', '.', ';', ',', ':', '!', '—', '–'])
        || rest.len() < after.len()
            && (rest.starts_with(['-', '(']) || pieces(rest).next().is_some_and(|it| CONJUNCTIONS.contains(&it)))
}

/// The text after what was printed, in which spaces and line ends do not count. `None` if it does not start so.
fn after_output<'text>(mut text: &'text str, printed: &[Printed]) -> Option<&'text str> {
    let mut renaming = Renaming::default();
    let output = printed.iter().filter(|line| line.channel == Channel::Output);
    for mut wanted in output.flat_map(|line| pieces(&line.text)).filter(|piece| !piece.trim().is_empty()) {
        while !wanted.is_empty() {
            text = text.trim_start();
            let shown = pieces(text).next()?;
            wanted = if renaming.are_same_lines(shown, wanted) { "" } else { wanted.strip_prefix(shown)? };
            text = &text[shown.len()..];
        }
    }
    Some(text)
}

/// Where the bindings end: at the least, if a remark follows them, and at the most, if that is part of a value.
fn bindings_end(text: &str) -> Range<usize> {
    let (mut depth, mut end, mut remark, mut is_whole) = (0, 0, None, false);
    for token in tokens(text) {
        let rest = &text[token.span.start..];
        let is_outside = depth <= 0 && is_whole;
        let line = rest.lines().next().unwrap_or(rest);
        let goes_on = || remark.is_none() && starts_item(line) && !is_wordy(line);
        if matches!(token.kind, TokenKind::End | TokenKind::Name(";")) && depth <= 0
            || text[end..token.span.start].contains('\n') && (is_outside || remark.is_some()) && !goes_on()
        {
            break;
        }
        if is_outside && remark.is_none() && starts_remark(&token, line) {
            remark = Some(end);
        }
        (depth, end, is_whole) = (depth + nesting(&token), token.span.end, ends_operand(&token));
    }
    remark.unwrap_or(end)..end
}

/// Whether a token that follows a whole value, and begins `line`, is more likely a word than an operator.
fn starts_remark(token: &Token, line: &str) -> bool {
    let is_long_word = |text: &str| text.len() > 3 && text.chars().all(char::is_alphabetic);
    match token.kind {
        TokenKind::Name("-" | "--") => {
            let words = line.trim_start_matches('-');
            token.is_spaced
                && words.starts_with(' ')
                && (is_wordy(words) || is_sentence(words) || is_long_word(words.trim()))
        }
        TokenKind::Punctuation(',') => !starts_item(&line[1..]) && is_wordy(&line[1..]),
        TokenKind::Name(word) => token.is_spaced && word.starts_with(char::is_alphabetic),
        TokenKind::Variable(_) => !starts_item(line),
        TokenKind::Punctuation('(') | TokenKind::Invalid(_) => token.is_spaced,
        _ => false,
    }
}
