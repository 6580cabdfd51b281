//! Whole programs, and their use from Prolog.

use expect_test::expect;

use super::support::{Sandbox, project_path};
use super::{check_main, module};

fn voyage() -> String {
    std::fs::read_to_string(project_path("examples/voyage.m")).unwrap()
}

#[test]
fn the_example_runs_however_it_was_saved() {
    for text in [voyage(), format!("\u{feff}{}", voyage().replace('\n', "\r\n"))] {
        let run = Sandbox::new().file("voyage.m", text).run(&["mercury", "voyage.m"], "");
        assert_eq!(run.summary(), "boat(tank(20, 80), 47)\n10 miles left in the tank\n");
    }
}

#[test]
fn prolog_calls_a_module_and_reads_its_records_in_every_notation() {
    let goal = "use_module('voyage.m'), sail(5, boat(tank(50, 80), 0), B), range(B, R), writeq(R), nl, show(B)";
    let program = ":- use_module('voyage.m').\nall(B) :- B = boat{miles:M}, writeq([M, B.fuel.litres, B ^ range]).";
    let sandbox = Sandbox::new().file("voyage.m", voyage()).file("main.ecl", program);
    expect![[r#"
        20
        boat (struct)
        ├─ fuel   tank
        │  ├─ litres    integer  40
        │  └─ capacity  integer  80
        └─ miles  integer  5
        [5, 40, 20]"#]]
    .assert_eq(&sandbox.run(&["-f", "main.ecl", "-e", &format!("{goal}, all(B)")], "").summary());
}

#[test]
fn main_gets_its_arguments_and_input_and_sets_the_status() {
    let program = "main(!IO) :-
        command_line_arguments(Arguments, !IO), read_line_as_string(Line, !IO),
        write_line({Arguments, Line}, !IO), set_exit_status(3, !IO).";
    expect![[r#"
        {["a", "b"], ok("typed\n")}
        [exit 3]
    "#]]
    .assert_eq(&module(program).run(&["mercury", "m.m", "--", "a", "b"], "typed\n").summary());
}

#[test]
fn a_library_predicate_is_not_taken_for_prologs_of_the_same_name() {
    check_main(
        "digit(2). digit(1).
        main(!IO) :- aggregate(digit, print_line, !IO), aggregate(digit, plus, 0, Sum), print_line(Sum, !IO).",
        expect![[r#"
            1
            2
            3
        "#]],
    );
}

#[test]
fn one_arm_of_an_expression_may_set_a_state_variable() {
    check_main(
        r#":- func ticket(int::in, int::out) = (int::out) is det.
        ticket(N, N + 1) = N.
        serve(Wants, Got, !N) :- Got = ( if Wants = "none" then 0 else if Wants = "one" then ticket(!N) else -1 ).
        main(!IO) :- map_foldl(serve, ["one", "none", "two", "one"], Got, 7, Next), print_line({Got, Next}, !IO)."#,
        expect![[r#"
            out of range in !N
             --> m.m:4:101
              |
            4 |         serve(Wants, Got, !N) :- Got = ( if Wants = "none" then 0 else if Wants = "one" then ticket(!N) else -1 ).
              |                                                                                                     ^^
              |
              = note: this stands for two arguments, so only a call or a head can have it
              = help: write `!.Name` for the current value, or `!:Name` for the next
            [exit 2]
        "#]],
    );
}

#[test]
fn a_condition_may_have_several_solutions() {
    check_main(
        "main(!IO) :-
            solutions((pred(Y::out) is multi :- ( if member(X, [2, 1]) then Y = X * 10 else Y = 0 )), Ys),
            print_line(Ys, !IO).",
        expect![[r#"
            [10, 20]
        "#]],
    );
}

#[test]
fn values_are_ordered_as_their_constructors_were_declared() {
    check_main(
        ":- type size ---> small ; medium ; large.
        main(!IO) :- print_line(sort([large, small, medium]), !IO).",
        expect![[r#"
            [small, medium, large]
        "#]],
    );
}

#[test]
fn an_overloaded_name_goes_by_the_value() {
    check_main(
        r#"main(!IO) :- print_line({length("four"), length([1]), "a" ++ "b", [1] ++ [2], 7 / 2}, !IO)."#,
        expect![[r#"
            {4, 1, "ab", [1, 2], 3}
        "#]],
    );
}

#[test]
fn unsorted_solutions_has_the_last_first() {
    check_main(
        "digit(2). digit(1). digit(3).\nmain(!IO) :- unsorted_solutions(digit, Digits), print(Digits, !IO).",
        expect!["[3, 1, 2]"],
    );
}

#[test]
fn a_map_is_written_as_its_tree() {
    check_main(
        "squares(N) = map.from_corresponding_lists(1 .. N, map(func(X) = X * X, 1 .. N)).
        main(!IO) :- foldl(print_line, map(squares, [0, 1, 3, 4, 8]), !IO).",
        expect![[r#"
            empty
            two(1, 1, empty, empty)
            four(1, 1, 2, 4, 3, 9, empty, empty, empty, empty)
            two(2, 4, two(1, 1, empty, empty), three(3, 9, 4, 16, empty, empty, empty))
            four(2, 4, 4, 16, 6, 36, two(1, 1, empty, empty), two(3, 9, empty, empty), two(5, 25, empty, empty), three(7, 49, 8, 64, empty, empty, empty))
        "#]],
    );
}

#[test]
fn maps_are_selected_from_and_joined() {
    check_main(
        "odd_doubled(K, V, 2 * V) :- odd(K).
        main(!IO) :- M = map.from_corresponding_lists([1, 2, 3], [10, 20, 30]),
            map.select_unselect_sorted_list(M, [2, 7], In, Out), map.filter_map_values(odd_doubled, M, Odd),
            foldl(print_line, map(map.to_assoc_list, [In, Out, Odd, map.union(func(A, B) = A - B, Odd, M)]), !IO),
            print_line([map.min_key(M), map.max_key(M)], !IO).",
        expect![[r#"
            [2 - 20]
            [1 - 10, 3 - 30]
            [1 - 20, 3 - 60]
            [1 - 10, 2 - 20, 3 - 30]
            [1, 3]
        "#]],
    );
}

#[test]
fn text_is_encoded_and_infinity_formatted() {
    check_main(
        r#"main(!IO) :- to_utf8_code_unit_list("aß啕😀", Bytes), to_utf16_code_unit_list("ß😀", Units),
            find_last_char("ßaßa", 'ß', Index), compare_ignore_case_ascii(Order, "Ab", "aB"),
            print_line({Bytes, Units, Index, Order}, !IO),
            format("%10.2f|%-10E|\n", [f(float.infinity), f(-float.infinity)], !IO)."#,
        expect![[r#"
            {[97, 195, 159, 229, 149, 149, 240, 159, 152, 128], [223, 55357, 56832], 3, '='}
              infinity|-INFINITY |
        "#]],
    );
}

#[test]
fn an_overloaded_function_with_its_result_is_a_goal_to_pass() {
    check_main(
        r#"main(!IO) :- expect(length([1], 1), "a", "b"), expect_not(length("ab", 1), "c", "d"), print(ok, !IO)."#,
        expect!["ok"],
    );
}

#[test]
fn a_float_is_read_in_any_of_its_spellings() {
    check_main(
        r#"main(!IO) :- print_line(filter_map(string.to_float, [".5", "-5.", "+1E-2", "7", "-inf", "1.5e+1"]), !IO),
            print_line(filter_map(string.to_float, ["", ".", "e1", "1e", "--1", "1.2.3", " 1", "1e1e1"]), !IO)."#,
        expect![[r#"
            [0.5, -5.0, 0.01, 7.0, -infinity, 15.0]
            []
        "#]],
    );
}
