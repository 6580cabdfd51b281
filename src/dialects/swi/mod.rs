//! SWI-Prolog 9.

use super::{BASE, Dialect};
use crate::database::code::Operation;
use crate::database::{InPlace, Rules};
use crate::syntax::Associativity::{Fx, Fy, Xfx, Xfy, Yfx};
use crate::syntax::{Conventions, OperatorRow};

pub(super) const DIALECT: Dialect = Dialect {
    rules: Rules {
        name: "swi",
        operators: OPERATORS,
        conventions: Conventions {
            plus_is_sign: false,
            doubles_string_quotes: true,
            closes_escapes: true,
            writes_bare_exponents: false,
            rounds_floats: false,
            is_compact: true,
            argument_priority: 999,
            writes_bare_punctuation: false,
            groups_digits: true,
            has_hex_escapes: true,
            writes_shortest_floats: true,
            is_tight: true,
            has_symbol_tags: true,
            hides_list_dots: true,
            writes_subscripts: false,
            print_quotes: true,
            ..Conventions::ECLIPSE
        },
        calls_predicates_as_functions: false,
        in_place: &[("^", 2, InPlace::Operation(Operation::Power))],
        ..Rules::BASE
    },
    sources: &[
        ("swi/lists", include_str!("../../../stdlib/dialects/swi/lists.ecl")),
        ("tabling", include_str!("../../../stdlib/tabling.ecl")),
    ],
    ..BASE
};

const OPERATORS: &[OperatorRow] = &[
    (1200, Xfx, "=>"),
    (1150, Fx, "dynamic discontiguous initialization meta_predicate module_transparent multifile public"),
    (1150, Fx, "table thread_local thread_initialization volatile"),
    (1105, Xfy, "|"),
    (1050, Xfy, "*->"),
    (800, Xfx, ":="),
    (700, Xfx, "as"),
    (400, Yfx, "rdiv xor"),
    (1, Fx, "$"),
    (0, Fy, "delay help -?-> if import reexport abolish demon export global listing local mode nospy parallel"),
    (0, Fy, "skipped spy traceable unskipped untraceable not once ~ ^"),
    (0, Xfx, "do if else then except from ~= :: #< #<= #= #=< #> #>= #\\= @ with =^ .."),
];
