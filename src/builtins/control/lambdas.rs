//! `Params>>Body` and `Free/Params>>Body`. With a number on its left, `>>/3` is the shift.

use rustc_hash::FxHashMap;

use crate::engine::{Args, Builtin, Exception, Machine, Step};
use crate::term::{Heap, Rewrite, Rewriter, Term, functors};

const fn lambda(template: &'static str) -> Builtin {
    Builtin::control(template, "Calls a copy of Body, with the list Params bound to the further arguments.", apply)
        .details(
            "A variable that is unbound at the call is new in each copy, unless Free/Params names it.
Arguments beyond Params are added to Body. With a number first, >>/3 shifts bits to the right.
    [eclipse 1]: maplist([_X, _Y]>>(_Y is _X * _X), [1, 2, 3], Squares).

    Squares = [1, 4, 9]
    yes.",
        )
        .library()
}

pub const TABLE: &[Builtin] = &[
    lambda(">>(+Params, :Body)"),
    lambda(">>(+Params, :Body, ?A)"),
    lambda(">>(+Params, :Body, ?A, ?B)"),
    lambda(">>(+Params, :Body, ?A, ?B, ?C)"),
    lambda(">>(+Params, :Body, ?A, ?B, ?C, ?D)"),
    lambda(">>(+Params, :Body, ?A, ?B, ?C, ?D, ?E)"),
    lambda(">>(+Params, :Body, ?A, ?B, ?C, ?D, ?E, ?F)"),
];

fn apply(machine: &mut Machine, args: Args) -> Result<Step, Exception> {
    let heap = &mut machine.heap;
    let [free, parameters] = heap.unpack(args[0], functors::SLASH).unwrap_or([Term::NIL, args[0]]);
    if args.len() == 3 && parameters != Term::NIL && heap.uncons(parameters).is_none() {
        let shift = heap.build(">>", &[args[0], args[1]]);
        return Ok(Step::Call(heap.build("is", &[args[2], shift]), args.module));
    }
    let mut renamer = Renamer { names: heap.variables(free).into_iter().map(|var| (var, var)).collect(), heap };
    let (parameters, body) = (renamer.rewrite(parameters)?, renamer.rewrite(args[1])?);
    let parameters = machine.expect_list(parameters)?;
    let Some((given, extra)) = args.as_slice()[2..].split_at_checked(parameters.len()) else {
        let note = format!("the lambda has more parameters than the {} it is called with", args.len() - 2);
        return Err(Exception::domain("lambda_parameters", args[0]).note(note));
    };
    if !parameters.iter().zip(given).all(|(&parameter, &value)| machine.unify(parameter, value)) {
        return Ok(Step::Fail);
    }
    let goal = if extra.is_empty() { body } else { machine.heap.build("call", &[&[body], extra].concat()) };
    Ok(Step::Call(goal, args.module))
}

/// Copies only what leads to a variable, so that an array which the body updates is the caller's own.
struct Renamer<'heap> {
    heap: &'heap mut Heap,
    names: FxHashMap<Term, Term>,
}

impl Rewriter for Renamer<'_> {
    type Error = Exception;

    fn heap(&mut self) -> &mut Heap {
        self.heap
    }

    fn leave(&mut self, _: Term, term: Term) -> Result<Term, Exception> {
        Ok(if term.is_var() { *self.names.entry(term).or_insert_with(|| self.heap.new_var()) } else { term })
    }
}
