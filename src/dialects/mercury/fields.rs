//! `^` and `:=` become the function calls that Mercury's reference manual gives for them.
//!
//! ```text
//! V = T ^ f(A) ^ g            F = f(A, T), V = g(F)
//! V = T ^ f(A) ^ g := X       Old = f(A, T), New = 'g :='(Old, X), V = 'f :='(A, T, New)
//! ```

use super::forms::{Call, Walk};
use super::functions::Flattener;
use crate::engine::Exception;
use crate::term::{Heap, Term, functors};

pub struct Access {
    record: Term,
    fields: Term,
    new_value: Option<Term>,
}

impl Access {
    /// A caret before a number or a variable is a power.
    pub fn of(heap: &Heap, term: Term) -> Option<Access> {
        let (target, new_value) =
            heap.unpack(term, functors::ASSIGN).map_or((term, None), |[target, value]| (target, Some(value)));
        let [record, fields] = heap.unpack(target, functors::CARET)?;
        heap.callable_functor(fields).map(|_| Access { record, fields, new_value })
    }
}

impl Flattener<'_, '_> {
    pub(super) fn access(&mut self, access: &Access, written: Term, target: Option<Term>) -> Result<Term, Exception> {
        let mut record = self.expression(access.record, None)?;
        let (mut holders, mut rest) = (Vec::new(), access.fields);
        self.is_rearranged = true;
        while let Some([first, others]) = self.heap().unpack(rest, functors::CARET) {
            let field = self.specifier(first, written)?;
            holders.push((record, field.clone()));
            record = self.field_function(field, record, None, written, None)?;
            rest = others;
        }
        let last = self.specifier(rest, written)?;
        let Some(new_value) = access.new_value else { return self.field_function(last, record, None, written, target) };
        let value = self.expression(new_value, None)?;
        if !holders.is_empty() {
            self.expander.because(|_| "a nested update selects its way in, and updates its way out".to_owned());
        }
        holders.push((record, last));
        holders.into_iter().enumerate().try_rfold(value, |value, (depth, (holder, field))| {
            self.field_function(field, holder, Some(value), written, target.filter(|_| depth == 0))
        })
    }

    /// With its arguments evaluated, since an update needs them twice.
    fn specifier(&mut self, specifier: Term, written: Term) -> Result<Call, Exception> {
        let machine = &*self.expander.machine;
        let mut call = Call::of(&machine.heap, self.expander.module, specifier).ok_or_else(|| {
            machine.wrong_type("field", specifier).about(written).help("a computed key or index is written elem(Key)")
        })?;
        call.args = call.args.into_iter().map(|arg| self.expression(arg, None)).collect::<Result<_, _>>()?;
        Ok(call)
    }

    fn field_function(
        &mut self,
        field: Call,
        record: Term,
        new_value: Option<Term>,
        written: Term,
        target: Option<Term>,
    ) -> Result<Term, Exception> {
        let (name, selector, call) = (field.name, field.clone().on(record, None), field.on(record, new_value));
        let Some(meaning) = self.names().function(&call, true).map_err(|error| error.about(written))? else {
            if new_value.is_none() && self.names().is_constructor(&call) {
                return Ok(self.heap().compound(name, &call.args));
            }
            let is_selectable = new_value.is_some() && matches!(self.names().function(&selector, true), Ok(Some(_)));
            let (missing, kind) = if is_selectable { (&call, "function") } else { (&selector, "field or function") };
            return Err(self.names().unknown(missing, kind, written));
        };
        self.expander.because(|_| match new_value {
            Some(_) => format!("`^ {name} :=` applies the function `'{}'/{}`", call.name, call.args.len()),
            None => format!("`^ {name}` applies the function `{}`", call.functor()),
        });
        self.apply(call, meaning, written, target)
    }
}
