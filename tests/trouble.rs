//! Seeded tests that look for trouble. `TROUBLE_SCALE=100` makes them a hundred times as large.

mod support;

use fastrand::Rng;
use support::{Run, Sandbox, project_path};

fn scaled(count: usize) -> usize {
    count * std::env::var("TROUBLE_SCALE").map_or(1, |scale| scale.parse().unwrap())
}

fn run_program(name: &str, count: usize) -> Run {
    let program = project_path(&format!("tests/trouble/{name}.ecl"));
    let goal = format!("main({})", scaled(count));
    Sandbox::new().run(&["--memory-limit", "64M", "-f", program.to_str().unwrap(), "-e", &goal], "")
}

#[test]
fn what_writeq_writes_reads_back_as_a_variant() {
    assert_eq!(run_program("round_trip", 3000).summary(), "");
}

#[test]
fn no_argument_makes_a_built_in_panic() {
    let run = run_program("wrong_arguments", 1);
    let last = run.stdout.lines().last().unwrap_or_default();
    let panic = run.stderr.split_once("panicked").map_or("", |(_, message)| message);
    let count = last.strip_prefix("tried(").and_then(|rest| rest.trim_end_matches(')').parse::<usize>().ok());
    assert!(count > Some(400), "stopped at {last} with status {:?} {panic}", run.status);
}

/// Deletes, repeats, inserts or cuts off, in a few places.
fn mutants(text: &str, count: usize) -> impl Iterator<Item = String> {
    const PIECES: &str =
        "( ) [ ] { } . , | ' \" ` \\ 0' /* % \n - ^ := é \u{0} 99999999999999999999 1e999 _ ; .. \\u < ->";
    let (mut random, pieces) = (Rng::with_seed(7), PIECES.split(' ').collect::<Vec<&str>>());
    let original: Vec<char> = text.chars().collect();
    (0..scaled(count)).map(move |_| {
        let mut letters = original.clone();
        for _ in 0..random.usize(1..4) {
            let start = random.usize(..=letters.len());
            let end = (start + random.usize(..8)).min(letters.len());
            match random.u8(..10) {
                0 => letters.truncate(start),
                1..4 => drop(letters.drain(start..end)),
                4..6 => drop(letters.splice(start..start, letters[start..end].to_vec())),
                _ => drop(letters.splice(start..start, random.choice(&pieces).unwrap().chars())),
            }
        }
        letters.into_iter().collect()
    })
}

fn with_mutants(text: &str, suffix: &str, count: usize) -> Sandbox {
    let files = mutants(text, count).enumerate();
    files.fold(Sandbox::new(), |sandbox, (index, mutant)| sandbox.file(&format!("mutants/{index}.{suffix}"), mutant))
}

/// Runs `goal` on each mutant `File`; most must be refused, and the program must outlive them all.
#[track_caller]
fn check_mutants(text: &str, suffix: &str, count: usize, goal: &str) {
    let each = format!(
        "forall(( between(1, {}, N), I is N - 1, concat_string([\"mutants/\", I, \".{suffix}\"], File) ),
            ignore(catch(( {goal} ), _, writeln(error, refused)))), nl, write(survived)",
        scaled(count)
    );
    let run = with_mutants(text, suffix, count).run(&["-e", &each], "");
    assert!(
        run.stdout.ends_with("survived"),
        "{}",
        run.stderr.split_once("panicked").map_or("", |(_, message)| message)
    );
    assert!(run.stderr.lines().count() > scaled(count) / 2);
}

#[test]
fn mutated_prolog_never_panics() {
    let text = r#":- local struct(p(x:integer, y, z:real[2])), struct(q(b:p, w)), field(area/0).
M.f(A) := R :- R is M.x * A + 0'a + 16'ff + 1_3 + 2.5e3.
s(P, Q) :- P = q{x:1, w:"a\n"}, Q = P ^ b ^ y := _{k:'b c'}.put(a/b, y of q), ( for(I, 1, 2), param(P) do I < P[1] ).
g([H|T]) --> [H], { H > 0 }, N =^ x, ^ x := N, !, "ab", g(T). /* note */
m(f(X)) ?- \+ X = [a, b|_]. % note
"#;
    check_mutants(text, "ecl", 600, "compile(File)");
}

#[test]
fn mutated_json_never_panics() {
    let text = r#"{"a": [1, -2.5e3, true, null, 123456789012345678901], "\u00e9\ud83d\ude00": {"b": "c\n", "7": []}}"#;
    check_mutants(text, "json", 600, "open(File, read, S), call_cleanup(json_read_dict(S, _), close(S))");
}

#[test]
fn mutated_gazprea_routines_never_panic() {
    let text = r#"function half(integer[*] v, integer n) returns tuple(real[*], string) = (v[..n] / 2.0, "ab");
procedure grow(var vector<real> w, var character c) returns integer { w.append(1..2); c = 'x'; return w.len(); }
procedure main() returns integer { var vector<real> w; var s = "cd"; w, s = half([4, 5], -1);
const n = -grow(w, s[1]); w[2..] = n; s.push('e'); w[..] ** 2 -> std_output; return 0; }
"#;
    check_mutants(text, "gaz", 300, "create_module(m), call_cleanup(compile(File)@m, erase_module(m))");
}

#[test]
fn mutated_gazprea_never_panics() {
    let text = r#"typealias struct S (integer i, real[2] r, character[3] c) T; /* note */
var T t = (1, [k in 1..2 | k * 0.5], "ab"); t.r[2] = as<real>(t.i ^ 2 % 3);
if (t == S(i: 1, r: 0, c: 'x') or not true) { t.c -> std_output; } else -t.r[1] -> std_output; // note
"#;
    check_mutants(text, "gaz", 600, "create_module(m), call_cleanup(compile(File)@m, erase_module(m))");
}

#[test]
fn mutated_transcripts_never_panic() {
    let text = "Prose.\n```\n[eclipse 1]: member(X, [1, f(Y)]).\n\nX = 1     More? (;)\n\nX = f(Y)\nY = Y\nyes.\n[m]: [user].\n p(a).\nyes.\n```
?- write(\"é\"), X = _{a:1}.\né\nX = _G1{a:1} ;\nfalse.\n[gazprea 1]: 1 + 2;\n3\n";
    let sandbox = with_mutants(text, "md", 100);
    for arguments in [&["check", "mutants"][..], &["check", "--bless", "mutants"]] {
        let run = sandbox.run(arguments, "");
        assert!(run.stdout.trim_end().lines().last().is_some_and(|line| line.contains(" passed, ")), "{}", run.stderr);
    }
}
