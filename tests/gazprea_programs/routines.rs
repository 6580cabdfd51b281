//! Functions and procedures: prototypes, results, `var` arguments and recursion.

use expect_test::expect;

use crate::support::Sandbox;
use crate::{check, check_errors, program, run};

#[test]
fn prototypes_let_routines_call_each_other() {
    let routines = "function odd(integer) returns boolean;
        function even(integer n) returns boolean { if (n == 0) return true; return odd(n - 1); }
        function odd(integer n) returns boolean { if (n == 0) return false; else return even(n - 1); }";
    check(routines, "p even(10); p odd(10);", expect!["T F"]);
}

#[test]
fn main_sees_what_is_defined_after_it() {
    let text =
        program("procedure late();", "call late();") + "real half = 0.5; procedure late() { half -> std_output; }";
    assert_eq!(run(&text, "").summary(), "0.5");
}

#[test]
fn a_return_leaves_every_loop_and_is_promoted() {
    let find = "function find(integer[*][*] m, integer x) returns real[3] {
        loop i in 1..rows(m) { loop j in 1..columns(m) { if (m[i][j] == x) return [i, j]; } } return -1; }";
    check(find, "p find([[4, 5], [6, 7]], 6); p find([[4]], 9);", expect!["[2 1 0] [-1 -1 -1]"]);
}

#[test]
fn a_result_shares_nothing_with_an_argument() {
    let same = "function same(integer[*] v) returns integer[*] = v;";
    check(same, "var a = [1, 2]; var b = same(a); b[1] = 9; p a; p b;", expect!["[1 2] [9 2]"]);
}

#[test]
fn a_var_argument_may_be_any_part_of_a_variable() {
    let routines = "procedure bump(var integer n) { n = n + 1; } procedure cap(var character c) { c = 'X'; }
        procedure turn(var integer[*] v) { v = reverse(v); } procedure more(var vector<integer> v) { v.push(7); }";
    let body = "var t = (1, [1, 2, 3, 4]); var s = \"abc\"; var vector<integer> v = [1, 2]; var m = [[1, 2], [3, 4]];
        call bump(t.1); call bump(t.2[-1]); call turn(t.2[1..4]); call cap(s[2]); call turn(v); call more(v);
        call turn(m[2]); p t.1; p t.2; p s; p v[..]; p m;";
    check(routines, body, expect!["2 [3 2 1 5] aXc [2 1 7] [[1 2] [4 3]]"]);
}

#[test]
fn a_procedure_runs_before_the_target_is_indexed() {
    let next = "procedure next(var integer i) returns integer { i = i + 1; return 10 * i; }";
    let body = "var i = 1; var integer[3] v; v[i] = -next(i); const r = as<real>(next(i)); p v; p r / 4;";
    check(next, body, expect!["[0 -20 0] 7.5"]);
}

#[test]
fn a_parameter_keeps_its_value_while_a_global_changes() {
    let routines = "var g = [1, 2]; procedure spoil(integer[*] v) { g[1] = 9; v -> std_output; }";
    check(routines, "call spoil(g); p g;", expect!["[1 2][9 2]"]);
}

#[test]
fn a_constant_argument_shares_nothing_with_a_var_one() {
    let routines = "function same(integer[*] v) returns integer[*] = v;
        procedure bump(var integer[*] v, integer[*] old) { v[1] = v[1] + 1; old -> std_output; }";
    check(
        routines,
        "var v = [1]; call bump(v, same(v)); call bump(v, [v][1]); call bump(v, +v);",
        expect!["[1][2][3]"],
    );
}

#[test]
fn a_global_is_a_var_argument_only_where_it_has_no_other_name() {
    let routines = "var g = 1; procedure set(var integer n) { n = 5; } procedure show(); \
        procedure both(var integer n) { call show(); } procedure show() { g -> std_output; }";
    check(routines, "call set(g); call show();", expect!["5"]);
    check_errors(
        [program(routines, "call both(g);")],
        expect![[r#"
        AliasingError on line 2: `g` is a `var` argument here, while `show` uses it as a global
    "#]],
    );
}

#[test]
fn a_routine_may_have_more_parameters_than_a_predicate() {
    let list = |item: fn(usize) -> String| (1..=300).map(item).collect::<Vec<_>>().join(", ");
    let function = format!("function wide({}) returns integer = x1 + x300;", list(|n| format!("integer x{n}")));
    check(&function, &format!("p wide({});", list(|n| n.to_string())), expect!["301"]);
}

#[test]
fn recursion_goes_far_deeper_than_the_rust_stack() {
    let depth = "function depth(integer n) returns integer { if (n == 0) return 0; return 1 + depth(n - 1); }";
    check(depth, "p depth(200000);", expect!["200000"]);
}

#[test]
fn a_recursion_without_end_is_named() {
    let text = program("function up(integer n) returns integer = up(n + 1);", "p up(0);");
    let run = Sandbox::new().file("main.gaz", &text).run(&["--memory-limit", "8M", "gazprea", "main.gaz"], "");
    assert!(run.stderr.starts_with("SizeError on line 1: this call needs more than the memory limit of 8 MiB"));
    assert!(run.stderr.contains(" times: up(n + 1)\n") && run.status == Some(2), "{}", run.summary());
}

#[test]
fn a_run_time_error_has_its_line_and_its_callers() {
    let routines = "function share(integer n) returns integer {
    if (n == 0) return 12 / n;
    return share(n - 1);
}
procedure fine() {}
procedure report() { call fine(); share(3) -> std_output; }";
    check(
        routines,
        "call report();",
        expect![[r#"
        MathError on line 2: division by zero
         --> main.gaz:2:24
          |
        2 |     if (n == 0) return 12 / n;
          |                        ^^^^^^
          |
          = where: n = 0
          = called from share at main.gaz:3, 3 times: share(n - 1)
          = called from report at main.gaz:6: share(3)
          = called from main at main.gaz:7: report()
        [exit 2]"#]],
    );
}

#[test]
fn main_may_return_an_alias() {
    let text = "typealias integer Status; procedure main() returns Status { 1 -> std_output; return 0; }";
    assert_eq!(run(text, "").summary(), "1");
}
