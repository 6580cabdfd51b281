//! `:- record` as one more way to declare a struct.

use expect_test::expect;

use crate::support::{Sandbox, check};

const LAMP: &str = ":- lib(record).\n:- record lamp(on:boolean = false, watts:between(1, 200) = 40).\n";

#[test]
fn every_notation_works_on_a_record_and_only_its_predicates_know_the_defaults() {
    check(
        LAMP,
        "default_lamp(L), Watts = L.watts, Up = (L ^ watts := L ^ watts + 20), Pattern = lamp{on:true},
        writeq([L, Watts, Up, Pattern, watts of lamp])",
        expect!["[lamp(false, 40), 40, lamp(false, 60), lamp(true, _1), 2]"],
    );
}

#[test]
fn a_setter_checks_the_declared_type() {
    check(
        LAMP,
        "make_lamp([watts(500)], _)",
        expect![[r#"
        out of range in must_be(between(1, 200), 500)
         --> main.ecl:2:1
          |
        2 | :- record lamp(on:boolean = false, watts:between(1, 200) = 40).
          | ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ in set_lamp_fields/4
          |
          = note: expected between(1, 200), found 500
        [exit 2]
    "#]],
    );
}

#[test]
fn a_bad_declaration_is_an_error_at_its_line() {
    check(
        ":- lib(record).\n:- record lamp(on, 3).\n:- record desk(top, top).\n",
        "true",
        expect![[r#"
        type error in record lamp(on, 3)
         --> main.ecl:2:4
          |
        2 | :- record lamp(on, 3).
          |    ^^^^^^^^^^^^^^^^^^
          |
          = note: expected atom, found 3
        out of range in local struct(desk(top, top))
         --> main.ecl:3:1
          |
        3 | :- record desk(top, top).
          | ^^^^^^^^^^^^^^^^^^^^^^^^
          |
          = note: field top of desk is repeated
        [exit 2]
    "#]],
    );
}

#[test]
fn loading_a_file_again_replaces_its_records() {
    let sandbox = Sandbox::new().file("lamp.ecl", LAMP);
    let goal = "compile(lamp), compile(lamp), findall(L, default_lamp(L), All), writeq(All)";
    assert_eq!(sandbox.run(&["-e", goal], "").summary(), "[lamp(false, 40)]");
}
