//! The goals that wait for the end of their text. `reclipse lint` has them collected, and not run.

use super::context::{Initialization, error_count, solve_directive};
use super::text::{Kind, Load};
use crate::builtins::modules::interface::Deferred;
use crate::database::Module;
use crate::diagnostic::Diagnostic;
use crate::engine::{Exception, Machine, Outcome};
use crate::messages::Origin;
use crate::term::Stored;

/// `None` while the goals are run.
#[derive(Default)]
struct Withheld(Option<Vec<Initialization>>);

/// From now on, the program's initialization goals are only collected.
pub fn withhold_initialization(machine: &mut Machine) {
    machine.state::<Withheld>().0 = Some(Vec::new());
}

pub fn take_withheld(machine: &mut Machine) -> Vec<Initialization> {
    machine.state::<Withheld>().0.as_mut().map(std::mem::take).unwrap_or_default()
}

impl Load {
    pub(super) fn initialization(&self, goal: Stored, module: Module, origin: Option<Origin>) -> Initialization {
        let place =
            |Origin { source, parsed }| format!("{}:{}", source.name(), source.shown_line_of(parsed.span.start));
        Initialization { goal, module, place: origin.map_or_else(|| self.name.name().to_owned(), place) }
    }

    /// Takes over the goals that a directive has left for later.
    pub(super) fn adopt_deferred(&mut self, machine: &mut Machine, origin: Option<Origin>) {
        for (goal, module) in machine.state::<Deferred>().0.last_mut().map(std::mem::take).unwrap_or_default() {
            self.waiting.push(self.initialization(goal, module, origin));
        }
    }

    /// Runs the goals of a module that the text has begun, when it goes on to another.
    pub(super) fn finish_module(&mut self, machine: &mut Machine) -> Result<(), Exception> {
        let due: Vec<_> = self.waiting.extract_if(.., |waiting| self.begun.last() == Some(&waiting.module)).collect();
        due.into_iter().try_for_each(|goal| self.initialize(machine, goal).map(drop))
    }

    /// Runs all that still wait, and halts after that of `initialization(Goal, main)`.
    pub(super) fn finish_text(&mut self, machine: &mut Machine) -> Result<(), Exception> {
        std::mem::take(&mut self.waiting).into_iter().try_for_each(|goal| self.initialize(machine, goal).map(drop))?;
        let Some(main) = self.main.take() else { return Ok(()) };
        let has_succeeded = self.initialize(machine, main)?;
        let status = if error_count(machine) > 0 { 2 } else { u8::from(!has_succeeded) };
        if machine.state::<Withheld>().0.is_some() { Ok(()) } else { Err(Exception::Halt(status)) }
    }

    fn initialize(&mut self, machine: &mut Machine, initialization: Initialization) -> Outcome {
        if let Some(withheld) = machine.state::<Withheld>().0.as_mut().filter(|_| self.kind != Kind::Library) {
            withheld.push(initialization);
            return Ok(true);
        }
        let Initialization { goal, module, place } = initialization;
        machine.with_scratch(|machine| {
            let goal = machine.heap.load(&goal);
            let outcome = solve_directive(machine, goal, module);
            if let Ok(false) = outcome {
                let title = format!("the initialization goal {} failed", machine.excerpt(goal, module));
                machine.streams().report(&Diagnostic::warning(title).note(format!("it is in {}", self.name)));
            }
            let origin = format!("it arose in an initialization goal of {place}");
            outcome.or_else(|exception| self.recover(machine, exception, None, Some(origin)).map(|()| false))
        })
    }
}
