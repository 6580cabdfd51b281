//! SWI-Prolog's global variables, which belong to no module.
//!
//! The term of `b_setval/2` lies on the heap, paired with a version. `nb_setval/2` keeps a copy and begins a
//! new version, which outdates that term. The first read moves a compound to the heap for good, so later reads are
//! free, and all see what `nb_setarg/3` does to it.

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
        keep(machine, machine.expect_atom(args[0])?, Kept::Nothing);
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
    kept: Kept,
}

/// What `nb_setval/2` has left.
#[derive(Clone)]
enum Kept {
    Nothing,
    Copy(Value),
    OnHeap,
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
    let global = Global { key: new_heap_key(machine), version: 0, kept: Kept::Nothing };
    work(machine.state::<Globals>().entry(name).or_insert(global))
}

/// Begins a new version, and leaves the former value to the collector.
fn keep(machine: &mut Machine, name: Atom, kept: Kept) {
    let (key, former) = change(machine, name, |global| {
        global.version += 1;
        (global.key, std::mem::replace(&mut global.kept, kept))
    });
    if let Kept::OnHeap = former {
        machine.heap.set_lasting(key, Term::NIL);
    }
}

fn set_for_good(machine: &mut Machine, args: Args) -> Outcome {
    let (name, value) = (machine.expect_atom(args[0])?, Value::of(&mut machine.heap, args[1]));
    keep(machine, name, Kept::Copy(value));
    Ok(true)
}

fn set(machine: &mut Machine, args: Args) -> Outcome {
    let name = machine.expect_atom(args[0])?;
    let (key, version) = change(machine, name, |global| (global.key, global.version));
    let versioned = machine.heap.flat(functors::PAIR, &[version.into(), args[1]]);
    machine.heap.set_global(key, versioned);
    Ok(true)
}

fn value_of(machine: &mut Machine, name: Atom) -> Option<Term> {
    let Global { key, version, kept } = machine.peek_state::<Globals>()?.get(&name)?.clone();
    let versioned = machine.heap.global(key).and_then(|versioned| machine.heap.unpack(versioned, functors::PAIR));
    match (versioned, kept) {
        (Some([current, value]), _) if current == version.into() => Some(value),
        (_, Kept::Nothing) => None,
        (_, Kept::OnHeap) => machine.heap.lasting(key),
        (_, Kept::Copy(copy)) => {
            let value = copy.load(&mut machine.heap);
            if value.is_compound() {
                machine.heap.set_lasting(key, value);
                change(machine, name, |global| global.kept = Kept::OnHeap);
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
