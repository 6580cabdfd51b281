//! `draw/1,2`, judged by the boxes, arrows and text of the SVG that it writes.

mod support;

use expect_test::{Expect, expect, expect_file};
use support::{Sandbox, project_path};

const PROGRAM: &str = "
:- local struct(person(name, home, job)), struct(address(street, city)), struct(job(title, employer)).

tree(0, leaf) :- !.
tree(Depth, t(Left, Right)) :- Below is Depth - 1, tree(Below, Left), tree(Below, Right).

doubled(0, leaf) :- !.
doubled(Depth, t(Half, Half)) :- Below is Depth - 1, doubled(Below, Half).

tangle(Count, First) :-
    length(Nodes, Count),
    Nodes = [First|_],
    maplist(knot(Nodes), Nodes).

knot(Nodes, Node) :-
    random(Number),
    Arity is Number mod 4 + 1,
    length(Arguments, Arity),
    (foreach(Argument, Arguments), param(Nodes) do random_member(Argument, Nodes)),
    Node =.. [f|Arguments].
";

fn sandbox() -> Sandbox {
    Sandbox::new().file("main.ecl", PROGRAM)
}

/// The goal writes `out.svg`.
#[track_caller]
fn picture(sandbox: Sandbox, goal: &str) -> String {
    assert_eq!(sandbox.run(&["-f", "main.ecl", "-e", goal], "").summary(), "");
    sandbox.read("out.svg")
}

fn between<'a>(text: &'a str, start: &'a str, end: &'a str) -> impl Iterator<Item = &'a str> {
    text.split(start).skip(1).filter_map(move |rest| Some(rest.split_once(end)?.0))
}

/// The heading of each box and then its rows, with a star if it is marked as shared.
fn boxes(svg: &str) -> Vec<String> {
    let describe = |group: &str| {
        let texts = between(group, "<text", "</text>").filter_map(|element| element.split_once('>'));
        let (heading, rows): (Vec<_>, Vec<_>) = texts.partition(|(attributes, _)| attributes.contains("bold"));
        let [heading, rows] = [heading, rows].map(|all| all.iter().map(|it| it.1).collect::<Vec<_>>().join(" "));
        let star = if group.contains("reclipse-shared") { "*" } else { "" };
        format!("{star}{heading} | {rows}").trim_end().to_owned()
    };
    between(svg, "<g>", "</g>").map(describe).collect()
}

#[track_caller]
fn check(goal: &str, expected: Expect) {
    let svg = picture(sandbox(), goal);
    expected.assert_eq(&format!("{}\n{} arrows\n", boxes(&svg).join("\n"), svg.matches("<circle").count()));
}

const UPDATE: &str = r#"P = person{name:ann, home:address{street:"Mill Lane", city:leeds}, job:job{title:nurse, employer:nhs}},
    Q = (P ^ home ^ street := "High Street"), draw([P, Q], "out.svg")"#;

#[test]
fn an_update_copies_one_path_and_shares_the_rest() {
    check(
        UPDATE,
        expect![[r#"
        list | 1 2
        person P | name ann home job
        person Q | name ann home job
        address | street "Mill Lane" city leeds
        *job | title nurse employer nhs
        address | street "High Street" city leeds
        6 arrows
    "#]],
    );
}

#[test]
fn the_readme_has_the_picture_that_draw_makes() {
    expect_file![project_path("docs/update.svg")].assert_eq(&picture(sandbox(), UPDATE));
}

#[test]
fn collecting_garbage_changes_neither_sharing_nor_names() {
    assert_eq!(picture(sandbox().collecting_constantly(), UPDATE), picture(sandbox(), UPDATE));
}

#[test]
fn equal_terms_that_are_not_shared_are_drawn_twice() {
    check(
        r#"tree(1, A), B =.. [t, leaf, leaf], A == B, draw(A - B, "out.svg")"#,
        expect![[r#"
        - | 1 2
        t A | 1 leaf 2 leaf
        t B | 1 leaf 2 leaf
        2 arrows
    "#]],
    );
}

#[test]
fn a_variable_in_two_places_is_one_node() {
    check(
        r#"draw(_{a:X, b:[](X, Once, _), c:Tag{}, d:Tag}, "out.svg")"#,
        expect![[r#"
        _{} | a b c d
        *X |
        array | 1 2 Once 3 _
        _{} | (tag)
        *Tag |
        6 arrows
    "#]],
    );
}

#[test]
fn a_list_is_one_box_up_to_a_shared_or_open_tail() {
    check(
        r#"T = [c, d], append([a, b], T, L), draw(f(L, T, [e|Open]), "out.svg")"#,
        expect![[r#"
        f | 1 2 3
        list L | 1 a 2 b tail
        *list T | 1 c 2 d
        list | 1 e tail Open
        4 arrows
    "#]],
    );
}

#[test]
fn cyclic_terms_end() {
    check(
        r#"L = [1, 2|L], X = f(g(X), L), draw(X, "out.svg")"#,
        expect![[r#"
        f X | 1 2
        g | 1
        *list L | 1 1 2 2 tail
        4 arrows
    "#]],
    );
}

#[test]
fn large_terms_are_cut_with_a_mark() {
    let last_box = |goal: &str| {
        let all = boxes(&picture(sandbox(), &format!(r#"{goal}, draw(_T, "out.svg")"#)));
        (all.len(), all.last().unwrap().clone())
    };
    assert_eq!(last_box("tree(12, _T)"), (60, "t | 1 … 2 …".to_owned()));
    assert_eq!(last_box("doubled(200, _T)"), (60, "*t | 1 … 2 …".to_owned()));
    assert!(last_box("numlist(1, 1000, _T)").1.ends_with("24 24 … 976 more"));
    assert!(last_box("numlist(1, 200000, _T)").1.ends_with("24 24 … many more"));
    assert!(last_box("functor(_T, f, 1000)").1.ends_with("24 _ … 976 more"));
    assert_eq!(last_box("_T is 10 ^ 100").1, format!("1{}… |", "0".repeat(30)));
}

#[test]
fn a_programs_text_stays_text() {
    check(
        r#"draw('<g>'{'a&b':"</text><script>\001"}, "out.svg")"#,
        expect![[r#"
        '&lt;g&gt;'{} | 'a&amp;b' "&lt;/text&gt;&lt;script&gt;\001"
        0 arrows
    "#]],
    );
}

#[test]
fn the_boxes_of_tangled_terms_never_overlap() {
    const PICTURES: usize = 40;
    let sandbox = sandbox();
    let goal =
        format!("seed(1), (for(N, 1, {PICTURES}) do tangle(N, T), concat_string([N, '.svg'], File), draw(T, File))");
    assert_eq!(sandbox.run(&["-f", "main.ecl", "-e", &goal], "").summary(), "");
    let mut count = 0;
    for svg in (1..=PICTURES).map(|number| sandbox.read(&format!("{number}.svg"))) {
        let place = |group: &str| {
            [" x=\"", " y=\"", " width=\"", " height=\""]
                .map(|name| between(group, name, "\"").next().unwrap().parse::<f64>().unwrap())
        };
        let places: Vec<[f64; 4]> = between(&svg, "<g>", "</g>").map(place).collect();
        for (index, one) in places.iter().enumerate() {
            let is_apart = |other: &[f64; 4]| {
                (0..2).any(|axis| one[axis] + one[axis + 2] < other[axis] || other[axis] + other[axis + 2] < one[axis])
            };
            assert!(places[..index].iter().all(is_apart), "{svg}");
        }
        count += places.len();
    }
    assert!(count > 10 * PICTURES, "only {count} boxes");
}

#[test]
fn without_a_notebook_it_names_a_file_and_overwrites_none() {
    let sandbox = Sandbox::new().file("drawing-1.svg", "mine");
    expect![[r#"
        % the picture is in drawing-2.svg
        % the picture is in drawing-3.svg
        % the picture is in drawing-2.svg
    "#]]
    .assert_eq(&sandbox.run(&["-e", "draw(a), draw(b), draw(a)"], "").summary());
    assert_eq!(sandbox.read("drawing-1.svg"), "mine");
    assert_eq!(boxes(&sandbox.read("drawing-3.svg")), ["b |"]);
}

#[test]
fn a_file_that_cannot_be_written_is_an_error() {
    let run = Sandbox::new().run(&["-e", r#"draw(a, "no/such.svg")"#], "");
    assert!(run.stderr.starts_with(r#"system interface error: No such file or directory in draw(a, "no/such.svg")"#));
    assert_eq!(run.status, Some(2));
}
