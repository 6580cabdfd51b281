//! Files, strings and queues as streams, and the standard streams when the outside world misbehaves.

mod support;

use std::io::Read;
use std::process::Stdio;

use expect_test::expect;
use support::{Sandbox, check};

const SHOW: &str = "
    error_of(Goal) :- catch((Goal, writeln(no_error)), error(Formal, _), (writeq(Formal), nl)).
    lines(S, Lines) :- ( read_string(S, end_of_line, _, L) -> Lines = [L | T], lines(S, T) ; Lines = [] ).
";

#[test]
fn update_overwrites_a_file_in_place_and_keeps_its_line_ends() {
    let sandbox = Sandbox::new().file("a.txt", "one\r\ntwo\r\n");
    let goal = "open('a.txt', update, S), read_line(S, _), write(S, 'TW'), seek(S, end_of_file), writeln(S, three)";
    assert_eq!(sandbox.run(&["-e", goal], "").summary(), "");
    assert_eq!(sandbox.read("a.txt"), "one\r\nTWo\r\nthree\r\n");
}

#[test]
fn a_file_left_open_is_flushed_at_exit() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.run(&["-e", "open(log, write, S), write(S, kept), exit(3)"], "").status, Some(3));
    assert_eq!(sandbox.read("log"), "kept");
}

#[test]
fn a_bad_option_does_not_empty_the_file() {
    let sandbox = Sandbox::new().file("log", "precious");
    assert_eq!(sandbox.run(&["-e", "open(log, write, _, [type(fancy)])"], "").status, Some(2));
    assert_eq!(sandbox.read("log"), "precious");
}

#[test]
fn a_binary_file_keeps_every_byte() {
    let goal = "open(b, write, W, [alias(b_out), type(binary)]), ( foreach(B, [0, 13, 10, 255]) do put_byte(b_out, B) ), close(W),
        open(b, read, R, [type(binary)]), seek(R, 1), get_byte(R, X), peek_byte(R, Y), at(R, P),
        read_string(R, _, Rest), string_codes(Rest, Codes), get_byte(R, End), writeq([X, Y, P, Codes, End])";
    check("", goal, expect!["[13, 10, 2, [10, 255], -1]"]);
}

#[test]
fn seeking_reaches_any_part_of_a_long_file() {
    let text: String = (0..20_000).map(|number| format!("{number:05}\n")).collect();
    let goal = "open(long, read, S), repeat, read_line(S, \"19000\"), !, at(S, P), seek(S, 12), read_line(S, A),
        seek(S, P), read_line(S, B), seek(S, end_of_file), at(S, End), writeq([P, A, B, End])";
    let run = Sandbox::new().file("long", text).run(&["-e", goal], "");
    expect![[r#"[114006, "00002", "19001", 120000]"#]].assert_eq(&run.summary());
}

#[test]
fn a_queue_gives_back_what_was_put_in() {
    let goal = r#"open(queue("a. "), update, Q), write(Q, "b. c"), read(Q, A), read(Q, B),
        get_stream_info(Q, name, Left), writeq([A, B, Left])"#;
    check("", goal, expect![[r#"[a, b, " c"]"#]]);
}

#[test]
fn closing_a_redirected_output_goes_back_to_standard_output() {
    let goal = "open(f, write, output), write(inside), close(output), write(outside),
        open(f, read, S), read_line(S, Line), writeq(Line)";
    check("", goal, expect![[r#"outside"inside""#]]);
}

#[test]
fn edinburgh_programs_switch_between_files_by_name() {
    let goal = "tell(f), write('a. '), tell(user), write(between), tell(f), write('b. '), told,
        see(f), read(A), read(B), seen, seeing(Now), writeq([A, B, Now])";
    check("", goal, expect!["between[a, b, user]"]);
}

#[test]
fn misuse_of_a_stream_throws_the_standard_error() {
    let goal = r#"error_of(write(nowhere, x)), error_of(read(output, _)), error_of(nl(1.5)),
        error_of(open(absent, read, _)), error_of(open('.', read, _)), error_of(open(f, scribble, _)),
        open(string(""), read, S), get(S, _), error_of(get(S, _)), close(S), error_of(get(S, _))"#;
    check(
        SHOW,
        goal,
        expect![[r#"
        existence_error(stream, nowhere)
        permission_error(input, stream, output)
        domain_error(stream_or_alias, 1.5)
        existence_error(source_sink, absent)
        permission_error(open, source_sink, '.')
        domain_error(io_mode, scribble)
        permission_error(input, past_end_of_stream, $&(stream,4))
        existence_error(stream, $&(stream,4))
    "#]],
    );
}

#[test]
fn read_string_splits_on_separators_and_trims_padding() {
    let goal = r#"open(string(" a ,é\r\nlast"), read, S), read_string(S, ",", " ", Sep, A), lines(S, Lines),
        writeq([Sep, A | Lines])"#;
    check(SHOW, goal, expect![[r#"[44, "a", "é", "last"]"#]]);
}

#[test]
fn a_clause_may_hide_full_stops_in_quotes_and_comments_over_many_lines() {
    let run = Sandbox::new().run(&["-e", "read(A), read(B), writeq(A - B)"], "f('x.\ny', /* no.\nno. */\n0'.).\nnext.");
    expect![[r#"f('x.\ny', 46) - next"#]].assert_eq(&run.summary());
}

#[test]
fn a_syntax_error_names_the_line_of_the_file_and_reading_goes_on() {
    let goal = "open('d.txt', read, S), read(S, _), \\+ read(S, _), read(S, T), writeln(T)";
    let run = Sandbox::new().file("d.txt", "one.\n\ntwo two.\nthree.\n").run(&["-e", goal], "");
    expect![[r#"
        three
        syntax error: postfix/infix operator expected
         --> d.txt:3:5
          |
        3 | two two.
          |     ^^^
          |
          = help: is a comma or an operator missing before it?
    "#]]
    .assert_eq(&run.summary());
}

#[test]
fn read_term_reports_names_and_singletons() {
    let goal = r#"term_string(T, "f(X, Y, X, _)", [variable_names(Ns), singletons(Ss), variables(Vs)]), writeq([T, Ns, Ss, Vs])"#;
    check("", goal, expect!["[f(_1, _2, _1, _3), ['X' = _1, 'Y' = _2], ['Y' = _2], [_1, _2, _3]]"]);
}

#[test]
fn tokens_come_with_their_class() {
    let goal = r#"open(string("f (X, 'a b', 1.5)."), read, S),
        ( count(_, 1, 10), param(S) do read_token(S, T, C), printf("%q:%w ", [T, C]) )"#;
    check(
        "",
        goal,
        expect![[
            r#"f:atom "(":open_par "X":var ',':comma 'a b':quoted_atom ',':comma 1.5:float ")":solo '.':fullstop end_of_file:end_of_file "#
        ]],
    );
}

#[test]
fn character_conversion_spares_quoted_text() {
    let goal = r#"char_conversion(x, y), set_prolog_flag(char_conversion, on),
        open(string("f(x, 'x')."), read, S), read(S, T), writeq(T)"#;
    check("", goal, expect!["f(y, x)"]);
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let sandbox = Sandbox::new();
    let mut command = sandbox.command();
    command.args(["-e", "repeat, writeln(again), fail"]).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 6]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &[][..]));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error_at_the_flush_the_close_or_the_exit() {
    for ending in ["flush(S)", "close(S)", "true", "halt"] {
        let run = support::run_goal("", &format!("open('/dev/full', write, S), write(S, lost), {ending}"));
        assert!(run.stderr.contains("No space left on device"), "{ending}: {}", run.stderr);
        assert_eq!(run.status, Some(2), "{ending}");
    }
}

#[test]
fn a_string_stream_cannot_outgrow_the_memory_limit() {
    let goal = r#"open(string(""), write, S), error_of((repeat, printf(S, "%10000c", [0'x]), fail))"#;
    let run = Sandbox::new().file("m.ecl", SHOW).run(&["--memory-limit", "16M", "-f", "m.ecl", "-e", goal], "");
    assert_eq!(run.summary(), "resource_error(memory)\n");
}

#[test]
fn a_misspelt_file_name_gets_a_suggestion() {
    let run = Sandbox::new().file("data/people.txt", "").run(&["-e", "open('data/poeple.txt', read, _)"], "");
    assert!(run.stderr.contains("did you mean `people.txt`?"), "{}", run.stderr);
}

#[test]
fn lines_are_counted_afresh_after_a_seek_to_the_start() {
    let goal = r#"open(string("a\nb\nc\n"), read, S), read_line(S, _), read_line(S, _), seek(S, 0),
        read_line(S, _), get_stream_info(S, line, Line), write(Line)"#;
    check("", goal, expect!["2"]);
}
