//! Where a clause stands. A fact keeps nothing of its text, so its file is read again.

use std::path::Path;

use crate::database::{Module, Procedure};
use crate::diagnostic::Source;
use crate::encoding;
use crate::engine::Machine;
use crate::expand::Expander;
use crate::sources::ClauseId;
use crate::syntax::Reader;
use crate::term::{Functor, Heap, Term, functors};

/// `file:line` for the clause, which is number `ordinal` of its predicate, from 1; `None` if that is not certain.
pub(super) fn place_of_clause(machine: &mut Machine, clause: ClauseId, ordinal: usize, home: Module) -> Option<String> {
    let database = &machine.database;
    let predicate = database.predicate(clause.predicate);
    if let Some(rule) = predicate.rule(clause.number) {
        return rule.written.as_ref().map(|written| format!("{}:{}", written.file, written.line));
    }
    let (functor, is_dynamic) = (predicate.functor, predicate.is_dynamic);
    let Procedure { defined_at, .. } = database.procedure(database.find_procedure(home, functor)?);
    let (file, first_line) = defined_at.filter(|&(_, line)| line > 0)?;
    if ordinal == 1 && !is_dynamic {
        return Some(format!("{file}:{first_line}"));
    }
    // What was loaded from a pipe cannot be read twice.
    let path = Some(Path::new(file.name())).filter(|path| path.is_file())?;
    let source = Source::new(file.name(), encoding::read_text(path).ok()?);
    let start = source.text().split_inclusive('\n').take(first_line - 1).map(str::len).sum();
    let fact = machine.head_of(clause.predicate, clause.number);
    let (mut reader, mut passed) = (Reader::new(source.text(), start), 0);
    let mut look = |machine: &mut Machine| {
        let parsed = match reader.read(&mut machine.heap, machine.database.syntax(home)) {
            Ok(Some(parsed)) if defines(&machine.heap, parsed.term, functor) => parsed,
            Ok(None) => return Some(None),
            _ => return None,
        };
        passed += 1;
        // Clauses may have been added to a dynamic predicate, or taken from it.
        let is_candidate = is_dynamic || passed >= ordinal;
        let is_grammar = machine.heap.shape(parsed.term) == Some(("-->", 2));
        let written = is_candidate.then(|| Expander::new(machine, home).term(parsed.term).ok())??;
        let is_same = machine.heap.are_variants(written, fact) || is_grammar && passed == ordinal && !is_dynamic;
        is_same.then(|| Some(format!("{file}:{}", source.line_of(parsed.span.start))))
    };
    loop {
        if let Some(found) = machine.with_scratch(&mut look) {
            return found;
        }
    }
}

/// Whether a clause as it is read belongs to the predicate.
fn defines(heap: &Heap, clause: Term, predicate: Functor) -> bool {
    let (head, added) = match heap.shape(clause) {
        Some((neck @ (":-" | "?-" | "-->"), 2)) => (heap.arg(clause, 0), if neck == "-->" { 2 } else { 0 }),
        _ => (clause, 0),
    };
    match heap.unpack(head, functors::BRACES) {
        Some([tag, _]) => tag == predicate.name().into(),
        None => heap.callable_functor(head).is_some_and(|functor| functor.extended(added) == predicate),
    }
}
