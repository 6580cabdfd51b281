//! Operator tables.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::term::Atom;

pub const HIGHEST_PRIORITY: u16 = 1200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixity {
    Prefix,
    Infix,
    Postfix,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Fx,
    Fy,
    Xfx,
    Xfy,
    Yfx,
    Xf,
    Yf,
    /// Takes two operands, as in `some [X] Goal`. Only a dialect declares one.
    Fxy,
}

use Associativity::{Fx, Fxy, Fy, Xf, Xfx, Xfy, Yf, Yfx};

/// A priority, a type, and names with spaces between.
pub type OperatorRow = (u16, Associativity, &'static str);

const STANDARD: &[OperatorRow] = &[
    (1200, Xfx, ":- ?- --> if"),
    (1200, Fx, ":- ?-"),
    (1190, Fx, "delay"),
    (1190, Fy, "help"),
    (1180, Fx, "-?->"),
    (1170, Xfy, "else"),
    (1160, Fx, "if"),
    (1150, Xfx, "then"),
    (1100, Xfy, "; do |"),
    (1050, Xfy, "->"),
    (1050, Xfx, "*-> except from"),
    (1050, Fy, "import reexport"),
    (1000, Xfy, ","),
    (1000, Fy, "abolish demon dynamic export global listing local mode nospy parallel skipped spy"),
    (1000, Fy, "traceable unskipped untraceable discontiguous initialization meta_predicate multifile"),
    (900, Fy, "\\+ not once ~"),
    (700, Xfx, "= \\= == \\== =.. is < > =< >= =:= =\\= @< @> @=< @>= ~= :: #< #<= #= #=< #> #>= #\\= :< >:<"),
    (700, Xfx, "=@= \\=@="),
    (650, Xfx, "@ of with := =^"),
    (600, Xfx, ".."),
    (600, Xfy, ":"),
    (500, Yfx, "+ - /\\ \\/"),
    (400, Yfx, "* / // << >> div mod rem"),
    (200, Xfx, "**"),
    (200, Xfy, "^"),
    (200, Fy, "+ - \\ ^"),
];

impl Associativity {
    pub fn from_name(name: &str) -> Option<Associativity> {
        [Fx, Fy, Xfx, Xfy, Yfx, Xf, Yf].into_iter().find(|kind| kind.name() == name)
    }

    pub fn name(self) -> &'static str {
        ["fx", "fy", "xfx", "xfy", "yfx", "xf", "yf", "fxy"][self as usize]
    }

    pub fn fixity(self) -> Fixity {
        match self {
            Fx | Fy | Fxy => Fixity::Prefix,
            Xfx | Xfy | Yfx => Fixity::Infix,
            Xf | Yf => Fixity::Postfix,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Operator {
    pub priority: u16,
    pub associativity: Associativity,
}

impl Operator {
    /// The highest priority that the left operand may have.
    pub fn left(self) -> u16 {
        self.priority - u16::from(!matches!(self.associativity, Yfx | Yf))
    }

    /// The highest priority that the right operand may have.
    pub fn right(self) -> u16 {
        self.priority - u16::from(!matches!(self.associativity, Xfy | Fy | Fxy))
    }
}

/// Cheap to clone: modules share a table until one of them changes it.
#[derive(Clone)]
pub struct Operators(Rc<FxHashMap<Atom, [Option<Operator>; 3]>>);

impl Default for Operators {
    fn default() -> Operators {
        thread_local! {
            static DEFAULT: Operators = {
                let mut operators = Operators(Rc::default());
                operators.define_all(STANDARD);
                operators
            };
        }
        DEFAULT.with(Operators::clone)
    }
}

impl Operators {
    /// Priority 0 removes the operator.
    pub fn define(&mut self, name: Atom, operator: Operator) {
        let definitions = Rc::make_mut(&mut self.0).entry(name).or_default();
        definitions[operator.associativity.fixity() as usize] = (operator.priority > 0).then_some(operator);
    }

    pub fn define_all(&mut self, rows: &[OperatorRow]) {
        for &(priority, associativity, names) in rows {
            names.split(' ').for_each(|name| self.define(Atom::new(name), Operator { priority, associativity }));
        }
    }

    /// Undoes [`Operators::define_all`].
    pub fn restore_all(&mut self, rows: &[OperatorRow]) {
        let standard = Operators::default();
        for &(_, associativity, names) in rows {
            for name in names.split(' ').map(Atom::new) {
                let original = standard.get(name, associativity.fixity());
                self.define(name, original.unwrap_or(Operator { priority: 0, associativity }));
            }
        }
    }

    pub fn get(&self, name: Atom, fixity: Fixity) -> Option<Operator> {
        self.0.get(&name)?[fixity as usize]
    }

    pub fn is_operator(&self, name: Atom) -> bool {
        self.0.get(&name).is_some_and(|definitions| definitions.iter().any(Option::is_some))
    }

    pub fn iter(&self) -> impl Iterator<Item = (Atom, Operator)> + '_ {
        self.0.iter().flat_map(|(&name, definitions)| definitions.iter().flatten().map(move |&found| (name, found)))
    }
}
