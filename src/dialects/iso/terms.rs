//! The predicates on terms, procedures and operators that ISO holds to stricter rules.

use crate::builtins::checks::expect_predicate;
use crate::builtins::control::solutions::{Grouping, collect};
use crate::builtins::system::expect_flag;
use crate::database::Definition;
use crate::dialects::amended::{Ending, base, check_count, check_order, check_pairs};
use crate::engine::{Args, Builtin, Exception, Machine, Outcome, Step};
use crate::error_number::ErrorNumber;
use crate::syntax::{Associativity, Fixity};
use crate::term::{Term, TermOrder, atoms, functors};

const PHRASE: &str = "Runs a grammar body, over lists only.";
const BAGS: Grouping = Grouping { makes_sets: false, order: TermOrder::ByType, heeds_inner_quantifiers: false };

pub(super) const TABLE: &[Builtin] = &[
    Builtin::det("arg(+Position, +Compound, ?Argument)", "Fails where there is no such argument.", arg),
    Builtin::control("compare(?Order, ?Left, ?Right)", "Order must be unbound, <, = or >.", |machine, args| {
        check_order(machine, args[0]).and_then(|()| base(machine, args))
    }),
    Builtin::control("keysort(+Pairs, -Sorted)", "Sorts by key; each element must be Key-Value.", |machine, args| {
        check_pairs(machine, args).and_then(|()| base(machine, args))
    }),
    Builtin::control("bagof(?Template, :Goal, -List)", "Var^ counts only in front of Goal.", |machine, args| {
        collect(machine, args, BAGS)
    }),
    Builtin::control("setof(?Template, :Goal, -Set)", "Var^ counts only in front of Goal.", |machine, args| {
        collect(machine, args, Grouping { makes_sets: true, ..BAGS })
    }),
    Builtin::control("phrase(:Body, ?List)", PHRASE, phrase),
    Builtin::control("phrase(:Body, ?List, ?Rest)", PHRASE, phrase),
    Builtin::control("abolish(+Predicate)", "Removes a dynamic predicate, if there is one.", abolish),
    Builtin::control("current_predicate(?Predicate)", "Name/Arity is a predicate of the program.", current_predicate)
        .nondeterministic(),
    Builtin::control("current_prolog_flag(?Flag, -Value)", "An unknown flag is an error.", |machine, args| {
        if !args[0].is_var() {
            expect_flag(machine, args[0])?;
        }
        base(machine, args)
    })
    .nondeterministic(),
    Builtin::control("op(+Priority, +Type, +Names)", "No name may be both infix and postfix.", op),
];

fn arg(machine: &mut Machine, args: Args) -> Outcome {
    let (arity, position) = (machine.expect_compound(args[1])?.arity(), machine.expect_count(args[0])?);
    Ok((1..=arity).contains(&position) && machine.unify(args[2], machine.heap.raw_arg(args[1], position - 1)))
}

fn phrase(machine: &mut Machine, args: Args) -> Ending {
    if machine.heap.as_string(args[0]).is_none() {
        machine.expect_callable(args[0])?;
    }
    args.as_slice()[1..].iter().try_for_each(|&list| machine.expect_partial_list(list))?;
    base(machine, args)
}

fn abolish(machine: &mut Machine, args: Args) -> Ending {
    let (functor, database) = (expect_predicate(machine, args[0])?, &machine.database);
    match database.lookup(args.module, functor).map(|id| database.procedure(id).definition) {
        None => Ok(Step::Succeed),
        Some(None) => base(machine, args),
        Some(Some(Definition::Clauses(id))) if database.predicate(id).is_dynamic => base(machine, args),
        Some(Some(_)) => {
            Err(Exception::permission("modify", "static_procedure", args[0]).numbered(ErrorNumber::NOT_DYNAMIC))
        }
    }
}

fn current_predicate(machine: &mut Machine, args: Args) -> Ending {
    if let Some([_, arity]) = machine.heap.unpack(args[0], functors::SLASH) {
        check_count(machine, arity).map_err(|_| Exception::expected("predicate_indicator", args[0]))?;
    }
    base(machine, args)
}

/// Arguments that are malformed are left for the base to refuse.
fn op(machine: &mut Machine, args: Args) -> Ending {
    let priority = args[0].as_int().filter(|priority| (1..=1200).contains(priority));
    let fixity = args[1].as_atom().and_then(|name| Associativity::from_name(name.name())).map(Associativity::fixity);
    let Some((priority, fixity)) = priority.zip(fixity) else { return base(machine, args) };
    let operators = &machine.database.syntax(args.module).operators;
    let names = machine.heap.list_items(args[2]).unwrap_or_else(|| vec![args[2]]);
    for name in names.into_iter().filter_map(Term::as_atom) {
        let has_rival = match fixity {
            Fixity::Infix => operators.get(name, Fixity::Postfix).is_some(),
            Fixity::Postfix => operators.get(name, Fixity::Infix).is_some(),
            Fixity::Prefix => false,
        };
        let reason = match name {
            atoms::BAR if fixity != Fixity::Infix || priority <= 1000 => {
                "the bar can only be an infix operator of priority above 1000"
            }
            _ if has_rival && name != atoms::COMMA => "a name cannot be both an infix and a postfix operator",
            _ => continue,
        };
        let error = Exception::permission("create", "operator", name.into());
        return Err(error.numbered(ErrorNumber::ILLEGAL_OPERATOR).note(reason));
    }
    base(machine, args)
}
