//! Reads a body's control structure, and tells the goals that need no call from those that do.

use super::{Analysis, Flaw, MAX_ARITY};
use crate::database::code::{Relation, Shortcut, TypeTest};
use crate::database::{InPlace, Module, ProcedureId};
use crate::nesting;
use crate::term::{Functor, Heap, Rewrite, Rewriter, Term, TermOrder, Visit, atoms, functors};

pub(super) enum Step {
    Cut,
    Fail,
    Call(ProcedureId, Vec<Term>),
    /// Stands before the call that it may replace.
    Shortcut(Shortcut, [Term; 3]),
    Unify(Term, Term),
    Evaluate(Functor, [Term; 2]),
    Test {
        kind: TestKind,
        expected: bool,
        args: [Term; 2],
    },
    /// A disjunction or if-then-else, and the number of its last step.
    Branches(Vec<Branch>, usize),
}

#[derive(Clone, Copy)]
pub(super) enum TestKind {
    Type(TypeTest),
    Identical,
    Unifiable,
    Order(Relation, TermOrder),
    Compare(Relation, Functor),
}

pub(super) struct Branch {
    pub(super) condition: Option<(Commit, Vec<Step>)>,
    pub(super) body: Vec<Step>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Commit {
    Hard,
    Soft,
}

impl Analysis<'_> {
    pub(super) fn steps(&mut self, body: Term) -> Result<Vec<Step>, Flaw> {
        let _level = nesting::enter().map_err(Flaw::TooDeep)?;
        let mut steps = Vec::new();
        for goal in self.heap.conjuncts(body).ok_or(Flaw::TooLarge)? {
            if self.variables.steps() > self.most_steps {
                return Err(Flaw::TooLarge);
            }
            self.add_goal(goal, &mut steps)?;
        }
        Ok(steps)
    }

    fn add_goal(&mut self, goal: Term, steps: &mut Vec<Step>) -> Result<(), Flaw> {
        if goal.is_var() {
            self.has_variable_goal = true;
            return self.add_call(functors::CALL, vec![goal], None, steps);
        }
        let functor = self.heap.callable_functor(goal).ok_or(Flaw::NotCallable(goal))?;
        let args: Vec<Term> = self.heap.args(goal).collect();
        let step = match (functor.name().name(), &args[..]) {
            ("true", []) => {
                self.variables.note(self.heap, &[]);
                return Ok(());
            }
            ("!", []) => Step::Cut,
            ("fail" | "false", []) => Step::Fail,
            (";" | "|" | "->" | "*->", [_, _]) => self.branches(goal)?,
            (":", &[home, inner])
                if self.is_plain_goal(inner) && home.as_atom().is_some_and(|name| name != atoms::NIL) =>
            {
                let functor = self.heap.callable_functor(inner).unwrap_or(functor);
                return self.add_call(functor, self.heap.args(inner).collect(), home.as_atom().map(Module), steps);
            }
            ("@", &[inner, context]) if self.heap.functor(inner).is_some_and(is_call_with_arguments) => {
                let args: Vec<Term> = std::iter::once(context).chain(self.heap.args(inner)).collect();
                return self.add_call(Functor::new(atoms::CALL_IN, args.len()), args, None, steps);
            }
            (name @ ("arg" | "functor" | "compare"), &[first, second, third]) => {
                let shortcut = match self.database.in_place(self.module, functor) {
                    InPlace::AsBase if name == "compare" => Some(Shortcut::Compare(TermOrder::ByType)),
                    InPlace::AsBase => Some(if name == "arg" { Shortcut::Arg } else { Shortcut::Functor }),
                    InPlace::Shortcut(shortcut) => Some(shortcut),
                    _ => None,
                };
                // A shortcut reads the later arguments before it has set the first.
                let is_repeated = |arg: Term| arg.is_var() && (arg == second || arg == third);
                let shortcut = shortcut.filter(|_| !args.iter().any(|arg| arg.has_frame()) && !is_repeated(first));
                steps.extend(shortcut.map(|shortcut| Step::Shortcut(shortcut, [first, second, third])));
                return self.add_call(functor, args, None, steps);
            }
            _ if !matches!(args.len(), 1 | 2) || !self.database.means_builtin(self.module, functor) => {
                let Some(kind) = self.test_of_dialect(functor) else {
                    return self.add_call(functor, args, None, steps);
                };
                Step::Test { kind, expected: true, args: [args[0], args.get(1).copied().unwrap_or_default()] }
            }
            ("\\+" | "not", &[inner]) => self.negation(inner)?,
            ("once", &[inner]) => {
                let condition = Some((Commit::Hard, self.opaque_steps(inner)?));
                Step::Branches(vec![Branch { condition, body: Vec::new() }], self.variables.steps())
            }
            ("=", &[left, right]) => Step::Unify(left, right),
            ("is", &[result, expression]) if !result.is_compound() => {
                match self.hoist_functions(expression, steps)? {
                    // As in ECLiPSe, a predicate that is the whole expression may give any term.
                    value if value.is_var() && !expression.is_var() => Step::Unify(result, value),
                    hoisted => Step::Evaluate(functor, [result, hoisted]),
                }
            }
            (name, &[left, right]) if Relation::named(name).is_some() => {
                let args = [self.hoist_functions(left, steps)?, self.hoist_functions(right, steps)?];
                let kind =
                    Relation::named(name).map_or(TestKind::Identical, |relation| TestKind::Compare(relation, functor));
                Step::Test { kind, expected: true, args }
            }
            (name, _) => match test_named(name, args.len()) {
                Some((kind, expected)) => {
                    Step::Test { kind, expected, args: [args[0], args.get(1).copied().unwrap_or_default()] }
                }
                None => return self.add_call(functor, args, None, steps),
            },
        };
        match &step {
            Step::Unify(left, right) => self.variables.note(self.heap, &[*left, *right]),
            Step::Evaluate(_, args) | Step::Test { args, .. } => self.variables.note(self.heap, args),
            _ => self.variables.note(self.heap, &[]),
        }
        steps.push(step);
        Ok(())
    }

    fn test_of_dialect(&self, functor: Functor) -> Option<TestKind> {
        self.database.rules(self.module).in_place(functor)?;
        match self.database.in_place(self.module, functor) {
            InPlace::Type(test) => Some(TestKind::Type(test)),
            InPlace::Order(order) => Some(TestKind::Order(Relation::named(&functor.name().name()[1..])?, order)),
            _ => None,
        }
    }

    fn is_plain_goal(&self, goal: Term) -> bool {
        self.heap
            .callable_functor(goal)
            .is_some_and(|functor| !is_control(functor) && !matches!(functor, functors::COLON | functors::AT))
    }

    pub(super) fn add_call(
        &mut self,
        functor: Functor,
        args: Vec<Term>,
        qualifier: Option<Module>,
        steps: &mut Vec<Step>,
    ) -> Result<(), Flaw> {
        if args.len() > MAX_ARITY {
            return Err(Flaw::TooManyArguments);
        }
        self.variables.note(self.heap, &args);
        self.widest_call = self.widest_call.max(args.len());
        steps.push(Step::Call(self.database.qualified_id(self.module, functor, qualifier), args));
        Ok(())
    }

    /// The goal of `\+` or `once/1`, which is no flaw of the clause if it cannot be called.
    fn opaque_steps(&mut self, goal: Term) -> Result<Vec<Step>, Flaw> {
        let had_variable_goal = self.has_variable_goal;
        let steps = match self.steps(goal) {
            Err(Flaw::NotCallable(_)) => {
                let call = self.heap.flat(functors::CALL, &[goal]);
                self.steps(call)
            }
            other => other,
        };
        self.has_variable_goal = had_variable_goal;
        steps
    }

    fn negation(&mut self, goal: Term) -> Result<Step, Flaw> {
        let condition = self.opaque_steps(goal)?;
        if let [Step::Test { kind, expected, args }] = condition[..] {
            return Ok(Step::Test { kind, expected: !expected, args });
        }
        let proved = Branch { condition: Some((Commit::Hard, condition)), body: vec![Step::Fail] };
        Ok(Step::Branches(vec![proved, Branch { condition: None, body: Vec::new() }], self.variables.steps()))
    }

    fn branches(&mut self, goal: Term) -> Result<Step, Flaw> {
        let (mut branches, mut rest) = (Vec::new(), Some(goal));
        while let Some(goal) = rest {
            let disjunction =
                self.heap.unpack(goal, functors::SEMICOLON).or_else(|| self.heap.unpack(goal, functors::BAR));
            let branch = disjunction.map_or(goal, |[first, _]| first);
            rest = disjunction.map(|[_, others]| others);
            let hard = self.heap.unpack(branch, functors::ARROW).map(|parts| (Commit::Hard, parts));
            branches.push(
                match hard.or_else(|| self.heap.unpack(branch, functors::SOFT_ARROW).map(|parts| (Commit::Soft, parts)))
                {
                    Some((commit, [condition, body])) => {
                        Branch { condition: Some((commit, self.steps(condition)?)), body: self.steps(body)? }
                    }
                    None => Branch { condition: None, body: self.steps(branch)? },
                },
            );
        }
        Ok(Step::Branches(branches, self.variables.steps()))
    }
}

fn is_call_with_arguments(functor: Functor) -> bool {
    functor.name() == atoms::CALL && (1..=7).contains(&functor.arity())
}

/// Whether both arguments of a goal are goals that a cut reaches through.
pub fn is_control(functor: Functor) -> bool {
    matches!(functor, functors::COMMA | functors::SEMICOLON | functors::BAR | functors::ARROW | functors::SOFT_ARROW)
}

/// The test that a built-in makes, and the outcome for which it succeeds.
fn test_named(name: &str, arity: usize) -> Option<(TestKind, bool)> {
    let type_test = match (name, arity) {
        ("==" | "\\==", 2) => return Some((TestKind::Identical, name == "==")),
        ("\\=", 2) => return Some((TestKind::Unifiable, false)),
        ("@<" | "@=<" | "@>" | "@>=", 2) => {
            return Some((TestKind::Order(Relation::named(&name[1..])?, TermOrder::ByType), true));
        }
        ("var", 1) => TypeTest::Var,
        ("nonvar", 1) => TypeTest::Nonvar,
        ("atom", 1) => TypeTest::Atom,
        ("integer", 1) => TypeTest::Integer,
        ("number", 1) => TypeTest::Number,
        ("atomic", 1) => TypeTest::Atomic,
        ("compound", 1) => TypeTest::Compound,
        ("callable", 1) => TypeTest::Callable,
        _ => return None,
    };
    Some((TestKind::Type(type_test), true))
}

/// `(G, a)` as `(call(G), a)`.
pub(super) fn wrap_variable_goals(heap: &mut Heap, body: Term) -> Term {
    struct Wrapper<'heap>(&'heap mut Heap);

    impl Rewriter for Wrapper<'_> {
        type Error = std::convert::Infallible;

        fn heap(&mut self) -> &mut Heap {
            self.0
        }

        fn enter(&mut self, goal: Term) -> Result<Visit, Self::Error> {
            Ok(match self.0.functor(goal) {
                Some(functor) if is_control(functor) => Visit::Descend,
                _ if goal.is_var() => Visit::Replace(self.0.flat(functors::CALL, &[goal])),
                _ => Visit::Replace(goal),
            })
        }
    }

    let Ok(wrapped) = Wrapper(heap).rewrite(body);
    wrapped
}
