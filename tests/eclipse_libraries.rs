//! ECLiPSe's smaller libraries, and the built-ins that its programs use beside them.

mod support;

use expect_test::{Expect, expect};
use support::{Sandbox, check};

const SHOW: &str = "show(Goals) :- member(Goal, Goals),
    catch(( findall(Goal, Goal, All), member(Shown, All) *-> true ; Shown = no ), error(Shown, _), true),
    writeq(Shown), nl, fail.
show(_).\n";

/// Shows each solution of each goal, or `no`, or its error.
#[track_caller]
fn check_goals(program: &str, goals: &str, expected: Expect) {
    check(&format!("{program}\n{SHOW}"), &format!("show([{goals}])"), expected);
}

#[test]
fn matrices_are_lists_of_rows() {
    let goals = "matrix(2, 1, _, _), list2rows([a, b, c, d], 2, 2, _), list2cols([a, b, c, d], 2, 2, _),
        list2rows([a, b, c], 2, 2, _), transpose([[1, 2], [3]], _), transpose(_, [[1]]), concat([[1], [[2]]], _)";
    check_goals(
        ":- lib(matrix_util).",
        goals,
        expect![[r#"
        matrix(2, 1, [[_1], [_2]], [[_1, _2]])
        list2rows([a, b, c, d], 2, 2, [[a, b], [c, d]])
        list2cols([a, b, c, d], 2, 2, [[a, c], [b, d]])
        no
        transpose([[1, 2], [3]], [[1, 3], [2]])
        instantiation_error
        concat([[1], [[2]]], [1, [2]])
    "#]],
    );
}

#[test]
fn read_data_stops_with_the_list_or_the_file() {
    let goal = "lib(matrix_util), read_data(n, All, 3), read_data(n, [A], 1), read_data(n, [_, _, C, D], 3), var(D),
        writeln(All/A/C), catch(read_data(bad, _, _), error(E, _), writeq(E))";
    let run = Sandbox::new().file("n", "1 -2\r\n\t3.5\n").file("bad", "1 x").run(&["-e", goal], "");
    expect![[r#"
        [1.0, -2.0, 3.5] / 1.0 / 3.5
        type_error(number, "x")"#]]
    .assert_eq(&run.summary());
}

#[test]
fn everyday_names_come_only_with_their_library() {
    check_goals(
        "",
        "matrix(1, 1, _), concat([], _), applist(atom, []), table(p/1)",
        expect![[r#"
        existence_error(procedure, matrix / 3)
        existence_error(procedure, concat / 2)
        existence_error(procedure, applist / 2)
        existence_error(procedure, table / 1)
    "#]],
    );
}

#[test]
fn a_lambda_copies_all_but_its_free_variables() {
    let goals = "maplist(\\X^(X = _), [1, 2]), maplist(Z+\\Y^(Y = Z), [1, 2]), maplist(Z+\\Y^(Y = Z), [1, 1]),
        call(\\X^succ(X), 1, _), foldl(\\X^S^T^(T is S + X), [1, 2], 0, _), call(\\X^Y^true, 1), _ is \\ 5 + 2 ^ 3";
    check_goals(
        ":- lib(lambda).",
        goals,
        expect![[r#"
        maplist(\ _1 ^ (_1 = _2), [1, 2])
        no
        maplist(1 +\ _3 ^ (_3 = 1), [1, 1])
        call(\ _4 ^ succ(_4), 1, 2)
        foldl(\ _5 ^ _6 ^ _7 ^ (_7 is _6 + _5), [1, 2], 0, 3)
        existence_error(lambda_parameters, _5 ^ true)
        2 is \ 5 + 2 ^ 3
    "#]],
    );
}

#[test]
fn apply_macros_visits_terms_in_eclipses_order() {
    let program = ":- lib(apply_macros).\nsay(X) :- printf(\"%w; \", [X]).\npush(X, Xs, [X|Xs]).";
    let goals = "fromto(5, 1, -2, say), appnodes(say, f(g(a), [b])), sumargs(push, f(a, b), [], _),
        sumnodes(push, f(g(a), b), [], _), selectlist(<(0), [1, -2, 3], _), mapstream(succ, [1, 2], _)";
    check_goals(
        program,
        goals,
        expect![[r#"
        5; 3; 1; fromto(5, 1, -2, say)
        f(g(a), [b]); g(a); a; [b]; b; appnodes(say, f(g(a), [b]))
        sumargs(push, f(a, b), [], [a, b])
        sumnodes(push, f(g(a), b), [], [b, a, g(a), f(g(a), b)])
        selectlist(<(0), [1, -2, 3], [1, 3])
        mapstream(succ, [1, 2], [2, 3])
    "#]],
    );
}

#[test]
fn timeout_gives_each_solution_and_counts_only_the_time_inside() {
    let goal = "timeout(member(X, [1, 2]), 1, X = late), writeln(X), ( X == 1 -> sleep(1.1) ; true ), fail ;
        timeout(( member(Y, [1, 2]), ( Y == 2 -> repeat, fail ; true ) ), 0.5, Y = late), writeln(Y), fail ; true";
    check(
        "",
        goal,
        expect![[r#"
        1
        2
        1
        late
    "#]],
    );
}

#[test]
fn nested_timeouts_each_run_their_own_handler() {
    let goal = "timeout(timeout((repeat, fail), 0.05, writeln(inner)), 100, writeln(outer)),
        timeout(timeout(sleep(100), 100, writeln(inner)), 0.05, writeln(outer)),
        timeout(( call_timeout_safe(( sleep(0.7), writeln(finished) )), writeln(never) ), 0.5, writeln(deferred))";
    check(
        "",
        goal,
        expect![[r#"
        inner
        outer
        finished
        deferred
    "#]],
    );
}

#[test]
fn a_timer_ends_with_its_goal() {
    let goal = "ignore(timeout(fail, 0.3, true)), catch(timeout(throw(out), 0.3, true), out, true),
        once(timeout(repeat, 0.3, true)), catch(call_with_time_limit(0.01, timeout(sleep(9), 0.3, true)), _, true),
        sleep(0.4), writeln(quiet)";
    check(
        "",
        goal,
        expect![[r#"
        quiet
    "#]],
    );
}

#[test]
fn the_calendar_has_eclipses_dates() {
    let goals = "date_to_mjd(29/12/1959, _), mjd_to_ymd(51317.45, _), mjd_to_time(0.75, _), mjd_to_dwy(59214, _),
        mjd_to_dwy(58951, sunday, _), mjd_to_ywd(59215, _), easter_mjd(2020, _), easter_mjd(1500, _),
        mjd_to_date(-100841, _), mjd_to_date(-100840, _), mjd_to_unix(50000, _), date_to_mjd(1/13/2000, _)";
    check_goals(
        "",
        goals,
        expect![[r#"
        date_to_mjd(29 / 12 / 1959, 36931)
        mjd_to_ymd(51317.45, 1999 - 5 - 19)
        mjd_to_time(0.75, 18 : 0 : 0.0)
        mjd_to_dwy(59214, 4 / 53 / 2020)
        mjd_to_dwy(58951, sunday, 1 / 16 / 2020)
        mjd_to_ywd(59215, 2020 - 53 - 5)
        easter_mjd(2020, 58951)
        easter_mjd(1500, -130959)
        mjd_to_date(-100841, 4 / 10 / 1582)
        mjd_to_date(-100840, 15 / 10 / 1582)
        mjd_to_unix(50000, 813283200)
        no
    "#]],
    );
}

#[test]
fn each_form_of_a_date_converts_back() {
    let goal = "( between(-600000, 600000, 9973, Day) ; between(-100850, -100830, Day) ; between(58840, 58860, Day) ),
        member(To-From, [mjd_to_date-date_to_mjd, mjd_to_dy-dy_to_mjd, mjd_to_dwy-dwy_to_mjd, mjd_to_ywd-ywd_to_mjd]),
        \\+ ( call(To, Day, Date), call(From, Date, Day) ), writeln(To/Day), fail ; writeln(all)";
    check(
        "",
        goal,
        expect![[r#"
        all
    "#]],
    );
}

#[test]
fn local_time_follows_the_time_zone() {
    let goal = "local_time(Y, M, D, H, _, _, Summer, 1000000000), local_time(2001, 10, 28, 2, 30, 0, 0, Later),
        local_time(2001, 10, 28, 2, 30, 0, 1, Earlier), Gap is Later - Earlier, writeln([Y, M, D, H, Summer, Gap]),
        \\+ local_time(2001, 2, 29, 0, 0, 0, _, _), local_time_string(1000000000, \"%c %Z\", Text), writeln(Text)";
    let output = Sandbox::new().command().env("TZ", "CET-1CEST,M3.5.0,M10.5.0/3").args(["-e", goal]).output().unwrap();
    expect![[r#"
        [2001, 9, 9, 3, 1, 3600]
        Sun Sep  9 03:46:40 2001 CEST
    "#]]
    .assert_eq(&String::from_utf8_lossy(&output.stdout));
}

#[test]
fn collections_and_instances() {
    let goals = "eval_to_list(eval([1]) >> concat([]([2], [](3))), _), eval_to_array([1], _), eval_to_list(other, _),
        array_sort(0, >, [](1, 3, 3), _), array_sort(0, <, [1], _), prune_instances([f(1, 2), g, f(1, _), 1], _),
        coverof(X, member(X, [f(1), b, f(_), b]), _), copy_term_vars(Y, f(Y, _), _), gcd(12, -18, _, _, _), random(0, _)";
    check_goals(
        "",
        goals,
        expect![[r#"
        eval_to_list(eval([1]) >> concat([]([2], [](3))), [1, 2, 3])
        eval_to_array([1], [](1))
        no
        array_sort(0, >, [](1, 3, 3), [](3, 1))
        type_error(array, [1])
        prune_instances([f(1, 2), g, f(1, _1), 1], [1, g, f(1, _1)])
        coverof(_2, member(_2, [f(1), b, f(_3), b]), [b, f(_3)])
        copy_term_vars(_2, f(_2, _4), f(_5, _4))
        gcd(12, -18, -1, -1, 6)
        domain_error(positive_integer, 0)
    "#]],
    );
}

#[test]
fn a_term_comes_back_from_its_bytes() {
    let program = ":- local struct(p(x)).
        sample(f(X, _, X, 'a b', \"é\\n\", -(1), - 1, 1_3, 1e300, [](1), [a|X], '$VAR'(1), {a}, f(), _{k:X}, (a :- b))).
        sample(T) :- T =.. [of, x, p] ; T is 2 ^ 99 ; T = [] ; T = end_of_file.";
    let goal = "sample(T), term_to_bytes(T, Bytes), bytes_to_term(Bytes, Back), ( T =@= Back -> writeln(same) ; writeq(Back) ), fail ;
        bag_create(Bag), catch(term_to_bytes([Bag], _), error(type_error(Kind, _), _), writeln(Kind))";
    check(
        program,
        goal,
        expect![[r#"
        same
        same
        same
        same
        same
        storable_term
    "#]],
    );
}

#[test]
fn a_stream_has_its_own_output_options() {
    let goal = "set_stream_property(output, output_options, [depth(3), compact(true)]), T = [a + b, c, d, e, f],
        writeln(T), writeq(T), nl, write_term(T, [depth(full)]), nl, get_stream_info(output, output_options, [_, _]),
        catch(set_stream_property(output, output_options, [wide(true)]), error(E, _), writeq(E))";
    check(
        "",
        goal,
        expect![[r#"
        [a+b,c,...]
        [a + b, c, d, e, f]
        [a+b,c,d,e,f]
        domain_error(write_option, wide(true))"#]],
    );
}

#[test]
fn macro_expansion_can_be_switched_off() {
    let program = "two(_, 2).\n:- local macro(pair/0, two/2, []).\na(pair).
        :- set_flag(macro_expansion, off).\na(pair).\n:- set_flag(macro_expansion, on).\na(pair).";
    check(
        program,
        "findall(X, a(X), Xs), writeln(Xs)",
        expect![[r#"
        [2, pair, 2]
    "#]],
    );
}

#[test]
fn compile_stream_reports_errors_and_goes_on() {
    let goal = "open(string(\"a(1).\\na(2.\\na(3).\"), read, S), compile_stream(S), findall(X, a(X), Xs), writeln(Xs)";
    check(
        "",
        goal,
        expect![[r#"
        [1, 3]
        syntax error: the clause ends before its `)`
         --> stream:2:4
          |
        2 | a(2.
          |    ^
          |
          = help: `a(2` is still open
        [exit 2]
    "#]],
    );
}

#[test]
fn the_older_names_declare_in_their_callers_module() {
    let program = ":- module(old).\n:- make_array(count), make_local_array(grid(2), integer), local_record(notes).
        :- global_op(700, xfx, likes), define_macro(one/0, to_one/2, []).\nto_one(_, 1).\n:- export go/0.
        go :- setval(count, one), getval(count, C), getval(grid(1), G), record(notes, a), abolish_record(notes),
            fail_if(recorded(notes, _)), call_explicit(append([C], [G], L), lists), writeln(L likes L).";
    check(
        program,
        "old:go",
        expect![[r#"
        [1, 0] likes [1, 0]
    "#]],
    );
}

#[test]
fn a_viewable_keeps_its_size() {
    let goal = "viewable_create(v, [[_, _], [_, _]]), viewable_expand(v, 1, [_, _]), viewable_size(v, S), writeln(S)";
    check(
        ":- lib(viewable).",
        goal,
        expect![[r#"
        [3, 2]
    "#]],
    );
}

#[test]
fn json_objects_are_lists_in_braces() {
    check(
        ":- lib(json).",
        r#"open(string("{\"a\": [1, {}], \"b\": null} {\"k\": \"v\"}"), read, In),
        json_read(In, First, []), json_read(In, Second, [names_as_atoms]), writeq(First-Second), nl,
        json_write(output, First, []), json_write(output, {x:1.5, "y":[](true, z)}, [indent(0), float_format("%.2f")]),
        catch(json_write(output, [1, f(x)], []), error(Error, _), true), nl, writeq(Error)"#,
        expect![[r#"
            {["a" : [1, {}], "b" : null]} - {[k : "v"]}
            {
             "a":[
              1,
              {}
             ],
             "b":null
            }
            {"x":1.50,"y":[true,"z"]}
            type_error(json_term, f(x))"#]],
    );
}

#[test]
fn csv_fields_are_strings_unless_they_are_bare_numerals() {
    let sandbox = Sandbox::new().file("data.csv", "\u{feff}a, b, 12,\"3\"\r\n\"x\ny\",,1.5,\"\"\"\"");
    let goal = "lib(csv), csv_read(data, Lists, []), writeq(Lists), nl,
        csv_read(data, Terms, [strip:true, convert:false, type:row/N]), writeq(Terms/N)";
    expect![[r#"
        [["a", " b", 12, "3"], ["x\ny", "", 1.5, "\""]]
        [row("a", "b", "12", "3"), row("x\ny", "", "1.5", "\"")] / 4"#]]
    .assert_eq(&sandbox.run(&["-e", goal], "").summary());
}

#[test]
fn a_posix_pattern_takes_the_longest_match() {
    check_goals(
        ":- lib(regex).",
        r#"match("a|ab", "xab", [], _), matchsub("(a)(x)?(b)(y)?", "ab", [], _), split("bra", "abracadabra", [], _),
        matchall("[]a\\]+", "x]a\\d", [], _), match("\\(o\\)\\{2\\}d+", "food+", [basic], _), match("^a", "a", [notbol]),
        match("^B$", "a\nb", [newline, icase], _), match("a.b", "a\nb"), match("a", "a", [fast])"#,
        expect![[r#"
            match("a|ab", "xab", [], "ab")
            matchsub("(a)(x)?(b)(y)?", "ab", [], ["a", "", "b", ""])
            split("bra", "abracadabra", [], ["a", "bra", "cada", "bra", ""])
            matchall("[]a\\]+", "x]a\\d", [], ["]a\\"])
            match("\\(o\\)\\{2\\}d+", "food+", [basic], "ood+")
            no
            match("^B$", "a\nb", [newline, icase], "b")
            match("a.b", "a\nb")
            domain_error(oneof([basic, extended, icase, newline, nosub, notbol, noteol]), fast)
        "#]],
    );
}

#[test]
fn lists_of_structures_go_by_a_field() {
    check_goals(
        ":- lib(lists_of_structures).",
        "group_values_with_key(1, 2, [f(a, 1), f(a, 2), f(b, 3)], _), lists_structs(_, [1-a, 2-b]), lists_structs([1]-[a], _),
        inserta(1, 2-new, [1-a, 2-b], _), insertz(1, 2-new, [2-b, 3-c], _), update(1, 2-new, [2-b, 3-c], _),
        same_key_prefix(1, 2, [a-1, a-2, b-3], _, _, _), separate_by_key(1, b, [a-1, b-2], _, _), terms_functor(_, 2, x, 0)",
        expect![[r#"
            group_values_with_key(1, 2, [f(a, 1), f(a, 2), f(b, 3)], [a - [1, 2], b - [3]])
            lists_structs([1, 2] - [a, b], [1 - a, 2 - b])
            lists_structs([1] - [a], [1 - a])
            inserta(1, 2 - new, [1 - a, 2 - b], [1 - a, 2 - new, 2 - b])
            insertz(1, 2 - new, [2 - b, 3 - c], [2 - b, 2 - new, 3 - c])
            update(1, 2 - new, [2 - b, 3 - c], [2 - new, 3 - c])
            same_key_prefix(1, 2, [a - 1, a - 2, b - 3], a, [1, 2], [b - 3])
            separate_by_key(1, b, [a - 1, b - 2], [b - 2], [a - 1])
            terms_functor([x, x], 2, x, 0)
        "#]],
    );
}

#[test]
fn the_older_containers_and_generators() {
    check(
        ":- lib(arrays), lib(between), lib(assoc), lib(random).",
        "list_to_array([a, b], A), store(2, A, c, B), fetch(2, A, Old), array_to_list(B, New), array_length(B, Length),
        findall(I, limit(4, gen_int(I)), Integers), findall(N-X, gen_arg(N, f(p, q), X), Arguments),
        list_to_assoc([1-a, 5-b], T), get_next_assoc(2, T, Next, _), random([only], Picked, []),
        writeq([Old, New, Length, Integers, Arguments, Next, Picked])",
        expect!["[b, [a, c], 2, [0, 1, -1, 2], [1 - p, 2 - q], 5, only]"],
    );
}
