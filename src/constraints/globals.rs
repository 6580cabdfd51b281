//! The built-ins that post constraints. The libraries give them their names.

use super::domain::too_large;
use super::expressions::Compiler;
use super::operands::{Flavour, reals_left_out};
use super::propagators::{
    circuit, count, cumulative, disjunctive, distinct, element, lexical, matching, shifted, table,
};
use super::store::{Narrowed, Store};
use super::variable::record;
use super::work::{Done, Work, native};
use crate::engine::{Args, Builtin, Exception};
use crate::term::Term;

pub const NATIVES: &[Builtin] = &[
    native!("$ic_goal", |work, args| Compiler::new(work, Flavour::Ic).goal(args.functor, args.as_slice())),
    native!("$clpfd_goal", |work, args| Compiler::new(work, Flavour::Clpfd).goal(args.functor, args.as_slice())),
    native!("$integers", |work, args| {
        work.leaves(args[0])?
            .into_iter()
            .try_for_each(|leaf| work.integer_or_variable(leaf).map(drop))
            .map_err(Into::into)
    }),
    native!("$distinct", |work, args| over_all(work, args[0], distinct::post)),
    native!("$matching", |work, args| over_all(work, args[0], matching::post)),
    native!("$circuit", |work, args| over_all(work, args[0], circuit::post)),
    native!("$element", |work, args| {
        let (index, items, value) = (member(work, args[0])?, members(work, args[1])?, member(work, args[2])?);
        work.narrow(|store| element::post(store, index, &items, value))
    }),
    native!("$occurrences", |work, args| {
        work.machine.expect_integer(args[0])?;
        let (value, items, count) = (member(work, args[0])?, members(work, args[1])?, member(work, args[2])?);
        work.narrow(|store| count::post(store, value, &items, count))
    }),
    native!("$lex_le", |work, args| lexically(work, args, false)),
    native!("$lex_lt", |work, args| lexically(work, args, true)),
    native!("$disjunctive", |work, args| {
        let [starts, durations] = side_by_side(work, args)?;
        work.narrow(|store| disjunctive::post(store, &starts, &durations))
    }),
    native!("$cumulative", |work, args| share_resource(work, args, false)),
    native!("$weighed_cumulative", |work, args| share_resource(work, args, true)),
    native!("$table", tuples_in),
    native!("$shifted", |work, args| {
        let (x, y, offset) = (member(work, args[0])?, member(work, args[1])?, member(work, args[2])?);
        let offset = work.machine.expect_integer(offset)?;
        work.narrow(|store| shifted::post(store, x, y, offset))
    }),
    native!("$reals", |_, _| Err(reals_left_out().into())),
];

/// `'$ic'(Constraint)` and `'$clpfd'(Constraint)`, for goals that an expansion has made.
pub fn impose(work: &mut Work, constraint: Term, flavour: Flavour) -> Done {
    Compiler::new(work, flavour).impose(constraint, 1.into()).map_err(|stop| stop.about(constraint))
}

/// A variable with a domain or an integer that fits a cell, for any expression.
fn member(work: &mut Work, expression: Term) -> Done<Term> {
    let term = Compiler::new(work, Flavour::Ic).operand(expression)?;
    let term = work.machine.heap.deref(term);
    if term.is_var() || term.as_int().is_some() { Ok(term) } else { Err(too_large().into()) }
}

fn members(work: &mut Work, collection: Term) -> Done<Vec<Term>> {
    work.collection(collection)?.into_iter().map(|item| member(work, item)).collect()
}

fn over_all(work: &mut Work, collection: Term, post: fn(&mut Store, &[Term]) -> Narrowed) -> Done {
    let all = members(work, collection)?;
    work.narrow(|store| post(store, &all))
}

/// The first arguments, which are collections of one length.
fn side_by_side<const COUNT: usize>(work: &mut Work, args: Args) -> Done<[Vec<Term>; COUNT]> {
    let mut all = [const { Vec::new() }; COUNT];
    for index in 0..COUNT {
        all[index] = members(work, args[index])?;
        expect_length(all[0].len(), all[index].len(), args[index])?;
    }
    Ok(all)
}

fn expect_length(wanted: usize, length: usize, collection: Term) -> Result<(), Exception> {
    let note = || format!("it has {length} items, and must have {wanted}");
    if length == wanted { Ok(()) } else { Err(Exception::domain("same_length", collection).note(note())) }
}

fn lexically(work: &mut Work, args: Args, is_strict: bool) -> Done {
    let [xs, ys] = side_by_side(work, args)?;
    work.narrow(|store| lexical::post(store, &xs, &ys, is_strict))
}

fn share_resource(work: &mut Work, args: Args, weighs_work: bool) -> Done {
    let ([starts, durations, uses], limit) = (side_by_side(work, args)?, member(work, args[3])?);
    work.narrow(|store| cumulative::post(store, [&starts, &durations, &uses], limit, weighs_work))
}

fn tuples_in(work: &mut Work, args: Args) -> Done {
    let mut rows = Vec::new();
    for row in work.machine.expect_list(args[1])? {
        let values = work.collection(row)?;
        let unfit = values.iter().find(|value| value.as_int().is_none());
        unfit.map_or(Ok(()), |&value| Err(Exception::expected("integer", value)))?;
        rows.push(record(&mut work.machine.heap, &values));
    }
    for tuple in work.machine.expect_list(args[0])? {
        let terms = members(work, tuple)?;
        rows.iter().try_for_each(|&row| expect_length(work.machine.heap.args(row).len(), terms.len(), tuple))?;
        work.narrow(|store| table::post(store, &terms, &rows))?;
    }
    Ok(())
}
