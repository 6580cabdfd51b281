//! What `--bless` writes, and what it leaves.

use expect_test::expect;

use super::support::Sandbox;

/// The page afterwards, and the notes on what was left.
fn blessed(name: &str, page: &str) -> String {
    let sandbox = Sandbox::new().file(name, page);
    let run = sandbox.run(&["check", "--bless", name], "");
    let notes: String = run.stdout.split_inclusive('\n').filter(|line| line.contains("not blessed")).collect();
    sandbox.read(name) + &notes
}

#[test]
fn a_next_block_that_may_be_about_something_else_is_left() {
    let formulas = "```\n?- X is 1 + 1.\n```\nComparisons:\n```\nX = Y\nX \\= Y\n```\n";
    let shapes = "```\n?- writeln(hello).\n```\nDifference lists:\n```\n[a, b|T] - T\n```\n";
    for page in [formulas, shapes] {
        let note = "  = note: not blessed: it is not clear that the next block is this query's answer\n";
        assert_eq!(blessed("n.md", page), format!("{page}{note}"));
    }
}

#[test]
fn html_keeps_its_tags_and_entities() {
    let page = "<pre>?- X = (1 &lt; 2), Y = 'a&amp;b'.\n<b>X</b> = (1&#60;3),\n<b>Y</b> = <i>ab</i>.</pre>\n";
    expect![[r#"
        <pre>?- X = (1 &lt; 2), Y = 'a&amp;b'.
        <b>X</b> = (1 &#60; 2),
        <b>Y</b> = <i>'a&amp;b'</i>.</pre>
    "#]]
    .assert_eq(&blessed("n.html", page));
}

#[test]
fn only_eclipses_styles_bind_a_variable_to_itself() {
    let page =
        "?- findall(X, member(X, [a]), L).\nL = [].\n\n[eclipse 1]: findall(X, member(X, [a]), L).\nL = []\nyes.\n";
    expect![[r#"
        ?- findall(X, member(X, [a]), L).
        L = [a].

        [eclipse 1]: findall(X, member(X, [a]), L).
        X = X
        L = [a]
        yes.
    "#]]
    .assert_eq(&blessed("n.txt", page));
}

#[test]
fn an_answer_that_would_end_its_block_is_not_written() {
    let page = "```\n?- writeln('```').\ndots\ntrue.\n```\n";
    assert_eq!(
        blessed("n.md", page),
        format!("{page}  = note: not blessed: the real answer would be taken for the page's markup\n")
    );
}

#[test]
fn spaces_at_the_end_of_a_line_stay() {
    let page = "```\n?- X = 1, Y = 2.  \nX = 1,  \nY = 3.\t\n```\n";
    assert_eq!(blessed("n.md", page), page.replace('3', "2"));
}
