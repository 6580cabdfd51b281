//! What saves typing at the prompt: `$Name`, pasted prompts, commands without a full stop, and `edit/1`.

mod support;

use expect_test::expect;
use support::{Sandbox, check_session};

#[test]
fn a_dollar_recalls_the_latest_value_of_a_name() {
    let input = "P = point{x:1, y:2}, N = 1, T = a ^ x.\nN=$P.y, AN = $N, U = $T.\nfail, N = 0.\n\
        ( for(I, 1, $N) do write(I - $P ^ x) ), $N = $P ^ y.\n$N = $P ^ x.\nX = \"$N\", Y = $Pp.\nM is N + 1.\n";
    check_session(
        ":- local struct(point(x, y)).",
        input,
        expect![[r#"
        [eclipse 1]: P = point{x:1, y:2}, N = 1, T = a ^ x.

        P = point(1, 2)
        N = 1
        T = a ^ x
        yes.
        [eclipse 2]: N=$P.y, AN = $N, U = $T.

        N = 2
        AN = 1
        U = a ^ x
        yes.
        [eclipse 3]: fail, N = 0.

        no (more) solution.
        [eclipse 4]: ( for(I, 1, $N) do write(I - $P ^ x) ), $N = $P ^ y.
        1 - 12 - 1
        I = I
        yes.
        [eclipse 5]: $N = $P ^ x.

        no (more) solution.
        [eclipse 6]: X = "$N", Y = $Pp.
        Abort
        [eclipse 7]: M is N + 1.
        Abort
        [eclipse 8]: 
        $Pp has no value
         --> query:1:15
          |
        1 | X = "$N", Y = $Pp.
          |               ^^^
          |
          = help: did you mean `$P`?
        instantiation fault in M is N + 1
         --> query:1:1
          |
        1 | M is N + 1.
          | ^^^^^^^^^^
          |
          = note: a variable has no value where one is needed
          = help: a variable lasts for one query; `$N` is the value that N had in an earlier answer
    "#]],
    );
}

#[test]
fn a_dollar_that_the_program_has_made_an_operator_stays_one() {
    check_session(
        ":- op(200, xfy, $).",
        "Y = 1.\nX = a$Y.\n",
        expect![[r#"
        [eclipse 1]: Y = 1.

        Y = 1
        yes.
        [eclipse 2]: X = a$Y.

        X = a $ Y
        Y = Y
        yes.
        [eclipse 3]: 
    "#]],
    );
}

#[test]
fn a_value_that_would_crowd_out_the_program_is_not_kept() {
    let run = Sandbox::new().run(&["--memory-limit", "16M"], "numlist(1, 100000, L).\nlength($L, N).\n");
    assert!(run.stderr.contains("too large to keep"), "{}", run.stderr);
}

#[test]
fn pasted_prompts_are_dropped_and_commands_need_no_full_stop() {
    let input =
        "[eclipse 9]: X = 1.\n| ?- X = 2.\n3 ?- X = '?- 3'.\n[lists]:append([], [], _).\nhelp(nl/0)\nquit\nfail.\n";
    check_session(
        "",
        input,
        expect![[r#"
        [eclipse 1]: X = 1.

        X = 1
        yes.
        [eclipse 2]: X = 2.

        X = 2
        yes.
        [eclipse 3]: X = '?- 3'.

        X = '?- 3'
        yes.
        [eclipse 4]: [lists]:append([], [], _).

        yes.
        [eclipse 5]: help(nl/0).
        nl
            Ends the line.

        yes.
        [eclipse 6]: quit.
    "#]],
    );
}

#[test]
fn a_program_keeps_its_own_quit() {
    check_session(
        "quit :- writeln(bye).",
        "quit\nexit.\nfail.\n",
        expect![[r#"
        [eclipse 1]: quit.
        bye

        yes.
        [eclipse 2]: exit.
    "#]],
    );
}

#[test]
fn a_line_with_a_asks_for_all_the_solutions() {
    check_session(
        "",
        "between(1, 3, N).\na\n",
        expect![[r#"
        [eclipse 1]: between(1, 3, N).

        N = 1     More? (;)

        N = 2     More? (;)

        N = 3
        yes.
        [eclipse 2]: 
    "#]],
    );
}

#[test]
fn edit_says_what_it_lacks() {
    check_session(
        "colour(red).",
        "edit(color).\nedit(colour).\n",
        expect![[r#"
        [eclipse 1]: edit(color).
        Abort
        [eclipse 2]: edit(colour).
        Abort
        [eclipse 3]: 
        named object does not exist in edit(color)
         --> query:1:1
          |
        1 | edit(color).
          | ^^^^^^^^^^^
          |
          = note: no file, and no predicate of the program, is called color
          = help: did you mean `colour`?
          = help: to start a file, name its ending: `edit("color.pl")`
        system interface error: neither VISUAL nor EDITOR names an editor in edit(colour)
         --> query:1:1
          |
        1 | edit(colour).
          | ^^^^^^^^^^^^
          |
          = help: choose one in your shell, as with `export EDITOR=nano`
    "#]],
    );
}
