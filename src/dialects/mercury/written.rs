//! A call of the library as it is written, for the tracer and `why_not/1`.
//!
//! ```text
//! 'list.map'(F, Xs, Ys)           list.map(F, Xs, Ys)
//! 'builtin./'(X, Y, V)            X / Y = V
//! 'builtin.elem'(K, M, V)         M ^ elem(K) = V
//! ```

use super::forms::Call;
use super::library::{self, BUILTIN, FUNCTION_SUFFIX};
use crate::dialects::WrittenGoal;
use crate::term::{Atom, Heap, Term, functors};

pub fn goal(heap: &mut Heap, goal: Term) -> Option<WrittenGoal> {
    let mut call = library_call(heap, goal)?;
    for arg in &mut call.args {
        *arg = library_call(heap, *arg).map_or(*arg, |closure| closure.term(heap));
    }
    let name = call.name.name();
    let (term, result) = match (name, &call.args[..]) {
        ("-" | "/" | "++" | "..", &[left, right, result]) => (heap.build(name, &[left, right]), Some(result)),
        ("elem" | "det_elem", &[key, whole, result]) => (element(heap, name, key, whole), Some(result)),
        ("elem :=" | "det_elem :=", &[key, whole, value, result]) => {
            let target = element(heap, name.trim_end_matches(" :="), key, whole);
            (heap.flat(functors::ASSIGN, &[target, value]), Some(result))
        }
        _ => {
            let is_function = heap.shape(goal)?.0.ends_with(FUNCTION_SUFFIX);
            let result = call.args.pop_if(|_| is_function);
            (call.term(heap), result)
        }
    };
    Some(WrittenGoal { term, result })
}

fn library_call(heap: &Heap, term: Term) -> Option<Call> {
    let (home, name) = heap.shape(term)?.0.split_once('.').filter(|(home, _)| library::has_module(home))?;
    let (qualifier, name) = ((home != BUILTIN).then(|| Atom::new(home)), name.trim_end_matches(FUNCTION_SUFFIX));
    Some(Call { qualifier, name: Atom::new(name), args: heap.args(term).collect() })
}

fn element(heap: &mut Heap, function: &str, key: Term, whole: Term) -> Term {
    let field = heap.build(function, &[key]);
    heap.flat(functors::CARET, &[whole, field])
}
