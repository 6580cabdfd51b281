//! The mistakes of a new user. Each gets help that leads to the fix, and what is right gets none.

mod support;

use expect_test::expect;
use support::{Sandbox, check, run_goal};

const PEOPLE: &str = ":- local struct(person(name, age, home)).\nparent(ann, bob).";

/// The lines of help that loading the program and running the goal give.
fn help(program: &str, goal: &str) -> String {
    let stderr = run_goal(program, goal).stderr;
    stderr.lines().filter_map(|line| Some(line.split_once("= help: ")?.1)).collect::<Vec<_>>().join("\n")
}

#[track_caller]
fn check_goals(cases: &[(&str, &str)]) {
    for (goal, fix) in cases {
        let help = help(PEOPLE, goal);
        assert!(help.contains(fix), "{goal}: {help}");
    }
}

#[test]
fn the_signs_of_other_languages_are_translated() {
    check_goals(&[
        ("1 <= 2", "`=<`"),
        ("2 => 1", "`>=`"),
        ("1 ≤ 2", "`=<`"),
        ("a != b", r"`\=`"),
        ("a!=b", r"`\=`"),
        ("X =! 4", r"`\=`"),
        ("a <> b", r"`\=`"),
        ("a === a", "`==`"),
        ("true && true", "comma"),
        ("true and true", "comma"),
        ("X = 1 || X = 2", "semicolon"),
        ("!parent(a, b)", r"`\+`"),
        ("X = 1, X += 1", "another name"),
        ("/+ parent(a, b)", r"`\+`"),
        ("parent(ann, _)?", "full stop"),
        ("parent[ann, _]", "round brackets"),
        ("_ = [_||_]", "one bar"),
        ("_ is 2(3 + 4)", "`*`"),
        ("forall(X in [1], nl)", "`member(X, List)`"),
        ("_ in 1..3", "library(clpfd)"),
        ("ann < bob", "`@<`"),
        (r#""a" =:= "a""#, "`==`"),
        ("X = .5", "`0.5`"),
        ("writeln('it's')", r"`\'`"),
        ("writeln(hello world)", "quotes"),
        ("( foreach(X, [1]) writeln(X) )", "`do`"),
    ]);
}

#[test]
fn a_file_name_is_told_to_take_quotes() {
    check_goals(&[
        ("consult(a.pl)", "`'a.pl'`"),
        ("[../my-pets.ecl]", "`'../my-pets.ecl'`"),
        ("consult(Pets)", "quotes"),
    ]);
}

#[test]
fn the_commands_of_other_systems_are_translated() {
    check_goals(&[
        ("quit", "`halt`"),
        ("exit", "`halt`"),
        ("ls", "read_directory"),
        ("load(pets)", "compile(File)"),
        ("println(a)", "writeln/1"),
        ("len([a], _)", "length/2"),
        ("for(_, 1, 3)", " do "),
        ("if true then nl else nl", "->"),
        ("while(true, nl)", "recursion"),
        ("findall(parent(X, _), X, _)", "then the goal"),
        ("_ is [1, 2] + [3]", "append/3"),
        ("L = [a], _ is L[0]", "nth1("),
        ("6 * 7", "`is`"),
        ("42", "a query is a goal"),
        ("_ is \"a\" + \"b\"", "append_strings/3"),
        ("assert(p :- q, r)", "brackets"),
        ("dynamic visits", "`visits/1`"),
        ("format(\"%d\", [1])", "printf/2"),
    ]);
}

#[test]
fn slips_with_records_are_named() {
    check_goals(&[
        ("struct(cup(size))", "`local struct("),
        ("local struct(cup(Size))", "small letter"),
        ("local struct(cup(size)), _ = cup{size:1}", "a query or a directive of its own"),
        ("_ = Person{name:ann}", "`person{...}`"),
        ("_ = person(name:ann, age:3)", "`person{...}`"),
        ("_ = person{name:ann; age:3}", "commas"),
        ("P = person{}, _ = P ^ hom", "`home`"),
        ("P = person{}, P ^ age := 2", "`New = (Old ^ field := Value)`"),
        ("P = person{}, P.age := 2", ".put(field, Value)"),
        ("P = {name:ann}, _ = P.name", "`_{name : ann}`"),
        ("P = person{}, _ = P{age:2}", "`P.put(age, Value)`"),
        ("P = person{age:1}, _ is P:age + 1", "`Record.field`"),
        ("arg(age, person{}, _)", "`age of person`"),
        ("sort(age, <, [person{}], _)", "`age of person`"),
        ("get_dict(age, person{}, _)", "`Record.age`"),
    ]);
}

#[test]
fn slips_in_a_file_are_named() {
    for (program, fix) in [
        ("// it's my first program\npet(rex).", "`%`"),
        ("pet(rex). # a dog\npet(tom).", "`%`"),
        ("go :- nl, // twice\n    nl.", "`%`"),
        ("go(X) :- atom(X).\n    write(X), nl.", "write a comma"),
        ("pet(rex),\npet(tom).", "a full stop of its own"),
        ("pet(rex),\ngo :- nl.", "ends with a full stop"),
        ("pet(rex);\npet(tom);", "ends with a full stop"),
        ("pet(rex\npet(tom).", "`pet(rex` is still open"),
        ("pet(rex).pet(tom).", "a space"),
        ("go :- nl,\nstop :- nl.", "must be a full stop"),
        ("go :-\n    nl,\npet(rex).", "write a full stop"),
        ("go(X) <- atom(X).", "`Head :- Body`"),
        ("go(X) : atom(X).", "`Head :- Body`"),
        ("atom(X) -> go(X).", "`Head :- Body`"),
        ("go(X) : - atom(X), nl.", "`Head :- Body`"),
        ("go(X) = atom(X), nl.", "`Head :- Body`"),
        ("go(X) = atom(X).", "`Head :- Body`"),
        ("go(X) if atom(X).", "`Head :- Body`"),
        ("if atom(X) then go(X).", "`Head :- Body`"),
        ("go :- write(Hello).", "`'Hello'`"),
        ("same(X, Y) :- X = y.", "did you mean `Y` there?"),
        ("s -> noun, verb.", "`-->`"),
        ("double(X) := X.", "`Dict.name(Arguments) := Value`"),
        ("struct(cup(size)).", "`:- local struct(cup(size)).`"),
        ("struct cup { int size; };", "`:- local struct("),
        ("dynamic visits/1.", "put `:-` before it"),
        ("pet(Rex).", "`rex`"),
    ] {
        let help = help(program, "true");
        assert!(help.contains(fix), "{program}: {help}");
    }
}

#[test]
fn the_habits_of_imperative_languages_are_named() {
    check_goals(&[
        ("N = 1, N is N + 1", "another name"),
        ("total is 1 + 2", "capital letter"),
        ("1 + 2 is _", "on its left"),
        ("( foreach(X, [1]) do Sum is Sum + X )", "`fromto("),
        ("X = 1, return X", "one more argument"),
        ("_ = 1,5", "`1.5`"),
        ("writeln(\"total:\", 3)", "printf("),
        ("parent(Mary Ann, bob)", "quotes"),
        ("P = person{}, _ = P->age", "`Record.age`"),
        ("P = person{}, _ = P[age]", "`Record.age`"),
        ("P = person{}, _ = age of P", "`Record.age`"),
        ("P = person{}, _ = P.Age", "`age`"),
        ("P = person{}, _ = P ^ Age", "`age`"),
        ("_ = person{\"age\":3}", "no quotes"),
        ("_ = person{ann, 3, oslo}", "round brackets"),
        ("local struct(cup{size, colour})", "round brackets"),
        ("D = _{size:1}, _ = D ^ size", "`Dict.size`"),
    ]);
}

#[test]
fn a_program_that_goes_wrong_as_it_runs_is_told_what_to_change() {
    for (program, goal, fix) in [
        ("len([], 0).\nlen([_|T], N) :- N is M + 1, len(T, M).", "len([a], _)", "after the goal that gives M a value"),
        ("fact(0, 1).\nfact(N, F) :- fact(N - 1, G), F is N * G.", "fact(3, _)", "`M is N - 1`"),
        ("above(X, Y) :- above(X, Z), on(Z, Y).", "above(a, _)", "calls itself first"),
        ("twice(_, Y) :- Y is x * 2.", "twice(1, _)", "capital letter"),
        ("s --> noun, [runs].\nnoun --> [it].", "s([it, runs])", "`phrase(s, List)`"),
        ("noun --> the, [cat].", "phrase(noun, _)", "`[the]`"),
        ("colour(red).", "assert(colour(blue))", "`:- dynamic colour/1.`"),
        ("over(L, K) :- ( foreach(X, L) do X > K ).", "over([1], 0)", "`param(K)`"),
        ("root(X, Y) :- Y is sqr(X).", "root(4, _)", "`sqrt`"),
        ("go(X) ;- atom(X).", "go(a)", "`Head :- Body`"),
    ] {
        let sandbox = Sandbox::new().file("main.ecl", program);
        let stderr = sandbox.run(&["--memory-limit", "8M", "-f", "main.ecl", "-e", goal], "").stderr;
        assert!(stderr.lines().any(|line| line.contains("= help: ") && line.contains(fix)), "{program}: {stderr}");
    }
}

#[test]
fn a_full_stop_for_a_comma_gets_one_warning_at_the_full_stop() {
    check(
        "next(X, Y) :-\n    integer(X), nonvar(Y).\n    write(X).",
        "true",
        expect![[r#"
        warning: this full stop ends the rule, and makes the next line a clause of write/1
         --> main.ecl:2:26
          |
        2 |     integer(X), nonvar(Y).
          |                          ^
          |
          = help: if the rule goes on, write a comma
    "#]],
    );
}

#[test]
fn a_literal_above_its_declaration_is_pointed_at() {
    check(
        "mug(cup{size:1}).\nmug(cup{size:2}).\n:- local struct(cup(size)).",
        "true",
        expect![[r#"
        warning: cup{...} is a dict here, since the struct cup is not declared yet
         --> main.ecl:1:5
          |
        1 | mug(cup{size:1}).
          |     ^^^^^^^^^^^
          |
          = help: move the declaration above this line
    "#]],
    );
}

#[test]
fn what_only_looks_like_a_slip_gets_no_warning() {
    let program = ":- local struct(cup(size:integer, colour)), struct(cup(size:integer, colour)).
        one :- true.
        two.
        tag(Cup{handle:1}, Cup).
        area(R, R ^ pi).
        field(C, Size, V) :- V = C.Size, V is V * 1, member(V, [n is n + 1]).
go :-
one,
two,
tag(a, b).
:- dynamic (:=)/2.
twice(X) := X + X.";
    assert_eq!(run_goal(program, "true").summary(), "");
}

#[test]
fn nothing_far_fetched_is_suggested() {
    for goal in ["cat(_, _)", "go(_, _)", "son(_, _)", "male(_)", "food(_)", "eats(_, _)", "sister(_, _)", "rule(_)"] {
        assert!(!help("", goal).contains("did you mean"), "{goal}: {}", help("", goal));
    }
    check_goals(&[("lenght([], _)", "`length/2`"), ("wrte(_)", "`write/1`"), ("atomLength(a, _)", "`atom_length/2`")]);
}

#[test]
fn no_internal_name_appears_in_a_message() {
    for goal in ["forall(3, true)", "_ is a{b:1}", "call(a{b:1}, 1)", "L = [a], _ = L.size", "X = 3, _ = X.a"] {
        let stderr = run_goal("", goal).stderr;
        assert!(stderr.contains(" --> ") && !stderr.contains('$'), "{stderr}");
    }
    assert!(run_goal("", "L = [a], _ = L.size").stderr.starts_with("type error in [a].size\n"));
}

#[test]
fn subscripts_ranges_and_functions_of_other_languages_lead_to_ours() {
    check_goals(&[
        ("D = _{a:1}, X = D[a]", "`Record.a`"),
        ("X = D[colour]", "`Record.colour`"),
        ("X = D[\"id\"]", "`Record.id`"),
        ("P = person{age:3}, X = P..age", "one dot: `Record.age`"),
        ("D = _{a:1}, X = D..a", "one dot: `Record.a`"),
        ("N is len([1])", "`length(List, N)`"),
        ("N is sqr(4)", "`sqrt`"),
        ("5 is X + 2", "`lib(clpfd)`"),
    ]);
    assert_eq!(help("width(1).", "A = [](7), X is A[width], Y = A[n], Z = X..sup"), "");
    assert_eq!(run_goal(":- lib(clpfd).", "5 #= X + 2, write(X)").stdout, "3");
}
