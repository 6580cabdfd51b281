//! `struct(Prototype)` and `field(Name/Arity)`, as items of `local` and `export`.

use std::rc::Rc;

use super::{Field, FieldFunction, FieldType, Scalar, Struct, repeated_field};
use crate::database::Module;
use crate::diagnostic::{Diagnostic, nearest};
use crate::engine::{Exception, Machine};
use crate::term::{Atom, Functor, Term, functors};

const TYPES: &str = "a type is integer, real, boolean, character or string, \
                     one of those with one or two sizes such as real[3], or the name of a struct";

/// The item of `local Item` or `export Item`, if it is `struct(...)` or `field(...)`; false for any other.
pub fn declare(machine: &mut Machine, item: Term, module: Module, is_exported: bool) -> Result<bool, Exception> {
    if let Some([prototype]) = machine.heap.parts(item, "struct") {
        let declared = parse_struct(machine, prototype, module)?;
        declare_struct(machine, Rc::new(declared), is_exported);
    } else if let Some([indicator]) = machine.heap.parts(item, "field") {
        let specifier = machine
            .expect_indicator(indicator)
            .map_err(|error| error.help("give the name and the number of extra arguments, as in field(area/0)"))?;
        declare_function(machine, specifier, FieldFunction { home: module, is_exported, selects: true, updates: true });
    } else {
        return Ok(false);
    }
    Ok(true)
}

/// Within one load the first declaration stands, as in ECLiPSe, since clauses may rest on it already. A later
/// load or a query replaces it, so that an edited file can be loaded again.
fn declare_struct(machine: &mut Machine, declared: Rc<Struct>, is_exported: bool) {
    let (name, home, database) = (declared.name(), declared.home, &mut machine.database);
    if database.records().loading.iter().any(|text| text.contains(&(home, name)))
        && let Some(first) = database.struct_named(home, name).filter(|first| first.home == home)
        && first.fields != declared.fields
    {
        let [first, second] = [first.clone(), declared].map(|declared| {
            let prototype = declared.prototype(&mut machine.heap);
            machine.excerpt(prototype, home)
        });
        let title = format!("attempt to redefine an existing local item in struct({second}) in module {home}");
        return machine.streams().report(&Diagnostic::warning(title).note(format!("the struct stays {first}")));
    }
    if let Some(text) = database.records_mut().loading.last_mut() {
        text.insert((home, name));
    }
    database.records_mut().declare_struct(declared.clone(), is_exported);
    database.forget_targets();
    warn_of_misspelt_types(machine, &declared);
}

/// Adds to what the function's home has declared under that name.
pub fn declare_function(machine: &mut Machine, specifier: Functor, mut function: FieldFunction) {
    let database = &mut machine.database;
    if let Some(former) = database.field_function(function.home, specifier).filter(|own| own.home == function.home) {
        function.is_exported |= former.is_exported;
        function.selects |= former.selects;
        function.updates |= former.updates;
    }
    database.records_mut().functions.declare(specifier, function.home, function.is_exported, function);
    database.forget_targets();
}

/// Forgets what a module has declared.
pub fn erase_module(machine: &mut Machine, module: Module) {
    machine.database.records_mut().structs.erase_module(module);
    machine.database.records_mut().functions.erase_module(module);
    machine.database.forget_targets();
}

fn parse_struct(machine: &Machine, prototype: Term, home: Module) -> Result<Struct, Exception> {
    let heap = &machine.heap;
    if !heap.is_ground(prototype) {
        return Err(Exception::instantiation().note("the name of a struct and those of its fields are atoms"));
    }
    let functor = heap.functor(prototype).filter(|functor| functor.arity() > 0).ok_or_else(|| {
        machine.wrong_type("compound", prototype).help("name at least one field, as in struct(point(x, y))")
    })?;
    let fields = heap.args(prototype).map(|field| parse_field(machine, field)).collect::<Result<Vec<Field>, _>>()?;
    Struct::new(functor.name(), home, fields.clone())
        .map_err(|again| repeated_field(functor.name(), fields[again].name))
}

fn parse_field(machine: &Machine, field: Term) -> Result<Field, Exception> {
    let (name, kind) = match machine.heap.unpack(field, functors::COLON) {
        Some([name, kind]) => (name, parse_type(machine, kind).map_err(|error| error.help(TYPES))?),
        None => (field, FieldType::Any),
    };
    let name = machine.expect_atom(name).map_err(|error| error.help("a field is written `name` or `name:Type`"))?;
    Ok(Field { name, kind })
}

fn parse_type(machine: &Machine, kind: Term) -> Result<FieldType, Exception> {
    if let Some(name) = kind.as_atom() {
        return Ok(Scalar::named(name.name()).map_or(FieldType::Struct(name), FieldType::Scalar));
    }
    let no_type = || machine.wrong_type("field_type", kind);
    let [element, sizes] = machine.heap.unpack(kind, functors::SUBSCRIPT).ok_or_else(no_type)?;
    let element = element.as_atom().and_then(|name| Scalar::named(name.name())).ok_or_else(no_type)?;
    let sizes = machine.heap.list_items(sizes).filter(|sizes| matches!(sizes.len(), 1 | 2)).ok_or_else(no_type)?;
    let size =
        |size: Term| machine.expect_count(size).and_then(|count| size.as_int().and(Some(count)).ok_or_else(no_type));
    Ok(FieldType::Array(element, sizes.into_iter().map(size).collect::<Result<_, Exception>>()?))
}

/// Any other name may be a struct that is yet to be declared, so only those that look like a slip are reported.
fn warn_of_misspelt_types(machine: &mut Machine, declared: &Struct) {
    for field in &declared.fields {
        if let FieldType::Struct(name) = field.kind
            && machine.database.inner_struct(declared, field).is_none()
            && let Some(meant) = scalar_meant_by(name)
        {
            let title = format!("the type {name} of field {} of {} is not known", field.name, declared.name());
            let warning = Diagnostic::warning(title).note("the field is not checked until a struct has that name");
            machine.streams().report(&warning.help(format!("did you mean `{meant}`?")));
        }
    }
}

fn scalar_meant_by(name: Atom) -> Option<&'static str> {
    match name.name() {
        "int" => Some("integer"),
        "float" | "double" => Some("real"),
        "bool" => Some("boolean"),
        "char" => Some("character"),
        other => nearest(other, Scalar::ALL.map(Scalar::name)),
    }
}
