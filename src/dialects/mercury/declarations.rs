//! A type declares a struct for each constructor that names a field, and the interface exports what it declares.
//!
//! ```text
//! :- type t ---> none ; some(int, n :: int).      :- local struct(some('1', n)).
//! :- func area(shape) = float.                    :- export area/2, field(area/0).    % in the interface
//! ```

use rustc_hash::FxHashSet;

use super::forms::{Call, Head, arms, bare, refusal};
use super::program::{Mode, Program, Signature};
use super::{library, names, survey};
use crate::database::Module;
use crate::engine::{Exception, Machine};
use crate::expand::Expander;
use crate::records::repeated_field;
use crate::term::{Atom, Functor, Heap, Term, functors};

pub enum Declaration {
    Section {
        is_interface: bool,
    },
    Import(Term),
    /// The body has its constructors, between semicolons.
    Type {
        name: Term,
        body: Term,
    },
    Synonym {
        name: Term,
        body: Term,
    },
    Signature(Head),
    Mode(Head),
    /// It only tells the compiler something.
    Advice,
}

impl Declaration {
    /// `None` for any other directive, and an error for what is left out.
    pub fn of(machine: &Machine, module: Module, mut item: Term) -> Result<Option<Declaration>, Exception> {
        let (heap, whole, is_strict) = (&machine.heap, item, Program::is_strict(machine, module));
        let refuse = |topic| Err(refusal(topic, whole));
        let is_signature = |term| matches!(heap.shape(bare(heap, term)), Some(("pred" | "func", 1) | ("<=", 2)));
        if let Some([_, inner]) = heap.parts(item, "all").filter(|&[_, inner]| is_signature(inner)) {
            item = inner;
        }
        let item = bare(heap, item);
        let [first, last] = [heap.args(item).next(), heap.args(item).last()].map(Option::unwrap_or_default);
        let head = Head::of(heap, module, first);
        let is_typed_apart = |head: &Head| matches!(head.call.functor().shape(), (":" | "with_type" | "with_inst", 2));
        let head = head.filter(|head| !is_typed_apart(head));
        Ok(Some(match heap.shape(item).unwrap_or_default() {
            (section @ ("interface" | "implementation"), 0) => {
                Declaration::Section { is_interface: section == "interface" }
            }
            ("import_module", 1) => Declaration::Import(first),
            ("use_module", 1) if is_strict || first.as_atom().is_some_and(|it| library::has_module(it.name())) => {
                Declaration::Import(first)
            }
            ("type", 1) => match heap.parts(first, "--->") {
                Some([_, body]) if heap.shape(body) == Some(("where", 2)) => return refuse("user-defined equality"),
                Some([name, body]) => Declaration::Type { name, body },
                None => heap
                    .parts(first, "==")
                    .map_or(Declaration::Advice, |[name, body]| Declaration::Synonym { name, body }),
            },
            ("pred" | "func", 1) => head.map_or(Declaration::Advice, Declaration::Signature),
            ("mode", 1) if heap.shape(first) != Some(("==", 2)) => head.map_or(Declaration::Advice, Declaration::Mode),
            ("pragma", 1) => match heap.shape(first).unwrap_or_default().0 {
                "fact_table" => return refuse("fact tables"),
                "external_pred" | "external_func" | "c_code" | "c_header_code" | "import" | "export" => {
                    return refuse("foreign code");
                }
                name if name.starts_with("foreign_") => return refuse("foreign code"),
                "minimal_model" => return refuse("minimal model tabling"),
                _ => Declaration::Advice,
            },
            ("mode" | "inst" | "promise" | "end_module", 1) => Declaration::Advice,
            ("typeclass" | "instance", 1) => return refuse("type classes"),
            ("<=", 2) if is_signature(first) => return refuse("type classes"),
            ("some" | "=>", 2) if is_signature(first) || is_signature(last) => return refuse("existential types"),
            ("solver", 1) => return refuse("solver types"),
            ("include_module", 1) => return refuse("further modules"),
            ("module", 1) if is_strict => return refuse("further modules"),
            ("mutable", 5) => return refuse("mutable variables"),
            ("initialise" | "initialize" | "finalise" | "finalize", 1) => return refuse("initialisers and finalisers"),
            _ => return Ok(None),
        }))
    }
}

pub fn constructors(machine: &Machine, module: Module, body: Term) -> Result<Vec<Call>, Exception> {
    let (heap, mut all) = (&machine.heap, arms(&machine.heap, body).iter().map(|arm| arm.body).collect::<Vec<Term>>());
    all.extend(all.is_empty().then_some(body));
    let constructor = |written| match heap.shape(written) {
        Some(("some" | "=>", 2)) if heap.list_items(heap.arg(written, 0)).is_some() => {
            Some(Err(refusal("existential types", written)))
        }
        // Braces quote a constructor that would be taken for syntax.
        Some(("{}", 1)) => Call::of(heap, module, heap.arg(written, 0)).map(Ok),
        _ => Call::of(heap, module, written).map(Ok),
    };
    all.into_iter().filter_map(constructor).collect()
}

pub fn field_name(heap: &Heap, argument: Term) -> Option<Term> {
    heap.parts(argument, "::").map(|[name, _]| heap.unpack(name, functors::DOT).map_or(name, |[_, name]| name))
}

/// `struct(name(Fields))`, if any field has a name. The others are named by their positions.
pub fn prototype(heap: &mut Heap, constructor: &Call) -> Option<Term> {
    let names: Vec<Option<Term>> = constructor.args.iter().map(|&argument| field_name(heap, argument)).collect();
    names.iter().flatten().next()?;
    let named = |(name, position): (Option<Term>, usize)| name.unwrap_or_else(|| Term::named(&position.to_string()));
    let prototype = heap.compound(constructor.name, &names.into_iter().zip(1..).map(named).collect::<Vec<Term>>());
    Some(heap.build("struct", &[prototype]))
}

pub fn expand(expander: &mut Expander, item: Term) -> Result<Term, Exception> {
    let module = expander.module;
    if !expander.machine.heap.is_acyclic(item) || Program::defines(expander.machine, module, item) {
        return Ok(item);
    }
    let Some(declaration) = Declaration::of(expander.machine, module, item)? else { return Ok(item) };
    // What is typed at the prompt has had no survey. To explain a declaration is not to make it.
    if expander.changes.is_none() {
        survey::note_declaration(expander.machine, module, item)?;
    }
    let goals = match declaration {
        Declaration::Type { name, body } => structs(expander, name, body)?,
        Declaration::Signature(head) => exports(expander, item, &head)?,
        _ => Vec::new(),
    };
    Ok(expander.machine.heap.conjunction(&goals))
}

fn structs(expander: &mut Expander, name: Term, body: Term) -> Result<Vec<Term>, Exception> {
    let (module, mut fields, mut goals) = (expander.module, FxHashSet::default(), Vec::new());
    for constructor in constructors(expander.machine, module, body)? {
        let machine = &mut *expander.machine;
        for &argument in &constructor.args {
            let Some(field) = field_name(&machine.heap, argument) else { continue };
            let field = machine.expect_atom(field).map_err(|error| error.about(argument))?;
            if !fields.insert(field) {
                let owner = machine.heap.callable_functor(name).map_or(constructor.name, Functor::name);
                return Err(repeated_field(owner, field).about(argument));
            }
        }
        let Some(prototype) = prototype(&mut machine.heap, &constructor) else { continue };
        let is_exported = Program::of(machine, module).is_some_and(|program| program.is_in_interface);
        goals.push(machine.heap.build(if is_exported { "export" } else { "local" }, &[prototype]));
        expander.because(|_| format!("the constructor {} names fields, so it is a struct", constructor.functor()));
    }
    Ok(goals)
}

fn exports(expander: &mut Expander, item: Term, head: &Head) -> Result<Vec<Term>, Exception> {
    let (machine, module, functor) = (&mut *expander.machine, expander.module, head.call.functor());
    let Some(program) = Program::of(machine, module) else { return Ok(Vec::new()) };
    let Some(signature) = program.signature(functor, head.result.is_some()) else { return Ok(Vec::new()) };
    if !signature.has_clauses && program.is_strict && !program.has_gaps && !names::is_field(machine, module, functor) {
        let error = Exception::existence("clause", machine.heap.indicator(functor)).about(item);
        return Err(error.note(format!("{functor} is declared, but has no clauses")));
    }
    if !signature.has_clauses || !signature.is_exported {
        return Ok(Vec::new());
    }
    let predicate = Functor::new(names::predicate_name(program, signature), signature.predicate.arity());
    let (is_closure, heap) = (closures(signature), &mut machine.heap);
    let mut items = vec![heap.indicator(predicate)];
    if head.result.is_some()
        && predicate.name() == functor.name()
        && let Some(field) = names::specifier(functor)
    {
        let field = heap.indicator(field);
        items.push(heap.build("field", &[field]));
    }
    let items = heap.conjunction(&items);
    let mut goals = vec![heap.build("export", &[items])];
    if is_closure.contains(&true) {
        let specifier = |&is_closure: &bool| if is_closure { Term::from(1) } else { Term::named("?") };
        let pattern = heap.flat(predicate, &is_closure.iter().map(specifier).collect::<Vec<Term>>());
        goals.push(heap.build("meta_predicate", &[pattern]));
    }
    Ok(goals)
}

/// For each argument, whether a caller passes a closure in it, which must run in the caller's module.
fn closures(signature: &Signature) -> Vec<bool> {
    let is_closure = |(index, kind): (usize, &Option<Atom>)| {
        let is_output = signature.modes().get(index) == Some(&Mode::Out);
        !is_output && kind.is_some_and(|kind| matches!(kind.name(), "pred" | "=" | "is"))
    };
    signature.types.iter().enumerate().map(is_closure).collect()
}
