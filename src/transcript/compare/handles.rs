//! Handles, whose addresses mean nothing: `$&(bag,"jhnb")`, `'BAG'(16'81f0a3c)`, `<stream>(0x6000a1c0)`.

use std::borrow::Cow;

use crate::syntax::is_alphanumeric;

/// A term with this name, and the handle's kind for its argument, stands for the handle.
pub const HANDLE: &str = "$&";

pub fn without_addresses(text: &str) -> Cow<'_, str> {
    let (mut plain, mut kept) = (String::new(), 0);
    for (bracket, _) in text.match_indices('(') {
        if let Some((before, after)) = text.get(kept..bracket).zip(text.get(bracket + 1..))
            && let Some((before, kind, inside)) = handle(before, after)
        {
            plain.push_str(&format!("{before}{HANDLE}({})", kind.to_lowercase()));
            kept = bracket + inside + 2;
        }
    }
    if kept == 0 { text.into() } else { (plain + &text[kept..]).into() }
}

/// Given the text on either side of an opening bracket: what precedes the handle, its kind, and the length of what
/// its brackets hold.
fn handle<'text>(before: &'text str, after: &'text str) -> Option<(&'text str, &'text str, usize)> {
    let inside = || after.split_once(')').map(|(inside, _)| inside);
    if let Some(before) = before.strip_suffix(HANDLE) {
        return Some((before, inside()?.split_once(',')?.0.trim(), inside()?.len()));
    }
    ["0x", "16'"].iter().find_map(|radix| after.strip_prefix(radix))?;
    let (before, kind) = match before.strip_suffix(['>', '\'']) {
        Some(enclosed) => enclosed.rsplit_once(['<', '\''])?,
        None => before.split_at(before.trim_end_matches(|letter: char| letter.is_ascii_uppercase()).len()),
    };
    (!kind.is_empty() && kind.chars().all(is_alphanumeric)).then_some((before, kind, inside()?.len()))
}
