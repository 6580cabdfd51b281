//! Writing clauses as a person would lay them out: one goal on a line, and the branches of a choice aligned.

use rustc_hash::FxHashMap;

use super::ends::{self, Unit};
use super::style::{Style, add_full_stop};
use crate::builtins::checks;
use crate::database::{Module, ProcedureId};
use crate::engine::{Args, Builtin, Exception, Machine, Outcome};
use crate::error_number::ErrorNumber;
use crate::nesting;
use crate::syntax::WriteOptions;
use crate::term::{Functor, Term, functors};

pub(super) const TABLE: &[Builtin] = &[
    Builtin::det("writeclause(?Clause)", "Writes Clause in ECLiPSe's layout, so that it reads back.", writeclause),
    Builtin::det("writeclause(+Stream, ?Clause)", "The same on Stream.", writeclause),
    Builtin::det("portray_clause(?Clause)", "Writes Clause with its variables as A, B and so on.", portray_clause)
        .library(),
    Builtin::det("portray_clause(+Stream, ?Clause)", "The same on Stream.", portray_clause).library(),
    Builtin::det("listing", "Writes the clauses of this module's dynamic predicates.", list_all),
    Builtin::det("listing(+Predicates)", "Writes the clauses of each Name/Arity or Name, as expanded.", list_named),
];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Layout {
    /// Brackets, arrows and semicolons each have a line of their own.
    Eclipse,
    /// They share a line with the goal that follows.
    Compact,
}

fn writeclause(machine: &mut Machine, args: Args) -> Outcome {
    let (id, [clause]) = ends::output(machine, args, Unit::Text)?;
    let text = clause_text(machine, clause, args.module, Layout::Eclipse, FxHashMap::default())?;
    machine.streams().write(id, &text).map(|()| true)
}

fn portray_clause(machine: &mut Machine, args: Args) -> Outcome {
    let (id, [clause]) = ends::output(machine, args, Unit::Text)?;
    let text = clause_text(machine, clause, args.module, Layout::Compact, lettered(machine, clause))?;
    machine.streams().write(id, &text).map(|()| true)
}

/// The procedures of this module that have clauses, oldest first.
fn own_procedures(machine: &Machine, module: Module) -> impl Iterator<Item = (ProcedureId, Functor)> + '_ {
    let own = machine.database.procedures().filter(move |(_, procedure)| procedure.module == module);
    own.filter(|&(id, _)| machine.database.predicate_of(id).is_some()).map(|(id, procedure)| (id, procedure.functor))
}

fn list_all(machine: &mut Machine, args: Args) -> Outcome {
    let database = &machine.database;
    let is_dynamic = |id| database.predicate_of(id).is_some_and(|found| database.predicate(found).is_dynamic);
    let dynamic = own_procedures(machine, args.module).filter(|&(id, _)| is_dynamic(id));
    for functor in dynamic.map(|(_, functor)| functor).collect::<Vec<_>>() {
        list(machine, functor, args.module)?;
        machine.streams().print("\n")?;
    }
    Ok(true)
}

fn list_named(machine: &mut Machine, args: Args) -> Outcome {
    for item in checks::items(machine, args[0])? {
        let own = || own_procedures(machine, args.module).map(|(_, functor)| functor);
        let mut functors = match item.as_atom() {
            Some(name) => own().filter(|functor| functor.name() == name).collect(),
            None => vec![checks::expect_predicate(machine, item)?],
        };
        let database = &machine.database;
        functors.retain(|&it| database.lookup(args.module, it).is_some_and(|id| database.predicate_of(id).is_some()));
        if functors.is_empty() {
            let name = machine.heap.args(item).next().unwrap_or(item);
            let known = own_procedures(machine, args.module).map(|(_, functor)| functor.name().name());
            let error = Exception::existence("procedure", item).numbered(ErrorNumber::NO_SUCH_PROCEDURE);
            let error = error.note(format!("no predicate of that name has clauses in module {}", args.module));
            return Err(error.did_you_mean(machine.heap.as_text(name).unwrap_or_default(), known));
        }
        functors.into_iter().try_for_each(|functor| list(machine, functor, args.module))?;
    }
    Ok(true)
}

fn list(machine: &mut Machine, functor: Functor, module: Module) -> Result<(), Exception> {
    let head = if functor.arity() == 0 { functor.name().into() } else { machine.heap.most_general(functor) };
    let body = machine.heap.new_var();
    let (goal, clause) =
        (machine.heap.build("$clause", &[head, body]), machine.heap.flat(functors::RULE, &[head, body]));
    let mut query = machine.open_query(goal, module)?;
    let mut write_each = || {
        while machine.next_solution(&mut query)? {
            let text = clause_text(machine, clause, module, Layout::Eclipse, lettered(machine, clause))?;
            machine.streams().print(&text)?;
        }
        Ok(())
    };
    let outcome = write_each();
    machine.close_query(query).and(outcome)
}

/// `A`, `B` and so on in order of appearance, and `_` for a variable that appears once.
pub fn lettered(machine: &Machine, clause: Term) -> FxHashMap<Term, String> {
    let mut occurrences: FxHashMap<Term, usize> = FxHashMap::default();
    machine.heap.count_variables(clause, &mut occurrences);
    let (shared, single): (Vec<Term>, Vec<Term>) =
        machine.heap.variables(clause).into_iter().partition(|variable| occurrences.get(variable) != Some(&1));
    let letter = |number: usize| {
        let round = if number < 26 { String::new() } else { (number / 26).to_string() };
        format!("{}{round}", char::from(b'A' + (number % 26) as u8))
    };
    let anonymous = single.into_iter().map(|variable| (variable, "_".to_owned()));
    shared.into_iter().zip((0..).map(letter)).chain(anonymous).collect()
}

fn clause_text(
    machine: &Machine,
    clause: Term,
    module: Module,
    layout: Layout,
    variable_names: FxHashMap<Term, String>,
) -> Result<String, Exception> {
    let options = WriteOptions { variable_names, ..Style::quoted(machine, module).options };
    let mut page = Page { machine, module, layout, options, text: String::new() };
    let heap = &machine.heap;
    match heap.shape(clause).filter(|_| heap.is_acyclic(clause)) {
        Some((":-", 2)) if heap.arg(clause, 1) == Term::TRUE => page.term(heap.arg(clause, 0), 1199)?,
        Some((neck @ (":-" | "-->"), 2)) => {
            page.term(heap.arg(clause, 0), 1199)?;
            page.text.extend([" ", neck]);
            page.new_line(1);
            page.body(heap.arg(clause, 1), 1)?;
        }
        Some((":-", 1)) => {
            page.text += ":- ";
            page.term(heap.arg(clause, 0), 1199)?;
        }
        _ => page.term(clause, 1200)?,
    }
    add_full_stop(&mut page.text);
    Ok(page.text + "\n")
}

struct Page<'a> {
    machine: &'a Machine,
    module: Module,
    layout: Layout,
    options: WriteOptions,
    text: String,
}

impl Page<'_> {
    fn term(&mut self, term: Term, priority: u16) -> Result<(), Exception> {
        self.machine.check_interrupt()?;
        self.machine.reserve(2 * self.text.len())?;
        self.options.priority = priority;
        self.text += &self.machine.format(term, self.module, &self.options)?;
        Ok(())
    }

    fn new_line(&mut self, level: usize) {
        let indentation = match self.layout {
            Layout::Eclipse => "\t".repeat(level.div_ceil(2)) + &"    ".repeat((level + 1) % 2),
            Layout::Compact => "    ".repeat(level),
        };
        self.text.extend(["\n", &indentation]);
    }

    fn body(&mut self, body: Term, level: usize) -> Result<(), Exception> {
        let _level = nesting::enter()?;
        for (index, goal) in self.machine.heap.conjuncts(body).unwrap_or_else(|| vec![body]).into_iter().enumerate() {
            if index > 0 {
                self.text.push(',');
                self.new_line(level);
            }
            match self.machine.heap.shape(goal) {
                Some((";" | "->" | "*->", 2)) => self.choice(goal, level)?,
                Some(("$traced", 1)) => self.body(self.machine.heap.arg(goal, 0), level)?,
                _ => self.term(goal, 999)?,
            }
        }
        Ok(())
    }

    fn choice(&mut self, goal: Term, level: usize) -> Result<(), Exception> {
        let heap = &self.machine.heap;
        let (mut rest, mut opener) = (Some(goal), "(");
        while let Some(branches) = rest {
            let split = heap.unpack(branches, functors::SEMICOLON);
            let branch = split.map_or(branches, |[first, _]| first);
            rest = split.map(|[_, others]| others);
            if let Some((arrow @ ("->" | "*->"), 2)) = heap.shape(branch) {
                self.part(opener, heap.arg(branch, 0), level)?;
                self.part(arrow, heap.arg(branch, 1), level)?;
            } else {
                self.part(opener, branch, level)?;
            }
            opener = ";";
        }
        self.text.push(')');
        Ok(())
    }

    /// A sign, the goals that follow it, and the start of the next sign's line.
    fn part(&mut self, sign: &str, goals: Term, level: usize) -> Result<(), Exception> {
        self.text += sign;
        match self.layout {
            Layout::Eclipse => self.new_line(level + 1),
            Layout::Compact => self.text += &"    "[sign.len()..],
        }
        self.body(goals, level + 1)?;
        self.new_line(level);
        Ok(())
    }
}
