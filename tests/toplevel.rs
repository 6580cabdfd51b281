//! The prompt on a pipe, and the command line.

mod support;

use std::io::{Read, Write};
use std::process::Stdio;

use expect_test::{Expect, expect};
use support::{Sandbox, check, check_session};

#[track_caller]
fn check_command(arguments: &[&str], expected: Expect) {
    let sandbox = Sandbox::new().file("one.ecl", "n(1).").file("two.pl", "m(2).").file("bad.ecl", "n(1).\nn(.");
    expected.assert_eq(&sandbox.run(arguments, "").summary());
}

#[test]
fn bindings_come_in_order_with_the_names_of_the_query() {
    check_session(
        "",
        "B = f(A, _Hidden, _), C = (a :- b), D = \"text\", E = 'two words'.\n",
        expect![[r#"
        [eclipse 1]: B = f(A, _Hidden, _), C = (a :- b), D = "text", E = 'two words'.

        B = f(A, _Hidden, _1)
        A = A
        C = (a :- b)
        D = "text"
        E = 'two words'
        yes.
        [eclipse 2]: 
    "#]],
    );
}

#[test]
fn only_a_line_with_a_semicolon_asks_for_more() {
    check_session(
        "n(1). n(2). n(3).",
        "n(X).\n;\nn(X), X < 2.\n ; \n;\nn(3).\n",
        expect![[r#"
        [eclipse 1]: n(X).

        X = 1     More? (;)

        X = 2     More? (;)
        yes.
        [eclipse 2]: n(X), X < 2.

        X = 1     More? (;)

        no (more) solution.
        [eclipse 3]: n(3).

        yes.
        [eclipse 4]: 
    "#]],
    );
}

#[test]
fn queries_may_share_a_line_or_span_several() {
    check_session(
        "",
        "% first\nX = 1. Y = 2. % two\n\nZ = [a,\n     b].\n",
        expect![[r#"
        [eclipse 1]: X = 1.

        X = 1
        yes.
        [eclipse 2]: Y = 2.

        Y = 2
        yes.
        [eclipse 3]: Z = [a,
             b].

        Z = [a, b]
        yes.
        [eclipse 4]: 
    "#]],
    );
}

#[test]
fn an_error_ends_only_its_query() {
    check_session(
        "",
        "write(start), X is Y + 1.\nf(.\nabort.\nX = 'open.\ntrue.\n",
        expect![[r#"
        [eclipse 1]: write(start), X is Y + 1.
        start
        Abort
        [eclipse 2]: f(.
        Abort
        [eclipse 3]: abort.
        Abort
        [eclipse 4]: X = 'open.
        Abort
        [eclipse 5]: true.

        yes.
        [eclipse 6]: 
        instantiation fault in X is Y + 1
         --> query:1:15
          |
        1 | write(start), X is Y + 1.
          |               ^^^^^^^^^^
          |
          = note: a variable has no value where one is needed
        syntax error: unexpected full stop
         --> query:1:3
          |
        1 | f(.
          |   ^
          |
          = help: a term is needed here
        syntax error: this quote is never closed
         --> query:1:5
          |
        1 | X = 'open.
          |     ^
          |
          = help: end it with '
    "#]],
    );
}

#[test]
fn a_missing_full_stop_at_the_end_is_named() {
    check_session(
        "",
        "X = 1",
        expect![[r#"
        [eclipse 1]: X = 1
        Abort
        [eclipse 2]: 
        syntax error: unexpected end of file
         --> query:1:6
          |
        1 | X = 1
          |      ^
          |
          = help: a full stop is missing at the end of this clause
    "#]],
    );
}

#[test]
fn a_clause_at_the_prompt_points_to_user() {
    check_session(
        "",
        "tall(X) :- height(X, 2).\nheight(ann, 2).\n",
        expect![[r#"
        [eclipse 1]: tall(X) :- height(X, 2).
        Abort
        [eclipse 2]: height(ann, 2).
        Abort
        [eclipse 3]: 
        this is a clause, but the prompt runs queries
         --> query:1:1
          |
        1 | tall(X) :- height(X, 2).
          | ^^^^^^^^^^^^^^^^^^^^^^^
          |
          = help: to define a predicate, type `[user].`, then the clauses, then `end_of_file.`; or load them from a file
        calling an undefined procedure height(ann, 2) in module eclipse
         --> query:1:1
          |
        1 | height(ann, 2).
          | ^^^^^^^^^^^^^^
          |
          = help: if this is meant as a fact, type `[user].`, then the clauses, then `end_of_file.`; or load them from a file
    "#]],
    );
}

#[test]
fn user_takes_clauses_until_end_of_file() {
    check_session(
        "",
        "[user].\nsize(1).\nsize(2) :-\n    true.\nend_of_file.\nsize(2).\n",
        expect![[r#"
        [eclipse 1]: [user].
        size(1).
        size(2) :-
            true.
        end_of_file.

        yes.
        [eclipse 2]: size(2).

        yes.
        [eclipse 3]: 
    "#]],
    );
}

#[test]
fn the_prompt_follows_the_module() {
    check_session(
        "n(1).",
        "module(other).\nis_predicate(n/1).\nmodule(eclipse).\nn(X).\n",
        expect![[r#"
        [eclipse 1]: module(other).

        yes.
        [other 2]: is_predicate(n/1).

        no (more) solution.
        [other 3]: module(eclipse).

        yes.
        [eclipse 4]: n(X).

        X = 1
        yes.
        [eclipse 5]: 
    "#]],
    );
}

#[test]
fn a_program_reads_the_lines_after_its_query() {
    check_session(
        "",
        "write('Name? '), read(Name).\nann.\ntrue.\n",
        expect![[r#"
        [eclipse 1]: write('Name? '), read(Name).
        Name? ann.

        Name = ann
        yes.
        [eclipse 2]: true.

        yes.
        [eclipse 3]: 
    "#]],
    );
}

#[test]
fn halt_ends_the_session_with_its_status() {
    check_session(
        "",
        "exit(3).\nwriteln(unreached).\n",
        expect![[r#"
        [eclipse 1]: exit(3).
        [exit 3]
    "#]],
    );
}

#[test]
fn a_huge_answer_is_abbreviated_and_an_ordinary_one_is_not() {
    let run = Sandbox::new()
        .run(&[], "findall(_N, between(1, 1000, _N), Whole).\nfindall(_N, between(1, 100000, _N), Huge).\n");
    let (whole, huge) = run.stdout.split_once("[eclipse 2]: ").unwrap();
    assert!(whole.ends_with("999, 1000]\nyes.\n"), "{whole}");
    expect![[r#"
        findall(_N, between(1, 100000, _N), Huge).

        % Huge is abbreviated; to see it whole, add writeq(Huge) to the query
        Huge = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, ...]
        yes.
        [eclipse 3]: 
    "#]].assert_eq(huge);
}

#[test]
fn gazprea_has_a_prompt_of_its_own() {
    let input = "gazprea.\nstruct P (integer x,\n  real y) p = (1, 2);\np.x + 1;\np.z;\neclipse;\ngetval(p, P).\n";
    check_session(
        "",
        input,
        expect![[r#"
        [eclipse 1]: gazprea.

        yes.
        [gazprea 2]: struct P (integer x,
          real y) p = (1, 2);
        [gazprea 3]: p.x + 1;
        2
        [gazprea 4]: p.z;
        Abort
        [gazprea 5]: eclipse;
        [eclipse 6]: getval(p, P).

        P = 'P'(1, 2.0)
        yes.
        [eclipse 7]: 
        SymbolError on line 1: `P` has no field `z`
         --> statement:1:3
          |
        1 | p.z;
          |   ^
          |
          = note: its fields are x, y
    "#]],
    );
}

#[test]
fn explain_at_the_gazprea_prompt_shows_a_statement_without_running_it() {
    let run = Sandbox::new().run(&["gazprea"], "integer n = 1;\nexplain n = 2;\nexplain(n = 3)\nn;\n");
    assert!(run.stdout.contains("setval(n, 2)") && run.stdout.contains("setval(n, 3)"), "{}", run.summary());
    assert!(run.stdout.contains("[gazprea 4]: n;\n1\n"), "{}", run.summary());
}

#[test]
fn input_may_come_from_windows() {
    check_session(
        "",
        "\u{feff}member(X, [é, b]).\r\n;\r\n",
        expect![[r#"
        [eclipse 1]: member(X, [é, b]).

        X = é     More? (;)

        X = b
        yes.
        [eclipse 2]: 
    "#]],
    );
}

#[test]
fn the_status_of_a_goal_says_how_it_ended() {
    check(
        "",
        "writeln(done)",
        expect![[r#"
        done
    "#]],
    );
    check(
        "",
        "fail.",
        expect![[r#"
        [exit 1]
    "#]],
    );
    check(
        "",
        "throw(ball)",
        expect![[r#"
        uncaught exception in throw(ball)
         --> -e:1:1
          |
        1 | throw(ball)
          | ^^^^^^^^^^^
        [exit 2]
    "#]],
    );
    check(
        "",
        "true. fail",
        expect![[r#"
        syntax error: text after the query's full stop
         --> -e:1:7
          |
        1 | true. fail
          |       ^^^^
          |
          = help: goals are joined with a comma
        [exit 2]
    "#]],
    );
}

#[test]
fn files_load_in_order_before_the_goal() {
    check_command(
        &["-f", "one.ecl", "-b", "two.pl", "-e", "n(N), m(M), writeln(N + M)"],
        expect![[r#"
        1 + 2
    "#]],
    );
}

#[test]
fn a_file_with_errors_spoils_the_status_but_not_the_goal() {
    check_command(
        &["-f", "bad.ecl", "-e", "n(N), writeln(N), halt"],
        expect![[r#"
        1
        syntax error: unexpected full stop
         --> bad.ecl:2:3
          |
        2 | n(.
          |   ^
          |
          = help: a term is needed here
        [exit 2]
    "#]],
    );
}

#[test]
fn options_of_the_prompt_are_refused_before_a_command() {
    let run = Sandbox::new().run(&["-f", "one.ecl", "check", "page.md"], "");
    assert_eq!(run.status, Some(2));
    assert!(run.stderr.contains("a command comes first"), "{}", run.stderr);
}

#[test]
fn a_missing_file_is_named() {
    check_command(
        &["absent.ecl"],
        expect![[r#"
        File does not exist
         |
         = note: there is no file absent.ecl
        [exit 2]
    "#]],
    );
}

#[test]
fn arguments_after_the_dashes_reach_the_program() {
    check_command(
        &["-e", "argv(all, [_|Rest]), writeq(Rest), nl", "--", "-f", "two words"],
        expect![[r#"
        ["-f", "two words"]
    "#]],
    );
}

#[test]
fn the_memory_limit_takes_sizes() {
    let goal = "catch(length(_, 5000000), error(resource_error(_), _), writeln(refused))";
    check_command(
        &["--memory-limit", "16M", "-e", goal],
        expect![[r#"
        refused
    "#]],
    );
    check_command(&["--memory-limit", "0.5GiB", "-e", goal], expect![[""]]);
    check_command(
        &["--memory-limit", "lots"],
        expect![[r#"
        error: invalid value 'lots' for '--memory-limit <SIZE>': expected a size such as 256M or 2G

        For more information, try '--help'.
        [exit 2]
    "#]],
    );
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let sandbox = Sandbox::new();
    let mut command = sandbox.command();
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(b"repeat, catch(writeln(line), _, true), fail.\n").unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 100]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error_at_exit() {
    let sandbox = Sandbox::new();
    let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
    let output = sandbox.command().args(["-e", "write(lost)"]).stdout(full).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    expect![[r#"
        cannot write to standard output: No space left on device
    "#]]
    .assert_eq(&String::from_utf8_lossy(&output.stderr));
    check(
        "",
        "open('/dev/full', write, S), write(S, lost)",
        expect![[r#"
        system interface error: No space left on device
         |
         = note: the file is /dev/full
        [exit 2]
    "#]],
    );
}
