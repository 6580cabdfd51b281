//! The 64-bit cell: a 3-bit tag and a payload.

use super::{Atom, Functor, atoms};

const TAG_BITS: u32 = 3;
const TAG_MASK: u64 = (1 << TAG_BITS) - 1;
/// Floats from 2^-126 to 2^128 lose this much of their exponent to make room for the tag.
const EXPONENT_OFFSET: u64 = 896 << 53;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tag {
    /// The address of a variable's cell, which points to itself while unbound.
    Var,
    Int,
    Float,
    Atom,
    /// An index into the table of strings, big numbers and handles.
    Boxed,
    /// In a skeleton, a slot number. Walks also use it as a passing mark.
    Slot,
    /// A skeleton and a frame.
    Molecule,
    /// A functor and a frame that holds one slot for each argument.
    Flat,
}

/// A term, valid for as long as the heap keeps what it points to. `==` is identity, not `==/2`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Term(u64);

impl Term {
    pub const NIL: Term = Term::atom(atoms::NIL);
    pub const TRUE: Term = Term::atom(atoms::TRUE);

    #[inline]
    pub const fn atom(atom: Atom) -> Term {
        Term::pack(Tag::Atom, atom.0, 0)
    }

    /// The atom of this name.
    pub fn named(name: &str) -> Term {
        Term::atom(Atom::new(name))
    }

    /// `None` if the value needs a box; [`Heap::integer`](super::Heap::integer) takes any.
    #[inline]
    pub const fn small_int(value: i64) -> Option<Term> {
        let shifted = value << TAG_BITS;
        if shifted >> TAG_BITS == value { Some(Term(shifted as u64 | Tag::Int as u64)) } else { None }
    }

    /// `None` if the value needs a box; [`Heap::float`](super::Heap::float) takes any.
    #[inline]
    pub fn small_float(value: f64) -> Option<Term> {
        let rotated = value.to_bits().rotate_left(1);
        let shortened = rotated.wrapping_sub(EXPONENT_OFFSET);
        let payload = match shortened {
            _ if rotated <= 1 => rotated,
            _ if (1 << 53..1 << 61).contains(&shortened) => shortened,
            _ => return None,
        };
        Some(Term(payload << TAG_BITS | Tag::Float as u64))
    }

    #[inline]
    pub(super) const fn pack(tag: Tag, index: u32, address: usize) -> Term {
        Term((address as u64) << 32 | (index << TAG_BITS) as u64 | tag as u64)
    }

    #[inline]
    pub(super) const fn var(address: usize) -> Term {
        Term::pack(Tag::Var, 0, address)
    }

    /// A variable whose cell is followed by two attributes.
    #[inline]
    pub(super) const fn marked_var(address: usize) -> Term {
        Term::pack(Tag::Var, 1, address)
    }

    /// Of a variable, whether binding it queues work.
    #[inline(always)]
    pub const fn is_marked(self) -> bool {
        self.0 & 1 << TAG_BITS != 0
    }

    /// Of two variables, the one with the higher rank is bound: the one without a mark, or else the newer.
    #[inline(always)]
    pub(super) const fn rank(self) -> i64 {
        self.0.rotate_right(TAG_BITS + 1) as i64
    }

    #[inline]
    pub const fn flat(functor: Functor, frame: usize) -> Term {
        Term::pack(Tag::Flat, functor.0, frame)
    }

    /// Two numbers in a cell that is no term, for stacks and skeletons that hold both.
    #[inline]
    pub const fn from_halves(high: u32, low: u32) -> Term {
        Term((high as u64) << 32 | low as u64)
    }

    #[inline]
    pub const fn halves(self) -> (u32, u32) {
        ((self.0 >> 32) as u32, self.0 as u32)
    }

    #[inline]
    pub const fn bits(self) -> u64 {
        self.0
    }

    #[inline]
    pub const fn tag(self) -> Tag {
        match self.0 & TAG_MASK {
            0 => Tag::Var,
            1 => Tag::Int,
            2 => Tag::Float,
            3 => Tag::Atom,
            4 => Tag::Boxed,
            5 => Tag::Slot,
            6 => Tag::Molecule,
            _ => Tag::Flat,
        }
    }

    #[inline(always)]
    pub const fn is(self, tag: Tag) -> bool {
        self.0 & TAG_MASK == tag as u64
    }

    /// Of a dereferenced term, whether it is unbound.
    #[inline]
    pub const fn is_var(self) -> bool {
        self.is(Tag::Var)
    }

    #[inline]
    pub const fn is_compound(self) -> bool {
        self.0 & TAG_MASK >= Tag::Molecule as u64
    }

    /// The atom, which lasts from now on.
    #[inline]
    pub fn as_atom(self) -> Option<Atom> {
        self.is(Tag::Atom).then_some(Atom(self.index())).inspect(|atom| _ = atom.name())
    }

    /// To be called on a constant that is kept where the collector does not look.
    #[inline]
    pub fn lasting(self) -> Term {
        self.as_atom().map_or(self, Term::atom)
    }

    /// The value of an integer that fits the cell.
    #[inline]
    pub const fn as_int(self) -> Option<i64> {
        if self.is(Tag::Int) { Some(self.0 as i64 >> TAG_BITS) } else { None }
    }

    /// The values of two integers that fit the cell, with one test.
    #[inline(always)]
    pub const fn as_ints(self, other: Term) -> Option<(i64, i64)> {
        let tags = (self.0.wrapping_sub(Tag::Int as u64) | other.0.wrapping_sub(Tag::Int as u64)) & TAG_MASK;
        if tags == 0 { Some((self.0 as i64 >> TAG_BITS, other.0 as i64 >> TAG_BITS)) } else { None }
    }

    /// The sum of a small integer and this one, if it fits the cell.
    #[inline(always)]
    pub fn plus(self, addend: i64) -> Option<Term> {
        (self.0 as i64).checked_add(addend << TAG_BITS).map(|sum| Term(sum as u64))
    }

    /// The value of a float that fits the cell.
    #[inline]
    pub fn as_small_float(self) -> Option<f64> {
        let payload = self.0 >> TAG_BITS;
        let rotated = if payload <= 1 { payload } else { payload + EXPONENT_OFFSET };
        self.is(Tag::Float).then(|| f64::from_bits(rotated.rotate_right(1)))
    }

    #[inline]
    pub const fn is_flat(self, functor: Functor) -> bool {
        self.0 as u32 == Term::flat(functor, 0).0 as u32
    }

    /// A variable's cell, or a compound's frame. It orders variables by age and names them in output.
    #[inline]
    pub const fn address(self) -> usize {
        (self.0 >> 32) as usize
    }

    #[inline]
    pub(super) const fn index(self) -> u32 {
        self.0 as u32 >> TAG_BITS
    }

    #[inline]
    pub(super) const fn at(self, address: usize) -> Term {
        Term((address as u64) << 32 | self.0 as u32 as u64)
    }

    /// Whether the cell holds a heap address. `f()` has no frame, and is a constant like an atom.
    #[inline]
    pub(super) const fn is_pointer(self) -> bool {
        self.is_var() || self.has_frame()
    }

    #[inline]
    pub const fn has_frame(self) -> bool {
        self.is_compound() && self.address() != 0
    }
}

impl Default for Term {
    fn default() -> Term {
        Term::NIL
    }
}

impl From<Atom> for Term {
    fn from(atom: Atom) -> Term {
        Term::atom(atom)
    }
}

impl From<i32> for Term {
    fn from(value: i32) -> Term {
        Term((i64::from(value) << TAG_BITS) as u64 | Tag::Int as u64)
    }
}

/// A length, count or position: nothing in memory outgrows a cell.
impl From<usize> for Term {
    fn from(count: usize) -> Term {
        Term((count as u64) << TAG_BITS | Tag::Int as u64)
    }
}

/// A character's code.
impl From<char> for Term {
    fn from(letter: char) -> Term {
        Term::from(letter as usize)
    }
}

impl From<bool> for Term {
    fn from(truth: bool) -> Term {
        Term::atom(if truth { atoms::TRUE } else { atoms::FALSE })
    }
}

#[cfg(test)]
mod tests {
    use super::Term;

    #[test]
    fn a_float_in_a_cell_keeps_every_bit() {
        for value in [0.0, -0.0, 1.0, -2.5, 0.1, 1.2e-38, 3.4e38] {
            let back = Term::small_float(value).and_then(Term::as_small_float);
            assert_eq!(back.map(f64::to_bits), Some(f64::to_bits(value)));
        }
    }

    #[test]
    fn extreme_numbers_do_not_fit_a_cell() {
        for value in [1e-300, 1e300, f64::INFINITY, f64::NAN, f64::MIN_POSITIVE / 2.0] {
            assert_eq!(Term::small_float(value), None);
        }
        assert_eq!(Term::small_int(1 << 60), None);
        assert_eq!(Term::small_int(-1 << 60).and_then(Term::as_int), Some(-1 << 60));
    }
}
