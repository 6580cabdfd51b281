//! Checks one page whole: its dialect, its replay, a second look if it fails, and what it seems to mean but is not run.

use std::ops::ControlFlow;
use std::rc::Rc;

use super::judge::Reason;
use super::looks::{ends_clause, ends_operand, is_wordy, tokens};
use super::options::Options;
use super::page::{Marker, Page, Venue};
use super::replay::{Checked, Omissions, Verdict, replay};
use crate::diagnostic::Diagnostic;
use crate::dialects;
use crate::toplevel::Setup;

/// The dialect that most pages with the prompt `?-` are written for.
const LIKELY_DIALECT: &str = "swi";
/// How many lines a warning lists.
const MOST_LISTED: usize = 20;

pub struct Review {
    pub queries: Vec<Checked>,
    pub warnings: Vec<Diagnostic>,
}

/// The options with the dialect that the page names, if it names one.
pub fn options_for(page: &Page, options: &Options) -> Result<Options, Diagnostic> {
    let mut chosen = None;
    for (line, marker) in page.markers(0..page.len()) {
        let Marker::Dialect(name) = marker else { continue };
        let error = |text: String| Diagnostic::error(format!("{}:{}: {text}", page.name(), page.number(*line)));
        let known = || format!("the dialects are {}", dialects::names().collect::<Vec<_>>().join(", "));
        let dialect =
            dialects::named(name).ok_or_else(|| error(format!("there is no dialect `{name}`")).help(known()))?;
        if chosen.replace(dialect).is_some_and(|first| first.rules.name != dialect.rules.name) {
            return Err(error("a page has one dialect, and this one names a second".to_owned()));
        }
    }
    Ok(with_dialect(options, chosen.unwrap_or(options.setup.dialect)))
}

fn with_dialect(options: &Options, dialect: &'static dialects::Dialect) -> Options {
    Options { setup: Setup { dialect, ..options.setup.clone() }, ..options.clone() }
}

/// An error is that of a file given with `-f`.
pub fn review(page: &Rc<Page>, options: &Options) -> Result<Review, Diagnostic> {
    let (mut queries, mut warnings) = (Vec::new(), Vec::new());
    let replayed = replay(page, options, &Omissions::default(), &mut |checked| {
        queries.push(checked);
        ControlFlow::Continue(())
    })?;
    if replayed.has_programs
        && queries.iter().any(|query| reason(query).is_some())
        && let Some(without) = passes_without_programs(page, options)
    {
        let warning = Diagnostic::warning(format!("{} passes only if its program blocks are not loaded", page.name()));
        warnings.push(warning.help("mark a block as another language to keep it from loading"));
        queries = without;
    }
    if !options.should_bless {
        suggest_dialect(page, options, &mut queries);
    }
    warnings.extend(unknown_markers(page).chain(passed_over(page, &queries)));
    Ok(Review { queries, warnings })
}

fn reason(query: &Checked) -> Option<Reason> {
    if let Verdict::Failed(failure) = &query.verdict { Some(failure.reason) } else { None }
}

/// A page may show a program for the reader alone, such as a wrong one, or one that its queries then build.
fn passes_without_programs(page: &Rc<Page>, options: &Options) -> Option<Vec<Checked>> {
    let mut queries = Vec::new();
    let replayed = replay(page, options, &Omissions { programs: true, prompts: Vec::new() }, &mut |checked| {
        let has_failed = reason(&checked).is_some();
        queries.push(checked);
        if has_failed { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    (replayed.is_ok() && queries.iter().all(|query| reason(query).is_none())).then_some(queries)
}

/// Replays the page in the other dialect, as far as the last failure that it could explain.
fn suggest_dialect(page: &Rc<Page>, options: &Options, queries: &mut [Checked]) -> Option<()> {
    let has_named = page.markers(0..page.len()).iter().any(|(_, marker)| matches!(marker, Marker::Dialect(_)));
    let is_chosen = has_named || options.setup.dialect.rules.name != dialects::BASE.rules.name;
    let dialect = dialects::named(LIKELY_DIALECT).filter(|_| !is_chosen)?;
    let is_explicable = |query: &Checked| {
        reason(query).is_some_and(|reason| !matches!(reason, Reason::TooLong | Reason::Unanswered))
            && page.prompt(query.line).is_some_and(|prompt| prompt.venue == Venue::Current)
    };
    let last = queries.iter().rfind(|query| is_explicable(query))?.line;
    let prompts = queries.iter().filter(|query| query.time >= options.timeout).map(|query| query.line).collect();
    let advice = format!("use `--dialect {LIKELY_DIALECT}`, or put `reclipse: dialect {LIKELY_DIALECT}` in a comment");
    let mut on_query = |other: Checked| {
        let same = queries.iter_mut().find(|query| (query.line, &query.query) == (other.line, &other.query));
        if let (Some(Checked { verdict: Verdict::Failed(failure), .. }), Verdict::Passed) = (same, &other.verdict) {
            failure.notes.push(format!("it passes with SWI-Prolog's meanings: {advice}"));
        }
        if other.line < last { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    };
    let omissions = Omissions { programs: false, prompts };
    replay(page, &with_dialect(options, dialect), &omissions, &mut on_query).ok().map(drop)
}

fn unknown_markers(page: &Page) -> impl Iterator<Item = Diagnostic> {
    page.markers(0..page.len()).iter().filter_map(|(line, marker)| {
        let Marker::Unknown(text) = marker else { return None };
        let warning =
            Diagnostic::warning(format!("{}:{}: there is no marker `{text}`", page.name(), page.number(*line)));
        Some(warning.help("the markers are `skip`, `any-order` and `dialect NAME`"))
    })
}

/// Names the lines that look like queries and have not been run.
fn passed_over(page: &Page, queries: &[Checked]) -> Option<Diagnostic> {
    let is_taken = |line: usize| {
        let later = queries.partition_point(|query| query.line <= line);
        later.checked_sub(1).is_some_and(|index| line < queries[index].end)
    };
    let lines = (0..page.len())
        .filter(|&line| looks_like_query(page.line(line), page.block(line).is_some()) && !is_taken(line));
    let numbers: Vec<String> = lines.map(|line| page.number(line).to_string()).collect();
    let (first, others) = numbers.split_first()?;
    let warning = Diagnostic::warning(format!("{}:{first}: this looks like a query, but is not run", page.name()));
    let listed = others[..others.len().min(MOST_LISTED)].join(", ");
    let warning = match others.len() {
        0 => warning,
        1 => warning.note(format!("the same goes for line {listed}")),
        2..=MOST_LISTED => warning.note(format!("the same goes for lines {listed}")),
        count => warning.note(format!("the same goes for lines {listed} and {} more", count - MOST_LISTED)),
    };
    Some(warning.help("a query is run if its prompt starts a line of a code block"))
}

/// A prompt and a goal with its full stop. In code, `?-` after a head is the neck of a matching clause.
fn looks_like_query(line: &str, is_code: bool) -> bool {
    let Some((before, after)) =
        ["?- ", "[eclipse]: ", "[eclipse 1]: "].iter().find_map(|prompt| line.split_once(prompt))
    else {
        return false;
    };
    let is_neck = is_code && !before.contains('%') && tokens(before).last().is_some_and(|last| ends_operand(&last));
    let goal = after.split('`').next().unwrap_or(after).trim();
    // One capitalised word stands for any goal.
    let is_placeholder =
        goal.trim_end_matches('.').chars().all(char::is_alphabetic) && goal.starts_with(char::is_uppercase);
    let is_goal = goal.starts_with(|first: char| first.is_alphanumeric() || "[(\\".contains(first));
    let is_sentence = is_wordy(&goal.split(' ').take(2).collect::<Vec<_>>().join(" "));
    !is_neck
        && !is_sentence
        && is_goal
        && !is_placeholder
        && (ends_clause(goal) || [").", ". ", ".}", ".|"].iter().any(|end| goal.contains(end)))
}
