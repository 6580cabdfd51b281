//! A module's non-logical variables, arrays and references. A variable is an array of no dimensions.

use std::cell::RefCell;
use std::rc::Rc;

use super::globals::new_heap_key;
use super::value::Value;
use crate::database::Module;
use crate::engine::{Args, Builtin, Exception, Machine, Outcome};
use crate::error_number::ErrorNumber;
use crate::records::Declarations;
use crate::term::{Charge, Functor, Term, View};

/// About what a variable takes apart from its values.
const DECLARATION_BYTES: usize = 256;

/// A state of the machine.
pub(super) type Variables = Declarations<Functor, Variable>;

#[derive(Clone)]
pub(super) enum Variable {
    Array(Rc<Array>),
    Reference(Reference),
}

/// Holds a term itself, among the heap's globals, so backtracking restores it.
#[derive(Clone)]
pub(super) struct Reference {
    key: u32,
    initial: Value,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Element {
    Prolog,
    Integer,
    Float,
    Byte,
}

const ELEMENTS: [(&str, Element); 5] = [
    ("prolog", Element::Prolog),
    ("integer", Element::Integer),
    ("float", Element::Float),
    ("real", Element::Float),
    ("byte", Element::Byte),
];

pub(super) struct Array {
    sizes: Vec<usize>,
    element: Element,
    values: RefCell<Vec<Value>>,
    _charge: Charge,
}

pub(super) const TABLE: &[Builtin] = &[
    Builtin::det(
        "setval(+Place, ?Value)",
        "Copies Value into a variable, made if it is new, or an array element.",
        setval,
    ),
    Builtin::det("getval(+Place, -Value)", "Reads a non-logical variable or an array element.", getval),
    Builtin::det("incval(+Place)", "Adds 1 to the integer in a variable or an array element.", |machine, args| {
        add(machine, args, 1)
    }),
    Builtin::det("decval(+Place)", "Takes 1 from the integer in a variable or an array element.", |machine, args| {
        add(machine, args, -1)
    }),
    Builtin::det(
        "test_and_setval(+Place, ?Old, ?New)",
        "Sets a variable if its value is identical to Old.",
        |machine, args| {
            let array = expect_array(machine, args)?;
            let (offset, new) = (array.offset(machine, args[0])?, array.admit(machine, args[2])?);
            Ok(array.values.borrow_mut()[offset].test_and_set(&mut machine.heap, args[1], new))
        },
    ),
    Builtin::det(
        "setref(+Name, ?Value)",
        "Makes a reference hold Value itself, until backtracking.",
        |machine, args| {
            machine.heap.set_global(expect_reference(machine, args)?.key, args[1]);
            Ok(true)
        },
    ),
    Builtin::det("getref(+Name, -Value)", "Reads a reference.", |machine, args| {
        let value = expect_reference(machine, args)?.get(machine);
        Ok(machine.unify(args[1], value))
    }),
    Builtin::det("swapref(+Name, -Old, ?New)", "Reads a reference, and sets it.", |machine, args| {
        let reference = expect_reference(machine, args)?;
        let old = reference.get(machine);
        machine.heap.set_global(reference.key, args[2]);
        Ok(machine.unify(args[1], old))
    }),
    Builtin::nondet(
        "current_array(?Prototype, -Options)",
        "Enumerates the visible arrays and variables.",
        current_array,
    ),
    Builtin::det("erase_array(+Array)", "Removes the array Name/Dimensions, or a variable.", erase_array),
];

impl Array {
    fn filled(machine: &mut Machine, sizes: Vec<usize>, element: Element, value: Value) -> Result<Variable, Exception> {
        let count = sizes.iter().fold(1, |count: usize, &size| count.saturating_mul(size));
        let bytes = count.saturating_mul(size_of::<Value>()).saturating_add(DECLARATION_BYTES);
        machine.reserve(bytes)?;
        let values = RefCell::new(vec![value; count]);
        Ok(Variable::Array(Rc::new(Array { sizes, element, values, _charge: machine.heap.charge(bytes) })))
    }

    /// Of the element that `place`, which has the array's functor, names.
    #[inline]
    fn offset(&self, machine: &Machine, place: Term) -> Result<usize, Exception> {
        self.sizes.iter().enumerate().try_fold(0, |offset, (dimension, &size)| {
            let index = machine.heap.arg(place, dimension);
            match usize::try_from(machine.expect_integer(index)?) {
                Ok(position) if position < size => Ok(offset * size + position),
                _ => Err(Exception::domain("array_index", index).note(format!(
                    "index {} runs from 0 to {}",
                    dimension + 1,
                    size - 1
                ))),
            }
        })
    }

    #[inline]
    fn admit(&self, machine: &mut Machine, value: Term) -> Result<Value, Exception> {
        match self.element {
            Element::Prolog => {}
            Element::Integer => _ = machine.expect_integer(value)?,
            Element::Float if matches!(machine.heap.view(value), View::Float(_)) => {}
            Element::Float => return Err(Exception::expected("float", value)),
            Element::Byte => return Ok(Value::Immediate(usize::from(machine.expect_integer(value)? as u8).into())),
        }
        Ok(Value::of(&mut machine.heap, value))
    }
}

impl Reference {
    fn get(&self, machine: &mut Machine) -> Term {
        machine.heap.global(self.key).unwrap_or_else(|| {
            let initial = self.initial.load(&mut machine.heap);
            machine.heap.set_global(self.key, initial);
            initial
        })
    }
}

pub(super) fn new_variable(machine: &mut Machine, name: Term, initial: Option<Term>) -> Result<Variable, Exception> {
    machine.expect_atom(name)?;
    let value = initial.map_or(Value::Unbound, |initial| Value::of(&mut machine.heap, initial));
    Array::filled(machine, Vec::new(), Element::Prolog, value)
}

pub(super) fn new_reference(machine: &mut Machine, name: Term, initial: Option<Term>) -> Result<Variable, Exception> {
    machine.expect_atom(name)?;
    let initial = Value::of(&mut machine.heap, initial.unwrap_or(0.into()));
    Ok(Variable::Reference(Reference { key: new_heap_key(machine), initial }))
}

pub(super) fn new_array(machine: &mut Machine, prototype: Term, element: Option<Term>) -> Result<Variable, Exception> {
    machine.expect_callable(prototype)?;
    let size = |size| match machine.expect_count(size)? {
        0 => Err(Exception::domain("positive_integer", size)),
        size => Ok(size),
    };
    let sizes = machine.heap.args(prototype).map(size).collect::<Result<_, Exception>>()?;
    let name = element.map_or(Ok("prolog"), |element| machine.expect_atom(element).map(|name| name.name()))?;
    let &(_, element) = ELEMENTS.iter().find(|&&(known, _)| known == name).ok_or_else(|| {
        Exception::domain("array_type", Term::named(name)).help("the types are prolog, integer, float and byte")
    })?;
    let value = match element {
        Element::Prolog => Value::Unbound,
        Element::Float => Value::Immediate(machine.heap.float(0.0)),
        Element::Integer | Element::Byte => Value::Immediate(0.into()),
    };
    Array::filled(machine, sizes, element, value)
}

#[inline]
fn find(machine: &Machine, args: Args) -> Result<Option<Variable>, Exception> {
    let name = machine.expect_callable(args[0])?;
    Ok(machine.peek_state::<Variables>().and_then(|all| all.lookup(&machine.database, args.module, &name)).cloned())
}

fn visible(machine: &Machine, module: Module) -> impl Iterator<Item = (&Functor, &Variable)> {
    machine.peek_state::<Variables>().into_iter().flat_map(move |all| all.visible(&machine.database, module))
}

#[cold]
fn undeclared(machine: &Machine, args: Args) -> Exception {
    let (name, dimensions) = machine.heap.shape(args[0]).unwrap_or_default();
    let known = visible(machine, args.module).map(|(known, _)| known.name().name());
    let error = match dimensions {
        0 => Exception::existence("variable", args[0]),
        _ => Exception::existence("array", args[0])
            .note(format!("no array {name}/{dimensions} is declared with `local array(...)`")),
    };
    error.numbered(ErrorNumber::NO_SUCH_ARRAY).did_you_mean(name, known)
}

#[inline]
fn expect_array(machine: &Machine, args: Args) -> Result<Rc<Array>, Exception> {
    if let Some(Variable::Array(array)) = find(machine, args)? { Ok(array) } else { Err(undeclared(machine, args)) }
}

fn expect_reference(machine: &Machine, args: Args) -> Result<Reference, Exception> {
    let name = machine.expect_atom(args[0])?;
    let Some(Variable::Reference(reference)) = find(machine, args)? else {
        return Err(Exception::existence("reference", args[0]).help(format!("declare it: `local reference({name})`")));
    };
    Ok(reference)
}

fn setval(machine: &mut Machine, args: Args) -> Outcome {
    match (find(machine, args)?, args[0].as_atom()) {
        (Some(Variable::Array(array)), _) => {
            let (offset, value) = (array.offset(machine, args[0])?, array.admit(machine, args[1])?);
            array.values.borrow_mut()[offset] = value;
        }
        (Some(Variable::Reference(reference)), _) => machine.heap.set_global(reference.key, args[1]),
        (None, Some(name)) => {
            let variable = new_variable(machine, args[0], Some(args[1]))?;
            machine.state::<Variables>().declare(Functor::new(name, 0), args.module, false, variable);
        }
        (None, None) => return Err(undeclared(machine, args)),
    }
    Ok(true)
}

fn getval(machine: &mut Machine, args: Args) -> Outcome {
    let value = match find(machine, args)?.ok_or_else(|| undeclared(machine, args))? {
        Variable::Array(array) => array.values.borrow()[array.offset(machine, args[0])?].load(&mut machine.heap),
        Variable::Reference(reference) => reference.get(machine),
    };
    Ok(machine.unify(args[1], value))
}

#[inline]
fn add(machine: &mut Machine, args: Args, step: i64) -> Outcome {
    let array = expect_array(machine, args)?;
    let value = &mut array.values.borrow_mut()[array.offset(machine, args[0])?];
    let sum = value.clone().add(&mut machine.heap, step)?;
    *value = array.admit(machine, sum)?;
    Ok(true)
}

fn current_array(machine: &mut Machine, args: Args) -> Outcome {
    let arrays = visible(machine, args.module).filter_map(|(name, variable)| {
        if let Variable::Array(array) = variable { Some((name.name(), array.clone())) } else { None }
    });
    let mut arrays: Vec<_> = arrays.collect();
    arrays.sort_by_key(|(name, array)| (*name, array.sizes.len()));
    let heap = &mut machine.heap;
    let describe = |(name, array): (_, Rc<Array>)| {
        let sizes: Vec<Term> = array.sizes.iter().map(|&size| size.into()).collect();
        let element = ELEMENTS.iter().find(|&&(_, known)| known == array.element).map_or("", |&(name, _)| name);
        let (prototype, options) = (heap.callable(name, &sizes), heap.list(&[element, "local"].map(Term::named)));
        heap.cons(prototype, options)
    };
    let answers = arrays.into_iter().map(describe).collect();
    let question = machine.heap.cons(args[0], args[1]);
    machine.unify_each(args, question, answers)
}

fn erase_array(machine: &mut Machine, args: Args) -> Outcome {
    let name = args[0].as_atom().map_or_else(|| machine.expect_indicator(args[0]), |name| Ok(Functor::new(name, 0)))?;
    let erased = machine.state::<Variables>().remove(&name, args.module);
    erased.map(|_| true).ok_or_else(|| Exception::existence("array", args[0]).numbered(ErrorNumber::NO_SUCH_ARRAY))
}
