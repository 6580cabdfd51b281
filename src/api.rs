//! The crate's public interface: load text, run a query, and iterate over its answers.

use std::cell::RefCell;
use std::io::{self, BufReader, Write};
use std::rc::Rc;

use crate::diagnostic::Source;
use crate::streams::Streams;
use crate::toplevel::{Ending, Running, Session, Setup};

/// A Prolog system with a database of its own. Programs read and write the standard streams of the process.
///
/// ```
/// let mut prolog = reclipse::Prolog::new();
/// prolog.load(":- local struct(person(name, age)). knows(person(ann, 30)). knows(person(bo, 25)).")?;
///
/// let mut names = Vec::new();
/// for answer in prolog.query("knows(P), P ^ age > 20, Name = P.name") {
///     names.extend(answer?.get("Name").map(str::to_owned));
/// }
/// assert_eq!(names, ["ann", "bo"]);
/// # Ok::<(), reclipse::Error>(())
/// ```
pub struct Prolog {
    session: Session,
    messages: Messages,
}

/// Why loading or a query ended early.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// With the messages that the prompt would show.
    #[error("{0}")]
    Aborted(String),
    /// The program called `halt/0` or `exit/1`. The process goes on.
    #[error("the program halted with status {0}")]
    Halted(u8),
}

/// One solution: the values of the query's variables, written as the prompt writes them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Answer(Vec<(String, String)>);

/// The answers to a query, each found when it is asked for. An error is the last item.
pub struct Answers<'prolog> {
    prolog: &'prolog mut Prolog,
    source: Source,
    state: State,
}

enum State {
    New,
    Open(Running),
    Over,
}

/// Standard error, held back until it is known whether it explains an [`Error`].
#[derive(Clone, Default)]
struct Messages(Rc<RefCell<Vec<u8>>>);

impl Write for Messages {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Default for Prolog {
    fn default() -> Prolog {
        Prolog::new()
    }
}

impl Prolog {
    /// A system with an empty database.
    pub fn new() -> Prolog {
        let messages = Messages::default();
        let streams =
            Streams::new(Box::new(BufReader::new(io::stdin())), Box::new(io::stdout()), Box::new(messages.clone()));
        Prolog { session: Session::new(streams, &Setup::default()), messages }
    }

    /// Loads clauses and directives, as from a file. After an error, the other clauses are still loaded.
    pub fn load(&mut self, text: &str) -> Result<(), Error> {
        let ending = self.session.load_clauses(text);
        self.conclude(ending)
    }

    /// Prepares a query, whose full stop is optional. Nothing runs until an answer is asked for.
    pub fn query(&mut self, text: &str) -> Answers<'_> {
        Answers { prolog: self, source: Source::new("query", text), state: State::New }
    }

    fn conclude(&mut self, mut ending: Ending) -> Result<(), Error> {
        if let Err(exception) = self.session.machine.streams().flush_all() {
            self.session.report(exception);
            ending = Ending::Abort(None);
        }
        let messages = String::from_utf8_lossy(&self.messages.0.take()).into_owned();
        if let Ending::Abort(last) = ending {
            let text = messages + &last.map(|last| last.render(false)).unwrap_or_default();
            return Err(Error::Aborted(if text.is_empty() { "abort" } else { text.trim_end() }.to_owned()));
        }
        // Warnings are not worth an error of their own if they cannot be shown.
        drop(io::stderr().write_all(messages.as_bytes()));
        if let Ending::Halt(status) = ending { Err(Error::Halted(status)) } else { Ok(()) }
    }
}

impl Answer {
    /// The value of the variable of this name. Names that start with `_` have none.
    pub fn get(&self, variable: &str) -> Option<&str> {
        self.bindings().find(|&(name, _)| name == variable).map(|(_, value)| value)
    }

    /// Each variable's name and value, in order of first appearance.
    pub fn bindings(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(name, value)| (name.as_str(), value.as_str()))
    }
}

impl Answers<'_> {
    fn advance(&mut self) -> Result<Answer, Ending> {
        let module = self.prolog.session.module();
        let machine = &mut self.prolog.session.machine;
        let mut running = match std::mem::replace(&mut self.state, State::Over) {
            State::New => Running::start(machine, &self.source, module)?,
            State::Open(running) => running,
            State::Over => return Err(Ending::No),
        };
        match running.next(machine).and_then(|found| found.map(|solution| solution.whole_values(machine)).transpose()) {
            Ok(Some(values)) => {
                self.state = State::Open(running);
                Ok(Answer(values))
            }
            other => Err(running.finish(machine, &self.source, other.map(|_| Ending::No))),
        }
    }
}

impl Iterator for Answers<'_> {
    type Item = Result<Answer, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        match self.advance() {
            Ok(answer) => Some(self.prolog.conclude(Ending::Yes).map(|()| answer)),
            Err(ending) => self.prolog.conclude(ending).err().map(Err),
        }
    }
}

impl Drop for Answers<'_> {
    fn drop(&mut self) {
        if let State::Open(running) = std::mem::replace(&mut self.state, State::Over) {
            let ending = running.finish(&mut self.prolog.session.machine, &self.source, Ok(Ending::Yes));
            if let Err(error) = self.prolog.conclude(ending) {
                drop(writeln!(io::stderr(), "{error}"));
            }
        }
    }
}
