//! Streams as a program names them: by handle, by alias, or by ECLiPSe's stream number.

use super::{Stream, StreamId};
use crate::engine::{Exception, Machine};
use crate::error_number::ErrorNumber;
use crate::term::{Handle, Term, View};

const HANDLE_KIND: &str = "stream";

impl Machine {
    pub fn stream_term(&mut self, id: StreamId) -> Term {
        self.heap.handle(Handle::with_id(HANDLE_KIND, id.0.into(), id))
    }

    /// The stream of a handle, open or closed.
    pub fn as_stream(&self, term: Term) -> Option<StreamId> {
        if let View::Handle(handle) = self.heap.view(term) { handle.object().copied() } else { None }
    }

    /// An open stream. `user` stands for standard output.
    pub fn expect_stream(&self, term: Term) -> Result<StreamId, Exception> {
        self.find_stream(term, StreamId::STDOUT).map(|(id, _)| id)
    }

    pub fn expect_input_stream(&self, term: Term) -> Result<StreamId, Exception> {
        match self.find_stream(term, StreamId::STDIN)? {
            (id, stream) if stream.is_input() => Ok(id),
            _ => Err(Exception::permission("input", "stream", term)
                .numbered(ErrorNumber::STREAM_MODE)
                .note("it is open only for writing")),
        }
    }

    pub fn expect_output_stream(&self, term: Term) -> Result<StreamId, Exception> {
        match self.find_stream(term, StreamId::STDOUT)? {
            (id, stream) if stream.is_output() => Ok(id),
            _ => Err(Exception::permission("output", "stream", term)
                .numbered(ErrorNumber::STREAM_MODE)
                .note("it is open only for reading")),
        }
    }

    fn find_stream(&self, term: Term, user: StreamId) -> Result<(StreamId, &Stream), Exception> {
        let not_a_stream = || Exception::domain("stream_or_alias", term).numbered(ErrorNumber::TYPE);
        let id = match self.heap.view(term) {
            View::Var => return Err(Exception::instantiation()),
            View::Atom(name) => {
                let implied = || match name.name() {
                    "user" => Some(user),
                    "current_input" => Some(self.peek_streams().current_input()),
                    "current_output" => Some(self.peek_streams().current_output()),
                    _ => None,
                };
                self.peek_streams().named(name).or_else(implied).ok_or_else(|| {
                    let aliases = self.peek_streams().aliases().iter().map(|(alias, _)| alias.name());
                    Exception::existence("stream", term).did_you_mean(name.name(), aliases)
                })?
            }
            View::Int(number) => {
                let id = u32::try_from(number).ok().map(StreamId).filter(|&id| self.peek_streams().get(id).is_some());
                id.ok_or_else(|| not_a_stream().numbered(ErrorNumber::NOT_A_STREAM))?
            }
            _ => self.as_stream(term).ok_or_else(not_a_stream)?,
        };
        let closed = || Exception::existence("stream", term).note("the stream has been closed");
        Ok((id, self.peek_streams().get(id).ok_or_else(closed)?))
    }
}
