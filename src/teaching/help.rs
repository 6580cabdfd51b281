//! `help/0,1`, and the reference page that is made of the same texts.

use super::catalogue::{Entry, entries};
use super::topics;
use crate::diagnostic::nearest;
use crate::engine::{Args, Builtin, Machine, Outcome};
use crate::term::functors;

const OVERVIEW: &str = "\
A query ends in a full stop. After `More?`, `;` asks for another solution,
and `a` for all. `$X` is the value of X in the latest answer that had it.

  help(append).  help(sort/4).  the help for a predicate
  help(field).                  the predicates whose summaries have a word
  help(struct).  help(^).       a notation; also dict, dot and do
  tutorial.                     lessons on the four record notations
  [file].  [user].              load a file, or clauses that you type
  edit(p/1).  edit(file).       open your editor there, and load the changes
  explain(Goal).                what a notation expands to, and why
  show(Term).                   a record as a tree, or records as a table
  draw(Term).                   a picture of a term, with what is shared
  why_not(Goal).                where a goal fails
  trace.  spy(p/1).  notrace.   follow a query step by step
  gazprea.                      Gazprea's notation; `eclipse;` comes back
  halt.                         leave

After `local struct(point(x, y)).`, these build, read and update a point:

  P = point{x:1, y:2},  X = P.x,  Y = P ^ y,  Q = (P ^ x := 5).
";

const PAGE_HEADING: &str = "\
# Predicates

Every public predicate, by topic. `help(Name)` shows the same text, with errors and an example where there are any.
A library loads when one of its predicates is first called. In a mode, `+` is an input, `-` an output, `?` either,
and `:` a goal.

This page is generated: `UPDATE_EXPECT=1 cargo test --test teaching reference_page` writes it anew.
";

pub const TABLE: &[Builtin] = &[
    Builtin::det("help", "Lists the ways to find things out.", |machine, _| print(machine, OVERVIEW)).library(),
    Builtin::det(
        "help(+Topic)",
        "Describes a notation or the predicates of a Name or a Name/Arity, or else lists those whose summaries have the word.",
        help,
    )
    .library(),
    Builtin::det("'$reference_page'", "Prints every predicate's summary as Markdown.", reference_page),
];

fn help(machine: &mut Machine, args: Args) -> Outcome {
    let (word, arity) = if machine.heap.has_functor(args[0], functors::SLASH) {
        let functor = machine.expect_indicator(args[0])?;
        (functor.name().name(), Some(functor.arity()))
    } else if let Some(functor) = machine.heap.functor(args[0]) {
        (functor.name().name(), Some(functor.arity()))
    } else {
        (machine.expect_text(args[0])?, None)
    };
    let all = entries(machine);
    let named: Vec<&Entry> = all.iter().filter(|entry| entry.functor.name().name() == word).collect();
    let exact: Vec<&Entry> =
        named.iter().copied().filter(|entry| arity.is_none_or(|arity| entry.functor.arity() == arity)).collect();
    let text = match arity.filter(|_| !named.is_empty()) {
        None => describe(machine, word).unwrap_or_else(|| search(&all, word)),
        Some(arity) if exact.is_empty() => format!("There is no {word}/{arity}, but:\n\n{}", descriptions(&named)),
        Some(_) => descriptions(&exact),
    };
    print(machine, &text)
}

/// The help on the notation and the predicates of this name, if there are any.
pub fn describe(machine: &Machine, word: &str) -> Option<String> {
    let all = entries(machine);
    let named: Vec<&Entry> = all.iter().filter(|entry| entry.functor.name().name() == word).collect();
    let topic = topics::find(word).map(|topic| topic.text.to_owned());
    let parts: Vec<String> = topic.into_iter().chain((!named.is_empty()).then(|| descriptions(&named))).collect();
    (!parts.is_empty()).then(|| parts.join("\n"))
}

fn print(machine: &mut Machine, text: &str) -> Outcome {
    let output = machine.streams().current_output();
    machine.streams().write_prose(output, text).map(|()| true)
}

/// Neighbours that have the same text share it.
fn descriptions(entries: &[&Entry]) -> String {
    let describe = |group: &[&Entry]| {
        let templates = group.iter().map(|entry| format!("{}\n", entry.template));
        let lines = group[0].summary.lines().chain(group[0].details.lines());
        templates.chain(lines.map(|line| format!("    {line}").trim_end().to_owned() + "\n")).collect::<String>()
    };
    let groups = entries.chunk_by(|one, next| (&one.summary, &one.details) == (&next.summary, &next.details));
    groups.map(describe).collect::<Vec<String>>().join("\n")
}

fn search(all: &[Entry], word: &str) -> String {
    let sought = word.to_lowercase();
    let mentions = |text: &str| text.to_lowercase().contains(&sought);
    let found: Vec<&Entry> =
        all.iter().filter(|entry| mentions(entry.functor.name().name()) || mentions(&entry.summary)).collect();
    if found.is_empty() {
        let meant = nearest(word, all.iter().map(|entry| entry.functor.name().name()));
        let suggestion = meant.map_or_else(String::new, |meant| format!(" Did you mean `{meant}`?"));
        return format!("No built-in or library predicate is named `{word}`, and no summary has it.{suggestion}\n");
    }
    let width = found.iter().map(|entry| entry.functor.to_string().chars().count()).max().unwrap_or(0);
    let lines = found.iter().map(|entry| format!("  {:width$}  {}\n", entry.functor.to_string(), entry.summary));
    std::iter::once(format!("No predicate is named `{word}`. These mention it:\n")).chain(lines).collect()
}

fn reference_page(machine: &mut Machine, _: Args) -> Outcome {
    let mut page = PAGE_HEADING.to_owned();
    for topic in entries(machine).chunk_by(|one, next| one.topic == next.topic) {
        page += &format!("\n## {}\n\n| predicate | summary |\n|---|---|\n", topic[0].topic);
        for group in topic.chunk_by(|one, next| one.summary == next.summary) {
            let templates: Vec<String> = group.iter().map(|entry| format!("`{}`", entry.template)).collect();
            let [templates, summary] =
                [&templates.join("<br>"), &group[0].summary].map(|cell| cell.replace('|', "\\|"));
            page += &format!("| {templates} | {summary} |\n");
        }
    }
    machine.streams().print(&page).map(|()| true)
}
