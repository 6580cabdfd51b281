//! Dicts as arguments: the forms in which keys and pairs may be given, and the errors about them.

use super::structs::listed;
use crate::database::Module;
use crate::engine::{Args, Exception, Formal, Machine};
use crate::error_number::ErrorNumber;
use crate::term::{Dict, Heap, Key, Term, functors};

#[inline]
pub fn expect_dict(machine: &Machine, term: Term) -> Result<Dict, Exception> {
    machine.heap.as_dict(term).ok_or_else(|| machine.wrong_type("dict", term))
}

/// Of a dereferenced term.
#[inline]
pub fn expect_key(machine: &Machine, term: Term) -> Result<Key, Exception> {
    Key::new(term).ok_or_else(|| machine.wrong_type("dict-key", term).help("a key is an atom or a small integer"))
}

/// The pairs of a dict, or of a list of `Key = Value`, `Key - Value`, `Key:Value` or `Key(Value)`.
pub fn expect_pairs(machine: &Machine, data: Term) -> Result<Vec<(Key, Term)>, Exception> {
    if let Some(dict) = machine.heap.as_dict(data) {
        return Ok(dict.pairs(&machine.heap).collect());
    }
    if data != Term::NIL && machine.heap.uncons(data).is_none() {
        return Err(machine.wrong_type("dict-data", data).help("give a dict, or a list of Key = Value"));
    }
    machine.expect_list(data)?.into_iter().map(|item| expect_pair(machine, item)).collect()
}

fn expect_pair(machine: &Machine, item: Term) -> Result<(Key, Term), Exception> {
    let heap = &machine.heap;
    match heap.functor(item) {
        Some(functors::EQUALS | functors::PAIR | functors::COLON) => {
            Ok((expect_key(machine, heap.arg(item, 0))?, heap.arg(item, 1)))
        }
        Some(functor) if functor.arity() == 1 => Ok((functor.name().into(), heap.arg(item, 0))),
        _ => Err(machine.wrong_type("key-value", item).help("write Key = Value, Key - Value, Key:Value or Key(Value)")),
    }
}

/// A dict as it is, or a list of pairs as a dict with an unbound tag.
#[inline]
pub fn expect_dict_or_pairs(machine: &mut Machine, data: Term) -> Result<Dict, Exception> {
    if let Some(dict) = machine.heap.as_dict(data) {
        return Ok(dict);
    }
    let (pairs, tag) = (expect_pairs(machine, data)?, machine.heap.new_var());
    let dict = build(&mut machine.heap, tag, pairs)?;
    expect_dict(machine, dict)
}

/// A dict from pairs in any order.
pub fn build(heap: &mut Heap, tag: Term, pairs: Vec<(Key, Term)>) -> Result<Term, Exception> {
    heap.dict(tag, pairs).map_err(|key| duplicate_key(heap, key))
}

/// Unifies `key` and `value` with the next pair that fits, and returns its position. The built-in is tried
/// again only if another pair fits too.
pub fn unify_each_pair(machine: &mut Machine, args: Args, dict: Dict, [key, value]: [Term; 2]) -> Option<usize> {
    let unify_pair = |heap: &mut Heap, position: usize| {
        heap.unify(key, dict.keys(heap)[position].term()) && heap.unify(value, dict.value(heap, position))
    };
    let positions = args.retry.unwrap_or(0) as usize..dict.keys(&machine.heap).len();
    let mut fitting = positions.filter(|&position| machine.heap.tentatively(|heap| unify_pair(heap, position)));
    let (first, next) = (fitting.next(), fitting.next());
    if let Some(next) = next {
        machine.retry_later(args, next as u64);
    }
    first.filter(|&position| unify_pair(&mut machine.heap, position))
}

#[cold]
pub fn duplicate_key(heap: &mut Heap, key: Key) -> Exception {
    let formal = heap.build("duplicate_key", &[key.term()]);
    Exception::from(Formal::Other(formal))
        .numbered(ErrorNumber::RANGE)
        .note(format!("duplicate key {key}: a dict has each key once"))
}

#[cold]
pub fn missing_key(machine: &mut Machine, dict: Dict, key: Key, module: Module) -> Exception {
    let error = absence(&mut machine.heap, dict.term(), key);
    let (keys, shown) = (dict.keys(&machine.heap), |key: &Key| machine.excerpt(key.term(), module));
    let present = if keys.is_empty() {
        "it is empty".to_owned()
    } else {
        format!("its keys are {}", listed(keys.iter().map(shown)))
    };
    let names = keys.iter().filter_map(|key| Some(key.term().as_atom()?.name()));
    error.note(format!("the dict has no key {}", shown(&key))).note(present).did_you_mean(&key.to_string(), names)
}

/// SWI-Prolog's term for a key that is not there.
pub(super) fn absence(heap: &mut Heap, record: Term, key: Key) -> Exception {
    let formal = heap.build("existence_error", &[Term::named("key"), key.term(), record]);
    Exception::from(Formal::Other(formal)).numbered(ErrorNumber::NO_SUCH_OBJECT)
}
