//! What each iteration specifier adds to the two clauses of a loop.

use crate::database::{Flaw, MAX_ARITY, Module};
use crate::engine::{Exception, Machine};
use crate::error_number::ErrorNumber;
use crate::nesting;
use crate::term::{Atom, Functor, Heap, Term, functors};

const SPECIFIERS: &[(&str, &str)] = &[
    ("foreach", "foreach(X, List)"),
    ("foreacharg", "foreacharg(X, Compound) or foreacharg(X, Compound, Position)"),
    ("foreachelem", "foreachelem(X, Array) or foreachelem(X, Array, Index)"),
    ("foreachindex", "foreachindex(Index, Array)"),
    ("for", "for(I, Min, Max) or for(I, Min, Max, Step)"),
    ("multifor", "multifor(Index, Mins, Maxes) or multifor(Index, Mins, Maxes, Steps)"),
    ("count", "count(I, Min, Max)"),
    ("fromto", "fromto(First, In, Out, Last)"),
    ("param", "param(Var, ...)"),
    ("loop_name", "loop_name(Atom)"),
];

/// One argument of a loop's predicate, as it stands in each of four places.
#[derive(Clone, Copy)]
pub struct Argument {
    /// In the call that starts the loop.
    pub first: Term,
    /// In the head of the clause that ends it. Its variables occur nowhere else.
    pub last: Term,
    /// In the head of the clause that goes round.
    pub this: Term,
    /// In that clause's recursive call.
    pub next: Term,
}

/// All of a loop but its body.
#[derive(Default)]
pub struct Iteration {
    pub arguments: Vec<Argument>,
    /// Goals that run once, before the loop.
    pub before: Vec<Term>,
    /// Goals that run each time round, before and after the body.
    pub prelude: Vec<Term>,
    pub postlude: Vec<Term>,
    /// The terms through which the body gets its values, those of `param` among them.
    pub(super) locals: Vec<Term>,
    pub(super) name: Option<Atom>,
}

impl Iteration {
    pub fn of(machine: &mut Machine, specifiers: Term, module: Module) -> Result<Iteration, Exception> {
        let _level = nesting::enter()?;
        let all = machine.heap.conjuncts(specifiers).ok_or_else(|| illegal(&machine.heap, specifiers))?;
        let mut builder = Builder { machine, module, iteration: Iteration::default() };
        all.into_iter().try_for_each(|specifier| builder.add(specifier))?;
        Ok(builder.iteration)
    }

    /// The loop's predicate with its first, last, present and next arguments.
    pub fn calls(&self, heap: &mut Heap, name: Atom) -> [Term; 4] {
        std::array::from_fn(|place| {
            let pick = |&Argument { first, last, this, next }: &Argument| [first, last, this, next][place];
            heap.callable(name, &self.arguments.iter().map(pick).collect::<Vec<_>>())
        })
    }
}

pub(super) struct Builder<'machine> {
    pub(super) machine: &'machine mut Machine,
    pub(super) module: Module,
    pub(super) iteration: Iteration,
}

impl Builder<'_> {
    fn add(&mut self, specifier: Term) -> Result<(), Exception> {
        let heap = &self.machine.heap;
        let name = heap.shape(specifier).map_or("", |(name, _)| name);
        let one = Term::from(1);
        match (name, &heap.args(specifier).collect::<Vec<_>>()[..]) {
            ("foreach", &[element, list]) => self.foreach(element, list),
            ("fromto", &[first, this, next, last]) => self.fromto(first, this, next, last),
            ("for", &[index, min, max]) if index.is_var() => self.range(specifier, index, [min, max, one]),
            ("for", &[index, min, max, step]) if index.is_var() => self.range(specifier, index, [min, max, step]),
            ("count", &[index, min, max]) if index.is_var() => self.count(index, min, max),
            ("foreacharg", &[element, compound]) => self.foreacharg(element, compound, None),
            ("foreacharg", &[element, compound, at]) if at.is_var() => self.foreacharg(element, compound, Some(at)),
            ("foreachelem", &[element, array]) => self.foreachelem(Some(element), array, None),
            ("foreachelem", &[element, array, index]) => self.foreachelem(Some(element), array, Some(index)),
            ("foreachindex", &[index, array]) => self.foreachelem(None, array, Some(index)),
            ("multifor", &[index, min, max]) => self.multifor(index, [min, max, one]),
            ("multifor", &[index, min, max, step]) => self.multifor(index, [min, max, step]),
            ("param", parameters @ [_, ..]) => {
                self.iteration.locals.extend(parameters);
                parameters.iter().for_each(|&parameter| self.pass(parameter, parameter));
            }
            ("loop_name", &[name]) if name.as_atom().is_some() => self.iteration.name = name.as_atom(),
            ("$before", &[goal]) => self.iteration.before.push(goal),
            ("*", &[outer, inner]) => self.product(outer, inner)?,
            (">>", &[outer, inner]) => self.nest(outer, inner)?,
            _ => return Err(illegal(heap, specifier)),
        }
        if self.iteration.arguments.len() > MAX_ARITY {
            return Err(
                Exception::from(Flaw::TooManyArguments).note("each iteration specifier adds arguments to the loop")
            );
        }
        Ok(())
    }

    pub(super) fn foreach(&mut self, element: Term, list: Term) {
        let rest = self.var();
        let this = self.machine.heap.cons(element, rest);
        self.iteration.arguments.push(Argument { first: list, last: Term::NIL, this, next: rest });
        self.iteration.locals.push(element);
    }

    fn fromto(&mut self, first: Term, this: Term, next: Term, last: Term) {
        self.thread(first, this, next, last);
        self.iteration.locals.extend([this, next]);
    }

    /// `for/3,4` runs until its index reaches the first value that is out of range.
    fn range(&mut self, specifier: Term, index: Term, bounds: [Term; 3]) {
        let [first, max, step] = bounds.map(|bound| self.evaluated(bound));
        let stop = match [first, max, step].map(Term::as_int) {
            [Some(first), Some(max), Some(1)] => self.machine.heap.integer(first.max(max + 1)),
            _ => {
                let [stop, unbound] = [self.var(), self.var()];
                let arity = self.machine.heap.args(specifier).len();
                let range = self.machine.heap.build("for", &[unbound, first, max, step][..arity]);
                self.before("$loop_stop", &[range, stop]);
                stop
            }
        };
        let next = self.var();
        self.thread(first, index, next, stop);
        let step = self.carried(step);
        self.increment(index, step, next);
        self.iteration.locals.push(index);
    }

    fn count(&mut self, index: Term, min: Term, max: Term) {
        let first = match min.as_int() {
            Some(min) => self.machine.heap.integer(min - 1),
            None => {
                let below = self.machine.heap.build("-", &[min, 1.into()]);
                self.evaluated(below)
            }
        };
        let last = if max.is_var() { max } else { self.evaluated(max) };
        let previous = self.var();
        self.thread(first, previous, index, last);
        self.increment(previous, 1.into(), index);
        self.iteration.locals.push(index);
    }

    fn foreacharg(&mut self, element: Term, compound: Term, position: Option<Term>) {
        let [arity, next, inner] = [self.var(), self.var(), self.var()];
        let position = position.unwrap_or_else(|| self.var());
        self.before("arity", &[compound, arity]);
        let beyond = self.machine.heap.build("+", &[arity, 1.into()]);
        let stop = self.evaluated(beyond);
        self.thread(1.into(), position, next, stop);
        self.pass(compound, inner);
        self.prelude("arg", &[position, inner, element]);
        self.increment(position, 1.into(), next);
        self.iteration.locals.extend([element, position]);
    }

    fn foreachelem(&mut self, element: Option<Term>, array: Term, index: Option<Term>) {
        let [first, this, next] = [self.var(), self.var(), self.var()];
        let element = element.unwrap_or_else(|| self.var());
        self.before("$first_element", &[array, first]);
        self.thread(first, this, next, Term::NIL);
        self.prelude("$next_element", &[this, element, next]);
        if let Some(index) = index {
            self.prelude("$element_index", &[this, index]);
        }
        self.iteration.locals.extend(index.into_iter().chain([element]));
    }

    fn multifor(&mut self, index: Term, [min, max, step]: [Term; 3]) {
        let [first, next, ranges, inner] = [self.var(), self.var(), self.var(), self.var()];
        let shape = self.machine.heap.copy(index);
        let specifier = self.machine.heap.build("multifor", &[shape, min, max, step]);
        self.before("$first_index", &[specifier, ranges, first]);
        self.thread(first, index, next, Term::NIL);
        self.pass(ranges, inner);
        self.prelude("$next_index", &[inner, index, next]);
        self.iteration.locals.push(index);
    }

    /// A value that changes each time round. An end that is not yet known takes an argument of its own.
    fn thread(&mut self, first: Term, this: Term, next: Term, end: Term) {
        if self.machine.heap.is_ground(end) {
            return self.iteration.arguments.push(Argument { first, last: end, this, next });
        }
        let [last, inner] = [self.var(), self.var()];
        self.iteration.arguments.push(Argument { first, last, this, next });
        self.iteration.arguments.push(Argument { first: end, last, this: inner, next: inner });
    }

    /// A value that stays the same, under one name outside the loop and another inside.
    fn pass(&mut self, outer: Term, inner: Term) {
        let last = self.var();
        self.iteration.arguments.push(Argument { first: outer, last, this: inner, next: inner });
    }

    /// What stands for a term inside the loop.
    pub(super) fn carried(&mut self, outer: Term) -> Term {
        if self.machine.heap.is_ground(outer) {
            return outer;
        }
        let inner = self.var();
        self.pass(outer, inner);
        inner
    }

    fn evaluated(&mut self, expression: Term) -> Term {
        if expression.as_int().is_some() {
            return expression;
        }
        let value = self.var();
        self.before("is", &[value, expression]);
        value
    }

    fn increment(&mut self, value: Term, step: Term, next: Term) {
        let sum = self.machine.heap.build("+", &[value, step]);
        self.prelude("is", &[next, sum]);
    }

    fn before(&mut self, name: &str, args: &[Term]) {
        let goal = self.builtin(name, args);
        self.iteration.before.push(goal);
    }

    fn prelude(&mut self, name: &str, args: &[Term]) {
        let goal = self.builtin(name, args);
        self.iteration.prelude.push(goal);
    }

    /// A call to a built-in, even if the module has a predicate of its own by that name.
    fn builtin(&mut self, name: &str, args: &[Term]) -> Term {
        let goal = self.machine.heap.build(name, args);
        if self.machine.database.means_builtin(self.module, Functor::named(name, args.len())) {
            return goal;
        }
        self.machine.heap.flat(functors::COLON, &[Module::KERNEL.into(), goal])
    }

    pub(super) fn var(&mut self) -> Term {
        self.machine.heap.new_var()
    }
}

/// The specifiers and the body, if the goal is a loop.
pub(super) fn as_loop(heap: &Heap, goal: Term) -> Option<[Term; 2]> {
    heap.parts(goal, "do")
}

fn illegal(heap: &Heap, specifier: Term) -> Exception {
    if specifier.is_var() {
        return Exception::instantiation()
            .numbered(ErrorNumber::ILLEGAL_SPECIFIER)
            .note("an iteration specifier is unbound");
    }
    let error =
        Exception::domain("iteration_specifier", specifier).numbered(ErrorNumber::ILLEGAL_SPECIFIER).about(specifier);
    let shape = heap.shape(specifier).unwrap_or_default();
    match (shape, SPECIFIERS.iter().find(|(name, _)| *name == shape.0)) {
        (("for", 3 | 4) | ("count" | "foreacharg", 3), _) => {
            error.note("the loop's counter must be an unbound variable")
        }
        (_, Some((_, forms))) => error.help(format!("write {forms}")),
        (_, None) => error.did_you_mean(shape.0, SPECIFIERS.iter().map(|&(name, _)| name)),
    }
}
