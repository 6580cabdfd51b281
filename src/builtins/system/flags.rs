//! Flags, under ECLiPSe's names for the predicates and under ISO's. Both see the same table.

use rustc_hash::FxHashMap;

use super::ProgramArguments;
use super::files::{change_folder, current_folder, folder_name};
use crate::builtins::checks::{Setting, name_of};
use crate::database::{MAX_ARITY, Module, Unknown};
use crate::engine::{Args, Builtin, Exception, Machine, Outcome};
use crate::error_number::ErrorNumber;
use crate::expand::macros::{Macros, Stage};
use crate::syntax::DoubleQuotes;
use crate::term::{Stored, Term};

pub(super) const TABLE: &[Builtin] = &[
    Builtin::nondet("get_flag(?Flag, -Value)", "Gives a flag's value; fails if there is no such flag.", get_flag),
    Builtin::nondet("current_prolog_flag(?Flag, -Value)", "Gives a flag's value.", get_flag),
    Builtin::det("set_flag(+Flag, +Value)", "Sets a flag, such as print_structs or print_depth.", set_flag),
    Builtin::det("set_prolog_flag(+Flag, +Value)", "Sets a flag, such as double_quotes or unknown.", set_flag),
];

/// How the toplevel shows a struct.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum PrintStructs {
    /// `point(1, 2)`
    #[default]
    Positional,
    /// `point{x:1, y:2}`
    Named,
}

/// The flags that hold for the whole machine, as its state.
#[derive(Default)]
pub struct Flags {
    pub print_structs: PrintStructs,
    /// How deep terms are written, once `set_flag(print_depth, N)` has said so.
    pub print_depth: Option<usize>,
    pub converts_characters: bool,
    /// The folders where `lib/1` looks for a library that is not built in.
    pub library_path: Vec<String>,
    /// The values that [`INERT`] flags have been given.
    inert: FxHashMap<&'static str, Stored>,
}

const SETTABLE: &str = "print_structs print_depth double_quotes unknown char_conversion cwd library_path prefer_rationals \
    coroutine goal_expansion macro_expansion";
const READ_ONLY: &str = "argv bounded cpu_count dialect float_precision hostarch integer_rounding_function max_arity \
    max_global_trail max_integer max_predicate_arity min_integer pid prolog_suffix tmp_dir unix_time version version_as_list";

/// Flags that tune other systems. They can be set and read, with these values at first, and change nothing.
const INERT: &[(&str, &str)] = &[
    ("debug", "off"),
    ("debugging", "nodebug"),
    ("debug_compile", "on"),
    ("variable_names", "check_singletons"),
    ("gc", "on"),
    ("gc_policy", "adaptive"),
    ("gc_interval", "adaptive"),
    ("gc_interval_dict", "adaptive"),
    ("after_event_timer", "real"),
    ("breal_exceptions", "on"),
    ("enable_interrupts", "on"),
    ("ignore_eof", "off"),
    ("random_mode", "system"),
    ("output_mode", "default"),
    ("output_options", "[]"),
    ("optimise", "false"),
    ("generate_debug_info", "true"),
    ("last_call_optimisation", "true"),
    ("verbose", "normal"),
    ("encoding", "utf8"),
    ("syntax_option", "nl_in_quotes"),
];

const PRINT_STRUCTS: [(&str, PrintStructs); 2] =
    [("positional", PrintStructs::Positional), ("named", PrintStructs::Named)];
const DOUBLE_QUOTES: [(&str, DoubleQuotes); 4] = [
    ("string", DoubleQuotes::String),
    ("codes", DoubleQuotes::Codes),
    ("chars", DoubleQuotes::Chars),
    ("atom", DoubleQuotes::Atom),
];
const UNKNOWN: [(&str, Unknown); 3] =
    [("error", Unknown::Error), ("warning", Unknown::Warning), ("fail", Unknown::Fail)];
const SWITCH: [(&str, bool); 2] = [("on", true), ("off", false)];

fn names() -> impl Iterator<Item = &'static str> {
    SETTABLE.split(' ').chain(READ_ONLY.split(' ')).chain(INERT.iter().map(|&(name, _)| name))
}

fn value(machine: &mut Machine, name: &str, module: Module) -> Option<Term> {
    let scope = machine.database.scope(module);
    Some(match name {
        "print_structs" => name_of(&PRINT_STRUCTS, machine.state::<Flags>().print_structs)?,
        "print_depth" => machine.state::<Flags>().print_depth.unwrap_or(0).into(),
        "char_conversion" => name_of(&SWITCH, machine.state::<Flags>().converts_characters)?,
        "double_quotes" => name_of(&DOUBLE_QUOTES, scope.syntax.double_quotes)?,
        "unknown" => name_of(&UNKNOWN, scope.unknown)?,
        "cwd" => current_folder(machine).ok()?,
        "library_path" => {
            let folders = machine.state::<Flags>().library_path.clone();
            let strings: Vec<Term> = folders.iter().map(|folder| machine.heap.string(folder)).collect();
            machine.heap.list(&strings)
        }
        "prefer_rationals" => name_of(&SWITCH, machine.heap.prefers_rationals)?,
        "coroutine" => Term::named("off"),
        "goal_expansion" => name_of(&SWITCH, !machine.state::<Macros>().is_switched_off[Stage::Goal as usize])?,
        "macro_expansion" => name_of(&SWITCH, !machine.state::<Macros>().is_switched_off[Stage::Term as usize])?,
        "argv" => {
            let atoms: Vec<Term> = machine.state::<ProgramArguments>().0.iter().map(|it| Term::named(it)).collect();
            machine.heap.list(&atoms)
        }
        "bounded" => false.into(),
        "cpu_count" => std::thread::available_parallelism().map_or(1, usize::from).into(),
        "dialect" => Term::named("eclipse"),
        "float_precision" => Term::named("double"),
        "hostarch" => machine.heap.string(&format!("{}_{}", std::env::consts::ARCH, std::env::consts::OS)),
        "integer_rounding_function" => Term::named("toward_zero"),
        "max_arity" => Term::named("unbounded"),
        "max_global_trail" => machine.memory_limit().into(),
        "max_integer" => machine.heap.integer(i64::MAX),
        "min_integer" => machine.heap.integer(i64::MIN),
        "max_predicate_arity" => MAX_ARITY.into(),
        "pid" => machine.heap.integer(std::process::id().into()),
        "prolog_suffix" => {
            let suffixes = ["", ".ecl", ".pl"].map(|suffix| machine.heap.string(suffix));
            machine.heap.list(&suffixes)
        }
        "tmp_dir" => machine.heap.string(&folder_name(&std::env::temp_dir())),
        "unix_time" => machine.heap.integer(jiff::Timestamp::now().as_second()),
        "version" => Term::named(env!("CARGO_PKG_VERSION")),
        "version_as_list" => {
            let parts = env!("CARGO_PKG_VERSION").split('.').filter_map(|part| part.parse::<usize>().ok());
            machine.heap.list(&parts.map(Term::from).collect::<Vec<_>>())
        }
        _ => {
            let (name, initial) = INERT.iter().copied().find(|&(known, _)| known == name)?;
            let given = machine.state::<Flags>().inert.get(name).cloned();
            given.map_or(Term::named(initial), |given| machine.heap.load(&given))
        }
    })
}

fn get_flag(machine: &mut Machine, args: Args) -> Outcome {
    let wanted = if args[0].is_var() { None } else { Some(machine.expect_atom(args[0])?.name()) };
    let row = |name| value(machine, name, args.module).map(|value| machine.heap.list(&[Term::named(name), value]));
    let rows = names().filter(|&name| wanted.is_none_or(|wanted| wanted == name)).filter_map(row).collect();
    let pattern = machine.heap.list(args.as_slice());
    machine.unify_each(args, pattern, rows)
}

pub fn expect_flag(machine: &Machine, term: Term) -> Result<&'static str, Exception> {
    let name = machine.expect_atom(term)?.name();
    names()
        .find(|&known| known == name)
        .ok_or_else(|| Exception::domain("prolog_flag", term).did_you_mean(name, names()))
}

fn set_flag(machine: &mut Machine, args: Args) -> Outcome {
    if args[1].is_var() {
        return Err(Exception::instantiation());
    }
    let whole = machine.heap.build("+", args.as_slice());
    let setting = Setting { name: expect_flag(machine, args[0])?, value: args[1], whole, domain: "flag_value" };
    match setting.name {
        "print_structs" => machine.state::<Flags>().print_structs = setting.choice(&PRINT_STRUCTS)?,
        "print_depth" => {
            machine.state::<Flags>().print_depth = Some(machine.expect_count(args[1])?).filter(|&depth| depth > 0)
        }
        "char_conversion" => machine.state::<Flags>().converts_characters = setting.choice(&SWITCH)?,
        "double_quotes" => {
            machine.database.create_module(args.module).syntax.double_quotes = setting.choice(&DOUBLE_QUOTES)?
        }
        "unknown" => machine.database.create_module(args.module).unknown = setting.choice(&UNKNOWN)?,
        "cwd" => return change_folder(machine, args[1]),
        "library_path" => {
            let folders =
                machine.expect_list(args[1])?.into_iter().map(|it| machine.expect_text(it).map(str::to_owned));
            machine.state::<Flags>().library_path = folders.collect::<Result<_, _>>()?;
        }
        "prefer_rationals" => machine.prefer_rationals(setting.choice(&SWITCH)?),
        "coroutine" if setting.choice(&SWITCH)? => {
            let error = setting.refused().note("here a built-in never waits for its arguments by itself");
            return Err(error.help("use the arithmetic of lib(suspend), such as `suspend:(X > Y)`"));
        }
        "coroutine" => {}
        "goal_expansion" => {
            machine.state::<Macros>().is_switched_off[Stage::Goal as usize] = !setting.choice(&SWITCH)?
        }
        "macro_expansion" => {
            for stage in [Stage::Term, Stage::Clause] {
                machine.state::<Macros>().is_switched_off[stage as usize] = !setting.choice(&SWITCH)?;
            }
        }
        name if READ_ONLY.split(' ').any(|fixed| fixed == name) => {
            return Err(Exception::permission("modify", "flag", args[0]).numbered(ErrorNumber::READ_ONLY_FLAG));
        }
        name => {
            if name == "debug" {
                setting.choice(&[("on", ()), ("off", ()), ("true", ()), ("false", ())])?;
            }
            let given = machine.heap.store(args[1]);
            machine.state::<Flags>().inert.insert(name, given);
        }
    }
    Ok(true)
}
