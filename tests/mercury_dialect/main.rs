//! The `mercury` dialect and `reclipse mercury`. The base language's `^` and `:=` are in `mercury.rs`.

#[path = "../support/mod.rs"]
mod support;

mod equivalences;
mod faults;
mod passes;
mod programs;

use expect_test::Expect;
use support::Sandbox;

/// A module around `items`, which start at line 2.
fn module(items: &str) -> Sandbox {
    let interface = ":- module m. :- interface. :- import_module io. :- pred main(io::di, io::uo) is det.";
    let imports = ":- implementation. :- import_module int, list, map, require, solutions, string.";
    Sandbox::new().file("m.m", format!("{interface} {imports}\n{items}\n"))
}

#[track_caller]
fn check_main(items: &str, expected: Expect) {
    expected.assert_eq(&module(items).run(&["mercury", "m.m"], "").summary());
}
