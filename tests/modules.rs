//! Visibility, imports, tools and macros.

mod support;

use expect_test::{Expect, expect};
use support::{Sandbox, check};

/// Runs `goal` beside the files, none of which is loaded yet.
#[track_caller]
fn check_with(files: &[(&str, &str)], goal: &str, expected: Expect) {
    let sandbox = files.iter().fold(Sandbox::new(), |sandbox, (name, text)| sandbox.file(name, text));
    expected.assert_eq(&sandbox.run(&["-e", goal], "").summary());
}

const RED: (&str, &str) = ("red.ecl", ":- module(red).\n:- export hue/1, warm/0.\nhue(red).\nwarm.\nsecret.");
const BLUE: (&str, &str) = ("blue.ecl", ":- module(blue).\n:- export hue/1.\nhue(blue).");
const GREY: (&str, &str) = ("grey.ecl", ":- module(grey).\n:- global hue/1.\nhue(grey).");

#[test]
fn look_up_goes_from_local_to_imported_to_global() {
    let goal = "compile(grey), hue(A), use_module(red), call(hue(B)), compile_term(hue(own)), call(hue(C)),
                abolish(hue/1), call(hue(D)), writeq([A, B, C, D]), nl";
    check_with(
        &[RED, GREY],
        goal,
        expect![[r#"
        [grey, red, own, red]
    "#]],
    );
}

#[test]
fn an_import_link_follows_a_change_of_visibility() {
    let goal = "compile(red), (import hue/1 from red), hue(A), local(hue/1)@red,
                catch(hue(_), error(E, _), true), export(hue/1)@red, hue(B), writeq([A, E, B]), nl";
    check_with(
        &[RED],
        goal,
        expect![[r#"
        [red, existence_error(procedure, hue / 1), red]
    "#]],
    );
}

#[test]
fn an_imported_name_cannot_be_made_local_until_it_is_abolished() {
    check_with(
        &[RED],
        "compile(red), (import hue/1 from red), local(hue/1)",
        expect![[r#"
        trying to redefine an existing imported procedure in local hue / 1
         --> -e:1:40
          |
        1 | compile(red), (import hue/1 from red), local(hue/1)
          |                                        ^^^^^^^^^^^^
          |
          = note: hue/1 is imported from red
          = help: abolish(hue/1) cuts the link
        [exit 2]
    "#]],
    );
}

#[test]
fn a_second_local_declaration_warns_and_goes_on() {
    check(
        "",
        "local((p/0, p/0, variable(v, 1))), getval(v, V), writeln(V)",
        expect![[r#"
        1
        warning: attempt to redefine an existing local item in local p / 0
         |
         = note: it is already local to eclipse
    "#]],
    );
}

#[test]
fn an_unknown_kind_of_item_gets_a_suggestion() {
    check(
        "",
        "local strct(point(x))",
        expect![[r#"
        type error in local strct(point(x))
         --> -e:1:1
          |
        1 | local strct(point(x))
          | ^^^^^^^^^^^^^^^^^^^^^
          |
          = note: strct(point(x)) is neither Name/Arity nor another kind of item
          = help: did you mean `struct`?
        [exit 2]
    "#]],
    );
}

#[test]
fn a_name_that_two_imports_export_is_ambiguous() {
    check_with(
        &[RED, BLUE],
        "use_module([red, blue]), warm, hue(_)",
        expect![[r#"
        calling an undefined procedure hue(_1) in module eclipse
         --> -e:1:32
          |
        1 | use_module([red, blue]), warm, hue(_)
          |                                ^^^^^^
          |
          = note: the import is ambiguous: both red and blue export hue/1
          = help: choose one with `:- import hue/1 from red.`, or qualify the call
        [exit 2]
    "#]],
    );
}

#[test]
fn an_unknown_qualifier_gets_a_suggestion() {
    check(
        "",
        "lsts:append(_, _, _)",
        expect![[r#"
        lookup module does not exist in append(_1, _2, _3)
         --> -e:1:6
          |
        1 | lsts:append(_, _, _)
          |      ^^^^^^^^^^^^^^^
          |
          = note: there is no module lsts
          = help: did you mean `lists`?
        [exit 2]
    "#]],
    );
}

#[test]
fn qualifiers_of_other_systems_reach_the_program_and_the_built_ins() {
    let program = "here(yes).\n:- module(inner).\n:- export ask/1.\nask(X) :- user:here(X).";
    let goal = "inner:ask(X), lists:append([X], [b], L), ordsets:length(L, N), system:writeq(L-N), sepia_kernel:nl";
    check(
        program,
        goal,
        expect![[r#"
        [yes, b] - 2
    "#]],
    );
}

#[test]
fn a_program_may_name_a_module_after_a_library() {
    let own = ("lists.ecl", ":- module(lists).\n:- export mine/1.\nmine(L) :- append([1], [2], L).\nreverse(_, no).");
    check_with(
        &[own],
        "member(_, [a]), use_module(lists), mine(L), reverse(L, R), writeq(R), nl",
        expect![[r#"
        [2, 1]
    "#]],
    );
}

#[test]
fn an_export_list_is_imported_by_loading_and_may_hold_operators_and_grammar_rules() {
    let rules = ("rules.pl", ":- module(rules, [op(700, xfx, gives), ab//0]).\nab --> [a, b].");
    check_with(
        &[rules],
        "[rules], phrase(ab, L), writeq(gives(ab, L)), nl",
        expect![[r#"
        ab gives [a, b]
    "#]],
    );
}

#[test]
fn use_module_takes_a_list_of_predicates_or_of_exceptions() {
    let goal = "use_module(red, except([hue/1])), use_module(blue, [hue/1]), warm, hue(H), writeln(H)";
    check_with(
        &[RED, BLUE],
        goal,
        expect![[r#"
        blue
    "#]],
    );
}

#[test]
fn an_export_without_a_definition_passes_on_an_import_or_warns() {
    let front = ("front.pl", ":- module(front, [hue/1, lost/2]).\n:- use_module(red).");
    check_with(
        &[RED, front],
        "use_module(front), hue(H), writeln(H)",
        expect![[r#"
        red
        warning: the module front exports lost/2, but does not define it
    "#]],
    );
}

#[test]
fn a_meta_predicate_calls_its_goals_in_the_caller() {
    let twice = (
        "twice.pl",
        ":- module(twice, [twice/3]).\n:- meta_predicate twice(2, ?, ?).
twice(Step, X, Z) :- call(Step, X, Y), call(Step, Y, Z).\nnext(_, wrong).",
    );
    check_with(
        &[twice],
        "use_module(twice), assert(next(X, s(X))), twice(next, z, R), writeln(R)",
        expect![[r#"
        s(s(z))
    "#]],
    );
}

#[test]
fn global_operators_and_structs_reach_modules_made_later() {
    let program = ":- global op(700, xfx, likes), struct(duo(l, r)).
:- module(later).\n:- X = (ann likes duo{l:1, r:2}), writeq(X), nl.";
    check(
        program,
        "true",
        expect![[r#"
        ann likes duo(1, 2)
    "#]],
    );
}

#[test]
fn erasing_a_module_runs_its_finalization_and_cuts_its_exports() {
    let program = ":- module(m).\n:- export p/0.\n:- local finalization(writeln(bye)).\np.";
    let goal = "import(m), p, erase_module(m), \\+ current_module(m), \\+ is_predicate(p/0), writeln(gone)";
    check(
        program,
        goal,
        expect![[r#"
        bye
        gone
    "#]],
    );
}

#[test]
fn current_predicate_leaves_out_libraries_and_loop_helpers() {
    let program = "first(L) :- ( foreach(X, L) do member(X, [a]) ).\n:- dynamic second/2.";
    check(
        program,
        "first([a]), findall(P, current_predicate(P), Ps), msort(Ps, S), writeq(S), nl",
        expect![[r#"
            [first / 1, second / 2]
        "#]],
    );
}

#[test]
fn an_iso_module_gets_the_standard_errors() {
    let program = ":- lib(iso).\nstatic.\nfault(G) :- catch(G, error(E, _), (writeq(E), nl)).";
    let goal = "fault(abolish(static/0)), fault(abolish(abolish/1)), fault(abolish(a/(-1))), abolish(absent/1),
                fault(current_predicate(a/b)), fault(current_predicate(4)), writeq(\"ab\"), nl";
    check(
        program,
        goal,
        expect![[r#"
        permission_error(modify,static_procedure,static/0)
        permission_error(modify,static_procedure,(abolish)/1)
        domain_error(not_less_than_zero,-1)
        type_error(predicate_indicator,a/b)
        type_error(predicate_indicator,4)
        [97,98]
    "#]],
    );
}

#[test]
fn a_term_macro_works_from_the_inside_out_unless_its_arguments_are_protected() {
    let program = "wrap(T, w(A)) :- arg(1, T, A).
:- local macro(open/1, wrap/2, []), macro(shut/1, wrap/2, [protect_arg]).";
    check(
        program,
        "writeq([open(open(1)), shut(open(1)), no_macro_expansion(open(1))]), nl",
        expect![[r#"
        [w(w(1)), w(open(1)), open(1)]
    "#]],
    );
}

#[test]
fn a_clause_macro_may_give_several_clauses() {
    let program = "both(both_ways(A, B), [edge(A, B), edge(B, A)]).
:- local macro(both_ways/2, both/2, [clause]).\nboth_ways(a, b).";
    check(
        program,
        "findall(A-B, edge(A, B), L), writeq(L), nl",
        expect![[r#"
        [a - b, b - a]
    "#]],
    );
}

#[test]
fn inlining_rewrites_goals_and_leaves_data() {
    let program = "unfold(double(X, Y), Y is 2 * X).\n:- inline(double/2, unfold/2).";
    check(
        program,
        "\\+ \\+ double(1, 2), double(4, Y), writeq(double(4, Y)), nl",
        expect![[r#"
        double(4, 8)
    "#]],
    );
}

#[test]
fn term_expansion_sees_each_later_clause() {
    let program = "term_expansion(many(Xs), Facts) :- findall(one(X), member(X, Xs), Facts).\nmany([1, 2]).";
    check(
        program,
        "findall(X, one(X), L), writeq(L), nl",
        expect![[r#"
        [1, 2]
    "#]],
    );
}

#[test]
fn a_portray_declaration_shapes_print_from_the_outside_in() {
    let program = "brief(box(box(X)), boxes(X)).\n:- local portray(box/1, brief/2, []).";
    check(
        program,
        "X = box(box(box(box(1)))), print(X), nl",
        expect![[r#"
        boxes(boxes(1))
    "#]],
    );
}

#[test]
fn a_multifile_predicate_fails_until_it_has_clauses() {
    let program = ":- multifile hook/1, note/1.\n:- dynamic note/1.";
    check(
        program,
        "\\+ hook(_), assert(note(1)), note(N), writeln(N)",
        expect![[r#"
        1
    "#]],
    );
}

#[test]
fn module_with_three_arguments_exports_and_imports() {
    let goal = "create_module(base, [one/1], []), assert(one(1))@base, module(top, [two/1], [base]),
        assert((two(X) :- one(X)))@top, top:two(Y), write(Y)";
    expect!["1"].assert_eq(&support::run_goal("", goal).summary());
}

#[test]
fn a_module_is_initialized_before_the_next_in_its_file_begins() {
    let program = ":- module(a).\n:- local initialization(write(a)).\n:- module(b).\n:- import a.\n:- write(b).";
    let run = support::run_goal(program, "get_module_info(b, imports, Imports), write(Imports)");
    expect!["ab[eclipse_language, a]"].assert_eq(&run.summary());
}

#[test]
fn a_librarys_predicate_is_reexported_and_renamed() {
    let sandbox = Sandbox::new()
        .file(
            "shelf.ecl",
            ":- module(shelf).\n:- reexport nextto/3 from listut.\n:- reexport(library(lists), [as(append/3, glue)]).",
        )
        .file("store.ecl", ":- module(store).\n:- reexport shelf.")
        .file("main.ecl", ":- use_module(store), use_module(library(lists), [as(reverse/2, mirror)]).");
    let goal = "store:nextto(a, X, [a, b]), glue([X], [c], L), mirror(L, M), writeln(M)";
    expect![[r#"
        [c, b]
    "#]]
    .assert_eq(&sandbox.run(&["-f", "main.ecl", "-e", goal], "").summary());
}

#[test]
fn a_librarys_predicate_in_an_export_list_is_passed_on() {
    let shelf = ":- module(shelf, [append/3, maplist/2]).\n:- use_module(library(lists)).";
    let goal = "shelf:append([a], [b], L), shelf:maplist(atom, L), write(L)";
    assert_eq!(support::run_goal(shelf, goal).summary(), "[a, b]");
    assert!(support::run_goal(shelf, "shelf:last([a], _)").stderr.contains("module shelf does not export last/2"));
}
