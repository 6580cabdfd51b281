//! The primitives under `predicate_property/2` and its kin.

use crate::database::{Definition, Module, Spread};
use crate::engine::{Args, Builtin, Machine, Outcome};
use crate::term::Term;

pub(super) const TABLE: &[Builtin] = &[
    Builtin::det(
        "'$module_named'(+Name, -Module)",
        "Finds the module that a name such as user means.",
        |machine, args| {
            let module = machine.database.unalias(Module(machine.expect_atom(args[0])?));
            Ok(machine.database.has_module(module) && machine.unify(args[1], module))
        },
    ),
    Builtin::det("'$procedure_properties'(+Predicate, -Properties)", "Fails for one that is undefined.", properties),
];

fn properties(machine: &mut Machine, args: Args) -> Outcome {
    let id = machine.database.procedure_id(args.module, machine.expect_indicator(args[0])?);
    let Some(target) = machine.find_target(id)? else { return Ok(false) };
    let Machine { heap, database, .. } = machine;
    let found = database.lookup(args.module, database.procedure(id).functor).map(|found| database.procedure(found));
    let own = found.filter(|found| !database.scope(found.module).is_system);
    let definition = own.and_then(|own| own.definition).unwrap_or(target);
    let is_dynamic = matches!(definition, Definition::Clauses(clauses) if database.predicate(clauses).is_dynamic);
    let mut marks = vec![("defined", true), ("visible", true), ("dynamic", is_dynamic), ("static", !is_dynamic)];
    let mut facts = Vec::new();
    if let Some(own) = own {
        let home = if own.module == Module::DEFAULT { Term::named("user") } else { own.module.into() };
        marks.extend([
            ("interpreted", matches!(definition, Definition::Clauses(_))),
            ("exported", own.module == args.module && own.is_exported()),
            ("discontiguous", own.spread == Spread::Discontiguous),
            ("multifile", own.spread == Spread::Multifile),
            ("tabled", own.wrapper.is_some()),
        ]);
        facts.push(("implementation_module", home));
        facts.extend((own.module != args.module).then_some(("imported_from", home)));
        let place = own.defined_at.filter(|&(_, line)| line > 0);
        facts.extend(place.into_iter().flat_map(|(file, line)| [("file", file.into()), ("line_count", line.into())]));
    } else {
        marks.extend([("built_in", true), ("system", true)]);
        facts.push(("implementation_module", Term::named("system")));
    }
    let marks = marks.into_iter().filter(|&(_, holds)| holds).map(|(name, _)| Term::named(name));
    let all: Vec<Term> = marks.chain(facts.into_iter().map(|(name, value)| heap.build(name, &[value]))).collect();
    let all = heap.list(&all);
    Ok(machine.unify(args[1], all))
}
