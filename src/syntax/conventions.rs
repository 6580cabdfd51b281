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
    /// `1_000` and `1 000` are integers. A rational is then written `1r3`, and a whole one is an integer.
    pub groups_digits: bool,
    /// A control character is written `\x1B\`, and the closing backslash of an escape may be left out.
    pub has_hex_escapes: bool,
    /// A float has the fewest digits that read back, and an exponent from `1.0e+15` on.
    pub writes_shortest_floats: bool,
    /// An operator has a space beside it only where the text would read differently without.
    pub is_tight: bool,
    /// `#{a:1}` is a dict, as `tag{a:1}` is.
    pub has_symbol_tags: bool,
    /// `♥` and `€` are symbols, as `+` is.
    pub has_picture_symbols: bool,
    /// A dot may follow a list or a string, as in `[size=3].size`.
    pub selects_from_literals: bool,
    /// `'[|]'(a, [])` is `[a]`, and lists keep their brackets where operators are ignored.
    pub hides_list_dots: bool,
    /// `subscript(A, [I])` is written `A[I]`.
    pub writes_subscripts: bool,
    /// `write/1` shows the domain of a variable.
    pub writes_domains: bool,
    /// `print/1` quotes, as `writeq/1` does.
    pub print_quotes: bool,
    /// `!X`, `!.X` and `!:X` are `'!'(X)`, `'!.'(X)` and `'!:'(X)`.
    pub has_state_variables: bool,
    /// `F(X)` is `call(F, X)`, ``A `f` B`` is `f(A, B)`, and a dot may follow an atom, as in `io.nl` and `int.(+)`.
    pub has_applications: bool,
    /// `5u8` is `'$sized'(5, u8)`, and `5i` is `5`.
    pub has_integer_suffixes: bool,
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
        groups_digits: false,
        has_hex_escapes: false,
        writes_shortest_floats: false,
        is_tight: false,
        has_symbol_tags: false,
        has_picture_symbols: false,
        selects_from_literals: false,
        hides_list_dots: false,
        writes_subscripts: true,
        writes_domains: true,
        print_quotes: false,
        has_state_variables: false,
        has_applications: false,
        has_integer_suffixes: false,
    };
}

impl Default for Conventions {
    fn default() -> Conventions {
        Conventions::ECLIPSE
    }
}
