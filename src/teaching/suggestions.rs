//! What may have been meant by a call to an undefined procedure.

use rustc_hash::FxHashMap;

use crate::database::{Database, Module, Procedure, ProcedureId};
use crate::diagnostic::nearest;
use crate::engine::{Exception, Machine};
use crate::loader;
use crate::term::Functor;

/// Predicates, between spaces, that a shell or another language leads people to call, and what to do instead.
const HABITS: &[(&str, &str)] = &[
    ("quit/0 exit/0 bye/0 q/0", "`halt` leaves reclipse"),
    ("ls/0 dir/0", "`read_directory(\".\", \"*\", Folders, Files)` lists the current folder"),
    ("pwd/0", "`getcwd(Folder)` gives the current folder"),
    ("clear/0 cls/0", "on a terminal, Ctrl-L clears the screen"),
    ("load/1 source/1 include/1", "a file is loaded with `compile(File)` or `[File]`"),
    ("println/1 puts/1 echo/1", "`writeln/1` writes a term and ends the line"),
    ("len/2", "`length/2` counts a list, and `string_length/2` a string"),
    ("*/2 //2 mod/2", "an expression is worked out by `is`, as in `X is 6 * 7`"),
    ("struct/1", "a struct is declared with `local` or `export`: `local struct(name(field, ...))`"),
    ("for/3 for/4 foreach/2 fromto/4", "an iterator stands in a loop: `( for(I, 1, 3) do writeln(I) )`"),
    ("while/1 while/2", "repeat with a recursion, or with a loop such as `( for(I, 1, 3) do writeln(I) )`"),
    ("subscript/2", "a goal has its arguments in round brackets"),
    ("if/1 then/2 else/2", "a choice is written `( Condition -> Then ; Else )`"),
    (
        ":=/2",
        "a variable gets its value from `=` or `is`, and an updated record is a new one: `New = (Old ^ field := Value)`",
    ),
    (
        "assert/2 assert/3 assertz/2 assertz/3 asserta/2 asserta/3",
        "a rule needs brackets of its own: `assert((Head :- First, Second))`",
    ),
];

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
    elsewhere(database, called).unwrap_or_else(|| {
        let offer = |name| format!("help: it comes with `--dialect {name}`, or the line `:- lib({name}).`");
        lookalikes(database, called).into_iter().chain(loader::dialect_offering(database, called).map(offer)).collect()
    })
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
    let habit = || {
        let indicator = format!("{name}/{arity}");
        HABITS
            .iter()
            .find(|(known, _)| known.split(' ').any(|known| known == indicator))
            .map(|(_, help)| format!("help: {help}"))
    };
    if let Some(advice) = other_notation(database, called) {
        return vec![advice];
    }
    if let Some(home) = called.qualifier.filter(|_| all().any(|known| known == called.functor)) {
        return vec![format!("module {home} does not export {}", called.functor)];
    }
    let has_name = |functors: &[Functor]| functors.iter().any(|functor| functor.name().name() == name);
    if has_name(&own) || has_name(&provided) && habit().is_none() {
        let arguments = if arity == 1 { "argument" } else { "arguments" };
        return vec![format!("no {name} takes {arity} {arguments}"), format!("help: did you mean {}?", named(name))];
    }
    if database.struct_named(called.module, called.functor.name()).is_some() {
        return vec![format!("{name} is a struct: its terms are data, and cannot be called")];
    }
    let similar = |functors: &[Functor], is_likely: &dyn Fn(Functor) -> bool| {
        let names = |is_arity_kept: bool| {
            let fitting = functors.iter().filter(move |&&it| is_likely(it) && (it.arity() == arity || !is_arity_kept));
            fitting.map(|functor| functor.name().name())
        };
        let of_arity = nearest(name, names(true)).map(|meant| format!("`{}`", Functor::named(meant, arity)));
        of_arity.or_else(|| nearest(name, names(false)).map(named)).map(|meant| format!("help: did you mean {meant}?"))
    };
    let own = similar(&own, &|functor| name.len() > 2 || functor.arity() == arity);
    own.or_else(habit)
        .or_else(|| similar(&provided, &|functor| is_likely_slip(called.functor, functor)))
        .into_iter()
        .collect()
}

/// A grammar rule that is called without its two lists, or a field that is called as in `Book->title`.
fn other_notation(database: &Database, called: &Procedure) -> Option<String> {
    let (name, arity) = called.functor.shape();
    if arity == 0 && !database.field_paths(called.module, called.functor.name()).is_empty() {
        return Some(format!("help: {name} is a field, which is read with `Record.{name}` or `Record ^ {name}`"));
    }
    let is_grammar = |added| {
        let predicate =
            database.predicate(database.predicate_of(database.lookup(called.module, called.functor.extended(added))?)?);
        let mut texts = predicate.numbers().filter_map(|number| predicate.rule(number)?.written.as_ref());
        texts.next().filter(|written| written.text.contains("-->"))
    };
    (1..=2)
        .find_map(is_grammar)
        .map(|_| format!("help: {name} is a grammar rule, which is run with `phrase({name}, List)`"))
}

/// The system has so many names that any short word is near one, so it takes more to suggest one of them.
fn is_likely_slip(called: Functor, provided: Functor) -> bool {
    let (written, meant) = (called.name().name(), provided.name().name());
    let length = written.chars().count();
    if called.arity().abs_diff(provided.arity()) > usize::from(length > 5) || length.abs_diff(meant.len()) > 2 {
        return false;
    }
    let starts_alike = written.chars().next() == meant.chars().next();
    match strsim::osa_distance(&written.to_lowercase(), meant) {
        0 => true,
        // Only a swap of two letters is nearer by this measure than by Levenshtein's.
        1 => length > 4 || starts_alike && length == 4 && meant.len() > 4 || strsim::levenshtein(written, meant) == 2,
        2 => length > 7 && starts_alike || written.replace('_', "").to_lowercase() == meant.replace('_', ""),
        _ => false,
    }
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
