//! The commands that converse: the prompt and the tutorial.

use std::path::Path;

use super::exit::{ERROR, Exit, FAILURE, close, complain, load};
use crate::database::Module;
use crate::syntax::{Conventions, quoted_string};
use crate::toplevel::{Console, Ending, Prompt, Setup};
use crate::tutorial::Course;
use crate::{encoding, teaching};

pub(super) fn at_prompt(
    console: &Console,
    setup: &Setup,
    prepare: impl FnOnce(&mut Prompt) -> Result<(), Exit>,
) -> Result<(), Exit> {
    if console.is_terminal {
        let version = env!("CARGO_PKG_VERSION");
        let banner = format!("reclipse {version}. Try `tutorial.` or `help.`; Tab completes, and Ctrl-D leaves.\n");
        console.screen.show_prose(&banner);
    }
    let mut prompt = Prompt::new(console.session(setup), console);
    let outcome = prepare(&mut prompt).and_then(|()| converse(&mut prompt, setup));
    close(prompt.session, console).and(outcome)
}

/// Loads the files. The record shows that as queries, so that it can be checked by itself.
pub(super) fn start(prompt: &mut Prompt, setup: &Setup, record: Option<&Path>) -> Result<(), Exit> {
    let Prompt { session, console, .. } = prompt;
    if let Some(record) = record {
        if holds_other_work(record) {
            return Err(complain(format!("{} exists and is no transcript, so it is left alone", record.display())));
        }
        teaching::fix_width(&mut session.machine);
        console
            .record_to(record)
            .map_err(|error| complain(format!("cannot write to {}: {error}", record.display())))?;
    }
    let is_recorded_here = record.and_then(Path::parent).is_some_and(|folder| folder.as_os_str().is_empty());
    setup.files.iter().try_for_each(|path| {
        let from_record = std::path::absolute(path).ok().filter(|_| !is_recorded_here).unwrap_or_else(|| path.clone());
        let name = quoted_string(&from_record.to_string_lossy(), Conventions::ECLIPSE);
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

pub(super) fn run_tutorial(
    file: Option<&Path>,
    should_verify: bool,
    console: &Console,
    setup: &Setup,
) -> Result<(), Exit> {
    let course = Course::load(file).inspect_err(Console::complain).map_err(|_| Exit(ERROR))?;
    let status =
        if should_verify { (!course.verify(console, setup)).then_some(FAILURE) } else { course.teach(console, setup) };
    status.map_or(Ok(()), |status| Err(Exit(status)))
}
