//! Lays a body's steps out as goals. Branches only ever go forward.

use rustc_hash::FxHashSet;

use super::steps::{Branch, Commit, Step, TestKind};
use super::{Analysis, Flaw};
use crate::database::ProcedureId;
use crate::database::code::{Argument, BACKTRACK, Goal, Leaf, LeafKind, Offset, Pattern, Slot, Test, TypeTest};
use crate::term::Term;

/// What a step's meaning depends on.
#[derive(Clone, Copy)]
struct Context {
    /// Nothing follows it in the clause.
    is_last: bool,
    /// Inside a condition, the mark that a cut goes back to.
    cut_mark: Option<Slot>,
}

/// A branch's goals, laid out but not yet joined to the others'.
struct Draft {
    goals: Vec<Goal>,
    /// The goals that lead to the next branch.
    exits: Vec<usize>,
    /// The variables that it sets; `None` if it always fails.
    sets: Option<FxHashSet<Term>>,
}

impl Analysis<'_> {
    pub(super) fn body(&mut self, steps: &[Step]) -> Result<(), Flaw> {
        self.sequence(steps, Context { is_last: true, cut_mark: None })
    }

    fn sequence(&mut self, steps: &[Step], context: Context) -> Result<(), Flaw> {
        // A shortcut needs a goal to skip to, so the call after it is never a last call.
        let ends_itself = !matches!(steps, [.., Step::Shortcut(..), _])
            && matches!(steps.last(), Some(Step::Call(..) | Step::Branches(..)));
        for (index, step) in steps.iter().enumerate() {
            self.step(
                step,
                Context { is_last: context.is_last && ends_itself && index + 1 == steps.len(), ..context },
            )?;
        }
        if context.is_last && !ends_itself {
            self.goals.push(Goal::Proceed);
        }
        Ok(())
    }

    fn step(&mut self, step: &Step, context: Context) -> Result<(), Flaw> {
        let goal = match *step {
            Step::Cut => context.cut_mark.map_or(Goal::Cut, |mark| Goal::CutTo { mark, spares_try: true }),
            Step::Fail => Goal::Fail,
            Step::Call(callee, ref args) if context.is_last => self.last_call(callee, args)?,
            Step::Call(callee, ref args) => {
                Goal::Call { callee, args: args.iter().map(|&arg| self.builder(arg)).collect::<Result<_, Flaw>>()? }
            }
            Step::Shortcut(shortcut, args) => {
                let before = self.variables.checkpoint();
                let leaves = args.map(|arg| self.leaf(arg));
                self.variables.unset_since(before);
                Goal::Shortcut(shortcut, leaves)
            }
            Step::Unify(left, right) => return self.unification(left, right),
            Step::Evaluate(functor, args) => {
                let (expression, before) = (self.expression(args[1]), self.variables.checkpoint());
                let result = self.leaf(args[0]);
                self.variables.unset_since(before);
                Goal::Evaluate { result, expression, fallback: self.fallback(functor, args)? }
            }
            // A macro cannot know that a variable is new, and so tests it.
            Step::Test { kind: TestKind::Type(TypeTest::Var), expected: true, args }
                if self.variables.is_unset(args[0]) =>
            {
                return Ok(());
            }
            Step::Test { kind, expected, args } => {
                Goal::Test { test: self.test(kind, args)?, expected, otherwise: BACKTRACK }
            }
            Step::Branches(ref branches, end) => return self.branches_of(branches, end, context),
        };
        self.goals.push(goal);
        Ok(())
    }

    fn unification(&mut self, left: Term, right: Term) -> Result<(), Flaw> {
        for (var, value) in [(left, right), (right, left)] {
            if self.is_new_in(var, value) {
                let pattern = self.builder(value)?;
                self.initialise(var, pattern);
                return Ok(());
            }
        }
        let (subject, pattern) = if right.is_var() && !left.is_var() { (right, left) } else { (left, right) };
        let slot = self.slot_holding(subject)?;
        let pattern = self.matcher(pattern)?;
        self.goals.push(Goal::Match { argument: Argument { slot, pattern }, otherwise: BACKTRACK });
        Ok(())
    }

    fn initialise(&mut self, var: Term, pattern: Pattern) {
        let slot = if let LeafKind::First(slot) = self.leaf(var).kind() { slot } else { self.variables.new_slot() };
        self.goals.push(Goal::Set(Argument { slot, pattern }));
    }

    /// Whether `var = value` only has to put the value into the variable's slot.
    fn is_new_in(&self, var: Term, value: Term) -> bool {
        self.variables.is_unset(var) && self.heap.find(value, |part| part == var).is_none()
    }

    fn test(&mut self, kind: TestKind, [left, right]: [Term; 2]) -> Result<Test, Flaw> {
        Ok(match kind {
            TestKind::Type(test) => Test::Type(test, self.operand(left)?),
            TestKind::Identical => Test::Identical(self.operand(left)?, self.operand(right)?),
            TestKind::Unifiable => Test::Unifiable(self.operand(left)?, self.operand(right)?),
            TestKind::Order(relation, order) => Test::Order(relation, order, self.operand(left)?, self.operand(right)?),
            TestKind::Compare(relation, functor) => Test::Compare(
                relation,
                self.expression(left),
                self.expression(right),
                self.fallback(functor, [left, right])?,
            ),
        })
    }

    /// Orders the arguments so that none overwrites a slot that a later one reads.
    fn last_call(&mut self, callee: ProcedureId, args: &[Term]) -> Result<Goal, Flaw> {
        let (unchanged, mut pending): (Vec<Slot>, Vec<Slot>) =
            (0..args.len() as Slot).partition(|&slot| self.variables.slot_if_set(args[slot as usize]) == Some(slot));
        let homes_read = |&arg: &Term| -> Vec<(Term, Slot)> {
            let homes =
                self.heap.variables(arg).into_iter().filter_map(|var| Some((var, self.variables.slot_if_set(var)?)));
            homes.filter(|&(_, slot)| (slot as usize) < args.len()).collect()
        };
        let mut reads: Vec<Vec<(Term, Slot)>> = args.iter().map(homes_read).collect();
        let (mut order, mut moved) = (Vec::new(), Vec::new());
        while !pending.is_empty() {
            let needed = |target: Slot| {
                let others = pending.iter().filter(|&&other| other != target);
                others.flat_map(|&other| &reads[other as usize]).find(|&&(_, slot)| slot == target).copied()
            };
            let target = pending.iter().copied().find(|&target| needed(target).is_none()).unwrap_or(pending[0]);
            if let Some((var, home)) = needed(target) {
                let slot = self.variables.new_slot();
                self.goals
                    .push(Goal::Set(Argument { slot, pattern: Pattern::Known(Leaf::new(LeafKind::Later(home))) }));
                self.variables.relocate(var, slot);
                reads.iter_mut().for_each(|homes| homes.retain(|&(other, _)| other != var));
                moved.push((var, home));
            }
            pending.retain(|&slot| slot != target);
            order.push(target);
        }
        let changed = order.len() as u32;
        let argument = |slot: Slot| Ok(Argument { slot, pattern: self.builder(args[slot as usize])? });
        let args = order.into_iter().chain(unchanged).map(argument).collect::<Result<_, Flaw>>()?;
        moved.into_iter().for_each(|(var, home)| self.variables.relocate(var, home));
        Ok(Goal::LastCall { callee, changed, args })
    }

    fn branches_of(&mut self, branches: &[Branch], end: usize, context: Context) -> Result<(), Flaw> {
        let earlier_goals = std::mem::take(&mut self.goals);
        let drafts =
            branches.iter().enumerate().map(|(index, branch)| self.draft(branch, index + 1 == branches.len(), context));
        let drafts = drafts.collect::<Result<Vec<Draft>, Flaw>>()?;
        self.goals = earlier_goals;
        // What one branch sets and later goals use, every branch must set.
        let mut needed: Vec<Term> = drafts.iter().flat_map(|draft| draft.sets.iter().flatten().copied()).collect();
        needed.retain(|&var| !context.is_last && self.variables.occurs_after(var, end));
        needed.sort_by_key(|var| var.address());
        needed.dedup();
        let (count, before, mut jumps) = (drafts.len(), self.variables.checkpoint(), Vec::new());
        for (index, Draft { goals, exits, sets }) in drafts.into_iter().enumerate() {
            let start = self.goals.len();
            self.goals.extend(goals);
            for &var in needed.iter().filter(|var| sets.as_ref().is_some_and(|set| !set.contains(var))) {
                let unbound = Pattern::New(self.variables.unused());
                self.initialise(var, unbound);
            }
            self.variables.unset_since(before);
            if !context.is_last && index + 1 < count {
                jumps.push(self.goals.len());
                self.goals.push(Goal::Jump(BACKTRACK));
            }
            exits.into_iter().for_each(|exit| self.lead_here(start + exit));
        }
        jumps.into_iter().for_each(|jump| self.lead_here(jump));
        needed.into_iter().for_each(|var| _ = self.variables.leaf(var));
        Ok(())
    }

    fn draft(&mut self, branch: &Branch, is_final: bool, context: Context) -> Result<Draft, Flaw> {
        let before = self.variables.checkpoint();
        let exits = match &branch.condition {
            Some((commit, condition)) => self.condition(*commit, condition, is_final)?,
            None if is_final => Vec::new(),
            None => {
                self.goals.push(Goal::Try { otherwise: BACKTRACK, mark: None });
                vec![0]
            }
        };
        self.sequence(&branch.body, context)?;
        let sets = self.variables.unset_since(before);
        let sets = (!matches!(branch.body.last(), Some(Step::Fail))).then(|| sets.into_iter().collect());
        Ok(Draft { goals: std::mem::take(&mut self.goals), exits: if is_final { Vec::new() } else { exits }, sets })
    }

    /// Lays out a condition at the start of a branch, and returns the goals that leave when it fails.
    fn condition(&mut self, commit: Commit, steps: &[Step], is_final: bool) -> Result<Vec<usize>, Flaw> {
        if is_plain_test(steps, commit == Commit::Hard && !is_final) {
            self.sequence(steps, Context { is_last: false, cut_mark: None })?;
            let can_fail = |&index: &usize| matches!(self.goals[index], Goal::Test { .. } | Goal::Match { .. });
            return Ok((0..self.goals.len()).filter(can_fail).collect());
        }
        let mark = self.variables.new_slot();
        self.goals.push(Goal::Try { otherwise: BACKTRACK, mark: Some(mark) });
        self.sequence(steps, Context { is_last: false, cut_mark: Some(mark) })?;
        self.goals.push(match commit {
            Commit::Hard => Goal::CutTo { mark, spares_try: false },
            Commit::Soft => Goal::SoftCut { mark },
        });
        Ok(vec![0])
    }

    /// Makes the branch of the goal at `index` lead to the next goal laid out.
    fn lead_here(&mut self, index: usize) {
        let distance = (self.goals.len() - index) as Offset;
        if let Goal::Try { otherwise, .. }
        | Goal::Test { otherwise, .. }
        | Goal::Match { otherwise, .. }
        | Goal::Jump(otherwise) = &mut self.goals[index]
        {
            *otherwise = distance;
        }
    }
}

/// Whether a condition needs no choice point: it has only tests, and then perhaps one unification. The solver
/// commits to the work that this wakes if there is another branch.
fn is_plain_test(steps: &[Step], may_unify: bool) -> bool {
    let tests = match steps {
        [tests @ .., Step::Unify(..)] if may_unify => tests,
        _ => steps,
    };
    tests.iter().all(|step| matches!(step, Step::Test { .. }))
}
