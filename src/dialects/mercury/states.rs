//! A state variable becomes a chain of ordinary variables: `!.S` is the latest, and `!:S` the next.
//!
//! ```text
//! p(!S) :- q(!S), !S ^ n := 0        p(S0, S2) :- q(S0, S1), S2 = S1 ^ n := 0
//! p(!S) :- ( q(!S) ; r )             p(S0, S1) :- ( q(S0, S1) ; S1 = S0, r )
//! ```
//!
//! The variables that `some` introduces are renamed apart here too.

use super::forms::{Arm, Head, Part, Walk, arms, choice, lambda_head, rejoin, sides, with_args};
use super::program::Program;
use crate::engine::Exception;
use crate::expand::{Expander, Role};
use crate::nesting;
use crate::term::{Heap, Term, functors};

pub fn expand_clause(expander: &mut Expander, clause: Term) -> Result<Term, Exception> {
    if !is_needed(&expander.machine.heap, clause) {
        return Ok(clause);
    }
    let (module, head) = (expander.module, sides(&expander.machine.heap, clause).0);
    let Some(head) = Head::of(&expander.machine.heap, module, head) else { return Ok(clause) };
    Threader::new(expander).clause(clause, &head)
}

/// A query has no head, so it introduces what it mentions, and `S` is the last value of `!S`.
pub fn expand_query(expander: &mut Expander, query: Term) -> Result<Term, Exception> {
    if !is_needed(&expander.machine.heap, query) {
        return Ok(query);
    }
    let mut threader = Threader::new(expander);
    threader.introduce(&[query]);
    let first = threader.states.clone();
    let goal = threader.goal(query)?;
    for (first, last) in first.iter().zip(threader.states.clone()) {
        if first.current != last.current {
            threader.heap().bind(last.current, last.name);
        }
    }
    Ok(goal)
}

fn is_needed(heap: &Heap, term: Term) -> bool {
    heap.find(term, |part| mention(heap, part).is_some() || heap.shape(part) == Some(("some", 2))).is_some()
}

/// The prefix and the variable of `!S`, `!.S` or `!:S`.
fn mention(heap: &Heap, term: Term) -> Option<(&'static str, Term)> {
    let Some((prefix @ ("!" | "!." | "!:"), 1)) = heap.shape(term) else { return None };
    Some((prefix, heap.arg(term, 0))).filter(|(_, name)| name.is_var())
}

#[derive(Clone, Copy)]
struct State {
    name: Term,
    current: Term,
    /// Set once the goal in hand has mentioned `!:S`.
    next: Option<Term>,
    /// It belongs to the clause around a lambda, which may only read it.
    is_outside: bool,
}

struct Threader<'a, 'machine> {
    expander: &'a mut Expander<'machine>,
    /// Those in scope, innermost last.
    states: Vec<State>,
    renamed: Vec<(Term, Term)>,
}

impl<'machine> Walk<'machine> for Threader<'_, 'machine> {
    fn expander(&mut self) -> &mut Expander<'machine> {
        self.expander
    }
}

impl<'a, 'machine> Threader<'a, 'machine> {
    fn new(expander: &'a mut Expander<'machine>) -> Self {
        Threader { expander, states: Vec::new(), renamed: Vec::new() }
    }

    fn version(&mut self, name: Term) -> Term {
        let version = self.heap().new_var();
        self.expander.originals.push((version, name));
        self.expander.placed.push((version, name));
        version
    }

    fn introduce(&mut self, terms: &[Term]) {
        let (heap, mut names) = (&self.expander.machine.heap, Vec::new());
        for &term in terms {
            heap.find(term, |part| {
                names.extend(mention(heap, part).map(|(_, name)| name).filter(|name| !names.contains(name)));
                false
            });
        }
        for name in names {
            self.expander.because(|this| {
                let name = this.machine.excerpt(name, this.module);
                format!("`!.{name}` is the latest variable of a chain, `!:{name}` is the next, and `!{name}` is both")
            });
            let current = self.version(name);
            self.states.push(State { name, current, next: None, is_outside: false });
        }
    }

    /// A clause or a lambda. Its head has the first and the last version of each state variable that it mentions.
    fn clause(&mut self, clause: Term, head: &Head) -> Result<Term, Exception> {
        let outer = self.states.clone();
        self.states.iter_mut().for_each(|state| (state.next, state.is_outside) = (None, true));
        let heap = self.heap();
        let result = head.result.map(|result| heap.parts(result, "::").map_or(result, |[result, _]| result));
        let result = result.filter(|&result| heap.shape(result) == Some(("!:", 1)));
        self.introduce(&[&head.call.args[..], result.as_slice()].concat());
        let (first, (head, body)) = (self.states.clone(), sides(self.heap(), clause));
        let body = body.map(|body| self.goal(body)).transpose()?;
        for (state, first) in self.states.iter_mut().zip(first) {
            (state.current, state.next) = (first.current, Some(state.current));
        }
        let head = self.spread(head)?;
        let head = self.map(head, Self::head_part)?;
        self.states = outer;
        Ok(rejoin(self.expander, clause, head, body))
    }

    /// The head of a lambda would pass for a lambda without a body.
    fn head_part(&mut self, part: Term) -> Result<Term, Exception> {
        let is_wrapper = matches!(self.heap().shape(part), Some(("is" | "=", 2)));
        if is_wrapper { self.map(part, Self::head_part) } else { self.expression(part) }
    }

    fn goal(&mut self, goal: Term) -> Result<Term, Exception> {
        let _level = nesting::enter()?;
        let heap = self.heap();
        let (name, args) = (heap.shape(goal).unwrap_or_default().0, heap.args(goal).collect::<Vec<Term>>());
        let choices = arms(heap, goal);
        if !choices.is_empty() {
            let arms = self.branches(&choices)?;
            return Ok(choice(self.heap(), &arms));
        }
        match (name, &args[..]) {
            (",", [_, _]) => {
                let goals = self.map(goal, Self::goal)?;
                Ok(self.expander.splice(&[goals]))
            }
            ("some", &[variables, inner]) if heap.list_items(variables).is_some() => {
                self.scoped(variables, |this| this.goal(inner))
            }
            ("!", []) => Ok(self.cut()),
            (":=", &[target, value]) => self.update(goal, target, value),
            _ => self.call(goal),
        }
    }

    /// `!S ^ Fields := Value` is `!:S = !.S ^ Fields := Value`.
    fn update(&mut self, goal: Term, target: Term, value: Term) -> Result<Term, Exception> {
        let heap = self.heap();
        let parts = heap.unpack(target, functors::CARET);
        let Some((("!", name), fields)) = parts.and_then(|[state, fields]| Some((mention(heap, state)?, fields)))
        else {
            return self.call(goal);
        };
        let written = heap.arg(target, 0);
        let selection = [self.component("!.", name, written)?, self.expression(fields)?];
        let update = [with_args(self.expander, target, &selection), self.expression(value)?];
        let sides = [self.component("!:", name, written)?, with_args(self.expander, goal, &update)];
        self.advance();
        let equation = self.heap().flat(functors::EQUALS, &sides);
        self.expander.originals.push((equation, goal));
        Ok(equation)
    }

    fn call(&mut self, goal: Term) -> Result<Term, Exception> {
        let roles = Program::roles(self.expander, goal);
        let heap = &self.expander.machine.heap;
        let is_pair = |(arg, &role): (Term, &Role)| role == Role::Data && matches!(mention(heap, arg), Some(("!", _)));
        // With `!S` for an argument, it is another predicate than the one whose arity it seems to have.
        if roles.is_empty() || heap.args(goal).zip(&roles).any(is_pair) {
            let goal = self.spread(goal)?;
            let goal = if goal.is_compound() && mention(self.heap(), goal).is_none() {
                self.map(goal, Self::expression)?
            } else {
                self.expression(goal)?
            };
            self.advance();
            return Ok(goal);
        }
        let (name, mut args) =
            (self.heap().shape(goal).unwrap_or_default().0, self.heap().args(goal).collect::<Vec<_>>());
        let mut inner = Vec::new();
        for (index, arg) in args.iter_mut().enumerate() {
            match roles.get(index) {
                None | Some(Role::Data) => *arg = self.expression(*arg)?,
                Some(_) => inner.push((index, Arm { condition: None, body: *arg })),
            }
        }
        let (places, inner): (Vec<usize>, Vec<Arm>) = inner.into_iter().unzip();
        let before = self.states.clone();
        match (name, &args[..]) {
            ("do", &[iterators, body]) => args = self.do_loop(iterators, body)?.to_vec(),
            ("ignore", &[body]) => {
                let tried = Arm { condition: Some((functors::ARROW, body)), body: Term::TRUE };
                let arms = self.branches(&[tried, Arm { condition: None, body: Term::TRUE }])?;
                return Ok(choice(self.heap(), &arms));
            }
            ("once" | "call" | "time" | "catch" | "block" | "@" | "-?->" | "^", _) => {
                places.into_iter().zip(self.branches(&inner)?).for_each(|(index, arm)| args[index] = arm.body);
            }
            // As in a negation, what the goals do to the state is undone.
            _ => {
                places.into_iter().try_for_each(|index| self.goal(args[index]).map(|goal| args[index] = goal))?;
                self.states = before;
            }
        }
        self.advance();
        Ok(with_args(self.expander, goal, &args))
    }

    /// Each state variable goes round the loop in a `fromto/4`.
    fn do_loop(&mut self, iterators: Term, body: Term) -> Result<[Term; 2], Exception> {
        let before = self.states.clone();
        let entries: Vec<Term> = before.iter().map(|state| self.version(state.name)).collect();
        self.states.iter_mut().zip(&entries).for_each(|(state, &entry)| state.current = entry);
        let (body, mut iterators) = (self.goal(body)?, vec![iterators]);
        for (index, entry) in entries.into_iter().enumerate() {
            let (exit, last) = (self.states[index].current, self.version(before[index].name));
            iterators.push(self.heap().build("fromto", &[before[index].current, entry, exit, last]));
            self.states[index].current = if exit == entry { before[index].current } else { last };
        }
        Ok([self.heap().conjunction(&iterators), body])
    }

    /// Every arm starts from the same versions, and ends in the same.
    fn branches(&mut self, choices: &[Arm]) -> Result<Vec<Arm>, Exception> {
        let (before, mut threaded) = (self.states.clone(), Vec::new());
        for &arm in choices {
            threaded.push(self.arm(arm, Self::goal)?);
            self.states = before.clone();
        }
        for (index, start) in before.into_iter().enumerate() {
            if threaded.iter().all(|(_, _, end)| end[index].current == start.current) {
                continue;
            }
            let joined = self.version(start.name);
            self.states[index].current = joined;
            for (arm, middle, end) in &mut threaded {
                let (heap, last) = (&mut self.expander.machine.heap, end[index].current);
                if last != middle[index].current {
                    heap.bind(last, joined);
                    continue;
                }
                // First, so that the arm's last call stays last.
                let equation = heap.flat(functors::EQUALS, &[joined, last]);
                arm.body = if arm.body == Term::TRUE { equation } else { self.expander.splice(&[equation, arm.body]) };
            }
        }
        Ok(threaded.into_iter().map(|(arm, ..)| arm).collect())
    }

    /// The arm, and the states after its condition and at its end. A `some` in the condition reaches over the body.
    fn arm(&mut self, arm: Arm, part: Part<Self>) -> Result<(Arm, Vec<State>, Vec<State>), Exception> {
        let heap = self.heap();
        if let Some((arrow, condition)) = arm.condition
            && let Some([variables, inner]) = heap.parts(condition, "some")
        {
            let _level = nesting::enter()?;
            return self.scoped(variables, |this| this.arm(Arm { condition: Some((arrow, inner)), ..arm }, part));
        }
        let condition = arm.condition.map(|(arrow, goal)| self.goal(goal).map(|goal| (arrow, goal))).transpose()?;
        let middle = self.states.clone();
        Ok((Arm { condition, body: part(self, arm.body)? }, middle, self.states.clone()))
    }

    fn scoped<T>(
        &mut self,
        variables: Term,
        work: impl FnOnce(&mut Self) -> Result<T, Exception>,
    ) -> Result<T, Exception> {
        let (states, renamed) = (self.states.len(), self.renamed.len());
        self.introduce(&[variables]);
        for variable in self.heap().list_items(variables).into_iter().flatten().filter(|item| item.is_var()) {
            let local = self.version(variable);
            self.renamed.push((variable, local));
        }
        let outcome = work(self);
        self.states.truncate(states);
        self.renamed.truncate(renamed);
        outcome
    }

    /// New versions follow a cut, so that the clause's results are not bound ahead of it.
    fn cut(&mut self) -> Term {
        let mut goals = vec![Term::named("!")];
        for index in 0..self.states.len() {
            let State { name, current, is_outside: false, .. } = self.states[index] else { continue };
            self.states[index].current = self.version(name);
            goals.push(self.expander.machine.heap.flat(functors::EQUALS, &[self.states[index].current, current]));
        }
        self.heap().conjunction(&goals)
    }

    /// Ends a goal: what it has called `!:S` is now `!.S`.
    fn advance(&mut self) {
        self.states.iter_mut().for_each(|state| state.current = state.next.take().unwrap_or(state.current));
    }

    /// Puts two arguments in the place of each `!S`.
    fn spread(&mut self, call: Term) -> Result<Term, Exception> {
        let heap = self.heap();
        match heap.shape(call) {
            Some(("$dot" | ":", 2)) => return self.map(call, Self::spread),
            Some(("=", 2)) => return Ok(call),
            _ => {}
        }
        let mut args = Vec::new();
        for arg in heap.args(call).collect::<Vec<Term>>() {
            let Some(("!", name)) = mention(self.heap(), arg) else {
                args.push(arg);
                continue;
            };
            for prefix in ["!.", "!:"] {
                args.push(self.heap().build(prefix, &[name]));
                self.expander.originals.push((args[args.len() - 1], arg));
            }
        }
        Ok(with_args(self.expander, call, &args))
    }

    fn expression(&mut self, term: Term) -> Result<Term, Exception> {
        let (heap, module) = (&self.expander.machine.heap, self.expander.module);
        let choices = arms(heap, term);
        if term.is_var() {
            Ok(self.renamed.iter().rfind(|&&(variable, _)| variable == term).map_or(term, |&(_, local)| local))
        } else if heap.has_functor(term, functors::QUOTATION) {
            Ok(term)
        } else if let Some((prefix, name)) = mention(heap, term) {
            self.component(prefix, name, term)
        } else if let Some(head) = lambda_head(heap, module, term) {
            self.clause(term, &head)
        } else if choices.first().is_some_and(|arm| arm.condition.is_some()) {
            self.conditional(&choices)
        } else {
            self.map(term, Self::expression)
        }
    }

    /// If one arm of an expression sets a state variable, the others pass it on in their conditions.
    fn conditional(&mut self, choices: &[Arm]) -> Result<Term, Exception> {
        let (before, mut threaded) = (self.states.clone(), Vec::new());
        for &arm in choices {
            self.states.iter_mut().for_each(|state| state.next = None);
            threaded.push(self.arm(arm, Self::expression)?);
            self.states = before.clone();
        }
        for (index, start) in before.into_iter().enumerate() {
            if threaded.iter().all(|(_, _, end)| end[index].next.unwrap_or(end[index].current) == start.current) {
                continue;
            }
            let joined = self.component("!:", start.name, start.name)?;
            for (arm, _, end) in &mut threaded {
                if let Some(next) = end[index].next {
                    self.heap().bind(next, joined);
                    continue;
                }
                let equation = self.heap().flat(functors::EQUALS, &[joined, end[index].current]);
                let (arrow, condition) = arm.condition.unwrap_or((functors::SOFT_ARROW, Term::TRUE));
                arm.condition = Some((arrow, self.expander.splice(&[condition, equation])));
            }
        }
        Ok(choice(self.heap(), &threaded.into_iter().map(|(arm, ..)| arm).collect::<Vec<Arm>>()))
    }

    fn component(&mut self, prefix: &str, name: Term, written: Term) -> Result<Term, Exception> {
        let Some(index) = self.states.iter().rposition(|state| state.name == name) else {
            let error = Exception::existence("state_variable", written).about(written);
            return Err(error
                .note("this state variable has not been introduced")
                .help("mention it in the clause's head, or put `some [!Name]` around the goals that use it"));
        };
        let misuse = |note: &str| Exception::domain("state_variable", written).about(written).note(note);
        match (prefix, self.states[index]) {
            ("!.", state) => Ok(state.current),
            ("!", _) => Err(misuse("this stands for two arguments, so only a call or a head can have it")
                .help("write `!.Name` for the current value, or `!:Name` for the next")),
            (_, State { is_outside: true, .. }) => {
                Err(misuse("a lambda can read a state variable from outside, but not set it"))
            }
            (_, state) => {
                let next = state.next.unwrap_or_else(|| self.version(name));
                Ok(*self.states[index].next.insert(next))
            }
        }
    }
}
