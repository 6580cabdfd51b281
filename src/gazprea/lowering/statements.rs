//! Statements, and the jumps out of them.

use super::variables::Branch;
use super::{Exit, Lowering};
use crate::gazprea::program::Action;
use crate::gazprea::world::declaration_of;
use crate::term::Term;

impl Lowering<'_> {
    /// After each action that may jump, those up to the next such one share a guard.
    pub(super) fn sequence(&mut self, actions: &[Action]) {
        let mut rest = self.until_jump(actions);
        while let Some(exit) = self.exits.last().filter(|_| !rest.is_empty()) {
            let is_open = self.machine.heap.build("var", &[exit.variable]);
            let guarded = self.branch(|lowering| rest = lowering.until_jump(rest));
            self.choose(is_open, [guarded, Branch::of(Term::TRUE)]);
        }
    }

    /// Lowers actions until one has a jump, and returns those that are left.
    fn until_jump<'all>(&mut self, actions: &'all [Action]) -> &'all [Action] {
        let (before, mut actions) = (self.jumps(), actions.iter());
        while self.jumps() == before
            && let Some(action) = actions.next()
        {
            self.action(action);
        }
        actions.as_slice()
    }

    fn jumps(&self) -> usize {
        self.exits.last().map_or(0, |exit| exit.jumps)
    }

    fn action(&mut self, action: &Action) {
        match action {
            Action::Bind(id, value) => {
                let value = self.value(value);
                self.bind(*id, value);
            }
            Action::Assign(id, value) => {
                let value = self.value(value);
                self.assign(*id, value);
            }
            Action::SetField { record, position, value } => {
                let [value, record] = [value, record].map(|part| self.value(part));
                self.emit("setarg", &[(*position).into(), record, value]);
            }
            Action::Write(text) => {
                let text = self.value(text);
                self.emit("write", &[text]);
            }
            Action::Discard(value) => _ = self.value(value),
            Action::If(condition, then, otherwise) => {
                let test = self.test(condition);
                let branches = [then, otherwise].map(|actions| self.branch(|lowering| lowering.sequence(actions)));
                self.choose(test, branches);
            }
            Action::Loop(repetition) => self.repeat(repetition),
            Action::Break => self.jump(self.exits.len() - 1, Term::named("break")),
            Action::Continue => self.jump(self.exits.len() - 1, Term::named("continue")),
            Action::Return(result) => {
                let result = self.value(result);
                self.jump(0, result);
                (1..self.exits.len()).for_each(|level| self.jump(level, Term::named("break")));
            }
            Action::Declare(declared) => {
                let declaration = declaration_of(&mut self.machine.heap, declared);
                self.emit_in_module("local", &[declaration]);
            }
            Action::Save(name, value) => {
                let value = self.value(value);
                self.emit_in_module("setval", &[(*name).into(), value]);
            }
        }
    }

    /// Binds the exit at this level.
    fn jump(&mut self, level: usize, value: Term) {
        self.exits[level].jumps += 1;
        self.emit("=", &[self.exits[level].variable, value]);
    }

    /// Lowers a body that may be jumped out of, and returns the test for a `break` if it has any jump.
    pub(super) fn with_exit(&mut self, body: &[Action]) -> Option<Term> {
        let variable = self.named_variable("exit");
        self.exits.push(Exit { variable, jumps: 0 });
        self.sequence(body);
        self.exits
            .pop()
            .filter(|exit| exit.jumps > 0)
            .map(|_| self.machine.heap.build("==", &[variable, Term::named("break")]))
    }
}
