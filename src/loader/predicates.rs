//! The predicates that load text: `compile/1` and its kin.

use super::ledger::FileModule;
use super::paths;
use super::text::{Kind, Load};
use super::{files, imports, load_file, load_source};
use crate::builtins::checks::items;
use crate::builtins::modules::interface;
use crate::database::{Flaw, Module};
use crate::diagnostic::Source;
use crate::engine::{Args, Builtin, Exception, Machine, Outcome};
use crate::streams::StreamId;
use crate::syntax::{Lexer, TokenKind};
use crate::term::Term;

pub(super) const TABLE: &[Builtin] = &[
    Builtin::det("compile(+Files)", "Loads a file or a list of them; `user` is standard input.", compile),
    Builtin::det("compile(+Files, +Options)", "The same, with a list of options or a module to load into.", compile),
    Builtin::det("consult(+Files)", "The same as compile/1.", compile).library(),
    Builtin::det("'.'(+File, +Files)", "A list as a goal loads its files, as compile/1 does.", |machine, args| {
        let names = machine.heap.cons(args[0], args[1]);
        compile_all(machine, names, args.module)
    }),
    Builtin::det("ensure_loaded(+Files)", "Loads each file unless it is loaded and has not changed.", ensure_loaded),
    Builtin::det("compile_stream(+Stream)", "Loads what is left to read on Stream.", |machine, args| {
        compile_stream(machine, args[0], args.module).map(|()| true)
    })
    .library(),
    Builtin::det("compile_term(+Clauses)", "Loads a clause or a list of them, as if from a file.", compile_term),
    Builtin::det("compile_term(+Clauses, +Options)", "The same; the options change nothing.", compile_term),
    Builtin::det(
        "expand_clause(+Clause, -Expanded)",
        "Gives the plain clause, or list, that loading would add.",
        expand_clause,
    ),
    Builtin::det("expand_term(+Clause, -Expanded)", "The same as expand_clause/2.", expand_clause).library(),
    Builtin::det("initialization(:Goal)", "Calls Goal once the file being loaded has ended.", |machine, args| {
        interface::initialize(machine, args[0], args.module)
    }),
    Builtin::det(
        "initialization(:Goal, +When)",
        "Calls Goal `now` or `after_load`; as a directive, `main` calls it last and then halts.",
        initialization,
    )
    .library(),
];

fn compile(machine: &mut Machine, args: Args) -> Outcome {
    let module = match args.get(1) {
        Some(name) if name != Term::NIL && name.as_atom().is_some() => machine.expect_module(name)?,
        Some(options) => machine.expect_list(options).map(|_| args.module)?,
        None => args.module,
    };
    compile_all(machine, args[0], module)
}

fn compile_all(machine: &mut Machine, names: Term, module: Module) -> Outcome {
    for name in items(machine, names)? {
        if let Some([name]) = machine.heap.parts(name, "library") {
            imports::use_library(machine, name, module)?;
        } else if let Some([stream]) = machine.heap.parts(name, "stream") {
            compile_stream(machine, stream, module)?;
        } else if name == Term::named("user") {
            let source = Source::new("user", read_clauses(machine, StreamId::STDIN, module)?);
            load_source(machine, &source, module)?;
        } else {
            let name = paths::expect_path(machine, name)?;
            load_file(machine, name.as_ref(), module)?;
        }
    }
    Ok(true)
}

fn compile_stream(machine: &mut Machine, stream: Term, module: Module) -> Result<(), Exception> {
    let id = machine.expect_input_stream(stream)?;
    let source = Source::new("stream", read_clauses(machine, id, module)?);
    load_source(machine, &source, module)
}

/// The text up to the stream's end or the clause `end_of_file.`
fn read_clauses(machine: &mut Machine, stream: StreamId, module: Module) -> Result<String, Exception> {
    let (mut text, conventions) = (String::new(), machine.database.conventions(module));
    loop {
        machine.check_interrupt().and_then(|()| machine.reserve(text.len()))?;
        let clause = machine.streams().read_clause(stream, conventions)?;
        let words: Vec<(&str, bool)> = Lexer::new(&clause, 0, conventions)
            .map(|token| (&clause[token.span.start..token.span.end], matches!(token.kind, TokenKind::End)))
            .collect();
        if let [("end_of_file", _), (_, true)] = words[..] {
            return Ok(text);
        }
        text.push_str(&clause);
        if !matches!(words.last(), Some((_, true))) {
            return Ok(text);
        }
    }
}

fn ensure_loaded(machine: &mut Machine, args: Args) -> Outcome {
    for name in items(machine, args[0])? {
        if let Some([name]) = machine.heap.parts(name, "library") {
            imports::find_library(machine, &paths::expect_name(machine, name)?, args.module)?;
        } else {
            let name = paths::expect_path(machine, name)?;
            let file = paths::expect_file(machine, name.as_ref())?;
            if let Some(FileModule { module, is_offered: true }) = files::ensure_loaded(machine, &file, args.module)? {
                interface::import_module(machine, args.module, module)?;
            }
        }
    }
    Ok(true)
}

fn compile_term(machine: &mut Machine, args: Args) -> Outcome {
    let is_list = args[0] == Term::NIL || machine.heap.uncons(args[0]).is_some();
    let terms = if is_list { machine.expect_list(args[0])? } else { vec![args[0]] };
    terms.iter().try_for_each(|&term| machine.expect_callable(term).map(drop))?;
    if !machine.heap.is_acyclic(args[0]) {
        return Err(Flaw::Cyclic.into());
    }
    Load::new(Kind::Text, "compile_term", args.module).run(machine, |load, machine| {
        terms.iter().try_for_each(|&term| machine.with_scratch(|machine| load.take(machine, term, None)))
    })?;
    Ok(true)
}

fn expand_clause(machine: &mut Machine, args: Args) -> Outcome {
    let mut load = Load::new(Kind::Text, "expand_clause", args.module);
    let expanded = match load.expand(machine, None, |expander| expander.clauses(args[0]))?[..] {
        [clause] => clause,
        ref clauses => machine.heap.list(clauses),
    };
    Ok(machine.unify(args[1], expanded))
}

fn initialization(machine: &mut Machine, args: Args) -> Outcome {
    match machine.expect_atom(args[1])?.name() {
        "now" => machine.solve_once(args[0], args.module),
        "after_load" | "main" | "program" => interface::initialize(machine, args[0], args.module),
        _ => Err(Exception::domain("initialization_type", args[1]).help("write now, after_load or main")),
    }
}
