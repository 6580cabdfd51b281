//! Whole Gazprea programs: routines, tuples, vectors, slices and input, and their functions as predicates.

mod support;

use expect_test::{Expect, expect};
use support::{Run, Sandbox, check_session};

/// `p` stands for a statement that prints a value and a space.
fn program(declarations: &str, body: &str) -> String {
    let print = |statement: &str| match statement.trim_start().strip_prefix("p ") {
        Some(value) => format!("{value} -> std_output; ' ' -> std_output"),
        None => statement.to_owned(),
    };
    let body: Vec<String> = body.split(';').map(print).collect();
    format!("{declarations}\nprocedure main() returns integer {{ {} return 0; }}\n", body.join(";"))
}

fn run(program: &str, input: &str) -> Run {
    Sandbox::new().file("main.gaz", program).run(&["gazprea", "main.gaz"], input)
}

#[track_caller]
fn check(declarations: &str, body: &str, expected: Expect) {
    expected.assert_eq(run(&program(declarations, body), "").summary().trim_end());
}

/// The first line of the error that each program ends in.
#[track_caller]
fn check_errors(programs: impl IntoIterator<Item = String>, expected: Expect) {
    let title = |program: String| {
        let run = run(&program, "");
        assert_eq!(run.status, Some(2), "for {program}");
        format!("{}\n", run.stderr.lines().next().unwrap_or_default())
    };
    expected.assert_eq(&programs.into_iter().map(title).collect::<String>());
}

const ROUTINES: &str = "struct S (integer a, integer[2] b); function f(integer x) returns integer = x; \
    procedure q() returns integer { return 1; } procedure two(var integer a, integer b) {} \
    procedure fill(var integer[2] v) {} procedure grow(var vector<integer> v) {}";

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
          = called from share at main.gaz:3, 3 times: share(n - 1)
          = called from report at main.gaz:6: share(3)
          = called from main at main.gaz:7: report()
        [exit 2]"#]],
    );
}

#[test]
fn tuples_convert_compare_and_unpack() {
    let body = "tuple(real, integer[3]) t = (1, [2]); var a = [1, 2]; var b = [3, 4]; a, b = (b, a); a[1] = 0;
        const c = as<tuple(integer, boolean)>((2.9, 'x')); const pairs = [(1, 'a'), (2.5, 'b')];
        p t.2; p a || b; p c.1; p c.2; p pairs[1].1 / 2;
        p (1.0, 2) == (1, 2.0); p t != (1, 2, 3); p (\"ab\", 1) == (['a', 'b'], 1);";
    check("", body, expect!["[2 0 0] [0 4 1 2] 2 T 0.5 T T T"]);
}

#[test]
fn vectors_grow_and_mix_with_arrays() {
    let body = "var vector<real> v = 42; v.append(1..2); v.append(v); const integer[2] a = 1; p v.len(); p v[2..4] + a;
        v = []; v.push(3); p v == [3]; p v || v; (v + v).push(1); p shape(v);
        var vector<real[2]> w = [4, 5]; w.append(1); w.append([3.0]); w.append([[6], [7]]); p w[..];
        var vector<integer[*]> rows; rows.push([1, 2]); rows.push([3]); p rows[..];";
    check("", body, expect!["6 [2 3] T [3 3] [1] [[4 5] [1 1] [3 0] [6 0] [7 0]] [[1 2] [3 0]]"]);
}

#[test]
fn a_pushed_value_is_one_element_and_is_promoted_like_any() {
    let body = "var vector<real[*]> v; v.push([1, 2]); v.push(3); v.push([]); p v[..];
        var vector<integer[2][2]> w; w.push(1); w.push([2, 3]); p w[1]; p w[2];";
    check("", body, expect!["[[1 2] [3 3] [0 0]] [[1 1] [1 1]] [[2 2] [3 3]]"]);
}

#[test]
fn a_vector_of_structs_is_changed_in_place() {
    let body = "var vector<Bag> bags; var Bag bag; loop i in 1..20000 { bags.push(bag); bags[-1].items.push(i); }
        const n = bags.len(); p n; p bags[777].items[..]; p bag.items.len();";
    check("struct Bag (vector<integer> items, boolean open);", body, expect!["20000 [777] 0"]);
}

#[test]
fn strings_have_the_methods_of_vectors() {
    let body = "var string s = ['a', 'b'] || \"cd\"; s.concat(\"ef\"); s.push('g'); s.append(s[1..3]); p s; p s.len();";
    check("", body, expect!["abcdefgab 9"]);
}

#[test]
fn a_slice_is_assigned_like_an_array_of_its_size() {
    let body = "var v = 1..6; const i = 1; v[i + 1..i + 4] = [9]; v[-2..] = v[..3]; v[1..4][3] = 7; p v;
        var m = [[1, 2], [3, 4], [5, 6]]; m[2..] = 0; m[1][..-1] = 8; p m; var s = \"hello\"; s[..3] = \"ce\"; p s;";
    check("", body, expect!["[1 9 7 0 1 9] [[8 2] [0 0] [0 0]] cello"]);
}

#[test]
fn reads_skip_blanks_and_a_failed_one_consumes_nothing() {
    let body = "var integer i; var real r; var boolean b; var character c;
        i <- std_input; p i; r <- std_input; p r; i <- std_input; p stream_state(std_input); b <- std_input; p b;
        i <- std_input; p i; r <- std_input; p r; i <- std_input; p stream_state(std_input);
        c <- std_input; p as<integer>(c); c <- std_input; p as<integer>(c); p c == as<character>(-1); p i<-1;";
    let run = run(&program("", body), " -12\n\n+.5e1\tT 99999999999\n");
    expect!["-12 5 1 T 0 1e+11 2 10 -1 T F "].assert_eq(&run.summary());
}

#[test]
fn a_number_may_end_the_input() {
    let text = program("", "var real r; r <- std_input; p r; p stream_state(std_input);");
    let read = ["1.25", "1.", ".5", "12", "1.5e2"].map(|input| run(&text, input).summary());
    assert_eq!(read, ["1.25 0 ", "1 0 ", "0.5 0 ", "12 0 ", "150 0 "]);
}

#[test]
fn the_end_of_the_input_is_the_byte_255() {
    let body = r"var character c; c <- std_input; p [c, c, c] == [as<character>(-1), as<character>(255), '\xFF'];";
    check("", body, expect!["T"]);
}

#[test]
fn an_array_is_cast_to_a_string_element_by_element() {
    check("", "p as<string>([104, 105]); p as<string[2]>(97..99);", expect!["hi ab"]);
}

#[test]
fn a_habit_from_another_language_gets_its_gazprea() {
    let habits = [
        "while (true) {}",
        "for (i in 1..2) {}",
        "typedef integer int;",
        "loop i in 1..2, j in 1..2 {}",
        "tuple(integer a, real b) t;",
        "integer a, b;",
        "var a = 1; a += 1;",
        "var v = [1]; p v(1);",
    ];
    let help = |habit| run(&program("", habit), "").stderr.lines().last().unwrap_or_default().trim().to_owned();
    expect![[r#"
        = help: a loop starts with `loop`, as in `loop while (i < n)`
        = help: a loop starts with `loop`, as in `loop i in 1..n`
        = help: a type gets another name with `typealias`
        = help: put one loop inside another
        = help: declare a struct to name them
        = help: each variable has a declaration of its own
        = help: an assignment is spelt out, as in `x = x + 1`
        = help: an index goes in `[...]`"#]]
    .assert_eq(&habits.map(help).join("\n"));
}

#[test]
fn a_fixed_size_may_come_from_any_constant_expression() {
    let globals = "const table = [4, 2]; const config = (true, 3); integer n = 1; const size = table[2] + config.2;
        typealias integer[size - n] Row;";
    check(globals, "Row r; p r;", expect!["[0 0 0 0]"]);
}

#[test]
fn an_open_size_stays_through_assignments_of_the_whole() {
    let body = "var h = Hand([1, 2, 3], 1); h = Hand([9], 2); p h.cards;
        var tuple(integer[*], real) t = ([1, 2], 0); t = (7, 1); p t.1;";
    check("struct Hand (integer[*] cards, integer seat);", body, expect!["[9 0 0] [7 7]"]);
}

#[test]
fn a_scalar_goes_on_either_side_of_a_product() {
    check("", "p 2 ** [[1, 2], [3, 4]]; p [1, 2] ** 0.5;", expect!["[[8 12] [8 12]] 1.5"]);
}

#[test]
fn a_chain_of_thousands_of_operators_is_not_deep() {
    let [sum, text] = [" + x", " || 'a'"].map(|piece| piece.repeat(3_000));
    check("", &format!("var x = 2; p 0{sum}; p length(\"\"{text});"), expect!["6000 3000"]);
}

#[test]
fn main_may_return_an_alias() {
    let text = "typealias integer Status; procedure main() returns Status { 1 -> std_output; return 0; }";
    assert_eq!(run(text, "").summary(), "1");
}

#[test]
fn a_wrong_definition_has_its_class() {
    let definitions = [
        "function g(boolean b) returns integer { if (b) return 1; }",
        "function g() returns integer { loop { return 1; } }",
        "function g() returns integer { return; }",
        "procedure g() { return 1; }",
        "function g() returns integer = 0.5;",
        "function g(var integer x) returns integer = x;",
        "procedure g() returns integer = 1;",
        "procedure g(integer) {}",
        "procedure g();",
        "procedure g(integer); procedure g(real x) {}",
        "procedure g(); procedure g();",
        "integer g; procedure g() {}",
        "procedure length() {}",
        "procedure g() { procedure h() {} }",
        "procedure g() { break; }",
        "procedure main(integer x) returns integer { return 0; }",
        "function g() returns integer = 1; const x = g();",
        "const vector<integer> v = 1;",
    ];
    check_errors(
        definitions.map(|definition| program(definition, "")),
        expect![[r#"
        ReturnError on line 1: the function `g` can reach its end without a `return`
        ReturnError on line 1: the function `g` can reach its end without a `return`
        ReturnError on line 1: the function `g` must return `integer`
        ReturnError on line 1: the procedure `g` returns no value
        TypeError on line 1: expected `integer`, found `real`
        SyntaxError on line 1: the parameters of a function are constants, and take no qualifier
        SyntaxError on line 1: expected `{`, found `=`
        SyntaxError on line 1: this parameter needs a name after its type
        DefinitionError on line 1: `g` is declared but not defined
        DefinitionError on line 1: `g` differs from its prototype
        SymbolError on line 1: `g` is already declared in this scope
        SymbolError on line 1: `g` is already declared in this scope
        SymbolError on line 1: `length` is built in, and cannot be declared
        StatementError on line 1: functions and procedures are declared at the top level only
        StatementError on line 1: this belongs inside a loop
        MainError on line 1: `main` is declared as `procedure main() returns integer`
        GlobalError on line 1: the value of a program's global cannot come from a call
        GlobalError on line 1: a program's global cannot be a vector
    "#]],
    );
    check_errors(
        ["procedure g() {}".to_owned()],
        expect![[r#"
        MainError on line 1: there is no procedure `main`, so nothing would run
    "#]],
    );
}

#[test]
fn a_function_is_pure() {
    let bodies = ["1 -> std_output;", "var integer i; i <- std_input;", "call g();", "x = 1;", "var y = m;", "k = 2;"];
    let function = |body| format!("function h(integer x) returns integer {{ {body} return k; }}");
    let text = |body, main| program(&format!("var m = 1; integer k = 1; procedure g() {{}} {}", function(body)), main);
    check_errors(
        bodies.map(|body| text(body, "")).into_iter().chain([text("", "k = 2;")]),
        expect![[r#"
        StatementError on line 1: a function cannot print
        StatementError on line 1: a function cannot read
        CallError on line 1: a function cannot call the procedure `g`
        AssignError on line 1: `x` is a constant
        GlobalError on line 1: a function cannot use the mutable global `m`
        AssignError on line 1: a function cannot change the global `k`
        AssignError on line 2: `k` is a constant
    "#]],
    );
}

#[test]
fn a_wrong_call_has_its_class() {
    let calls = [
        "call f(1);",
        "p q();",
        "var x = q() + 1;",
        "var x = f(q());",
        "return q();",
        "var a = 1; var x = two(a, 1);",
        "p f(1, 2);",
        "var f = 1; p f(1);",
        "call two(1, 1);",
        "const a = 1; call two(a, 1);",
        "var a = 0.5; call two(a, 1);",
        "var a = [1]; call grow(a);",
        "var a = [1]; call fill(a);",
        "var a = 1..5; call fill(a[3..]);",
        "var a = 1; call two(a, a);",
        "var t = (1, 2); call two(t.1, t.1);",
        "var S[2] s; call two(s[1].a, s[2].b[1]);",
    ];
    check_errors(
        calls.map(|call| program(ROUTINES, call)),
        expect![[r#"
        CallError on line 2: `call` is for procedures only
        CallError on line 2: the procedure `q` cannot be called here
        CallError on line 2: the procedure `q` cannot be called here
        CallError on line 2: the procedure `q` cannot be called here
        CallError on line 2: the procedure `q` cannot be called here
        CallError on line 2: `two` returns no value
        TypeError on line 2: `f` takes one argument, not 2
        SymbolError on line 2: `f` is a variable here, and cannot be called
        AssignError on line 2: only a variable, or a part of one, can be changed
        AssignError on line 2: `a` is a constant
        TypeError on line 2: expected a variable of type `integer`, found `real`
        TypeError on line 2: expected a variable of type `vector<integer>`, found `integer[1]`
        SizeError on line 2: expected an array of length 2, found one of length 1
        SizeError on line 2: expected an array of length 2, found one of length 3
        AliasingError on line 2: two arguments of `two` share `a`, and one is `var`
        AliasingError on line 2: two arguments of `two` share `t.1`, and one is `var`
        AliasingError on line 2: two arguments of `two` share `s`, and one is `var`
    "#]],
    );
}

#[test]
fn a_wrong_use_of_a_value_has_its_class() {
    let statements = [
        "var a = 1; var b = 2; a, b = (1, 2, 3);",
        "var t = (1, 2); p t.3;",
        "p (1, 2);",
        "var t = ((1, 2), 3);",
        "tuple(S, real) t;",
        "vector<vector<real>> v;",
        "vector<real> v; p v;",
        "const vector<real> v; v.push(1);",
        "var vector<integer> v; v.push(0.5);",
        "var vector<integer> v = 1..3; v[1..3].append(1);",
        "vector<real[*]> v = [[1.0], [2.0, 2.0]];",
        "var string[2] s = \"ab\"; s.push('c');",
        "var v = 1..4; v[1..3] = 1..3;",
        "var S s; s.b <- std_input;",
        "p [[1, 2]] ** 2;",
        "p 1e999;",
    ];
    check_errors(
        statements.map(|statement| program(ROUTINES, statement)),
        expect![[r#"
        AssignError on line 2: this tuple has 3 members for 2 targets
        SizeError on line 2: `tuple(integer, integer)` has no member `3`
        TypeError on line 2: a tuple cannot be sent to a stream
        TypeError on line 2: a tuple cannot hold a tuple
        TypeError on line 2: a tuple cannot hold a struct
        TypeError on line 2: a vector cannot be an element
        TypeError on line 2: a vector cannot be sent to a stream
        AssignError on line 2: `v` is a constant
        TypeError on line 2: expected `integer`, found `real`
        TypeError on line 2: only vectors and strings have methods, and this is a slice
        SizeError on line 2: a value of length 2 does not fit a size of 1
        SizeError on line 2: a value of length 3 does not fit a size of 2
        SizeError on line 2: a value of length 3 does not fit a size of 2
        TypeError on line 2: `integer[2]` cannot be read from a stream
        SizeError on line 2: `**` takes a scalar only with a square matrix
        LiteralError on line 2: this real does not fit 64 bits
    "#]],
    );
}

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
