//! reStructuredText: what is indented below `::`, and below a directive for code.

use super::line::{Frame, Language, Line, Role, mark_block};
use super::plain::mark_fences;
use crate::transcript::looks::indentation;

pub fn read(source: &str) -> Vec<Line> {
    let mut lines = Line::split(source, 0..source.len(), Role::Prose);
    let (mut index, mut usual) = (0, Language::Prolog);
    while let Some(line) = lines.get(index) {
        index += 1;
        let text = line.text.trim();
        let directive = text.strip_prefix(".. ").and_then(|rest| rest.split_once("::"));
        let language = match directive.map(|(name, argument)| (name.trim(), argument.trim())) {
            Some(("highlight", name)) => {
                usual = Language::named(name);
                continue;
            }
            Some(("code" | "code-block" | "sourcecode" | "parsed-literal", "")) => usual,
            Some(("code" | "code-block" | "sourcecode", name)) => Language::named(name),
            None if text.ends_with("::") && lines.get(index).is_some_and(Line::is_blank) => usual,
            _ => continue,
        };
        let depth = text_column(&line.text);
        let is_inside = |line: &&Line| line.is_blank() || indentation(&line.text).len() > depth;
        let end = index + lines[index..].iter().take_while(is_inside).count();
        let is_option = |line: &&Line| line.text.trim_start().strip_prefix(':').is_some_and(|it| !it.starts_with('-'));
        let start = index + lines[index..end].iter().take_while(is_option).count();
        mark_block(&mut lines[start..end], language, Frame::Indentation);
        index = end;
    }
    mark_fences(&mut lines, &['`']);
    lines
}

/// Where a line's text starts, after the bullet or the number of a list's item.
fn text_column(line: &str) -> usize {
    let is_bullet = |word: &str| {
        let number = word.strip_suffix(['.', ')']);
        matches!(word, "-" | "*" | "+" | "#.") || number.is_some_and(|number| number.parse::<u32>().is_ok())
    };
    let item = line.trim_start().split_once(' ').filter(|(word, _)| is_bullet(word));
    line.len() - item.map_or(line, |(_, text)| text).trim_start().len()
}
