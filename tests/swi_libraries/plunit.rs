//! What `run_tests` reports, and how the process ends.

use expect_test::{Expect, expect};

use crate::support::{check, run_goal};

fn unit(tests: &str) -> String {
    format!("double(X, Y) :- Y is 3 * X.\n:- begin_tests(u).\n{tests}\n:- end_tests(u).\n")
}

#[track_caller]
fn check_tests(tests: &str, expected: Expect) {
    check(&unit(tests), "run_tests", expected);
}

#[test]
fn a_failure_points_at_the_furthest_goal_and_shows_its_sides() {
    check_tests(
        "test(two) :- member(X, [1, 2]), double(X, Y), Y == 4, true.",
        expect![[r#"
        test u:two: it failed
         --> main.ecl:3:47
          |
        3 | test(two) :- member(X, [1, 2]), double(X, Y), Y == 4, true.
          |                                               ^^^^^^
          |
          = note: 6 == 4 does not hold
        tests: 1 failed
        [exit 1]
    "#]],
    );
}

#[test]
fn an_exception_is_shown_with_its_source_and_callers() {
    check_tests(
        "test(word) :- double(two, _).",
        expect![[r#"
        test u:word: it raised an exception
         --> main.ecl:3:1
          |
        3 | test(word) :- double(two, _).
          | ^^^^^^^^^^^^^^^^^^^^^^^^^^^^
        undefined arithmetic expression in _1 is 3 * two in module eclipse
         --> main.ecl:1:17
          |
        1 | double(X, Y) :- Y is 3 * X.
          |                 ^^^^^^^^^^ in double/2
          |
          = where: X = two
          = note: two / 0 is not an arithmetic function
          = called from test word/1 at main.ecl:3: double(two, _)
        tests: 1 failed
        [exit 1]
    "#]],
    );
}

#[test]
fn each_option_has_its_own_complaint() {
    let program = unit(
        "test(value, Y == 4) :- double(2, Y).
        test(row, [forall(member(X-Y, [0-0, 1-2])), true(Z == Y)]) :- double(X, Z).
        test(order, all(X == [2, 1])) :- member(X, [1, 2]).
        test(any_order, set(X == [2, 1])) :- member(X, [1, 2, 1]).
        test(failing, fail).
        test(ball, throws(a)) :- throw(b).
        test(no_ball, error(_)).
        test(choice) :- member(_, [1, 2]).
        test(choice, nondet) :- member(_, [1, 2]).
        test(endless, timeout(0.05)) :- repeat, catch(fail, _, true).
        test(unready, setup(fail)).
        test(later, blocked(why)) :- halt.
        test(known, fixme(why)) :- fail.
        test(elsewhere, condition(fail)) :- halt.",
    );
    let report = run_goal(&program, "run_tests").summary();
    let lines = report.lines().filter(|line| !line.contains(" |") && !line.contains("-->"));
    expect![[r#"
        test u:value: wrong answer
        = note: expected 4 (by ==)
        = note: found    6
        test u:row for [1, 2]: wrong answer
        = note: expected 2 (by ==)
        = note: found    3
        test u:order: wrong answer
        = note: expected [2, 1] (by ==)
        = note: found    [1, 2]
        test u:failing: it should have failed
        test u:ball: wrong exception
        = note: expected a
        = note: found    b
        test u:no_ball: it succeeded, with no exception
        = note: expected error(_, _)
        warning: test u:choice: it leaves a choice point
        = note: give it the option nondet if that is meant
        test u:endless: it did not end within 0.05 seconds
        test u:unready: its setup failed
        test u:later: blocked (why)
        test u:known: fixme (why)
        tests: 4 passed, 8 failed, 1 blocked, 1 skipped, 1 fixme
        [exit 1]
    "#]]
    .assert_eq(&lines.map(|line| format!("{}\n", line.trim())).collect::<String>());
}

#[test]
fn cleanup_runs_however_a_test_ends() {
    let tests = "test(a, [setup(X = 1), cleanup(write(X))]) :- fail.\ntest(b, cleanup(write(2))) :- throw(x).";
    assert_eq!(run_goal(&unit(tests), "run_tests").stdout.trim_end(), "12");
}

#[test]
fn a_failed_test_gives_a_status_even_from_a_directive() {
    let status = |test, rest, goal| run_goal(&(unit(test) + rest), goal).status;
    assert_eq!(status("test(a).", ":- run_tests.", "run_tests(u:a)"), Some(0));
    assert_eq!(status("test(a) :- fail.", "", "run_tests"), Some(1));
    assert_eq!(status("test(a) :- fail.", ":- run_tests.", "true"), Some(2));
    assert_eq!(status("test(a) :- fail.", ":- initialization(run_tests).", "true"), Some(2));
}

#[test]
fn an_unknown_option_or_test_is_an_error() {
    check(
        &unit("test(a, nondett)."),
        "true",
        expect![[r#"
        out of range in test(a, nondett)
         --> main.ecl:3:1
          |
        3 | test(a, nondett).
          | ^^^^^^^^^^^^^^^^
          |
          = note: expected test option, found nondett
        [exit 2]
    "#]],
    );
    check(
        &unit("test(a)."),
        "run_tests(u:b)",
        expect![[r#"
        named object does not exist in run_tests(u : b)
         --> -e:1:1
          |
        1 | run_tests(u:b)
          | ^^^^^^^^^^^^^^
          |
          = note: there is no unit test u : b
        [exit 2]
    "#]],
    );
}
