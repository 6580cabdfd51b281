//! The points on which Prologs read and write differently, one flag for each.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Conventions {
    /// `+1` is a number, as `-1` is.
    pub plus_is_sign: bool,
    /// `"a""b"` holds a quote; otherwise it is two strings, which are joined.
    pub doubles_string_quotes: bool,
    /// An octal escape has any number of digits and a closing backslash; otherwise three digits will do.
    pub closes_escapes: bool,
    /// `1e10` is a float.
    pub reads_bare_exponents: bool,
    /// `1e+22` is written for `1.0e+22`.
    pub writes_bare_exponents: bool,
    /// `write/1` rounds a float to fifteen digits.
    pub rounds_floats: bool,
    /// Terms are written without spaces after commas and around operators.
    pub is_compact: bool,
    /// The highest priority that an argument is written with unbracketed.
    pub argument_priority: u16,
    /// The atoms `|` and, as a functor, `.` are written without quotes.
    pub writes_bare_punctuation: bool,
    /// `'$VAR'('Name')` is written as `Name`.
    pub has_named_variables: bool,
    /// `!X`, `!.X` and `!:X` are `'!'(X)`, `'!.'(X)` and `'!:'(X)`.
    pub has_state_variables: bool,
    /// `F(X)` is `call(F, X)`, ``A `f` B`` is `f(A, B)`, and a dot may follow an atom, as in `io.nl`.
    pub has_applications: bool,
}

impl Conventions {
    pub const ECLIPSE: Conventions = Conventions {
        plus_is_sign: true,
        doubles_string_quotes: false,
        closes_escapes: false,
        reads_bare_exponents: true,
        writes_bare_exponents: true,
        rounds_floats: true,
        is_compact: false,
        argument_priority: 1200,
        writes_bare_punctuation: true,
        has_named_variables: true,
        has_state_variables: false,
        has_applications: false,
    };
}

impl Default for Conventions {
    fn default() -> Conventions {
        Conventions::ECLIPSE
    }
}
