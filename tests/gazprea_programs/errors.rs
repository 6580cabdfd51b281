//! What is refused, and under which of the specification's classes.

use expect_test::expect;

use crate::{check_errors, program, run};

const ROUTINES: &str = "struct S (integer a, integer[2] b); function f(integer x) returns integer = x; \
    procedure q() returns integer { return 1; } procedure two(var integer a, integer b) {} \
    procedure fill(var integer[2] v) {} procedure grow(var vector<integer> v) {}";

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
fn a_call_that_suits_the_definition_blames_the_prototype() {
    let text = program("procedure g(integer);", "call g(0.5);") + "procedure g(real x) {}";
    check_errors(
        [text],
        expect![[r#"
        DefinitionError on line 3: `g` differs from its prototype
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
fn a_run_time_error_shows_its_operands_by_name() {
    let values = |statement: &str| {
        let program = format!(
            "struct P (integer x, integer y);
            procedure fail(P p, integer[*] v, integer[*] w, integer i) {{ {statement} }}
            procedure main() returns integer {{ call fail(P(x: 7, y: 2), [1, 2], 1..100, 2); return 0; }}"
        );
        let stderr = super::support::Sandbox::new().file("m.gaz", program).run(&["gazprea", "m.gaz"], "").stderr;
        stderr.lines().filter_map(|line| Some(line.split_once("= where: ")?.1)).collect::<Vec<_>>().join("; ")
    };
    assert_eq!(values("p.x / (p.y - v[i]) -> std_output;"), "p.x = 7; p.y - v[i] = 0");
    assert_eq!(values("v[i + 1] -> std_output;"), "i + 1 = 3");
    assert_eq!(
        values("v + w -> std_output;"),
        "v = [1 2]; w = [1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23..."
    );
}
