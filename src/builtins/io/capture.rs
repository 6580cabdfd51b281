//! Output caught as a term.

use crate::builtins::text::lists::spell_onto;
use crate::builtins::text::operands::Unit;
use crate::database::Module;
use crate::engine::{Args, Builtin, Exception, Machine, Outcome, Step};
use crate::streams::{Mode, Stream, StreamId};
use crate::term::{Atom, Handle, Term, View, functors};

pub(super) const TABLE: &[Builtin] = &[
    Builtin::control(
        "with_output_to(+Sink, +Goal)",
        "Runs Goal once and catches its output in atom(A), string(S), codes(Cs) or chars(Cs).",
        with_output_to,
    )
    .library(),
    Builtin::det("'$begin_capture'(-Capture)", "Sends the output to a new string.", |machine, args| {
        let capture = Handle::new("capture", Capture::begin(machine)?);
        let capture = machine.heap.handle(capture);
        Ok(machine.unify(args[0], capture))
    }),
    Builtin::det("'$captured'(+Capture, +Sink)", "Gives Sink what has been written.", |machine, args| {
        let text = Capture::of(machine, args[0])?.text(machine);
        deliver(machine, args[1], &text)
    }),
    Builtin::det("'$end_capture'(+Capture)", "Sends the output where it went before.", |machine, args| {
        Capture::of(machine, args[0]).map(|capture| capture.end(machine)).map(|()| true)
    }),
];

/// The output, redirected to a string.
#[derive(Clone, Copy)]
struct Capture {
    stream: StreamId,
    former: StreamId,
}

impl Capture {
    fn begin(machine: &mut Machine) -> Result<Capture, Exception> {
        let streams = machine.streams();
        let (former, stream) = (streams.current_output(), streams.add(Stream::string("", Mode::Write))?);
        streams.set_alias(Atom::new("output"), stream);
        Ok(Capture { stream, former })
    }

    fn of(machine: &Machine, term: Term) -> Result<Capture, Exception> {
        let capture = if let View::Handle(handle) = machine.heap.view(term) { handle.object() } else { None };
        capture.copied().ok_or_else(|| Exception::expected("capture", term))
    }

    fn text(self, machine: &Machine) -> String {
        machine.peek_streams().get(self.stream).and_then(Stream::contents).unwrap_or_default().to_owned()
    }

    fn end(self, machine: &mut Machine) {
        let streams = machine.streams();
        let former = if streams.get(self.former).is_some() { self.former } else { StreamId::STDOUT };
        streams.set_alias(Atom::new("output"), former);
        // Only a goal that has closed the stream itself can make this fail.
        drop(streams.close(self.stream));
    }
}

fn with_output_to(machine: &mut Machine, args: Args) -> Result<Step, Exception> {
    if !is_sink(machine, args[0]) {
        let error =
            if args[0].is_var() { Exception::instantiation() } else { Exception::domain("output_sink", args[0]) };
        return Err(error.help("give atom(A), string(S), codes(Cs) or chars(Cs)"));
    }
    machine.expect_callable(args[1])?;
    let heap = &mut machine.heap;
    let (capture, goal) = (heap.new_var(), heap.flat(functors::CALL, &[args[1]]));
    let work = [heap.flat(functors::AT, &[goal, args.module.into()]), heap.build("$captured", &[capture, args[0]])];
    let parts = [
        heap.build("$begin_capture", &[capture]),
        heap.flat(functors::ARROW, &work),
        heap.build("$end_capture", &[capture]),
    ];
    Ok(Step::Call(heap.build("setup_call_cleanup", &parts), Module::KERNEL))
}

/// What `work` writes to the current output, if it succeeds.
pub(super) fn capture(
    machine: &mut Machine,
    work: impl FnOnce(&mut Machine) -> Outcome,
) -> Result<Option<String>, Exception> {
    let capture = Capture::begin(machine)?;
    let outcome = work(machine);
    let text = capture.text(machine);
    capture.end(machine);
    Ok(outcome?.then_some(text))
}

pub(super) fn is_sink(machine: &Machine, term: Term) -> bool {
    matches!(machine.heap.shape(term), Some(("atom" | "string", 1) | ("codes" | "chars", 1 | 2)))
}

/// Unifies the argument of a sink with the text.
pub(super) fn deliver(machine: &mut Machine, sink: Term, text: &str) -> Outcome {
    let tail = machine.heap.args(sink).nth(1).unwrap_or(Term::NIL);
    let value = match machine.heap.shape(sink) {
        Some(("atom", _)) => machine.heap.atom(text),
        Some(("codes", _)) => spell_onto(machine, text, Unit::Code, tail)?,
        Some(("chars", _)) => spell_onto(machine, text, Unit::Char, tail)?,
        _ => machine.heap.string(text),
    };
    Ok(machine.unify(machine.heap.arg(sink, 0), value))
}
