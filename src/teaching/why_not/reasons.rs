//! What can be said of a built-in's failure from its arguments alone.

use crate::database::Module;
use crate::engine::Machine;
use crate::messages::shown;
use crate::records::Record;
use crate::teaching::difference::{Sameness, first_difference};
use crate::term::Term;

const SIDES: [&str; 2] = ["the left", "the right"];
/// So many elements of a list are compared with the one that was sought.
const MOST_ELEMENTS: usize = 10_000;

/// No lines, one or two.
pub(super) fn of(machine: &mut Machine, goal: Term, module: Module) -> Vec<String> {
    let (name, args) = (machine.heap.shape(goal).unwrap_or_default().0, machine.heap.args(goal).collect::<Vec<_>>());
    let mut compare = |terms, sameness| Some(first_difference(machine, terms, sameness, module)?.sentence(SIDES));
    let reason = match (name, &args[..]) {
        ("=", &[left, right]) => compare([left, right], Sameness::Unifiable).or_else(|| {
            let reason = "the two match, but a constraint or a delayed goal on a variable does not allow it";
            machine.heap.can_unify(left, right).then(|| reason.to_owned())
        }),
        ("==", &[left, right]) => compare([left, right], Sameness::Identical),
        ("=@=", &[left, right]) => compare([left, right], Sameness::Variant),
        ("\\=", [_, _]) if !machine.heap.is_ground(goal) => {
            Some("the two unify, since a variable in them is still unbound".to_owned())
        }
        ("\\+" | "not", [_]) => Some("the goal inside it has a solution".to_owned()),
        ("is", &[left, right]) => value_of(machine, right, module).map(|value| match machine.heap.as_number(left) {
            None => format!("{value}, and the left of `is` is not evaluated; =:= compares two expressions"),
            Some(_) => value,
        }),
        ("<" | ">" | "=<" | ">=" | "=:=" | "=\\=", [_, _]) => {
            return args.iter().filter_map(|&side| value_of(machine, side, module)).collect();
        }
        ("member" | "memberchk", &[sought, list]) => nearest_element(machine, sought, list, module),
        (":<" | ">:<", &[left, right]) => unmatched_key(machine, [left, right], name == ":<", module),
        (".", &[record, field, result]) | ("$select" | "get_dict", &[field, record, result]) => {
            let key = machine.heap.parts(field, "get").map_or(field, |[key]| key);
            field_of(machine, record, key, result, module)
        }
        _ => None,
    };
    reason.into_iter().collect()
}

/// `2 + 2 is 4`, for an expression that can be evaluated again without calling anything.
fn value_of(machine: &mut Machine, expression: Term, module: Module) -> Option<String> {
    let Machine { heap, database, .. } = &*machine;
    let calls = |part| heap.callable_functor(part).is_some_and(|functor| !database.functions.contains(&functor));
    if !expression.is_compound() || heap.find(expression, calls).is_some() {
        return None;
    }
    let value = machine.evaluate(expression, module).ok()?;
    let value = machine.heap.number(value);
    Some(format!("{} is {}", shown(machine, expression, module), shown(machine, value, module)))
}

fn nearest_element(machine: &mut Machine, sought: Term, list: Term, module: Module) -> Option<String> {
    let elements = machine.heap.list_items(list)?.into_iter().take(MOST_ELEMENTS).zip(1..);
    let compared = elements.filter_map(|(element, position)| {
        Some((first_difference(machine, [sought, element], Sameness::Unifiable, module)?, position))
    });
    let near = compared.filter(|(difference, _)| difference.hits > 0 || difference.hint.is_some());
    let (difference, position) =
        near.min_by_key(|(difference, _)| (difference.misses, usize::MAX - difference.hits))?;
    Some(format!("element {position} comes closest: {}", difference.sentence(["the term", "the element"])))
}

fn unmatched_key(machine: &mut Machine, sides: [Term; 2], needs_all: bool, module: Module) -> Option<String> {
    let [left, right] = sides.map(|side| machine.heap.as_dict(side));
    let (left, right, heap) = (left?, right?, &machine.heap);
    if let Some(key) = left.keys(heap).iter().find(|&&key| needs_all && right.get(heap, key).is_none()) {
        return Some(format!("the right has no key {}", machine.excerpt(key.term(), module)));
    }
    let in_both = |(key, value)| Some(((key, value), (key, right.get(heap, key)?)));
    let (own, others) = left.pairs(heap).filter_map(in_both).unzip();
    let heap = &mut machine.heap;
    let shared = [heap.dict(left.tag(heap), own).ok()?, heap.dict(right.tag(heap), others).ok()?];
    Some(first_difference(machine, shared, Sameness::Unifiable, module)?.sentence(SIDES))
}

fn field_of(machine: &mut Machine, record: Term, key: Term, wanted: Term, module: Module) -> Option<String> {
    let name = key.as_atom()?;
    let Some(value) = Record::of(machine, record, module).and_then(|record| record.select(machine, name.into())) else {
        return Some(format!("{} has no field {name}", shown(machine, record, module)));
    };
    let difference = first_difference(machine, [value, wanted], Sameness::Unifiable, module)?;
    Some(difference.sentence([&format!("the field {name}"), "the goal"]))
}
