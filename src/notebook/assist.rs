//! Help while a cell is being typed: what may come next, what a name means, and whether the cell is whole.
//!
//! None of it runs a goal.

use serde_json::{Value, json};

use super::notation::{self, Choice, MARK};
use crate::syntax::{Lexer, Reader, Token, TokenKind};
use crate::teaching;
use crate::term::Atom;
use crate::toplevel::completion::Vocabulary;
use crate::toplevel::{Notation, Session};

const CONTINUATION_INDENT: &str = "    ";

pub fn complete(session: &mut Session, code: &str, cursor: usize) -> Value {
    let (choice, text) = Choice::of(code);
    let before = code[..cursor].trim_start();
    let (start, matches) = if before.starts_with(MARK) && !before.contains(char::is_whitespace) {
        let choices = notation::names().map(|name| format!("{MARK}{name}"));
        (cursor - before.len(), choices.filter(|choice| choice.starts_with(before)).collect())
    } else {
        choice.apply(session, |session| {
            let begin = start_of_entry(&text[..cursor], session.notation());
            session.is_gazprea &= !text[..begin].ends_with("?-");
            let (start, matches) = Vocabulary::of(session).complete(&text[begin..], cursor - begin, session.notation());
            (begin + start, matches)
        })
    };
    let [start, end] = [start, cursor].map(|offset| code[..offset].chars().count());
    json!({"status": "ok", "matches": matches, "cursor_start": start, "cursor_end": end, "metadata": {}})
}

/// After the last full stop or `?-`. A dot at the very end is still waiting for its field.
fn start_of_entry(text: &str, notation: Notation) -> usize {
    let is_boundary = |token: &Token| match token.kind {
        TokenKind::End => token.span.end < text.len(),
        _ => matches!(token.kind, TokenKind::Name("?-")),
    };
    Lexer::new(text, 0, notation.conventions()).filter(is_boundary).last().map_or(0, |token| token.span.end)
}

pub fn inspect(session: &mut Session, code: &str, cursor: usize) -> Value {
    let (choice, text) = Choice::of(code);
    let help = choice.apply(session, |session| {
        let tokens: Vec<Token> = Lexer::new(&text, 0, session.notation().conventions()).collect();
        names_at(&tokens, cursor).into_iter().find_map(|name| describe(session, name))
    });
    let data = help.as_ref().map_or(json!({}), |help| json!({"text/plain": help}));
    json!({"status": "ok", "found": help.is_some(), "data": data, "metadata": {}})
}

/// The name that the cursor touches, and then those of the compounds that it is in, from the inside out.
fn names_at<'a>(tokens: &'a [Token], cursor: usize) -> Vec<&'a str> {
    let name = |token: &'a Token| match &token.kind {
        TokenKind::Name(name) => Some(*name),
        TokenKind::QuotedName(name) => Some(&name[..]),
        _ => None,
    };
    let (mut open, mut previous) = (Vec::new(), None);
    for token in tokens.iter().take_while(|token| token.span.end <= cursor) {
        match token.kind {
            TokenKind::Punctuation('(' | '{') if !token.is_spaced => open.push(previous),
            TokenKind::Punctuation('(' | '[' | '{') => open.push(None),
            TokenKind::Punctuation(')' | ']' | '}') => _ = open.pop(),
            TokenKind::End => open.clear(),
            _ => {}
        }
        previous = name(token);
    }
    let touched = tokens.iter().filter(|token| (token.span.start..=token.span.end).contains(&cursor));
    touched.rev().filter_map(name).chain(open.into_iter().rev().flatten()).collect()
}

/// The program's own struct and predicates of this name, and then the help.
fn describe(session: &mut Session, name: &str) -> Option<String> {
    let (module, atom) = (session.module(), Atom::new(name));
    let declaration = session.machine.with_scratch(|machine| {
        let prototype = machine.database.struct_named(module, atom)?.clone().prototype(&mut machine.heap);
        Some(format!("struct({})\n", machine.excerpt(prototype, module)))
    });
    let database = &session.machine.database;
    let predicates = database.procedures().filter_map(|(id, procedure)| {
        let is_meant = procedure.functor.name() == atom && database.lookup(module, procedure.functor) == Some(id);
        let predicate =
            database.predicate_of(id).filter(|_| is_meant && !database.scope(procedure.module).is_system)?;
        let count = database.predicate(predicate).clause_count();
        let place = procedure.defined_at.map_or(String::new(), |(text, line)| format!(", at {}:{line}", text.name()));
        Some(format!("{} has {count} clause{}{place}\n", procedure.functor, if count == 1 { "" } else { "s" }))
    });
    let parts: Vec<String> =
        declaration.into_iter().chain(predicates).chain(teaching::describe(&session.machine, name)).collect();
    (!parts.is_empty()).then(|| parts.join("\n"))
}

pub fn is_complete(session: &mut Session, code: &str) -> Value {
    let (choice, text) = Choice::of(code);
    let is_only_choice = text.trim().is_empty() && !code.trim().is_empty();
    choice.apply(session, |session| {
        // The last piece decides, and in Gazprea it may be a query.
        let query = text.rfind("\n?-").filter(|_| session.is_gazprea).map(|start| &text[start..]);
        session.is_gazprea &= query.is_none();
        let text = query.unwrap_or(&text);
        if is_only_choice || !session.notation().is_complete(text) {
            json!({"status": "incomplete", "indent": if is_only_choice { "" } else { CONTINUATION_INDENT }})
        } else {
            json!({"status": if session.is_gazprea || reads(session, text) { "complete" } else { "invalid" }})
        }
    })
}

/// Whether the text has no syntax error, as far as the first directive, which may change how the rest reads.
fn reads(session: &mut Session, text: &str) -> bool {
    let (module, mut reader) = (session.module(), Reader::new(text, 0));
    session.machine.with_scratch(|machine| {
        loop {
            match reader.read(&mut machine.heap, machine.database.syntax(module)) {
                Ok(Some(parsed)) if machine.heap.shape(parsed.term) != Some((":-", 1)) => {}
                outcome => return outcome.is_ok(),
            }
        }
    })
}
