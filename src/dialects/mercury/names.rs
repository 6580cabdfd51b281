//! What a name means: the module's own predicate, function, constructor or field, or else the library's.
//!
//! Mercury tells overloaded names apart by their types. Here the arguments' values do, when the call is made.

use super::fields::Access;
use super::forms::{Call, refusal};
use super::library::{self, BUILTIN, FUNCTION_SUFFIX};
use super::program::{Mode, Program, Signature};
use crate::database::Module;
use crate::diagnostic::nearest;
use crate::engine::{Exception, Machine};
use crate::error_number::ErrorNumber;
use crate::term::{Atom, Functor, Term, functors};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Target {
    Predicate(Atom),
    Field,
    Arithmetic,
    /// The term stands for itself.
    Data,
}

#[derive(Clone, Copy)]
pub enum Guard {
    Numbers,
    /// This argument is of the type that this module is about.
    Type(usize, Atom),
}

#[derive(Clone)]
pub struct Meaning {
    pub cases: Vec<(Guard, Target)>,
    pub otherwise: Target,
    /// Any argument beyond them has either mode.
    pub modes: Vec<Mode>,
}

impl Meaning {
    pub fn only(target: Target, modes: Vec<Mode>) -> Meaning {
        Meaning { cases: Vec::new(), otherwise: target, modes }
    }

    pub fn is_arithmetic(&self) -> bool {
        self.otherwise == Target::Arithmetic || matches!(self.cases[..], [(Guard::Numbers, _)])
    }
}

/// What a name with too few arguments stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Closure {
    /// This predicate, which takes the others after them.
    Predicate(Atom),
    /// A lambda that makes the whole call, since no one predicate does.
    Lambda { missing: usize, is_function: bool },
}

pub fn is_operator(functor: Functor) -> bool {
    matches!(
        functor.shape(),
        ("+" | "-" | "*" | "/" | "//" | "**" | "div" | "mod" | "rem" | "<<" | ">>" | "/\\" | "\\/", 2)
            | ("+" | "-" | "\\", 1)
    )
}

pub fn is_comparison(functor: Functor) -> bool {
    matches!(functor.shape(), ("<" | ">" | "=<" | ">=" | "=:=" | "=\\=", 2))
}

/// A function yields its name to a predicate that would have the same arity.
pub fn predicate_name(program: &Program, signature: &Signature) -> Atom {
    let (name, rival) = (signature.predicate.name(), program.signature(signature.predicate, false));
    let yields = signature.is_function && rival.is_some_and(|rival| rival.is_declared);
    if yields { Atom::new(&format!("{name}{FUNCTION_SUFFIX}")) } else { name }
}

/// What follows the `^` when this function selects or updates: `f/0` for `f/1` and for `'f :='/2`.
pub fn specifier(function: Functor) -> Option<Functor> {
    let (name, arity) = function.shape();
    let (name, others) = name.strip_suffix(" :=").map_or((name, 1), |name| (name, 2));
    Some(Functor::named(name, arity.checked_sub(others)?))
}

pub fn is_field(machine: &Machine, module: Module, function: Functor) -> bool {
    specifier(function).is_some_and(|field| {
        let database = &machine.database;
        database.field_function(module, field).is_some()
            || field.arity() == 0 && !database.field_paths(module, field.name()).is_empty()
    })
}

pub struct Names<'machine> {
    pub machine: &'machine Machine,
    pub module: Module,
    pub is_strict: bool,
}

impl Names<'_> {
    /// `None` if the term is no application. After a `^`, a field comes before a constructor.
    pub fn function(&self, call: &Call, follows_caret: bool) -> Result<Option<Meaning>, Exception> {
        let (functor, fits) = (call.functor(), |it: &Signature| it.is_function && it.arity() == call.args.len());
        let is_field = !self.names_library(call) && is_field(self.machine, self.module, functor);
        let own = self.own(call, fits).filter(|(_, own)| own.has_clauses || !is_field);
        let is_data = self.is_constructor(call) && !(follows_caret && is_field);
        let local = match own {
            Some((name, own)) => Some(Meaning::only(Target::Predicate(name), own.modes())),
            None if is_data => Some(Meaning::only(Target::Data, Vec::new())),
            None => is_field.then(|| Meaning::only(Target::Field, vec![Mode::In])),
        };
        if is_operator(functor) && (call.qualifier.is_none() || self.names_library(call)) {
            return Ok(Some(self.operator(call, local.filter(|_| call.qualifier.is_none()))));
        }
        if own.is_some() && self.is_strict && !follows_caret && self.declares_constructor(functor) {
            return Err(refusal("overloading of a function and a constructor", call.name.into()));
        }
        if own.is_none() && is_data {
            return Ok(None);
        }
        self.overloaded(call, local, own.map(|(_, own)| own), self.library(call, fits))
    }

    /// It is arithmetic for numbers, unless a Mercury module imports no arithmetic and it has another meaning.
    fn operator(&self, call: &Call, local: Option<Meaning>) -> Meaning {
        let sees = |home| match call.qualifier {
            Some(qualifier) => qualifier.name() == home,
            None => !self.is_strict || self.imports(Atom::new(home)),
        };
        let may_be_pair = call.functor() == functors::PAIR && sees("pair");
        let other = local.map(|local| local.otherwise).or(may_be_pair.then_some(Target::Data));
        let cases = other.filter(|_| sees("int") || sees("float")).map(|_| (Guard::Numbers, Target::Arithmetic));
        let (otherwise, modes) = (other.unwrap_or(Target::Arithmetic), vec![Mode::In; call.args.len()]);
        Meaning { cases: Vec::from_iter(cases), otherwise, modes }
    }

    /// `None` if it is none of Mercury's. In a Prolog file, Prolog's built-ins come before the library.
    pub fn predicate(&self, call: &Call) -> Result<Option<Meaning>, Exception> {
        let arity = call.args.len();
        let own = self.own(call, |it| !it.is_function && it.arity() == arity);
        let mut library = self.library(call, |it| it.predicate.arity() == arity);
        library.retain(|it| !it.predicate.name().name().ends_with(FUNCTION_SUFFIX));
        let is_builtin = self.machine.database.lookup_export(Module::KERNEL, call.functor()).is_some();
        if !self.is_strict && call.qualifier.is_none() && is_builtin {
            library.clear();
        }
        let local = own.map(|(name, own)| Meaning::only(Target::Predicate(name), own.modes()));
        self.overloaded(call, local, own.map(|(_, own)| own), library)
    }

    /// `None` if nothing of this name takes as many arguments or more.
    pub fn closure(&self, call: &Call) -> Option<Closure> {
        let (given, is_longer) = (call.args.len(), |it: &Signature| it.predicate.arity() >= call.args.len());
        if self.own(call, is_longer).is_some_and(|(_, own)| own.has_clauses) {
            return Some(Closure::Predicate(call.name));
        }
        let mut longer = (1..=2).map(|more| (more, call.functor().extended(more)));
        if let Some((more, _)) =
            longer.find(|&(_, it)| !self.names_library(call) && is_field(self.machine, self.module, it))
        {
            return Some(Closure::Lambda { missing: more, is_function: true });
        }
        if given < 2 && is_operator(Functor::new(call.name, 2)) {
            return Some(Closure::Lambda { missing: 2 - given, is_function: true });
        }
        if given <= 2 && is_comparison(Functor::new(call.name, 2)) {
            return Some(Closure::Predicate(call.name));
        }
        let library = self.library(call, is_longer);
        let shortest = library.iter().min_by_key(|it| (it.predicate.arity(), it.is_function))?;
        let is_alone = library.iter().all(|it| it.home == shortest.home);
        Some(match shortest.arity().checked_sub(given) {
            _ if is_alone => Closure::Predicate(shortest.predicate.name()),
            Some(missing) => Closure::Lambda { missing, is_function: shortest.is_function },
            // A function that is given its result too is a goal.
            None => Closure::Lambda { missing: 0, is_function: false },
        })
    }

    pub fn is_constructor(&self, call: &Call) -> bool {
        let (functor, is_char) = (call.functor(), call.args.is_empty() && call.name.as_char().is_some());
        let is_own = self.declares_constructor(functor) && !self.names_library(call);
        library::is_constructor(functor) || is_char && call.qualifier.is_none() || is_own
    }

    fn declares_constructor(&self, functor: Functor) -> bool {
        let declares = |(home, program): (Module, &Program)| {
            program.constructors.get(&functor).is_some_and(|&is_exported| is_exported || home == self.module)
        };
        self.machine.database.struct_of(self.module, functor).is_some()
            || Program::visible(self.machine, self.module).any(declares)
    }

    /// The error for a name that means nothing. `kind` is what it was taken for.
    pub fn unknown(&self, call: &Call, kind: &'static str, written: Term) -> Exception {
        let (name, arity) = call.functor().shape();
        let plain = if name.contains(' ') { format!("'{name}'") } else { name.to_owned() };
        let shown = call.qualifier.map_or_else(|| plain.clone(), |home| format!("{home}.{plain}"));
        let number =
            if kind == "predicate" { ErrorNumber::UNDEFINED_PROCEDURE } else { ErrorNumber::NO_SUCH_PROCEDURE };
        let error = Exception::existence(kind, call.name.into())
            .numbered(number)
            .note(format!("there is no {kind} {shown}/{arity}"));
        // An atom has no place in the text, so the goal around it is blamed.
        let error = if written.is_compound() { error.about(written) } else { error };
        let error = match self.names_library(call) {
            true => error.note("reclipse leaves out all but the everyday part of Mercury's library"),
            false => error,
        };
        let programs = || Program::visible(self.machine, self.module).map(|(_, program)| program);
        let own = programs().flat_map(|program| program.signatures.get(&call.name)).flatten().cloned();
        let namesakes: Vec<Signature> = own.chain(self.library(call, |_| true)).collect();
        let elsewhere =
            library::signatures(call.name).into_iter().find(|it| call.qualifier.is_none() && it.arity() == arity);
        let constructors = programs().flat_map(|it| it.constructors.keys()).filter(|it| it.name() == call.name);
        if let (None, Some(it)) = (namesakes.first(), constructors.min_by_key(|it| it.arity())) {
            return error.help(format!("there is a constructor {it}"));
        }
        match (namesakes.first(), elsewhere) {
            _ if call.functor() == functors::ASSIGN => {
                error.help("an update is a value: write `New = Old ^ field := Value`, or `!Name ^ field := Value`")
            }
            (None, Some(it)) => error.help(format!("add `:- import_module {}.`", it.home)),
            (Some(it), _) => {
                let kind = if it.is_function { "function" } else { "predicate" };
                error.help(format!("there is a {kind} {shown}/{}", it.arity()))
            }
            (None, None) => {
                let own = programs()
                    .flat_map(|it| it.signatures.keys().copied().chain(it.constructors.keys().map(|it| it.name())));
                let mut known: Vec<Atom> = own.chain(self.machine.database.field_names(self.module)).collect();
                let is_visible = |&name: &Atom| !self.library(&Call { name, ..call.clone() }, |_| true).is_empty();
                known.extend(library::names().into_iter().filter(is_visible));
                known.sort();
                let is_access = Access::of(&self.machine.heap, written).is_some();
                match nearest(name, known.into_iter().map(Atom::name).filter(|&known| known != name)) {
                    Some(meant) => error.help(format!("did you mean `{meant}`?")),
                    None if self.is_strict && call.qualifier.is_none() && !is_access => {
                        error.note("if it is in Mercury's library: reclipse leaves out all but the everyday part")
                    }
                    None => error,
                }
            }
        }
    }

    fn imports(&self, name: Atom) -> bool {
        name.name() == BUILTIN || Program::of(self.machine, self.module).is_some_and(|it| it.imports.contains(&name))
    }

    fn names_library(&self, call: &Call) -> bool {
        call.qualifier.is_some_and(|home| home != self.module.0 && library::has_module(home.name()))
    }

    /// With the name of its predicate.
    fn own(&self, call: &Call, fits: impl Fn(&Signature) -> bool) -> Option<(Atom, &Signature)> {
        let mut homes = Program::visible(self.machine, self.module);
        homes.find_map(|(home, program)| {
            let all = program.signatures.get(&call.name).filter(|_| call.qualifier.is_none_or(|it| it == home.0))?;
            let found = all.iter().find(|it| fits(it) && (it.is_exported || home == self.module))?;
            Some((predicate_name(program, found), found))
        })
    }

    /// What `builtin` has for any value may be qualified by the module of any.
    fn library(&self, call: &Call, fits: impl Fn(&Signature) -> bool) -> Vec<Signature> {
        let mut all = library::signatures(call.name);
        all.retain(fits);
        let has = |home| all.iter().any(|it| it.home == home);
        let named =
            call.qualifier.map(|home| if has(home) || !self.names_library(call) { home } else { Atom::new(BUILTIN) });
        all.retain(|it| named.map_or_else(|| self.imports(it.home), |home| it.home == home));
        all
    }

    /// The module's own comes first, except for values that its declared types rule out.
    fn overloaded(
        &self,
        call: &Call,
        local: Option<Meaning>,
        own: Option<&Signature>,
        library: Vec<Signature>,
    ) -> Result<Option<Meaning>, Exception> {
        let (mut cases, mut others) = (Vec::new(), Vec::new());
        for it in &library {
            let target = Target::Predicate(it.predicate.name());
            let differs =
                |index| own.is_none_or(|own| matches!(own.types.get(index), Some(&Some(kind)) if kind != it.home));
            let subject = it.types.iter().zip(&it.modes).position(|(kind, &mode)| kind.is_some() && mode != Mode::Out);
            match subject {
                Some(index) if differs(index) => cases.push((Guard::Type(index, it.home), target)),
                _ => others.push(it),
            }
        }
        if let Some(local) = local {
            return Ok(Some(Meaning { cases, ..local }));
        }
        if let [first, second, ..] = others[..] {
            let (name, homes) = (call.name, format!("{} and {}", first.home, second.home));
            return Err(Exception::domain("unambiguous_name", name.into())
                .note(format!("both {homes} have {}, and no argument tells which is meant", call.functor()))
                .help(format!("qualify it, as in `{}.{name}`", first.home)));
        }
        // A list may be unbound, as when `append` splits one, so it takes what the other modules leave.
        cases.sort_by_key(|&(guard, _)| matches!(guard, Guard::Type(_, home) if home.name() == "list"));
        let otherwise = others.first().map(|it| Target::Predicate(it.predicate.name()));
        let Some(otherwise) = otherwise.or_else(|| cases.pop().map(|(_, target)| target)) else { return Ok(None) };
        let agreed = |(index, &mode): (usize, &Mode)| {
            if library.iter().all(|it| it.modes.get(index) == Some(&mode)) { mode } else { Mode::Either }
        };
        let modes = library.iter().take(1).flat_map(|it| it.modes.iter().enumerate()).map(agreed).collect();
        Ok(Some(Meaning { cases, otherwise, modes }))
    }
}
