//! Grammar rules and matching clauses.

mod support;

use expect_test::expect;
use support::{check, check_session};

#[test]
fn control_constructs_thread_the_list() {
    let program = r#"
sign(S) --> ( "-" -> { S = -1 } ; { S = 1 } ).
digits([D|Ds]) --> [D], { code_type(D, digit) }, ( digits(Ds) -> [] | { Ds = [] } ).
signed(N) --> sign(S), digits(Ds), \+ ".", { number_codes(M, Ds), N is S * M }.
"#;
    let goal =
        r#"forall((member(T, ["-12;", "7", "1.5"]), string_codes(T, Cs), phrase(signed(N), Cs, R)), writeln(N/R))"#;
    check(
        program,
        goal,
        expect![[r#"
        -12 / [59]
        7 / []
    "#]],
    );
}

#[test]
fn a_body_may_be_passed_called_or_qualified() {
    let program =
        "twice(G) --> G, G.\npair(A, B) --> [A, B].\nall --> twice([x]), call(pair, a, b), eclipse:pair(c, d).";
    check(program, "phrase(all, L), writeq(L)", expect!["[x, x, a, b, c, d]"]);
}

#[test]
fn the_basic_nonterminals_read_numbers_and_words() {
    let program = r#"entry(K, I, N) --> string_without("=", Cs), "=", blanks, integer(I), white, number(N), eos, { name(K, Cs) }."#;
    check(
        program,
        r#"string_codes("size=  -3 2.5e2", Cs), phrase(entry(K, I, N), Cs), writeq([K, I, N])"#,
        expect!["[size, -3, 250.0]"],
    );
}

#[test]
fn pushback_leaves_terminals_to_read() {
    check("peek(X), [X] --> [X].", "phrase(peek(X), [a, b], R), writeq(X/R)", expect!["a / [a, b]"]);
}

#[test]
fn a_rule_with_a_cut_is_steadfast() {
    check("opt --> [a], !.\nopt --> [].", "( opt([a], [a]) -> write(wrong) ; write(right) )", expect!["right"]);
}

#[test]
fn a_loop_in_a_rule_threads_the_list() {
    check(
        "doubled(Xs) --> ( foreach(X, Xs) do [X, X] ).",
        "phrase(doubled([1, 2]), L), writeq(L)",
        expect!["[1, 1, 2, 2]"],
    );
}

#[test]
fn the_state_may_be_a_record() {
    let program = ":- local struct(tally(hits)).\nhit --> N =^ hits, { M is N + 1 }, ^hits := M.";
    check(
        program,
        "phrase((hit, hit, H =^ hits, =(S), :=(done)), tally(0), End), writeq(H/S/End)",
        expect!["2 / tally(2) / done"],
    );
}

#[test]
fn bad_rules_and_phrases_are_explained() {
    check(
        "a --> [x], 3.\n7 --> [].",
        "true",
        expect![[r#"
        grammar rule body is not valid
         --> main.ecl:1:1
          |
        1 | a --> [x], 3.
          | ^^^^^^^^^^^^
          |
          = note: expected callable, found 3
        grammar rule head is not valid
         --> main.ecl:2:1
          |
        2 | 7 --> [].
          | ^^^^^^^^
          |
          = note: expected callable, found 7
        [exit 2]
    "#]],
    );
    check(
        "a --> [].",
        "phrase(a, \"text\")",
        expect![[r#"
        type error in phrase(a, "text")
         --> -e:1:1
          |
        1 | phrase(a, "text")
          | ^^^^^^^^^^^^^^^^^
          |
          = note: expected list, found "text"
          = help: turn the string into a list with string_codes/2
        [exit 2]
    "#]],
    );
}

#[test]
fn matching_binds_nothing_of_the_callers() {
    let goal =
        "forall(member(T, [f(1, g(1)), f(A, g(A)), f(_, g(_)), f(1, _), _]), ( twin(T) -> write(y) ; write(n) ))";
    check("twin(f(X, g(X))) ?- true.", goal, expect!["yynnn"]);
}

#[test]
fn matching_clauses_are_indexed() {
    let program = "kind([], K) ?- K = nil.\nkind([_|_], K) ?- K = cons.\nkind(1, K) :- -?-> K = one.";
    check_session(
        program,
        "kind([], A), kind([x], B).\nkind(_, _).\n",
        expect![[r#"
        [eclipse 1]: kind([], A), kind([x], B).

        A = nil
        B = cons
        yes.
        [eclipse 2]: kind(_, _).

        no (more) solution.
        [eclipse 3]: 
    "#]],
    );
}

#[test]
fn the_library_of_basics_has_the_name_that_the_manual_gives() {
    let run = support::run_goal(":- use_module(library(dcg/basics)).", "phrase(integer(X), [0'4, 0'2]), write(X)");
    assert_eq!(run.summary(), "42");
}
