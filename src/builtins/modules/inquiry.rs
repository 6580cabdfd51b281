//! Asking which modules and predicates there are.

use super::interface::{exported_items, exported_predicates};
use crate::database::{Definition, MAX_ARITY, Module, Procedure};
use crate::engine::{Args, Builtin, Exception, Machine, Outcome};
use crate::error_number::ErrorNumber;
use crate::term::{Functor, Term, functors};

pub(super) const TABLE: &[Builtin] = &[
    Builtin::nondet("current_module(?Name)", "Enumerates the modules.", current_module),
    Builtin::nondet(
        "get_module_info(+Module, ?What, -Value)",
        "Tells a module's interface, its imports, or that it is not locked.",
        get_module_info,
    ),
    Builtin::det("is_predicate(+Predicate)", "Tests that Name/Arity can be called from this module.", is_predicate),
    Builtin::det("is_built_in(+Predicate)", "Tests that Name/Arity means a built-in in this module.", is_built_in),
    Builtin::det("is_dynamic(+Predicate)", "Tests that Name/Arity is dynamic.", is_dynamic),
    Builtin::nondet(
        "current_predicate(?Predicate)",
        "Enumerates as Name/Arity the visible predicates that the program has defined.",
        |machine, args| enumerate(machine, args, false),
    ),
    Builtin::nondet("current_built_in(?Predicate)", "Enumerates the visible built-ins.", |machine, args| {
        enumerate(machine, args, true)
    }),
];

/// Names that begin with `$` are the system's own.
fn is_private(name: &str) -> bool {
    name.starts_with('$')
}

fn current_module(machine: &mut Machine, args: Args) -> Outcome {
    if !args[0].is_var() {
        return Ok(machine.database.has_module(Module(machine.expect_atom(args[0])?)));
    }
    let mut modules: Vec<Module> = machine.database.modules().filter(|module| !is_private(module.0.name())).collect();
    modules.sort();
    machine.unify_each(args, args[0], modules.into_iter().map(Term::from).collect())
}

fn get_module_info(machine: &mut Machine, args: Args) -> Outcome {
    const TOPICS: [&str; 4] = ["raw_interface", "interface", "imports", "locked"];
    let module = machine.expect_module(args[0])?;
    if !args[1].is_var() && !TOPICS.contains(&machine.expect_atom(args[1])?.name()) {
        return Err(Exception::domain("module_property", args[1]).help(format!("ask for {}", TOPICS.join(", "))));
    }
    let predicates = exported_predicates(machine, module);
    let mut exports: Vec<Term> = predicates.into_iter().map(|functor| machine.heap.indicator(functor)).collect();
    exports.extend(exported_items(machine, module));
    let heap = &mut machine.heap;
    let exports: Vec<Term> = exports.into_iter().map(|item| heap.build("export", &[item])).collect();
    let imported = [&Module::KERNEL].into_iter().chain(&machine.database.scope(module).imports);
    let imports: Vec<Term> = imported.filter(|home| !is_private(home.0.name())).map(|&home| home.into()).collect();
    let values = [heap.list(&exports), heap.list(&exports), heap.list(&imports), Term::named("off")];
    let answers = TOPICS.iter().zip(values).map(|(topic, value)| heap.cons(Term::named(topic), value)).collect();
    let question = heap.cons(args[1], args[2]);
    machine.unify_each(args, question, answers)
}

fn target(machine: &mut Machine, args: Args) -> Result<Option<Definition>, Exception> {
    let id = machine.database.procedure_id(args.module, machine.expect_indicator(args[0])?);
    machine.find_target(id)
}

fn is_predicate(machine: &mut Machine, args: Args) -> Outcome {
    Ok(target(machine, args)?.is_some())
}

fn is_built_in(machine: &mut Machine, args: Args) -> Outcome {
    let functor = machine.expect_indicator(args[0])?;
    means_built_in(machine, functor, args.module)
}

/// Whatever can be called without the program having defined it counts, the libraries too.
fn means_built_in(machine: &mut Machine, functor: Functor, module: Module) -> Outcome {
    let database = &machine.database;
    if database.lookup(module, functor).is_some_and(|id| !database.scope(database.procedure(id).module).is_system) {
        return Ok(false);
    }
    let id = machine.database.procedure_id(module, functor);
    Ok(machine.find_target(id)?.is_some())
}

fn is_dynamic(machine: &mut Machine, args: Args) -> Outcome {
    let target = target(machine, args)?
        .ok_or_else(|| Exception::existence("procedure", args[0]).numbered(ErrorNumber::NO_SUCH_PROCEDURE))?;
    Ok(matches!(target, Definition::Clauses(id) if machine.database.predicate(id).is_dynamic))
}

/// The one predicate that the pattern names, if it has no variable.
fn check_pattern(machine: &Machine, pattern: Term) -> Result<Option<Functor>, Exception> {
    let malformed = || Exception::expected("predicate_indicator", pattern);
    if pattern.is_var() {
        return Ok(None);
    }
    let [name, arity] = machine.heap.unpack(pattern, functors::SLASH).ok_or_else(malformed)?;
    let name = (!name.is_var()).then(|| name.as_atom().ok_or_else(malformed)).transpose()?;
    let arity = (!arity.is_var()).then(|| machine.expect_count(arity)).transpose()?;
    Ok(name.zip(arity).map(|(name, arity)| Functor::new(name, arity.min(MAX_ARITY + 1))))
}

fn enumerate(machine: &mut Machine, args: Args, wants_builtins: bool) -> Outcome {
    let (module, pattern) = match machine.heap.unpack(args[0], functors::COLON) {
        Some([home, pattern]) => (machine.database.unalias(Module(machine.expect_atom(home)?)), pattern),
        None => (args.module, args[0]),
    };
    let database = &machine.database;
    let is_wanted = |procedure: &Procedure| {
        let is_system = procedure.module != module && database.scope(procedure.module).is_system;
        let is_helper = procedure.defined_at.is_none()
            && matches!(procedure.definition, Some(Definition::Clauses(id)) if !database.predicate(id).is_dynamic);
        procedure.definition.is_some() && !is_helper && is_system == wants_builtins
    };
    if let Some(functor) = check_pattern(machine, pattern)? {
        let is_found = database.lookup(module, functor).is_some_and(|id| is_wanted(database.procedure(id)));
        return if wants_builtins { means_built_in(machine, functor, module) } else { Ok(is_found) };
    }
    let indicators = database
        .procedures()
        .filter(|&(id, procedure)| is_wanted(procedure) && database.lookup(module, procedure.functor) == Some(id))
        .filter(|(_, procedure)| !is_private(procedure.functor.name().name()))
        .map(|(_, procedure)| machine.heap.indicator(procedure.functor))
        .collect();
    machine.unify_each(args, pattern, indicators)
}
