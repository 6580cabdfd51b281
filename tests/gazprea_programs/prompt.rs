//! Routines at the prompt, and functions as predicates.

use expect_test::expect;

use crate::support::{Sandbox, check_session};

#[test]
fn callers_get_a_routine_that_is_declared_again_unless_its_entry_fails() {
    let input = "gazprea.\nfunction unit() returns integer = 1;\nfunction ten() returns integer = 10 * unit();
function unit() returns integer = 2;\nten()\nfunction unit() returns integer = 3; [1][unit()]\nten()
function unit() returns real = 0.5;\nten() + unit()\n";
    check_session(
        "",
        input,
        expect![[r#"
        [eclipse 1]: gazprea.

        yes.
        [gazprea 2]: function unit() returns integer = 1;
        [gazprea 3]: function ten() returns integer = 10 * unit();
        [gazprea 4]: function unit() returns integer = 2;
        [gazprea 5]: ten()
        20
        [gazprea 6]: function unit() returns integer = 3; [1][unit()]
        Abort
        [gazprea 7]: ten()
        20
        [gazprea 8]: function unit() returns real = 0.5;
        [gazprea 9]: ten() + unit()
        20.5
        [gazprea 10]: 
        IndexError on line 1: the index 3 is outside an array of length 1
         --> statement:1:42
          |
        1 | function unit() returns integer = 3; [1][unit()]
          |                                          ^^^^^^
    "#]],
    );
}

#[test]
fn routines_at_the_prompt_share_its_variables() {
    let input = "gazprea.\nvar vector<integer> log;\nprocedure note(integer n) { log.push(10 / n); }\nnote(5)
note(2); note(0);\nlog\n(log.len(), \"entry\")\nreal log;\nnote(1)\n";
    check_session(
        "",
        input,
        expect![[r#"
        [eclipse 1]: gazprea.

        yes.
        [gazprea 2]: var vector<integer> log;
        [gazprea 3]: procedure note(integer n) { log.push(10 / n); }
        [gazprea 4]: note(5)
        [gazprea 5]: note(2); note(0);
        Abort
        [gazprea 6]: log
        [2]
        [gazprea 7]: (log.len(), "entry")
        (1, "entry")
        [gazprea 8]: real log;
        [gazprea 9]: note(1)
        Abort
        [gazprea 10]: 
        MathError on line 1: division by zero
         --> statement:1:38
          |
        1 | procedure note(integer n) { log.push(10 / n); }
          |                                      ^^^^^^
          |
          = where: n = 0
          = called from the top level at statement:1: note(0)
        TypeError on line 1: `note` uses `log`, which is no longer of type `vector<integer>`
         --> statement:1:1
          |
        1 | note(1)
          | ^^^^^^^
          |
          = help: declare `note` again
    "#]],
    );
}

#[test]
fn prolog_calls_a_function_with_its_result_last() {
    let library = "struct point (real x, real y);\ninteger first = 1;
function at(integer[*] v, integer i) returns integer = v[i];
function head(integer[*] v) returns integer = at(v, first);
function split(point p) returns tuple(real, vector<real>) = (p.x, p.y);\n";
    let input = "compile(\"lib.gaz\").\nhead([7, 8], X), Y is head([](5)) + 1, split(point{x:1, y:2}, T).
head([7], 8).\nhead([a], X).\nhead([], X).\ncatch(head([], _), error(E, _), true).\n";
    expect![[r#"
        [eclipse 1]: compile("lib.gaz").

        yes.
        [eclipse 2]: head([7, 8], X), Y is head([](5)) + 1, split(point{x:1, y:2}, T).

        X = 7
        Y = 6
        T = tuple(1.0, [](2.0))
        yes.
        [eclipse 3]: head([7], 8).

        no (more) solution.
        [eclipse 4]: head([a], X).
        Abort
        [eclipse 5]: head([], X).
        Abort
        [eclipse 6]: catch(head([], _), error(E, _), true).

        E = gazprea_error('IndexError', "the index 1 is outside an array of length 0")
        yes.
        [eclipse 7]: 
        type error in head([a], X)
         --> query:1:1
          |
        1 | head([a], X).
          | ^^^^^^^^^^^^
          |
          = note: expected integer[*], found [a]
          = note: it is Gazprea's `function head(integer[*]) returns integer`
        out of range in head([], X)
         --> query:1:1
          |
        1 | head([], X).
          | ^^^^^^^^^^^
          |
          = note: IndexError on line 3: the index 1 is outside an array of length 0
          = note: it arose at lib.gaz:3, in at
          = note: called from head at lib.gaz:4: at(v, first)
    "#]]
    .assert_eq(&Sandbox::new().file("lib.gaz", library).run(&[], input).summary());
}

#[test]
fn a_function_that_displaces_a_predicate_says_so() {
    let input = "gazprea.\nfunction own() returns integer = 2;\nfunction own() returns integer = 3;
function throw() returns integer = 1;\neclipse;\nown(X).\n";
    check_session(
        "own(1).",
        input,
        expect![[r#"
        [eclipse 1]: gazprea.

        yes.
        [gazprea 2]: function own() returns integer = 2;
        [gazprea 3]: function own() returns integer = 3;
        [gazprea 4]: function throw() returns integer = 1;
        [gazprea 5]: eclipse;
        [eclipse 6]: own(X).

        X = 3
        yes.
        [eclipse 7]: 
        warning: for Prolog, this function replaces the predicate own/1
         --> statement:1:10
          |
        1 | function own() returns integer = 2;
          |          ^^^
        warning: Prolog cannot call this function, since throw/1 cannot be defined
         --> statement:1:10
          |
        1 | function throw() returns integer = 1;
          |          ^^^^^
    "#]],
    );
}
