//! Flags, events, files and the command line.

mod support;

use expect_test::expect;
use support::{Sandbox, check};

const SHOW: &str = "error_of(Goal) :- catch((Goal, writeln(no_error)), error(Formal, _), (writeq(Formal), nl)).";

#[test]
fn double_quotes_holds_for_what_is_read_afterwards() {
    let program = "a(\"x\").\n:- set_prolog_flag(double_quotes, chars).\nb(\"x\").";
    check(program, "a(A), b(B), get_flag(double_quotes, F), writeq([A, B, F])", expect![[r#"["x", [x], chars]"#]]);
}

#[test]
fn a_flag_refuses_a_value_that_it_cannot_have() {
    let goal =
        "error_of(set_flag(print_structs, fancy)), error_of(set_flag(bounded, true)), set_flag(print_struct, named)";
    check(
        SHOW,
        goal,
        expect![[r#"
            domain_error(flag_value, print_structs + fancy)
            permission_error(modify, flag, bounded)
            out of range in set_flag(print_struct, named)
             --> -e:1:78
              |
            1 | error_of(set_flag(print_structs, fancy)), error_of(set_flag(bounded, true)), set_flag(print_struct, named)
              |                                                                              ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
              |
              = note: expected prolog flag, found print_struct
              = help: did you mean `print_structs`?
            [exit 2]
        "#]],
    );
}

#[test]
fn every_flag_has_a_value() {
    check(
        "",
        "findall(F, get_flag(F, _), Fs), ( foreach(F, Fs) do current_prolog_flag(F, V), ground(V) ), Fs = [F1 | _], write(F1)",
        expect!["print_structs"],
    );
}

#[test]
fn a_predicate_tells_where_and_how_it_is_defined() {
    let goal = r"get_flag(seen/1, stability, A), get_flag(seen/1, definition_module, B), get_flag(nl/0, type, C),
        get_flag(absent/3, defined, D), writeq([A, B, C, D])";
    check(":- dynamic seen/1.", goal, expect!["[dynamic, eclipse, built_in, off]"]);
}

#[test]
fn a_handler_can_be_saved_replaced_and_put_back() {
    let program = format!("{SHOW}\nshrug(N, Goal, Module) :- writeq(N - Goal - Module), nl.");
    let goal = "get_event_handler(4, Old, Home), set_event_handler(4, shrug/3), error(4, mine),
        error_of(error(default(4), mine)), set_event_handler(4, Old)@Home, error_of(error(4, mine))";
    check(
        &program,
        goal,
        expect![[r#"
        4 - mine - eclipse
        instantiation_error
        instantiation_error
    "#]],
    );
}

#[test]
fn named_events_run_in_order_until_reset() {
    let goal = "set_event_handler(tick, writeln/1), set_event_handler(tock, writeln/1), event([tick, tock]),
        reset_event_handler(tick), error_of(event(tick))";
    check(
        SHOW,
        goal,
        expect![[r#"
        tick
        tock
        existence_error(event_handler, tick)
    "#]],
    );
}

#[test]
fn arguments_after_two_dashes_reach_the_program() {
    let run = Sandbox::new()
        .run(&["-e", "argc(N), argv(all, [_ | As]), argv(2, A), writeq([N, As, A])", "--", "a", "-b"], "");
    expect![[r#"[3, ["a", "-b"], "-b"]"#]].assert_eq(&run.summary());
}

#[test]
fn files_are_listed_by_pattern_renamed_and_deleted() {
    let sandbox = Sandbox::new().file("d/a1.pl", "").file("d/b2.pl", "").file("d/c3.ecl", "").file("d/sub/x", "");
    let goal = r#"setenv('PLACE', d), cd('$PLACE'), rename('c3.ecl', 'c3.pl'), delete('a1.pl'), mkdir(new),
        read_directory(".", "[^b]?.p*", Folders, Files), existing_file(b2, ["", ".pl"], [readable], File),
        writeq([Folders, Files, File])"#;
    expect![[r#"[["new", "sub"], ["c3.pl"], 'b2.pl']"#]].assert_eq(&sandbox.run(&["-e", goal], "").summary());
}

#[test]
fn a_path_splits_into_folder_base_and_suffix() {
    let goal = r#"( foreach(P, ["/a/b.c.d", ".rc", "a/b/"]) do pathname(P, F, B, S), writeq([F, B, S]) )"#;
    check("", goal, expect![[r#"["/a/", "b.c", ".d"]["", ".rc", ""]["a/", "b", ""]"#]]);
}

#[test]
fn garbage_collect_collects() {
    let program = "main :- statistics(gc_number, A), garbage_collect, count(B), B > A, write(yes).\ncount(N) :- statistics(gc_number, N).";
    check(program, "main", expect!["yes"]);
}

#[test]
fn statistics_count_from_the_last_reading() {
    let goal = "statistics(walltime, [A, _]), sleep(0.001), statistics(walltime, [B, Lap]), Lap =:= B - A, write(yes)";
    check("", goal, expect!["yes"]);
}

#[test]
fn prefer_rationals_makes_division_exact_in_clauses_and_in_queries() {
    let program = "show(N) :- A is N / 4, B is N ^ -1, C is N / 4.0, D is N ^ 2, writeln([A, B, C, D]).";
    let goal = "set_flag(prefer_rationals, on), show(2), E = 6 / 3, X is E, writeln(X),
        set_flag(prefer_rationals, off), show(2)";
    check(program, goal, expect!["[1_2, 1_2, 0.5, 4]\n2_1\n[0.5, 0.5, 0.5, 4]\n"]);
}

#[test]
fn a_library_predicate_counts_as_built_in() {
    let goal = "get_flag(append/3, type, Type), get_flag(append/3, definition_module, Home), write(Type - Home)";
    check("", goal, expect!["built_in - eclipse_language"]);
}

#[test]
fn a_dash_in_a_pattern_stands_for_itself_only_outside_a_range() {
    let sandbox = Sandbox::new().file("-x", "").file("bx", "").file("dx", "");
    let goal = r#"( foreach(Pattern, ["[a-c]x", "[d-]x", "[^a-c]x"]) do
        read_directory(".", Pattern, _, Files), writeln(Files) )"#;
    expect!["[bx]\n[-x, dx]\n[-x, dx]\n"].assert_eq(&sandbox.run(&["-e", goal], "").summary());
}
