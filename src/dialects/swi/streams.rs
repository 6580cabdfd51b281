//! Streams and terms on them, where SWI-Prolog passes over unknown options and reads on past an end.

use crate::builtins::io::reading::{self, Strictness};
use crate::dialects::amended::{Ending, base};
use crate::engine::{Args, Builtin, Exception, Machine, Outcome};
use crate::streams::EofAction;
use crate::term::{Term, functors};

const OPEN: &str = "Opens a stream, which gives its end as often as it is read.";
const READ: &str = "Reads a term, and throws any syntax error. Unknown options change nothing.";
const WRITE: &str = "Writes Term. Unknown options change nothing.";
const CONVERT: &str = "Reads Term from String, or writes it. Unknown options change nothing.";

const OPEN_OPTIONS: &str = "alias encoding eof_action reposition type";
const READ_OPTIONS: &str = "singletons syntax_errors variable_names variables";
const WRITE_OPTIONS: &str =
    "dotlists fullstop ignore_ops max_depth nl numbervars portray priority quoted spacing variable_names";

pub(super) const TABLE: &[Builtin] = &[
    Builtin::control("open(+File, +Mode, -Stream)", OPEN, |machine, args| open(machine, args, args[2])),
    Builtin::control("open(+File, +Mode, -Stream, +Options)", OPEN, |machine, args| {
        with_options(machine, args, OPEN_OPTIONS).and_then(|args| open(machine, args, args[2]))
    }),
    Builtin::control("open_string(+Text, -Stream)", OPEN, |machine, args| open(machine, args, args[1])),
    Builtin::det("read_term(-Term, +Options)", READ, read_term),
    Builtin::det("read_term(+Stream, -Term, +Options)", READ, read_term),
    Builtin::control("write_term(?Term, +Options)", WRITE, write_term),
    Builtin::control("write_term(+Stream, ?Term, +Options)", WRITE, write_term),
    Builtin::control("term_string(?Term, ?String, +Options)", CONVERT, |machine, args| {
        let names = if args[1].is_var() { WRITE_OPTIONS } else { READ_OPTIONS };
        with_options(machine, args, names).and_then(|args| base(machine, args))
    }),
    Builtin::det("line_position(+Stream, -Column)", "Counts the columns that the line has so far.", |machine, args| {
        let id = machine.expect_stream(args[0])?;
        Ok(machine.unify(args[1], machine.peek_streams().column(id)))
    }),
];

/// The arguments, of whose last only the options with these names are left. `Name = Value` is an option too.
/// With `module(Name)`, that module becomes the caller, and so lends its operators.
fn with_options(machine: &mut Machine, mut args: Args, names: &str) -> Result<Args, Exception> {
    let mut kept = Vec::new();
    for option in machine.expect_list(args.last())? {
        let option = match machine.heap.unpack(option, functors::EQUALS) {
            Some([name, value]) => machine.heap.compound(machine.expect_atom(name)?, &[value]),
            None => option,
        };
        let name = machine.expect_callable(option)?.name().name();
        if let Some([module]) = machine.heap.parts(option, "module") {
            args.module = machine.expect_module(module)?;
        }
        kept.extend(names.split(' ').any(|known| known == name).then_some(option));
    }
    let last = args.len() - 1;
    args[last] = machine.heap.list(&kept);
    Ok(args)
}

fn open(machine: &mut Machine, args: Args, stream: Term) -> Ending {
    let options = args.get(3).and_then(|options| machine.heap.list_items(options)).unwrap_or_default();
    let step = base(machine, args)?;
    if !options.iter().any(|&option| machine.heap.shape(option) == Some(("eof_action", 1))) {
        let id = machine.expect_stream(machine.heap.deref(stream))?;
        machine.streams().stream(id)?.eof_action = EofAction::EofCode;
    }
    Ok(step)
}

fn read_term(machine: &mut Machine, args: Args) -> Outcome {
    with_options(machine, args, READ_OPTIONS).and_then(|args| reading::read_term(machine, args, Strictness::Strict))
}

fn write_term(machine: &mut Machine, args: Args) -> Ending {
    with_options(machine, args, WRITE_OPTIONS).and_then(|args| base(machine, args))
}
