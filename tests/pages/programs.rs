//! Which of a page's blocks are loaded, and what a failure says of those that are not.

use expect_test::expect;

use super::support::Sandbox;
use super::{holds, report};

const QUERY: &str = "?- tide(T).\nT = high.\n";

#[test]
fn a_file_that_the_page_shows_is_loaded_as_a_block_is() {
    let pages = [
        ("a.tex", "\\lstinputlisting[caption={Tides}]{src/FILE}\n"),
        ("b.tex", "\\inputminted{prolog}{src/FILE}\n"),
        ("c.rst", ".. literalinclude:: src/FILE\n   :language: prolog\n\n"),
        ("d.adoc", "[source,prolog]\n----\ninclude::src/FILE[]\n----\n"),
        ("e.md", "```prolog\n{{#include src/FILE}}\n```\n"),
        ("f.md", "```{literalinclude} src/FILE\n```\n"),
    ];
    let sandbox = Sandbox::new().file("book/src/old.pl", "tide(low).").file("book/src/new.pl", "tide(high).");
    let sandbox = pages.iter().fold(sandbox, |sandbox, (name, include)| {
        let [old, new] = ["old.pl", "new.pl"].map(|file| include.replace("FILE", file));
        sandbox.file(&format!("book/{name}"), format!("{old}{new}{QUERY}"))
    });
    assert_eq!(sandbox.run(&["check", "book"], "").summary(), "6 passed, 0 failed\n");
}

#[test]
fn the_fences_of_org_and_of_site_generators_are_read() {
    for (name, opener, closer) in [
        ("n.org", "#+BEGIN_SRC prolog", "#+END_SRC"),
        ("n.md", "{% highlight prolog %}", "{% endhighlight %}"),
        ("n.md", "{{< highlight prolog >}}", "{{< /highlight >}}"),
    ] {
        let page = format!("{opener}\ntide(high).\n{closer}\nSo:\n{opener}\n{QUERY}{closer}\n");
        holds(name, &page, 1, &[("prolog", "python")]);
    }
}

#[test]
fn the_page_stands_in_for_the_file_that_it_tells_its_reader_to_save() {
    let page = format!("Save this as `sea.pl`.\n```\ntide(high).\n```\n```\n?- [sea].\ntrue.\n{QUERY}```\n");
    holds("n.md", &page, 2, &[("[sea]", "[lake]")]);
    let run = Sandbox::new().file("n.md", &page).file("sea.pl", "tide(low).").run(&["check", "n.md"], "");
    assert!(run.stdout.contains("+ T = low."), "{}", run.stdout);
}

#[test]
fn quoted_clauses_and_goals_without_a_prompt_replace_nothing() {
    let page = "\
```
size([], 0).
size([_|T], N) :- size(T, M), N is M + 1.
```
The second clause does the work:
```
size([_|T], N) :- size(T, M), N is M + 1.
```
Try these:
```
size([a, b], N).
member(X, [1, 2]).
```
```
?- member(L, [[a]]), size(L, N).
L = [a], N = 1.
```
";
    holds("n.md", page, 1, &[("work:\n```\nsize([_|T]", "work:\n```\nsize([_, _|T]")]);
}

#[test]
fn a_page_may_define_what_the_library_has() {
    holds(
        "n.txt",
        "member(ann, choir).\nlength(nile, 6650).\n\n?- member(ann, C), length(nile, L).\nC = choir, L = 6650.\n",
        1,
        &[],
    );
}

#[test]
fn a_failure_names_the_faulty_block_above_or_below_it() {
    let page = "```\ndepth(pond,, 2).\n```\n```\n?- depth(pond, D).\nD = 2.\n?- tide(T).\nT = high.\n```\n```\ntide(high,).\n```\n";
    let report = report("n.md", page);
    for line in [2, 11] {
        let note = format!("the block at n.md:{line} is not loaded, since it does not read");
        assert_eq!(report.matches(&note).count(), 1, "{report}");
    }
}

const PROMISE: &str = "\
```
sea(calm).
```
We want this:
```
?- report(R).
R = high-calm.
```
Try `tide`:
```
tide(When).
```
```
report(T-S) :- tide(T), sea(S).
sea(rough).
:- assert(loaded(once)).
```
```
?- findall(L, loaded(L), Ls), sea(S).
Ls = [once], S = rough.

tide(high).
```
";

#[test]
fn a_definition_below_its_queries_is_loaded_for_them_and_replaces_nothing_early() {
    // Where it stands, the goal would be a fact.
    let page = PROMISE.replace("Try `tide`:\n```\ntide(When).\n```\n", "");
    holds("n.md", &page, 2, &[("high-calm", "high-rough"), ("tide(high)", "tide(low)"), ("tide(high)", "ebb(high)")]);
    assert!(!report("n.md", PROMISE).contains("FAIL n.md:6"));
}

#[test]
fn a_page_may_show_that_a_predicate_is_still_undefined() {
    let page =
        format!("```\n?- tide(T).\nERROR: Unknown procedure: tide/1\n```\n```\ntide(high).\n```\n```\n{QUERY}```\n");
    holds("n.md", &page, 2, &[("Unknown procedure", "Type error")]);
}

#[test]
fn a_submission_gets_nothing_from_a_solution_below_the_queries() {
    let sandbox = Sandbox::new().file("n.md", format!("```\n{QUERY}```\n```\ntide(high).\n```\n")).file("a.pl", "ebb.");
    assert_eq!(sandbox.run(&["check", "n.md"], "").status, Some(0));
    assert_eq!(sandbox.run(&["check", "n.md", "--each", "a.pl"], "").status, Some(1));
}

#[test]
fn a_block_adds_its_clauses_if_the_sentence_before_it_says_so() {
    let query = "?- findall(T, tide(T), Ts).\nTs = [low, high].\n";
    let falsehoods = [
        ("[low, high]", "[high]"),
        ("add one more fact", "add a word to the fact"),
        ("add one more fact", "instead add one more fact"),
        ("fact:", "fact. But here is a better program:"),
    ];
    for (name, open, close) in [
        ("n.md", "```prolog\n", "```\n"),
        ("n.tex", "\\begin{verbatim}\n", "\\end{verbatim}\n"),
        ("n.html", "<pre>\n", "</pre>\n"),
    ] {
        let page = format!(
            "{open}tide(low).\n{close}So we add one more fact:\n{open}tide(high).\n{close}{open}{query}{close}"
        );
        holds(name, &page, 1, &falsehoods);
        holds(name, &page.replace("tide(high).", "tide(low).\ntide(high)."), 1, &[]);
    }
}

#[test]
fn an_addition_that_was_needed_early_is_not_added_twice() {
    holds("n.md", &format!("```\n{QUERY}```\nSo we add a fact:\n```\ntide(high).\n```\n```\n{QUERY}```\n"), 2, &[]);
}

#[test]
fn a_listing_may_leave_out_a_namesake_but_no_clause() {
    let page = "```\ns(old).\ns(a, b).\ns(c, d).\n```\n```\n?- listing(s).\ns(a,b).\ns(c,d).\nyes\n```\n";
    holds("n.md", page, 1, &[("s(c,d).\n", ""), ("s(a,b).\n", ""), ("s(a,b)", "s(a,c)")]);
}

#[test]
fn a_blocks_halt_and_output_do_not_count() {
    holds("n.md", &format!("```\n:- writeln(hello), halt.\ntide(high).\n```\n```\n{QUERY}```\n"), 1, &[]);
}

#[test]
fn a_page_that_builds_the_program_which_it_shows_still_passes() {
    let page = "```\ntide(low).\n```\n```\n?- assert(tide(high)).\ntrue.\n?- tide(T).\nT = high.\n```\n";
    expect![[r#"
        2 passed, 0 failed
        warning: n.md passes only if its program blocks are not loaded
         |
         = help: mark a block as another language to keep it from loading
    "#]]
    .assert_eq(&report("n.md", page));
}
