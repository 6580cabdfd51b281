//! What Mercury's reference manual says that `^` and `:=` are equivalent to.

use expect_test::expect;

use super::check_main;

/// Every function only records its call, so two expressions are equal just if they make the same calls.
const RECORDERS: &str = r#"
:- type call ---> term ; value ; a ; b ; c ; called(string, list(call)).
field(T) = called("field", [T]).
field(A, T) = called("field", [A, T]).
field1(A, T) = called("field1", [A, T]).
field2(A, T) = called("field2", [A, T]).
field2(A, B, T) = called("field2", [A, B, T]).
'field :='(T, V) = called("field :=", [T, V]).
'field :='(A, T, V) = called("field :=", [A, T, V]).
'field1 :='(A, T, V) = called("field1 :=", [A, T, V]).
'field2 :='(A, T, V) = called("field2 :=", [A, T, V]).
"#;

#[track_caller]
fn assert_equivalent(expression: &str, goals_for_result: &str) {
    let program = format!(
        "{RECORDERS}
        main(!IO) :-
            {{Term, FieldValue, Arg, Arg1, Arg2, Arg3}} = {{term, value, a, a, b, c}},
            {goals_for_result},
            ( if Result = ({expression}), Result = called(_, _) then print_line(\"same\", !IO)
              else print_line({{Result, ({expression})}}, !IO) )."
    );
    let run = super::module(&program).run(&["mercury", "m.m"], "");
    assert_eq!((run.stdout.as_str(), run.status), ("same\n", Some(0)), "{expression}: {}", run.stderr);
}

#[test]
fn a_selection_is_a_call_with_the_record_last() {
    assert_equivalent("Term ^ field", "Result = field(Term)");
    assert_equivalent("Term ^ field(Arg)", "Result = field(Arg, Term)");
    assert_equivalent("Term ^ field1(Arg1) ^ field2(Arg2, Arg3)", "Result = field2(Arg2, Arg3, field1(Arg1, Term))");
}

#[test]
fn an_update_is_a_call_with_the_record_and_the_value_last() {
    assert_equivalent("Term ^ field := FieldValue", "Result = 'field :='(Term, FieldValue)");
    assert_equivalent("Term ^ field(Arg) := FieldValue", "Result = 'field :='(Arg, Term, FieldValue)");
}

#[test]
fn a_nested_update_selects_inwards_and_updates_outwards() {
    assert_equivalent(
        "Term ^ field1(Arg1) ^ field2(Arg2) := FieldValue",
        "OldField1 = field1(Arg1, Term),
        NewField1 = 'field2 :='(Arg2, OldField1, FieldValue),
        Result = 'field1 :='(Arg1, Term, NewField1)",
    );
}

#[test]
fn the_rules_apply_again_to_the_rest_of_a_field_list() {
    assert_equivalent("Term ^ field(Arg) ^ field ^ field1(Arg2)", "Result = field(Arg, Term) ^ field ^ field1(Arg2)");
    assert_equivalent(
        "Term ^ field(Arg) ^ field ^ field1(Arg2) := FieldValue",
        "Old = field(Arg, Term), New = (Old ^ field ^ field1(Arg2) := FieldValue), Result = 'field :='(Arg, Term, New)",
    );
}

#[test]
fn the_fields_of_a_type_are_such_functions() {
    check_main(
        ":- type t ---> t(inner :: u, n :: int).
        :- type u ---> u(k :: int).
        main(!IO) :-
            T = t(u(1), 2),
            print_line({T ^ inner ^ k, k(inner(T))}, !IO),
            print_line({T ^ inner ^ k := 5, 'inner :='(T, 'k :='(inner(T), 5))}, !IO),
            print_line(list.map(n, [T, T ^ n := 3]), !IO).",
        expect![[r#"
            {1, 1}
            {t(u(5), 2), t(u(5), 2)}
            [2, 3]
        "#]],
    );
}

#[test]
fn grammar_goals_and_state_variables_make_the_same_calls() {
    let program = format!(
        "{RECORDERS}
        hidden(X) --> X =^ field(a), ^ field1(b) ^ field2(c) := value.
        named(X, !S) :- X = !.S ^ field(a), !S ^ field1(b) ^ field2(c) := value.
        plain(S ^ field(a), S, S ^ field1(b) ^ field2(c) := value).
        main(!IO) :- hidden(X, term, S), named(X, term, S), plain(X, term, S), print_line(S, !IO)."
    );
    check_main(
        &program,
        expect![[r#"
        called("field1 :=", [b, term, called("field2 :=", [c, called("field1", [b, term]), value])])
    "#]],
    );
}

#[test]
fn an_update_needs_a_visible_update_function() {
    check_main(
        "twice(N) = 2 * N.\nmain(!IO) :- print_line(1 ^ twice := 4, !IO).",
        expect![[r#"
        referring to an undefined procedure in 1 ^ twice := 4
         --> m.m:3:25
          |
        3 | main(!IO) :- print_line(1 ^ twice := 4, !IO).
          |                         ^^^^^^^^^^^^^^
          |
          = note: there is no function 'twice :='/2
        [exit 2]
    "#]],
    );
}
