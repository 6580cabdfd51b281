//! The tutorial, its lessons, and lessons that a teacher writes.

mod support;

use expect_test::{Expect, expect};
use support::Sandbox;

const COURSE: &str = "\
reclipse lessons 1

== Doubling
Numbers can be doubled.
-- program base(21).
-- exercise Bind N to twice the base.
-- answer base(B), N is 2 * B.
-- test N == 42
-- uses base
-- hint Call base/1 first.

== Halving
-- example X is 8 // 2.
-- exercise Bind H to half of 10.
-- answer H is 10 // 2.
-- test H == 5
";
const PROGRESS: &str = ".local/state/reclipse/tutorial-progress";

fn course() -> Sandbox {
    Sandbox::new().file("course.lesson", COURSE)
}

#[track_caller]
fn check_file(text: &str, expected: Expect) {
    expected.assert_eq(&Sandbox::new().file("my.lesson", text).run(&["tutorial", "my.lesson"], "").summary());
}

#[test]
fn the_built_in_lessons_accept_their_model_answers_and_no_wrong_one() {
    let run = Sandbox::new().run(&["tutorial", "--verify"], "");
    assert!(run.stdout.ends_with("\nlessons: 12, faults: 0\n"), "{}", run.summary());
    assert!(run.stdout.matches("Not yet").count() >= run.stdout.matches("Right.").count());
}

#[test]
fn an_answer_is_judged_by_what_it_does() {
    let input = "N = 41.\nN = 42.\nbase(M).\nhint.\nhint.\nbase(X), plus(X, X, N).\nlessons.\nskip.\n";
    expect![[r#"
        Answer at the prompt. You can also type `hint.`, `skip.` (shows an answer), `task.`,
        `lessons.`, `lesson(N).` and `quit.`

        Lesson 1 of 2: Doubling

        Numbers can be doubled.

            base(21).

        Exercise. Bind N to twice the base.

        [eclipse 1]: N = 41.

        N = 41
        yes.

        Not yet: N is 41, but the task wants 42. Try again, or ask for a `hint.`

        [eclipse 2]: N = 42.

        N = 42
        yes.

        Not yet: the result is right, but do it with `base`. Try again, or ask for a `hint.`

        [eclipse 3]: base(M).

        M = 21
        yes.

        Not yet: the task asks for a variable named N. Try again, or ask for a `hint.`

        [eclipse 4]: hint.

        Hint: Call base/1 first.

        [eclipse 5]: hint.

        There is no further hint; `skip.` shows an answer.

        [eclipse 6]: base(X), plus(X, X, N).

        X = 21
        N = 42
        yes.

        Right.

        Lesson 2 of 2: Halving

        [eclipse 1]: X is 8 // 2.

        X = 4
        yes.

        Exercise. Bind H to half of 10.

        [eclipse 2]: lessons.

           1. Doubling (done)
        >  2. Halving

        [eclipse 3]: skip.

        [eclipse 4]: H is 10 // 2.

        H = 5
        yes.

        That was the last lesson. Well done!
    "#]]
    .assert_eq(&course().run(&["tutorial", "course.lesson"], input).summary());
}

#[test]
fn progress_is_remembered_for_each_course() {
    let sandbox = course();
    sandbox.run(&["tutorial", "course.lesson"], "skip.\nquit.\n");
    let resumed = sandbox.run(&["tutorial", "course.lesson"], "lesson(1).\n").stdout;
    let titles: Vec<&str> = resumed.lines().filter(|line| line.starts_with("Lesson")).collect();
    assert_eq!(titles, ["Lesson 2 of 2: Halving", "Lesson 1 of 2: Doubling"]);
    assert!(sandbox.run(&["tutorial"], "").stdout.contains("Lesson 1 of 12"));
}

#[test]
fn progress_of_another_version_is_left_alone() {
    let sandbox = course().file(PROGRESS, "reclipse progress 2\n");
    let run = sandbox.run(&["tutorial", "course.lesson"], "skip.\nskip.\n");
    assert_eq!(run.stderr.matches("your progress cannot be saved").count(), 1);
    assert!(run.stdout.contains("That was the last lesson"));
    assert_eq!(sandbox.read(PROGRESS), "reclipse progress 2\n");
}

#[test]
fn the_prompt_gets_its_database_back_after_the_tutorial() {
    let run = Sandbox::new().run(&[], "assert(mine(1)).\ntutorial.\nquit.\nmine(X), \\+ is_predicate(favourite/1).\n");
    assert!(run.stdout.contains("Lesson 1 of 12") && run.stdout.contains("X = 1\nyes."), "{}", run.summary());
}

#[test]
fn verifying_finds_a_test_that_is_too_weak_or_too_strong() {
    let text = "reclipse lessons 1\n== Faulty\n-- exercise\n-- answer X = 1.\n-- test X == 2\n-- wrong X = 2.\n";
    let run = Sandbox::new().file("my.lesson", text).run(&["tutorial", "--verify", "my.lesson"], "").summary();
    expect![[r#"
        lesson 1: this wrong answer is accepted: X = 2.
        lesson 1: the model answer is turned down: X = 1.
        lessons: 1, faults: 2
        [exit 1]
    "#]]
    .assert_eq(&run[run.find("lesson 1:").unwrap()..]);
}

#[test]
fn a_faulty_lesson_file_is_refused_with_the_line() {
    check_file(
        "== No header\n",
        expect![[r#"
        this is not a lesson file
         --> my.lesson:1:1
          |
        1 | == No header
          | ^^^^^^^^^^^^
          |
          = note: its first line must be `reclipse lessons 1`
        [exit 2]
    "#]],
    );
    check_file(
        "reclipse lessons 7\n",
        expect![[r#"
        version 7 of the lesson format is unknown
         --> my.lesson:1:1
          |
        1 | reclipse lessons 7
          | ^^^^^^^^^^^^^^^^^^
          |
          = note: this reclipse reads version 1
        [exit 2]
    "#]],
    );
    check_file(
        "reclipse lessons 1\n== Typo\n-- exercize\n",
        expect![[r#"
        there is no section `exercize`
         --> my.lesson:3:1
          |
        3 | -- exercize
          | ^^^^^^^^^^^
          |
          = help: did you mean `exercise`?
        [exit 2]
    "#]],
    );
    check_file(
        "reclipse lessons 1\n== Untested\n-- exercise Do it.\n-- answer true.\n",
        expect![[r#"
        an exercise needs one `-- answer` and one `-- test` after it
         --> my.lesson:3:1
          |
        3 | -- exercise Do it.
          | ^^^^^^^^^^^^^^^^^^
        [exit 2]
    "#]],
    );
}

/// The reasons that the tutorial gives for turning down these entries.
fn reasons(sandbox: &Sandbox, arguments: &[&str], input: &str) -> String {
    let stdout = sandbox.run(arguments, input).stdout;
    let reasons = stdout.lines().filter_map(|line| line.strip_prefix("Not yet: ")?.split(". Try again").next());
    reasons.map(|reason| format!("{reason}\n")).collect()
}

#[test]
fn each_wrong_answer_of_the_built_in_lessons_is_told_what_is_wrong() {
    expect![[r#"
        Year is 412, but the task wants 1965
        the result is right, but do it with `favourite`
        Pages is 1965, but the task wants 412
        at field title, B has austen, but the task wants emma
        at field title, B has an unbound variable, but the task wants emma
        the result is right, but do it with `{`
        Title is dune, but the task wants solaris
        the task wants current_struct(film, film(title, director, year)) to succeed
        at element 1, Titles has solaris, but the task wants emma
        the result is right, but do it with `of`
        at field year, New has 1965, but the task wants 1969
        that ended in an error
        Person is herbert, but the task wants person{name:herbert, age:65}
        at field height, D has 4, but the task wants 3
        D is size(4, 3), but the task wants size{height:3, width:4}
        that has no solution
        Language is dark, but the task wants en
        Area is 80 * 24, but the task wants 1920 (an expression is evaluated only by is/2 and the comparisons)
        New has the key height, but the task wants no such key (dicts unify only if they have the same keys; :< matches some of them)
        City is address{street:strand, city:london}, but the task wants london
        at field home, Moved has paris, but the task wants address{street:strand, city:paris}
        that ended in an error
        at field visits, Next has 3, but the task wants 4
        that ended in an error
        at field x, P has 3, but the task wants 10
        that ended in an error
        that ended in an error
        Shade is pixel{x:10, y:4, shade:0.5}, but the task wants 0.5
        at element 2, Names has ink, but the task wants pad
        that ended in an error
        at field stock, After has 10 - 1, but the task wants 9 (an expression is evaluated only by is/2 and the comparisons)
        Full is tank{litres:80, capacity:80}, but the task wants boat{fuel:tank{litres:80, capacity:80}, miles:0}
        at field fuel.litres, B has 30, but the task wants 16
        at field fuel.litres, High has 80, but the task wants 50
        at field portions, O has an unbound variable, but the task wants 1
        at field takeaway, O has false, but the task wants true
        that ended in an error
        at field dish, Three has 3, but the task wants soup
    "#]].assert_eq(&reasons(&Sandbox::new(), &["tutorial", "--verify"], ""));
}

#[test]
fn a_definition_is_told_what_it_gives_and_is_stopped_if_it_loops() {
    let lesson = "reclipse lessons 1\n== Twice\n-- exercise Define twice/2.\n-- answer true.\n\
        -- test twice(2, 4), \\+ twice(a, _)\n";
    let definitions = ["twice(1, 2).", "twice(N, N).", "twice(_, 4).", "twice(X, Y) :- twice(X, Y)."];
    let input = definitions.map(|clause| format!("[user].\n{clause}\nend_of_file.\n")).concat();
    let sandbox = Sandbox::new().file("my.lesson", lesson);
    expect![[r#"
        twice/2 is not defined; clauses follow `[user].`
        the task wants twice(2, 4) to succeed
        the result of twice(2, _) is 2, but the task wants 4
        twice(a, _) succeeds, but the task wants it to fail
        what you have defined does not come to an end
    "#]]
    .assert_eq(&reasons(&sandbox, &["tutorial", "my.lesson"], &format!("true.\n{input}")));
}

#[test]
fn a_looping_answer_is_stopped_and_the_lesson_goes_on() {
    let run = course().run(&["tutorial", "course.lesson"], "repeat, fail.\nbase(B), N is 2 * B.\n");
    assert!(run.stdout.contains("Not yet: that was stopped after 4 seconds"), "{}", run.summary());
    assert!(run.stdout.contains("Right."), "{}", run.summary());
}

#[test]
fn an_answer_that_fails_is_told_where() {
    let shown = Sandbox::new().run(&["tutorial"], "lesson(2).\nB = book{title:emma}, B = book{title:dune}.\n").stdout;
    assert!(shown.contains("at field title, the left has emma and the right has dune\n\nNot yet"), "{shown}");
}
