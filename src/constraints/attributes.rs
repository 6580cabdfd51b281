//! The attributes that programs give to variables. Their handlers are called from `stdlib/attributes.ecl`.

use rustc_hash::FxHashMap;

use super::store::Store;
use super::variable::{COPIED_ATTRIBUTES, EVENTS, PRIVATE_ATTRIBUTES, elements, has_domain, peek, traits, waits};
use super::waking::attribute_library;
use super::work::{Done, Work, native, require};
use crate::engine::{Args, Builtin, Exception, Formal, Machine, Outcome};
use crate::term::{Atom, Attribute, Heap, Term, functors};

pub const NATIVES: &[Builtin] = &[
    native!("$is_attributed", |work, args| require(is_attributed(work.machine, args[0]))),
    native!("$declare_attribute", |work, args| {
        let name = work.machine.expect_atom(args[0])?;
        work.machine.state::<Declared>().0.insert(name, args[1] == Term::TRUE);
        Ok(())
    }),
    native!("$slot", |work, args| require(args[0].is_var() && slot(work.machine, args)?)),
    native!("$plain_copy", |work, args| {
        let copy = plain_copy(&mut work.machine.heap, args[0]);
        work.unify(args[1], copy)
    }),
    native!("$pairs", |work, args| {
        let heap = &mut work.machine.heap;
        let (which, index) = place_of(heap, args[1]);
        let pairs: Vec<Term> = elements(heap, peek(heap, args[0], which, index)).collect();
        let pairs: Vec<Term> = pairs.into_iter().map(|pair| heap.flat(functors::PAIR, &heap.flat_pair(pair))).collect();
        let list = heap.list(&pairs);
        work.unify(args[2], list)
    }),
    native!("$get_attr", |work, args| {
        let name = work.machine.expect_atom(args[1])?;
        let pair =
            find(&work.machine.heap, peek(&work.machine.heap, args[0], Attribute::Copied, COPIED_ATTRIBUTES), name);
        require(pair.is_some_and(|pair| work.machine.unify(args[2], work.machine.heap.field(pair, 1))))
    }),
    native!("$put_attr", |work, args| {
        let name = work.machine.expect_atom(args[1])?;
        if !args[0].is_var() {
            return Err(Exception::from(Formal::Uninstantiation(args[0])).into());
        }
        let heap = &mut work.machine.heap;
        let traits = traits(heap, args[0]);
        let pair = pair_in(heap, traits, COPIED_ATTRIBUTES, name);
        heap.set_field(pair, 1, args[2]);
        Ok(())
    }),
    native!("$del_attr", |work, args| {
        let (name, heap) = (work.machine.expect_atom(args[1])?, &mut work.machine.heap);
        let pairs = peek(heap, args[0], Attribute::Copied, COPIED_ATTRIBUTES);
        if let Some(gone) = find(heap, pairs, name) {
            let others: Vec<Term> = elements(heap, pairs).filter(|&pair| pair != gone).collect();
            let (others, traits) = (heap.list(&others), traits(heap, args[0]));
            heap.set_field(traits, COPIED_ATTRIBUTES, others);
        }
        Ok(())
    }),
];

/// The names that `meta_attribute/2` has declared, and whether each has a handler for copying; a state of the machine.
#[derive(Default)]
struct Declared(FxHashMap<Atom, bool>);

pub fn is_attribute_name(machine: &Machine, name: Atom) -> bool {
    machine.peek_state::<Declared>().is_some_and(|declared| declared.0.contains_key(&name))
}

/// As `copy_term/2` copies: with domains, and with what the handlers of attributes add.
pub fn copy(machine: &mut Machine, term: Term) -> Result<Term, Exception> {
    let has_handlers = |Declared(declared): &Declared| declared.values().any(|&copies| copies);
    if !machine.heap.has_marks() || !machine.peek_state().is_some_and(has_handlers) {
        return Ok(machine.heap.copy(term));
    }
    let heap = &mut machine.heap;
    let variables = heap.variables(term);
    let variables = heap.list(&variables);
    let both = heap.flat(functors::PAIR, &[term, variables]);
    let both = heap.copy(both);
    let goal = heap.build("copied", &[variables, heap.arg(both, 1)]);
    machine.solve_once(goal, attribute_library())?;
    Ok(machine.heap.arg(both, 0))
}

/// A copy whose variables have neither domains nor attributes.
pub fn plain_copy(heap: &mut Heap, term: Term) -> Term {
    let copy = heap.copy(term);
    for var in heap.variables(copy).into_iter().filter(|var| var.is_marked()) {
        let plain = heap.new_var();
        heap.bind_quietly(var, plain);
    }
    copy
}

/// Whether a dereferenced term is a variable that has a domain, an attribute, or a goal that waits for it.
pub fn is_attributed(machine: &mut Machine, term: Term) -> bool {
    if !term.is_var() || !term.is_marked() {
        return false;
    }
    let store = Store::of(machine);
    let private = |index| peek(store.heap, term, Attribute::Private, index);
    has_domain(store.heap, term)
        || [private(PRIVATE_ATTRIBUTES), peek(store.heap, term, Attribute::Copied, COPIED_ATTRIBUTES)] != [Term::NIL; 2]
        || EVENTS
            .iter()
            .any(|&event| elements(store.heap, private(event as usize)).any(|watcher| store.is_alive(watcher)))
}

fn place_of(heap: &Heap, kind: Term) -> (Attribute, usize) {
    match heap.shape(kind) {
        Some(("copied", 0)) => (Attribute::Copied, COPIED_ATTRIBUTES),
        _ => (Attribute::Private, PRIVATE_ATTRIBUTES),
    }
}

fn find(heap: &Heap, pairs: Term, name: Atom) -> Option<Term> {
    elements(heap, pairs).find(|&pair| heap.field(pair, 0) == name.into())
}

/// The pair for a name in a field of the traits or the waits. A new one has an unbound value.
fn pair_in(heap: &mut Heap, record: Term, index: usize, name: Atom) -> Term {
    find(heap, heap.field(record, index), name).unwrap_or_else(|| {
        let value = heap.new_var();
        let pair = heap.flat(functors::PAIR, &[name.into(), value]);
        let pairs: Vec<Term> = elements(heap, heap.field(record, index)).chain([pair]).collect();
        let pairs = heap.list(&pairs);
        heap.set_field(record, index, pairs);
        pair
    })
}

/// `'$attribute'(Var, Name, Attribute)`, which fails for a plain variable.
pub fn attribute(machine: &mut Machine, args: Args) -> Outcome {
    Ok(args[0].is_var() && args[0].is_marked() && slot(machine, args)?)
}

/// As in ECLiPSe, an attribute that is missing is a variable that may be bound.
fn slot(machine: &mut Machine, args: Args) -> Outcome {
    let (name, heap) = (machine.expect_atom(args[1])?, &mut machine.heap);
    let waits = waits(heap, args[0]);
    let pair = pair_in(heap, waits, PRIVATE_ATTRIBUTES, name);
    Ok(heap.unify(args[2], heap.field(pair, 1)))
}
