//! The atoms that a program makes are collected, unless something still holds them.

mod support;

use support::Sandbox;

/// Other atoms take the place of any that has been freed.
const PROGRAM: &str = "
:- lib(tabling).
made(N, Atom) :- atom_concat(made_, N, Atom).
churn :- ( between(1, 40, N), atom_concat(other_, N, _), garbage_collect, fail ; true ).
is_made(Atom) :- atom_string(Atom, \"made_1\"), made(1, Again), Atom == Again.
batch(From) :- To is From + 9999, numlist(From, To, Ns), maplist(made, Ns, Atoms), garbage_collect, Atoms = [_|_].
:- dynamic(fact/1).
:- table(tabled/1).
tabled(Atom) :- made(1, Atom).
";

#[test]
fn garbage_atoms_do_not_count_towards_the_limit() {
    let uses = "atom_length(A, _), atom_codes(A, _), sub_atom(A, 1, 3, _, _), A @< z, atom(A), term_string(f(A), _)";
    let goal = format!("( between(1, 400000, N), made(N, A), {uses}, fail ; true )");
    let run =
        Sandbox::new().file("main.ecl", PROGRAM).run(&["--memory-limit", "8M", "-f", "main.ecl", "-e", &goal], "");
    assert_eq!(run.summary(), "");
}

#[test]
fn atoms_that_have_survived_a_collection_are_freed_by_a_later_one() {
    let goal = "( between(1, 40, N), From is N * 10000, batch(From), fail ; true )";
    let run = Sandbox::new().file("main.ecl", PROGRAM).run(&["--memory-limit", "8M", "-f", "main.ecl", "-e", goal], "");
    assert_eq!(run.summary(), "");
}

#[test]
fn an_atom_lasts_as_long_as_anything_holds_it() {
    // The first goal puts `A` somewhere, and the second gets it back as `B`.
    let holders = [
        ("assert(fact(A))", "fact(B)"),
        ("assert(fact(f(g(A), _)))", "fact(f(g(B), _))"),
        ("assert((fact(X) :- X = A))", "fact(B)"),
        ("setval(v, A)", "getval(v, B)"),
        ("nb_setval(v, [A])", "nb_getval(v, [B])"),
        ("nb_setval(v, A)", "nb_getval(v, B)"),
        ("record(k, A)", "recorded(k, B)"),
        ("nb_setarg(1, Cell, A)", "arg(1, Cell, B)"),
        ("store_set(Store, A, 1)", "stored_keys(Store, [B])"),
        ("store_set(Store, k, A)", "store_get(Store, k, B)"),
        ("bag_enter(Bag, A)", "bag_retrieve(Bag, [B])"),
        ("tabled(_)", "tabled(B)"),
        ("op(555, xfx, A)", "current_op(555, xfx, B)"),
        ("functor(T, A, 1), nb_setarg(1, Cell, T)", "arg(1, Cell, U), functor(U, B, _)"),
        ("dict_pairs(D, t, [A-1]), setval(v, D)", "getval(v, E), dict_pairs(E, _, [B-_])"),
        ("term_hash(A, H), setval(v, H)", "made(1, B), term_hash(B, Later), getval(v, Later)"),
        ("true", "findall(X, ( made(1, X) ; churn, fail ), [B])"),
        ("true", "catch(( made(1, X), throw(X) ), B, churn)"),
        ("true", "made(1, X), setarg(1, Cell, X), ( setarg(1, Cell, 0), churn, fail ; arg(1, Cell, B) )"),
        ("true", "made(1, X), freeze(Go, B = X), churn, Go = now"),
        ("true", "made(1, X), with_output_to(string(_), churn), B = X"),
    ];
    for (put, get) in holders {
        let program = format!(
            "{PROGRAM}main :- Cell = cell(0), store_create(Store), bag_create(Bag), nonvar([Cell, Store, Bag]),
                ( made(1, A), atom(A), {put}, fail ; true ), churn, {get}, churn, is_made(B)."
        );
        let run = Sandbox::new().file("main.ecl", program).run(&["-f", "main.ecl", "-e", "main"], "");
        assert_eq!(run.summary(), "", "{put}, {get}");
    }
}
