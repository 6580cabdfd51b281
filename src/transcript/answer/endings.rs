//! The words and marks with which each toplevel ends a step.
//!
//! ```text
//! ours                   ECLiPSe 7's                                  SWI's     textbooks'  GNU's       Scryer's
//! X = 1     More? (;)    X = 1                                        X = 1 ;   X = 1 ;     X = 1 ? ;      X = 1
//!                        Yes (0.00s cpu, solution 1, maybe more) ? ;  false.                            ;  false.
//! no (more) solution.    No (0.00s cpu)                                         no          no
//! ```

use super::claim::{Mark, Style};
use crate::toplevel::answer::{ABORT, MORE, NO, YES};
use crate::transcript::compare::{announces_delayed_goals, starts_constraint};
use crate::transcript::looks::{bound_name, without_comment};

pub const SWI_ERROR: &str = "ERROR:";
/// How the errors of other systems begin: SWI-Prolog's, GNU's, SICStus's and Scryer's.
const ERROR_STARTS: &[&str] = &["ERROR", "uncaught exception:", "! ", "caught:", "error(", "throw("];
const ENDLESS: &[&str] = &[
    "nontermination",
    "non-termination",
    "does not terminate",
    "doesn't terminate",
    "never terminates",
    "loops",
    "loops forever",
    "infinite loop",
];

pub struct Ending<'line> {
    /// What of the line belongs to the bindings.
    pub rest: &'line str,
    /// `More` only if the line itself shows the `;`.
    pub mark: Mark,
    pub style: Style,
}

/// The ending of either of ECLiPSe's styles, which cannot be taken for anything else.
pub fn eclipse_ending(line: &str) -> Option<Ending<'_>> {
    let text = without_comment(line).trim();
    let offer = |reply: &str| if reply.contains(';') { Mark::More } else { Mark::Stop };
    let ending = |rest, mark, style| Some(Ending { rest, mark, style });
    if let Some((rest, reply)) = text.rsplit_once(MORE).filter(|(_, reply)| matches!(reply.trim(), "" | ";")) {
        return ending(rest, offer(reply), Style::Classic);
    }
    let timed = text.split_once(" (").and_then(|(word, rest)| Some((word, rest.split_once(')')?)));
    match (text, timed.filter(|(_, (remarks, _))| remarks.contains("cpu"))) {
        (YES, _) => ending("", Mark::Last, Style::Classic),
        (NO | "no.", _) => ending("", Mark::No, Style::Classic),
        ("More", _) => ending("", Mark::More, Style::Eclipse7),
        (ABORT, _) => ending("", Mark::Abort, Style::Classic),
        (_, Some(("No", _))) => ending("", Mark::No, Style::Eclipse7),
        (_, Some(("Yes", (remarks, "")))) if !remarks.ends_with("maybe more") => {
            ending("", Mark::Last, Style::Eclipse7)
        }
        (_, Some(("Yes" | "More", (_, reply)))) => ending("", offer(reply), Style::Eclipse7),
        _ => None,
    }
}

/// The mark at the end of a line, which ends a step only after bindings or `true`.
pub fn mark_ending(line: &str) -> Option<Ending<'_>> {
    const MARKS: &[(&str, Mark, Style)] = &[
        (" ? ;", Mark::More, Style::Gnu),
        (" ?;", Mark::More, Style::Gnu),
        (" ? a", Mark::More, Style::Gnu),
        (" ? n", Mark::More, Style::Gnu),
        (" ?", Mark::Stop, Style::Gnu),
        (" -> ;", Mark::More, Style::Swi),
        (";", Mark::More, Style::Swi),
        (" .", Mark::Stop, Style::Swi),
        (".", Mark::Last, Style::Swi),
    ];
    let text = without_comment(line).trim();
    let ending = |&(end, mark, style): &(&str, Mark, Style)| {
        Some(Ending { rest: text.strip_suffix(end)?.trim_end(), mark, style })
    };
    MARKS.iter().find_map(ending).filter(|_| !text.ends_with("...") || text.ends_with("...."))
}

/// A line that is a whole answer in one word.
pub fn word_ending(line: &str) -> Option<Ending<'_>> {
    let text = without_comment(line).trim();
    // GNU Prolog says first how long it took.
    let text = text.strip_prefix('(').and_then(|timed| timed.split_once(" ms) ")).map_or(text, |(_, word)| word);
    let marked = mark_ending(text);
    let (mark, style) = match (marked.as_ref().map_or(text, |marked| marked.rest), &marked) {
        ("true" | "True", Some(marked)) => (marked.mark, marked.style),
        ("true" | "True", None) => (Mark::Stop, Style::Swi),
        ("false" | "False" | "fail", _) if text != "fail" => (Mark::No, Style::Swi),
        ("yes", Some(Ending { mark: Mark::More, .. })) => (Mark::More, Style::Bare),
        ("Yes", Some(Ending { mark: Mark::More, .. })) => (Mark::More, Style::Capital),
        ("yes", _) => (Mark::Stop, Style::Bare),
        ("Yes", _) => (Mark::Stop, Style::Capital),
        ("no", _) => (Mark::No, Style::Bare),
        ("No", _) => (Mark::No, Style::Capital),
        _ => return None,
    };
    Some(Ending { rest: "", mark, style })
}

/// Whether what follows a query on its line is its answer in one word, which `true.`, being a query, is not.
pub fn is_verdict(text: &str) -> bool {
    word_ending(text).is_some() && !matches!(without_comment(text).trim(), "true." | "false." | "fail.")
}

/// `etc.` or `...`, in place of further solutions.
pub fn elision(line: &str) -> Option<Mark> {
    let text = without_comment(line).trim().trim_matches(['(', ')']);
    let words = text.trim_matches(['.', '…', ' ']);
    match words {
        "etc" | "and so on" => Some(Mark::Further),
        "" if text.starts_with("...") || text.starts_with('…') => Some(Mark::Cut),
        _ => None,
    }
}

/// Whether a line says, and says no more than, that the query never ends.
pub fn says_endless(line: &str) -> bool {
    let words = line.trim_matches(|letter: char| !letter.is_alphabetic()).to_lowercase();
    ENDLESS.contains(&&words[..])
}

pub fn starts_error(line: &str) -> bool {
    let text = line.trim();
    ERROR_STARTS.iter().any(|start| text.starts_with(start)) || text.starts_with('{') && text.contains(" ERROR")
}

/// Whether a line starts with a binding, or with what a solver adds to the bindings.
pub fn starts_item(line: &str) -> bool {
    bound_name(line).is_some() || starts_constraint(line) || announces_delayed_goals(line)
}

/// Whether a line starts the toplevel's own part of a step, which follows the output.
pub fn starts_answer(line: &str) -> bool {
    starts_item(line) || eclipse_ending(line).or_else(|| word_ending(line)).is_some() || starts_error(line)
}
