//! What may have been meant by a call to an undefined procedure.

use rustc_hash::FxHashMap;

use crate::database::{Database, Module, Procedure, ProcedureId};
use crate::diagnostic::nearest;
use crate::engine::{Exception, Machine};
use crate::loader;
use crate::term::Functor;

/// A program may catch the same error in a loop, so the notes are kept for as long as the program's size stays.
#[derive(Default)]
struct Memo {
    program_bytes: usize,
    notes: FxHashMap<ProcedureId, Vec<String>>,
}

thread_local! {
    static LIBRARY: Vec<Functor> = loader::documented().map(|entry| entry.functor).collect();
}

/// Adds to the error for an undefined procedure what may have been meant.
pub fn explain_undefined(machine: &mut Machine, id: ProcedureId, error: Exception) -> Exception {
    let mut memo = std::mem::take(machine.state::<Memo>());
    if std::mem::replace(&mut memo.program_bytes, machine.database.bytes()) != memo.program_bytes {
        memo.notes.clear();
    }
    let notes = memo.notes.entry(id).or_insert_with(|| notes(&machine.database, machine.database.procedure(id)));
    let error = notes.iter().fold(error, Exception::note);
    *machine.state::<Memo>() = memo;
    error
}

fn notes(database: &Database, called: &Procedure) -> Vec<String> {
    if let Some(home) = called.qualifier.filter(|&home| !database.has_module(home)) {
        let names = database.modules().map(|known| known.0.name());
        let meant = nearest(home.0.name(), names).map(|meant| format!("help: did you mean `{meant}`?"));
        return std::iter::once(format!("there is no module {home}")).chain(meant).collect();
    }
    elsewhere(database, called).unwrap_or_else(|| lookalikes(database, called))
}

/// The predicate exists, in a module from which the call cannot reach it.
fn elsewhere(database: &Database, called: &Procedure) -> Option<Vec<String>> {
    let functor = called.functor;
    let is_candidate = |other: &&Procedure| {
        other.functor == functor && other.definition.is_some() && !database.scope(other.module).is_system
    };
    let candidates = database.procedures().map(|(_, other)| other).filter(is_candidate);
    let found = candidates.min_by_key(|other| (Some(other.module) != called.qualifier, !other.is_exported()))?;
    let home = found.module;
    Some(if found.is_exported() {
        vec![
            format!("module {home} exports {functor}, and module {} has not imported it", called.module),
            format!("help: import it with `import {home}`, or put `{home}:` before the call"),
        ]
    } else {
        vec![
            format!("{functor} is local to module {home}"),
            format!("help: add `:- export {functor}.` to {home}, and import it"),
        ]
    })
}

/// Predicates of the same name and another arity, or else of a similar name.
fn lookalikes(database: &Database, called: &Procedure) -> Vec<String> {
    let (name, arity) = called.functor.shape();
    let (own, provided) = visible(database, called.qualifier.unwrap_or(called.module));
    let all = || own.iter().chain(&provided).copied();
    let named = |name: &str| {
        let mut functors: Vec<Functor> = all().filter(|functor| functor.name().name() == name).collect();
        functors.sort_by_key(|functor| functor.arity());
        functors.dedup();
        functors.iter().map(|functor| format!("`{functor}`")).collect::<Vec<String>>().join(" or ")
    };
    if all().any(|functor| functor.name().name() == name) {
        let arguments = if arity == 1 { "argument" } else { "arguments" };
        return vec![format!("no {name} takes {arity} {arguments}"), format!("help: did you mean {}?", named(name))];
    }
    if database.struct_named(called.module, called.functor.name()).is_some() {
        return vec![format!("{name} is a struct: its terms are data, and cannot be called")];
    }
    let of_arity = |functors: &[Functor]| {
        let names = functors.iter().filter(|functor| functor.arity() == arity).map(|functor| functor.name().name());
        nearest(name, names).map(|meant| format!("`{}`", Functor::named(meant, arity)))
    };
    let of_any_arity = || nearest(name, all().map(|functor| functor.name().name())).map(named);
    let meant = of_arity(&own).or_else(|| of_arity(&provided)).or_else(of_any_arity);
    meant.map(|meant| format!("help: did you mean {meant}?")).into_iter().collect()
}

/// The program's predicates that a module can call, and the system's.
fn visible(database: &Database, module: Module) -> (Vec<Functor>, Vec<Functor>) {
    let (mut own, mut provided) = (Vec::new(), LIBRARY.with(Vec::clone));
    for (id, procedure) in database.procedures().filter(|(_, procedure)| procedure.definition.is_some()) {
        if procedure.module == Module::KERNEL {
            provided.push(procedure.functor);
        } else if database.lookup(module, procedure.functor) == Some(id) {
            own.push(procedure.functor);
        }
    }
    provided.retain(|functor| functor.name().name().starts_with(char::is_alphabetic));
    (own, provided)
}
