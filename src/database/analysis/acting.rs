//! Says which term each acting goal of a rule stands for, by reading the body as analysis did.

use super::Analysis;
use super::steps::{Step, TestKind};
use crate::database::code::{Goal, Test};
use crate::database::{Database, Module, ProcedureId};
use crate::term::{Heap, Term};

impl Goal {
    /// Whether it is a call or arithmetic. Only those raise errors, or have others run on their behalf.
    pub fn acts(&self) -> bool {
        self.callee().is_some() || matches!(self, Goal::Evaluate { .. } | Goal::Test { test: Test::Compare(..), .. })
    }

    pub fn callee(&self) -> Option<ProcedureId> {
        if let Goal::Call { callee, .. } | Goal::LastCall { callee, .. } = *self { Some(callee) } else { None }
    }
}

impl Database {
    /// One term for each goal that [acts](Goal::acts) among those that the body is laid out as, in their order.
    pub fn acting_goals(&mut self, heap: &mut Heap, body: Term, module: Module) -> Vec<Term> {
        self.acting_calls(heap, body, module).into_iter().map(|(goal, _)| goal).collect()
    }

    /// The same, each with its callee unless it is arithmetic.
    pub fn acting_calls(&mut self, heap: &mut Heap, body: Term, module: Module) -> Vec<(Term, Option<ProcedureId>)> {
        let steps = Analysis::new(self, heap, module).steps(body).unwrap_or_default();
        let (mut pending, mut goals): (Vec<&Step>, _) = (steps.iter().rev().collect(), Vec::new());
        while let Some(step) = pending.pop() {
            match step {
                Step::Call(callee, args) => {
                    goals.push((heap.callable(self.procedure(*callee).functor.name(), args), Some(*callee)))
                }
                Step::Evaluate(functor, args) | Step::Test { kind: TestKind::Compare(_, functor), args, .. } => {
                    goals.push((heap.flat(*functor, args), None))
                }
                Step::Branches(branches, _) => {
                    for branch in branches.iter().rev() {
                        let condition = branch.condition.iter().flat_map(|(_, steps)| steps);
                        pending.extend(condition.chain(&branch.body).rev());
                    }
                }
                _ => {}
            }
        }
        goals
    }
}
