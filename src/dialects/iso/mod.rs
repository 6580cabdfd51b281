//! ISO Prolog: the standard's meanings and errors, where ECLiPSe's differ.

mod arithmetic;
mod streams;
mod terms;
mod text;

use super::{BASE, Dialect, amended};
use crate::database::{ErrorContext, InPlace, Rules};
use crate::syntax::{Conventions, DoubleQuotes};

pub(super) const DIALECT: Dialect = Dialect {
    rules: Rules {
        name: "iso",
        conventions: Conventions {
            plus_is_sign: false,
            doubles_string_quotes: true,
            closes_escapes: true,
            reads_bare_exponents: false,
            writes_bare_exponents: false,
            rounds_floats: false,
            is_compact: true,
            argument_priority: 999,
            writes_bare_punctuation: false,
            has_named_variables: false,
            ..Conventions::ECLIPSE
        },
        double_quotes: DoubleQuotes::Codes,
        calls_predicates_as_functions: false,
        in_place: &[
            ("floor", 1, InPlace::ToInteger(f64::floor)),
            ("ceiling", 1, InPlace::ToInteger(f64::ceil)),
            ("truncate", 1, InPlace::ToInteger(f64::trunc)),
            ("round", 1, InPlace::Never),
            ("**", 2, InPlace::Never),
            ("arg", 3, InPlace::AsBase),
        ],
        error_context: ErrorContext::Indicator,
        ..Rules::BASE
    },
    aliases: &["iso_light", "iso_strict"],
    functions: arithmetic::FUNCTIONS,
    builtins: &[amended::TABLE, terms::TABLE, text::TABLE, streams::TABLE],
    ..BASE
};
