//! Gazprea's types, and which of them convert to which.

use std::fmt;
use std::rc::Rc;

use crate::term::Atom;

/// How many structs and arrays may enclose a value. Work on a value recurses over its type.
pub const DEEPEST: usize = 200;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Type {
    Boolean,
    Character,
    Integer,
    Real,
    /// With its greatest length, if it has one.
    String(Option<usize>),
    /// With its length, if that is known before the program runs. A matrix is an array of arrays.
    Array(Rc<Type>, Option<usize>),
    Struct(Rc<Struct>),
    /// What the literal `[]` holds.
    Nothing,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Struct {
    pub name: Atom,
    pub fields: Vec<(Atom, Type)>,
    depth: usize,
    cells: usize,
}

impl Struct {
    /// `None` if it would be nested more than [`DEEPEST`] levels.
    pub fn new(name: Atom, fields: Vec<(Atom, Type)>) -> Option<Rc<Struct>> {
        let depth = 1 + fields.iter().map(|(_, field)| field.depth()).max().unwrap_or(0);
        let cells = fields.iter().fold(1_usize, |sum, (_, field)| sum.saturating_add(field.cells()));
        (depth <= DEEPEST).then(|| Rc::new(Struct { name, fields, depth, cells }))
    }

    pub fn field_names(&self) -> impl Iterator<Item = &'static str> + '_ {
        self.fields.iter().map(|(name, _)| name.name())
    }
}

impl Type {
    pub const PRIMITIVE_NAMES: [&str; 5] = ["boolean", "character", "integer", "real", "string"];

    pub fn primitive(name: &str) -> Option<Type> {
        let index = Type::PRIMITIVE_NAMES.iter().position(|&known| known == name)?;
        [Type::Boolean, Type::Character, Type::Integer, Type::Real, Type::String(None)].into_iter().nth(index)
    }

    pub fn array(self, length: Option<usize>) -> Type {
        Type::Array(Rc::new(self), length)
    }

    /// Arrays of this type, with the outermost size first.
    pub fn with_sizes(self, sizes: &[Option<usize>]) -> Type {
        sizes.iter().rev().fold(self, |element, &size| element.array(size))
    }

    /// What is left when the arrays are taken off.
    pub fn base(&self) -> &Type {
        if let Type::Array(element, _) = self { element.base() } else { self }
    }

    pub fn sizes(&self) -> Vec<Option<usize>> {
        let Type::Array(element, size) = self else { return Vec::new() };
        std::iter::once(*size).chain(element.sizes()).collect()
    }

    pub fn rank(&self) -> usize {
        self.sizes().len()
    }

    /// The type of what an index selects.
    pub fn element(&self) -> Option<&Type> {
        match self {
            Type::Array(element, _) => Some(element),
            Type::String(_) => Some(&Type::Character),
            _ => None,
        }
    }

    pub fn is_scalar(&self) -> bool {
        matches!(self, Type::Boolean | Type::Character | Type::Integer | Type::Real)
    }

    pub fn is_numeric(&self) -> bool {
        matches!(self, Type::Integer | Type::Real)
    }

    fn depth(&self) -> usize {
        self.rank() + if let Type::Struct(declared) = self.base() { declared.depth } else { 0 }
    }

    /// About how many heap cells its zero takes.
    pub fn cells(&self) -> usize {
        match self {
            Type::Array(element, size) => element.cells().saturating_mul(size.unwrap_or(0)).saturating_add(1),
            Type::Struct(declared) => declared.cells,
            _ => 1,
        }
    }

    /// Whether a value is converted to `target` without being asked, if its size allows.
    pub fn promotes_to(&self, target: &Type) -> bool {
        match (self, target) {
            (Type::Integer, Type::Real) | (Type::Nothing, _) | (Type::String(_), Type::String(_)) => true,
            (Type::String(_), Type::Array(element, _)) => matches!(**element, Type::Character | Type::String(_)),
            (Type::Array(element, _), Type::String(_)) => matches!(**element, Type::Character | Type::Nothing),
            (Type::Array(given, _), Type::Array(wanted, _)) => given.promotes_to(wanted),
            (_, Type::Array(element, _)) => self.promotes_to(element),
            _ => self == target,
        }
    }

    /// Whether `as<target>` accepts a value of this type.
    pub fn casts_to(&self, target: &Type) -> bool {
        match (self, target) {
            (Type::Struct(_) | Type::Nothing, _) | (Type::Real, Type::Boolean | Type::Character) => false,
            (Type::String(_), Type::Array(element, _)) => element.is_scalar(),
            (Type::Array(given, _), Type::Array(wanted, _)) => given.casts_to(wanted),
            (_, Type::Array(element, _)) => self.casts_to(element),
            _ => self.is_scalar() && target.is_scalar() || self.promotes_to(target),
        }
    }

    /// The type that elements of both types can have in one array.
    pub fn common(&self, other: &Type) -> Option<Type> {
        match (self, other) {
            (Type::Nothing, only) | (only, Type::Nothing) => Some(only.clone()),
            (Type::Array(first, one), Type::Array(second, another)) => {
                Some(first.common(second)?.array(one.zip(*another).map(|(one, another)| one.max(another))))
            }
            (Type::String(_), Type::String(_)) => Some(Type::String(None)),
            (Type::Integer, Type::Real) | (Type::Real, Type::Integer) => Some(Type::Real),
            _ => (self == other).then(|| self.clone()),
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Type::Boolean => formatter.write_str("boolean"),
            Type::Character => formatter.write_str("character"),
            Type::Integer => formatter.write_str("integer"),
            Type::Real => formatter.write_str("real"),
            Type::String(None) => formatter.write_str("string"),
            Type::String(Some(bound)) => write!(formatter, "string[{bound}]"),
            Type::Struct(declared) => declared.name.fmt(formatter),
            Type::Nothing => Ok(()),
            Type::Array(element, _) if **element == Type::Nothing => formatter.write_str("[]"),
            Type::Array(..) => {
                self.base().fmt(formatter)?;
                self.sizes().into_iter().try_for_each(|size| match size {
                    Some(size) => write!(formatter, "[{size}]"),
                    None => formatter.write_str("[*]"),
                })
            }
        }
    }
}
