//! Loading a source file: always, once, or again when it has changed.

use std::path::Path;

use super::context::Errors;
use super::ledger::{self, FileModule, earlier_load, is_stale};
use super::paths::{Found, OpenFiles, expect_file, expect_path};
use super::text::{Kind, Load};
use crate::database::Module;
use crate::diagnostic::Source;
use crate::engine::{Exception, Formal, Machine};
use crate::term::Term;
use crate::{dialects, encoding, gazprea};

/// Reads the file, and notes that it is open while `work` runs.
fn with_source(
    machine: &mut Machine,
    file: &Found,
    work: impl FnOnce(&mut Machine, &Source) -> Result<(), Exception>,
) -> Result<(), Exception> {
    let name = file.shown.display().to_string();
    let open = &machine.state::<OpenFiles>().0;
    if let Some(first) = open.iter().position(|other| other.canonical == file.canonical) {
        let chain: Vec<String> = open[first..].iter().map(|other| other.shown.display().to_string()).collect();
        return Err(Exception::permission("load", "source_sink", Term::named(&name))
            .note(format!("the file would load itself without end: {} -> {name}", chain.join(" -> ")))
            .help("ensure_loaded/1 and use_module/1 load a file only once"));
    }
    let (text, format) =
        encoding::read_with_format(&file.canonical).map_err(|error| Formal::System(format!("{name}: {error}")))?;
    format.warning(&name).inspect(|warning| machine.streams().report(warning));
    machine.state::<OpenFiles>().0.push(file.clone());
    let outcome = work(machine, &Source::new(name, text));
    machine.state::<OpenFiles>().0.pop();
    outcome
}

/// Finds the file as `compile/1` does, and loads it.
pub fn load_file(machine: &mut Machine, path: &Path, module: Module) -> Result<(), Exception> {
    let file = expect_file(machine, path)?;
    compile(machine, &file, module)
}

fn compile(machine: &mut Machine, file: &Found, caller: Module) -> Result<(), Exception> {
    with_source(machine, file, |machine, source| {
        let id = ledger::begin(machine, file, caller)?;
        ledger::note_text(machine, id, file, source.text());
        let outcome = if file.shown.extension().is_some_and(|suffix| suffix == "gaz") {
            gazprea::run_file(machine, source, caller)
                .map(|is_clean| machine.state::<Errors>().0 += usize::from(!is_clean))
        } else {
            if let Some(dialect) = file.shown.extension().and_then(|suffix| dialects::of_extension(suffix.to_str()?)) {
                super::adopt_dialect(machine, caller, dialect);
            }
            Load::new(Kind::File(id), source.name(), caller).run(machine, |load, machine| load.read(machine, source))
        };
        outcome.inspect_err(|_| ledger::note_cut_short(machine, id))
    })
}

pub(super) fn include(machine: &mut Machine, load: &mut Load, name: Term) -> Result<(), Exception> {
    let name = expect_path(machine, name)?;
    let file = expect_file(machine, name.as_ref())?;
    with_source(machine, &file, |machine, source| {
        if let Kind::File(id) = load.kind {
            ledger::note_text(machine, id, &file, source.text());
        }
        load.read(machine, source)
    })
}

/// Loads the file unless it is loaded and unchanged, and returns the module that it begins, if any.
pub(super) fn ensure_loaded(
    machine: &mut Machine,
    file: &Found,
    caller: Module,
) -> Result<Option<FileModule>, Exception> {
    if !file.is_open(machine) && earlier_load(machine, file, caller).is_none_or(|id| is_stale(machine, id)) {
        compile(machine, file, caller)?;
    }
    Ok(earlier_load(machine, file, caller).and_then(|id| ledger::module_of(machine, id)))
}

/// Loads again each file whose text has changed.
pub fn reload_changed(machine: &mut Machine) -> Result<(), Exception> {
    for (id, file, caller) in ledger::loads(machine) {
        if machine.database.has_module(caller) && is_stale(machine, id) {
            compile(machine, &file, caller)?;
        }
    }
    Ok(())
}
