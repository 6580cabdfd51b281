//! `reclipse check`.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;

use super::exit::{ERROR, Exit, FAILURE};
use crate::toplevel::{Console, Setup};
use crate::transcript::{self, Conclusion, Options, Request};

#[derive(Args)]
pub(super) struct Check {
    /// Files, and folders to search
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    /// Load FILE before each page; may be repeated
    #[arg(short = 'f', short_alias = 'b', value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Rewrite the answers that differ
    #[arg(long)]
    bless: bool,
    /// The time that each query may take
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = parse_seconds)]
    timeout: Duration,
    /// Run a query whose answer the page does not show, and count it as skipped
    #[arg(long)]
    allow_unanswered: bool,
    /// Check the pages once with FILE loaded, or with each program of a folder, and give marks; may be repeated
    #[arg(long, value_name = "FILE", conflicts_with = "bless")]
    each: Vec<PathBuf>,
    /// Write a JUnit report to FILE, with a test for each query
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    #[arg(long = transcript::WORKER_OPTION, hide = true, num_args = 2)]
    worker: Vec<PathBuf>,
}

pub(super) fn run_check(check: Check, setup: Setup, console: &Console) -> Result<(), Exit> {
    let Check { paths, files, bless, timeout, allow_unanswered, each, junit, worker } = check;
    let options = Options {
        setup: Setup { files, ..setup },
        timeout,
        should_bless: bless,
        allows_unanswered: allow_unanswered,
        submission: worker.first().cloned(),
    };
    if let [_, log] = &worker[..] {
        return transcript::work(&paths, &options, log).inspect_err(Console::complain).map_err(|_| Exit(ERROR));
    }
    match transcript::check(&Request { paths, submissions: each, junit }, options, console) {
        Conclusion::Agrees => Ok(()),
        Conclusion::Differs => Err(Exit(FAILURE)),
        Conclusion::Incomplete => Err(Exit(ERROR)),
    }
}

fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.strip_suffix('s').unwrap_or(text).parse().ok();
    let duration = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or("expected a number of seconds above 0, such as 5 or 0.5")
}
