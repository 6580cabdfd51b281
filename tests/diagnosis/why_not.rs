//! What `why_not/1` says of a failure.

use expect_test::expect;

use crate::support::{check, run_goal};

const HOUSE: &str = ":- local struct(person(name, age)), struct(tenant(who:person, flat)).
lives(tenant{name:bo, age:3, flat:1}).
lives(tenant{name:ida, age:31, flat:7}).
adult(T) :-
    lives(T),
    T.age >= 18.
";

#[test]
fn why_not_names_the_field_that_differs_in_each_clause() {
    check(
        HOUSE,
        "why_not(lives(tenant{name:ida, age:30}))",
        expect![[r#"
        lives(tenant{who:person{name:ida, age:30}}) fails
          clause 1 (main.ecl:2) does not match: at argument 1, field who.name, the goal has ida and the clause has bo
          clause 2 (main.ecl:3) does not match: at argument 1, field who.age, the goal has 30 and the clause has 31
    "#]],
    );
}

#[test]
fn why_not_follows_rules_and_meta_calls_to_the_cause() {
    check(
        HOUSE,
        "why_not(maplist(adult, [tenant{name:ida}, tenant{name:bo}]))",
        expect![[r#"
        maplist(adult, [tenant{who:person{name:ida}}, tenant{who:person{name:bo}}]) fails
          adult(tenant{who:person{name:bo}}) fails
            clause 1 (main.ecl:4) gets as far as T.age >= 18 (main.ecl:6)
              3 >= 18 fails
    "#]],
    );
}

#[test]
fn why_not_runs_the_goal_once_and_keeps_a_solution() {
    check(
        "",
        "why_not((write(once), fail)), why_not(member(X, [a, b])), writeln(X)",
        expect![[r#"
        once
        fail fails
        the goal succeeds
        a
    "#]],
    );
}

#[test]
fn why_not_tells_of_a_cut_a_round_and_a_predicate_without_clauses() {
    let program = "p(X) :- X > 0, !, X > 5.\np(_).\nall(Xs) :- ( foreach(X, Xs) do X > 0 ).\n:- dynamic d/0.";
    check(
        program,
        "why_not(p(1)), why_not(all([1, 0])), why_not(d)",
        expect![[r#"
        p(1) fails
          clause 1 (main.ecl:1) gets as far as X > 5 (main.ecl:1)
            1 > 5 fails
          clause 2 (main.ecl:2) matches, but a cut has ruled it out
        all([1, 0]) fails
          clause 1 (main.ecl:3) gets as far as foreach(X, Xs) do X > 0 (main.ecl:3)
            in round 2, the loop gets as far as X > 0 (main.ecl:3)
              0 > 0 fails
        d fails
          d/0 has no clauses
    "#]],
    );
}

#[test]
fn why_not_explains_what_only_looks_alike() {
    let goals =
        ["2 = 1 + 1", "a = \"a\"", "1 = 1.0", "f(X, X) = f(1, 2)", "[a] = [a, b]", "_{a:1} = _{b:1}", "3 is 1 + 1"];
    check(
        "",
        &goals.map(|goal| format!("why_not({goal})")).join(", "),
        expect![[r#"
        2 = 1 + 1 fails
          the left has 2 and the right has 1 + 1 (an expression is evaluated only by is/2 and the comparisons)
        a = "a" fails
          the left has a and the right has "a" (a string is not an atom)
        1 = 1.0 fails
          the left has 1 and the right has 1.0 (numbers of different types never match; =:= compares their values)
        f(_A, _A) = f(1, 2) fails
          at argument 2, the left has 1 and the right has 2
        [a] = [a, b] fails
          the left has a list of 1 element and the right has a list of 2 elements
        _{a:1} = _{b:1} fails
          the left has the key a and the right has the key b instead (dicts unify only if they have the same keys; :< matches some of them)
        3 is 1 + 1 fails
          1 + 1 is 2
    "#]],
    );
}

#[test]
fn why_not_blames_a_constraint_for_terms_that_match() {
    let shown = run_goal("", "why_not((dif(X, a), X = a))").stdout;
    assert!(shown.contains("a constraint or a delayed goal"), "{shown}");
}

#[test]
fn why_not_shows_the_nearest_of_many_facts() {
    let facts: String = (1..=500).map(|number| format!("stock(item{number}, {}, shelf).\n", number % 100)).collect();
    check(
        &facts,
        "why_not(stock(item307, 7, floor))",
        expect![[r#"
        stock(item307, 7, floor) fails
          clause 7 (main.ecl:7) does not match: at argument 1, the goal has item307 and the clause has item7
          clause 107 (main.ecl:107) does not match: at argument 1, the goal has item307 and the clause has item107
          clause 207 (main.ecl:207) does not match: at argument 1, the goal has item307 and the clause has item207
          clause 307 (main.ecl:307) does not match: at argument 3, the goal has floor and the clause has shelf
          496 other clauses come no closer
    "#]],
    );
}

#[test]
fn why_not_skips_the_middle_of_a_deep_recursion() {
    check(
        "down(N) :- N > 0, M is N - 1, down(M).",
        "why_not(down(1000))",
        expect![[r#"
        down(1000) fails
          clause 1 (main.ecl:1) gets as far as down(M) (main.ecl:1)
            down(999) fails
              clause 1 (main.ecl:1) gets as far as down(M) (main.ecl:1)
                down(998) fails
                  clause 1 (main.ecl:1) gets as far as down(M) (main.ecl:1)
                    ... and 997 calls further down:
                    down(0) fails
                      clause 1 (main.ecl:1) gets as far as N > 0 (main.ecl:1)
                        0 > 0 fails
    "#]],
    );
}

#[test]
fn why_not_stops_a_goal_that_does_not_end() {
    check(
        "spin :- catch(spin_on, _, spin).\nspin_on :- repeat, fail.",
        "why_not(spin)",
        expect![[r#"
        the goal was stopped after five seconds
    "#]],
    );
}
