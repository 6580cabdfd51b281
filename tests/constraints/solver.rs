use expect_test::expect;

use super::check;
use super::support::{Sandbox, check_session, project_path};

const IC: &str = ":- lib(ic), lib(branch_and_bound).\ntry(Goal) :- catch(Goal, error(Formal, _), writeln(Formal)).";

fn brute_force(sandbox: Sandbox, rounds: u64) {
    let scale: u64 = std::env::var("TROUBLE_SCALE").map_or(1, |scale| scale.parse().unwrap());
    let program = project_path("tests/constraints/brute_force.ecl");
    let run = sandbox.run(&["-f", program.to_str().unwrap(), "-e", &format!("main({})", rounds * scale)], "");
    assert_eq!(run.summary().trim(), "36 kinds");
}

#[test]
fn each_constraint_has_exactly_the_solutions_that_brute_force_finds() {
    brute_force(Sandbox::new(), 60);
}

#[test]
fn so_it_has_with_constant_garbage_collection() {
    brute_force(Sandbox::new().collecting_constantly(), 15);
}

#[test]
fn bounds_never_overflow_silently() {
    let goal = "B is 2 ^ 59, [X, Y] :: 1..B, Z #= X * Y + X * B, X = B, Y = B, writeln(Z),
        W #= 10 ^ 30 * V, V :: 1..2, findall(W, indomain(V), Ws), writeln(Ws),
        Huge is 2 ^ 64, try(_ :: 0..Huge), try(alldifferent([Huge, _]))";
    check(
        IC,
        goal,
        expect![[r#"
        664613997892457936451903530140172288
        [1000000000000000000000000000000, 2000000000000000000000000000000]
        representation_error(max_integer)
        representation_error(max_integer)
    "#]],
    );
}

#[test]
fn a_circle_over_endless_domains_stays_delayed() {
    let goal = "X #> 0, X #> Y, Y #> X, delayed_goals(Goals), length(Goals, N), write(N), \\+ X = 1000000000";
    let run = Sandbox::new().file("main.ecl", IC).run(&["-f", "main.ecl", "-e", goal], "");
    assert_eq!(run.summary(), "2");
}

#[test]
fn a_long_propagation_can_be_stopped_and_obeys_the_memory_limit() {
    let goal =
        "[X, Y] :: 0..1000000000000000, catch(call_with_time_limit(0.2, ( X #> Y, Y #> X )), Ball, true), write(Ball)";
    assert_eq!(
        Sandbox::new().file("main.ecl", IC).run(&["-f", "main.ecl", "-e", goal], "").summary(),
        "time_limit_exceeded"
    );
    let goal = "X :: 1..100000000000, try(get_domain_as_list(X, _)), try(( repeat, dim(A, [100000]), A :: 1..9, sum(A) #= _, sum(A) #> _ )), !";
    let run = Sandbox::new().file("main.ecl", IC).run(&["--memory-limit", "8M", "-f", "main.ecl", "-e", goal], "");
    assert_eq!(run.summary().trim(), "resource_error(memory)\nresource_error(memory)");
}

#[test]
fn stored_terms_keep_their_domains() {
    let goal = "X :: 1..3, setval(v, X), getval(v, Y), shelf_create(s(f(X)), S), shelf_get(S, 1, Z), write(Y - Z)";
    check(IC, goal, expect!["_1{1 .. 3} - f(_2{1 .. 3})"]);
}

#[test]
fn incomplete_searches_visit_the_leaves_that_eclipse_visits() {
    let goal = "foreach(Method, [lds(1), bbs(2), credit(4, 0), dbs(1, lds(0))]) do
        L = [_, _, _], L :: 0..2, findall(L, search(L, 0, input_order, indomain, Method, []), All), writeln(All)";
    check(
        IC,
        goal,
        expect![[r#"
        [[0, 0, 0], [0, 0, 1], [0, 1, 0], [1, 0, 0]]
        [[0, 0, 0], [0, 0, 1], [0, 0, 2]]
        [[0, 0, 0], [0, 1, 0], [1, 0, 0], [2, 0, 0]]
        [[0, 0, 0], [1, 0, 0], [2, 0, 0]]
    "#]],
    );
}

#[test]
fn a_search_takes_a_selection_and_a_choice_of_ones_own() {
    let program = format!("{IC}\nwidest(X, Rank) :- Rank is -get_domain_size(X).\nnth(X, N, M) :- X = N, M is N + 1.");
    let goal =
        "A :: 1..3, B :: 1..9, search([A, B], 0, widest, nth(1, Out), complete, [backtrack(N)]), write([A, B, Out, N])";
    check(&program, goal, expect!["[2, 1, 3, 0]"]);
}

#[test]
fn each_strategy_finds_the_optimum_and_reports_on_standard_error() {
    let goal = "foreach(Strategy, [continue, restart, dichotomic]) do
        X :: 1..9, Y :: 1..9, X + Y #>= 12, bb_min(( indomain(X, max), indomain(Y) ), X, bb_options{strategy:Strategy, delta:3}),
        writeln(X - Y)";
    check(
        IC,
        goal,
        expect![[r#"
        3 - 9
        3 - 9
        3 - 9
        Found a solution with cost 9
        Found a solution with cost 6
        Found a solution with cost 3
        Found a solution with cost 9
        Found a solution with cost 6
        Found a solution with cost 3
        Found a solution with cost 9
        Found a solution with cost 6
        Found a solution with cost 3
    "#]],
    );
}

#[test]
fn a_cost_need_not_have_a_domain_and_all_optima_can_be_had() {
    let goal = "Quiet = bb_options{report_success:true/0, report_failure:true/0, solutions:all, delta:0.1},
        findall(X - C, bb_min(( member(X, [3, -1, 2, 1]), C is abs(X) / 2 ), C, Quiet), All), write(All)";
    check(IC, goal, expect!["[-1 - 0.5, 1 - 0.5]"]);
}

#[test]
fn mistakes_are_named() {
    let goal =
        "try(_ #= foo), try(_ :: a..b), try(_ :: 0.5..1.5), try(alldifferent(_)), try(labeling([_])), try(_ #= 1.5),
        try(search([], 0, input_order, indomain, quick, [])), try(element(_, [a], _)), try(ic_global:lex_le([_], [])),
        try(minimize(true, _)), try(bb_min(true, 1, fast)), T = T + 1, try(T #= 3)";
    check(
        IC,
        goal,
        expect![[r#"
        type_error(evaluable, foo / 0)
        type_error(evaluable, a / 0)
        existence_error(feature, real_variables)
        instantiation_error
        instantiation_error
        type_error(integer, 1.5)
        domain_error(search_method, quick)
        type_error(evaluable, a / 0)
        domain_error(same_length, [])
        instantiation_error
        type_error(bb_options, fast)
        type_error(acyclic_term, ... + 1 - 3)
    "#]],
    );
}

#[test]
fn a_constraint_without_its_library_says_which_to_load() {
    check(
        "",
        "X #= 3",
        expect![[r#"
        calling an undefined procedure X #= 3 in module eclipse
         --> -e:1:1
          |
        1 | X #= 3
          | ^^^^^^
          |
          = help: it comes with `:- lib(ic).` or `:- lib(clpfd).` or `:- lib(suspend).`
        [exit 2]
    "#]],
    );
}

#[test]
fn the_rest_of_clpfd_agrees_with_swi_prolog() {
    let goal = "Ts = [task(A, 2, _, 2, _), task(B, 1, _, 1, _)], [A, B] ins 0..2, cumulative(Ts, [limit(2)]),
        findall(A-B, labeling([bisect, down], [A, B]), L1), writeln(L1),
        length(W, 3), automaton(W, [source(a), sink(b)], [arc(a, 0, a), arc(a, 1, b), arc(b, 1, b)]), findall(W, label(W), L2), writeln(L2),
        [P, Q] ins 0..2, disjoint2([r(P, 2, 0, 1), r(Q, 1, 0, 1)]), chain([P, Q], #>), findall(P-Q, label([P, Q]), L3), writeln(L3),
        [R, S] ins 0..1, lex_chain([[1, R], [S, 0]]), writeln(R-S)";
    check(
        ":- lib(clpfd).",
        goal,
        expect![[r#"
        [2 - 1, 2 - 0, 1 - 0, 0 - 2]
        [[0, 0, 1], [0, 1, 1], [1, 1, 1]]
        [1 - 0, 2 - 0, 2 - 1]
        0 - 1
    "#]],
    );
}

#[test]
fn directed_arithmetic_means_what_the_constraint_means() {
    let program = ":- lib(clpfd).\nnext(X, Y) :- Y #= X + 1.\nhalf(X, D, Y) :- X // D #= Y.\nsmall(X) :- X #< 3.";
    let goal = "next(1, A), next(B, 5), next(1, 1 + 1), \\+ next(1, 3), half(7, 2, C), \\+ half(7, 0, _), small(1 + 1),
        small(D), \\+ next(2, D), write([A, B, C])";
    check(program, goal, expect!["[2, 4, 3]"]);
}

#[test]
fn answers_and_show_give_domains() {
    let program = ":- lib(ic).\n:- local struct(task(name, start)).";
    let input = "T = task{name:a, start:S}, S :: [1, 3..5], E #= S + 2, show(T).\n";
    check_session(
        program,
        input,
        expect![[r#"
        [eclipse 1]: T = task{name:a, start:S}, S :: [1, 3..5], E #= S + 2, show(T).
        task (struct)
        ├─ name   atom     a
        └─ start  unbound  _{[1, 3 .. 5]}

        T = task(a, S{[1, 3 .. 5]})
        S = S{[1, 3 .. 5]}
        E = E{3 .. 7}

        Delayed goals:
        	E #= S + 2
        yes.
        [eclipse 2]: 
    "#]],
    );
}

#[test]
fn a_division_by_zero_makes_only_its_own_relation_false() {
    let goal =
        r"X in 0..2, X #\= 0 #==> 6 div X #= 3, findall(X, label([X]), Xs), B #<==> (_ #= 1 // 0), write(Xs - B)";
    check(":- lib(clpfd).", goal, expect!["[0, 2] - 0"]);
}

#[test]
fn clpfd_makes_the_holes_that_its_programs_expect() {
    let goal = r"X * X #= 144, abs(Y) #= 3, Z #= 1 #\/ 5 #= Z #\/ Z #= 2, write([X, Y, Z])";
    check(":- lib(clpfd).", goal, expect!["[_1{[-12, 12]}, _2{[-3, 3]}, _3{[1, 2, 5]}]"]);
}

#[test]
fn inference_ends_on_a_goal_with_endless_answers() {
    check(":- lib(propia).", "member(_, List) infers most, write(List)", expect!["[_1|_2]"]);
}

#[test]
fn domains_are_measured_and_joined_as_in_eclipse() {
    let goal = "X :: 10..1000, get_median(X, M), get_delta(X, D), msg(X, 5, Y), print_solver_var(Y, P),
        Z :: 1..3, findall(Z, search([Z], 0, input_order, indomain_reverse_min, complete, []), Zs),
        printf('%.3f %w', [M, [D, P, Zs]])";
    check(IC, goal, expect!["100.000 [990, [5, 10 .. 1000], [3, 2, 1]]"]);
}

#[test]
fn events_are_counted_while_statistics_are_on() {
    let goal = "ic_stat_register_event(e, 'Tries'), ic_event(e), ic_stat(on), ic_event(e), ic_event(e), ic_stat(print),
        ic_stat(reset), ic_stat_get(Counts), writeln(Counts)";
    check(IC, goal, expect!["[e = 0]\nTries: 2\n"]);
}

#[test]
fn suspensions_are_found_by_what_they_wait_for() {
    let goal = "X :: 1..5, suspend(write(raised), 0, [X->min, trigger(t)], S), X #\\= _,
        suspensions(X, [S]), attached_suspensions(t, [S]), X #> 2, attached_suspensions(t, Left), write(Left)";
    check(IC, goal, expect!["raised[]"]);
}

#[test]
fn why_not_shows_domains() {
    check(
        IC,
        "X :: 1..3, why_not(X = 5)",
        expect![[r#"
        _{1 .. 3} = 5 fails
          the two match, but a constraint or a delayed goal on a variable does not allow it
    "#]],
    );
}
