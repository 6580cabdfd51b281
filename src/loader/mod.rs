//! Loading: files, directives, and the libraries embedded in the program.

mod library;

use std::path::Path;

pub use library::{Documented, autoload, documented};

use crate::database::{End, Module};
use crate::diagnostic::{Diagnostic, Source};
use crate::engine::{Builtin, Exception, Formal, Machine, Origin};
use crate::expand::{Expander, Warning};
use crate::syntax::Reader;
use crate::term::{Term, functors};

pub const TABLES: &[&[Builtin]] = &[];

#[derive(Default)]
struct Errors(usize);

/// How many errors loading has reported so far, in any file.
pub fn error_count(machine: &Machine) -> usize {
    machine.peek_state::<Errors>().map_or(0, |errors| errors.0)
}

/// Finds the file as `compile/1` does, and loads it. Errors in it are reported and counted, and loading goes on.
pub fn load_file(machine: &mut Machine, path: &Path, module: Module) -> Result<(), Exception> {
    let text = crate::encoding::read_text(path).map_err(|error| Formal::System(error.to_string()))?;
    load_source(machine, &Source::new(path.display().to_string(), text), module)
}

/// The same for text, such as what follows `[user].`
pub fn load_source(machine: &mut Machine, source: &Source, mut module: Module) -> Result<(), Exception> {
    let mut reader = Reader::new(source.text(), 0);
    let mut load_next = |machine: &mut Machine| {
        let diagnostic = match reader.read(&mut machine.heap, machine.database.syntax(module)) {
            Ok(None) => return Ok(false),
            Err(error) => Some(error.diagnostic(source)),
            Ok(Some(parsed)) => match load_term(machine, Origin { source, parsed: &parsed }, &mut module) {
                Ok(()) => None,
                Err(stop @ (Exception::Halt(_) | Exception::Interrupt(_))) => return Err(stop),
                Err(exception) => machine.describe(exception, module, Some(Origin { source, parsed: &parsed })),
            },
        };
        if let Some(diagnostic) = diagnostic {
            machine.state::<Errors>().0 += 1;
            machine.streams.report(&diagnostic);
        }
        Ok(true)
    };
    while machine.with_scratch(&mut load_next)? {}
    Ok(())
}

fn load_term(machine: &mut Machine, origin: Origin, module: &mut Module) -> Result<(), Exception> {
    let Some([directive]) = machine.heap.parts(origin.parsed.term, ":-") else {
        let clauses = expand(machine, origin, *module, |expander| expander.clauses(origin.parsed.term))?;
        return clauses.into_iter().try_for_each(|clause| add_clause(machine, clause, *module));
    };
    if let Some([name]) = machine.heap.parts(directive, "module") {
        *module = Module(machine.expect_atom(name)?);
        machine.database.create_module(*module);
        return Ok(());
    }
    let goal = prepare_goal(machine, directive, origin, *module)?;
    machine.solve_once(goal, *module).map(drop)
}

/// Expands a query or directive that is part of `origin`, reports its warnings, and adds its helper predicates.
pub fn prepare_goal(machine: &mut Machine, goal: Term, origin: Origin, module: Module) -> Result<Term, Exception> {
    expand(machine, origin, module, |expander| expander.goal(goal))
}

fn expand<T>(
    machine: &mut Machine,
    origin: Origin,
    module: Module,
    run: impl FnOnce(&mut Expander) -> Result<T, Exception>,
) -> Result<T, Exception> {
    let mut expander = Expander::new(machine, module);
    let expanded = run(&mut expander)?;
    let Expander { auxiliaries, warnings, .. } = expander;
    for Warning { message, help, culprit } in warnings {
        let warning = Diagnostic::warning(message).at(
            origin.source,
            origin.parsed.span_of(culprit).unwrap_or(origin.parsed.span),
            "",
        );
        machine.streams.report(&help.into_iter().fold(warning, Diagnostic::help));
    }
    auxiliaries.into_iter().try_for_each(|clause| add_clause(machine, clause, module))?;
    Ok(expanded)
}

fn add_clause(machine: &mut Machine, clause: Term, module: Module) -> Result<(), Exception> {
    let [head, body] = machine.heap.unpack(clause, functors::RULE).unwrap_or([clause, Term::TRUE]);
    let procedure = machine.database.procedure_id(module, machine.expect_callable(head)?);
    let predicate =
        machine.database.predicate_of(procedure).unwrap_or_else(|| machine.database.define_predicate(procedure, false));
    machine.add_clause(predicate, [head, body], module, End::Back)
}
