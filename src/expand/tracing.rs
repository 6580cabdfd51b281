//! Hands the goals after a `trace` to the tracer, of which the solver knows nothing. Cuts and branches stay as they are.
//!
//! ```text
//! a, trace, b, !, c        a, trace, '$traced'(b), !, '$traced'(c)
//! ```

use super::{Expander, Role};
use crate::database::is_control;
use crate::engine::Exception;
use crate::nesting;
use crate::term::{Functor, Term};

pub(super) fn expand(expander: &mut Expander, body: Term) -> Result<Term, Exception> {
    let (Expander { machine, module, .. }, switch) = (&*expander, Functor::named("trace", 0));
    let holds_switch = machine.heap.find(body, |part| part == switch.name().into()).is_some();
    if holds_switch && machine.database.means_builtin(*module, switch) {
        mark(expander, body, &mut false)
    } else {
        Ok(body)
    }
}

fn mark(expander: &mut Expander, mut goal: Term, is_on: &mut bool) -> Result<Term, Exception> {
    let _level = nesting::enter()?;
    expander.machine.check_interrupt()?;
    let Some(functor) = expander.machine.heap.callable_functor(goal) else { return Ok(goal) };
    let roles = match functor.shape() {
        ("trace" | "notrace" | "true" | "!", 0) => Vec::new(),
        _ if is_control(functor) => vec![Role::Goal; 2],
        _ if *is_on => return Ok(expander.machine.heap.build("$traced", &[goal])),
        ("@", 2) => Vec::new(),
        _ => expander.roles(goal, functor),
    };
    if functor.shape() == ("trace", 0) {
        *is_on = true;
        expander.because(|_| "the goals after `trace` run under the tracer, for as long as it is on".to_owned());
    }
    for index in (0..roles.len().min(functor.arity())).filter(|&index| roles[index] == Role::Goal) {
        let written = expander.machine.heap.arg(goal, index);
        let marked = mark(expander, written, is_on)?;
        if marked != written {
            goal = expander.machine.heap.with_arg(goal, index, marked);
        }
    }
    Ok(goal)
}
