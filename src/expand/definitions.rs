//! Clauses that define a function: of a dict's module, or of a field. Its result becomes the last argument.
//!
//! ```text
//! M.scaled(F) := V :- Body          scaled(F, M, V) :- Body
//! S ^ area = A :- Body              area(S, A) :- Body
//! (M ^ at(K) := V) = M2 :- Body     'at :='(K, M, V, M2) :- Body
//! ```
//!
//! A field's clause also declares the field, at once, so that its own body can use it.

use super::Expander;
use super::access::may_hold_access;
use crate::engine::Exception;
use crate::error_number::ErrorNumber;
use crate::records::{FieldFunction, declare_function, update_name};
use crate::term::{Term, functors};

pub(super) fn expand(expander: &mut Expander, clause: Term) -> Result<Term, Exception> {
    let heap = &expander.machine.heap;
    let neck = heap.functor(clause).filter(|neck| matches!(neck.shape(), (":-" | "?-", 2)));
    let (head, mut body) =
        if neck.is_some() { (heap.arg(clause, 0), vec![heap.arg(clause, 1)]) } else { (clause, Vec::new()) };
    let plain_head = match heap.functor(head) {
        Some(functors::ASSIGN) => expander.dict_function(head, &mut body),
        Some(functors::EQUALS) => expander.field_function(head),
        Some(functors::DOT) => Err(Exception::domain("function_head", head)
            .numbered(ErrorNumber::CLAUSE_HEAD)
            .help("a function's clause is written `Dict.name(Arguments) := Value :- Body`")),
        _ if heap.as_dict(head).is_some() => Err(Exception::expected("callable", head)
            .numbered(ErrorNumber::CLAUSE_HEAD)
            .note("this is a dict, since no struct of its name is visible, and a dict cannot be a clause")
            .help("declare the struct first, or make the dict an argument of a fact")),
        _ => return Ok(clause),
    };
    let Some(plain_head) = plain_head.map_err(|error| error.about(head))? else { return Ok(clause) };
    if body.is_empty() {
        return Ok(plain_head);
    }
    let body = expander.splice(&body);
    Ok(expander.machine.heap.flat(neck.unwrap_or(functors::RULE), &[plain_head, body]))
}

impl Expander<'_> {
    /// As in SWI-Prolog, the accesses in the value run after the body, which may bind what they read.
    fn dict_function(&mut self, head: Term, body: &mut Vec<Term>) -> Result<Option<Term>, Exception> {
        let heap = &mut self.machine.heap;
        let (defined, mut value) = (heap.arg(head, 0), heap.arg(head, 1));
        if heap.has_functor(defined, functors::CARET) {
            let help = "an update function's clause is written `(Term ^ field := Value) = New :- Body`";
            return Err(Exception::domain("function_head", head).numbered(ErrorNumber::CLAUSE_HEAD).help(help));
        }
        let (home, defined) =
            heap.unpack(defined, functors::COLON).map_or((None, defined), |[home, it]| (Some(home), it));
        let Some([dict, function]) = heap.unpack(defined, functors::DOT) else { return Ok(None) };
        if may_hold_access(heap, value) {
            let result = heap.new_var();
            body.push(heap.flat(functors::EQUALS, &[result, value]));
            value = result;
        }
        let functor = self.machine.expect_compound(function).map_err(|error| {
            error.help("a function has brackets even if it takes no arguments, as in `M.len() := Length`")
        })?;
        if matches!(functor.shape(), ("get" | "put", 1 | 2)) {
            let indicator = self.machine.heap.indicator(functor);
            return Err(Exception::permission("define", "dict_function", indicator)
                .numbered(ErrorNumber::CLAUSE_HEAD)
                .note(format!("every dict has the function {functor} already, so this one would never be called")));
        }
        self.because(|_| {
            format!(
                "the function `{functor}` is the predicate `{}`: the dict and the result come last",
                functor.extended(2)
            )
        });
        let heap = &mut self.machine.heap;
        let head = heap.extend_callable(function, &[dict, value]);
        Ok(head.map(|head| home.map_or(head, |home| heap.flat(functors::COLON, &[home, head]))))
    }

    fn field_function(&mut self, head: Term) -> Result<Option<Term>, Exception> {
        let heap = &self.machine.heap;
        let (defined, result) = (heap.arg(head, 0), heap.arg(head, 1));
        let (target, new_value) =
            heap.unpack(defined, functors::ASSIGN).map_or((defined, None), |[target, value]| (target, Some(value)));
        let Some([record, specifier]) = heap.unpack(target, functors::CARET) else { return Ok(None) };
        let functor = self.machine.expect_callable(specifier)?;
        if functor == functors::CARET {
            return Err(Exception::domain("field", specifier)
                .numbered(ErrorNumber::CLAUSE_HEAD)
                .note("a clause defines one field, not a list"));
        }
        let args: Vec<Term> = heap.args(specifier).chain([record]).chain(new_value).chain([result]).collect();
        let updates = new_value.is_some();
        // To explain a clause is not to load it.
        if self.changes.is_none() {
            let function = FieldFunction { home: self.module, is_exported: false, selects: !updates, updates };
            declare_function(self.machine, functor, function);
        }
        let name = if updates { update_name(functor.name()) } else { functor.name() };
        self.because(|_| {
            format!("the head declares `field({functor})`, and defines the predicate `{name}/{}`", args.len())
        });
        Ok(Some(self.machine.heap.compound(name, &args)))
    }
}
