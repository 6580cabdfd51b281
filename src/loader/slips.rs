//! Text that reads without an error, and yet is not what its layout or its names show was meant.

use rustc_hash::FxHashMap;

use crate::database::Module;
use crate::diagnostic::{Diagnostic, Source, Span};
use crate::engine::{Exception, Machine};
use crate::messages::Origin;
use crate::syntax::Variable;
use crate::term::{Atom, Term, functors};

const RULE: &str = "a rule is written `Head :- Body`";

/// What is remembered of one source.
#[derive(Default)]
pub(super) struct Slips {
    /// The clause before the one in hand, if it was a rule.
    previous_rule: Option<Span>,
    /// Where each tag first made a dict, for want of a struct of its name.
    dicts: FxHashMap<(Module, Atom), Span>,
}

impl Slips {
    /// The warning for a clause, before it is expanded.
    pub fn of_clause(&self, machine: &Machine, origin: Origin, module: Module) -> Option<Diagnostic> {
        let (heap, Origin { source, parsed }) = (&machine.heap, origin);
        let [head, body] = heap.head_and_body(parsed.term);
        let functor = heap.callable_functor(head)?;
        let is_new = || machine.database.lookup(module, functor).is_none();
        let warning =
            |title: &str| Diagnostic::warning(title).at(source, parsed.span_of(head).unwrap_or(parsed.span), "");
        let first = heap.args(head).next().unwrap_or(head);
        match functor.shape() {
            ("," | ";" | "->" | "!" | "\\+", _) => None,
            _ if head == parsed.term && self.continues_rule(machine, origin) => {
                let end = self.previous_rule?.end;
                let warning = Diagnostic::warning(format!(
                    "this full stop ends the rule, and makes the next line a clause of {functor}"
                ));
                Some(warning.at(source, Span::new(end, end + 1), "").help("if the rule goes on, write a comma"))
            }
            ("struct", 1) if head == parsed.term && first.is_compound() && heap.is_ground(first) && is_new() => {
                let help = format!("declare it with `:- local {}.`", machine.excerpt(head, module));
                Some(warning("this is a fact of struct/1, and declares no struct").help(help))
            }
            (":=", 2)
                if !matches!(heap.functor(first), None | Some(functors::DOT | functors::CARET | functors::COLON))
                    && is_new() =>
            {
                let help = "a dict's function is written `Dict.name(Arguments) := Value`, and a rule `Head :- Body`";
                Some(warning("this is a clause of :=/2, and defines no function").help(help))
            }
            ("if", 1 | 2) | ("then" | "else", 2)
                if head == parsed.term
                    && heap.shape(first) != Some(("delay", 1))
                    && is_new()
                    && !source.text().contains("op(") =>
            {
                Some(warning(&format!("this is a fact of {functor}, and no rule")).help(RULE))
            }
            _ => swallowed_fact(machine, origin, head, body, module),
        }
    }

    /// Notes the clause or directive that has just been taken, and adds to its error, if it had one.
    pub fn pass(&mut self, machine: &Machine, origin: Origin, taken: Result<(), Exception>) -> Result<(), Exception> {
        let taken = taken.map_err(|error| self.explain(machine, error, origin));
        self.previous_rule = is_rule(machine, origin.parsed.term).then_some(origin.parsed.span);
        taken
    }

    /// Whether it has no neck, and stands right below a rule, indented as that rule's goals would be.
    fn continues_rule(&self, machine: &Machine, Origin { source, parsed }: Origin) -> bool {
        self.previous_rule.is_some_and(|rule| {
            let gap = source.text().get(rule.end..parsed.span.start).unwrap_or_default();
            let is_below = gap.matches('\n').count() == 1;
            is_below
                && indentation(source, parsed.span.start) > indentation(source, rule.start)
                && !is_rule(machine, parsed.term)
        })
    }

    /// What the shape of a clause shows of the cause of its error.
    fn explain(&self, machine: &Machine, error: Exception, origin: Origin) -> Exception {
        let heap = &machine.heap;
        let first = heap.args(origin.parsed.term).next().unwrap_or(Term::NIL);
        let text = &origin.source.text()[origin.parsed.span.start..origin.parsed.span.end];
        let has_wrong_neck = |term| matches!(heap.shape(term), Some((":" | "=", 2))) && heap.arg(term, 0).is_compound();
        let help = match heap.shape(origin.parsed.term) {
            Some(("," | ";" | "->" | "!" | "\\+", _)) if self.continues_rule(machine, origin) => {
                "the full stop on the line above ends the rule; if the rule goes on, write a comma there"
            }
            Some((";", 2)) if text.contains(";-") => "a rule is written `Head :- Body`, with a colon",
            Some(("," | ";", 2)) if has_wrong_neck(first) => RULE,
            Some(("," | ";", 2)) if !text.starts_with('(') => {
                "each fact ends with a full stop of its own; goals to be run need `:-` before them"
            }
            Some((":-", 2)) if heap.has_functor(first, functors::COMMA) => {
                "a rule has one head; a fact before it ends with a full stop"
            }
            Some(("->", 2)) => {
                "a rule is written `Head :- Body`, with its conclusion first, and a grammar rule with `-->`"
            }
            _ if has_wrong_neck(origin.parsed.term) => RULE,
            _ if heap.has_functor(origin.parsed.term, functors::DOT) && first.is_compound() => {
                "if this is two clauses, their full stop needs a space after it"
            }
            _ => return error,
        };
        error.help(help)
    }

    /// The warnings for the records in a clause, a directive or a query.
    pub fn of_records(&mut self, machine: &Machine, origin: Origin, module: Module) -> Vec<Diagnostic> {
        let text = &origin.source.text()[origin.parsed.span.start..origin.parsed.span.end];
        if !text.contains([':', '{']) {
            return Vec::new();
        }
        let (declared, is_declaration) =
            (declared_in(machine, origin), text.contains("struct") || text.contains("record"));
        let mut warnings = Vec::new();
        for &(term, span) in origin.parsed.compounds() {
            let slip = match machine.heap.unpack(term, functors::BRACES) {
                Some([tag, _]) if declared.contains(&tag) => {
                    tag.as_atom().filter(|&name| machine.database.struct_named(module, name).is_none()).map(|name| {
                        too_early(name).help("declare the struct in a query or a directive of its own, before this one")
                    })
                }
                Some([tag, items]) => self.of_braces(machine, origin, [tag, items], span, module),
                None if is_declaration => None,
                None => round_brackets(machine, term, module),
            };
            warnings.extend(slip.map(|warning| warning.at(origin.source, span, "")));
        }
        warnings
    }

    fn of_braces(
        &mut self,
        machine: &Machine,
        origin: Origin,
        [tag, items]: [Term; 2],
        span: Span,
        module: Module,
    ) -> Option<Diagnostic> {
        let (heap, database) = (&machine.heap, &machine.database);
        let Some(name) = tag.as_atom() else { return variable_tag(machine, origin, [tag, items], span, module) };
        let Some(declared) = database.struct_named(module, name) else {
            self.dicts.entry((module, name)).or_insert(span);
            return None;
        };
        let hidden = pairs(machine, items).find_map(|[_, value]| {
            let [field, _] = heap.unpack(heap.unpack::<2>(value, functors::SEMICOLON)?[1], functors::COLON)?;
            field.as_atom().filter(|&field| declared.position(field).is_some())
        })?;
        let warning =
            Diagnostic::warning(format!("`; {hidden}:...` is part of the value before it, and sets no field"));
        Some(warning.help("fields are separated by commas"))
    }

    /// At the end of the source: the warnings for literals whose struct has been declared below them.
    pub fn of_whole(self, machine: &Machine, source: &Source) -> Vec<Diagnostic> {
        let is_struct = |&((module, name), _): &((Module, Atom), Span)| {
            machine.database.has_module(module) && machine.database.struct_named(module, name).is_some()
        };
        let mut early: Vec<_> = self.dicts.into_iter().filter(is_struct).collect();
        early.sort_by_key(|(_, span)| span.start);
        let warning =
            |((_, name), span)| too_early(name).at(source, span, "").help("move the declaration above this line");
        early.into_iter().map(warning).collect()
    }
}

fn pairs(machine: &Machine, items: Term) -> impl Iterator<Item = [Term; 2]> {
    machine.heap.list_items(items).into_iter().flatten().filter_map(|item| machine.heap.unpack(item, functors::COLON))
}

/// `Book{title:T}` for a literal of `book`, and `Old{title:T}` for an update of `Old`.
fn variable_tag(
    machine: &Machine,
    origin: Origin,
    [tag, items]: [Term; 2],
    span: Span,
    module: Module,
) -> Option<Diagnostic> {
    let database = &machine.database;
    let Variable { name, span: first_use, .. } =
        origin.parsed.variables.iter().find(|variable| variable.term == tag)?;
    let keys: Vec<Atom> = pairs(machine, items).map(|[key, _]| key.as_atom()).collect::<Option<_>>()?;
    let help = match database.struct_named(module, Atom::new(&name.to_lowercase())) {
        Some(declared) if keys.iter().all(|&key| database.field_path(declared, key).is_some()) => {
            format!("the struct is written `{}{{...}}`", declared.name())
        }
        _ if first_use.start < span.start && keys.iter().all(|&key| !database.field_paths(module, key).is_empty()) => {
            format!("an updated copy is written `{name}.put({}, Value)`", keys.first()?)
        }
        _ => return None,
    };
    Some(Diagnostic::warning(format!("{name}{{...}} is a dict, since {name} is a variable")).help(help))
}

fn too_early(name: Atom) -> Diagnostic {
    Diagnostic::warning(format!("{name}{{...}} is a dict here, since the struct {name} is not declared yet"))
}

/// The names of the structs that a query or a directive declares.
fn declared_in(machine: &Machine, Origin { parsed, .. }: Origin) -> Vec<Term> {
    let compounds = if is_rule(machine, parsed.term) { &[] } else { parsed.compounds() };
    let declarations = compounds.iter().filter_map(|&(term, _)| machine.heap.parts(term, "struct"));
    declarations.filter_map(|[prototype]| Some(machine.heap.functor(prototype)?.name().into())).collect()
}

/// `person(name:ann, age:30)`, which outside a declaration is no way to name fields.
fn round_brackets(machine: &Machine, term: Term, module: Module) -> Option<Diagnostic> {
    let heap = &machine.heap;
    let field_of = |argument| heap.unpack::<2>(argument, functors::COLON)?[0].as_atom();
    field_of(heap.args(term).next()?)?;
    let name = heap.functor(term)?.name();
    let declared = machine.database.struct_named(module, name)?;
    let is_slip =
        heap.args(term).all(|argument| field_of(argument).is_some_and(|field| declared.position(field).is_some()));
    let warning =
        Diagnostic::warning(format!("in round brackets, these names are no fields of {name}, but parts of the values"));
    is_slip.then(|| warning.help(format!("fields are named in braces: `{name}{{...}}`")))
}

/// A rule whose last line, unlike its others, starts in the margin, and holds what could stand as a fact.
fn swallowed_fact(
    machine: &Machine,
    Origin { source, parsed }: Origin,
    head: Term,
    body: Term,
    module: Module,
) -> Option<Diagnostic> {
    let text = &source.text()[parsed.span.start..parsed.span.end];
    let (above, last_line) = text.rsplit_once('\n').filter(|(_, last)| last.starts_with(char::is_lowercase))?;
    let goal = *machine.heap.conjuncts(body)?.last()?;
    let functor = machine.heap.functor(goal).filter(|_| head != parsed.term && machine.heap.is_ground(goal))?;
    let others = || above.lines().skip(1);
    let stands_apart = above.ends_with('\n') || others().next().is_some();
    let comma = parsed.span.start + above.trim_end().strip_suffix(',')?.len();
    let is_slip = stands_apart
        && others().all(|line| !line.starts_with(char::is_alphabetic))
        && parsed.span_of(goal)?.start == parsed.span.end - last_line.len()
        && machine
            .database
            .lookup(module, functor)
            .is_none_or(|id| !machine.database.scope(machine.database.procedure(id).module).is_system);
    let warning = Diagnostic::warning(format!("this comma makes {last_line} a goal of the rule, and no fact"));
    is_slip
        .then(|| warning.at(source, Span::new(comma, comma + 1), "").help("if the rule ends here, write a full stop"))
}

fn is_rule(machine: &Machine, clause: Term) -> bool {
    matches!(machine.heap.shape(clause), Some((":-" | "-->" | "?-" | "=>", 2)))
}

fn indentation(source: &Source, offset: usize) -> usize {
    let line = source.text()[..offset].rsplit('\n').next().unwrap_or_default();
    line.len() - line.trim_start().len()
}
