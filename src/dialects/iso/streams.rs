//! ISO's streams: text and bytes are kept apart, and an alias is no stream term.

use crate::builtins::checks::Setting;
use crate::builtins::io::ends::expect_type;
use crate::builtins::io::reading::{self, Strictness};
use crate::dialects::amended::{Ending, base};
use crate::engine::{Args, Builtin, Exception, Formal, Machine, Outcome};
use crate::error_number::ErrorNumber;
use crate::term::Term;

const TEXT: &str = "As in the base, but only on a text stream.";
const BINARY: &str = "As in the base, but only on a binary stream.";
const OPEN: &str = "Opens a file for read, write or append, under no alias that is in use.";
const READ: &str = "Reads a term, with options, and throws any syntax error.";
const WRITE: &str = "Writes Term, with the standard's options.";

const ECLIPSE_WRITE_OPTIONS: [&str; 6] = ["as", "attributes", "dotlists", "operators", "transform", "variables"];

pub(super) const TABLE: &[Builtin] = &[
    Builtin::control("get_code(-Code)", TEXT, input::<false>),
    Builtin::control("get_code(+Stream, -Code)", TEXT, input::<false>),
    Builtin::control("peek_code(-Code)", TEXT, input::<false>),
    Builtin::control("peek_code(+Stream, -Code)", TEXT, input::<false>),
    Builtin::control("put_code(+Code)", TEXT, output::<false>),
    Builtin::control("put_code(+Stream, +Code)", TEXT, output::<false>),
    Builtin::control("get_byte(-Byte)", BINARY, input::<true>),
    Builtin::control("get_byte(+Stream, -Byte)", BINARY, input::<true>),
    Builtin::control("peek_byte(-Byte)", BINARY, input::<true>),
    Builtin::control("peek_byte(+Stream, -Byte)", BINARY, input::<true>),
    Builtin::control("put_byte(+Byte)", BINARY, output::<true>),
    Builtin::control("put_byte(+Stream, +Byte)", BINARY, output::<true>),
    Builtin::control("open(+Source, +Mode, -Stream)", OPEN, open),
    Builtin::control("open(+Source, +Mode, -Stream, +Options)", OPEN, open),
    Builtin::control("stream_property(?Stream, ?Property)", "Stream is a stream term, and no alias.", stream_property)
        .nondeterministic(),
    Builtin::det("read_term(-Term, +Options)", READ, read_term),
    Builtin::det("read_term(+Stream, -Term, +Options)", READ, read_term),
    Builtin::control("write_term(?Term, +Options)", WRITE, write_term),
    Builtin::control("write_term(+Stream, ?Term, +Options)", WRITE, write_term),
];

fn input<const IS_BINARY: bool>(machine: &mut Machine, args: Args) -> Ending {
    let id = if args.len() == 2 { machine.expect_input_stream(args[0])? } else { machine.streams().current_input() };
    expect_type(machine, id, IS_BINARY, "input").and_then(|()| base(machine, args))
}

fn output<const IS_BINARY: bool>(machine: &mut Machine, args: Args) -> Ending {
    let id = if args.len() == 2 { machine.expect_output_stream(args[0])? } else { machine.streams().current_output() };
    expect_type(machine, id, IS_BINARY, "output").and_then(|()| base(machine, args))
}

fn open(machine: &mut Machine, args: Args) -> Ending {
    if args[0].is_var() {
        return Err(Exception::instantiation());
    }
    if machine.expect_atom(args[1])?.name() == "update" {
        return Err(Exception::domain("io_mode", args[1]).numbered(ErrorNumber::STREAM_MODE));
    }
    let settings = Setting::list(machine, args.get(3).unwrap_or(Term::NIL), "stream_option")?;
    if !args[2].is_var() {
        return Err(Formal::Uninstantiation(args[2]).into());
    }
    let is_in_use = |alias| machine.peek_streams().named(alias).is_some();
    match settings.iter().find(|setting| setting.name == "alias" && setting.value.as_atom().is_some_and(is_in_use)) {
        Some(setting) => Err(Exception::permission("open", "source_sink", setting.whole)
            .numbered(ErrorNumber::OBJECT_EXISTS)
            .note("the alias is in use")),
        None => base(machine, args),
    }
}

fn stream_property(machine: &mut Machine, args: Args) -> Ending {
    if args[0].as_atom().is_some() {
        return Err(Exception::domain("stream", args[0]).numbered(ErrorNumber::TYPE));
    }
    base(machine, args)
}

fn read_term(machine: &mut Machine, args: Args) -> Outcome {
    reading::read_term(machine, args, Strictness::Strict)
}

fn write_term(machine: &mut Machine, args: Args) -> Ending {
    let settings = Setting::list(machine, args.last(), "write_option").unwrap_or_default();
    match settings.into_iter().find(|setting| ECLIPSE_WRITE_OPTIONS.contains(&setting.name)) {
        Some(setting) => Err(setting.refused().note("this option is ECLiPSe's, and the module follows ISO")),
        None => base(machine, args),
    }
}
