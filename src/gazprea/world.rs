//! What Gazprea shares with the current module: the names of earlier entries, and struct types in both directions.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::routines::Routines;
use super::tree::Qualifier;
use super::types::{DEEPEST, Struct, Type};
use crate::database::Module;
use crate::engine::Machine;
use crate::records::{self, FieldType, Scalar};
use crate::term::{Atom, Heap, Term};

/// What is known of a value before the program runs, and so may be a size.
#[derive(Clone, Default)]
pub enum Known {
    #[default]
    Nothing,
    Integer(i32),
    /// The elements or the fields.
    Parts(Rc<[Known]>),
}

/// What a declaration says of a variable.
#[derive(Clone)]
pub struct Declared {
    pub ty: Type,
    pub qualifier: Option<Qualifier>,
    pub known: Known,
}

/// What the top level of a text declares. The variables' values are the module's non-logical variables.
#[derive(Default)]
pub struct Names {
    pub variables: FxHashMap<Atom, Declared>,
    pub types: FxHashMap<Atom, Type>,
    /// Those of earlier texts too.
    pub routines: Routines,
}

#[derive(Default)]
struct NamesByModule(FxHashMap<Module, Names>);

/// Makes the names known to later entries. They replace any earlier ones that are spelled alike.
pub fn remember(machine: &mut Machine, module: Module, names: Names) {
    let known = machine.state::<NamesByModule>().0.entry(module).or_default();
    known.variables.extend(names.variables);
    known.types.extend(names.types);
    known.routines = names.routines;
}

/// A module, as the checker sees it.
#[derive(Clone, Copy)]
pub struct World<'a> {
    pub machine: &'a Machine,
    pub module: Module,
}

impl<'a> World<'a> {
    fn names(self) -> Option<&'a Names> {
        self.machine.peek_state::<NamesByModule>()?.0.get(&self.module)
    }

    pub fn variable(self, name: Atom) -> Option<&'a Declared> {
        self.names()?.variables.get(&name)
    }

    pub fn routines(self) -> Option<&'a Routines> {
        self.names().map(|names| &names.routines)
    }

    pub fn variable_names(self) -> impl Iterator<Item = &'static str> + 'a {
        self.names().into_iter().flat_map(|names| names.variables.keys()).map(|name| name.name())
    }

    pub fn type_names(self) -> impl Iterator<Item = &'static str> + 'a {
        let own = self.names().into_iter().flat_map(|names| names.types.keys().copied());
        let prolog = self.machine.database.visible_structs(self.module).into_iter().map(|declared| declared.name());
        own.chain(prolog).map(Atom::name)
    }

    /// A type of an earlier entry, or a struct of Prolog's whose fields all have types.
    pub fn named_type(self, name: &str) -> Option<Type> {
        self.find(Atom::new(name), self.module, &mut FxHashMap::default(), 0)?.ok()
    }

    /// Why a struct that Prolog has declared is no type here.
    pub fn obstacle(self, name: &str) -> Option<String> {
        self.find(Atom::new(name), self.module, &mut FxHashMap::default(), 0)?.err()
    }

    fn find(self, name: Atom, module: Module, met: &mut Met, depth: usize) -> Option<Result<Type, String>> {
        let own = || World { module, ..self }.names()?.types.get(&name);
        if let Some(ty) = met.get(&(module, name)).or_else(own) {
            return Some(Ok(ty.clone()));
        }
        let imported = self.import(self.machine.database.struct_named(module, name)?, met, depth);
        Some(imported.inspect(|ty| _ = met.insert((module, name), ty.clone())))
    }

    fn import(self, declared: &records::Struct, met: &mut Met, depth: usize) -> Result<Type, String> {
        let name = declared.name();
        let endless = || format!("Prolog's struct `{name}` contains itself, or is nested too deeply");
        let primitive = |scalar: Scalar| Type::primitive(scalar.name());
        let mut fields = Vec::new();
        for field in &declared.fields {
            let ty = match &field.kind {
                FieldType::Any => None,
                FieldType::Scalar(scalar) => primitive(*scalar),
                FieldType::Array(scalar, sizes) => {
                    primitive(*scalar).map(|base| base.with_sizes(&sizes.iter().copied().map(Some).collect::<Vec<_>>()))
                }
                FieldType::Struct(_) if depth == DEEPEST => return Err(endless()),
                FieldType::Struct(inner) => self.find(*inner, declared.home, met, depth + 1).transpose()?,
            };
            let untyped = || format!("in Prolog's struct `{name}`, the field `{}` has no type", field.name);
            fields.push((field.name, ty.ok_or_else(untyped)?));
        }
        Struct::new(name, fields, None).map(Type::Struct).ok_or_else(endless)
    }
}

/// The structs that one look-up has converted so far.
type Met = FxHashMap<(Module, Atom), Type>;

/// `struct(s1(i:integer, iv:integer[10]))`. A field whose type Prolog cannot spell is left untyped.
pub fn declaration_of(heap: &mut Heap, declared: &Rc<Struct>) -> Term {
    let declare = |(name, ty): &(Atom, Type)| match field_type(ty).term(heap) {
        Some(kind) => heap.build(":", &[(*name).into(), kind]),
        None => (*name).into(),
    };
    let fields: Vec<Term> = declared.fields.iter().map(declare).collect();
    let prototype = heap.compound(declared.name, &fields);
    heap.build("struct", &[prototype])
}

fn field_type(ty: &Type) -> FieldType {
    let scalar = match ty.base() {
        Type::Struct(inner) if ty.rank() == 0 => return FieldType::Struct(inner.name),
        Type::Boolean => Scalar::Boolean,
        Type::Character => Scalar::Character,
        Type::Integer => Scalar::Integer,
        Type::Real => Scalar::Real,
        Type::String(_) => Scalar::String,
        _ => return FieldType::Any,
    };
    match ty.sizes().into_iter().map(|size| size.filter(|&size| size > 0)).collect::<Option<Vec<usize>>>() {
        Some(sizes) if sizes.is_empty() => FieldType::Scalar(scalar),
        Some(sizes) => FieldType::Array(scalar, sizes),
        None => FieldType::Any,
    }
}
