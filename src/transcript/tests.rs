//! The examples in the help texts, which only the crate itself can list, are transcripts like any other.

use std::io;
use std::path::Path;
use std::rc::Rc;
use std::time::Duration;

use super::page::Page;
use super::{Options, replay, report};
use crate::loader;
use crate::streams::Streams;
use crate::toplevel::colour::Palette;
use crate::toplevel::{Session, Setup};

/// Replays each named text in a machine of its own.
fn check_all(texts: impl Iterator<Item = (&'static str, String)>) {
    let options = Options { setup: Setup::default(), timeout: Duration::from_secs(120), should_bless: false };
    let (mut total, mut failures) = (0, String::new());
    for (name, text) in texts {
        let page = Rc::new(Page::new(&text, false));
        let (passed, differences) = replay(&page, &options).unwrap();
        total += passed;
        failures.extend(differences.iter().map(|each| report::failure(Path::new(name), &page, each, Palette::Plain)));
    }
    assert!(failures.is_empty(), "{failures}");
    assert!(total > 0, "no example was found");
}

#[test]
fn the_examples_of_the_built_ins_hold() {
    let streams = Streams::new(Box::new(io::empty()), Box::new(io::sink()), Box::new(io::sink()));
    let session = Session::new(streams, &Setup::default());
    check_all(session.machine.builtins().iter().map(|builtin| (builtin.template, builtin.details.to_owned())));
}

#[test]
fn the_examples_of_the_libraries_hold() {
    check_all(loader::documented().map(|entry| (entry.header, format!("\n{}", entry.comment).replace("\n%", "\n"))));
}
