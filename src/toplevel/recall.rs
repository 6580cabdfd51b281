//! `$Name` in a query: the value that the variable had in the latest answer that showed it.
//!
//! The reader knows nothing of it. It gets a text of the same length in which each `$Name` is an ordinary variable.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::database::Module;
use crate::diagnostic::{Diagnostic, Source, Span, nearest};
use crate::engine::Machine;
use crate::error_number::ErrorNumber;
use crate::syntax::{Fixity, Lexer, Parsed, Token, TokenKind, Variable};
use crate::term::{Atom, Stored, Term};

/// One value may take this share of the memory limit, and a larger one is not kept.
const SHARE_OF_MEMORY: usize = 16;

/// `None` for a value that was too large.
#[derive(Default)]
struct Values(FxHashMap<String, Option<Stored>>);

/// A variable that an answer leaves unbound has no value, and keeps any that it had before.
pub fn remember<'a>(machine: &mut Machine, variables: impl Iterator<Item = &'a Variable>) {
    for Variable { name, term, .. } in variables {
        let (value, before) = (machine.heap.deref(*term), machine.memory_used());
        if !value.is_var() {
            let stored =
                (!value.is_compound() || machine.check_memory(before).is_ok()).then(|| machine.heap.store(value));
            let is_small = machine.memory_used().saturating_sub(before) <= machine.memory_limit() / SHARE_OF_MEMORY;
            machine.state::<Values>().0.insert(name.clone(), stored.filter(|_| is_small));
        }
    }
}

fn is_remembered(machine: &Machine, name: &str) -> bool {
    machine.peek_state::<Values>().is_some_and(|values| values.0.contains_key(name))
}

/// A query's text as the reader must get it.
pub struct Disguised {
    pub text: String,
    /// Where a `$` has been replaced.
    dollars: Vec<usize>,
}

impl Disguised {
    pub fn new(machine: &Machine, text: &str, module: Module) -> Disguised {
        let syntax = machine.database.syntax(module);
        let tokens: Vec<Token> =
            if text.contains('$') { Lexer::new(text, 0, syntax.conventions).collect() } else { Vec::new() };
        let mut recalled = Vec::new();
        for pair in tokens.windows(2) {
            if let [
                Token { kind: TokenKind::Name(sign), .. },
                Token { kind: TokenKind::Variable(name), span, is_spaced: false },
            ] = pair
                && sign.ends_with('$')
                && (!syntax.operators.is_operator(Atom::new(sign))
                    || is_prefix_only(machine, sign, module) && is_remembered(machine, name))
            {
                recalled.push((span.start - 1, *name));
            }
        }
        let words: FxHashSet<&str> = tokens.iter().map(|token| &text[token.span.start..token.span.end]).collect();
        let is_free = |letter: &char| recalled.iter().all(|(_, name)| !words.contains(&format!("{letter}{name}")[..]));
        let letter = ('A'..='Z').find(is_free).unwrap_or('_').to_string();
        let mut text = text.to_owned();
        recalled.iter().for_each(|&(dollar, _)| text.replace_range(dollar..=dollar, &letter));
        Disguised { text, dollars: recalled.into_iter().map(|(dollar, _)| dollar).collect() }
    }

    /// Gives the variables of what was read the names that were written.
    pub fn restore_names(&self, parsed: &mut Parsed) {
        for variable in parsed.variables.iter_mut().filter(|variable| self.dollars.contains(&variable.span.start)) {
            variable.name.replace_range(..1, "$");
        }
    }
}

/// SWI-Prolog's `$` is such an operator, and yet recalls a value at the prompt.
fn is_prefix_only(machine: &Machine, sign: &str, module: Module) -> bool {
    machine.database.syntax(module).operators.get(Atom::new(sign), Fixity::Infix).is_none()
}

/// The `$Name` variables of a query, each with its value.
pub struct Recalled(Vec<(Term, Term)>);

impl Recalled {
    /// A loop's body sees no variable of the query, so those that it has are bound at once. The others wait for
    /// [`Recalled::bind`], so that expansion takes nothing in their values for notation.
    pub fn find(machine: &mut Machine, source: &Source, parsed: &Parsed) -> Result<Recalled, Diagnostic> {
        let mut pairs = Vec::new();
        for Variable { name, term, span, .. } in &parsed.variables {
            let Some(name) = name.strip_prefix('$') else { continue };
            let (Values(values), heap) = machine.state_and_heap::<Values>();
            let Some(Some(stored)) = values.get(name) else { return Err(missing(values, name, source, *span)) };
            let value = heap.load(stored);
            let mut bodies = parsed.compounds().iter().filter_map(|&(part, _)| heap.parts(part, "do"));
            if bodies.any(|[_, body]| heap.variables(body).contains(term)) {
                heap.unify(*term, value);
            } else {
                pairs.push((*term, value));
            }
        }
        Ok(Recalled(pairs))
    }

    pub fn bind(self, machine: &mut Machine) {
        self.0.into_iter().for_each(|(variable, value)| _ = machine.unify(variable, value));
    }
}

fn missing(values: &FxHashMap<String, Option<Stored>>, name: &str, source: &Source, span: Span) -> Diagnostic {
    let error = Diagnostic::error(format!("${name} has no value")).at(source, span, "");
    match nearest(name, values.keys().map(String::as_str)) {
        _ if values.contains_key(name) => error.note("it was too large to keep beside the program's own memory"),
        Some(meant) => error.help(format!("did you mean `${meant}`?")),
        None => error.note(format!("no earlier answer has given {name} one")),
    }
}

/// The help for an error about an unbound variable that an earlier answer had.
pub fn hint(machine: &Machine, parsed: &Parsed, message: &Diagnostic) -> Option<String> {
    let culprit = message.title.strip_prefix(&ErrorNumber::INSTANTIATION.to_string())?;
    let is_named =
        |name: &str| culprit.split(|letter: char| !letter.is_alphanumeric() && letter != '_').any(|word| word == name);
    let Variable { name, .. } = parsed.variables.iter().rfind(|Variable { name, term, .. }| {
        machine.heap.deref(*term).is_var()
            && is_remembered(machine, name)
            && is_named(name)
            && !culprit.starts_with(&format!(" in {name} is "))
    })?;
    Some(format!("a variable lasts for one query; `${name}` is the value that {name} had in an earlier answer"))
}
