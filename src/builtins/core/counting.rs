//! Relations between integers, the length of a list, and random numbers.

use dashu_int::IBig;

use crate::engine::{Args, Builtin, Exception, Machine, Outcome};
use crate::error_number::ErrorNumber;
use crate::term::{ListEnd, Number, Term};

pub const TABLE: &[Builtin] = &[
    Builtin::det("succ(?Number, ?Next)", "Next is one more than the natural Number.", succ),
    Builtin::det("plus(?X, ?Y, ?Sum)", "X + Y = Sum for integers, of which one may be unbound.", plus),
    Builtin::det("times(?X, ?Y, ?Product)", "X * Y = Product for integers, of which one may be unbound.", times),
    Builtin::nondet(
        "between(+From, +To, +Step, ?Number)",
        "Number is From, From + Step and so on, up or down to To.",
        between,
    ),
    Builtin::nondet(
        "between(+From, +To, ?Number)",
        "Number is each integer from From to To, which may be inf.",
        between,
    )
    .library(),
    Builtin::nondet(
        "length(?List, ?Length)",
        "List has Length elements. If neither is known, it tries 0, 1 and so on.",
        length,
    )
    .library(),
    Builtin::det("random(-Integer)", "A random integer from 0 to 2^31 - 1.", |machine, args| {
        let value = machine.state::<Random>().0.i32(0..=i32::MAX);
        Ok(machine.unify(args[0], value))
    }),
    Builtin::det("frandom(-Float)", "A random float from 0 up to 1.", |machine, args| {
        let value = machine.state::<Random>().0.f64();
        let value = machine.heap.float(value);
        Ok(machine.unify(args[0], value))
    }),
    Builtin::det(
        "seed(+Seed)",
        "Starts the random numbers afresh; the same Seed gives the same ones.",
        |machine, args| {
            let seed = machine.expect_integer(args[0])?;
            machine.state::<Random>().0.seed(seed as u64);
            Ok(true)
        },
    ),
];

/// The source of random numbers; a state of the machine.
#[derive(Default)]
pub struct Random(pub fastrand::Rng);

/// `None` for a variable.
fn integer_or_var(machine: &Machine, term: Term) -> Result<Option<IBig>, Exception> {
    match machine.heap.as_number(term).map(|number| number.to_big()) {
        _ if term.is_var() => Ok(None),
        Some(Some(value)) => Ok(Some(value)),
        Some(None) => Err(Exception::expected("integer", term)),
        None => Err(Exception::expected("integer", term).numbered(ErrorNumber::NUMBER_EXPECTED)),
    }
}

fn integer(machine: &Machine, term: Term) -> Result<IBig, Exception> {
    integer_or_var(machine, term)?.ok_or_else(Exception::instantiation)
}

fn unify_integer(machine: &mut Machine, term: Term, value: IBig) -> bool {
    let value = machine.heap.number(Number::from(value));
    machine.unify(term, value)
}

fn succ(machine: &mut Machine, args: Args) -> Outcome {
    Ok(match (integer_or_var(machine, args[0])?, integer_or_var(machine, args[1])?) {
        (Some(number), _) => number >= IBig::ZERO && unify_integer(machine, args[1], number + 1),
        (None, Some(next)) => next > IBig::ZERO && unify_integer(machine, args[0], next - 1),
        (None, None) => return Err(Exception::instantiation()),
    })
}

/// Of `X op Y = Z`: the two operands, or else the known operand, the result, and the unknown operand's term.
enum Equation {
    Forward(IBig, IBig),
    Backward(IBig, IBig, Term),
}

fn equation(machine: &Machine, args: Args) -> Result<Equation, Exception> {
    match (integer_or_var(machine, args[0])?, integer_or_var(machine, args[1])?, integer_or_var(machine, args[2])?) {
        (Some(x), Some(y), _) => Ok(Equation::Forward(x, y)),
        (Some(x), None, Some(result)) => Ok(Equation::Backward(x, result, args[1])),
        (None, Some(y), Some(result)) => Ok(Equation::Backward(y, result, args[0])),
        _ => Err(Exception::instantiation()),
    }
}

fn plus(machine: &mut Machine, args: Args) -> Outcome {
    Ok(match equation(machine, args)? {
        Equation::Forward(x, y) => unify_integer(machine, args[2], x + y),
        Equation::Backward(known, sum, unknown) => unify_integer(machine, unknown, sum - known),
    })
}

fn times(machine: &mut Machine, args: Args) -> Outcome {
    Ok(match equation(machine, args)? {
        Equation::Forward(..) => {
            // The evaluator has the limit on the size of a product.
            let expression = machine.heap.build("*", &[args[0], args[1]]);
            let product = machine.evaluate(expression, args.module)?;
            let product = machine.heap.number(product);
            machine.unify(args[2], product)
        }
        Equation::Backward(known, product, _) if known.is_zero() => product.is_zero(),
        Equation::Backward(known, product, unknown) => {
            (&product % &known).is_zero() && unify_integer(machine, unknown, product / known)
        }
    })
}

fn between(machine: &mut Machine, mut args: Args) -> Outcome {
    let (from, number) = (args[0], args.last());
    let step = if args.len() == 4 { args[2] } else { 1.into() };
    let is_endless = args.len() == 3 && args[1].as_atom().is_some_and(|name| matches!(name.name(), "inf" | "infinite"));
    let small_limit = if is_endless { Some(i64::MAX) } else { args[1].as_int() };
    if let (Some(from), Some(to), Some(step @ 1..), true) = (from.as_int(), small_limit, step.as_int(), number.is_var())
    {
        if from + step <= to {
            args[0] = machine.heap.integer(from + step);
            machine.retry_later(args, 0);
        }
        let value = machine.heap.integer(from);
        return Ok(from <= to && machine.unify(number, value));
    }

    let to = if is_endless { None } else { Some(integer(machine, args[1])?) };
    let (start, stride) = (integer(machine, from)?, integer(machine, step)?);
    if stride.is_zero() {
        return Err(Exception::domain("non_zero_step", step));
    }
    let is_reached =
        |value: &IBig| to.as_ref().is_none_or(|to| if stride > IBig::ZERO { value <= to } else { value >= to });
    if !number.is_var() {
        let Some(value) = machine.heap.as_number(number).and_then(|number| number.to_big()) else { return Ok(false) };
        let distance = &value - start;
        return Ok(is_reached(&value) && (&distance % &stride).is_zero() && distance / &stride >= IBig::ZERO);
    }
    let next = &start + &stride;
    if is_reached(&next) {
        args[0] = machine.heap.number(next.into());
        machine.retry_later(args, 0);
    }
    Ok(is_reached(&start) && machine.unify(number, from))
}

fn length(machine: &mut Machine, args: Args) -> Outcome {
    let mut known = 0_usize;
    let tail = match machine.heap.walk_list(args[0], |_| known += 1) {
        ListEnd::Nil => return Ok(machine.unify(args[1], known)),
        ListEnd::Var(tail) if tail != args[1] => tail,
        _ => return Ok(false),
    };
    let missing = if args[1].is_var() {
        let added = args.retry.unwrap_or(0);
        machine.retry_later(args, added + 1);
        Some(added as usize)
    } else {
        machine.expect_count(args[1]).ok().and_then(|wanted| wanted.checked_sub(known))
    };
    let Some(missing) = missing else { return Ok(false) };
    machine.reserve_cells(missing, 4)?;
    let variables: Vec<Term> = (0..missing).map(|_| machine.heap.new_var()).collect();
    let rest = machine.heap.list(&variables);
    Ok(machine.unify(tail, rest) && machine.unify(args[1], known + missing))
}
