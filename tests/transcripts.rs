//! `reclipse check`, `--bless` and `--record`.

mod support;

use expect_test::{Expect, expect};
use support::Sandbox;

const CLASSIC: &str = "\
Some prose, and then a session.

    [eclipse 7]: local struct(town(name, size)).

    yes.
    [eclipse 7]: T = town{size:S},   % a comment
            U = town{size:S}.
    U = town(_G9,S)
    T = town(_3, S)
    yes.
    [eclipse]: module(maps).
    [maps]: [user].
     road(1).
     road(2) :-
        true.
     user compiled 80 bytes in 0.01 seconds
    yes.
    [maps 2]: road(R), writeln(seen(R)).
    seen(1)

    R = 1     More? (;)
    seen(2)

    R = 2
    yes.
    [maps 3]: road(R).
    R = 1     More? (;)
    yes.
    [maps 3]: road(3).
    no (more) solution.
    [eclipse 4]: atom_length(_, N).
    instantiation fault in atom_length(_55,N)
    Abort

More prose.
";

const ECLIPSE_7: &str = "\
[eclipse 1]: member(X, [a, b]), Y = 2.0.
lists.eco  loaded in 0.00 seconds

X = a
Y = 2.0
Yes (0.00s cpu, solution 1, maybe more) ? ;

X = b
Y = 2.0
Yes (0.01s cpu, solution 2)
[eclipse 2]: member(X, [a, b]), X == a.

X = a
Yes (0.00s cpu, solution 1, maybe more) ? ;

No (0.00s cpu)
[eclipse 3]: repeat.

Yes (0.00s cpu, solution 1, maybe more) ?
";

const SWI: &str = "\
```prolog
?- member(K-V, [a-1, b-_{n:2}]).
K = a,
V = 1 ;
K = b, V = _G12{n:2}.

?- X = Y,
|    Y = 3.
X = Y, Y = 3.

?- between(1, 9, N).
N = 1 .

?- write(hello).
hello
?- 1 = 2.
false.

?- throw(ball).
ERROR: uncaught exception in throw(ball)
```

[a link]: https://example.org/
[guide]: docs/guide.md
";

fn status_of(page: &str) -> Option<i32> {
    Sandbox::new().file("page.md", page).run(&["check", "page.md"], "").status
}

#[track_caller]
fn check_page(page: &str, expected: Expect) {
    expected.assert_eq(&Sandbox::new().file("page.md", page).run(&["check", "page.md"], "").summary());
}

/// Each change makes the page fail, and blessing makes it pass again.
#[track_caller]
fn check_falsehoods(page: &str, changes: &[(&str, &str)]) {
    for (truth, falsehood) in changes {
        assert!(page.contains(truth), "{truth}");
        let sandbox = Sandbox::new().file("page.md", page.replacen(truth, falsehood, 1));
        let statuses = [&["check", "."][..], &["check", "--bless", "."], &["check", "."]];
        assert_eq!(statuses.map(|arguments| sandbox.run(arguments, "").status), [1, 0, 0].map(Some), "{falsehood}");
    }
}

/// The page fails, and blessing leaves it, since that would put an error in place of an answer.
#[track_caller]
fn check_unblessable(page: &str) {
    let sandbox = Sandbox::new().file("page.md", page);
    let run = sandbox.run(&["check", "--bless", "."], "");
    assert!(run.stdout.contains("not blessed: a shown answer is never replaced by an error"), "{}", run.stdout);
    assert_eq!((run.status, &sandbox.read("page.md")[..]), (Some(1), page));
}

#[test]
fn pages_pass_in_each_style_and_with_any_line_ends() {
    check_page(
        CLASSIC,
        expect![[r#"
        8 passed, 0 failed
    "#]],
    );
    check_page(
        &ECLIPSE_7.replace('\n', "\r\n"),
        expect![[r#"
        3 passed, 0 failed
    "#]],
    );
    check_page(
        SWI,
        expect![[r#"
        6 passed, 0 failed
    "#]],
    );
}

#[test]
fn a_falsehood_in_our_style_fails() {
    check_falsehoods(
        CLASSIC,
        &[
            ("_G9", "_3"),
            ("town(_3, S)", "town(_3, _4)"),
            ("    U = town(_G9,S)\n", ""),
            ("U = town(", "V = 1\n    U = town("),
            ("seen(2)\n", "seen(3)\n"),
            ("    seen(1)\n", ""),
            ("R = 2\n", "R = 2.0\n"),
            ("R = 2\n", "R = 2     More? (;)\n\n    R = 3\n"),
            ("R = 1     More? (;)\n    yes.", "R = 1\n    yes."),
            ("no (more) solution.", "yes."),
            ("instantiation fault", "type error"),
        ],
    );
    check_unblessable(&CLASSIC.replace("    instantiation fault in atom_length(_55,N)\n    Abort", "    yes."));
}

#[test]
fn a_falsehood_in_the_style_of_eclipse_7_fails() {
    let last = "X = b\nY = 2.0\nYes (0.01s cpu, solution 2)";
    check_falsehoods(ECLIPSE_7, &[("X = b", "X = c"), (last, "No (0.00s cpu)"), ("No (", "X = b\nYes (")]);
}

#[test]
fn a_falsehood_in_the_style_of_swi_fails() {
    check_falsehoods(
        SWI,
        &[
            ("V = 1 ;\nK = b, V = _G12{n:2}.", "V = 1."),
            ("_G12{", "tag{"),
            ("X = Y, Y = 3.", "X = Y."),
            ("N = 1 .", "N = 1."),
            ("\nhello\n", "\nhello\nagain\n"),
            ("\nhello\n", "\nhello\nfalse.\n"),
            ("false.", "true."),
            ("in throw(ball)", "in throw(bell)"),
        ],
    );
}

#[test]
fn the_report_shows_the_place_the_query_and_a_diff() {
    check_page(
        "Sums:\n\n  ?- X is 1 + 1, Y = b.\n  X = 3,\n  Y = b.\n\n  ?- true.\n  true.\n",
        expect![[r#"
        FAIL page.md:3: the bindings differ
            X is 1 + 1, Y = b.
          - X = 3,
          + X = 2,
            Y = b.

        1 passed, 1 failed
        [exit 1]
    "#]],
    );
}

#[test]
fn what_cannot_be_read_fails() {
    check_page(
        "?- X = f(.\nX = 1.\n\n?- X = 1.\nX = f(.\n\n[eclipse 1]: true.\n\nyse.\n",
        expect![[r#"
            FAIL page.md:1: the query cannot be read
                X = f(.
              - X = 1.
              + ERROR: syntax error: unexpected full stop

            FAIL page.md:4: the answer cannot be read
                X = 1.
              - X = f(.
              + X = 1.

            FAIL page.md:7: the answer is missing, or has no last line
                true.
              + yes.

            0 passed, 3 failed
            [exit 1]
        "#]],
    );
}

#[test]
fn a_choice_point_that_leads_nowhere_does_not_count() {
    assert_eq!(status_of("?- (X = 1 ; fail).\nX = 1.\n\n?- X = 1.\nX = 1 ;\nfalse.\n"), Some(0));
}

#[test]
fn output_may_look_like_an_answer_or_a_prompt() {
    let page = "[eclipse 1]: writeln('?- no.'), writeln('X = 2'), writeln('yes.'), X = 1.\n?- no.\nX = 2\nyes.\n\nX = 1\nyes.\n";
    check_page(
        page,
        expect![[r#"
        1 passed, 0 failed
    "#]],
    );
}

#[test]
fn gazprea_statements_are_checked_by_their_output() {
    let page = "[gazprea 1]: integer n = 6;\n[gazprea 2]: n * 7;\n42\n\nProse.\n\n[eclipse 3]: getval(n, 6).\nyes.\n";
    check_page(
        page,
        expect![[r#"
        3 passed, 0 failed
    "#]],
    );
    check_falsehoods(page, &[("42", "43"), ("42\n", ""), ("6;\n", "6;\n6\n")]);
    check_unblessable(&page.replace("n * 7", "m * 7"));
}

#[test]
fn each_file_has_a_fresh_machine_in_its_own_folder() {
    let sandbox = Sandbox::new()
        .file("shared.ecl", "base(10).")
        .file("notes/a.md", "?- assert(marked).\ntrue.\n\n?- halt.\n")
        .file("notes/b/facts.ecl", "fact(1).")
        .file("notes/b/c.txt", "?- \\+ is_predicate(marked/0), [facts], fact(F), base(B).\nF = 1, B = 10.\n")
        .file("notes/.hidden/d.md", "?- fail.\ntrue.\n");
    expect![[r#"
        3 passed, 0 failed
    "#]]
    .assert_eq(&sandbox.run(&["check", "-f", "shared.ecl", "notes"], "").summary());
}

#[test]
fn a_runaway_query_is_stopped_and_never_blessed() {
    let page = "?- repeat, catch(fail, _, true).\nfalse.\n";
    let sandbox = Sandbox::new().file("page.md", page);
    expect![[r#"
        FAIL page.md:1: the query took too long
            repeat, catch(fail, _, true).
          - false.
          + ERROR: time limit exceeded

        0 passed, 1 failed
        [exit 1]
    "#]]
    .assert_eq(&sandbox.run(&["check", "--bless", "--timeout", "0.2", "page.md"], "").summary());
    assert_eq!(sandbox.read("page.md"), page);
}

#[test]
fn nothing_to_check_is_an_error() {
    check_page(
        "Only prose.\n",
        expect![[r#"
        0 passed, 0 failed
        no queries found
         |
         = note: a query follows a prompt such as `[eclipse 1]:` or `?-` at the start of a line
        [exit 2]
    "#]],
    );
    let sandbox = Sandbox::new().file("page.md", "?- true.\ntrue.\n");
    expect![[r#"
        1 passed, 0 failed
        cannot read absent.md: No such file or directory
        [exit 2]
    "#]]
    .assert_eq(&sandbox.run(&["check", "absent.md", "page.md"], "").summary());
    let run = sandbox.run(&["check", "-f", "absent.ecl", "page.md", "page.md"], "");
    assert_eq!((run.status, run.stderr.matches("absent.ecl").count()), (Some(2), 1));
}

#[test]
fn blessing_rewrites_only_what_differs_in_the_style_of_the_page() {
    let page =
        "Prose.\r\n\t?- X = f(1,2).\r\n\tX=f( 1,2 ).\r\n\r\n\t?- member(X, [a, b]), Y = X.\r\n\tX = c.\r\nMore prose.";
    let sandbox = Sandbox::new().file("page.md", page);
    expect![[r#"
        BLESSED page.md:5: the bindings differ
        2 passed, 0 failed
    "#]]
    .assert_eq(&sandbox.run(&["check", "--bless", "page.md"], "").summary());
    let answer = "\tX = a,\r\n\tY = a ;\r\n\tX = b,\r\n\tY = b.\r\n";
    assert_eq!(sandbox.read("page.md"), page.replace("\tX = c.\r\n", answer));
}

#[test]
fn blessing_fills_in_missing_answers_and_keeps_the_prose() {
    let sandbox = Sandbox::new().file("page.md", "[eclipse 1]: X = 1.\nProse.\n\n```\n[eclipse 2]: fail.\n```\n");
    sandbox.run(&["check", "--bless", "page.md"], "");
    expect![[r#"
        [eclipse 1]: X = 1.

        X = 1
        yes.
        Prose.

        ```
        [eclipse 2]: fail.

        no (more) solution.
        ```
    "#]]
    .assert_eq(&sandbox.read("page.md"));
}

const SESSION: &str = "n(X).\n;\nn(X).\n[user].\nm(Single).\nend_of_file.\n[user].\nm(.\nend_of_file.\nmodule(m).\n\
    write('Name? '), read(N).\nann.\nf(.\nwrite(partial), throw(ball).\nnumlist(1, 9999, L).\nX = f(X).\n\
    (true ; true).\n;\nbag_create(B).\ngazprea.\n1 + 1;\nnope;\n1 -> std_output; 1 / 0;\n'a' -> std_output;\neclipse;\nhalt.\n";

#[test]
fn the_output_of_a_pipe_is_a_transcript() {
    let output = Sandbox::new().file("n.ecl", "n(1). n(2).").run(&["n.ecl"], SESSION).stdout;
    let sandbox = Sandbox::new().file("n.ecl", "n(1). n(2).").file("page.txt", output);
    expect![[r#"
        19 passed, 0 failed
    "#]]
    .assert_eq(&sandbox.run(&["check", "-f", "n.ecl", "page.txt"], "").summary());
}

#[test]
fn a_record_is_a_transcript_that_loads_its_own_files() {
    let sandbox = Sandbox::new().file("n.ecl", "n(1). n(2).").file("saved/.keep", "");
    sandbox.run(&["--record", "saved/page.txt", "n.ecl"], SESSION);
    assert!(sandbox.read("saved/page.txt").contains("\nuncaught exception in throw(ball)\n"));
    expect![[r#"
        20 passed, 0 failed
    "#]]
    .assert_eq(&sandbox.run(&["check", "saved"], "").summary());
}

#[test]
fn a_record_does_not_replace_a_program() {
    let sandbox = Sandbox::new().file("n.ecl", "n(1).");
    expect![[r#"
        n.ecl exists and is no transcript, so it is left alone
        [exit 2]
    "#]]
    .assert_eq(&sandbox.run(&["--record", "n.ecl"], "").summary());
    assert_eq!(sandbox.read("n.ecl"), "n(1).");
}
