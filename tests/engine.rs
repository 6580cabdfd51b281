//! The solver: control, clause selection, the update view, destructive update and garbage collection.

mod support;

use expect_test::{Expect, expect};
use support::Sandbox;

/// The outcome must not depend on when garbage is collected.
#[track_caller]
fn check(program: &str, goal: &str, expected: Expect) {
    for sandbox in [Sandbox::new(), Sandbox::new().collecting_constantly()] {
        expected.assert_eq(&sandbox.file("main.ecl", program).run(&["-f", "main.ecl", "-e", goal], "").summary());
    }
}

/// The goal must get by on 16 MiB, which its garbage alone would overrun several times.
#[track_caller]
fn check_bounded(program: &str, goal: &str) {
    let run =
        Sandbox::new().file("main.ecl", program).run(&["--memory-limit", "16M", "-f", "main.ecl", "-e", goal], "");
    assert_eq!(run.summary(), "");
}

const CHOICES: &str = "
choices(Goal) :- '$choice_height'(Before), call(Goal), '$choice_height'(After), !, Left is After - Before, writeln(Left).
";

#[test]
fn a_last_call_may_permute_its_arguments() {
    let program = "
rotate(0, A, B, C, [A, B, C]) :- !.
rotate(N, A, B, C, R) :- M is N - 1, rotate(M, B, C, f(A, B), R).
swap(A, B, R) :- ( A > B -> swap(B, A, R) ; member(R, [A - B]) ).";
    check(
        program,
        "rotate(3, a, b, c, R), swap(2, 1, S), writeq(R / S)",
        expect!["[f(a, b), f(b, c), f(c, f(a, b))] / (1 - 2)"],
    );
}

#[test]
fn a_variable_set_in_one_branch_only_is_unbound_after_the_other() {
    let program = "p(N, R) :- ( N > 0 -> X = up, Y = 1 ; N < 0 -> Y = 2 ; \\+ Z = 3 ; true ), R = r(X, Y, Z).";
    check(
        program,
        "p(1, A), p(-1, B), p(0, C), writeq([A, B, C])",
        expect!["[r(up, 1, _1), r(_2, 2, _3), r(_4, _5, _6)]"],
    );
}

#[test]
fn a_condition_that_fails_halfway_leaves_no_binding() {
    check("p(T, R) :- ( T = f(a, b) -> R = yes ; R = T ).", "p(f(_, c), R), writeq(R)", expect!["f(_1, c)"]);
}

#[test]
fn a_cut_in_a_condition_is_local_to_it() {
    let program = "p(X) :- ( member(X, [1, 2]), !, X > 1 -> true ; X = none ).\np(last).";
    check(program, "findall(X, p(X), L), writeq(L)", expect!["[none, last]"]);
}

#[test]
fn a_head_that_fails_halfway_leaves_no_binding() {
    check("p(f(1), a).\np(f(_), b).", "p(T, b), writeq(T)", expect!["f(_1)"]);
}

#[test]
fn clauses_told_apart_by_any_argument_leave_no_choice_point() {
    let program =
        format!("{CHOICES}capital(fr, paris). capital(no, oslo). capital(it, rome).\nend(_, []). end(_, [_|_]).");
    check(
        &program,
        "choices(capital(fr, _)), choices(capital(_, oslo)), choices(end(a, [])), choices(capital(_, _))",
        expect![[r"
        0
        0
        0
        1
    "]],
    );
}

#[test]
fn an_index_sees_into_a_struct_and_keeps_the_order_of_clauses() {
    let program = format!("{CHOICES}:- local struct(employee(name, id)).\n:- dynamic(works/1).");
    let goal = "( for(I, 1, 100) do assertz(works(employee{id:I, name:a})) ), choices(works(employee{id:7})),
        asserta(works(employee{name:first})), assertz(works(_)), assertz(works(employee{id:7, name:last})),
        findall(N, works(employee{id:7, name:N}), Names), writeq(Names)";
    check(
        &program,
        goal,
        expect![[r"
        0
        [first, a, _1, last]"]],
    );
}

#[test]
fn strings_and_big_numbers_select_clauses() {
    let program = "k(\"a\", 1). k(\"b\", 2). k(100000000000000000000, 3). k(1.0e300, 4). k(1_2, 5). k(0.5, 6).";
    let goal =
        "B is 10 ^ 20, H is 1_4 * 2, findall(N, ( member(K, [\"b\", B, 1.0e300, H, 0.5, b]), k(K, N) ), L), writeq(L)";
    check(program, goal, expect!["[2, 3, 4, 5, 6]"]);
}

#[test]
fn a_running_call_still_sees_a_clause_that_is_retracted() {
    let goal = "( q(X), write(X), retractall(q(_)), assertz(q(new)), fail ; findall(X, q(X), L), writeq(L) )";
    check(":- dynamic(q/1).\nq(1). q(2). q(3).", goal, expect!["123[new]"]);
}

#[test]
fn a_term_outlives_the_clause_that_it_came_from() {
    let program = ":- dynamic(q/1).
churn(0) :- !.
churn(N) :- assertz(q(other(x(N), \"text\"))), retract(q(_)), M is N - 1, churn(M).
main :- assertz(q(kept(deep([1, 2]), \"own\"))), q(T), retract(q(_)), churn(3000), writeq(T).";
    check(program, "main", expect![[r#"kept(deep([1, 2]), "own")"#]]);
}

#[test]
fn a_rule_runs_on_after_it_has_retracted_itself() {
    let program = ":- dynamic(once_only/0).
main :- assertz(( once_only :- retractall(once_only), garbage_collect, assertz(( other :- a, b, c )), writeq(f(g(h))) )), once_only.";
    check(program, "main", expect!["f(g(h))"]);
}

#[test]
fn setarg_changes_one_node_of_a_shared_skeleton() {
    let program = "grid([r(a, 0), r(b, 0), r(c, 0), r(d, 0)]).
main :- grid(G), ( foreach(R, G), count(I, 1, _) do setarg(2, R, I) ), G = [First|_],
    ( setarg(1, First, z), fail ; true ), grid(Fresh), writeq(G - Fresh).";
    check(program, "main", expect!["[r(a, 1), r(b, 2), r(c, 3), r(d, 4)] - [r(a, 0), r(b, 0), r(c, 0), r(d, 0)]"]);
}

#[test]
fn a_lasting_update_of_a_shared_skeleton_survives_backtracking() {
    let program = "main :- T = pair(box(0), box(0)), T = pair(A, B),
    ( setarg(1, A, undone), member(X, [1, 2]), nb_setarg(1, B, kept(X, [X])), fail ; writeq(T) ).";
    check(program, "main", expect!["pair(box(0), box(kept(2, [2])))"]);
}

#[test]
fn a_catch_that_has_exited_catches_nothing() {
    let goal = "catch(( catch(member(X, [1, 2]), _, write(inner)), throw(ball(X)) ), ball(N), write(outer(N)))";
    check("", goal, expect!["outer(1)"]);
}

#[test]
fn a_cleanup_runs_on_exit_failure_cut_and_exception() {
    let program = "try(Name, Goal) :- setup_call_cleanup(true, Goal, write(Name)).
main :- try(a, true), \\+ try(b, fail), once(( try(d, member(_, [1, 2])), write(c) )), catch(try(e, throw(x)), x, write(f)).";
    check(program, "main", expect!["abcdef"]);
}

#[test]
fn integers_cross_the_size_of_a_cell_in_both_directions() {
    let program = "p(N, [A, B, C, D]) :- A is N + 1, B is A - 1, C is N * N // N, D is -N - 2.";
    check(
        program,
        "N is 2 ^ 60 - 1, p(N, L), writeq(L), L = [_, N, N, _]",
        expect!["[1152921504606846976, 1152921504606846975, 1152921504606846975, -1152921504606846977]"],
    );
}

#[test]
fn expression_trees_agree_with_the_general_evaluator() {
    let program = r#"
value(Goal, X, Value) :- catch(( Goal, Value = X ), error(Value, _), true).
picked([], _).
picked([Operand|Operands], Samples) :- member(Operand, Samples), picked(Operands, Samples).
agree(Expression, Operands) :-
    retractall(tree(_, _)), assertz(( tree(Operands, X) :- X is Expression )),
    Samples = [0, 1, -1, 2, -7, 61, 1152921504606846975, -1152921504606846976, 0.0, -0.0, 2.5, -3.0, 1.0e30, 1_2],
    forall(picked(Operands, Samples),
        (   value(tree(Operands, Y), Y, Quick), value(call(is, Z, Expression), Z, Called),
            value(call(is, W, eval(Expression)), W, General),
            ( Quick == General, Called == General -> true ; writeq(Expression = Quick), nl ) )).
main :-
    forall(member(F, [+, -, *, /, //, rem, div, mod, min, max, /\, \/, xor, <<, >>, ^, **]), ( E =.. [F, A, B], agree(E, [A, B]) )),
    forall(member(F, [-, abs, fix, integer, float, sqrt, exp, ln, sin, cos, tan, asin, acos, atan, floor, ceiling, round, truncate]),
        ( E =.. [F, A], agree(E, [A]) )),
    agree(A + 1, [A]), agree(A - 1, [A]), agree(A * pi, [A]), write(done)."#;
    check(program, "main", expect!["done"]);
    for dialect in ["iso", "swi"] {
        check(&format!(":- lib({dialect}).{}", program.replace(", 1_2]", "]")), "main", expect!["done"]);
    }
}

#[test]
fn a_function_that_is_a_predicate_may_recurse_deeply() {
    check("len([], 0).\nlen([_|T], N) :- N is len(T) + 1.", "length(L, 20000), len(L, N), write(N)", expect!["20000"]);
}

#[test]
fn a_predicate_that_is_the_whole_expression_may_give_any_term() {
    check("p(X) :- X is concat_atom([a, b]).", "p(X), Y is concat_atom([X, c]), write(Y)", expect!["abc"]);
}

#[test]
fn a_handler_may_supply_the_result_of_an_operation() {
    let program = "mend(_, //(N, 0, N)) :- N > 0.\n:- set_event_handler(20, mend/2).\np(N, X) :- X is 1 + N // 0.";
    check(program, "p(5, X), \\+ p(-5, _), write(X)", expect!["6"]);
}

#[test]
fn recursion_through_findall_catch_and_negation_is_not_nesting() {
    let program = "down(0) :- !.\ndown(N) :- M is N - 1, findall(x, catch(\\+ \\+ down(M), _, fail), [x]).";
    check(program, "down(8000), write(done)", expect!["done"]);
}

#[test]
fn shared_subterms_are_copied_and_asserted_once() {
    let program = ":- dynamic(kept/1).\ndouble(0, T, T) :- !.\ndouble(N, T, U) :- M is N - 1, double(M, f(T, T), U).";
    let goal =
        "double(80, _, T), copy_term(T, C), T = C, assertz(kept(T)), kept(K), term_variables(K, [_]), write(done)";
    check(program, goal, expect!["done"]);
}

#[test]
fn garbage_of_every_kind_is_collected() {
    let program = ":- dynamic(state/1).
spin(0, _) :- !.
spin(N, Goal) :- call(Goal, N), M is N - 1, spin(M, Goal).
terms(N) :- length(L, 40), L = [N|_].
boxes(N) :- X is 3 ^ 2000 + N, number_string(X, _).
clauses(N) :- assertz(( state(f(g(N), \"text\")) :- N > 0, terms(N) )), retract(( state(_) :- _ )).
goals(N) :- A is N mod 70, B is N // 70 mod 70, functor(F, f, A), functor(G, g, B), ( call(( true ; F, G )) -> true ; true ).
updates(Box, N) :- setarg(1, Box, [N, N, N, N, N, N, N, N]).";
    check_bounded(
        program,
        "spin(100000, terms), spin(40000, boxes), spin(60000, clauses), spin(15000, goals), spin(500000, updates(box(_)))",
    );
}

#[test]
fn a_kept_subterm_does_not_keep_its_siblings() {
    let program = "pair(Big, N, both(small(N), large(Big))).
keep(0, _) :- !.
keep(N, Kept) :- length(Big, 2000), pair(Big, N, Pair), arg(1, Pair, Small), M is N - 1, keep(M, [Small|Kept]).";
    check_bounded(program, "keep(3000, [])");
}

#[test]
fn every_kind_of_runaway_is_a_resource_error() {
    let program = ":- dynamic(kept/1).
frames(N) :- M is N + 1, frames(M), write(M).
terms(List) :- terms([a|List]).
choices :- ( choices ; true ).
catches :- catch(catches, error(other, _), true).
clauses(N) :- assertz(kept(N)), M is N + 1, clauses(M).
squares(N) :- M is N * N, squares(M).
ends(Goal) :- catch(Goal, error(resource_error(_), _), retractall(kept(_))).";
    let runaways =
        "[frames(0), terms([]), choices, catches, clauses(0), findall(N, between(1, inf, N), _), squares(3)]";
    check_bounded(program, &format!("forall(member(Goal, {runaways}), ends(Goal))"));
}

#[test]
fn a_cyclic_goal_or_an_endless_text_is_refused() {
    let program = "double(0, T, T) :- !.\ndouble(N, T, U) :- M is N - 1, double(M, f(T, T), U).
try(Goal) :- catch(Goal, error(Formal, _), ( functor(Formal, Name, _), writeln(Name) )).";
    let goal = "A = call(A), try(A), B = (true, B), try(B), C = C + 1, try(_ is C), double(80, a, T), try(write(T))";
    check(
        program,
        goal,
        expect![[r"
        representation_error
        representation_error
        type_error
        resource_error
    "]],
    );
}

#[test]
fn setup_cleanup_capture_and_function_goals_leave_no_garbage() {
    let program = "spin(0, _) :- !.
spin(N, Goal) :- call(Goal), M is N - 1, spin(M, Goal).
litter :- length(L, 200), L = [a|_].
littering(1) :- litter.
in_setup :- setup_call_cleanup(litter, true, true).
in_cleanup :- setup_call_cleanup(true, member(_, [a, b]), litter), !.
in_exception :- catch(setup_call_cleanup(true, throw(out), litter), out, true).
in_capture :- with_output_to(string(_), litter).
in_format :- format(atom(_), \"~@\", [litter]).
in_function :- Function = littering, _ is eval(Function) + 1.
in_collection :- _ is sum([littering, 2]).";
    let kinds = "[in_setup, in_cleanup, in_exception, in_capture, in_format, in_function, in_collection]";
    check_bounded(program, &format!("foreach(Goal, {kinds}) do spin(8000, Goal)"));
}

#[test]
fn recursion_through_setup_cleanup_capture_and_function_goals_is_not_nesting() {
    let program = "down(0, _) :- !.
down(N, setup) :- M is N - 1, setup_call_cleanup(down(M, setup), true, true).
down(N, cleanup) :- M is N - 1, setup_call_cleanup(true, true, down(M, cleanup)).
down(N, capture) :- M is N - 1, with_output_to(string(_), down(M, capture)).
depth(0, 0) :- !.
depth(N, D) :- M is N - 1, Inner = depth(M), D is eval(Inner) + 1.";
    let goal = "down(8000, setup), down(8000, cleanup), down(8000, capture), depth(8000, D), write(D)";
    support::check(program, goal, expect!["8000"]);
}

#[test]
fn a_new_variable_passes_var_in_any_place() {
    let program =
        "p(Y, Z) :- ( var(X) -> X = 1 ; X = 2 ), Y = X, var(A), ( var(B), fail ; Z = A - B - A ), \\+ \\+ var(_).";
    check(program, "p(Y, Z), write(Y / Z)", expect!["1 / (_1 - _2 - _1)"]);
}

#[test]
fn clauses_are_found_by_any_key_in_a_predicate_of_any_size() {
    for size in [2, 12, 13, 62, 63, 64, 65] {
        let keys = ["a", "[]", "[_]", "f(_)", "7", "2.5", "\"s\"", "_", "100000000000000000000"];
        let facts = |name| (0..size).map(move |at| format!("{name}({}, {}, {at}).\n", keys[at % keys.len()], at % 5));
        let program: String =
            facts("fixed").chain([":- dynamic changing/3.\n".to_owned()]).chain(facts("changing")).collect();
        let goal = "forall(( member(K, [a, b, [], [x], f(1), 7, 2.5, \"s\", _, 100000000000000000000]), member(M, [_, 1, 9]) ),
            ( findall(N, fixed(K, M, N), Found), findall(N, ( changing(A, B, N), A - B = K - M ), Found) )), write(same)";
        check(&program, goal, expect!["same"]);
    }
}

#[test]
fn compare_and_functor_mean_the_same_without_a_call() {
    let program =
        "p([A, B, C, D, T, U]) :- compare(A, 1, 1.0), compare(B, f(X), f(X)), compare(C, C, a), compare(D, b, a),
        functor(T, f, 2), functor(U, g, 0).";
    check(program, "p(L), write(L)", expect!["[>, =, <, >, f(_1, _2), g]"]);
}

#[test]
fn a_call_sees_the_clauses_added_since_its_predicate_last_ran() {
    let program = "
:- multifile(colour/1).
colour(red).
show :- findall(C, colour(C), All), ( colour(blue) -> writeln(All - blue) ; writeln(All) ).
:- show.
colour(blue).
:- show.
";
    check(
        program,
        "show",
        expect![[r#"
        [red]
        [red, blue] - blue
        [red, blue] - blue
    "#]],
    );
}

#[test]
fn a_constant_in_a_head_is_matched_whatever_its_key() {
    let program = "
kind(1, int). kind(1.0, float). kind(\"1\", string). kind(100000000000000000000, big). kind(f(), empty). kind([], nil).
kind([_, _|_], long). kind([f(X)|X], tied). kind(g([a]), ground).
";
    let keys = "[1, 1.0, \"1\", \"2\", 100000000000000000000, f(), f, [], [a], [f(b)|b], [f([c]), c], g([_]), g([b])]";
    let goal =
        format!("( foreach(Key, {keys}), foreach(Kinds, All) do findall(K, kind(Key, K), Kinds) ), writeln(All)");
    check(
        program,
        &goal,
        expect![[r#"
        [[int], [float], [string], [], [big], [empty], [], [nil], [], [tied], [long, tied], [ground], []]
    "#]],
    );
}

#[test]
fn integers_cross_the_size_of_a_cell_in_a_clause_as_in_a_called_goal() {
    let program = "
stored(A, B, [S, D, P, N, Order]) :-
    S is A + B, D is A - B, P is A * B, N is A + 1, ( A < B -> Order = (<) ; A =:= B -> Order = (=) ; Order = (>) ).
called(A, B, [S, D, P, N, Order]) :-
    maplist(is, [S, D, P, N], [eval(A + B), eval(A - B), eval(A * B), eval(A + 1)]), ( call(<, eval(A), B) -> Order = (<) ; call(=:=, eval(A), B) -> Order = (=) ; Order = (>) ).
edge(X) :- member(E, [0, 59, 60, 63, 64, 200]), member(Step, [-1, 0]), member(Sign, [1, -1]), X is Sign * (2 ^ E + Step).
edge(X) :- member(X, [0.5, 1.0e100, 1_3]).
";
    let goal = "findall(A - B, ( edge(A), edge(B), stored(A, B, Results), called(A, B, Results) ), Agreeing), \
                length(Agreeing, Count), writeln(Count)";
    check(
        program,
        goal,
        expect![[r#"
        729
    "#]],
    );
}
