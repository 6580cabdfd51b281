//! The laws of records, in every notation, and of JSON, on seeded random terms.

mod support;

use std::fmt::Write;

use fastrand::Rng;
use support::run_goal;

const ROUNDS: u64 = 40;

/// A way to write a record, and to read and update one of its fields. `{r}`, `{f}` and `{v}` stand for the record,
/// the field and the value; each goal binds `{out}`.
struct Notation {
    tag: &'static str,
    get: &'static str,
    put: &'static str,
}

/// Declares `outer`, which inherits half of its fields, and states the laws for random values and fields.
fn program(notation: &Notation, seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let fields = ["a", "b", "c", "d", "e", "f"];
    let mut program = ":- local struct(inner(d, e, f)), struct(outer(a, base:inner, b, c)).\n".to_owned();
    for round in 0..ROUNDS {
        let mut shuffled = fields;
        rng.shuffle(&mut shuffled);
        let items = shuffled.map(|field| format!("{field}:{}", term(&mut rng, 2))).join(", ");
        rng.shuffle(&mut shuffled);
        let [field, other, ..] = shuffled;
        let fill = |goal: &str, record, field, value, out| {
            goal.replace("{r}", record).replace("{f}", field).replace("{v}", value).replace("{out}", out)
        };
        let get = |record, field, out| fill(notation.get, record, field, "", out);
        let put = |record, value, out| fill(notation.put, record, field, value, out);
        let laws = [
            ("get_after_put", [put("R", "V", "S"), get("S", field, "X"), "Y = V".to_owned()]),
            ("put_after_get", [get("R", field, "Old"), put("R", "Old", "X"), "Y = R".to_owned()]),
            ("last_put_wins", [put("R", "V", "S"), put("S", "W", "X"), put("R", "W", "Y")]),
            ("others_untouched", [put("R", "V", "S"), get("S", other, "X"), get("R", other, "Y")]),
            ("original_untouched", [get("R", field, "X"), put("R", "V", "_"), get("R", field, "Y")]),
        ];
        let values = format!("[V, W] = [{}, {}], nonvar(V - W)", term(&mut rng, 2), term(&mut rng, 2));
        for (law, goals) in laws {
            let (tag, goals) = (notation.tag, goals.join(", "));
            writeln!(program, "law({law} - {round}, X, Y) :- R = {tag}{{{items}}}, {values}, {goals}.").unwrap();
        }
    }
    program
}

fn term(rng: &mut Rng, depth: usize) -> String {
    match rng.usize(..if depth == 0 { 4 } else { 8 }) {
        0 => rng.i128(..).to_string(),
        1 => format!("{:?}", f64::from(rng.i16(..)) / 8.0),
        2 => format!("\"{}\"", rng.alphanumeric()),
        3 => rng.lowercase().to_string(),
        4 => format!("[{}, {}]", term(rng, depth - 1), term(rng, depth - 1)),
        5 => format!("box{{a: {}}}", term(rng, depth - 1)),
        6 => format!("inner({}, _, 1 + 2)", term(rng, depth - 1)),
        _ => "_".to_owned(),
    }
    .replace('-', " -")
}

#[track_caller]
fn check_laws(seed: u64, notation: Notation) {
    let goal = "findall(Law, (law(Law, X, Y), X \\== Y), Broken), findall(x, law(_, _, _), All), length(All, N), writeq(N - Broken)";
    assert_eq!(run_goal(&program(&notation, seed), goal).summary(), format!("{} - []", 5 * ROUNDS));
}

#[test]
fn literals_and_update_struct_obey_the_laws() {
    check_laws(
        1,
        Notation { tag: "outer", get: "{r} = outer{{f}:{out}}", put: "update_struct(outer, [{f}:{v}], {r}, {out})" },
    );
}

#[test]
fn the_dot_obeys_the_laws() {
    for (seed, tag) in [(2, "outer"), (3, "table")] {
        check_laws(seed, Notation { tag, get: "{out} = {r}.{f}", put: "{out} = {r}.put({f}, {v})" });
    }
}

#[test]
fn the_caret_obeys_the_laws() {
    for (seed, tag) in [(4, "outer"), (5, "table")] {
        check_laws(seed, Notation { tag, get: "{out} = {r} ^ {f}", put: "{out} = {r} ^ {f} := {v}" });
    }
}

#[test]
fn field_functions_called_by_name_obey_the_laws() {
    check_laws(6, Notation { tag: "outer", get: "{f}({r}, {out})", put: "'{f} :='({r}, {v}, {out})" });
}

#[test]
fn elem_obeys_the_laws() {
    check_laws(7, Notation { tag: "table", get: "{out} = {r} ^ elem({f})", put: "{out} = {r} ^ elem({f}) := {v}" });
}

#[test]
fn the_dict_predicates_obey_the_laws() {
    check_laws(
        8,
        Notation { tag: "table", get: "get_dict({f}, {r}, {out})", put: "put_dict([{f} = {v}], {r}, {out})" },
    );
}

/// Characters that need an escape in JSON or in Prolog, and some that need several bytes.
fn text(rng: &mut Rng) -> String {
    const LETTERS: [&str; 12] = ["a", "Z", " ", "<", "/", "\\\\", "\\\"", "\\n", "\\001", "é", "€", "🌲"];
    (0..rng.usize(..6)).map(|_| LETTERS[rng.usize(..LETTERS.len())]).collect()
}

fn json_term(rng: &mut Rng, depth: usize) -> String {
    let members = |rng: &mut Rng, key: fn(&mut Rng, usize) -> String| {
        let member = |index| format!("{} {}", key(rng, index), json_term(rng, depth - 1));
        let count = depth + 1;
        (0..count).map(member).collect::<Vec<String>>().join(",")
    };
    match rng.usize(..if depth == 0 { 4 } else { 8 }) {
        0 => (rng.i128(..) >> rng.u32(..128)).to_string(),
        1 => format!("{:.17e}", (rng.f64() - 0.5) * 10_f64.powi(rng.i32(-30..30))),
        2 => format!("\"{}\"", text(rng)),
        3 => ["null", "true", "false", "[]", "t{}"][rng.usize(..5)].to_owned(),
        4 | 5 => format!("[{}]", members(rng, |_, _| String::new())),
        _ => format!("t{{{}}}", members(rng, |rng, index| format!("'{}{index}':", text(rng)))),
    }
}

#[test]
fn json_round_trips_at_any_width() {
    let mut rng = Rng::with_seed(9);
    let program: String =
        (0..200).map(|_| format!("value({}, {}).\n", json_term(&mut rng, 3), rng.usize(..80))).collect();
    let goal = "findall(V, (value(V, Width), atom_json_dict(Text, V, [width(Width), as(string)]),
        atom_json_dict(Text, Back, [default_tag(t)]), Back == V), Same), length(Same, N), write(N)";
    assert_eq!(run_goal(&program, goal).summary(), "200");
}
