//! Plain text, where only its look tells code from prose, and the fences that people write in any format.

use super::line::{Frame, Language, Line, Role, mark_block, mark_delimited};
use super::prompt::Prompt;
use crate::transcript::looks::{bound_name, indentation, is_wordy, starts_clause};

/// The fences of Org, Jekyll and Hugo.
const TAGS: &[(&str, &str)] = &[
    ("#+begin_src", "#+end_src"),
    ("#+begin_example", "#+end_example"),
    ("{% highlight ", "{% endhighlight"),
    ("{{< highlight ", "{{< /highlight"),
];

pub fn read(source: &str) -> Vec<Line> {
    let mut lines = Line::split(source, 0..source.len(), Role::Prose);
    mark_fences(&mut lines, &['`']);
    let (mut start, mut prose_depth) = (None, 0);
    for index in 0..=lines.len() {
        let is_code = match lines.get(index) {
            Some(line) if line.role == Role::Prose && line.is_blank() => continue,
            Some(line) if line.role == Role::Prose => {
                let depth = indentation(&line.text).len();
                let above = index.checked_sub(1).map(|above| &lines[above]);
                let may_start = above.is_none_or(|above| above.is_blank() || above.text.trim_end().ends_with(':'));
                let runs_on = start.is_some() && above.is_some_and(|above| !above.is_blank());
                let is_code = runs_on && (depth > prose_depth || !is_sentence(&line.text))
                    || Prompt::read(index, &line.text).is_some()
                    || may_start && looks_like_code(&line.text, depth > prose_depth);
                prose_depth = if is_code { prose_depth } else { depth };
                is_code
            }
            _ => false,
        };
        if is_code {
            start.get_or_insert(index);
        } else if let Some(start) = start.take() {
            mark_block(&mut lines[start..index], Language::Prolog, Frame::Guess);
        }
    }
    lines
}

/// A program with queries among its clauses.
pub fn read_code(source: &str) -> Vec<Line> {
    let mut lines = Line::split(source, 0..source.len(), Role::Prose);
    mark_block(&mut lines, Language::Prolog, Frame::Guess);
    lines
}

fn is_sentence(line: &str) -> bool {
    line.trim_start().starts_with(char::is_uppercase)
        && is_wordy(line)
        && bound_name(line).is_none()
        && !line.contains("s cpu")
}

fn looks_like_code(line: &str, is_indented: bool) -> bool {
    let text = line.trim();
    let is_answer = bound_name(text).is_some() || matches!(text, "yes" | "no" | "Yes" | "No");
    let is_comment = text.starts_with('%') || text.starts_with("/*");
    !is_sentence(line) && (is_indented || is_comment || starts_clause(text) || is_answer && !is_wordy(text))
}

/// Finds the fenced blocks, at any indentation, among the lines that no delimiters enclose yet.
pub fn mark_fences(lines: &mut [Line], marks: &[char]) {
    let is_free =
        |line: &Line| line.role != Role::Inert && line.block().is_none_or(|block| block.frame != Frame::Delimiters);
    let mut index = 0;
    while let Some(line) = lines.get(index) {
        let opened = fence(&line.text, marks).or_else(|| opening_tag(&line.text));
        if let Some((closer, info)) = opened.filter(|_| is_free(line)) {
            let closes = |line: &Line| match fence(&line.text, marks) {
                Some((run, info)) => run.starts_with(closer) && info.is_empty(),
                None => !closer.starts_with(marks) && after_tag(&line.text, closer).is_some(),
            };
            let end = (index + 1..lines.len()).find(|&at| closes(&lines[at]) || !is_free(&lines[at]));
            let (end, language) = (end.unwrap_or(lines.len()), language_of_fence(info));
            mark_delimited(lines, index, end, language);
            index = end;
        }
        index += 1;
    }
}

/// The tag that will close the block, and what follows the one that opens it.
fn opening_tag(line: &str) -> Option<(&str, &str)> {
    TAGS.iter().find_map(|&(opener, closer)| Some((closer, after_tag(line, opener)?)))
}

fn after_tag<'line>(line: &'line str, tag: &str) -> Option<&'line str> {
    let (start, rest) = line.trim_start().split_at_checked(tag.len())?;
    start.eq_ignore_ascii_case(tag).then_some(rest)
}

/// The run of marks that opens or closes a fenced block, and what follows it.
pub fn fence<'line>(line: &'line str, marks: &[char]) -> Option<(&'line str, &'line str)> {
    let line = line.trim();
    let mark = line.chars().next().filter(|mark| marks.contains(mark))?;
    let (run, rest) = line.split_at(line.len() - line.trim_start_matches(mark).len());
    (run.len() >= 3 && !rest.contains('`')).then_some((run, rest))
}

/// Of `prolog`, `{.prolog}`, `prolog title="a.pl"`, `prolog:a.pl` or `{code-block} prolog`.
pub fn language_of_fence(info: &str) -> Language {
    let words = info.split([' ', '\t', ',', '{', '}', ':']).map(|word| word.trim_start_matches('.'));
    let mut names = words.filter(|word| !matches!(*word, "" | "code" | "code-block" | "code-cell" | "sourcecode"));
    Language::named(names.next().filter(|name| !name.contains(['=', '#'])).unwrap_or_default())
}
