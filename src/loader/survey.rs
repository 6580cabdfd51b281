//! What comes before a text's next clause is read: the dialect that its file's name chooses, and that dialect's look
//! at the rest of the text.

use std::path::Path;

use super::adopt_dialect;
use super::text::Load;
use crate::builtins::modules::lifecycle;
use crate::database::Module;
use crate::diagnostic::Source;
use crate::dialects::{self, Survey};
use crate::engine::{Exception, Machine};
use crate::messages::Origin;
use crate::syntax::{Conventions, Lexer, Reader, TokenKind};
use crate::term::Atom;

/// How things stood before the previous clause: how many modules had begun, the module, and its dialect.
pub(super) type Setting = Option<(usize, Module, &'static str)>;

impl Load {
    pub fn prepare(
        &mut self,
        machine: &mut Machine,
        source: &Source,
        offset: usize,
        setting: &mut Setting,
    ) -> Result<(), Exception> {
        let current = |load: &Load, machine: &Machine| {
            Some((load.begun.len(), load.module, machine.database.rules(load.module).name))
        };
        if *setting == current(self, machine) {
            return Ok(());
        }
        let extension = Path::new(source.name()).extension().and_then(|extension| extension.to_str());
        if let Some(dialect) = extension.and_then(dialects::of_extension) {
            // The module that asks for the file keeps its own dialect, and imports the file's.
            if let Some(module) = declared_module(source.text()).filter(|_| setting.is_none()) {
                lifecycle::open(machine, module)?;
                self.module = module;
            }
            self.offered.extend(self.begun.last().filter(|module| !self.offered.contains(module)).copied());
            adopt_dialect(machine, self.module, dialect);
        }
        *setting = current(self, machine);
        let survey = dialects::named(machine.database.rules(self.module).name).and_then(|dialect| dialect.survey);
        survey.map_or(Ok(()), |survey| self.survey(machine, source, offset, survey))
    }

    /// It ends where another module begins. Syntax errors are reported when the text is loaded.
    fn survey(
        &mut self,
        machine: &mut Machine,
        source: &Source,
        offset: usize,
        survey: Survey,
    ) -> Result<(), Exception> {
        (survey.begin)(machine, self.module, Atom::new(source.name()));
        let mut reader = Reader::new(source.text(), offset);
        let mut note_next = |machine: &mut Machine| {
            machine.check_interrupt()?;
            let parsed = match reader.read(&mut machine.heap, machine.database.syntax(self.module)) {
                Ok(Some(parsed)) => parsed,
                Ok(None) => return Ok(false),
                Err(_) => return (survey.note)(machine, self.module, None).map(|()| true),
            };
            let origin = Some(Origin { source, parsed: &parsed });
            (survey.note)(machine, self.module, Some(parsed.term))
                .or_else(|error| self.recover(machine, error, origin, None))?;
            let directive = machine.heap.parts(parsed.term, ":-").and_then(|[goal]| machine.heap.shape(goal));
            Ok::<_, Exception>(!matches!(directive, Some(("module", _))))
        };
        while machine.with_scratch(&mut note_next)? {}
        Ok(())
    }
}

/// The name in `:- module name.`, if the text begins so.
fn declared_module(text: &str) -> Option<Module> {
    let tokens = Lexer::new(text, 0, Conventions::ECLIPSE).map(|token| token.kind);
    let tokens: Vec<TokenKind> = tokens.filter(|kind| !matches!(kind, TokenKind::Punctuation('('))).take(3).collect();
    match &tokens[..] {
        [TokenKind::Name(":-"), TokenKind::Name("module"), TokenKind::Name(name)] => Some(Module::named(name)),
        [TokenKind::Name(":-"), TokenKind::Name("module"), TokenKind::QuotedName(name)] => Some(Module::named(name)),
        _ => None,
    }
}
