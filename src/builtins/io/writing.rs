//! Writing terms.

use super::ends::{self, Unit};
use super::style::Style;
use crate::database::Module;
use crate::engine::{Args, Builtin, Exception, Machine, Outcome};
use crate::streams::{StreamId, Streams};
use crate::term::Term;

pub(super) const TABLE: &[Builtin] = &[
    Builtin::det("write(?Term)", "Writes Term, without quotes.", write),
    Builtin::det("write(+Stream, ?Term)", "Writes Term on Stream, without quotes.", write),
    Builtin::det("writeln(?Term)", "Writes Term and ends the line.", writeln),
    Builtin::det("writeln(+Stream, ?Term)", "Writes Term on Stream and ends the line.", writeln),
    Builtin::det("writeq(?Term)", "Writes Term so that it reads back.", writeq),
    Builtin::det("writeq(+Stream, ?Term)", "Writes Term on Stream so that it reads back.", writeq),
    Builtin::det("print(?Term)", "Writes Term, offering each subterm to portray/1,2 first.", print),
    Builtin::det("print(+Stream, ?Term)", "Writes Term on Stream as print/1 does.", print),
    Builtin::det("display(?Term)", "Writes Term without operators or quotes.", display),
    Builtin::det("display(+Stream, ?Term)", "Writes Term on Stream without operators or quotes.", display),
    Builtin::det("write_canonical(?Term)", "Writes Term with quotes and without operators.", write_canonical),
    Builtin::det("write_canonical(+Stream, ?Term)", "The same on Stream.", write_canonical),
    Builtin::det("write_term(?Term, +Options)", "Writes Term, with options such as quoted(true).", write_term),
    Builtin::det("write_term(+Stream, ?Term, +Options)", "Writes Term on Stream, with options.", write_term),
];

fn write(machine: &mut Machine, args: Args) -> Outcome {
    write_as(machine, args, Style::plain)
}

fn writeln(machine: &mut Machine, args: Args) -> Outcome {
    write_as(machine, args, |machine, module| {
        let mut style = Style::plain(machine, module);
        style.has_newline = true;
        style
    })
}

fn writeq(machine: &mut Machine, args: Args) -> Outcome {
    write_as(machine, args, Style::quoted)
}

fn print(machine: &mut Machine, args: Args) -> Outcome {
    write_as(machine, args, Style::portrayed)
}

fn display(machine: &mut Machine, args: Args) -> Outcome {
    write_as(machine, args, Style::displayed)
}

fn write_canonical(machine: &mut Machine, args: Args) -> Outcome {
    write_as(machine, args, Style::canonical)
}

fn write_term(machine: &mut Machine, args: Args) -> Outcome {
    let (id, [term, options]) = ends::output(machine, args, Unit::Text)?;
    let style = on_stream(Style::bare(machine, args.module), machine, id)?.with_options(machine, options)?;
    emit(machine, id, term, style)
}

fn write_as(machine: &mut Machine, args: Args, style: fn(&Machine, Module) -> Style) -> Outcome {
    let (id, [term]) = ends::output(machine, args, Unit::Text)?;
    let style = style(machine, args.module);
    // What is written to be read back is left as it is.
    let style = if style.options.quoted { style } else { on_stream(style, machine, id)? };
    emit(machine, id, term, style)
}

/// Adds the stream's `output_options`.
fn on_stream(style: Style, machine: &mut Machine, id: StreamId) -> Result<Style, Exception> {
    let (streams, heap) = machine.state_and_heap::<Streams>();
    let Some(options) = streams.get(id).and_then(|stream| stream.output_options.as_ref()) else { return Ok(style) };
    let options = heap.load(options);
    style.with_options(machine, options)
}

fn emit(machine: &mut Machine, id: StreamId, term: Term, style: Style) -> Outcome {
    let flushes = style.flushes;
    let text = style.render(machine, term)?;
    machine.streams().write(id, &text)?;
    if flushes {
        machine.streams().flush(id)?;
    }
    Ok(true)
}
