//! Integers of any size, rationals and floats, and the functions on them. It knows no term and no machine.

mod fault;
pub mod integers;
pub mod mixed;
mod number;
pub mod reals;

pub use fault::{Fault, Value};
pub use number::Number;
