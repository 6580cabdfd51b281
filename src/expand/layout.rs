//! Goals and clauses laid out for a reader: a goal a line where one line is too long, and every variable named.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::database::Module;
use crate::engine::Machine;
use crate::nesting;
use crate::syntax::{HIGHEST_PRIORITY, TooLong, WriteOptions, Writer};
use crate::term::Term;

const WIDTH: usize = 76;
const INDENT: usize = 4;
/// A goal that is longer than this is cut short.
const MOST_BYTES: usize = 10_000;
/// A clause with more subterms than this is written as one goal.
const MOST_LAID_OUT: usize = 100_000;
const ARGUMENT_PRIORITY: u16 = 999;

/// A variable keeps its name through all that one layout writes.
pub struct Layout<'machine> {
    machine: &'machine Machine,
    module: Module,
    options: WriteOptions,
    taken: FxHashSet<String>,
    /// For each stem, the last number that was put after it.
    counters: FxHashMap<String, usize>,
}

impl<'machine> Layout<'machine> {
    pub fn new(machine: &'machine Machine, module: Module) -> Layout<'machine> {
        let options = WriteOptions { number_vars: false, ..WriteOptions::quoted() };
        Layout { machine, module, options, taken: FxHashSet::default(), counters: FxHashMap::default() }
    }

    /// Names a variable that has no name yet after `word`, with a number if that name is taken.
    pub fn suggest_name(&mut self, variable: Term, word: &str) {
        let variable = self.machine.heap.deref(variable);
        if !variable.is_var() || self.options.variable_names.get(&variable).is_some_and(|name| name != "_") {
            return;
        }
        let mut letters = word.chars();
        let stem: String = letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect();
        let mut name = stem.clone();
        while !self.taken.insert(name.clone()) {
            let counter = self.counters.entry(stem.clone()).or_default();
            *counter += 1;
            name =
                format!("{stem}{}{counter}", if stem.ends_with(|last: char| last.is_ascii_digit()) { "_" } else { "" });
        }
        self.options.variable_names.insert(variable, name);
    }

    /// Names the versions of a variable `S0`, `S1` and so on. One that was never written is called `S`.
    pub fn name_after(&mut self, version: Term, variable: Term) {
        if !variable.is_var() {
            return;
        }
        self.suggest_name(variable, "S");
        let Some(stem) = self.options.variable_names.get(&variable) else { return };
        let gap = if stem.ends_with(|last: char| last.is_ascii_digit()) { "_" } else { "" };
        let free = (0..).map(|number| format!("{stem}{gap}{number}")).find(|name| !self.taken.contains(name));
        self.suggest_name(version, &free.unwrap_or_default());
    }

    /// A goal or a clause, with every line indented. A nameless variable is `_` if it occurs once.
    pub fn goal(&mut self, goal: Term, indent: usize) -> String {
        self.name_the_rest(goal);
        // A goal that is cyclic, or shares its parts, may have no end of text.
        let has_end = self.machine.heap.tree_size(goal).is_some_and(|size| size <= MOST_LAID_OUT);
        " ".repeat(indent) + &if has_end { self.body(goal, indent) } else { self.plain(goal, ARGUMENT_PRIORITY) }
    }

    /// Texts in which variables were written without names, with the names that they have here.
    pub fn with_names(&self, texts: &[String]) -> Vec<String> {
        let is_word = |letter: char| letter.is_alphanumeric() || letter == '_';
        let named = self.options.variable_names.iter();
        let names: FxHashMap<String, &String> =
            named.map(|(&variable, name)| (self.machine.excerpt(variable, self.module), name)).collect();
        let rename = |piece: &str| {
            let word = piece.trim_end_matches(|letter| !is_word(letter));
            names.get(word).map_or_else(|| piece.to_owned(), |name| format!("{name}{}", &piece[word.len()..]))
        };
        texts.iter().map(|text| text.split_inclusive(|letter| !is_word(letter)).map(rename).collect()).collect()
    }

    fn name_the_rest(&mut self, term: Term) {
        let (heap, mut occurrences) = (&self.machine.heap, FxHashMap::<Term, usize>::default());
        heap.count_variables(term, &mut occurrences);
        self.taken.insert("V".to_owned());
        for variable in heap.variables(term) {
            if occurrences.get(&variable) > Some(&1) {
                self.suggest_name(variable, "V");
            }
            self.options.variable_names.entry(variable).or_insert_with(|| "_".to_owned());
        }
    }

    fn line(&mut self, term: Term, priority: u16, most_bytes: usize) -> Result<String, TooLong> {
        (self.options.priority, self.options.max_bytes) = (priority, most_bytes);
        Writer::write(&self.machine.heap, term, self.machine.database.syntax(self.module), &self.options)
    }

    fn plain(&mut self, term: Term, priority: u16) -> String {
        self.line(term, priority, MOST_BYTES).unwrap_or_else(|TooLong(start)| start + "...")
    }

    /// The text that starts at column `indent`; its later lines have their indentation.
    fn body(&mut self, body: Term, indent: usize) -> String {
        let heap = &self.machine.heap;
        let is_construct = matches!(heap.shape(body), Some((";" | "->" | "*->" | "do", 2)));
        let one_line = self.line(body, if is_construct { ARGUMENT_PRIORITY } else { HIGHEST_PRIORITY }, WIDTH);
        let Ok(_level) = nesting::enter() else { return self.plain(body, HIGHEST_PRIORITY) };
        match (one_line, heap.shape(body)) {
            (Ok(line), _) if indent + line.chars().count() <= WIDTH => line,
            (_, Some((neck @ (":-" | "-->"), 2))) => {
                let head = self.plain(heap.arg(body, 0), ARGUMENT_PRIORITY);
                format!("{head} {neck}{}{}", new_line(indent + INDENT), self.body(heap.arg(body, 1), indent + INDENT))
            }
            (_, Some((",", 2))) => match heap.conjuncts(body) {
                Some(goals) => {
                    let goals: Vec<String> = goals.into_iter().map(|goal| self.body(goal, indent)).collect();
                    goals.join(&format!(",{}", new_line(indent)))
                }
                None => self.plain(body, HIGHEST_PRIORITY),
            },
            _ if is_construct => format!("(   {}{})", self.branches(body, indent), new_line(indent)),
            _ => self.plain(body, HIGHEST_PRIORITY),
        }
    }

    /// The inside of a bracketed construct, with its operators in the bracket's column.
    fn branches(&mut self, mut construct: Term, indent: usize) -> String {
        let (heap, mut text) = (&self.machine.heap, String::new());
        while let Some([branch, rest]) = heap.parts(construct, ";") {
            text += &format!("{}{};   ", self.branch(branch, indent), new_line(indent));
            construct = rest;
        }
        text + &self.branch(construct, indent)
    }

    fn branch(&mut self, branch: Term, indent: usize) -> String {
        let heap = &self.machine.heap;
        let Some((operator @ ("->" | "*->" | "do"), 2)) = heap.shape(branch) else {
            return self.body(branch, indent + INDENT);
        };
        let [first, second] = [0, 1].map(|index| self.body(heap.arg(branch, index), indent + INDENT));
        format!("{first}{}{operator:INDENT$}{second}", new_line(indent))
    }
}

/// Indentation stops at the right margin, or a deep goal's text would grow with the square of its depth.
fn new_line(indent: usize) -> String {
    format!("\n{:1$}", "", indent.min(WIDTH))
}
