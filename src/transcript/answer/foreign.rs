//! Output that the system behind a `?-` prompt lays out in its own way: listings, traces, and the commas in terms.

use super::output::{Followed, follow, is_aside, is_foreign_port};
use crate::syntax::{Token, TokenKind};
use crate::transcript::looks::{clauses, ends_clause, pieces, starts_clause, tokens};
use crate::transcript::page::{Page, Spot};
use crate::transcript::step::{Channel, Printed};

/// A trace is its debugger's own, so neither the page's nor the real one counts.
pub fn follow_trace(page: &Page, start: Spot, printed: &[Printed]) -> Option<Followed> {
    page.reach(start.line).any(|line| is_foreign_port(page.line(line))).then_some(())?;
    let rest: Vec<Printed> = printed.iter().filter(|line| !is_port(&line.text)).cloned().collect();
    Some(follow(page, start, &rest)).filter(|followed| followed.is_whole)
}

/// As `(2) 1 CALL  p(X)   %>`.
fn is_port(line: &str) -> bool {
    line.trim_start().starts_with('(') && line.contains(" %>")
}

/// Older systems put a space after each comma of a term.
pub fn follow_spaced(page: &Page, start: Spot, printed: &[Printed]) -> Option<Followed> {
    let spaced = |line: &Printed| {
        let mut depth = 0_i64;
        let spell = |piece| {
            depth += i64::from(matches!(piece, "(" | "[")) - i64::from(matches!(piece, ")" | "]"));
            if piece == "," && depth > 0 { ", " } else { piece }
        };
        Printed { text: pieces(&line.text).map(spell).collect(), ..*line }
    };
    Some(follow(page, start, &printed.iter().map(spaced).collect::<Vec<_>>())).filter(|followed| followed.is_whole)
}

/// Of clauses, only the tokens count. Declarations do not, since some systems list them and some do not.
///
/// The page's reader starts each program afresh, and so does not see an earlier one's predicate of another arity.
pub fn follow_listing(page: &Page, start: Spot, printed: &[Printed]) -> Option<Followed> {
    let output = printed.iter().filter(|line| line.channel == Channel::Output);
    let output: String = output.flat_map(|line| [&line.text, "\n"]).collect();
    (starts_clause(&output) && ends_clause(&output)).then_some(())?;
    let mut listed = clauses(&output);
    listed.retain(|clause| !is_declaration(clause));
    let is_one_name = listed.iter().all(|clause| clause.first() == listed[0].first());
    let namesakes = listed.chunk_by(|one, next| arity(one) == arity(next)).filter(|_| is_one_name);
    [&listed[..]].into_iter().chain(namesakes).find_map(|wanted| follow_clauses(page, start, wanted))
}

fn follow_clauses(page: &Page, start: Spot, wanted: &[Vec<&str>]) -> Option<Followed> {
    let mut wanted = wanted.iter().peekable();
    let (mut shown, mut next) = (String::new(), start);
    for line in page.reach(start.line).filter(|&line| !is_aside(page.line(line))) {
        if shown.is_empty() && wanted.peek().is_none() && !page.line(line).trim_start().starts_with(":-") {
            break;
        }
        shown.extend([page.line(line), "\n"]);
        if ends_clause(page.line(line)) {
            for clause in clauses(&shown).into_iter().filter(|clause| !is_declaration(clause)) {
                (numbered(&clause) == numbered(wanted.next()?)).then_some(())?;
            }
            (shown, next) = (String::new(), Spot::at(line + 1));
        }
    }
    wanted.next().is_none().then_some(Followed::whole(next))
}

fn arity(clause: &[&str]) -> usize {
    let (mut depth, mut count) = (0, 0);
    for &word in clause.iter().skip(1) {
        depth += i64::from(matches!(word, "(" | "[" | "{")) - i64::from(matches!(word, ")" | "]" | "}"));
        match (depth, word) {
            (0, _) => break,
            (1, "(" | ",") => count += 1,
            _ => {}
        }
    }
    count
}

fn is_declaration(clause: &[&str]) -> bool {
    matches!(clause, [":-", "dynamic" | "multifile" | "discontiguous", ..])
}

/// With the place where each variable first occurs instead of its name.
fn numbered<'text>(clause: &[&'text str]) -> Vec<Result<&'text str, usize>> {
    let number = |(place, &word): (usize, &&'text str)| match tokens(word).next() {
        _ if word == "_" => Err(place),
        Some(Token { kind: TokenKind::Variable(_), .. }) => Err(clause.iter().take_while(|it| **it != word).count()),
        _ => Ok(word),
    };
    clause.iter().enumerate().map(number).collect()
}
