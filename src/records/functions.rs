//! The selection and update functions that need no definition: those of struct fields, and `elem/1`.
//!
//! Each fails on a term that lacks the field, and raises an instantiation fault on a variable.

use super::Record;
use super::dicts::expect_key;
use crate::database::{BuiltinId, Definition, Module, ProcedureId};
use crate::engine::{Args, Builtin, Exception, Machine, Outcome};
use crate::term::{Atom, Functor, Key, Term, atoms, functors};

const UPDATE_SUFFIX: &str = " :=";
/// How many list cells are passed between two looks for an interrupt.
const CELLS_BETWEEN_CHECKS: usize = 1 << 16;

/// `'age :='` for `age`.
pub fn update_name(field: Atom) -> Atom {
    Atom::new(&format!("{field}{UPDATE_SUFFIX}"))
}

/// `Term ^ Field`, where the field is a name or `elem(Index)`.
pub fn select_field(machine: &mut Machine, field: Term, term: Term, module: Module) -> Result<Option<Term>, Exception> {
    Ok(match locate(machine, field, term, module)? {
        Location::Field(record, key) | Location::Entry(record, key) => record.select(machine, key),
        Location::Argument(index) => Some(machine.heap.arg(term, index)),
        Location::Element(index) => list_cell(machine, term, index, drop)?.map(|[element, _]| element),
        Location::Nowhere => None,
    })
}

/// `Term ^ Field := Value`.
pub fn update_field(
    machine: &mut Machine,
    field: Term,
    term: Term,
    value: Term,
    module: Module,
) -> Result<Option<Term>, Exception> {
    Ok(match locate(machine, field, term, module)? {
        Location::Field(record, key) => record.replace(machine, key, value, module)?,
        Location::Entry(record, key) => Some(record.put(machine, key, value, module)?),
        Location::Argument(index) => Some(machine.heap.with_arg(term, index, value)),
        Location::Element(index) => {
            let mut front = Vec::new();
            list_cell(machine, term, index, |element| front.push(element))?.map(|[_, rest]| {
                front.push(value);
                machine.heap.list_with_tail(&front, rest)
            })
        }
        Location::Nowhere => None,
    })
}

/// Where a field specifier points. Indices count from 0.
enum Location {
    Field(Record, Key),
    /// Of a dict, which an update may add.
    Entry(Record, Key),
    Argument(usize),
    Element(usize),
    Nowhere,
}

#[inline]
fn locate(machine: &mut Machine, field: Term, term: Term, module: Module) -> Result<Location, Exception> {
    if term.is_var() {
        return Err(Exception::instantiation().note("what stands before the ^ is still unbound"));
    }
    let Some([mut index]) = machine.heap.unpack(field, functors::ELEM) else {
        let key = expect_key(machine, field)?;
        return Ok(Record::of(machine, term, module).map_or(Location::Nowhere, |record| Location::Field(record, key)));
    };
    if let Some(dict) = machine.heap.as_dict(term) {
        return Ok(Location::Entry(Record::Dict(dict), expect_key(machine, index)?));
    }
    if index.is_var() || index.is_compound() {
        index = machine.evaluate(index, module).map(|number| machine.heap.number(number))?;
    }
    let index = index.as_int().and_then(|index| usize::try_from(index - 1).ok());
    Ok(match index.zip(machine.heap.functor(term)) {
        Some((index, functors::CONS)) => Location::Element(index),
        Some((index, array)) if array.name() == atoms::NIL && index < array.arity() => Location::Argument(index),
        _ => Location::Nowhere,
    })
}

/// The head and tail of a list after `index` elements, each of which goes to `pass`.
fn list_cell(
    machine: &Machine,
    mut list: Term,
    index: usize,
    mut pass: impl FnMut(Term),
) -> Result<Option<[Term; 2]>, Exception> {
    let mut passed = 0;
    while let Some([head, tail]) = machine.heap.uncons(list) {
        if passed == index {
            return Ok(Some([head, tail]));
        }
        pass(head);
        (list, passed) = (tail, passed + 1);
        if passed % CELLS_BETWEEN_CHECKS == 0 {
            machine.reserve_cells(passed, 1).and_then(|()| machine.check_interrupt())?;
        }
    }
    if list.is_var() { Err(Exception::instantiation().note("the list ends in a variable")) } else { Ok(None) }
}

/// One built-in serves as the selection function of all fields, and one as their update function.
#[derive(Default)]
struct SharedFunctions(Option<[BuiltinId; 2]>);

/// The selection or update function of a visible field, for a name that means nothing else.
pub fn find_field_function(machine: &mut Machine, id: ProcedureId) -> Option<Definition> {
    let database = &machine.database;
    let procedure = database.procedure(id);
    let (functor, module) = (procedure.functor, procedure.qualifier.unwrap_or(procedure.module));
    let (name, is_update) = field_of(functor);
    let specifier = Functor::new(name, functor.arity().checked_sub(2 + usize::from(is_update))?);
    let imported = database
        .field_function(module, specifier)
        .and_then(|function| database.procedure(database.find_procedure(function.home, functor)?).definition);
    if imported.is_some() || specifier.arity() > 0 || database.field_paths(module, name).is_empty() {
        return imported;
    }
    let shared = machine.state::<SharedFunctions>().0.unwrap_or_else(|| {
        [
            Builtin::det("'$field'(+Record, -Value)", "Selects the field that it is named for.", select_by_name),
            Builtin::det(
                "'$field :='(+Record, ?Value, -New)",
                "Updates the field that it is named for.",
                update_by_name,
            ),
        ]
        .map(|builtin| machine.add_builtin(builtin))
    });
    machine.state::<SharedFunctions>().0 = Some(shared);
    Some(Definition::Builtin(shared[usize::from(is_update)]))
}

/// The field that a function is named for, and whether it is the update function.
fn field_of(function: Functor) -> (Atom, bool) {
    function.name().name().strip_suffix(UPDATE_SUFFIX).map_or((function.name(), false), |name| (Atom::new(name), true))
}

fn select_by_name(machine: &mut Machine, args: Args) -> Outcome {
    let value = select_field(machine, args.functor.name().into(), args[0], args.module)?;
    Ok(value.is_some_and(|value| machine.unify(args[1], value)))
}

fn update_by_name(machine: &mut Machine, args: Args) -> Outcome {
    let updated = update_field(machine, field_of(args.functor).0.into(), args[0], args[1], args.module)?;
    Ok(updated.is_some_and(|updated| machine.unify(args[2], updated)))
}
