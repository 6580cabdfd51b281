//! The file through which a submission's process tells the marker of each query, as soon as it is checked.
//!
//! Its separators are control characters, which no [`Record`] holds. An entry that is cut off is ignored.

use std::time::Duration;

use crate::transcript::record::{Record, Status};

const FIELD: char = '\u{1f}';
const END: char = '\u{1e}';
const STATUSES: [(Status, &str); 3] =
    [(Status::Passed, "passed"), (Status::Failed, "failed"), (Status::Skipped, "skipped")];

pub enum Entry {
    /// With the number of its page among all, and the line of that page at which the check goes on.
    Query {
        page: usize,
        next_line: usize,
        record: Record,
    },
    Complaint(String),
    /// Nothing more will come.
    Done,
}

impl Entry {
    pub fn write(&self) -> String {
        let fields = match self {
            Entry::Query { page: index, next_line, record } => {
                let Record { page, number, query, time, status, reason, details } = record;
                let status = STATUSES.iter().find(|(known, _)| known == status).map_or("", |(_, word)| word);
                let numbers =
                    [*index as u128, *next_line as u128, *number as u128, time.as_micros()].map(|it| it.to_string());
                numbers.into_iter().chain([status, page, query, reason, details].map(str::to_owned)).collect()
            }
            Entry::Complaint(text) => vec!["complaint".to_owned(), text.clone()],
            Entry::Done => vec!["done".to_owned()],
        };
        format!("{}{END}", fields.join(&FIELD.to_string()))
    }

    pub fn read_all(text: &str) -> impl Iterator<Item = Entry> {
        text.split_inclusive(END).filter_map(|entry| Entry::read(entry.strip_suffix(END)?))
    }

    fn read(text: &str) -> Option<Entry> {
        Some(match text.split(FIELD).collect::<Vec<_>>()[..] {
            ["done"] => Entry::Done,
            ["complaint", text] => Entry::Complaint(text.to_owned()),
            [index, next_line, number, time, status, page, query, reason, details] => {
                let [page, query, reason, details] = [page, query, reason, details].map(str::to_owned);
                let status = STATUSES.iter().find(|(_, word)| *word == status)?.0;
                let (number, time) = (number.parse().ok()?, Duration::from_micros(time.parse().ok()?));
                let record = Record { page, number, query, time, status, reason, details };
                Entry::Query { page: index.parse().ok()?, next_line: next_line.parse().ok()?, record }
            }
            _ => return None,
        })
    }
}
