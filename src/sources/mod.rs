//! From running code back to the text that it came from.
//!
//! Loading only keeps the lines of each rule, and nothing of a fact. All else is worked out when somebody asks:
//! the rule's text is read again, and its goals are matched with those that run.

mod callers;
mod interpreted;
mod placing;
mod reading;

pub use callers::{Frame, Pending, Stack};
pub use interpreted::{interpreted_goals, running_goal};
pub use reading::{ClauseId, Place, Reading, plain_goals};

use rustc_hash::FxHashMap;

use crate::database::code::Written;
use crate::database::{Module, PredicateId};
use crate::diagnostic::{Source, Span};
use crate::engine::Machine;
use crate::syntax::Parsed;
use crate::term::{Atom, Heap, Term};

/// How much of its first and last line is kept around a rule, since one line may hold a whole program.
const MARGIN_BYTES: usize = 200;

/// The text that something arose in: a query, a directive or a clause.
#[derive(Clone, Copy)]
pub struct Origin<'a> {
    pub source: &'a Source,
    pub parsed: &'a Parsed,
}

/// Where parts of the clauses that were expanded last have come from, as far as a pass has said; a state of the machine.
#[derive(Default)]
pub struct Places(pub FxHashMap<Term, Span>);

/// In pre-order.
fn parts(heap: &Heap, [head, body]: [Term; 2]) -> Vec<Term> {
    let mut parts = Vec::new();
    for side in [head, body] {
        heap.find(side, |part| {
            parts.push(part);
            false
        });
    }
    parts
}

impl Origin<'_> {
    /// Notes that the predicate's last clause, `head :- body`, was made of this text, which was read in `module`.
    /// `helper` counts the helper predicates that were made of it before, if this is one.
    pub fn note_clause(
        self,
        machine: &mut Machine,
        predicate: PredicateId,
        [head, body]: [Term; 2],
        module: Module,
        helper: Option<u32>,
    ) {
        let (Places(places), heap) = machine.state_and_heap();
        let numbered = if places.is_empty() { Vec::new() } else { parts(heap, [head, body]) }.into_iter().zip(0..);
        let places: Vec<(u32, Span)> =
            numbered.filter_map(|(part, index)| Some((index, *places.get(&part)?))).collect();
        let Machine { heap, database, .. } = machine;
        let Some(rule) = database.predicates[predicate.0 as usize].last_rule_mut() else { return };
        let Origin { source, parsed } = self;
        let (text, span) = (source.text(), parsed.span);
        let is_newline = |byte: u8| byte == b'\n';
        let before = text[..span.start].bytes().rev().chain([b'\n']).take(MARGIN_BYTES).position(is_newline);
        let after = text[span.end..].bytes().chain([b'\n']).take(MARGIN_BYTES).position(is_newline);
        let (before, after) = (before.unwrap_or(0), after.unwrap_or(0));
        let whole = heap.cons(head, body);
        // The parser makes variables in the order in which it lists them.
        let position = |variable: Term| {
            let found = parsed.variables.binary_search_by_key(&variable.address(), |named| named.term.address());
            found.map_or(u32::MAX, |position| position as u32)
        };
        let kept = |part: Span| (part.start + before - span.start) as u32..(part.end + before - span.start) as u32;
        rule.written = Some(Written {
            file: Atom::new(source.name()),
            line: source.shown_line_of(span.start) as u32,
            text: text[span.start - before..span.end + after].into(),
            span: kept(span),
            module,
            variables: heap.variables(whole).into_iter().map(position).collect(),
            helper,
            places: places.into_iter().map(|(index, part)| (index, kept(part))).collect(),
        });
    }
}
