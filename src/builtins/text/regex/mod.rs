//! The primitives under the libraries of regular expressions, which keep what they have compiled.
//!
//! A match is `Before-Groups`: the text since the match before, and `Start-String` for the whole and for each
//! group up to the last that took part. Offsets count characters.

mod perl;
mod posix;
mod switches;

use std::rc::Rc;

use fancy_regex::{Captures, Regex, RegexBuilder, RegexInput};
use rustc_hash::FxHashMap;

use self::switches::Switches;
use crate::engine::{Args, Builtin, Exception, Formal, Machine, Outcome};
use crate::term::{Term, functors};

pub const TABLE: &[Builtin] = &[
    Builtin::det(
        "'$regex_groups'(+Pattern, +Switches, -Names)",
        "Lists each group's name, or else its number.",
        groups,
    ),
    Builtin::det(
        "'$regex_matches'(+Pattern, +Switches, +String, +Start, +Which, -Matches, -Rest)",
        "Finds the `first` match from Start on, or `all`.",
        matches,
    ),
    Builtin::det("'$regex_flush'", "Forgets what has been compiled.", |machine, _| {
        machine.state::<Compiled>().0.clear();
        Ok(true)
    }),
];

const MOST_KEPT: usize = 128;
/// One search cannot be interrupted, so it gives up after about a second's worth.
const MOST_BACKTRACKS: usize = 10_000_000;

/// A state of the machine.
#[derive(Default)]
struct Compiled(FxHashMap<(String, Switches), Rc<Regex>>);

fn expect_switches(machine: &Machine, list: Term) -> Result<Switches, Exception> {
    let mut switches = Switches::default();
    for item in machine.expect_list(list)? {
        *switches.named(machine.expect_atom(item)?.name()).ok_or_else(|| Exception::domain("re_option", item))? = true;
    }
    Ok(switches)
}

fn compile(machine: &mut Machine, pattern: Term, switches: Switches) -> Result<Rc<Regex>, Exception> {
    let key = (machine.expect_text(pattern)?.to_owned(), switches);
    let (Compiled(kept), heap) = machine.state_and_heap();
    if let Some(regex) = kept.get(&key) {
        return Ok(Rc::clone(regex));
    }
    let translate = if switches.posix { posix::translate } else { perl::translate };
    let mut builder = RegexBuilder::new(&translate(&key.0, switches));
    let built = builder.leftmost_longest(switches.longest).backtrack_limit(MOST_BACKTRACKS).build();
    let regex = Rc::new(built.map_err(|error| {
        // Its offsets are those of the translation.
        let cause =
            if let fancy_regex::Error::ParseError(_, cause) = &error { cause.to_string() } else { error.to_string() };
        let note = format!("the regular expression {:?} is malformed: {cause}", key.0);
        Exception::from(Formal::Syntax(cause)).about(heap.build("regex", &[pattern])).note(note)
    })?);
    if kept.len() >= MOST_KEPT {
        kept.clear();
    }
    kept.insert(key, Rc::clone(&regex));
    Ok(regex)
}

fn groups(machine: &mut Machine, args: Args) -> Outcome {
    let switches = Switches { dollar_endonly: true, ..expect_switches(machine, args[1])? };
    let regex = compile(machine, args[0], switches)?;
    let names = regex.capture_names().enumerate().map(|(number, name)| name.map_or(number.into(), Term::named));
    let names = machine.heap.list(&names.collect::<Vec<Term>>());
    Ok(machine.unify(args[2], names))
}

/// A place in the text, which counts the characters before it as it moves on.
#[derive(Clone, Copy, Default)]
struct Cursor {
    byte: usize,
    characters: usize,
}

impl Cursor {
    /// A group in a look-behind may lie before it.
    fn moved_to(self, byte: usize, text: &str) -> Cursor {
        let count = |from, to| text.get(from..to).map_or(0, |part: &str| part.chars().count());
        Cursor { byte, characters: self.characters + count(self.byte, byte) - count(byte, self.byte) }
    }
}

fn matches(machine: &mut Machine, args: Args) -> Outcome {
    let text = machine.expect_string(args[2])?.clone();
    let mut switches = expect_switches(machine, args[1])?;
    // The plain `$` is much the faster, and means the same unless the text ends in a newline.
    switches.dollar_endonly |= !text.ends_with('\n');
    let regex = compile(machine, args[0], switches)?;
    let mut offsets = text.char_indices().map(|(byte, _)| byte).chain([text.len()]);
    let start = offsets.nth(machine.expect_count(args[3])?).ok_or_else(|| Exception::domain("offset", args[3]))?;
    let most = if args[4] == Term::named("first") { 1 } else { usize::MAX };
    let input = RegexInput::new(&*text).from_pos(start).anchored(switches.anchored);
    let (mut found, mut end) = (Vec::new(), Cursor::default());
    for captures in regex.captures_iter_input(input).take(most) {
        let captures = captures.map_err(|_| Exception::resource("match_limit", "the match takes too many steps"))?;
        let Some(whole) = captures.get(0) else { continue };
        machine.check_interrupt().and_then(|()| machine.reserve(whole.range().len().saturating_mul(captures.len())))?;
        let before = machine.heap.string(text.get(end.byte..whole.start()).unwrap_or_default());
        let groups = groups_term(machine, &captures, end.moved_to(whole.start(), &text), &text);
        found.push(machine.heap.flat(functors::PAIR, &[before, groups]));
        end = end.moved_to(whole.end(), &text);
    }
    let (found, rest) = (machine.heap.list(&found), machine.heap.string(text.get(end.byte..).unwrap_or_default()));
    Ok(machine.unify(args[5], found) && machine.unify(args[6], rest))
}

/// A group that took no part is empty, at offset 0.
fn groups_term(machine: &mut Machine, captures: &Captures<str>, start: Cursor, text: &str) -> Term {
    let count = (0..captures.len()).rfind(|&index| captures.get(index).is_some()).map_or(0, |last| last + 1);
    let mut groups = Vec::with_capacity(count);
    for group in captures.iter().take(count) {
        let offset = group.map_or(0, |group| start.moved_to(group.start(), text).characters);
        let string = machine.heap.string(group.map_or("", |group| group.as_str()));
        groups.push(machine.heap.flat(functors::PAIR, &[offset.into(), string]));
    }
    machine.heap.list(&groups)
}
