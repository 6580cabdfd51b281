//! Delay clauses, and the patterns that read a variable's attributes. Both end as matching clauses.
//!
//! ```text
//! delay p(X) if var(X)         p(X) ?- var(X), !, '$delay'(p(X), [X->inst])
//! p(X{unit:U}) ?- Body         p('$attributed'(X, [unit:U])) ?- Body
//! ```

use super::Expander;
use super::matching::{ATTRIBUTED, as_matching};
use crate::constraints::is_attribute_name;
use crate::engine::Exception;
use crate::nesting;
use crate::term::{Heap, Rewrite, Rewriter, Term, functors};

pub(super) fn expand_delay(expander: &mut Expander, clause: Term) -> Result<Term, Exception> {
    let heap = &mut expander.machine.heap;
    let parts = heap.parts(clause, "if").and_then(|[delay, test]| Some((heap.parts(delay, "delay")?, test)));
    let Some(([head], condition)) = parts else { return Ok(clause) };
    let mut events = Vec::new();
    let condition = awaited(heap, condition, &mut events)?;
    if events.is_empty() {
        let note = "a delay clause needs var/1, nonground/1 or \\==/2 in its condition, to know what to wait for";
        return Err(Exception::domain("delay_condition", condition).note(note).about(condition));
    }
    let events = heap.list(&events);
    let goals = [condition, Term::named("!"), heap.build("$delay", &[head, events])];
    let body = heap.conjunction(&goals);
    expander.because(|_| "while the condition holds, the call waits for its variables".to_owned());
    Ok(expander.machine.heap.build("?-", &[head, body]))
}

/// Adds the events that could make a condition false. Returns the condition, made to name their variables.
fn awaited(heap: &mut Heap, condition: Term, events: &mut Vec<Term>) -> Result<Term, Exception> {
    let _level = nesting::enter()?;
    let args: Vec<Term> = heap.args(condition).collect();
    let (condition, watched, event) = match heap.shape(condition) {
        Some((name @ ("," | ";"), 2)) => {
            let parts = [awaited(heap, args[0], events)?, awaited(heap, args[1], events)?];
            return Ok(heap.build(name, &parts));
        }
        Some(("var", 1)) => (condition, args[0], "inst"),
        Some(("nonground", 1)) => {
            let variable = heap.new_var();
            (heap.build("nonground", &[args[0], variable]), variable, "inst")
        }
        Some(("nonground", 2)) if args[0].as_int().is_some() => {
            let variables = heap.new_var();
            (heap.build("nonground", &[args[0], args[1], variables]), variables, "bound")
        }
        Some(("\\==", 2)) => (condition, heap.list(&args), "bound"),
        _ => return Ok(condition),
    };
    events.push(heap.build("->", &[watched, Term::named(event)]));
    Ok(condition)
}

pub(super) fn expand_patterns(expander: &mut Expander, clause: Term) -> Result<Term, Exception> {
    let Some([head, body]) = as_matching(&expander.machine.heap, clause) else { return Ok(clause) };
    let matched = Patterns(expander).rewrite(head)?;
    Ok(if matched == head { clause } else { expander.machine.heap.build("?-", &[matched, body]) })
}

struct Patterns<'a, 'machine>(&'a mut Expander<'machine>);

impl Rewriter for Patterns<'_, '_> {
    type Error = Exception;

    fn heap(&mut self) -> &mut Heap {
        &mut self.0.machine.heap
    }

    /// Braces that name anything but declared attributes are a dict's.
    fn leave(&mut self, _: Term, term: Term) -> Result<Term, Exception> {
        let (module, heap) = (self.0.module, self.heap());
        let Some([variable, items]) = heap.unpack(term, functors::BRACES).filter(|[tag, _]| tag.is_var()) else {
            return Ok(term);
        };
        let items = heap.list_items(items).unwrap_or_default();
        let pair = |item| heap.unpack(item, functors::COLON).unwrap_or([module.into(), item]);
        let pairs: Vec<[Term; 2]> = items.into_iter().map(pair).collect();
        let is_declared =
            |[name, _]: &[Term; 2]| name.as_atom().is_some_and(|name| is_attribute_name(self.0.machine, name));
        if pairs.is_empty() || !pairs.iter().all(is_declared) {
            return Ok(term);
        }
        let heap = self.heap();
        let pairs: Vec<Term> = pairs.iter().map(|pair| heap.flat(functors::COLON, pair)).collect();
        let pairs = heap.list(&pairs);
        Ok(heap.build(ATTRIBUTED, &[variable, pairs]))
    }
}
