//! Reads one step of an answer that stands on lines of its own, and tells it from the prose and the clauses around it.

use super::claim::{Claim, Mark, Style};
use super::endings::{eclipse_ending, elision, says_endless, starts_answer, starts_item};
use super::foreign::{follow_listing, follow_spaced, follow_trace};
use super::output::{Followed, follow, is_aside, is_explanation, spots};
use super::toplevel::Reader;
use crate::transcript::compare::{ELLIPSIS, announces_delayed_goals, names_an_error};
use crate::transcript::looks::{ends_clause, is_wordy, starts_clause};
use crate::transcript::page::{Frame, Spot, Venue};
use crate::transcript::step::{Printed, has_output};

/// Above this likeness, from 0 to 1, a line on the page is taken for an outdated line of output.
const LIKE_OUTPUT: f64 = 0.6;
/// How many of the printed lines, and how much of each, are tried for a likeness.
const LIKENESS_SAMPLE: usize = 200;

/// The claim about a step after the first, where the page may leave solutions out.
pub fn read_later_step(reader: &Reader, start: Spot, printed: &[Printed]) -> Claim {
    let page = reader.page;
    let content = |start| reach(reader, start).find(|&spot| !is_aside(page.rest(spot)));
    if let Some(claim) = read_endless(reader, start) {
        return claim;
    }
    // The solution that a `;` at the end of a block asks for is in the next block.
    if content(start).is_none()
        && let Some(line) = reader.next_block(start.next_line() - 1)
    {
        let claim = read_step(reader, Spot::at(line), printed);
        if claim.mark != Mark::Missing {
            return Claim { is_doubtful: true, ..claim };
        }
    }
    let Some((spot, mark)) = content(start).and_then(|spot| Some((spot, elision(page.rest(spot))?))) else {
        return read_step(reader, start, printed);
    };
    let after = Spot::at(spot.line + 1);
    let rest = read_step(reader, after, printed);
    if mark == Mark::Cut && rest.mark != Mark::Missing && page.block(rest.opening.line) == page.block(spot.line) {
        return Claim { follows_gap: true, is_doubtful: true, ..rest };
    }
    Claim { mark, opening: spot, ..Claim::missing(after) }
}

pub fn read_step(reader: &Reader, start: Spot, printed: &[Printed]) -> Claim {
    let page = reader.page;
    let read = |followed| read_after_output(reader, followed, printed);
    let followed = follow(page, start, printed);
    // No page can show all that such a query prints.
    if let Some(claim) = read_endless(reader, followed.next) {
        return claim;
    }
    let claim = read(followed);
    if claim.shows_output || reader.prompt.venue != Venue::Current {
        return claim;
    }
    if let Some(dots) = lone_ellipsis(reader, start) {
        return Claim { mark: Mark::Further, opening: dots, ..Claim::missing(Spot::at(dots.line + 1)) };
    }
    let is_older = |claim: &Claim| matches!(claim.style, Some(Style::Bare | Style::Capital));
    let foreign = follow_listing(page, start, printed).or_else(|| follow_trace(page, start, printed)).map(read);
    let foreign = foreign.or_else(|| follow_spaced(page, start, printed).map(read).filter(is_older));
    foreign.filter(|foreign| foreign.shows_output).unwrap_or(claim)
}

/// A comment counts only behind the `;` that it answers, and in prose only what touches the query does.
fn read_endless(reader: &Reader, start: Spot) -> Option<Claim> {
    let page = reader.page;
    let first = reach(reader, start).find(|&spot| !page.rest(spot).trim().is_empty())?;
    let is_answer = first.column > 0
        || !is_aside(page.rest(first)) && (page.is_code(first.line) || first.line == start.next_line());
    let claim = Claim { mark: Mark::Endless, opening: first, ..Claim::missing(Spot::at(first.line + 1)) };
    (is_answer && says_endless(page.rest(first))).then_some(claim)
}

/// Dots that are the whole answer claim no more than that there is a solution.
fn lone_ellipsis(reader: &Reader, start: Spot) -> Option<Spot> {
    let mut content = reach(reader, start).filter(|&spot| !is_aside(reader.page.rest(spot)));
    content.next().filter(|&first| reader.page.rest(first).trim() == ELLIPSIS && content.next().is_none())
}

fn read_after_output(reader: &Reader, followed: Followed, printed: &[Printed]) -> Claim {
    let page = reader.page;
    let mut content = reach(reader, followed.next).filter(|&spot| !followed.passes_over(page.rest(spot)));
    let Some(first) = content.next() else { return without_ending(reader, &followed, None, printed) };
    let Some(opening) = find_opening(reader, first, &followed, printed) else {
        return without_ending(reader, &followed, Some(first), printed);
    };
    let mut claim = reader.read(opening);
    let mut strays: Vec<Spot> = [first].into_iter().chain(content).take_while(|&spot| spot < opening).collect();
    // Dots above the bindings stand for other bindings.
    if strays.pop_if(|spot| page.rest(*spot).trim().trim_end_matches(',') == ELLIPSIS).is_some() {
        claim.bindings.insert_str(0, ELLIPSIS);
    }
    let is_framed = page.is_code(first.line) && page.block(first.line) == page.block(opening.line);
    let is_message = claim.mark == Mark::Abort && names_an_error(page.rest(first));
    let is_message = is_message && strays.iter().skip(1).all(|&spot| is_explanation(page.rest(spot).trim()));
    Claim {
        shows_output: followed.is_whole && (strays.is_empty() || claim.mark == Mark::Abort && followed.shows_error),
        shows_error: followed.shows_error,
        is_doubtful: claim.is_doubtful || !is_framed && !is_message && !are_output(reader, &strays, printed),
        ..claim
    }
}

fn reach<'a>(reader: &'a Reader, start: Spot) -> impl Iterator<Item = Spot> + 'a {
    spots(start).take_while(|spot| spot.column > 0 || !reader.page.is_boundary(spot.line))
}

/// Where the toplevel's part of the step begins: at `first`, unless the page shows output that there was not.
fn find_opening(reader: &Reader, first: Spot, followed: &Followed, printed: &[Printed]) -> Option<Spot> {
    let Reader { page, prompt } = *reader;
    let is_apart = (followed.next.line..first.line).any(|line| page.is_blank(line));
    let paragraph = || reach(reader, first).take_while(|spot| !page.is_blank(spot.line));
    let is_eclipse = |spot: &Spot| eclipse_ending(page.rest(*spot)).is_some();
    if prompt.venue == Venue::Gazprea {
        return paragraph().find(is_eclipse);
    }
    // Prose may begin with a binding too, but no ending follows it.
    let is_answer = |spot: Spot| {
        let text = page.rest(spot);
        let may_be_prose =
            starts_item(text) && is_wordy(text) && !announces_delayed_goals(text) && !page.is_code(spot.line);
        starts_answer(text) && !(may_be_prose && is_apart && !paragraph().any(|spot| is_eclipse(&spot)))
    };
    let is_astray = !followed.is_whole || followed.shows_error || prompt.venue != Venue::Current;
    let block = page.block(first.line).filter(|_| page.is_code(first.line));
    let lines = reach(reader, first).take_while(|spot| match block {
        Some(block) => page.block(spot.line) == Some(block) || is_astray,
        None => is_astray || !page.is_blank(spot.line) && !is_apart || *spot == first,
    });
    // The body of a clause has lines that look like bindings.
    let mut is_in_clause = false;
    for spot in lines {
        let text = page.rest(spot);
        if is_eclipse(&spot) || !is_in_clause && is_answer(spot) {
            let is_after_program = spot != first && is_apart && !has_output(printed) && starts_clause(page.rest(first));
            return Some(spot).filter(|_| !is_after_program);
        }
        is_in_clause = (is_in_clause
            || starts_clause(text) && [":-", "-->", "?-", "=>"].iter().any(|neck| text.contains(neck)))
            && !ends_clause(text);
    }
    None
}

/// Nothing ends the step, so what follows its output is prose or program, unless its place says otherwise.
fn without_ending(reader: &Reader, followed: &Followed, content: Option<Spot>, printed: &[Printed]) -> Claim {
    let Reader { page, prompt } = *reader;
    let is_stray = |first: &Spot| {
        let touches = !(followed.next.line..first.line).any(|line| page.is_blank(line));
        let is_fenced = page.block(first.line).is_some_and(|block| block.frame == Frame::Delimiters);
        match prompt.venue {
            Venue::Gazprea => touches,
            _ if starts_clause(page.rest(*first)) && page.block(first.line).is_some() => {
                touches
                    && (has_output(printed)
                        || is_fenced && !ends_clause(page.rest(*first)) && !page.rest(*first).contains(":-"))
            }
            _ => is_fenced || touches && (!followed.is_whole || page.is_code(first.line) && has_output(printed)),
        }
    };
    let stray = content.filter(is_stray);
    let paragraph =
        stray.into_iter().flat_map(|first| reach(reader, first)).take_while(|spot| !page.is_blank(spot.line));
    let strays: Vec<Spot> = paragraph.filter(|&spot| !followed.passes_over(page.rest(spot))).collect();
    let explanation = reach(reader, followed.next)
        .take_while(|&spot| followed.shows_message && is_explanation(page.rest(spot).trim()));
    let end = strays.last().copied().or(explanation.last()).map_or(followed.next, |last| Spot::at(last.line + 1));
    let is_program = |first: Spot| starts_clause(page.rest(first)) && page.block(first.line) == page.block(prompt.line);
    Claim {
        shows_output: followed.is_whole && stray.is_none(),
        shows_error: followed.shows_error,
        error: stray.map(|first| page.rest(first)).filter(|line| names_an_error(line)).map(str::to_owned),
        precedes_prose: content.is_some_and(|first| !is_program(first) || page.block(first.line).is_none()),
        is_doubtful: !are_output(reader, &strays, printed),
        ..Claim::missing(end)
    }
}

/// Whether lines that the query has not printed are surely meant as its output, and are no prose.
fn are_output(reader: &Reader, lines: &[Spot], printed: &[Printed]) -> bool {
    let is_output = |&spot: &Spot| {
        let text = reader.page.rest(spot).trim();
        let is_term = !is_wordy(text) && !text.ends_with(':');
        // Outside code, even one word may be a heading or a sentence, and a mark may be markup.
        let is_bare_term = text.starts_with(|first: char| first.is_lowercase() || first.is_numeric())
            && !text.ends_with('.')
            && !text.contains(' ');
        is_like_output(text, printed)
            || is_term && (reader.page.is_code(spot.line) || is_bare_term && lines.len() <= printed.len().max(1))
    };
    lines.iter().all(is_output)
}

/// Whether a line is much like one that was printed.
pub fn is_like_output(line: &str, printed: &[Printed]) -> bool {
    let sample = |text: &str| text.trim().chars().take(LIKENESS_SAMPLE).collect::<String>();
    let line = sample(line);
    let is_like = |other: String| strsim::normalized_levenshtein(&line, &other) >= LIKE_OUTPUT;
    printed.iter().take(LIKENESS_SAMPLE).map(|other| sample(&other.text)).any(is_like)
}
