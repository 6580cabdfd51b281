//! The machine: a program, its stacks, and whatever the layers above keep with it.

use std::any::{Any, TypeId};

use rustc_hash::FxHashMap;

use super::arithmetic::Functions;
use super::collect::Memory;
use super::continuations::Continuations;
use super::metacall::Shapes;
use super::stacks::{Alternative, Base, Choice, Position, SPARE_SLOTS};
use super::{Builtin, Exception, Raiser, Step, control, metacall};
use crate::database::{BuiltinId, Database, Definition, Module, ProcedureId, Visibility};
use crate::error_number::ErrorNumber;
use crate::syntax::{TooLong, WriteOptions, Writer};
use crate::term::{Floor, Functor, Heap, Solutions, Term};

/// How much of a term a message shows.
const MESSAGE_DEPTH: usize = 20;
const MESSAGE_BYTES: usize = 1000;

/// The engine's few needs from the layers above it.
#[derive(Clone, Copy)]
pub struct Hooks {
    /// Looks further for a procedure that the database cannot resolve, as by loading a library.
    pub find_procedure: fn(&mut Machine, ProcedureId) -> Result<Option<Definition>, Exception>,
    /// Adds explanations to the error for calling an undefined procedure.
    pub explain_undefined: fn(&mut Machine, ProcedureId, Exception) -> Exception,
    /// Says that a call to an undefined procedure fails, where a module asks for that.
    pub warn_undefined: fn(&mut Machine, Functor),
    /// Empties the queue of the bindings of marked variables, and says what is to be done about them.
    pub wake: fn(&mut Machine) -> Result<Step, Exception>,
    /// Hears of a ball that no `catch/3` of the innermost query takes, before anything is undone.
    pub note_uncaught: fn(&mut Machine, Term, Raiser),
    /// Shows the message for a ball that is an error; false for any other.
    pub report_error: fn(&mut Machine, Term) -> bool,
}

pub struct Machine {
    pub heap: Heap,
    pub database: Database,
    pub(super) hooks: Hooks,
    pub(super) builtins: Vec<Builtin>,
    /// For each of ECLiPSe's error numbers that has one, the handler and its module.
    pub event_handlers: FxHashMap<ErrorNumber, (Functor, Module)>,
    pub(super) locals: Vec<Term>,
    pub(super) choices: Vec<Choice>,
    /// The `top` of the newest choice point.
    pub(super) protected_top: usize,
    /// While a built-in runs: the end of the live frames, and where it returns to.
    pub(super) top: usize,
    pub(super) continuation: Position,
    pub(super) raiser: Raiser,
    /// Of the innermost query.
    pub(super) query: Base,
    /// For each `findall/3` under way, the index of its choice point and what it has found.
    pub(super) findalls: Vec<(usize, Solutions)>,
    /// The indices of the choice points that have a cleanup goal.
    pub(super) cleanups: Vec<usize>,
    pub(super) continuations: Continuations,
    pub(super) shapes: Shapes,
    pub(super) functions: Functions,
    pub(super) memory: Memory,
    states: FxHashMap<TypeId, Box<dyn Any>>,
}

impl Machine {
    /// A machine that has the engine's own built-ins and those of `tables`.
    pub fn new(hooks: Hooks, tables: &[&[Builtin]]) -> Machine {
        let heap = Heap::default();
        let base = Choice { alternative: Alternative::Barrier, frame: 0, top: 0, mark: heap.mark() };
        let mut machine = Machine {
            query: Base { barrier: 0, floor: Floor { height: heap.height(), time: 0 } },
            heap,
            database: Database::default(),
            hooks,
            builtins: Vec::new(),
            event_handlers: FxHashMap::default(),
            locals: vec![Term::NIL; 4 * SPARE_SLOTS],
            choices: vec![base],
            protected_top: 0,
            top: 0,
            continuation: Position::default(),
            raiser: Raiser::default(),
            findalls: Vec::new(),
            cleanups: Vec::new(),
            continuations: Continuations::default(),
            shapes: Shapes::default(),
            functions: Functions::default(),
            memory: Memory::default(),
            states: FxHashMap::default(),
        };
        machine.database.functions = machine.functions.functors().collect();
        for builtin in [control::TABLE, metacall::TABLE].iter().chain(tables).copied().flatten() {
            machine.export_builtin(Module::KERNEL, *builtin);
        }
        machine.set_alarm();
        machine
    }

    /// Registers a built-in that has no name yet; a hook may resolve procedures to it.
    pub fn add_builtin(&mut self, builtin: Builtin) -> BuiltinId {
        self.builtins.push(builtin);
        BuiltinId(self.builtins.len() as u32 - 1)
    }

    pub fn export_builtin(&mut self, home: Module, builtin: Builtin) {
        let definition = Some(Definition::Builtin(self.add_builtin(builtin)));
        let id = self.database.procedure_id(home, builtin.functor());
        self.database.change_procedure(id, |procedure| {
            debug_assert!(procedure.definition.is_none(), "{} is registered twice", procedure.functor);
            (procedure.definition, procedure.visibility) = (definition, Some(Visibility::Exported));
        });
    }

    pub fn builtins(&self) -> &[Builtin] {
        &self.builtins
    }

    pub fn builtin(&self, id: BuiltinId) -> &Builtin {
        &self.builtins[id.0 as usize]
    }

    /// What a layer above keeps in this machine: one value of each type. It must hold no [`Term`] that
    /// points into the heap; use [`Stored`](crate::term::Stored).
    pub fn state<T: Any + Default>(&mut self) -> &mut T {
        self.state_and_heap().0
    }

    pub fn state_and_heap<T: Any + Default>(&mut self) -> (&mut T, &mut Heap) {
        let state = self.states.entry(TypeId::of::<T>()).or_insert_with(|| Box::new(T::default()));
        (state.downcast_mut().expect("a state is filed under its own type"), &mut self.heap)
    }

    /// A state that has been made.
    pub fn peek_state<T: Any>(&self) -> Option<&T> {
        self.states.get(&TypeId::of::<T>())?.downcast_ref()
    }

    #[inline]
    pub fn unify(&mut self, left: Term, right: impl Into<Term>) -> bool {
        self.unify_terms(left, right.into())
    }

    /// One copy for all the built-ins, which keeps the program small.
    #[inline(never)]
    fn unify_terms(&mut self, left: Term, right: Term) -> bool {
        self.heap.unify(left, right)
    }

    /// The term as text, with the operators of `module`.
    pub fn format(&self, term: Term, module: Module, options: &WriteOptions) -> Result<String, Exception> {
        let text = Writer::write(&self.heap, term, self.database.syntax(module), options);
        text.or_else(|too_long| self.check_interrupt().and(Err(too_long.into())))
    }

    /// The term as a message shows it: quoted, and cut short if it is large.
    pub fn excerpt(&self, term: Term, module: Module) -> String {
        self.excerpt_with(term, module, WriteOptions::quoted())
    }

    pub fn excerpt_with(&self, term: Term, module: Module, options: WriteOptions) -> String {
        let options = WriteOptions { max_depth: MESSAGE_DEPTH, max_bytes: MESSAGE_BYTES, ..options };
        let text = Writer::write(&self.heap, term, self.database.syntax(module), &options)
            .unwrap_or_else(|TooLong(text)| text);
        text.char_indices().nth(MESSAGE_BYTES).map_or_else(|| text.clone(), |(end, _)| format!("{}...", &text[..end]))
    }

    /// To be called now and then by a built-in that may run for long.
    #[inline]
    pub fn check_interrupt(&self) -> Result<(), Exception> {
        let alarm = self.heap.alarm();
        if alarm.is_ringing() {
            alarm.take().map_or(Ok(()), |interrupt| Err(Exception::Interrupt(interrupt)))
        } else {
            Ok(())
        }
    }
}
