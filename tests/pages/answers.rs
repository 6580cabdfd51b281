//! The answers of other toplevels, and the liberties that authors take with them.

use expect_test::expect;

use super::support::Sandbox;
use super::{holds, report};

#[test]
fn a_listing_is_compared_by_its_tokens() {
    let page = "\
likes(ann, tea).
likes(bob, X) :- likes(X, tea), X \\== Y, Y = bob.

?- listing(likes).
:- dynamic likes/2.

likes(ann,tea).
likes(bob,Who):-
   likes(Who,tea), Who\\==Other,
   Other=bob.

true.
";
    holds("n.txt", page, 1, &[("Other=", "Who="), ("likes(ann,tea).\n", ""), ("bob.\n\ntrue", "bob.\nmore(1).\ntrue")]);
}

#[test]
fn another_debuggers_trace_does_not_count_but_the_answer_does() {
    let page = "\
tide(high).

?- trace.
true.

[trace]  ?- tide(X).
   Call: (9) tide(_412) ? creep
   Exit: (9) tide(high) ? creep
X = high.
";
    holds("n.txt", page, 2, &[("X = high", "X = low")]);
}

#[test]
fn older_toplevels_space_their_terms_and_round_their_floats() {
    let page = "% reclipse: dialect swi\n?- write(f(a,[b,c])).\nf(a, [b, c])\nYes\n\n?- X is 10/3.\nX = 3.33333\nYes\n";
    holds(
        "n.txt",
        page,
        2,
        &[("[b, c]", "[b, d]"), ("])\nYes", "])\ntrue."), ("3.33333", "3.33334"), ("3.33333", "3.3")],
    );
}

#[test]
fn gnu_prolog_lists_all_solutions_without_marks() {
    let page = "| ?- member(X, [p, q, r]).\n\nX = p ? a\n\nX = q\n\nX = r\n\nno\n";
    holds("n.txt", page, 1, &[("X = r\n", ""), ("X = q", "X = s")]);
}

#[test]
fn the_shorthands_of_eclipses_manual_are_read() {
    let page = r#"
[eclipse 1]: dim(M, [3, 4]), dim(M, D).
...
D = [3, 4]
yes.
[eclipse 2]: member(X, [mo, tu, we]).
X = mo
More
X = tu
More
...
[eclipse 3]: ( foreach(X, [1, 2]) do writeln(X) )
1
2
Yes (0.00s cpu)
[eclipse 4]: [user].
source_processor.eco loaded in 0.01 seconds
...
 p(1). p(2).
 ^D
Yes (0.24s cpu)
[eclipse 5]: p(X).
X = 1
Yes (0.00s cpu, solution 1, maybe more) ? ;     (the user types ';')
X = 2
Yes (0.00s cpu, solution 2)
[eclipse 6]: bag_create(B).
B = $&(bag,"371bqz")
Yes (0.00s cpu)
"#;
    let falsehoods =
        [("D = [3, 4]", "D = [4, 3]"), ("...\nD", "D"), ("X = tu", "X = we"), ("\n2\n", "\n"), ("(bag,", "(shelf,")];
    holds("n.txt", page, 6, &falsehoods);
}

#[test]
fn an_error_of_another_system_is_compared_by_its_kind() {
    let page = "\
?- atom_length(X, N).
ERROR: Arguments are not sufficiently instantiated
| ?- absent(1).
uncaught exception: error(existence_error(procedure,absent/1),top_level/0)
?- X > 1.
   error(..., ...).
";
    holds("n.txt", page, 3, &[("atom_length(X", "absent(X"), ("absent(1)", "arg(_, _, _)"), ("X > 1", "2 > 1")]);
}

#[test]
fn an_answer_may_follow_its_query_on_the_line() {
    let page = "?- atom(a).   yes\n?- atom(1).   => false\n?- X is 1 + 2.  # X = 3\n?- Y = b.  // Y = b\n";
    holds("n.txt", page, 4, &[("yes", "no"), ("false", "true"), ("X = 3", "X = 4"), ("// Y = b", "// Y = c")]);
}

#[test]
fn a_semicolon_leads_on_to_the_next_block() {
    let page = "```\n?- member(X, [p, q]).\nX = p ;\n```\nAnd then:\n```\nX = q.\n```\n";
    holds("n.md", page, 1, &[("X = q", "X = r"), ("X = q.", "nothing more")]);
}

#[test]
fn input_follows_its_prompt_and_the_shell_follows_halt() {
    holds("n.txt", "?- read(T).\n|: f(x).\n\nT = f(x).\n\n?- halt.\n$ ls\n", 2, &[("T = f(x)", "T = f(y)")]);
}

#[test]
fn a_failure_that_swi_prolog_would_explain_names_the_dialect() {
    let page = "?- X is 8 / 2.\nX = 4.\n\n?- X is 1 + 1.\nX = 3.\n";
    expect![[r#"
        FAIL n.txt:1: the bindings differ
            X is 8 / 2.
          - X = 4.
          + X = 4.0.
          = note: it passes with SWI-Prolog's meanings: use `--dialect swi`, or put `reclipse: dialect swi` in a comment

        FAIL n.txt:4: the bindings differ
            X is 1 + 1.
          - X = 3.
          + X = 2.

        0 passed, 2 failed
        [exit 1]
    "#]]
    .assert_eq(&report("n.txt", page));
}

#[test]
fn nothing_that_looks_like_a_query_or_a_marker_is_passed_over_in_silence() {
    let page = "Try `?- atom(a).` first.\n\n<!-- reclipse: skipp -->\n```\n?- atom(b).\ntrue.\n```\n";
    expect![[r#"
        1 passed, 0 failed
        warning: n.md:3: there is no marker `skipp`
         |
         = help: the markers are `skip`, `any-order` and `dialect NAME`
        warning: n.md:1: this looks like a query, but is not run
         |
         = help: a query is run if its prompt starts a line of a code block
    "#]]
    .assert_eq(&report("n.md", page));
}

#[test]
fn a_drawing_is_the_same_in_a_window_of_any_width() {
    let sandbox = Sandbox::new().file("n.txt", "[eclipse 1]: numlist(1, 30, _L), show(f(_L, g(_L))), fail.\n");
    assert_eq!(sandbox.run(&["check", "--bless", "n.txt"], "").status, Some(0));
    for width in ["20", "400"] {
        assert!(sandbox.command().args(["check", "n.txt"]).env("COLUMNS", width).output().unwrap().status.success());
    }
}

#[test]
fn an_answer_may_break_off_at_a_semicolon_or_be_dots_alone() {
    let page = "```\n?- member(X, [1, 2, 3]), X < 3.\nX = 1 ;\nX = 2 ;\n\n?- length(L, N).\n...\n```\n";
    holds("n.md", page, 2, &[("X = 2 ;\n", ""), ("X < 3", "X < 4"), ("length(", "lenth("), ("length(L, N)", "fail")]);
}

#[test]
fn a_failure_names_the_library_that_the_page_takes_for_granted() {
    let page = "<!-- reclipse: dialect swi -->\n```\n?- X #= 1 + 2.\nX = 3.\n\n?- label([1]).\ntrue.\n```\n";
    let report = report("n.md", page);
    assert_eq!(
        report.lines().filter(|line| line.contains("= note: ") && line.contains("clpfd")).count(),
        2,
        "{report}"
    );
}

#[test]
fn a_page_may_say_that_a_query_never_ends() {
    let status = |session: &str| {
        let page = format!("```\nspin :- spin.\ngrow :- grow, spin.\n```\n```\n{session}\n```\n");
        let arguments = ["check", "--timeout", "0.3", "--memory-limit", "8M", "n.md"];
        super::support::Sandbox::new().file("n.md", page).run(&arguments, "").status
    };
    for session in [
        "?- spin.\nnontermination",
        "?- spin.   % loops forever",
        "?- X = 1 ; spin.\nX = 1 ;\n(does not terminate)",
        "?- X = 1 ; spin.\n   X = 1\n;  % (nontermination)",
    ] {
        assert_eq!(status(session), Some(0), "{session}");
        assert_eq!(status(&session.replace("spin", "grow")), Some(0), "{session}");
        for goal in ["true", "fail", "throw(up)"] {
            assert_eq!(status(&session.replace("spin", goal)), Some(1), "{goal} in {session}");
        }
    }
    assert_eq!(status("?- X = 1 ; spin.\nX = 2 ;\nloops."), Some(1));
    assert_eq!(status("?- X = 1 ; spin.\nX = 2 ;\ninterrupted"), Some(1));
    assert_eq!(status("?- writeln(loops).\nloops\ntrue."), Some(0));
}
