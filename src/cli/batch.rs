//! Running a goal or a program without a prompt.

use std::path::Path;

use super::exit::{ERROR, Exit, FAILURE, SUCCESS, close, complain, conclude, load};
use crate::diagnostic::Source;
use crate::toplevel::{Console, Next, Session, Setup, run_query};
use crate::{encoding, loader};

pub(super) fn in_batch(
    console: &Console,
    setup: &Setup,
    work: impl FnOnce(&mut Session) -> Result<(), Exit>,
) -> Result<(), Exit> {
    let mut session = console.batch_session(setup);
    let outcome = work(&mut session);
    let had_errors = loader::error_count(&session.machine) > 0;
    let closed = close(session, console);
    console.pass_on_control_c();
    closed?;
    match outcome {
        Ok(()) | Err(Exit(SUCCESS | FAILURE)) if had_errors => Err(Exit(ERROR)),
        outcome => outcome,
    }
}

pub(super) fn run_goal(session: &mut Session, setup: &Setup, goal: &str) -> Result<(), Exit> {
    setup.files.iter().try_for_each(|path| load(session, path))?;
    let source = Source::new("-e", goal);
    let module = session.module();
    let ending = run_query(&mut session.machine, &source, module, &mut |_, _| Ok(Next::Stop));
    conclude(session, ending)
}

pub(super) fn run_gazprea(session: &mut Session, path: &Path) -> Result<(), Exit> {
    let name = path.display().to_string();
    let (text, format) =
        encoding::read_with_format(path).map_err(|error| complain(format!("cannot read {name}: {error}")))?;
    format.warning(&name).inspect(Console::complain);
    let ending = session.run_gazprea(&Source::new(name, text));
    conclude(session, ending)
}
