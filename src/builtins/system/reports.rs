//! Lets a library report in the system's own form.

use std::io::{IsTerminal, stdout};

use crate::streams::StreamId;
use crate::diagnostic::Diagnostic;
use crate::engine::{Args, Builtin, Exception, Machine, Outcome};
use crate::term::Term;

pub(super) const TABLE: &[Builtin] = &[
    Builtin::det("'$report'(+Severity, +Title, +Place, +Notes)", "Shows an error or a warning.", report),
    Builtin::det("'$shows_colour'", "Tests that the current output is a terminal that takes colour.", |machine, _| {
        let streams = machine.peek_streams();
        Ok(streams.is_coloured && streams.current_output() == StreamId::STDOUT && stdout().is_terminal())
    }),
    Builtin::det("'$exception_text'(+Ball, -Text)", "Words a ball as if nothing had caught it.", |machine, args| {
        let message = machine.describe(Exception::Throw(args[0]), args.module, None);
        let text = machine.heap.string(message.map_or("abort".to_owned(), |message| message.render(false)).trim_end());
        Ok(machine.unify(args[1], text))
    }),
];

/// The place is `File:Line`, or anything else for none.
fn report(machine: &mut Machine, args: Args) -> Outcome {
    let title = machine.expect_text(args[1])?;
    let mut message =
        if args[0] == Term::named("error") { Diagnostic::error(title) } else { Diagnostic::warning(title) };
    if let Some([file, line]) = machine.heap.parts(args[2], ":") {
        message = message.note(format!("it is at {}:{}", machine.expect_text(file)?, machine.expect_count(line)?));
    }
    for note in machine.expect_list(args[3])? {
        message = message.note(machine.expect_text(note)?);
    }
    machine.streams().report(&message);
    Ok(true)
}
