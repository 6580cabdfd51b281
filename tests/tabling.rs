//! Tabling: what it answers, what it leaves behind, and how it says that it cannot.

mod support;

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use expect_test::{Expect, expect};
use fastrand::Rng;
use support::{Sandbox, check, check_session};

const GRAPH: &str = "edge(a, b). edge(b, c). edge(c, a). edge(c, d).
all(X, Goal) :- findall(X, Goal, Found), msort(Found, Sorted), writeq(Sorted), nl.
";

/// With the collector at rest, and with it running at nearly every call.
#[track_caller]
fn check_tabled(program: &str, goal: &str, expected: Expect) {
    let program = format!(":- lib(tabling).\n{GRAPH}{program}");
    let [calm, collecting] = [Sandbox::new(), Sandbox::new().collecting_constantly()]
        .map(|sandbox| sandbox.file("main.ecl", &program).run(&["-f", "main.ecl", "-e", goal], "").summary());
    expected.assert_eq(&calm);
    assert_eq!(calm, collecting);
}

#[test]
fn left_right_and_double_recursion_agree() {
    let program = ":- table left/2, right/2, double/2.
        left(X, Z) :- left(X, Y), edge(Y, Z).  left(X, Y) :- edge(X, Y).
        right(X, Z) :- edge(X, Y), right(Y, Z).  right(X, Y) :- edge(X, Y).
        double(X, Z) :- double(X, Y), double(Y, Z).  double(X, Y) :- edge(X, Y).";
    let goal = "member(P, [left, right, double]), all(Y, call(P, b, Y)), all(X, call(P, X, X)), fail ; true";
    check_tabled(
        program,
        goal,
        expect![[r#"
        [a, b, c, d]
        [a, b, c]
        [a, b, c, d]
        [a, b, c]
        [a, b, c, d]
        [a, b, c]
    "#]],
    );
}

#[test]
fn a_waiting_call_goes_on_through_loops_meta_calls_and_catch() {
    let program = ":- table n/1.
        n(0).
        n(N) :- maplist(n, [A, B]), A =:= B, A < 2, N is A + 1.
        n(N) :- ( foreach(X, [A]) do n(X) ), A =:= 2, N = 3.
        n(N) :- G = (n(A), A =:= 3 ; fail), call(G), N = 4.
        n(N) :- catch(( n(A), A =:= 4, throw(next(5)) ), next(N), true).
        n(N) :- ( ( n(A) *-> true ), A =:= 5 -> N = 6 ).";
    check_tabled(
        program,
        "all(N, n(N))",
        expect![[r#"
        [0, 1, 2, 3, 4, 5, 6]
    "#]],
    );
}

#[test]
fn answers_keep_their_variables_and_their_large_constants() {
    let program = ":- table t/2.
        t(X, f(X, _)).  t(Y, f(Y, _)).  t(\"s\", 1e300).  t(\"s\", 1e300).  t(\"t\", 1_3).
        t(X, _{k:X}) :- X is 2 ^ 70.  t(X, Y) :- t(X, Y).";
    check_tabled(
        program,
        "t(X, Y), writeq(X - Y), nl, fail ; true",
        expect![[r#"
        _1 - f(_1, _2)
        "s" - 1e+300
        "t" - 1_3
        1180591620717411303424 - _3{k:1180591620717411303424}
    "#]],
    );
}

#[test]
fn a_call_is_computed_once_until_its_table_is_abolished() {
    let program = ":- table f/2.\nf(X, Y) :- write(X), Y is X * X.";
    let goal = "f(1, _), f(2, _), f(1, _), nl, abolish_table_subgoals(f(2, _)), f(1, _), f(2, _), nl,
        all(X, ( current_table(G, _), G = f(X, _) )), abolish_all_tables, \\+ current_table(f(1, _), _), f(1, _), nl,
        untable(f/2), f(1, _), f(1, _), nl";
    check_tabled(
        program,
        goal,
        expect![[r#"
        12
        2
        [1, 2]
        1
        11
    "#]],
    );
}

#[test]
fn a_call_without_variables_stops_at_its_first_proof() {
    check_tabled(
        ":- table p/0.\np :- writeln(first).\np :- writeln(second).",
        "p, p",
        expect![[r#"
        first
    "#]],
    );
}

#[test]
fn abolishing_disturbs_neither_a_reader_nor_an_evaluation() {
    let program = ":- table r/1.\nr(a).\nr(Y) :- r(X), abolish_all_tables, edge(X, Y).";
    check_tabled(
        program,
        "all(X, ( r(X), abolish_all_tables, garbage_collect ))",
        expect![[r#"
        [a, b, c, d]
    "#]],
    );
}

#[test]
fn each_mode_keeps_one_answer_for_a_key() {
    let program = ":- table low(_, min), high(_, max), early(_, first), late(_, last), total(_, sum),
                 both(_, min, max), ordered(_, po((<)/2)), joined(_, lattice(ord_union/3)).
        value(k, 2). value(k, 2.5). value(k, 1). value(k, 2). value(j, 7).
        low(K, V) :- value(K, V).  high(K, V) :- value(K, V).  early(K, V) :- value(K, V).  late(K, V) :- value(K, V).
        total(K, V) :- value(K, V).  both(K, V, V) :- value(K, V).  ordered(K, V) :- value(K, V).
        joined(K, [V]) :- value(K, V), integer(V).";
    let goal = "member(G, [low(_, _), high(k, _), early(k, _), late(k, _), total(k, _), both(k, _, _), ordered(k, _),
        joined(k, _), low(k, 1), low(k, 2)]), all(G, G), fail ; true";
    check_tabled(
        program,
        goal,
        expect![[r#"
        [low(j, 7), low(k, 1)]
        [high(k, 2.5)]
        [early(k, 2)]
        [late(k, 2)]
        [total(k, 7.5)]
        [both(k, 1, 2.5)]
        [ordered(k, 1)]
        [joined(k, [1, 2])]
        [low(k, 1)]
        []
    "#]],
    );
}

#[test]
fn an_exception_leaves_no_half_made_table() {
    let program = ":- table reach/2.
        :- dynamic broken/1.
        broken(d).
        reach(X, Z) :- edge(X, Y), ( Z = Y ; reach(Y, Z) ), ( X == b, broken(Z) -> throw(stop) ; true ).";
    let goal = "catch(reach(a, _), stop, true), all(G, current_table(G, _)), retract(broken(_)), all(X, reach(b, X))";
    check_tabled(
        program,
        goal,
        expect![[r#"
        [reach(d, _1)]
        [a, b, c, d]
    "#]],
    );
}

#[test]
fn an_exception_that_an_evaluation_catches_spares_its_table() {
    let program = ":- table outer/1, inner/1.
        outer(X) :- catch(inner(X), stop, X = caught).
        outer(last).
        inner(seen(X)) :- outer(X), atom(X).
        inner(_) :- throw(stop).";
    check_tabled(
        program,
        "all(X, outer(X)), all(G, current_table(G, _))",
        expect![[r#"
        [caught, last]
        [outer(_1)]
    "#]],
    );
}

#[test]
fn an_interrupt_leaves_no_half_made_table() {
    let program = ":- table n/1.\n:- dynamic slow/0.\nslow.\nn(0).\nn(N) :- n(M), M < 3, ( slow -> sleep(100) ; true ), N is M + 1.";
    let goal = "catch(call_with_time_limit(0.05, n(_)), time_limit_exceeded, retract(slow)), all(N, n(N))";
    check_tabled(
        program,
        goal,
        expect![[r#"
        [0, 1, 2, 3]
    "#]],
    );
}

#[test]
fn tables_count_towards_the_memory_limit() {
    let program = ":- lib(tabling).\n:- table wide/1, deep/1.
        wide(0).\nwide(N) :- wide(M), N is M + 1.\ndeep(N) :- M is N + 1, deep(M).";
    let goal = "member(G, [wide(_), deep(0)]), catch(G, error(Formal, _), writeln(Formal)),
        \\+ current_table(_, _), length(_, 100000), writeln(recovered), fail ; true";
    let run = Sandbox::new().file("main.ecl", program).run(&["--memory-limit", "8M", "-f", "main.ecl", "-e", goal], "");
    expect![[r#"
        resource_error(memory)
        recovered
        resource_error(memory)
        recovered
    "#]]
    .assert_eq(&run.summary());
}

#[test]
fn a_memoised_recursion_nests_no_query() {
    let program =
        ":- lib(tabling).\n:- table sum/2.\nsum(0, 0).\nsum(N, S) :- N > 0, M is N - 1, sum(M, R), S is R + N.";
    check(
        program,
        "sum(100000, S), writeln(S)",
        expect![[r#"
        5000050000
    "#]],
    );
}

#[test]
fn a_waiting_call_outlives_the_clause_that_it_is_in() {
    let program = ":- table r/1.\n:- dynamic step/1.
        step(Y) :- r(X), edge(X, Z), Y = Z.
        r(X) :- step(X).
        r(a) :- retractall(step(_)), garbage_collect, assertz((step(X) :- atom(X), fail)), garbage_collect.";
    check_tabled(
        program,
        "all(X, r(X))",
        expect![[r#"
        [a, b, c, d]
    "#]],
    );
}

#[test]
fn negation_and_findall_may_use_a_table_that_does_not_depend_on_them() {
    let program = ":- table reach/2, stuck/1, fan/2.
        reach(X, Y) :- edge(X, Y) ; reach(X, Z), edge(Z, Y).
        stuck(X) :- reach(a, X), tnot(reach(X, _)).
        fan(X, N) :- reach(a, X), findall(Y, reach(X, Y), Ys), length(Ys, N).";
    check_tabled(
        program,
        "all(X, stuck(X)), abolish_all_tables, all(X - N, fan(X, N))",
        expect![[r#"
        [d]
        [a - 4, b - 4, c - 4, d - 0]
    "#]],
    );
}

#[test]
fn recursion_through_negation_or_findall_is_an_error() {
    let program = ":- lib(tabling).\n:- table liar/0, size/1.\nliar :- \\+ liar.\nsize(N) :- findall(x, size(_), L), length(L, N).";
    check_session(
        program,
        "liar.\nsize(N).\n",
        expect![[r#"
        [eclipse 1]: liar.
        Abort
        [eclipse 2]: size(N).
        Abort
        [eclipse 3]: 
        general error in liar
         --> query:1:1
          |
        1 | liar.
          | ^^^^
          |
          = note: the answers of this call depend on the call itself, and a negation or a condition has taken it to have no answer, but it has
          = help: a tabled predicate must not recurse through a negation, a condition or the collecting of solutions
        general error in size(_1)
         --> main.ecl:4:23
          |
        4 | size(N) :- findall(x, size(_), L), length(L, N).
          |                       ^^^^^^^ in size/1
          |
          = note: the answers of this call depend on the call itself, and it is called inside findall/3 or a like goal, which cannot wait
          = help: a tabled predicate must not recurse through a negation, a condition or the collecting of solutions
    "#]],
    );
}

#[test]
fn bad_declarations_and_cyclic_calls_are_errors() {
    let goal = "X = f(X), member(G, [table(_), table(3), table(p(least)), table(p(lattice(j/2))), table(p/x),
        table(p/1 as monotonic), table((',')/2), t(X)]), catch(G, error(E, _), true),
        write_term(E, [depth(4)]), nl, fail ; true";
    check_tabled(
        ":- table t/1.\nt(_).",
        goal,
        expect![[r#"
        instantiation_error
        type_error(callable, 3)
        domain_error(tabled_mode, least)
        domain_error(tabled_mode, lattice(j / 2))
        type_error(integer, x)
        domain_error(oneof([dynamic, ...]), monotonic)
        permission_error(modify, static_procedure, , / 2)
        type_error(acyclic_term, eclipse : t(f(...)))
    "#]],
    );
}

#[test]
fn the_base_says_which_line_brings_tabling() {
    check(
        ":- table p/1.\np(1).",
        "true",
        expect![[r#"
        syntax error: postfix/infix operator expected
         --> main.ecl:1:10
          |
        1 | :- table p/1.
          |          ^
          |
          = help: `:- table` comes with a library: add the line `:- lib(tabling).` before it
        [exit 2]
    "#]],
    );
}

#[test]
fn an_incremental_table_follows_the_database() {
    let program = ":- table fresh/1 as incremental, stale/1.\n:- dynamic fact/1 as incremental.
        fact(1).\nfresh(X) :- fact(X).\nstale(X) :- fact(X).";
    check_tabled(
        program,
        "fresh(_), stale(_), assertz(fact(2)), all(X, stale(X)), all(X, fresh(X))",
        expect![[r#"
        [1]
        [1, 2]
    "#]],
    );
}

#[test]
fn each_module_has_its_own_tables() {
    let program = ":- table p/1.\np(here).\np(X) :- p(X) ; other:p(X).
        :- module(other).\n:- lib(tabling).\n:- export p/1.\np(there).\np(X) :- p(X).\n:- table p/1.";
    check_tabled(
        program,
        "all(X, p(X)), all(X, other:p(X))",
        expect![[r#"
        [here, there]
        [there]
    "#]],
    );
}

#[test]
fn loading_a_file_again_leaves_no_stale_table_or_declaration() {
    let sandbox = Sandbox::new()
        .file("rules.ecl", ":- lib(tabling).\n:- table p/1.\np(X) :- fact(X).\n")
        .file("facts.ecl", "fact(1).\n");
    let goal = "Show = (findall(X, p(X), Xs), writeln(Xs)), \\+ \\+ Show,
        open('facts.ecl', write, F), writeln(F, 'fact(2). fact(2).'), close(F), make, \\+ \\+ Show,
        open('rules.ecl', write, R), writeln(R, 'p(X) :- fact(X).'), close(R), make, Show";
    expect![[r#"
        [1]
        [2]
        [2, 2]
    "#]]
    .assert_eq(&sandbox.run(&["-f", "rules.ecl", "-f", "facts.ecl", "-e", goal], "").summary());
}

#[test]
fn the_tracer_and_listing_see_the_predicate_as_written() {
    let program = format!(":- lib(tabling).\n{GRAPH}:- table r/1.\nr(a).\nr(Y) :- r(X), edge(X, Y).");
    check(
        &program,
        "listing(r/1), trace(r(d))",
        expect![[r#"
        r(a).
        r(A) :-
        	r(B),
        	edge(B, A).
          (1) 1 CALL  r(d)   %> creep
          (1) 1 EXIT  r(d)   %> creep
    "#]],
    );
}

const PREDICATES: usize = 5;
const NODES: usize = 4;
/// The variables of a rule.
const NAMES: [&str; 4] = ["A", "B", "C", "D"];

/// A predicate, and two variables.
type Literal = (usize, [usize; 2]);
type Relations = [BTreeSet<[usize; 2]>; PREDICATES];

/// Facts and rules over binary predicates. Those from `first_upper` on may also negate the others.
struct Datalog {
    facts: Relations,
    /// The head, the goals, and a negated goal.
    rules: Vec<(Literal, Vec<Literal>, Option<Literal>)>,
    first_upper: usize,
}

impl Datalog {
    fn random(rng: &mut Rng) -> Datalog {
        let pair = |rng: &mut Rng, bound| [rng.usize(..bound), rng.usize(..bound)];
        let facts = std::array::from_fn(|_| (0..rng.usize(..3)).map(|_| pair(rng, NODES)).collect());
        let first_upper = rng.usize(1..=PREDICATES);
        let rule = |rng: &mut Rng| {
            let head = rng.usize(..PREDICATES);
            let callable = if head < first_upper { first_upper } else { PREDICATES };
            let body: Vec<Literal> =
                (0..rng.usize(1..4)).map(|_| (rng.usize(..callable), pair(rng, NAMES.len()))).collect();
            let bound = |rng: &mut Rng| [0, 1].map(|_| body[rng.usize(..body.len())].1[rng.usize(..2)]);
            let negated = (head >= first_upper && rng.bool()).then(|| (rng.usize(..first_upper), bound(rng)));
            ((head, bound(rng)), body, negated)
        };
        Datalog { facts, rules: (0..rng.usize(4..14)).map(|_| rule(rng)).collect(), first_upper }
    }

    /// Applies every rule under every assignment until nothing changes, the lower predicates first.
    fn least_model(&self) -> Relations {
        let mut model = self.facts.clone();
        for heads in [..self.first_upper, ..PREDICATES] {
            let mut former = Relations::default();
            while former != model {
                former = model.clone();
                for (head, body, negated) in self.rules.iter().filter(|(head, ..)| heads.contains(&head.0)) {
                    for assignment in 0..NODES.pow(NAMES.len() as u32) {
                        let values = |names: [usize; 2]| names.map(|name| assignment / NODES.pow(name as u32) % NODES);
                        let holds = |&(predicate, names): &Literal| former[predicate].contains(&values(names));
                        if body.iter().all(holds) && !negated.as_ref().is_some_and(holds) {
                            model[head.0].insert(values(head.1));
                        }
                    }
                }
            }
        }
        model
    }

    fn clauses(&self, prefix: &str, rng: &mut Rng) -> String {
        let literal = |&(predicate, [x, y]): &Literal| format!("{prefix}{predicate}({}, {})", NAMES[x], NAMES[y]);
        let mut text = String::new();
        for (predicate, facts) in self.facts.iter().enumerate() {
            let mut clauses = vec![format!("{prefix}{predicate}(_, _) :- fail.\n")];
            clauses.extend(facts.iter().map(|[x, y]| format!("{prefix}{predicate}({x}, {y}).\n")));
            for (head, body, negated) in self.rules.iter().filter(|(head, ..)| head.0 == predicate) {
                let goals = body.iter().map(literal).chain(negated.iter().map(|goal| format!("\\+ {}", literal(goal))));
                clauses.push(format!("{} :- {}.\n", literal(head), goals.collect::<Vec<_>>().join(", ")));
            }
            rng.shuffle(&mut clauses);
            write!(text, ":- table {prefix}{predicate}/2.\n{}", clauses.concat()).unwrap();
        }
        text
    }
}

/// Runs `query/2`'s goals in order, so that each meets the tables of those before.
#[track_caller]
fn check_queries(sandbox: Sandbox, program: &str, queries: &[(String, String)]) {
    let mut text = format!(":- lib(tabling).\n:- style_check(-singleton).\n{program}");
    queries.iter().for_each(|(query, _)| writeln!(text, "query({query}).").unwrap());
    let goal = "query(Template, Goal), findall(Template, Goal, All), msort(All, Sorted), writeln(Sorted), fail ; true";
    let run = sandbox.file("main.ecl", text).run(&["-f", "main.ecl", "-e", goal], "");
    assert_eq!((run.stderr.as_str(), run.stdout.lines().count()), ("", queries.len()));
    for ((query, expected), found) in queries.iter().zip(run.stdout.lines()) {
        assert_eq!(found, expected, "{query}");
    }
}

fn check_random_programs(sandbox: Sandbox, seeds: std::ops::Range<u64>) {
    let (mut text, mut queries) = (String::new(), Vec::new());
    for seed in seeds {
        let (mut rng, prefix) = (Rng::with_seed(seed), format!("seed{seed}_"));
        let program = Datalog::random(&mut rng);
        text += &program.clauses(&prefix, &mut rng);
        let model = program.least_model();
        for _ in 0..6 {
            let (predicate, given) = (rng.usize(..PREDICATES), [0, 1].map(|_| rng.bool().then(|| rng.usize(..NODES))));
            let [x, y] = [0, 1].map(|at| given[at].map_or(NAMES[at].to_owned(), |node| node.to_string()));
            let fits = |pair: &&[usize; 2]| (0..2).all(|at| given[at].is_none_or(|node| node == pair[at]));
            let answers: Vec<_> = model[predicate].iter().filter(fits).collect();
            queries.push((format!("[{x}, {y}], {prefix}{predicate}({x}, {y})"), format!("{answers:?}")));
        }
    }
    check_queries(sandbox, &text, &queries);
}

#[test]
fn random_programs_have_the_answers_of_a_naive_fixpoint() {
    check_random_programs(Sandbox::new(), 0..200);
}

#[test]
fn random_programs_have_them_under_constant_collection_too() {
    check_random_programs(Sandbox::new().collecting_constantly(), 200..240);
}

#[test]
fn min_finds_the_distances_that_floyd_and_warshall_do() {
    const TOWNS: usize = 7;
    let mut text = String::from(
        ":- table left(_, _, _, min), right(_, _, _, min), double(_, _, _, min).
        left(G, X, Y, D) :- left(G, X, Z, A), road(G, Z, Y, B), D is A + B ; road(G, X, Y, D).
        right(G, X, Y, D) :- road(G, X, Z, A), right(G, Z, Y, B), D is A + B ; road(G, X, Y, D).
        double(G, X, Y, D) :- double(G, X, Z, A), double(G, Z, Y, B), D is A + B ; road(G, X, Y, D).\n",
    );
    let mut queries = Vec::new();
    for seed in 0..12 {
        let (mut rng, mut distances) = (Rng::with_seed(seed), BTreeMap::new());
        let offer = |distances: &mut BTreeMap<_, usize>, ends, length: usize| {
            distances.entry(ends).and_modify(|known| *known = length.min(*known)).or_insert(length);
        };
        for _ in 0..16 {
            let (from, to, length) = (rng.usize(..TOWNS), rng.usize(..TOWNS), rng.usize(..20));
            writeln!(text, "road({seed}, {from}, {to}, {length}).").unwrap();
            offer(&mut distances, (from, to), length);
        }
        for [via, from, to] in (0..TOWNS.pow(3)).map(|n| [n / TOWNS / TOWNS, n / TOWNS % TOWNS, n % TOWNS]) {
            if let (Some(&first), Some(&second)) = (distances.get(&(from, via)), distances.get(&(via, to))) {
                offer(&mut distances, (from, to), first + second);
            }
        }
        let all: Vec<_> = distances.iter().map(|(&(from, to), &length)| [from, to, length]).collect();
        let query = |name| (format!("[X, Y, D], {name}({seed}, X, Y, D)"), format!("{all:?}"));
        queries.extend(["left", "right", "double"].map(query));
    }
    check_queries(Sandbox::new(), &text, &queries);
    check_queries(Sandbox::new().collecting_constantly(), &text, &queries[..9]);
}

#[test]
fn a_constraint_on_a_call_picks_answers_and_leaves_the_table_whole() {
    check_tabled(
        ":- table colour/1.\ncolour(red). colour(green).",
        "findall(X, (dif(X, red), colour(X)), Some), findall(Y, colour(Y), All), writeq(Some-All)",
        expect!["[green] - [red, green]"],
    );
}

#[test]
fn a_constraint_may_follow_a_waiting_call_but_not_span_it() {
    check_tabled(
        ":- table before/1, after/1.
        before(a).
        before(To) :- dif(To, c), before(From), member(From-To, [a-b, a-c]).
        after(a).
        after(To) :- after(From), dif(To, c), member(From-To, [a-b, a-c]).",
        "findall(X, after(X), Places), catch(before(_), error(type_error(Type, _), _), true), writeq(Places-Type)",
        expect!["[a, b] - free_of_attvar"],
    );
}

#[test]
fn a_constrained_answer_is_an_error_and_leaves_no_table() {
    check_tabled(
        ":- table other/1, least(_, min), settled/1.
        other(X) :- dif(X, a).
        least(key, X) :- freeze(X, fail).
        settled(X - Y) :- dif(X, a), dif(Y, a), X = b, Y = f(_).",
        "forall(member(G, [other(_), least(key, _), settled(_), other(_)]),
            catch((G, writeq(G), nl), error(type_error(Type, _), _), writeln(Type)))",
        expect!["free_of_attvar\nfree_of_attvar\nsettled(b - f(_1))\nfree_of_attvar\n"],
    );
}
