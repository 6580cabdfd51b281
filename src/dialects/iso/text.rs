//! ISO's predicates on atoms, which take no other text.

use crate::builtins::text::lists::read_list;
use crate::builtins::text::operands::{Kind, Unit};
use crate::dialects::amended::{Ending, base, check_count};
use crate::engine::{Args, Builtin, Exception, Machine};
use crate::term::Term;

const CHARS: &str = "Converts to and from a list of one-character atoms.";
const CODES: &str = "Converts to and from a list of character codes.";

pub(super) const TABLE: &[Builtin] = &[
    Builtin::control("atom_chars(?Atom, ?Chars)", CHARS, |machine, args| spell_atom(machine, args, Unit::Char))
        .library(),
    Builtin::control("atom_codes(?Atom, ?Codes)", CODES, |machine, args| spell_atom(machine, args, Unit::Code))
        .library(),
    Builtin::control("number_chars(?Number, ?Chars)", CHARS, |machine, args| spell(machine, args, Unit::Char))
        .library(),
    Builtin::control("number_codes(?Number, ?Codes)", CODES, |machine, args| spell(machine, args, Unit::Code))
        .library(),
    Builtin::control("atom_length(+Atom, ?Length)", "Counts the characters of Atom.", |machine, args| {
        Kind::Atom.read(&machine.heap, args[0])?;
        check_count(machine, args[1]).and_then(|()| base(machine, args))
    }),
    Builtin::control(
        "char_code(?Char, ?Code)",
        "Converts between a one-character atom and its code.",
        |machine, args| {
            if machine.heap.as_string(args[0]).is_some() {
                Err(Unit::Char.refusal(args[0]))
            } else {
                base(machine, args)
            }
        },
    ),
    Builtin::control("atom_concat(?Front, ?Back, ?Whole)", "Joins two atoms, or cuts one in two.", |machine, args| {
        check_atoms(machine, args.as_slice()).and_then(|()| base(machine, args))
    })
    .nondeterministic()
    .library(),
    Builtin::control("sub_atom(+Atom, ?Before, ?Length, ?After, ?Part)", "Part is a part of Atom.", sub_atom)
        .nondeterministic()
        .library(),
];

fn check_atoms(machine: &Machine, terms: &[Term]) -> Result<(), Exception> {
    terms.iter().try_for_each(|&term| Kind::Atom.read_if_bound(&machine.heap, term).map(drop))
}

fn spell_atom(machine: &mut Machine, args: Args, unit: Unit) -> Ending {
    check_atoms(machine, &[args[0]]).and_then(|()| spell(machine, args, unit))
}

fn spell(machine: &mut Machine, args: Args, unit: Unit) -> Ending {
    read_list(&machine.heap, args[1], unit).and_then(|_| base(machine, args))
}

fn sub_atom(machine: &mut Machine, args: Args) -> Ending {
    Kind::Atom.read(&machine.heap, args[0])?;
    check_atoms(machine, &[args[4]])?;
    args.as_slice()[1..4].iter().try_for_each(|&count| check_count(machine, count))?;
    base(machine, args)
}
