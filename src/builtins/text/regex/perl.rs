//! Respells a pattern of PCRE's where the regex crates would read it otherwise.

use std::str::Chars;

use fancy_regex::escape;

use super::switches::Switches;

pub(super) fn translate(pattern: &str, switches: Switches) -> String {
    let Switches { caseless, multiline, dotall, extended, ungreedy, .. } = switches;
    let flags = [(caseless, "(?i)"), (multiline, "(?m)"), (dotall, "(?s)"), (extended, "(?x)"), (ungreedy, "(?U)")];
    let mut result: String = flags.iter().filter(|&&(is_on, _)| is_on).map(|&(_, flag)| flag).collect();
    let mut rest = pattern.chars();
    while let Some(letter) = rest.next() {
        match letter {
            '\\' => escaped(&mut rest, switches, &mut result),
            '[' => class(&mut rest, switches, &mut result),
            '$' if !switches.dollar_endonly => result.push_str(r"(?:$|(?=\n\z))"),
            _ => result.push(letter),
        }
    }
    result
}

/// What follows a backslash. Classes nest, so a class will do inside another too.
fn escaped(rest: &mut Chars, switches: Switches, result: &mut String) {
    let letter = rest.next();
    result.push_str(match letter {
        Some('d') if !switches.ucp => "[0-9]",
        Some('D') if !switches.ucp => "[^0-9]",
        Some('s') if !switches.ucp => "[[:space:]]",
        Some('S') if !switches.ucp => "[^[:space:]]",
        Some('w') if !switches.ucp => "[[:word:]]",
        Some('W') if !switches.ucp => "[^[:word:]]",
        Some('h') => r"[\t\p{Zs}]",
        Some('H') => r"[^\t\p{Zs}]",
        Some('v') => r"[\n-\r\x85\u2028\u2029]",
        Some('V') => r"[^\n-\r\x85\u2028\u2029]",
        Some('Z') => r"(?=\n?\z)",
        Some('<') => "<",
        Some('>') => ">",
        Some('0') => {
            let length = rest.as_str().bytes().take(2).take_while(|digit| (b'0'..b'8').contains(digit)).count();
            let (digits, after) = rest.as_str().split_at(length);
            *rest = after.chars();
            return result.push_str(&format!(r"\x{:02x}", u8::from_str_radix(digits, 8).unwrap_or(0)));
        }
        Some('Q') => {
            let (literal, after) = rest.as_str().split_once(r"\E").unwrap_or((rest.as_str(), ""));
            *rest = after.chars();
            return result.push_str(&escape(literal));
        }
        _ => return result.extend(std::iter::once('\\').chain(letter)),
    });
}

/// What follows a `[`. PCRE has no operations on classes, so their signs stand for themselves.
fn class(rest: &mut Chars, switches: Switches, result: &mut String) {
    result.push('[');
    if rest.as_str().starts_with('^') {
        result.extend(rest.next());
    }
    let (first, mut is_after_class) = (result.len(), false);
    while let Some(letter) = rest.next() {
        let (start, posix_end) = (result.len(), rest.as_str().strip_prefix(':').and_then(|name| name.find(":]")));
        match (letter, posix_end) {
            (']', _) if start > first => return result.push(']'),
            ('\\', _) => escaped(rest, switches, result),
            ('[', Some(end)) => {
                let (name, after) = rest.as_str().split_at(end + "::]".len());
                result.extend(["[", name]);
                *rest = after.chars();
            }
            ('-', _) if is_after_class || start == first || result.ends_with('-') => result.push_str(r"\x2d"),
            ('[' | ']' | '&' | '~' | ' ' | '#', _) => result.push_str(&format!(r"\x{:x}", u32::from(letter))),
            _ => result.push(letter),
        }
        is_after_class = result[start..].starts_with('[');
    }
}
