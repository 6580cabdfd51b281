//! Typed fields: which values fit, and what they become. A variable fits any type.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::{FieldType, Place, Scalar, Struct};
use crate::database::Module;
use crate::engine::{Exception, Formal, Machine};
use crate::error_number::ErrorNumber;
use crate::nesting;
use crate::term::{Atom, Heap, Number, Term, View, atoms, functors};

const NOT_ARITHMETIC: [ErrorNumber; 2] = [ErrorNumber::UNDEFINED_EXPRESSION, ErrorNumber::NUMBER_EXPECTED];

/// Why a value meets a field's type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Occasion {
    /// It is written in a literal: a constant is converted, and what is not known yet is left alone.
    Literal,
    /// It is being stored: it is evaluated and converted.
    Update,
    /// It is there already, and must be right as it is.
    Inspection,
}

/// The value as the field holds it, or a type error.
#[inline]
pub fn conform(
    machine: &mut Machine,
    place: &Place,
    value: Term,
    occasion: Occasion,
    module: Module,
) -> Result<Term, Exception> {
    if place.field().kind == FieldType::Any {
        return Ok(value);
    }
    Checker { machine, occasion, module, open: Vec::new() }.field(place, value)
}

/// Checks every typed field of a struct's term, and of the structs in those fields.
pub fn check_struct(machine: &mut Machine, term: Term, declared: Rc<Struct>, module: Module) -> Result<(), Exception> {
    let (mut pending, mut seen) = (vec![(term, declared)], FxHashSet::default());
    while let Some((term, owner)) = pending.pop() {
        machine.check_interrupt()?;
        for index in 0..owner.fields.len() {
            let (place, value) = (Place { owner: owner.clone(), index }, machine.heap.arg(term, index));
            conform(machine, &place, value, Occasion::Inspection, module)?;
            if let Some(inner) = machine.database.inner_struct(&owner, place.field())
                && value.is_compound()
                && seen.insert(value)
            {
                pending.push((value, inner.clone()));
            }
        }
    }
    Ok(())
}

/// Whether the term has the form of a dot, a selection or an update, whose value is known only when it runs.
pub fn may_be_access(heap: &Heap, term: Term) -> bool {
    matches!(heap.functor(term), Some(functors::DOT | functors::CARET | functors::ASSIGN))
}

struct Checker<'machine> {
    machine: &'machine mut Machine,
    occasion: Occasion,
    module: Module,
    /// The structs being converted. One that contains itself is entered once, so a long chain costs no more.
    open: Vec<Rc<Struct>>,
}

impl Checker<'_> {
    fn field(&mut self, place: &Place, value: Term) -> Result<Term, Exception> {
        let value = self.machine.heap.deref(value);
        match &place.field().kind {
            FieldType::Any => Ok(value),
            FieldType::Scalar(scalar) => self.array(place, *scalar, &[], value),
            FieldType::Array(scalar, sizes) => self.array(place, *scalar, sizes, value),
            FieldType::Struct(_) => self.inner_struct(place, value),
        }
    }

    fn is_undecided(&self, value: Term) -> bool {
        value.is_var() || self.occasion == Occasion::Literal && may_be_access(&self.machine.heap, value)
    }

    /// With no sizes, a scalar.
    fn array(&mut self, place: &Place, scalar: Scalar, sizes: &[usize], value: Term) -> Result<Term, Exception> {
        if self.is_undecided(value) {
            return Ok(value);
        }
        let Some((&size, inner_sizes)) = sizes.split_first() else {
            if self.occasion == Occasion::Literal && !self.machine.heap.is_ground(value) {
                return Ok(value);
            }
            let value = self.evaluated(scalar, value)?;
            return self.scalar(scalar, value).ok_or_else(|| self.mismatch(place, &FieldType::Scalar(scalar), value));
        };
        let text = self.machine.heap.as_string(value).filter(|_| inner_sizes.is_empty());
        // Gazprea's `string[256]` is one string, with room for so many characters.
        if scalar == Scalar::String && text.is_some_and(|text| text.char_count() <= size) {
            return Ok(value);
        }
        let Some(mut elements) = self.elements(scalar, value).filter(|elements| elements.len() == size) else {
            return Err(self.mismatch(place, &FieldType::Array(scalar, sizes.to_vec()), value));
        };
        self.machine.reserve_cells(size, 1).and_then(|()| self.machine.check_interrupt())?;
        for element in &mut elements {
            *element = self.array(place, scalar, inner_sizes, *element)?;
        }
        Ok(self.rebuilt(value, atoms::NIL, &elements))
    }

    /// Of an array, or of a list or a string of characters that may become one.
    fn elements(&self, scalar: Scalar, value: Term) -> Option<Vec<Term>> {
        let heap = &self.machine.heap;
        match heap.view(value) {
            View::Atom(atoms::NIL) => Some(Vec::new()),
            View::Compound(functor) if functor.name() == atoms::NIL => Some(heap.args(value).collect()),
            _ if self.occasion == Occasion::Inspection => None,
            View::String(text) if scalar == Scalar::Character => {
                Some(text.chars().map(|letter| Atom::from_char(letter).into()).collect())
            }
            _ => heap.list_items(value),
        }
    }

    fn scalar(&mut self, scalar: Scalar, value: Term) -> Option<Term> {
        let fits = match (scalar, self.machine.heap.view(value)) {
            (Scalar::Integer, View::Int(_) | View::Big(_))
            | (Scalar::Real, View::Float(_))
            | (Scalar::Boolean, View::Atom(atoms::TRUE | atoms::FALSE))
            | (Scalar::String, View::String(_)) => true,
            (Scalar::Character, View::Atom(name)) => name.as_char().is_some(),
            (Scalar::Real, View::Int(_) | View::Big(_)) if self.occasion != Occasion::Inspection => {
                let promoted = self.machine.heap.as_number(value).as_ref().map(Number::to_float);
                return promoted.filter(|real| real.is_finite()).map(|real| self.machine.heap.float(real));
            }
            _ => false,
        };
        fits.then_some(value)
    }

    fn inner_struct(&mut self, place: &Place, value: Term) -> Result<Term, Exception> {
        let inner = self.machine.database.inner_struct(&place.owner, place.field());
        let Some(inner) = inner.filter(|_| !self.is_undecided(value)).cloned() else { return Ok(value) };
        if !self.machine.heap.has_functor(value, inner.functor) {
            // A chain of structs that contain their own kind ends in an atom, such as `nil`.
            if value.as_atom().is_some() && Rc::ptr_eq(&inner, &place.owner) {
                return Ok(value);
            }
            return Err(self.mismatch(place, &place.field().kind, value));
        }
        if self.occasion == Occasion::Inspection || self.open.iter().any(|outer| Rc::ptr_eq(outer, &inner)) {
            return Ok(value);
        }
        let _level = nesting::enter()?;
        self.machine.check_interrupt()?;
        self.open.push(inner.clone());
        let mut values: Vec<Term> = self.machine.heap.args(value).collect();
        for (index, value) in values.iter_mut().enumerate() {
            *value = self.field(&Place { owner: inner.clone(), index }, *value)?;
        }
        self.open.pop();
        Ok(self.rebuilt(value, inner.name(), &values))
    }

    /// `name(args...)`; the original itself if it is that already, so that `setarg/3` still reaches its aliases.
    fn rebuilt(&mut self, original: Term, name: Atom, args: &[Term]) -> Term {
        let heap = &mut self.machine.heap;
        let is_same = heap.functor(original).is_some_and(|functor| functor.name() == name)
            && heap.args(original).eq(args.iter().copied());
        if is_same { original } else { heap.callable(name, args) }
    }

    /// The value of arithmetic that is stored in a numeric field; any other term as it is.
    fn evaluated(&mut self, scalar: Scalar, value: Term) -> Result<Term, Exception> {
        let is_numeric = matches!(scalar, Scalar::Integer | Scalar::Real) && self.occasion == Occasion::Update;
        let is_expression = is_numeric
            && self.machine.heap.callable_functor(value).is_some_and(|functor| {
                self.machine.database.functions.contains(&functor) || value.is_compound() && functor != functors::CONS
            });
        if !is_expression {
            return Ok(value);
        }
        match self.machine.evaluate(value, self.module) {
            Ok(number) => Ok(self.machine.heap.number(number)),
            Err(Exception::Error(error)) if NOT_ARITHMETIC.contains(&error.number) => Ok(value),
            Err(other) => Err(other),
        }
    }

    /// `wanted` is the field's type, or that of its rows or elements.
    #[cold]
    fn mismatch(&mut self, place: &Place, wanted: &FieldType, value: Term) -> Exception {
        let (field, given) = (place.field(), self.machine.excerpt(value, self.module));
        let kind = wanted.term(&mut self.machine.heap).unwrap_or_default();
        let formal = self.machine.heap.build("type_error", &[kind, value]);
        let error = Exception::from(Formal::Other(formal)).numbered(ErrorNumber::TYPE).note(format!(
            "field {} of struct {} has type {}, and {given} is not of type {wanted}",
            field.name,
            place.owner.name(),
            field.kind
        ));
        match self.advice(wanted, value) {
            Some(advice) => error.help(advice),
            None => error,
        }
    }

    fn advice(&self, wanted: &FieldType, value: Term) -> Option<String> {
        let advice = match (wanted, self.machine.heap.view(value)) {
            (FieldType::Array(scalar, sizes), _) => {
                let (given, size) = (self.elements(*scalar, value)?.len(), sizes.first()?);
                return Some(format!("the number of elements must be {size}, not {given}"));
            }
            (FieldType::Scalar(Scalar::Integer), View::Float(_)) => {
                "a real never becomes an integer by itself; use fix/1, or integer(round(X))"
            }
            (FieldType::Scalar(Scalar::Integer | Scalar::Real), View::Compound(functor))
                if self.occasion == Occasion::Literal && self.machine.database.functions.contains(&functor) =>
            {
                "only an update evaluates arithmetic; compute the value first with is/2"
            }
            (FieldType::Scalar(Scalar::Boolean), _) => "a boolean is true or false",
            (FieldType::Scalar(Scalar::Character), _) => "a character is an atom of one letter",
            (FieldType::Scalar(Scalar::String), View::Atom(_)) => "a string is written in double quotes",
            _ => return None,
        };
        Some(advice.to_owned())
    }
}
