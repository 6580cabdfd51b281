//! Calling a goal that is a term.
//!
//! A plain goal is called directly. Of a control construct only the shape is analysed, with the arguments
//! of its goals as slots, and the result serves every later goal of that shape.

use rustc_hash::FxHashMap;

use super::builtin::{Body, MOST_ARGUMENTS};
use super::solver::{Call, Resume};
use super::stacks::{Frames, Position};
use super::{Args, Builtin, Exception, Machine};
use crate::database::code::Clause;
use crate::database::{Definition, Flaw, MAX_ARITY, Module, Procedure, ProcedureId, SHARED_GOALS, is_control};
use crate::term::{Functor, Heap, Term, functors};

/// When there are this many shapes, all are left to the collector.
const MOST_SHAPES: usize = 1024;

const fn construct(template: &'static str, summary: &'static str) -> Builtin {
    Builtin::new(template, summary, Body::Native(call_construct))
}

const fn call_with(template: &'static str) -> Builtin {
    Builtin::new(
        template,
        "Calls Goal with any further arguments added. A cut in it is local to it.",
        Body::Native(call),
    )
}

const fn call_in_with(template: &'static str) -> Builtin {
    Builtin::new(template, "What call(Goal, ...)@Module is in a clause.", Body::Native(call_in))
}

pub(super) const TABLE: &[Builtin] = &[
    construct("','(:First, :Second)", "Calls First, and Second for each of its solutions."),
    construct(";(:Either, :Or)", "Gives the solutions of Either, then those of Or; with ->/2, if-then-else."),
    construct("'|'(:Either, :Or)", "The same as ;/2."),
    construct("->(:Condition, :Then)", "Commits to the first solution of Condition, then calls Then."),
    construct(
        "*->(:Condition, :Then)",
        "Calls Then for each solution of Condition; an else branch runs only if it has none.",
    ),
    construct("\\+(:Goal)", "Succeeds if Goal has no solution, and binds nothing."),
    construct("not(:Goal)", "The same as \\+/1."),
    construct("once(:Goal)", "Gives the first solution of Goal only."),
    Builtin::det("!", "Commits to the clause, and to the choices made since it was entered.", |_, _| Ok(true)),
    Builtin::det("true", "Succeeds.", |_, _| Ok(true)),
    Builtin::det("fail", "Fails.", |_, _| Ok(false)),
    Builtin::det("false", "Fails.", |_, _| Ok(false)),
    Builtin::new(
        ":(+Module, :Goal)",
        "Calls the predicate that Module exports, or that each of a list of modules does.",
        Body::Native(call_qualified),
    ),
    Builtin::new(
        "@(:Goal, +Module)",
        "Calls Goal with Module as its caller. Its name is looked up here, and then there.",
        Body::Native(call_qualified),
    ),
    call_with("call(:Goal)"),
    call_with("call(:Goal, ?A)"),
    call_with("call(:Goal, ?A, ?B)"),
    call_with("call(:Goal, ?A, ?B, ?C)"),
    call_with("call(:Goal, ?A, ?B, ?C, ?D)"),
    call_with("call(:Goal, ?A, ?B, ?C, ?D, ?E)"),
    call_with("call(:Goal, ?A, ?B, ?C, ?D, ?E, ?F)"),
    call_with("call(:Goal, ?A, ?B, ?C, ?D, ?E, ?F, ?G)"),
    call_in_with("'$call_in'(+Module, :Goal)"),
    call_in_with("'$call_in'(+Module, :Goal, ?A)"),
    call_in_with("'$call_in'(+Module, :Goal, ?A, ?B)"),
    call_in_with("'$call_in'(+Module, :Goal, ?A, ?B, ?C)"),
    call_in_with("'$call_in'(+Module, :Goal, ?A, ?B, ?C, ?D)"),
    call_in_with("'$call_in'(+Module, :Goal, ?A, ?B, ?C, ?D, ?E)"),
    call_in_with("'$call_in'(+Module, :Goal, ?A, ?B, ?C, ?D, ?E, ?F)"),
];

/// The analysed control constructs.
#[derive(Default)]
pub(super) struct Shapes {
    clauses: FxHashMap<Vec<Functor>, Clause>,
    /// Of the goal in hand: its module, then its functors in pre-order.
    shape: Vec<Functor>,
    /// The arguments of its plain goals.
    values: Vec<Term>,
}

/// Whether this is a `call/N` that has no entry in the table.
pub fn is_long_call(functor: Functor) -> bool {
    functor.name() == functors::CALL.name() && functor.arity() > MOST_ARGUMENTS
}

fn call(machine: &mut Machine, args: Args) -> Result<Resume, Exception> {
    machine.apply(args[0], &args.as_slice()[1..], args.call.frame, args.module)
}

fn call_in(machine: &mut Machine, args: Args) -> Result<Resume, Exception> {
    let module = machine.expect_module(args[0])?;
    machine.apply(args[1], &args.as_slice()[2..], args.call.frame, module)
}

fn call_qualified(machine: &mut Machine, args: Args) -> Result<Resume, Exception> {
    let goal = machine.heap.flat(args.functor, args.as_slice());
    machine.call_goal(goal, args.call.frame, args.module)
}

fn call_construct(machine: &mut Machine, args: Args) -> Result<Resume, Exception> {
    let goal = machine.heap.flat(args.functor, args.as_slice());
    machine.call_shape(goal, args.call.frame, args.module)
}

impl Machine {
    /// Calls `goal` as `call/1` would, with any error its own. The frame has its continuation, and is not protected.
    pub(super) fn call_in_frame(&mut self, goal: Term, frame: usize, module: Module) -> Resume {
        self.enter(frame, 0);
        self.call_goal(goal, frame, module).unwrap_or_else(|_| {
            self.locals[frame] = goal;
            Resume::Call(Call {
                callee: self.database.qualified_id(module, functors::CALL, Some(Module::KERNEL)),
                frame,
            })
        })
    }

    pub(super) fn call_goal(&mut self, goal: Term, frame: usize, module: Module) -> Result<Resume, Exception> {
        self.apply(goal, &[], frame, module)
    }

    /// `call/N` with more arguments than a built-in can have.
    pub(super) fn call_with_many(&mut self, call: Call) -> Result<Resume, Exception> {
        let &Procedure { functor, module, .. } = self.database.procedure(call.callee);
        let args = self.locals[call.frame..call.frame + functor.arity()].to_vec();
        self.apply(args[0], &args[1..], call.frame, module).or_else(|error| self.raise(error, call))
    }

    fn apply(&mut self, goal: Term, extra: &[Term], frame: usize, mut module: Module) -> Result<Resume, Exception> {
        let (mut goal, mut qualifier, mut written, mut layers) = (self.heap.deref(goal), None, None, 0);
        let functor = loop {
            match self.expect_callable(goal)? {
                functors::COLON
                    if self.heap.arg(goal, 0) == Term::NIL || self.heap.uncons(self.heap.arg(goal, 0)).is_some() =>
                {
                    goal = self.distribute_over_modules(goal, extra)?;
                    return self.apply(goal, &[], frame, module);
                }
                functors::COLON => {
                    (qualifier, goal) =
                        (Some(Module(self.expect_atom(self.heap.arg(goal, 0))?)), self.heap.arg(goal, 1))
                }
                functors::AT => {
                    written = Some(std::mem::replace(&mut module, self.expect_module(self.heap.arg(goal, 1))?));
                    goal = self.heap.arg(goal, 0);
                }
                functors::CALL if extra.is_empty() && qualifier.is_none() => {
                    (goal, written) = (self.heap.arg(goal, 0), None)
                }
                functor => break functor,
            }
            layers += 1;
            if layers > self.heap.tree_bound() {
                return Err(Flaw::Cyclic.into());
            }
        };
        if is_control(functor) && extra.is_empty() {
            return self.call_shape(
                goal,
                frame,
                qualifier.filter(|&home| self.database.has_module(home)).unwrap_or(module),
            );
        }
        let arity = functor.arity();
        if arity + extra.len() > MAX_ARITY {
            return Err(Flaw::TooManyArguments.into());
        }
        self.reserve_locals(frame + arity + extra.len());
        for (index, place) in self.locals[frame..frame + arity].iter_mut().enumerate() {
            *place = self.heap.read(self.heap.arguments(goal), index);
        }
        self.locals[frame + arity..].iter_mut().zip(extra).for_each(|(place, &argument)| *place = argument);
        let functor = functor.extended(extra.len());
        let callee = match written.filter(|_| qualifier.is_none()) {
            Some(written) => self.callee_at(written, module, functor, frame),
            None => self.database.qualified_id(module, functor, qualifier),
        };
        Ok(Resume::Call(Call { callee, frame }))
    }

    /// What `Goal@Context` calls. A tool that only `written` sees gets its module here.
    fn callee_at(&mut self, written: Module, context: Module, functor: Functor, frame: usize) -> ProcedureId {
        match self.database.lookup_apart(written, context, functor) {
            Some(&Procedure { definition: Some(Definition::Tool(body)), .. }) => {
                self.locals[frame + functor.arity()] = context.into();
                body
            }
            Some(found) if found.is_exported() => self.database.qualified_id(context, functor, Some(found.module)),
            Some(_) => self.database.procedure_id(written, functor),
            None => self.database.procedure_id(context, functor),
        }
    }

    /// `[A, B]:Goal` as `true, A:Goal, B:Goal`.
    fn distribute_over_modules(&mut self, qualified: Term, extra: &[Term]) -> Result<Term, Exception> {
        let goal = self.heap.arg(qualified, 1);
        let goal = self.heap.extend_callable(goal, extra).ok_or_else(|| Exception::expected("callable", goal))?;
        let mut goals = vec![Term::TRUE];
        for module in self.expect_list(self.heap.arg(qualified, 0))? {
            self.expect_atom(module)?;
            goals.push(self.heap.flat(functors::COLON, &[module, goal]));
        }
        Ok(self.heap.conjunction(&goals))
    }

    fn call_shape(&mut self, goal: Term, frame: usize, module: Module) -> Result<Resume, Exception> {
        self.shapes.read(&self.heap, goal, module)?;
        let (body, size) = match self.shapes.clauses.get(&self.shapes.shape) {
            Some(clause) => (clause.body, clause.frame_size),
            None => self.analyse_shape(module)?,
        };
        self.reserve_locals(frame + size as usize);
        self.locals[frame..frame + self.shapes.values.len()].copy_from_slice(&self.shapes.values);
        self.locals.open(frame, self.choices.len(), size as usize);
        Ok(Resume::At(Position { goal: body as usize, frame }))
    }

    #[cold]
    fn analyse_shape(&mut self, module: Module) -> Result<(u32, u32), Exception> {
        if self.shapes.clauses.len() == MOST_SHAPES {
            self.forget_shapes();
        }
        let Machine { heap, database, shapes, .. } = self;
        let clause = heap.tentatively(|heap| {
            let parameters: Vec<Term> = shapes.values.iter().map(|_| heap.new_var()).collect();
            let (mut unused, mut goals) = (&parameters[..], Vec::new());
            for &functor in shapes.shape[1..].iter().rev() {
                let args = if is_control(functor) {
                    goals.split_off(goals.len() - 2).into_iter().rev().collect()
                } else {
                    unused.split_off(unused.len() - functor.arity()..).unwrap_or_default().to_vec()
                };
                goals.push(heap.callable(functor.name(), &args));
            }
            database.analyse_goal(heap, &parameters, goals[0], module)
        })?;
        let entry = (clause.body, clause.frame_size);
        shapes.clauses.insert(shapes.shape.clone(), clause);
        Ok(entry)
    }

    /// To be called when a built-in that analysis runs inline may have been redefined, or a dialect has changed.
    pub fn forget_shapes(&mut self) {
        self.shapes.clauses.drain().for_each(|(_, clause)| self.database.retire(clause));
    }
}

impl Shapes {
    fn read(&mut self, heap: &Heap, construct: Term, module: Module) -> Result<(), Exception> {
        self.shape.clear();
        self.values.clear();
        self.shape.push(Functor::new(module.0, 0));
        let (mut next, mut pending) = (Some(construct), Vec::new());
        while let Some(mut goal) = next {
            while let Some(functor) = heap.functor(goal).filter(|&functor| is_control(functor)) {
                if self.shape.len() + self.values.len() > 2 * heap.tree_bound() + SHARED_GOALS {
                    return Err(if heap.is_acyclic(construct) { Flaw::TooLarge } else { Flaw::Cyclic }.into());
                }
                self.shape.push(functor);
                let left = heap.arg(goal, 0);
                goal = heap.arg(goal, 1);
                if heap.functor(left).is_some_and(is_control) {
                    pending.push(std::mem::replace(&mut goal, left));
                } else {
                    self.read_plain(heap, left, construct)?;
                }
            }
            self.read_plain(heap, goal, construct)?;
            next = pending.pop();
        }
        Ok(())
    }

    fn read_plain(&mut self, heap: &Heap, goal: Term, construct: Term) -> Result<(), Exception> {
        match heap.callable_functor(goal) {
            Some(functor) => {
                self.shape.push(functor);
                self.values.extend((0..functor.arity()).map(|index| heap.read(heap.arguments(goal), index)));
            }
            None if goal.is_var() => {
                self.shape.push(functors::CALL);
                self.values.push(goal);
            }
            None => return Err(Exception::expected("callable", construct)),
        }
        Ok(())
    }
}
