//! Finding a fault: where an uncaught error points, `why_not/1`, and `reclipse lint`.

mod support;

use expect_test::{Expect, expect};
use support::{Sandbox, check, run_goal};

/// What a message adds to its first line: the place, the text above the carets, the label, values and callers.
#[track_caller]
fn check_place(program: &str, goal: &str, expected: Expect) {
    let sandbox = Sandbox::new().collecting_constantly().file("main.ecl", program);
    let stderr = sandbox.run(&["-f", "main.ecl", "-e", goal], "").stderr;
    let (lines, mut summary): (Vec<&str>, _) = (stderr.lines().collect(), String::new());
    for (index, line) in lines.iter().enumerate().skip(1) {
        let text = line.trim_start();
        if let Some(place) = text.strip_prefix("--> ") {
            summary += &format!("{place}: ");
        } else if let Some(start) = line.find('^').filter(|_| text.starts_with('|')) {
            let end = line.rfind('^').unwrap() + 1;
            summary += &format!("{}{}\n", &lines[index - 1][start..end], &line[end..]);
        } else if text.starts_with("= ") && !text.starts_with("= note") && !text.starts_with("= help") {
            summary += &format!("{}\n", &text[2..]);
        }
    }
    expected.assert_eq(&summary);
}

#[track_caller]
fn check_lint(program: &str, expected: Expect) {
    expected.assert_eq(&Sandbox::new().file("main.ecl", program).run(&["lint", "main.ecl"], "").summary());
}

#[test]
fn an_error_shows_its_goal_its_values_and_its_callers() {
    let program = "
go :- bill(ink, T), writeln(T).
bill(Item, Total) :-
    price(Item, Price),
    Total is Price * 2,
    Total > 0.
price(ink, \"free\").";
    check(
        program,
        "go",
        expect![[r#"
        number expected in _1 is "free" * 2
         --> main.ecl:5:5
          |
        5 |     Total is Price * 2,
          |     ^^^^^^^^^^^^^^^^^^ in bill/2
          |
          = where: Price = "free"
          = note: expected number, found "free"
          = help: `append_strings/3` joins strings, and `number_string/2` reads a number from one
          = called from go/0 at main.ecl:2: bill(ink, T)
        [exit 2]
    "#]],
    );
}

#[test]
fn a_last_call_is_found_though_it_leaves_no_frame() {
    check_place(
        "a :- b(1).\nb(0) :- atom_length(x, _).\nb(1) :- c(f(x)).\nc(X) :- atom_length(X, _).",
        "a",
        expect![[r#"
        main.ecl:4:9: atom_length(X, _) in c/1
        where: X = f(x)
        called from b/1 at main.ecl:3: c(f(x))
        called from a/0 at main.ecl:1: b(1)
    "#]],
    );
}

#[test]
fn a_caller_that_cannot_be_told_from_another_is_left_out() {
    check_place(
        "a(1) :- b.\na(2) :- b.\nb :- c.\nc :- nothing.",
        "a(2)",
        expect![[r#"
        main.ecl:4:6: nothing in c/0
        called from b/0 at main.ecl:3: c
    "#]],
    );
}

#[test]
fn a_goal_of_the_query_is_not_laid_at_the_programs_door() {
    let program = "p :- atom_length(a, _).\nq(L) :- forall(member(X, L), (_ is X // X, true)).";
    check_place(
        program,
        "p, q([]), atom_length(_, _)",
        expect![[r#"
        -e:1:11: atom_length(_, _)
    "#]],
    );
    check_place(program, "catch((X = 0, _ is X // X), abort, true)", expect![]);
}

#[test]
fn twins_are_told_apart_by_their_order() {
    check_place(
        "p(X) :- ( X = 1, check(X) ; X = a, check(X) ), fail.\ncheck(X) :- succ(X, _).",
        "p(_)",
        expect![[r#"
        main.ecl:2:13: succ(X, _) in check/1
        where: X = a
        called from p/1 at main.ecl:1: check(X)
    "#]],
    );
    check_place(
        "p :- ( fail, gone ; true ),\n    gone.",
        "p",
        expect![[r#"
        main.ecl:2:5: gone in p/0
    "#]],
    );
}

#[test]
fn accesses_are_named_as_they_are_written() {
    let program = ":- local struct(crew(name, wage)).
dot(C, D) :- C.name > 0, C.wage > D.least.
caret(C) :- _ is 12 * C ^ wage.
missing(C) :- writeln(C.age).";
    check_place(
        program,
        "dot(crew{name:1}, _{least:3})",
        expect![[r#"
        main.ecl:2:26: C.wage > D.least in dot/2
        where: C.wage is unbound
        where: D.least = 3
    "#]],
    );
    check_place(
        program,
        "caret(crew{wage:\"x\"})",
        expect![[r#"
        main.ecl:3:13: _ is 12 * C ^ wage in caret/1
        where: C ^ wage = "x"
    "#]],
    );
    check_place(
        program,
        "missing(crew{name:ola})",
        expect![[r#"
        main.ecl:4:23: C.age in missing/1
        where: C = crew{name:ola}
    "#]],
    );
}

#[test]
fn an_error_in_a_loop_points_into_that_loop() {
    let program = "sums(Xs, Ys) :-
    ( foreach(X, Xs), fromto(0, A, B, _) do B is A + X ),
    ( foreach(X, Ys), fromto(0, A, B, _) do B is A + X ).
upto(N) :- ( for(I, 1, N) do writeln(I) ).
go :- sums([1], [2, \"3\"]), nl.";
    check_place(
        program,
        "go",
        expect![[r#"
        main.ecl:3:45: B is A + X in sums/2
        where: A = 2
        where: X = "3"
        called from go/0 at main.ecl:5: sums([1], [2, "3"])
    "#]],
    );
    check_place(
        program,
        "upto(_)",
        expect![[r#"
        main.ecl:4:14: for(I, 1, N) in upto/1
        where: N is unbound
    "#]],
    );
}

#[test]
fn an_error_is_found_inside_meta_calls() {
    let program = "lambda(Xs) :- maplist([X, Y]>>(Y is X * 2), Xs, _).
all(Xs) :- findall(Y, (member(X, Xs), Y is X + 1), _).
named(Xs) :- maplist(size, Xs, _).
size(X, N) :- atom_length(X, N).
captured :- with_output_to(string(_), size(_, _)).
function(X) :- _ is 1 + size(X).";
    check_place(
        program,
        "lambda([1, \"b\"])",
        expect![[r#"
        main.ecl:1:32: Y is X * 2 in lambda/1
        where: X = "b"
    "#]],
    );
    check_place(
        program,
        "all([1, _])",
        expect![[r#"
        main.ecl:2:39: Y is X + 1 in all/1
        where: X is unbound
    "#]],
    );
    check_place(
        program,
        "named([f(x)])",
        expect![[r#"
        main.ecl:4:15: atom_length(X, N) in size/2
        where: X = f(x)
        called from named/1 at main.ecl:3: maplist(size, Xs, _)
    "#]],
    );
    check_place(
        program,
        "captured",
        expect![[r#"
        main.ecl:4:15: atom_length(X, N) in size/2
        where: X is unbound
        called from captured/0 at main.ecl:5: size(_, _)
    "#]],
    );
    check_place(
        program,
        "function(_)",
        expect![[r#"
        main.ecl:4:15: atom_length(X, N) in size/2
        where: X is unbound
        called from function/1 at main.ecl:6: size(X)
    "#]],
    );
}

#[test]
fn a_grammar_rule_is_shown_without_its_hidden_arguments() {
    check_place(
        "s --> [a], t(1), [b].\nt(N) --> [M], { _ is N + M }.",
        "phrase(s, [a, \"m\"])",
        expect![[r#"
        main.ecl:2:17: _ is N + M in t//1
        where: N = 1
        where: M = "m"
        called from s//0 at main.ecl:1: t(1)
    "#]],
    );
    check_place(
        "s --> [a], nothing.",
        "phrase(s, [a])",
        expect![[r#"
        main.ecl:1:12: nothing in s//0
    "#]],
    );
}

#[test]
fn a_librarys_frames_are_left_out() {
    check_place(
        "p(L) :- sumlist(L, _).\ngo :- p([1, \"a\"]), nl.",
        "go",
        expect![[r#"
        main.ecl:1:9: sumlist(L, _) in p/1
        called from go/0 at main.ecl:2: p([1, "a"])
    "#]],
    );
}

#[test]
fn callers_are_followed_across_modules_and_into_directives() {
    let sandbox = Sandbox::new()
        .file("shop.ecl", ":- module(shop).\n:- export sell/1.\nsell(N) :- throw(sold_out(N)).")
        .file("main.ecl", ":- use_module(shop).\nbuy :- sell(3), nl.\n:- buy.");
    expect![[r#"
        uncaught exception in throw(sold_out(3))
         --> shop.ecl:3:12
          |
        3 | sell(N) :- throw(sold_out(N)).
          |            ^^^^^^^^^^^^^^^^^^ in sell/1
          |
          = where: N = 3
          = called from buy/0 at main.ecl:2: sell(3)
          = called from a directive at main.ecl:3: buy
        [exit 2]
    "#]]
    .assert_eq(&sandbox.run(&["-f", "main.ecl", "-e", "true"], "").summary());
}

#[test]
fn repeats_are_folded_and_a_long_list_is_cut() {
    let program = "even(0) :- gone.\neven(N) :- M is N - 1, odd(M), nl.\nodd(N) :- M is N - 1, even(M), nl.";
    check_place(
        program,
        "even(200)",
        expect![[r#"
        main.ecl:1:12: gone in even/1
        called from odd/1 at main.ecl:3, 100 times: even(M)
        called from even/1 at main.ecl:2, 100 times: odd(M)
    "#]],
    );
    let chain: String = (1..20).map(|level| format!("p{level} :- p{}, nl.\n", level + 1)).collect();
    check_place(
        &chain,
        "p1",
        expect![[r#"
        main.ecl:19:8: p20 in p19/0
        called from p18/0 at main.ecl:18: p19
        called from p17/0 at main.ecl:17: p18
        called from p16/0 at main.ecl:16: p17
        called from p15/0 at main.ecl:15: p16
        called from p14/0 at main.ecl:14: p15
        ... more callers
        called from p2/0 at main.ecl:2: p3
        called from p1/0 at main.ecl:1: p2
    "#]],
    );
}

#[test]
fn a_ball_that_passes_a_catcher_keeps_its_place() {
    check_place(
        "p :- catch(q, other, true), nl.\nq :- X = 1, throw(ball(X)).",
        "p",
        expect![[r#"
        main.ecl:2:13: throw(ball(X)) in q/0
        where: X = 1
        called from p/0 at main.ecl:1: catch(q, other, true)
    "#]],
    );
}

#[test]
fn an_error_keeps_its_place_under_why_not_and_the_tracer() {
    let program = "all(L) :- ( foreach(X, L) do big(X) ), nl.\nbig(X) :- ( X > 0, X > 5 -> true ; true ).\nidle.";
    for goal in ["all([1, _])", "why_not(all([1, _]))", "spy(idle), all([1, _])", "trace, all([1, _])"] {
        let stderr = run_goal(program, goal).stderr;
        let has_all =
            ["main.ecl:2:13", "X is unbound", "called from all/1 at main.ecl:1: big(X)"].map(|it| stderr.contains(it));
        assert_eq!(has_all, [true; 3], "{goal}: {stderr}");
    }
}

#[test]
fn a_deep_recursion_is_counted_under_why_not() {
    let stderr = run_goal("down(0) :- gone.\ndown(N) :- M is N - 1, down(M), nl.", "why_not(down(2000))").stderr;
    assert!(stderr.contains("called from down/1 at main.ecl:2, 2000 times"), "{stderr}");
}

#[test]
fn an_atom_in_an_expression_and_a_goal_in_a_variable_are_placed() {
    check_place(
        "p(X) :- nl, _ is x + X.",
        "p(1)",
        expect![[r#"
        main.ecl:1:18: x in p/1
    "#]],
    );
    check_place(
        "p :- G = (nl, gone), call(G).",
        "p",
        expect![[r#"
        main.ecl:1:22: call(G) in p/0
    "#]],
    );
}

#[test]
fn an_asserted_rule_is_named() {
    check(
        "",
        "assertz((p(X) :- atom_length(X, _))), p(f(1))",
        expect![[r#"
        type error in atom_length(f(1), _1)
         |
         = note: expected atom, found f(1)
         = note: it arose in a clause of p/1 that has no source text
        [exit 2]
    "#]],
    );
}

#[test]
fn a_rule_is_shown_as_it_was_loaded_though_its_file_has_changed() {
    check_place(
        "p :- gone.",
        "open('main.ecl', write, S), close(S), p",
        expect![[r#"
        main.ecl:1:6: gone in p/0
    "#]],
    );
}

#[test]
fn running_out_of_memory_names_the_recursion() {
    let sandbox = Sandbox::new().file("main.ecl", "path(X, Y) :- path(X, Z), step(Z, Y).\ngrow(L) :- grow([a|L]).");
    for (goal, words) in [("path(a, _)", "path/2 recurses: this call"), ("grow([])", "grow/1 recurses here")] {
        let run = sandbox.run(&["--memory-limit", "8M", "-f", "main.ecl", "-e", goal], "");
        assert!(run.stderr.contains(words), "{}", run.stderr);
    }
}

#[test]
fn an_error_that_only_abort_would_catch_is_reported_and_caught() {
    check(
        "ratio(A, B, R) :- catch(R is A // B, abort, R = none).",
        "ratio(1, 0, R), writeln(R)",
        expect![[r#"
        none
        arithmetic exception in _1 is 1 // 0
         --> main.ecl:1:25
          |
        1 | ratio(A, B, R) :- catch(R is A // B, abort, R = none).
          |                         ^^^^^^^^^^^ in ratio/3
          |
          = where: A = 1
          = where: B = 0
          = note: division by zero
    "#]],
    );
}

#[test]
fn a_catcher_of_the_error_comes_before_one_of_abort() {
    let goal = "catch(catch(_ is 1 // 0, abort, writeln(inner)), error(E, _), writeln(E))";
    check(
        "",
        goal,
        expect![[r#"
        evaluation_error(zero_divisor)
    "#]],
    );
}

#[test]
fn a_ball_that_is_no_error_does_not_become_abort() {
    assert_eq!(run_goal("", "catch(throw(ball), abort, true)").status, Some(2));
}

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

#[test]
fn lint_finds_undefined_predicates_behind_meta_calls() {
    let program = "mean(_, 0).
a(L) :- maplist(maen, L, _).
b(L) :- findall(X, (member(X, L), odd(X)), _).
c --> [c], d.
e(X) :- _ is twice(X).";
    check_lint(
        program,
        expect![[r#"
        warning: maen/2 is called, but not defined
         --> main.ecl:2:17
          |
        2 | a(L) :- maplist(maen, L, _).
          |                 ^^^^ in a/1
          |
          = help: did you mean `mean/2`?
        warning: odd/1 is called, but not defined
         --> main.ecl:3:35
          |
        3 | b(L) :- findall(X, (member(X, L), odd(X)), _).
          |                                   ^^^^^^ in b/1
        warning: d/2 is called, but not defined
         --> main.ecl:4:12
          |
        4 | c --> [c], d.
          |            ^ in c//0
        warning: twice/2 is called, but not defined
         --> main.ecl:5:14
          |
        5 | e(X) :- _ is twice(X).
          |              ^^^^^^^^ in e/1
        [exit 1]
    "#]],
    );
}

#[test]
fn lint_is_silent_on_what_will_be_there() {
    let program = ":- dynamic known/1.
:- local struct(cup(size)).
a(X) :- known(X), assertz(seen(X)), seen(X), append(X, X, _), G = true, G, maplist([_]>>true, X).
b :- ( current_predicate(hook/0) -> hook ; true ), setof(X, Y^a(X-Y), _).
c(Cup, D) :- Cup.size > D.weight, D = _{weight:1}, _ is Cup ^ size ^ 2.";
    check_lint(program, expect![""]);
}

#[test]
fn lint_finds_fields_that_no_struct_has() {
    check_lint(
        ":- local struct(cup(size, colour)).\np(C, X) :- X = C.color ; X = C ^ weight.",
        expect![[r#"
            warning: no visible struct has the field color
             --> main.ecl:2:16
              |
            2 | p(C, X) :- X = C.color ; X = C ^ weight.
              |                ^^^^^^^ in p/2
              |
              = note: nor does any dict that is written in the program have that key
              = help: did you mean `colour`?
            warning: no visible struct has the field weight
             --> main.ecl:2:30
              |
            2 | p(C, X) :- X = C.color ; X = C ^ weight.
              |                              ^^^^^^^^^^ in p/2
              |
              = note: so this ^ stays a term
            [exit 1]
        "#]],
    );
}

#[test]
fn lint_finds_a_caret_before_the_key_of_a_dict() {
    check_lint(
        "pet(_{name:rex}).\nname_of(N) :- pet(P), N = P ^ name.",
        expect![[r#"
        warning: no visible struct has the field name
         --> main.ecl:2:27
          |
        2 | name_of(N) :- pet(P), N = P ^ name.
          |                           ^^^^^^^^ in name_of/1
          |
          = help: a dict's key is read with `Dict.name` or `Dict ^ elem(name)`
        [exit 1]
    "#]],
    );
}

#[test]
fn lint_checks_initialization_goals_without_running_them() {
    check_lint(
        ":- initialization(writeln(ran)).\n:- initialization(mian, main).\nmain.",
        expect![[r#"
            warning: mian/0 is called, but not defined
             |
             = help: did you mean `main/0`?
             = note: it is in an initialization goal of main.ecl:2
            [exit 1]
        "#]],
    );
}

#[test]
fn lint_ranks_warnings_below_errors() {
    let sandbox =
        Sandbox::new().file("single.ecl", "p(X).").file("broken.ecl", "p(.").file("fine.gaz", "1 -> std_output;");
    let run = |file| sandbox.run(&["lint", file], "");
    assert_eq!(
        ["single.ecl", "broken.ecl", "absent.ecl", "fine.gaz"].map(|file| run(file).status),
        [1, 2, 2, 0].map(Some)
    );
    assert_eq!(run("fine.gaz").stdout, "");
}

#[test]
fn make_reports_what_lint_does() {
    let sandbox = Sandbox::new().file("main.ecl", "p :- gone.");
    let linted = sandbox.run(&["lint", "main.ecl"], "").stderr;
    assert!(linted.contains("gone/0"));
    assert_eq!(sandbox.run(&["-f", "main.ecl", "-e", "make"], "").stderr, linted);
}
