//! `explain(P.age = A)` becomes `'$explain'(no_macro_expansion(P.age = A), ["P" = P, "A" = A])`.
//!
//! It comes before every other pass, so that `explain/1` gets its goal as it was written.

use rustc_hash::FxHashSet;

use super::Expander;
use crate::engine::Exception;
use crate::term::{Functor, Term, functors};

pub(super) fn quote_in_goal(expander: &mut Expander, body: Term) -> Result<Term, Exception> {
    let (explain, machine) = (Functor::named("explain", 1), &expander.machine);
    let is_mentioned = machine.heap.find(body, |part| machine.heap.has_functor(part, explain)).is_some();
    if !is_mentioned || !machine.database.means_builtin(expander.module, explain) {
        return Ok(body);
    }
    expander.map_goals(body, &mut |expander, goal, _| {
        let heap = &mut expander.machine.heap;
        let Some([subject]) = heap.unpack(goal, explain).filter(|[subject]| subject.is_compound()) else {
            return Ok(goal);
        };
        let (inside, mut names) = (FxHashSet::from_iter(heap.variables(subject)), Vec::new());
        for variable in expander.variables.iter().filter(|variable| inside.contains(&variable.term)) {
            let name = heap.string(&variable.name);
            names.push(heap.flat(functors::EQUALS, &[name, variable.term]));
        }
        let args = [heap.flat(functors::QUOTATION, &[subject]), heap.list(&names)];
        Ok(heap.build("$explain", &args))
    })
}

pub(super) fn quote_in_clause(expander: &mut Expander, clause: Term) -> Result<Term, Exception> {
    let heap = &expander.machine.heap;
    let is_its_own = |head| heap.shape(head) == Some(("explain", 1));
    let Some([_, body]) = heap.unpack(clause, functors::RULE).filter(|&[head, _]| !is_its_own(head)) else {
        return Ok(clause);
    };
    let quoted = quote_in_goal(expander, body)?;
    Ok(if quoted == body { clause } else { expander.machine.heap.with_arg(clause, 1, quoted) })
}
