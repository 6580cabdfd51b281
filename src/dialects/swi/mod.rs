//! SWI-Prolog 9.

mod arithmetic;
mod clauses;
mod listing;
mod modules;
mod order;
mod references;
mod rules;
mod streams;
mod terms;
mod text;

use super::{BASE, Dialect, amended};
use crate::database::code::{Operation, Shortcut, TypeTest};
use crate::database::{ErrorContext, InPlace, Rules};
use crate::expand::Passes;
use crate::syntax::Associativity::{Fx, Fy, Xfx, Xfy, Yfx};
use crate::syntax::{Conventions, OperatorRow};
use crate::term::TermOrder;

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
            writes_domains: false,
            print_quotes: true,
            has_picture_symbols: true,
            selects_from_literals: true,
            ..Conventions::ECLIPSE
        },
        restores_double_quotes: true,
        calls_predicates_as_functions: false,
        evaluates_characters: true,
        in_place: IN_PLACE,
        error_context: ErrorContext::Predicate,
        has_open_modules: true,
        reserved_names: Some(RESERVED_NAMES),
        ..Rules::BASE
    },
    functions: arithmetic::FUNCTIONS,
    builtins: &[
        amended::TABLE,
        terms::TABLE,
        order::TABLE,
        text::TABLE,
        streams::TABLE,
        listing::TABLE,
        modules::TABLE,
        clauses::TABLE,
        references::TABLE,
        rules::TABLE,
    ],
    passes: Passes {
        clause: &[("new module", modules::open_module_of_clause), ("single sided unification", rules::expand)],
        goal: &[("promise of determinism", rules::expand_promise)],
        ..Passes::NONE
    },
    sources: &[
        ("swi/flags", include_str!("../../../stdlib/dialects/swi/flags.ecl")),
        ("swi/listing", include_str!("../../../stdlib/dialects/swi/listing.ecl")),
        ("swi/program", include_str!("../../../stdlib/dialects/swi/program.ecl")),
        ("swi/streams", include_str!("../../../stdlib/dialects/swi/streams.ecl")),
        ("swi/system", include_str!("../../../stdlib/dialects/swi/system.ecl")),
        ("swi/lists", include_str!("../../../stdlib/dialects/swi/lists.ecl")),
        ("csv_terms", include_str!("../../../stdlib/csv_terms.ecl")),
        ("http_json", include_str!("../../../stdlib/http_json.ecl")),
        ("yall", include_str!("../../../stdlib/yall.ecl")),
        ("tabling", include_str!("../../../stdlib/tabling.ecl")),
    ],
    own_copies: "aggregate assoc dcg_basics grouping heaps ordset pairs rbtrees solution_sequences sort ugraphs",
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
    (0, Xfx, "do if else then except from ~= :: #< #<= #= #=< #> #>= #\\= @ of with =^ .. ?-"),
];

const IN_PLACE: &[(&str, usize, InPlace)] = &[
    ("/", 2, InPlace::Operation(Operation::ExactDivide)),
    ("**", 2, InPlace::Operation(Operation::ExactPower)),
    ("^", 2, InPlace::Operation(Operation::ExactPower)),
    ("min", 2, InPlace::Operation(Operation::Least)),
    ("max", 2, InPlace::Operation(Operation::Greatest)),
    ("floor", 1, InPlace::ToInteger(f64::floor)),
    ("ceiling", 1, InPlace::ToInteger(f64::ceil)),
    ("truncate", 1, InPlace::ToInteger(f64::trunc)),
    ("round", 1, InPlace::ToInteger(f64::round)),
    ("integer", 1, InPlace::ToInteger(f64::round)),
    ("atom", 1, InPlace::Type(TypeTest::Name)),
    ("callable", 1, InPlace::Type(TypeTest::Named)),
    ("@<", 2, InPlace::Order(TermOrder::ByValue)),
    ("@=<", 2, InPlace::Order(TermOrder::ByValue)),
    ("@>", 2, InPlace::Order(TermOrder::ByValue)),
    ("@>=", 2, InPlace::Order(TermOrder::ByValue)),
    ("arg", 3, InPlace::AsBase),
    ("compare", 3, InPlace::Shortcut(Shortcut::Compare(TermOrder::ByValue))),
    ("functor", 3, InPlace::Shortcut(Shortcut::FunctorButList)),
];

/// The built-ins of the ISO standard. Any other name is free for a program to use.
const RESERVED_NAMES: &str = "= \\= == \\== @< @> @=< @>= =.. is =:= =\\= < > =< >= abolish arg asserta assertz atom \
    atom_chars atom_codes atom_concat atom_length atomic bagof callable char_code clause close compare compound \
    copy_term current_op dynamic findall float functor get_char ground halt integer keysort length nl nonvar number \
    number_chars number_codes once op open put_char read read_term retract retractall setof sort sub_atom \
    term_variables var write write_canonical write_term writeq";
