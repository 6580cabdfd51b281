//! The programs on a page: which stretches of code read as clauses, and loading one in place of an earlier one.

use super::looks::starts_clause;
use crate::database::{Definition, Module};
use crate::diagnostic::{Diagnostic, Source};
use crate::engine::Machine;
use crate::loader::Merging;
use crate::syntax::Reader;
use crate::term::Term;
use crate::toplevel::{Ending, Session};
use crate::{dialects, loader};

/// After any other directive, the rest of a text may read in a way that only loading it can tell.
const SYNTAX_KEEPERS: &[&str] = &["dynamic", "discontiguous", "initialization", "multifile"];

pub enum Reading {
    Program,
    /// It is something else: goals, an answer, data, or nothing but comments.
    Other,
    /// It begins as a program does, but has this syntax error.
    Faulty(Diagnostic),
}

/// Runs nothing.
pub fn read(session: &mut Session, source: &Source) -> Reading {
    let module = session.module();
    let mut reader = Reader::new(source.text(), 0);
    let (mut has_clauses, mut may_change_syntax) = (false, false);
    loop {
        let verdict = session.machine.with_scratch(|machine| {
            let term = match reader.read(&mut machine.heap, machine.database.syntax(module)) {
                Ok(Some(parsed)) => parsed.term,
                Ok(None) => return Some(if has_clauses { Reading::Program } else { Reading::Other }),
                Err(_) if may_change_syntax => return Some(Reading::Program),
                Err(error) if has_clauses || starts_clause(source.text()) => {
                    return Some(Reading::Faulty(error.diagnostic(source)));
                }
                Err(_) => return Some(Reading::Other),
            };
            if let Some([goal]) = machine.heap.parts(term, ":-") {
                may_change_syntax |= machine.heap.shape(goal).is_some_and(|(name, _)| !SYNTAX_KEEPERS.contains(&name));
            }
            match machine.heap.shape(term) {
                None | Some(("=" | "," | ";" | "." | "/", 2))
                    if !has_clauses && !is_function(machine, term, module) =>
                {
                    Some(Reading::Other)
                }
                _ => {
                    has_clauses |= !is_goal(machine, term, module);
                    None
                }
            }
        });
        if let Some(reading) = verdict {
            return reading;
        }
    }
}

/// In a dialect that rewrites clauses, `f(X) = X + 1` may be one.
fn is_function(machine: &Machine, term: Term, module: Module) -> bool {
    let has_passes = dialects::named(machine.database.rules(module).name).is_some_and(|it| !it.extensions.is_empty());
    has_passes && machine.heap.parts(term, "=").is_some_and(|[head, _]| !head.is_var())
}

/// Whether a term without a body calls a built-in or is a toplevel's word, and so is no fact.
fn is_goal(machine: &Machine, term: Term, module: Module) -> bool {
    let Some(functor) = machine.heap.callable_functor(term) else { return true };
    let definition = machine
        .database
        .lookup_export(Module::KERNEL, functor)
        .and_then(|id| machine.database.procedure(id).definition);
    match (functor.shape(), definition) {
        (("yes" | "no" | "etc" | "true" | "false" | "end_of_file" | "listing" | "make" | "trace", 0), _) => true,
        (("findall" | "bagof" | "setof", 3) | ("consult" | "listing", 1) | ("." | ",", 2), _) => true,
        (("=", 2), _) => !is_function(machine, term, module),
        (_, Some(Definition::Builtin(builtin))) => !machine.builtin(builtin).is_library,
        _ => false,
    }
}

/// Into the session's module. The blocks of one page have the same [`Source::name`].
pub fn load(session: &mut Session, source: &Source, merging: Merging) -> Ending {
    let module = session.module();
    session.machine.with_scratch(|machine| {
        let errors = loader::error_count(machine);
        match loader::load_block(machine, source, module, merging) {
            Ok(()) if loader::error_count(machine) == errors => Ending::Yes,
            Ok(()) => Ending::Abort(None),
            Err(exception) => Ending::of(machine, exception, module, None),
        }
    })
}
