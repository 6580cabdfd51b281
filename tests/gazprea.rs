//! Gazprea's notation, in files and at its prompt.

mod support;

use expect_test::{Expect, expect};
use support::{Run, Sandbox, check_session, project_path};

const TYPES: &str = "struct Size (integer wide, real high) size; struct Box (Size inner, integer[3] marks) box;\n";

fn run(program: &str) -> Run {
    Sandbox::new().file("main.gaz", program).run(&["gazprea", "main.gaz"], "")
}

#[track_caller]
fn check(program: &str, expected: Expect) {
    expected.assert_eq(&run(program).summary());
}

/// What each expression prints, after [`TYPES`].
#[track_caller]
fn check_values(cases: &[(&str, &str)]) {
    let statements: String =
        cases.iter().map(|(value, _)| format!("{value} -> std_output; '\\n' -> std_output;")).collect();
    let expected: String = cases.iter().map(|(_, printed)| format!("{printed}\n")).collect();
    assert_eq!(run(&format!("{TYPES}{statements}")).summary(), expected);
}

/// The first line of the error that each statement ends in, after [`TYPES`].
#[track_caller]
fn check_errors(cases: &[(&str, &str)]) {
    for (statement, expected) in cases {
        let run = run(&format!("{TYPES}{statement}"));
        let title = run.stderr.lines().next().unwrap_or_default().replace(" on line 2", "");
        assert_eq!((&title[..], run.status), (*expected, Some(2)), "for {statement}");
    }
}

#[test]
fn arithmetic_follows_the_specification() {
    check_values(&[
        ("-7 / 2", "-3"),
        ("-7 % 2", "-1"),
        ("2 ^ 3 ^ 2", "512"),
        ("-2 ^ 2", "4"),
        ("2 ^ -1", "0"),
        ("2147483647 + 1", "-2147483648"),
        ("1 / 4.0 + .5", "0.75"),
        ("1e6 * 10", "1e+07"),
        ("1.0 / 0", "inf"),
        ("not true or 1 < 2.5 xor false", "T"),
        ("as<integer>(-2.9)", "-2"),
        ("as<character>(321)", "A"),
        ("as<real[3]>([1, 2])", "[1 2 0]"),
    ]);
}

#[test]
fn arrays_strings_and_matrices_have_their_operators() {
    check_values(&[
        ("1..3 + 0.5", "[1.5 2.5 3.5]"),
        ("1..9 by 4 || 0", "[1 5 9 0]"),
        ("[4, 5, 6][-1]", "6"),
        ("(1..5)[2..4]", "[2 3]"),
        ("[[1], [2, 3.5]]", "[[1 0] [2 3.5]]"),
        ("[i in 1..2, j in 1..2 | i * j] ** [[1, 0], [0, 2]]", "[[1 4] [2 8]]"),
        ("[1, 2] ** [3, 4]", "11"),
        ("[1, 1] == 1", "T"),
        ("\"né\" || 'e' || format(2.50)", "née2.5"),
        ("reverse(\"abc\") == ['c', 'b', 'a']", "T"),
        ("[c in \"hi\" | c]", "[h i]"),
        ("length(3..1)", "0"),
    ]);
}

#[test]
fn structs_compare_field_by_field_with_literals_on_either_side() {
    check_values(&[
        ("size == (0, 0)", "T"),
        ("(0, 0.5) != size", "T"),
        ("box == ((0, 0), 0)", "T"),
        ("box == Box(marks: [0, 1], inner: size)", "F"),
    ]);
}

#[test]
fn no_assignment_shares_a_value() {
    let program = "box.inner = size; size.wide = 1; var copy = box; copy.marks[2] = 5;
        Box[2] both = box; both[1].inner.wide = 7; integer[2][2] grid = 3; grid[1][1] = 0;
        loop mark in copy.marks { copy.marks[3] = 9; mark -> std_output; }
        [box.inner.wide, box.marks[2], both[2].inner.wide, grid[2][1]] -> std_output;";
    check(&format!("{TYPES}{program}"), expect!["050[0 0 0 3]"]);
}

#[test]
fn an_array_keeps_the_size_that_it_was_declared_with() {
    let program = "integer n = 3; integer[n] v = [7]; n = 1; v = [1, 2]; v -> std_output; v = 4; v -> std_output;
        string s = \"cat\"; s[1] = 'b'; s -> std_output;";
    check(program, expect!["[1 2 0][4 4 4]bat"]);
}

#[test]
fn break_continue_and_return_leave_what_they_should() {
    let program = "procedure main() returns integer {
        integer n;
        loop i in 1..9 { if (i == 2) continue; if (i == 4) break; loop j in [5, 6] { j -> std_output; break; } }
        loop { n = n + 1; continue; } while (n < 3);
        loop while (true) { integer n = n * 2; n -> std_output; loop { return 0; } }
        'x' -> std_output;
    }";
    check(program, expect!["556"]);
}

#[test]
fn a_long_loop_updates_an_array_in_place() {
    let program = "struct S (integer[20000] v, integer sum) s;
        loop i in 1..20000 { s.v[i] = i; s.sum = s.sum + s.v[i]; } s.sum -> std_output;";
    check(program, expect!["200010000"]);
}

#[test]
fn what_the_specification_forbids_has_its_name() {
    check_errors(&[
        ("size.wide = 0.5;", "TypeError: expected `integer`, found `real`"),
        ("if (size == box) {}", "TypeError: `==` does not apply to `Size` and `Box`"),
        ("size = as<Size>(size);", "TypeError: a struct cannot be cast"),
        ("Size(1, 2).wide -> std_output;", "TypeError: the dot applies to a struct's instance, never to a literal"),
        ("struct S (std_output out);", "TypeError: a struct cannot hold a stream"),
        ("size = Size(wide: 1);", "TypeError: this literal lacks the field `high`"),
        ("size -> std_output;", "TypeError: a struct `Size` cannot be sent to a stream"),
        ("const k = box; k.marks[1] = 1;", "AssignError: `k` is a constant"),
        ("integer size;", "SymbolError: `size` is already declared in this scope"),
        ("{ integer i; } i = 1;", "SymbolError: `i` is not declared"),
        ("box.marks = 1..4;", "SizeError: a value of length 4 does not fit a size of 3"),
        ("string[2] s; s = s || \"abc\";", "SizeError: a value of length 3 does not fit a size of 2"),
        ("integer[2000000000][2000000000] m;", "SizeError: this value is too large for the memory limit"),
        ("box.marks[0] = 1;", "IndexError: the index 0 is outside an array of length 3"),
        ("1 / size.wide -> std_output;", "MathError: division by zero"),
        ("break;", "SyntaxError: this belongs inside a loop"),
    ]);
}

#[test]
fn deep_text_is_an_error_and_no_crash() {
    let too_deep = "SyntaxError: this is nested too deeply";
    let [chain, brackets, blocks] = ["1 + ", "(", "{"].map(|piece| piece.repeat(20_000) + "1");
    check_errors(&[(&chain, too_deep), (&brackets, too_deep), (&blocks, too_deep)]);
}

#[test]
fn a_rejected_file_runs_nothing_and_suggests_the_field() {
    check(
        &format!("{TYPES}'x' -> std_output;\nbox.inner.hihg = 1;\n"),
        expect![[r#"
        SymbolError on line 3: `Size` has no field `hihg`
         --> main.gaz:3:11
          |
        3 | box.inner.hihg = 1;
          |           ^^^^
          |
          = note: its fields are wide, high
          = help: did you mean `high`?
        [exit 2]
    "#]],
    );
}

#[test]
fn a_rejected_entry_declares_and_changes_nothing() {
    check_session(
        "",
        "gazprea.\ninteger[2] v = 1;\nv[1] = 5; struct S (real r) s; v[3] = 0;\nv\ns\n",
        expect![[r#"
        [eclipse 1]: gazprea.

        yes.
        [gazprea 2]: integer[2] v = 1;
        [gazprea 3]: v[1] = 5; struct S (real r) s; v[3] = 0;
        Abort
        [gazprea 4]: v
        [1 1]
        [gazprea 5]: s
        Abort
        [gazprea 6]: 
        IndexError on line 1: the index 3 is outside an array of length 2
         --> statement:1:34
          |
        1 | v[1] = 5; struct S (real r) s; v[3] = 0;
          |                                  ^
        SymbolError on line 1: `s` is not declared
         --> statement:1:1
          |
        1 | s
          | ^
    "#]],
    );
}

#[test]
fn both_prompts_share_structs_and_variables() {
    let input = "gazprea.\nvar pin p = (1, \"a\");\nloose q;\neclipse;\ngetval(p, P), setval(p, P ^ at := 2.5).
gazprea.\np\neclipse;\nsetval(p, pin(x, y)).\ngazprea.\np.at\np = (3, \"b\");\np.at\n";
    check_session(
        ":- local struct(pin(at:real, label:string)), struct(loose(x)).",
        input,
        expect![[r#"
        [eclipse 1]: gazprea.

        yes.
        [gazprea 2]: var pin p = (1, "a");
        [gazprea 3]: loose q;
        Abort
        [gazprea 4]: eclipse;
        [eclipse 5]: getval(p, P), setval(p, P ^ at := 2.5).

        P = pin(1.0, "a")
        yes.
        [eclipse 6]: gazprea.

        yes.
        [gazprea 7]: p
        pin(at: 2.5, label: "a")
        [gazprea 8]: eclipse;
        [eclipse 9]: setval(p, pin(x, y)).

        yes.
        [eclipse 10]: gazprea.

        yes.
        [gazprea 11]: p.at
        Abort
        [gazprea 12]: p = (3, "b");
        [gazprea 13]: p.at
        3
        [gazprea 14]: 
        SymbolError on line 1: there is no type `loose`
         --> statement:1:1
          |
        1 | loose q;
          | ^^^^^
          |
          = note: in Prolog's struct `loose`, the field `x` has no type
        TypeError on line 1: this variable no longer holds a value of type `pin`
         --> statement:1:1
          |
        1 | p.at
          | ^
          |
          = note: Prolog has set it to pin(x, y)
          = help: assign it a whole new value
    "#]],
    );
}

#[test]
fn the_example_prints_its_table() {
    check(
        &std::fs::read_to_string(project_path("examples/league.gaz")).unwrap(),
        expect![[r#"
        Rovers: 7 points, goals [2 0 3 1], on average 1.5
        United: 4 points, goals [1 2 0 1], on average 1
    "#]],
    );
}
