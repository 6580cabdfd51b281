//! Stores: hash tables from ground keys to terms, kept across failure. They list their entries oldest first.

use rustc_hash::FxHashMap;

use super::objects::{self, Object, with};
use super::value::Value;
use crate::engine::{Args, Builtin, Exception, Machine, Outcome};
use crate::term::{Charge, Heap, Term, functors};

struct Entry {
    key: Value,
    value: Value,
    serial: u64,
    _charge: Charge,
}

#[derive(Default)]
pub(super) struct Store {
    /// By the hash of the key. None is empty.
    buckets: FxHashMap<u64, Vec<Entry>>,
    count: usize,
    next_serial: u64,
}

impl Object for Store {
    const KIND: &'static str = "store";
}

pub(super) const TABLE: &[Builtin] = &[
    Builtin::det("store_create(-Store)", "Makes an empty store.", |machine, args| {
        objects::unify_new(machine, args, Store::default())
    }),
    Builtin::det("store_set(+Store, +Key, ?Value)", "Adds or replaces the entry for a ground key.", |machine, args| {
        at_key(machine, args, |heap, mut place| {
            *place.value_or(heap, Value::Unbound) = Value::of(heap, args[2]);
            Ok(true)
        })
    }),
    Builtin::det("store_insert(+Store, +Key, ?Value)", "Adds an entry; fails if the key has one.", |machine, args| {
        at_key(machine, args, |heap, mut place| {
            let (is_new, value) = (place.position.is_none(), Value::of(heap, args[2]));
            place.value_or(heap, value);
            Ok(is_new)
        })
    }),
    Builtin::det(
        "store_get(+Store, +Key, -Value)",
        "Reads the entry for a key; fails if there is none.",
        |machine, args| at_key(machine, args, |heap, mut place| Ok(place.holds(heap, args[2]))),
    ),
    Builtin::det("store_update(+Store, +Key, -Old, ?New)", "Reads an entry, and replaces it.", |machine, args| {
        at_key(machine, args, |heap, mut place| {
            let is_found = place.holds(heap, args[2]);
            if is_found && let Some(value) = place.value() {
                *value = Value::of(heap, heap.deref(args[3]));
            }
            Ok(is_found)
        })
    }),
    Builtin::det(
        "store_test_and_set(+Store, +Key, +Old, ?New)",
        "Replaces an entry that is identical to Old.",
        |machine, args| {
            at_key(machine, args, |heap, mut place| {
                let new = Value::of(heap, args[3]);
                Ok(place.value().is_some_and(|value| value.test_and_set(heap, args[2], new)))
            })
        },
    ),
    Builtin::det("store_inc(+Store, +Key)", "Adds 1 to an entry, which is 0 if it is new.", |machine, args| {
        at_key(machine, args, |heap, mut place| {
            place.value_or(heap, Value::Immediate(0.into())).add(heap, 1).map(|_| true)
        })
    }),
    Builtin::det("store_contains(+Store, +Key)", "Tests that the key has an entry.", |machine, args| {
        at_key(machine, args, |_, place| Ok(place.position.is_some()))
    }),
    Builtin::det("store_delete(+Store, +Key)", "Removes the key's entry, if it has one.", |machine, args| {
        at_key(machine, args, |_, place| {
            place.remove();
            Ok(true)
        })
    }),
    Builtin::det("store_remove(+Store, +Key, -Value)", "Reads an entry, and removes it.", |machine, args| {
        at_key(machine, args, |heap, mut place| Ok(place.holds(heap, args[2]).then(|| place.remove()).is_some()))
    }),
    Builtin::det("store_count(+Store, -Count)", "Counts the entries.", |machine, args| {
        with(machine, args, |machine, store: &mut Store| Ok(machine.unify(args[1], store.count)))
    }),
    Builtin::det("store_erase(+Store)", "Removes all the entries.", |machine, args| {
        with(machine, args, |_, store| {
            *store = Store::default();
            Ok(true)
        })
    }),
    Builtin::det("stored_keys(+Store, -Keys)", "Lists the keys.", |machine, args| {
        list(machine, args, |heap, entry| entry.key.load(heap))
    }),
    Builtin::det("stored_keys_and_values(+Store, -Pairs)", "Lists the entries as Key-Value.", |machine, args| {
        list(machine, args, |heap, entry| {
            let pair = [entry.key.load(heap), entry.value.load(heap)];
            heap.flat(functors::PAIR, &pair)
        })
    }),
    Builtin::nondet("current_store(?Name)", "Enumerates the visible names of stores.", |machine, args| {
        let names = objects::names(machine, Store::KIND, args.module);
        let names = names.into_iter().map(|(name, _)| objects::name_term(machine, name)).collect();
        machine.unify_each(args, args[0], names)
    }),
];

/// Where a key's entry is, or would be.
struct Place<'store> {
    store: &'store mut Store,
    key: Term,
    hash: u64,
    /// In its bucket.
    position: Option<usize>,
}

impl Place<'_> {
    fn value(&mut self) -> Option<&mut Value> {
        let position = self.position?;
        Some(&mut self.store.buckets.get_mut(&self.hash)?[position].value)
    }

    fn holds(&mut self, heap: &mut Heap, pattern: Term) -> bool {
        self.value().map(|value| value.load(heap)).is_some_and(|value| heap.unify(pattern, value))
    }

    /// The entry's value, which is `initial` if the entry has to be made.
    fn value_or(&mut self, heap: &mut Heap, initial: Value) -> &mut Value {
        let Store { buckets, count, next_serial } = self.store;
        let bucket = buckets.entry(self.hash).or_insert_with(|| Vec::with_capacity(1));
        let position = *self.position.get_or_insert_with(|| {
            let (key, charge) = (Value::of(heap, self.key), heap.charge(2 * size_of::<Entry>()));
            bucket.push(Entry { key, value: initial, serial: *next_serial, _charge: charge });
            (*count, *next_serial) = (*count + 1, *next_serial + 1);
            bucket.len() - 1
        });
        &mut bucket[position].value
    }

    fn remove(self) {
        let Some((position, bucket)) = self.position.zip(self.store.buckets.get_mut(&self.hash)) else { return };
        bucket.swap_remove(position);
        if bucket.is_empty() {
            self.store.buckets.remove(&self.hash);
        }
        self.store.count -= 1;
    }
}

#[inline]
fn at_key(machine: &mut Machine, args: Args, work: impl FnOnce(&mut Heap, Place) -> Outcome) -> Outcome {
    with(machine, args, |machine, store: &mut Store| {
        let (heap, key) = (&mut machine.heap, args[1]);
        if !heap.is_ground(key) {
            return Err(Exception::instantiation().note("the key of a store has no variables"));
        }
        let hash = heap.hash(key);
        let has_key = |entry: &Entry| match &entry.key {
            Value::Immediate(known) => *known == key,
            known => heap.tentatively(|heap| {
                let known = known.load(heap);
                heap.are_identical(known, key)
            }),
        };
        let position = store.buckets.get(&hash).and_then(|bucket| bucket.iter().position(has_key));
        work(heap, Place { store, key, hash, position })
    })
}

fn list(machine: &mut Machine, args: Args, item: fn(&mut Heap, &Entry) -> Term) -> Outcome {
    with(machine, args, |machine, store: &mut Store| {
        let mut entries: Vec<&Entry> = store.buckets.values().flatten().collect();
        entries.sort_unstable_by_key(|entry| entry.serial);
        let items: Vec<Term> = entries.into_iter().map(|entry| item(&mut machine.heap, entry)).collect();
        let list = machine.heap.list(&items);
        Ok(machine.unify(args[1], list))
    })
}
