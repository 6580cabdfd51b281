//! What a program for SWI-Prolog meets besides its libraries, and what it is told in the wrong dialect.

use expect_test::expect;

use crate::support::{Run, Sandbox, run_goal};

fn run_swi(program: &str, goal: &str) -> Run {
    Sandbox::new().file("main.pl", program).run(&["--dialect", "swi", "-f", "main.pl", "-e", goal], "")
}

#[test]
fn a_copy_comes_with_the_goals_that_constrain_it() {
    let program = ":- use_module(library(clpfd)).\n:- use_module(library(dif)).\n:- use_module(library(when)).
        goals(Term) :- copy_term(Term, Copy, Goals), numbervars(Copy, 0, _), print(Goals), nl.";
    let goal = r"dif(A, a), goals(A), B in 1..5, B #\= 3, goals(B), put_attr(C, tint, red), goals(C), goals(_)";
    let expected = "[dif(A,a)]\n[clpfd:(A in 1..2\\/4..5)]\n[put_attr(A,tint,red)]\n[]\n";
    assert_eq!(run_swi(program, goal).summary(), expected);
}

#[test]
fn an_operator_or_a_predicate_of_elsewhere_says_where_it_comes_from() {
    let clpfd = "add the line `:- use_module(library(clpfd)).`";
    for program in ["p(X) :- X #= 3.", "p(X) :- X in 1..3.", "p(X) :- 1 + 2\n    #= X."] {
        assert!(run_swi(program, "true").stderr.contains(clpfd), "{program}");
    }
    assert!(!run_swi("p(X) :- X in [1].", "true").stderr.contains(clpfd));
    assert!(run_goal("p(X) :- X $= 3.", "true").stderr.contains("`:- lib(ic).`"));
    for program in ["p(X), X > 0 => true.", "p(a, #{b:1}).", ":- assertz(p, _)."] {
        assert!(run_goal(program, "true").stderr.contains("`--dialect swi`"), "{program}");
    }
    assert!(!run_goal("p(X) :- X => 0.", "main").stderr.contains("swi"));
}

#[test]
fn the_goals_of_at_halt_run_newest_first_whatever_ends_the_program() {
    let program = ":- at_halt(write(first)), at_halt(throw(oops)), at_halt(write(third)).";
    for (goal, status) in [("true", 0), ("fail", 1), ("halt(7)", 7)] {
        let run = run_swi(program, goal);
        assert_eq!((run.stdout.trim_end().replace('\n', ""), run.status), ("thirdfirst".to_owned(), Some(status)));
        assert!(run.stderr.contains("oops"), "{}", run.stderr);
    }
}

#[test]
fn rules_of_expansion_may_stand_apart() {
    let program = "term_expansion(a, b).\na.\nterm_expansion(c, d).\nc.";
    let goal = "b, d, source_file(d, File), source_file(File), file_base_name(File, Name), writeln(Name)";
    assert_eq!(run_swi(program, goal).summary(), "main.pl\n");
}

#[test]
fn a_long_term_is_printed_over_several_lines() {
    let goal = "print_term(pen(X, [red, 'Blue'], tip{sizes:[10, 20], worn:X}), [right_margin(20), nl(true)])";
    expect![[r#"
        pen(A,
            [red,'Blue'],
            tip{ sizes:[ 10,
                         20
                       ],
                 worn:A
               })
    "#]]
    .assert_eq(&run_swi("", goal).summary());
}

#[test]
fn a_line_is_read_as_words() {
    let goal = "readln(Words), readln(End), print(Words-End)";
    let run = Sandbox::new().run(&["--dialect", "swi", "-e", goal], "Tea, for_2 at 3.5 or -4.\n");
    assert_eq!(run.stdout.trim_end(), "['Tea',',',for_2,at,3.5,or,-,4,'.']-[]");
}
