//! `reclipse check`.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;

use super::exit::{ERROR, Exit, FAILURE};
use crate::toplevel::{Console, Setup};
use crate::transcript;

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
}

pub(super) fn run_check(
    Check { paths, files, bless, timeout }: Check,
    setup: Setup,
    console: &Console,
) -> Result<(), Exit> {
    let options = transcript::Options { setup: Setup { files, ..setup }, timeout, should_bless: bless };
    match transcript::check(&paths, options, console) {
        tally if tally.is_incomplete => Err(Exit(ERROR)),
        tally if tally.failed > 0 => Err(Exit(FAILURE)),
        _ => Ok(()),
    }
}

fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.strip_suffix('s').unwrap_or(text).parse().ok();
    let duration = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or("expected a number of seconds above 0, such as 5 or 0.5")
}
