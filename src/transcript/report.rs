//! The wording of `check`'s report.

use std::path::Path;
use std::time::Duration;

use similar::{ChangeTag, TextDiff};

use super::page::Page;
use super::replay::Difference;
use crate::toplevel::colour::{ADDED, COMMENT, FAILURE, Palette, REMOVED, SUCCESS};

/// Of each side of a difference.
const MOST_LINES: usize = 60;
const LONGEST_LINE: usize = 400;
const PATIENCE: Duration = Duration::from_secs(1);

/// The place, the reason, the query, and the page's answer (`-`) against the real one (`+`).
pub fn failure(path: &Path, page: &Page, difference: &Difference, palette: Palette) -> String {
    let Difference { line, query, reason, answer, actual, .. } = difference;
    let mut lines = vec![format!("{} {}:{}: {reason}", palette.paint("FAIL", FAILURE), path.display(), line + 1)];
    lines.extend(excerpt(query.lines()).lines().map(|line| format!("    {line}")));
    let shown = excerpt(answer.clone().map(|line| page.line(line)));
    let actual = excerpt(actual.iter().map(String::as_str));
    for change in TextDiff::configure().timeout(PATIENCE).diff_lines(&shown, &actual).iter_all_changes() {
        let text = change.value().trim_end();
        lines.push(match change.tag() {
            ChangeTag::Delete => palette.paint(&format!("  - {text}"), REMOVED),
            ChangeTag::Insert => palette.paint(&format!("  + {text}"), ADDED),
            ChangeTag::Equal => palette.paint(&format!("    {text}"), COMMENT),
        });
    }
    lines.join("\n") + "\n\n"
}

pub fn blessing(path: &Path, difference: &Difference, palette: Palette) -> String {
    format!("{} {}:{}: {}\n", palette.paint("BLESSED", SUCCESS), path.display(), difference.line + 1, difference.reason)
}

pub fn summary(passed: usize, failed: usize, palette: Palette) -> String {
    let style = if failed == 0 && passed > 0 { SUCCESS } else { FAILURE };
    palette.paint(&format!("{passed} passed, {failed} failed"), style) + "\n"
}

/// The lines that are not blank, without their indentation, and cut short if they are many or long.
fn excerpt<'a>(lines: impl Iterator<Item = &'a str>) -> String {
    let mut lines = lines.filter(|line| !line.trim().is_empty());
    let kept: Vec<&str> = lines.by_ref().take(MOST_LINES).collect();
    let margin = kept.iter().map(|line| line.chars().take_while(|letter| letter.is_whitespace()).count()).min();
    let mut text = String::new();
    for line in kept {
        let mut letters = line.chars().skip(margin.unwrap_or(0));
        text.extend(letters.by_ref().take(LONGEST_LINE));
        text.push_str(if letters.next().is_some() { "...\n" } else { "\n" });
    }
    match lines.count() {
        0 => text,
        more => format!("{text}... and {more} more lines\n"),
    }
}
