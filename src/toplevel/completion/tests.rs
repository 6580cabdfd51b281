//! A line with `$` for the cursor goes in, and what Tab offers comes out.

use std::io;

use expect_test::{Expect, expect};

use super::Vocabulary;
use crate::streams::Streams;
use crate::toplevel::{Ending, Session, Setup};

const PROGRAM: &str = "
    :- local struct(town(mayor, size)), struct(planet(moons, mass)), struct(colony(site:planet, motto)).
    :- create_module(geometry), assert(volume(1))@geometry, export(volume/1)@geometry.
    population(7).
";

#[track_caller]
fn check(line: &str, expected: Expect) {
    let streams = Streams::new(Box::new(io::empty()), Box::new(io::sink()), Box::new(io::stderr()));
    let mut session = Session::new(streams, &Setup::default());
    assert!(matches!(session.load_clauses(PROGRAM), Ending::Yes));
    let (before, after) = line.split_once('$').unwrap();
    let (_, names) = Vocabulary::of(&session).complete(&[before, after].concat(), before.len(), session.notation());
    expected.assert_eq(&names.join(" "));
}

#[test]
fn a_goal_may_be_defined_built_in_or_in_a_library() {
    check("popu$", expect!["population"]);
    check("true, atom_len$", expect!["atom_length"]);
    check("findall(X, aggregate_a$", expect!["aggregate_all"]);
}

#[test]
fn a_predicate_of_another_module_needs_its_qualifier() {
    check("volu$", expect![""]);
    check("geometry:$", expect!["volume"]);
}

#[test]
fn modules_and_structs_are_offered_by_name() {
    check("module(geo$", expect!["geometry"]);
    check("X = pla$", expect!["planet"]);
    check("N = mass of $", expect!["colony planet"]);
}

#[test]
fn braces_offer_the_fields_that_are_still_free() {
    check("T = town{$", expect!["mayor: size:"]);
    check("T = town{mayor:f(a, size:1), $", expect!["size:"]);
    check("C = colony{m$", expect!["mass: moons: motto:"]);
    check("C = colony{site:planet{m$", expect!["mass: moons:"]);
    check("T = town{ma$:ann}", expect!["mayor"]);
}

#[test]
fn a_field_is_offered_before_of() {
    check("arg(m$ of town, T, X)", expect!["mayor"]);
    check("arg(may$", expect!["mayor"]);
}

#[test]
fn dot_and_caret_follow_what_the_line_has_bound() {
    check("T = town{}, P = planet{}, X = T.$", expect!["mayor size"]);
    check("planet{mass:1} = P, X = P ^ m$", expect!["mass moons"]);
    check("C = colony(_, _), X = C.site.m$", expect!["mass moons"]);
    check("X = town{size:3}.$", expect!["mayor size"]);
    check("D = _{width:1, inner:_{depth:2}}, X = D.$", expect!["inner width"]);
}

#[test]
fn dot_and_caret_offer_every_field_of_an_unknown_term() {
    check("get(T), X = T.m$", expect!["mass mayor moons motto"]);
    check("get(T), X = T ^ e$", expect!["elem"]);
}

#[test]
fn a_variable_is_one_of_the_line() {
    check("Total = 1, Other = 2, write(To$", expect!["Total"]);
}

#[test]
fn quotes_offer_file_names() {
    check("compile(\"Cargo.t$", expect!["Cargo.toml"]);
    check("compile('src/topl$", expect!["toplevel/"]);
}

#[test]
fn stray_punctuation_offers_nothing_odd() {
    check(".zz$", expect![""]);
    check("} ^ zz$", expect![""]);
    check("a.b.c.zz$", expect![""]);
    check("/* pop$", expect![""]);
}
