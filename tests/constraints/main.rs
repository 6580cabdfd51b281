//! Coroutines and constraints: what the conformance cases do not reach.

#[path = "../support/mod.rs"]
mod support;

mod coroutines;
mod solver;

use expect_test::Expect;
use support::Sandbox;

/// The outcome must not depend on when garbage is collected.
#[track_caller]
fn check(program: &str, goal: &str, expected: Expect) {
    for sandbox in [Sandbox::new(), Sandbox::new().collecting_constantly()] {
        let run = sandbox.file("main.ecl", program).run(&["-f", "main.ecl", "-e", goal], "");
        expected.assert_eq(&support::rename_variables(&run.summary()));
    }
}
