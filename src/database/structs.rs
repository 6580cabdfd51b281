//! Struct and field declarations, and what a module can see of them.
//!
//! A field's struct type is only a name, looked up on each use in the module that declared the field. So a
//! struct may be declared after those that contain it, and may contain itself.

use std::fmt;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Database, Declarations, Module};
use crate::term::{Atom, Functor, Heap, Term, functors};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scalar {
    Integer,
    Real,
    Boolean,
    Character,
    String,
}

impl Scalar {
    pub const ALL: [Scalar; 5] = [Scalar::Integer, Scalar::Real, Scalar::Boolean, Scalar::Character, Scalar::String];

    pub fn named(name: &str) -> Option<Scalar> {
        Scalar::ALL.into_iter().find(|scalar| scalar.name() == name)
    }

    pub fn name(self) -> &'static str {
        ["integer", "real", "boolean", "character", "string"][self as usize]
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum FieldType {
    Any,
    Scalar(Scalar),
    /// With one or two sizes.
    Array(Scalar, Vec<usize>),
    /// Whose fields are inherited.
    Struct(Atom),
}

impl FieldType {
    /// As a declaration has it; `None` for an untyped field.
    pub fn term(&self, heap: &mut Heap) -> Option<Term> {
        Some(match self {
            FieldType::Any => return None,
            FieldType::Scalar(scalar) => Term::named(scalar.name()),
            FieldType::Struct(name) => Term::atom(*name),
            FieldType::Array(scalar, sizes) => {
                let sizes = heap.list(&sizes.iter().copied().map(Term::from).collect::<Vec<Term>>());
                heap.flat(functors::SUBSCRIPT, &[Term::named(scalar.name()), sizes])
            }
        })
    }
}

impl fmt::Display for FieldType {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            FieldType::Any => formatter.write_str("any"),
            FieldType::Scalar(scalar) => formatter.write_str(scalar.name()),
            FieldType::Array(scalar, sizes) => write!(formatter, "{}{sizes:?}", scalar.name()),
            FieldType::Struct(name) => name.fmt(formatter),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Field {
    pub name: Atom,
    pub kind: FieldType,
}

#[derive(Debug)]
pub struct Struct {
    pub functor: Functor,
    pub home: Module,
    /// Its own, in the order of the arguments.
    pub fields: Vec<Field>,
    positions: FxHashMap<Atom, usize>,
}

impl Struct {
    /// The struct, or the position of a field whose name an earlier one has.
    pub fn new(name: Atom, home: Module, fields: Vec<Field>) -> Result<Struct, usize> {
        let mut positions = FxHashMap::default();
        if let Some(again) = (0..fields.len()).find(|&index| positions.insert(fields[index].name, index).is_some()) {
            return Err(again);
        }
        Ok(Struct { functor: Functor::new(name, fields.len()), home, fields, positions })
    }

    pub fn name(&self) -> Atom {
        self.functor.name()
    }

    /// The argument, from 0, that holds a field of its own.
    #[inline]
    pub fn position(&self, field: Atom) -> Option<usize> {
        self.positions.get(&field).copied()
    }

    /// As it was declared: `person(name, age:integer)`.
    pub fn prototype(&self, heap: &mut Heap) -> Term {
        let declared = |field: &Field| match field.kind.term(heap) {
            Some(kind) => heap.flat(functors::COLON, &[field.name.into(), kind]),
            None => field.name.into(),
        };
        let fields: Vec<Term> = self.fields.iter().map(declared).collect();
        heap.flat(self.functor, &fields)
    }
}

/// One argument of one struct. The way to an inherited field is a list of them, outermost first.
#[derive(Clone, Debug)]
pub struct Place {
    pub owner: Rc<Struct>,
    /// From 0.
    pub index: usize,
}

impl Place {
    pub fn field(&self) -> &Field {
        &self.owner.fields[self.index]
    }
}

/// A field that ordinary predicates of its home compute.
#[derive(Clone, Copy, Debug)]
pub struct FieldFunction {
    pub home: Module,
    pub is_exported: bool,
    /// Which of the two functions are the program's. A struct's field of that name supplies the other.
    pub selects: bool,
    pub updates: bool,
}

#[derive(Default)]
pub struct RecordDeclarations {
    pub structs: Declarations<Atom, Rc<Struct>>,
    /// By the functor of the field specifier, as in `area/0` and `at/1`.
    pub functions: Declarations<Functor, FieldFunction>,
    /// For each text that is being loaded, the structs that it has declared, by home and name.
    pub loading: Vec<FxHashSet<(Module, Atom)>>,
    /// For the name of a field, or of a field's struct, the structs that have had such a field in any module.
    holders: FxHashMap<Atom, FxHashSet<Atom>>,
}

impl RecordDeclarations {
    pub fn declare_struct(&mut self, declared: Rc<Struct>, is_exported: bool) {
        for field in &declared.fields {
            let inner = if let FieldType::Struct(name) = field.kind { Some(name) } else { None };
            for name in inner.into_iter().chain([field.name]) {
                self.holders.entry(name).or_default().insert(declared.name());
            }
        }
        self.structs.declare(declared.name(), declared.home, is_exported, declared);
    }

    /// The names of the structs that may have this field, of their own or inherited.
    fn possible_holders(&self, field: Atom) -> FxHashSet<Atom> {
        let (mut found, mut pending) = (FxHashSet::default(), vec![field]);
        while let Some(name) = pending.pop() {
            pending.extend(self.holders.get(&name).into_iter().flatten().filter(|&&holder| found.insert(holder)));
        }
        found
    }
}

impl Database {
    #[inline]
    pub fn struct_named(&self, module: Module, name: Atom) -> Option<&Rc<Struct>> {
        self.records.structs.lookup(self, module, &name)
    }

    /// The visible struct whose terms have this functor.
    #[inline]
    pub fn struct_of(&self, module: Module, functor: Functor) -> Option<&Rc<Struct>> {
        self.struct_named(module, functor.name()).filter(|found| found.functor == functor)
    }

    /// In order of their names.
    pub fn visible_structs(&self, module: Module) -> Vec<&Rc<Struct>> {
        let mut all: Vec<&Rc<Struct>> = self.records.structs.visible(self, module).map(|(_, found)| found).collect();
        all.sort_by_key(|found| found.name());
        all
    }

    /// The struct that is the type of a field, if it has been declared.
    pub fn inner_struct(&self, owner: &Struct, field: &Field) -> Option<&Rc<Struct>> {
        if let FieldType::Struct(name) = field.kind { self.struct_named(owner.home, name) } else { None }
    }

    /// The way to an own or inherited field.
    pub fn field_path(&self, outer: &Rc<Struct>, name: Atom) -> Option<Vec<Place>> {
        let mut found = None;
        self.search_ancestry(outer, |way, owner| {
            found = owner.position(name).map(|index| [way, &[Place { owner: owner.clone(), index }]].concat());
            found.is_some()
        });
        found
    }

    /// Its own fields, then the inherited ones that they do not hide.
    pub fn all_fields(&self, outer: &Rc<Struct>) -> Vec<Place> {
        let (mut places, mut names) = (Vec::new(), FxHashSet::default());
        self.search_ancestry(outer, |_, owner| {
            let shown = (0..owner.fields.len()).filter(|&index| names.insert(owner.fields[index].name));
            places.extend(shown.map(|index| Place { owner: owner.clone(), index }));
            false
        });
        places
    }

    /// Visits a struct, and then once each those that it inherits from, with the way there, until `visit` says
    /// that it is done. A later field's struct comes first, so that it wins a clash as in ECLiPSe.
    fn search_ancestry(&self, outer: &Rc<Struct>, mut visit: impl FnMut(&[Place], &Rc<Struct>) -> bool) {
        if visit(&[], outer) {
            return;
        }
        let mut seen = FxHashSet::from_iter([Rc::as_ptr(outer)]);
        let mut way = vec![Place { owner: outer.clone(), index: outer.fields.len() }];
        while let Some(place) = way.last_mut() {
            if place.index == 0 {
                way.pop();
                continue;
            }
            place.index -= 1;
            if let Some(inner) = self.inner_struct(&place.owner, place.field())
                && seen.insert(Rc::as_ptr(inner))
            {
                if visit(&way, inner) {
                    return;
                }
                way.push(Place { owner: inner.clone(), index: inner.fields.len() });
            }
        }
    }

    /// The way to the field in each visible struct that has it, the shortest first.
    pub fn field_paths(&self, module: Module, name: Atom) -> Vec<Vec<Place>> {
        let holders =
            self.records.possible_holders(name).into_iter().filter_map(|name| self.struct_named(module, name));
        let mut paths: Vec<Vec<Place>> = holders.filter_map(|outer| self.field_path(outer, name)).collect();
        paths.sort_by_key(|path| (path.len(), path.first().map(|place| place.owner.name())));
        paths
    }

    pub fn field_function(&self, module: Module, specifier: Functor) -> Option<FieldFunction> {
        self.records.functions.lookup(self, module, &specifier).copied()
    }

    /// The name of every field that may follow `^`, in order.
    pub fn field_names(&self, module: Module) -> Vec<Atom> {
        let places = self.visible_structs(module).into_iter().flat_map(|outer| self.all_fields(outer));
        let functions = self.records.functions.visible(self, module).map(|(specifier, _)| specifier.name());
        let mut names: Vec<Atom> =
            places.map(|place| place.field().name).chain(functions).chain([functors::ELEM.name()]).collect();
        names.sort();
        names.dedup();
        names
    }
}
