//! Shelves: compound terms whose arguments are set one by one, across failure. Index 0 is the whole term.

use super::objects::{self, Object, with};
use super::value::Value;
use crate::engine::{Args, Builtin, Exception, Machine, Outcome};
use crate::term::{Atom, Charge, Number, Term, functors};

pub(super) struct Shelf {
    name: Atom,
    slots: Vec<Value>,
    _charge: Charge,
}

impl Object for Shelf {
    const KIND: &'static str = "shelf";
}

pub(super) const TABLE: &[Builtin] = &[
    Builtin::det("shelf_create(+Initial, -Shelf)", "Makes a shelf with a slot for each argument.", |machine, args| {
        let shelf = Shelf::holding(machine, args[0])?;
        objects::unify_new(machine, args, shelf)
    }),
    Builtin::det(
        "shelf_create(+Functor, ?Initial, -Shelf)",
        "Makes a shelf Name/Arity with one value in all.",
        create_filled,
    ),
    Builtin::det(
        "shelf_get(+Shelf, +Index, -Value)",
        "Reads a slot, or with index 0 the whole term.",
        |machine, args| {
            with(machine, args, |machine, shelf: &mut Shelf| {
                let value = shelf.get(machine, args[1])?;
                Ok(machine.unify(args[2], value))
            })
        },
    ),
    Builtin::det("shelf_set(+Shelf, +Index, ?Value)", "Sets a slot, or with index 0 all of them.", |machine, args| {
        with(machine, args, |machine, shelf: &mut Shelf| shelf.set(machine, args[1], args[2]))
    }),
    Builtin::det(
        "shelf_test_and_set(+Shelf, +Index, +Old, ?New)",
        "Sets a slot if it is identical to Old.",
        |machine, args| {
            with(machine, args, |machine, shelf: &mut Shelf| {
                let present = shelf.get(machine, args[1])?;
                Ok(machine.heap.are_identical(present, args[2]) && shelf.set(machine, args[1], args[3])?)
            })
        },
    ),
    Builtin::det("shelf_inc(+Shelf, +Index)", "Adds 1 to an integer slot.", increment),
    Builtin::det("shelf_inc_and_get(+Shelf, +Index, -New)", "Adds 1 to an integer slot, and reads it.", increment),
    Builtin::det("shelf_dec(+Shelf, +Index)", "Takes 1 from an integer slot; fails unless it is positive.", decrement),
    Builtin::det("shelf_get_and_dec(+Shelf, +Index, -Old)", "Reads a slot, and then does as shelf_dec/2.", decrement),
    Builtin::det("shelf_size(+Shelf, -Size)", "Counts the slots.", |machine, args| {
        with(machine, args, |machine, shelf: &mut Shelf| Ok(machine.unify(args[1], shelf.slots.len())))
    }),
    Builtin::det(
        "shelf_abolish(+Shelf)",
        "Frees the shelf at once; its handle is then stale.",
        objects::abolish::<Shelf>,
    ),
];

impl Shelf {
    fn filled(machine: &mut Machine, name: Atom, size: usize, value: Value) -> Result<Shelf, Exception> {
        let bytes = size.saturating_mul(size_of::<Value>());
        machine.reserve(bytes)?;
        Ok(Shelf { name, slots: vec![value; size], _charge: machine.heap.charge(bytes) })
    }

    pub fn holding(machine: &mut Machine, initial: Term) -> Result<Shelf, Exception> {
        let functor = machine.expect_compound(initial)?;
        let mut shelf = Shelf::filled(machine, functor.name(), functor.arity(), Value::Unbound)?;
        shelf.set(machine, 0.into(), initial).map(|_| shelf)
    }

    #[inline]
    fn slot(&mut self, machine: &Machine, index: Term) -> Result<&mut Value, Exception> {
        let (position, size) = (machine.expect_count(index)?.wrapping_sub(1), self.slots.len());
        self.slots
            .get_mut(position)
            .ok_or_else(|| Exception::domain("shelf_index", index).note(format!("the shelf has the slots 1 to {size}")))
    }

    fn get(&mut self, machine: &mut Machine, index: Term) -> Result<Term, Exception> {
        if index.as_int() != Some(0) {
            return Ok(self.slot(machine, index)?.load(&mut machine.heap));
        }
        let mut values = Vec::with_capacity(self.slots.len());
        for slot in &self.slots {
            values.push(slot.load(&mut machine.heap));
            machine.check_memory(0)?;
        }
        Ok(machine.heap.compound(self.name, &values))
    }

    fn set(&mut self, machine: &mut Machine, index: Term, value: Term) -> Outcome {
        if index.as_int() != Some(0) {
            *self.slot(machine, index)? = Value::of(&mut machine.heap, value);
            return Ok(true);
        }
        let functor = machine.expect_compound(value)?;
        if (functor.name(), functor.arity()) != (self.name, self.slots.len()) {
            let note = format!("the shelf holds a term {}/{}", self.name, self.slots.len());
            return Err(Exception::domain("shelf_term", value).note(note));
        }
        for (position, slot) in self.slots.iter_mut().enumerate() {
            let argument = machine.heap.arg(value, position);
            *slot = Value::of(&mut machine.heap, argument);
            machine.check_memory(0)?;
        }
        Ok(true)
    }
}

fn create_filled(machine: &mut Machine, args: Args) -> Outcome {
    let [name, size] =
        machine.heap.unpack(args[0], functors::SLASH).ok_or_else(|| machine.wrong_type("functor", args[0]))?;
    let (name, size, value) =
        (machine.expect_atom(name)?, machine.expect_count(size)?, Value::of(&mut machine.heap, args[1]));
    let shelf = Shelf::filled(machine, name, size, value)?;
    objects::unify_new(machine, args, shelf)
}

fn increment(machine: &mut Machine, args: Args) -> Outcome {
    with(machine, args, |machine, shelf: &mut Shelf| {
        let new = shelf.slot(machine, args[1])?.add(&mut machine.heap, 1)?;
        Ok(args.get(2).is_none_or(|result| machine.unify(result, new)))
    })
}

fn decrement(machine: &mut Machine, args: Args) -> Outcome {
    with(machine, args, |machine, shelf: &mut Shelf| {
        let slot = shelf.slot(machine, args[1])?;
        let old = slot.load(&mut machine.heap);
        let is_negative = |count: Number| count.is_integer() && count.is_negative();
        if old.as_int().map_or_else(|| machine.heap.as_number(old).is_some_and(is_negative), |count| count <= 0) {
            return Ok(false);
        }
        slot.add(&mut machine.heap, -1)?;
        Ok(args.get(2).is_none_or(|result| machine.unify(result, old)))
    })
}
