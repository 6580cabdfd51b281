//! A call as the interpreter holds it, and how it is shown: in the notation that was written, and with its line.

use crate::database::Module;
use crate::engine::Machine;
use crate::sources::{ClauseId, Reading};
use crate::syntax::WriteOptions;
use crate::teaching::naming::{in_notation, presented};
use crate::term::Term;

/// `box(Number, Goal, Module, in(Parent, Depth, Clause, Body))`.
#[derive(Clone, Copy)]
pub(super) struct TracedCall {
    pub number: usize,
    pub depth: usize,
    pub goal: Term,
    module: Module,
    /// The box of its caller, if that was traced.
    pub parent: Term,
    /// The rule that it stands in, and the interpreter's copy of that rule's body.
    clause: Term,
    body: Term,
}

pub(super) struct Whereabouts {
    /// `main.ecl:4: Cost is 12 * C.wage`
    pub text: String,
    /// The rule has one line and no notation, so that the ports say all that the text would.
    pub is_evident: bool,
}

impl TracedCall {
    pub fn of(machine: &Machine, term: Term) -> Option<TracedCall> {
        let [number, goal, module, context] = machine.heap.parts(term, "box")?;
        let [parent, depth, clause, body] = machine.heap.parts(context, "in")?;
        let [number, depth] = [number, depth].map(|count| machine.expect_count(count).ok());
        let module = Module(module.as_atom()?);
        Some(TracedCall { number: number?, depth: depth?, goal, module, parent, clause, body })
    }

    /// An access is shown with its value once it has one.
    pub fn written(&self, machine: &mut Machine, has_exited: bool) -> String {
        let goal = in_notation(machine, self.goal, self.module, has_exited);
        let goal = presented(machine, goal, &[], self.module);
        machine.excerpt_with(goal, self.module, WriteOptions { loose_dots: true, ..WriteOptions::quoted() })
    }

    pub fn place(&self, machine: &mut Machine) -> Option<Whereabouts> {
        let reading = Reading::of(machine, ClauseId::from_term(machine, self.clause)?)?;
        let place = reading.place_in_copy(&machine.heap, self.body, self.goal)?;
        let (source, span) = reading.source()?;
        let is_evident = !source.text()[span.start..span.end].contains(['\n', '{', '^', '.']);
        Some(Whereabouts { text: format!("{place}: {}", place.text), is_evident })
    }
}
