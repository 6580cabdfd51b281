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

/// A field that is read in a way that no notation has.
fn access(machine: &Machine, Origin { parsed, .. }: Origin, term: Term, module: Module) -> Option<Diagnostic> {
    let heap = &machine.heap;
    let functor = heap.functor(term).filter(|functor| functor.arity() == 2 && heap.arg(term, 0).is_var())?;
    let (access, selector) = (Access { machine, parsed, module }, heap.arg(term, 1));
    match (functor, selector.as_atom()) {
        (functors::SUBSCRIPT, _) => access.subscript(heap.uncons(selector)?[0]),
        (functors::CARET, Some(name)) => access.caret(name),
        (functors::CARET | functors::DOT, None) => access.variable(selector),
        (_, Some(name)) if functor.name().name() == ".." => access.range(name),
        _ => None,
    }
}

struct Access<'a> {
    machine: &'a Machine,
    parsed: &'a Parsed,
    module: Module,
}

impl Access<'_> {
    fn is_field(&self, name: Atom) -> bool {
        !self.machine.database.field_paths(self.module, name).is_empty()
    }

    /// Whether the same clause has it between braces.
    fn is_key(&self, name: Atom) -> bool {
        let heap = &self.machine.heap;
        self.parsed.compounds().iter().any(|&(part, _)| {
            let items = heap.unpack(part, functors::BRACES).and_then(|[_, items]| heap.list_items(items));
            items.into_iter().flatten().any(|item| heap.args(item).next() == Some(name.into()))
        })
    }

    /// `Book[title]` and `Dict["key"]`. A short name may be that of a function that is still to be defined.
    fn subscript(&self, index: Term) -> Option<Diagnostic> {
        let Machine { heap, database, .. } = self.machine;
        let name = Atom::new(heap.as_text(index)?);
        let is_function = database.functions.contains(&Functor::new(name, 0))
            || database.lookup(self.module, Functor::new(name, 1)).is_some();
        let what = match index.as_atom() {
            Some(name) if self.is_field(name) => "the name of a field",
            _ if self.is_key(name) => "a key",
            Some(name) if is_function || name.name().len() <= 2 => return None,
            _ => "a name",
        };
        let warning = Diagnostic::warning(format!("a subscript is a position, and {name} is {what}"));
        Some(warning.help(format!("a field is read with a dot: `Record.{name}`")))
    }

    /// `Dict ^ key`.
    fn caret(&self, key: Atom) -> Option<Diagnostic> {
        let is_function = self.machine.database.field_function(self.module, Functor::new(key, 0)).is_some();
        (!is_function && !self.is_field(key) && self.is_key(key)).then(|| {
            Diagnostic::warning(format!("this ^ stays a term: no visible struct has the field {key}"))
                .help(format!("a dict's key is read with `Dict.{key}` or `Dict ^ elem({key})`"))
        })
    }

    /// `Book.Title`.
    fn variable(&self, selector: Term) -> Option<Diagnostic> {
        let name = &self.parsed.variables.iter().find(|it| it.term == selector && it.occurrences == 1)?.name;
        let field = Some(Atom::new(&name.to_lowercase())).filter(|&field| name.len() > 2 && self.is_field(field))?;
        Some(Diagnostic::warning(format!("{name} is a variable here")).help(format!("the field is written `{field}`")))
    }

    /// `Book..title`, but not `Low..sup`.
    fn range(&self, name: Atom) -> Option<Diagnostic> {
        (!matches!(name.name(), "inf" | "sup") && (self.is_field(name) || self.is_key(name))).then(|| {
            Diagnostic::warning("two dots make a range, and read no field")
                .help(format!("a field is read with one dot: `Record.{name}`"))
        })
    }
}
