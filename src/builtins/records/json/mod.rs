//! JSON to and from dicts or plain terms, with SWI-Prolog's options.

mod options;
mod read;
mod write;

use self::options::{Form, Options};
use self::read::Input;
use crate::builtins::text::lists::{expect_any_text, spell_out};
use crate::builtins::text::operands::{Kind, Spelling, Unit};
use crate::engine::{Args, Builtin, Machine, Outcome};
use crate::term::Term;

const READING: &str = "An object becomes a dict with atoms for keys, an array a list, a string a string, and true, false and null atoms.
Options: tag(Key), default_tag(Tag), value_string_as(string or atom), null(Term), true(Term), false(Term), end_of_file(Term).
Errors: 114 or 115 for malformed text, with its line and column; 6 if an object has a key twice.
    [eclipse 1]: open(string(\"[1, null] 2\"), read, _In), json_read_dict(_In, First), json_read_dict(_In, Second).

    First = [1, null]
    Second = 2
    yes.";

const WRITING: &str = "A dict becomes an object, a list or an array an array, and a string or any atom but true, false and null a string.
Options: width(Columns) (0 for one line), step(Columns), tab(Columns), indent(Columns), tag(Key), null(Term), true(Term),
false(Term), serialize_unknown(true).
Errors: 4 if a value is unbound; 5 if it has no JSON form. Nothing is written then.
    [eclipse 1]: json_write_dict(output, size{width:4, height:3}), nl.
    {\"height\":3, \"width\":4}

    yes.";

const CLASSIC: &str =
    "An object is json([Key = Value, ...]), a string an atom, and the constants are @(true), @(false) and @(null).
The options and errors are those of the predicates for dicts, with string(atom), string(string) or string(codes).
    [eclipse 1]: atom_json_term('{\"tags\": [\"new\"], \"sold\": false}', Term, []).

    Term = json([tags = [new], sold = @(false)])
    yes.";

pub const TABLE: &[Builtin] = &[
    Builtin::det("json_read_dict(+Stream, -Value)", "Reads the next JSON value.", read_dict).library().details(READING),
    Builtin::det("json_read_dict(+Stream, -Value, +Options)", "Reads the next JSON value.", read_dict)
        .library()
        .details(READING),
    Builtin::det("json_write_dict(+Stream, +Value)", "Writes Value as JSON.", write_dict).library().details(WRITING),
    Builtin::det("json_write_dict(+Stream, +Value, +Options)", "Writes Value as JSON.", write_dict)
        .library()
        .details(WRITING),
    Builtin::det(
        "atom_json_dict(?Text, ?Value, +Options)",
        "Converts between JSON text and its value.",
        |machine, args| convert(machine, args, Form::Dict),
    )
    .library()
    .details(
        "It has the options and errors of json_read_dict/3 if Text is bound, and else those of json_write_dict/3,
with as(atom), as(string), as(codes) or as(chars) for the form of Text.
    [eclipse 1]: atom_json_dict('{\"ports\": [80, 443]}', Config, [default_tag(config)]).

    Config = config{ports:[80, 443]}
    yes.",
    ),
    Builtin::det("'$json_read_classic'(+Stream, -Term, +Options)", "Is SWI-Prolog's json_read/3.", |machine, args| {
        read_term(machine, args, Form::Classic)
    }),
    Builtin::det("'$json_write_classic'(+Stream, +Term, +Options)", "Is SWI-Prolog's json_write/3.", write_term),
    Builtin::det("'$json_read_braces'(+Stream, -Term, +Options)", "Is ECLiPSe's json_read/3.", |machine, args| {
        read_term(machine, args, Form::Braces)
    }),
    Builtin::det(
        "atom_json_term(?Text, ?Term, +Options)",
        "Converts between JSON text and a classic JSON term.",
        |machine, args| convert(machine, args, Form::Classic),
    )
    .library()
    .details(CLASSIC),
];

fn read_json(machine: &mut Machine, args: Args, form: Form) -> Outcome {
    let stream = machine.expect_input_stream(args[0])?;
    let options = Options::parse(machine, form, args.get(2).unwrap_or(Term::NIL))?;
    let value = read::read_value(machine, Input::Stream(stream), &options)?;
    Ok(machine.unify(args[1], value))
}

fn write_json(machine: &mut Machine, args: Args, form: Form) -> Outcome {
    let stream = machine.expect_output_stream(args[0])?;
    let options = Options::parse(machine, form, args.get(2).unwrap_or(Term::NIL))?;
    let text = write::to_text(machine, args[1], &options, machine.peek_streams().column(stream), args.module)?;
    machine.streams().write(stream, &text).map(|()| true)
}

fn read_dict(machine: &mut Machine, args: Args) -> Outcome {
    read_json(machine, args, Form::Dict)
}

fn write_dict(machine: &mut Machine, args: Args) -> Outcome {
    write_json(machine, args, Form::Dict)
}

fn read_term(machine: &mut Machine, args: Args, form: Form) -> Outcome {
    read_json(machine, args, form).map_err(|error| error.about(machine.heap.build("json_read", &args.as_slice()[..2])))
}

fn write_term(machine: &mut Machine, args: Args) -> Outcome {
    write_json(machine, args, Form::Classic)
        .map_err(|error| error.about(machine.heap.build("json_write", &args.as_slice()[..2])))
}

fn convert(machine: &mut Machine, args: Args, form: Form) -> Outcome {
    let options = Options::parse(machine, form, args[2])?;
    if !args[0].is_var() {
        // `[]` is the text of an empty array here, and no empty list.
        let text = match Spelling::of(&machine.heap, args[0]) {
            Some(atomic) => atomic.to_string(),
            None => expect_any_text(machine, args[0])?,
        };
        let value = read::read_value(machine, Input::Text(&text), &options)?;
        return Ok(machine.unify(args[1], value));
    }
    let text = write::to_text(machine, args[1], &options, 0, args.module)?;
    let text = match options.text_form {
        "atom" => Kind::Atom.make(machine, &text),
        "string" => Kind::String.make(machine, &text),
        "codes" => spell_out(machine, &text, Unit::Code),
        _ => spell_out(machine, &text, Unit::Char),
    }?;
    Ok(machine.unify(args[0], text))
}
