//! AsciiDoc: listings and literal blocks, delimited or as paragraphs, without their callouts.

use super::line::{Frame, Language, Line, Role, mark_block, mark_delimited};
use super::plain::mark_fences;

pub fn read(source: &str) -> Vec<Line> {
    let mut lines = Line::split(source, 0..source.len(), Role::Prose);
    let (mut index, mut usual) = (0, Language::Prolog);
    // That of the attribute line above, which makes code of the block that follows.
    let mut announced = None;
    while let Some(line) = lines.get(index) {
        let text = line.text.trim_end();
        let above =
            index.checked_sub(1).map(|above| &lines[above]).filter(|it| it.role == Role::Prose && !it.is_blank());
        let end = |is_end: &dyn Fn(&Line) -> bool| (index + 1..lines.len()).find(|&at| is_end(&lines[at]));
        if let Some(name) = text.strip_prefix(":source-language:") {
            usual = Language::named(name.trim());
        } else if let Some(attributes) = text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
            announced = language_of(attributes, usual).or(announced);
        } else if is_delimiter(text) && !above.is_some_and(|above| is_title(&above.text, text))
            || text == "--" && announced.is_some()
        {
            let closer = end(&|line| line.text.trim_end() == text).unwrap_or(lines.len());
            mark_delimited(&mut lines, index, closer, announced.take().unwrap_or(Language::Prolog));
            lines[index..closer].iter_mut().for_each(drop_callouts);
            index = closer;
        } else if text.is_empty() || text.starts_with('.') || text.starts_with("//") {
            // A block's title, or a comment.
        } else if announced.is_some() || above.is_none() && text.starts_with([' ', '\t']) {
            let is_outdented = |line: &Line| !line.is_blank() && !line.text.starts_with([' ', '\t']);
            let end =
                if announced.is_some() { end(&Line::is_blank) } else { end(&is_outdented) }.unwrap_or(lines.len());
            mark_block(&mut lines[index..end], announced.take().unwrap_or(Language::Prolog), Frame::Indentation);
            index = end - 1;
        }
        index += 1;
    }
    mark_fences(&mut lines, &['`']);
    lines
}

fn is_delimiter(line: &str) -> bool {
    line.len() >= 4 && ['-', '.'].iter().any(|&mark| line.chars().all(|letter| letter == mark))
}

/// The older AsciiDoc underlines a title with as many dashes as it has letters.
fn is_title(text: &str, underline: &str) -> bool {
    text.starts_with(char::is_alphanumeric) && text.trim_end().chars().count().abs_diff(underline.len()) <= 1
}

/// Of `source,prolog`, `,prolog`, `listing` or `literal`.
fn language_of(attributes: &str, usual: Language) -> Option<Language> {
    let mut parts = attributes.split(',').map(str::trim);
    let style = parts.next()?.split(['%', '#', '.']).next()?;
    match (style, parts.next().filter(|name| !name.contains('='))) {
        ("source" | "", Some(name)) => Some(Language::named(name)),
        ("source", None) => Some(usual),
        ("listing" | "literal", _) => Some(Language::Prolog),
        _ => None,
    }
}

/// The ` <1>` at the end of a line, which points to a note below the block.
fn drop_callouts(line: &mut Line) {
    while let Some((text, number)) = line.text.trim_end().strip_suffix('>').and_then(|rest| rest.rsplit_once(" <"))
        && (number == "." || number.parse::<u32>().is_ok())
    {
        line.truncate(text.trim_end().len());
    }
}
