//! Follows what a query has printed down the page.

use super::endings::{SWI_ERROR, starts_answer};
use crate::transcript::compare::{ELLIPSIS, Renaming, are_same_messages};
use crate::transcript::page::{Page, Spot};
use crate::transcript::step::{Channel, Printed};

/// How far a page shows what was printed.
pub struct Followed {
    /// Just past the last text that matched.
    pub next: Spot,
    pub is_whole: bool,
    pub shows_message: bool,
    pub shows_error: bool,
}

/// Matches printed lines with those of the page from `start` on. Messages that the page leaves out do no harm.
pub fn follow(page: &Page, start: Spot, printed: &[Printed]) -> Followed {
    let mut followed = Followed::whole(start);
    // After a line of dots, printed lines may be left out.
    let (mut renaming, mut is_eliding) = (Renaming::default(), false);
    for Printed { channel, text, is_ended } in printed.iter().filter(|line| !is_noise(&line.text)) {
        let mut found = None;
        for spot in spots(followed.next).take_while(|spot| !page.is_inert(spot.line)) {
            let shown = page.rest(spot).trim();
            let is_same = match channel {
                Channel::Output => renaming.are_same_lines(shown, text.trim()),
                Channel::Message => are_same_messages(shown.trim_start_matches(SWI_ERROR), text),
            };
            // Some toplevels answer on the line that the program has left unfinished.
            let answer = shown.strip_prefix(text.trim()).filter(|rest| !is_ended && starts_answer(rest));
            found = match answer {
                _ if is_same => Some(Spot::at(spot.line + 1)),
                Some(answer) => Some(Spot { column: page.line(spot.line).trim_end().len() - answer.len(), ..spot }),
                None if *channel == Channel::Output && shown == ELLIPSIS => {
                    (followed.next, is_eliding) = (Spot::at(spot.line + 1), true);
                    continue;
                }
                None if followed.passes_over(shown) => continue,
                None => None,
            };
            break;
        }
        followed.next = found.unwrap_or(followed.next);
        match channel {
            Channel::Output if found.is_some() => is_eliding = false,
            Channel::Output if !is_eliding => return Followed { is_whole: false, ..followed },
            Channel::Message if !is_explanation(text) => {
                followed.shows_error = found.is_some();
                followed.shows_message |= found.is_some();
            }
            _ => {}
        }
    }
    followed
}

/// This spot, and the start of each line below it.
pub fn spots(first: Spot) -> impl Iterator<Item = Spot> + Clone {
    [first].into_iter().chain((first.line + 1..).map(Spot::at))
}

impl Followed {
    pub fn whole(next: Spot) -> Followed {
        Followed { next, is_whole: true, shows_message: false, shows_error: false }
    }

    pub fn passes_over(&self, line: &str) -> bool {
        is_aside(line) || self.shows_message && is_explanation(line.trim())
    }
}

/// Whether a line is no part of any answer: blank, a comment, or noise.
pub fn is_aside(line: &str) -> bool {
    is_noise(line) || line.trim_start().starts_with('%')
}

/// What differs from run to run, or from system to system, and means nothing.
fn is_noise(line: &str) -> bool {
    const STARTS: &[&str] = &["WARNING:", "Warning:", "Aborting execution", "{consulting ", "The debugger "];
    const TIMINGS: &[&str] = &["%", "Success", "Failure"];
    let line = line.trim();
    let is_timing = TIMINGS.iter().any(|start| line.starts_with(start))
        && [" cpu", " CPU", " seconds", " times = "].iter().any(|unit| line.contains(unit));
    line.is_empty()
        || is_timing
        || is_load_message(line)
        || STARTS.iter().any(|start| line.starts_with(start))
        || is_foreign_port(line)
}

/// As SWI-Prolog's `Call: (7) p(X)`, or GNU's `1 1 Call: p(X)`.
pub fn is_foreign_port(line: &str) -> bool {
    let traced = line.trim_start_matches(|letter: char| letter.is_ascii_digit() || " \t^*?".contains(letter));
    let rest = ["Call:", "Exit:", "Redo:", "Fail:", "Exception:"].iter().find_map(|port| traced.strip_prefix(port));
    rest.is_some_and(|rest| traced != line.trim_start() || rest.trim_start().starts_with('('))
}

/// As `user compiled 40 bytes in 0.00 seconds` or `% lists.pl compiled 0.00 sec, 2 clauses`, and GNU's and SICStus's.
pub fn is_load_message(line: &str) -> bool {
    let is_timed = |rest: &str| {
        let number = rest.split_once(" sec").and_then(|(before, _)| before.rsplit(' ').next());
        number.is_some_and(|number| number.parse::<f64>().is_ok())
    };
    [" compiled ", " loaded "].iter().any(|verb| line.split_once(verb).is_some_and(|(_, rest)| is_timed(rest)))
        || [[" compiled, ", " lines read"], [" consulted", " msec"], ["compiling ", " for byte code"]]
            .iter()
            .any(|parts| parts.iter().all(|part| line.contains(part)))
}

/// Whether a line of a message is one of those after its first.
pub fn is_explanation(line: &str) -> bool {
    let after_number = line.trim_start_matches(|letter: char| letter.is_ascii_digit());
    line.starts_with(' ') && !line.trim().is_empty()
        || ["-->", ":::", "= note", "= help", "..."].iter().any(|start| line.starts_with(start))
        || after_number.trim_start().starts_with('|')
}
