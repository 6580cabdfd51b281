//! The libraries of `stdlib/`, which load when one of their predicates is first called.
//!
//! The file `name.ecl` is the module `name`. It exports each predicate that has a `%!` comment.

use rustc_hash::FxHashSet;

use crate::database::{Definition, Module, ProcedureId, Visibility};
use crate::diagnostic::Source;
use crate::engine::{Builtin, Exception, Machine};
use crate::term::Functor;

const FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/stdlib.rs"));

/// A library predicate, as its comment has it: `%! template is det.`, and then `%  ` lines.
pub struct Documented {
    pub library: &'static str,
    pub functor: Functor,
    /// Without the `%! `.
    pub header: &'static str,
    /// The comment's other lines, each with its `%`.
    pub comment: &'static str,
}

/// Every public library predicate, loaded or not. Several headers in a row share one comment.
pub fn documented() -> impl Iterator<Item = Documented> {
    FILES.iter().flat_map(|&(library, text)| {
        text.match_indices("\n%! ").filter_map(move |(start, marker)| {
            let (header, mut rest) = text[start + marker.len()..].split_once('\n')?;
            while rest.starts_with("%! ") {
                rest = rest.split_once('\n')?.1;
            }
            let length = rest.split_inclusive('\n').take_while(|line| line.starts_with('%')).map(str::len).sum();
            let functor = Builtin::functor_of_template(header.rsplit_once(" is ")?.0);
            Some(Documented { library, functor, header, comment: &rest[..length] })
        })
    })
}

#[derive(Default)]
struct Loaded(FxHashSet<&'static str>);

/// The library predicate that a procedure stands for, if it means nothing else.
pub fn autoload(machine: &mut Machine, id: ProcedureId) -> Result<Option<Definition>, Exception> {
    let functor = machine.database.procedure(id).functor;
    let Some(Documented { library, .. }) = documented().find(|entry| entry.functor == functor) else { return Ok(None) };
    let module = Module::named(library);
    if machine.state::<Loaded>().0.insert(library) {
        machine.database.create_module(module).is_system = true;
        for &(name, text) in FILES.iter().filter(|(name, _)| *name == library) {
            super::load_source(machine, &Source::new(name, text), module)?;
        }
        for entry in documented().filter(|entry| entry.library == library) {
            let id = machine.database.procedure_id(module, entry.functor);
            machine.database.change_procedure(id, |procedure| procedure.visibility = Some(Visibility::Exported));
        }
    }
    Ok(machine.database.lookup_export(module, functor).and_then(|found| machine.database.procedure(found).definition))
}
