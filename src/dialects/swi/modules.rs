//! SWI-Prolog's modules: naming one makes it, and a goal that is an argument carries the name of its own.

use crate::builtins::checks::items;
use crate::builtins::modules::lifecycle;
use crate::database::{Definition, End, Flaw, Module};
use crate::dialects::amended::{Ending, base};
use crate::engine::{Args, Builtin, Exception, Machine, Step};
use crate::expand::Expander;
use crate::term::{Functor, Term, functors};

pub(super) const TABLE: &[Builtin] = &[
    Builtin::control(
        "op(+Priority, +Type, +Names)",
        "Names may say which module they are for.",
        |machine, mut args| {
            let caller = args.module;
            (args[2], args.module) = stripped(machine, args[2], caller)?;
            lifecycle::open_from(machine, args.module, caller)?;
            base(machine, args)
        },
    ),
    Builtin::control("meta_predicate(+Patterns)", "Has the marked arguments arrive as Module:Goal.", meta_predicate),
    Builtin::det("'$qualify'(?Term, +Module, -Qualified)", "Puts one `Module:` in front of Term.", |machine, args| {
        let (plain, module) = stripped(machine, args[0], Module(machine.expect_atom(args[1])?))?;
        let qualified = machine.heap.flat(functors::COLON, &[name_of(module), plain]);
        Ok(machine.unify(args[2], qualified))
    }),
];

fn name_of(module: Module) -> Term {
    if module == Module::DEFAULT { Term::named("user") } else { module.into() }
}

/// A term without any `Module:` or `@Module`, and the innermost of those modules.
pub(super) fn stripped(machine: &Machine, mut term: Term, mut module: Module) -> Result<(Term, Module), Exception> {
    let heap = &machine.heap;
    for _ in 0..=heap.tree_bound() {
        let parts = heap.unpack(term, functors::COLON).or_else(|| heap.unpack(term, functors::AT).map(|[a, b]| [b, a]));
        let Some((name, inner)) = parts.and_then(|[name, inner]| Some((name.as_atom()?, inner))) else {
            return Ok((term, module));
        };
        (term, module) = (inner, machine.database.unalias(Module(name)));
    }
    Err(Flaw::Cyclic.into())
}

/// Makes the module that stands in front of a clause or of its head, if there is none of that name.
pub(super) fn open_named_module(machine: &mut Machine, clause: Term, caller: Module) -> Result<(), Exception> {
    let [head, _] = machine.heap.head_and_body(clause);
    let Some([name, plain]) = machine.heap.unpack(head, functors::COLON) else { return Ok(()) };
    let Some(name) = name.as_atom() else { return Ok(()) };
    // The hook of library(error) needs a real module in place of the empty one that stands for the library.
    if name.name() == "error" && machine.heap.shape(plain) == Some(("has_type", 2)) {
        lifecycle::open(machine, Module(name))?;
    }
    lifecycle::open_from(machine, machine.database.unalias(Module(name)), caller)
}

/// The pass that does so for the clauses of a file.
pub(super) fn open_module_of_clause(expander: &mut Expander, clause: Term) -> Result<Term, Exception> {
    let heap = &expander.machine.heap;
    let [head, _] = heap.head_and_body(clause);
    let head = heap.parts(head, ":=").or_else(|| heap.parts(head, "-->")).map_or(head, |[head, _]| head);
    open_named_module(expander.machine, head, expander.module).map(|()| clause)
}

fn meta_predicate(machine: &mut Machine, args: Args) -> Ending {
    base(machine, args)?;
    for pattern in items(machine, args[0])? {
        let is_marked =
            |mark: Term| mark.as_int().is_some() || matches!(machine.heap.as_text(mark), Some(":" | "^" | "//"));
        let marks: Vec<bool> = machine.heap.args(pattern).map(is_marked).collect();
        if marks.contains(&true) {
            add_gateway(machine, machine.expect_callable(pattern)?, &marks, args.module)?;
        }
    }
    Ok(Step::Succeed)
}

/// For `twice(0)`, a tool whose body is `'$meta twice'(G, Caller) :- '$qualify'(G, Caller, Q), twice(Q)`. It stands
/// in a module of its own inside `home`, so that the calls from `home` pass through it too.
fn add_gateway(machine: &mut Machine, functor: Functor, marks: &[bool], home: Module) -> Result<(), Exception> {
    let (module, dialect) = (Module::named(&format!("$meta {home}")), machine.database.scope(home).dialect);
    let scope = machine.database.create_module(module);
    (scope.is_system, scope.parent, scope.dialect) = (true, Some(home), dialect);
    let heap = &mut machine.heap;
    let body = Functor::named(&format!("$meta {}", functor.name()), functor.arity() + 1);
    let head = heap.most_general(body);
    let (mut arguments, mut goals): (Vec<Term>, Vec<Term>) = (heap.args(head).collect(), Vec::new());
    let caller = arguments.pop().unwrap_or_default();
    for (argument, _) in arguments.iter_mut().zip(marks).filter(|&(_, &is_marked)| is_marked) {
        let given = std::mem::replace(argument, heap.new_var());
        goals.push(heap.build("$qualify", &[given, caller, *argument]));
    }
    goals.push(heap.flat(functor, &arguments));
    let goals = heap.conjunction(&goals);
    let database = &mut machine.database;
    let body = database.procedure_id(module, body);
    let tool = database.procedure_id(module, Functor::named(&format!("$gateway {}", functor.name()), functor.arity()));
    let id = database.procedure_id(home, functor);
    database.change_procedure(tool, |procedure| procedure.definition = Some(Definition::Tool(body)));
    database.change_procedure(id, |procedure| procedure.gateway = Some(tool));
    let predicate = database.define_predicate(body, false);
    machine.add_clause(predicate, [head, goals], module, End::Back)
}
