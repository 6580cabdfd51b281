//! Gazprea's struct notation: a lexer, a parser, a type checker, and a lowering to goals.
//!
//! A text is checked whole before any of it runs, and its declarations and assignments reach the module only when
//! all of it has run. So a text that ends in an error declares and changes nothing.

mod checker;
mod error;
mod lexer;
mod lowering;
mod parser;
mod program;
mod runtime;
mod tree;
mod types;
mod world;

use crate::database::{End, Module};
use crate::diagnostic::Source;
use crate::engine::{Builtin, Exception, Machine, Outcome};
use crate::expand::{Expander, Layout};
use crate::term::Term;
use program::Program;
use runtime::Running;
use world::{Names, World};

pub const TABLES: &[&[Builtin]] = &[runtime::TABLE];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Setting {
    File,
    /// A bare expression is a statement, and the last one needs no semicolon.
    Prompt,
}

/// Checks a whole file, then runs it. False once an error has been reported.
pub fn run_file(machine: &mut Machine, source: &Source, module: Module) -> Result<bool, Exception> {
    run(machine, source, module, Setting::File)
}

/// The same for one entry at the prompt, where a bare expression prints its value and a newline.
pub fn run_entry(machine: &mut Machine, source: &Source, module: Module) -> Result<bool, Exception> {
    run(machine, source, module, Setting::Prompt)
}

/// Whether the lines typed so far make a whole entry, or one that no further line could mend.
pub fn is_complete(text: &str) -> bool {
    match parser::parse(text, Setting::Prompt) {
        Ok(_) => true,
        Err(error) => error.span.end <= text.len() && !lexer::has_open_brace(text),
    }
}

/// The goal that an entry would run, as text, without running or declaring anything. `None` after an error.
pub fn explain_entry(machine: &mut Machine, source: &Source, module: Module) -> Option<String> {
    let (program, _) = check(machine, source, module, Setting::Prompt)?;
    machine.with_scratch(|machine| {
        let lowered = lowering::lower(&mut machine.heap, &program, module);
        let mut layout = Layout::new(machine, module);
        for (variable, name) in lowered.names {
            layout.suggest_name(variable, name);
        }
        Some(format!("% it runs as\n{}.\n", layout.goal(lowered.goal, 4)))
    })
}

fn check(machine: &mut Machine, source: &Source, module: Module, setting: Setting) -> Option<(Program, Names)> {
    let statements = parser::parse(source.text(), setting);
    let checked = statements.and_then(|statements| checker::check(&statements, World { machine, module }));
    checked.map_err(|error| machine.streams().report(&error.diagnostic(source))).ok()
}

fn run(machine: &mut Machine, source: &Source, module: Module, setting: Setting) -> Result<bool, Exception> {
    let Some((program, names)) = check(machine, source, module, setting) else { return Ok(false) };
    // In a module of its own, the goal is safe from a program's redefinitions and flags.
    let home = Module::named("$gazprea");
    if !machine.database.has_module(home) {
        machine.database.create_module(home).is_system = true;
    }
    *machine.state::<Running>() = Running { structs: program.described.clone(), error: None };
    let outcome = machine.try_with_scratch(module, |machine| {
        let goal = lowering::lower(&mut machine.heap, &program, module).goal;
        solve(machine, goal, home)
    });
    if let Some(error) = std::mem::take(machine.state::<Running>()).error {
        machine.streams().report(&error.diagnostic(source));
        return Ok(false);
    }
    if matches!(outcome, Ok(true)) {
        world::remember(machine, module, names);
    }
    outcome
}

/// Runs a goal with its loops compiled, which `do/2` would interpret. Their predicates last as long as it runs.
fn solve(machine: &mut Machine, goal: Term, home: Module) -> Outcome {
    let mut expander = Expander::new(machine, home);
    let goal = expander.goal(goal)?;
    let (clauses, mut helpers) = (expander.auxiliaries, Vec::new());
    for clause in clauses {
        let [head, body] = machine.heap.head_and_body(clause);
        let id = machine.database.procedure_id(home, machine.expect_callable(head)?);
        let predicate =
            machine.database.predicate_of(id).unwrap_or_else(|| machine.database.define_predicate(id, false));
        helpers.push(id);
        machine.add_clause(predicate, [head, body], home, End::Back)?;
    }
    let outcome = machine.solve_once(goal, home);
    for id in helpers {
        machine.database.change_procedure(id, |helper| helper.definition = None);
    }
    outcome
}
