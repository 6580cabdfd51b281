//! The command line: arguments in, an exit status out.

mod batch;
mod check;
mod exit;
mod jupyter;
mod lint;
mod mercury;
mod prompt;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::error::ErrorKind;
use clap::{Args, CommandFactory, Parser, Subcommand};

use self::batch::{in_batch, run_gazprea, run_goal};
use self::check::{Check, run_check};
use self::exit::{Exit, SUCCESS, complain};
use self::jupyter::{Jupyter, run_jupyter};
use self::lint::run_lint;
use self::mercury::run_mercury;
use self::prompt::{at_prompt, run_tutorial, start};
use crate::dialects::{self, Dialect};
use crate::nesting;
use crate::toplevel::{Console, Setup};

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
    /// The language of the first module, and of each that the program makes without naming one
    #[arg(long, global = true, value_name = "NAME", default_value = "eclipse", value_parser = dialect_parser())]
    dialect: &'static Dialect,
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
    /// Replay the sessions in pages of Markdown, HTML, LaTeX and the like, and compare their answers; this runs them
    #[command(
        after_help = "The exit status is 0 if all agree, 1 if some differ, and 2 if none is found or a file cannot be read."
    )]
    Check(Check),
    /// Run a Gazprea file, or prompt in that notation
    Gazprea {
        /// The program to run
        file: Option<PathBuf>,
    },
    /// Load a program without its initialization goals, and report undefined predicates and unknown fields
    #[command(
        after_help = "The exit status is 0 if there is nothing to report, 1 after a warning, and 2 after an error."
    )]
    Lint {
        /// The files of the program
        #[arg(value_name = "FILE", required = true)]
        files: Vec<PathBuf>,
    },
    /// Run main/2 of a Mercury program of one module
    #[command(after_help = "The exit status is 0 if main/2 succeeds, 1 if it fails, and 2 after an error.")]
    Mercury {
        /// The program to run
        file: PathBuf,
        /// Arguments for the program, which reads them with io.command_line_arguments
        #[arg(last = true, value_name = "ARGS")]
        arguments: Vec<String>,
    },
    /// Be the kernel of Jupyter's notebooks
    #[command(subcommand)]
    Jupyter(Jupyter),
    /// Take the lessons on record syntax
    Tutorial {
        /// A file of lessons to take instead
        file: Option<PathBuf>,
        /// Play the lessons with their own right and wrong answers, and report any that is misjudged
        #[arg(long)]
        verify: bool,
    },
}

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

fn run(CommandLine { command, toplevel, memory_limit, dialect }: CommandLine) -> u8 {
    let Toplevel { files, flagged_files, goal, record, arguments } = toplevel;
    let (dialect, arguments) = match &command {
        Some(Command::Mercury { arguments, .. }) => (dialects::named("mercury").unwrap_or(dialect), arguments.clone()),
        _ => (dialect, arguments),
    };
    let arguments = std::env::args_os().take(1).map(|name| name.to_string_lossy().into_owned()).chain(arguments);
    let setup = Setup { memory_limit, dialect, arguments: arguments.collect(), files: [flagged_files, files].concat() };
    let is_batch = goal.is_some()
        || matches!(
            command,
            Some(
                Command::Check(_)
                    | Command::Lint { .. }
                    | Command::Jupyter(_)
                    | Command::Mercury { .. }
                    | Command::Gazprea { file: Some(_) }
            )
        );
    let console = if is_batch { Console::batch() } else { Console::interactive() };
    let outcome = match (command, goal) {
        (None, Some(goal)) => in_batch(&console, &setup, |session| run_goal(session, &setup, &goal)),
        (None, None) => at_prompt(&console, &setup, |prompt| start(prompt, &setup, record.as_deref())),
        (Some(Command::Check(check)), _) => run_check(check, setup, &console),
        (Some(Command::Lint { files }), _) => run_lint(&files, &setup, &console),
        (Some(Command::Jupyter(command)), _) => run_jupyter(command, &setup, &console),
        (Some(Command::Tutorial { file, verify }), _) => run_tutorial(file.as_deref(), verify, &console, &setup),
        (Some(Command::Gazprea { file: Some(path) }), _) => in_batch(&console, &setup, |it| run_gazprea(it, &path)),
        (Some(Command::Mercury { file, .. }), _) => in_batch(&console, &setup, |it| run_mercury(it, &file)),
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

fn dialect_parser() -> impl TypedValueParser<Value = &'static Dialect> {
    PossibleValuesParser::new(dialects::names()).map(|name| dialects::named(&name).unwrap_or(&dialects::BASE))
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
