//! How a pattern is read and matched. The names are PCRE's, and then those of POSIX.

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Switches {
    pub caseless: bool,
    pub multiline: bool,
    pub dotall: bool,
    pub extended: bool,
    pub ungreedy: bool,
    /// Whether `\d`, `\s` and `\w` go beyond ASCII.
    pub ucp: bool,
    pub anchored: bool,
    /// Whether `$` does not match before a final newline.
    pub dollar_endonly: bool,
    /// Whether the syntax is that of POSIX, and with `basic` its older one.
    pub posix: bool,
    pub basic: bool,
    /// Of the matches that start first, the longest wins and not the first alternative.
    pub longest: bool,
    /// Whether `^` does not match at the start of the text, or `$` at its end.
    pub notbol: bool,
    pub noteol: bool,
}

impl Switches {
    pub fn named(&mut self, name: &str) -> Option<&mut bool> {
        Some(match name {
            "caseless" => &mut self.caseless,
            "multiline" => &mut self.multiline,
            "dotall" => &mut self.dotall,
            "extended" => &mut self.extended,
            "ungreedy" => &mut self.ungreedy,
            "ucp" => &mut self.ucp,
            "anchored" => &mut self.anchored,
            "dollar_endonly" => &mut self.dollar_endonly,
            "posix" => &mut self.posix,
            "basic" => &mut self.basic,
            "longest" => &mut self.longest,
            "notbol" => &mut self.notbol,
            "noteol" => &mut self.noteol,
            _ => return None,
        })
    }
}
