//! `reclipse mercury FILE.m`: loads a program, and runs its `main/2` unless it has an error.

use std::path::Path;

use super::exit::{ERROR, Exit, complain, conclude, load};
use crate::diagnostic::{Diagnostic, Source};
use crate::loader;
use crate::term::Functor;
use crate::toplevel::{Console, Ending, Next, Session, run_query};

pub(super) fn run_mercury(session: &mut Session, path: &Path) -> Result<(), Exit> {
    load(session, path)?;
    if loader::error_count(&session.machine) > 0 {
        return Err(Exit(ERROR));
    }
    let mut defined = session.machine.database.procedures().map(|(_, it)| it).filter(|it| it.definition.is_some());
    let home = defined.find(|it| it.functor == Functor::named("main", 2)).map(|it| it.module);
    let home = home.ok_or_else(|| complain(format!("{} has no main/2", path.display())))?;
    drop(defined);
    let query = Source::new("main", "main(io, _), '$end of main'");
    let ending = run_query(&mut session.machine, &query, home, &mut |_, _| Ok(Next::Stop));
    if let Ending::No = ending {
        let failure = Diagnostic::error("main/2 failed").note("determinism is not checked, so a det goal can fail");
        let inquiry = format!("reclipse {} -e 'why_not(main(io, _))'", path.display());
        Console::complain(&failure.help(format!("to see which, run it again as `{inquiry}`")));
    }
    conclude(session, ending)
}
