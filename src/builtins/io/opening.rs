//! Opening, naming, redirecting and closing streams.

use std::io::ErrorKind;
use std::path::Path;

use super::properties::{self, MODES};
use crate::builtins::checks::Setting;
use crate::builtins::system::{expect_path, file_error, suggest_neighbour};
use crate::builtins::text::lists::expect_any_text;
use crate::engine::{Args, Builtin, Exception, Formal, Machine, Outcome};
use crate::error_number::ErrorNumber;
use crate::streams::{Mode, Stream, StreamId};
use crate::term::{Atom, Term};

pub(super) const TABLE: &[Builtin] = &[
    Builtin::det("open(+Source, +Mode, ?Stream)", "Opens a file, string(Text) or queue(Text).", open),
    Builtin::det("open(+Source, +Mode, ?Stream, +Options)", "The same, with options such as type(binary).", open),
    Builtin::det("open_string(+Text, -Stream)", "Opens Text for reading.", open_string).library(),
    Builtin::det("close(+Stream)", "Flushes and closes Stream.", close),
    Builtin::det("close(+Stream, +Options)", "The same; with force(true), whatever goes wrong.", close),
    Builtin::det("flush(+Stream)", "Writes out what Stream holds back.", flush),
    Builtin::det("flush_output", "Writes out what the current output holds back.", flush),
    Builtin::det("flush_output(+Stream)", "Writes out what Stream holds back.", flush),
    Builtin::det("get_stream(+Name, -Stream)", "Finds the stream that Name stands for.", get_stream),
    Builtin::det("set_stream(+Name, +Stream)", "Makes Name, such as output, stand for Stream.", |machine, args| {
        redirect(machine, machine.expect_atom(args[0])?, args[1])
    }),
    Builtin::det("current_input(?Stream)", "Stream is the current input.", |machine, args| {
        current(machine, args[0], machine.peek_streams().current_input())
    }),
    Builtin::det("current_output(?Stream)", "Stream is the current output.", |machine, args| {
        current(machine, args[0], machine.peek_streams().current_output())
    }),
    Builtin::det("set_input(+Stream)", "Makes Stream the current input.", |machine, args| {
        redirect(machine, Atom::new("input"), args[0])
    }),
    Builtin::det("set_output(+Stream)", "Makes Stream the current output.", |machine, args| {
        redirect(machine, Atom::new("output"), args[0])
    }),
];

fn open(machine: &mut Machine, args: Args) -> Outcome {
    let (source, target) = (args[0], args[2]);
    if source.is_var() {
        return Err(Exception::instantiation());
    }
    let mode = expect_mode(machine, args)?;
    let settings = Setting::list(machine, args.get(3).unwrap_or(Term::NIL), "stream_option")?;
    let mut aliases: Vec<Atom> = target.as_atom().into_iter().collect();
    if aliases.is_empty() && !target.is_var() {
        return Err(Formal::Uninstantiation(target).into());
    }
    // The options are tried on a stream that does not matter, so that a bad one never costs a file its contents.
    let mut trial = Stream::null();
    trial.mode = mode;
    for &setting in &settings {
        match setting.name {
            "alias" => aliases.push(new_alias(setting)?),
            _ => properties::apply(&mut trial, setting)?,
        }
    }
    aliases.iter().try_for_each(|&alias| check_redirection(alias, mode))?;
    let mut stream = connect(machine, args, mode, trial.is_binary)?;
    for &setting in settings.iter().filter(|setting| setting.name != "alias") {
        if setting.name == "reposition" && setting.boolean()? && !stream.can_reposition() {
            return Err(Exception::permission("open", "source_sink", setting.whole).numbered(ErrorNumber::STREAM_MODE));
        }
        properties::apply(&mut stream, setting)?;
    }
    let id = machine.streams().add(stream)?;
    aliases.into_iter().for_each(|alias| machine.streams().set_alias(alias, id));
    let handle = machine.stream_term(id);
    Ok(!target.is_var() || machine.unify(target, handle))
}

fn expect_mode(machine: &Machine, args: Args) -> Result<Mode, Exception> {
    let name = machine.expect_atom(args[1])?.name();
    let refused = || {
        Exception::domain("io_mode", args[1])
            .numbered(ErrorNumber::STREAM_MODE)
            .did_you_mean(name, MODES.map(|mode| mode.0))
    };
    MODES.into_iter().find_map(|(known, mode)| (known == name).then_some(mode)).ok_or_else(refused)
}

fn new_alias(setting: Setting) -> Result<Atom, Exception> {
    match setting.value.as_atom() {
        Some(alias) => Ok(alias),
        None if setting.value.is_var() => Err(Exception::instantiation()),
        None => Err(setting.refused()),
    }
}

fn connect(machine: &mut Machine, args: Args, mode: Mode, is_binary: bool) -> Result<Stream, Exception> {
    machine.check_memory(0)?;
    let source = args[0];
    if let Some([text]) = machine.heap.parts(source, "string") {
        return Ok(Stream::string(machine.expect_text(text)?, mode));
    } else if let Some([text]) = machine.heap.parts(source, "queue") {
        return Ok(Stream::queue(machine.expect_text(text)?, mode));
    }
    let path = expect_path(machine, source)
        .map_err(|_| Exception::domain("source_sink", source).numbered(ErrorNumber::TYPE))?;
    match Stream::file(&path, mode, is_binary) {
        Ok(stream) => Ok(stream),
        Err(error) if error.kind() == ErrorKind::InvalidData => {
            Err(file_error("open", source, &error).help("to read its bytes, open it with the option type(binary)"))
        }
        Err(error) if error.kind() == ErrorKind::NotFound => {
            Err(suggest_neighbour(file_error("open", source, &error), &path, Path::file_name))
        }
        Err(error) => Err(file_error("open", source, &error)),
    }
}

fn open_string(machine: &mut Machine, args: Args) -> Outcome {
    machine.check_memory(0)?;
    let text = expect_any_text(machine, args[0])?;
    let id = machine.streams().add(Stream::string(&text, Mode::Read))?;
    let handle = machine.stream_term(id);
    Ok(machine.unify(args[1], handle))
}

fn close(machine: &mut Machine, args: Args) -> Outcome {
    let mut is_forced = false;
    for setting in Setting::list(machine, args.get(1).unwrap_or(Term::NIL), "close_option")? {
        is_forced = if setting.name == "force" { setting.boolean()? } else { return Err(setting.refused()) };
    }
    match machine.expect_stream(args[0]).and_then(|id| machine.streams().close(id)) {
        Err(Exception::Error(error))
            if is_forced && matches!(error.number, ErrorNumber::SYSTEM | ErrorNumber::NOT_A_STREAM) =>
        {
            Ok(true)
        }
        outcome => outcome.map(|()| true),
    }
}

fn flush(machine: &mut Machine, args: Args) -> Outcome {
    let id =
        args.get(0).map_or(Ok(machine.peek_streams().current_output()), |named| machine.expect_output_stream(named))?;
    machine.streams().flush(id).map(|()| true)
}

fn get_stream(machine: &mut Machine, args: Args) -> Outcome {
    let id = machine.expect_stream(args[0])?;
    if !args[1].is_var() {
        return Ok(machine.expect_stream(args[1])? == id);
    }
    let handle = machine.stream_term(id);
    Ok(machine.unify(args[1], handle))
}

fn current(machine: &mut Machine, given: Term, id: StreamId) -> Outcome {
    properties::expect_handle_or_variable(machine, given)?;
    let handle = machine.stream_term(id);
    Ok(machine.unify(given, handle))
}

/// Whether a standard alias stands for an input, or for an output.
fn is_read_through(alias: Atom) -> Option<bool> {
    match alias.name() {
        "input" | "user_input" => Some(true),
        "output" | "error" | "warning_output" | "log_output" | "user_output" | "user_error" => Some(false),
        _ => None,
    }
}

fn check_redirection(alias: Atom, mode: Mode) -> Result<(), Exception> {
    let refused =
        |number, note| Err(Exception::permission("modify", "stream", alias.into()).numbered(number).note(note));
    match (is_read_through(alias), mode) {
        _ if matches!(alias.name(), "stdin" | "stdout" | "stderr" | "null" | "user") => refused(
            ErrorNumber::SYSTEM_STREAM,
            format!("{alias} always stands for the same stream; input and output can be redirected"),
        ),
        (Some(true), Mode::Write | Mode::Append) => {
            refused(ErrorNumber::STREAM_MODE, format!("{alias} must be open for reading"))
        }
        (Some(false), Mode::Read) => refused(ErrorNumber::STREAM_MODE, format!("{alias} must be open for writing")),
        _ => Ok(()),
    }
}

fn redirect(machine: &mut Machine, alias: Atom, stream: Term) -> Outcome {
    let id = match is_read_through(alias) {
        Some(true) => machine.expect_input_stream(stream)?,
        Some(false) => machine.expect_output_stream(stream)?,
        None => machine.expect_stream(stream)?,
    };
    check_redirection(alias, machine.streams().stream(id)?.mode)?;
    machine.streams().set_alias(alias, id);
    Ok(true)
}
