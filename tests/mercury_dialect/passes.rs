//! What each pass makes of a clause, as `explain/1` shows it.

use expect_test::{Expect, expect};

use super::support::check;

const PENS: &str = ":- lib(mercury).
:- type tip ---> tip(width :: int).
:- type pen ---> pen(ink :: string, tip :: tip).
double(N) = 2 * N.";

#[track_caller]
fn check_explanation(subject: &str, expected: Expect) {
    check(PENS, &format!("explain(({subject}))"), expected);
}

#[test]
fn a_type_declares_the_constructors_that_name_fields() {
    check_explanation(
        ":- type t ---> bare ; plain(int) ; named(string, n :: int)",
        expect![[r#"
        % step 1: declaration
        %   the constructor named/2 names fields, so it is a struct
        % it runs as
            local struct(named('1', n)).
    "#]],
    );
}

#[test]
fn a_state_variable_is_a_chain_that_each_branch_ends_alike() {
    check_explanation(
        "p(X, !S) :- q(!S), ( if r(X, !.S) then q(!S), q(!S) else true )",
        expect![[r#"
        % step 1: control constructs
        %   `*->` keeps every solution of the condition, as Mercury's `if` does
            p(X, !S) :- q(!S), (r(X, !.S) *-> q(!S), q(!S) ; true)
        % step 2: state variables
        %   `!.S` is the latest variable of a chain, `!:S` is the next, and `!S` is both
        % it is stored as
            p(X, S0, S3) :- q(S0, S1), (r(X, S1) *-> q(S1, S2), q(S2, S3) ; S3 = S1).
    "#]],
    );
}

#[test]
fn a_nested_update_is_three_calls() {
    check_explanation(
        "p(!P) :- !P ^ tip ^ width := 2",
        expect![[r#"
        % step 1: state variables
        %   `!.P` is the latest variable of a chain, `!:P` is the next, and `!P` is both
            p(P0, P1) :- P1 = P0 ^ tip ^ width := 2
        % step 2: one application a goal
        %   `^ tip` applies the function `tip/1`
        %   a nested update selects its way in, and updates its way out
        %   `^ width :=` applies the function `'width :='/2`
        %   `^ tip :=` applies the function `'tip :='/2`
            p(P0, P1) :- V1 = tip(P0), V2 = 'width :='(V1, 2), P1 = 'tip :='(P0, V2)
        % step 3: functions as predicates
        %   `^ tip` selects the second field of `pen(ink, tip)`, or the key `tip` of a dict
        %   `^ width :=` replaces, in a copy, the first field of `tip(width)`, or the key `width` of a dict
        %   `^ tip :=` replaces, in a copy, the second field of `pen(ink, tip)`, or the key `tip` of a dict
        % it is stored as
            p(P0, P1) :-
                (nonvar(P0), P0 = pen(_, V1) -> true ; '$select'(tip, P0, V1)),
                (   nonvar(V1), V1 = tip(_)
                ->  V2 = tip(2)
                ;   '$update'(width, V1, 2, V2)
                ),
                (   nonvar(P0), P0 = pen(V3, _)
                ->  P1 = pen(V3, V2)
                ;   '$update'(tip, P0, V2, P1)
                ).
    "#]],
    );
}

#[test]
fn a_function_is_a_predicate_with_its_result_last() {
    check_explanation(
        "f(X) = double(X + 1) :- X > 0",
        expect![[r#"
        % step 1: one application a goal
        %   the function `f/1` is the predicate `f/2`
            f(X, V1) :- X > 0, V2 = X + 1, V1 = double(V2)
        % step 2: functions as predicates
        %   the function `double/1` is the predicate `double/2`
        % it is stored as
            f(X, V1) :- X > 0, V2 is X + 1, double(V2, V1).
    "#]],
    );
}

#[test]
fn a_grammar_rule_has_a_state_variable() {
    check_explanation(
        "p --> q, [a], { r }",
        expect![[r#"
        % step 1: grammar rule
        %   a grammar rule has a state variable that is not written
            p(!S) :- q(!S), !.S = [a|!:S], r
        % step 2: state variables
        %   `!.S` is the latest variable of a chain, `!:S` is the next, and `!S` is both
        % it is stored as
            p(S0, S2) :- q(S0, S1), S1 = [a|S2], r.
    "#]],
    );
}

#[test]
fn a_lambda_is_a_helper_that_takes_what_it_shares() {
    check_explanation(
        "p(N, F) :- F = (func(X) = X + N)",
        expect![[r#"
        % step 1: one application a goal
        %   the lambda becomes the predicate `lambda__1/3`
        % it is stored as
            p(N, F) :- F = lambda__1(N).
        % with the helper clauses
            lambda__1(N, X, V1) :- V1 is X + N.
    "#]],
    );
}

#[test]
fn an_update_through_a_state_variable_is_stored_as_the_plain_one() {
    let program = format!(
        "{PENS}
        :- dynamic state/2, plain/2.
        state(!P) :- !P ^ tip ^ width := !.P ^ tip ^ width + 1, !P ^ ink := \"red\".
        plain(P0, P) :- P1 = P0 ^ tip ^ width := P0 ^ tip ^ width + 1, P = P1 ^ ink := \"red\"."
    );
    let goal = "clause(state(A, B), State), clause(plain(C, D), Plain), variant([A, B, State], [C, D, Plain])";
    check(&program, &format!("{goal}, write(same)"), expect!["same"]);
}
