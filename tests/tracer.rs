//! The tracer, on a pipe. Its keys are tested in `terminal.rs`.

mod support;

use expect_test::{Expect, expect};
use support::Sandbox;

const CREW: &str = ":- local struct(crew(name, wage)).
cost(C, Cost) :-
    Cost is 12 * C.wage.
raise(C, Raised) :-
    Raised = (C ^ wage := C ^ name).
greet(Names) :-
    ( foreach(Name, Names) do
        atom(Name)
    ).
size(1).
size(2).
big(N) :-
    size(N),
    N > 1.
";

/// Standard output and standard error in the order in which they were written.
#[track_caller]
fn check_trace(program: &str, input: &str, expected: Expect) {
    let sandbox = Sandbox::new().file("main.ecl", program);
    sandbox.run(&["--record", "saved.txt", "main.ecl"], input);
    let record = support::rename_variables(&sandbox.read("saved.txt"));
    expected.assert_eq(record.split_once("yes.\n").unwrap().1);
    assert!(sandbox.run(&["check", "saved.txt"], "").stdout.ends_with(" passed, 0 failed\n"), "{record}");
}

#[test]
fn goals_are_shown_as_written_with_their_line_and_obey_print_structs() {
    let input = "set_flag(print_structs, named), trace.\ncost(crew{wage:2}, 24), raise(crew(a, 1), _), greet([a]).\n";
    check_trace(
        CREW,
        &format!("{input}{}", "c\n".repeat(16)),
        expect![[r#"
            [eclipse 1]: set_flag(print_structs, named), trace.

            yes.
            [eclipse 2]: cost(crew{wage:2}, 24), raise(crew(a, 1), _), greet([a]).
              (1) 1 CALL  cost(crew{wage:2}, 24)   %> c
              % main.ecl:3: C.wage
              (2) 2 CALL  crew{wage:2}.wage   %> c
              (2) 2 EXIT  crew{wage:2}.wage = 2   %> c
              % main.ecl:3: Cost is 12 * C.wage
              (3) 2 CALL  24 is 12 * 2   %> c
              (3) 2 EXIT  24 is 12 * 2   %> c
              (1) 1 EXIT  cost(crew{wage:2}, 24)   %> c
              (4) 1 CALL  raise(crew{name:a, wage:1}, _1)   %> c
              % main.ecl:5: C ^ name
              (5) 2 CALL  crew{name:a, wage:1} ^ name   %> c
              (5) 2 EXIT  crew{name:a, wage:1} ^ name = a   %> c
              % main.ecl:5: C ^ wage := C ^ name
              (6) 2 CALL  crew{name:a, wage:1} ^ wage := a   %> c
              (6) 2 EXIT  crew{name:a, wage:1} ^ wage := a = crew{name:a, wage:a}   %> c
              (4) 1 EXIT  raise(crew{name:a, wage:1}, crew{name:a, wage:a})   %> c
              (7) 1 CALL  greet([a])   %> c
              % main.ecl:8: atom(Name)
              (8) 2 CALL  atom(a)   %> c
              (8) 2 EXIT  atom(a)   %> c
              (7) 1 EXIT  greet([a])   %> c

            yes.
            [eclipse 3]: 
        "#]],
    );
}

#[test]
fn a_call_can_be_retried_and_failed_at_any_port() {
    check_trace(
        CREW,
        "trace(big(N)).\nc\nc\nr\nf\nr\nc\nc\nf\nc\nr\ns\nf\nr\nn\n",
        expect![[r#"
        [eclipse 1]: trace(big(N)).
          (1) 1 CALL  big(_1)   %> c
          % main.ecl:13: size(N)
          (2) 2 CALL  size(_1)   %> c
          (2) 2 *EXIT size(1)   %> r
          (2) 2 CALL  size(_1)   %> f
          (2) 2 FAIL  size(_1)   %> r
          (2) 2 CALL  size(_1)   %> c
          (2) 2 *EXIT size(1)   %> c
          % main.ecl:14: N > 1
          (3) 2 CALL  1 > 1   %> f
          (3) 2 FAIL  1 > 1   %> c
          % main.ecl:13: size(N)
          (2) 2 REDO  size(1)   %> r
          (2) 2 CALL  size(_1)   %> s
          (2) 2 *EXIT size(1)   %> f
          (2) 2 FAIL  size(_1)   %> r
          (2) 2 CALL  size(_1)   %> n

        N = 2
        yes.
        [eclipse 2]: 
    "#]],
    );
}

#[test]
fn the_ancestors_of_a_goal_are_listed_with_their_lines() {
    check_trace(
        &format!("{CREW}go :-\n    big(_)."),
        "trace(go).\nc\nc\ng\n?\nn\n",
        expect![[r#"
        [eclipse 1]: trace(go).
          (1) 1 CALL  go   %> c
          % main.ecl:16: big(_)
          (2) 2 CALL  big(_1)   %> c
          % main.ecl:13: size(N)
          (3) 3 CALL  size(_1)   %> g
            (1) 1 go
            (2) 2 big(_1)   % main.ecl:16: big(_)
            (3) 3 size(_1)   % main.ecl:13: size(N)
          (3) 3 CALL  size(_1)   %> ?
            c, space or Enter: creep to the next port    s: skip to this call's end
            r: retry this call     f: fail it    g: show the goals that led to it
            l: leap to a spy point    n: go on untraced    a: abort
          (3) 3 CALL  size(_1)   %> n

        yes.
        [eclipse 2]: 
    "#]],
    );
}

#[test]
fn a_misspelt_spy_point_gets_a_warning() {
    assert!(support::run_goal(CREW, "spy(gret)").stderr.contains("did you mean `greet`?"));
}

#[test]
fn trace_in_a_clause_acts_at_once_and_keeps_the_cut() {
    check_trace(
        &format!(
            "{CREW}go(N) :-\n    atom(a),\n    trace,\n    size(N),\n    !,\n    findall(M, M is N + 1, _).\ngo(3)."
        ),
        &format!("go(N).\n{}listing(go).\nn\n", "c\n".repeat(6)),
        expect![[r#"
            [eclipse 1]: go(N).
              % main.ecl:18: size(N)
              (1) 1 CALL  size(_1)   %> c
              (1) 1 *EXIT size(1)   %> c
              % main.ecl:20: findall(M, M is N + 1, _)
              (2) 1 CALL  findall(_2, _2 is 1 + 1, _3)   %> c
              % main.ecl:20: M is N + 1
              (3) 2 CALL  _2 is 1 + 1   %> c
              (3) 2 EXIT  2 is 1 + 1   %> c
              (2) 1 EXIT  findall(_2, _2 is 1 + 1, [2])   %> c

            N = 1
            yes.
            [eclipse 2]: listing(go).
              (1) 1 CALL  listing go   %> n
            go(A) :-
            	atom(a),
            	trace,
            	size(A),
            	!,
            	findall(B, B is A + 1, _).
            go(3).

            yes.
            [eclipse 3]: 
        "#]],
    );
}

#[test]
fn trace_in_a_clause_waits_for_its_condition_and_works_without_a_prompt() {
    let program = "count(N) :- ( N =:= 50000 -> trace ; true ), N < 50000, M is N + 1, count(M).";
    let run = support::run_goal(program, "maplist(count, [0])");
    expect![[r#"
          (1) 1 CALL  50000 < 50000   %> creep
          (1) 1 FAIL  50000 < 50000   %> creep
        [exit 1]
    "#]]
    .assert_eq(&run.summary());
}
