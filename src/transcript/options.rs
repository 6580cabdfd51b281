//! What the command line asks of a check.

use std::path::PathBuf;
use std::time::Duration;

use crate::toplevel::Setup;

#[derive(Clone)]
pub struct Options {
    pub setup: Setup,
    /// For each query.
    pub timeout: Duration,
    /// Rewrites the answers that differ.
    pub should_bless: bool,
    /// Counts a query as skipped if the page shows no answer.
    pub allows_unanswered: bool,
    /// Loaded after the files of `setup`, as far as it loads.
    pub submission: Option<PathBuf>,
}
