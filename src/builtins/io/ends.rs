//! The stream that a call reads or writes, checked for what it is about to carry.

use crate::engine::{Args, Exception, Machine};
use crate::error_number::ErrorNumber;
use crate::streams::{EofAction, StreamId};
use crate::term::Term;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Unit {
    Text,
    /// A byte of a binary stream, or a character's code.
    Code,
}

/// The stream if the call names one, and its last `COUNT` arguments.
fn split<const COUNT: usize>(args: Args) -> (Option<Term>, [Term; COUNT]) {
    let first = args.len() - COUNT;
    ((first > 0).then_some(args[0]), std::array::from_fn(|index| args[first + index]))
}

pub(super) fn output<const COUNT: usize>(
    machine: &mut Machine,
    args: Args,
    unit: Unit,
) -> Result<(StreamId, [Term; COUNT]), Exception> {
    let (named, others) = split(args);
    let id = named.map_or(Ok(machine.peek_streams().current_output()), |term| machine.expect_output_stream(term))?;
    check_unit(machine, id, unit, "output")?;
    Ok((id, others))
}

pub(super) fn input<const COUNT: usize>(
    machine: &mut Machine,
    args: Args,
    unit: Unit,
) -> Result<(StreamId, [Term; COUNT]), Exception> {
    let (named, others) = split(args);
    let id = named.map_or(Ok(machine.peek_streams().current_input()), |term| machine.expect_input_stream(term))?;
    check_unit(machine, id, unit, "input")?;
    let stream = machine.streams().stream(id)?;
    if std::mem::take(&mut stream.is_past_end)
        && stream.eof_action == EofAction::Error
        && machine.streams().peek(id)?.is_none()
    {
        pass_end(machine, id)?;
        let error = Exception::permission("input", "past_end_of_stream", machine.stream_term(id))
            .numbered(ErrorNumber::PAST_END);
        return Err(error.note("the last read has already reported the end of the stream"));
    }
    Ok((id, others))
}

/// Notes that a read has reported the end of the stream.
pub(super) fn pass_end(machine: &mut Machine, id: StreamId) -> Result<(), Exception> {
    machine.streams().stream(id).map(|stream| stream.is_past_end = true)
}

fn check_unit(machine: &mut Machine, id: StreamId, unit: Unit, action: &'static str) -> Result<(), Exception> {
    if unit == Unit::Text { expect_type(machine, id, false, action) } else { Ok(()) }
}

/// Refuses a text stream where a binary one is needed for `action`, or the reverse.
pub fn expect_type(
    machine: &mut Machine,
    id: StreamId,
    is_binary: bool,
    action: &'static str,
) -> Result<(), Exception> {
    let (kind, help) = match machine.streams().stream(id)?.is_binary {
        true if !is_binary => ("binary_stream", "use get_byte/2 and put_byte/2, or open it without type(binary)"),
        false if is_binary => ("text_stream", "open it with the option type(binary)"),
        _ => return Ok(()),
    };
    Err(Exception::permission(action, kind, machine.stream_term(id)).numbered(ErrorNumber::STREAM_MODE).help(help))
}
