//! Terms in the notation that they were written in: `person(ann, _, 30)` as `person{name:ann, age:30}`.

use crate::builtins::system::{Flags, PrintStructs};
use crate::database::Module;
use crate::dialects::{self, WrittenGoal};
use crate::engine::Machine;
use crate::messages::with_field_names;
use crate::syntax::Variable;
use crate::term::{Heap, Term, functors};

/// An answer as the flag `print_structs` wants it: with `named`, structs become braces for the writer.
pub fn presented(machine: &mut Machine, term: Term, named: &[Variable], module: Module) -> Term {
    let is_wanted = machine.peek_state::<Flags>().is_some_and(|flags| flags.print_structs == PrintStructs::Named);
    if is_wanted { with_field_names(machine, term, named, module) } else { term }
}

/// A goal that stands for an access or a function, as that is written. Its result is shown if it is known, or
/// if the goal `has_exited`.
pub(super) fn in_notation(machine: &mut Machine, goal: Term, module: Module, has_exited: bool) -> Term {
    let (dialect, heap) = (dialects::named(machine.database.rules(module).name), &mut machine.heap);
    let Some(WrittenGoal { term, result }) = access(heap, goal).or_else(|| (dialect?.written_goal)(heap, goal)) else {
        return goal;
    };
    let value = result.filter(|value| has_exited || !value.is_var());
    value.map_or(term, |value| heap.flat(functors::EQUALS, &[term, value]))
}

fn access(heap: &mut Heap, goal: Term) -> Option<WrittenGoal> {
    let (term, result) = match (heap.shape(goal)?.0, &heap.args(goal).collect::<Vec<Term>>()[..]) {
        (".", &[record, function, result]) => (heap.flat(functors::DOT, &[record, function]), result),
        ("$select", &[field, record, result]) => (heap.flat(functors::CARET, &[record, field]), result),
        ("$update", &[field, record, value, result]) => {
            let target = heap.flat(functors::CARET, &[record, field]);
            (heap.flat(functors::ASSIGN, &[target, value]), result)
        }
        _ => return None,
    };
    Some(WrittenGoal { term, result: Some(result) })
}
