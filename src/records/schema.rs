//! Struct and field declarations, as data that belongs to a module.

use std::fmt;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Declarations;
use crate::database::{Database, Module};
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

/// They are kept with the program, so that looking one up needs no more than the database.
impl Database {
    #[inline]
    pub fn records(&self) -> &RecordDeclarations {
        let annex = self.annex.get_or_init(|| Box::new(RecordDeclarations::default()));
        annex.downcast_ref().expect("nothing else is put into the annex")
    }

    pub fn records_mut(&mut self) -> &mut RecordDeclarations {
        self.records();
        self.annex.get_mut().and_then(|annex| annex.downcast_mut()).expect("it has just been made")
    }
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
    pub fn possible_holders(&self, field: Atom) -> FxHashSet<Atom> {
        let (mut found, mut pending) = (FxHashSet::default(), vec![field]);
        while let Some(name) = pending.pop() {
            pending.extend(self.holders.get(&name).into_iter().flatten().filter(|&&holder| found.insert(holder)));
        }
        found
    }
}
