//! A program's own transformations: `macro/3` and `inline/2` as text is read, `portray/3` as terms are shown.
//!
//! After `local macro(dozen/1, twelve_times/2, [])`, `box(dozen(2))` is read as `box(24)`. SWI-Prolog's
//! `term_expansion/2` and `goal_expansion/2` count as macros for every clause and every goal.

use super::Expander;
use super::quotation::quoted;
use crate::database::{Flaw, Module};
use crate::engine::{Exception, Machine};
use crate::nesting;
use crate::records::Declarations;
use crate::term::{Functor, Heap, Rewrite, Rewriter, Term, View, Visit, functors};

const TYPES: [&str; 7] = ["compound", "string", "integer", "rational", "float", "atom", "handle"];

/// When a transformation applies.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Stage {
    Term,
    Clause,
    Goal,
    Portray,
}

/// What it applies to.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Class {
    Functor(Functor),
    Type(&'static str),
}

#[derive(Clone, Copy)]
pub struct Transformer {
    /// Takes the old term and the new, then perhaps two annotations, then perhaps the module.
    pub predicate: Functor,
    pub module: Module,
    pub protects_arguments: bool,
    pub is_top_only: bool,
}

/// A table for each [`Stage`]; a state of the machine.
#[derive(Default)]
pub struct Macros {
    tables: [Declarations<Class, Transformer>; 4],
    /// By the flags `macro_expansion` and `goal_expansion`.
    pub is_switched_off: [bool; 4],
}

impl Macros {
    pub fn table(&mut self, stage: Stage) -> &mut Declarations<Class, Transformer> {
        &mut self.tables[stage as usize]
    }
}

/// `None` if no module has a transformation at this stage.
pub fn declared(machine: &Machine, stage: Stage) -> Option<&Declarations<Class, Transformer>> {
    let macros = machine.peek_state::<Macros>().filter(|macros| !macros.is_switched_off[stage as usize]);
    macros.map(|macros| &macros.tables[stage as usize]).filter(|table| !table.is_empty())
}

/// `Name/Arity`, an atom, or `type(Type)`.
pub fn expect_class(machine: &Machine, class: Term) -> Result<Class, Exception> {
    if let Some([kind]) = machine.heap.parts(class, "type") {
        let name = machine.expect_atom(kind)?.name();
        let unknown = || Exception::domain("type", kind).help(format!("the types are {}", TYPES.join(", ")));
        return TYPES.contains(&name).then_some(Class::Type(name)).ok_or_else(unknown);
    }
    class
        .as_atom()
        .map_or_else(|| machine.expect_indicator(class), |name| Ok(Functor::new(name, 0)))
        .map(Class::Functor)
}

impl Transformer {
    pub fn new(machine: &Machine, indicator: Term, module: Module) -> Result<Transformer, Exception> {
        let predicate = machine.expect_indicator(indicator)?;
        if !(2..=5).contains(&predicate.arity()) {
            let note = "a transformation takes the old term, the new one, and perhaps the module";
            return Err(Exception::domain("transformation", indicator).note(note));
        }
        Ok(Transformer { predicate, module, protects_arguments: false, is_top_only: false })
    }

    /// `None` if the predicate fails.
    fn apply(self, machine: &mut Machine, term: Term, viewer: Module) -> Result<Option<Term>, Exception> {
        let mut args = vec![term];
        args.resize_with(self.predicate.arity(), || machine.heap.new_var());
        if let [_, _, module] | [_, _, _, _, module] = &mut args[..] {
            *module = viewer.into();
        }
        let goal = machine.heap.flat(self.predicate, &args);
        Ok(machine.solve_once(goal, self.module)?.then(|| machine.heap.deref(args[1])))
    }
}

/// The item of a visibility declaration in `module`, if it is `macro/3` or `portray/3`; false for any other.
pub fn declare(
    machine: &mut Machine,
    item: Term,
    module: Module,
    home: Module,
    is_exported: bool,
) -> Result<bool, Exception> {
    let Some((kind @ ("macro" | "portray"), 3)) = machine.heap.shape(item) else { return Ok(false) };
    let [class, predicate, options] = [0, 1, 2].map(|index| machine.heap.arg(item, index));
    let (class, mut transformer) = (expect_class(machine, class)?, Transformer::new(machine, predicate, module)?);
    let (mut stage, mut is_for_output) = (Stage::Term, kind == "portray");
    for option in machine.expect_list(options)? {
        match machine.expect_atom(option)?.name() {
            "term" => stage = Stage::Term,
            "clause" => stage = Stage::Clause,
            "goal" => stage = Stage::Goal,
            "protect_arg" => transformer.protects_arguments = true,
            "top_only" => transformer.is_top_only = true,
            "write" => is_for_output = true,
            "read" | "local" | "global" => {}
            _ => {
                let help = "the options are term, clause, goal, protect_arg and top_only";
                return Err(Exception::domain("macro_option", option).help(help));
            }
        }
    }
    // Nothing is ever written as a clause or a goal.
    if !is_for_output || stage == Stage::Term {
        let stage = if is_for_output { Stage::Portray } else { stage };
        machine.state::<Macros>().table(stage).declare(class, home, is_exported, transformer);
    }
    Ok(true)
}

pub fn erase_module(machine: &mut Machine, module: Module) {
    machine.state::<Macros>().tables.iter_mut().for_each(|table| table.erase_module(module));
}

fn transformer_for(machine: &Machine, stage: Stage, term: Term, module: Module) -> Option<Transformer> {
    let table = declared(machine, stage)?;
    let kind = match machine.heap.view(term) {
        View::Var | View::Keys(_) => return None,
        View::Int(_) | View::Big(_) => "integer",
        View::Rational(_) => "rational",
        View::Float(_) => "float",
        View::Atom(_) => "atom",
        View::String(_) => "string",
        View::Handle(_) => "handle",
        View::Compound(_) => "compound",
    };
    let mut classes = machine.heap.callable_functor(term).map(Class::Functor).into_iter().chain([Class::Type(kind)]);
    classes.find_map(|class| table.lookup(&machine.database, module, &class)).copied()
}

/// `term_expansion/2` or `goal_expansion/2`, if the module or the default one defines it.
fn hook(machine: &Machine, predicate: Functor, module: Module) -> Option<Transformer> {
    let database = &machine.database;
    let defines_it =
        |&home: &Module| database.find_procedure(home, predicate).and_then(|id| database.predicate_of(id)).is_some();
    let module =
        [module, Module::DEFAULT].into_iter().find(defines_it).filter(|_| !database.scope(module).is_system)?;
    Some(Transformer { predicate, module, protects_arguments: false, is_top_only: false })
}

impl Expander<'_> {
    fn transform(&mut self, transformer: Option<Transformer>, term: Term) -> Result<Option<Term>, Exception> {
        let Some(transformer) = transformer else { return Ok(None) };
        let result = transformer.apply(self.machine, term, self.module)?;
        if result.is_some_and(|result| !self.machine.heap.is_acyclic(result)) {
            return Err(Exception::from(Flaw::Cyclic).about(term));
        }
        Ok(result.inspect(|_| self.because(|_| format!("{} rewrites it", transformer.predicate))))
    }
}

/// Term macros, which work from the inside out.
struct Reading<'a, 'machine> {
    expander: &'a mut Expander<'machine>,
    whole: Term,
}

impl Reading<'_, '_> {
    fn transformer(&self, term: Term, is_top: bool) -> Option<Transformer> {
        let Expander { machine, module, .. } = &*self.expander;
        transformer_for(machine, Stage::Term, term, *module).filter(|found| is_top || !found.is_top_only)
    }
}

impl Rewriter for Reading<'_, '_> {
    type Error = Exception;

    fn heap(&mut self) -> &mut Heap {
        &mut self.expander.machine.heap
    }

    fn enter(&mut self, term: Term) -> Result<Visit, Exception> {
        let heap = &self.expander.machine.heap;
        // A macro's own declaration must still name it when its file is loaded again.
        if quoted(heap, term).is_some() || heap.shape(term) == Some(("macro", 3)) {
            return Ok(Visit::Replace(term));
        }
        let is_protected = self.transformer(term, term == self.whole).is_some_and(|found| found.protects_arguments);
        Ok(if is_protected { Visit::Replace(self.leave(term, term)?) } else { Visit::Descend })
    }

    fn leave(&mut self, original: Term, rebuilt: Term) -> Result<Term, Exception> {
        Ok(self.expander.transform(self.transformer(rebuilt, original == self.whole), rebuilt)?.unwrap_or(rebuilt))
    }
}

pub(super) fn expand_term(expander: &mut Expander, term: Term) -> Result<Term, Exception> {
    if declared(expander.machine, Stage::Term).is_none() {
        return Ok(term);
    }
    Reading { expander, whole: term }.rewrite(term)
}

/// What a goal becomes is expanded in turn, unless it is a call to the same predicate.
pub fn expand_goal(expander: &mut Expander, body: Term) -> Result<Term, Exception> {
    let hook = hook(expander.machine, functors::GOAL_EXPANSION, expander.module);
    if hook.is_none() && declared(expander.machine, Stage::Goal).is_none() {
        return Ok(body);
    }
    expander.map_goals(body, &mut |expander, goal, _| {
        let transformer = transformer_for(expander.machine, Stage::Goal, goal, expander.module).or(hook);
        let Some(result) = expander.transform(transformer, goal)? else { return Ok(goal) };
        let heap = &expander.machine.heap;
        if heap.callable_functor(result) == heap.callable_functor(goal) {
            Ok(result)
        } else {
            expand_goal(expander, result)
        }
    })
}

/// A clause macro is chosen by the clause's own functor, or else by that of its head.
pub(super) fn expand_clause(expander: &mut Expander, clause: Term) -> Result<Vec<Term>, Exception> {
    let (machine, module) = (&*expander.machine, expander.module);
    let head = machine.heap.unpack(clause, functors::RULE).map(|[head, _]| head);
    let declared =
        [clause].into_iter().chain(head).find_map(|term| transformer_for(machine, Stage::Clause, term, module));
    let transformer = declared.or_else(|| hook(machine, functors::TERM_EXPANSION, module));
    let Some(result) = expander.transform(transformer, clause)? else { return Ok(vec![clause]) };
    Ok(expander.machine.heap.list_items(result).unwrap_or_else(|| vec![result]))
}

/// Output transformations, which work from the outside in.
struct Showing<'machine> {
    machine: &'machine mut Machine,
    module: Module,
    /// What a transformation has just given, which is not transformed again.
    result: Option<Term>,
}

impl Rewriter for Showing<'_> {
    type Error = Exception;

    fn heap(&mut self) -> &mut Heap {
        &mut self.machine.heap
    }

    fn enter(&mut self, term: Term) -> Result<Visit, Exception> {
        let is_fresh = self.result.take() != Some(term);
        let transformer = transformer_for(self.machine, Stage::Portray, term, self.module).filter(|_| is_fresh);
        let Some(transformer) = transformer else { return Ok(Visit::Descend) };
        let _level = nesting::enter()?;
        let Some(shown) = transformer.apply(self.machine, term, self.module)? else { return Ok(Visit::Descend) };
        if transformer.protects_arguments {
            return Ok(Visit::Replace(shown));
        }
        self.result = Some(shown);
        self.rewrite(shown).map(Visit::Replace)
    }
}

/// The term as `print/1` and the toplevel show it, after the `portray/3` declarations visible in the module.
pub fn portray(machine: &mut Machine, term: Term, module: Module) -> Result<Term, Exception> {
    if declared(machine, Stage::Portray).is_none() {
        return Ok(term);
    }
    Showing { machine, module, result: None }.rewrite(term)
}
