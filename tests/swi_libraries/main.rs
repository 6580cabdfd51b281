//! The libraries that SWI-Prolog's programs load.

mod dialect;
mod plunit;
mod record;
#[path = "../support/mod.rs"]
mod support;

use expect_test::expect;
use support::{Sandbox, check, project_path, run_goal};

/// Each line of `recorded.txt` is a goal and what SWI-Prolog 9.0.4 answers, as `answer.pl` writes it.
#[test]
fn goals_have_the_answers_of_swi_prolog() {
    let recorded: Vec<_> = include_str!("recorded.txt").lines().filter_map(|line| line.split_once(" ==> ")).collect();
    let goals: String = recorded.iter().map(|(goal, _)| format!("{goal}.\n")).collect();
    let sandbox = Sandbox::new().file("answer.pl", include_str!("answer.pl")).file("goals.pl", goals);
    let run = sandbox.run(&["--dialect", "swi", "-f", "answer.pl", "-e", "answer_all('goals.pl')"], "");
    assert_eq!(run.stdout.lines().count(), recorded.len(), "{}", run.stderr);
    let faults: Vec<_> =
        recorded.iter().zip(run.stdout.lines()).filter(|((_, wanted), found)| wanted != found).collect();
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn every_library_loads_in_every_dialect() {
    let mut goals = String::new();
    for entry in std::fs::read_dir(project_path("stdlib")).unwrap() {
        let Ok(text) = std::fs::read_to_string(entry.as_ref().unwrap().path()) else { continue };
        let name = entry.unwrap().file_name().to_string_lossy().replace(".ecl", "");
        // Asking about a predicate loads the text.
        let header =
            text.lines().filter_map(|line| line.strip_prefix("%! ")).find(|it| it.starts_with(char::is_lowercase));
        let head = header.and_then(|header| header.rsplit_once(" is ")).map_or("true", |(head, _)| head);
        let (predicate, arity) = head.split_once('(').map_or((head, 0), |(name, rest)| (name, rest.split(',').count()));
        goals += &format!(":- module(with_{name}).\n:- use_module(library({name})).\n");
        goals += &format!(":- functor(Head, '{predicate}', {arity}), predicate_property(Head, defined).\n");
    }
    for dialect in ["eclipse", "iso", "swi"] {
        let run = Sandbox::new().file("all.pl", &goals).run(&["--dialect", dialect, "-f", "all.pl", "-e", "true"], "");
        assert_eq!(run.summary(), "", "in {dialect}");
    }
}

#[test]
fn a_predicate_that_the_manual_lists_as_lacking_says_so() {
    let page = std::fs::read_to_string(project_path("docs/libraries.md")).unwrap();
    let rows = page.split_once("| library | lacks |").unwrap().1.lines().filter_map(|row| row.split_once("` | `"));
    let (mut queries, mut notes) = (String::new(), Vec::new());
    for (library, predicates) in rows.map(|(library, rest)| (&library[3..], rest.trim_end_matches("` |"))) {
        for predicate in predicates.split(' ') {
            queries += &format!("functor(G, {}), call(G).\n", predicate.replace('/', ", "));
            notes.push(format!("library({library}) lacks {predicate}\n"));
        }
    }
    let errors = Sandbox::new().run(&["--dialect", "swi"], &queries).summary();
    assert!(notes.len() > 50);
    notes.retain(|note| !errors.contains(note));
    assert!(notes.is_empty(), "{notes:?}");
}

#[test]
fn a_module_reexports_a_librarys_predicates() {
    let kit = ":- module(kit).\n:- reexport(library(dcg/basics)).\n:- reexport(library(option), [option/2]).\n\
        :- reexport match/4 from regex.\n:- reexport(library(json)).";
    let goal = r#"use_module(kit), phrase(kit:integer(N), [0'4, 0'2]), kit:option(a(A), [a(1)]), match("b+", "abb", [], M),
        open(string("{}"), read, In), json_read(In, J, []), writeq([N, A, M, J])"#;
    assert_eq!(Sandbox::new().file("kit.ecl", kit).run(&["-e", goal], "").summary(), r#"[42, 1, "bb", {}]"#);
}

#[test]
fn options_are_read_by_their_declared_types() {
    check(
        "opt_type(v, verbose, boolean). opt_type(n, count, nonneg). opt_type(dry_run, dry, boolean).",
        "argv_options(['-vn3', a, '--no-dry-run', '--', '-v'], Files, Options), writeq(Files-Options), nl,
        argv_options(['-n', many], _, _)",
        expect![[r#"
            [a, '-v'] - [verbose(true), count(3), dry(false)]
            -n needs a value of type nonneg, and not many
             |
             = note: --help lists the options
            [exit 1]
        "#]],
    );
}

#[test]
fn messages_go_to_standard_error_by_kind_and_by_topic() {
    let goal = r#"debug(quiet, "no", []), debug(loud), debug(loud, "~w", [yes]), print_message(silent, x),
        print_message(warning, format("~w~nof them", [two]))"#;
    let run = run_goal("", goal);
    assert_eq!((&run.stdout[..], &run.stderr[..]), ("", "% yes\nWarning: two\nWarning: of them\n"));
}

#[test]
fn a_malformed_row_or_pattern_is_named() {
    let sandbox = Sandbox::new().file("rows.csv", "a,b\n\"c,d\n");
    let errors =
        ["csv_read_file('rows.csv', _)", r#"re_match("(a", a)"#].map(|goal| sandbox.run(&["-e", goal], "").stderr);
    expect![[r#"
        string contains unexpected characters in csv_row(file('rows.csv'), line(2))
         --> -e:1:1
          |
        1 | csv_read_file('rows.csv', _)
          | ^^^^^^^^^^^^^^^^^^^^^^^^^^^^
          |
          = note: a quoted field must end in a quote, before a separator or the end of a line
        string contains unexpected characters in regex("(a")
         --> -e:1:1
          |
        1 | re_match("(a", a)
          | ^^^^^^^^^^^^^^^^^
          |
          = note: the regular expression "(a" is malformed: Opening parenthesis without closing parenthesis
    "#]]
    .assert_eq(&errors.concat());
}
