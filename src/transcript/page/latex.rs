//! LaTeX: the environments that show their text as it is typed.

use std::ops::Range;

use super::line::{Block, Escapes, Frame, Language, Line, Role};
use super::prompt::Prompt;

const BEGIN: &str = "\\begin{";
/// A book defines its own environments, often in another file, and names them after what they hold.
const NAME_PARTS: &[&str] = &["verb", "code", "lstlisting", "minted", "alltt", "prolog"];
const DEFINERS: &[&str] = &["\\DefineVerbatimEnvironment{", "\\lstnewenvironment{", "\\newtcblisting{"];
/// In these, the backslash and the braces keep their meaning.
const WITH_COMMANDS: &[&str] = &["alltt", "semiverbatim"];

pub fn read(source: &str) -> Vec<Line> {
    let defined: Vec<&str> = (DEFINERS.iter().flat_map(|definer| source.split(definer).skip(1)))
        .filter_map(|rest| Some(rest.split_once('}')?.0))
        .collect();
    let (mut lines, mut taken) = (Vec::new(), 0);
    for (start, _) in source.match_indices(BEGIN) {
        let Some((block, body)) = (start >= taken).then(|| environment(source, start, &defined)).flatten() else {
            continue;
        };
        lines.extend(Line::split(source, taken..start, Role::Prose));
        lines.push(Line::empty(start, Role::Inert));
        let code = Line::split(source, body.clone(), Role::Code(block)).into_iter();
        lines.extend(code.map(|line| if block.escapes == Escapes::Latex { without_commands(line) } else { line }));
        lines.push(Line::empty(body.end, Role::Inert));
        taken = body.end;
    }
    lines.extend(Line::split(source, taken..source.len(), Role::Prose));
    lines
}

/// The block that the `\begin` at `start` opens, if it opens one, and the bytes of its text.
fn environment(source: &str, start: usize, defined: &[&str]) -> Option<(Block, Range<usize>)> {
    let before = source[..start].rsplit('\n').next().unwrap_or_default();
    if before.replace("\\%", "").contains('%') || before.contains("\\verb") || before.contains("environment{") {
        return None;
    }
    let (name, mut rest) = source[start + BEGIN.len()..].split_once('}')?;
    let mut language = "";
    if let Some((options, after)) = rest.strip_prefix('[').filter(|_| !name.starts_with("verbatim")).and_then(options) {
        (language, rest) = (language_option(options), after);
    }
    if let Some(named) = rest.strip_prefix('{').and_then(|rest| rest.split_once('}')).filter(|_| name == "minted") {
        (language, rest) = named;
    }
    let is_known = defined.contains(&name) || NAME_PARTS.iter().any(|part| name.to_lowercase().contains(part));
    let starts_with_query = || rest.trim_start().lines().next().is_some_and(|first| Prompt::read(0, first).is_some());
    if !is_known && (name == "document" || !starts_with_query()) {
        return None;
    }
    let first = source.len() - rest.len();
    let body = first..first + rest.find(&format!("\\end{{{name}}}"))?;
    let escapes = if WITH_COMMANDS.contains(&name) { Escapes::Latex } else { Escapes::None };
    let block = Block { offset: start, language: Language::named(language), frame: Frame::Delimiters, escapes };
    // An environment that only frames another is none itself.
    (!source[body.clone()].contains(BEGIN) || is_known && !rest.trim_start().starts_with(BEGIN))
        .then_some((block, body))
}

/// The text up to the `]` that is outside all braces, and the text after it.
fn options(text: &str) -> Option<(&str, &str)> {
    let mut depth = 0;
    let end = text.find(|letter| {
        depth += i64::from(letter == '{') - i64::from(letter == '}');
        letter == ']' && depth == 0
    })?;
    Some((&text[..end], &text[end + 1..]))
}

/// Of `language=Prolog` or `language={[SWI]Prolog}`.
fn language_option(options: &str) -> &str {
    let value = options.split(',').find_map(|option| option.split_once('=').filter(|it| it.0.trim() == "language"));
    value.and_then(|(_, value)| value.rsplit(']').next()).unwrap_or_default().trim_matches(['{', '}', ' ', '\n'])
}

/// `\{` is a brace, and `\textbf{yes}` is `yes`.
fn without_commands(written: Line) -> Line {
    let mut line = Line { text: String::new(), runs: Vec::new(), ..written };
    let (mut start, mut rest) = (line.margin.end, &written.text[..]);
    while let Some(first) = rest.chars().next() {
        let after = &rest[first.len_utf8()..];
        let command = &after[..after.len() - after.trim_start_matches(|it: char| it.is_ascii_alphabetic()).len()];
        let (text, length) = match first {
            '\\' if after.starts_with("textbackslash{}") => ("\\", "\\textbackslash{}".len()),
            '\\' if after.starts_with(['{', '}', '_', '%', '#', '&', '$']) => (&after[..1], 2),
            '\\' if command == "textbackslash" => ("\\", 1 + command.len()),
            '\\' if matches!(command, "dots" | "ldots") => ("...", 1 + command.len()),
            '\\' if !command.is_empty() => ("", 1 + command.len()),
            '{' | '}' => ("", 1),
            _ => (&rest[..first.len_utf8()], first.len_utf8()),
        };
        if !text.is_empty() {
            line.push(text, start..start + length);
        }
        (start, rest) = (start + length, &rest[length..]);
    }
    line
}
