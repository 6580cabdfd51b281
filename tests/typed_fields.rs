//! Typed fields: checked in literals when they are read, and in updates when they run.

mod support;

use expect_test::expect;
use support::check;

const PROBE: &str = ":- local struct(pos(x:real, y:real)),
    struct(probe(id:integer, on:boolean, grid:integer[2, 2], code:character[2], label:string[4], place:pos)).";

#[test]
fn a_literal_converts_its_constants() {
    check(
        PROBE,
        r#"writeq(probe{id:1, on:true, grid:[[1, 2], [3, _]], code:"ab", label:"moon", place:pos(1, 2.5)})"#,
        expect![[r#"probe(1, true, []([](1, 2), [](3, _1)), [](a, b), "moon", pos(1.0, 2.5))"#]],
    );
}

#[test]
fn a_wrong_constant_names_struct_field_type_and_value() {
    check(
        PROBE,
        "X = probe{id:2.5}",
        expect![[r#"
        type error in id : 2.5
         --> -e:1:11
          |
        1 | X = probe{id:2.5}
          |           ^^^^^^
          |
          = note: field id of struct probe has type integer, and 2.5 is not of type integer
          = help: a real never becomes an integer by itself; use fix/1, or integer(round(X))
        [exit 2]
    "#]],
    );
    check(
        PROBE,
        "X = probe{grid:[[1, 2], [3]]}",
        expect![[r#"
        type error in grid : [[1, 2], [3]]
         --> -e:1:11
          |
        1 | X = probe{grid:[[1, 2], [3]]}
          |           ^^^^^^^^^^^^^^^^^^
          |
          = note: field grid of struct probe has type integer[2, 2], and [3] is not of type integer[2]
          = help: the number of elements must be 2, not 1
        [exit 2]
    "#]],
    );
}

#[test]
fn an_expression_in_a_literal_gets_a_warning() {
    check(
        PROBE,
        "N = 1, writeq(pos{x:N + 1})",
        expect![[r#"
        pos(1 + 1, _1)warning: field x of struct pos has type real, but this value is stored as written
         --> -e:1:19
          |
        1 | N = 1, writeq(pos{x:N + 1})
          |                   ^^^^^^^
          |
          = help: a literal evaluates nothing; compute the value first
    "#]],
    );
}

#[test]
fn every_kind_of_update_evaluates_and_promotes() {
    check(
        PROBE,
        "P = pos(0.0, 0.0), update_struct(pos, [x:1 + 1], P, Q), writeq([P ^ x := 1 + 1, P.put(x, 1 + 1), Q])",
        expect!["[pos(2.0, 0.0), pos(2.0, 0.0), pos(2.0, 0.0)]"],
    );
}

#[test]
fn every_kind_of_update_is_checked() {
    check(PROBE, "catch((_ = probe{} ^ on := yes), error(E, _), writeq(E))", expect!["type_error(boolean, yes)"]);
    check(PROBE, "catch((_ = probe{}.put(y, far)), error(E, _), writeq(E))", expect!["type_error(real, far)"]);
    check(
        PROBE,
        "catch(update_struct(probe, [place:here], probe{}, _), error(E, _), writeq(E))",
        expect!["type_error(pos, here)"],
    );
    check(
        PROBE,
        r#"catch((_ = probe{} ^ label := "planet"), error(E, _), writeq(E))"#,
        expect![[r#"type_error(string[4], "planet")"#]],
    );
}

#[test]
fn an_update_inside_an_array_is_checked() {
    check(
        PROBE,
        "P = probe{grid:[[1, 2], [3, 4]]}, writeq((P ^ grid ^ elem(2) ^ elem(1) := 4 * 2) ^ grid), catch((_ = P ^ grid ^ elem(1) ^ elem(1) := 0.5), error(E, _), writeq(E))",
        expect!["[]([](1, 2), [](8, 4))type_error(integer, 0.5)"],
    );
}

#[test]
fn a_variable_is_always_accepted() {
    check(PROBE, "P = pos(0.0, 0.0) ^ x := X, X = later, writeq(P)", expect!["pos(later, 0.0)"]);
}

#[test]
fn check_struct_finds_what_unification_let_through() {
    check(
        PROBE,
        "P = probe{id:1, y:Y}, check_struct(P), Y = far, catch(check_struct(P), error(E, _), writeq(E))",
        expect!["type_error(real, far)"],
    );
    check(PROBE, "catch(check_struct(other(1)), error(E, _), writeq(E))", expect!["type_error(struct, other(1))"]);
}

#[test]
fn a_malformed_type_is_refused() {
    check(
        "",
        "catch(local(struct(s(a:integer[1, 2, 3]))), error(E, _), writeq(E))",
        expect!["type_error(field_type, integer[1, 2, 3])"],
    );
    check("", "catch(local(struct(s(a:pos[2]))), error(E, _), writeq(E))", expect!["type_error(field_type, pos[2])"]);
    check(
        "",
        "catch(local(struct(s(a:real[-1]))), error(E, _), writeq(E))",
        expect!["domain_error(not_less_than_zero, -1)"],
    );
}

#[test]
fn a_misspelt_type_gets_a_warning() {
    check(
        "",
        "local(struct(s(a:interger)))",
        expect![[r#"
        warning: the type interger of field a of s is not known
         |
         = note: the field is not checked until a struct has that name
         = help: did you mean `integer`?
    "#]],
    );
}
