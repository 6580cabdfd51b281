//! Lets the libraries of tests and of messages report in the system's own form.

use std::io::{IsTerminal, stdout};

use crate::database::Module;
use crate::diagnostic::{Diagnostic, Span};
use crate::engine::{Args, Builtin, Exception, Machine, Outcome};
use crate::sources::{ClauseId, Reading};
use crate::streams::StreamId;
use crate::term::Term;

pub(super) const TABLE: &[Builtin] = &[
    Builtin::det("'$report'(+Severity, +Title, +Place, +Notes)", "Shows an error or a warning.", report),
    Builtin::det(
        "'$attempt'(:Goal, -Result)",
        "Calls Goal once: done(IsLast), failed or raised(Ball, Message).",
        attempt,
    ),
    Builtin::det("'$shows_colour'", "Tests that the current output is a terminal that takes colour.", |machine, _| {
        let streams = machine.peek_streams();
        Ok(streams.is_coloured && streams.current_output() == StreamId::STDOUT && stdout().is_terminal())
    }),
    Builtin::det("'$exception_text'(+Ball, -Text)", "Words a ball as if nothing had caught it.", |machine, args| {
        let text = wording(machine, args[0], args.module, false);
        Ok(machine.unify(args[1], text))
    }),
];

/// An exception is not caught but let out of a query, since only then is it traced to its source.
fn attempt(machine: &mut Machine, args: Args) -> Outcome {
    let mut query = machine.open_query(args[0], args.module)?;
    let outcome = machine.next_solution(&mut query);
    let is_last = !machine.has_alternatives();
    let closed = machine.close_query(query);
    let result = match outcome.and_then(|has_succeeded| closed.map(|()| has_succeeded)) {
        Ok(true) => machine.heap.build("done", &[is_last.into()]),
        Ok(false) => Term::named("failed"),
        Err(exception) => {
            let ball = machine.ball_of(exception, args.module)?;
            let is_coloured = machine.peek_streams().is_coloured;
            let message = wording(machine, ball, args.module, is_coloured);
            machine.heap.build("raised", &[ball, message])
        }
    };
    Ok(machine.unify(args[1], result))
}

fn wording(machine: &mut Machine, ball: Term, module: Module, is_coloured: bool) -> Term {
    let message = machine.describe(Exception::Throw(ball), module, None);
    machine.heap.string(message.map_or("abort".to_owned(), |message| message.render(is_coloured)).trim_end())
}

/// Of a test's goal, which is the last before the mark of the next step; for step 0, of the test.
fn span_of_step(machine: &Machine, reading: &Reading, step: usize) -> Option<Span> {
    let heap = &machine.heap;
    let goals = heap.conjuncts(reading.body).filter(|_| step > 0)?;
    let steps = goals.split(|&goal| heap.shape(goal) == Some(("$test_step", 2)));
    let written: Vec<Term> = steps.take(step + 1).flatten().copied().collect();
    written.split_last().and_then(|(&goal, earlier)| reading.span_of(heap, goal, earlier))
}

/// The place is `step(Clause, Number)`, `File:Line`, or anything else for none.
fn report(machine: &mut Machine, args: Args) -> Outcome {
    let title = machine.expect_text(args[1])?;
    let mut message =
        if args[0] == Term::named("error") { Diagnostic::error(title) } else { Diagnostic::warning(title) };
    if let Some([clause, step]) = machine.heap.parts(args[2], "step") {
        let step = machine.expect_count(step)?.min(u32::MAX as usize);
        let reading = ClauseId::from_term(machine, clause).and_then(|clause| Reading::of(machine, clause));
        if let Some((reading, (source, whole))) =
            reading.as_ref().and_then(|reading| Some((reading, reading.source()?)))
        {
            message = message.at(source, span_of_step(machine, reading, step).unwrap_or(whole), "");
        }
    } else if let Some([file, line]) = machine.heap.parts(args[2], ":") {
        message = message.note(format!("it is at {}:{}", machine.expect_text(file)?, machine.expect_count(line)?));
    }
    for note in machine.expect_list(args[3])? {
        message = message.note(machine.expect_text(note)?);
    }
    machine.streams().report(&message);
    Ok(true)
}
