//! The process that checks the pages with one submission.

use std::fs::File;
use std::io::Write;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use super::log::Entry;
use crate::diagnostic::Diagnostic;
use crate::transcript::files::{cannot, in_folder_of, open_page};
use crate::transcript::options::Options;
use crate::transcript::record::{Record, excerpt, printable};
use crate::transcript::replay::{Omissions, replay};
use crate::transcript::review::options_for;

pub fn work(pages: &[PathBuf], options: &Options, log: &Path) -> Result<(), Diagnostic> {
    let mut file = File::create(log).map_err(|error| cannot("write to", log, &error))?;
    // The marker takes a log that ends early for a crash.
    let mut tell = |entry: Entry| _ = file.write_all(entry.write().as_bytes());
    let mut complaints = Vec::new();
    for (index, path) in pages.iter().enumerate() {
        let (page, _) = open_page(path)?;
        let options = options_for(&page, options)?;
        let replayed = in_folder_of(path, || {
            replay(&page, &options, &Omissions::default(), &mut |checked| {
                tell(Entry::Query { page: index, next_line: checked.end, record: Record::of(&page, &checked) });
                ControlFlow::Continue(())
            })
        })??;
        complaints = if complaints.is_empty() { replayed.complaints } else { complaints };
    }
    tell(Entry::Complaint(printable(&excerpt(complaints.iter().map(String::as_str)))));
    tell(Entry::Done);
    Ok(())
}
