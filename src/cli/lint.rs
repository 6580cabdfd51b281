//! `reclipse lint`.

use std::path::PathBuf;

use super::exit::{ERROR, Exit, FAILURE, close};
use crate::diagnostic::{Diagnostic, Source};
use crate::toplevel::{Console, Ending, Setup};
use crate::{encoding, gazprea, loader, teaching};

/// The files are one program. One that cannot be loaded does not keep the others from being looked at.
pub(super) fn run_lint(files: &[PathBuf], setup: &Setup, console: &Console) -> Result<(), Exit> {
    let (mut session, mut has_error) = (console.batch_session(setup), false);
    loader::withhold_initialization(&mut session.machine);
    for path in files {
        let (name, module) = (path.display().to_string(), session.module());
        let is_gazprea = path.extension().is_some_and(|suffix| suffix == "gaz");
        let ending = match is_gazprea.then(|| encoding::read_text(path)) {
            None => session.load_file(path),
            Some(Ok(text)) if gazprea::check_file(&mut session.machine, &Source::new(&name, &text), module) => {
                Ending::Yes
            }
            Some(Ok(_)) => Ending::Abort(None),
            Some(Err(error)) => Ending::Abort(Some(Diagnostic::error(format!("cannot read {name}: {error}")))),
        };
        let message = match ending {
            Ending::Yes | Ending::No => None,
            Ending::Halt(_) => Some(
                Diagnostic::warning(format!("a directive halts while {name} is loaded"))
                    .note("what follows it is not looked at")
                    .help("start the program with `:- initialization(main).`"),
            ),
            Ending::Abort(message) => {
                has_error = true;
                message
            }
        };
        message.inspect(|message| session.machine.streams().report(message));
    }
    if let Err(exception) = teaching::lint(&mut session.machine) {
        session.report(exception);
        has_error = true;
    }
    has_error |= loader::error_count(&session.machine) > 0;
    let has_finding = session.machine.streams().warnings > 0;
    close(session, console)?;
    match (has_error, has_finding) {
        (true, _) => Err(Exit(ERROR)),
        (false, true) => Err(Exit(FAILURE)),
        (false, false) => Ok(()),
    }
}
