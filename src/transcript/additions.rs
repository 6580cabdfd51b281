//! Blocks that add clauses to a predicate, where any other would replace it.
//!
//! Only the prose can tell. If the answers decided, one that is out of date would pass.

use super::looks::clauses;
use super::page::{Page, Stretch};
use crate::diagnostic::Source;

const VERBS: &[&str] = &["add", "adds", "added", "adding"];
const NOUNS: &[&str] = &["clause", "clauses", "rule", "rules", "fact", "facts"];
/// What may stand between the two. Any other word may be what is really added, as in `add a cut to the rule`.
const FILLERS: &[&str] = &[
    "a",
    "an",
    "another",
    "one",
    "two",
    "three",
    "some",
    "few",
    "the",
    "this",
    "these",
    "following",
    "more",
    "new",
    "extra",
    "further",
    "additional",
    "second",
    "third",
    "recursive",
];
const REVISIONS: &[&str] = &["replace", "instead", "remove", "change", "rewrite"];
/// How far above a block its sentence may begin, with the blank lines and the markup between.
const MOST_LINES: usize = 8;

/// Whether the sentence before the block says so, and the block is no new version that repeats an earlier clause.
pub fn is_addition<'a>(page: &Page, stretch: &Stretch, mut earlier: impl Iterator<Item = &'a Source>) -> bool {
    let sentence = sentence_before(page, stretch.line).to_lowercase();
    let words = sentence.split(|letter: char| !letter.is_alphabetic()).filter(|word| !word.is_empty());
    let words: Vec<&str> = words.filter(|word| !FILLERS.contains(word)).collect();
    let says_so = words.windows(2).any(|pair| VERBS.contains(&pair[0]) && NOUNS.contains(&pair[1]));
    if !says_so || words.iter().any(|word| REVISIONS.contains(word)) {
        return false;
    }
    let own = clauses(stretch.source.text());
    !earlier.any(|block| clauses(block.text()).iter().any(|clause| own.contains(clause)))
}

fn sentence_before(page: &Page, line: usize) -> String {
    let above = (line.saturating_sub(MOST_LINES)..line).rev();
    let prose = above.skip_while(|&index| page.is_blank(index)).take_while(|&index| page.block(index).is_none());
    let is_fence = |text: &&str| text.trim_start().starts_with("```");
    let mut lines: Vec<&str> = prose.map(|index| page.line(index)).filter(|text| !is_fence(text)).collect();
    lines.reverse();
    let text = lines.join(" ");
    // What follows the last full stop may be markup alone.
    let mut sentences = text.trim_end().rsplit(". ");
    sentences.find(|sentence| sentence.split_whitespace().count() > 2).unwrap_or_default().to_owned()
}
