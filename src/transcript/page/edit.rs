//! Turns new text for some of a page's lines into changes to its file that leave all markup standing.

use std::ops::Range;
use std::time::Duration;

use similar::{Algorithm, DiffTag, TextDiff};

use super::line::{Escapes, Line};
use crate::transcript::looks::pieces;

const PATIENCE: Duration = Duration::from_secs(1);

/// New text for a range of lines. If the range is empty, the lines go below the one before it.
pub struct Revision {
    pub lines: Range<usize>,
    pub text: Vec<String>,
}

/// New text for some bytes of the file's text.
pub type Edit = (Range<usize>, String);

/// The edits, in order.
pub fn edits(source: &str, lines: &[Line], revision: &Revision) -> Vec<Edit> {
    let (old, new) = (&lines[revision.lines.clone()], &revision.text[..]);
    let Some(model) = old.first().or(revision.lines.start.checked_sub(1).map(|above| &lines[above])) else {
        return Vec::new();
    };
    let escapes = model.block().map_or(Escapes::None, |block| block.escapes);
    let margins = old.iter().chain([model]).map(|line| &source[line.margin.clone()]);
    let margin = margins.max_by_key(|margin| margin.len()).unwrap_or_default();
    let spelt = |text: &String| match &text[..] {
        "" => margin.trim_end().to_owned(),
        text => format!("{margin}{}", escape(text, escapes)),
    };
    let same_end = old.iter().rev().zip(new.iter().rev()).take_while(|(old, new)| old.text == **new).count();
    let (old_end, new_end) = (old.len() - same_end, new.len() - same_end);
    let paired = old_end.min(new_end);

    let mut edits = Vec::new();
    for (line, text) in old.iter().zip(new).take(paired) {
        if line.text.is_empty() && !text.is_empty() {
            edits.push((line.margin.clone(), spelt(text)));
        } else {
            edits.extend(edit_words(line, text, escapes));
        }
    }
    let next = revision.lines.start + paired;
    edits.extend(remove_lines(lines, next..revision.lines.start + old_end));
    let added = new[paired..new_end].iter().map(spelt);
    if same_end > 0 {
        let start = lines[next].margin.start;
        edits.push((start..start, added.map(|text| text + "\n").collect()));
    } else if let Some(above) = next.checked_sub(1).map(|above| &lines[above]) {
        let end = above.newline.as_ref().map_or(position(above, above.text.len()), |newline| newline.start);
        edits.push((end..end, added.map(|text| format!("\n{text}")).collect()));
    }
    edits.retain(|(bytes, text)| !bytes.is_empty() || !text.is_empty());
    edits.sort_by_key(|(bytes, _)| (bytes.start, bytes.end));
    edits
}

fn remove_lines(lines: &[Line], removed: Range<usize>) -> Vec<Edit> {
    // Each takes the end of the line above with it, if it can: the last line of a block may have none of its own.
    let above = removed.start.checked_sub(1).map(|above| &lines[above]);
    let joins_above = above
        .zip(lines.get(removed.start))
        .is_some_and(|(above, first)| above.newline.is_some() && above.role == first.role);
    let parts = removed.flat_map(|index| {
        let ended = if joins_above { index.checked_sub(1) } else { Some(index) };
        let runs = lines[index].runs.iter().map(|run| run.source.clone());
        runs.chain([lines[index].margin.clone()]).chain(ended.and_then(|ended| lines[ended].newline.clone()))
    });
    parts.map(|bytes| (bytes, String::new())).collect()
}

/// Replaces only the words that differ, so that the others keep their entities and stay inside their tags.
fn edit_words(line: &Line, text: &str, escapes: Escapes) -> Vec<Edit> {
    // Spaces at the end of a line are no part of an answer, and to Markdown they are a line break.
    let shown = if text.is_empty() || text.ends_with(' ') { &line.text } else { line.text.trim_end() };
    let (old, new): (Vec<&str>, Vec<&str>) = (pieces(shown).collect(), pieces(text).collect());
    let (mut edits, mut offset) = (Vec::new(), 0);
    for change in TextDiff::configure().algorithm(Algorithm::Myers).timeout(PATIENCE).diff_slices(&old, &new).ops() {
        let seen = offset..offset + old[change.old_range()].iter().map(|piece| piece.len()).sum::<usize>();
        offset = seen.end;
        if change.tag() != DiffTag::Equal {
            let mut removed = sources(line, seen.clone());
            let first = removed.next().unwrap_or_else(|| position(line, seen.start)..position(line, seen.start));
            edits.push((first, escape(&new[change.new_range()].concat(), escapes)));
            edits.extend(removed.map(|bytes| (bytes, String::new())));
        }
    }
    edits
}

/// The bytes of the file that these bytes of the line came from.
fn sources(line: &Line, seen: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let mut offset = 0;
    line.runs.iter().filter_map(move |run| {
        let start = offset;
        offset += run.length;
        let (from, to) = (seen.start.max(start), seen.end.min(offset));
        (from < to).then(|| match run.length == run.source.len() {
            true => run.source.start + from - start..run.source.start + to - start,
            false => run.source.clone(),
        })
    })
}

/// Where in the file the text goes on after so many bytes of the line.
fn position(line: &Line, offset: usize) -> usize {
    sources(line, 0..offset).last().map_or(line.margin.end, |bytes| bytes.end)
}

fn escape(text: &str, escapes: Escapes) -> String {
    let spell = |piece| match (escapes, piece) {
        (Escapes::Html, "&") => "&amp;",
        (Escapes::Html, "<") => "&lt;",
        (Escapes::Html, ">") => "&gt;",
        (Escapes::Latex, "{") => "\\{",
        (Escapes::Latex, "}") => "\\}",
        (Escapes::Latex, "\\") => "\\textbackslash{}",
        _ => piece,
    };
    pieces(text).map(spell).collect()
}
