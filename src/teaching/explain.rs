//! `explain/1`: the real expansion passes, run with their changes recorded.

use super::exhibit::{Exhibit, exhibit_or_print};
use crate::database::Module;
use crate::engine::{Args, Builtin, Exception, Machine, Outcome, Step};
use crate::expand::{Change, Expander, Layout};
use crate::term::{Functor, Heap, Term, functors};

const INDENT: usize = 4;
const MOST_REASONS: usize = 100;

pub const TABLE: &[Builtin] = &[
    Builtin::det(
        "explain(+Goal)",
        "Prints each step that expands a goal, a clause or a grammar rule, and why, without running it.",
        explain,
    )
    .details(
        "Put a conjunction or a clause in brackets of its own. At the Gazprea prompt, write explain before a statement.
Errors: 4 if Goal is unbound, and any that expanding it raises.",
    )
    .library(),
    Builtin::control("'$explain'(+Goal, +Names)", "What a call of explain/1 is expanded to.", explain_quoted),
];

/// A step, or the outcome.
pub struct Section {
    pub title: String,
    pub reasons: Vec<String>,
    /// Goals or clauses, laid out and indented.
    pub code: Vec<String>,
}

impl Section {
    fn of_code(title: String, code: Vec<String>) -> Section {
        Section { title, reasons: Vec::new(), code }
    }

    fn text(&self) -> String {
        let reasons = self.reasons.iter().map(|reason| format!("%   {reason}"));
        let lines = [format!("% {}", self.title)].into_iter().chain(reasons).chain(self.code.iter().cloned());
        lines.map(|line| line + "\n").collect()
    }
}

fn explain(machine: &mut Machine, args: Args) -> Outcome {
    if args[0].is_var() {
        return Err(Exception::instantiation());
    }
    let names = args.get(1).map_or(Ok(Vec::new()), |names| machine.expect_list(names))?;
    let sections = explanation(machine, args[0], &names, args.module)?;
    exhibit_or_print(machine, Exhibit::Explanation(&sections), &sections.iter().map(Section::text).collect::<String>())
}

/// A program may have defined `explain/1` after the call was read. That one gets its argument expanded, as any would.
fn explain_quoted(machine: &mut Machine, args: Args) -> Result<Step, Exception> {
    let call = machine.heap.build("explain", &[args[0]]);
    if machine.database.means_builtin(args.module, Functor::named("explain", 1)) {
        return explain(machine, args).map(Step::from).map_err(|error| error.about(call));
    }
    Ok(Step::Call(Expander::new(machine, args.module).goal(call)?, args.module))
}

fn is_clause(heap: &Heap, term: Term) -> bool {
    match heap.shape(term) {
        Some((":-" | "-->" | "?-", 2)) => true,
        Some((":=", 2)) => heap.has_functor(heap.arg(term, 0), functors::DOT),
        _ => false,
    }
}

fn explanation(
    machine: &mut Machine,
    subject: Term,
    names: &[Term],
    module: Module,
) -> Result<Vec<Section>, Exception> {
    let subject = machine.heap.parts(subject, ":-").map_or(subject, |[directive]| directive);
    let is_clause = is_clause(&machine.heap, subject);
    let mut expander = Expander::new(machine, module);
    expander.changes = Some(Vec::new());
    let results = if is_clause { expander.clauses(subject)? } else { vec![expander.goal(subject)?] };
    let Expander { changes, auxiliaries, warnings, originals, .. } = expander;

    let (heap, mut layout) = (&machine.heap, Layout::new(machine, module));
    for [name, variable] in names.iter().filter_map(|&pair| heap.unpack(pair, functors::EQUALS)) {
        layout.suggest_name(variable, heap.as_text(name).unwrap_or("V"));
    }
    originals.into_iter().for_each(|(version, variable)| layout.name_after(version, variable));
    let (mut sections, changes) = (Vec::new(), changes.unwrap_or_default());
    for (index, Change { pass, reasons, result }) in changes.iter().enumerate() {
        let outcome = layout.goal(*result, INDENT);
        let (given, omitted) = reasons.split_at(reasons.len().min(MOST_REASONS));
        let mut reasons = layout.with_names(given);
        reasons.extend((!omitted.is_empty()).then(|| format!("and {} more", omitted.len())));
        let code = Vec::from_iter((index + 1 < changes.len()).then_some(outcome));
        sections.push(Section { title: format!("step {}: {pass}", index + 1), reasons, code });
    }
    sections.extend(warnings.iter().map(|it| Section::of_code(format!("warning: {}", it.message), Vec::new())));
    let mut ended = |terms: &[Term]| terms.iter().map(|&term| layout.goal(term, INDENT) + ".").collect();
    let verb = if is_clause { "is stored" } else { "runs" };
    let title = format!("{}it {verb} as", if changes.is_empty() { "nothing to expand; " } else { "" });
    sections.push(Section::of_code(title, ended(&results)));
    if !auxiliaries.is_empty() {
        sections.push(Section::of_code("with the helper clauses".to_owned(), ended(&auxiliaries)));
    }
    Ok(sections)
}
