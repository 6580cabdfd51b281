//! SWI-Prolog's global variables, which belong to no module.
//!
//! The term of `b_setval/2` lies on the heap, paired with a version. `nb_setval/2` keeps a copy and begins a
//! new version, which outdates that term. The first read puts the copy on the heap, so later ones are free.

use rustc_hash::FxHashMap;

use super::value::Value;
use crate::engine::{Args, Builtin, Exception, Machine, Outcome};
use crate::error_number::ErrorNumber;
use crate::term::{Atom, Term, functors};

pub(super) const TABLE: &[Builtin] = &[
    Builtin::det("nb_setval(+Name, ?Value)", "Gives a global variable a copy of Value, for good.", set_for_good)
        .library(),
    Builtin::det("b_setval(+Name, ?Value)", "Gives a global variable Value itself, until backtracking.", set).library(),
    Builtin::det("nb_getval(+Name, -Value)", "Reads a global variable.", get).library(),
    Builtin::det("b_getval(+Name, -Value)", "The same as nb_getval/2.", get).library(),
    Builtin::det("nb_delete(+Name)", "Removes a global variable.", |machine, args| {
        change(machine, machine.expect_atom(args[0])?, |global| {
            (global.version, global.kept) = (global.version + 1, None)
        });
        Ok(true)
    })
    .library(),
    Builtin::nondet("nb_current(?Name, ?Value)", "Enumerates the global variables that have a value.", current)
        .library(),
];

#[derive(Clone)]
struct Global {
    key: u32,
    version: usize,
    kept: Option<Value>,
}

type Globals = FxHashMap<Atom, Global>;

#[derive(Default)]
struct HeapKeys(u32);

/// A key for `Heap::global` that nothing has used.
pub(super) fn new_heap_key(machine: &mut Machine) -> u32 {
    let HeapKeys(latest) = machine.state();
    *latest += 1;
    *latest
}

fn change<R>(machine: &mut Machine, name: Atom, work: impl FnOnce(&mut Global) -> R) -> R {
    if let Some(global) = machine.state::<Globals>().get_mut(&name) {
        return work(global);
    }
    let global = Global { key: new_heap_key(machine), version: 0, kept: None };
    work(machine.state::<Globals>().entry(name).or_insert(global))
}

fn set_for_good(machine: &mut Machine, args: Args) -> Outcome {
    let (name, value) = (machine.expect_atom(args[0])?, Value::of(&mut machine.heap, args[1]));
    change(machine, name, |global| (global.version, global.kept) = (global.version + 1, Some(value)));
    Ok(true)
}

fn set(machine: &mut Machine, args: Args) -> Outcome {
    let name = machine.expect_atom(args[0])?;
    let (key, version) = change(machine, name, |global| (global.key, global.version));
    put_on_heap(machine, key, version, args[1]);
    Ok(true)
}

fn put_on_heap(machine: &mut Machine, key: u32, version: usize, value: Term) {
    let versioned = machine.heap.flat(functors::PAIR, &[version.into(), value]);
    machine.heap.set_global(key, versioned);
}

fn value_of(machine: &mut Machine, name: Atom) -> Option<Term> {
    let Global { key, version, kept } = machine.peek_state::<Globals>()?.get(&name)?.clone();
    match machine.heap.global(key).and_then(|versioned| machine.heap.unpack(versioned, functors::PAIR)) {
        Some([current, value]) if current == version.into() => Some(value),
        _ => {
            let value = kept?.load(&mut machine.heap);
            if value.is_compound() {
                put_on_heap(machine, key, version, value);
            }
            Some(value)
        }
    }
}

fn get(machine: &mut Machine, args: Args) -> Outcome {
    let name = machine.expect_atom(args[0])?;
    let value = value_of(machine, name).ok_or_else(|| {
        let known = machine.state::<Globals>().keys().map(|known| known.name());
        Exception::existence("variable", args[0]).numbered(ErrorNumber::NO_SUCH_ARRAY).did_you_mean(name.name(), known)
    })?;
    Ok(machine.unify(args[1], value))
}

fn current(machine: &mut Machine, args: Args) -> Outcome {
    let mut names: Vec<Atom> = match args[0].as_atom() {
        Some(name) => vec![name],
        None => machine.state::<Globals>().keys().copied().collect(),
    };
    names.sort();
    let entry = |name: Atom| value_of(machine, name).map(|value| machine.heap.cons(name.into(), value));
    let entries = names.into_iter().filter_map(entry).collect();
    let question = machine.heap.cons(args[0], args[1]);
    machine.unify_each(args, question, entries)
}
