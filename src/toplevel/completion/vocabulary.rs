//! The names that a session knows, copied before each prompt, since the line editor cannot borrow the machine.

use rustc_hash::FxHashMap;

use crate::database::Module;
use crate::loader;
use crate::toplevel::session::Session;

pub type Name = &'static str;

#[derive(Default)]
pub struct Vocabulary {
    pub(super) predicates: Vec<Name>,
    /// Each module, with the predicates that it exports.
    pub(super) modules: FxHashMap<Name, Vec<Name>>,
    pub(super) libraries: Vec<Name>,
    /// Each visible struct, with its own and its inherited fields.
    pub(super) structs: FxHashMap<Name, Vec<Field>>,
    /// What may follow `^`: the fields of structs, and field functions.
    pub(super) selectors: Vec<Name>,
}

pub(super) struct Field {
    pub name: Name,
    /// The struct that is its type.
    pub inner: Option<Name>,
}

impl Vocabulary {
    pub fn of(session: &Session) -> Vocabulary {
        let (database, here) = (&session.machine.database, session.module());
        let mut vocabulary = Vocabulary {
            modules: database.modules().map(|Module(name)| (name.name(), Vec::new())).collect(),
            selectors: database.field_names(here).into_iter().map(|name| name.name()).collect(),
            ..Vocabulary::default()
        };
        for entry in loader::documented() {
            vocabulary.predicates.push(entry.functor.name().name());
            vocabulary.libraries.push(entry.library);
        }
        for (id, procedure) in database.procedures().filter(|(_, procedure)| procedure.definition.is_some()) {
            let name = procedure.functor.name().name();
            if database.lookup(here, procedure.functor) == Some(id) {
                vocabulary.predicates.push(name);
            }
            if let Some(exports) = vocabulary.modules.get_mut(procedure.module.0.name()) {
                exports.extend(procedure.is_exported().then_some(name));
            }
        }
        for outer in database.visible_structs(here) {
            let fields = database.all_fields(outer).into_iter().map(|place| Field {
                name: place.field().name.name(),
                inner: database.inner_struct(&place.owner, place.field()).map(|inner| inner.name().name()),
            });
            vocabulary.structs.insert(outer.name().name(), fields.collect());
        }
        vocabulary
    }

    pub(super) fn fields_of(&self, name: &str) -> Option<Vec<Name>> {
        Some(self.structs.get(name)?.iter().map(|field| field.name).collect())
    }

    pub(super) fn all_fields(&self) -> Vec<Name> {
        self.structs.values().flatten().map(|field| field.name).collect()
    }
}
