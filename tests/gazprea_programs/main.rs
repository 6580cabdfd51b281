//! Whole Gazprea programs: routines, tuples, vectors, slices and input, and their functions as predicates.

mod assignments;
mod errors;
mod input;
mod prompt;
mod routines;
#[path = "../support/mod.rs"]
mod support;
mod values;

use expect_test::Expect;

use self::support::{Run, Sandbox};

/// `p` stands for a statement that prints a value and a space.
fn program(declarations: &str, body: &str) -> String {
    let print = |statement: &str| match statement.trim_start().strip_prefix("p ") {
        Some(value) => format!("{value} -> std_output; ' ' -> std_output"),
        None => statement.to_owned(),
    };
    let body: Vec<String> = body.split(';').map(print).collect();
    format!("{declarations}\nprocedure main() returns integer {{ {} return 0; }}\n", body.join(";"))
}

fn run(program: &str, input: &str) -> Run {
    Sandbox::new().file("main.gaz", program).run(&["gazprea", "main.gaz"], input)
}

#[track_caller]
fn check(declarations: &str, body: &str, expected: Expect) {
    expected.assert_eq(run(&program(declarations, body), "").summary().trim_end());
}

/// The first line of the error that each program ends in.
#[track_caller]
fn check_errors(programs: impl IntoIterator<Item = String>, expected: Expect) {
    let title = |program: String| {
        let run = run(&program, "");
        assert_eq!(run.status, Some(2), "for {program}");
        format!("{}\n", run.stderr.lines().next().unwrap_or_default())
    };
    expected.assert_eq(&programs.into_iter().map(title).collect::<String>());
}
