//! Mercury: enough of it to run small programs on records. Nothing is inferred, and goals run from left to right.
//!
//! The loader first shows `survey` the whole text, so that `program` knows every name before any clause is expanded.

mod calls;
mod control;
mod declarations;
mod fields;
mod flow;
mod forms;
mod functions;
mod grammar;
mod kinds;
mod lambdas;
mod library;
mod names;
mod order;
mod pairs;
mod program;
mod states;
mod survey;
mod written;

use super::{BASE, Dialect, Survey};
use crate::database::Rules;
use crate::expand::Passes;
use crate::syntax::Associativity::{Fx, Fxy, Fy, Xfx, Xfy, Yfx};
use crate::syntax::{Conventions, OperatorRow};

pub(super) const DIALECT: Dialect = Dialect {
    rules: Rules {
        name: "mercury",
        operators: OPERATORS,
        conventions: Conventions {
            plus_is_sign: false,
            doubles_string_quotes: true,
            closes_escapes: true,
            rounds_floats: false,
            has_state_variables: true,
            has_applications: true,
            has_integer_suffixes: true,
            groups_digits: true,
            hides_list_dots: true,
            ..Conventions::ECLIPSE
        },
        ..Rules::BASE
    },
    extensions: &["m"],
    builtins: &[library::TABLE],
    sources: library::SOURCES,
    passes: PASSES,
    survey: Some(Survey { begin: survey::begin, note: survey::note }),
    written_goal: written::goal,
    ..BASE
};

/// Each pass leaves the next fewer forms to know. State variables precede functions, since `!.S` may stand anywhere
/// in an expression, and must mean the same in every goal that the expression becomes.
const PASSES: Passes = Passes {
    clause: &[
        ("control constructs", control::expand_clause),
        ("grammar rule", grammar::expand_clause),
        ("state variables", states::expand_clause),
        ("functions as predicates", functions::expand_clause),
    ],
    query: &[
        ("declaration", declarations::expand),
        ("control constructs", control::expand_query),
        ("grammar rule", grammar::expand_query),
        ("state variables", states::expand_query),
        ("functions as predicates", functions::expand_query),
    ],
    ..Passes::NONE
};

const SCOPES: &str = "promise_pure promise_semipure promise_impure require_det require_semidet require_multi \
    require_nondet require_cc_multi require_cc_nondet require_erroneous require_failure";
const SCOPES_WITH_LIST: &str = "disable_warning disable_warnings promise_equivalent_solution_sets \
    require_complete_switch require_switch_arms_det require_switch_arms_semidet require_switch_arms_multi \
    require_switch_arms_nondet require_switch_arms_cc_multi require_switch_arms_cc_nondet";

const OPERATORS: &[OperatorRow] = &[
    (1199, Fx, "module end_module import_module use_module include_module inst mode pragma promise"),
    (1199, Fx, "typeclass instance initialise initialize finalise finalize"),
    (1190, Xfy, "catch_any"),
    (1181, Fy, "solver"),
    (1180, Fx, "type"),
    (1180, Xfy, "catch"),
    (1179, Xfy, "--->"),
    (1175, Xfx, ":: ==> where"),
    (1025, Xfy, "&"),
    (950, Fxy, "some all arbitrary promise_equivalent_solutions trace try atomic"),
    (950, Fxy, SCOPES_WITH_LIST),
    (950, Fx, SCOPES),
    (920, Xfy, "<= <=> =>"),
    (800, Fx, "pred func"),
    (800, Fy, "impure semipure"),
    (740, Xfy, "or"),
    (720, Xfy, "and"),
    (701, Xfx, "is"),
    (550, Xfx, ".."),
    (500, Xfy, "++"),
    (500, Yfx, "--"),
    (500, Xfx, "for"),
    (200, Xfy, "**"),
    (100, Fx, "^"),
    (99, Xfy, "^"),
    (1, Fx, "$"),
    (0, Xfx, "if"),
];
