//! Tuples, vectors, strings, slices and sizes.

use expect_test::expect;

use crate::check;

#[test]
fn tuples_convert_compare_and_unpack() {
    let body = "tuple(real, integer[3]) t = (1, [2]); var a = [1, 2]; var b = [3, 4]; a, b = (b, a); a[1] = 0;
        const c = as<tuple(integer, boolean)>((2.9, 'x')); const pairs = [(1, 'a'), (2.5, 'b')];
        p t.2; p a || b; p c.1; p c.2; p pairs[1].1 / 2;
        p (1.0, 2) == (1, 2.0); p t != (1, 2, 3); p (\"ab\", 1) == (['a', 'b'], 1);";
    check("", body, expect!["[2 0 0] [0 4 1 2] 2 T 0.5 T T T"]);
}

#[test]
fn vectors_grow_and_mix_with_arrays() {
    let body = "var vector<real> v = 42; v.append(1..2); v.append(v); const integer[2] a = 1; p v.len(); p v[2..4] + a;
        v = []; v.push(3); p v == [3]; p v || v; (v + v).push(1); p shape(v);
        var vector<real[2]> w = [4, 5]; w.append(1); w.append([3.0]); w.append([[6], [7]]); p w[..];
        var vector<integer[*]> rows; rows.push([1, 2]); rows.push([3]); p rows[..];";
    check("", body, expect!["6 [2 3] T [3 3] [1] [[4 5] [1 1] [3 0] [6 0] [7 0]] [[1 2] [3 0]]"]);
}

#[test]
fn a_pushed_value_is_one_element_and_is_promoted_like_any() {
    let body = "var vector<real[*]> v; v.push([1, 2]); v.push(3); v.push([]); p v[..];
        var vector<integer[2][2]> w; w.push(1); w.push([2, 3]); p w[1]; p w[2];";
    check("", body, expect!["[[1 2] [3 3] [0 0]] [[1 1] [1 1]] [[2 2] [3 3]]"]);
}

#[test]
fn a_vector_of_structs_is_changed_in_place() {
    let body = "var vector<Bag> bags; var Bag bag; loop i in 1..20000 { bags.push(bag); bags[-1].items.push(i); }
        const n = bags.len(); p n; p bags[777].items[..]; p bag.items.len();";
    check("struct Bag (vector<integer> items, boolean open);", body, expect!["20000 [777] 0"]);
}

#[test]
fn strings_have_the_methods_of_vectors() {
    let body = "var string s = ['a', 'b'] || \"cd\"; s.concat(\"ef\"); s.push('g'); s.append(s[1..3]); p s; p s.len();";
    check("", body, expect!["abcdefgab 9"]);
}

#[test]
fn a_slice_is_assigned_like_an_array_of_its_size() {
    let body = "var v = 1..6; const i = 1; v[i + 1..i + 4] = [9]; v[-2..] = v[..3]; v[1..4][3] = 7; p v;
        var m = [[1, 2], [3, 4], [5, 6]]; m[2..] = 0; m[1][..-1] = 8; p m; var s = \"hello\"; s[..3] = \"ce\"; p s;";
    check("", body, expect!["[1 9 7 0 1 9] [[8 2] [0 0] [0 0]] cello"]);
}

#[test]
fn an_array_is_cast_to_a_string_element_by_element() {
    check("", "p as<string>([104, 105]); p as<string[2]>(97..99);", expect!["hi ab"]);
}

#[test]
fn a_fixed_size_may_come_from_any_constant_expression() {
    let globals = "const table = [4, 2]; const config = (true, 3); integer n = 1; const size = table[2] + config.2;
        typealias integer[size - n] Row;";
    check(globals, "Row r; p r;", expect!["[0 0 0 0]"]);
}

#[test]
fn an_open_size_stays_through_assignments_of_the_whole() {
    let body = "var h = Hand([1, 2, 3], 1); h = Hand([9], 2); p h.cards;
        var tuple(integer[*], real) t = ([1, 2], 0); t = (7, 1); p t.1;";
    check("struct Hand (integer[*] cards, integer seat);", body, expect!["[9 0 0] [7 7]"]);
}

#[test]
fn a_scalar_goes_on_either_side_of_a_product() {
    check("", "p 2 ** [[1, 2], [3, 4]]; p [1, 2] ** 0.5;", expect!["[[8 12] [8 12]] 1.5"]);
}

#[test]
fn a_chain_of_thousands_of_operators_is_not_deep() {
    let [sum, text] = [" + x", " || 'a'"].map(|piece| piece.repeat(3_000));
    check("", &format!("var x = 2; p 0{sum}; p length(\"\"{text});"), expect!["6000 3000"]);
}
