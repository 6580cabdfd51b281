use expect_test::expect;

use super::check;
use super::support::{Sandbox, check_session};

#[test]
fn a_test_that_undoes_its_bindings_still_asks_the_waiting_goals() {
    let program =
        "main :- dif(X, a), freeze(Y, fail), ( X \\= a, Y \\= 1, \\+ X \\= b -> write(asked) ; write(ignored) ).";
    check(program, "main", expect!["asked"]);
}

#[test]
fn an_index_and_a_last_clause_wake_too() {
    let program = "colour(red). colour(green). colour(blue).\nlast_call(X) :- X = blue.";
    let goal =
        "dif(X, green), dif(X, blue), findall(X, colour(X), L), \\+ last_call(X), \\+ memberchk(X, [blue]), write(L)";
    check(program, goal, expect!["[red]"]);
}

#[test]
fn a_trigger_wakes_its_goals_once_and_backtracking_restores_them() {
    let goal =
        "suspend(writeln(woke), 0, trigger(go)), ( trigger(go), trigger(go), fail ; writeln(again), trigger(go) )";
    check(
        "",
        goal,
        expect![[r#"
        woke
        again
        woke
    "#]],
    );
}

#[test]
fn a_predicate_has_a_priority_of_its_own() {
    let program = "say(X) :- writeln(X).\nlate(X) :- writeln(X).\n:- set_flag(late/1, priority, 9).";
    let goal = "suspend(late(last), 0, X->inst), suspend(say(first), 0, X->inst), X = 1, get_flag(late/1, priority, P), write(P)";
    check(
        program,
        goal,
        expect![[r#"
        first
        last
        9"#]],
    );
}

#[test]
fn call_priority_holds_back_what_is_less_urgent() {
    let goal =
        "suspend(writeln(woke), 5, X->inst), call_priority(( X = 1, get_priority(P), writeln(P) ), 3), writeln(after)";
    check(
        "",
        goal,
        expect![[r#"
        3
        woke
        after
    "#]],
    );
}

#[test]
fn sound_negation_waits_until_its_goal_is_ground() {
    check("", "~ member(X, [a, b]), findall(X, member(X, [a, c, b, d]), L), X = e, write(L)", expect!["[c, d]"]);
}

#[test]
fn attributes_in_the_manner_of_swi_prolog_call_their_hook_and_are_copied() {
    let program = "attr_unify_hook(Most, Value) :- Value =< Most.";
    let goal = "put_attr(X, eclipse, 3), copy_term(X, Y), get_attr(Y, eclipse, M), \\+ Y = 4, Y = 2,
        copy_term_nat(X, Z), Z = 9, del_attr(X, eclipse), \\+ attvar(X), X = 7, write(M)";
    check(program, goal, expect!["3"]);
}

#[test]
fn a_copy_gets_what_the_handler_gives_it() {
    let program = ":- meta_attribute(unit, [copy_term:copy_unit/2, print:unit/2]).
copy_unit(_{unit:U}, Copy) ?- add_attribute(Copy, copied(U), unit).
unit(_{unit:U}, Out) ?- Out = U.";
    check(
        program,
        "add_attribute(X, kg, unit), copy_term(f(X, _), Y), copy_term(X, Z, Pairs), write([Y, Z, Pairs])",
        expect!["[f(_1{copied(kg)}, _2), _3, [[_4{kg}|_3]]]"],
    );
}

#[test]
fn braces_that_name_no_attribute_are_still_a_dict() {
    let program = ":- meta_attribute(unit, []).\nsize(_{size:S}, Out) ?- Out = S.";
    check(program, "size(box{size:3}, S), write(S)", expect!["3"]);
}

#[test]
fn mistakes_are_named() {
    let program = "try(Goal) :- catch(Goal, error(Formal, _), writeln(Formal)).";
    let goal = "try(suspend(a, 13, _->inst)), try(suspend(a, 0, _->soon)), try(suspend(3, 0, _->inst)), try(when(odd(_), a)),
        try(kill_suspension(a)), try(add_attribute(_, a, unknown)), try(meta_attribute(a, [bind:b/2])), try(put_attr(a, b, c))";
    check(
        program,
        goal,
        expect![[r#"
        domain_error(priority, 13)
        domain_error(waking_condition, _1 -> soon)
        type_error(callable, 3)
        domain_error(when_condition, odd(_2))
        type_error(suspension, a)
        existence_error(attribute, unknown)
        domain_error(attribute_handler, bind : b / 2)
        uninstantiation_error(a)
    "#]],
    );
    check(
        "delay p(X) if X > 0.",
        "true",
        expect![[r#"
        out of range in X > 0
         --> main.ecl:1:15
          |
        1 | delay p(X) if X > 0.
          |               ^^^^^
          |
          = note: a delay clause needs var/1, nonground/1 or \==/2 in its condition, to know what to wait for
        [exit 2]
    "#]],
    );
}

#[test]
fn goals_that_have_run_are_garbage() {
    let program =
        "spin(0) :- !.\nspin(N) :- freeze(X, true), dif(X, 0), suspend(true, 0, X->inst), X = N, M is N - 1, spin(M).";
    let run = Sandbox::new()
        .file("main.ecl", program)
        .run(&["--memory-limit", "16M", "-f", "main.ecl", "-e", "spin(100000)"], "");
    assert_eq!(run.summary(), "");
}

#[test]
fn an_answer_lists_the_goals_that_wait() {
    let input = "dif(X, a), member(Y, [1, 2]).\n;\nfreeze(_X, true).\n";
    check_session(
        "",
        input,
        expect![[r#"
        [eclipse 1]: dif(X, a), member(Y, [1, 2]).

        X = X
        Y = 1

        Delayed goals:
        	dif(X, a)
        More? (;)

        X = X
        Y = 2

        Delayed goals:
        	dif(X, a)
        yes.
        [eclipse 2]: freeze(_X, true).

        Delayed goals:
        	freeze(_X, true)
        yes.
        [eclipse 3]: 
    "#]],
    );
}
