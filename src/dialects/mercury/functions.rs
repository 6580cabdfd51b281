//! Each application moves into a goal of its own, just before the goal that held it, and a function's result becomes
//! its predicate's last argument. `calls` then finds the goal for each equation.
//!
//! ```text
//! f([X | Xs]) = [g(X + 1) | Xs]       f([X | Xs], [V | Xs]) :- W = X + 1, V = g(W)
//! p(( C *-> a ; b ))                  ( C *-> V = a ; V = b ), p(V)
//! ```

use rustc_hash::{FxHashMap, FxHashSet};

use super::calls::{self, Application};
use super::flow::Flow;
use super::forms::{Arm, Call, Head, Walk, arms, choice, rejoin, sides, with_args};
use super::kinds::Kind;
use super::library::is_format_item;
use super::names::{Meaning, Names, Target, is_comparison, is_operator, predicate_name};
use super::program::{Mode, Program};
use super::{pairs, survey};
use crate::engine::Exception;
use crate::expand::{Expander, Role};
use crate::nesting;
use crate::term::{Term, functors};

/// The directives of Prolog whose arguments are patterns, whatever their names.
const DECLARATIONS: &str = "local export global dynamic discontiguous multifile import reexport lib use_module op \
    meta_predicate $explain";

pub fn expand_clause(expander: &mut Expander, clause: Term) -> Result<Term, Exception> {
    let (module, (written, body)) = (expander.module, sides(&expander.machine.heap, clause));
    let Some(head) = Head::of(&expander.machine.heap, module, written) else { return Ok(clause) };
    if head.call.qualifier.is_some_and(|home| home != module.0) {
        let error = Exception::permission("define", "procedure", head.call.name.into()).about(written);
        return Err(error.note(format!("the module {module} can define only its own predicates and functions")));
    }
    // A clause that is given as a term has had no survey.
    if expander.changes.is_none() {
        survey::note_clause(expander.machine, module, clause)?;
    }
    let program = Program::of(expander.machine, module);
    let own = program.and_then(|it| Some((it, it.signature(head.call.functor(), head.result.is_some())?)));
    let name = own.map_or(head.call.name, |(program, signature)| predicate_name(program, signature));
    let usual = head.result.map(|_| [vec![Mode::In; head.call.args.len()], vec![Mode::Out]].concat());
    let modes = own.map(|(_, signature)| signature.modes()).or(usual).unwrap_or_default();

    let mut flattener = Flattener::new(expander, clause, Some(head.clone()));
    let (args, body) = flattener.clause(&head.parameters(), &modes, body).map_err(|error| error.about(written))?;
    let plain = flattener.heap().callable(name, &args);
    flattener.is_changed |= flattener.heap().callable_functor(plain) != flattener.heap().callable_functor(written);
    if head.result.is_some() {
        let function = head.call.functor();
        flattener.is_rearranged = true;
        flattener.expander.because(|_| format!("the function `{function}` is the predicate `{name}/{}`", args.len()));
    }
    flattener.expander.originals.push((plain, written));
    let flat = rejoin(flattener.expander, clause, plain, body);
    flattener.finish(clause, flat)
}

pub fn expand_query(expander: &mut Expander, query: Term) -> Result<Term, Exception> {
    let mut flattener = Flattener::new(expander, query, None);
    let flat = flattener.body(query)?;
    flattener.finish(query, flat)
}

pub struct Flattener<'a, 'machine> {
    pub expander: &'a mut Expander<'machine>,
    /// Those of the conjunction in hand, so far.
    pub goals: Vec<Term>,
    pub flow: Flow,
    /// The head and the body of each lambda's predicate.
    pub lambdas: Vec<[Term; 2]>,
    pub is_changed: bool,
    /// It has changed so that the equations are worth showing.
    pub is_rearranged: bool,
    /// `None` in a query, whose order is not checked, since its variables may have their values from elsewhere.
    pub head: Option<Head>,
    pub is_strict: bool,
    /// Terms that are data by where they stand, though a function has their name.
    pub constructed: FxHashSet<Term>,
    equations: FxHashMap<Term, Application>,
}

impl<'machine> Walk<'machine> for Flattener<'_, 'machine> {
    fn expander(&mut self) -> &mut Expander<'machine> {
        self.expander
    }
}

impl<'a, 'machine> Flattener<'a, 'machine> {
    fn new(expander: &'a mut Expander<'machine>, whole: Term, head: Option<Head>) -> Self {
        Flattener {
            is_strict: head.is_some() && Program::is_strict(expander.machine, expander.module),
            constructed: pairs::declared(expander.machine, expander.module, whole),
            head,
            expander,
            goals: Vec::new(),
            flow: Flow::default(),
            lambdas: Vec::new(),
            is_changed: false,
            is_rearranged: false,
            equations: FxHashMap::default(),
        }
    }

    fn finish(self, written: Term, flat: Term) -> Result<Term, Exception> {
        if self.is_rearranged {
            self.expander.record("one application a goal", flat);
        }
        for [head, body] in self.lambdas {
            let body = calls::expand(self.expander, body, &self.equations)?;
            self.expander.add_auxiliary(head, body)?;
        }
        if self.is_changed || self.is_rearranged {
            calls::expand(self.expander, flat, &self.equations)
        } else {
            Ok(written)
        }
    }

    pub(super) fn names(&self) -> Names<'_> {
        Names { machine: self.expander.machine, module: self.expander.module, is_strict: self.is_strict }
    }

    /// The applications in a head's inputs come before the body, and the others after it.
    pub(super) fn clause(
        &mut self,
        parameters: &[Term],
        modes: &[Mode],
        body: Option<Term>,
    ) -> Result<(Vec<Term>, Option<Term>), Exception> {
        let (mut args, mut later) = (Vec::new(), Vec::new());
        for (index, &parameter) in parameters.iter().enumerate() {
            let mode = modes.get(index).copied().unwrap_or(Mode::Either);
            let arg = self.parameter(parameter, mode, &mut later)?;
            if mode != Mode::Out {
                self.flow.give(&self.expander.machine.heap, arg);
            }
            args.push(arg);
        }
        body.into_iter().try_for_each(|body| self.goal(body))?;
        later.into_iter().try_for_each(|(variable, value)| self.unify(variable, value, value))?;
        let goals = std::mem::take(&mut self.goals);
        Ok((args, (!goals.is_empty()).then(|| self.heap().conjunction(&goals))))
    }

    /// Leaves the constructors in the head. `A - B` is one where it may be an input, unless it holds arithmetic.
    fn parameter(&mut self, term: Term, mode: Mode, later: &mut Vec<(Term, Term)>) -> Result<Term, Exception> {
        let heap = &self.expander.machine.heap;
        let is_arithmetic = |part| {
            heap.as_number(part).is_some()
                || heap.functor(part).is_some_and(|it| it != functors::PAIR && is_operator(it))
        };
        let is_pair = heap.has_functor(term, functors::PAIR) && heap.find(term, is_arithmetic).is_none();
        if mode == Mode::In || mode == Mode::Either && is_pair {
            return self.expression(term, None);
        }
        match self.kind(term)? {
            Kind::Value => Ok(term),
            Kind::Data => self.map(term, |this, arg| this.parameter(arg, mode, later)),
            Kind::Alias(inner) => {
                self.is_changed = true;
                self.parameter(inner, mode, later)
            }
            Kind::Both(_) | Kind::Dot(_) => self.expression(term, None),
            _ => {
                later.push((self.heap().new_var(), term));
                self.is_changed = true;
                Ok(later[later.len() - 1].0)
            }
        }
    }

    /// Runs `work` on a conjunction of its own, and returns that.
    fn apart(&mut self, work: impl FnOnce(&mut Self) -> Result<(), Exception>) -> Result<Term, Exception> {
        let outer = std::mem::take(&mut self.goals);
        work(self)?;
        let goals = std::mem::replace(&mut self.goals, outer);
        Ok(self.heap().conjunction(&goals))
    }

    fn body(&mut self, goal: Term) -> Result<Term, Exception> {
        self.apart(|this| this.goal(goal))
    }

    fn emit(&mut self, goal: Term) {
        self.flow.give(&self.expander.machine.heap, goal);
        self.goals.push(goal);
    }

    fn goal(&mut self, goal: Term) -> Result<(), Exception> {
        let _level = nesting::enter()?;
        let heap = &self.expander.machine.heap;
        let (name, args) = (heap.shape(goal).unwrap_or_default().0, heap.args(goal).collect::<Vec<Term>>());
        let choices = arms(heap, goal);
        let outcome = match (name, &args[..]) {
            _ if !choices.is_empty() => self.branches(&choices, |this, body| this.body(body)),
            (",", [_, _]) => heap.conjuncts(goal).into_iter().flatten().try_for_each(|goal| self.goal(goal)),
            ("=", &[left, right]) => self.unify(left, right, goal),
            ("is", &[left, right]) if self.is_strict => self.unify(left, right, goal),
            ("true", []) => Ok(()),
            // What a double negation binds is its own, as in a trace goal.
            ("\\+", &[inner]) if heap.has_functor(inner, functors::NEGATION) => {
                let before = self.flow.clone();
                self.negation(|this| this.goal(inner)).map(|()| self.flow = before)
            }
            ("\\+", &[inner]) => self.negation(|this| this.goal(inner)),
            ("\\=", &[left, right]) if self.is_strict => self.negation(|this| this.unify(left, right, goal)),
            _ => self.call(goal, name, args),
        };
        outcome.map_err(|error| error.about(goal))
    }

    fn negation(&mut self, work: impl FnOnce(&mut Self) -> Result<(), Exception>) -> Result<(), Exception> {
        let before = self.flow.clone();
        let inner = self.apart(work)?;
        let inside = std::mem::replace(&mut self.flow, before.clone());
        self.flow.end_test(&inside, &before);
        let negation = self.heap().flat(functors::NEGATION, &[inner]);
        self.goals.push(negation);
        Ok(())
    }

    fn branches(
        &mut self,
        choices: &[Arm],
        mut part: impl FnMut(&mut Self, Term) -> Result<Term, Exception>,
    ) -> Result<(), Exception> {
        let (before, mut after) = (self.flow.clone(), Flow::default());
        let (mut arms, mut tests) = (Vec::new(), Flow::default());
        for arm in choices {
            self.flow = before.clone();
            let condition = arm.condition.map(|(arrow, goal)| self.body(goal).map(|goal| (arrow, goal))).transpose()?;
            tests.join(self.flow.clone());
            arms.push(Arm { condition, body: part(self, arm.body)? });
            after.join(self.flow.clone());
        }
        after.end_test(&tests, &self.flow);
        self.flow = after;
        let choice = choice(self.heap(), &arms);
        self.goals.push(choice);
        Ok(())
    }

    /// An application on one side gives its result straight to a variable on the other.
    fn unify(&mut self, left: Term, right: Term, written: Term) -> Result<(), Exception> {
        for side in [left, right].into_iter().filter(|_| self.is_strict && written != right) {
            self.flow.check_output(self.expander, side, written)?;
        }
        let count = self.goals.len();
        let right_value = self.expression(right, Some(left).filter(|it| it.is_var()))?;
        let left_value = self.expression(left, Some(right_value).filter(|it| it.is_var()))?;
        if left_value != right_value || count == self.goals.len() {
            let equation = self.heap().flat(functors::EQUALS, &[left_value, right_value]);
            self.expander.placed.push((equation, written));
            self.emit(equation);
        }
        Ok(())
    }

    fn call(&mut self, goal: Term, name: &str, mut args: Vec<Term>) -> Result<(), Exception> {
        let call = Call::of(&self.expander.machine.heap, self.expander.module, goal);
        let meaning = call.as_ref().map(|call| self.names().predicate(call).map_err(|error| error.about(goal)));
        let (meaning, roles) = (meaning.transpose()?.flatten(), Program::roles(self.expander, goal));
        let is_comparison = call.as_ref().is_some_and(|call| is_comparison(call.functor()));
        let is_universal = matches!(name, "fail" | "false" | "call" | "==" | "\\==");
        match (call, meaning) {
            (Some(mut call), Some(meaning)) if roles.is_empty() => {
                call.args = self.arguments(&call, &meaning)?;
                self.check_modes(&call.args, &meaning.modes, goal)?;
                self.is_changed |= call.qualifier.is_some() || meaning.otherwise != Target::Predicate(call.name);
                self.is_changed |= !meaning.cases.is_empty();
                let call = Application { call, meaning, result: None, written: goal }.goal(self.expander)?;
                self.emit(call);
                return Ok(());
            }
            (Some(call), None) if is_comparison => {
                let sides = call.args.iter().map(|&side| self.formula(side)).collect::<Result<Vec<Term>, _>>()?;
                self.check_modes(&sides, &[Mode::In; 2], goal)?;
                self.is_changed |= call.qualifier.is_some();
                let comparison = self.heap().compound(call.name, &sides);
                self.expander.placed.push((comparison, goal));
                self.emit(comparison);
                return Ok(());
            }
            (Some(call), None) if call.qualifier.is_some() || self.is_strict && !is_universal => {
                return Err(self.names().unknown(&call, "predicate", goal));
            }
            _ if DECLARATIONS.split(' ').any(|known| known == name) => {}
            _ if name == "is" && args.len() == 2 => {
                args = vec![self.expression(args[0], None)?, self.formula(args[1])?]
            }
            _ if name == ":" && args.len() == 2 => args[1] = self.map(args[1], |this, it| this.expression(it, None))?,
            (None, _) => {
                let goal = self.expression(goal, None)?;
                self.emit(goal);
                return Ok(());
            }
            _ => {
                let is_data = |index: &usize| roles.get(*index).is_none_or(|&role| role == Role::Data);
                let (data, goals): (Vec<usize>, Vec<usize>) = (0..args.len()).partition(is_data);
                data.iter().try_for_each(|&index| self.expression(args[index], None).map(|it| args[index] = it))?;
                data.iter().for_each(|&index| self.flow.give(&self.expander.machine.heap, args[index]));
                goals
                    .into_iter()
                    .try_for_each(|index| self.inner_goal(args[index], roles[index]).map(|it| args[index] = it))?;
            }
        }
        let goal = with_args(self.expander, goal, &args);
        self.expander.placed.extend(goal.is_compound().then_some((goal, goal)));
        self.emit(goal);
        Ok(())
    }

    /// For a goal that evaluates: the operators stay in it, except those that Prolog would take otherwise.
    fn formula(&mut self, term: Term) -> Result<Term, Exception> {
        let functor = self.heap().functor(term).filter(|&functor| is_operator(functor) && functor != functors::SLASH);
        match functor.map(|_| self.kind(term)).transpose()? {
            Some(Kind::Application(_, Meaning { otherwise: Target::Predicate(_), .. })) | None => {
                self.expression(term, None)
            }
            Some(_) => self.map(term, Self::formula),
        }
    }

    /// The variables that the pass adds must not group the solutions of `bagof/3`, so they are quantified too.
    fn inner_goal(&mut self, goal: Term, role: Role) -> Result<Term, Exception> {
        let oldest_new = self.heap().height();
        let flat = self.body(goal)?;
        let heap = self.heap();
        let is_added = |variable: &Term| role == Role::Quantified && variable.address() >= oldest_new;
        let added: Vec<Term> = heap.variables(flat).into_iter().filter(is_added).collect();
        Ok(added.into_iter().fold(flat, |goal, variable| heap.flat(functors::CARET, &[variable, goal])))
    }

    fn arguments(&mut self, call: &Call, meaning: &Meaning) -> Result<Vec<Term>, Exception> {
        let heap = &self.expander.machine.heap;
        let lists = call.args.iter().filter(|_| call.name.name() == "format").filter_map(|&arg| heap.list_items(arg));
        self.constructed.extend(lists.flatten().filter(|&item| heap.functor(item).is_some_and(is_format_item)));
        let argument = |(index, &arg): (usize, &Term)| {
            let is_closure =
                meaning.modes.get(index) == Some(&Mode::Closure) && matches!(self.kind(arg), Ok(Kind::Data));
            let call = Call::of(&self.expander.machine.heap, self.expander.module, arg).filter(|_| is_closure);
            match call.and_then(|call| Some((self.names().closure(&call)?, call))) {
                Some((closure, call)) => self.curry(&call, closure),
                None => self.expression(arg, None),
            }
        };
        call.args.iter().enumerate().map(argument).collect()
    }

    /// In a Prolog file, an input may have holes.
    fn check_modes(&self, args: &[Term], modes: &[Mode], written: Term) -> Result<(), Exception> {
        args.iter().zip(modes).filter(|_| self.head.is_some()).try_for_each(|(&arg, mode)| match mode {
            Mode::In if self.is_strict || arg.is_var() => {
                self.flow.check_input(self.expander, &self.expander.machine.heap.variables(arg), written)
            }
            Mode::Out if self.is_strict => self.flow.check_output(self.expander, arg, written),
            _ => Ok(()),
        })
    }

    /// The value, once the goals that this adds have run. If it is an application's result, it is `target`.
    pub(super) fn expression(&mut self, term: Term, target: Option<Term>) -> Result<Term, Exception> {
        let _level = nesting::enter()?;
        let kind = self.kind(term)?;
        self.is_changed |= matches!(kind, Kind::Alias(_) | Kind::Both(_) | Kind::Conditional(_));
        match kind {
            Kind::Value => Ok(term),
            Kind::Data => self.map(term, |this, arg| this.expression(arg, None)),
            Kind::Application(mut call, meaning) => {
                call.args = self.arguments(&call, &meaning)?;
                self.apply(call, meaning, term, target)
            }
            Kind::Access(access) => self.access(&access, term, target),
            Kind::Lambda(head) => self.lambda(term, &head),
            Kind::Closure(call, closure) => self.curry(&call, closure),
            Kind::Alias(inner) => self.expression(inner, target),
            Kind::Conditional(arms) => {
                let result = target.unwrap_or_else(|| self.heap().new_var());
                self.branches(&arms, |this, value| this.apart(|this| this.unify(result, value, value)))?;
                Ok(result)
            }
            Kind::Both([left, right]) => {
                let both = target.unwrap_or_else(|| self.heap().new_var());
                [left, right].into_iter().try_for_each(|side| self.unify(both, side, side))?;
                Ok(both)
            }
            Kind::Dot([dict, key]) => {
                let parts = [self.expression(dict, None)?, self.map(key, |this, arg| this.expression(arg, None))?];
                Ok(with_args(self.expander, term, &parts))
            }
            Kind::PrologLambda([parameters, goal]) => {
                self.flow.give(&self.expander.machine.heap, parameters);
                let goal = self.body(goal)?;
                Ok(with_args(self.expander, term, &[parameters, goal]))
            }
        }
    }

    /// Adds the equation for a call whose arguments are values, unless they show that it only builds a term.
    pub(super) fn apply(
        &mut self,
        call: Call,
        mut meaning: Meaning,
        written: Term,
        target: Option<Term>,
    ) -> Result<Term, Exception> {
        let heap = &self.expander.machine.heap;
        if meaning.is_arithmetic() {
            let is_other =
                |&arg: &Term| !arg.is_var() && heap.as_number(arg).is_none() && !heap.has_functor(arg, functors::DOT);
            let is_hole = |&arg: &Term| arg.is_var() && !self.flow.has_value(arg);
            let is_indicator = !self.is_strict && call.functor() == functors::SLASH && call.args.iter().all(is_hole);
            let is_pattern = meaning.otherwise == Target::Data && self.head.is_some() && call.args.iter().any(is_hole);
            match (call.args.iter().any(is_other), meaning.otherwise) {
                (true, Target::Predicate(_)) => meaning.cases.clear(),
                (_, Target::Arithmetic) if self.is_strict => {}
                (false, _) if !is_indicator && !is_pattern => {}
                _ => return Ok(self.heap().compound(call.name, &call.args)),
            }
        }
        self.check_modes(&call.args, &meaning.modes, written)?;
        self.is_changed = true;
        self.is_rearranged |= target.is_none();
        let heap = self.heap();
        let (result, application) = (target.unwrap_or_else(|| heap.new_var()), call.term(heap));
        let equation = heap.flat(functors::EQUALS, &[result, application]);
        self.emit(equation);
        self.equations.insert(equation, Application { call, meaning, result: Some(result), written });
        Ok(result)
    }
}
