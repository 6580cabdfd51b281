//! Struct declarations, literals, `of`, and the predicates that work from a declaration.

mod support;

use expect_test::expect;
use support::check;

const BOOKS: &str = ":- local struct(book(title, year)), struct(film(source:book, director, year)).";

#[test]
fn a_literal_is_a_plain_term() {
    check(
        BOOKS,
        "writeq([book{year:1851, title:whale}, book{}, book with [year:1], book with title:t])",
        expect!["[book(whale, 1851), book(_1, _2), book(_3, 1), book(t, _4)]"],
    );
}

#[test]
fn of_gives_positions_paths_and_properties() {
    check(
        BOOKS,
        "writeq([year of film, title of film, property(arity) of film, property(functor) of book])",
        expect!["[3, [1, 1], 3, book / 2]"],
    );
}

#[test]
fn an_inner_struct_and_its_inherited_fields_merge() {
    check(
        BOOKS,
        "writeq(film{title:whale, source:book{year:1851}, year:1956})",
        expect!["film(book(whale, 1851), _1, 1956)"],
    );
    check(
        BOOKS,
        "writeq(film{title:a, source:book{title:b}})",
        expect![[r#"
        out of range in source : book{title:b}
         --> -e:1:22
          |
        1 | writeq(film{title:a, source:book{title:b}})
          |                      ^^^^^^^^^^^^^^^^^^^^
          |
          = note: the value of source does not unify with what another field of this film has put in the same place
        [exit 2]
    "#]],
    );
}

#[test]
fn the_later_of_two_inner_structs_gives_a_shared_field() {
    let program = ":- local struct(line(from:dot, to:dot)), struct(dot(x)).";
    check(program, "writeq(line{x:1})", expect!["line(_1, dot(1))"]);
}

#[test]
fn a_struct_may_contain_its_own_kind() {
    let program = ":- local struct(link(item, next:link)).";
    check(program, "L = link{item:1, next:link{item:2, next:nil}}, check_struct(L), writeq(L.next.item)", expect!["2"]);
}

#[test]
fn an_unknown_field_is_named_with_the_real_ones() {
    check(
        BOOKS,
        "X = film{titel:whale}",
        expect![[r#"
        out of range in titel : whale
         --> -e:1:10
          |
        1 | X = film{titel:whale}
          |          ^^^^^^^^^^^
          |
          = note: struct film has no field titel
          = note: its fields are source, director, year, title
          = help: did you mean `title`?
        [exit 2]
    "#]],
    );
    check(
        BOOKS,
        "X = yeer of book",
        expect![[r#"
        out of range in yeer of book
         --> -e:1:5
          |
        1 | X = yeer of book
          |     ^^^^^^^^^^^^
          |
          = note: struct book has no field yeer
          = note: its fields are title, year
          = help: did you mean `year`?
        [exit 2]
    "#]],
    );
}

#[test]
fn a_repeated_field_is_an_error() {
    check(
        BOOKS,
        "X = book{year:1, year:2}",
        expect![[r#"
        out of range in year : 2
         --> -e:1:18
          |
        1 | X = book{year:1, year:2}
          |                  ^^^^^^
          |
          = note: field year of book is repeated
        [exit 2]
    "#]],
    );
}

#[test]
fn slips_in_a_literal_are_explained() {
    check(
        BOOKS,
        "X = book{year = 1}",
        expect![[r#"
        type error in year = 1
         --> -e:1:10
          |
        1 | X = book{year = 1}
          |          ^^^^^^^^
          |
          = note: each item between the braces is written name:Value
          = help: write `:` in place of `=`: `year:1`
        [exit 2]
    "#]],
    );
    check(
        BOOKS,
        "X = book{year:-1}",
        expect![[r#"
        type error in year :- 1
         --> -e:1:10
          |
        1 | X = book{year:-1}
          |          ^^^^^^^
          |
          = note: each item between the braces is written name:Value
          = help: `:-` is one token; put a space in it: `year: -1`
        [exit 2]
    "#]],
    );
    check(
        BOOKS,
        "X = book{Key:1}",
        expect![[r#"
        instantiation fault in Key : 1
         --> -e:1:10
          |
        1 | X = book{Key:1}
          |          ^^^^^
          |
          = note: the names in a literal must be known when it is read
          = help: to compute a key, use put/2 or dict_pairs/3
        [exit 2]
    "#]],
    );
}

#[test]
fn a_name_that_is_no_struct_gets_a_warning() {
    check(
        BOOKS,
        "writeq(year of boook)",
        expect![[r#"
        year of boookwarning: year of boook stays as written: no struct boook is visible
         --> -e:1:8
          |
        1 | writeq(year of boook)
          |        ^^^^^^^^^^^^^
          |
          = help: did you mean `book`?
    "#]],
    );
    check(
        BOOKS,
        "writeq(flim{year:1})",
        expect![[r#"
        flim{year:1}warning: flim{...} is a dict, since no struct flim is visible
         --> -e:1:8
          |
        1 | writeq(flim{year:1})
          |        ^^^^^^^^^^^^
          |
          = help: did you mean the struct `film`?
    "#]],
    );
}

#[test]
fn a_quotation_keeps_every_notation() {
    check(
        BOOKS,
        "writeq(no_macro_expansion([book{year:1}, year of book, B.year, B ^ year]))",
        expect!["[book{year:1}, year of book, _1.year, _1 ^ year]"],
    );
}

#[test]
fn a_new_declaration_replaces_the_old() {
    check(BOOKS, r#"local(struct(book(isbn))), term_string(B, "book{isbn:7}"), writeq(B)"#, expect!["book(7)"]);
}

#[test]
fn bad_declarations_are_refused() {
    check("", "catch(local(struct(pair(a, a))), error(E, _), writeq(E))", expect!["domain_error(distinct_field, a)"]);
    check("", "catch(local(struct(pair(a, 2))), error(E, _), writeq(E))", expect!["type_error(atom, 2)"]);
    check("", "catch(local(struct(pair(a, _))), error(E, _), writeq(E))", expect!["instantiation_error"]);
    check("", "catch(local(struct(pair)), error(E, _), writeq(E))", expect!["type_error(compound, pair)"]);
}

#[test]
fn update_struct_works_in_both_directions() {
    check(
        BOOKS,
        "update_struct(book, [year:2], Old, New), New = book(t, _), writeq(Old - New)",
        expect!["book(t, _1) - book(t, 2)"],
    );
    check(
        BOOKS,
        "update_struct(film, [title:b, year:2], film(book(a, 0), d, 1), New), writeq(New)",
        expect!["film(book(b, 0), d, 2)"],
    );
}

#[test]
fn update_struct_rejects_wrong_fields() {
    check(
        BOOKS,
        "catch(update_struct(book, [pages:2], _, _), error(E, _), writeq(E))",
        expect!["existence_error(field, pages, book)"],
    );
    check(
        BOOKS,
        "catch(update_struct(book, [year:1, year:2], _, _), error(E, _), writeq(E))",
        expect!["domain_error(distinct_field, year)"],
    );
    check(
        BOOKS,
        "catch(update_struct(tome, [], _, _), error(E, _), writeq(E))",
        expect!["existence_error(struct, tome)"],
    );
}

#[test]
fn update_struct_with_known_fields_is_two_unifications() {
    let program = ":- local struct(book(title, year)).
:- dynamic dated/2.
dated(Old, New) :- update_struct(book, [year:2], Old, New).";
    check(program, "clause(dated(old, new), Body), writeq(Body)", expect!["old = book(_1, _2), new = book(_1, 2)"]);
}

#[test]
fn current_struct_enumerates_the_declarations() {
    check(
        BOOKS,
        "findall(P, current_struct(P), Ps), current_struct(book, B), writeq(Ps - B)",
        expect!["[book(title, year), film(source : book, director, year)] - book(title, year)"],
    );
}

#[test]
fn struct_dict_takes_a_partial_dict_and_inherited_keys() {
    check(
        BOOKS,
        "dict_pairs(D, film, [title - whale, year - 1956]), struct_dict(F, D), writeq(F)",
        expect!["film(book(whale, _1), _2, 1956)"],
    );
    check(
        BOOKS,
        "catch(struct_dict(_, song{key:1}), error(E, _), writeq(E))",
        expect!["existence_error(struct, song)"],
    );
}

#[test]
fn the_dot_reads_and_updates_a_struct() {
    check(
        BOOKS,
        "F = film(book(a, 1), d, 2), findall(K, _ = F.K, Ks), writeq([Ks, F.title, F.get(source/year), F.put(_{title:b, year:3})])",
        expect!["[[source, director, year], a, 1, film(book(b, 1), d, 3)]"],
    );
    check(
        BOOKS,
        "writeq(book(a, 1).put(pages, 9))",
        expect![[r#"
        named object does not exist in book(a, 1).put(pages, 9)
         --> -e:1:8
          |
        1 | writeq(book(a, 1).put(pages, 9))
          |        ^^^^^^^^^^^^^^^^^^^^^^^^
          |
          = note: struct book has no field pages
          = note: its fields are title, year
          = help: a struct has only the fields of its declaration; a dict can gain keys
        [exit 2]
    "#]],
    );
}

#[test]
fn within_one_file_the_first_declaration_stands() {
    let program = ":- local struct(cell(row, col)).\n:- local struct(cell(row, col)), struct(cell(col, row, sheet)).";
    check(
        program,
        "writeln(cell{row:1, col:2})",
        expect![[r#"
        cell(1, 2)
        warning: attempt to redefine an existing local item in struct(cell(col, row, sheet)) in module eclipse
         |
         = note: the struct stays cell(row, col)
    "#]],
    );
}

#[test]
fn a_later_load_replaces_a_declaration() {
    let goal = r#"local(struct(book(isbn))), term_string(B, "book{isbn:7}"), writeq(B)"#;
    check(BOOKS, goal, expect!["book(7)"]);
}

#[test]
fn an_update_sets_an_inner_struct_before_its_fields() {
    let goal = "update_struct(film, [title:b, source:book(a, 1)], film(_, d, 2), F), writeq(F)";
    check(BOOKS, goal, expect!["film(book(b, 1), d, 2)"]);
}

#[test]
fn powers_and_dicts_are_not_compared_with_each_of_many_structs() {
    let structs = (0..10_000).map(|number| format!(":- local struct(s{number}(field{number})).\n"));
    let clauses = (0..10_000).map(|number| format!("term({number}, X, X ^ pi, X ^ alpha, tag{{a:1}}).\n"));
    let program: String = structs.chain(clauses).collect();
    // Comparing took a minute.
    check(&program, "cputime(Seconds), Seconds < 20, term(9999, x, _, Power, _), write(Power)", expect!["x ^ alpha"]);
}
