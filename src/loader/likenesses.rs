//! Terms that read well, and do not mean what they would in another language.

use crate::database::Module;
use crate::diagnostic::Diagnostic;
use crate::engine::Machine;
use crate::messages::Origin;
use crate::sources::plain_goals;
use crate::syntax::Parsed;
use crate::term::{Atom, Functor, Term, functors};

/// The warnings for a clause, a directive or a query, before it is expanded.
pub(super) fn warnings(machine: &Machine, origin: Origin, module: Module) -> Vec<Diagnostic> {
    let (heap, Origin { source, parsed }) = (&machine.heap, origin);
    let text = &source.text()[parsed.span.start..parsed.span.end];
    let mut found = Vec::new();
    if text.contains(" is ") {
        let body = heap.parts(parsed.term, ":-").map_or(parsed.term, |[_, body]| body);
        found.extend(plain_goals(heap, body).into_iter().filter_map(|goal| Some((goal, assignment(machine, goal)?))));
    }
    if !parsed.variables.is_empty() && text.contains(['^', '.', '[']) {
        let parts = parsed.compounds().chunk_by(|left, right| left.0 == right.0).map(|same| same[0].0);
        found.extend(parts.filter_map(|part| Some((part, access(machine, origin, part, module)?))));
    }
    found.into_iter().map(|(part, it)| it.at(source, parsed.span_of(part).unwrap_or(parsed.span), "")).collect()
}

/// `N is N + 1` and `n is 1 + 2`.
fn assignment(machine: &Machine, goal: Term) -> Option<Diagnostic> {
    let heap = &machine.heap;
    let [result, expression] = heap.parts(goal, "is")?;
    let (sign @ ("+" | "-" | "*" | "/"), 2) = heap.shape(expression)? else { return None };
    let [left, right] = [0, 1].map(|index| heap.arg(expression, index));
    let is_step = matches!(sign, "+" | "-") && result == left && right.as_int().is_some_and(|step| step != 0);
    let help = match result.as_atom() {
        Some(name) => format!("`{name}` is an atom; a variable starts with a capital letter"),
        None if is_step => {
            "a variable keeps its value; give the new one another name, as in `Next is N + 1`".to_owned()
        }
        None => return None,
    };
    Some(Diagnostic::warning("this goal cannot succeed").help(help))
}

/// A variable with a selector behind it that selects no field.
fn access(machine: &Machine, Origin { parsed, .. }: Origin, term: Term, module: Module) -> Option<Diagnostic> {
    let heap = &machine.heap;
    let is_access = |functor: &Functor| matches!(*functor, functors::DOT | functors::CARET | functors::SUBSCRIPT);
    let functor = heap.functor(term).filter(is_access).filter(|_| heap.arg(term, 0).is_var())?;
    let selector = heap.arg(term, 1);
    match (functor, selector.as_atom()) {
        (functors::SUBSCRIPT, _) => field_as_index(machine, selector, module),
        (functors::CARET, Some(key)) => key_as_field(machine, parsed, key, module),
        _ if selector.is_var() => field_as_variable(machine, parsed, selector, module),
        _ => None,
    }
}

fn is_field(machine: &Machine, name: Atom, module: Module) -> bool {
    !machine.database.field_paths(module, name).is_empty()
}

/// `Book[title]`
fn field_as_index(machine: &Machine, indices: Term, module: Module) -> Option<Diagnostic> {
    let field = machine.heap.uncons(indices)?[0].as_atom().filter(|&name| is_field(machine, name, module))?;
    let warning = Diagnostic::warning(format!("a subscript is a position, and {field} is the name of a field"));
    Some(warning.help(format!("a field is read with a dot: `Record.{field}`")))
}

/// `Dict ^ key`, in a text that has that key in braces.
fn key_as_field(machine: &Machine, parsed: &Parsed, key: Atom, module: Module) -> Option<Diagnostic> {
    let heap = &machine.heap;
    let has_key = |&(part, _): &(Term, _)| {
        let items = heap.unpack(part, functors::BRACES).and_then(|[_, items]| heap.list_items(items));
        items.into_iter().flatten().any(|item| heap.args(item).next() == Some(key.into()))
    };
    let is_function = machine.database.field_function(module, Functor::new(key, 0)).is_some();
    (!is_function && !is_field(machine, key, module) && parsed.compounds().iter().any(has_key)).then(|| {
        Diagnostic::warning(format!("this ^ stays a term: no visible struct has the field {key}"))
            .help(format!("a dict's key is read with `Dict.{key}` or `Dict ^ elem({key})`"))
    })
}

/// `Book.Title`
fn field_as_variable(machine: &Machine, parsed: &Parsed, selector: Term, module: Module) -> Option<Diagnostic> {
    let name = &parsed.variables.iter().find(|variable| variable.term == selector && variable.occurrences == 1)?.name;
    let field = Some(Atom::new(&name.to_lowercase())).filter(|&it| name.len() > 2 && is_field(machine, it, module))?;
    Some(Diagnostic::warning(format!("{name} is a variable here")).help(format!("the field is written `{field}`")))
}
