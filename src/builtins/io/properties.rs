//! What can be asked of an open stream and set on it: its properties and its position.

use super::style::Style;
use crate::builtins::checks::{Setting, name_of};
use crate::engine::{Args, Builtin, Exception, Machine, Outcome};
use crate::error_number::ErrorNumber;
use crate::streams::{EofAction, Kind, Mode, Stream, StreamId, Streams};
use crate::term::Term;

pub(super) const TABLE: &[Builtin] = &[
    Builtin::nondet("current_stream(?Stream)", "Stream is open.", current_stream),
    Builtin::nondet("get_stream_info(+Stream, ?Attribute, -Value)", "Finds what is known of Stream.", get_stream_info),
    Builtin::nondet("stream_property(?Stream, ?Property)", "The same, in ISO's terms.", stream_property),
    Builtin::det("set_stream_property(+Stream, +Name, +Value)", "Sets an option of open/4 anew.", set_stream_property),
    Builtin::det("at(+Stream, -Position)", "Finds how many bytes of Stream lie before its position.", at),
    Builtin::det("seek(+Stream, +Position)", "Moves to a position, or to end_of_file.", seek),
    Builtin::det("set_stream_position(+Stream, +Position)", "Moves to a position/1 property.", set_stream_position),
    Builtin::det("at_eof(+Stream)", "Tests that nothing is left to read on Stream.", at_end),
    Builtin::det("at_end_of_stream", "Tests that nothing is left to read on the current input.", at_end),
    Builtin::det("at_end_of_stream(+Stream)", "Tests that nothing is left to read on Stream.", at_end),
];

pub(super) const MODES: [(&str, Mode); 4] =
    [("read", Mode::Read), ("write", Mode::Write), ("append", Mode::Append), ("update", Mode::Update)];
const EOF_ACTIONS: [(&str, EofAction); 3] =
    [("error", EofAction::Error), ("eof_code", EofAction::EofCode), ("reset", EofAction::Reset)];
/// Each with whether it makes a stream binary.
const ENCODINGS: [(&str, bool); 4] = [("utf8", false), ("text", false), ("ascii", false), ("octet", true)];
const TYPES: [(&str, bool); 2] = [("text", false), ("binary", true)];
const FLUSHES: [(&str, bool); 2] = [("flush", false), ("end_of_line", true)];
const LINE_ENDS: [(&str, bool); 2] = [("lf", false), ("crlf", true)];
const DEVICES: [(&str, Kind); 5] = [
    ("file", Kind::File),
    ("pipe", Kind::Pipe),
    ("string", Kind::String),
    ("queue", Kind::Queue),
    ("null", Kind::Null),
];

const ECLIPSE_ATTRIBUTES: &str = "name aliases line offset physical_stream device mode handle reposition encoding \
    input output end_of_stream eof_action end_of_line flush output_options";
const ISO_PROPERTIES: &str = "file_name mode input output alias position end_of_stream eof_action reposition type";

/// An option of `open/4`, other than an alias.
pub(super) fn apply(stream: &mut Stream, setting: Setting) -> Result<(), Exception> {
    match setting.name {
        "type" => stream.is_binary = setting.choice(&TYPES)?,
        // The decoder finds Latin-1 out by itself, but nothing writes it.
        "encoding" if !stream.is_output() && setting.value == Term::named("iso_latin_1") => {}
        "encoding" => stream.is_binary |= setting.choice(&ENCODINGS)?,
        "eof_action" => stream.eof_action = setting.choice(&EOF_ACTIONS)?,
        "flush" => stream.flushes_lines = setting.choice(&FLUSHES)?,
        "end_of_line" => stream.ends_lines_with_crlf = setting.choice(&LINE_ENDS)?,
        "reposition" => _ = setting.boolean()?,
        _ => return Err(setting.refused()),
    }
    Ok(())
}

fn set_stream_property(machine: &mut Machine, args: Args) -> Outcome {
    let (id, name) = (machine.expect_stream(args[0])?, machine.expect_atom(args[1])?);
    let whole = machine.heap.compound(name, &[args[2]]);
    let setting = Setting { name: name.name(), value: args[2], whole, domain: "stream_property" };
    if matches!(setting.name, "type" | "encoding" | "reposition") {
        return Err(Exception::permission("modify", "stream_property", args[1]).numbered(ErrorNumber::READ_ONLY_FLAG));
    }
    if setting.name == "output_options" {
        Style::bare(machine, args.module).with_options(machine, args[2])?;
        let options = machine.heap.store(args[2]);
        machine.streams().stream(id)?.output_options = Some(options);
        return Ok(true);
    }
    apply(machine.streams().stream(id)?, setting).map(|()| true)
}

/// `None` if this stream has no such attribute.
fn attribute(machine: &mut Machine, id: StreamId, name: &str) -> Result<Option<Term>, Exception> {
    let (streams, heap) = machine.state_and_heap::<Streams>();
    let Some(stream) = streams.get(id) else { return Ok(None) };
    Ok(match name {
        "name" => Some(stream.contents().map_or_else(|| Term::named(&stream.name), |text| heap.string(text))),
        "file_name" if !id.is_standard() && stream.contents().is_none() => Some(Term::named(&stream.name)),
        "aliases" => Some(streams.aliases().iter().filter(|alias| alias.1 == id).count().into()),
        "line" => Some(stream.line.into()),
        "physical_stream" => Some(id.number().into()),
        "device" => name_of(&DEVICES, stream.kind),
        "mode" => name_of(&MODES, stream.mode),
        "type" => name_of(&TYPES, stream.is_binary),
        "encoding" => Some(Term::named(if stream.is_binary { "octet" } else { "utf8" })),
        "reposition" => Some(stream.can_reposition().into()),
        "input" => Some(stream.is_input().into()),
        "output" => Some(stream.is_output().into()),
        "eof_action" if stream.is_input() => name_of(&EOF_ACTIONS, stream.eof_action),
        "end_of_line" if stream.is_output() => name_of(&LINE_ENDS, stream.ends_lines_with_crlf),
        "flush" if stream.is_output() => name_of(&FLUSHES, stream.flushes_lines),
        "output_options" if stream.is_output() => {
            Some(stream.output_options.as_ref().map_or(Term::NIL, |options| heap.load(options)))
        }
        "end_of_stream" if stream.is_past_end => Some(Term::named("past")),
        "end_of_stream" if stream.is_input() => {
            // To look ahead in a pipe would be to wait for it.
            let is_at_end = stream.kind != Kind::Pipe && machine.streams().peek(id)?.is_none();
            Some(Term::named(if is_at_end { "at" } else { "not" }))
        }
        "handle" => Some(machine.stream_term(id)),
        "offset" | "position" => Some(position(machine, id)?),
        _ => None,
    })
}

fn position(machine: &mut Machine, id: StreamId) -> Result<Term, Exception> {
    machine.streams().position(id).map(|position| machine.heap.integer(position.cast_signed()))
}

fn get_stream_info(machine: &mut Machine, args: Args) -> Outcome {
    let id = machine.expect_stream(args[0])?;
    let wanted = if args[1].is_var() { None } else { Some(machine.expect_atom(args[1])?.name()) };
    let names: Vec<&str> = ECLIPSE_ATTRIBUTES.split(' ').filter(|&name| wanted.is_none_or(|it| it == name)).collect();
    if let (Some(name), []) = (wanted, &names[..]) {
        return Err(Exception::domain("stream_property", args[1]).did_you_mean(name, ECLIPSE_ATTRIBUTES.split(' ')));
    }
    let mut rows = Vec::new();
    for name in names {
        rows.extend(attribute(machine, id, name)?.map(|value| machine.heap.list(&[Term::named(name), value])));
    }
    let pattern = machine.heap.list(&[args[1], args[2]]);
    machine.unify_each(args, pattern, rows)
}

/// The stream of a handle, or `None` for a variable.
pub(super) fn expect_handle_or_variable(machine: &Machine, term: Term) -> Result<Option<StreamId>, Exception> {
    match machine.as_stream(term) {
        None if !term.is_var() => Err(Exception::domain("stream", term).numbered(ErrorNumber::TYPE)),
        found => Ok(found),
    }
}

fn stream_property(machine: &mut Machine, args: Args) -> Outcome {
    let is_alias = args[0].as_atom().is_some();
    let given =
        if is_alias { Some(machine.expect_stream(args[0])?) } else { expect_handle_or_variable(machine, args[0])? };
    let shape = machine.heap.shape(args[1]);
    let arity = |name| usize::from(!matches!(name, "input" | "output"));
    let is_wanted = |&name: &&'static str| args[1].is_var() || shape == Some((name, arity(name)));
    let names: Vec<&str> = ISO_PROPERTIES.split(' ').filter(is_wanted).collect();
    if names.is_empty() {
        return Err(Exception::domain("stream_property", args[1]));
    }
    let mut rows = Vec::new();
    for id in given.map_or_else(|| machine.peek_streams().ids().collect(), |id| vec![id]) {
        let stream = if is_alias { args[0] } else { machine.stream_term(id) };
        for name in &names {
            let properties = iso_properties(machine, id, name)?;
            rows.extend(properties.into_iter().map(|property| machine.heap.list(&[stream, property])));
        }
    }
    let pattern = machine.heap.list(args.as_slice());
    machine.unify_each(args, pattern, rows)
}

fn iso_properties(machine: &mut Machine, id: StreamId, name: &str) -> Result<Vec<Term>, Exception> {
    let values = match (name, attribute(machine, id, name)?) {
        ("input" | "output", holds) => {
            return Ok(Vec::from_iter((holds == Some(Term::TRUE)).then(|| Term::named(name))));
        }
        ("alias", _) => {
            let own = machine.peek_streams().aliases().iter().filter(|alias| alias.1 == id);
            // These two move from stream to stream, and ISO has set_input/1 and set_output/1 for that.
            own.map(|alias| alias.0)
                .filter(|alias| !matches!(alias.name(), "input" | "output"))
                .map(Term::from)
                .collect()
        }
        (_, value) => Vec::from_iter(value),
    };
    Ok(values.into_iter().map(|value| machine.heap.build(name, &[value])).collect())
}

fn current_stream(machine: &mut Machine, args: Args) -> Outcome {
    if args[0].is_var() {
        let ids: Vec<StreamId> = machine.peek_streams().ids().collect();
        let handles = ids.into_iter().map(|id| machine.stream_term(id)).collect();
        return machine.unify_each(args, args[0], handles);
    }
    match machine.expect_stream(args[0]) {
        Err(Exception::Error(error)) if error.number == ErrorNumber::NOT_A_STREAM => Ok(false),
        found => found.map(|_| true),
    }
}

fn at(machine: &mut Machine, args: Args) -> Outcome {
    let position = position(machine, machine.expect_stream(args[0])?)?;
    Ok(machine.unify(args[1], position))
}

fn seek(machine: &mut Machine, args: Args) -> Outcome {
    let is_to_end = args[1] == Term::named("end_of_file");
    let position = if is_to_end { None } else { Some(machine.expect_count(args[1])? as u64) };
    move_to(machine, args, position)
}

fn set_stream_position(machine: &mut Machine, args: Args) -> Outcome {
    match args[1].as_int().and_then(|position| u64::try_from(position).ok()) {
        None if args[0].is_var() || args[1].is_var() => Err(Exception::instantiation()),
        None => Err(Exception::domain("stream_position", args[1])),
        position => move_to(machine, args, position),
    }
}

fn move_to(machine: &mut Machine, args: Args, position: Option<u64>) -> Outcome {
    let id = machine.expect_stream(args[0])?;
    if !machine.streams().stream(id)?.can_reposition() {
        return Err(Exception::permission("reposition", "stream", args[0]).numbered(ErrorNumber::STREAM_MODE));
    }
    if machine.streams().seek(id, position)? {
        return Ok(true);
    }
    Err(Exception::domain("stream_position", args[1]).note("that is past the end, or inside a character"))
}

fn at_end(machine: &mut Machine, args: Args) -> Outcome {
    let id = match args.get(0) {
        Some(named) => machine.expect_input_stream(named).or_else(|_| machine.expect_stream(named))?,
        None => machine.peek_streams().current_input(),
    };
    let stream = machine.streams().stream(id)?;
    Ok((stream.is_input() || stream.contents().is_some()) && machine.streams().peek(id)?.is_none())
}
