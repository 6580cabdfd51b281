//! The goals for `Term ^ Field` and `Term ^ Field := Value`.
//!
//! A struct's field is found by unification, with no look-up; the general call serves dicts and raises errors.
//!
//! ```text
//! P ^ age          ( nonvar(P), P = person(_, V) -> true ; '$select'(age, P, V) )
//! P ^ age := 31    ( nonvar(P), P = person(N, _) -> Q = person(N, 31) ; '$update'(age, P, 31, Q) )
//! R ^ cell(1, 2)   cell(1, 2, R, V)
//! ```

use rustc_hash::FxHashSet;

use super::expressions::Hoister;
use crate::database::Module;
use crate::diagnostic::nearest;
use crate::engine::Exception;
use crate::expand::Warning;
use crate::expand::literals::way_to;
use crate::records::{FieldType, Place, Record, may_be_access, update_name};
use crate::term::{Atom, Functor, Heap, Rewriter, Term, functors};

/// A field that more structs share is left to the general call for the rest of them.
const MOST_INLINE_STRUCTS: usize = 4;
/// Past so many arguments, the general call is quicker than matching them all.
const WIDEST_INLINE_PATTERN: usize = 48;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    Select,
    Update,
}

/// What a field specifier means in the module.
enum Meaning {
    /// Predicates of this module.
    Function(Module),
    /// The way to it in each struct that has it; none for `elem/1`.
    BuiltIn(Vec<Vec<Place>>),
}

impl Hoister<'_, '_> {
    /// Whether a caret after this term may select, once the accesses in it have become variables.
    pub(super) fn may_be_record(&self, term: Term) -> bool {
        may_be_access(&self.expander.machine.heap, term) || self.is_record(term)
    }

    fn is_record(&self, term: Term) -> bool {
        term.is_var() || Record::of(self.expander.machine, term, self.expander.module).is_some()
    }

    pub(super) fn is_field(&self, specifier: Term) -> bool {
        self.meaning(specifier, Purpose::Select).is_some()
    }

    fn meaning(&self, specifier: Term, purpose: Purpose) -> Option<Meaning> {
        let (database, module) = (&self.expander.machine.database, self.expander.module);
        let functor = self.expander.machine.heap.callable_functor(specifier)?;
        let paths = specifier.as_atom().map_or_else(Vec::new, |name| database.field_paths(module, name));
        let is_built_in = !paths.is_empty() || functor == functors::ELEM;
        let function = database.field_function(module, functor).filter(|function| {
            !is_built_in || if purpose == Purpose::Select { function.selects } else { function.updates }
        });
        function.map(|function| Meaning::Function(function.home)).or(is_built_in.then_some(Meaning::BuiltIn(paths)))
    }

    /// The value of a caret, which stays as it is unless it selects. A number or a variable after the fields is
    /// an exponent, as in `P ^ x ^ 2`.
    pub(super) fn selection(&mut self, term: Term) -> Result<Term, Exception> {
        let (record, list) = (self.heap().arg(term, 0), self.heap().arg(term, 1));
        let first = first_specifier(self.heap(), list);
        if !self.is_record(record) || !self.is_field(first) {
            self.warn_of_near_miss(term, record, first);
            return Ok(term);
        }
        let (specifiers, exponent) = field_list(self.heap(), list);
        let value =
            specifiers.into_iter().try_fold(record, |record, specifier| self.access(specifier, record, None))?;
        Ok(exponent.map_or(value, |exponent| self.heap().flat(functors::CARET, &[value, exponent])))
    }

    /// The value of a `:=`, which stays as it is unless a record and a field list are on its left.
    pub(super) fn update(&mut self, term: Term) -> Result<Term, Exception> {
        let heap = self.heap();
        let Some([record, list]) = heap.unpack(heap.arg(term, 0), functors::CARET) else { return Ok(term) };
        let value = heap.arg(term, 1);
        let first = first_specifier(heap, list);
        if heap.callable_functor(first).is_none() || !self.is_record(record) {
            return Ok(term);
        }
        let specifiers = self.expect_fields(list, Purpose::Update)?;
        let mut holders = vec![record];
        for &specifier in &specifiers[..specifiers.len() - 1] {
            holders.push(self.access(specifier, holders[holders.len() - 1], None)?);
        }
        let mut steps = holders.into_iter().zip(specifiers);
        steps.try_rfold(value, |value, (holder, specifier)| self.access(specifier, holder, Some(value)))
    }

    /// The specifiers, at least one, of what can only be meant as a field list.
    pub(super) fn expect_fields(&mut self, list: Term, purpose: Purpose) -> Result<Vec<Term>, Exception> {
        let (specifiers, rest) = field_list(self.heap(), list);
        if let Some(rest) = rest {
            return Err(self
                .expander
                .machine
                .wrong_type("field", rest)
                .help("a computed key or index is written elem(Key)"));
        }
        match specifiers.iter().find(|&&specifier| !self.is_field(specifier)) {
            Some(&unknown) => Err(self.unknown_field(unknown, purpose)),
            None => Ok(specifiers),
        }
    }

    /// Adds the goal that selects one field, or gives it a new value, and returns its result.
    fn access(&mut self, specifier: Term, record: Term, new_value: Option<Term>) -> Result<Term, Exception> {
        let purpose = if new_value.is_some() { Purpose::Update } else { Purpose::Select };
        let meaning = self.meaning(specifier, purpose).ok_or_else(|| self.unknown_field(specifier, purpose))?;
        let functor = self.expander.machine.expect_callable(specifier)?;
        self.expander.because(|_| reason(functor, &meaning, purpose));
        let (module, heap) = (self.expander.module, self.heap());
        let result = heap.new_var();
        let operands: Vec<Term> = [record].into_iter().chain(new_value).chain([result]).collect();
        let goal = match &meaning {
            Meaning::Function(home) => {
                let args: Vec<Term> = heap.args(specifier).chain(operands).collect();
                let call = heap.flat(function_of(functor, purpose), &args);
                if *home == module { call } else { call_in(heap, call, *home) }
            }
            Meaning::BuiltIn(paths) => {
                let name = if purpose == Purpose::Select { "$select" } else { "$update" };
                let general = heap.build(name, &[&[specifier], &operands[..]].concat());
                let inline = paths.iter().filter(|path| record.is_var() && can_inline(path, purpose));
                inline.take(MOST_INLINE_STRUCTS).collect::<Vec<_>>().into_iter().rfold(general, |otherwise, path| {
                    let branch = inline_branch(heap, path, record, new_value, result);
                    heap.flat(functors::SEMICOLON, &[branch, otherwise])
                })
            }
        };
        Ok(self.emit(goal, result, matches!(meaning, Meaning::BuiltIn(_))))
    }

    fn unknown_field(&mut self, specifier: Term, purpose: Purpose) -> Exception {
        let (machine, module) = (&mut *self.expander.machine, self.expander.module);
        let functor = machine.heap.callable_functor(specifier).unwrap_or(functors::ELEM);
        let (name, function) = (functor.name(), function_of(functor, purpose));
        let error = Exception::existence("field_function", machine.heap.indicator(function))
            .note(format!(
                "there is no function {}/{}",
                machine.excerpt(function.name().into(), module),
                function.arity()
            ))
            .note(format!("no visible struct has the field {name}, and field({functor}) is not declared"));
        match nearest(name.name(), machine.database.field_names(module).into_iter().map(Atom::name)) {
            Some(meant) => error.help(format!("did you mean `{meant}`?")),
            None if specifier.is_compound() => error,
            None => error.help(format!("for a key of a dict, write elem({})", machine.excerpt(specifier, module))),
        }
    }

    /// `[a, b] ^ elem(1)` and `P ^ x ** 2` are no selections, though they can hardly be meant otherwise.
    fn warn_of_near_miss(&mut self, culprit: Term, record: Term, specifier: Term) {
        const LEFT: &str = "only a variable, a struct or a dict can stand before a field";
        let heap = &self.expander.machine.heap;
        let starts_with_field = || self.is_record(record) && self.is_field(heap.arg(specifier, 0));
        let (reason, help) = match (heap.shape(record), heap.shape(specifier)) {
            (Some(("." | "[]", 1..)), Some(("elem", 1))) => (LEFT, "bind a variable to the list or array first"),
            (Some(("subscript", 2)), _) if self.is_field(specifier) => (LEFT, "write `Array ^ elem(Index) ^ field`"),
            (_, Some(("**", 2))) if starts_with_field() => {
                ("the power takes the field's name as its base", "write `(Term ^ field) ** Exponent`")
            }
            (_, Some(("subscript", 2))) if starts_with_field() => {
                ("the subscript applies to the field's name", "write `Term ^ field ^ elem(Index)`")
            }
            (_, Some((name, 0))) if self.is_record(record) => return self.warn_of_misspelt_field(culprit, name),
            (_, Some((name, _))) if self.is_record(record) && self.is_field(Term::named(name)) => {
                let message = format!("this ^ stays a term: the field {name} takes no arguments");
                return self.expander.warnings.push(Warning { message, help: None, culprit });
            }
            _ => return,
        };
        let (message, help) = (format!("this ^ stays a term: {reason}"), Some(help.to_owned()));
        self.expander.warnings.push(Warning { message, help, culprit });
    }

    fn warn_of_misspelt_field(&mut self, culprit: Term, name: &str) {
        // Shorter names are those of algebra, as in `X ^ pi`.
        if name.len() <= 2 || !self.expander.looks_for_typos() {
            return;
        }
        let fields = self.expander.machine.database.field_names(self.expander.module);
        if let Some(meant) = nearest(name, fields.into_iter().map(Atom::name)) {
            let message = format!("this ^ stays a term: no visible struct has the field {name}");
            self.expander.warnings.push(Warning { message, help: Some(format!("did you mean `{meant}`?")), culprit });
        }
    }

    /// `P ^ age := 31` as a goal would call `:=/2` with the old age. A clause may come before that predicate's
    /// definition, so only in a query is it an error.
    pub(super) fn refuse_update_as_goal(&mut self, goal: Term) -> Result<(), Exception> {
        const PROBLEM: &str = "an update is no goal: it stands for a new record, and changes nothing";
        let (machine, module) = (&mut *self.expander.machine, self.expander.module);
        let Some([target, _]) = machine.heap.unpack(goal, functors::ASSIGN) else { return Ok(()) };
        let help = match (machine.heap.functor(target), machine.database.lookup(module, functors::ASSIGN)) {
            (Some(functors::CARET), None) => "give the new record a name: `New = (Old ^ field := Value)`",
            (Some(functors::DOT), None) => "a changed copy is written `New = Old.put(field, Value)`",
            _ => return Ok(()),
        };
        if self.expander.head.is_none() {
            let indicator = machine.heap.indicator(functors::ASSIGN);
            return Err(Exception::existence("procedure", indicator).about(goal).note(PROBLEM).help(help));
        }
        self.expander.warnings.push(Warning {
            message: PROBLEM.to_owned(),
            help: Some(help.to_owned()),
            culprit: goal,
        });
        Ok(())
    }
}

fn first_specifier(heap: &Heap, list: Term) -> Term {
    heap.unpack(list, functors::CARET).map_or(list, |[first, _]| first)
}

/// The specifiers of `a ^ b(X) ^ c`, and whatever follows them that cannot be one.
fn field_list(heap: &Heap, mut list: Term) -> (Vec<Term>, Option<Term>) {
    let (mut specifiers, mut seen) = (Vec::new(), FxHashSet::default());
    loop {
        let (first, rest) =
            heap.unpack(list, functors::CARET).map_or((list, None), |[first, rest]| (first, Some(rest)));
        if heap.callable_functor(first).is_none() || !seen.insert(list) {
            return (specifiers, Some(list));
        }
        specifiers.push(first);
        let Some(rest) = rest else { return (specifiers, None) };
        list = rest;
    }
}

/// The predicate behind a field: `f/2` or `'f :='/3` for the specifier `f`.
fn function_of(specifier: Functor, purpose: Purpose) -> Functor {
    match purpose {
        Purpose::Select => specifier.extended(2),
        Purpose::Update => Functor::new(update_name(specifier.name()), specifier.arity() + 3),
    }
}

fn call_in(heap: &mut Heap, goal: Term, home: Module) -> Term {
    let call = heap.flat(functors::CALL, &[goal]);
    heap.flat(functors::AT, &[call, home.into()])
}

/// A typed field's update needs the check that the general call makes.
fn can_inline(path: &[Place], purpose: Purpose) -> bool {
    let is_untyped = path.last().is_some_and(|place| place.field().kind == FieldType::Any);
    let width: usize = path.iter().map(|place| place.owner.fields.len()).sum();
    width <= WIDEST_INLINE_PATTERN && (purpose == Purpose::Select || is_untyped)
}

/// `nonvar(Record), Record = Pattern -> Then`.
fn inline_branch(heap: &mut Heap, path: &[Place], record: Term, new_value: Option<Term>, result: Term) -> Term {
    let old_value = if new_value.is_some() { heap.new_var() } else { result };
    let (mut pattern, mut updated) = (old_value, new_value);
    for place in path.iter().rev() {
        let general = heap.most_general(place.owner.functor);
        pattern = heap.with_arg(general, place.index, pattern);
        updated = updated.map(|inner| heap.with_arg(general, place.index, inner));
    }
    let tests = [heap.build("nonvar", &[record]), heap.flat(functors::EQUALS, &[record, pattern])];
    let condition = heap.conjunction(&tests);
    let then = updated.map_or(Term::TRUE, |updated| heap.flat(functors::EQUALS, &[result, updated]));
    heap.flat(functors::ARROW, &[condition, then])
}

fn reason(specifier: Functor, meaning: &Meaning, purpose: Purpose) -> String {
    let (name, verb) = (specifier.name(), if purpose == Purpose::Select { "selects" } else { "replaces, in a copy," });
    let written = format!(
        "^ {name}{}{}",
        if specifier.arity() > 0 { "(...)" } else { "" },
        if purpose == Purpose::Update { " :=" } else { "" }
    );
    match meaning {
        Meaning::Function(_) => format!("`{written}` calls the field function `{}`", function_of(specifier, purpose)),
        Meaning::BuiltIn(paths) if paths.is_empty() => {
            format!("`{written}` {verb} an element of a dict, an array or a list")
        }
        Meaning::BuiltIn(paths) => {
            let places: Vec<String> = paths.iter().map(|path| way_to(path)).collect();
            format!("`{written}` {verb} the {}, or the key `{name}` of a dict", places.join(", or the "))
        }
    }
}
