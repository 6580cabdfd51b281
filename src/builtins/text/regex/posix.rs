//! Respells a pattern of POSIX, with the escapes that GNU adds, for the regex crates.

use std::str::Chars;

use fancy_regex::escape;

use super::switches::Switches;

/// These are operators in an extended pattern, and in a basic one only after a backslash.
const EXTENDED_OPERATORS: &str = "(){}|+?";

pub(super) fn translate(pattern: &str, switches: Switches) -> String {
    let mut result = String::from(if switches.caseless { "(?i)" } else { "" });
    result.push_str(if switches.multiline { "(?m)" } else { "(?s)" });
    let (mut rest, mut is_at_start) = (pattern.chars(), true);
    while let Some(first) = rest.next() {
        let escaped = if first == '\\' { rest.next() } else { None };
        let letter = escaped.unwrap_or(first);
        let is_at_end = rest.as_str().is_empty() || [r"\)", r"\|"].iter().any(|end| rest.as_str().starts_with(end));
        let is_operator = match letter {
            _ if EXTENDED_OPERATORS.contains(letter) => switches.basic == escaped.is_some(),
            _ if escaped.is_some() => false,
            '^' if switches.basic => is_at_start,
            '$' if switches.basic => is_at_end,
            '*' if switches.basic => !is_at_start,
            _ => "^$*.[\\".contains(letter),
        };
        match letter {
            '[' if is_operator => bracket(&mut rest, switches, &mut result),
            '^' if is_operator && switches.notbol => result.push_str(r"(?:(?!\A)^)"),
            '$' if is_operator && switches.noteol => result.push_str(r"(?:(?!\z)$)"),
            _ if is_operator => result.push(letter),
            '1'..='9' | 'w' | 'W' | 's' | 'S' | 'b' | 'B' | '<' | '>' if escaped.is_some() => {
                result.extend([first, letter])
            }
            _ => result.push_str(&escape(letter.encode_utf8(&mut [0; 4]))),
        }
        is_at_start = is_operator && "(|^".contains(letter);
    }
    result
}

/// What follows a `[`, where a backslash stands for itself.
fn bracket(rest: &mut Chars, switches: Switches, result: &mut String) {
    let is_negated = rest.as_str().starts_with('^');
    result.push('[');
    if is_negated {
        result.extend(rest.next());
        result.push_str(if switches.multiline { r"\n" } else { "" });
    }
    let first = result.len();
    while let Some(letter) = rest.next() {
        let class = rest.as_str().strip_prefix(':').and_then(|name| name.split_once(":]"));
        match (letter, class) {
            (']', _) if result.len() > first => return result.push(']'),
            ('[', Some((name, after))) => {
                result.extend(["[:", name, ":]"]);
                *rest = after.chars();
            }
            ('-', _) if result.len() > first && !result.ends_with('-') && !rest.as_str().starts_with(']') => {
                result.push('-')
            }
            _ => result.push_str(&format!(r"\x{{{:x}}}", u32::from(letter))),
        }
    }
}
