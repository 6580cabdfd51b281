//! Where loading stands, for the directives and macros that ask, and how a directive moves it to another module.

use std::path::Path;

use crate::builtins::modules::lifecycle;
use crate::database::{Flaw, Module, Scope};
use crate::engine::{Args, Builtin, Exception, Machine, Outcome, Step};
use crate::term::{Atom, Stored, Term, functors};

pub(super) const TABLE: &[Builtin] = &[
    Builtin::det(
        "source_location(-File, -Line)",
        "Tells where the clause that is being loaded begins.",
        source_location,
    )
    .library(),
    Builtin::nondet(
        "prolog_load_context(?Key, ?Value)",
        "Tells the module, file, source or directory that is being loaded.",
        load_context,
    )
    .library(),
    Builtin::control(
        "compile_aux_clauses(+Clauses)",
        "Loads a list of clauses as part of the file being loaded, after the directive or clause in hand.",
        compile_aux_clauses,
    )
    .library(),
    Builtin::det(
        "'$begin_inner_module'(+Name)",
        "Loads what follows into a new child of the caller.",
        begin_inner_module,
    ),
    Builtin::det("'$end_inner_module'", "Loads what follows into the caller's parent again.", |machine, args| {
        let parent = machine.database.scope(args.module).parent;
        parent.map_or(Ok(false), |parent| go_on_in(machine, parent))
    }),
    Builtin::det("'$fail_as_error'", "Fails; a directive that fails by this counts as an error.", |machine, _| {
        machine.state::<Context>().is_failure_an_error = true;
        Ok(false)
    }),
];

/// A state of the machine.
#[derive(Default)]
pub(super) struct Context {
    /// Of the innermost text that is being loaded.
    pub progress: Option<Progress>,
    pub is_failure_an_error: bool,
}

pub(super) struct Progress {
    pub place: Place,
    /// Where the running directive wants the clauses after it to go.
    pub next_module: Option<Module>,
    /// What the running directive or macro wants loaded after it.
    pub added: Vec<Stored>,
}

impl Progress {
    pub fn at(place: Place) -> Option<Progress> {
        Some(Progress { place, next_module: None, added: Vec::new() })
    }

    pub fn of(machine: &mut Machine) -> Option<&mut Progress> {
        machine.state::<Context>().progress.as_mut()
    }
}

#[derive(Clone, Copy)]
pub(super) struct Place {
    pub text: Atom,
    pub line: usize,
    pub module: Module,
}

/// A goal that waits for the end of its text.
pub struct Initialization {
    pub goal: Stored,
    pub module: Module,
    /// The file, and the line if that is known.
    pub place: String,
}

#[derive(Default)]
pub(super) struct Errors(pub usize);

/// How many errors loading has reported so far, in any file.
pub fn error_count(machine: &Machine) -> usize {
    machine.peek_state::<Errors>().map_or(0, |errors| errors.0)
}

/// A goal that fails costs only a warning, unless it has said that its failure is an error, as `run_tests` does.
pub(super) fn solve_directive(machine: &mut Machine, goal: Term, module: Module) -> Outcome {
    let outer = std::mem::take(&mut machine.state::<Context>().is_failure_an_error);
    let outcome = machine.solve_once(goal, module);
    let is_error = std::mem::replace(&mut machine.state::<Context>().is_failure_an_error, outer);
    machine.state::<Errors>().0 += usize::from(is_error && matches!(outcome, Ok(false)));
    outcome
}

fn source_location(machine: &mut Machine, args: Args) -> Outcome {
    let place = Progress::of(machine).map(|progress| progress.place).filter(|place| place.line > 0);
    Ok(place.is_some_and(|Place { text, line, .. }| machine.unify(args[0], text) && machine.unify(args[1], line)))
}

fn load_context(machine: &mut Machine, args: Args) -> Outcome {
    let Some(Place { text, module, .. }) = Progress::of(machine).map(|progress| progress.place) else {
        return Ok(false);
    };
    let mut facts = vec![("module", Term::from(module))];
    if let Ok(file) = Path::new(text.name()).canonicalize() {
        let name = |path: &Path| Term::named(&path.to_string_lossy());
        facts.extend([("file", name(&file)), ("source", name(&file))]);
        facts.extend(file.parent().map(|folder| ("directory", name(folder))));
    }
    let pair = |(key, value)| machine.heap.flat(functors::PAIR, &[Term::named(key), value]);
    let facts = facts.into_iter().map(pair).collect();
    let question = machine.heap.flat(functors::PAIR, args.as_slice());
    machine.unify_each(args, question, facts)
}

fn go_on_in(machine: &mut Machine, module: Module) -> Outcome {
    let refusal = || Exception::permission("enter", "module", module.into()).note("this works only as a directive");
    Progress::of(machine).ok_or_else(refusal)?.next_module = Some(module);
    Ok(true)
}

fn compile_aux_clauses(machine: &mut Machine, args: Args) -> Result<Step, Exception> {
    let clauses = machine.expect_list(args[0])?;
    if !machine.heap.is_acyclic(args[0]) {
        return Err(Flaw::Cyclic.into());
    }
    let stored: Vec<Stored> = clauses.into_iter().map(|clause| machine.heap.store(clause)).collect();
    let Some(progress) = Progress::of(machine).filter(|progress| progress.place.module == args.module) else {
        return Ok(Step::Call(machine.heap.build("compile_term", &[args[0]]), args.module));
    };
    progress.added.extend(stored);
    Ok(Step::Succeed)
}

fn begin_inner_module(machine: &mut Machine, args: Args) -> Outcome {
    let module = Module(machine.expect_atom(args[0])?);
    if machine.database.lineage(args.module).any(|outer| outer == module) {
        return Err(Exception::permission("enter", "module", args[0]).note("it has begun already, and has not ended"));
    }
    go_on_in(machine, module)?;
    lifecycle::renew(machine, module)?;
    let outer = machine.database.scope(args.module).clone();
    *machine.database.create_module(module) =
        Scope { imports: Vec::new(), reexports: Vec::new(), parent: Some(args.module), ..outer };
    Ok(true)
}
