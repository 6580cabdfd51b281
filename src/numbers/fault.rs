//! Why an arithmetic function has no value.

use super::number::Number;

pub enum Fault {
    Type(&'static str, Number),
    ZeroDivisor,
    Undefined,
    Overflow,
    TooLarge,
}

pub type Value = Result<Number, Fault>;
