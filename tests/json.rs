//! Reading and writing JSON.

mod support;

use expect_test::expect;
use support::{Sandbox, check};

#[test]
fn text_and_numbers_keep_their_values() {
    check(
        "",
        r#"atom_json_dict('["\\ud83c\\udf32", -12345678901234567890123, 1E3, {"1": null}]', V, [default_tag(t)]), writeq(V)"#,
        expect![[r#"["🌲", -12345678901234567890123, 1000.0, t{'1':null}]"#]],
    );
}

#[test]
fn what_does_not_fit_the_width_takes_a_line_for_each_member() {
    check(
        "",
        r#"json_write_dict(output, t{id:7, tags:[alpha, beta], rows:[t{}, [1.0e20, 0.5], "a long enough string"]}, [width(32)])"#,
        expect![[r#"
            {
              "id":7,
              "rows": [
                {},
                [1.0e+20, 0.5 ],
                "a long enough string"
              ],
              "tags": ["alpha", "beta" ]
            }"#]],
    );
}

#[test]
fn options_name_the_tag_and_the_constants() {
    check(
        "",
        "atom_json_dict(A, disc{on:yes, lid:nil}, [tag(kind), true(yes), null(nil)]), atom_json_dict(A, D, [tag(kind)]), writeq(A - D)",
        expect![[r#"'{"kind":"disc", "lid":null, "on":true}' - disc{lid:null, on:true}"#]],
    );
}

#[test]
fn malformed_text_has_a_line_and_a_column() {
    check(
        "",
        r"atom_json_dict('[1,\n  2 3]', _, [])",
        expect![[r#"
        unexpected token in atom_json_dict('[1,\n  2 3]', _1, [])
         --> -e:1:1
          |
        1 | atom_json_dict('[1,\n  2 3]', _, [])
          | ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
          |
          = note: JSON syntax error at line 2, column 5: array values must be followed by a comma to add a new value or a squared bracket to end the array
        [exit 2]
    "#]],
    );
}

#[test]
fn a_second_value_in_an_atom_is_malformed() {
    check(
        "",
        "catch(atom_json_dict('1 2', _, []), error(E, _), writeq(E))",
        expect!["syntax_error(json(illegal_json))"],
    );
}

#[test]
fn a_repeated_key_is_an_error() {
    check(
        "",
        r#"catch(atom_json_dict('{"a": 1, "a": 2}', _, []), error(E, _), writeq(E))"#,
        expect!["duplicate_key(a)"],
    );
}

#[test]
fn nothing_is_written_of_a_term_that_has_no_json_form() {
    check(
        "",
        "catch(json_write_dict(output, [1, f(x)]), error(E, _), writeq(E))",
        expect!["type_error(json_term, f(x))"],
    );
    check(
        "",
        "catch((X is inf, json_write_dict(output, [X])), error(E, _), writeq(E))",
        expect!["type_error(json_term, 1.0Inf)"],
    );
    check(
        "",
        "L = [L], catch(json_write_dict(output, L), error(type_error(Kind, _), _), writeq(Kind))",
        expect!["json_term"],
    );
}

#[test]
fn depth_is_no_limit() {
    let program = "nest(0, T, T) :- !.
nest(N, T, U) :- M is N - 1, nest(M, [t{k:T}], U).";
    check(
        program,
        "nest(40000, 1, T), atom_json_dict(S, T, [width(0), as(string)]), atom_json_dict(S, U, [default_tag(t)]), T == U, write(same)",
        expect!["same"],
    );
}

#[test]
fn a_stream_goes_on_after_a_line_that_is_malformed() {
    let sandbox = Sandbox::new().file("log.json", "{\"n\": 1} 2\n[\"open\n[3]\n\n");
    let goal = "open('log.json', read, S), repeat,
        catch(json_read_dict(S, V, [end_of_file(end)]), error(_, context(_, [_, _, note(V)])), true), writeln(V), V == end";
    expect![[r#"
        _1{n:1}
        2
        JSON syntax error at line 2, column 2 of log.json: this string is never closed
        [3]
        end
    "#]]
    .assert_eq(&sandbox.run(&["-e", goal], "").summary());
}

#[test]
fn a_column_counts_from_the_start_of_the_line() {
    let goal =
        r#"open(string("1\n22 [x]"), read, S), json_read_dict(S, _), json_read_dict(S, _), json_read_dict(S, _)"#;
    let message = support::run_goal("", goal).summary();
    assert!(message.contains("line 2, column 5"), "{message}");
}

#[test]
fn the_current_output_has_a_name() {
    check("", "with_output_to(string(S), json_write_dict(current_output, t{a:1})), write(S)", expect![[r#"{"a":1}"#]]);
}

#[test]
fn a_value_whose_shared_parts_would_fill_the_memory_is_refused() {
    let goal = "( for(_, 1, 60), fromto(1, Part, [Part, Part], Value) do true ),
        catch(atom_json_dict(_, Value, [width(0)]), error(E, _), writeq(E))";
    check("", goal, expect!["resource_error(memory)"]);
}
