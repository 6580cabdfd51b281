//! The predicates that work from a struct's declaration.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use crate::database::Module;
use crate::engine::{Args, Builtin, Exception, Machine, Outcome};
use crate::records::{self, Occasion, Record, Struct, dicts};
use crate::term::{Term, functors};

pub const TABLE: &[Builtin] = &[
    Builtin::det(
        "update_struct(+Name, +Fields, ?Old, ?New)",
        "New is the struct Old with the fields of the list Fields, each Field:Value, replaced.",
        update_struct,
    )
    .details(
        "Fails if Old is a term of another shape. A typed field's value is checked, and evaluated if it is numeric.
Errors: 4 if Name, Fields or a field's name is unbound; 5 if one is of the wrong type, or a value does not fit its field;
6 if no struct Name is visible, or a field is unknown or repeated.
    [eclipse 1]: local struct(room(name, beds, rate)).

    yes.
    [eclipse 2]: update_struct(room, [rate:95], room(attic, 2, 80), New).

    New = room(attic, 2, 95)
    yes.",
    ),
    Builtin::nondet("current_struct(?Prototype)", "Prototype is the declaration of a visible struct.", current_prototype)
        .details(
            "Errors: 5 if Prototype is neither a variable nor a compound term.
    [eclipse 1]: local struct(room(name, beds)).

    yes.
    [eclipse 2]: current_struct(room(First, Second)).

    First = name
    Second = beds
    yes.",
        ),
    Builtin::nondet("current_struct(?Name, ?Prototype)", "Name is a visible struct, declared as Prototype.", current_struct)
        .details(
            "Errors: 5 if Name is neither a variable nor an atom.
    [eclipse 1]: local struct(room(name, beds:integer)).

    yes.
    [eclipse 2]: current_struct(room, Prototype).

    Prototype = room(name, beds : integer)
    yes.",
        ),
    Builtin::det(
        "struct_dict(?Struct, ?Dict)",
        "Dict has the name of Struct as its tag, and the struct's own fields as its keys.",
        struct_dict,
    )
    .library()
    .details(
        "From a dict, the fields that it lacks stay unbound, and inherited fields may be among its keys.
Errors: 4 if Struct is unbound and so is Dict or its tag; 5 if Struct is no visible struct, Dict is no dict, or a value
does not fit its field; 6 if the tag is no visible struct, or a key is none of its fields.
    [eclipse 1]: local struct(room(name, beds)).

    yes.
    [eclipse 2]: struct_dict(room(attic, 2), Dict), struct_dict(Struct, Dict.put(beds, 3)).

    Dict = room{beds:2, name:attic}
    Struct = room(attic, 3)
    yes.",
    ),
    Builtin::det(
        "check_struct(+Struct)",
        "Succeeds if every typed field of Struct, and of the structs in it, is unbound or has its type.",
        |machine, args| {
            let declared = expect_struct(machine, args[0], args.module)?;
            records::check_struct(machine, args[0], declared, args.module).map(|()| true)
        },
    )
    .library()
    .details(
        "Errors: 4 if Struct is unbound; 5 if it is no visible struct, or a value does not fit its field.
    [eclipse 1]: local struct(room(name, beds:integer)).

    yes.
    [eclipse 2]: catch(check_struct(room(attic, two)), error(Error, _), true).

    Error = type_error(integer, two)
    yes.",
    ),
];

fn expect_struct(machine: &Machine, term: Term, module: Module) -> Result<Rc<Struct>, Exception> {
    let declared = machine.heap.functor(term).and_then(|functor| machine.database.struct_of(module, functor));
    declared.cloned().ok_or_else(|| machine.wrong_type("struct", term))
}

fn expect_struct_name(machine: &Machine, name: Term, module: Module) -> Result<Rc<Struct>, Exception> {
    let name = machine.expect_atom(name)?;
    machine.database.struct_named(module, name).cloned().ok_or_else(|| records::unknown_struct(machine, name, module))
}

fn update_struct(machine: &mut Machine, args: Args) -> Outcome {
    let declared = expect_struct_name(machine, args[0], args.module)?;
    let is_single = machine.heap.has_functor(args[1], functors::COLON);
    let items = if is_single { vec![args[1]] } else { machine.expect_list(args[1])? };
    let (mut changes, mut named) = (Vec::with_capacity(items.len()), FxHashSet::default());
    for item in items {
        let [name, value] =
            machine.heap.unpack(item, functors::COLON).ok_or_else(|| machine.wrong_type("field", item))?;
        let field = machine.expect_atom(name)?;
        if declared.position(field).is_none() && machine.database.field_path(&declared, field).is_none() {
            return Err(records::unknown_field(machine, &declared, name, args.module));
        }
        if !named.insert(field) {
            return Err(records::repeated_field(declared.name(), field));
        }
        changes.push((field.into(), value));
    }
    let Some(old) = records::as_struct(&mut machine.heap, args[2], &declared) else { return Ok(false) };
    let (mut new, inherited) = records::replace_own_fields(machine, old, &declared, changes, args.module)?;
    for (key, value) in inherited {
        let replaced = Record::Struct(new, declared.clone()).replace(machine, key, value, args.module)?;
        let Some(replaced) = replaced else { return Ok(false) };
        new = replaced;
    }
    Ok(machine.unify(args[3], new))
}

/// Unifies the name and the prototype with those of each visible struct.
fn each_struct(machine: &mut Machine, args: Args, name: Term, prototype: Term) -> Outcome {
    let Machine { heap, database, .. } = machine;
    let structs = match name.as_atom() {
        Some(name) => database.struct_named(args.module, name).into_iter().collect(),
        None => database.visible_structs(args.module),
    };
    let candidate = |declared: &Rc<Struct>| {
        let prototype = declared.prototype(heap);
        heap.flat(functors::PAIR, &[declared.name().into(), prototype])
    };
    let candidates = structs.into_iter().map(candidate).collect();
    let wanted = heap.flat(functors::PAIR, &[name, prototype]);
    machine.unify_each(args, wanted, candidates)
}

fn current_prototype(machine: &mut Machine, args: Args) -> Outcome {
    let name = if args[0].is_var() { machine.heap.new_var() } else { machine.expect_compound(args[0])?.name().into() };
    each_struct(machine, args, name, args[0])
}

fn current_struct(machine: &mut Machine, args: Args) -> Outcome {
    if !args[0].is_var() {
        machine.expect_atom(args[0])?;
    }
    each_struct(machine, args, args[0], args[1])
}

fn struct_dict(machine: &mut Machine, args: Args) -> Outcome {
    let (term, module) = (args[0], args.module);
    if args[1].is_var() {
        let declared = expect_struct(machine, term, module)?;
        let (tag, pairs) = (declared.name().into(), Record::Struct(term, declared).entries(&machine.heap));
        let dict = dicts::build(&mut machine.heap, tag, pairs)?;
        return Ok(machine.unify(args[1], dict));
    }
    let dict = dicts::expect_dict(machine, args[1])?;
    let tag = dict.tag(&machine.heap);
    let declared =
        if term.is_var() { expect_struct_name(machine, tag, module) } else { expect_struct(machine, term, module) }?;
    if !machine.unify(tag, declared.name()) {
        return Ok(false);
    }
    let pairs: Vec<(Term, Term)> = dict.pairs(&machine.heap).map(|(key, value)| (key.term(), value)).collect();
    let built = records::struct_from_fields(machine, &declared, &pairs, Occasion::Update, module)
        .map_err(|(_, error)| error)?;
    Ok(machine.unify(term, built))
}
