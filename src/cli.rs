//! The command line: arguments in, an exit status out.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use clap::error::ErrorKind;
use clap::{Args, CommandFactory, Parser, Subcommand};

use crate::database::Module;
use crate::diagnostic::{Diagnostic, Source};
use crate::engine::Exception;
use crate::syntax::{Dialect, quoted_string};
use crate::toplevel::{Console, Ending, Next, Prompt, Session, Setup, run_query};
use crate::tutorial::Course;
use crate::{encoding, loader, nesting, transcript};

const SUCCESS: u8 = 0;
const FAILURE: u8 = 1;
const ERROR: u8 = 2;
/// Below this, not even a library can be loaded.
const LEAST_MEMORY: usize = 4 << 20;

/// A Prolog toplevel for using and teaching record syntax: ECLiPSe's structs, SWI-Prolog's dicts, Mercury's fields
/// and Gazprea's typed structs.
#[derive(Parser)]
#[command(name = "reclipse", version, disable_help_subcommand = true)]
#[command(override_usage = "reclipse [OPTIONS] [FILE]... [-- ARGS...]\n       reclipse <COMMAND> ...")]
#[command(after_help = "With -e the exit status is 0 if the goal succeeds, 1 if it fails, and 2 after an error.")]
struct CommandLine {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    toplevel: Toplevel,
    /// The most memory that a program may take, such as 256M or 2G
    #[arg(long, global = true, value_name = "SIZE", default_value = "1G", value_parser = parse_size)]
    memory_limit: usize,
}

#[derive(Args, Default, PartialEq)]
struct Toplevel {
    /// Files to load before the prompt appears, after those of -f
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Load FILE; may be repeated, and -b is the same
    #[arg(short = 'f', short_alias = 'b', value_name = "FILE")]
    flagged_files: Vec<PathBuf>,
    /// Run GOAL and exit, without a prompt
    #[arg(short = 'e', value_name = "GOAL", allow_hyphen_values = true)]
    goal: Option<String>,
    /// Save the session in FILE, as a transcript that `check` accepts
    #[arg(long, value_name = "FILE", conflicts_with = "goal")]
    record: Option<PathBuf>,
    /// Arguments for the program, which reads them with argv/2
    #[arg(last = true, value_name = "ARGS")]
    arguments: Vec<String>,
}

#[derive(Subcommand)]
enum Command {
    /// Replay the sessions in text and Markdown files, and compare their answers; this runs their queries
    #[command(
        after_help = "The exit status is 0 if all agree, 1 if some differ, and 2 if none is found or a file cannot be read."
    )]
    Check(Check),
    /// Run a Gazprea file, or prompt in that notation
    Gazprea {
        /// The program to run
        file: Option<PathBuf>,
    },
    /// Take the lessons on record syntax
    Tutorial {
        /// A file of lessons to take instead
        file: Option<PathBuf>,
        /// Play the lessons with their own right and wrong answers, and report any that is misjudged
        #[arg(long)]
        verify: bool,
    },
}

#[derive(Args)]
struct Check {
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

/// The work was cut short, with this exit status. Any message has been shown.
struct Exit(u8);

/// Runs the `reclipse` command with the arguments of this process.
pub fn run_command_line() -> ExitCode {
    let command_line = CommandLine::parse();
    if command_line.command.is_some() && command_line.toplevel != Toplevel::default() {
        let message = "a command comes first, and its own options and files after it";
        CommandLine::command().error(ErrorKind::ArgumentConflict, message).exit();
    }
    let thread = std::thread::Builder::new().stack_size(nesting::STACK_BYTES).spawn(|| {
        nesting::use_large_stack();
        run(command_line)
    });
    ExitCode::from(match thread {
        Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(error) => complain(format!("cannot reserve a stack of {} MiB: {error}", nesting::STACK_BYTES >> 20)).0,
    })
}

fn run(CommandLine { command, toplevel, memory_limit }: CommandLine) -> u8 {
    let Toplevel { files, flagged_files, goal, record, arguments } = toplevel;
    let arguments = std::env::args_os().take(1).map(|name| name.to_string_lossy().into_owned()).chain(arguments);
    let setup = Setup { memory_limit, arguments: arguments.collect(), files: [flagged_files, files].concat() };
    let is_batch = goal.is_some() || matches!(command, Some(Command::Check(_) | Command::Gazprea { file: Some(_) }));
    let console = if is_batch { Console::batch() } else { Console::interactive() };
    let outcome = match (command, goal) {
        (None, Some(goal)) => in_batch(&console, &setup, |session| run_goal(session, &setup, &goal)),
        (None, None) => at_prompt(&console, &setup, |prompt| start(prompt, &setup, record.as_deref())),
        (Some(Command::Check(check)), _) => run_check(check, setup, &console),
        (Some(Command::Tutorial { file, verify }), _) => run_tutorial(file.as_deref(), verify, &console, &setup),
        (Some(Command::Gazprea { file: Some(path) }), _) => in_batch(&console, &setup, |it| run_gazprea(it, &path)),
        (Some(Command::Gazprea { file: None }), _) => at_prompt(&console, &setup, |prompt| {
            prompt.session.is_gazprea = true;
            Ok(())
        }),
    };
    console.screen.flush();
    match (console.screen.failure(), outcome) {
        (Some(failure), _) => complain(failure).0,
        (None, Err(Exit(status))) => status,
        (None, Ok(())) => SUCCESS,
    }
}

fn run_check(Check { paths, files, bless, timeout }: Check, setup: Setup, console: &Console) -> Result<(), Exit> {
    let options = transcript::Options { setup: Setup { files, ..setup }, timeout, should_bless: bless };
    match transcript::check(&paths, options, console) {
        tally if tally.is_incomplete => Err(Exit(ERROR)),
        tally if tally.failed > 0 => Err(Exit(FAILURE)),
        _ => Ok(()),
    }
}

fn run_tutorial(file: Option<&Path>, should_verify: bool, console: &Console, setup: &Setup) -> Result<(), Exit> {
    let course = Course::load(file).inspect_err(Console::complain).map_err(|_| Exit(ERROR))?;
    let status =
        if should_verify { (!course.verify(console, setup)).then_some(FAILURE) } else { course.teach(console, setup) };
    status.map_or(Ok(()), |status| Err(Exit(status)))
}

fn in_batch(console: &Console, setup: &Setup, work: impl FnOnce(&mut Session) -> Result<(), Exit>) -> Result<(), Exit> {
    let mut session = console.batch_session(setup);
    let outcome = work(&mut session);
    let had_errors = loader::error_count(&session.machine) > 0;
    close(session, console)?;
    match outcome {
        Ok(()) | Err(Exit(SUCCESS | FAILURE)) if had_errors => Err(Exit(ERROR)),
        outcome => outcome,
    }
}

fn run_goal(session: &mut Session, setup: &Setup, goal: &str) -> Result<(), Exit> {
    setup.files.iter().try_for_each(|path| load(session, path))?;
    let source = Source::new("-e", goal);
    let module = session.module();
    let ending = run_query(&mut session.machine, &source, module, &mut |_, _| Ok(Next::Stop));
    conclude(session, ending)
}

fn run_gazprea(session: &mut Session, path: &Path) -> Result<(), Exit> {
    let name = path.display().to_string();
    let text = encoding::read_text(path).map_err(|error| complain(format!("cannot read {name}: {error}")))?;
    let ending = session.run_gazprea(&Source::new(name, text));
    conclude(session, ending)
}

fn at_prompt(
    console: &Console,
    setup: &Setup,
    prepare: impl FnOnce(&mut Prompt) -> Result<(), Exit>,
) -> Result<(), Exit> {
    if console.is_terminal {
        let version = env!("CARGO_PKG_VERSION");
        let banner = format!("reclipse {version}. Try `tutorial.` or `help.`; Tab completes, and Ctrl-D leaves.\n");
        console.screen.show(&banner);
    }
    let mut prompt = Prompt::new(console.session(setup), console);
    let outcome = prepare(&mut prompt).and_then(|()| converse(&mut prompt, setup));
    close(prompt.session, console).and(outcome)
}

/// Loads the files. The record shows that as queries, so that it can be checked by itself.
fn start(prompt: &mut Prompt, setup: &Setup, record: Option<&Path>) -> Result<(), Exit> {
    let Prompt { session, console, .. } = prompt;
    if let Some(record) = record {
        if holds_other_work(record) {
            return Err(complain(format!("{} exists and is no transcript, so it is left alone", record.display())));
        }
        console
            .record_to(record)
            .map_err(|error| complain(format!("cannot write to {}: {error}", record.display())))?;
    }
    let is_recorded_here = record.and_then(Path::parent).is_some_and(|folder| folder.as_os_str().is_empty());
    setup.files.iter().try_for_each(|path| {
        let from_record = std::path::absolute(path).ok().filter(|_| !is_recorded_here).unwrap_or_else(|| path.clone());
        let name = quoted_string(&from_record.to_string_lossy(), Dialect::Eclipse);
        console.screen.record(&format!("[{}]: compile({name}).\n", session.module()));
        load(session, path).inspect(|()| console.screen.record("\nyes.\n"))
    })
}

/// A record replaces an earlier one, but `--record program.ecl` is a slip that must not cost the program.
fn holds_other_work(path: &Path) -> bool {
    let is_record = |text: String| text.is_empty() || text.starts_with(&format!("[{}", Module::DEFAULT));
    path.is_file() && !encoding::read_text(path).is_ok_and(is_record)
}

fn converse(prompt: &mut Prompt, setup: &Setup) -> Result<(), Exit> {
    while let Some(text) = prompt.read() {
        if let Ending::Halt(status) = prompt.answer(&text) {
            return Err(Exit(status));
        }
        if prompt.session.wants_tutorial() {
            prompt.console.screen.unrecorded(|| run_tutorial(None, false, &prompt.console, setup))?;
        }
    }
    Ok(())
}

fn load(session: &mut Session, path: &Path) -> Result<(), Exit> {
    let ending = session.load_file(path);
    conclude(session, ending)
}

fn conclude(session: &mut Session, ending: Ending) -> Result<(), Exit> {
    match ending {
        Ending::Yes => Ok(()),
        Ending::No => Err(Exit(FAILURE)),
        Ending::Halt(status) => Err(Exit(status)),
        Ending::Abort(message) => {
            message.inspect(|message| session.machine.streams.report(message));
            Err(Exit(ERROR))
        }
    }
}

/// Flushes the files that the program has left open. The screen speaks for standard output.
fn close(mut session: Session, console: &Console) -> Result<(), Exit> {
    match session.machine.streams.flush_all() {
        Err(Exception::Halt(_)) => Ok(()),
        Err(exception) if console.screen.failure().is_none() => {
            session.report(exception);
            Err(Exit(ERROR))
        }
        _ => Ok(()),
    }
}

fn complain(message: String) -> Exit {
    Console::complain(&Diagnostic::error(message));
    Exit(ERROR)
}

/// Bytes, or a number with `K`, `M`, `G` or `T`, each 1024 times the one before.
fn parse_size(text: &str) -> Result<usize, String> {
    let number = text.trim_end_matches(char::is_alphabetic);
    let unit = text[number.len()..].to_uppercase();
    let unit = unit.strip_suffix("IB").or_else(|| unit.strip_suffix('B')).unwrap_or(&unit);
    let power = ["", "K", "M", "G", "T"].iter().zip(0..).find(|(known, _)| **known == unit).map(|(_, power)| power);
    match (number.trim().parse::<f64>(), power) {
        (Ok(number), Some(power)) => Some((number * 1024_f64.powi(power)) as usize)
            .filter(|&bytes| bytes >= LEAST_MEMORY)
            .ok_or_else(|| format!("the limit must be at least {}M", LEAST_MEMORY >> 20)),
        _ => Err("expected a size such as 256M or 2G".to_owned()),
    }
}

fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.strip_suffix('s').unwrap_or(text).parse().ok();
    let duration = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or("expected a number of seconds above 0, such as 5 or 0.5")
}
