//! Structs with their fields' names: `person(ann, _, 30)` is presented as `person{name:ann, age:30}`.

use crate::builtins::system::{Flags, PrintStructs};
use crate::database::Module;
use crate::engine::Machine;
use crate::messages::with_field_names;
use crate::syntax::Variable;
use crate::term::Term;

/// An answer as the flag `print_structs` wants it: with `named`, structs become braces for the writer.
pub fn presented(machine: &mut Machine, term: Term, named: &[Variable], module: Module) -> Term {
    let is_wanted = machine.peek_state::<Flags>().is_some_and(|flags| flags.print_structs == PrintStructs::Named);
    if is_wanted { with_field_names(machine, term, named, module) } else { term }
}
