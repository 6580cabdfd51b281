//! Variables that are assigned under branches, loops and jumps.

use expect_test::expect;

use super::check;

#[test]
fn each_way_out_of_a_round_keeps_what_it_has_assigned() {
    check(
        "",
        "var a = 0; var b = 0; var c = 0;
        loop i in 1..9 { a = a + 1; if (i == 2) continue; b = b + 1; if (i == 4) break; c = c + 1; }
        [a, b, c] -> std_output;
        loop { a = a + 1; if (a < 7) continue; b = a; } while (a < 8);
        loop while (c < 5) { c = c + 1; if (c == 4) { b = -b; break; } }
        loop while (false) a = 0;
        p [a, b, c];",
        expect!["[4 3 2][8 -8 4]"],
    );
}

#[test]
fn variables_trade_values_through_nested_loops() {
    check(
        "function root(integer n) returns integer {
            var tries = 0;
            loop i in 1..n { loop j in [i] { tries = tries + 1; if (j * j >= n) return tries; } }
            return -1;
        }",
        "var a = 1; var b = 2; var c = 0; const fixed = root(50);
        loop i in 1..3 { var t = a; a = b; b = t; loop j in 1..i { c = fixed; i = 0; } }
        [a, b, c] -> std_output;",
        expect!["[2 1 8]"],
    );
}

#[test]
fn a_loop_may_assign_more_variables_than_a_predicate_has_arguments() {
    let each = |statement: fn(usize) -> String| (1..=300).map(statement).collect::<String>();
    let declarations = each(|n| format!("var v{n} = {n}; var w{n} = v{n} + 1;"));
    let round = each(|n| format!("v{n} = v{n} + w{n};"));
    check(
        "",
        &format!("{declarations} loop i in 1..2 {{ {round} }} var ends = [v1, v300]; p ends;"),
        expect!["[5 902]"],
    );
}

#[test]
fn integers_wrap_and_divide_whatever_their_signs() {
    check(
        "",
        "var least = -2147483648; var most = least - 1; var two = 2; var minus = -1;
        p [most, most * most * most * 3, -least, least / minus, least % minus];
        p [-7 / two, -7 % two, 7 / -two, 7 % -two, -7 / 2, -7 % 2, (most + 1) / 2];",
        expect!["[2147483647 2147483645 -2147483648 -2147483648 0] [-3 -1 -3 1 -3 -1 -1073741824]"],
    );
}
