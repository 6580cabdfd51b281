//! `edit/1`: the user's own editor, at a file or a predicate. No shell comes between, so a name is always one argument.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::builtins::checks::unqualified;
use crate::builtins::system::expect_path;
use crate::database::{Module, Procedure};
use crate::encoding::cause;
use crate::engine::{Args, Builtin, Exception, Formal, Machine, Step};
use crate::term::{Term, functors};

pub const TABLE: &[Builtin] = &[Builtin::control(
    "edit(+FileOrPredicate)",
    "Opens $VISUAL or $EDITOR at a file, a Name or a Name/Arity, and then loads what has changed.",
    edit,
)
.details("A file that is not loaded yet is loaded afterwards. One whose name has an ending may be new.")
.library()];

enum Target {
    File(PathBuf),
    Line(PathBuf, usize),
}

fn edit(machine: &mut Machine, args: Args) -> Result<Step, Exception> {
    let target = find_target(machine, args[0], args.module)?;
    let mut command = editor_at(&target)?;
    machine.streams().flush_all()?;
    let name = command.get_program().to_string_lossy().into_owned();
    let status = command.status().map_err(|error| Formal::System(format!("cannot run {name}: {}", cause(&error))))?;
    // A Ctrl-C meanwhile was meant for the editor.
    machine.heap.alarm().take();
    if !status.success() {
        return Err(
            Exception::from(Formal::System(format!("{name} ended with {status}"))).help("`make.` loads any changes")
        );
    }
    let mut goals = vec![Term::named("make")];
    if let Target::File(path) = target
        && path.is_file()
    {
        let path = machine.heap.string(&path.to_string_lossy());
        goals.push(machine.heap.build("ensure_loaded", &[path]));
    }
    Ok(Step::Call(machine.heap.conjunction(&goals), args.module))
}

fn find_target(machine: &Machine, term: Term, module: Module) -> Result<Target, Exception> {
    let (term, module) = unqualified(machine, term, module)?;
    if machine.heap.has_functor(term, functors::SLASH) || machine.heap.parts::<2>(term, "//").is_some() {
        let functor = machine.expect_indicator(term)?;
        return find_predicate(machine, term, functor.name().name(), Some(functor.arity()), module);
    }
    let (name, path) = (machine.expect_text(term)?, expect_path(machine, term)?);
    let with_ending = |ending| PathBuf::from(OsString::from_iter([path.as_os_str(), ending]));
    match ["", ".ecl", ".pl"].map(|ending| with_ending(ending.as_ref())).into_iter().find(|path| path.is_file()) {
        Some(existing) => Ok(Target::File(existing)),
        None if path.extension().is_some() => Ok(Target::File(path)),
        None => find_predicate(machine, term, name, None, module),
    }
}

/// The one that the module would call, or else that of any of the program's modules.
fn find_predicate(
    machine: &Machine,
    written: Term,
    name: &str,
    arity: Option<usize>,
    module: Module,
) -> Result<Target, Exception> {
    let database = &machine.database;
    let is_own = |it: &Procedure| it.definition.is_some() && !database.scope(it.module).is_system;
    let own = || database.procedures().filter(|(_, procedure)| is_own(procedure));
    let is_meant =
        |it: &Procedure| it.functor.name().name() == name && arity.is_none_or(|arity| it.functor.arity() == arity);
    let found = own().filter(|(_, procedure)| is_meant(procedure)).min_by_key(|&(id, it)| {
        (database.lookup(module, it.functor) != Some(id), it.defined_at.map_or(usize::MAX, |(_, line)| line))
    });
    let error = Exception::existence("source_sink", written);
    let Some((_, procedure)) = found else {
        let error = error
            .note(format!("no file, and no predicate of the program, is called {}", machine.excerpt(written, module)));
        let names = own().map(|(_, procedure)| procedure.functor.name().name());
        return Err(error
            .did_you_mean(name, names)
            .help(format!("to start a file, name its ending: `edit(\"{name}.pl\")`")));
    };
    match procedure.defined_at.map(|(file, line)| (PathBuf::from(file.name()), line)) {
        Some((path, line)) if path.is_file() => Ok(Target::Line(path, line.max(1))),
        _ => Err(error.note(format!("{} comes from no file that can be found", procedure.functor))),
    }
}

fn editor_at(target: &Target) -> Result<Command, Exception> {
    let setting =
        ["VISUAL", "EDITOR"].into_iter().find_map(|name| std::env::var(name).ok().filter(|it| !it.trim().is_empty()));
    let words = setting
        .and_then(|setting| if Path::new(&setting).is_file() { Some(vec![setting]) } else { shlex::split(&setting) });
    let Some([program, options @ ..]) = words.as_deref() else {
        let error = Exception::from(Formal::System("neither VISUAL nor EDITOR names an editor".to_owned()));
        return Err(error.help("choose one in your shell, as with `export EDITOR=nano`"));
    };
    let (Target::File(path) | Target::Line(path, _)) = target;
    // A name that starts with a sign must not pass for an option.
    let is_signed = path.to_string_lossy().starts_with(['-', '+']);
    let path = if is_signed { Path::new(".").join(path) } else { path.clone() };
    let mut command = Command::new(program);
    command.args(options);
    let place = |line: &usize| OsString::from_iter([path.as_os_str(), format!(":{line}").as_ref()]);
    match (target, Path::new(program).file_stem().and_then(|stem| stem.to_str())) {
        (Target::File(_), _) | (_, Some("notepad" | "open")) => command.arg(&path),
        (Target::Line(_, line), Some("code" | "codium" | "cursor")) => command.arg("--goto").arg(place(line)),
        (Target::Line(_, line), Some("subl" | "zed")) => command.arg(place(line)),
        (Target::Line(_, line), _) => command.arg(format!("+{line}")).arg(&path),
    };
    Ok(command)
}
