//! Making, entering and erasing modules.

use super::{declare_all, interface};
use crate::builtins::checks::items;
use crate::builtins::storage;
use crate::database::{Module, Scope, Visibility};
use crate::engine::{Args, Builtin, Exception, Machine, Outcome};
use crate::error_number::ErrorNumber;
use crate::expand::{MetaPredicates, macros};
use crate::records;
use crate::term::Term;

pub(super) const TABLE: &[Builtin] = &[
    Builtin::det(
        "module(+Name)",
        "Moves the prompt to a module, made if it is new. In a file, begins a module.",
        enter,
    ),
    Builtin::det("module(+Name, +Exports)", "The same, and exports a list of items.", enter),
    Builtin::det("module(+Name, +Exports, +Imports)", "The same, and imports a list of modules.", enter),
    Builtin::det("create_module(+Name)", "Makes an empty module.", create_module),
    Builtin::det("create_module(+Name, +Exports, +Imports)", "Makes a module with an interface.", create_module),
    Builtin::det("erase_module(+Name)", "Removes a module and all that it defines.", erase_module),
];

/// The module that the prompt is in; a state of the machine.
pub struct PromptModule(pub Module);

impl Default for PromptModule {
    fn default() -> PromptModule {
        PromptModule(Module::DEFAULT)
    }
}

/// Makes sure that a program's module of this name exists. It takes the name over from a library.
pub fn open(machine: &mut Machine, module: Module) -> Result<(), Exception> {
    if module == Module::KERNEL {
        return Err(Exception::permission("modify", "module", module.into()).note("it holds the built-ins"));
    }
    if !machine.database.has_module(module) || machine.database.scope(module).is_system {
        let syntax = machine.database.syntax(Module::KERNEL).clone();
        *machine.database.create_module(module) = Scope { syntax, ..Scope::default() };
        let dialect = machine.database.default_dialect;
        if dialect.library != Module::KERNEL {
            machine.database.set_dialect(module, dialect);
        }
        if dialect.rules.has_open_modules && machine.database.scope(Module::DEFAULT).dialect.library == dialect.library
        {
            let operators = machine.database.syntax(Module::DEFAULT).operators.clone();
            machine.database.create_module(module).syntax.operators = operators;
        }
    }
    Ok(())
}

/// Makes a module that `caller` has only named, in the caller's dialect, unless there is one of that name.
pub fn open_from(machine: &mut Machine, module: Module, caller: Module) -> Result<(), Exception> {
    if !machine.database.has_module(module) {
        open(machine, module)?;
        let dialect = machine.database.scope(caller).dialect;
        machine.database.set_dialect(module, dialect);
    }
    Ok(())
}

/// Opens the module, and empties it if it exists. The default module is never emptied.
pub fn renew(machine: &mut Machine, module: Module) -> Result<(), Exception> {
    if machine.database.has_module(module) && ![Module::DEFAULT, Module::KERNEL].contains(&module) {
        erase(machine, module)?;
    }
    open(machine, module)
}

fn erase(machine: &mut Machine, module: Module) -> Result<(), Exception> {
    interface::finalize(machine, module)?;
    records::erase_module(machine, module);
    macros::erase_module(machine, module);
    storage::erase_module(machine, module);
    machine.state::<MetaPredicates>().erase_module(module);
    machine.event_handlers.retain(|_, &mut (_, home)| home != module);
    machine.database.erase_module(module);
    machine.forget_shapes();
    Ok(())
}

fn enter(machine: &mut Machine, args: Args) -> Outcome {
    let module = machine.database.unalias(Module(machine.expect_atom(args[0])?));
    open(machine, module)?;
    machine.state::<PromptModule>().0 = module;
    link(machine, module, args)
}

/// Obeys the exports and the imports that may follow a module's name.
fn link(machine: &mut Machine, module: Module, args: Args) -> Outcome {
    let import = args.get(2).map(|imports| machine.heap.build("import", &[imports]));
    Ok(import.map_or(Ok(true), |import| machine.solve_once(import, module))?
        && declare_all(machine, args.get(1).unwrap_or(Term::NIL), module, Visibility::Exported)?)
}

fn create_module(machine: &mut Machine, args: Args) -> Outcome {
    let module = Module(machine.expect_atom(args[0])?);
    if machine.database.has_module(module) && !machine.database.scope(module).is_system {
        return Err(Exception::permission("create", "module", args[0]).numbered(ErrorNumber::MODULE_EXISTS));
    }
    args.get(2).map(|imports| items(machine, imports)).transpose()?;
    open(machine, module)?;
    link(machine, module, args)
}

fn erase_module(machine: &mut Machine, args: Args) -> Outcome {
    let module = machine.expect_module(args[0])?;
    let refusal = Exception::permission("erase", "module", args[0]);
    if module == args.module {
        return Err(refusal.numbered(ErrorNumber::ERASING_ITSELF));
    }
    if machine.database.scope(module).is_system || module == Module::DEFAULT {
        return Err(refusal.note("it is part of the system"));
    }
    if machine.state::<PromptModule>().0 == module {
        return Err(refusal.note("the prompt is in it"));
    }
    erase(machine, module).map(|()| true)
}
