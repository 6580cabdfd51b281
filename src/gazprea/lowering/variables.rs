//! Variables. Most are Prolog's, a new one after each assignment, so the branches of a choice must end in the same.
//!
//! `if (n < 0) n = 0;` is `( N0 < 0 -> N = 0 ; N = N0 )`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Lowering;
use crate::gazprea::program::{Home, VariableId};
use crate::term::Term;

/// A goal that may not run, or may run many times.
pub(super) struct Branch {
    pub goal: Term,
    /// The last value of each variable from outside that it assigns.
    pub changes: FxHashMap<VariableId, Term>,
}

impl Branch {
    /// One that assigns nothing.
    pub fn of(goal: Term) -> Branch {
        Branch { goal, changes: FxHashMap::default() }
    }
}

impl Lowering<'_> {
    /// The term and the argument that hold a variable's value, unless that is in a Prolog variable.
    pub(super) fn container(&self, id: VariableId) -> Option<(Term, usize)> {
        match self.unit.program.variables[id.0].home {
            Home::Direct => None,
            Home::Cell => Some((self.variables[id.0], 1)),
            Home::Shared(slot) => Some((self.globals, slot.0)),
        }
    }

    pub(super) fn read(&mut self, id: VariableId) -> Term {
        self.container(id).map_or(self.variables[id.0], |(container, position)| self.argument(position, container))
    }

    /// Gives a variable its first value.
    pub(super) fn bind(&mut self, id: VariableId, value: Term) {
        let term = match self.unit.program.variables[id.0].home {
            Home::Direct => value,
            Home::Cell => self.compute("$gaz_cell", |cell| [value, cell]),
            Home::Shared(_) => return self.assign(id, value),
        };
        self.journal.push((id, None));
        self.set(id, term);
    }

    pub(super) fn assign(&mut self, id: VariableId, value: Term) {
        if let Some((container, position)) = self.container(id) {
            return self.emit("setarg", &[position.into(), container, value]);
        }
        self.journal.push((id, Some(self.variables[id.0])));
        self.set(id, value);
    }

    pub(super) fn set(&mut self, id: VariableId, term: Term) {
        self.variables[id.0] = term;
        self.names.extend(self.unit.program.variables[id.0].name.map(|name| (term, name.name())));
    }

    /// What `work` emits. The variables from outside get back the values that they had before it.
    pub(super) fn branch(&mut self, work: impl FnOnce(&mut Self)) -> Branch {
        let outer = std::mem::take(&mut self.journal);
        let mut branch = Branch::of(self.conjunction(work));
        let (journal, mut met) = (std::mem::replace(&mut self.journal, outer), FxHashSet::default());
        for (id, before) in journal.into_iter().filter(|&(id, _)| met.insert(id)) {
            match before {
                Some(before) => _ = branch.changes.insert(id, std::mem::replace(&mut self.variables[id.0], before)),
                None => self.journal.push((id, None)),
            }
        }
        branch
    }

    /// Emits `Test -> Then ; Otherwise`, with a new Prolog variable for each of Gazprea's that either assigns.
    pub(super) fn choose(&mut self, test: Term, branches: [Branch; 2]) {
        let mut changed: Vec<VariableId> = branches.iter().flat_map(|branch| branch.changes.keys()).copied().collect();
        changed.sort();
        changed.dedup();
        let joined: Vec<(VariableId, Term)> = changed.into_iter().map(|id| (id, self.machine.heap.new_var())).collect();
        let [then, otherwise] = branches.map(|Branch { goal, changes }| {
            let mut goals = Vec::from_iter((goal != Term::TRUE).then_some(goal));
            for &(id, variable) in &joined {
                goals.push(self.equation(variable, changes.get(&id).copied().unwrap_or(self.variables[id.0])));
            }
            self.joined(&goals)
        });
        self.emit_if(test, then, otherwise);
        joined.into_iter().for_each(|(id, variable)| self.assign(id, variable));
    }
}
