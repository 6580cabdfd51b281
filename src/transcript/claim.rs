//! Reads what a page claims about one step of a query: its output, its bindings, and how it ends.
//!
//! ```text
//! ours                    ECLiPSe 7's                                   SWI-Prolog's
//! X = 1     More? (;)     X = 1                                         X = 1 ;
//!                         Yes (0.00s cpu, solution 1, maybe more) ? ;   false.
//! no (more) solution.     No (0.00s cpu)
//! ```

use super::compare::Renaming;
use super::page::{Page, Venue};
use super::tape::{Channel, Printed};
use crate::syntax::{Conventions, Lexer, TokenKind};
use crate::toplevel::answer::{ABORT, MORE, NO, YES};

pub const SWI_ERROR: &str = "ERROR:";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Classic,
    Eclipse7,
    Swi,
}

/// How a step ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    /// A solution, and there is no other.
    Last,
    /// A solution, after which the next was asked for.
    More,
    /// A solution, after which none was asked for.
    Stop,
    No,
    Abort,
    /// The page does not say.
    Missing,
}

pub struct Claim {
    /// Whether the page shows the output that there was, and no other.
    pub shows_output: bool,
    /// Whether it shows the first line of the last message that there was.
    pub shows_error: bool,
    pub bindings: String,
    pub mark: Mark,
    pub style: Option<Style>,
    /// Whether text follows that is neither part of it nor a comment.
    pub precedes_prose: bool,
    /// Just past its last line.
    pub end: usize,
}

/// How far a page shows what was printed.
pub struct Followed {
    /// Just past the last line that matched.
    pub next: usize,
    is_whole: bool,
    shows_message: bool,
    shows_error: bool,
}

/// A line that ends a step.
struct Verdict<'page> {
    line: usize,
    /// What of the line belongs to the bindings.
    rest: &'page str,
    /// `More` only if the line itself shows the `;`.
    mark: Mark,
    style: Style,
}

/// Matches printed lines with those of the page from `start` on. Messages that the page leaves out do no harm.
pub fn follow(page: &Page, start: usize, printed: &[Printed]) -> Followed {
    let mut followed = Followed { next: start, is_whole: true, shows_message: false, shows_error: false };
    let mut renaming = Renaming::default();
    for Printed { channel, text } in printed.iter().filter(|line| !is_noise(&line.text)) {
        let mut is_same = |shown: &str| match channel {
            Channel::Output => renaming.are_same_lines(shown.trim(), text.trim()),
            Channel::Message => Renaming::are_same_messages(shown.trim().trim_start_matches(SWI_ERROR), text),
        };
        let found = (followed.next..page.len())
            .map(|index| (index, is_same(page.line(index))))
            .find(|&(index, is_same)| is_same || !followed.passes_over(page.line(index)))
            .and_then(|(index, is_same)| is_same.then_some(index));
        followed.next = found.map_or(followed.next, |index| index + 1);
        match channel {
            Channel::Output if found.is_none() => return Followed { is_whole: false, ..followed },
            Channel::Message if !is_explanation(text) => {
                followed.shows_error = found.is_some();
                followed.shows_message |= found.is_some();
            }
            _ => {}
        }
    }
    followed
}

impl Followed {
    fn passes_over(&self, line: &str) -> bool {
        let line = line.trim();
        is_noise(line) || line.starts_with('%') || self.shows_message && is_explanation(line)
    }
}

impl Claim {
    pub fn read(page: &Page, start: usize, venue: Venue, printed: &[Printed]) -> Claim {
        let followed = follow(page, start, printed);
        let content = page.reach(followed.next).find(|&index| !followed.passes_over(page.line(index)));
        let verdict = content.and_then(|first| find_verdict(page, first, venue, followed.is_whole));
        let Some((first, verdict)) = content.zip(verdict) else {
            return Claim::unfinished(page, venue, printed, &followed, content);
        };
        let is_abort = verdict.mark == Mark::Abort;
        let bindings_start = (first..=verdict.line).find(|&index| !is_abort && starts_binding(page.line(index)));
        let lines = (bindings_start.unwrap_or(verdict.line)..verdict.line).map(|index| page.line(index));
        let bindings = lines.chain([verdict.rest]).collect::<Vec<_>>().join("\n");
        let is_clean =
            bindings_start.unwrap_or(verdict.line) == first && !page.line(first).trim().starts_with(SWI_ERROR);
        let (mark, end) = verdict.resolve(page, bindings_start.is_some());
        Claim {
            shows_output: followed.is_whole && (is_clean || is_abort && followed.shows_error),
            shows_error: followed.shows_error,
            bindings,
            mark,
            style: Some(verdict.style),
            precedes_prose: false,
            end,
        }
    }

    /// No line ends the step, so what follows its output is prose, unless its place on the page says otherwise.
    fn unfinished(
        page: &Page,
        venue: Venue,
        printed: &[Printed],
        followed: &Followed,
        content: Option<usize>,
    ) -> Claim {
        let paragraph_end = |start| start + page.reach(start).take_while(|&index| !page.is_blank(index)).count();
        let stray_end = content.and_then(|first| {
            let touches = first < paragraph_end(followed.next);
            let is_answer = if venue == Venue::Gazprea { touches } else { page.is_fenced(first) };
            if is_answer || starts_binding(page.line(first)) {
                return Some(paragraph_end(first));
            }
            // Wrong output may run straight into prose, which blessing must not take with it.
            (touches && !followed.is_whole).then(|| paragraph_end(first).min(first + printed.len()))
        });
        let explanation =
            page.reach(followed.next).take_while(|&at| followed.shows_message && is_explanation(page.line(at).trim()));
        Claim {
            shows_output: followed.is_whole && stray_end.is_none(),
            shows_error: followed.shows_error,
            bindings: String::new(),
            mark: Mark::Missing,
            style: None,
            precedes_prose: content.is_some(),
            end: stray_end.unwrap_or_else(|| followed.next + explanation.count()),
        }
    }
}

/// The first line from `first` on that ends a step. SWI-Prolog's endings look like prose and like the ends of
/// values, so they count only after its prompt, or where no other style's is in reach.
fn find_verdict<'page>(page: &'page Page, first: usize, venue: Venue, is_output_whole: bool) -> Option<Verdict<'page>> {
    let may_be_prose = venue == Venue::Gazprea || venue == Venue::Current && is_output_whole && !page.is_fenced(first);
    let lines = || page.reach(first).take_while(move |&index| !may_be_prose || !page.is_blank(index));
    let any_style = || {
        let mut is_in_bindings = false;
        lines().find_map(|index| {
            is_in_bindings |= starts_binding(page.line(index));
            eclipse_verdict(page, index).or_else(|| swi_verdict(page, index, is_in_bindings))
        })
    };
    let eclipse = || lines().find_map(|index| eclipse_verdict(page, index));
    match venue {
        Venue::Current => any_style().or_else(|| {
            // The graphical ECLiPSe has this prompt too, and puts blank lines inside an answer.
            page.reach(first).find_map(|index| eclipse_verdict(page, index))
        }),
        Venue::Module(_) => eclipse().or_else(any_style),
        Venue::Gazprea => eclipse(),
    }
}

fn eclipse_verdict(page: &Page, line: usize) -> Option<Verdict<'_>> {
    let text = without_comment(page.line(line));
    let offer = |reply: &str| if reply.trim_end().ends_with(';') { Mark::More } else { Mark::Stop };
    let verdict = |rest, mark, style| Some(Verdict { line, rest, mark, style });
    if let Some((rest, reply)) = text.rsplit_once(MORE).filter(|(_, reply)| matches!(reply.trim(), "" | ";")) {
        return verdict(rest, offer(reply), Style::Classic);
    }
    let timed = text.split_once(" (").and_then(|(word, rest)| Some((word, rest.split_once(')')?)));
    match (text, timed.filter(|(_, (remarks, _))| remarks.contains("cpu"))) {
        (YES, _) => verdict("", Mark::Last, Style::Classic),
        (NO | "no.", _) => verdict("", Mark::No, Style::Classic),
        (ABORT, _) => verdict("", Mark::Abort, Style::Classic),
        (_, Some(("No", _))) => verdict("", Mark::No, Style::Eclipse7),
        (_, Some(("Yes", (remarks, "")))) if !remarks.ends_with("maybe more") => {
            verdict("", Mark::Last, Style::Eclipse7)
        }
        (_, Some(("Yes" | "More", (_, reply)))) => verdict("", offer(reply), Style::Eclipse7),
        _ => None,
    }
}

fn swi_verdict(page: &Page, line: usize, is_in_bindings: bool) -> Option<Verdict<'_>> {
    let text = without_comment(page.line(line));
    let verdict = |rest, mark| Some(Verdict { line, rest, mark, style: Style::Swi });
    if text == "false." {
        return verdict("", Mark::No);
    } else if text.starts_with(SWI_ERROR) {
        return verdict("", Mark::Abort);
    }
    let endings = [(";", Mark::More), (" .", Mark::Stop), (".", Mark::Last)];
    match endings.into_iter().find_map(|(ending, mark)| Some((text.strip_suffix(ending)?.trim_end(), mark)))? {
        ("true", mark) => verdict("", mark),
        (rest, mark) => verdict(rest, mark).filter(|_| is_in_bindings),
    }
}

impl Verdict<'_> {
    /// The mark and the end of the step, given what comes after this line.
    fn resolve(&self, page: &Page, has_bindings: bool) -> (Mark, usize) {
        let after = self.line + 1;
        match (self.mark, self.style) {
            (Mark::Abort, Style::Swi) => {
                let errors = page.reach(after).take_while(|&index| page.line(index).trim().starts_with(SWI_ERROR));
                (Mark::Abort, after + errors.count())
            }
            // A binding right after the full stop is a further claim, and no prose.
            (Mark::Last, Style::Swi) if starts_binding(page.line(after)) => (Mark::More, after),
            // The key that was pressed leaves no trace, but for what follows it.
            (Mark::Stop, Style::Classic | Style::Eclipse7) => {
                match page.reach(after).find_map(|index| eclipse_verdict(page, index)) {
                    None => (Mark::Stop, after),
                    Some(Verdict { line, mark: Mark::Last, style: Style::Classic, .. })
                        if line == after || has_bindings && (after..line).all(|index| page.is_blank(index)) =>
                    {
                        (Mark::Stop, line + 1)
                    }
                    Some(_) => (Mark::More, after),
                }
            }
            (mark, _) => (mark, after),
        }
    }
}

/// Whether the clauses after a `[user].` that shows no `end_of_file.` stop before this line.
pub fn follows_clauses(page: &Page, line: usize) -> bool {
    let text = page.line(line).trim();
    let is_message = ["warning: ", "syntax error: "].iter().any(|start| text.starts_with(start));
    is_load_message(text) || is_message || eclipse_verdict(page, line).or(swi_verdict(page, line, false)).is_some()
}

fn starts_binding(line: &str) -> bool {
    let mut kinds = Lexer::new(line, 0, Conventions::ECLIPSE).map(|token| token.kind);
    matches!(kinds.next(), Some(TokenKind::Variable(_)))
        && matches!(kinds.next(), Some(TokenKind::Name(name)) if name.starts_with('='))
}

fn without_comment(line: &str) -> &str {
    let end = Lexer::new(line, 0, Conventions::ECLIPSE).last().map_or(0, |last| last.span.end);
    line[..end].trim()
}

/// What differs from run to run, or from system to system, and means nothing.
fn is_noise(line: &str) -> bool {
    const STARTS: &[&str] = &["WARNING:", "Warning:", "Aborting execution"];
    const TIMINGS: &[&str] = &["%", "Success", "Failure"];
    let line = line.trim();
    let is_timing = TIMINGS.iter().any(|start| line.starts_with(start))
        && [" cpu", " CPU", " seconds", " times = "].iter().any(|unit| line.contains(unit));
    line.is_empty() || is_timing || is_load_message(line) || STARTS.iter().any(|start| line.starts_with(start))
}

/// As `user compiled 40 bytes in 0.00 seconds` or `% lists.pl compiled 0.00 sec, 2 clauses`.
fn is_load_message(line: &str) -> bool {
    let is_timed = |rest: &str| {
        let number = rest.split_once(" sec").and_then(|(before, _)| before.rsplit(' ').next());
        number.is_some_and(|number| number.parse::<f64>().is_ok())
    };
    [" compiled ", " loaded "].iter().any(|verb| line.split_once(verb).is_some_and(|(_, rest)| is_timed(rest)))
}

/// Whether a line of a message is one of those after its first.
pub fn is_explanation(line: &str) -> bool {
    let after_number = line.trim_start_matches(|letter: char| letter.is_ascii_digit());
    line.starts_with(' ') && !line.trim().is_empty()
        || ["-->", "= note", "= help", "..."].iter().any(|start| line.starts_with(start))
        || after_number.trim_start().starts_with('|')
}
