//! Atoms, strings and characters.

mod support;

use expect_test::{Expect, expect};
use support::{check, check_session};

/// Prints a line for each goal: every value that it gives `X`, or the error that it raises.
#[track_caller]
fn check_answers(preamble: &str, goals: &[&str], expected: Expect) {
    let show = "show(X, Goal) :- catch(findall(X, Goal, All), error(All, _), true), writeq(All), nl.";
    let calls: Vec<String> = goals.iter().map(|goal| format!("show(X, ({goal}))")).collect();
    check(&format!("{preamble}\n{show}\nmain :- {}.", calls.join(", ")), "main", expected);
}

#[test]
fn positions_count_characters() {
    let goals = [
        r#"string_length("größe", X)"#,
        r#"substring("größe", 2, 2, _, X)"#,
        r#"substring("größe", "e", X)"#,
        r#"string_char(X, "é-é", é)"#,
        "atom_concat(X, _, αβ)",
        "upcase_atom(größe, X)",
    ];
    check_answers(
        "",
        &goals,
        expect![[r#"
        [5]
        ["öß"]
        [5]
        [1, 3]
        ['', α, αβ]
        ['GRÖSSE']
    "#]],
    );
}

#[test]
fn a_long_text_is_indexed_like_a_short_one() {
    let goals =
        ["length(L, 99), maplist(=(λ), L), atom_chars(A, [a|L]), concat_atom([A, A], B), sub_atom(B, X, _, _, a)"];
    check_answers(
        "",
        &goals,
        expect![[r#"
        [0, 100]
    "#]],
    );
}

#[test]
fn sub_atom_has_every_mode() {
    let goals = [
        "sub_atom(ab, _, _, _, X)",
        "sub_atom(abc, _, 2, _, X)",
        "sub_atom(abc, 1, _, _, X)",
        "sub_atom(abc, _, _, 1, X)",
        "sub_atom(aaa, X, _, _, aa)",
        "sub_atom(abc, X, X, _, _)",
        "sub_atom(abc, 2, 2, _, X)",
    ];
    check_answers(
        "",
        &goals,
        expect![[r#"
        ['', a, ab, '', b, '']
        [ab, bc]
        ['', b, bc]
        [ab, b, '']
        [0, 1]
        [0, 1]
        []
    "#]],
    );
}

#[test]
fn the_last_answer_leaves_no_choice_point() {
    check_session(
        "",
        "sub_atom(hello, B, _, _, h), atom_concat(X, lo, hello), char_type(D, digit(7)).\n",
        expect![[r#"
            [eclipse 1]: sub_atom(hello, B, _, _, h), atom_concat(X, lo, hello), char_type(D, digit(7)).

            B = 0
            X = hel
            D = '7'
            yes.
            [eclipse 2]: 
        "#]],
    );
}

#[test]
fn texts_join_and_split() {
    let goals = [
        r#"join_string([a, "b", 1.5, 1_3], ", ", X)"#,
        "atomic_list_concat(X, ', ', 'a, b, ')",
        r#"split_string(" a  b ", " ", " ", X)"#,
        r#"split_string("a, b ,", ", ", " ", X)"#,
        r#"text_concat(ab, "c", X)"#,
        "atomic_list_concat([a, _], X)",
    ];
    check_answers(
        "",
        &goals,
        expect![[r#"
        ["a, b, 1.5, 1_3"]
        [[a, b, '']]
        [["a", "b"]]
        [["a", "", "b", "", ""]]
        ["abc"]
        instantiation_error
    "#]],
    );
}

#[test]
fn numbers_convert_or_fail() {
    let goals = [
        r#"number_string(X, "12abc")"#,
        "atom_number('-0.5', X)",
        r#"number_codes(X, " 12")"#,
        "name(X, [49, 50])",
        "number_chars(X, [a])",
    ];
    check_answers(
        "",
        &goals,
        expect![[r#"
        []
        [-0.5]
        [12]
        [12]
        syntax_error(illegal_number)
    "#]],
    );
}

#[test]
fn only_an_iso_module_refuses_a_number_for_an_atom() {
    let goals = ["atom_chars(12, X)", "atom_concat(a, 1, X)", "sub_atom(abc, -1, _, _, X)"];
    check_answers(
        "",
        &goals,
        expect![[r#"
        [['1', '2']]
        [a1]
        []
    "#]],
    );
    check_answers(
        ":- lib(iso).",
        &goals,
        expect![[r#"
        type_error(atom,12)
        type_error(atom,1)
        domain_error(not_less_than_zero,-1)
    "#]],
    );
}

#[test]
fn characters_have_types() {
    let goals = [
        "char_type(X, xdigit(11))",
        "char_type('Q', upper(X))",
        "code_type(0'7, digit(X))",
        "char_type(X, paren)",
        "char_type(a, vowel(X))",
    ];
    check_answers(
        "",
        &goals,
        expect![[r#"
        ['B', b]
        [q]
        [7]
        ['(', ')', '[', ']', '{', '}']
        domain_error(char_type, vowel(_1))
    "#]],
    );
}

#[test]
fn an_atom_for_a_string_is_explained() {
    check(
        "",
        "string_length(abc, _)",
        expect![[r#"
        type error in string_length(abc, _1)
         --> -e:1:1
          |
        1 | string_length(abc, _)
          | ^^^^^^^^^^^^^^^^^^^^^
          |
          = note: expected string, found abc
          = help: atom_string/2 converts an atom or a string
        [exit 2]
    "#]],
    );
}

#[test]
fn substring_tests_any_given_position() {
    check("", r#"substring("abcabc", "bc", 5), \+ substring("abcabc", "bc", 4), write(yes)"#, expect!["yes"]);
}
