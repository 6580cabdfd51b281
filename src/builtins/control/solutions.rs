//! `bagof/3` and `setof/3`: one `findall/3`, whose solutions are then sorted into groups.

use rustc_hash::FxHashSet;

use crate::database::{Flaw, Module};
use crate::engine::{Args, Builtin, Exception, Machine, Outcome, Step};
use crate::term::{Heap, Term, TermOrder, functors};

pub const TABLE: &[Builtin] = &[
    Builtin::control(
        "bagof(?Template, :Goal, -List)",
        "Lists Template for each solution of Goal, once for each value of Goal's other variables. Var^Goal leaves Var out of those.",
        |machine, args| collect(machine, args, Grouping::BAGS),
    ),
    Builtin::control(
        "setof(?Template, :Goal, -Set)",
        "The same as bagof/3, but each list is sorted and has no duplicates.",
        |machine, args| collect(machine, args, Grouping::SETS),
    ),
    Builtin::nondet(
        "'$group'(+Solutions, ?Witness, ?List, +IsSet, +ByValue)",
        "Gives each group of solutions.",
        each_group,
    ),
];

#[derive(Clone, Copy)]
pub struct Grouping {
    pub makes_sets: bool,
    pub order: TermOrder,
    /// Whether a `Var^` counts inside the goal's control constructs too.
    pub heeds_inner_quantifiers: bool,
}

impl Grouping {
    const BAGS: Grouping = Grouping { makes_sets: false, order: TermOrder::ByType, heeds_inner_quantifiers: true };
    const SETS: Grouping = Grouping { makes_sets: true, ..Grouping::BAGS };
}

/// Calls `findall(Witness-Template, Goal, Solutions), '$group'(Solutions, Witness, List, ...)`. Where the goal has
/// no free variables, the witness is `[]` and the solutions are bare templates.
pub fn collect(machine: &mut Machine, args: Args, grouping: Grouping) -> Result<Step, Exception> {
    let (goal, free) = split_goal(machine, args[0], args[1], grouping.heeds_inner_quantifiers)?;
    machine.expect_partial_list(args[2])?;
    let heap = &mut machine.heap;
    let (witness, solutions) = (heap.list(&free), heap.new_var());
    let template = if free.is_empty() { args[0] } else { heap.flat(functors::PAIR, &[witness, args[0]]) };
    let goal = heap.flat(functors::AT, &[goal, args.module.into()]);
    let group =
        [solutions, witness, args[2], grouping.makes_sets.into(), (grouping.order == TermOrder::ByValue).into()];
    let goals = [heap.build("findall", &[template, goal, solutions]), heap.build("$group", &group)];
    Ok(Step::Call(heap.conjunction(&goals), Module::KERNEL))
}

/// The goal without its `Var^` prefixes, and its variables that are neither in them nor in the template.
fn split_goal(
    machine: &mut Machine,
    template: Term,
    mut goal: Term,
    looks_inside: bool,
) -> Result<(Term, Vec<Term>), Exception> {
    let (mut bound, mut prefixes, mut qualifier) = (vec![template], FxHashSet::default(), None);
    loop {
        if !prefixes.insert(goal) {
            return Err(Flaw::Cyclic.into());
        }
        if let Some([variables, inner]) = machine.heap.unpack(goal, functors::CARET) {
            bound.push(variables);
            goal = inner;
        } else if let Some([module, inner]) = machine.heap.unpack(goal, functors::COLON) {
            (qualifier, goal) = (Some(module), inner);
        } else {
            break;
        }
    }
    machine.expect_callable(goal)?;
    let heap = &mut machine.heap;
    if looks_inside {
        bound.extend(inner_quantifiers(heap, goal));
    }
    let bound: FxHashSet<Term> = bound.into_iter().flat_map(|term| heap.variables(term)).collect();
    let free = heap.variables(goal).into_iter().filter(|var| !bound.contains(var)).collect();
    Ok((qualifier.map_or(goal, |module| heap.flat(functors::COLON, &[module, goal])), free))
}

fn inner_quantifiers(heap: &Heap, goal: Term) -> Vec<Term> {
    let (mut found, mut pending, mut seen) = (Vec::new(), vec![goal], FxHashSet::default());
    while let Some(goal) = pending.pop() {
        match heap.shape(goal) {
            Some(("," | ";" | "->" | "*->", 2)) if seen.insert(goal) => pending.extend(heap.args(goal)),
            Some(("^", 2)) if seen.insert(goal) => {
                found.push(heap.arg(goal, 0));
                pending.push(heap.arg(goal, 1));
            }
            _ => {}
        }
    }
    found
}

fn each_group(machine: &mut Machine, args: Args) -> Outcome {
    let order = if args[4] == Term::TRUE { TermOrder::ByValue } else { TermOrder::ByType };
    let solutions = machine.expect_list(args[0])?;
    let heap = &mut machine.heap;
    let groups = match args[1] {
        _ if solutions.is_empty() => return Ok(false),
        Term::NIL => vec![(Term::NIL, solutions)],
        _ => group_by_witness(heap, &solutions, order),
    };
    let mut answers = Vec::new();
    for (witness, mut items) in groups {
        if args[3] == Term::TRUE {
            items.sort_by(|&left, &right| heap.compare_in(order, left, right));
            items.dedup_by(|left, right| heap.are_identical(*left, *right));
        }
        let list = heap.list(&items);
        answers.push(heap.flat(functors::PAIR, &[witness, list]));
    }
    let wanted = heap.flat(functors::PAIR, &[args[1], args[2]]);
    machine.unify_each(args, wanted, answers)
}

/// The templates of the solutions whose witnesses are variants, in the standard order of the witnesses.
fn group_by_witness(heap: &mut Heap, solutions: &[Term], order: TermOrder) -> Vec<(Term, Vec<Term>)> {
    let mut pairs: Vec<[Term; 2]> = solutions.iter().filter_map(|&pair| heap.unpack(pair, functors::PAIR)).collect();
    // Variants become identical once the nth variable of every witness is the same one.
    let mut shared = Vec::new();
    for &[witness, _] in &pairs {
        for (index, var) in heap.variables(witness).into_iter().enumerate() {
            match shared.get(index) {
                Some(&earlier) => _ = heap.unify(var, earlier),
                None => shared.push(var),
            }
        }
    }
    pairs.sort_by(|left, right| heap.compare_in(order, left[0], right[0]));
    let mut groups: Vec<(Term, Vec<Term>)> = Vec::new();
    for [witness, item] in pairs {
        match groups.last_mut() {
            Some((known, items)) if heap.are_identical(*known, witness) => items.push(item),
            _ => groups.push((witness, vec![item])),
        }
    }
    groups
}
