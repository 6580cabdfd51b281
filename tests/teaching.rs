//! Explaining, showing, help, suggestions and tracing.

mod support;

use expect_test::{expect, expect_file};
use support::{Sandbox, check, check_session, project_path, run_goal};

const STRUCTS: &str = ":- local struct(book(title, year:integer, shelf)), struct(shelf(room, row)).\n";
const PICK: &str = "pick(X) :- size(X), X > 1, !.\nsize(1).\nsize(2).\nsize(3).\n";

#[test]
fn explain_gives_each_step_with_the_names_that_were_written() {
    check(
        STRUCTS,
        "explain((B = book{title:Name}, arg(year of book, B, 1), writeln(B.title)))",
        expect![[r#"
            % step 1: struct and dict literals
            %   `book{...}` is a term of the struct `book(title, year, shelf)`; `title` is argument 1
            %   `year of book` is 2: second field of `book(title, year, shelf)`
                B = book(Name, _, _), arg(2, B, 1), writeln(B.title)
            % step 2: field access
            %   `.title` reads a key of a dict or a field of a struct, which must exist; '.'/3 does that before the goal runs
            % it runs as
                B = book(Name, _, _), arg(2, B, 1), '.'(B, title, V1), writeln(V1).
        "#]],
    );
}

#[test]
fn explain_takes_loops_and_grammar_rules() {
    check(
        "",
        "explain((foreach(X, Xs) do write(X))), explain((pair(A) --> [A], [A]))",
        expect![[r#"
        % step 1: do-loops
        %   the loop becomes the recursive predicate do__1/1
        % it runs as
            do__1(Xs).
        % with the helper clauses
            do__1([]) :- !.
            do__1([X|V1]) :- write(X), do__1(V1).
        % step 1: grammar rule
        %   a grammar rule takes two more arguments: its state before and after
        % it is stored as
            pair(A, [A|V1], V2) :- V1 = [A|V2].
    "#]],
    );
}

#[test]
fn explain_declares_nothing() {
    let run = run_goal("", "explain((S ^ area = 1 :- atom(S))), area(x, _)");
    assert!(run.stdout.contains("area(S, 1) :- atom(S).") && run.stderr.contains("undefined procedure area"));
}

#[test]
fn a_later_definition_of_explain_wins() {
    let program = format!("{STRUCTS}main :- explain(year of book).\nexplain(X) :- writeln(mine(X)).");
    check(
        &program,
        "main",
        expect![[r"
        mine(2)
    "]],
    );
}

#[test]
fn show_draws_nested_records_and_tables() {
    let shelves = "[shelf{room:hall, row:1}, shelf{room:attic, row:12}]";
    check(
        STRUCTS,
        &format!("show(book{{year:1815, shelf:_{{all:{shelves}, free:[1, 2]}}}})"),
        expect![[r#"
        book (struct)
        ├─ title  unbound  _
        ├─ year   integer  1815
        └─ shelf  dict     _
           ├─ all   list  of 2
           │  room  │ row
           │  ──────┼────
           │  hall  │ 1
           │  attic │ 12
           └─ free  list  [1, 2]
    "#]],
    );
}

#[test]
fn show_ends_on_cyclic_and_huge_terms_and_fits_the_width() {
    let goal = "B = book{shelf:B}, show(B), length(L, 5000), maplist(=(shelf{room:L, row:B}), L), show(L)";
    let run = run_goal(STRUCTS, goal);
    assert!(run.stdout.contains("(a cycle)") && run.stdout.ends_with("… 4800 more\n"), "{}", run.summary());
    assert!(run.stdout.lines().all(|line| line.chars().count() <= 80));
}

#[test]
fn named_answers_leave_out_only_the_fields_that_nothing_mentions() {
    check_session(
        STRUCTS,
        "set_flag(print_structs, named).\nB = [book{title:T, shelf:shelf{row:1}}].\n",
        expect![[r#"
        [eclipse 1]: set_flag(print_structs, named).

        yes.
        [eclipse 2]: B = [book{title:T, shelf:shelf{row:1}}].

        B = [book{title:T, shelf:shelf{row:1}}]
        T = T
        yes.
        [eclipse 3]: 
    "#]],
    );
}

#[test]
fn an_undefined_predicate_gets_a_suggestion() {
    let sandbox = Sandbox::new()
        .file("main.ecl", format!("{PICK}:- compile(shop)."))
        .file("shop.ecl", ":- module(shop).\n:- export sell/0.\nsell.\nstock.\n");
    let advice = |goal| {
        let errors = sandbox.run(&["-f", "main.ecl", "-e", goal], "").stderr;
        errors
            .lines()
            .filter_map(|line| line.trim().strip_prefix("= "))
            .map(|line| format!("{line}\n"))
            .collect::<String>()
    };
    expect![[r#"
        help: did you mean `pick/1`?
        note: no size takes 2 arguments
        help: did you mean `size/1`?
        help: did you mean `maplist/2`?
        note: module shop exports sell/0, and module eclipse has not imported it
        help: import it with `import shop`, or put `shop:` before the call
        note: stock/0 is local to module shop
        help: add `:- export stock/0.` to shop, and import it
        note: there is no module shpo
        help: did you mean `shop`?
    "#]]
    .assert_eq(&["pikc(X)", "size(X, X)", "maplsit(G, L)", "sell", "shop:stock", "shpo:sell"].map(advice).concat());
}

#[test]
fn help_goes_by_name_by_arity_and_by_word() {
    let help = |topic| run_goal("", &format!("help({topic})")).stdout;
    assert!(help("foldl").starts_with("foldl(:Goal, ?List, ?First, ?Last)\nfoldl("));
    assert!(help("trace/1").starts_with("trace(:Goal)\n    Traces"));
    assert!(help("show/3").starts_with("There is no show/3, but:\n\nshow(?Term)"));
    assert!(help("tracer").contains("\n  notrace/0"));
    assert!(help("explian").ends_with("Did you mean `explain`?\n"));
}

#[test]
fn reference_page_is_fresh() {
    expect_file![project_path("docs/predicates.md")].assert_eq(&run_goal("", "'$reference_page'").summary());
}

#[test]
fn the_tracer_shows_four_ports_and_keeps_a_cut() {
    check(
        PICK,
        "trace, pick(_), fail",
        expect![[r#"
          (1) 1 CALL  pick(_1)   %> creep
          (2) 2 CALL  size(_1)   %> creep
          (2) 2 *EXIT size(1)   %> creep
          (3) 2 CALL  1 > 1   %> creep
          (3) 2 FAIL  1 > 1   %> creep
          (2) 2 REDO  size(1)   %> creep
          (2) 2 *EXIT size(2)   %> creep
          (4) 2 CALL  2 > 1   %> creep
          (4) 2 EXIT  2 > 1   %> creep
          (1) 1 EXIT  pick(2)   %> creep
          (5) 1 CALL  fail   %> creep
          (5) 1 FAIL  fail   %> creep
        [exit 1]
    "#]],
    );
}

#[test]
fn the_tracer_skips_leaps_and_aborts() {
    let input = "trace.\npick(X).\ns\nc\nnotrace.\nspy(size/1).\npick(X).\nl\na\nnospy(size).\npick(X).\n";
    check_session(
        PICK,
        input,
        expect![[r#"
        [eclipse 1]: trace.

        yes.
        [eclipse 2]: pick(X).
          (1) 1 CALL  pick(_1)   %> s
          (1) 1 EXIT  pick(2)   %> c

        X = 2
        yes.
        [eclipse 3]: notrace.

        yes.
        [eclipse 4]: spy(size/1).

        yes.
        [eclipse 5]: pick(X).
         +(2) 2 CALL  size(_1)   %> l
         +(2) 2 *EXIT size(1)   %> a

        Abort
        [eclipse 6]: nospy(size).

        yes.
        [eclipse 7]: pick(X).

        X = 2
        yes.
        [eclipse 8]: 
    "#]],
    );
}

#[test]
fn an_error_deep_inside_a_one_word_goal_points_into_the_program() {
    check(
        "main :- open(absent, read, _).",
        "main",
        expect![[r#"
            system interface error: No such file or directory in open(absent, read, _1)
             --> main.ecl:1:9
              |
            1 | main :- open(absent, read, _).
              |         ^^^^^^^^^^^^^^^^^^^^^ in main/0
            [exit 2]
        "#]],
    );
}

#[test]
fn explaining_a_goal_without_end_is_a_resource_error() {
    let goal = "Access = write(no_macro_expansion(_.key)), Cycle = (Access, Cycle),
        ( for(_, 1, 60), fromto(Access, Part, (Part ; Part), Shared) do true ),
        forall(member(Goal, [Cycle, Shared]), catch(explain(Goal), error(E, _), writeln(E)))";
    let run = Sandbox::new().run(&["--memory-limit", "16M", "-e", goal], "");
    assert_eq!(run.summary(), "resource_error(memory)\nresource_error(memory)\n");
}

#[test]
fn help_teaches_each_notation_with_examples_that_hold() {
    for (topic, queries) in [("struct", 3), ("dict", 1), ("dot", 2), ("^", 3), (":=", 3)] {
        let page = run_goal("", &format!("help({topic})")).stdout;
        let report = Sandbox::new().file("page.txt", &page).run(&["check", "page.txt"], "").summary();
        assert_eq!(report, format!("{queries} passed, 0 failed\n"), "{page}");
    }
}
