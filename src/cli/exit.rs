//! How work on a session comes to an exit status.

use std::path::Path;

use crate::diagnostic::Diagnostic;
use crate::engine::Exception;
use crate::toplevel::{Console, Ending, Session};

pub(super) const SUCCESS: u8 = 0;
pub(super) const FAILURE: u8 = 1;
pub(super) const ERROR: u8 = 2;

/// The work was cut short, with this exit status. Any message has been shown.
pub(super) struct Exit(pub u8);

pub(super) fn load(session: &mut Session, path: &Path) -> Result<(), Exit> {
    let ending = session.load_file(path);
    conclude(session, ending)
}

pub(super) fn conclude(session: &mut Session, ending: Ending) -> Result<(), Exit> {
    match ending {
        Ending::Yes => Ok(()),
        Ending::No => Err(Exit(FAILURE)),
        Ending::Halt(status) => Err(Exit(status)),
        Ending::Abort(message) => {
            message.inspect(|message| session.machine.streams().report(message));
            Err(Exit(ERROR))
        }
    }
}

/// Runs the program's last goals, and flushes the files that it has left open. The screen speaks for standard output.
pub(super) fn close(mut session: Session, console: &Console) -> Result<(), Exit> {
    session.run_last_goals();
    match session.machine.streams().flush_all() {
        Err(Exception::Halt(_)) => Ok(()),
        Err(exception) if console.screen.failure().is_none() => {
            session.report(exception);
            Err(Exit(ERROR))
        }
        _ => Ok(()),
    }
}

pub(super) fn complain(message: String) -> Exit {
    Console::complain(&Diagnostic::error(message));
    Exit(ERROR)
}
