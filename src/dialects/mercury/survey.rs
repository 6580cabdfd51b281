//! A first look at each item of a text, before any is loaded. It notes what the item defines, and refuses what is
//! left out. Any other fault waits until the item is loaded.

use super::declarations::{Declaration, constructors, field_name, prototype};
use super::forms::{Call, Head, refusal, sides};
use super::order::Ranks;
use super::program::{Mode, Program, Signature};
use super::{library, pairs};
use crate::database::{Module, Visibility};
use crate::engine::{Exception, Machine};
use crate::records;
use crate::term::{Atom, Functor, Heap, Term, functors};

/// Forgets what an earlier load of the text defined, unless it is still there.
pub fn begin(machine: &mut Machine, module: Module, text: Atom) {
    let mut program = std::mem::take(Program::to_change(machine, module));
    let database = &machine.database;
    let is_defined = |it: &Signature| {
        database.find_procedure(module, it.predicate).is_some_and(|id| database.procedure(id).definition.is_some())
    };
    program.signatures.values_mut().for_each(|all| all.retain(|it| it.home != text || is_defined(it)));
    let kept = if program.is_strict { Program::default() } else { program };
    *Program::to_change(machine, module) = Program { text: Some(text), is_in_interface: false, ..kept };
}

pub fn note(machine: &mut Machine, module: Module, item: Option<Term>) -> Result<(), Exception> {
    let Some(item) = item else {
        Program::to_change(machine, module).has_gaps = true;
        return Ok(());
    };
    match machine.heap.parts(item, ":-") {
        Some([declaration]) => note_declaration(machine, module, declaration),
        None => note_clause(machine, module, item),
    }
}

pub fn note_clause(machine: &mut Machine, module: Module, clause: Term) -> Result<(), Exception> {
    let heap = &machine.heap;
    let written = sides(heap, clause).0;
    let Some(head) = Head::of(heap, module, written) else { return Ok(()) };
    let has_mode = |&arg: &Term| heap.shape(arg) == Some(("::", 2));
    if Program::is_strict(machine, module) && head.parameters().iter().any(has_mode) {
        return Err(refusal("clauses for one mode only", written));
    }
    let states = head.call.args.iter().filter(|&&arg| heap.shape(arg) == Some(("!", 1))).count();
    let hidden = if heap.shape(clause) == Some(("-->", 2)) { 2 } else { 0 };
    if !matches!(head.call.functor().shape(), ("," | ":" | ":=", 2) | ("?-", 1)) || head.result.is_some() {
        signature(machine, module, head.call.functor().extended(states + hidden), head.result.is_some()).has_clauses =
            true;
    }
    Ok(())
}

pub fn note_declaration(machine: &mut Machine, module: Module, item: Term) -> Result<(), Exception> {
    let is_exported = Program::to_change(machine, module).is_in_interface;
    match Declaration::of(machine, module, item)? {
        Some(Declaration::Section { is_interface }) => {
            let program = Program::to_change(machine, module);
            program.is_in_interface = is_interface;
            program.is_strict = program.text.is_some_and(|text| text.name().ends_with(".m"));
        }
        Some(Declaration::Import(list)) => {
            for name in machine.heap.conjuncts(list).unwrap_or_default() {
                let known = name.as_atom().filter(|name| library::has_module(name.name())).ok_or_else(|| {
                    let (name, all) = (machine.excerpt(name, module), library::MODULES.replace(' ', ", "));
                    refusal("further modules", item).note(format!("there is no module {name}; there are {all}"))
                })?;
                Program::to_change(machine, module).imports.insert(known);
            }
        }
        Some(Declaration::Type { name, body }) => {
            let constructors = constructors(machine, module, body)?;
            if machine.heap.shape(name) != Some(("=<", 2)) {
                machine.state::<Ranks>().declare(&constructors.iter().map(Call::functor).collect::<Vec<_>>());
            }
            constructors.iter().try_for_each(|it| note_constructor(machine, module, it, item))?;
        }
        Some(Declaration::Synonym { name, body }) => pairs::note_synonym(machine, module, name, body),
        Some(Declaration::Signature(head)) => {
            pairs::note_signature(machine, module, &head);
            let heap = &machine.heap;
            let split = |arg| heap.parts(arg, "::").map_or((arg, None), |[kind, mode]| (kind, Some(mode)));
            let (types, modes): (Vec<Term>, Vec<_>) = head.parameters().into_iter().map(split).unzip();
            let name_of = |kind| Call::of(heap, module, kind).map(|call| call.name);
            let types = types.into_iter().map(name_of).collect();
            let modes = modes.into_iter().map(|mode| Some(mode_of(heap, mode?))).collect::<Option<_>>();
            let signature = signature(machine, module, head.call.functor(), head.result.is_some());
            (signature.types, signature.is_declared) = (types, true);
            signature.is_exported |= is_exported;
            modes.into_iter().for_each(|modes| add_modes(signature, modes));
        }
        Some(Declaration::Mode(head)) => {
            let modes = head.parameters().into_iter().map(|mode| mode_of(&machine.heap, mode)).collect();
            add_modes(signature(machine, module, head.call.functor(), head.result.is_some()), modes);
        }
        Some(Declaration::Advice) | None => {}
    }
    Ok(())
}

/// Its struct is declared at once, since a clause may stand before the type.
fn note_constructor(machine: &mut Machine, module: Module, constructor: &Call, item: Term) -> Result<(), Exception> {
    pairs::note_constructor(machine, module, constructor);
    let fields: Vec<_> = constructor.args.iter().map(|&it| field_name(&machine.heap, it)?.as_atom()).collect();
    let (prototype, program) = (prototype(&mut machine.heap, constructor), Program::to_change(machine, module));
    *program.constructors.entry(constructor.functor()).or_default() |= program.is_in_interface;
    let Some(prototype) = prototype else { return Ok(()) };
    if program.is_strict && *program.fields.entry(constructor.name).or_insert_with(|| fields.clone()) != fields {
        return Err(refusal("constructors that share a name but not their fields", item));
    }
    if machine.database.struct_named(module, constructor.name).is_none() {
        // A fault in it is reported when the type is loaded.
        _ = records::declare(machine, prototype, module, false);
    }
    Ok(())
}

/// Made if it is new. In a Mercury module it is local from then on, and so hides a built-in without a warning.
fn signature(machine: &mut Machine, module: Module, functor: Functor, is_function: bool) -> &mut Signature {
    let predicate = functor.extended(usize::from(is_function));
    if Program::is_strict(machine, module) {
        let id = machine.database.procedure_id(module, predicate);
        machine.database.change_procedure(id, |procedure| _ = procedure.visibility.get_or_insert(Visibility::Local));
    }
    let program = Program::to_change(machine, module);
    let all = program.signatures.entry(functor.name()).or_default();
    let index = all.iter().position(|it| (it.predicate, it.is_function) == (predicate, is_function));
    all.extend(index.is_none().then(|| Signature {
        home: program.text.unwrap_or(module.0),
        predicate,
        is_function,
        is_declared: false,
        is_exported: false,
        has_clauses: false,
        modes: Vec::new(),
        types: Vec::new(),
    }));
    let index = index.unwrap_or(all.len() - 1);
    &mut all[index]
}

fn add_modes(signature: &mut Signature, modes: Vec<Mode>) {
    let common =
        |(index, mode)| if signature.modes.get(index).is_none_or(|&it| it == mode) { mode } else { Mode::Either };
    signature.modes = modes.into_iter().enumerate().map(common).collect();
}

pub fn mode_of(heap: &Heap, mode: Term) -> Mode {
    let mode = heap.unpack(mode, functors::DOT).map_or(mode, |[_, mode]| mode);
    match heap.shape(mode) {
        Some(("in" | "di" | "ui" | "mdi" | "mui" | "array_di" | "array_ui", 0)) => Mode::In,
        Some(("out" | "uo" | "muo" | "array_uo", 0)) => Mode::Out,
        _ => Mode::Either,
    }
}
