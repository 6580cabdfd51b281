//! Gazprea: a lexer, a parser, a type checker, and a lowering to goals and clauses.
//!
//! A text is checked whole before any of it runs, and its declarations and assignments reach the module only when
//! all of it has run. So a text that ends in an error declares and changes nothing.

mod checker;
mod error;
mod lexer;
mod linking;
mod lowering;
mod parser;
mod predicates;
mod program;
mod routines;
mod runtime;
mod spelling;
mod tree;
mod types;
mod world;

use std::rc::Rc;

use crate::database::Module;
use crate::diagnostic::Source;
use crate::engine::{Builtin, Exception, Machine, Outcome};
use crate::expand::Layout;
use crate::term::Term;
use lowering::{Lowering, Unit};
use runtime::{Fault, Trace};
use tree::Setting;
use world::{Names, World};

pub const TABLES: &[&[Builtin]] = &[runtime::SUPPORTS, runtime::TABLE, predicates::TABLE];

/// Checks a whole program, then runs it. False once an error has been reported.
pub fn run_program(machine: &mut Machine, source: &Source, module: Module) -> Outcome {
    run(machine, source, module, Setting::Program)
}

/// The same for a file that Prolog loads, whose functions become predicates.
pub fn run_file(machine: &mut Machine, source: &Source, module: Module) -> Outcome {
    run(machine, source, module, Setting::Library)
}

/// Checks such a file, and runs nothing.
pub fn check_file(machine: &mut Machine, source: &Source, module: Module) -> bool {
    check(machine, source, module, Setting::Library).is_some()
}

/// Checks and runs one entry at the prompt, where a bare expression prints its value and a newline.
pub fn run_entry(machine: &mut Machine, source: &Source, module: Module) -> Outcome {
    run(machine, source, module, Setting::Prompt)
}

/// Whether the lines typed so far make a whole entry, or one that no further line could mend.
pub fn is_complete(text: &str) -> bool {
    match parser::parse(text, Setting::Prompt) {
        Ok(_) => true,
        Err(error) => error.span.end <= text.len() && !lexer::has_open_brace(text),
    }
}

/// The clauses and the goal of an entry, as text, without running or declaring anything. `None` after an error.
pub fn explain_entry(machine: &mut Machine, source: &Source, module: Module) -> Option<String> {
    let (unit, _) = check(machine, source, module, Setting::Prompt)?;
    with_passing_sites(machine, |machine| {
        let (definitions, mut text) = (&unit.program.definitions, String::new());
        for definition in definitions {
            let name = unit.routines.signature(definition.routine).name;
            text += &format!(
                "% {name} is defined as\n{}.\n",
                laid_out(machine, &unit, |lowering| lowering.clause(definition))
            );
        }
        if definitions.is_empty() || !unit.program.actions.is_empty() {
            text += &format!("% it runs as\n{}.\n", laid_out(machine, &unit, |lowering| lowering.goal()));
        }
        Some(text)
    })
}

fn laid_out(machine: &mut Machine, unit: &Unit, lower: impl FnOnce(&mut Lowering) -> Term) -> String {
    let mut lowering = Lowering::new(machine, unit);
    let (term, names) = (lower(&mut lowering), lowering.names);
    let mut layout = Layout::new(machine, unit.module);
    names.into_iter().for_each(|(variable, name)| layout.suggest_name(variable, name));
    layout.goal(term, 4)
}

/// For lowering whose terms and sites are of no use afterwards.
fn with_passing_sites<T>(machine: &mut Machine, work: impl FnOnce(&mut Machine) -> T) -> T {
    let earlier_sites = machine.state::<Trace>().sites.len();
    let result = machine.with_scratch(work);
    machine.state::<Trace>().sites.truncate(earlier_sites);
    result
}

fn check(machine: &mut Machine, source: &Source, module: Module, setting: Setting) -> Option<(Unit, Names)> {
    let statements = parser::parse(source.text(), setting);
    let checked = statements.and_then(|statements| checker::check(&statements, World { machine, module }, setting));
    let (program, names) = checked.map_err(|error| machine.streams().report(&error.diagnostic(source))).ok()?;
    let source = Rc::new(Source::new(source.name(), source.text()));
    Some((Unit { program, routines: names.routines.clone(), source, module }, names))
}

fn run(machine: &mut Machine, source: &Source, module: Module, setting: Setting) -> Outcome {
    let Some((unit, names)) = check(machine, source, module, setting) else { return Ok(false) };
    let earlier_sites = machine.state::<Trace>().sites.len();
    machine.state::<Trace>().clear();
    let outcome = machine.try_with_scratch(module, |machine| linking::run(machine, &unit));
    if !matches!(outcome, Ok(true)) {
        let fault = if let Err(Exception::Throw(ball)) = outcome { Fault::behind(machine, ball) } else { None };
        machine.state::<Trace>().sites.truncate(earlier_sites);
        return fault.map_or(outcome, |fault| {
            machine.streams().report(&fault.diagnostic());
            Ok(false)
        });
    }
    world::remember(machine, module, names);
    if setting != Setting::Program {
        machine.try_with_scratch(module, |machine| predicates::define(machine, &unit))?;
    }
    Ok(true)
}
