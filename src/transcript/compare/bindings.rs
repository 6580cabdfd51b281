//! Compares the bindings that a page shows with those of a solution.
//!
//! The page's are taken as equations, so that `X = Y, Y = 1` says what `X = 1, Y = 1` does.

use rustc_hash::FxHashMap;

use super::constraints::{Domain, announces_delayed_goals, starts_constraint, stated_domain, take_domains};
use super::handles::without_addresses;
use super::terms::{Strings, match_terms};
use super::text::{ELLIPSIS, Renaming};
use crate::database::Module;
use crate::engine::Machine;
use crate::expand::Expander;
use crate::syntax::{Conventions, Lexer, Reader, TokenKind};
use crate::term::Term;
use crate::transcript::looks::{bound_name, nesting};
use crate::transcript::step::Found;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Agreement {
    Same,
    Values,
    Domains,
    DelayedGoals,
    Unreadable,
}

/// An answer's text, taken apart.
#[derive(Default)]
struct Written {
    equations: Vec<(String, String)>,
    domains: Vec<(String, Domain)>,
    has_delayed_goals: bool,
    /// Whether dots stand for the bindings that it leaves out.
    is_partial: bool,
}

/// What an answer's text comes to.
struct Solved {
    /// The list of the values of the query's variables.
    values: Term,
    domains: Vec<(Term, Domain)>,
}

/// What, if anything, differs.
pub fn compare_bindings(
    shown: &str,
    strings: Strings,
    found: &Found,
    machine: &mut Machine,
    module: Module,
) -> Agreement {
    let shown = shown.replace('…', ELLIPSIS);
    let Some(shown) = Written::read(&shown, &found.names, machine.database.conventions(module)) else {
        return Agreement::Unreadable;
    };
    let mut names: Vec<&String> = shown.equations.iter().map(|(name, _)| name).collect();
    names.sort_unstable();
    // SWI-Prolog may give a name of its own to a part of a value, but `_` must begin it.
    let is_known = |name: &&String| found.names.contains(name) || name.starts_with('_');
    if names.windows(2).any(|pair| pair[0] == pair[1]) || !names.iter().all(is_known) {
        return Agreement::Values;
    }
    let agreement = match shown.is_written_as(found) {
        true => Agreement::Same,
        false => machine.with_scratch(|machine| shown.compare_terms(strings, found, machine, module)),
    };
    match agreement {
        Agreement::Same if shown.has_delayed_goals == found.delayed.is_empty() => Agreement::DelayedGoals,
        agreement => agreement,
    }
}

impl Written {
    /// `None` if the text holds anything but bindings and constraints.
    fn read(text: &str, variables: &[String], conventions: Conventions) -> Option<Written> {
        let (text, is_partial) = text.strip_prefix(ELLIPSIS).map_or((text, false), |rest| (rest, true));
        let before_goals = text.split_inclusive('\n').take_while(|line| !announces_delayed_goals(line));
        let length: usize = before_goals.map(str::len).sum();
        let mut written = Written { has_delayed_goals: length < text.len(), is_partial, ..Written::default() };
        for mut item in items(&text[..length], conventions)? {
            if bound_name(item).is_none() {
                let domain = stated_domain(item);
                written.has_delayed_goals |= domain.is_none();
                written.domains.extend(domain);
            }
            while let Some(name) = bound_name(item) {
                let value = item.split_once('=')?.1.trim();
                // `X = Y = 2` is a chain.
                let link = bound_name(value).filter(|link| variables.iter().any(|known| known == link));
                written.equations.push((name.to_owned(), link.unwrap_or(value).to_owned()));
                item = link.map_or("", |_| value);
            }
        }
        Some(written)
    }

    /// For values that do not read back, such as those that the prompt abbreviates.
    fn is_written_as(&self, found: &Found) -> bool {
        let mut renaming = Renaming::strict();
        (self.equations.len(), self.domains.len()) == (found.bindings.len(), 0)
            && found.bindings.iter().all(|binding| {
                let mut shown = self.equations.iter().filter(|(name, _)| *name == binding.name);
                shown.any(|(_, value)| renaming.are_same_lines(value, &binding.value))
            })
    }

    fn compare_terms(&self, strings: Strings, found: &Found, machine: &mut Machine, module: Module) -> Agreement {
        let is_shown = |name: &str| self.equations.iter().any(|(shown, _)| shown == name);
        let visible = found.bindings.iter().map(|binding| &binding.name[..]);
        let visible: Vec<&str> = visible.filter(|name| !self.is_partial || is_shown(name)).collect();
        let is_compared = |name: &str| visible.contains(&name) || is_shown(name);
        let actual = machine.heap.load(&found.values);
        let actual = found.names.iter().zip(machine.heap.list_items(actual).unwrap_or_default());
        let (names, actual): (Vec<&str>, Vec<Term>) =
            actual.map(|(name, value)| (&name[..], value)).filter(|(name, _)| is_compared(name)).unzip();
        let Some(shown) = self.solve(&names, machine, module) else { return Agreement::Unreadable };
        let actual = machine.heap.list(&actual);
        if match_terms(&mut machine.heap, shown.values, actual, strings).is_none() {
            return Agreement::Values;
        }
        // The domains are read off both texts, so that no solver need be known here.
        let equations = found.bindings.iter().map(|binding| (binding.name.clone(), binding.value.clone()));
        let ours = Written { equations: equations.collect(), ..Written::default() };
        let are_same = match self.solve(&visible, machine, module).zip(ours.solve(&visible, machine, module)) {
            Some((shown, ours)) => shown.has_domains_of(&ours, strings, machine),
            None => shown.domains.is_empty(),
        };
        if are_same { Agreement::Same } else { Agreement::Domains }
    }

    fn solve(&self, names: &[&str], machine: &mut Machine, module: Module) -> Option<Solved> {
        let mut domains = self.domains.clone();
        let mut plain = |value: &str| format!("({}\n)", without_addresses(&take_domains(value, &mut domains)));
        let (left, right): (Vec<&str>, Vec<String>) =
            self.equations.iter().map(|(name, value)| (&name[..], plain(value))).unzip();
        let (constrained, domains): (Vec<String>, Vec<Domain>) = domains.into_iter().unzip();
        let names: Vec<&str> = names.iter().map(|name| name.trim_start_matches('$')).collect();
        let lists = [names.join(", "), left.join(", "), right.join(", "), constrained.join(", ")];
        let text = format!("'$answer'([{}]).", lists.join("], ["));
        let parsed = Reader::new(&text, 0).read(&mut machine.heap, machine.database.syntax(module)).ok()??;
        let expanded = Expander::new(machine, module).term(parsed.term).ok()?;
        let [values, left, right, constrained] = machine.heap.parts(expanded, "$answer")?;
        machine.unify(left, right).then_some(())?;
        Some(Solved { values, domains: machine.heap.list_items(constrained)?.into_iter().zip(domains).collect() })
    }
}

impl Solved {
    /// Each variable that the page shows has its own domain there, wherever that is stated, and no other.
    fn has_domains_of(&self, actual: &Solved, strings: Strings, machine: &mut Machine) -> bool {
        if self.domains.is_empty() && actual.domains.is_empty() {
            return true;
        }
        let Some(pairs) = match_terms(&mut machine.heap, self.values, actual.values, strings) else { return false };
        let real: FxHashMap<Term, &Domain> =
            actual.domains.iter().map(|(variable, domain)| (*variable, domain)).collect();
        self.domains.iter().all(|(variable, _)| variable.is_var())
            && pairs.iter().all(|(shown, variable)| {
                let mut stated = self.domains.iter().filter(|(other, _)| other == shown).map(|it| &it.1).peekable();
                stated.peek().is_some() == real.contains_key(variable)
                    && stated.all(|it| real.get(variable) == Some(&it))
            })
    }
}

/// Each binding or constraint that starts a line or follows a comma, outside brackets. `None` if text precedes the first.
fn items(text: &str, conventions: Conventions) -> Option<Vec<&str>> {
    let mut items: Vec<std::ops::Range<usize>> = Vec::new();
    let (mut depth, mut previous_end, mut follows_comma) = (0, 0, true);
    for token in Lexer::new(text, 0, conventions) {
        let is_at_start = depth <= 0 && (follows_comma || text[previous_end..token.span.start].contains('\n'));
        (previous_end, follows_comma) = (token.span.end, matches!(token.kind, TokenKind::Punctuation(',')));
        depth += nesting(&token);
        let rest = &text[token.span.start..];
        if is_at_start && (bound_name(rest).is_some() || rest.lines().next().is_some_and(starts_constraint)) {
            items.push(token.span.start..token.span.end);
        } else if !follows_comma || depth > 0 {
            items.last_mut()?.end = token.span.end;
        }
    }
    Some(items.into_iter().map(|item| &text[item]).collect())
}

#[cfg(test)]
mod tests {
    use std::io;

    use super::{Agreement, Found, Strings, compare_bindings};
    use crate::streams::Streams;
    use crate::toplevel::answer::Binding;
    use crate::toplevel::{Session, Setup};

    /// Against a solution with two unbound variables, `X` and `Y`, that the prompt writes with these domains.
    fn compare(shown: &str, domains: [&str; 2], delayed: &[&str]) -> Agreement {
        let streams = Streams::new(Box::new(io::empty()), Box::new(io::sink()), Box::new(io::sink()));
        let mut session = Session::new(streams, &Setup::default());
        let (module, machine) = (session.module(), &mut session.machine);
        let variables = [machine.heap.new_var(), machine.heap.new_var()];
        let values = machine.heap.list(&variables);
        let names = ["X", "Y"].map(str::to_owned).to_vec();
        let binding = |(name, domain): (&String, &str)| Binding {
            name: name.clone(),
            value: format!("{name}{domain}"),
            is_abbreviated: false,
        };
        let (bindings, delayed) =
            (names.iter().zip(domains).map(binding).collect(), delayed.iter().map(|it| it.to_string()));
        let found = Found { bindings, delayed: delayed.collect(), names, values: machine.heap.store(values) };
        compare_bindings(shown, Strings::Themselves, &found, machine, module)
    }

    #[test]
    fn domains_are_compared_as_sets_in_either_notation() {
        let compare = |shown| compare(shown, ["{[1, 3 .. 5]}", ""], &[]);
        for same in ["X = X{[1, 3 .. 5]}\nY = Y", "X = _12{[1,3,4,5]}", "X in 1\\/3..5"] {
            assert_eq!(compare(same), Agreement::Same, "{same}");
        }
        for other in ["X = X{1 .. 5}", "X = X", "X in 1\\/3..5,\nY in 0..1", "X = X\nY = Y{[1, 3 .. 5]}"] {
            assert_eq!(compare(other), Agreement::Domains, "{other}");
        }
    }

    #[test]
    fn of_delayed_goals_it_counts_only_whether_there_are_any() {
        let (domains, goals) = (["{1 .. 3}", "{-1.0Inf .. 0}"], ["X #\\= Y"]);
        let bindings = "X = X{1..3}\nY = Y{-1.0Inf..0}\n";
        for rest in ["Delayed goals:\n\t-(Y) + X #\\= 0", "There is 1 delayed goal."] {
            assert_eq!(compare(&format!("{bindings}{rest}"), domains, &goals), Agreement::Same);
            assert_eq!(compare(&format!("{bindings}{rest}"), domains, &[]), Agreement::DelayedGoals);
        }
        assert_eq!(compare("X in 1..3,\nX#\\=Y,\nY in inf..0", domains, &goals), Agreement::Same);
        assert_eq!(compare(bindings, domains, &goals), Agreement::DelayedGoals);
    }
}
