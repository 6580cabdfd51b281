//! The one walk over the goals of a body: through control constructs, and into meta-predicates' goal arguments.

use super::Expander;
use super::quotation::quoted;
use crate::database::Definition;
use crate::engine::Exception;
use crate::nesting;
use crate::records::Declarations;
use crate::term::{Functor, Term, functors};

/// What an argument of a goal is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Data,
    Goal,
    /// A goal that may have `Var^` in front, as in `bagof/3`.
    Quantified,
}

/// The roles that `meta_predicate/1` has declared; a state of the machine.
pub type MetaPredicates = Declarations<Functor, Vec<Role>>;

use Role::{Data, Goal, Quantified};

/// Names that a program may well give another meaning. The others, such as `forall`, keep theirs if it defines them.
const COMMON_WORDS: [&str; 9] =
    ["time", "why_not", "trace", "block", "assertion", "aggregate", "limit", "offset", "distinct"];
/// A goal's share of the memory limit, which so ends the walk of a body that is cyclic or shares its parts.
const CELLS_PER_GOAL: usize = 32;

fn standard_roles(functor: Functor) -> &'static [Role] {
    match functor.shape() {
        (";" | "|" | "->" | "*->" | "forall" | "call_cleanup", 2) => &[Goal, Goal],
        (
            "\\+" | "not" | "once" | "ignore" | "call" | "time" | "-?->" | "trace" | "why_not" | "assertion"
            | "distinct" | "$traced",
            1,
        ) => &[Goal],
        ("@" | "call_nth", 2) => &[Goal, Data],
        ("do" | "with_output_to" | "call_with_time_limit" | "^" | "limit" | "offset" | "distinct", 2) => &[Data, Goal],
        ("findall", 3) => &[Data, Goal, Data],
        ("findall", 4) => &[Data, Goal, Data, Data],
        ("bagof" | "setof" | "aggregate_all" | "aggregate", 3) => &[Data, Quantified, Data],
        ("catch" | "block", 3) => &[Goal, Data, Goal],
        ("setup_call_cleanup", 3) => &[Goal, Goal, Goal],
        _ => &[],
    }
}

/// Gets each goal after those inside it, with the roles of its arguments; any beyond the list are data.
pub type Visitor<'a> = dyn FnMut(&mut Expander, Term, &[Role]) -> Result<Term, Exception> + 'a;

impl Expander<'_> {
    /// Replaces every goal but conjunctions, variables and quotations. Unchanged parts keep their identity.
    pub fn map_goals(&mut self, body: Term, visit: &mut Visitor) -> Result<Term, Exception> {
        let _level = nesting::enter()?;
        let (mut firsts, mut last, mut is_changed) = (Vec::new(), body, false);
        while let Some([first, rest]) = self.machine.heap.unpack(last, functors::COMMA) {
            firsts.push(self.map_goals(first, visit)?);
            is_changed |= firsts.last() != Some(&first);
            last = rest;
        }
        firsts.push(self.map_goal(last, visit)?);
        Ok(if is_changed || firsts.last() != Some(&last) { self.splice(&firsts) } else { body })
    }

    /// One conjunction, into which those among the goals are flattened.
    pub fn splice(&mut self, goals: &[Term]) -> Term {
        let heap = &mut self.machine.heap;
        let goals: Vec<Term> =
            goals.iter().flat_map(|&goal| heap.conjuncts(goal).unwrap_or_else(|| vec![goal])).collect();
        heap.conjunction(&goals)
    }

    /// Goes along `A ; B ; ...` without recursion, since a generated table may be one long choice.
    fn map_alternatives(&mut self, mut rest: Term, visit: &mut Visitor) -> Result<Term, Exception> {
        let mut choices = Vec::new();
        while let Some([first, others]) = self.machine.heap.unpack(rest, functors::SEMICOLON) {
            choices.push((rest, self.map_goals(first, visit)?));
            rest = others;
            self.machine.reserve_cells(choices.len(), 4)?;
        }
        let last = self.map_goals(rest, visit)?;
        choices.into_iter().try_rfold(last, |others, (choice, first)| {
            let (heap, branches) = (&mut self.machine.heap, [first, others]);
            let is_changed = !heap.args(choice).eq(branches);
            let choice = if is_changed { heap.flat(functors::SEMICOLON, &branches) } else { choice };
            visit(self, choice, &[Goal, Goal])
        })
    }

    fn map_goal(&mut self, mut goal: Term, visit: &mut Visitor) -> Result<Term, Exception> {
        self.goals_walked += 1;
        self.machine.check_interrupt().and_then(|()| self.machine.reserve_cells(self.goals_walked, CELLS_PER_GOAL))?;
        let heap = &self.machine.heap;
        let Some(functor) = heap.callable_functor(goal).filter(|_| quoted(heap, goal).is_none()) else {
            return Ok(goal);
        };
        if functor == functors::SEMICOLON {
            return self.map_alternatives(goal, visit);
        }
        let roles = self.roles(goal, functor);
        for (index, &role) in roles.iter().enumerate().take(functor.arity()) {
            let argument = self.machine.heap.arg(goal, index);
            let mapped = match role {
                Data => continue,
                Goal => self.map_goals(argument, visit)?,
                Quantified => self.map_quantified(argument, visit)?,
            };
            if mapped != argument {
                goal = self.machine.heap.with_arg(goal, index, mapped);
            }
        }
        visit(self, goal, &roles)
    }

    /// What the goal's arguments are; any beyond the list are data.
    pub fn roles(&self, goal: Term, functor: Functor) -> Vec<Role> {
        let declared = self
            .machine
            .peek_state::<MetaPredicates>()
            .and_then(|all| all.lookup(&self.machine.database, self.module, &functor));
        declared.map_or_else(|| self.undeclared_roles(goal, functor), Vec::as_slice).to_vec()
    }

    /// A program's own `offset/2` takes data, whatever the library's does. It may be defined further on,
    /// which shows when the call has a dot or arithmetic where the library's has a goal.
    fn undeclared_roles(&self, goal: Term, functor: Functor) -> &'static [Role] {
        let (heap, database, roles) = (&self.machine.heap, &self.machine.database, standard_roles(functor));
        if !COMMON_WORDS.contains(&functor.name().name()) {
            return roles;
        }
        let is_own = |id| {
            let procedure = database.procedure(id);
            matches!(procedure.definition, Some(Definition::Clauses(_))) && !database.scope(procedure.module).is_system
        };
        let is_value = |(argument, &role): (Term, &Role)| {
            let is_evaluated = |called| called == functors::DOT || database.functions.contains(&called);
            role == Goal && heap.functor(argument).is_some_and(is_evaluated)
        };
        let takes_data =
            database.lookup(self.module, functor).is_some_and(is_own) || heap.args(goal).zip(roles).any(is_value);
        if takes_data { &[] } else { roles }
    }

    /// The variables that a pass adds must not group the solutions, so they are quantified too.
    fn map_quantified(&mut self, whole: Term, visit: &mut Visitor) -> Result<Term, Exception> {
        let _level = nesting::enter()?;
        if let Some([_, inner]) = self.machine.heap.unpack(whole, functors::CARET) {
            let mapped = self.map_quantified(inner, visit)?;
            return Ok(if mapped == inner { whole } else { self.machine.heap.with_arg(whole, 1, mapped) });
        }
        let oldest_new = self.machine.heap.height();
        let mapped = self.map_goals(whole, visit)?;
        let heap = &mut self.machine.heap;
        let added: Vec<Term> = heap.variables(mapped).into_iter().filter(|var| var.address() >= oldest_new).collect();
        Ok(added.iter().rev().fold(mapped, |goal, &var| heap.flat(functors::CARET, &[var, goal])))
    }
}
