//! `check` on pages as teachers write them. The laws that hold for every style and format are in `page_laws`.

mod answers;
mod blessing;
mod marking;
mod programs;
#[path = "../support/mod.rs"]
mod support;

use self::support::Sandbox;

/// All that `check` says of one page.
fn report(name: &str, page: &str) -> String {
    Sandbox::new().file(name, page).run(&["check", name], "").summary()
}

/// The page passes with so many queries, and fails after each of the replacements.
#[track_caller]
fn holds(name: &str, page: &str, queries: usize, falsehoods: &[(&str, &str)]) {
    assert_eq!(report(name, page), format!("{queries} passed, 0 failed\n"));
    for (truth, falsehood) in falsehoods {
        assert!(page.contains(truth), "the page has no {truth}");
        let report = report(name, &page.replacen(truth, falsehood, 1));
        assert!(report.ends_with("[exit 1]\n"), "{falsehood} passes for {truth}:\n{report}");
    }
}
