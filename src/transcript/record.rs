//! A checked query as plain text: what the report, the table of marks and the JUnit file are made from.

use std::time::Duration;

use similar::{ChangeTag, TextDiff};

use super::page::Page;
use super::replay::{Checked, Failure, Verdict};

/// Of each side of a difference.
const MOST_LINES: usize = 60;
const LONGEST_LINE: usize = 400;
const PATIENCE: Duration = Duration::from_secs(1);

pub const REMOVED: &str = "  - ";
pub const ADDED: &str = "  + ";
pub const NOTE: &str = "  = note: ";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Passed,
    Failed,
    Skipped,
}

/// None of its texts has a control character other than a newline or a tab.
#[derive(Clone, Debug)]
pub struct Record {
    pub page: String,
    /// The line of the file, from 1.
    pub number: usize,
    pub query: String,
    pub time: Duration,
    pub status: Status,
    pub reason: String,
    /// Of a failure: the page's answer against the real one, and any notes.
    pub details: String,
}

#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub passed: usize,
    pub failed: usize,
    pub skipped: usize,
}

impl Tally {
    pub fn of<'a>(records: impl IntoIterator<Item = &'a Record>) -> Tally {
        let mut tally = Tally::default();
        for record in records {
            *match record.status {
                Status::Passed => &mut tally.passed,
                Status::Failed => &mut tally.failed,
                Status::Skipped => &mut tally.skipped,
            } += 1;
        }
        tally
    }

    pub fn total(self) -> usize {
        self.passed + self.failed + self.skipped
    }
}

impl Record {
    pub fn of(page: &Page, checked: &Checked) -> Record {
        let (status, reason, details) = match &checked.verdict {
            Verdict::Passed => (Status::Passed, String::new(), String::new()),
            Verdict::Skipped { is_marked: true } => {
                (Status::Skipped, "the page says to skip it".to_owned(), String::new())
            }
            Verdict::Skipped { is_marked: false } => {
                (Status::Skipped, "the page shows no answer".to_owned(), String::new())
            }
            Verdict::Failed(failure) => (Status::Failed, failure.reason.to_string(), printable(&details(failure))),
        };
        let (number, query) = (page.number(checked.line), printable(&excerpt(checked.query.lines())));
        Record { page: printable(page.name()), number, query, time: checked.time, status, reason, details }
    }
}

fn details(Failure { difference, notes, .. }: &Failure) -> String {
    let [shown, actual] =
        [&difference.shown, &difference.actual].map(|lines| excerpt(lines.iter().map(String::as_str)));
    let diff = TextDiff::configure().timeout(PATIENCE).diff_lines(&shown, &actual);
    let changes = diff.iter_all_changes().map(|change| {
        let margin = match change.tag() {
            ChangeTag::Delete => REMOVED,
            ChangeTag::Insert => ADDED,
            ChangeTag::Equal => "    ",
        };
        format!("{margin}{}\n", change.value().trim_end())
    });
    changes.chain(notes.iter().map(|note| format!("{NOTE}{}", excerpt([&note[..]].into_iter())))).collect()
}

/// Spells out the characters that a terminal would obey, or that XML cannot hold.
pub fn printable(text: &str) -> String {
    let is_harmful = |letter: char| {
        letter.is_control() && !matches!(letter, '\n' | '\t')
            || matches!(letter, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
    };
    text.chars().fold(String::new(), |mut plain, letter| {
        if is_harmful(letter) {
            plain.extend(letter.escape_default())
        } else {
            plain.push(letter)
        }
        plain
    })
}

/// The lines that are not blank, without their indentation, and cut short if they are many or long.
pub fn excerpt<'a>(lines: impl Iterator<Item = &'a str>) -> String {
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
