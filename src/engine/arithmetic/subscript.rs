//! `Array[I, J]`: indices are expressions, so selection belongs with arithmetic.

use crate::database::Module;
use crate::engine::{Exception, Machine};
use crate::nesting;
use crate::term::{Term, atoms, functors};

impl Machine {
    /// The element at a list of indices. An index may be a path, as `of` gives, or a range `From..To`
    /// or `*`, which selects an array of elements.
    pub fn subscript(&mut self, array: Term, indices: Term, module: Module) -> Result<Term, Exception> {
        let indices = self.expect_list(indices)?;
        self.select(array, &indices, module)
    }

    fn select(&mut self, mut term: Term, indices: &[Term], module: Module) -> Result<Term, Exception> {
        let _level = nesting::enter()?;
        if let Some([array, inner]) = self.heap.unpack(term, functors::SUBSCRIPT) {
            term = self.subscript(array, inner, module)?;
        }
        for (done, &index) in indices.iter().enumerate() {
            if self.heap.uncons(index).is_some() {
                term = self.subscript(term, index, module)?;
                continue;
            }
            let size = if term == Term::NIL { 0 } else { self.expect_compound(term)?.arity() };
            let range = match self.heap.parts(index, "..") {
                Some([from, to]) => {
                    self.position(from, 1..=size + 1, module)? - 1..self.position(to, 0..=size, module)?
                }
                None if index.as_atom().is_some_and(|name| name.name() == "*") => 0..size,
                None => {
                    let position = self.position(index, 1..=size, module)?;
                    term = self.heap.arg(term, position - 1);
                    continue;
                }
            };
            let elements = range.map(|at| self.select(self.heap.arg(term, at), &indices[done + 1..], module));
            let elements = elements.collect::<Result<Vec<Term>, Exception>>()?;
            return Ok(self.heap.callable(atoms::NIL, &elements));
        }
        Ok(term)
    }

    fn position(
        &mut self,
        index: Term,
        allowed: std::ops::RangeInclusive<usize>,
        module: Module,
    ) -> Result<usize, Exception> {
        let value = self.evaluate(index, module)?;
        let value = self.heap.number(value);
        let position = usize::try_from(self.expect_integer(value)?).ok().filter(|position| allowed.contains(position));
        position.ok_or_else(|| {
            Exception::domain("index", value).note(format!(
                "the index must be from {} to {}",
                allowed.start(),
                allowed.end()
            ))
        })
    }
}
