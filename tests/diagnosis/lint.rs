//! The findings of `reclipse lint` and of `make/0`.

use expect_test::{Expect, expect};

use crate::support::Sandbox;

#[track_caller]
fn check_lint(program: &str, expected: Expect) {
    expected.assert_eq(&Sandbox::new().file("main.ecl", program).run(&["lint", "main.ecl"], "").summary());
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
