//! Records: sequences of terms under a key. A key that no module declares is shared by the whole program.

use std::collections::BTreeMap;
use std::ops::Bound;

use super::objects::{self, NamedObjects, Object};
use crate::database::{End, Module};
use crate::engine::{Args, Builtin, Exception, Machine, Outcome};
use crate::term::{Handle, Heap, Stored, Term, View};

const REFERENCE: &str = "dbref";

/// By rank: an entry's serial number, negated if it was added at the front.
#[derive(Default)]
pub(super) struct Record(BTreeMap<i64, Stored>);

impl Object for Record {
    const KIND: &'static str = "record";
}

/// Of the latest entry in any record; a state of the machine.
#[derive(Default)]
struct Serial(i64);

struct Reference {
    record: Handle,
    rank: i64,
}

pub(super) const TABLE: &[Builtin] = &[
    Builtin::det("record_create(-Record)", "Makes an empty record, whose handle serves as a key.", |machine, args| {
        objects::unify_new(machine, args, Record::default())
    }),
    Builtin::det("record(+Key, ?Term)", "The same as recordz/2.", append),
    Builtin::det("recordz(+Key, ?Term)", "Adds a copy of Term after the others under Key.", append),
    Builtin::det("recordz(+Key, ?Term, -Reference)", "The same, and gives a reference to the entry.", append),
    Builtin::det("recorda(+Key, ?Term)", "Adds a copy of Term before the others under Key.", prepend),
    Builtin::det("recorda(+Key, ?Term, -Reference)", "The same, and gives a reference to the entry.", prepend),
    Builtin::det("rerecord(+Key, ?Term)", "Makes Term the only entry under Key.", |machine, args| {
        erase_all(machine, args).and_then(|_| append(machine, args))
    }),
    Builtin::nondet("recorded(+Key, ?Term)", "Enumerates the terms under Key.", recorded),
    Builtin::nondet("recorded(+Key, ?Term, -Reference)", "The same, with a reference to each entry.", recorded),
    Builtin::det("recorded_list(+Key, -Terms)", "Lists the terms under Key.", |machine, args| {
        let terms: Vec<Term> =
            read(machine, args, |heap, Record(entries)| entries.values().map(|term| heap.load(term)).collect())?;
        let list = machine.heap.list(&terms);
        Ok(machine.unify(args[1], list))
    }),
    Builtin::det("recorded_count(+Key, -Count)", "Counts the terms under Key.", |machine, args| {
        read(machine, args, |_, Record(entries)| entries.len()).map(|count| machine.unify(args[1], count))
    }),
    Builtin::det(
        "referenced_record(+Reference, -Term)",
        "Reads the entry that a reference stands for.",
        |machine, args| {
            let term =
                at_reference(machine, args[0], |heap, Record(entries), rank| Some(heap.load(entries.get(&rank)?)))?;
            Ok(machine.unify(args[1], term))
        },
    ),
    Builtin::det("erase(+Reference)", "Removes the entry that a reference stands for.", |machine, args| {
        at_reference(machine, args[0], |_, Record(entries), rank| entries.remove(&rank)).map(|_| true)
    }),
    Builtin::det("erase(+Key, ?Term)", "Removes the first entry under Key that unifies with Term.", erase),
    Builtin::det("erase_all(+Key)", "Removes all the entries under Key.", erase_all),
    Builtin::det("is_record(+Key)", "Tests that Key has an entry.", is_record),
    Builtin::nondet("current_record(?Key)", "Enumerates the keys that have entries.", current_record),
];

/// Works on the record of the first argument, or gives the default if its key has none.
fn read<R: Default>(
    machine: &mut Machine,
    args: Args,
    work: impl FnOnce(&mut Heap, &mut Record) -> R,
) -> Result<R, Exception> {
    let Some(handle) = objects::find(machine, Record::KIND, args[0], args.module)? else { return Ok(R::default()) };
    objects::open(&handle, |record| Ok(work(&mut machine.heap, record)))
}

fn append(machine: &mut Machine, args: Args) -> Outcome {
    add(machine, args, End::Back)
}

fn prepend(machine: &mut Machine, args: Args) -> Outcome {
    add(machine, args, End::Front)
}

fn add(machine: &mut Machine, args: Args, end: End) -> Outcome {
    let handle = match objects::find(machine, Record::KIND, args[0], args.module)? {
        Some(handle) => handle,
        None => {
            let (name, handle) = (machine.expect_callable(args[0])?, objects::create(Record::default()));
            let home = if machine.database.scope(args.module).is_system { args.module } else { Module::KERNEL };
            machine.state::<NamedObjects>().declare((Record::KIND, name), home, home == Module::KERNEL, handle.clone());
            handle
        }
    };
    let Serial(serial) = machine.state();
    *serial += 1;
    let rank = if end == End::Front { -*serial } else { *serial };
    objects::open(&handle, |Record(entries)| Ok(entries.insert(rank, machine.heap.store(args[1]))))?;
    Ok(unify_reference(machine, args, handle, rank))
}

/// With the third argument, if there is one.
fn unify_reference(machine: &mut Machine, args: Args, record: Handle, rank: i64) -> bool {
    args.get(2).is_none_or(|result| {
        let reference =
            machine.heap.handle(Handle::with_id(REFERENCE, rank.unsigned_abs(), Reference { record, rank }));
        machine.unify(result, reference)
    })
}

fn at_reference<R>(
    machine: &mut Machine,
    term: Term,
    work: impl FnOnce(&mut Heap, &mut Record, i64) -> Option<R>,
) -> Result<R, Exception> {
    let reference = if let View::Handle(handle) = machine.heap.view(term) { handle.object() } else { None };
    let Reference { record, rank } = reference.ok_or_else(|| Exception::expected("db_reference", term))?;
    let (record, rank) = (record.clone(), *rank);
    let found = objects::open(&record, |record| Ok(work(&mut machine.heap, record, rank)))?;
    found.ok_or_else(|| Exception::existence("db_reference", term).note("its entry has been erased"))
}

impl Record {
    /// The rank and a copy of the first entry from `start` on that unifies with `pattern`.
    fn first_like(&self, heap: &mut Heap, start: i64, pattern: Term) -> Option<(i64, Term)> {
        let mut fits = |stored: &Stored| {
            heap.tentatively(|heap| {
                let term = heap.load(stored);
                heap.unify(pattern, term)
            })
        };
        let (&rank, stored) = self.0.range(start..).find(|(_, stored)| pattern.is_var() || fits(stored))?;
        Some((rank, heap.load(stored)))
    }
}

fn recorded(machine: &mut Machine, args: Args) -> Outcome {
    let Some(handle) = objects::find(machine, Record::KIND, args[0], args.module)? else { return Ok(false) };
    let start = args.retry.map_or(i64::MIN, u64::cast_signed);
    let found = objects::open(&handle, |record: &mut Record| {
        let later = |rank| record.0.range((Bound::Excluded(rank), Bound::Unbounded)).next().map(|(&next, _)| next);
        Ok(record.first_like(&mut machine.heap, start, args[1]).map(|(rank, term)| (rank, term, later(rank))))
    })?;
    let Some((rank, term, next)) = found else { return Ok(false) };
    if let Some(next) = next {
        machine.retry_later(args, next.cast_unsigned());
    }
    Ok(machine.unify(args[1], term) && unify_reference(machine, args, handle, rank))
}

fn erase(machine: &mut Machine, args: Args) -> Outcome {
    read(machine, args, |heap, record| {
        let found = record.first_like(heap, i64::MIN, args[1]);
        found.is_some_and(|(rank, term)| record.0.remove(&rank).is_some() && heap.unify(args[1], term))
    })
}

fn erase_all(machine: &mut Machine, args: Args) -> Outcome {
    read(machine, args, |_, Record(entries)| entries.clear()).map(|()| true)
}

fn is_record(machine: &mut Machine, args: Args) -> Outcome {
    read(machine, args, |_, Record(entries)| !entries.is_empty())
}

fn current_record(machine: &mut Machine, args: Args) -> Outcome {
    if !args[0].is_var() {
        return is_record(machine, args);
    }
    let mut keys = Vec::new();
    for (name, handle) in objects::names(machine, Record::KIND, args.module) {
        if objects::open(&handle, |Record(entries)| Ok(!entries.is_empty()))? {
            keys.push(objects::name_term(machine, name));
        }
    }
    machine.unify_each(args, args[0], keys)
}
