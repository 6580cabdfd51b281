//! Sets a query's real answer against the page's, and works out whether and how blessing may replace the one.

use std::ops::Range;

use super::answer::{Mark, Site, Style, is_like_output, starts_answer};
use super::judge::Reason;
use super::looks::{bound_name, indentation, pieces, without_comment};
use super::page::{Revision, Venue};
use super::render::Layout;
use super::run::{EXTRA_SOLUTIONS, Run};
use super::step::{Outcome, Step};

const UNCLEAR: &str = "it is not clear where the answer ends and the prose begins";
const UNRELATED: &str = "it is not clear that the next block is this query's answer";
const NO_ERRORS: &str = "a shown answer is never replaced by an error";
const NO_HALTS: &str = "the query halts before its answer";

pub struct Difference {
    pub shown: Vec<String>,
    pub actual: Vec<String>,
    /// `Err` says why there is none, unless the reason of the failure does.
    pub revision: Result<Revision, Option<&'static str>>,
}

/// `usual` is the style of the page's last answer that had one.
pub fn difference(run: &Run, reason: Reason, usual: Option<Style>) -> Difference {
    let page = run.reader.page;
    let (steps, elision) = steps_to_show(run);
    let (shown, actual, revision) = if let Site::Comment(comment) = &run.site {
        let layout = Layout { style: Style::Swi, ..layout(run, 0..0, None, elision) };
        let actual = layout.one_liners(steps);
        let revision = comment.revision(page, run.end(), &actual);
        (comment.lines_to(run.end()), actual, revision)
    } else {
        let mut lines = run.site.start().line..run.next_line();
        // The comments that precede an answer stay above it.
        let asides = lines.clone().take_while(|&line| page.is_blank(line) || is_own_comment(page.line(line)));
        lines.start = asides.filter(|&line| !page.is_blank(line)).last().map_or(lines.start, |last| last + 1);
        let mut actual = layout(run, lines.clone(), usual, elision).lines(steps);
        if !lines.is_empty() && !page.is_blank(lines.start) && actual.first().is_some_and(String::is_empty) {
            actual.remove(0);
        }
        let text = with_comments(run, lines.clone(), actual.clone());
        (lines.clone().map(|line| page.line(line).to_owned()).collect(), actual, Some(Revision { lines, text }))
    };
    let revision = match run.steps.last().map(|step| &step.outcome) {
        _ if matches!(reason, Reason::TooLong | Reason::UnreadableQuery) => Err(None),
        Some(Outcome::Abort(_)) if run.is_answered() && !run.claims.iter().any(|claim| claim.is_error()) => {
            Err(Some(NO_ERRORS))
        }
        Some(Outcome::Halt) if run.is_answered() => Err(Some(NO_HALTS)),
        _ if matches!(run.site, Site::NextBlock(_)) && !is_surely_answer(run, reason) => Err(Some(UNRELATED)),
        _ if run.claims.iter().any(|claim| claim.is_doubtful) => Err(Some(UNCLEAR)),
        _ => revision.ok_or(Some(UNCLEAR)),
    };
    Difference { shown, actual, revision }
}

/// Whether a block after the query's is its answer, and not a formula or the like that the prose goes on to.
fn is_surely_answer(run: &Run, reason: Reason) -> bool {
    let is_asked = |name: &str| name.starts_with('_') || pieces(&run.query.text).any(|word| word == name);
    let Some((claim, step)) = run.claims.first().zip(run.steps.first()) else { return false };
    let first_line = run.reader.page.rest(run.site.start());
    match (claim.mark, bound_name(&claim.bindings)) {
        _ if reason == Reason::UnreadableAnswer => false,
        (Mark::Missing, _) => is_like_output(first_line, &step.printed) || pieces(first_line.trim()).count() == 1,
        (_, name) => name.is_none_or(is_asked),
    }
}

/// And the mark that stands for the rest, if the page has one and there is a rest.
fn steps_to_show<'run>(run: &'run Run) -> (&'run [Step], Option<Mark>) {
    let claimed = run.claims.len();
    let first = |count: usize| &run.steps[..count.min(run.steps.len())];
    let has_solutions = |count: usize| count > 0 && run.steps.get(count - 1).is_some_and(Step::is_solution);
    match run.claims.last().map(|claim| claim.mark) {
        Some(Mark::Further) if has_solutions(claimed) => (first(claimed - 1), Some(Mark::Further)),
        Some(Mark::Cut) if has_solutions(claimed - 1) => (first(claimed - 1), Some(Mark::Cut)),
        Some(Mark::Stop) => (first(claimed), None),
        _ => (first(claimed + EXTRA_SOLUTIONS), None),
    }
}

/// That of the answer's own lines; where they do not tell, the page's usual style and the prompt do.
fn layout<'page>(run: &Run<'page>, lines: Range<usize>, usual: Option<Style>, elision: Option<Mark>) -> Layout<'page> {
    let (page, prompt) = (run.reader.page, run.reader.prompt);
    let is_open_ended = run.claims.last().is_some_and(|claim| claim.mark == Mark::Stop && claim.style.is_none());
    let has_commas = run.claims.iter().any(|claim| claim.bindings.contains(",\n"));
    let style = match (run.style().filter(|&style| style != Style::Swi || !is_open_ended || has_commas), prompt.venue) {
        (Some(style), _) => style,
        (None, Venue::Current) if prompt.has_bar() => Style::Gnu,
        (None, Venue::Current) if is_open_ended => {
            usual.filter(|&usual| usual == Style::Capital).unwrap_or(Style::Bare)
        }
        (None, Venue::Current) => usual.filter(|&usual| usual != Style::Classic).unwrap_or(Style::Swi),
        (None, _) => usual.filter(|&usual| usual == Style::Eclipse7).unwrap_or(Style::Classic),
    };
    let shown = lines.clone().filter(|&line| !page.is_blank(line)).map(|line| indentation(page.line(line)));
    let shown = shown.min_by_key(|it| it.len()).map(|it| match style {
        Style::Scryer => it.get(..prompt.indentation.len()).unwrap_or(it),
        _ => it,
    });
    let has_blank = lines.clone().any(|line| page.is_blank(line));
    Layout {
        style,
        indentation: shown.unwrap_or(prompt.indentation),
        is_airy: match style {
            Style::Classic | Style::Eclipse7 => lines.is_empty() || has_blank,
            _ => has_blank && (page.is_blank(lines.start) || !matches!(style, Style::Swi | Style::Scryer)),
        },
        is_gazprea: prompt.venue == Venue::Gazprea,
        is_open_ended,
        elision,
    }
}

/// Not one that the prompt or a toplevel has written, which would be out of date.
fn is_own_comment(line: &str) -> bool {
    line.trim_start().starts_with('%') && !line.contains(" is abbreviated; ")
}

/// Each comment among the old lines keeps its distance from the end of the answer.
fn with_comments(run: &Run, lines: Range<usize>, mut text: Vec<String>) -> Vec<String> {
    let page = run.reader.page;
    let is_toplevel = |line| run.claims.iter().any(|claim| (claim.opening.line..claim.end.next_line()).contains(&line));
    let mut place = text.len();
    for index in lines.rev() {
        let line = page.line(index);
        if is_own_comment(line) {
            if !text.iter().any(|new| new.trim() == line.trim()) {
                text.insert(place, line.to_owned());
            }
            continue;
        }
        place = place.saturating_sub(1);
        let comment = &line[without_comment(line).len()..];
        if is_toplevel(index) && is_own_comment(comment) {
            match text.get_mut(place) {
                Some(new) if starts_answer(new) => new.push_str(comment),
                _ => text.push([indentation(line), comment.trim_start()].concat()),
            }
        }
    }
    text
}
