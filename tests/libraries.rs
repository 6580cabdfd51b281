//! The libraries that load on first use, and the all-solutions predicates.

mod support;

use expect_test::expect;
use support::{check, check_session};

#[test]
fn bagof_groups_by_variants_of_the_free_variables() {
    let program = "p(1, f(_)). p(2, g). p(3, f(_)). p(1, g).";
    check(
        program,
        "forall(bagof(X, p(X, W), L), writeln(W-L)), setof(X, W^p(X, W), S), writeln(S)",
        expect![[r#"
        g - [2, 1]
        f(_1) - [1, 3]
        [1, 2, 3]
    "#]],
    );
}

#[test]
fn aggregates_sum_up_solutions() {
    let goal = "forall(member(Op, [count, sum(X * 2), max(X), min(X, Y), bag(Y), set(X), r(count, max(Y))]),
        ( aggregate_all(Op, member(X-Y, [3-a, 1-b, 3-c]), R), writeln(R) )), \\+ aggregate_all(max(_), fail, _)";
    check(
        "",
        goal,
        expect![[r#"
        3
        14
        3
        min(1, b)
        [a, b, c]
        [1, 3]
        r(3, c)
    "#]],
    );
}

#[test]
fn a_list_predicate_with_one_answer_leaves_no_choice_point() {
    let goal = "last([a, b], L), last(M, [c]), nth1(I, [x, y], y), select(b, [a, b], R), permutation([p], P), max_member(X, [1, a]).\n";
    check_session(
        "",
        goal,
        expect![[r#"
        [eclipse 1]: last([a, b], L), last(M, [c]), nth1(I, [x, y], y), select(b, [a, b], R), permutation([p], P), max_member(X, [1, a]).

        L = b
        M = c
        I = 2
        R = [a]
        P = [p]
        X = a
        yes.
        [eclipse 2]: 
    "#]],
    );
}

#[test]
fn meta_predicates_call_in_the_callers_module() {
    let program = ":- module(mine).\n:- export main/0.\nsmall(X) :- X < 3.\nby_size(O, A, B) :- compare(O, B, A).
main :- partition(small, [1, 5, 2], A, B), predsort(by_size, [1, 3, 1], C), aggregate_all(count, small(1), D), writeln([A, B, C, D]).";
    check(
        program,
        "mine:main",
        expect![[r#"
        [[1, 2], [5], [3, 1], 1]
    "#]],
    );
}

#[test]
fn a_programs_own_definition_wins_without_disturbing_the_library() {
    check(
        "append(_, _, mine).\nselect(_, _, mine).",
        "append(a, b, X), findall(P, permutation([1, 2], P), L), writeln(X/L)",
        expect![[r#"
            mine / [[1, 2], [2, 1]]
        "#]],
    );
}

#[test]
fn a_lambda_is_copied_but_for_its_free_variables() {
    let goal = "maplist([X, Y]>>(Y = X-_), [1, 2], A), maplist(S/[X, X-S]>>true, [1, 2], B), foldl([X]>>plus(X), [1, 2], 0, C), call(>>, 8, 2, D), writeln([A, B, C, D])";
    check(
        "",
        goal,
        expect![[r#"
        [[1 - _1, 2 - _2], [1 - _3, 2 - _3], 3, 2]
    "#]],
    );
}

#[test]
fn a_hash_table_grows_and_backtracks() {
    let goal = "hash_create(H), hash_set(H, k(1), old),
        \\+ \\+ ( ( for(I, 1, 100), param(H) do hash_set(H, k(I), I) ), hash_delete(H, k(2)), hash_count(H, N), hash_get(H, k(77), V), writeln(N/V) ),
        hash_list(H, L), writeln(L)";
    check(
        "",
        goal,
        expect![[r#"
        99 / 77
        [k(1) - old]
    "#]],
    );
}

#[test]
fn a_heap_gives_equal_keys_in_order_of_arrival() {
    check(
        "",
        "list_to_heap([2-a, 1-b, 2-c, 0-d, 2-e], H), heap_to_list(H, L), writeln(L)",
        expect![[r#"
        [0 - d, 1 - b, 2 - a, 2 - c, 2 - e]
    "#]],
    );
}

#[test]
fn a_queue_is_first_in_first_out() {
    let goal = "list_to_queue([a], Q0), list_join_queue([b, c], Q0, Q1), serve_queue(Q1, X, Q2), jump_queue(z, Q2, Q3), queue_to_list(Q3, L), writeln(X/L)";
    check(
        "",
        goal,
        expect![[r#"
        a / [z, b, c]
    "#]],
    );
}

#[test]
fn an_assoc_stays_sorted_and_shallow() {
    let program = "main :-
    ( for(I, 1, 1000), fromto(t, A0, A1, Full) do K is I * 37 mod 1000, put_assoc(K, A0, I, A1) ),
    ( for(J, 5, 999), fromto(Full, B0, B1, Few) do del_assoc(J, B0, _, B1) ),
    arg(3, Full, Tall), arg(3, Few, Short), Tall =< 14, Short =< 3,
    assoc_to_keys(Few, Keys), get_assoc(37, Full, V), writeln(Keys/V).";
    check(
        program,
        "main",
        expect![[r#"
        [0, 1, 2, 3, 4] / 1
    "#]],
    );
}

#[test]
fn ordered_sets_combine() {
    let goal = "ord_union([a, c], [b, c], U, New), ord_intersection([[a, b, c], [b, c], [c]], I), ord_symdiff([a, b], [b, c], D), writeln([U, New, I, D])";
    check(
        "",
        goal,
        expect![[r#"
        [[a, b, c], [b], [c], [a, c]]
    "#]],
    );
}

#[test]
fn solutions_can_be_limited_and_made_distinct() {
    check(
        "",
        "findall(X, limit(3, offset(1, distinct(X, ( between(1, inf, N), X is N // 2 )))), L), writeln(L)",
        expect![[r#"
            [1, 2, 3]
        "#]],
    );
}

#[test]
fn must_be_names_the_fault() {
    let goal =
        "forall(member(T-X, [integer-a, positive_integer-0, list-[a|_], list(atom)-[a, 1], oneof([a])-b, colour-red]),
        catch(must_be(T, X), error(E, _), writeln(E)))";
    check(
        "",
        goal,
        expect![[r#"
        type_error(integer, a)
        type_error(positive_integer, 0)
        instantiation_error
        type_error(atom, 1)
        domain_error(oneof([a]), b)
        existence_error(type, colour)
    "#]],
    );
}

#[test]
fn bagof_heeds_a_caret_inside_a_conjunction() {
    check("", "bagof(X, ( member(X, [1, 2]), Y^member(Y, [a, b]) ), L), write(L)", expect!["[1, 1, 2, 2]"]);
}

#[test]
fn a_field_keeps_its_function_unless_the_library_of_that_name_is_imported() {
    let program = ":- local struct(page(run_tests, margin)).";
    check(program, "run_tests(page(yes, no), B), writeln(B)", expect!["yes\n"]);
    check(program, "use_module(library(plunit)), run_tests([], [])", expect!["tests: none to run\n"]);
}

#[test]
fn a_time_limit_ends_its_own_goal_only() {
    let goal = "catch(call_with_time_limit(0.05, catch(call_with_time_limit(60, (repeat, fail)), other, writeln(inner))), B, writeln(B)),
        call_with_time_limit(60, (catch(call_with_time_limit(0.01, sleep(60)), C, true), member(X, [1, 2]))), writeln(C-X)";
    check("", goal, expect!["time_limit_exceeded\ntime_limit_exceeded - 1\n"]);
}
