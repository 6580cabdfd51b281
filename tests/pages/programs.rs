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
fn a_failure_names_the_block_that_is_faulty_or_comes_too_late() {
    let page = "```\ndepth(pond,, 2).\n```\n```\n?- depth(pond, D).\nD = 2.\n?- tide(T).\nT = high.\n```\n```\ntide(high).\n```\n";
    expect![[r#"
        FAIL n.md:5: the query raises an error
            depth(pond, D).
          - D = 2.
          + ERROR: calling an undefined procedure depth(pond, D) in module eclipse
          = note: the block at n.md:2 is not loaded, since it does not read: syntax error: unexpected comma (at n.md:2:12)

        FAIL n.md:7: the query raises an error
            tide(T).
          - T = high.
          + ERROR: calling an undefined procedure tide(T) in module eclipse
          = note: the block at n.md:11 has `tide`, but is loaded only where it stands

        0 passed, 2 failed
        [exit 1]
    "#]].assert_eq(&report("n.md", page));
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
