//! Code that only speaks of a predicate, as prose does all the time, and so must not replace it.

use super::looks::clauses;
use crate::diagnostic::Source;

/// Whether the text is one clause that an earlier block has too, or nothing but goals for predicates that exist.
pub fn is_mention<'a>(
    text: &str,
    earlier: impl Iterator<Item = &'a Source> + Clone,
    is_library: impl Fn(&str) -> bool,
) -> bool {
    let all = clauses(text);
    let is_mention = |clause: &Vec<&str>| {
        let Some(&name) = clause.first().filter(|&&name| name != ":-") else { return false };
        let mut blocks = earlier.clone().filter(|source| source.text().contains(name)).map(|it| clauses(it.text()));
        match blocks.find(|block| block.iter().any(|other| other.first() == Some(&name))) {
            Some(block) => is_goal(clause) || all.len() == 1 && !is_ground_fact(clause) && block.contains(clause),
            None => is_goal(clause) && is_library(name),
        }
    };
    all.iter().all(is_mention)
}

/// No body, and a named variable that occurs once: as a fact, it would draw a warning.
fn is_goal(clause: &[&str]) -> bool {
    let is_singleton = |word: &&str| is_named_variable(word) && clause.iter().filter(|it| *it == word).count() == 1;
    !is_rule(clause) && clause.iter().any(is_singleton)
}

/// It may well be the whole of a new table.
fn is_ground_fact(clause: &[&str]) -> bool {
    !is_rule(clause) && !clause.iter().any(|word| is_named_variable(word))
}

fn is_rule(clause: &[&str]) -> bool {
    clause.iter().any(|word| matches!(*word, ":-" | "-->" | "?-" | "=>"))
}

fn is_named_variable(word: &str) -> bool {
    word.starts_with(char::is_uppercase)
}
