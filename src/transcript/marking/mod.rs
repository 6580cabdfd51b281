//! `--each`: checks the pages once with each submission, several at a time.
//!
//! Each gets a process of its own, because a program can change the working directory, fill the table of atoms, or
//! block where no interrupt reaches it.

mod log;
mod worker;

use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::rc::Rc;
use std::sync::Mutex;
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use indicatif::{ProgressBar, ProgressStyle};

use self::log::Entry;
pub use self::worker::work;
use super::files::absolute;
use super::junit::Suite;
use super::options::Options;
use super::page::Page;
use super::record::{Record, Status, printable};
use crate::encoding;

/// The hidden option that makes `check` a worker: a submission and a log follow it.
pub const WORKER_OPTION: &str = "mark-one";
const POLL_INTERVAL: Duration = Duration::from_millis(10);
/// What a worker may take beyond its time limits, to start and to stop, on a busy machine.
const GRACE: Duration = Duration::from_secs(5);

/// What a worker has told, and why it has not finished if it has not.
#[derive(Default)]
struct Returns {
    entries: Vec<Entry>,
    mishap: Option<String>,
}

/// A suite for each submission, in order.
pub fn mark_all(pages: &[(PathBuf, Rc<Page>)], submissions: &[PathBuf], options: &Options) -> io::Result<Vec<Suite>> {
    let (program, logs) = (env::current_exe()?, tempfile::tempdir()?);
    let arguments = arguments(pages, options);
    // One limit for each file, and for a program block, a query and its cleanup.
    let patience = options.timeout.saturating_mul(options.setup.files.len() as u32 + 4).saturating_add(GRACE);
    let style = ProgressStyle::with_template("marking {bar:40} {pos}/{len}").map_err(io::Error::other)?;
    let bar = ProgressBar::new(submissions.len() as u64).with_style(style);
    bar.tick();
    let mut returns: Vec<Returns> = submissions.iter().map(|_| Returns::default()).collect();
    let queue = Mutex::new(submissions.iter().zip(&mut returns).enumerate());
    let next = || queue.lock().ok()?.next();
    thread::scope(|scope| {
        for _ in 0..thread::available_parallelism().map_or(1, usize::from).min(submissions.len()) {
            scope.spawn(|| {
                while let Some((index, (submission, returns))) = next() {
                    let log = logs.path().join(index.to_string());
                    let mut command = Command::new(&program);
                    command
                        .arg("check")
                        .arg(format!("--{WORKER_OPTION}"))
                        .arg(absolute(submission))
                        .arg(&log)
                        .args(&arguments);
                    *returns = mark_one(&mut command, &log, patience);
                    bar.inc(1);
                }
            });
        }
    });
    bar.finish_and_clear();
    Ok(submissions.iter().zip(returns).map(|(submission, returns)| suite(submission, pages, returns)).collect())
}

fn arguments(
    pages: &[(PathBuf, Rc<Page>)],
    Options { setup, timeout, allows_unanswered, .. }: &Options,
) -> Vec<OsString> {
    let settings = [
        format!("--timeout={}", timeout.as_secs_f64()),
        format!("--memory-limit={}", setup.memory_limit),
        format!("--dialect={}", setup.dialect.rules.name),
    ];
    let settings =
        settings.into_iter().chain(allows_unanswered.then(|| "--allow-unanswered".to_owned())).map(OsString::from);
    let files = setup.files.iter().flat_map(|file| ["-f".into(), file.into()]);
    settings.chain(files).chain(["--".into()]).chain(pages.iter().map(|(path, _)| path.into())).collect()
}

fn mark_one(command: &mut Command, log: &Path, patience: Duration) -> Returns {
    let child = command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null()).spawn();
    let ending = child.and_then(|mut child| wait(&mut child, log, patience));
    let entries: Vec<Entry> = Entry::read_all(&String::from_utf8_lossy(&fs::read(log).unwrap_or_default())).collect();
    let mishap = match ending {
        _ if matches!(entries.last(), Some(Entry::Done)) => None,
        Ok(Some(status)) => Some(format!("its process ended early ({status})")),
        Ok(None) => Some("its process did not heed the time limit, and was stopped".to_owned()),
        Err(error) => Some(format!("its process could not be run: {}", encoding::cause(&error))),
    };
    Returns { entries, mishap }
}

/// `None` if the child had to be killed, because its log had stopped growing.
fn wait(child: &mut Child, log: &Path, patience: Duration) -> io::Result<Option<ExitStatus>> {
    let (mut length, mut since) = (0, Instant::now());
    while since.elapsed() < patience {
        if let Some(status) = child.try_wait()? {
            return Ok(Some(status));
        }
        thread::sleep(POLL_INTERVAL);
        let now = fs::metadata(log).map_or(0, |metadata| metadata.len());
        if std::mem::replace(&mut length, now) != now {
            since = Instant::now();
        }
    }
    child.kill()?;
    child.wait().map(|_| None)
}

/// The queries that a worker has not reached have failed.
fn suite(submission: &Path, pages: &[(PathBuf, Rc<Page>)], Returns { entries, mishap }: Returns) -> Suite {
    let mut suite = Suite {
        name: printable(&submission.display().to_string()).replace('\n', "\\n"),
        records: vec![],
        complaints: String::new(),
    };
    let mut reached = (0, 0);
    for entry in entries {
        match entry {
            Entry::Query { page, next_line, record } => {
                reached = (page, next_line);
                suite.records.push(record);
            }
            Entry::Complaint(text) => suite.complaints.push_str(&text),
            Entry::Done => {}
        }
    }
    let Some(mishap) = mishap else { return suite };
    for (index, (_, page)) in pages.iter().enumerate().skip(reached.0) {
        let prompts = (if index == reached.0 { reached.1 } else { 0 }..page.len()).filter_map(|line| page.prompt(line));
        suite.records.extend(prompts.filter(|prompt| !prompt.text.is_empty()).map(|prompt| Record {
            page: printable(page.name()),
            number: page.number(prompt.line),
            query: printable(prompt.text) + "\n",
            time: Duration::ZERO,
            status: Status::Failed,
            reason: "the check did not get past this query".to_owned(),
            details: String::new(),
        }));
    }
    suite.complaints.push_str(&mishap);
    suite
}
