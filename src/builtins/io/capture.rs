//! Output caught as a term, and text given in any of its forms.

use super::characters::char_of_code;
use crate::engine::{Args, Builtin, Exception, Machine, Outcome};
use crate::streams::{Mode, Stream, StreamId};
use crate::term::{Atom, Term};

pub(super) const TABLE: &[Builtin] = &[Builtin::det(
    "with_output_to(+Sink, +Goal)",
    "Runs Goal once and catches its output in atom(A), string(S), codes(Cs) or chars(Cs).",
    with_output_to,
)
.library()];

fn with_output_to(machine: &mut Machine, args: Args) -> Outcome {
    if !is_sink(machine, args[0]) {
        let error =
            if args[0].is_var() { Exception::instantiation() } else { Exception::domain("output_sink", args[0]) };
        return Err(error.help("give atom(A), string(S), codes(Cs) or chars(Cs)"));
    }
    let text = capture(machine, |machine| machine.solve_once(args[1], args.module))?;
    text.map_or(Ok(false), |text| deliver(machine, args[0], &text))
}

/// What `work` writes to the current output, if it succeeds.
pub(super) fn capture(
    machine: &mut Machine,
    work: impl FnOnce(&mut Machine) -> Outcome,
) -> Result<Option<String>, Exception> {
    let (alias, former) = (Atom::new("output"), machine.peek_streams().current_output());
    let id = machine.streams().add(Stream::string("", Mode::Write))?;
    machine.streams().set_alias(alias, id);
    let outcome = work(machine);
    let text = machine.peek_streams().get(id).and_then(Stream::contents).unwrap_or_default().to_owned();
    let is_former_open = machine.peek_streams().get(former).is_some();
    machine.streams().set_alias(alias, if is_former_open { former } else { StreamId::STDOUT });
    // Only a goal that has closed the stream itself can make this fail.
    drop(machine.streams().close(id));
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
        Some(("codes", _)) => list_of(machine, text, Term::from, tail)?,
        Some(("chars", _)) => list_of(machine, text, |letter| Atom::from_char(letter).into(), tail)?,
        _ => machine.heap.string(text),
    };
    Ok(machine.unify(machine.heap.arg(sink, 0), value))
}

pub(super) fn list_of(
    machine: &mut Machine,
    text: &str,
    item: fn(char) -> Term,
    tail: Term,
) -> Result<Term, Exception> {
    machine.reserve_cells(text.len(), 3)?;
    let items: Vec<Term> = text.chars().map(item).collect();
    Ok(machine.heap.list_with_tail(&items, tail))
}

/// An atom, a string, or a list of codes or of characters.
pub(super) fn expect_any_text(machine: &Machine, term: Term) -> Result<String, Exception> {
    let Some(items) = machine.heap.list_items(term) else { return machine.expect_text(term).map(str::to_owned) };
    let letter = |item: Term| item.as_int().map_or_else(|| item.as_atom()?.as_char(), char_of_code);
    items.into_iter().map(letter).collect::<Option<_>>().ok_or_else(|| machine.wrong_type("text", term))
}
