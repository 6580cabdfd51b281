//! What an answer says beyond its values: the domains of its variables, and whether goals are delayed.
//!
//! ```text
//! ECLiPSe's                  SWI-Prolog's
//! X = X{[1, 3 .. 5]}         X in 1\/3..5,
//! Delayed goals:             dif(X, Y).
//! ```

use crate::syntax::{Token, TokenKind};
pub use crate::toplevel::answer::DELAYED_GOALS;
use crate::transcript::looks::{nesting, tokens};

const RESIDUAL_GOALS: &[&str] =
    &["dif", "freeze", "when", "all_different", "all_distinct", "sum", "element", "tuples_in", "clpfd"];

/// Its intervals, in order and apart. The extremes of `i128` stand for no bound.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Domain(Vec<(i128, i128)>);

impl Domain {
    pub fn read(text: &str) -> Option<Domain> {
        let text: String = text.chars().filter(|letter| !letter.is_whitespace() && !"[]()".contains(*letter)).collect();
        let bound = |text: &str| match text {
            "inf" | "-inf" | "-1.0Inf" => Some(i128::MIN),
            "sup" | "1.0Inf" => Some(i128::MAX),
            _ => text.parse().ok(),
        };
        let interval = |text: &str| {
            let (low, high) = text.split_once("..").unwrap_or((text, text));
            // As an upper bound, `inf` is ECLiPSe's infinity and not SWI-Prolog's infimum.
            Some((bound(low)?, if high == "inf" { i128::MAX } else { bound(high)? }))
        };
        let mut intervals = text.replace("\\/", ",").split(',').map(interval).collect::<Option<Vec<_>>>()?;
        intervals.sort_unstable();
        intervals.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1.saturating_add(1);
            kept.1 = if touches { kept.1.max(next.1) } else { kept.1 };
            touches
        });
        Some(Domain(intervals))
    }
}

/// A value without the domains in it, which are added to `domains` with the names of their variables.
pub fn take_domains(value: &str, domains: &mut Vec<(String, Domain)>) -> String {
    let (mut plain, mut kept) = (String::new(), 0);
    for token in tokens(value) {
        if let TokenKind::Variable(name) = token.kind
            && token.span.start >= kept
            && let Some((inside, _)) = value[token.span.end..].strip_prefix('{').and_then(|rest| rest.split_once('}'))
            && let Some(domain) = Domain::read(inside)
        {
            // Each `_` is a variable of its own, so it needs a name that no page has.
            let name = if name == "_" { format!("_Anonymous{}", domains.len()) } else { name.to_owned() };
            plain.extend([&value[kept..token.span.start], &name]);
            kept = token.span.end + inside.len() + 2;
            domains.push((name, domain));
        }
    }
    plain + &value[kept..]
}

/// Of `X in 1..3`.
pub fn stated_domain(goal: &str) -> Option<(String, Domain)> {
    let mut all = tokens(goal);
    match (all.next()?.kind, all.next()?) {
        (TokenKind::Variable(name), Token { kind: TokenKind::Name("in"), span, .. }) => {
            Some((name.to_owned(), Domain::read(&goal[span.end..])?))
        }
        _ => None,
    }
}

pub fn announces_delayed_goals(line: &str) -> bool {
    let line = line.trim();
    line.starts_with(DELAYED_GOALS) || line.starts_with("There ") && line.contains(" delayed goal")
}

/// Whether a line starts with a goal that SWI-Prolog shows among the bindings.
pub fn starts_constraint(line: &str) -> bool {
    let (all, mut depth): (Vec<Token>, isize) = (tokens(line).collect(), 0);
    let is_outer = |token: &&Token| {
        depth += nesting(token);
        depth == 0
    };
    let mut first_goal = all.iter().filter(is_outer).map(|token| &token.kind).take_while(|kind| {
        !matches!(kind, TokenKind::Punctuation(',') | TokenKind::End | TokenKind::Name(";" | ":-" | "-->"))
    });
    match all.iter().map(|token| &token.kind).collect::<Vec<_>>()[..] {
        [TokenKind::Variable(_), TokenKind::Name("in"), TokenKind::Number(_) | TokenKind::Name("-" | "inf"), ..] => {
            true
        }
        [TokenKind::Name(name), TokenKind::Punctuation('(') | TokenKind::Name(":"), ..]
            if RESIDUAL_GOALS.contains(name) =>
        {
            !line.contains(":-")
                && (*name != "sum" || line.contains('#'))
                && line.contains(|it: char| it.is_uppercase())
        }
        _ => first_goal.any(|kind| matches!(kind, TokenKind::Name(name) if is_relation(name))),
    }
}

fn is_relation(name: &str) -> bool {
    name.strip_prefix('#').is_some_and(|rest| rest.starts_with(['=', '<', '>', '\\']))
}
