//! Variables, arrays, references, records, bags, shelves and stores.

mod support;

use expect_test::{Expect, expect};
use support::check;

/// Prints the error term of each goal in the list.
#[track_caller]
fn check_errors(declarations: &str, goals: &str, expected: Expect) {
    let goal = format!("forall(member(G, [{goals}]), catch((G, writeln(no_error)), error(E, _), (writeq(E), nl)))");
    check(declarations, &goal, expected);
}

#[test]
fn a_variable_holds_a_copy_that_keeps_shared_variables() {
    check(
        "",
        "setval(v, f(X, X, \"s\")), X = 1, getval(v, V), writeq(V), nl",
        expect![[r#"
        f(_1, _1, "s")
    "#]],
    );
}

#[test]
fn a_counter_runs_on_into_big_integers() {
    let goal =
        "N is 2^63 - 1, setval(c, N), incval(c), getval(c, A), decval(c), decval(c), getval(c, B), writeq(A/B), nl";
    check(
        "",
        goal,
        expect![[r#"
        9223372036854775808 / 9223372036854775806
    "#]],
    );
}

#[test]
fn a_misspelt_variable_gets_a_suggestion() {
    check(
        ":- local variable(count, 0).",
        "incval(cuont)",
        expect![[r#"
        array or global variable does not exist in incval(cuont)
         --> -e:1:1
          |
        1 | incval(cuont)
          | ^^^^^^^^^^^^^
          |
          = note: there is no variable cuont
          = help: did you mean `count`?
        [exit 2]
    "#]],
    );
}

#[test]
fn an_exported_variable_is_shared_with_importers() {
    let program = ":- module(m).\n:- export variable(hits, 0), hit/0.\nhit :- incval(hits).";
    check(
        program,
        "import(m), hit, incval(hits), getval(hits, N), writeln(N)",
        expect![[r#"
        2
    "#]],
    );
}

#[test]
fn arrays_check_indices_and_types() {
    check_errors(
        ":- local array(grid(2, 3)), array(weights(1), float).",
        "setval(grid(1, 2), x), getval(grid(0, 3), _), getval(grid(-1, 0), _), getval(grid(_, 0), _),
         getval(grid(0), _), setval(weights(0), 1), local(array(none(0))), local(array(a(1), text)),
         local(array(huge(999999, 999999, 999999)))",
        expect![[r#"
            no_error
            domain_error(array_index, 3)
            domain_error(array_index, -1)
            instantiation_error
            existence_error(array, grid(0))
            type_error(float, 1)
            domain_error(positive_integer, 0)
            domain_error(array_type, text)
            resource_error(memory)
        "#]],
    );
}

#[test]
fn arrays_are_listed_until_they_are_erased() {
    let goal = "setval(bytes(0), 255), incval(bytes(0)), getval(bytes(0), B), erase_array(grid/2),
                findall(A-O, current_array(A, O), L), writeq(B-L), nl";
    check(
        ":- local array(bytes(4), byte), array(grid(2, 2)).",
        goal,
        expect![[r#"
        0 - [bytes(4) - [byte, local]]
    "#]],
    );
}

#[test]
fn a_reference_is_restored_on_backtracking() {
    let goal = "( swapref(r, Old, new), writeln(Old), fail ; getref(r, R), writeln(R) )";
    check(
        ":- local reference(r, start).",
        goal,
        expect![[r#"
        start
        start
    "#]],
    );
}

#[test]
fn records_can_be_erased_while_they_are_enumerated() {
    let goal = "forall(between(1, 5, N), recordz(k, N)), forall((recorded(k, N, R), N mod 2 =:= 1), erase(R)),
                recorda(k, first), recorded_list(k, L), rerecord(k, only), recorded_count(k, C), writeq(L-C), nl";
    check(
        "",
        goal,
        expect![[r#"
        [first, 2, 4] - 1
    "#]],
    );
}

#[test]
fn an_undeclared_record_key_is_shared_by_modules() {
    let program = ":- module(m).\n:- recordz(notes, from_m).";
    check(
        program,
        "recorded(notes, X), findall(K, current_record(K), Ks), writeq(X-Ks), nl",
        expect![[r#"
        from_m - [notes]
    "#]],
    );
}

#[test]
fn a_store_tells_apart_keys_that_are_not_identical() {
    let goal = "store_create(S), forall(member(K, [1, 1.0, a, \"a\", f(1), 1, f(1)]), store_inc(S, K)),
                store_remove(S, a, A), \\+ store_insert(S, 1, x), store_update(S, 1.0, Old, new),
                stored_keys_and_values(S, L), writeq([A, Old | L]), nl";
    check(
        "",
        goal,
        expect![[r#"
        [1, 1, 1 - 2, 1.0 - new, "a" - 1, f(1) - 2]
    "#]],
    );
}

#[test]
fn a_shelf_counts_down_to_zero_only() {
    let goal = "shelf_dec(stock, 1), \\+ shelf_dec(stock, 1), shelf_inc_and_get(stock, 2, N),
                shelf_test_and_set(stock, 2, N, sold), shelf_get(stock, 0, All), writeq(All), nl";
    check(
        ":- local shelf(stock, left(1, 5)).",
        goal,
        expect![[r#"
        left(0, sold)
    "#]],
    );
}

#[test]
fn objects_check_their_arguments() {
    check_errors(
        ":- local store(table), shelf(pair, p(1, a)).",
        "store_set(table, f(_), 1), store_get(pair, k, _), shelf_get(pair, 3, _), shelf_inc(pair, 2),
         shelf_set(pair, 0, q(1, 2)), bag_enter(7, x), recordz(_, x),
         (bag_create(B), bag_dissolve(B, _), bag_count(B, _))",
        expect![[r#"
            instantiation_error
            existence_error(store, pair)
            domain_error(shelf_index, 3)
            type_error(integer, a)
            domain_error(shelf_term, q(1, 2))
            type_error(bag, 7)
            instantiation_error
            existence_error(object, bag)
        "#]],
    );
}

#[test]
fn a_long_chain_of_objects_is_freed_without_recursion() {
    let program = "chain(0, _) :- !.\nchain(N, Last) :- shelf_create(link(Last), Next), M is N - 1, chain(M, Next).";
    check(
        program,
        "\\+ \\+ chain(50000, end), garbage_collect, writeln(freed)",
        expect![[r#"
        freed
    "#]],
    );
}

#[test]
fn only_the_nb_form_of_a_global_survives_backtracking() {
    let goal =
        "b_setval(v, 1), ( b_setval(v, 2), fail ; b_getval(v, A) ), ( nb_setval(v, f(3)), fail ; nb_getval(v, B) ),
                b_setval(v, g(X)), X = 4, nb_getval(v, C), writeq([A, B, C]), nl";
    check(
        "",
        goal,
        expect![[r#"
        [1, f(3), g(4)]
    "#]],
    );
}

#[test]
fn a_large_slot_is_decremented_only_if_it_is_positive() {
    let goal = "High is 10 ^ 20, Low is -High, shelf_create(pair(High, Low), S),
        shelf_dec(S, 1), not shelf_dec(S, 2), shelf_get(S, 0, Pair), write(Pair)";
    check("", goal, expect!["pair(99999999999999999999, -100000000000000000000)"]);
}
