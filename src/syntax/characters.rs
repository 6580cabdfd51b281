//! The character classes that the lexer and the writer must agree on.

pub fn is_symbol(letter: char) -> bool {
    let is_mathematical = matches!(letter, '¬' | '±' | '×' | '÷' | '\u{2190}'..='\u{2211}' | '\u{2213}'..='\u{22FF}');
    is_mathematical || letter.is_ascii() && b"+-*/\\^<>=~:.?@#&$".contains(&(letter as u8))
}

/// Also any other sign beyond ASCII, but for the quotes and dashes that come with pasted text.
pub(super) fn is_symbol_or_picture(letter: char) -> bool {
    let is_sign = !(letter.is_ascii() || is_alphanumeric(letter) || is_layout(letter) || letter.is_control());
    is_symbol(letter) || is_sign && !matches!(letter, '´' | '−' | '\u{2010}'..='\u{201F}')
}

pub fn is_alphanumeric(letter: char) -> bool {
    let is_combining_mark = ('\u{300}'..='\u{36F}').contains(&letter);
    letter.is_alphanumeric() || letter == '_' || is_combining_mark
}

pub(super) fn starts_variable(letter: char) -> bool {
    letter.is_uppercase() || letter == '_'
}

pub(super) fn starts_name(letter: char) -> bool {
    letter.is_alphabetic() && !letter.is_uppercase()
}

/// No-break spaces, and the invisible characters that come with pasted text, count as layout.
pub(super) fn is_layout(letter: char) -> bool {
    letter.is_whitespace() || matches!(letter, '\u{200B}' | '\u{FEFF}' | '\u{1A}')
}
