//! Help for the errors that a newcomer meets most, where the built-in that raised one has given none.
//!
//! It is worked out from the ball, so an error that is caught pays nothing for it.

use crate::database::Module;
use crate::engine::Machine;
use crate::term::{Heap, Term, functors};

const GOALS: &str = "a query is a goal: `X is 1 + 2` works a value out, and `writeln(Term)` shows one";

/// `formal` is the first argument of `error/2`, and `culprit` the goal or the notation at fault.
pub(super) fn advice(machine: &Machine, formal: Term, culprit: Term, module: Module) -> Option<String> {
    let heap = &machine.heap;
    if let Some(help) = by_goal(heap, formal, culprit) {
        return Some(help.to_owned());
    }
    let [kind, found] = heap.parts(formal, "type_error")?;
    let shown = machine.excerpt(found, module);
    Some(match heap.as_text(kind)? {
        "dict" if heap.has_functor(found, functors::CURLY) => {
            format!("a dict has a tag before its braces, as in `_{shown}`")
        }
        "dict" | "integer" => return by_field_name(machine, culprit, module),
        "predicate_indicator" if found.as_atom().is_some() => {
            format!("give the number of arguments too, as in `{shown}/1`")
        }
        "callable" if !found.is_compound() && heap.has_functor(culprit, functors::CALL) => GOALS.to_owned(),
        "callable" if heap.conjuncts(found)?.iter().any(|goal| goal.as_int().is_some()) => {
            "a number is no goal; a fraction is written with a point, as in `1.5`".to_owned()
        }
        "evaluable" => match heap.as_text(heap.args(found).next()?)? {
            "." | "[|]" => "`sumlist/2` adds a list up, `length/2` counts it, and `append/3` joins two".to_owned(),
            "len" | "length" | "size" | "count" => {
                "`length(List, N)` counts a list, and `string_length(String, N)` a string".to_owned()
            }
            ":" => "a field is read with a dot, as in `Record.field`".to_owned(),
            _ => return None,
        },
        "number" if heap.as_string(found).is_some() => {
            "`append_strings/3` joins strings, and `number_string/2` reads a number from one".to_owned()
        }
        _ => return None,
    })
}

/// Where the goal's own shape tells the mistake.
fn by_goal(heap: &Heap, formal: Term, goal: Term) -> Option<&'static str> {
    let (is_unbound, kind) = (formal == Term::named("instantiation_error"), heap.args(formal).next());
    let has_argument = |name, test: &dyn Fn(Term) -> bool| {
        heap.args(goal)
            .any(|it| heap.shape(it).is_some_and(|(other, _)| other == name) && heap.args(it).next().is_some_and(test))
    };
    let are_texts = heap.args(goal).all(|argument| heap.as_text(argument).is_some());
    Some(match heap.shape(goal)? {
        ("write" | "writeln" | "print", 2) if kind == Some(Term::named("stream_or_alias")) => {
            r#"the first of two arguments is a stream; `printf("%w %w%n", [A, B])` writes several terms"#
        }
        ("<" | ">" | "=<" | ">=", 2) if are_texts => "atoms and strings are ordered by `@<`, `@>`, `@=<` and `@>=`",
        ("=:=" | r"=\=", 2) if are_texts => r"atoms and strings are compared with `==` and `\==`",
        ("is", 2) if is_unbound && heap.arg(goal, 0).is_compound() && heap.arg(goal, 1).is_var() => {
            "`is` works out its right side, and the result goes on its left"
        }
        ("is", 2) if is_unbound && heap.variables(heap.arg(goal, 1)).contains(&heap.arg(goal, 0)) => {
            "a variable has one value; give the new one another name, or in a loop use `fromto(0, Old, New, Total)`"
        }
        ("findall" | "bagof" | "setof", 3) if is_unbound && heap.arg(goal, 1).is_var() => {
            "first comes what to collect, then the goal, then the list"
        }
        ("consult" | "compile", 1) if is_unbound => "a file's name that starts with a capital letter needs quotes",
        _ if is_unbound && has_argument("struct", &|_| true) => {
            "start each name with a small letter; one with a capital is a variable"
        }
        _ if kind == Some(Term::named("index")) && has_argument("subscript", &|it| heap.uncons(it).is_some()) => {
            "a subscript is for an array; `nth1(Index, List, Element)` gives an element of a list"
        }
        _ => return None,
    })
}

/// A field's name where a position is wanted, as in `arg(age, Person, Age)` or `sort(age, <, People, Sorted)`.
fn by_field_name(machine: &Machine, goal: Term, module: Module) -> Option<String> {
    let (heap, database) = (&machine.heap, &machine.database);
    let ((name, _), field) = (heap.shape(goal)?, heap.args(goal).next()?.as_atom()?);
    let mut records = heap.args(goal).map(|argument| heap.uncons(argument).map_or(argument, |[first, _]| first));
    let declared = records.find_map(|record| database.struct_of(module, heap.functor(record)?))?;
    database.field_path(declared, field)?;
    let declared = declared.name();
    Some(if name.ends_with("_dict") {
        format!("{declared} is a struct, and no dict: the dot reads a field of either, as in `Record.{field}`")
    } else {
        format!("a struct's field is given by its position: `{field} of {declared}`")
    })
}

/// For the call of a clause's own predicate that has used up the memory. `earlier` holds the goals before it.
pub(super) fn for_recursion(machine: &Machine, goal: Term, earlier: &[Term]) -> Option<String> {
    let heap = &machine.heap;
    let is_step = |argument: Term| {
        matches!(heap.shape(argument), Some(("+" | "-", 2))) && heap.arg(argument, 1).as_int().is_some()
    };
    if heap.args(goal).any(is_step) {
        return Some("an argument is not evaluated; work it out first, as in `M is N - 1`, and pass M".to_owned());
    }
    earlier.is_empty().then(|| "the clause calls itself first; put a goal that makes progress before that".to_owned())
}

/// For an instantiation fault in `5 is X + 2`, if nothing better has been said.
pub(super) fn for_equation(heap: &Heap, goal: Term) -> Option<&'static str> {
    let [result, expression] = heap.parts(goal, "is")?;
    (heap.as_number(result).is_some() && expression.is_compound())
        .then_some("`is` solves no equation, but a constraint does: after `lib(clpfd)`, write `#=` in its place")
}

/// For an atom in an expression, which is called as a function.
pub(super) fn for_function(heap: &Heap, goal: Term) -> Option<String> {
    let name = heap.unpack::<2>(goal, functors::FUNCTION)?[0].as_atom()?;
    Some(format!("`{name}` is an atom; a variable starts with a capital letter"))
}

/// For an undefined call that a grammar rule spells as `written`, without the two lists.
pub(super) fn for_nonterminal(heap: &Heap, goal: Term, written: &str) -> Option<String> {
    (heap.shape(goal) == Some((written, 2))).then(|| format!("a word of the language stands in a list: `[{written}]`"))
}
