//! Gazprea's types, and which of them convert to which.

use std::fmt;
use std::rc::Rc;

use crate::diagnostic::Span;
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
    /// Never the element of an array or a vector.
    Vector(Rc<Type>),
    Tuple(Rc<[Type]>),
    Struct(Rc<Struct>),
    /// What the literal `[]` holds.
    Nothing,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Struct {
    pub name: Atom,
    /// Where it is declared, if that is in a block. At the top level, like declarations are of one type, as in Prolog.
    local_declaration: Option<Span>,
    pub fields: Vec<(Atom, Type)>,
    summary: Summary,
}

/// What a type holds, at any depth. A struct keeps its own, since shared types would take a walk too long.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Summary {
    depth: usize,
    /// About how many heap cells its zero takes.
    pub cells: usize,
    /// Whether it has an array whose length only its value tells.
    pub has_open_size: bool,
    pub has_vector: bool,
}

impl Summary {
    fn of_record<'a>(members: impl Iterator<Item = &'a Type>) -> Summary {
        members.map(Type::summary).fold(Summary { cells: 1, ..Summary::default() }, |whole, member| Summary {
            depth: whole.depth.max(member.depth + 1),
            cells: whole.cells.saturating_add(member.cells),
            has_open_size: whole.has_open_size || member.has_open_size,
            has_vector: whole.has_vector || member.has_vector,
        })
    }
}

impl Struct {
    /// `None` if it would be nested more than [`DEEPEST`] levels.
    pub fn new(name: Atom, fields: Vec<(Atom, Type)>, local_declaration: Option<Span>) -> Option<Rc<Struct>> {
        let summary = Summary::of_record(fields.iter().map(|(_, field)| field));
        (summary.depth <= DEEPEST).then(|| Rc::new(Struct { name, local_declaration, fields, summary }))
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

    /// A vector as an array, and any other type as it is.
    pub fn without_vector(&self) -> Type {
        if let Type::Vector(element) = self { Type::Array(Rc::clone(element), None) } else { self.clone() }
    }

    /// The element and the length of an array or a vector.
    fn dimension(&self) -> Option<(&Type, Option<usize>)> {
        match self {
            Type::Array(element, size) => Some((element, *size)),
            Type::Vector(element) => Some((element, None)),
            _ => None,
        }
    }

    fn dimensions(&self) -> impl Iterator<Item = (&Type, Option<usize>)> {
        std::iter::successors(self.dimension(), |(element, _)| element.dimension())
    }

    /// What is left when the arrays and the vector are taken off.
    pub fn base(&self) -> &Type {
        self.dimensions().last().map_or(self, |(element, _)| element)
    }

    pub fn sizes(&self) -> Vec<Option<usize>> {
        self.dimensions().map(|(_, size)| size).collect()
    }

    pub fn rank(&self) -> usize {
        self.dimensions().count()
    }

    /// The type of what an index selects.
    pub fn element(&self) -> Option<&Type> {
        if let Type::String(_) = self { Some(&Type::Character) } else { self.dimension().map(|(element, _)| element) }
    }

    pub fn is_scalar(&self) -> bool {
        matches!(self, Type::Boolean | Type::Character | Type::Integer | Type::Real)
    }

    pub fn is_numeric(&self) -> bool {
        matches!(self, Type::Integer | Type::Real)
    }

    /// Whether its values are changed in place, so that no two variables may share one.
    pub fn is_compound(&self) -> bool {
        matches!(self, Type::Array(..) | Type::Vector(_) | Type::Tuple(_) | Type::Struct(_))
    }

    pub fn summary(&self) -> Summary {
        match self {
            Type::Array(element, size) => {
                let Summary { depth, cells, has_open_size, has_vector } = element.summary();
                let cells = cells.saturating_mul(size.unwrap_or(0)).saturating_add(1);
                Summary { depth: depth + 1, cells, has_open_size: has_open_size || size.is_none(), has_vector }
            }
            Type::Vector(element) => {
                Summary { depth: element.summary().depth + 1, cells: 3, has_open_size: false, has_vector: true }
            }
            Type::Tuple(members) => Summary::of_record(members.iter()),
            Type::Struct(declared) => declared.summary,
            _ => Summary { cells: 1, ..Summary::default() },
        }
    }

    /// Whether a value is converted to `target` without being asked, if its size allows.
    pub fn promotes_to(&self, target: &Type) -> bool {
        match (self, target) {
            (Type::Integer, Type::Real) | (Type::Nothing, _) => true,
            (Type::String(_) | Type::Character, Type::String(_)) => true,
            (Type::Tuple(given), Type::Tuple(wanted)) => pairwise(given, wanted, Type::promotes_to),
            (_, Type::Vector(element)) if self.rank() < target.rank() && self.promotes_to(element) => true,
            _ => match (self, self.dimension(), target.dimension()) {
                (Type::String(_), _, Some((wanted, _))) => matches!(wanted, Type::Character | Type::String(_)),
                (_, Some((given, _)), Some((wanted, _))) => given.promotes_to(wanted),
                (_, None, Some((wanted, _))) => self.promotes_to(wanted),
                (_, Some((Type::Character | Type::Nothing, _)), None) => matches!(target, Type::String(_)),
                _ => self == target,
            },
        }
    }

    /// Whether a value can be read as a `target` just as it is.
    pub fn serves_as(&self, target: &Type) -> bool {
        match (self.dimension(), target.dimension()) {
            (Some((given, size)), Some((wanted, room))) => (room.is_none() || room == size) && given.serves_as(wanted),
            _ => self == target || matches!((self, target), (Type::String(_), Type::String(None))),
        }
    }

    /// Whether the two differ at most in their sizes, and in an array for a vector.
    pub fn is_like(&self, other: &Type) -> bool {
        self.rank() == other.rank()
            && match (self.base(), other.base()) {
                (Type::Tuple(these), Type::Tuple(those)) => pairwise(these, those, Type::is_like),
                (Type::String(_), Type::String(_)) => true,
                (this, that) => this == that,
            }
    }

    /// Whether `as<target>` accepts a value of this type.
    pub fn casts_to(&self, target: &Type) -> bool {
        match (self, target) {
            (Type::Struct(_) | Type::Nothing, _) | (Type::Real, Type::Boolean | Type::Character) => false,
            (Type::Tuple(given), Type::Tuple(wanted)) => pairwise(given, wanted, Type::casts_to),
            _ => match (self, self.dimension(), target.dimension()) {
                (Type::String(_), _, Some((wanted, _))) => wanted.is_scalar(),
                (_, Some((given, _)), Some((wanted, _))) => given.casts_to(wanted),
                (_, None, Some((wanted, _))) => self.casts_to(wanted),
                (_, Some((given, _)), None) => matches!(target, Type::String(_)) && given.casts_to(&Type::Character),
                _ => self.is_scalar() && target.is_scalar() || self.promotes_to(target),
            },
        }
    }

    /// The type that elements of both types can have in one array.
    pub fn common(&self, other: &Type) -> Option<Type> {
        match (self.without_vector(), other.without_vector()) {
            (Type::Nothing, only) | (only, Type::Nothing) => Some(only),
            (Type::Array(first, one), Type::Array(second, another)) => {
                Some(first.common(&second)?.array(one.zip(another).map(|(one, another)| one.max(another))))
            }
            (Type::Array(element, size), scalar) | (scalar, Type::Array(element, size)) if scalar.is_scalar() => {
                Some(element.common(&scalar)?.array(size))
            }
            (Type::Tuple(these), Type::Tuple(those)) if these != those && these.len() == those.len() => {
                these.iter().zip(&*those).map(|(this, that)| this.common(that)).collect::<Option<_>>().map(Type::Tuple)
            }
            (Type::String(_), Type::String(_)) => Some(Type::String(None)),
            (Type::Integer, Type::Real) | (Type::Real, Type::Integer) => Some(Type::Real),
            (this, that) => (this == that).then_some(this),
        }
    }
}

pub fn pairwise(these: &[Type], those: &[Type], holds: fn(&Type, &Type) -> bool) -> bool {
    these.len() == those.len() && these.iter().zip(those).all(|(this, that)| holds(this, that))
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
            Type::Vector(element) => write!(formatter, "vector<{element}>"),
            Type::Tuple(members) => {
                write!(formatter, "tuple({})", members.iter().map(Type::to_string).collect::<Vec<_>>().join(", "))
            }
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
