//! Where an uncaught error points, and what catches it.

use expect_test::{Expect, expect};

use crate::support::{Sandbox, check, run_goal};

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
fn a_last_call_of_a_library_is_found_though_its_goal_loads_another() {
    for call in ["aggregate_all(count, (member(X, L), succ(X, _)), _)", "limit(1, (member(X, L), succ(X, _)))"] {
        let stderr = run_goal(&format!("tally(L) :- {call}."), "tally([x])").stderr;
        assert!(stderr.contains(" ^^^^^^^^^^ in tally/1"), "{stderr}");
    }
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
