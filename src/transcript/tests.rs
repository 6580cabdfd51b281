//! The examples in the help texts, which only the crate itself can list, are transcripts like any other.

use std::io;
use std::rc::Rc;
use std::time::Duration;

use super::page::{Format, Page};
use super::record::{Record, Status};
use super::review::review;
use super::{Options, report};
use crate::diagnostic::Source;
use crate::loader;
use crate::streams::Streams;
use crate::toplevel::colour::Palette;
use crate::toplevel::{Session, Setup};

/// Replays each named text in a machine of its own.
fn check_all(texts: impl Iterator<Item = (&'static str, String)>) {
    let (setup, timeout) = (Setup::default(), Duration::from_secs(120));
    let options = Options { setup, timeout, should_bless: false, allows_unanswered: false, submission: None };
    let mut records = Vec::new();
    for (name, text) in texts {
        let page = Rc::new(Page::new(Source::new(name, text), Format::Plain));
        records.extend(review(&page, &options).unwrap().queries.iter().map(|query| Record::of(&page, query)));
    }
    let failures = records.iter().filter(|record| record.status == Status::Failed);
    let failures: String = failures.map(|record| report::failure(record, Palette::Plain)).collect();
    assert!(failures.is_empty(), "{failures}");
    assert!(!records.is_empty(), "no example was found");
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
