//! Judges an answer by what it did when it ran, so that any way of writing it counts.

use super::fault::{Test, UNEXPLAINED};
use super::lesson::Exercise;
use crate::database::Module;
use crate::diagnostic::{Diagnostic, Source};
use crate::engine::Machine;
use crate::loader;
use crate::messages::Origin;
use crate::syntax::{Conventions, Lexer, Reader, TokenKind};
use crate::term::{Stored, Term};
use crate::toplevel::{Ending, Session, Solution};

/// The variables of a query, as its first solution left them.
pub struct Snapshot {
    names: Vec<String>,
    /// One list, so that what the values share stays shared.
    values: Stored,
}

impl Snapshot {
    pub fn of(machine: &mut Machine, solution: &Solution) -> Snapshot {
        let (names, values): (Vec<String>, Vec<Term>) =
            solution.variables.iter().map(|variable| (variable.name.clone(), variable.term)).unzip();
        let values = machine.heap.list(&values);
        Snapshot { names, values: machine.heap.store(values) }
    }
}

/// What the learner has entered, and what came of it.
pub struct Attempt<'a> {
    pub text: &'a str,
    pub ending: &'a Ending,
    pub snapshot: Option<Snapshot>,
}

pub enum Verdict {
    Right,
    /// With the reason, for the learner.
    Wrong(String),
    /// The test itself cannot be read.
    Broken(Diagnostic),
}

pub fn judge(exercise: &Exercise, attempt: &Attempt, session: &mut Session) -> Verdict {
    match (attempt.ending, &attempt.snapshot) {
        (Ending::No, None) => return Verdict::Wrong("that has no solution".to_owned()),
        (Ending::Abort(_), None) => return Verdict::Wrong("that ended in an error".to_owned()),
        _ => {}
    }
    let (typed, tested) = (tokens(attempt.text), tokens(&exercise.test));
    let is_variable = |word: &&str| word.starts_with(char::is_uppercase);
    // The task names the variables that the model answer hands to the test.
    let asked_for = tokens(&exercise.answer).into_iter().filter(|word| is_variable(word) && tested.contains(word));
    if let Some(name) = asked_for.filter(|_| attempt.snapshot.is_some()).find(|name| !typed.contains(name)) {
        return Verdict::Wrong(format!("the task asks for a variable named {name}"));
    }
    let module = session.module();
    let verdict = session.machine.with_scratch(|machine| run_test(&exercise.test, attempt, machine, module));
    match (verdict, exercise.uses.iter().find(|token| !typed.contains(&token.as_str()))) {
        (Verdict::Right, Some(token)) => Verdict::Wrong(format!("the result is right, but do it with `{token}`")),
        (verdict, _) => verdict,
    }
}

fn run_test(test: &str, attempt: &Attempt, machine: &mut Machine, module: Module) -> Verdict {
    let source = Source::new("test", test);
    let mut reader = Reader::new(test, 0).with_optional_full_stop();
    let parsed = match reader.read(&mut machine.heap, machine.database.syntax(module)) {
        Ok(Some(parsed)) => parsed,
        Ok(None) => return Verdict::Broken(Diagnostic::error("the test of this exercise is empty")),
        Err(error) => return Verdict::Broken(error.diagnostic(&source)),
    };
    let origin = Origin { source: &source, parsed: &parsed };
    // The test may use a struct that the answer should have declared.
    let Ok(goal) = loader::prepare_goal(machine, parsed.term, origin, module) else {
        return Verdict::Wrong(UNEXPLAINED.to_owned());
    };
    let test = Test::new(machine, goal, &parsed, module);
    if let Some(Snapshot { names, values }) = &attempt.snapshot {
        let values = machine.heap.load(values);
        for (name, value) in names.iter().zip(machine.heap.list_items(values).unwrap_or_default()) {
            if let Some(variable) = parsed.variables.iter().find(|variable| variable.name == *name) {
                machine.unify(variable.term, value);
            }
        }
    }
    test.run(machine).map_or(Verdict::Right, Verdict::Wrong)
}

/// Without the full stop, so that `.` stands for the dot of `Dict.key`.
fn tokens(text: &str) -> Vec<&str> {
    let tokens = Lexer::new(text, 0, Conventions::ECLIPSE).filter(|token| !matches!(token.kind, TokenKind::End));
    tokens.map(|token| &text[token.span.start..token.span.end]).collect()
}
