//! Which slots of a local frame are set and still needed. The others hold stale cells.

use rustc_hash::FxHashSet;

use crate::database::code::{Argument, BACKTRACK, Goal, Leaf, LeafKind, Pattern, Slot, Test};

#[derive(Default)]
struct Uses {
    written: FxHashSet<Slot>,
    live: Vec<Slot>,
    /// The marks of the conditions that have begun before the first goal.
    conditions: Vec<Slot>,
}

/// The slots that the goals reachable from `start` read before they write them.
pub(super) fn live_slots(goals: &[Goal], start: usize) -> Vec<Slot> {
    Uses::from(goals, start).live
}

/// The marks of the conditions that the goal at `start` is inside, outermost first.
pub(super) fn open_conditions(goals: &[Goal], start: usize) -> Vec<Slot> {
    Uses::from(goals, start).conditions
}

impl Uses {
    fn from(goals: &[Goal], start: usize) -> Uses {
        let mut uses = Uses::default();
        // Branches only go forward, so the goals can be taken in order.
        let mut reachable = std::collections::BTreeSet::from([start]);
        while let Some(index) = reachable.pop_first() {
            let (goes_on, branch) = uses.goal(&goals[index]);
            reachable.extend(goes_on.then_some(index + 1));
            reachable.extend((branch != BACKTRACK).then_some(index + branch as usize));
        }
        for slots in [&mut uses.live, &mut uses.conditions] {
            slots.sort_unstable();
            slots.dedup();
        }
        uses
    }

    /// Returns whether the next goal may follow, and the distance to any other that may.
    fn goal(&mut self, goal: &Goal) -> (bool, u32) {
        match goal {
            Goal::Call { args, .. } => self.patterns(args),
            Goal::LastCall { args, .. } => {
                args.iter().for_each(|argument| self.pattern(&argument.pattern));
                return (false, BACKTRACK);
            }
            Goal::Set(Argument { slot, pattern }) => {
                self.pattern(pattern);
                self.written.insert(*slot);
            }
            Goal::Match { argument, otherwise } => {
                self.read(argument.slot);
                self.pattern(&argument.pattern);
                return (true, *otherwise);
            }
            Goal::Test { test, otherwise, .. } => {
                match test {
                    Test::Type(_, operand) => self.leaves(&[*operand]),
                    Test::Identical(left, right) | Test::Unifiable(left, right) | Test::Order(.., left, right) => {
                        self.leaves(&[*left, *right])
                    }
                    Test::Compare(.., fallback) => self.patterns(&fallback.args),
                }
                return (true, *otherwise);
            }
            Goal::Evaluate { fallback, .. } => self.patterns(&fallback.args),
            Goal::Try { otherwise, mark } => {
                self.written.extend(mark);
                return (true, *otherwise);
            }
            Goal::CutTo { mark, .. } | Goal::SoftCut { mark } => {
                self.conditions.extend(Some(mark).filter(|mark| !self.written.contains(mark)));
            }
            Goal::Jump(distance) => return (false, *distance),
            Goal::Shortcut(..) | Goal::Cut => {}
            Goal::Proceed | Goal::Fail | Goal::ExitCatch | Goal::Return => return (false, BACKTRACK),
        }
        (true, BACKTRACK)
    }

    fn patterns(&mut self, patterns: &[Pattern]) {
        patterns.iter().for_each(|pattern| self.pattern(pattern));
    }

    fn pattern(&mut self, pattern: &Pattern) {
        pattern.visit_leaves(&mut |leaves| self.leaves(leaves));
    }

    fn leaves(&mut self, leaves: &[Leaf]) {
        for leaf in leaves {
            match leaf.kind() {
                LeafKind::First(slot) => _ = self.written.insert(slot),
                LeafKind::Later(slot) => self.read(slot),
                LeafKind::Constant(_) => {}
            }
        }
    }

    fn read(&mut self, slot: Slot) {
        if !self.written.contains(&slot) {
            self.live.push(slot);
        }
    }
}
