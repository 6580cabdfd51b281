//! The names that variables get in a listing. The layout is in `stdlib/dialects/swi/listing.ecl`.

use rustc_hash::FxHashMap;

use crate::builtins::io::listing::lettered;
use crate::engine::{Args, Builtin, Machine, Outcome};
use crate::sources::{ClauseId, Reading};
use crate::term::{Term, functors};

pub(super) const TABLE: &[Builtin] = &[
    Builtin::det("'$letters'(?Term, -Names)", "Names the variables A, B and so on, and a single one _.", letters),
    Builtin::det(
        "'$written_clause'(+Clause, -Rule, -Names)",
        "Reads a rule with the names in its text.",
        written_clause,
    ),
];

fn letters(machine: &mut Machine, args: Args) -> Outcome {
    let names = lettered(machine, args[0]);
    Ok(unify_names(machine, args[1], names))
}

/// Fails for a fact, and for a rule to which expansion has added variables.
fn written_clause(machine: &mut Machine, args: Args) -> Outcome {
    let reading = ClauseId::from_term(machine, args[0]).and_then(|clause| Reading::of(machine, clause));
    let Some(reading) = reading else { return Ok(false) };
    let rule = machine.heap.flat(functors::RULE, &[reading.head, reading.body]);
    let mut names = lettered(machine, rule);
    for (variable, name) in &mut names {
        match reading.name_of(*variable) {
            Some(written) => written.clone_into(name),
            None if name == "_" => {}
            None => return Ok(false),
        }
    }
    Ok(machine.unify(args[1], rule) && unify_names(machine, args[2], names))
}

fn unify_names(machine: &mut Machine, result: Term, names: FxHashMap<Term, String>) -> bool {
    let pair = |(variable, name): (Term, String)| machine.heap.flat(functors::EQUALS, &[Term::named(&name), variable]);
    let pairs: Vec<Term> = names.into_iter().map(pair).collect();
    let list = machine.heap.list(&pairs);
    machine.unify(result, list)
}
