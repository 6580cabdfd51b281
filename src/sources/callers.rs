//! The program's own goals that a continuation leads through.
//!
//! A last call leaves no frame. Where only one chain of last calls leads from one frame to the next, it is put
//! back; where several do, only the end that they have in common.

use rustc_hash::{FxHashMap, FxHashSet};

use super::reading::{ClauseId, Reading};
use crate::database::code::Goal;
use crate::database::{Definition, Module, PredicateId, ProcedureId};
use crate::engine::Machine;
use crate::term::{Atom, Functor, Heap, Stored, Term, functors};

/// No last calls are looked for around frames beyond so many.
const MOST_GAPS: usize = 32;

/// A query as it stood when a ball was thrown.
pub struct Pending {
    pub query: Stored,
    /// The indices of the goals under way, innermost first, each once and with the number of its frames.
    pub goals: Vec<(usize, usize)>,
}

/// A goal of the program that is under way.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Frame {
    pub clause: ClauseId,
    /// Which of the rule's [acting](Goal::acts) goals it is.
    pub position: usize,
    /// In how many frames, if it recurses.
    pub times: usize,
}

/// What a chain of last calls has led to.
#[derive(Clone, Copy)]
enum Sought {
    Predicate(PredicateId),
    /// A goal like this one, inside the arguments of a meta-predicate.
    Goal(Term),
    Library(Module),
    /// Whatever a meta-predicate is given to run: a last resort, where nothing else can have raised the ball.
    AnyGoal,
}

/// A goal of a rule, and what it may run.
#[derive(Default)]
struct Call {
    frame: Option<Frame>,
    /// Those of the program.
    predicates: Vec<PredicateId>,
    library: Option<Module>,
    /// The goal, if it is given others to run.
    meta: Option<Term>,
}

/// The program's rules, by their goals.
pub struct Stack<'machine> {
    machine: &'machine mut Machine,
    /// In order of their first goal.
    rules: Vec<(std::ops::Range<u32>, ClauseId, Module)>,
    own: FxHashMap<Atom, Vec<PredicateId>>,
    homes: FxHashMap<PredicateId, Module>,
    last_calls: FxHashMap<PredicateId, Vec<Call>>,
}

impl<'machine> Stack<'machine> {
    pub fn new(machine: &'machine mut Machine) -> Stack<'machine> {
        let (mut rules, mut own, mut homes) = (Vec::new(), FxHashMap::<_, Vec<_>>::default(), FxHashMap::default());
        let database = &machine.database;
        for (id, procedure) in database.procedures() {
            let Some(predicate) = database.predicate_of(id) else { continue };
            let (name, clauses) = (procedure.functor.name(), database.predicate(predicate));
            if database.scope(procedure.module).is_system || name.name().starts_with('$') {
                homes.insert(predicate, procedure.module);
            } else {
                own.entry(name).or_default().push(predicate);
            }
            rules.extend(clauses.numbers().filter_map(|number| {
                let goals = clauses.clause(number).owned.as_ref()?.goals.clone();
                (!goals.is_empty()).then_some((goals, ClauseId { predicate, number }, procedure.module))
            }));
        }
        rules.sort_unstable_by_key(|(goals, ..)| goals.start);
        Stack { machine, rules, own, homes, last_calls: FxHashMap::default() }
    }

    /// The frames of nested queries, all innermost first. The innermost has run `raiser`, if that is known.
    pub fn frames(&mut self, queries: &[Pending], raiser: Option<Term>) -> Vec<Frame> {
        let (mut frames, mut sought) = (Vec::new(), Vec::from_iter(raiser.map(Sought::Goal)));
        for Pending { query, goals } in queries {
            for &(goal, times) in goals {
                let Some((frame, module)) = self.frame_at(goal, times) else { continue };
                if self.homes.contains_key(&frame.clause.predicate) {
                    sought.retain(|other| !matches!(other, Sought::Library(_)));
                    sought.push(Sought::Library(module));
                    continue;
                }
                if frames.len() < MOST_GAPS {
                    let call = self.calls(frame.clause, |position, _| position == frame.position).pop();
                    frames.extend(self.lost_frames(&call.unwrap_or_default(), &sought));
                }
                frames.push(frame);
                sought = vec![Sought::Predicate(frame.clause.predicate)];
            }
            let query = self.machine.heap.load(query);
            let start = Call { predicates: self.mentioned(query), meta: Some(query), ..Call::default() };
            let mut lost = if frames.len() < MOST_GAPS { self.lost_frames(&start, &sought) } else { Vec::new() };
            if frames.is_empty() && lost.is_empty() && self.is_own_call(query) {
                lost = self.lost_frames(&Call { meta: None, ..start }, &[Sought::AnyGoal]);
            }
            for frame in lost {
                frames.push(frame);
                sought = vec![Sought::Predicate(frame.clause.predicate)];
            }
        }
        frames
    }

    pub(super) fn frame_at(&self, goal: usize, times: usize) -> Option<(Frame, Module)> {
        let index = self.rules.partition_point(|(goals, ..)| goals.start as usize <= goal).checked_sub(1)?;
        let (goals, clause, module) = self.rules.get(index).filter(|(goals, ..)| goal < goals.end as usize)?;
        let acting = self.machine.database.goals[goals.start as usize..=goal].iter().filter(|goal| goal.acts());
        Some((Frame { clause: *clause, position: acting.count().checked_sub(1)?, times }, *module))
    }

    fn is_own_call(&self, goal: Term) -> bool {
        self.machine.heap.callable_functor(goal).is_some_and(|functor| {
            let mut namesakes = self.own.get(&functor.name()).into_iter().flatten();
            namesakes.any(|&id| self.machine.database.predicate(id).functor == functor)
        })
    }

    /// The last calls between a goal and the first of `sought` that it leads to, innermost first.
    fn lost_frames(&mut self, start: &Call, sought: &[Sought]) -> Vec<Frame> {
        let is_direct = |&sought: &Sought| !matches!(sought, Sought::Library(_)) && self.reaches(start, sought);
        if sought.is_empty() || sought.iter().any(is_direct) {
            return Vec::new();
        }
        let reachable = self.reachable(start, sought);
        let calls = || reachable.iter().flat_map(|predicate| &self.last_calls[predicate]);
        let ends = sought.iter().map(|&sought| calls().filter(|call| self.reaches(call, sought)).collect());
        let mut candidates: Vec<&Call> = ends.into_iter().find(|ends: &Vec<_>| !ends.is_empty()).unwrap_or_default();
        let mut frames: Vec<Frame> = Vec::new();
        while let [Call { frame: Some(frame), .. }] = candidates[..]
            && frames.len() < MOST_GAPS
        {
            frames.push(*frame);
            let callee = frame.clause.predicate;
            let is_from_outside = |call: &&Call| call.frame.is_some_and(|frame| frame.clause.predicate != callee);
            candidates = calls().filter(|call| call.predicates.contains(&callee)).filter(is_from_outside).collect();
            if start.predicates.contains(&callee) {
                break;
            }
        }
        frames
    }

    /// The predicates that a goal and last calls lead to, short of the one that is sought.
    fn reachable(&mut self, start: &Call, sought: &[Sought]) -> FxHashSet<PredicateId> {
        let (mut pending, mut found) = (start.predicates.clone(), FxHashSet::default());
        while let Some(predicate) = pending.pop() {
            if matches!(sought, [Sought::Predicate(end), ..] if *end == predicate) || !found.insert(predicate) {
                continue;
            }
            if !self.last_calls.contains_key(&predicate) {
                let numbers: Vec<u32> = self.machine.database.predicate(predicate).numbers().collect();
                let is_last = |_, goal: &Goal| matches!(goal, Goal::LastCall { .. });
                let calls = numbers.into_iter().flat_map(|number| self.calls(ClauseId { predicate, number }, is_last));
                let calls = calls.collect();
                self.last_calls.insert(predicate, calls);
            }
            pending.extend(self.last_calls[&predicate].iter().flat_map(|call| &call.predicates));
        }
        found
    }

    fn reaches(&self, call: &Call, sought: Sought) -> bool {
        match sought {
            Sought::Predicate(predicate) => call.predicates.contains(&predicate),
            Sought::Goal(raiser) => {
                call.meta.is_some_and(|goal| !parts_like(&self.machine.heap, goal, raiser).is_empty())
            }
            Sought::Library(module) => call.library == Some(module),
            Sought::AnyGoal => call.meta.is_some(),
        }
    }

    /// Those of a rule's calls that are wanted, by their position and goal.
    fn calls(&mut self, clause: ClauseId, is_wanted: impl Fn(usize, &Goal) -> bool) -> Vec<Call> {
        let Machine { heap, database, .. } = &mut *self.machine;
        let predicate = database.predicate(clause.predicate);
        let (Some(rule), Some(owned)) = (predicate.rule(clause.number), &predicate.clause(clause.number).owned) else {
            return Vec::new();
        };
        let acting = database.goals[owned.goals.start as usize..owned.goals.end as usize].iter().filter(|it| it.acts());
        let wanted = acting.enumerate().filter(|&(position, goal)| is_wanted(position, goal));
        let callees: Vec<(usize, ProcedureId)> =
            wanted.filter_map(|(position, goal)| Some((position, goal.callee()?))).collect();
        let (term, module) = (heap.load(&rule.term), rule.module);
        let body = heap.head_and_body(term)[1];
        let goals = database.acting_goals(heap, body, module);
        let call = |(position, callee)| {
            let frame = Some(Frame { clause, position, times: 1 });
            Some(Call { frame, ..self.call(callee, *goals.get(position)?) })
        };
        callees.into_iter().filter_map(call).collect()
    }

    /// Loading one library makes a call forget that another has served it, so it is looked for among those loaded.
    fn library_definition(&self, callee: ProcedureId) -> Option<Definition> {
        let database = &self.machine.database;
        let mut libraries = database.modules().filter(|&module| database.scope(module).is_system);
        let functor = database.procedure(callee).functor;
        libraries.find_map(|library| database.procedure(database.lookup_export(library, functor)?).definition)
    }

    fn call(&self, callee: ProcedureId, goal: Term) -> Call {
        let database = &self.machine.database;
        let definition_of = |id: ProcedureId| {
            database.targets[id.0 as usize].or_else(|| database.procedure(database.resolve(id)?).definition)
        };
        let (definition, is_tool) = match definition_of(callee).or_else(|| self.library_definition(callee)) {
            Some(Definition::Tool(body)) => (definition_of(body), true),
            definition => (definition, false),
        };
        let (library, is_meta) = match definition {
            Some(Definition::Clauses(predicate)) => match self.homes.get(&predicate) {
                Some(&home) => (Some(home), is_tool),
                None => {
                    let mentioned = if is_tool { self.mentioned(goal) } else { Vec::new() };
                    return Call { predicates: [vec![predicate], mentioned].concat(), ..Call::default() };
                }
            },
            Some(Definition::Builtin(id)) => {
                let builtin = self.machine.builtin(id);
                let calls_function = matches!(builtin.functor().shape(), (".", 3) | ("$function", 2));
                (None, calls_function || ["(:", " :", "Goal"].iter().any(|mode| builtin.template.contains(mode)))
            }
            _ => (None, false),
        };
        let meta = is_meta.then_some(goal);
        Call { frame: None, predicates: meta.map(|goal| self.mentioned(goal)).unwrap_or_default(), library, meta }
    }

    /// The program's predicates that a term names, with all or the first of their arguments.
    fn mentioned(&self, term: Term) -> Vec<PredicateId> {
        let (Machine { heap, database, .. }, mut found) = (&*self.machine, Vec::new());
        heap.find(term, |part| {
            if let Some(functor) = heap.callable_functor(part) {
                let namesakes = self.own.get(&functor.name()).into_iter().flatten();
                found.extend(namesakes.filter(|&&id| database.predicate(id).arity >= functor.arity()));
            }
            false
        });
        found
    }
}

impl Frame {
    /// Its rule, and that rule's acting goals up to its own.
    pub fn read(self, machine: &mut Machine) -> Option<(Reading, Vec<Term>)> {
        let reading = Reading::of(machine, self.clause)?;
        let mut goals = machine.database.acting_goals(&mut machine.heap, reading.body, reading.module);
        goals.truncate(self.position + 1);
        Some((reading, goals))
    }

    /// The one part of its goal that `instance` can have come from, if the goal is not that itself.
    pub fn narrowed(heap: &Heap, goal: Term, instance: Term) -> Option<Term> {
        if heap.callable_functor(goal) == heap.callable_functor(instance) {
            return Some(goal);
        }
        let parts = parts_like(heap, goal, instance);
        (parts.len() == 1).then(|| parts[0])
    }
}

/// The subterms of a goal that, with values for their variables and perhaps more arguments, give `instance`.
fn parts_like(heap: &Heap, goal: Term, instance: Term) -> Vec<Term> {
    let (Some(wanted), mut parts) = (heap.callable_functor(instance), Vec::new()) else { return Vec::new() };
    let is_closure = |functor: Functor| functor.name() == wanted.name() && functor.arity() <= wanted.arity();
    heap.find(goal, |part| {
        // Two arguments after a dot make a list.
        if heap.callable_functor(part).is_some_and(is_closure) && heap.uncons(part).is_none() {
            parts.extend(generalises(heap, part, instance).then_some(part));
        }
        false
    });
    // A function in an expression is called on its own.
    if let (true, Some([function, _])) = (parts.is_empty(), heap.unpack(instance, functors::FUNCTION)) {
        return parts_like(heap, goal, function);
    }
    parts
}

/// Whether the arguments of two terms agree wherever both have a value.
fn generalises(heap: &Heap, general: Term, instance: Term) -> bool {
    let mut pending: Vec<(Term, Term)> = heap.args(general).zip(heap.args(instance)).collect();
    while let Some((left, right)) = pending.pop() {
        if left.is_var() || right.is_var() || right == Term::named("...") {
            continue;
        }
        let is_alike = if left.is_compound() { heap.functor(left) == heap.functor(right) } else { left == right };
        if !is_alike && !heap.are_equal_boxes(left, right) {
            return false;
        }
        pending.extend(heap.args(left).zip(heap.args(right)));
    }
    true
}
