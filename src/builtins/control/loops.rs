//! `do/2`, for a loop that was not compiled, and the steps of the iterators that are more than arithmetic.
//!
//! `do/2` defines no predicate. It holds the loop's two clauses as terms, and copies them each time round.

use dashu_base::Signed;
use dashu_int::IBig;
use rustc_hash::FxHashMap;

use crate::database::Module;
use crate::engine::{Args, Builtin, Exception, Formal, Machine, Outcome, Step};
use crate::error_number::ErrorNumber;
use crate::expand::loops::Iteration;
use crate::term::{Atom, Heap, Number, Rewrite, Rewriter, Term, Visit, atoms, functors};

/// An array that is nested this deep is checked for a cycle.
const MANY_DIMENSIONS: usize = 64;

pub const TABLE: &[Builtin] = &[
    Builtin::control("do(+Specifiers, :Body)", "Calls Body once for each step of the iteration specifiers.", run_loop)
        .details(
            "The specifiers, joined by commas, step together: foreach(X, List), foreacharg(X, Compound),
foreachelem(X, Array), foreachindex(Index, Array), for(I, Min, Max), multifor(Index, Mins, Maxes),
count(I, Min, Max) and fromto(First, In, Out, Last). A * B and A >> B nest them. The body sees
a variable from outside only if param(Var) names it.
Errors: 123 for an illegal specifier.
    [eclipse 1]: ( for(_I, 1, 4), fromto(1, _In, _Out, Product) do _Out is _In * _I ).

    Product = 24
    yes.",
        ),
    Builtin::control("'$loop'(+Arguments, +Last, +Round)", "Ends a loop, or goes round once more.", go_round),
    Builtin::det("'$loop_stop'(+For, -Stop)", "Finds the first value that is out of a range.", loop_stop),
    Builtin::det("'$first_element'(+Array, -Cursor)", "Starts on the elements of an array.", first_element),
    Builtin::det("'$next_element'(+Cursor, -Element, -Next)", "Reads an element and moves on.", next_element),
    Builtin::det("'$element_index'(+Cursor, -Index)", "Says where a cursor stands.", element_index),
    Builtin::det("'$first_index'(+Multifor, -Ranges, -Index)", "Starts on several ranges.", first_index),
    Builtin::det("'$next_index'(+Ranges, +Index, -Next)", "Steps the last range that has not ended.", next_index),
];

fn run_loop(machine: &mut Machine, args: Args) -> Result<Step, Exception> {
    let mut iteration = Iteration::of(machine, args[0], args.module)?;
    let heap = &mut machine.heap;
    let passed = iteration.arguments.iter().filter(|it| it.first == it.this).map(|it| it.this);
    let large: Vec<Term> = passed.filter(|&value| value.has_frame() || heap.as_string(value).is_some()).collect();
    let mut parameters =
        Parameters { variables: large.into_iter().map(|value| (value, heap.new_var())).collect(), heap };
    let [first, last, this, next] = iteration.calls(parameters.heap, Atom::new("do"));
    let body = parameters.heap.conjunction(&[&iteration.prelude[..], &[args[1]], &iteration.postlude].concat());
    let round = parameters.heap.build("round", &[this, body, next]);
    let round = parameters.rewrite(round)?;
    let round = heap.copy(round);
    iteration.before.push(heap.build("$loop", &[first, last, round]));
    Ok(Step::Call(heap.conjunction(&iteration.before), args.module))
}

/// Puts a variable back where a `param` stood, so that its value is passed and never copied.
struct Parameters<'heap> {
    heap: &'heap mut Heap,
    variables: FxHashMap<Term, Term>,
}

impl Rewriter for Parameters<'_> {
    type Error = Exception;

    fn heap(&mut self) -> &mut Heap {
        self.heap
    }

    fn enter(&mut self, term: Term) -> Result<Visit, Exception> {
        Ok(self.variables.get(&term).map_or(Visit::Descend, |&var| Visit::Replace(var)))
    }
}

fn go_round(machine: &mut Machine, args: Args) -> Result<Step, Exception> {
    let heap = &mut machine.heap;
    if heap.can_unify(args[0], args[1]) {
        return Ok(heap.unify(args[0], args[1]).into());
    }
    let round = heap.copy(args[2]);
    let Some([_, body, next]) = heap.parts(round, "round").filter(|&[this, _, _]| heap.unify(args[0], this)) else {
        return Ok(Step::Fail);
    };
    let goals = [heap.flat(functors::CALL, &[body]), heap.build("$loop", &[next, args[1], args[2]])];
    Ok(Step::Call(heap.conjunction(&goals), args.module))
}

fn loop_stop(machine: &mut Machine, args: Args) -> Outcome {
    let bounds = [1, 2, 3].map(|index| machine.heap.args(args[0]).nth(index).unwrap_or(1.into()));
    let stop = stop_of(machine, bounds).map_err(|error| error.about(args[0]))?;
    Ok(machine.unify(args[1], stop))
}

/// The first value that is out of the range from `first` to `last` by `step`.
fn stop_of(machine: &mut Machine, bounds: [Term; 3]) -> Result<Term, Exception> {
    if let [Some(first), Some(last), Some(1)] = bounds.map(Term::as_int) {
        return Ok(machine.heap.integer(first.max(last + 1)));
    }
    let [first, last, step] = bounds.map(|bound| whole_number(machine, bound));
    let (first, last, step) = (first?, last?, step?);
    if step.is_zero() {
        return Err(Exception::domain("nonzero_step", bounds[2]).note("a loop cannot step by 0"));
    }
    let rounds = (last - &first + &step) / &step;
    let stop = if rounds.is_positive() { first + rounds * step } else { first };
    Ok(machine.heap.number(Number::from(stop)))
}

fn whole_number(machine: &Machine, term: Term) -> Result<IBig, Exception> {
    let number = machine.heap.as_number(term).filter(Number::is_integer);
    number.and_then(|number| number.to_big()).ok_or_else(|| machine.wrong_type("integer", term))
}

fn array_size(heap: &Heap, term: Term) -> usize {
    heap.functor(term).filter(|functor| functor.name() == atoms::NIL).map_or(0, |functor| functor.arity())
}

/// A cursor is a list of `Position-Array`, from the innermost array outwards, and is `[]` at the end.
/// This one is on the first element in or at `position`, from 0, of `array`.
fn descend(machine: &mut Machine, mut array: Term, mut position: usize, mut cursor: Term) -> Result<Term, Exception> {
    for depth in 1_usize.. {
        let level = machine.heap.flat(functors::PAIR, &[position.into(), array]);
        cursor = machine.heap.cons(level, cursor);
        (array, position) = (machine.heap.arg(array, position), 0);
        if array_size(&machine.heap, array) == 0 {
            break;
        }
        if depth == MANY_DIMENSIONS && !machine.heap.is_acyclic(array) {
            return Err(Exception::from(Formal::Representation("acyclic_term")).note("the array is cyclic"));
        }
    }
    Ok(cursor)
}

/// The position and the array of one level of a cursor.
fn level_of(heap: &Heap, level: Term) -> Option<(usize, Term)> {
    let [position, array] = heap.unpack(level, functors::PAIR)?;
    let position = usize::try_from(position.as_int()?).ok()?;
    (position < array_size(heap, array)).then_some((position, array))
}

fn first_element(machine: &mut Machine, args: Args) -> Outcome {
    if array_size(&machine.heap, args[0]) == 0 {
        return Ok(args[0] == Term::NIL && machine.unify(args[1], Term::NIL));
    }
    let cursor = descend(machine, args[0], 0, Term::NIL)?;
    Ok(machine.unify(args[1], cursor))
}

fn next_element(machine: &mut Machine, args: Args) -> Outcome {
    let (mut cursor, mut element) = (args[0], None);
    while let Some([level, outer]) = machine.heap.uncons(cursor) {
        let Some((position, array)) = level_of(&machine.heap, level) else { return Ok(false) };
        element.get_or_insert(machine.heap.arg(array, position));
        if position + 1 < array_size(&machine.heap, array) {
            cursor = descend(machine, array, position + 1, outer)?;
            break;
        }
        machine.check_interrupt()?;
        cursor = outer;
    }
    Ok(element.is_some_and(|element| machine.unify(args[1], element) && machine.unify(args[2], cursor)))
}

fn element_index(machine: &mut Machine, args: Args) -> Outcome {
    let levels = machine.expect_list(args[0])?.into_iter().rev().filter_map(|level| level_of(&machine.heap, level));
    let positions: Vec<Term> = levels.map(|(position, _)| (position + 1).into()).collect();
    let index = machine.heap.list(&positions);
    Ok(machine.unify(args[1], index))
}

fn first_index(machine: &mut Machine, args: Args) -> Outcome {
    let Some(parts) = machine.heap.parts(args[0], "multifor") else { return Ok(false) };
    let ranges = ranges_of(machine, parts, args.module).map_err(|error| error.about(args[0]))?;
    let heap = &mut machine.heap;
    let is_empty = ranges.iter().any(|&[first, stop, _]| heap.are_identical(first, stop));
    let firsts: Vec<Term> = ranges.iter().map(|&[first, _, _]| first).collect();
    let index = if is_empty { Term::NIL } else { heap.list(&firsts) };
    let ranges: Vec<Term> = ranges.iter().map(|range| heap.build("range", range)).collect();
    let ranges = heap.list(&ranges);
    Ok(machine.unify(args[1], ranges) && machine.unify(args[2], index))
}

/// The first value, the stop and the step of each dimension. A bound that is no list serves them all.
fn ranges_of(machine: &mut Machine, parts: [Term; 4], module: Module) -> Result<Vec<[Term; 3]>, Exception> {
    let lists = parts.map(|part| machine.heap.list_items(part));
    let mut lengths = lists.iter().flatten().map(Vec::len);
    let Some(dimensions) = lengths.next().filter(|&first| first > 0 && lengths.all(|length| length == first)) else {
        let note = "the index or a bound must be a list, and all the lists must have one length, which is not 0";
        return Err(Exception::domain("iteration_specifier", parts[0])
            .numbered(ErrorNumber::ILLEGAL_SPECIFIER)
            .note(note));
    };
    let mut ranges = Vec::new();
    for dimension in 0..dimensions {
        let mut bounds = [Term::NIL; 3];
        for (bound, (list, &shared)) in bounds.iter_mut().zip(lists.iter().zip(&parts).skip(1)) {
            let value = machine.evaluate(list.as_ref().map_or(shared, |list| list[dimension]), module)?;
            *bound = machine.heap.number(value);
        }
        ranges.push([bounds[0], stop_of(machine, bounds)?, bounds[2]]);
    }
    Ok(ranges)
}

fn next_index(machine: &mut Machine, args: Args) -> Outcome {
    let (ranges, mut index) = (machine.expect_list(args[0])?, machine.expect_list(args[1])?);
    for (place, &range) in ranges.iter().enumerate().rev() {
        let (Some([first, stop, step]), Some(&value)) = (machine.heap.parts(range, "range"), index.get(place)) else {
            return Ok(false);
        };
        index[place] = match (value.as_int(), step.as_int()) {
            (Some(value), Some(step)) => machine.heap.integer(value + step),
            _ => machine.heap.number(Number::from(whole_number(machine, value)? + whole_number(machine, step)?)),
        };
        if !machine.heap.are_identical(index[place], stop) {
            let next = machine.heap.list(&index);
            return Ok(machine.unify(args[2], next));
        }
        index[place] = first;
    }
    Ok(machine.unify(args[2], Term::NIL))
}
