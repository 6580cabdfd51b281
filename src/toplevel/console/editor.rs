//! Line editing on a terminal: history, completion, colour and replies of one key. The only user of rustyline.

use std::borrow::Cow;
use std::cell::Cell;
use std::io;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hint, Hinter};
use rustyline::history::FileHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{
    Cmd, CompletionType, ConditionalEventHandler, Config, Context, Editor, Event, EventContext, EventHandler, Helper,
    KeyCode, KeyEvent, Modifiers, RepeatCount,
};

use crate::toplevel::colour::{COMMENT, HEADING, Palette, without_colour};
use crate::toplevel::completion::Vocabulary;
use crate::toplevel::entry::{Commands, Notation, ends_clauses};
use crate::toplevel::files::state_file;
use crate::toplevel::session::Session;

const HISTORY_ENTRIES: usize = 2_000;
const CONTROL_C: char = '\u{3}';

pub struct LineEditor {
    editor: Editor<Assistant, FileHistory>,
    history: Option<PathBuf>,
    keys: Keys,
}

impl LineEditor {
    pub fn new(palette: Palette) -> Option<LineEditor> {
        let config = Config::builder().completion_type(CompletionType::List).max_history_size(HISTORY_ENTRIES).ok()?;
        let mut editor = Editor::with_config(config.completion_show_all_if_ambiguous(true).build()).ok()?;
        let (notation, commands, vocabulary) = (None, Commands::NONE, Vocabulary::default());
        let assistant = Assistant { palette, notation, commands, vocabulary, is_final: Cell::new(false) };
        editor.set_helper(Some(assistant));
        let keys = Keys::default();
        editor.bind_sequence(Event::Any, EventHandler::Conditional(Box::new(keys.clone())));
        // A history that cannot be read or written costs only the history.
        let history = state_file("history").ok();
        history.iter().for_each(|path| _ = editor.load_history(path));
        Some(LineEditor { editor, history, keys })
    }

    /// Takes the names that Tab will offer from the session as it is now.
    pub fn learn(&mut self, session: &Session) {
        if let Some(assistant) = self.editor.helper_mut() {
            assistant.vocabulary = Vocabulary::of(session);
        }
    }

    /// Without a notation it reads a program's input, which is neither checked nor remembered.
    pub fn read(&mut self, prompt: &str, notation: Option<Notation>, commands: Commands) -> io::Result<Option<String>> {
        if self.keys.replace(Watch::Nothing) == Watch::EndOfInput {
            return Ok(None);
        }
        self.editor.helper_mut().into_iter().for_each(|assistant| assistant.commands = commands);
        let Some(text) = self.read_line(prompt, notation)? else { return Ok(None) };
        if notation.is_some() && self.editor.add_history_entry(text.trim_end()).unwrap_or(false) {
            self.history.iter().for_each(|path| _ = self.editor.append_history(path));
        }
        Ok(Some(text + "\n"))
    }

    /// One key, which is not shown. Enter is a newline, and a key that is no character a null.
    pub fn read_key(&mut self, prompt: &str) -> io::Result<char> {
        self.keys.replace(Watch::AnyKey);
        let read = self.read_line(prompt, None);
        match (read, self.keys.replace(Watch::Nothing)) {
            (_, Watch::Pressed(CONTROL_C)) => Err(io::ErrorKind::Interrupted.into()),
            (read, Watch::Pressed(key)) => read.map(|_| key),
            (read, _) => read.map(|_| '\0'),
        }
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

/// What the editor looks out for, or has seen, besides the text.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Watch {
    #[default]
    Nothing,
    AnyKey,
    Pressed(char),
    /// Ctrl-D has ended an unfinished text, so there is no further line to it.
    EndOfInput,
}

/// Sees each key before the editor does.
#[derive(Clone, Default)]
struct Keys(Arc<Mutex<Watch>>);

impl Keys {
    fn replace(&self, watch: Watch) -> Watch {
        self.0.lock().map_or(Watch::Nothing, |mut former| std::mem::replace(&mut *former, watch))
    }
}

impl ConditionalEventHandler for Keys {
    fn handle(&self, event: &Event, _: RepeatCount, _: bool, context: &EventContext) -> Option<Cmd> {
        let mut watch = self.0.lock().ok()?;
        let is_on_fresh_line = context.line().ends_with('\n') && context.pos() == context.line().len();
        *watch = match (*watch, *event.get(0)?) {
            (Watch::AnyKey, KeyEvent(KeyCode::Char('C'), Modifiers::CTRL)) => Watch::Pressed(CONTROL_C),
            (Watch::AnyKey, KeyEvent(KeyCode::Char(key), Modifiers::NONE)) => Watch::Pressed(key),
            (Watch::AnyKey, KeyEvent(KeyCode::Char('J'), Modifiers::CTRL) | KeyEvent(KeyCode::Enter, _)) => {
                Watch::Pressed('\n')
            }
            (Watch::AnyKey, KeyEvent(KeyCode::Tab, _)) => Watch::Pressed('\t'),
            (Watch::AnyKey, _) => Watch::Pressed('\0'),
            (_, KeyEvent(KeyCode::Char('D'), Modifiers::CTRL)) if is_on_fresh_line => Watch::EndOfInput,
            _ => return None,
        };
        Some(Cmd::AcceptLine)
    }
}

struct Assistant {
    palette: Palette,
    notation: Option<Notation>,
    commands: Commands,
    vocabulary: Vocabulary,
    /// The line is being drawn for the last time, so no bracket stands out.
    is_final: Cell<bool>,
}

impl Helper for Assistant {}

impl Assistant {
    /// What keeps Enter from ending the text, if anything does.
    fn awaited(&self, text: &str) -> Option<String> {
        let notation = self.notation?;
        let is_whole = text.trim() == ";" || ends_clauses(text) || self.commands.has(notation.skip_layout(text));
        notation.awaited(text).filter(|_| !is_whole)
    }
}

/// The continuation prompt. It stands behind the cursor, since all the lines of an entry are edited as one.
struct Reminder(String);

impl Hint for Reminder {
    fn display(&self) -> &str {
        &self.0
    }

    fn completion(&self) -> Option<&str> {
        None
    }
}

impl Hinter for Assistant {
    type Hint = Reminder;

    fn hint(&self, text: &str, _: usize, _: &Context) -> Option<Reminder> {
        let awaited = text.contains('\n').then(|| self.awaited(text))??;
        Some(Reminder(format!("   % waiting for {awaited}")))
    }
}

impl Completer for Assistant {
    type Candidate = String;

    fn complete(&self, line: &str, cursor: usize, _: &Context) -> rustyline::Result<(usize, Vec<String>)> {
        Ok(self.notation.map_or((cursor, Vec::new()), |notation| self.vocabulary.complete(line, cursor, notation)))
    }
}

impl Validator for Assistant {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        let is_complete = self.awaited(context.input()).is_none();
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

    fn highlight_hint<'hint>(&self, hint: &'hint str) -> Cow<'hint, str> {
        self.palette.paint(hint, COMMENT).into()
    }

    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        self.is_final.set(kind == CmdKind::ForcedRefresh);
        self.palette == Palette::Coloured && self.notation.is_some()
    }
}
