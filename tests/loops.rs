//! Do-loops, compiled and called.

mod support;

use expect_test::{Expect, expect};
use support::{check, check_session};

/// Runs a loop that binds `L` twice: in a clause, and as a term that is only known when it is called.
#[track_caller]
fn check_both_ways(goal: &str, expected: Expect) {
    let program = format!("compiled(L) :- {goal}.\ncalled(L) :- Goal = ({goal}), call(Goal).");
    let main = "findall(L, compiled(L), A), findall(L, called(L), B), (variant(A, B) -> writeq(A) ; writeq(A \\= B))";
    check(&program, main, expected);
}

#[test]
fn iterators_step_together() {
    check_both_ways(
        "(foreach(X, [a, b]), foreacharg(Y, f(c, d), I), count(N, 10, _), foreach(t(X, Y, I, N), L) do true)",
        expect!["[[t(a, c, 1, 10), t(b, d, 2, 11)]]"],
    );
}

#[test]
fn iterators_of_different_lengths_fail() {
    check_both_ways("(for(_, 1, 2), foreach(L, [a, b, c]) do true), L = none", expect!["[]"]);
}

#[test]
fn for_steps_either_way_and_may_be_empty() {
    check_both_ways(
        "member(A/B/S, [1/10/4, 5/1/(-2), 5/1/2, 1/2/(-3), 2/(1+1)/1, (2^64)/(2^64)/1]), (for(I, A, B, S), foreach(I, L) do true)",
        expect!["[[1, 5, 9], [5, 3, 1], [], [], [2], [18446744073709551616]]"],
    );
}

#[test]
fn fromto_can_end_the_loop() {
    check_both_ways("(fromto(40, N, M, 0), foreach(N, L) do M is N // 3)", expect!["[[40, 13, 4, 1]]"]);
}

#[test]
fn array_iterators_follow_a_ragged_shape() {
    check_both_ways(
        "A = [](a, [](b, c)), (foreachelem(X, A), foreachindex(I, A), foreach(I-X, L) do true)",
        expect!["[[[1] - a, [2, 1] - b, [2, 2] - c]]"],
    );
}

#[test]
fn multifor_counts_like_an_odometer() {
    check_both_ways(
        "(multifor([I, J], [1, 2], [2, 1], [1, -1]), foreach(I-J, L) do true)",
        expect!["[[1 - 2, 1 - 1, 2 - 2, 2 - 1]]"],
    );
}

#[test]
fn products_nest_on_either_side() {
    check_both_ways(
        "(foreach(X, [a, b]) * (for(I, 1, 2) * for(J, 3, 3)) * count(K, 0, 0), foreach(t(X, I, J, K), L) do true)",
        expect!["[[t(a, 1, 3, 0), t(a, 2, 3, 0), t(b, 1, 3, 0), t(b, 2, 3, 0)]]"],
    );
    check_both_ways("(foreach(X, [a, b]) * for(I, 1, 0), foreach(X-I, L) do true)", expect!["[[]]"]);
}

#[test]
fn the_inner_part_of_a_nesting_sees_the_outer() {
    check_both_ways(
        "(for(I, 1, 3) >> (for(J, I, 2), param(I)), foreach(I-J, L) do true)",
        expect!["[[1 - 1, 1 - 2, 2 - 2]]"],
    );
}

#[test]
fn the_body_backtracks_and_its_cut_is_local() {
    check_both_ways("(for(_, 1, 2), foreach(X, L) do member(X, [a, b]))", expect!["[[a, a], [a, b], [b, a], [b, b]]"]);
    check_both_ways("member(Y, [1, 2]), (foreach(X, [L]), param(Y) do member(X, [Y, no]), !)", expect!["[1, 2]"]);
}

#[test]
fn a_param_is_the_term_itself() {
    check_both_ways("functor(L, f, 2), (for(I, 1, 2), param(L) do setarg(I, L, I))", expect!["[f(1, 2)]"]);
}

#[test]
fn a_missing_param_is_warned_of() {
    check(
        "scale(K, Xs, Ys) :- ( foreach(X, Xs), foreach(Y, Ys) do Y = K * X ).",
        "scale(2, [1], L), writeq(L), nl",
        expect![[r#"
            [_1 * 1]
            warning: K in this loop is a new variable, not the K outside it
             --> main.ecl:1:61
              |
            1 | scale(K, Xs, Ys) :- ( foreach(X, Xs), foreach(Y, Ys) do Y = K * X ).
              |                                                             ^^^^^
              |
              = help: add `param(K)` to the loop's specifiers
        "#]],
    );
}

#[test]
fn a_loop_in_a_meta_call_sees_what_is_bound() {
    check(
        "p(K, L) :- findall(Ys, ( foreach(X, [1]), foreach(Y, Ys) do Y = K-X ), L).",
        "p(k, L), writeq(L)",
        expect!["[[k - 1]]"],
    );
}

#[test]
fn a_called_loop_defines_no_predicate() {
    let goal = "G = (for(_, 1, 3) do true), findall(P, current_predicate(P), A), call(G), findall(P, current_predicate(P), A), write(same)";
    check("", goal, expect!["same"]);
}

#[test]
fn a_loop_leaves_no_choice_point() {
    check_session(
        "upto(N, L) :- ( for(I, 1, N), foreach(I, L) do true ).",
        "upto(2, L).\n",
        expect![[r#"
        [eclipse 1]: upto(2, L).

        L = [1, 2]
        yes.
        [eclipse 2]: 
    "#]],
    );
}

#[test]
fn bad_specifiers_and_bounds_are_explained() {
    check(
        "p(L) :- ( foraech(X, L) do write(X) ).",
        "true",
        expect![[r#"
        illegal iteration specifier in do-loop in foraech(X, L)
         --> main.ecl:1:11
          |
        1 | p(L) :- ( foraech(X, L) do write(X) ).
          |           ^^^^^^^^^^^^^
          |
          = note: expected iteration specifier, found foraech(X, L)
          = help: did you mean `foreach`?
        [exit 2]
    "#]],
    );
    check(
        "p(N) :- ( for(I, 1, N / 2) do write(I) ).",
        "p(5)",
        expect![[r#"
            type error in for(_1, 1, 2.5)
             --> main.ecl:1:11
              |
            1 | p(N) :- ( for(I, 1, N / 2) do write(I) ).
              |           ^^^^^^^^^^^^^^^^ in p/1
              |
              = where: N / 2 = 2.5
              = note: expected integer, found 2.5
            [exit 2]
        "#]],
    );
    check(
        "p(S) :- ( for(I, 1, 3, S) do write(I) ).",
        "p(0)",
        expect![[r#"
            out of range in for(_1, 1, 3, 0)
             --> main.ecl:1:11
              |
            1 | p(S) :- ( for(I, 1, 3, S) do write(I) ).
              |           ^^^^^^^^^^^^^^^ in p/1
              |
              = note: a loop cannot step by 0
            [exit 2]
        "#]],
    );
}

#[test]
fn a_loop_in_a_query_sees_the_values_that_variables_have_at_its_start() {
    let goal =
        "N = 3, G = write(X), P = f(_), ( for(I, 1, N) do ( for(J, I, N) do K is J * N, write(K) ), write(' ') ),
        ( foreach(X, [a, b]) do call(G) ), ( foreach(Y, [c, d]) do P = f(Y), write(P) )";
    check("", goal, expect!["369 69 9 abf(c)f(d)"]);
}

#[test]
fn a_loop_may_end_a_very_long_choice() {
    let branches: String = (0..6000).map(|number| format!("X =:= {number} -> true ; ")).collect();
    check(&format!("p(X) :- {branches} ( for(I, 1, 2) do write(I) )."), "p(5999), p(-1)", expect!["12"]);
}
