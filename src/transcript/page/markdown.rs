//! Markdown: fenced and indented blocks, also inside lists and quotations, and any `<pre>`.

use std::ops::Range;

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag};

use super::html;
use super::line::{Frame, Language, Line, Role, mark_block, mark_delimited};
use super::plain::{fence, language_of_fence, mark_fences};
use crate::transcript::looks::indentation;

const FENCE_MARKS: &[char] = &['`', '~'];

pub fn read(source: &str) -> Vec<Line> {
    let mut lines = Line::split(source, 0..source.len(), Role::Prose);
    let mut embedded: Vec<Range<usize>> = Vec::new();
    for (event, bytes) in Parser::new_ext(source, Options::ENABLE_FOOTNOTES).into_offset_iter() {
        let Event::Start(tag) = event else { continue };
        let Range { start, end } = lines_of(&lines, &bytes);
        match tag {
            Tag::CodeBlock(CodeBlockKind::Indented) => {
                mark_block(&mut lines[start..end], Language::Prolog, Frame::Indentation);
            }
            Tag::CodeBlock(CodeBlockKind::Fenced(info)) => {
                let is_closed = end > start + 1 && fence(&lines[end - 1].text, FENCE_MARKS).is_some();
                mark_delimited(&mut lines[..end], start, end - usize::from(is_closed), language_of_fence(&info));
            }
            // Right below a session's line, `>` is its continuation prompt or its output.
            Tag::BlockQuote(_)
                if start == 0
                    || lines[start - 1].is_blank()
                    || ["?-", "```"].iter().any(|it| source[bytes.clone()].contains(it)) =>
            {
                lines[start..end].iter_mut().for_each(unquote);
            }
            Tag::HtmlBlock if embedded.last().is_none_or(|last| last.end <= start) => {
                embedded.extend(preformatted(source, bytes).map(|bytes| lines_of(&lines, &bytes)));
            }
            _ => {}
        }
    }
    for range in embedded.into_iter().rev() {
        let end = lines[range.end - 1].newline.as_ref().map_or(source.len(), |newline| newline.start);
        let seen = html::read_part(source, lines[range.start].margin.start..end);
        lines.splice(range, seen);
    }
    // Extensions of Markdown indent their fences, which CommonMark takes for the text of an indented block.
    mark_fences(&mut lines, FENCE_MARKS);
    lines
}

/// The lines that hold these bytes: at least one.
fn lines_of(lines: &[Line], bytes: &Range<usize>) -> Range<usize> {
    let past = |offset: usize| lines.partition_point(|line| line.margin.start <= offset);
    past(bytes.start) - 1..past(bytes.end.saturating_sub(1).max(bytes.start))
}

fn unquote(line: &mut Line) {
    let depth = indentation(&line.text).len();
    if let Some(quoted) = line.text[depth..].strip_prefix('>') {
        line.widen_margin(depth + 1 + usize::from(quoted.starts_with(' ')));
    }
}

/// A block of HTML that has a `<pre>`, up to the end of that: a blank line ends the block, but not the element.
fn preformatted(source: &str, block: Range<usize>) -> Option<Range<usize>> {
    let opener = block.start + source[block.clone()].to_ascii_lowercase().rfind("<pre")?;
    let closer = source.as_bytes()[opener..].windows(5).position(|tag| tag.eq_ignore_ascii_case(b"</pre"))?;
    Some(block.start..block.end.max(opener + closer + 1))
}
