//! Filling a struct's fields by name, and the errors for names that it does not have.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::{Occasion, Place, Struct, conform};
use crate::database::Module;
use crate::engine::{Exception, Formal, Machine};
use crate::error_number::ErrorNumber;
use crate::term::{Atom, Heap, Term};

/// How many names a message lists.
const LISTED_NAMES: usize = 24;

/// What is at the end of a field's path. An inner struct that is unbound becomes one with unbound fields, as
/// unifying with a literal would make it. `None` if another term stands in its place.
pub(super) fn field_slot(heap: &mut Heap, term: Term, path: &[Place]) -> Option<Term> {
    path.iter().try_fold(term, |term, place| {
        Some(as_struct(heap, term, &place.owner)?).map(|term| heap.arg(term, place.index))
    })
}

/// The term if it is of this struct; a variable is bound to one with unbound fields.
pub fn as_struct(heap: &mut Heap, term: Term, declared: &Struct) -> Option<Term> {
    let term = heap.deref(term);
    if !term.is_var() {
        return heap.has_functor(term, declared.functor).then_some(term);
    }
    let general = heap.most_general(declared.functor);
    heap.bind(term, general);
    Some(general)
}

/// A term of the struct that has these values, and new variables elsewhere. An error comes with the position
/// of the pair at fault.
pub fn struct_from_fields(
    machine: &mut Machine,
    declared: &Rc<Struct>,
    pairs: &[(Term, Term)],
    occasion: Occasion,
    module: Module,
) -> Result<Term, (usize, Exception)> {
    let term = machine.heap.most_general(declared.functor);
    let mut named = FxHashSet::default();
    let mut fill = |name: Term, value: Term| {
        let path = name.as_atom().and_then(|name| machine.database.field_path(declared, name)).unwrap_or_default();
        let Some(place) = path.last() else { return Err(unknown_field(machine, declared, name, module)) };
        if !named.insert(name) {
            return Err(repeated_field(declared.name(), place.field().name));
        }
        let value = conform(machine, place, value, occasion, module)?;
        if field_slot(&mut machine.heap, term, &path).is_some_and(|slot| machine.unify(slot, value)) {
            return Ok(());
        }
        Err(Exception::domain("consistent_field", name).note(format!(
            "the value of {} does not unify with what another field of this {} has put in the same place",
            place.field().name,
            declared.name()
        )))
    };
    for (index, &(name, value)) in pairs.iter().enumerate() {
        fill(name, value).map_err(|error| (index, error))?;
    }
    Ok(term)
}

pub fn unknown_field(machine: &mut Machine, declared: &Rc<Struct>, field: Term, module: Module) -> Exception {
    let formal = machine.heap.build("existence_error", &[Term::named("field"), field, declared.name().into()]);
    describe_fields(
        machine,
        Exception::from(Formal::Other(formal)).numbered(ErrorNumber::RANGE),
        declared,
        field,
        module,
    )
}

/// Says that the struct has no such field, which it has, and which of them may be meant.
pub(super) fn describe_fields(
    machine: &Machine,
    error: Exception,
    declared: &Rc<Struct>,
    field: Term,
    module: Module,
) -> Exception {
    let names: Vec<&str> =
        machine.database.all_fields(declared).iter().map(|place| place.field().name.name()).collect();
    let quoted = machine.heap.as_string(field).and(machine.heap.as_text(field)).filter(|text| names.contains(text));
    quoted
        .into_iter()
        .fold(error, |error, name| error.help(format!("a field's name has no quotes: `{name}`")))
        .note(format!("struct {} has no field {}", declared.name(), machine.excerpt(field, module)))
        .note(format!("its fields are {}", listed(names.iter().map(|&name| name.to_owned()))))
        .did_you_mean(machine.heap.as_text(field).unwrap_or_default(), names)
}

pub fn repeated_field(owner: Atom, field: Atom) -> Exception {
    Exception::domain("distinct_field", field.into()).note(format!("field {field} of {owner} is repeated"))
}

pub fn unknown_struct(machine: &Machine, name: Atom, module: Module) -> Exception {
    let known = machine.database.visible_structs(module).into_iter().map(|known| known.name().name());
    Exception::existence("struct", name.into())
        .numbered(ErrorNumber::RANGE)
        .note(format!("no struct {name} is visible in module {module}"))
        .did_you_mean(name.name(), known)
}

/// `a, b, c`, cut short if there are many.
pub(super) fn listed(names: impl ExactSizeIterator<Item = String>) -> String {
    let omitted = names.len().saturating_sub(LISTED_NAMES);
    let shown = names.take(LISTED_NAMES).collect::<Vec<String>>().join(", ");
    if omitted == 0 { shown } else { format!("{shown} and {omitted} more") }
}
