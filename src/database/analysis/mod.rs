//! Turns a clause from a term into [patterns and goals](super::code), once, when it is added.
//!
//! `steps` reads the body's control structure and notes where each variable occurs. `goals` then lays the
//! steps out, with `patterns` and `expressions` for their arguments.

mod acting;
mod expressions;
mod goals;
mod patterns;
mod steps;
mod variables;

pub use expressions::{hoist_predicates, operation_named};
pub use steps::is_control;

use self::variables::Variables;
use super::code::{Argument, Clause, Goal, Owned, PROCEED, Rule};
use super::{Database, Module};
use crate::nesting::TooDeep;
use crate::term::{Constants, Heap, Term, functors};

/// The most arguments that a predicate can have.
pub const MAX_ARITY: usize = 255;

/// How many more goals a body may have by sharing than it could without.
pub const SHARED_GOALS: usize = 1 << 16;

/// Why a term cannot be a clause.
#[derive(Debug)]
pub enum Flaw {
    NotCallable(Term),
    TooManyArguments,
    Cyclic,
    TooLarge,
    TooDeep(TooDeep),
}

struct Analysis<'a> {
    database: &'a mut Database,
    heap: &'a mut Heap,
    module: Module,
    variables: Variables,
    constants: Constants,
    goals: Vec<Goal>,
    /// How many more nodes the pattern or expression in hand may have.
    budget: usize,
    /// The most arguments that any call in the body has.
    widest_call: usize,
    /// A body that shares its subterms can be far longer than any that fits in memory.
    most_steps: usize,
    /// Whether the body has a variable for a goal, which `clause/2` shows inside `call/1`.
    has_variable_goal: bool,
}

impl Database {
    pub(super) fn analyse_clause(
        &mut self,
        heap: &mut Heap,
        head: Term,
        body: Term,
        module: Module,
    ) -> Result<Clause, Flaw> {
        let parameters: Vec<Term> = heap.args(head).collect();
        if parameters.len() > MAX_ARITY {
            return Err(Flaw::TooManyArguments);
        }
        let body = heap.deref(body);
        if !heap.is_acyclic(head) || !heap.is_acyclic(body) {
            return Err(Flaw::Cyclic);
        }
        Analysis::new(self, heap, module).clause(&parameters, body, (body != Term::TRUE).then_some(head))
    }

    /// A clause without a name, for a control construct that is called at run time. Retire it after use.
    pub fn analyse_goal(
        &mut self,
        heap: &mut Heap,
        parameters: &[Term],
        body: Term,
        module: Module,
    ) -> Result<Clause, Flaw> {
        let clause = Analysis::new(self, heap, module).clause(parameters, body, None)?;
        self.account_for(heap, &clause);
        Ok(clause)
    }
}

impl<'a> Analysis<'a> {
    fn new(database: &'a mut Database, heap: &'a mut Heap, module: Module) -> Analysis<'a> {
        let (variables, constants) = Default::default();
        Analysis {
            most_steps: heap.tree_bound() + SHARED_GOALS,
            database,
            heap,
            module,
            variables,
            constants,
            goals: Vec::new(),
            budget: 0,
            widest_call: 0,
            has_variable_goal: false,
        }
    }

    /// Keeps the clause's source if it is given the head.
    fn clause(mut self, parameters: &[Term], body: Term, source_head: Option<Term>) -> Result<Clause, Flaw> {
        let laid_out = self.lay_out(parameters, body);
        let (head, goals) = match laid_out {
            Ok(parts) => parts,
            Err(flaw) => {
                self.heap.release(self.constants);
                return Err(flaw);
            }
        };
        let source = source_head.map(|head| {
            let body = if self.has_variable_goal { steps::wrap_variable_goals(self.heap, body) } else { body };
            let rule = self.heap.flat(functors::RULE, &[head, body]);
            Box::new(Rule { term: self.heap.store(rule), module: self.module, written: None })
        });
        let body = if goals.is_empty() { PROCEED as u32 } else { goals.start };
        let owns_nothing = goals.is_empty() && self.constants.is_empty() && source.is_none();
        let owned = (!owns_nothing).then(|| {
            Box::new(Owned { goals, constants: self.constants, source, born: self.heap.time(), guarded_key: 0 })
        });
        Ok(Clause { head, body, frame_size: self.variables.frame_size(), owned })
    }

    fn lay_out(&mut self, parameters: &[Term], body: Term) -> Result<(Box<[Argument]>, std::ops::Range<u32>), Flaw> {
        self.variables.note(self.heap, parameters);
        let steps = if body == Term::TRUE { Vec::new() } else { self.steps(body)? };
        // A last call overwrites the first slots, so no other variable may live there.
        self.variables.reserve_slots(parameters.len().max(self.widest_call));
        let unnamed: Vec<(u32, Term)> =
            (0..).zip(parameters.iter().copied()).filter(|&(slot, term)| !self.variables.adopt(term, slot)).collect();
        let mut head = Vec::with_capacity(unnamed.len());
        for (slot, term) in unnamed {
            head.push(Argument { slot, pattern: self.matcher(term)? });
        }
        let head = head.into_boxed_slice();
        if steps.is_empty() {
            return Ok((head, 0..0));
        }
        self.body(&steps)?;
        let block = self.database.goals.allocate(self.goals.len()).ok_or(Flaw::TooLarge)?;
        let places = self.database.goals[block.start as usize..].iter_mut();
        places.zip(self.goals.drain(..)).for_each(|(place, goal)| *place = goal);
        Ok((head, block))
    }
}
