//! The report in JUnit's XML: a suite for each page or submission, and a test for each query.

use std::io;
use std::time::Duration;

use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesText, Event};

use super::record::{Record, Status, Tally};

pub struct Suite {
    pub name: String,
    pub records: Vec<Record>,
    /// What went wrong outside the queries.
    pub complaints: String,
}

pub fn write(suites: &[Suite]) -> io::Result<Vec<u8>> {
    let mut writer = Writer::new_with_indent(Vec::new(), b' ', 2);
    writer.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
    let counts = counts("reclipse check", suites.iter().flat_map(|suite| &suite.records));
    let root = writer.create_element("testsuites").with_attributes(borrowed(&counts));
    root.write_inner_content(|writer| suites.iter().try_for_each(|suite| write_suite(writer, suite)))?;
    Ok([writer.into_inner(), b"\n".to_vec()].concat())
}

fn write_suite(writer: &mut Writer<Vec<u8>>, suite: &Suite) -> io::Result<()> {
    let counts = counts(&suite.name, suite.records.iter());
    writer.create_element("testsuite").with_attributes(borrowed(&counts)).write_inner_content(|writer| {
        suite.records.iter().try_for_each(|record| write_case(writer, &suite.name, record))?;
        if !suite.complaints.is_empty() {
            writer.create_element("system-err").write_text_content(BytesText::new(&suite.complaints))?;
        }
        Ok(())
    })?;
    Ok(())
}

fn write_case(writer: &mut Writer<Vec<u8>>, suite: &str, record: &Record) -> io::Result<()> {
    let Record { page, number, query, time, status, reason, details } = record;
    let attributes = [
        ("name", format!("{page}:{number}: {}", query.split_whitespace().collect::<Vec<_>>().join(" "))),
        ("classname", suite.to_owned()),
        ("file", page.clone()),
        ("line", number.to_string()),
        ("time", seconds(*time)),
    ];
    let case = writer.create_element("testcase").with_attributes(borrowed(&attributes));
    let message = ("message", &reason[..]);
    match status {
        Status::Passed => case.write_empty(),
        Status::Skipped => case.write_inner_content(|writer| {
            writer.create_element("skipped").with_attribute(message).write_empty().map(drop)
        }),
        Status::Failed => case.write_inner_content(|writer| {
            let text = format!("{query}{details}");
            writer.create_element("failure").with_attribute(message).write_text_content(BytesText::new(&text)).map(drop)
        }),
    }
    .map(drop)
}

fn counts<'a>(name: &str, records: impl Iterator<Item = &'a Record> + Clone) -> [(&'static str, String); 6] {
    let tally = Tally::of(records.clone());
    [
        ("name", name.to_owned()),
        ("tests", tally.total().to_string()),
        ("failures", tally.failed.to_string()),
        ("errors", "0".to_owned()),
        ("skipped", tally.skipped.to_string()),
        ("time", seconds(records.map(|record| record.time).sum())),
    ]
}

fn borrowed<'a>(attributes: &'a [(&'static str, String)]) -> impl Iterator<Item = (&'a str, &'a str)> {
    attributes.iter().map(|(name, value)| (*name, &value[..]))
}

fn seconds(time: Duration) -> String {
    format!("{:.3}", time.as_secs_f64())
}
