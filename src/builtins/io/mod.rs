//! Streams, and reading and writing on them.

mod operators;

pub use operators::define_operators;

use crate::engine::{Args, Builtin, Machine, Outcome};
use crate::syntax::WriteOptions;

pub const TABLES: &[&[Builtin]] = &[
    operators::TABLE,
    &[
        Builtin::det("write(?Term)", "Writes Term.", |machine, args| write(machine, args, WriteOptions::default(), "")),
        Builtin::det("writeln(?Term)", "Writes Term and a newline.", |machine, args| {
            write(machine, args, WriteOptions::default(), "\n")
        }),
        Builtin::det("writeq(?Term)", "Writes Term so that it reads back.", |machine, args| {
            write(machine, args, WriteOptions::quoted(), "")
        }),
        Builtin::det("nl", "Writes a newline.", |machine, _| machine.streams.print("\n").map(|()| true)),
    ],
];

fn write(machine: &mut Machine, args: Args, options: WriteOptions, end: &str) -> Outcome {
    let text = machine.format(args[0], args.module, &options)? + end;
    machine.streams.print(&text).map(|()| true)
}
