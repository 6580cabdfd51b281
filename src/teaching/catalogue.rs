//! Every public predicate with its help text, from the tables of built-ins and the comments of the libraries.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::builtins;
use crate::engine::{Builtin, Machine};
use crate::loader::{self, Documented};
use crate::term::Functor;

/// The built-ins of the engine and of the prompt, which are in none of the tables below.
const FIRST_TOPIC: &str = "Control and the prompt";
const TOPICS: &[(&str, &[&[Builtin]])] = &[
    ("Structs, dicts and JSON", builtins::records::TABLES),
    ("Explaining, help and tracing", super::TABLES),
    ("Terms, arithmetic and clauses", builtins::core::TABLES),
    ("Loops, lists and all solutions", builtins::control::TABLES),
    ("Text", builtins::text::TABLES),
    ("Input and output", builtins::io::TABLES),
    ("Modules and declarations", builtins::modules::TABLES),
    ("Loading", loader::TABLES),
    ("Storage", builtins::storage::TABLES),
    ("Flags, events and the system", builtins::system::TABLES),
];

const BACKTRACKS: &str = "It may have further solutions on backtracking.\n";

pub struct Entry {
    pub functor: Functor,
    /// The name and the modes.
    pub template: &'static str,
    pub summary: String,
    /// Errors and an example, if it has them.
    pub details: String,
    pub topic: String,
}

/// Topic by topic, the libraries last.
pub fn entries(machine: &Machine) -> Vec<Entry> {
    let mut topics = FxHashMap::default();
    for (index, (_, tables)) in TOPICS.iter().enumerate() {
        topics.extend(tables.iter().copied().flatten().map(|builtin| (builtin.template, index)));
    }
    let mut built_in: Vec<&Builtin> = machine.builtins().iter().filter(|builtin| builtin.is_public()).collect();
    built_in.sort_by_key(|builtin| topics.get(builtin.template));
    let built_in = built_in.into_iter().map(|builtin| Entry {
        functor: builtin.functor(),
        template: builtin.template,
        summary: builtin.summary.to_owned(),
        details: format!("{}{}", if builtin.is_nondeterministic { BACKTRACKS } else { "" }, builtin.details),
        topic: topics.get(builtin.template).map_or(FIRST_TOPIC, |&index| TOPICS[index].0).to_owned(),
    });
    let mut seen = FxHashSet::default();
    let all = built_in.chain(loader::documented().map(from_comment));
    all.filter(|entry| !entry.functor.name().name().starts_with('$') && seen.insert(entry.functor)).collect()
}

/// A comment's summary is its first lines, up to one that ends a sentence.
fn from_comment(Documented { library, functor, header, comment }: Documented) -> Entry {
    let lines = comment.lines().map(|line| line.strip_prefix("%  ").unwrap_or_else(|| line.trim_start_matches('%')));
    let lines: Vec<&str> = lines.collect();
    let (summary, details) =
        lines.split_at(lines.iter().position(|line| line.ends_with('.')).map_or(lines.len(), |last| last + 1));
    let opening = summary.join(" ");
    let (summary, errors) = opening.split_at(opening.find(" Errors: ").unwrap_or(opening.len()));
    let errors = Some(errors.trim_start()).filter(|errors| !errors.is_empty());
    Entry {
        functor,
        template: header.rsplit_once(" is ").map_or(header, |(template, _)| template),
        summary: summary.to_owned(),
        details: errors.iter().chain(details).copied().collect::<Vec<&str>>().join("\n"),
        topic: format!("Library {library}"),
    }
}
