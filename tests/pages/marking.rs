//! `--each` and `--junit`.

use expect_test::expect;

use super::support::Sandbox;

const TASK: &str = "```\n?- twice(4, Y).\nY = 8.\n\n?- half(4, Y).\nY = 2.\n```\n";
const TWICE: &str = "twice(X, Y) :- Y is 2 * X.\n";
const HALF: &str = "half(X, Y) :- Y is X // 2.\n";

/// Each submission has the right `half/2`, after this text.
fn class(submissions: &[(&str, &str)]) -> Sandbox {
    let sandbox = Sandbox::new().file("task.md", TASK);
    submissions.iter().fold(sandbox, |sandbox, (name, text)| sandbox.file(name, format!("{text}\n{HALF}")))
}

fn table(sandbox: &Sandbox, arguments: &[&str]) -> String {
    let report = sandbox.run(&[&["check", "task.md"], arguments].concat(), "").summary();
    report[report.find("submission ").unwrap_or(0)..].to_owned()
}

#[test]
fn a_submission_that_goes_wrong_costs_only_the_marks_that_need_it() {
    let sandbox = class(&[
        ("in/garbled.pl", "twice(X, Y) :- Y is X + ."),
        ("in/good.pl", TWICE),
        ("in/greedy.pl", "twice(X, Y) :- twice([X], Y), atom(X)."),
        ("in/halts.pl", "twice(_, _) :- halt."),
    ]);
    expect![[r#"
        submission     passed  failed  mark
        in/garbled.pl       1       1   50%
        in/good.pl          2       0  100%
        in/greedy.pl        1       1   50%
        in/halts.pl         1       1   50%

        5 passed, 3 failed
        [exit 1]
    "#]]
    .assert_eq(&table(&sandbox, &["--each", "in", "--memory-limit", "16M", "--timeout", "100"]));
}

#[test]
fn a_submission_that_loops_is_stopped_even_if_it_catches_everything() {
    let sandbox = class(&[("loops.pl", "twice(_, _) :- repeat, catch((repeat, fail), _, fail).")]);
    let run = sandbox
        .file("task.md", "?- twice(4, Y).\nY = 8.\n")
        .run(&["check", "task.md", "--each", "loops.pl", "--timeout", "0.5"], "");
    assert!(run.stdout.contains("FAIL task.md:1: the query took too long"), "{}", run.stdout);
}

#[test]
fn the_programs_that_a_shell_lists_after_each_are_submissions() {
    let sandbox = class(&[("ann.pl", TWICE), ("bob.pl", "")]);
    expect![[r#"
        submission  passed  failed  mark
        ann.pl           2       0  100%
        bob.pl           1       1   50%

        3 passed, 1 failed
        [exit 1]
    "#]]
    .assert_eq(&table(&sandbox, &["--each", "ann.pl", "bob.pl"]));
}

#[test]
fn a_submission_is_replaced_by_neither_the_pages_program_nor_its_namesake() {
    let sandbox = class(&[("ann/sums.pl", "twice(X, X)."), ("sums.pl", TWICE)]);
    let sandbox = sandbox.file("task.md", format!("```\n{TWICE}```\n```\n?- [sums].\ntrue.\n```\n{TASK}"));
    expect![[r#"
        submission   passed  failed  mark
        ann/sums.pl       2       1   66%

        2 passed, 1 failed
        [exit 1]
    "#]]
    .assert_eq(&table(&sandbox, &["--each", "ann"]));
}

#[test]
fn what_a_student_prints_stays_text() {
    let sandbox = class(&[("a&b.pl", r"twice(_, 8) :- writeln('\e[2J</failure>]]>').")]);
    let run = sandbox.run(&["check", "task.md", "--each", "a&b.pl", "--junit", "marks.xml"], "");
    assert!(run.stdout.contains(r"  + \u{1b}[2J</failure>]]>"), "{}", run.stdout);
    let report = sandbox.read("marks.xml");
    let untimed = report
        .split(" time=\"")
        .map(|part| part.trim_start_matches(|it: char| it.is_ascii_digit() || ".\"".contains(it)));
    expect![[r#"
        <?xml version="1.0" encoding="UTF-8"?>
        <testsuites name="reclipse check" tests="2" failures="1" errors="0" skipped="0">
          <testsuite name="a&amp;b.pl" tests="2" failures="1" errors="0" skipped="0">
            <testcase name="task.md:2: twice(4, Y)." classname="a&amp;b.pl" file="task.md" line="2">
              <failure message="the output differs">twice(4, Y).
          + \u{1b}[2J&lt;/failure&gt;]]&gt;
            Y = 8.
        </failure>
            </testcase>
            <testcase name="task.md:5: half(4, Y)." classname="a&amp;b.pl" file="task.md" line="5"/>
          </testsuite>
        </testsuites>
    "#]]
    .assert_eq(&untimed.collect::<String>());
}

#[test]
fn a_report_replaces_no_other_work() {
    let sandbox = class(&[("ann.pl", TWICE)]);
    expect![[r#"
        ann.pl exists and is no XML report, so it is left alone
        [exit 2]
    "#]]
    .assert_eq(&table(&sandbox, &["--junit", "ann.pl"]));
    assert!(sandbox.read("ann.pl").starts_with(TWICE));
}
