//! Built-ins, passes and libraries on cyclic and heavily shared terms, and on work that never ends.

mod support;

use expect_test::{Expect, expect};
use support::Sandbox;

const PROGRAM: &str = "
doubled(0, _, Term, Term) :- !.
doubled(N, Name, Leaf, Term) :- M is N - 1, Twice =.. [Name, Leaf, Leaf], doubled(M, Name, Twice, Term).

outcome(Goal) :- catch(( Goal -> Kind = yes ; Kind = no ), error(Formal, _), functor(Formal, Kind, _)), writeln(Kind).
";

/// Runs `setup`, and says for each of `goals` whether it succeeds, fails or raises an error of some kind.
#[track_caller]
fn check_outcomes(setup: &str, goals: &str, expected: Expect) {
    let goal = format!("{setup}, forall(member(Goal, [{goals}]), outcome(Goal))");
    let run =
        Sandbox::new().file("main.ecl", PROGRAM).run(&["--memory-limit", "4M", "-f", "main.ecl", "-e", &goal], "");
    let mut outcomes: Vec<String> = run.summary().lines().map(str::to_owned).collect();
    outcomes.dedup();
    expected.assert_eq(&outcomes.join("\n"));
}

#[test]
fn a_predicate_that_needs_the_end_of_a_list_refuses_a_cyclic_one() {
    let goals = "memberchk(3, L), nonmember(3, L), last(_, L), sum_list(L, _), max_list(L, _), min_member(_, L),
        reverse(L, _), subtract(L, [1, 2], _), union(L, [1, 2], _), intersection(L, [], _), flatten(L, _),
        halve(L, _, _), exclude(integer, L, _), print_list(L), clumped(L, _), subset([3], L), N:true";
    check_outcomes("L = [1, 2|L], N = [N]", goals, expect!["type_error"]);
}

#[test]
fn a_search_that_ends_works_on_a_cyclic_list() {
    check_outcomes("L = [1, 2|L]", "memberchk(2, L), member(2, L), nth1(9, L, 1)", expect!["yes"]);
}

#[test]
fn a_term_that_sharing_makes_endless_is_not_spelled_out() {
    let setup = "doubled(60, f, a, Term), doubled(60, ;, a, Body)";
    check_outcomes(setup, "writeq(Term), term_to_atom(Term, _), phrase(Body, [])", expect!["resource_error"]);
}

#[test]
fn a_loop_has_a_bounded_number_of_iterators() {
    check_outcomes("doubled(60, *, foreach(_, [1]), Product)", "( Product do true )", expect!["representation_error"]);
}

#[test]
fn endless_collecting_ends_at_the_memory_limit() {
    let goals = [
        "findall(x, repeat, _)",
        "( bag_create(Bag), repeat, bag_enter(Bag, f(x)), fail )",
        "( between(1, inf, I), term_to_atom(f(I), Name), functor(_, Name, 1), fail )",
        "( between(1, inf, I), concat_atom([v, I], Name), setval(Name, 0), fail )",
        "( between(1, inf, I), concat_atom([m, I], Name), create_module(Name), fail )",
    ];
    for goal in goals {
        check_outcomes("true", goal, expect!["resource_error"]);
    }
}
