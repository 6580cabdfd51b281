//! Finding files, directives, warnings, and loading a file again.

mod support;

use expect_test::expect;
use support::{Sandbox, check, project_path};

/// `rewrite(File, Text)` replaces a file's text.
const REWRITE: &str = "rewrite(File, Text) :- open(File, write, S), write(S, Text), close(S).\n";

#[test]
fn singleton_variables_are_named_with_the_likely_slip() {
    check(
        "total(Items, Total) :- length(Items, Totl), _Free = _.",
        "true",
        expect![[r#"
        warning: singleton variables Total, Totl
         --> main.ecl:1:14
          |
        1 | total(Items, Total) :- length(Items, Totl), _Free = _.
          |              ^^^^^ occurs only here
          |
          = help: did you mean `Totl`? If not, write `_Total`
    "#]],
    );
}

#[test]
fn clauses_that_stand_apart_warn_once_and_are_all_kept() {
    check(
        "a(1).\nb.\na(2).\nc.\na(3).",
        "findall(X, a(X), L), writeq(L), nl",
        expect![[r#"
        [1, 2, 3]
        warning: the clauses of a/1 are not together
         --> main.ecl:3:1
          |
        3 | a(2).
          | ^^^^
          |
          = note: b/0 stands between them; all of them are kept
          = help: move them together, or declare `:- discontiguous a/1.`
    "#]],
    );
}

#[test]
fn loops_and_directives_do_not_part_clauses() {
    let program = "a(L) :- ( foreach(X, L) do write(X) ).\n:- true.\na(_) :- nl.";
    check(
        program,
        "forall(a([1, 2]), true)",
        expect![[r#"
        12
    "#]],
    );
}

#[test]
fn style_check_turns_warnings_off() {
    check(
        ":- style_check(-singleton).\n:- style_check(-discontiguous).\na(X).\nb.\na(Y).",
        "a(1), writeln(quiet)",
        expect![[r#"
            quiet
        "#]],
    );
}

#[test]
fn a_library_predicate_is_replaced_silently_and_a_built_in_with_a_warning() {
    let program = "append(_, _, mine).\nbetween(_, _, mine).\natom_length(_, mine).";
    check(
        program,
        "append(a, b, A), between(1, 2, B), atom_length(a, C), writeq([A, B, C]), nl",
        expect![[r#"
        [mine, mine, mine]
        warning: this redefines the built-in atom_length/2
         --> main.ecl:3:1
          |
        3 | atom_length(_, mine).
          | ^^^^^^^^^^^^^^^^^^^^
          |
          = help: if that is meant, say so first with `:- local atom_length/2.`
    "#]],
    );
}

#[test]
fn a_control_construct_cannot_be_redefined() {
    check(
        "(a, b).\nlater.",
        "later, writeln(loaded)",
        expect![[r#"
        loaded
        trying to redefine a protected procedure in a, b
         --> main.ecl:1:2
          |
        1 | (a, b).
          |  ^^^^
          |
          = note: `,/2` is a control construct, which cannot be redefined
        [exit 2]
    "#]],
    );
}

#[test]
fn another_file_redefines_with_a_warning() {
    let sandbox = Sandbox::new().file("a.pl", "\np(a).").file("b.pl", "p(b).");
    expect![[r#"
        [b]
        warning: p/1 is redefined
         --> b.pl:1:1
          |
        1 | p(b).
          | ^^^^
          |
          = note: its clauses from a.pl:2 are replaced
    "#]]
    .assert_eq(&sandbox.run(&["-e", "[a, b], findall(X, p(X), L), writeq(L), nl"], "").summary());
}

#[test]
fn a_failed_directive_warns_and_an_error_is_counted() {
    check(
        ":- fail.\n:- X is 1 + a, writeln(X).\n:- writeln(on).",
        "true",
        expect![[r#"
        on
        warning: this directive failed
         --> main.ecl:1:1
          |
        1 | :- fail.
          | ^^^^^^^
        undefined arithmetic expression in X is 1 + a in module eclipse
         --> main.ecl:2:4
          |
        2 | :- X is 1 + a, writeln(X).
          |    ^^^^^^^^^^
          |
          = note: a / 0 is not an arithmetic function
        [exit 2]
    "#]],
    );
}

#[test]
fn make_replaces_what_a_changed_file_defined() {
    let sandbox = Sandbox::new()
        .file("main.ecl", REWRITE)
        .file("data.ecl", ":- local p/1.\n:- dynamic d/1.\np(old).\ndropped.\nd(old).")
        .file("steady.ecl", ":- writeln(steady).");
    let goal = r#"[data, steady], rewrite("data.ecl", ":- local p/1.\np(new).\nd(new)."), make,
                  findall(X, (p(X) ; d(X)), L), writeq(L), nl, is_dynamic(d/1), \+ is_predicate(dropped/0)"#;
    expect![[r#"
        steady
        [new, new]
    "#]]
    .assert_eq(&sandbox.run(&["-f", "main.ecl", "-e", goal], "").summary());
}

#[test]
fn make_notices_a_change_in_an_included_file() {
    let sandbox =
        Sandbox::new().file("main.ecl", REWRITE).file("all.ecl", ":- include(part).").file("part.ecl", "p(1).");
    let goal = r#"[all], rewrite("part.ecl", "p(2)."), make, findall(X, p(X), L), writeq(L), nl"#;
    expect![[r#"
        [2]
    "#]]
    .assert_eq(&sandbox.run(&["-f", "main.ecl", "-e", goal], "").summary());
}

#[test]
fn loading_again_keeps_the_clauses_of_other_files() {
    let sandbox = Sandbox::new()
        .file("a.pl", ":- multifile m/1.\n:- dynamic d/1.\nm(a).\nd(a).")
        .file("b.pl", ":- multifile m/1.\nm(b).\nd(b).");
    let goal = "[a, b, b], findall(X, (m(X) ; d(X)), L), writeq(L), nl";
    expect![[r#"
        [a, b, a, b]
    "#]]
    .assert_eq(&sandbox.run(&["-e", goal], "").summary());
}

#[test]
fn a_path_is_relative_to_the_file_that_names_it() {
    let sandbox = Sandbox::new()
        .file("app/main.pl", "#!/usr/bin/env reclipse\n:- ensure_loaded(lib/util).")
        .file("app/lib/util.pl", ":- [near].")
        .file("app/lib/near.ecl", "near.\nend_of_file.\nnot read");
    expect![[r#"
        found
    "#]]
    .assert_eq(&sandbox.run(&["-f", "app/main", "-e", "near, writeln(found)"], "").summary());
}

#[test]
fn a_file_that_loads_itself_is_an_error_but_modules_may_use_each_other() {
    let sandbox = Sandbox::new()
        .file("a.pl", ":- module(a, [a/0]).\n:- use_module(b).\na :- b.")
        .file("b.pl", ":- module(b, [b/0]).\n:- use_module(a).\n:- include(a).\nb :- writeln(b).");
    expect![[r#"
        b
        general error in include(a)
         --> b.pl:3:4
          |
        3 | :- include(a).
          |    ^^^^^^^^^^
          |
          = note: the file would load itself without end: a.pl -> b.pl -> a.pl
          = help: ensure_loaded/1 and use_module/1 load a file only once
        [exit 2]
    "#]]
    .assert_eq(&sandbox.run(&["-f", "a", "-e", "a"], "").summary());
}

#[test]
fn a_missing_file_or_library_gets_a_suggestion() {
    check(
        ":- compile(mian).\n:- use_module(library(asoc)).",
        "true",
        expect![[r#"
        File does not exist in compile(mian)
         --> main.ecl:1:4
          |
        1 | :- compile(mian).
          |    ^^^^^^^^^^^^^
          |
          = note: there is no file mian, mian.ecl or mian.pl
          = help: did you mean `main`?
        library not found in use_module(library(asoc))
         --> main.ecl:2:4
          |
        2 | :- use_module(library(asoc)).
          |    ^^^^^^^^^^^^^^^^^^^^^^^^^
          |
          = note: there is no library asoc
          = help: did you mean `assoc`?
        [exit 2]
    "#]],
    );
}

#[test]
fn a_constraint_library_gets_one_message() {
    check(
        ":- lib(ic_sets).\nmain :- X $= 1, X #/\\ 2.",
        "main",
        expect![[r#"
        unimplemented functionality in lib(ic_sets)
         --> main.ecl:1:4
          |
        1 | :- lib(ic_sets).
          |    ^^^^^^^^^^^^
          |
          = note: reclipse leaves out constraint solvers other than ic and clpfd on integers on purpose
          = note: the rest of main.ecl is not loaded
        [exit 2]
    "#]],
    );
}

#[test]
fn a_predicate_that_is_left_out_says_so() {
    check(
        "",
        "reset(true, X, 0), X = 1",
        expect![[r#"
            calling an undefined procedure reset(true, X, 0) in module eclipse
             --> -e:1:1
              |
            1 | reset(true, X, 0), X = 1
              | ^^^^^^^^^^^^^^^^^
              |
              = note: reclipse leaves out delimited continuations on purpose
            [exit 2]
        "#]],
    );
}

#[test]
fn conditions_nest_and_skip_even_bad_syntax() {
    let program = ":- if(fail).\n:- if(true).\np(1 1).\n:- else.\np(2).\n:- endif.
:- elif(true).\np(3).\n:- elif(true).\np(4).\n:- else.\np(5).\n:- endif.";
    check(
        program,
        "findall(X, p(X), L), writeq(L), nl",
        expect![[r#"
        [3]
    "#]],
    );
}

#[test]
fn unbalanced_conditions_are_errors() {
    check(
        ":- endif.\n:- if(true).",
        "true",
        expect![[r#"
        unexpected token in endif
         --> main.ecl:1:1
          |
        1 | :- endif.
          | ^^^^^^^^
          |
          = note: this `:- endif` has no `:- if`
        this `:- if` has no `:- endif`
         --> main.ecl:2:1
          |
        2 | :- if(true).
          | ^^^^^^^^^^^
        [exit 2]
    "#]],
    );
}

#[test]
fn the_main_initialization_runs_last_and_halts() {
    let program = ":- initialization(main, main).\n:- initialization(writeln(second)).
?- initialization(writeln(first), now).\nmain :- writeln(third), fail.";
    check(
        program,
        "writeln(unreached)",
        expect![[r#"
        first
        second
        third
        warning: the initialization goal main failed
         |
         = note: it is in main.ecl
        [exit 1]
    "#]],
    );
}

#[test]
fn user_is_read_up_to_end_of_file() {
    let run = Sandbox::new().run(&["-e", "[user], p(X), read(Y), writeq(X-Y), nl"], "p(1).\nend_of_file.\nrest.\n");
    expect![[r#"
        1 - rest
    "#]]
    .assert_eq(&run.summary());
}

#[test]
fn compile_term_expands_and_replaces() {
    let goal = "compile_term(p(old)), compile_term([p(1), p(2), (g --> [x])]), findall(X, p(X), L), phrase(g, G),
                writeq(L-G), nl";
    check(
        "",
        goal,
        expect![[r#"
        [1, 2] - [x]
    "#]],
    );
}

#[test]
fn a_library_loads_unseen_in_the_middle_of_a_file() {
    let program = ":- op(200, xfy, is), op(0, xfx, =).\np(1).\n:- append([1], [2], S), writeln(S).\np(2).";
    check(
        program,
        "findall(X, p(X), L), writeq(L), nl",
        expect![[r#"
            [1, 2]
            [1, 2]
        "#]],
    );
}

#[test]
fn every_library_loads_without_a_message() {
    let files = std::fs::read_dir(project_path("stdlib")).unwrap().map(|entry| entry.unwrap().path());
    let files = files.filter(|path| path.is_file());
    let calls: Vec<String> = files.map(|path| format!("{}:nl", path.file_stem().unwrap().display())).collect();
    let run = Sandbox::new().run(&["-e", &calls.join(", ")], "");
    assert_eq!(run.summary(), "\n".repeat(calls.len()));
}

#[test]
fn lib_looks_in_the_library_path() {
    let sandbox = Sandbox::new().file("mine/greet.ecl", ":- module(greet).\n:- export hello/0.\nhello :- writeln(hi).");
    let goal = "get_flag(library_path, Path), set_flag(library_path, [\"mine\"|Path]), lib(greet), lib(lists), hello";
    expect!["hi\n"].assert_eq(&sandbox.run(&["-e", goal], "").summary());
}

#[test]
fn a_source_file_is_named_as_any_other_file_is() {
    let sandbox = Sandbox::new().file("far.pl", "far(1).");
    let goal = "getcwd(Here), setenv('FAR', Here), setenv('HOME', Here), mkdir(sub), cd(sub),
        compile('$FAR/far'), far(X), abolish(far/1), compile('~/far'), far(Y), write(X - Y)";
    expect!["1 - 1"].assert_eq(&sandbox.run(&["-e", goal], "").summary());
}

#[test]
fn dynamic_takes_what_the_other_declarations_take() {
    let program = ":- dynamic word//1, [a/1, b/2].\nword(X) --> [X].";
    let goal = "is_dynamic(word/3), is_dynamic(a/1), is_dynamic(b/2), phrase(word(W), [hi]), write(W)";
    check(program, goal, expect!["hi"]);
}
