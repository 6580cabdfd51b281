//! What is known of a predicate, as `get_flag/3` reports it.

use rustc_hash::FxHashMap;

use crate::builtins::checks;
use crate::constraints;
use crate::database::{Definition, Module, ProcedureId, Visibility};
use crate::engine::{Args, Builtin, Exception, Machine, Outcome};
use crate::error_number::ErrorNumber;
use crate::term::{Atom, Term};

pub(super) const TABLE: &[Builtin] = &[
    Builtin::nondet("get_flag(+Predicate, ?Flag, -Value)", "Gives a fact about Name/Arity, such as defined.", get_flag),
    Builtin::det("set_flag(+Predicates, +Flag, +Value)", "Records a hint, such as skip, for Name/Arity.", set_flag),
];

const FACTS: [&str; 8] =
    ["defined", "declared", "definition_module", "visibility", "stability", "tool", "type", "call_type"];

/// For other systems' compilers and debuggers: they can be set and read, with these values at first.
const HINTS: [(&str, &str); 6] = [
    ("skip", "off"),
    ("leash", "stop"),
    ("spy", "off"),
    ("start_tracing", "off"),
    ("auxiliary", "off"),
    ("parallel", "off"),
];

/// Of its suspensions; the one flag whose value is a number.
const PRIORITY: &str = "priority";

#[derive(Default)]
struct Hints(FxHashMap<(ProcedureId, &'static str), Atom>);

fn switch(is_on: bool) -> &'static str {
    if is_on { "on" } else { "off" }
}

/// `id` is the caller's own procedure, and `target` what a call to it runs.
fn value(machine: &Machine, id: ProcedureId, target: Option<Definition>, flag: &'static str) -> Option<&'static str> {
    let database = &machine.database;
    let found = database.resolve(id);
    if found.is_none() && target.is_none() {
        return matches!(flag, "defined" | "declared").then_some("off");
    }
    let (own, home) = (database.procedure(id), found.map(|found| database.procedure(found)));
    // What loads on first use has no home that a program could name.
    let module = home.map_or(Module::KERNEL, |home| home.module);
    let is_dynamic = matches!(target, Some(Definition::Clauses(clauses)) if database.predicate(clauses).is_dynamic);
    Some(match flag {
        "defined" => switch(target.is_some()),
        "declared" => "on",
        "definition_module" => module.0.name(),
        "visibility" => match (found == Some(id), own.visibility) {
            (true, Some(Visibility::Exported)) => "exported",
            (true, Some(Visibility::Global)) => "global",
            (true, _) => "local",
            (false, Some(Visibility::Exported)) => "reexported",
            (false, _) => "imported",
        },
        "stability" if is_dynamic => "dynamic",
        "stability" => "static",
        "tool" => switch(matches!(home.map_or(target, |home| home.definition), Some(Definition::Tool(_)))),
        "type" if module == Module::KERNEL => "built_in",
        "type" => "user",
        "call_type" => "prolog",
        _ => {
            let given = machine.peek_state().and_then(|Hints(hints)| hints.get(&(id, flag)));
            given.map_or(HINTS.iter().find(|hint| hint.0 == flag)?.1, |given| given.name())
        }
    })
}

fn flags() -> impl Iterator<Item = &'static str> {
    FACTS.into_iter().chain(HINTS.map(|(name, _)| name))
}

fn get_flag(machine: &mut Machine, args: Args) -> Outcome {
    let functor = checks::expect_predicate(machine, args[0])?;
    let id = machine.database.procedure_id(args.module, functor);
    if !args[1].is_var() {
        machine.expect_atom(args[1])?;
    }
    let target = machine.find_target(id)?;
    let pairs: Vec<_> = flags().filter_map(|flag| Some([flag, value(machine, id, target, flag)?])).collect();
    let mut pairs: Vec<[Term; 2]> = pairs.into_iter().map(|pair| pair.map(Term::named)).collect();
    pairs.extend(target.map(|_| [Term::named(PRIORITY), constraints::priority_of(machine, args.module, functor)]));
    let rows = pairs.iter().map(|pair| machine.heap.list(pair)).collect();
    let pattern = machine.heap.list(&[args[1], args[2]]);
    machine.unify_each(args, pattern, rows)
}

fn set_flag(machine: &mut Machine, args: Args) -> Outcome {
    if args[1] == Term::named(PRIORITY) {
        for functor in checks::predicates(machine, args[0])? {
            constraints::set_priority(machine, args.module, functor, args[2])?;
        }
        return Ok(true);
    }
    let (flag, value) = (machine.expect_atom(args[1])?.name(), machine.expect_atom(args[2])?);
    if FACTS.contains(&flag) {
        return Err(Exception::permission("modify", "flag", args[1]).numbered(ErrorNumber::READ_ONLY_FLAG));
    } else if !flags().any(|known| known == flag) {
        return Err(Exception::domain("predicate_flag", args[1]).did_you_mean(flag, flags()));
    }
    for functor in checks::predicates(machine, args[0])? {
        let id = machine.database.procedure_id(args.module, functor);
        machine.state::<Hints>().0.insert((id, flag), value);
    }
    Ok(true)
}
