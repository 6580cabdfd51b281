//! Why an arithmetic function has no value.

use crate::term::Number;

pub(super) enum Fault {
    Type(&'static str, Number),
    ZeroDivisor,
    Undefined,
    TooLarge,
}

pub(super) type Value = Result<Number, Fault>;
