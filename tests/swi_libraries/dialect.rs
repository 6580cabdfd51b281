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

#[test]
fn files_are_found_by_the_aliases_of_the_search_path() {
    let program =
        "file_search_path(app, source).\nfile_search_path(parts, nowhere).\nfile_search_path(parts, app(parts)).
        file_search_path(library, app(own)).\nfile_search_path(loop, loop(more)).
        :- use_module(parts(wheel)), use_module(library(axle)), use_module(library(clp/clpfd)).\n:- [app(rim)].";
    let sandbox = Sandbox::new()
        .file("main.pl", program)
        .file("source/parts/wheel.pl", ":- module(wheel, [wheel/1]).\nwheel(1).")
        .file("source/own/axle.pl", ":- module(axle, [axle/1]).\naxle(2).")
        .file("source/rim.pl", "rim(3).");
    let run = |goal| sandbox.run(&["--dialect", "swi", "-f", "main.pl", "-e", goal], "").summary();
    let goal =
        "wheel(W), axle(A), rim(R), Sum #= W + A + R, absolute_file_name(parts('wheel.pl'), File, [access(read)]),
        exists_file(File), writeln(Sum)";
    assert_eq!(run(goal), "6\n");
    assert!(run("consult(spare(tyre))").contains("no clause of user:file_search_path/2 gives a folder for spare"));
    assert!(run("consult(parts(tyre))").contains("there is no file nowhere/tyre"));
    assert!(run("consult(loop(tyre))").contains("acyclic"));
}

#[test]
fn a_program_adds_types_of_its_own() {
    let program = ":- use_module([library(error), library(record)]).\n:- multifile error:has_type/2.
        error:has_type(even, X) :- integer(X), X mod 2 =:= 0.\n:- record pair(size:even = 0).";
    let goal = "make_pair([size(2)], Pair), forall(member(G, [set_size_of_pair(3, Pair, _), must_be(odd, 1)]),
        catch(G, error(Formal, _), writeln(Formal)))";
    assert_eq!(run_swi(program, goal).summary(), "type_error(even,3)\nexistence_error(type,odd)\n");
}

#[test]
fn the_best_solution_is_found_without_keeping_the_others() {
    let goal =
        "numlist(1, 2000, Load), aggregate_all(min(N, Load), between(1, 2000, N), min(Least, _)), writeln(Least)";
    assert_eq!(Sandbox::new().run(&["--memory-limit", "16M", "-e", goal], "").summary(), "1\n");
}

#[test]
fn call_takes_any_number_of_arguments() {
    let program = ":- module(wide, [go/0]).
        sum(A, B, C, D, E, F, G, H, I, Sum) :- Sum is A + B + C + D + E + F + G + H + I.
        go :- call(sum, 1, 2, 3, 4, 5, 6, 7, 8, 9, X), Goal = call(sum(1, 1), 1, 1, 1, 1, 1, 1, 1, Y), Goal,
            catch(call(_, 1, 2, 3, 4, 5, 6, 7, 8), error(Formal, _), true), writeln([X, Y, Formal]).";
    assert_eq!(run_swi(program, "go").summary(), "[45,9,instantiation_error]\n");
    assert!(!Sandbox::new().file("main.pl", program).run(&["lint", "main.pl"], "").summary().contains("call/"));
}

#[test]
fn a_global_variable_keeps_what_nb_setarg_changes_in_it() {
    let program = "note(X) :- nb_getval(log, log(Count, Last, _)), arg(1, Count, N), M is N + 1,
            nb_setarg(1, Count, M), nb_setarg(1, Last, seen(X)).";
    let goal = r#"nb_setval(log, log(count(0), last(none), _)),
        forall(member(X, [a, "b", f(c)]), ( note(X), garbage_collect )),
        \+ \+ ( nb_getval(log, Log), arg(3, Log, bound), setarg(1, Log, gone), b_setval(log, other) ),
        nb_getval(log, Kept), numbervars(Kept, 0, _), print(Kept), nb_setval(log, new(1)), nb_getval(log, New), print(New)"#;
    assert_eq!(run_swi(program, goal).summary().trim_end(), "log(count(3),last(seen(f(c))),A)new(1)");
}
