//! One text being loaded: the loop that reads it, and what becomes of its errors.

use rustc_hash::FxHashSet;

use super::conditions::Conditions;
use super::context::{Context, Errors, Initialization, Place, Progress, error_count};
use super::ledger::FileId;
use super::lint::Lints;
use super::slips::Slips;
use super::{likenesses, omissions};
use crate::builtins::modules::interface::{Deferred, import_module};
use crate::database::{Module, ProcedureId};
use crate::diagnostic::{Diagnostic, Source};
use crate::engine::{Exception, Machine};
use crate::expand::Expander;
use crate::messages::Origin;
use crate::nesting;
use crate::sources::Places;
use crate::syntax::Reader;
use crate::tabling;
use crate::term::{Atom, Term, atoms};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    File(FileId),
    /// Typed in, or given as terms.
    Text,
    /// A piece of a page, which `blocks.rs` tells of.
    Block,
    /// Stays in its module whatever it declares, and gets no warnings.
    Library,
}

/// What a block does to the predicates that earlier ones have defined.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Merging {
    Replace,
    /// Its clauses go after theirs.
    Append,
    /// Nothing. It supplies only what is undefined, and of its directives only the declarations run.
    Supply,
}

pub(super) struct Load {
    pub kind: Kind,
    pub name: Atom,
    /// Matters only to a block.
    pub merging: Merging,
    /// The module that asked for the text.
    caller: Module,
    /// Where its clauses go now.
    pub module: Module,
    /// The modules that it has begun.
    pub begun: Vec<Module>,
    /// Those of them that the caller imports without asking, because `module/2` began them.
    pub offered: Vec<Module>,
    /// The procedures that it has given clauses to, and the one that got the latest.
    pub defined: FxHashSet<ProcedureId>,
    pub latest: Option<ProcedureId>,
    pub conditions: Conditions,
    pub lints: Lints,
    slips: Slips,
    pub waiting: Vec<Initialization>,
    /// The goal of `initialization(Goal, main)`.
    pub main: Option<Initialization>,
}

impl Load {
    pub fn new(kind: Kind, name: &str, module: Module) -> Load {
        Load {
            kind,
            name: Atom::new(name),
            merging: Merging::Replace,
            caller: module,
            module,
            begun: Vec::new(),
            offered: Vec::new(),
            defined: FxHashSet::default(),
            latest: None,
            conditions: Conditions::default(),
            lints: if kind == Kind::Library { Lints::none() } else { Lints::all() },
            slips: Slips::default(),
            waiting: Vec::new(),
            main: None,
        }
    }

    /// Runs `feed`, which supplies the clauses, and then the initialization goals.
    pub fn run(
        mut self,
        machine: &mut Machine,
        feed: impl FnOnce(&mut Load, &mut Machine) -> Result<(), Exception>,
    ) -> Result<(), Exception> {
        let _level = nesting::enter()?;
        machine.state::<Deferred>().0.push(Vec::new());
        machine.database.records_mut().loading.push(Default::default());
        let start = Progress::at(Place { text: self.name, line: 0, module: self.module });
        let outer = std::mem::replace(&mut machine.state::<Context>().progress, start);
        self.forget_tables(machine);
        let double_quotes = machine.database.syntax(self.caller).double_quotes;
        let earlier_errors = error_count(machine);
        let outcome = feed(&mut self, machine);
        if matches!(self.kind, Kind::File(_)) && machine.database.rules(self.caller).restores_double_quotes {
            machine.database.create_module(self.caller).syntax.double_quotes = double_quotes;
        }
        self.forget_tables(machine);
        machine.state::<Context>().progress = outer;
        machine.database.records_mut().loading.pop();
        self.adopt_deferred(machine, None);
        machine.state::<Deferred>().0.pop();
        outcome?;
        self.check_exports(machine, error_count(machine) == earlier_errors);
        self.offered.iter().try_for_each(|&home| import_module(machine, self.caller, home))?;
        self.finish_text(machine)
    }

    /// Any table may rest on clauses that the text replaces or adds to.
    fn forget_tables(&self, machine: &mut Machine) {
        if self.kind != Kind::Library {
            tabling::abolish_all(machine);
        }
    }

    /// Takes the clauses and directives of a source, which may be included in another.
    pub fn read(&mut self, machine: &mut Machine, source: &Source) -> Result<(), Exception> {
        let text = source.text();
        let start = if text.starts_with("#!") { text.find('\n').unwrap_or(text.len()) } else { 0 };
        let mut reader = Reader::new(text, start);
        let outer = std::mem::take(&mut self.conditions);
        let outer_slips = std::mem::take(&mut self.slips);
        let name = Atom::new(source.name());
        let mut setting = None;
        while machine.with_scratch(|machine| {
            self.prepare(machine, source, reader.offset(), &mut setting)?;
            self.read_one(machine, source, name, &mut reader)
        })? {}
        let warnings = std::mem::replace(&mut self.slips, outer_slips).of_whole(machine, source);
        warnings.iter().for_each(|warning| machine.streams().report(warning));
        if let Some(span) = std::mem::replace(&mut self.conditions, outer).unclosed() {
            let error = Diagnostic::error("this `:- if` has no `:- endif`").at(source, span, "");
            self.report_error(machine, &error);
        }
        Ok(())
    }

    /// False at the end of the source.
    fn read_one(
        &mut self,
        machine: &mut Machine,
        source: &Source,
        text: Atom,
        reader: &mut Reader,
    ) -> Result<bool, Exception> {
        machine.check_interrupt()?;
        match reader.read(&mut machine.heap, machine.database.syntax(self.module)) {
            Ok(None) => return Ok(false),
            Ok(Some(parsed)) if parsed.term == atoms::END_OF_FILE.into() => return Ok(false),
            Ok(Some(parsed)) => {
                let place = Place { text, line: source.line_of(parsed.span.start), module: self.module };
                machine.state::<Context>().progress = Progress::at(place);
                self.take(machine, parsed.term, Some(Origin { source, parsed: &parsed }))?;
            }
            Err(_) if self.conditions.is_skipping() => {}
            Err(error) => self.report_error(machine, &error.diagnostic(source)),
        }
        Ok(true)
    }

    /// Takes one clause or directive, and reports what goes wrong with it.
    pub fn take(&mut self, machine: &mut Machine, term: Term, origin: Option<Origin>) -> Result<(), Exception> {
        let taken = self.try_take(machine, term, origin).and_then(|()| self.take_added(machine, origin));
        let taken = origin.iter().fold(taken, |taken, &origin| self.slips.pass(machine, origin, taken));
        match taken {
            Err(Exception::Halt(_)) if self.kind == Kind::Block => Ok(()),
            taken => taken.or_else(|exception| self.recover(machine, exception, origin, None)),
        }
    }

    /// Takes the clauses that `compile_aux_clauses/1` has been given meanwhile.
    fn take_added(&mut self, machine: &mut Machine, origin: Option<Origin>) -> Result<(), Exception> {
        let added = Progress::of(machine).map(|progress| std::mem::take(&mut progress.added)).unwrap_or_default();
        let latest = self.latest;
        for clause in &added {
            let clause = machine.heap.load(clause);
            self.take_clause(machine, clause, origin)?;
        }
        // They part no predicate's clauses.
        self.latest = latest;
        Ok(())
    }

    fn take_clause(&mut self, machine: &mut Machine, term: Term, origin: Option<Origin>) -> Result<(), Exception> {
        for clause in self.expand(machine, origin, |expander| expander.clauses(term))? {
            match directive_of(machine, clause) {
                Some(directive) => self.directive(machine, directive, origin)?,
                None if self.admits_clause(machine, clause) => self.add_clause(machine, clause, origin)?,
                None => {}
            }
        }
        Ok(())
    }

    fn try_take(&mut self, machine: &mut Machine, term: Term, origin: Option<Origin>) -> Result<(), Exception> {
        if let Some(directive) = directive_of(machine, term) {
            let is_admitted = self.admits_directive(machine, directive);
            return if is_admitted { self.directive(machine, directive, origin) } else { Ok(()) };
        }
        if self.conditions.is_skipping() {
            return Ok(());
        }
        let slip =
            origin.filter(|_| self.lints.slips).and_then(|origin| self.slips.of_clause(machine, origin, self.module));
        self.lints.is_explained = slip.inspect(|warning| machine.streams().report(warning)).is_some();
        self.take_clause(machine, term, origin)?;
        self.lints.check_singletons(machine, origin);
        Ok(())
    }

    /// Reports an error, or hands on what ends the whole load.
    pub fn recover(
        &mut self,
        machine: &mut Machine,
        exception: Exception,
        origin: Option<Origin>,
        note: Option<String>,
    ) -> Result<(), Exception> {
        let ball = machine.ball_of(exception, self.module)?;
        let error = machine.describe(Exception::Throw(ball), self.module, origin).ok_or(Exception::Throw(ball))?;
        let error = note.into_iter().fold(error, Diagnostic::note);
        if omissions::is_omission(machine, ball) {
            // Each clause that follows would only add an error.
            self.report_error(machine, &error.note(format!("the rest of {} is not loaded", self.name)));
            return Err(Exception::Throw(Term::named("abort")));
        }
        self.report_error(machine, &error);
        Ok(())
    }

    fn report_error(&self, machine: &mut Machine, error: &Diagnostic) {
        machine.state::<Errors>().0 += usize::from(self.kind != Kind::Library);
        machine.streams().report(error);
    }

    /// Runs the expander, reports its warnings, and adds the helper predicates that it has made.
    pub fn expand<T>(
        &mut self,
        machine: &mut Machine,
        origin: Option<Origin>,
        run: impl FnOnce(&mut Expander) -> Result<T, Exception>,
    ) -> Result<T, Exception> {
        if let Some(origin) = origin.filter(|_| self.lints.slips) {
            let warnings = [
                self.slips.of_records(machine, origin, self.module),
                likenesses::warnings(machine, origin, self.module),
            ];
            warnings.iter().flatten().for_each(|warning| machine.streams().report(warning));
        }
        let mut expander = Expander::new(machine, self.module);
        expander.variables = origin.map_or(&[], |origin| &origin.parsed.variables);
        let expanded = run(&mut expander)?;
        expander.report_warnings(origin);
        let places = origin.map(|origin| expander.places(origin.parsed)).unwrap_or_default();
        let auxiliaries = expander.auxiliaries;
        *machine.state() = Places(places);
        self.add_auxiliaries(machine, &auxiliaries, origin)?;
        Ok(expanded)
    }
}

fn directive_of(machine: &Machine, term: Term) -> Option<Term> {
    let functor = machine.heap.functor(term).filter(|functor| functor.arity() == 1)?;
    matches!(functor.name().name(), ":-" | "?-").then(|| machine.heap.arg(term, 0))
}

/// Loads text that is no file, such as what follows `[user].`
pub fn load_source(machine: &mut Machine, source: &Source, module: Module) -> Result<(), Exception> {
    Load::new(Kind::Text, source.name(), module).run(machine, |load, machine| load.read(machine, source))
}
