//! Fits prose to a terminal's width, at word ends. Files, pipes and records get it as it was written.

use std::borrow::Cow;
use std::io::IsTerminal;

use textwrap::core::display_width;
use textwrap::{Options, WordSplitter};

use crate::teaching::window_width;
use crate::toplevel::colour::without_colour;

/// Narrower than this, the indentation would leave no room for words.
const NARROWEST: usize = 30;

pub(super) fn fitted<'text>(text: &'text [u8], stream: &impl IsTerminal) -> Cow<'text, [u8]> {
    match (stream.is_terminal().then(window_width).flatten(), str::from_utf8(text)) {
        (Some(width @ NARROWEST..), Ok(text)) => wrapped(text, width).into_bytes().into(),
        _ => text.into(),
    }
}

fn wrapped(text: &str, width: usize) -> String {
    let (mut lines, mut fitted) = (text.split('\n').peekable(), Vec::new());
    while let Some(line) = lines.next() {
        let plain = without_colour(line);
        if display_width(&plain) <= width || is_excerpt(&plain) {
            fitted.push(line.to_owned());
            continue;
        }
        // The rest of a paragraph is filled anew, so that no word is left on a line of its own.
        let (mut paragraph, column) = (line.to_owned(), hanging_column(&plain));
        while let Some(next) = lines.next_if(|next| continues(&without_colour(&paragraph), next, column)) {
            paragraph.extend([" ", next.trim_start()]);
        }
        let indent = " ".repeat(column.min(width / 2));
        let options = Options::new(width).subsequent_indent(&indent).break_words(false);
        fitted.push(textwrap::fill(&paragraph, options.word_splitter(WordSplitter::NoHyphenation)));
    }
    fitted.join("\n")
}

/// A line of source or of carets in a message, whose columns must stay.
fn is_excerpt(line: &str) -> bool {
    line.trim_start_matches(|letter: char| letter == ' ' || letter.is_ascii_digit()).starts_with('|')
}

/// Where the line's text starts: after its indentation, the label of a note, or the first column of a table.
fn hanging_column(line: &str) -> usize {
    let content = line.trim_start();
    let after_label = ["= note: ", "= help: "].iter().find_map(|label| content.strip_prefix(label));
    let after_column = content.split_once("  ").map(|(_, rest)| rest.trim_start());
    display_width(line) - display_width(after_label.or(after_column).unwrap_or(content))
}

fn continues(paragraph: &str, next: &str, column: usize) -> bool {
    let next = without_colour(next);
    let is_aligned = next.len() - next.trim_start().len() == column && hanging_column(&next) == column;
    is_aligned && !next.trim().is_empty() && !paragraph.ends_with(['.', ':'])
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    #[test]
    fn paragraphs_are_filled_and_columns_are_kept() {
        let text = "A paragraph that was broken for a wider\nwindow than this.\n  sort/4  Sorts by a key, or by the whole element.\n\
            1 | a line of source that is too long to fit\n  = help: join the two goals with a comma\n";
        expect![[r#"
            A paragraph that was broken for
            a wider window than this.
              sort/4  Sorts by a key, or by
                      the whole element.
            1 | a line of source that is too long to fit
              = help: join the two goals
                      with a comma
        "#]]
        .assert_eq(&super::wrapped(text, 32));
    }
}
