//! Writes real answers into a page's file, and leaves every other byte of it as it was.

use std::path::Path;

use super::files::cannot;
use super::page::{Page, Revision};
use super::replay::{Checked, Verdict};
use crate::diagnostic::Diagnostic;
use crate::encoding::Original;
use crate::toplevel::replace_file;

const MARKUP: &str = "the real answer would be taken for the page's markup";

/// Says of each query whether its answer has been replaced. A failure that stays gets a note on why.
pub fn bless(path: &Path, page: &Page, original: &Original, queries: &mut [Checked]) -> Result<Vec<bool>, Diagnostic> {
    if page.edits(&revisions(queries)).is_none() {
        for query in queries.iter_mut() {
            if let Verdict::Failed(failure) = &mut query.verdict
                && failure.difference.revision.as_ref().is_ok_and(|revision| page.edits(&[revision]).is_none())
            {
                failure.difference.revision = Err(Some(MARKUP));
            }
        }
    }
    let refusal = || Diagnostic::error(format!("cannot rewrite {}: {MARKUP}", path.display()));
    let edits = page.edits(&revisions(queries)).ok_or_else(refusal)?;
    if !edits.is_empty() {
        original
            .edited(&edits)
            .and_then(|bytes| replace_file(path, &bytes))
            .map_err(|error| cannot("rewrite", path, &error))?;
    }
    let is_blessed = |query: &mut Checked| {
        let Verdict::Failed(failure) = &mut query.verdict else { return false };
        if let Err(Some(why)) = failure.difference.revision {
            failure.notes.push(format!("not blessed: {why}"));
        }
        failure.difference.revision.is_ok()
    };
    Ok(queries.iter_mut().map(is_blessed).collect())
}

fn revisions(queries: &[Checked]) -> Vec<&Revision> {
    let revisions = queries.iter().filter_map(|query| match &query.verdict {
        Verdict::Failed(failure) => failure.difference.revision.as_ref().ok(),
        _ => None,
    });
    revisions.collect()
}
