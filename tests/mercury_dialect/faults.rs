//! Errors and the tracer show the source as it was written, and what is left out is refused before anything runs.

use expect_test::expect;

use super::{check_main, module};

const TILL: &str = ":- type till ---> till(cash :: int, sales :: int).
mean(T) = T ^ cash / T ^ sales.
level(!T) :-
    !T ^ cash := mean(!.T) + 1.";

#[test]
fn what_is_left_out_is_refused_by_name_and_nothing_runs() {
    for (item, topic) in [
        (":- typeclass shown(T) where [].", "type classes"),
        (":- pred p(T::in) is det <= shown(T).", "type classes"),
        (r#":- pragma foreign_decl("C", "int n;")."#, "foreign code"),
        (":- type box ---> some [T] box(T).", "existential types"),
        (":- import_module bitmap.", "further modules"),
        (":- module inner.", "further modules"),
        (":- mutable(n, int, 0, ground, []).", "mutable variables"),
        (":- type t ---> t(int) where equality is same.", "user-defined equality"),
        ("p(X) :- ( try [] q(X) then true catch_any _ -> true ).", "try goals"),
        ("byte = 255u8.", "unsigned and sized integers"),
    ] {
        let run = module(&format!("main(!IO) :- print_line(1, !IO).\n{item}")).run(&["mercury", "m.m"], "");
        assert!(run.stderr.contains(&format!("leaves out Mercury's {topic}")), "{item}: {}", run.stderr);
        assert!(run.stderr.contains("--> m.m:3:"), "{item}: {}", run.stderr);
        assert_eq!((run.stdout.as_str(), run.status), ("", Some(2)), "{item}");
    }
}

#[test]
fn an_error_shows_the_expression_and_each_caller() {
    check_main(
        &format!(
            "{TILL}
twice(Step, !T) :- Step(!T), Step(!T).
main(!IO) :-
    twice((pred(!.T::in, !:T::out) is det :- level(!T), level(!T)), till(9, 0), T),
    print_line(T, !IO)."
        ),
        expect![[r#"
            arithmetic exception in 9 / 0
             --> m.m:3:11
              |
            3 | mean(T) = T ^ cash / T ^ sales.
              |           ^^^^^^^^^^^^^^^^^^^^ in mean/2
              |
              = where: T ^ cash = 9
              = where: T ^ sales = 0
              = note: division by zero
              = called from level/2 at m.m:5: mean(!.T)
              = called from a lambda at m.m:8: level(!T)
              = called from twice/3 at m.m:6: Step(!T)
              = called from main/2 at m.m:8: twice((pred(!.T::in, !:T::out) is det :- level(!T), level(!T)), till(9, ...
            [exit 2]
        "#]],
    );
}

#[test]
fn an_error_in_the_last_goal_of_main_has_its_place() {
    check_main(
        "main(!IO) :-\n    nl(!IO),\n    format(\"%d\", [s(\"one\")], !IO).",
        expect![[r#"

        out of range in format("%d", [s("one")])
         --> m.m:4:5
          |
        4 |     format("%d", [s("one")], !IO).
          |     ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ in main/2
          |
          = note: the items do not match the directives, in number or in kind
        [exit 2]
    "#]],
    );
    check_main(
        "main(!IO) :-\n    error(\"stuck\").",
        expect![[r#"
        uncaught exception in throw(software_error("stuck"))
         --> m.m:3:5
          |
        3 |     error("stuck").
          |     ^^^^^^^^^^^^^^ in main/2
        [exit 2]
    "#]],
    );
}

#[test]
fn a_goal_that_would_need_reordering_says_so() {
    check_main(
        "main(!IO) :-\n    print_line(X + 1, !IO),\n    X = 1.",
        expect![[r#"
        instantiation fault in X + 1
         --> m.m:3:16
          |
        3 |     print_line(X + 1, !IO),
          |                ^^^^^
          |
          = note: X has no value yet: goals run from left to right here, and this one would need reordering
          = help: put the goal that gives the value before those that use it
        [exit 2]
    "#]],
    );
}

#[test]
fn an_unknown_atom_is_blamed_on_its_goal() {
    check_main(
        "main(!IO) :-\n    nl(!IO),\n    foldl(print_lime, [1], !IO).",
        expect![[r#"
        referring to an undefined procedure in foldl(print_lime, [1], !IO)
         --> m.m:4:5
          |
        4 |     foldl(print_lime, [1], !IO).
          |     ^^^^^^^^^^^^^^^^^^^^^^^^^^^
          |
          = note: there is no function or constructor print_lime/0
          = help: did you mean `print_line`?
        [exit 2]
    "#]],
    );
}

#[test]
fn an_update_is_no_goal_and_a_constructor_has_its_arity() {
    check_main(
        &format!("{TILL}\nempty(T) :- T ^ cash := 0.\nmain(!IO) :- print(till(1), !IO)."),
        expect![[r#"
        calling an undefined procedure T ^ cash := 0 in module m
         --> m.m:6:13
          |
        6 | empty(T) :- T ^ cash := 0.
          |             ^^^^^^^^^^^^^
          |
          = note: there is no predicate :=/2
          = help: an update is a value: write `New = Old ^ field := Value`, or `!Name ^ field := Value`
        referring to an undefined procedure in till(1)
         --> m.m:7:20
          |
        7 | main(!IO) :- print(till(1), !IO).
          |                    ^^^^^^^
          |
          = note: there is no function or constructor till/1
          = help: there is a constructor till/2
        [exit 2]
    "#]],
    );
}

#[test]
fn a_lambda_cannot_set_a_state_variable_from_outside() {
    check_main(
        "main(!IO) :- P = ((pred) is det :- nl(!IO)), call(P).",
        expect![[r#"
        out of range in !IO
         --> m.m:2:39
          |
        2 | main(!IO) :- P = ((pred) is det :- nl(!IO)), call(P).
          |                                       ^^^
          |
          = note: a lambda can read a state variable from outside, but not set it
        [exit 2]
    "#]],
    );
}

#[test]
fn a_main_that_fails_can_be_asked_why() {
    let sandbox = module(":- type t ---> none ; one(n :: int).\nmain(!IO) :- T = none, print_line(T ^ n, !IO).");
    expect![[r#"
        main/2 failed
         |
         = note: determinism is not checked, so a det goal can fail
         = help: to see which, run it again as `reclipse m.m -e 'why_not(main(io, _))'`
        [exit 1]
    "#]]
    .assert_eq(&sandbox.run(&["mercury", "m.m"], "").summary());
    expect![[r#"
        main(io, _) fails
          clause 1 (m.m:3) gets as far as T ^ n (m.m:3)
            none ^ n fails
              none has no field n
    "#]]
    .assert_eq(&sandbox.run(&["m.m", "-e", "why_not(main(io, _))"], "").summary());
}

#[test]
fn the_tracer_shows_fields_and_the_line_that_each_goal_came_from() {
    let sandbox = module(&format!("{TILL}\nmain(!IO) :- level(till(8, 2), _)."));
    let run = sandbox.run(&["m.m", "-e", "trace(main(io, _))"], &"c\n".repeat(20));
    expect![[r#"
        (1) 1 CALL  main(io, _1)   %> creep
        (2) 2 CALL  level(till(8, 2), _2)   %> creep
        (3) 3 CALL  mean(till(8, 2), _3)   %> creep
        (4) 4 CALL  till(8, 2) ^ cash   %> creep
        (4) 4 EXIT  till(8, 2) ^ cash = 8   %> creep
        (5) 4 CALL  till(8, 2) ^ sales   %> creep
        (5) 4 EXIT  till(8, 2) ^ sales = 2   %> creep
        (6) 4 CALL  8 / 2   %> creep
        (6) 4 EXIT  8 / 2 = 4   %> creep
        (3) 3 EXIT  mean(till(8, 2), 4)   %> creep
        (7) 3 CALL  _4 is 4 + 1   %> creep
        (7) 3 EXIT  5 is 4 + 1   %> creep
        (8) 3 CALL  till(8, 2) ^ cash := 5   %> creep
        (8) 3 EXIT  till(8, 2) ^ cash := 5 = till(5, 2)   %> creep
        (2) 2 EXIT  level(till(8, 2), till(5, 2))   %> creep
        (1) 1 EXIT  main(io, io)   %> creep
        % m.m:5: mean(!.T)
        % m.m:3: T ^ cash
        % m.m:3: T ^ sales
        % m.m:3: T ^ cash / T ^ sales
        % m.m:5: mean(!.T) + 1
        % m.m:5: !T ^ cash := mean(!.T) + 1
    "#]]
    .assert_eq(&run.summary().lines().flat_map(|line| [line.trim_start(), "\n"]).collect::<String>());
}

#[test]
fn the_tracer_shows_the_library_as_it_is_written() {
    let sandbox = module(
        r#"main(!IO) :- _ = list.map(int_to_string, 1 .. 2), M = map.init ^ elem(1) := "a" ++ "b",
            _ = map.delete(M, 1), list.index0([], 0, _)."#,
    );
    let run = sandbox.run(&["m.m", "-e", "trace(main(io, _))"], &"c\n".repeat(20));
    expect![[r#"
        (1) 1 CALL  main(io, _1)   %> creep
        (2) 2 CALL  1 .. 2   %> creep
        (2) 2 EXIT  1 .. 2 = [1, 2]   %> creep
        (3) 2 CALL  list.map(string.int_to_string, [1, 2], _2)   %> creep
        (3) 2 EXIT  list.map(string.int_to_string, [1, 2], ["1", "2"])   %> creep
        (4) 2 CALL  map.init(_3)   %> creep
        (4) 2 EXIT  map.init('$map'(t))   %> creep
        (5) 2 CALL  "a" ++ "b"   %> creep
        (5) 2 EXIT  "a" ++ "b" = "ab"   %> creep
        (6) 2 CALL  '$map'(t) ^ elem(1) := "ab"   %> creep
        (6) 2 EXIT  '$map'(t) ^ elem(1) := "ab" = '$map'(t(1, 1 - "ab", 1, t, t))   %> creep
        (7) 2 CALL  map.delete('$map'(t(1, 1 - "ab", 1, t, t)), 1)   %> creep
        (7) 2 EXIT  map.delete('$map'(t(1, 1 - "ab", 1, t, t)), 1) = '$map'(t)   %> creep
        (8) 2 CALL  list.index0([], 0, _4)   %> creep
        (8) 2 FAIL  list.index0([], 0, _4)   %> creep
        (1) 1 FAIL  main(io, _1)   %> creep
        % m.m:2: 1 .. 2
        % m.m:2: list.map(int_to_string, 1 .. 2)
        % m.m:2: map.init
        % m.m:2: "a" ++ "b"
        % m.m:2: map.init ^ elem(1) := "a" ++ "b"
        % m.m:3: map.delete(M, 1)
        % m.m:3: list.index0([], 0, _)
        [exit 1]
    "#]]
    .assert_eq(&run.summary().lines().flat_map(|line| [line.trim_start(), "\n"]).collect::<String>());
}

#[test]
fn a_name_like_no_other_may_be_of_the_library() {
    check_main(
        r#"main(!IO) :- word_wrap("a b", 1, Text), print(Text, !IO)."#,
        expect![[r#"
        calling an undefined procedure word_wrap("a b", 1, Text) in module m
         --> m.m:2:14
          |
        2 | main(!IO) :- word_wrap("a b", 1, Text), print(Text, !IO).
          |              ^^^^^^^^^^^^^^^^^^^^^^^^^
          |
          = note: there is no predicate word_wrap/3
          = note: if it is in Mercury's library: reclipse leaves out all but the everyday part
        [exit 2]
    "#]],
    );
}
