//! What a page's comments ask of the check: `reclipse: skip`, `reclipse: any-order`, `reclipse: dialect NAME`.

use super::line::{Frame, Line, Role};
use crate::transcript::looks::without_comment;

const KEYWORD: &str = "reclipse:";
/// Inside a block only Prolog's comments count, so that a page can show the others.
const PROLOG_OPENERS: &[&str] = &["%", "/*"];
const MARKUP_OPENERS: &[&str] = &["<!--", "..", "//", "#", "[//]: #", "[comment]: <>", "[comment]: #"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Marker {
    Skip,
    AnyOrder,
    Dialect(String),
    Unknown(String),
}

/// Each marker with its line. One that has a line of prose to itself is no part of the prose.
pub fn take_markers(lines: &mut [Line]) -> Vec<(usize, Marker)> {
    let (mut markers, mut is_in_comment) = (Vec::new(), false);
    for (index, line) in lines.iter_mut().enumerate() {
        let text = line.text.trim();
        let is_code = line.block().is_some();
        let is_markup = line.block().is_none_or(|block| block.frame == Frame::Guess);
        let mut openers = PROLOG_OPENERS.iter().chain(if is_markup { MARKUP_OPENERS } else { &[] });
        let alone = openers.find_map(|opener| text.strip_prefix(opener).filter(|rest| body(rest).is_some()));
        let alone = alone.or(is_in_comment.then_some(text)).and_then(body);
        let behind = || match text.split_once("<!--") {
            Some((before, comment)) if is_markup && before.matches('`').count() % 2 == 0 => body(comment),
            _ if text.contains(KEYWORD) && (is_code || text.contains("?-") && !text.contains('`')) => {
                body(text[without_comment(text).len()..].trim_start().trim_start_matches(['%', '/']))
            }
            _ => None,
        };
        let hidden = line.comments.iter().flat_map(|comment| comment.lines()).filter_map(body);
        markers.extend(alone.or_else(behind).into_iter().chain(hidden).flat_map(parse).map(|marker| (index, marker)));
        is_in_comment =
            matches!(text, "<!--" | "/*" | ".." | "////" | "\\begin{comment}") || is_in_comment && alone.is_some();
        if alone.is_some() && is_markup && !text.starts_with('%') {
            line.role = Role::Inert;
        }
    }
    markers
}

/// What follows the keyword at the start of a comment's text.
fn body(comment: &str) -> Option<&str> {
    let rest = comment.trim_start_matches([' ', '\t', '%', '*', '(', '"']).strip_prefix(KEYWORD)?;
    ["-->", "*/"].iter().fold(rest, |rest, closer| rest.split(closer).next().unwrap_or(rest)).into()
}

/// Markers may be listed with commas, and a reason may follow the last.
fn parse(body: &str) -> Vec<Marker> {
    let one = |part: &str| {
        let mut words =
            part.split(|it: char| !it.is_alphanumeric() && !"-_".contains(it)).filter(|word| !word.is_empty());
        match words.next() {
            Some("skip") => Marker::Skip,
            Some("any-order") => Marker::AnyOrder,
            Some("dialect") => Marker::Dialect(words.next().unwrap_or_default().to_owned()),
            _ => Marker::Unknown(part.trim().to_owned()),
        }
    };
    let markers = body.split(',').map(one).enumerate();
    markers.filter(|(index, it)| *index == 0 || !matches!(it, Marker::Unknown(_))).map(|(_, marker)| marker).collect()
}
