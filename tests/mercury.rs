//! Selection with `^` and update with `:=`.

mod support;

use expect_test::expect;
use support::{Sandbox, check};

const SHAPES: &str = ":- local struct(point(x, y)), struct(disc(centre:point, radius)).";

#[test]
fn a_known_field_is_reached_by_unification() {
    let program = ":- local struct(point(x, y)).
:- dynamic top/2.
top(P, Y) :- Y = P ^ y.";
    check(
        program,
        "clause(top(_, _), Body), writeq(Body)",
        expect!["nonvar(_1), _1 = point(_2, _3) -> true ; '$select'(y, _1, _3)"],
    );
}

#[test]
fn updates_chain_and_cross_inheritance() {
    check(
        SHAPES,
        "D = disc(point(0, 0), 1), writeq((D ^ x := 5) ^ centre ^ y := D ^ radius)",
        expect!["disc(point(5, 1), 1)"],
    );
}

#[test]
fn a_dict_that_has_the_key_serves_as_well() {
    check(SHAPES, r"D = t{x:1}, writeq([D ^ x, D ^ x := 2]), \+ _ = D ^ y, \+ _ = D ^ y := 2", expect!["[1, t{x:2}]"]);
}

#[test]
fn a_number_after_the_fields_is_an_exponent() {
    check(SHAPES, "P = point(3, 4), N is P ^ x ^ 2 + P ^ y ^ 2, writeq(N)", expect!["25"]);
}

#[test]
fn more_structs_than_are_inlined_share_a_field() {
    let program = ":- local struct(a(id)), struct(b(id)), struct(c(id)), struct(d(id)), struct(e(k, id)).";
    check(
        program,
        "findall(I, (member(S, [a(1), d(2), e(0, 3), f(4)]), I = S ^ id), L), writeq(L)",
        expect!["[1, 2, 3]"],
    );
}

#[test]
fn the_variables_of_a_selection_do_not_group_solutions() {
    check(SHAPES, "setof(X, P ^ (member(P, [point(2, a), point(1, b)]), X = P ^ x), L), writeq(L)", expect!["[1, 2]"]);
}

#[test]
fn an_unknown_later_field_is_an_error() {
    check(
        SHAPES,
        "X = D ^ centre ^ z",
        expect![[r#"
        named object does not exist in D ^ centre ^ z
         --> -e:1:5
          |
        1 | X = D ^ centre ^ z
          |     ^^^^^^^^^^^^^^
          |
          = note: there is no function z/2
          = note: no visible struct has the field z, and field(z/0) is not declared
          = help: for a key of a dict, write elem(z)
        [exit 2]
    "#]],
    );
}

#[test]
fn an_unknown_updated_field_names_its_function() {
    check(
        SHAPES,
        "X = D ^ radios := 2",
        expect![[r#"
        named object does not exist in D ^ radios := 2
         --> -e:1:5
          |
        1 | X = D ^ radios := 2
          |     ^^^^^^^^^^^^^^^
          |
          = note: there is no function 'radios :='/3
          = note: no visible struct has the field radios, and field(radios/0) is not declared
          = help: did you mean `radius`?
        [exit 2]
    "#]],
    );
}

#[test]
fn a_variable_is_an_instantiation_fault() {
    check(
        SHAPES,
        "X = D ^ radius := 2",
        expect![[r#"
        instantiation fault in D ^ radius := 2
         --> -e:1:5
          |
        1 | X = D ^ radius := 2
          |     ^^^^^^^^^^^^^^^
          |
          = note: what stands before the ^ is still unbound
        [exit 2]
    "#]],
    );
}

#[test]
fn a_defined_update_overrides_that_of_a_struct() {
    let program = ":- local struct(tank(name)).
(T ^ name := N) = T.put(name, N) :- atom(N).";
    check(program, r"T = tank(a), \+ _ = T ^ name := 1, writeq((T ^ name := b) ^ name)", expect!["b"]);
}

#[test]
fn a_defined_field_may_use_itself() {
    let program = "[] ^ size = 0.
[_|Rest] ^ size = N :- N is Rest ^ size + 1.";
    check(program, "L = [a, b, c], writeq(L ^ size)", expect!["3"]);
}

#[test]
fn elem_fails_outside_and_adds_a_key() {
    check(
        "",
        r"L = [a, b], A = [](a), D = t{}, \+ _ = L ^ elem(3), \+ _ = A ^ elem(0) := z, \+ _ = D ^ elem(k), writeq([L ^ elem(1 + 1) := z, D ^ elem(k) := 1])",
        expect!["[[a, z], t{k:1}]"],
    );
}

#[test]
fn a_grammar_rule_selects_and_updates_along_a_path() {
    let program = ":- local struct(point(x, y)), struct(disc(centre, radius)).
flip --> Y =^ centre ^ y, ^ centre ^ x := Y.";
    check(program, "flip(disc(point(0, 7), 1), D), writeq(D)", expect!["disc(point(7, 7), 1)"]);
}

#[test]
fn an_exported_field_needs_no_exported_predicates() {
    let sandbox =
        Sandbox::new().file("sizes.ecl", ":- module(sizes).\n:- export field(half/0).\nhalf(N, H) :- H is N // 2.");
    let run = sandbox
        .file("main.ecl", ":- use_module(sizes).")
        .run(&["-f", "main.ecl", "-e", "N = 8, half(2, H), writeq(N ^ half - H)"], "");
    expect!["4 - 1"].assert_eq(&run.summary());
}

#[test]
fn a_grammar_rule_cannot_select_an_unknown_field() {
    check(
        ":- local struct(tally(hits)).\npeek(N) --> N =^ hist.",
        "true",
        expect![[r#"
        named object does not exist in N =^ hist
         --> main.ecl:2:13
          |
        2 | peek(N) --> N =^ hist.
          |             ^^^^^^^^^
          |
          = note: there is no function hist/2
          = note: no visible struct has the field hist, and field(hist/0) is not declared
          = help: did you mean `hits`?
        [exit 2]
    "#]],
    );
}

#[test]
fn a_caret_that_just_misses_being_a_selection_gets_a_warning() {
    let run = support::run_goal(SHAPES, "_ = [P ^ x ** 2, P ^ y[1], Ps[1] ^ x, P ^ z ** 2, Ps[1] ^ 2]").summary();
    let advice: Vec<&str> = run.lines().filter_map(|line| line.strip_prefix("  = help: ")).collect();
    let expected = [
        "write `(Term ^ field) ** Exponent`",
        "write `Term ^ field ^ elem(Index)`",
        "write `Array ^ elem(Index) ^ field`",
    ];
    assert_eq!(advice, expected);
}
