//! Declarations about a predicate other than its visibility: tools, meta-predicates, and where its clauses stand.

use crate::builtins::checks::{expect_predicate, items, refuse_control_construct, refuse_imported};
use crate::database::{Definition, End, MAX_ARITY, Module, ProcedureId, Spread};
use crate::engine::{Args, Builtin, Exception, Machine, Outcome};
use crate::error_number::ErrorNumber;
use crate::expand::{MetaPredicates, Role};
use crate::term::{Atom, Functor, Term, functors};

/// A hint to an optimizing compiler or a documentation tool.
const fn hint(template: &'static str) -> Builtin {
    Builtin::det(template, "Is accepted, and changes nothing.", |_, args| {
        if args[0].is_var() { Err(Exception::instantiation()) } else { Ok(true) }
    })
}

pub(super) const TABLE: &[Builtin] = &[
    Builtin::det("tool(+Tool, +Body)", "Makes Tool call Body, with the caller's module as one more argument.", tool),
    Builtin::det("tool_body(+Tool, -Body, -Module)", "Finds the predicate that a tool calls, and its home.", tool_body),
    Builtin::det("discontiguous(+Predicates)", "Lets the clauses of each Name/Arity stand apart.", |machine, args| {
        spread(machine, args, Spread::Discontiguous)
    }),
    Builtin::det("multifile(+Predicates)", "Lets several files add clauses to each Name/Arity.", |machine, args| {
        spread(machine, args, Spread::Multifile)
    }),
    Builtin::det(
        "meta_predicate(+Patterns)",
        "Says which arguments are goals: in each pattern, an integer counts the arguments that a call adds.",
        meta_predicate,
    ),
    Builtin::det("'$tie'(?Goal, +Extra, +Caller, -Tied)", "Makes a meta-argument mean what it means to Caller.", tie),
    hint("mode(+Patterns)"),
    hint("comment(+Topic, +Text)"),
    hint("pragma(+Option)"),
    hint("deprecated(+Predicate, +Advice)"),
    hint("inline(+Predicate)"),
    hint("parallel(+Predicates)"),
    hint("skipped(+Predicates)"),
    hint("unskipped(+Predicates)"),
    hint("traceable(+Predicates)"),
    hint("untraceable(+Predicates)"),
    hint("encoding(+Name)").library(),
    Builtin::det(
        "style_check(+Option)",
        "As a directive, switches the warning `singleton` or `discontiguous` with + or -.",
        |machine, args| machine.expect_compound(args[0]).map(|_| true),
    )
    .library(),
];

fn tool(machine: &mut Machine, args: Args) -> Outcome {
    let (tool, body) = (machine.expect_indicator(args[0])?, machine.expect_indicator(args[1])?);
    if body.arity() != tool.arity() + 1 {
        let note = format!("the body of {tool} takes {} arguments, the last a module", tool.arity() + 1);
        return Err(Exception::domain("tool_body", args[1]).note(note));
    }
    refuse_control_construct(machine, tool)?;
    let id = machine.database.procedure_id(args.module, tool);
    refuse_imported(machine, id)?;
    if machine.database.predicate_of(id).is_some() {
        let error = Exception::permission("modify", "static_procedure", args[0]);
        return Err(error
            .numbered(ErrorNumber::PROCEDURE_REDEFINITION)
            .note(format!("{tool} has clauses, and a tool has none of its own")));
    }
    let body = machine.database.procedure_id(args.module, body);
    machine.database.change_procedure(id, |procedure| procedure.definition = Some(Definition::Tool(body)));
    Ok(true)
}

fn tool_body(machine: &mut Machine, args: Args) -> Outcome {
    let id = machine.database.procedure_id(args.module, machine.expect_indicator(args[0])?);
    let body = match machine.find_target(id)? {
        Some(Definition::Tool(body)) => machine.database.procedure(body),
        Some(_) => return Err(Exception::domain("tool", args[0]).numbered(ErrorNumber::NOT_A_TOOL)),
        None => return Err(Exception::existence("procedure", args[0]).numbered(ErrorNumber::NO_SUCH_PROCEDURE)),
    };
    let (indicator, home) = (machine.heap.indicator(body.functor), body.module);
    Ok(machine.unify(args[1], indicator) && machine.unify(args[2], home))
}

/// Takes `Module:` off an item, as other Prologs write it: `user:hook/1` reads as `(user:hook)/1` or `user:(hook/1)`.
fn unqualified(machine: &mut Machine, item: Term, module: Module) -> Result<(Term, Module), Exception> {
    if let Some([name, arity]) = machine.heap.unpack(item, functors::SLASH)
        && let Some([home, name]) = machine.heap.unpack(name, functors::COLON)
    {
        return Ok((machine.heap.flat(functors::SLASH, &[name, arity]), Module(machine.expect_atom(home)?)));
    }
    let Some([home, item]) = machine.heap.unpack(item, functors::COLON) else { return Ok((item, module)) };
    Ok((item, Module(machine.expect_atom(home)?)))
}

fn spread(machine: &mut Machine, args: Args, spread: Spread) -> Outcome {
    for item in items(machine, args[0])? {
        let (item, module) = unqualified(machine, item, args.module)?;
        let functor = expect_predicate(machine, item)?;
        refuse_control_construct(machine, functor)?;
        let id = machine.database.procedure_id(machine.database.unalias(module), functor);
        machine.database.change_procedure(id, |procedure| procedure.spread = procedure.spread.max(spread));
        if spread == Spread::Multifile && machine.database.procedure(id).definition.is_none() {
            machine.database.define_predicate(id, false);
        }
    }
    Ok(true)
}

fn meta_predicate(machine: &mut Machine, args: Args) -> Outcome {
    for pattern in items(machine, args[0])? {
        let functor = machine.expect_callable(pattern)?;
        let specifiers: Vec<Term> = machine.heap.args(pattern).collect();
        let roles = specifiers.iter().map(|&specifier| role(specifier)).collect();
        machine.state::<MetaPredicates>().declare(functor, args.module, true, roles);
        let takes_goal = specifiers.iter().any(|specifier| specifier.as_int().is_some());
        let gateway = takes_goal.then(|| add_gateway(machine, functor, &specifiers, args.module)).transpose()?;
        let id = machine.database.procedure_id(args.module, functor);
        machine.database.change_procedure(id, |procedure| procedure.gateway = gateway);
    }
    Ok(true)
}

fn role(specifier: Term) -> Role {
    match specifier.as_atom().map(Atom::name) {
        Some("^") => Role::Quantified,
        _ if specifier.as_int() == Some(0) => Role::Goal,
        _ => Role::Data,
    }
}

/// `Goal@Caller`; or `call(Goal)@Caller`, if the meta-predicate's own module might have another meaning for the name.
fn tie(machine: &mut Machine, args: Args) -> Outcome {
    let (extra, caller) = (machine.expect_count(args[1])?, Module(machine.expect_atom(args[2])?));
    let is_unambiguous = machine.heap.callable_functor(args[0]).is_some_and(|functor| {
        machine.database.lookup_apart(args.module, caller, functor.extended(extra.min(MAX_ARITY))).is_none()
    });
    let goal = if is_unambiguous { args[0] } else { machine.heap.flat(functors::CALL, &[args[0]]) };
    let tied = machine.heap.flat(functors::AT, &[goal, args[2]]);
    Ok(machine.unify(args[3], tied))
}

/// For `twice(0)`, a tool whose body is `'$meta twice'(Goal, Caller) :- '$tie'(Goal, 0, Caller, Tied), twice(Tied)`.
fn add_gateway(
    machine: &mut Machine,
    functor: Functor,
    specifiers: &[Term],
    module: Module,
) -> Result<ProcedureId, Exception> {
    let heap = &mut machine.heap;
    let body = Functor::named(&format!("$meta {}", functor.name()), functor.arity() + 1);
    let head = heap.most_general(body);
    let mut arguments: Vec<Term> = heap.args(head).collect();
    let caller = arguments.pop().unwrap_or_default();
    let mut goals = Vec::new();
    for (argument, &extra) in arguments.iter_mut().zip(specifiers).filter(|(_, extra)| extra.as_int().is_some()) {
        let tied = heap.new_var();
        goals.push(heap.build("$tie", &[std::mem::replace(argument, tied), extra, caller, tied]));
    }
    goals.push(heap.flat(functor, &arguments));
    let call = heap.conjunction(&goals);
    let body = machine.database.procedure_id(module, body);
    let predicate = machine.database.define_predicate(body, false);
    machine.add_clause(predicate, [head, call], module, End::Back)?;
    let tool = Functor::named(&format!("$gateway {}", functor.name()), functor.arity());
    let tool = machine.database.procedure_id(module, tool);
    machine.database.change_procedure(tool, |procedure| procedure.definition = Some(Definition::Tool(body)));
    Ok(tool)
}
