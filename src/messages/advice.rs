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
    if heap.args(formal).next() == Some(Term::named("stream_or_alias")) {
        let help = r#"the first of two arguments is a stream; `printf("%w %w%n", [A, B])` writes several terms"#;
        return matches!(heap.shape(culprit)?, ("write" | "writeln" | "print", 2)).then(|| help.to_owned());
    }
    let Some([kind, found]) = heap.parts(formal, "type_error") else {
        let is_declaration = heap.args(culprit).any(|item| heap.shape(item) == Some(("struct", 1)));
        let help = "start each name with a small letter; one with a capital is a variable";
        return (is_declaration && formal == Term::named("instantiation_error")).then(|| help.to_owned());
    };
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
        "number" if heap.as_string(found).is_some() => {
            "`append_strings/3` joins strings, and `number_string/2` reads a number from one".to_owned()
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

/// For an atom in an expression, which is called as a function.
pub(super) fn for_function(heap: &Heap, goal: Term) -> Option<String> {
    let name = heap.unpack::<2>(goal, functors::FUNCTION)?[0].as_atom()?;
    Some(format!("`{name}` is an atom; a variable starts with a capital letter"))
}
