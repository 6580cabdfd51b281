//! One way to read and change a field, whether a dict or a struct holds it. An update builds a new term.

use std::rc::Rc;

use super::structs::{as_struct, describe_fields, field_slot};
use super::{Occasion, Place, Struct, conform, dicts};
use crate::database::Module;
use crate::engine::{Exception, Machine};
use crate::term::{Dict, Heap, Key, Term};

#[derive(Clone)]
pub enum Record {
    Dict(Dict),
    Struct(Term, Rc<Struct>),
}

impl Record {
    /// The term as a dict, or as one of the structs that `module` can see.
    #[inline]
    pub fn of(machine: &Machine, term: Term, module: Module) -> Option<Record> {
        machine.heap.as_dict(term).map(Record::Dict).or_else(|| {
            let declared = machine.database.struct_of(module, machine.heap.functor(term)?)?;
            Some(Record::Struct(machine.heap.deref(term), declared.clone()))
        })
    }

    pub fn term(&self) -> Term {
        match self {
            Record::Dict(dict) => dict.term(),
            Record::Struct(term, _) => *term,
        }
    }

    /// A dict's pairs in standard order, or a struct's own fields as they were declared.
    pub fn entries(&self, heap: &Heap) -> Vec<(Key, Term)> {
        match self {
            Record::Dict(dict) => dict.pairs(heap).collect(),
            Record::Struct(term, declared) => {
                declared.fields.iter().map(|field| field.name.into()).zip(heap.args(*term)).collect()
            }
        }
    }

    #[inline]
    pub fn select(&self, machine: &mut Machine, key: Key) -> Option<Term> {
        let (term, declared) = match self {
            Record::Dict(dict) => return dict.get(&machine.heap, key),
            Record::Struct(term, declared) => (*term, declared),
        };
        let name = key.term().as_atom()?;
        match declared.position(name) {
            Some(index) => Some(machine.heap.arg(term, index)),
            None => field_slot(&mut machine.heap, term, &machine.database.field_path(declared, name)?),
        }
    }

    /// The record with another value in a field that it has; `None` if it has no such field.
    pub fn replace(
        &self,
        machine: &mut Machine,
        key: Key,
        value: Term,
        module: Module,
    ) -> Result<Option<Term>, Exception> {
        let (term, declared) = match self {
            Record::Dict(dict) => return Ok(dict.replace(&mut machine.heap, key, value)),
            Record::Struct(term, declared) => (*term, declared),
        };
        let Some(name) = key.term().as_atom() else { return Ok(None) };
        if let Some(index) = declared.position(name) {
            let value = conform(machine, &Place { owner: declared.clone(), index }, value, Occasion::Update, module)?;
            return Ok(Some(machine.heap.with_arg(term, index, value)));
        }
        let path = machine.database.field_path(declared, name).unwrap_or_default();
        let Some(place) = path.last() else { return Ok(None) };
        let value = conform(machine, place, value, Occasion::Update, module)?;
        Ok(replace_along(&mut machine.heap, term, &path, value))
    }

    /// The same, but a dict gains the key that it lacks, and for a struct that is an error.
    #[inline]
    pub fn put(&self, machine: &mut Machine, key: Key, value: Term, module: Module) -> Result<Term, Exception> {
        if let Record::Dict(dict) = self {
            return Ok(dict.put(&mut machine.heap, key, value));
        }
        self.replace(machine, key, value, module)?.ok_or_else(|| {
            self.missing(machine, key, module)
                .help("a struct has only the fields of its declaration; a dict can gain keys")
        })
    }

    /// The error for a key that [`Record::select`] has not found.
    #[cold]
    pub fn missing(&self, machine: &mut Machine, key: Key, module: Module) -> Exception {
        let (term, declared) = match self {
            Record::Dict(dict) => return dicts::missing_key(machine, *dict, key, module),
            Record::Struct(term, declared) => (*term, declared),
        };
        let path = key.term().as_atom().and_then(|name| machine.database.field_path(declared, name));
        if let Some([.., inner]) = path.as_deref() {
            let (field, owner) = (inner.field().name, inner.owner.name());
            return Exception::expected(declared.name().name(), term)
                .note(format!("{field} is inherited from {owner}, and this {} holds no {owner}", declared.name()));
        }
        let error = dicts::absence(&mut machine.heap, term, key);
        describe_fields(machine, error, declared, key.term(), module)
    }
}

/// One copy of a struct's term with all the changes to its own fields, and the changes that are left.
pub fn replace_own_fields(
    machine: &mut Machine,
    term: Term,
    declared: &Rc<Struct>,
    changes: Vec<(Key, Term)>,
    module: Module,
) -> Result<(Term, Vec<(Key, Term)>), Exception> {
    let (mut values, mut others): (Vec<Term>, _) = (machine.heap.args(term).collect(), Vec::new());
    for (key, value) in changes {
        match key.term().as_atom().and_then(|name| declared.position(name)) {
            Some(index) => {
                let place = Place { owner: declared.clone(), index };
                values[index] = conform(machine, &place, value, Occasion::Update, module)?;
            }
            None => others.push((key, value)),
        }
    }
    Ok((machine.heap.flat(declared.functor, &values), others))
}

/// Copies each struct on the way to an inherited field.
fn replace_along(heap: &mut Heap, mut term: Term, path: &[Place], value: Term) -> Option<Term> {
    let mut holders = Vec::with_capacity(path.len());
    for place in path {
        let holder = as_struct(heap, term, &place.owner)?;
        holders.push((holder, place.index));
        term = heap.arg(holder, place.index);
    }
    Some(holders.into_iter().rfold(value, |inner, (holder, index)| heap.with_arg(holder, index, inner)))
}
