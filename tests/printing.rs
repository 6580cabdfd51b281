//! `write_term/2`, `print/1`, `printf/2`, `format/2` and the layout of clauses.

mod support;

use expect_test::expect;
use support::check;

const SHOW: &str = "error_of(Goal) :- catch((Goal, writeln(no_error)), error(Formal, _), (writeq(Formal), nl)).";

#[test]
fn write_has_no_depth_limit_until_one_is_set() {
    let goal =
        "length(L, 30), maplist(=(0), L), write_term(L, [compact(true)]), nl, set_flag(print_depth, 3), write(L)";
    check(
        "",
        goal,
        expect![[r#"
        [0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0]
        [0, 0, ...]"#]],
    );
}

#[test]
fn write_term_names_variables_and_adds_a_full_stop() {
    let goal =
        "write_term(f(X, _) - (#), [variable_names(['Who' = X]), variables(anonymous), fullstop(true), nl(true)])";
    check(
        "",
        goal,
        expect![[r#"
        f(Who, _) - # .
    "#]],
    );
}

#[test]
fn print_offers_each_subterm_to_portray_and_undoes_its_bindings() {
    let program = "portray(pin(N)) :- N = 0, write('****').\nportray([]) :- write(nothing).";
    check(program, "print(card([pin(X), pin(7)], [])), var(X)", expect!["card([****, pin(7)], nothing)"]);
}

#[test]
fn printf_pads_signs_and_converts() {
    let goal =
        r#"printf("[%+d|%.3d|%#x|%16R|%8.2r|%010.2f|%.1E|%-4.2s|%A]", [1, 7, 255, -255, 5, -1.5, 1234.0, "éèê", ab])"#;
    check("", goal, expect!["[+1|007|0xff|-FF|     101|-000001.50|1.2E+03|éè  |AB]"]);
}

#[test]
fn printf_takes_a_depth_and_modifiers_before_w() {
    let goal = r#"printf("%2w %QKw %Ow %_w", [f(g(h(i))), ['A', 1 + 2], 1 + 2, f(_)])"#;
    check("", goal, expect!["f(g(...)) ['A',1+2] +(1, 2) f(_)"]);
}

#[test]
fn printf_refuses_what_does_not_fit_its_format() {
    let goal = r#"error_of(printf("%d", [1.0])), error_of(printf("%w", [])), error_of(printf("%z", [a])),
        error_of(printf("%99999999999999999999d", [1]))"#;
    check(
        SHOW,
        goal,
        expect![[r#"
        type_error(integer, 1.0)
        domain_error(format_arguments, [])
        domain_error(format, "%z")
        resource_error(memory)
    "#]],
    );
}

#[test]
fn format_aligns_columns() {
    let goal = r#"format("~w~t~8|~t~2f~8+~t~w~t~7+|~n~`-t~24|~n", [crème, 3.14159, ok]), write(abc), format("~tx~5+")"#;
    check(
        "",
        goal,
        expect![[r#"
        crème       3.14  ok   |
        ------------------------
        abc x"#]],
    );
}

#[test]
fn format_writes_numbers_exactly() {
    let goal = r#"X is 10 ^ 20, format("~D ~2d ~1f ~3f ~16r ~2e", [1234567, -5, X, 2_3, 255, 150])"#;
    check("", goal, expect!["1,234,567 -0.05 100000000000000000000.0 0.667 ff 1.50e+02"]);
}

#[test]
fn format_writes_nothing_when_it_goes_wrong() {
    check(
        SHOW,
        r#"error_of(format("a~w", [])), error_of(format("a", [b])), error_of(format("~d", [1.5]))"#,
        expect![[r#"
            format('too few arguments')
            format('too many arguments')
            type_error(integer, 1.5)
        "#]],
    );
}

#[test]
fn output_can_be_caught_in_any_kind_of_text() {
    let goal = r#"format(atom(A), "~a~@", [a, write(b)]), format(codes(C, T), "~s", ["x"]),
        with_output_to(string(S), (write(1), with_output_to(chars(Cs), write(23)))), writeq([A, C - T, S, Cs])"#;
    check("", goal, expect![[r#"[ab, [120|_1] - _1, "1", ['2', '3']]"#]]);
}

#[test]
fn output_is_restored_when_the_caught_goal_fails_or_throws() {
    let goal = r"\+ with_output_to(atom(_), (write(a), fail)), catch(with_output_to(atom(_), throw(b)), B, write(B))";
    check("", goal, expect!["b"]);
}

#[test]
fn listing_shows_static_clauses_as_they_were_expanded() {
    let program = ":- local struct(pt(x, y)).\nside(pt{x:X}, Side) :- ( X < 0 -> Side = left ; Side = right ).";
    check(
        program,
        "listing(side)",
        expect![[r#"
        side(pt(A, _), B) :-
        	(
        	    A < 0
        	->
        	    B = left
        	;
        	    B = right
        	).
    "#]],
    );
}

#[test]
fn portray_clause_aligns_the_branches_of_a_choice() {
    check(
        "",
        "portray_clause((a(X, _) :- b(X), ( c(Y) -> d(Y), e ; f -> g ; 'H' )))",
        expect![[r#"
        a(A, _) :-
            b(A),
            (   c(B)
            ->  d(B),
                e
            ;   f
            ->  g
            ;   'H'
            ).
    "#]],
    );
}

#[test]
fn listing_an_unknown_predicate_suggests_a_known_one() {
    check(
        "colour(red).",
        "listing(color/1)",
        expect![[r#"
        referring to an undefined procedure in listing color / 1
         --> -e:1:1
          |
        1 | listing(color/1)
          | ^^^^^^^^^^^^^^^^
          |
          = note: no predicate of that name has clauses in module eclipse
          = help: did you mean `colour`?
        [exit 2]
    "#]],
    );
}

#[test]
fn an_operator_list_is_declared_whole_or_not_at_all() {
    check(
        SHOW,
        "error_of(op(200, xfy, [fine, ','])), \\+ current_op(_, _, fine)",
        expect!["permission_error(modify, operator, ',')\n"],
    );
}

#[test]
fn a_sign_after_a_word_operator_reads_back() {
    check("", "T = not(-(a) * 2), term_string(T, S), term_string(U, S), U == T, write(S)", expect!["not (- a * 2)"]);
}

#[test]
fn an_infix_operator_can_be_named_after_a_prefix_operator() {
    let program = ":- op(700, xfx, owns).\n:- dynamic owns/2, has/1.\n:- export owns / 2.";
    let goal = r"\+ _ owns _, forall(member(T, [- = * + 1, - = /(a, b), \+ owns = 1]), (write_canonical(T), nl))";
    check(
        program,
        goal,
        expect![[r#"
        =(-, +(*, 1))
        =(-, /(a, b))
        \+(=(owns, 1))
    "#]],
    );
}
