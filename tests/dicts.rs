//! Dicts: the dot, where it is evaluated, functions, and the dict predicates.

mod support;

use expect_test::expect;
use support::check;

const SHOP: &str = "stock(shelf{tea:item{price:3}, jam:item{price:5}, note:none}).";

#[test]
fn a_path_with_variables_skips_what_is_no_dict() {
    check(SHOP, "stock(S), findall(K - P, P = S.get(K/price), L), writeq(L)", expect!["[jam - 5, tea - 3]"]);
}

#[test]
fn a_default_is_used_only_when_no_key_matches() {
    check(
        SHOP,
        r"stock(S), writeq([S.get(note/price, 0), S.get(_/size, 0)]), \+ 0 = S.get(tea/price, 0), \+ 0 = S.get(_/price, 0)",
        expect!["[0, 0]"],
    );
}

#[test]
fn put_builds_missing_levels() {
    check(SHOP, "stock(S), writeq(S.put(note/text/en, hi).note)", expect!["_1{text:_2{en:hi}}"]);
}

#[test]
fn a_missing_key_suggests_the_nearest() {
    check(
        SHOP,
        "stock(S), writeq(S.tea.prize)",
        expect![[r#"
            named object does not exist in item{price:3}.prize
             --> -e:1:18
              |
            1 | stock(S), writeq(S.tea.prize)
              |                  ^^^^^^^^^^^
              |
              = note: the dict has no key prize
              = note: its keys are price
              = help: did you mean `price`?
            [exit 2]
        "#]],
    );
}

#[test]
fn a_lambda_evaluates_its_dots_on_each_call() {
    check("", "maplist([D, V]>>(V = D.n), [t{n:1}, t{n:2}], L), writeq(L)", expect!["[1, 2]"]);
}

#[test]
fn a_loop_evaluates_what_it_collects_in_each_round() {
    check(
        "",
        "Box = box{items:[t{n:1}, t{n:2}]}, ( foreach(D, Box.items), foreach(D.n, Ns), fromto(0, S, S + D.n, Sum) do true ), writeq(Ns - Sum)",
        expect!["[1, 2] - (0 + 1 + 2)"],
    );
}

#[test]
fn a_qualified_goal_keeps_its_qualifier() {
    check("", "D = t{l:[a]}, lists:member(X, D.l), length(D.l, N)@eclipse, writeq(X - N)", expect!["a - 1"]);
}

#[test]
fn a_matching_clause_evaluates_its_head_first() {
    let program = "width(box(D), D.w) ?- true.
height(box(D), D.h) :- -?-> true.";
    check(program, r"B = box(t{w:1, h:2}), width(B, W), height(B, H), \+ width(_, _), writeq(W - H)", expect!["1 - 2"]);
}

#[test]
fn a_grammar_rule_evaluates_dots_in_its_arguments() {
    let program = "word(W) --> [W].
greeting(D, D.id) --> word(D.text).";
    check(program, "phrase(greeting(t{id:1, text:hi}, Id), L), writeq(Id - L)", expect!["1 - [hi]"]);
}

#[test]
fn an_element_may_stand_before_the_dot() {
    check("", "A = [](t{n:1}, t{n:2}), writeq(A[2].n)", expect!["2"]);
}

#[test]
fn the_value_of_a_function_is_evaluated_after_its_body() {
    let program = "M.twin() := T.n :- T = M.put(n, 2).";
    check(program, "writeq(t{n:1}.twin())", expect!["2"]);
}

#[test]
fn an_undefined_function_names_its_predicate() {
    check(
        "",
        "writeq(t{n:1}.n())",
        expect![[r#"
        calling an undefined procedure t{n:1}.n() in module eclipse
         --> -e:1:8
          |
        1 | writeq(t{n:1}.n())
          |        ^^^^^^^^^^
          |
          = note: the function n/0 is the predicate n/2 of module t, and there is no such module
          = help: the key is read without brackets: `.n`
        [exit 2]
    "#]],
    );
}

#[test]
fn a_function_without_brackets_is_refused() {
    let program = "M.size := 1.";
    check(
        program,
        "true",
        expect![[r#"
        type error in M.size := 1
         --> main.ecl:1:1
          |
        1 | M.size := 1.
          | ^^^^^^^^^^^
          |
          = note: expected compound, found size
          = help: a function has brackets even if it takes no arguments, as in `M.len() := Length`
        [exit 2]
    "#]],
    );
}

#[test]
fn enumeration_gives_only_the_pairs_that_fit() {
    check(
        "",
        "findall(K - R, del_dict(K, t{a:1, b:2, c:1}, 1, R), L), writeq(L)",
        expect!["[a - t{b:2, c:1}, c - t{a:1, b:2}]"],
    );
}

#[test]
fn get_dict_5_exchanges_a_value() {
    check("", r"get_dict(n, t{n:1}, Old, 2, D), \+ get_dict(m, D, _, _, _), writeq(Old - D)", expect!["1 - t{n:2}"]);
}

#[test]
fn the_dict_predicates_take_no_structs() {
    let program = ":- local struct(point(x)).";
    check(program, "catch(get_dict(x, point(1), _), error(E, _), writeq(E))", expect!["type_error(dict, point(1))"]);
}

#[test]
fn mapdict_keeps_keys_and_tag() {
    let program = "pair(Key, Value, Key - Value).
add(_, A, B, C) :- C is A + B.";
    check(
        program,
        r"mapdict(pair, t{a:1}, D), mapdict(add, t{a:1}, u{a:2}, E), \+ mapdict(pair, t{a:1}, t{b:_}), writeq(D - E)",
        expect!["t{a:a - 1} - t{a:3}"],
    );
}

#[test]
fn lists_of_dicts_are_filled_joined_and_converted() {
    check(
        "",
        "dicts_join(id, [r{id:2}, r{id:1, a:x}], [r{id:1, b:y}], J), dicts_to_compounds(J, Keys, dict_fill(no), C), writeq(Keys - C)",
        expect!["[a, b, id] - [r(x, y, 1), r(no, no, 2)]"],
    );
}

#[test]
fn a_large_dict_finds_every_key() {
    check(
        "",
        "findall(K - K, between(1, 2000, K), Ps), dict_pairs(D, t, Ps), forall(member(K - _, Ps), D.K == K), dict_size(D.put(0, 0), N), writeq(N)",
        expect!["2001"],
    );
}

#[test]
fn a_cyclic_key_path_is_refused() {
    check("", "P = P/a, catch(_ = t{}.get(P), error(type_error(Kind, _), _), writeq(Kind))", expect!["'dict-key'"]);
}

#[test]
fn an_own_predicate_with_a_library_name_takes_data() {
    check("time(at(Hour)) :- write(Hour).", "D = t{hour:9}, time(at(D.hour))", expect!["9"]);
}

#[test]
fn a_table_keeps_its_keys_through_puts_and_deletions() {
    let goal = "( for(I, 1, 300), fromto(t{}, Old, Old.put(I, I), Full) do true ),
        ( for(I, 2, 300), fromto(Full, Old, New, Last) do del_dict(I, Old, I, New) ), Last == t{1:1}, write(Full.300)";
    check("", goal, expect!["300"]);
}

#[test]
fn a_dot_runs_inside_the_goal_of_a_solution_sequence() {
    let goal = "Ds = [t{a:1}, t{a:1}, t{a:2}], findall(A, limit(1, (member(D, Ds), A = D.a)), First),
        findall(A, offset(2, (member(D, Ds), A = D.a)), Last),
        findall(A, distinct(A, (member(D, Ds), A = D.a)), All), writeq([First, Last, All])";
    check("", goal, expect!["[[1], [2], [1, 2]]"]);
}

#[test]
fn a_library_name_that_is_defined_further_on_takes_data() {
    let program = "shifted(P, X) :- offset(X, P.x + 1).\noffset(X, Sum) :- X is Sum.";
    check(program, "shifted(t{x:4}, X), write(X)", expect!["5"]);
}

#[test]
fn an_inner_iterator_reads_what_the_outer_one_binds() {
    let program = "counts(Boxes, Ns) :-
        ( foreach(Box, Boxes) >> foreach(Item, Box.items) >> for(N, 1, Item.count), foreach(N, Ns) do true ).";
    let goal = "counts([box{items:[item{count:2}, item{count:1}]}, box{items:[item{count:3}]}], Ns), writeq(Ns)";
    check(program, goal, expect!["[1, 2, 1, 1, 2, 3]"]);
}

#[test]
fn a_value_is_bracketed_only_where_an_argument_would_be() {
    let goal = "D = t{a:(x = y), b:(x ; y), c:(-), d:(x, y)}, term_string(D, S), term_string(E, S), E == D, write(S)";
    check("", goal, expect!["t{a:x = y, b:(x ; y), c: -, d:(x, y)}"]);
}

#[test]
fn sorting_on_a_missing_key_names_the_dict() {
    let goal = "catch(sort(b, @<, [t{b:1}, t{a:2}], _), error(E, _), writeq(E))";
    check("", goal, expect!["existence_error(key, b, t{a:2})"]);
}

#[test]
fn a_slice_ignores_absent_and_repeated_keys() {
    check("", "dicts_slice([b, z, b], [t{a:1, b:2}], Slices), writeq(Slices)", expect!["[t{b:2}]"]);
}

#[test]
fn a_dict_is_no_clause() {
    check(
        "river{name:elbe}.",
        "true",
        expect![[r#"
        illegal clause head in river{name:elbe}
         --> main.ecl:1:1
          |
        1 | river{name:elbe}.
          | ^^^^^^^^^^^^^^^^
          |
          = note: this is a dict, since no struct of its name is visible, and a dict cannot be a clause
          = help: declare the struct first, or make the dict an argument of a fact
        [exit 2]
    "#]],
    );
}

#[test]
fn the_caret_finds_the_one_dot_of_several() {
    check(
        "",
        "D = t{a:1}, X = D.a, Y = D.b, write(X - Y)",
        expect![[r#"
        named object does not exist in t{a:1}.b
         --> -e:1:26
          |
        1 | D = t{a:1}, X = D.a, Y = D.b, write(X - Y)
          |                          ^^^
          |
          = note: the dict has no key b
          = note: its keys are a
        [exit 2]
    "#]],
    );
}

#[test]
fn a_dict_is_compound_but_not_callable() {
    let program = "kinds(D) :- compound(D), \\+ callable(D), \\+ call(callable, D), callable(f(D)).";
    check(program, "kinds(t{a:1}), write(yes)", expect!["yes"]);
}

#[test]
fn the_value_of_an_integer_key_may_be_any_argument() {
    check("", "D = t{1: a = b, -2: \\+ c}, writeq([D.get(1), D.get(-2)])", expect![[r"[a = b, \+ c]"]]);
}

#[test]
fn an_operator_may_be_a_tag_after_a_prefix_operator() {
    check("", "- D = - mod{a:1}, write(D.a)", expect!["1"]);
}

#[test]
fn a_long_chain_of_alternatives_may_hold_dots() {
    let program = format!("last(D) :- ( {}write(D.a) ).", "D.a == 0 -> fail ; ".repeat(6000));
    check(&program, "last(t{a:1})", expect!["1"]);
}

#[test]
fn a_dot_under_a_time_limit_is_evaluated_in_its_place() {
    assert_eq!(support::run_goal("", "call_with_time_limit(600, (D = _{a:1}, write(D.a)))").summary(), "1");
}
