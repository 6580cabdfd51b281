//! What `Record.Function` evaluates to: a key, `get`, `put`, or a function of the tag's module.

use super::dicts::{self, expect_dict_or_pairs, expect_key};
use super::{Record, replace_own_fields};
use crate::database::Module;
use crate::engine::{Args, Exception, Machine, Outcome, Step};
use crate::term::{Functor, Key, Term, atoms, functors};

/// `'.'(Record, Function, Value)`. An error is about the dot as it was written.
pub fn evaluate_dot(machine: &mut Machine, args: Args) -> Result<Step, Exception> {
    evaluate(machine, args).map_err(|error| error.about(machine.heap.flat(functors::DOT, &[args[0], args[1]])))
}

#[inline]
fn evaluate(machine: &mut Machine, args: Args) -> Result<Step, Exception> {
    let (function, module) = (args[1], args.module);
    let record = match Record::of(machine, args[0], module) {
        Some(record) => record,
        None => indirect_record(machine, args[0], module)?,
    };
    let Some(functor) = machine.heap.functor(function) else {
        if function.is_var() {
            return enumerate(machine, args, record, &[function], None).map(Step::from);
        }
        let key = expect_key(machine, function)?;
        let value = record.select(machine, key).ok_or_else(|| record.missing(machine, key, module))?;
        return Ok(machine.unify(args[2], value).into());
    };
    let argument = |index| machine.heap.arg(function, index);
    let value = match (functor.name(), functor.arity()) {
        (atoms::GET, arity @ (1 | 2)) => {
            let (path, default) = (argument(0), (arity == 2).then(|| argument(1)));
            return get(machine, args, record, path, default).map(Step::from);
        }
        (atoms::PUT, 1) => {
            let new = argument(0);
            put_all(machine, record, new, module)?
        }
        (atoms::PUT, 2) => {
            let (path, value) = (argument(0), argument(1));
            put(machine, record, path, value, module)?
        }
        _ => return call_function(machine, args, &record, functor),
    };
    Ok(machine.unify(args[2], value).into())
}

/// What else may stand before a dot: an element such as `Points[2]`, or a list of pairs.
#[cold]
fn indirect_record(machine: &mut Machine, mut term: Term, module: Module) -> Result<Record, Exception> {
    if let Some([array, indices]) = machine.heap.unpack(term, functors::SUBSCRIPT) {
        term = machine.subscript(array, indices, module)?;
    }
    let found =
        Record::of(machine, term, module).or_else(|| expect_dict_or_pairs(machine, term).ok().map(Record::Dict));
    found.ok_or_else(|| {
        let error = machine.wrong_type("dict", term);
        if term.is_var() {
            return error
                .note("what stands before the dot is still unbound")
                .help("a dot is evaluated just before the goal that holds it, or first of all if it is in a head");
        }
        let found = machine.excerpt(term, module);
        error.note(format!("the dot needs a dict, or a struct that is visible in module {module}, and found {found}"))
    })
}

/// The keys of `Key1/Key2/...`, any of which may be unbound.
fn key_path(machine: &Machine, mut path: Term) -> Result<Vec<Term>, Exception> {
    let mut keys = Vec::new();
    if !machine.heap.is_acyclic(path) {
        return Err(machine.wrong_type("dict-key", path));
    }
    while let Some([outer, last]) = machine.heap.unpack(path, functors::SLASH) {
        keys.push(last);
        path = outer;
    }
    keys.push(path);
    keys.reverse();
    keys.iter().filter(|key| !key.is_var()).try_for_each(|&key| expect_key(machine, key).map(drop))?;
    Ok(keys)
}

fn get(machine: &mut Machine, args: Args, record: Record, path: Term, default: Option<Term>) -> Outcome {
    let found = match Key::new(path) {
        Some(key) => record.select(machine, key),
        None => {
            let keys = key_path(machine, path)?;
            let Some(keys) = keys.iter().copied().map(Key::new).collect::<Option<Vec<Key>>>() else {
                return enumerate(machine, args, record, &keys, default);
            };
            keys.into_iter()
                .try_fold(record.term(), |term, key| Record::of(machine, term, args.module)?.select(machine, key))
        }
    };
    Ok(found.or(default).is_some_and(|value| machine.unify(args[2], value)))
}

/// Gives each value at the end of a path that has variables, and binds those to the keys on the way.
fn enumerate(machine: &mut Machine, args: Args, record: Record, keys: &[Term], default: Option<Term>) -> Outcome {
    // The commonest case need not list the pairs first.
    if let (Some(dict), &[key], None) = (machine.heap.as_dict(args[0]), keys, default) {
        return Ok(dicts::unify_each_pair(machine, args, dict, [key, args[2]]).is_some());
    }
    // Each way is a list of keys, the innermost first, and what they lead to.
    let mut ways = vec![(Term::NIL, record.term())];
    for &wanted in keys {
        for (way, term) in std::mem::take(&mut ways) {
            let Some(record) = Record::of(machine, term, args.module) else { continue };
            let entries = match Key::new(wanted) {
                Some(key) => record.select(machine, key).map(|value| (key, value)).into_iter().collect(),
                None => record.entries(&machine.heap),
            };
            machine.reserve_cells(ways.len() + entries.len(), 8).and_then(|()| machine.check_interrupt())?;
            ways.extend(entries.into_iter().map(|(key, value)| (machine.heap.cons(key.term(), way), value)));
        }
    }
    let heap = &mut machine.heap;
    let pattern = keys.iter().fold(Term::NIL, |way, &key| heap.cons(key, way));
    if let Some(default) = default
        && !ways.iter().any(|&(way, _)| heap.can_unify(way, pattern))
    {
        return Ok(heap.unify(args[2], default));
    }
    let candidates = ways.into_iter().map(|(way, value)| heap.cons(value, way)).collect();
    let wanted = heap.cons(args[2], pattern);
    machine.unify_each(args, wanted, candidates)
}

fn put_all(machine: &mut Machine, record: Record, new: Term, module: Module) -> Result<Term, Exception> {
    let new = match Record::of(machine, new, module) {
        Some(source @ Record::Struct(..)) => {
            let pairs = source.entries(&machine.heap);
            dicts::build(&mut machine.heap, Term::NIL, pairs)?
        }
        _ => new,
    };
    let new = expect_dict_or_pairs(machine, new)?;
    match record {
        Record::Dict(dict) => Ok(dict.merge(&mut machine.heap, new)),
        Record::Struct(term, declared) => {
            let changes = Record::Dict(new).entries(&machine.heap);
            let (term, others) = replace_own_fields(machine, term, &declared, changes, module)?;
            others.into_iter().try_fold(term, |term, (key, value)| {
                Record::Struct(term, declared.clone()).put(machine, key, value, module)
            })
        }
    }
}

/// A level of the path that is missing, or is no record, becomes a new dict.
fn put(machine: &mut Machine, mut record: Record, path: Term, value: Term, module: Module) -> Result<Term, Exception> {
    if let Some(key) = Key::new(path) {
        return record.put(machine, key, value, module);
    }
    let mut holders = Vec::new();
    for key in key_path(machine, path)? {
        let key = expect_key(machine, key)?;
        let inner = match record.select(machine, key).and_then(|inner| Record::of(machine, inner, module)) {
            Some(inner) => inner,
            None => empty_record(machine, &record, key)?,
        };
        holders.push((std::mem::replace(&mut record, inner), key));
    }
    holders.into_iter().try_rfold(value, |inner, (holder, key)| holder.put(machine, key, inner, module))
}

/// What starts a new level under `key`: the struct that is the field's type, or else a dict.
fn empty_record(machine: &mut Machine, holder: &Record, key: Key) -> Result<Record, Exception> {
    if let (Record::Struct(_, declared), Some(name)) = (holder, key.term().as_atom())
        && let Some([.., place]) = machine.database.field_path(declared, name).as_deref()
        && let Some(inner) = machine.database.inner_struct(&place.owner, place.field())
    {
        return Ok(Record::Struct(machine.heap.most_general(inner.functor), inner.clone()));
    }
    expect_dict_or_pairs(machine, Term::NIL).map(Record::Dict)
}

/// Calls `Name(Args..., Record, Value)` in the module that the tag names, exported or not. A function that is
/// not there may be the caller's, or one that was defined at the prompt.
fn call_function(machine: &mut Machine, args: Args, record: &Record, function: Functor) -> Result<Step, Exception> {
    let (tag, declarer) = match record {
        Record::Dict(dict) => (dict.tag(&machine.heap), args.module),
        Record::Struct(_, declared) => (declared.name().into(), declared.home),
    };
    let home = machine.expect_atom(tag).map(Module).map_err(|error| {
        error.note(format!("the dict's tag must name the module that defines the function {function}"))
    })?;
    let predicate = function.extended(2);
    for module in [home, declarer, args.module, Module::DEFAULT] {
        let database = &machine.database;
        let found = database.has_module(module).then(|| database.lookup(module, predicate)).flatten();
        if found.is_some_and(|id| database.procedure(id).module != Module::KERNEL) {
            let goal = machine.heap.extend_callable(args[1], &[record.term(), args[2]]);
            return Ok(goal.map_or(Step::Fail, |goal| Step::Call(goal, module)));
        }
    }
    Err(unknown_function(machine, args, record, home, function))
}

#[cold]
fn unknown_function(machine: &mut Machine, args: Args, record: &Record, home: Module, function: Functor) -> Exception {
    let (name, predicate) = (function.name(), function.extended(2));
    let indicator = machine.heap.indicator(predicate);
    let qualified = machine.heap.flat(functors::COLON, &[home.into(), indicator]);
    let reason = if machine.database.has_module(home) { "which is not defined" } else { "and there is no such module" };
    let error = Exception::existence("procedure", qualified);
    let error = error.note(format!("the function {function} is the predicate {predicate} of module {home}, {reason}"));
    if !args[1].has_frame() && record.select(machine, name.into()).is_some() {
        return error.help(format!("the key is read without brackets: `.{name}`"));
    }
    let defined = machine.database.procedures().filter(|(_, known)| known.module == home && known.definition.is_some());
    error.did_you_mean(name.name(), defined.map(|(_, known)| known.functor.name().name()).chain(["get", "put"]))
}
