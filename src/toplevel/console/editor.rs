//! Line editing on a terminal: history, completion, colour and the one-key reply. The only user of rustyline.

use std::borrow::Cow;
use std::cell::Cell;
use std::io;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::Hinter;
use rustyline::history::FileHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{
    Cmd, CompletionType, ConditionalEventHandler, Config, Context, Editor, Event, EventContext, EventHandler, Helper,
    KeyCode, KeyEvent, Modifiers, RepeatCount,
};

use crate::toplevel::colour::{HEADING, Palette, without_colour};
use crate::toplevel::completion::Vocabulary;
use crate::toplevel::entry::{Notation, ends_clauses};
use crate::toplevel::files::state_file;
use crate::toplevel::query::Next;
use crate::toplevel::session::Session;

const HISTORY_ENTRIES: usize = 2_000;

pub struct LineEditor {
    editor: Editor<Assistant, FileHistory>,
    history: Option<PathBuf>,
    reply: Reply,
}

impl LineEditor {
    pub fn new(palette: Palette) -> Option<LineEditor> {
        let config = Config::builder().completion_type(CompletionType::List).max_history_size(HISTORY_ENTRIES).ok()?;
        let mut editor = Editor::with_config(config.completion_show_all_if_ambiguous(true).build()).ok()?;
        let assistant =
            Assistant { palette, notation: None, vocabulary: Vocabulary::default(), is_final: Cell::new(false) };
        editor.set_helper(Some(assistant));
        let reply = Reply::default();
        editor.bind_sequence(Event::Any, EventHandler::Conditional(Box::new(reply.clone())));
        // A history that cannot be read or written costs only the history.
        let history = state_file("history").ok();
        history.iter().for_each(|path| _ = editor.load_history(path));
        Some(LineEditor { editor, history, reply })
    }

    /// Takes the names that Tab will offer from the session as it is now.
    pub fn learn(&mut self, session: &Session) {
        if let Some(assistant) = self.editor.helper_mut() {
            assistant.vocabulary = Vocabulary::of(session);
        }
    }

    /// Without a notation it reads a program's input, which is neither checked nor remembered.
    pub fn read(&mut self, prompt: &str, notation: Option<Notation>) -> io::Result<Option<String>> {
        let Some(text) = self.read_line(prompt, notation)? else { return Ok(None) };
        if notation.is_some() && self.editor.add_history_entry(text.trim_end()).unwrap_or(false) {
            self.history.iter().for_each(|path| _ = self.editor.append_history(path));
        }
        Ok(Some(text + "\n"))
    }

    pub fn ask_for_more(&mut self, offer: &str) -> io::Result<Next> {
        self.reply.replace(Some(Next::Stop));
        let read = self.read_line(&format!("{offer} "), None);
        let next = self.reply.replace(None);
        read.map(|_| next.unwrap_or(Next::Stop))
    }

    fn read_line(&mut self, prompt: &str, notation: Option<Notation>) -> io::Result<Option<String>> {
        let mut styled = prompt.to_owned();
        if let Some(assistant) = self.editor.helper_mut() {
            assistant.notation = notation;
            if notation.is_some() && !prompt.is_empty() {
                styled = assistant.palette.paint(prompt, HEADING);
            }
        }
        match self.editor.readline(&(without_colour(prompt), styled)) {
            Ok(text) => Ok(Some(text)),
            Err(ReadlineError::Eof) => Ok(None),
            // Bytes that are not UTF-8 spoil the line, and no more.
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                Err(io::ErrorKind::Interrupted.into())
            }
            Err(ReadlineError::Interrupted | ReadlineError::Signal(_)) => Err(io::ErrorKind::Interrupted.into()),
            Err(error) => Err(io::Error::other(error)),
        }
    }
}

/// While it holds a value, any key ends the line and leaves its meaning here.
#[derive(Clone, Default)]
struct Reply(Arc<Mutex<Option<Next>>>);

impl Reply {
    fn replace(&self, next: Option<Next>) -> Option<Next> {
        self.0.lock().ok().and_then(|mut reply| std::mem::replace(&mut *reply, next))
    }
}

impl ConditionalEventHandler for Reply {
    fn handle(&self, event: &Event, _: RepeatCount, _: bool, _: &EventContext) -> Option<Cmd> {
        if let KeyEvent(KeyCode::Char(';' | ' ') | KeyCode::Tab, Modifiers::NONE) = event.get(0)? {
            *self.0.lock().ok()?.as_mut()? = Next::Backtrack;
        }
        self.0.lock().ok()?.map(|_| Cmd::AcceptLine)
    }
}

struct Assistant {
    palette: Palette,
    notation: Option<Notation>,
    vocabulary: Vocabulary,
    /// The line is being drawn for the last time, so no bracket stands out.
    is_final: Cell<bool>,
}

impl Helper for Assistant {}

impl Hinter for Assistant {
    type Hint = String;
}

impl Completer for Assistant {
    type Candidate = String;

    fn complete(&self, line: &str, cursor: usize, _: &Context) -> rustyline::Result<(usize, Vec<String>)> {
        Ok(self.notation.map_or((cursor, Vec::new()), |notation| self.vocabulary.complete(line, cursor, notation)))
    }
}

impl Validator for Assistant {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        let text = context.input();
        let is_complete =
            text.trim() == ";" || ends_clauses(text) || self.notation.is_none_or(|it| it.is_complete(text));
        Ok(if is_complete { ValidationResult::Valid(None) } else { ValidationResult::Incomplete })
    }
}

impl Highlighter for Assistant {
    fn highlight<'line>(&self, line: &'line str, cursor: usize) -> Cow<'line, str> {
        let cursor = Some(cursor).filter(|_| !self.is_final.get());
        match self.notation {
            Some(notation) => self.palette.highlight(line, notation.conventions(), cursor).into(),
            None => line.into(),
        }
    }

    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        self.is_final.set(kind == CmdKind::ForcedRefresh);
        self.palette == Palette::Coloured && self.notation.is_some()
    }
}
