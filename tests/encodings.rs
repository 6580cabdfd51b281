//! Files as people save them give the clean file's result, or a message that names the cause.

mod support;

use expect_test::expect;
use support::Sandbox;

const FACTS: &str = "dish(crème,\n     \"€ 5\").\n% “a comment”\ndish(thé, \"a\nb\").";
const DISHES: &str = r#"[dish(crème, "€ 5"), dish(thé, "a\nb")]"#;

fn variants() -> Vec<Vec<u8>> {
    let line_ends = ["\n", "\r\n", "\r"].map(|end| FACTS.replace('\n', end));
    let encoded = |text: &String| {
        let marked = format!("\u{FEFF}{text}");
        [
            text.clone().into_bytes(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            marked.into_bytes(),
            encoding_rs::WINDOWS_1252.encode(text).0.into_owned(),
        ]
    };
    line_ends.iter().flat_map(encoded).collect()
}

#[test]
fn a_source_file_loads_alike_in_every_form() {
    for bytes in variants() {
        let goal = "findall(dish(A, B), dish(A, B), Dishes), writeq(Dishes)";
        let run = Sandbox::new().file("mon menu é.ecl", &bytes).run(&["-f", "mon menu é.ecl", "-e", goal], "");
        assert_eq!(run.summary(), DISHES, "{bytes:?}");
    }
}

#[test]
fn an_opened_file_reads_alike_in_every_form() {
    for bytes in variants() {
        let run = Sandbox::new().file("menu", &bytes).run(&["-e", "read_file_to_terms(menu, Ts, []), writeq(Ts)"], "");
        assert_eq!(run.summary(), DISHES, "{bytes:?}");
    }
}

#[test]
fn standard_input_may_have_a_mark_and_windows_line_ends() {
    let run = Sandbox::new().run(&["-e", "read_string(input, _, S), writeq(S)"], "\u{FEFF}a\r\nb\r\n");
    expect![[r#""a\nb\n""#]].assert_eq(&run.summary());
}

#[test]
fn one_stray_byte_does_not_spoil_the_rest_of_a_file() {
    let bytes = ["été, ".as_bytes(), b"caf\xE9 noir"].concat();
    let run = Sandbox::new().file("mixed", bytes).run(&["-e", "read_file_to_string(mixed, S, []), write(S)"], "");
    assert_eq!(run.summary(), "été, café noir");
}

#[test]
fn what_is_not_text_is_refused_with_its_cause() {
    let unmarked: Vec<u8> = "fact(1).".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let sandbox =
        Sandbox::new().file("junk", (0..=255).collect::<Vec<u8>>()).file("wide", unmarked).file("folder/x", "");
    let causes = [("junk", "binary data"), ("wide", "UTF-16"), ("folder", "a folder"), ("absent", "No such file")];
    for (name, cause) in causes {
        let run = sandbox.run(&["-e", &format!("open({name}, read, _)")], "");
        assert!(run.stderr.contains(cause) && run.stderr.contains(name), "{}", run.stderr);
    }
}

#[test]
fn appending_leaves_a_file_readable_whatever_its_form() {
    let goal =
        "open(menu, append, S), write(S, ' dish(pâté, 1).'), close(S), read_file_to_terms(menu, Ts, []), writeq(Ts)";
    for bytes in variants() {
        let run = Sandbox::new().file("menu", &bytes).run(&["-e", goal], "");
        assert_eq!(run.summary(), DISHES.replace(']', ", dish(pâté, 1)]"), "{bytes:?}");
    }
}
