//! Evaluating and comparing expressions, and the arithmetic functions as predicates.

use crate::engine::{Args, Builtin, Exception, Machine, Outcome, Step};

const fn comparison(template: &'static str, summary: &'static str) -> Builtin {
    Builtin::control(template, summary, |machine, args| {
        machine.arithmetic_goal(args.functor, [args[0], args[1]], args.module)
    })
}

/// Textbook programs define their own `max/3`, `sum/2` and `gcd/3`, which is not worth a warning.
const fn function(template: &'static str, summary: &'static str) -> Builtin {
    Builtin::det(template, summary, apply_function).library()
}

pub const TABLE: &[Builtin] = &[
    comparison(
        "is(?Result, +Expression)",
        "Evaluates Expression. A predicate whose last argument is its result is a function too.",
    ),
    comparison("=:=(+Left, +Right)", "The two expressions have equal values."),
    comparison("=\\=(+Left, +Right)", "The two expressions have different values."),
    comparison("<(+Left, +Right)", "The value of Left is less than that of Right."),
    comparison(">(+Left, +Right)", "The value of Left is greater than that of Right."),
    comparison("=<(+Left, +Right)", "The value of Left is at most that of Right."),
    comparison(">=(+Left, +Right)", "The value of Left is at least that of Right."),
    Builtin::control(
        "'$function'(+Function, -Result)",
        "Calls a predicate that an expression uses as a function.",
        call_function,
    ),
    function("-(+X, -Result)", "Negates X."),
    function("+(+X, -Result)", "Is X itself."),
    function("abs(+X, -Result)", "The absolute value of X."),
    function("sgn(+X, -Result)", "The sign of X: -1, 0 or 1."),
    function("eval(+X, -Result)", "The value of the expression X."),
    function("floor(+X, -Result)", "Rounds X down and keeps its type."),
    function("ceiling(+X, -Result)", "Rounds X up and keeps its type."),
    function("round(+X, -Result)", "Rounds X to the nearest whole number and keeps its type."),
    function("truncate(+X, -Result)", "Rounds X towards zero and keeps its type."),
    function("integer(+X, -Result)", "The whole number X as an integer."),
    function("fix(+X, -Result)", "Rounds X towards zero to an integer."),
    function("float(+X, -Result)", "X as a float."),
    function("rational(+X, -Result)", "The rational that is exactly X."),
    function("rationalize(+X, -Result)", "The simplest rational that rounds to X."),
    function("numerator(+X, -Result)", "The numerator of X."),
    function("denominator(+X, -Result)", "The denominator of X."),
    function("sqrt(+X, -Result)", "The square root of X."),
    function("exp(+X, -Result)", "e to the power of X."),
    function("ln(+X, -Result)", "The natural logarithm of X."),
    function("sin(+X, -Result)", "The sine of X, in radians."),
    function("cos(+X, -Result)", "The cosine of X, in radians."),
    function("tan(+X, -Result)", "The tangent of X, in radians."),
    function("asin(+X, -Result)", "The arc sine of X."),
    function("acos(+X, -Result)", "The arc cosine of X."),
    function("atan(+X, -Result)", "The arc tangent of X."),
    function("\\(+X, -Result)", "The bitwise complement of X."),
    function("sum(+X, -Result)", "The sum of the list X."),
    function("min(+X, -Result)", "The least number in the list X."),
    function("max(+X, -Result)", "The greatest number in the list X."),
    function("+(+X, +Y, -Result)", "Adds X and Y."),
    function("-(+X, +Y, -Result)", "Subtracts Y from X."),
    function("*(+X, +Y, -Result)", "Multiplies X by Y."),
    function("/(+X, +Y, -Result)", "Divides X by Y; two integers give a float."),
    function("//(+X, +Y, -Result)", "Divides integers, rounding towards zero."),
    function("rem(+X, +Y, -Result)", "The remainder of //, with the sign of X."),
    function("div(+X, +Y, -Result)", "Divides integers, rounding down."),
    function("mod(+X, +Y, -Result)", "The remainder of div, with the sign of Y."),
    function("^(+X, +Y, -Result)", "X to the power of Y."),
    function("**(+X, +Y, -Result)", "X to the power of Y."),
    function("min(+X, +Y, -Result)", "The lesser of X and Y."),
    function("max(+X, +Y, -Result)", "The greater of X and Y."),
    function("gcd(+X, +Y, -Result)", "The greatest common divisor of X and Y."),
    function("lcm(+X, +Y, -Result)", "The least common multiple of X and Y."),
    function("atan(+X, +Y, -Result)", "The angle of the point (Y, X)."),
    function("copysign(+X, +Y, -Result)", "X with the sign of Y."),
    function("/\\(+X, +Y, -Result)", "The bitwise and of X and Y."),
    function("\\/(+X, +Y, -Result)", "The bitwise or of X and Y."),
    function("xor(+X, +Y, -Result)", "The bitwise exclusive or of X and Y."),
    function("<<(+X, +Y, -Result)", "X shifted left by Y bits."),
    function("getbit(+X, +Y, -Result)", "Bit Y of X."),
    function("setbit(+X, +Y, -Result)", "X with bit Y set."),
    function("clrbit(+X, +Y, -Result)", "X with bit Y cleared."),
];

fn call_function(machine: &mut Machine, args: Args) -> Result<Step, Exception> {
    match machine.function_goal(args[0], args[1], args.module) {
        Ok(goal) => Ok(Step::Call(goal, args.module)),
        Err(error) => Err(error.about(machine.heap.build("is", &[args[1], args[0]]))),
    }
}

fn apply_function(machine: &mut Machine, args: Args) -> Outcome {
    let expression = machine.heap.compound(args.functor.name(), &args.as_slice()[..args.len() - 1]);
    let value = machine.evaluate(expression, args.module)?;
    let value = machine.heap.number(value);
    Ok(machine.unify(args.last(), value))
}
