//! The warnings about clauses that load, but are likely not what was meant.

use rustc_hash::FxHashSet;

use crate::database::{Definition, Module, Procedure, ProcedureId, Spread};
use crate::diagnostic::{Diagnostic, nearest};
use crate::engine::Machine;
use crate::messages::Origin;
use crate::syntax::Variable;
use crate::term::{Atom, Term};

/// How many of a clause's singleton variables the warning names.
const MOST_NAMED: usize = 8;

/// Built-ins whose clause is far likelier a directive that lacks its `:-`.
const DECLARATIONS: &str =
    "local export import reexport dynamic discontiguous use_module ensure_loaded lib initialization";

/// Which warnings a text wants.
#[derive(Default)]
pub(super) struct Lints {
    singletons: bool,
    separations: bool,
    /// Redefinitions, and exports that are never defined.
    definitions: bool,
    pub slips: bool,
    /// The clause in hand has had the warning for a slip, of which any other would be a mere consequence.
    pub is_explained: bool,
    /// The predicates whose clauses have been found apart already.
    separated: FxHashSet<ProcedureId>,
}

impl Lints {
    pub fn none() -> Lints {
        Lints::default()
    }

    pub fn all() -> Lints {
        Lints { singletons: true, separations: true, definitions: true, slips: true, ..Lints::default() }
    }

    /// Obeys the option of `style_check/1` or `pragma/1`, if it is about warnings.
    pub fn set(&mut self, machine: &Machine, option: Term) {
        let heap = &machine.heap;
        let Some((switch, 1)) = heap.shape(option) else { return };
        let Some((subject, 0)) = heap.shape(heap.arg(option, 0)) else { return };
        match (switch, subject) {
            ("+" | "-", "singleton") => self.singletons = switch == "+",
            ("+" | "-", "discontiguous") => self.separations = switch == "+",
            ("warnings", "on") => *self = Lints::all(),
            ("warnings", "off") => *self = Lints::none(),
            _ => {}
        }
    }

    pub fn check_singletons(&self, machine: &mut Machine, origin: Option<Origin>) {
        let Some(Origin { source, parsed }) = origin.filter(|_| self.singletons && !self.is_explained) else { return };
        let is_singleton = |variable: &&Variable| variable.occurrences == 1 && !variable.name.starts_with('_');
        let singletons: Vec<&Variable> = parsed.variables.iter().filter(is_singleton).collect();
        let Some(&Variable { name, span, .. }) = singletons.first().as_ref() else { return };
        let names: Vec<&str> = singletons.iter().take(MOST_NAMED).map(|variable| &variable.name[..]).collect();
        let title = match singletons.len() {
            1 => format!("singleton variable {name}"),
            ..=MOST_NAMED => format!("singleton variables {}", names.join(", ")),
            count => format!("singleton variables {} and {} more", names.join(", "), count - MOST_NAMED),
        };
        let others = parsed.variables.iter().map(|variable| &variable.name[..]);
        let is_fact = machine
            .heap
            .functor(parsed.term)
            .is_some_and(|functor| !matches!(functor.name().name(), ":-" | "-->" | "=>" | "?-"));
        let (text, lower) = (&source.text()[parsed.span.start..parsed.span.end], name.to_lowercase());
        let is_lower = |&(term, _): &(Term, _)| {
            machine.heap.args(term).any(|it| it.as_atom().is_some_and(|atom| atom.name() == lower))
        };
        let is_written = ["write", "writeln"].iter().any(|goal| text.contains(&format!("{goal}({name})")));
        let help = match nearest(name, others.filter(|other| !other.starts_with('_'))) {
            Some(meant) => format!("did you mean `{meant}`? If not, write `_{name}`"),
            None if is_written && name.len() > 2 => format!("a text needs quotes: `'{name}'`"),
            None if !is_fact && parsed.compounds().iter().any(is_lower) => {
                format!("`{lower}` in this rule is an atom; did you mean `{name}` there? If not, write `_{name}`")
            }
            None if is_fact && name.len() > 2 && singletons.len() == parsed.variables.len() => {
                format!(
                    "a constant is written `{}` or `'{name}'`; write `_{name}` if any value will do",
                    name.to_lowercase()
                )
            }
            None => format!("write `_{name}` if its value does not matter"),
        };
        machine.streams().report(&Diagnostic::warning(title).at(source, *span, "occurs only here").help(help));
    }

    /// For a clause of `id` that follows one of `previous`, when `id` has had clauses before.
    pub fn separation(
        &mut self,
        machine: &Machine,
        id: ProcedureId,
        previous: Option<ProcedureId>,
    ) -> Option<Diagnostic> {
        let Procedure { functor, spread, .. } = *machine.database.procedure(id);
        let between = machine.database.procedure(previous?).functor;
        // A rule of expansion stands before the clauses that it is for.
        let is_hook = matches!(functor.shape(), ("term_expansion" | "goal_expansion", 2));
        (self.separations && spread == Spread::Together && !is_hook && self.separated.insert(id)).then(|| {
            Diagnostic::warning(format!("the clauses of {functor} are not together"))
                .note(format!("{between} stands between them; all of them are kept"))
                .help(format!("move them together, or declare `:- discontiguous {functor}.`"))
        })
    }

    /// For the first clause that the text `name` has for a predicate that is defined already.
    pub fn redefinition(&self, machine: &Machine, id: ProcedureId, name: Atom) -> Option<Diagnostic> {
        let Procedure { functor, defined_at, .. } = *machine.database.procedure(id);
        let (former, line) = defined_at.filter(|&(former, line)| self.definitions && former != name && line > 0)?;
        let warning = Diagnostic::warning(format!("{functor} is redefined"));
        Some(warning.note(format!("its clauses from {former}:{line} are replaced")))
    }

    /// A library may have the predicate, or a field its function, since a call would reach either.
    pub fn undefined_export(&self, machine: &mut Machine, id: ProcedureId) {
        let Procedure { functor, module, .. } = *machine.database.procedure(id);
        if self.definitions && matches!(machine.find_target(id), Ok(None)) {
            let warning = Diagnostic::warning(format!("the module {module} exports {functor}, but does not define it"));
            machine.streams().report(&warning);
        }
    }

    /// For the first clause of a predicate that has no declaration.
    pub fn hidden_builtin(&self, machine: &Machine, id: ProcedureId) -> Option<Diagnostic> {
        let Procedure { functor, module, visibility: None, .. } = *machine.database.procedure(id) else { return None };
        let hidden = machine.database.lookup_export(Module::KERNEL, functor);
        let is_standard = match hidden.and_then(|hidden| machine.database.procedure(hidden).definition) {
            Some(Definition::Builtin(builtin)) => !machine.builtin(builtin).is_library,
            _ => matches!(functor.shape(), ("bagof" | "setof", 3) | ("phrase", 2 | 3) | ("repeat", 0) | ("^", 2)),
        };
        let is_standard = is_standard && machine.database.rules(module).reserves(functor);
        (self.definitions && is_standard && !self.is_explained).then(|| {
            let warning = Diagnostic::warning(format!("this redefines the built-in {functor}"));
            if DECLARATIONS.split(' ').any(|name| name == functor.name().name()) {
                return warning.help("to have it run, put `:-` before it");
            }
            warning.help(format!("if that is meant, say so first with `:- local {functor}.`"))
        })
    }
}
